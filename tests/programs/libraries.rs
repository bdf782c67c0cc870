//! The test libraries, `trace` and the teachpacks.

use super::*;

/// Run by `racket_programs`, in stepex and in Racket.
pub const CONFIRMED: &str = r#"
#lang racket (require test-engine/racket-tests) (test) (check-expect 1 1) (test) (check-random (random 99) (random 99)) (test) => The test passed!¶Both tests passed!
#lang racket (require racket/trace) (define (f n) (if (= n 0) '(a) (cons n (f (- n 1))))) (trace f) (f 1) (untrace f) (f 0) => >(f 1)¶> (f 0)¶< '(a)¶<'(1 a)¶'(1 a)¶'(a)
#lang racket (require racket/trace) (define (f n #:k k) (if (= n 0) (values 1 2) (g n))) (define (g n) (f 0 #:k 'a)) (trace f) (void (call-with-values (thunk (f #:k 0 1)) list)) => >(f 1 #:k 0)¶>(f 0 #:k 'a)¶<1¶ 2
#lang racket (require racket/trace) (define (f n) (if n (raise 1) 2)) (trace f) (list (with-handlers ([number? -]) (f #t)) (f #f)) => >(f #t)¶>(f #f)¶<2¶'(-1 2)
#lang racket (require racket/trace) (define (f a [b (g)] #:k [k 3]) b) (define (g [c 2]) c) (trace f) (f 1) (apply f '(1 4)) => >(f 1)¶<2¶2¶>(f 1 4)¶<4¶4
#lang racket (require rackunit rackunit/text-ui) (define (twice) (check-true #t) (check-true #t)) (define-test-suite s (test-case "a" (twice)) (test-equal? "b" 1 1)) (run-tests (test-suite "t" s (check = 1 1))) => 3 success(es) 0 failure(s) 0 error(s) 3 test(s) run¶0
#lang racket (require rackunit) (check-exn #rx"big" (thunk (error 'f "too big"))) (check-not-exn list) (check-match '(1 2) (list a b) (< a b)) (test-begin (define x 5) x) => 5
#lang racket (require rackunit) (define (f) (check-true 1)) (check-exn exn:fail? f) (test-begin (with-handlers ([exn:fail:contract? void] [exn:fail? (const 'caught)]) (f))) => 'caught
#lang racket (require 2htdp/batch-io) (void (write-file 'stdout "a b")) => a b
#lang racket (require rnrs/mutable-pairs-6) (define p (mcons 1 2)) (set-car! p 3) p => (mcons 3 2)
#lang htdp/isl (require 2htdp/abstraction) (define-type T (leaf (n number?)) (node (l T?) (r T?))) (node (leaf 1) (make-leaf 2)) (type-case T (leaf 1) [leaf (n) n] [node (l r) 0]) => (make-node (make-leaf 1) (make-leaf 2))¶1
#lang htdp/bsl+ (require 2htdp/abstraction) (for/list ([s "ab"] [i (in-naturals 1)]) (list s i)) (for/or ([x '(1 2)]) x) (for/string ([s "ab"]) "x") (match (make-posn 1 2) [(posn x y) y]) => (list (list "a" 1) (list "b" 2))¶1¶"xx"¶2
"#;

#[test]
fn a_failure_says_what_went_wrong() {
    let table = r#"
        (check-exn exn:fail? list) => check-exn failed: nothing was raised
        (check-exn #rx"big" (thunk (error "small"))) => the check met an error on line 1: small
        (check-match 1 2) => check-match: no matching clause for 1
        (check < 2 1) => check failed: #<procedure:<> does not hold of 2 and 1
        (check < 2 1 "why") => check failed: #<procedure:<> does not hold of 2 and 1 (why)
        (check-exn exn:fail? list "why") => check-exn failed: nothing was raised (why)
        (check-not-exn (thunk (error "no")) "why") => no (why)
        (check-exn number? (thunk (error "no")) "why") => no (why)
        (define (f) (check-true 1)) (test-case "a" (f) (display "never")) => the check met an error on line 1: check-true failed: expected #t but got 1
        (fail "why") => the check failed, since it called fail (why)
        (test-case "a" (check-equal? 1 2) (display "never")) => the check met an error on line 1: check-equal? failed: expected 2 but got 1"#;
    for (text, expected) in rows(table) {
        let program = loader("rkt", &format!("#lang racket (require rackunit) {text}"));
        assert_eq!(run(&program), "error: 1 of 1 checks failed");
        let mut machine = Machine::new(program.load().unwrap().program, Limits::default());
        machine.run(u64::MAX, u64::MAX, &mut ());
        assert_eq!(machine.checks().first_failure.as_ref().unwrap().message, expected);
    }
}

#[test]
fn check_exn_looks_at_rackets_words_for_the_error_of_a_built_in() {
    let failures = |pattern: &str| {
        let check = format!(r#"(check-exn #rx"{pattern}" (thunk (length 1)))"#);
        let program = loader("rkt", &format!("#lang racket (require rackunit) {check}"));
        let mut machine = Machine::new(program.load().unwrap().program, Limits::default());
        machine.run(u64::MAX, u64::MAX, &mut ());
        (machine.checks().outermost, machine.checks().failed)
    };
    assert_eq!(failures("length: contract violation"), (1, 0));
    assert_eq!(failures("expected: list"), (1, 0));
    assert_eq!(failures("expected a list"), (1, 1));
}

#[test]
fn a_verdict_that_needs_rackets_own_words_is_refused() {
    let text = r#"#lang racket (require rackunit 2htdp/image)
        (check-exn #rx"expects an image" (thunk (image-width 1)))"#;
    assert!(run(&loader("rkt", text)).ends_with("is not supported by stepex"));
}

#[test]
fn mit_schemes_trace_shows_each_tail_call_return() {
    let text = "(define (f a b) (if a (f #f b) b)) (trace f) (display (f #t 'x))";
    let call = |a| format!("#[compound-procedure 12 f]\n    Args: {a}\n          x]\n");
    let [outer, inner] = ["#t", "#f"].map(call);
    assert_eq!(
        run(&loader("scm", text)),
        format!("[Entering {outer}[Entering {inner}[x\n      <== {inner}[x\n      <== {outer}x")
    );
    time_travel::check_revisits(&loader("scm", text), Model::Subst);
}

#[test]
fn csv_is_read_as_batch_io_reads_it() {
    // Each answer is Racket's.
    let table = [
        ("a,  \"b,c\"\n\" d \",2\n\n", r#"'(("a" "b,c") (" d " "2") (""))"#),
        ("  \n,\n", r#"'(("") ("" ""))"#),
        ("\"a\" ,\"b\"\"c\"  \n\"x\r\ny\"", r#"'(("a" "b\"c") ("x\r\ny"))"#),
        ("a\"b,c\"\r\nd\re, ", r#"'(("a\"b" "c\"") ("d") ("e" ""))"#),
        ("\tb\t,c d\n  ", r#"'(("\tb\t" "c d"))"#),
        ("\"a", r#"'(("a"))"#),
        (
            "\"a\"b",
            r"error: [csv-reader] : Erroneous CSV format: Junk after close of quoted field: #\b",
        ),
    ];
    let main = r#"#lang racket (require 2htdp/batch-io) (read-csv-file "a.csv")"#;
    for (text, expected) in table {
        let files = vec![("a.csv".into(), text.into()), ("main.rkt".into(), main.into())];
        assert_eq!(run(&modules::with_files(&files)), expected, "{text:?}");
    }
}
