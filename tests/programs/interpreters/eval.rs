use super::super::soundness::check_every_step;
use super::*;
use stepex::lang::InputSource;

fn in_mit(text: &str) -> Loader {
    loader("scm", &text.replace("USER", "user-initial-environment"))
}

#[test]
fn the_code_takes_the_place_of_the_call_and_has_a_source() {
    let program = in_mit("(+ 1 (eval (list '* 2 3) USER))");
    let terms = marked_terms(&program, Model::Subst);
    assert_eq!(
        terms[1..3],
        ["(+ 1 «(eval '(* 2 3) user-initial-environment)»)", "(+ 1 «(* 2 3)»)"]
    );
    check_every_step(&program, "7");
    let mut session = session(&program, Model::Subst);
    command(&mut session, "step 2");
    assert!(command(&mut session, "stack").contains("eval-1"));
}

#[test]
fn definitions_reach_the_program() {
    let table = "
        (eval '(define (twice n) (* 2 n)) USER) (twice 4) => 8
        (define (f) (car '(1))) (f) (eval '(define (car p) 2) USER) (f) => 1¶2
        (define (f) (+ 1 1)) (f) (eval '(set! + -) USER) (f) => 2¶0
        (eval '(define y 7) system-global-environment) (eval 'y system-global-environment) y => 7¶7
        (define x 1) (eval 'x system-global-environment) => error: Unbound variable: x
        (define (car p) 1) (eval '(car '(2)) system-global-environment) => 2
        (define x 1) (let ((x 2)) (eval 'x (interaction-environment))) => 1
        (eval '(begin (define-record-type p (make-p x) p? (x p-x)) (define z (make-p 3))) USER) (p-x z) => 3
        (eval '(let ((p (list 1))) (set-car! p 2) p) (environment '(scheme base))) => (2)";
    for (text, expected) in rows(table) {
        let program = in_mit(text);
        assert_eq!(run(&program).replace('\n', "¶"), expected, "{text}");
        super::super::time_travel::check_revisits(&program, Model::Env);
    }
}

#[test]
fn what_is_no_program_is_an_error_of_the_call() {
    let table = "
        (eval '(if) USER) => eval: malformed if: expected (if TEST THEN ELSE)
        (eval '(+ 1 . 2) USER) => eval: expected an expression, but this list has a dot
        (eval 1 2) => eval: expected an environment but got 2
        (eval (list car ''(1)) USER) => eval with #[compiled-procedure car] in its code is not supported by stepex
        (let ((ring (list 1))) (set-cdr! ring ring) (eval ring USER)) => eval: the code is circular, or nested too deeply, or has over a million parts
        (define (f) (the-environment)) (f) => the-environment inside a procedure or a let is not supported by stepex";
    for (text, expected) in rows(table) {
        assert_eq!(on_full_stack(|| run(&in_mit(text))), format!("error: {expected}"));
    }
    let empty = "error: eval: the current namespace is empty, so no name is bound";
    assert_eq!(run(&in_racket("(eval '(+ 1 2))")), empty);
}

#[test]
fn a_loop_over_one_text_reads_it_once() {
    let program = in_mit("(do ((i 0 (+ i 1))) ((= i 100)) (eval '(+ 1 2) USER))");
    assert_eq!(Viewer::new(program.load().unwrap()).loaded.tree().evaluated.pieces.len(), 1);
}

#[test]
fn the_debugger_keeps_up_with_code_that_comes_from_the_input() {
    let program =
        in_mit("(define n 1)\n(define (loop)\n(display (eval (read) USER))\n(loop))\n(loop)");
    let mut session = session(&Loader { input: InputSource::OnDemand, ..program }, Model::Env);
    command(&mut session, "pin (+ n 1)");
    command(&mut session, "continue");
    session.give_input(Some("(begin (set! n 5) (lambda () n) n)"));
    command(&mut session, "continue");
    assert_eq!(output(&mut session), "5");
    let printed = command(&mut session, "print (eval '(* n 2) user-initial-environment)");
    assert!(printed.trim_end().ends_with(" = 10"), "{printed}");
}

#[test]
fn the_debugger_keeps_up_beyond_what_it_foresaw() {
    let program = in_mit(
        "(do ((i 0 (+ i 1))) ((= i 3000000)))\n(define f (eval '(lambda (x) x) USER))\n(f 1)\n(f 2)",
    );
    let mut session = session(&program, Model::Env);
    assert!(session.main.tree().evaluated.pieces.is_empty());
    command(&mut session, "break 4 if (= (f 3) 3)");
    command(&mut session, "continue");
    assert_eq!(output(&mut session), "1\n");
}

#[test]
fn a_name_that_the_code_may_have_is_not_renamed() {
    let program = in_mit("(define n 1) (let ((m 2)) (eval 'n USER))");
    let renamed = |offset| stepex::lang::rename::rename(&program, offset, "k").map(|it| it.text);
    assert_eq!(renamed(8).unwrap_err().message, "n cannot be renamed: eval's code may have it too");
    assert!(renamed(20).unwrap().contains("((k 2))"));
}

#[test]
fn substitution_refuses_a_namespace_with_definitions_of_its_own() {
    let program = in_racket("(eval '(define x 1) (make-base-namespace))");
    let refusal = Viewer::new(program.load().unwrap()).require(Model::Subst).unwrap_err();
    assert!(refusal.message.ends_with("an environment that no term can write"));
}

#[test]
fn in_mit_scheme_a_quotation_gives_the_object_that_eval_was_given() {
    let table = "
        (eval (list 'set-car! (list 'quote p) 9) USER) p => (9 2)
        (eq? p (eval (list 'quote p) USER)) => #t
        (let ((s (string #\\a)) (v (vector p))) (list (eq? s (eval s USER)) (eq? v (eval v USER)))) => (#t #t)
        (eq? p (eval (list 'quasiquote p) USER)) => #t
        (eq? p (car (eval (list 'quasiquote (list p '(unquote 1))) USER))) => #t
        (eval `(case ',p ((,p) 'same) (else 'other)) USER) => same
        (eval `(list ''a \"s\" '#(1 (2)) '(1 . \"t\") (eq? p ',p) (eq? p '(1 2))) USER) => ((quote a) \"s\" #(1 (2)) (1 . \"t\") #t #f)
        (define-syntax all (syntax-rules () ((_ a ...) '(a ...)))) (eq? p (car (eval (list 'all p) USER))) => #t
        (define-syntax rest (syntax-rules () ((_ a . b) 'b))) (eq? p (eval `(rest 0 . ,p) USER)) => #t
        (define (k x) (eval `(lambda () ',x) USER)) (define q (list 1 2)) (define fs (map k (list p q p))) (map (lambda (f) (eq? p (f))) fs) => (#t #f #t)";
    for (text, expected) in rows(table) {
        let program = in_mit(&format!("(define p (list 1 2)) {text}"));
        assert_eq!(run(&program), expected, "{text}");
        super::super::time_travel::check_revisits(&program, Model::Env);
        let mut session = session(&program, Model::Env);
        command(&mut session, "continue");
        assert_eq!(output(&mut session).trim_end(), expected, "{text}");
    }
}

#[test]
fn a_loop_that_quotes_the_same_object_reads_its_text_once() {
    let text = "(define p (list 1))
        (do ((i 0 (+ i 1))) ((= i 100001) p) (eval (list 'car (list 'quote p)) USER))";
    assert_eq!(run(&in_mit(text)), "(1)");
}

#[test]
fn in_racket_each_call_makes_its_own_literals() {
    let table = "
        (eq? p (e (list 'quote p))) => #f
        (let ([code (list 'quote p)]) (eq? (e code) (e code))) => #f
        (define f (e '(lambda () '(1)))) (define a (f)) (define g (e '(lambda () '(1)))) (list (eq? a (f)) (eq? a (g))) => '(#t #f)
        (list (immutable? (e (string #\\a))) (immutable? (e (vector 1))) (immutable? (vector 1))) => '(#t #t #f)
        (define s (e \"a\")) (for ([i 300000]) (string #\\b)) (list (immutable? s) (immutable? (string #\\a))) => '(#t #f)";
    for (text, expected) in rows(table) {
        let start = "#lang racket\n(define ns (make-base-namespace)) (define (e c) (eval c ns))";
        let program = loader("rkt", &format!("{start} (define p (list 1 2)) {text}"));
        assert_eq!(run(&program), expected, "{text}");
    }
}
