//! Scheme's reader, forms, built-ins and dialects. Each line is `PROGRAM => WHAT IT PRINTS`.

use super::*;

pub fn check(header: &str, table: &str) {
    let printed =
        |text: &str| run(&loader("scm", &format!("{header}\n{text}"))).replace('\n', " | ");
    let wrong: Vec<_> = rows(table)
        .filter(|(text, expected)| printed(text) != *expected)
        .map(|(text, _)| format!("{text} => {}", printed(text)))
        .collect();
    assert!(wrong.is_empty(), "these printed otherwise:\n{}", wrong.join("\n"));
}

/// These mean the same in Racket, which checks the table.
const SHARED: &str = r#"
    (list 1/2 .5 1. -1e-5 #xff #e1.5 #true #\a #\space "a\n\"b\"" '#(1 (2)) '(1 . (2 . 3))) => (1/2 0.5 1.0 -1e-5 255 3/2 #t #\a #\space "a\n\"b\"" #(1 (2)) (1 2 . 3))
    [+ 1 #| two #| nested |# |# #;(skipped) {* 2 3}] => 7
    (let ((a 1) (b '(2 3))) `(,a ,@b (4 . ,a) #(,a) `(,,a))) => (1 2 3 (4 . 1) #(1) (quasiquote ((unquote 1))))
    (define ((add a) . more) (apply + a more)) ((add 1) 2 3) => 6
    (do ((i 0 (+ i 1)) (l '() (cons i l)) (k 5)) ((= i 3) (cons k l))) => (5 2 1 0)
    (list (cond ((assv 2 '((2 . b))) => cdr)) (cond (#f 1) (7)) (case 'b ((a) 1) ((b c) 2)) (and) (or)) => (b 7 2 #t #f)
    (local ((define a 2) (define (f n) (* a n))) (when (> a 1) (define b (f a)) (f b))) => 8
    (define p (delay (begin (set! n (+ n 1)) n))) (define n 0) (list (force p) (force p) n) => (1 1 1)
    (list (/ 6 4) (/ 6 3) (/ 1. 4) (* 1/2 4) (- 0.) (* 0 1.5) (exact->inexact 1/3) (inexact->exact .25)) => (3/2 2 0.25 2 -0.0 0 0.3333333333333333 1/4)
    (list (sqrt 9) (sqrt 9/4) (sqrt 2) (expt 2 100) (expt 2 -2) (expt 4 1/2) (expt 2. 3) (exp 0) (atan 1 1)) => (3 3/2 1.4142135623730951 1267650600228229401496703205376 1/4 2 8.0 1 0.7853981633974483)
    (list (quotient -7 2) (remainder -7 2) (modulo -7 2) (modulo 7 -2) (modulo -7. 2) (gcd 12 18 0) (lcm 4 6)) => (-3 -1 1 -1 1.0 6 12)
    (list (round 5/2) (round 7/2) (round -2.5) (floor -1/2) (ceiling 1.2) (truncate -1.7) (max 1 2.) (min 1 2) (abs -1/2)) => (2 4 -2.0 -1 2.0 -1.0 2.0 1 1/2)
    (list (+ 9223372036854775807 1) (- -9223372036854775808) (quotient -9223372036854775808 -1) (abs -9223372036854775808)) => (9223372036854775808 9223372036854775808 9223372036854775808 9223372036854775808)
    (list (< 1 2 3) (= 1 1.) (< 1/3 .3) (= (expt 2 70) (expt 2. 70)) (integer? 2.) (odd? (expt 3 50)) (rationalize 3/10 1/10)) => (#t #t #f #t #t #t 1/3)
    (list (eq? '() '()) (eqv? 2 2.) (eqv? (expt 9 30) (expt 9 30)) (eq? (list 1) (list 1)) (equal? '(1 #("a")) (list 1 (vector "a")))) => (#t #f #t #f #t)
    (list (append '(1) '() '(2) 3) (reverse '(1 2)) (list-tail '(1 2) 1) (last '(1 2)) (cadadr '(1 (2 3))) (third '(1 2 3))) => ((1 2 . 3) (2 1) (2) 2 3 3)
    (list (member '(1) '(0 (1) 2)) (memq 'z '(a)) (assoc 2. '((2 . a)) =) (remove 1 '(1 2 1)) (remove-duplicates '(1 2 1))) => (((1) 2) #f (2 . a) (2 1) (1 2))
    (list (range 3) (range 5 0 -2) (build-list 3 sqr) (take '(1 2) 1) (drop '(1 2) 1) (flatten '(1 (2 (3)) ()))) => ((0 1 2) (5 3 1) (0 1 4) (1) (2) (1 2 3))
    (list (foldl cons '() '(1 2)) (foldr list 0 '(1) '(2)) (map + '(1 2) '(3 4) '(5 6)) (append-map list '(1) '(2))) => ((2 1) (1 2 0) (9 12) (1 2))
    (list (andmap + '(1 2)) (ormap even? '()) (count even? '(2 3)) (filter odd? '(1 2)) (argmax abs '(1 -5 5)) (apply max 1 '(9))) => (2 #f 1 (1) -5 9)
    (sort '((2 a) (1 b) (2 c) (1 d) (0 e)) (lambda (p q) (< (car p) (car q)))) => ((0 e) (1 b) (1 d) (2 a) (2 c))
    (list (substring "héllo" 1 3) (string-append "a" "") (string->list "ab") (string<? "a" "b" "c") (string-ci=? "A" "a") (string->number "x")) => ("él" "a" (#\a #\b) #t #t #f)
    (list (number->string 255 16) (string->symbol "a b") (symbol->string 'A) (char-upcase #\a) (char->integer #\λ) (format "~a ~s~n" "a" "b")) => ("ff" |a b| "A" #\A 955 "a \"b\"\n")
    (define v (make-vector 3 0)) (vector-set! v 1 'a) (vector-copy! v 0 v 1) (list v (vector-map list v) (vector->list v)) => (#(a 0 0) #((a) (0) (0)) (a 0 0))
    (define s (make-string 2 #\a)) (string-set! s 1 #\b) s => "ab"
    (define h (make-hash)) (for-each (λ (n) (hash-update! h (list (modulo n 20)) add1 0)) (range 50)) (hash-remove! h '(0)) (list (hash-count h) (hash-ref h '(1)) (hash-ref h 9 #f)) => (19 3 #f)
"#;

#[test]
fn what_racket_shares() {
    check("#lang sicp (#%require racket)", SHARED);
}

#[test]
#[ignore = "needs Racket"]
fn racket_agrees_with_the_shared_table() {
    let (programs, expected): (Vec<String>, Vec<&str>) =
        rows(SHARED).map(|(text, expected)| (text.into(), expected)).unzip();
    assert_eq!(racket::answers(&programs), expected);
}

#[test]
fn without_a_header_it_is_mit_scheme() {
    check(
        "",
        r#"
        (list .5 -.25 100. 1e17 1e18 1e-7 1.2345678901234567e-3 (/ 1. 0.)) => (.5 -.25 100. 100000000000000000. 1e18 .0000001 1.2345678901234567e-3 +inf.0)
        (list (expt 1.1 1000) (expt 1.0001 37) (expt 2.5 0)) => (2.469932918005993e41 1.0037066677766076 1.)
        (display "no line end") 1 (define a 1) (set! a 2) (if #f #f) 'done => no line end | 1 | done
        (list (reduce - 0 '(1 2 3 4)) (fold-left list 0 '(1 2)) (fold-right list 0 '(1 2)) (list-index even? '(1 2)) (iota 2 5)) => (2 ((0 1) 2) (1 (2 0)) 1 (5 6))
        (list (1+ 1) (cube 2) (every odd? '(1)) (any even? '(1)) (last-pair '(1 2)) (delete 1 '(1 2 1)) (remove odd? '(1 2)) nil) => (2 8 #t #f (2) (2) (2) ())
        (define ones (cons-stream 1 ones)) (define n (cons-stream 1 (stream-map + ones n))) (stream-head (stream-filter even? n) 2) (stream-tail n 9) => (2 4) | {10 ...}
        (define-record-type point (make-point x) point? (x px set-px!) (y py)) (define p (make-point 1)) (set-px! p 5) (list (px p) (point? 1)) => (5 #f)
        (define t (make-strong-eqv-hash-table)) (hash-table-update!/default t 'a 1+ 0) (hash-table->alist t) => ((a . 1))
        (define a (list 1 2)) (set-car! a a) a (define v (vector 0)) (vector-set! v 0 (list v)) v => #0=(#0# 2) | #0=#((#0#))
        (define (ring . l) (set-cdr! (last-pair l) l) l) (list (equal? (ring 1 1) (ring 1 1 1)) (equal? (ring 1) (ring 1 2)) (list? (ring 1))) => (#t #f #f)
        (define (dup t n) (if (= n 0) t (dup (cons t t) (- n 1)))) (equal? (dup 1 60) (dup 1 60)) => #t
        (define (unless c a b) (if c b a)) (unless #f 1 2) (define (f delay) (delay 3)) (f -) => 1 | -3
        (define (time f) (f)) (time (lambda () 1)) (exit) 2 => 1
        (error "Bad value:" "x" 'y) => error: Bad value: "x" y
    "#,
    );
}

#[test]
fn racket_and_the_teaching_languages_print_expressions() {
    check(
        "#lang racket",
        r#"
        (list 1 'a "s") '() (vector 1) .5 car (void) => '(1 a "s") | '() | '#(1) | 0.5 | #<procedure:car>
        (struct p (x)) (struct q (x) #:transparent) (list (p 1)) (list (q '(a))) (equal? (q 1) (q 1)) (equal? (p 1) (p 1)) => '(#<p>) | (list (q '(a))) | #t | #f
        (require 2htdp/image rackunit) (provide f) (printf "~a!~n" (f)) (define (f) 1) => error: Unbound variable: f
        (define-struct p (x) #:transparent) (make-p ''a) (case "a" (("a") 1) (else 2)) => (p ''a) | 1
        (define-struct p (x [y #:mutable])) (define a (p 1 2)) (set-p-y! a 3) (p-y a) => 3
        (define-struct p (x [y #:mutable])) set-p-x! => error: set-p-x!: this variable is not defined
        (module+ main (define a 2) (f)) (define (f) a) (define a 1) 0 (module+ main a) => 0 | 1 | 2
        (sort '(1) < #:key car) => '(1)
        (error 'who "saw ~s" "x") => error: who: saw "x"
    "#,
    );
    check(
        r#"#reader(lib "htdp-intermediate-reader.ss" "lang")((modname a) (teachpacks ()))"#,
        r#"
        (list (make-posn 1 'a)) true (+ .1 .2) (/ 1 3) (sqrt 2) (explode "ab") => (list (make-posn 1 'a)) | #true | 0.3 | 1/3 | #i1.4142135623730951 | (list "a" "b")
        (check-expect (f 1) 2) (check-within (sqrt 2) 1.41 .01) (check-error (car 0)) (check-satisfied 1 odd?) (define (f x) 2) 5 => 5
        (check-expect (list 1) (list 2)) 5 => 5 | error: 1 of 1 checks failed
        (if 0 1 2) => error: A condition must be true or false, not 0
        (cond ((> 0 1) 1)) => error: cond: every question is false, and there is no else
    "#,
    );
    check("#lang htdp/bsl", "(list 1 2) => (cons 1 (cons 2 '()))");
}

#[test]
fn errors_name_the_value_at_fault() {
    check(
        "",
        r#"
        (+ 1 "two") => error: +: expected a number but got "two"
        (map car 5) => error: map: expected a list but got 5
        (list-ref '(1) 1) => error: list-ref: expected a list of at least 2 items but got (1)
        (vector-ref (vector) 0) => error: vector-ref: expected an index below 0 but got 0
        (define (f a . b) a) (f) => error: f expected at least 1 argument but got 0
        ((+ 1 2) 4) => error: 3 is not a procedure, so it cannot be called
        (modulo 5 0) => error: Remainder by 0: 5
        (letrec ((a b) (b 1)) a) => error: b is used before its definition
        (set! nowhere 1) => error: Unbound variable: nowhere
    "#,
    );
}

#[test]
fn what_is_lacking_is_refused_by_name() {
    check("", "
        (define (unused) (gc-flip)) 1 (unused) => 1 | error: gc-flip is not supported by stepex
        (define (unused) (shared ((a 1)) a)) 1 (unused) => 1 | error: shared of anything but mutable structures is not supported by stepex
        (define (f) (swap! (a . b) ())) 1 (f) (define-syntax swap! 0) => 1 | error: swap! is made by define-syntax without syntax-rules, which is not supported by stepex
        (define (f a #!optional b) a) 1 (f 1) => 1 | error: an optional parameter is not supported by stepex
        (define (f) '(1 2+i)) 1 (f) => 1 | error: the notation 2+i is not supported by stepex
        (merge-sort! 1) => error: merge-sort! is not supported by stepex
        (require 2htdp/image) 1 (bitmap/url 1) => 1 | error: bitmap/url is not supported by stepex
        (require 2htdp/image) my-slip => error: Unbound variable: my-slip
        (require math/matrix) (matrix 1) => error: matrix is not defined here, and the library math/matrix is not supported by stepex
        (sqrt -4) => error: sqrt of -4 is a complex number, and those are not supported by stepex
    ");
    check(
        "#lang racket",
        r#"
        (define (f) (regexp-match #px"a" #hash((a . 1)) #'a #"b" #&1)) 1 (list #px#"a") => 1 | error: the notation #px# is not supported by stepex
        (define (f a [n n]) n) (define (g) (struct a b ()) 1) 1 (g) => 1 | error: b as a parent type is not supported by stepex
        (define (match x) x) (match 1) (print-graph #f) => 1 | error: print-graph is not supported by stepex
        (require 2htdp/universe) (define (main) (universe 0 [on-new add1])) 1 (main) => 1 | error: universe is not supported by stepex
    "#,
    );
    check("#lang plai-typed", "1 => error: #lang plai-typed is not supported by stepex");
}

#[test]
fn a_dialect_has_only_its_own_names_and_forms() {
    check("", "
        #lang racket (1+ 1) => error: 1+: this function is not defined
        #lang racket (cons-stream 1 2) => error: cons-stream: this function is not defined
        #lang racket/base (first '(1)) => error: first: this function is not defined
        #lang racket/base (first '(1)) (require racket/list) => 1
        #lang racket/base (require (only-in racket/list last)) (last '(1)) first => error: first: this variable is not defined
        #lang racket (require srfi/9) (define-record-type a (a) a?) (a? 1) => #f
        #lang sicp (inc 1) (square 2) => error: square: this function is not defined
        #lang planet neil/sicp (stream-car (cons-stream 1 2)) => 1
        (list (add1 1) (1+ 1) (local ((define a 1)) a)) => (2 2 1)
    ");
}

#[test]
fn case_is_folded_when_asked_for_or_needed() {
    check(
        "",
        "
        (define (f Ns) (length ns)) (F '(1 2)) 'Ab => 2 | ab
        (DEFINE (F . X) (COND ((NULL? X) 0) (ELSE 1))) (F) => 0
        (define N 1) (define n 2) (list N n 'Ab) => (1 2 Ab)
        (define N 1) (define n 2) (list N n) Other => (1 2) | error: Unbound variable: Other
        'Ab #!fold-case 'Ab '|Ab| #!no-fold-case 'Ab #!fold-case => |Ab| | ab | |Ab| | |Ab|
        #lang r5rs (define Ab 1) aB => 1
        #lang racket (define Ab 1) aB => error: aB: this variable is not defined
    ",
    );
    let mut session =
        session(&loader("scm", "(define (Double N) (* 2 n))\n(double 4)"), Model::Env);
    command(&mut session, "break Double");
    command(&mut session, "continue");
    assert_eq!(command(&mut session, "print N"), "N = 4");
}

#[test]
fn one_built_in_call_cannot_get_around_a_limit() {
    for (text, limit) in [
        ("(expt 10 1000000)", "digits"),
        ("(let square ((n 7/2)) (square (* n n)))", "digits"),
        ("(string->number \"#e1e99999999\")", "digits"),
        ("(make-vector (expt 10 20) 0)", "memory"),
        ("(make-string 100000000 #\\a)", "memory"),
        ("(range 1e18)", "memory"),
        ("(let double ((s \"ab\")) (double (string-append s s)))", "memory"),
        ("(apply append (make-list 1000 (iota 10000)))", "memory"),
        ("(flatten (let dup ((t 1) (n 60)) (if (= n 0) t (dup (cons t t) (- n 1)))))", "memory"),
    ] {
        let printed =
            run(&with_options(loader("scm", text), |options| options.limits.bytes = 16 << 20));
        assert!(printed.starts_with("error: ") && printed.contains(limit), "{text}: {printed}");
    }
}

#[test]
fn a_comment_that_describes_arguments_gives_none() {
    for words in ["a list and a number", "n=number"] {
        assert_eq!(run(&loader("scm", &format!(";; args: {words}\n(define (f n) n) (f 1)"))), "1");
    }
}
