//! Tests of the machine itself: its reports, its collector, its fast path and its invariants.

mod collection;
mod fast_path;
pub mod invariants;
mod manual;
mod reports;

use super::*;
use stepex::machine::Passing;

/// A few small programs that between them use every rule.
fn tour() -> Vec<Loader> {
    let scheme = r#"
        (define-record-type point (point x y) point? (x point-x) (y point-y))
        (define (twice f) (lambda (x) (f (f x))))
        (define again twice)
        (define count 0)
        (define (note! . words) (set! count (+ count 1)) words)
        (let ((add (again cdr)) (big (expt 10 30)))
          (note! (add '(1 2 3)) (cons add big) `(,big ,@(list 1)) (point "a" big)))
        (let loop ((n 2)) (if (= n 0) (begin (and)) (loop (- n 1))))
        (cond ((and #t #f 1) 1) ((or #f (vector 2) 3) => vector-length))
        (define (sign n) (cond ((zero? n) 0) ((and (<= n 0) (odd? n)) (- n 1)) (else (>= n 2))))
        (map sign (list 0 -3 -2 2 -3.0 (expt 10 30)))
        (map (lambda (n) (or (even? n) (odd? (* n n)))) '(-2 -1 4611686018427387905))
        (define (divided a b) (note!) (list (quotient a b) (remainder a b) (modulo a b)))
        (map divided '(7 -7 7 -9223372036854775808) '(2 2 -2 -1))
        (check-error (divided 1 0))
        (case count ((1) (map twice (list car))) (else 0))
        (force (delay (stream-cdr (cons-stream (string #\a) 2))))
        (check-error (+ 1 ((twice car) 5)))
        (check-error unbound)
        (check-error 1)"#;
    let control = r#"
        (define p (make-parameter 1 (lambda (n) (list n))))
        (define-values (a . b) (values (list 1) 2))
        (define k (let/ec out (call/cc (lambda (k) (out (list k))))))
        (define (note) (list (p)))
        (receive (c) (list a) (parameterize ((p c)) (dynamic-wind note note (lambda () b))))
        (guard (e ((box? e) e)) (dynamic-wind note (lambda () (raise (box a))) note))
        (with-exception-handler list (lambda () (cons a (raise-continuable (list 2)))))
        (with-handlers ((exn? exn-message)) (list a (car (vector b))))
        (call-with-values (lambda () (values a b)) (case-lambda ((x) x) ((x y) y)))
        (for/list ((x (list a b)) (i 9)) (match x ((list n) #:when (> i 0) n) ((list all ...) all)))
        (let ((x (amb a b))) (if (eq? x a) (amb) x))"#;
    let renamed = r#"#lang racket
        (require (rename-in racket/base [+ plus]) (prefix-in base: racket/base))
        (define (down n) (if (base:= n 0) 0 (* 1 (down (base:- (plus n 0) 1)))))
        (down 9)"#;
    let contracts = r#"#lang racket
        (define (small? n) (< (length (range n)) 9))
        (define/contract (twice f) (-> (-> small? any/c) (-> any/c small?)) (λ (x) (f (f x))))
        (with-handlers ([exn:fail? exn-message]) (map (twice sqr) '(1 2)))"#;
    let signatures =
        "#lang htdp/asl (: f ((Any -> Char) -> (predicate list?))) (define (f g) (g 1)) (f list)";
    let sigmex = "(sigmex (n) (+ (sigma i 1 0 i) (sigma i n (+ n 2) (* i (sigma j 1 2 n)))))\n\
        ;; args: 99999999999999999999";
    let by_name = "(bind a (+ 1 2) (bind b (* a a) (+ b a)))";
    vec![
        loader("scm", scheme),
        loader("scm", control),
        loader("scm", "(if #t (shared ((a 1)) a) 2)"),
        loader("rkt", renamed),
        loader("rkt", contracts),
        loader("rkt", signatures),
        loader("sgx", sigmex),
        loader("sml", "fun add a (b, _) = a + b; map (add 1) [(2, ref 3)] handle Div => []"),
        loader("hfl", "(bindrec ((a (list b b)) (b (+ 1 2))) a)"),
        with_options(loader("bdx", by_name), |options| options.passing = Some(Passing::Name)),
    ]
}

/// The tour, and generated programs in every language.
fn sample() -> impl Iterator<Item = Loader> {
    let languages = ["scm", "bdx", "ml", "eopl"].into_iter();
    tour().into_iter().chain(languages.flat_map(|extension| generate::programs(extension, 15)))
}

/// A machine at the first redex of a program, and a way to see its state.
struct Bench {
    viewer: Viewer,
    machine: Machine,
}

impl Bench {
    fn new(program: &Loader) -> Bench {
        let viewer = Viewer::new(program.load().unwrap());
        let mut machine = Machine::new(viewer.loaded.program.clone(), program.options.limits);
        machine.tick(&mut ());
        Bench { viewer, machine }
    }

    fn is_running(&self) -> bool {
        self.machine.halt().is_none()
    }

    /// The clock, the term, the chain, the sums and the output. It takes no preview.
    fn picture(&self) -> String {
        let Bench { viewer, machine } = self;
        let nothing = LastStep::default();
        let term = viewer.terms(machine, Model::Env, Detail::Full, &nothing).term.line.text;
        let wording = stepex::view::Wording::Written(200);
        let chain = viewer.chain(machine, machine.env(), 100, wording, &nothing);
        let sums = stepex::view::sums(machine, 200);
        format!("{:?} {term} {chain:?} {sums:?} {}", machine.clock(), machine.transcript())
    }
}
