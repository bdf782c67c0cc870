//! The test libraries, `trace` and the teachpacks. Each row is a program and what it prints, with
//! `¶` for a line break. An ignored test has Racket confirm those that do not fail.

use std::process::Command;

use super::*;

const CONFIRMED: &str = r#"
#lang racket (require test-engine/racket-tests) (test) (check-expect 1 1) (test) (check-random (random 99) (random 99)) (test) => The test passed!¶Both tests passed!
#lang racket (require racket/trace) (define (f n) (if (= n 0) '(a) (cons n (f (- n 1))))) (trace f) (f 1) (untrace f) (f 0) => >(f 1)¶> (f 0)¶< '(a)¶<'(1 a)¶'(1 a)¶'(a)
#lang racket (require racket/trace) (define (f n #:k k) (if (= n 0) (values 1 2) (g n))) (define (g n) (f 0 #:k 'a)) (trace f) (void (call-with-values (thunk (f #:k 0 1)) list)) => >(f 1 #:k 0)¶>(f 0 #:k 'a)¶<1¶ 2
#lang racket (require racket/trace) (define (f n) (if n (raise 1) 2)) (trace f) (list (with-handlers ([number? -]) (f #t)) (f #f)) => >(f #t)¶>(f #f)¶<2¶'(-1 2)
#lang racket (require rackunit rackunit/text-ui) (define (twice) (check-true #t) (check-true #t)) (define-test-suite s (test-case "a" (twice)) (test-equal? "b" 1 1)) (run-tests (test-suite "t" s (check = 1 1))) => 3 success(es) 0 failure(s) 0 error(s) 3 test(s) run¶0
#lang racket (require rackunit) (check-exn #rx"big" (thunk (error 'f "too big"))) (check-not-exn list) (check-match '(1 2) (list a b) (< a b)) (test-begin (define x 5) x) => 5
#lang racket (require 2htdp/batch-io) (void (write-file 'stdout "a b")) => a b
#lang racket (define (try f) (with-handlers ([exn:fail? exn-message]) (f (make-hash) (thunk (error "no"))))) (try (λ (h fail) (hash-ref h 1 fail))) (try (λ (h fail) (hash-update! h 1 add1 fail))) => "no"¶"no"
#lang racket (define nan (/ 0. 0.)) (list (equal? +nan.0 nan) (hash-ref (hash +nan.0 1) nan) (eqv? 0. -0.)) => '(#t 1 #f)
#lang racket (define big (expt 10 400)) (list (sqrt (+ big 1)) (expt (* 10 big) 1/2) (< 9e199 (expt big 0.5) 2e200)) => '(1e+200 3.1622776601683794e+200 #t)
#lang racket (struct p (x) #:transparent) (substring (~v (append (range 3000) (list (p 1)))) 0 9) (substring (~v (list (make-exn "a" (current-continuation-marks)))) 0 10) => "(list 0 1"¶"(list (exn"
#lang racket (display (vector "a#(" (vector) 1)) => #(a#( #() 1)
#lang racket (list (format "a~\n\n b") (format "a~ \r\n  b") (format "a~  b")) => '("a\n b" "ab" "ab")
#lang racket (promise? (stream-first (list (delay 1)))) => #t
#lang racket (map char-foldcase '(#\ς #\A #\ß)) => '(#\σ #\a #\ß)
#lang racket (struct thunk (e env) #:transparent) (thunk 1 2) (let () (define-struct time (h)) (time-h (time 5))) => (thunk 1 2)¶5
#lang racket (module+ main (displayln "main")) (displayln 1) (exit) => 1
#lang racket (define-syntax-rule (m e) (let ([sum 10]) (for/sum ([i 3]) (+ sum e)))) (let ([sum 1]) (m sum)) => 33
#lang racket (define-syntax-rule (m e) ((thunk (define t 1) (+ t e)))) (define t 10) (m t) => 11
#lang racket (define-syntax-rule (m e) (let ([x 1]) (struct p (x)) (+ e (p-x (p x))))) (let ([x 2]) (m x)) => 3
#lang racket (with-handlers ([exn:fail:contract:divide-by-zero? exn-message]) (/ 1 0 2)) => "/: division by zero"
#lang racket (map char->integer (string->list "\uD83D\uDE00\u0041\u0042")) => '(128512 65 66)
#lang racket (list (string-trim "ababa" "aba") (string-trim "aaaaa" "aa") (string-trim "aaa" "aa" #:left? #f) (string-split "aaa" "aa")) => '("" "a" "a" ())
#lang racket (for/list ([f (list modulo quotient expt log log atan log)] [args '((1 0.0) (1 -0.0) (0 -1) (0) (2 1) (0 0) (a 1))]) (with-handlers ([exn:fail? exn:fail:contract:divide-by-zero?]) (apply f args))) => '(#t #t #t #t #t #t #f)
#lang racket (match-define (list (? procedure? time) 'when) (list add1 'when)) (when 1 (time 1)) (let () (match-define `(if . ,thunk) (cons 'if sub1)) (if 1 (thunk 1) 2)) => 2¶0
#lang racket (display "sum: ") (+ 1 2) => sum: 3
#lang racket (require rnrs/mutable-pairs-6) (define p (mcons 1 2)) (set-car! p 3) p => (mcons 3 2)
#lang racket (struct g (t)) (define a (g (hash 1 2))) (for/list ([(k v) (g-t a)]) (+ k v)) => '(3)
#lang racket (parameterize ([current-output-port (open-output-string)]) (time (+ 1 2))) => 3
#lang htdp/asl (define-struct room (name exits)) (define H (shared ([a (make-room "A" (list b))] [b (make-room "B" (list a))]) a)) (room-name (first (room-exits (first (room-exits H))))) => "A"
#lang racket (begin0 1 (displayln 2)) (list (nand 1 2) (nor) (implies #f 1) (check-duplicates '(1 1))) => 2¶1¶'(#f #t #t 1)
#lang racket (print-as-expression #f) (list 'a (mcons 1 2)) (print-mpair-curly-braces #f) (mcons 1 '()) => (a {1 . 2})¶(1)
#lang htdp/isl (require 2htdp/abstraction) (define-type T (leaf (n number?)) (node (l T?) (r T?))) (node (leaf 1) (make-leaf 2)) (type-case T (leaf 1) [leaf (n) n] [node (l r) 0]) => (make-node (make-leaf 1) (make-leaf 2))¶1
#lang htdp/bsl+ (require 2htdp/abstraction) (for/list ([s "ab"] [i (in-naturals 1)]) (list s i)) (for/or ([x '(1 2)]) x) (for/string ([s "ab"]) "x") (match (make-posn 1 2) [(posn x y) y]) => (list (list "a" 1) (list "b" 2))¶1¶"xx"¶2
#lang htdp/asl (: f (Number -> Number)) (define (f x) x) (define S (signature Number)) (match 5 [empty 1] [true 2] [_ (f 3)]) (recur go ([i 0]) (if (< i 3) (go (+ i 1)) i)) => 3¶3
"#;

#[test]
fn each_program_prints_what_racket_prints() {
    for (text, expected) in rows(CONFIRMED) {
        assert_eq!(run(&loader("rkt", text)), expected.replace('¶', "\n"), "{text}");
    }
}

#[test]
#[ignore = "needs Racket"]
fn racket_prints_what_the_table_says() {
    for (text, expected) in rows(CONFIRMED) {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, text).unwrap();
        let output = Command::new("racket").arg(file.path()).output().unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        assert_eq!(printed.trim_end(), expected.replace('¶', "\n"), "{text}");
    }
}

#[test]
fn a_failure_says_what_went_wrong() {
    let table = r#"
        (check-exn exn:fail? list) => check-exn failed: nothing was raised
        (check-exn #rx"big" (thunk (error "small"))) => the check met an error on line 1: small
        (check-match 1 2) => check-match: no matching clause for 1
        (check < 2 1) => check failed: #<procedure:<> does not hold of 2 and 1
        (check < 2 1 "why") => check failed: #<procedure:<> does not hold of 2 and 1 (why)
        (check-exn exn:fail? list "why") => check-exn failed: nothing was raised (why)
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
fn a_verdict_that_needs_rackets_own_words_is_refused() {
    let text = r#"#lang racket (require rackunit) (check-exn #rx"violation" (thunk (length 1)))"#;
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
fn the_thunk_for_a_missing_key_is_no_check() {
    let programs = [
        "#lang racket (hash-ref (hash) 1 (lambda () 0))",
        "(hash-table-ref (make-equal-hash-table) 1 (lambda () 0))",
        "(hash-table-update! (make-equal-hash-table) 1 - (lambda () 0))",
    ];
    for text in programs {
        let program = loader("scm", text).load().unwrap().program;
        let mut machine = Machine::new(program, Limits::default());
        machine.run(u64::MAX, u64::MAX, &mut ());
        assert_eq!(machine.checks().begun, 0, "{text}");
    }
}

#[test]
fn tables_that_are_keys_are_compared_only_so_deep() {
    let compared = |depth: usize| {
        let nest = "(define (nest n) (if (= n 0) (hash) (hash (nest (- n 1)) n)))";
        run(&loader("rkt", &format!("#lang racket {nest} (equal? (nest {depth}) (nest {depth}))")))
    };
    assert_eq!(compared(50), "#t");
    assert!(compared(500).contains("is not supported"), "{}", compared(500));
}
