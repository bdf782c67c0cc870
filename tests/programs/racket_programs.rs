//! Corners of Racket and its teaching languages that only a whole program shows. Each row of a
//! table is a program and what it prints, with `¶` for a line break.

use std::process::Command;

use super::*;

const CONFIRMED: &str = r#"
#lang racket (list (+ -0.0) (+ -0.0 0) (- 0 0.0) (- 0 -0.0) (min 0.0 -0.0) (max -0.0 0.0) (sgn -0.0) (numerator -0.0) (integer-sqrt -0.0)) => '(-0.0 -0.0 -0.0 0.0 -0.0 0.0 -0.0 -0.0 -0.0)
#lang htdp/isl (memf add1 (list 1 2)) (memf even? (list 1 2)) => (list 1 2)¶(list 2)
#lang racket (define g (gensym)) (list (eq? g g) (eq? g (string->symbol (symbol->string g))) (equal? (gensym) 'g10002) (hash-count (hash g 1 'g10001 2))) => '(#t #f #f 2)
#lang racket (define (try f) (with-handlers ([exn:fail? exn-message]) (f (make-hash) (thunk (error "no"))))) (try (λ (h fail) (hash-ref h 1 fail))) (try (λ (h fail) (hash-update! h 1 add1 fail))) => "no"¶"no"
#lang racket (define nan (/ 0. 0.)) (list (equal? +nan.0 nan) (hash-ref (hash +nan.0 1) nan) (eqv? 0. -0.)) => '(#t 1 #f)
#lang racket (define big (expt 10 400)) (list (sqrt (+ big 1)) (expt (* 10 big) 1/2) (< 9e199 (expt big 0.5) 2e200)) => '(1e+200 3.1622776601683794e+200 #t)
#lang racket (struct p (x) #:transparent) (substring (~v (append (range 3000) (list (p 1)))) 0 9) (substring (~v (list (make-exn "a" (current-continuation-marks)))) 0 10) => "(list 0 1"¶"(list (exn"
#lang racket (display (vector "a#(" (vector) 1)) => #(a#( #() 1)
#lang racket (list (format "a~\n\n b") (format "a~ \r\n  b") (format "a~  b")) => '("a\n b" "ab" "ab")
#lang racket (define (from n) (display n) (stream-cons n (from (+ n 1)))) (define (try f) (f (stream-rest (from 1))) (display " ")) (for-each try (list void stream-empty? stream-rest (λ (s) (stream-tail s 2)) (λ (s) (stream-ref s 1)) (λ (s) (stream-filter odd? s)) (λ (s) (stream-first (stream-filter odd? s))) (λ (s) (stream-rest (stream-map - s))) (λ (s) (stream->list (stream-take s 2))) (λ (s) (stream-append '(0) s)) (λ (s) (stream-rest (stream-append s s))))) 0 => 1 12 12 123 123 12 1234 123 123 1 123 0
#lang racket (list (stream->list (set 1)) (stream? (mutable-set)) (stream->list (stream-filter odd? (stream-lazy '(1 2 3)))) (with-handlers ([exn:fail? (const 'short)]) (stream-rest (stream-take (stream 1) 2)))) => '((1) #f (1 3) short)
#lang racket (struct o (x)) (struct t (x) #:transparent) (define b (list 1)) (define v (vector b b 1)) (vector-set! v 2 v) v (let ([o (o b)] [t (t 1)]) (list o o t t (list* t 2 b) v)) (write (list (vector) (vector) "s" "s" v)) => #1='#(#0=(1) #0# #1#)¶(list #<o> #<o> #0=(t 1) #0# (list* #0# 2 #1='(1)) #2='#(#1# #1# #2#))¶(#0=#() #0# "s" "s" #2=#(#1=(1) #1# #2#))
#lang racket (define (p x) (display x) x) (struct s (a b)) (define (f v) (match v [(list (? p) (? p) 0) 'list] [(vector (? p x) 3) x] [(s (? p (list _ _)) b) #:when b b] [_ 'no])) (map f (list '(1 2) '(#f 3 1) '(4 5 0) #(6 7) #(8 3) #(9) (s 0 1))) => 12#f45680'(no no list no 8 no no)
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
#lang racket (struct g (t)) (define a (g (hash 1 2))) (for/list ([(k v) (g-t a)]) (+ k v)) => '(3)
#lang racket (parameterize ([current-output-port (open-output-string)]) (time (+ 1 2))) => 3
#lang htdp/asl (define-struct room (name exits)) (define H (shared ([a (make-room "A" (list b))] [b (make-room "B" (list a))]) a)) (room-name (first (room-exits (first (room-exits H))))) => "A"
#lang racket (begin0 1 (displayln 2)) (list (nand 1 2) (nor) (implies #f 1) (check-duplicates '(1 1))) => 2¶1¶'(#f #t #t 1)
#lang racket (print-as-expression #f) (list 'a (mcons 1 2)) (print-mpair-curly-braces #f) (mcons 1 '()) => (a {1 . 2})¶(1)
#lang htdp/asl (: f (Number -> Number)) (define (f x) x) (define S (signature Number)) (match 5 [empty 1] [true 2] [_ (f 3)]) (recur go ([i 0]) (if (< i 3) (go (+ i 1)) i)) => 3¶3
"#;

fn confirmed_rows() -> impl Iterator<Item = (&'static str, &'static str)> {
    rows(CONFIRMED).chain(rows(libraries::CONFIRMED)).chain(rows(contracts::CONFIRMED))
}

#[test]
fn each_program_prints_what_racket_prints() {
    for (text, expected) in confirmed_rows() {
        assert_eq!(run(&loader("rkt", text)), expected.replace('¶', "\n"), "{text}");
    }
}

#[test]
#[ignore = "needs Racket"]
fn racket_prints_what_the_table_says() {
    for (text, expected) in confirmed_rows() {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, text).unwrap();
        let output = Command::new("racket").arg(file.path()).output().unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        assert_eq!(printed.trim_end(), expected.replace('¶', "\n"), "{text}");
    }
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
