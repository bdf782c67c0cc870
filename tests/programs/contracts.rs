//! Racket's contracts, and Advanced Student's signatures.

use super::*;

/// Run by `racket_programs`, in stepex and in Racket. `try` gives a value, or the lines of a
/// violation that have no file's name in them.
pub const CONFIRMED: &str = r#"
#lang racket (define (try f) (with-handlers ([exn:fail:contract:blame? (λ (e) (map string-trim (take (string-split (exn-message e) "\n") 4)))]) (f))) (define/contract (twice f x) (-> (-> even? number?) any/c integer?) (f (f x))) (try (λ () (twice + 2))) (try (λ () (twice add1 2))) (try (λ () (twice ~a 2))) (try (λ () (twice 1 2))) (try (λ () (twice (λ (x) (if (= x 2) 4 .5)) 2))) twice => 2¶'("twice: broke its own contract" "promised: even?" "produced: 3" "in: the 1st argument of")¶'("twice: contract violation" "expected: number?" "given: \"2\"" "in: the range of")¶'("twice: contract violation" "expected: a procedure" "given: 1" "in: the 1st argument of")¶'("twice: broke its own contract" "promised: integer?" "produced: 0.5" "in: the range of")¶#<procedure:twice>
#lang racket (define (ok? c v) (with-handlers ([exn:fail:contract:blame? (const 0)]) (contract c v 'a 'b) 1)) (for/list ([c (list any/c natural-number/c false/c 1 "a" (or/c 'a string?) (and/c number? positive?) (not/c pair?) (listof 1) (non-empty-listof 1) (cons/c 1 '()) (list/c 1) (>/c 1) (<=/c 1) (between/c 0 1) (integer-in 1 #f) (one-of/c 'a #f) (or/c #f (-> any/c any)))]) (apply ~a (for/list ([v (list 1 1. "a" 'a #f '() '(1) add1)]) (ok? c v)))) => '("11111111" "10000000" "00001000" "11000000" "00100000" "00110000" "11000000" "11111101" "00000110" "00000010" "00000010" "00000010" "00000000" "11000000" "11000000" "10000000" "00011000" "00001001")
#lang racket (define c (listof (or/c 'a (cons/c (>=/c 1) (list/c 2))))) (list (c '(a (2 2))) (c '((0 2))) (c 1) (procedure? (-> c any))) (->* (c) (#:k any/c) (values 1 2)) => '(#t #f #f #f)¶(->* ((listof (or/c 'a (cons/c (>=/c 1) (list/c 2))))) (#:k any/c) (values 1 2))
#lang racket (define/contract (f a [b 0] #:k [k 0] . r) (->* (number?) (number? #:k even?) #:rest (listof string?) (values number? any/c)) (values (+ a b k) r)) (define (try f) (with-handlers ([exn:fail:contract:arity? (const 'arity)] [exn:fail:contract? (const 'no)]) (call-with-values f list))) (map try (list (λ () (f 1)) (λ () (f 1 #:k 2 3 "a")) (λ () (f 1 #:k 1)) (λ () (f 1 'a)) (λ () (f 1 2 3)) (λ () (f)))) => '((1 ()) (6 ("a")) no no no arity)
#lang racket (define/contract (down n) (-> positive? any) (if (< n 0) 'end (down (- n 1)))) (down 1) (define (small? n) (display n) (< n 5)) (define/contract (f n) (-> small? small?) (* 2 n)) (f 1) (with-handlers ([exn:fail? (λ (e) (car (string-split (exn-message e) "\n")))]) (f 'a)) (with-handlers ([number? -]) (contract raise 7 'a 'b)) => 'end¶122¶a"<: contract violation"¶-7
#lang racket/base (module lib racket (provide (contract-out [struct p ([x number?])] [rename f g (-> p? string?)])) (provide/contract [n even?]) (struct p (x) #:transparent #:mutable) (define n 2) (define (f v) (p-x (p 'inside)))) (require 'lib racket/match) (define (try f) (with-handlers ([exn:fail:contract? (λ (e) (substring (exn-message e) 0 10))]) (f))) (match (p n) [(p x) (p x)]) (map try (list (λ () (p 'a)) (λ () (set-p-x! (p 1) 'a)) (λ () (g (p 1))))) => (p 2)¶'("p: contrac" "set-p-x!: " "g: broke i")
"#;

fn failure(files: &str) -> String {
    run(&modules::with_files(&modules::files_of(files)))
}

#[test]
fn each_module_is_blamed_for_its_own_calls() {
    let lib =
        "#lang racket (provide (contract-out [half (-> even? (>/c 1))])) (define (half n) (/ n 2))";
    let user = r#"#lang racket (require "a.rkt") (provide third pass) (define (third) (half 3)) (define (pass f) (f 3))"#;
    for (call, blamed) in
        [("(half 3)", "main"), ("(third)", "b"), ("(pass half)", "main"), ("(half 2)", "a")]
    {
        let main = format!(r#"#lang racket (require "b.rkt" "a.rkt") {call}"#);
        let said = failure(&format!("{lib} ;; {user} ;; {main}"));
        assert!(said.ends_with(&format!("blaming {blamed}.rkt")), "{call}: {said}");
    }
}

#[test]
fn any_other_combinator_is_refused_by_name() {
    for contract in
        ["(->i () any)", "(vectorof number?)", "(-> number? ... any)", "(->* () #:pre #t any)"]
    {
        let said = run(&in_racket(&format!("(define/contract (f) {contract} 1)")));
        assert!(said.ends_with("is not supported by stepex"), "{contract}: {said}");
    }
}

const POWER: &str = "(if (= n 0) x (power f (- n 1) (f x)))";

#[test]
fn a_check_that_passes_takes_no_step() {
    let steps = |definition: String| {
        let text = format!("(define (small? n) (< n 9)) {definition} (+ 1 (power add1 2 5))");
        states(&in_racket(&text), Model::Subst).len()
    };
    let contract = "(-> (-> small? small?) small? any/c small?)";
    assert_eq!(
        steps(format!("(define/contract (power f n x) {contract} {POWER})")),
        steps(format!("(define (power f n x) {POWER})"))
    );
}

#[test]
fn no_term_shows_a_signature() {
    let terms = |signatures: &str| {
        let text = format!(
            "#lang htdp/asl {signatures} (define-struct p (x)) (define (power f n x) {POWER})
             (p-x (make-p (power add1 2 5)))"
        );
        marked_terms(&loader("rkt", &text), Model::Subst)
    };
    let signatures = "(: power ((Number -> Number) Natural %a -> %a)) (: make-p (Number -> P))";
    assert_eq!(terms(signatures), terms(""));
}

#[test]
fn every_step_meets_the_same_violation() {
    let definitions = "(define (small? n) (< n 9))
        (define/contract (twice f) (-> (-> small? small?) (-> number? even?)) (λ (x) (f (f x))))";
    for (call, ending) in [
        ("((twice add1) 2)", "4"),
        ("((twice add1) 1)", "blaming (function twice)"),
        ("((twice sqr) 2)", "blaming program.rkt"),
    ] {
        let original = in_racket(&format!("{definitions} {call}"));
        for state in states(&original, Model::Subst) {
            let definitions = state["definitions"].as_array().into_iter().flatten();
            let forms = definitions.chain([&state["term"]]).map(|it| it.as_str().unwrap());
            let step = Vec::from_iter(forms).join(" ");
            assert!(run(&in_racket(&step)).ends_with(ending), "{step}");
        }
        time_travel::check_revisits(&original, Model::Env);
    }
}

#[test]
fn a_violation_of_a_signature_is_a_failed_check_and_the_run_goes_on() {
    // Each count is that of `raco test`.
    let table = r#"
        (: f (Number -> String)) (define (f x) x) (f 1) => 1
        (define (f x) x) (: f (Number -> String)) (f #true) => 1
        (: f (Number Number -> Any)) (define (f x) x) => 1
        (: n Natural) (define n -1) => 1
        (: f ((ListOf Number) -> Any)) (define (f l) 0) (f (list 1 "a" "b")) (f 1) => 3
        (: f ((Number -> Number) -> Any)) (define (f g) (g "a")) (f (lambda (x) x)) => 1
        (: f (Number -> String)) (define (f n) (if (= n 0) n (f (- n 1)))) (f 5) => 1
        (: l L) (define L (signature (mixed EmptyList (ConsOf Char L)))) (define l (list #\a 1)) => 1
        (: f ((predicate odd?) (enum 1 "a") -> Any)) (define (f a b) 0) (f 1 "a") (f 2 2) => 2
        (define-struct my-p (x)) (: make-my-p (Real -> (MyPOf Integer))) (make-my-p 1/2) (make-my-p 'a) => 2
        (define (Two a) (signature (ConsOf a (ConsOf a Any)))) (: p (Two String)) (define p (list "a" 1)) => 1"#;
    for (text, count) in rows(table) {
        let said = run(&loader("rkt", &format!("#lang htdp/asl {text} 'end")));
        assert!(
            said.ends_with(&format!("'end\nerror: {count} of {count} checks failed")),
            "{text}: {said}"
        );
    }
}
