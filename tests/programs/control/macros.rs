//! Macros as the tools see them, and their mistakes.

use super::*;
use stepex::lang::rename::rename;
use stepex::syntax::Problem;
use stepex::view::expansions;

const SWAP: &str = "(define-syntax swap!\n  (syntax-rules ()\n    ((_ a b) (let ((tmp a))\n(set! a b)\n(set! b tmp)))))\n";

#[test]
fn expansion_shows_the_use_the_rule_and_the_result() {
    let text = "(define-syntax all (syntax-rules () ((_) #t)\n((_ e r ...) (let ((t e)) (and t (all r ...))))))\n(define t 1)\n(all 2 t)";
    let loaded = loader("scm", text).load().unwrap();
    assert_eq!(
        expansions::lines(loaded.tree(), |_| true)[..7],
        [
            "The use of all on line 4:",
            "  (all 2 t)",
            "    fits rule 2 of all, (_ e r ...), line 2",
            "  → (let ((t_1 2)) (and t_1 (all t)))",
            "    (all t)",
            "      fits rule 2 of all, (_ e r ...), line 2",
            "    → (let ((t t)) (and t (all)))",
        ]
    );
}

#[test]
fn a_mistake_is_reported_at_the_students_text() {
    for (text, place, message) in [
        (
            "(define-syntax m (syntax-rules () ((_ x) (m (x x))))) (m 1)",
            "(m 1)",
            "macro m passes the limit of 10,000,000 pieces of code",
        ),
        (
            "(define-syntax m (syntax-rules () ((_ x) (let ((y x)) (m y))))) (m 1)",
            "(m 1)",
            "macro m passes the limit of 10,000 ",
        ),
        (
            "(define-syntax m (syntax-rules () ((_ x ...) (m x ... x ...)))) (m 1)",
            "(m 1)",
            "macro m passes the limit of 10,000,000 pieces of code",
        ),
        (
            "(define-syntax m (syntax-rules () ((_) (begin (m) (m))))) (m)",
            "(m)",
            "macro m passes the limit of 10,000 ",
        ),
        (
            "(define-syntax m (syntax-rules () ((_ a) a))) (m 1 2)",
            "(m 1 2)",
            "no rule of the macro m fits (m 1 2)",
        ),
        ("(define-syntax m (syntax-rules () ((_ a a) a)))", "a", "a stands twice"),
        ("(define-syntax m (syntax-rules () ((_ a ...) (f a))))", "a", "an ellipsis must follow"),
        (
            "(define-syntax m (syntax-rules () ((_ a) (a ...))))",
            "...",
            "nothing before this ellipsis",
        ),
        ("(define-syntax m (syntax-rules () ((_ a ... b ...) 1)))", "...", "only one ellipsis"),
        ("(define-syntax m (syntax-rules () ((_ a) 1 2)))", "((_ a) 1 2)", "expected a rule"),
        (
            "(define-syntax m (syntax-rules ((_ a) a)))",
            "(syntax-rules ((_ a) a))",
            "malformed syntax-rules",
        ),
        (
            "(define-syntax m (syntax-rules () ((_ (a ...) (b ...)) '((a b) ...)))) (m (1) ())",
            "(m (1) ())",
            "as many forms for a as for b",
        ),
        ("(define-syntax m (syntax-rules () ((_) 1))) (map m '())", "m", "m is a macro"),
        (
            "(define-syntax m (syntax-rules () ((_ a) (syntax-error \"no:\" a)))) (m (b))",
            "(m (b))",
            "no: (b)",
        ),
        ("(define-syntax m (syntax-rules () ((_) (if)))) (list (m))", "(m)", "malformed if"),
    ] {
        let attempt = || {
            let error = loader("scm", text).load().err().unwrap_or_else(|| panic!("{text}"));
            (error.problem, error.message, error.place.unwrap().1)
        };
        let (problem, said, range) = on_full_stack(attempt);
        assert_eq!((problem, &text[range]), (Problem::Invalid, place), "{text}");
        assert!(said.contains(message), "{said}");
    }
}

#[test]
fn a_step_names_its_macro_and_points_at_the_use() {
    let program = loader("scm", &format!("{SWAP}(let ((x 1) (y 2)) (swap! x y))"));
    let states = states(&program, Model::Subst);
    assert_eq!(states[1]["term"], "(let ((tmp x_1)) (set! x_1 y_1) (set! y_1 tmp))");
    assert_eq!(states[1]["redex"]["text"], "x");
    assert_eq!(states[2]["redex"]["text"], "(swap! x y)");
    assert_eq!(states[2]["explanation"], "Replace tmp by 1 in the body (from the macro swap!).");
}

#[test]
fn breakpoints_stop_at_a_use_in_its_arguments_and_in_the_template() {
    let twice = "(define-syntax twice (syntax-rules () ((_ e) (begin e e))))";
    let text =
        format!("{SWAP}{twice}\n(define x 1) (define y 2)\n(swap! x y)\n(twice\n(swap! x y))");
    for (line, stops) in [(8, 1), (10, 2), (4, 3)] {
        let mut session = session(&loader("scm", &text), Model::Env);
        command(&mut session, &format!("break {line}"));
        let replies: Vec<_> = (0..5).map(|_| command(&mut session, "continue")).collect();
        let wanted = format!("Breakpoint 1 at line {line}");
        assert_eq!(replies.iter().filter(|&reply| *reply == wanted).count(), stops, "{replies:?}");
    }
}

#[test]
fn the_debugger_can_use_and_expand_the_programs_macros() {
    let mut session = session(
        &loader("scm", &format!("{SWAP}(define x 1) (define y 2)\n(swap! x y)")),
        Model::Env,
    );
    command(&mut session, "goto end");
    assert!(command(&mut session, "print (begin (swap! x y) x)").ends_with("= 1"));
    assert!(
        command(&mut session, "expand 7").ends_with("→ (let ((tmp x)) (set! x y) (set! y tmp))")
    );
    assert_eq!(command(&mut session, "expand 6"), "error: no macro is used on line 6");
}

#[test]
fn renaming_goes_through_uses_and_templates() {
    let text = "(define (f x) x) (define-syntax m (syntax-rules () ((_ a) (let ((t (f a))) (+ t a))))) (lambda (n) (m n) (m 1))";
    let renamed =
        |old: &str, new| rename(&loader("scm", text), text.find(old).unwrap(), new).unwrap().text;
    assert_eq!(renamed("f x", "g"), text.replace("(f ", "(g "));
    assert_eq!(renamed("n) (m", "t"), text.replace("(n) (m n)", "(t) (m t)"));
    assert_eq!(renamed("t (f", "n"), text.replace("(t (f", "(n (f").replace("+ t", "+ n"));
}

#[test]
fn renaming_refuses_what_a_rule_would_spoil() {
    let refusal = |text: &str, old: &str, new| {
        rename(&loader("scm", text), text.find(old).unwrap(), new).err().unwrap().message
    };
    let unused = "(define (h x) x) (define-syntax m (syntax-rules () ((_) 0) ((_ e) (h e)))) (m)";
    assert!(refusal(unused, "h x", "g").ends_with("no use of this macro shows what this h means"));
    let used = "(define-syntax m (syntax-rules () ((_ e) (let ((t e)) t)))) (m 1)";
    assert!(refusal(used, "t e", "e").ends_with("already has the name e"));
}

#[test]
fn every_dialect_with_define_syntax_has_syntax_rules() {
    for header in ["r5rs", "sicp", "eopl", "racket/base"] {
        let text = format!(
            "#lang {header} (define-syntax twice (syntax-rules () ((_ e) (begin e e)))) \
             (let-syntax ((one (syntax-rules () ((_) 1)))) (twice (display (one))))"
        );
        assert_eq!(run(&loader("rkt", &text)), "11", "{header}");
    }
}

#[test]
fn a_malformed_expansion_names_its_macro() {
    let text = "(define-syntax inc (syntax-rules () ((_ x) (set! x (+ x 1))))) (inc 5)";
    let error = loader("scm", text).load().err().unwrap();
    assert_eq!(error.help.unwrap(), "this is in a set! that the macro inc makes");
}
