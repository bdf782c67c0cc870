//! Where the dialects' built-ins differ from each other, and where they are easy to get nearly
//! right. The differential test compares all of them with the references.

use super::scheme::check;

#[test]
fn rackets_own() {
    check(
        "#lang racket",
        r#"
        (list (remove odd? '(1 2)) (remove 2. '(1 2 2) =) (remq 'a '(a a)) (remove* '(1) '(1 2 1)) (count < '(1 5) '(2 2))) => '((1 2) (1 2) (a) (2) 1)
        (map + '(1) '(1 2)) => error: map: '(1) and '(1 2) must have the same length
        (map map (list cons) '(())) => error: map: expected a procedure of 1 argument but got #<procedure:cons>
        (first (cons 1 2)) => error: first: expected a list that is not empty but got '(1 . 2)
        (list (foldl list 0 '(1) '(2) '(3)) (foldr list 0 '(1 4) '(2 5) '(3 6)) (andmap + '(1) '(2) '(3))) => '((1 2 3 0) (1 2 3 (4 5 6 0)) 6)
        (list (string-split "a,,b" ",") (string-trim "xxaxx" "x") "\101" (format "~b ~x" 5 255) #\nul) => '(("a" "" "b") "xax" "A" "101 ff" #\nul)
        (list (length (range 0 1 .1)) (rationalize 3 2) (max 1 +nan.0) (modulo -4. 2) (expt 8 1/3) (<= +inf.0 +inf.0)) => '(11 1 +nan.0 0.0 2.0 #t)
        (log 0) => error: log: undefined for 0
        (argmax (lambda (x) (display x) x) '(1 3 2)) => 1323
        (list (memv "a" (list "a")) (memv (string #\a) (list "a"))) => '(("a") #f)
        (string-set! "a" 0 #\b) => error: string-set!: expected one that can be changed, not a literal, but got "a"
        (define t (make-hash '((b . 1)))) (hash-ref! t 'a (lambda () 2)) t (equal? t (make-hash '((a . 2) (b . 1)))) (equal? (make-hash) (make-hasheq)) => 2 | '#hash((a . 2) (b . 1)) | #t | #f
        (define (knot) (define t (make-hash)) (hash-set! t 1 t) t) (equal? (knot) (knot)) => #t
        (define s (stream (car 0) 2)) s (stream-first (stream-rest s)) (pair? s) => #<stream> | 2 | #f
        (define (from n) (stream-cons n (from (+ n 1)))) (stream->list (stream-take (stream-filter odd? (stream-map sqr (from 0))) 3)) => '(1 9 25)
        (any odd? '(1)) => error: any is not supported by stepex
        (gcd 1/2 1) => 1/2
    "#,
    );
}

#[test]
fn the_teaching_languages_own() {
    check(
        "#lang htdp/isl+",
        r#"
        (list (memq 2 (list 2)) (format "~a" 0.5) (string->number "0.25") (=~ 1 1.05 0.1) (equal~? (list 1) (list 2) 0.1)) => (list #true "1/2" #i0.25 #true #false)
        (list add1 (lambda (x y) x) (expt 2 -30) eof) => (list add1 (lambda (a1 a2) ...) 0.000000000931322574615478515625 #<eof>)
        (cons 1 2) => error: cons: expected a list but got 2
        (foldr cons 2 (list 1)) => error: cons: expected a list but got 2
        (not 1) => error: not: expected a boolean but got 1
        (andmap add1 (list 1)) => error: A condition must be true or false, not 2
        (error 'f "too " "big: " (list 1)) => error: f: too big: (list 1)
    "#,
    );
    check("#lang htdp/bsl", "(+ 1) => error: + expected at least 2 arguments but got 1");
    check("#lang htdp/asl", "(make-hash (list (list 1 2))) => (make-hash (list (cons 1 2)))");
}

#[test]
fn mit_schemes_own() {
    check(
        "",
        r#"
        (list (remove odd? '(1 2)) (map + '(1) '(1 2)) (merge-sort '(2 1) <) (max 1 +nan.0) (log 0) (memv "a" (list "a"))) => ((2) (2) (1 2) 1. -inf.0 #f)
        (remove 1 '(1)) => error: 1 is not a procedure, so it cannot be called
        (define t (make-hash-table eq?)) (hash-table-set! t (list 1) 1) (hash-table-ref/default t (list 1) 'none) => none
        (equal? (make-equal-hash-table) (make-equal-hash-table)) => #f
        (list (foldl + 0 '(1)) (explode "ab") (stream-first (stream-cons 1 empty-stream))) => (1 ("a" "b") 1)
        (display 1 2) => error: display: expected an output port but got 2
    "#,
    );
    check(
        "#lang sicp",
        "(map + '(1) '(1 2)) (map + '(1 2) '(1)) => (2) | error: map: expected a list no shorter than the first but got (1)",
    );
}
