//! The debugger's commands, across jumps.

use super::*;

const ESCAPE: &str = "(define (deep k n) (if (= n 0) (k 0) (* n (deep k (- n 1)))))\n(+ 1 (call/cc (lambda (k) (- (deep k 2)))))";
const TWICE: &str = "(define again #f) (define (f) (* 2 (call/cc (lambda (k) (set! again k) 1))))\n\
    (let ((n (f))) (if (< n 5) (again 5) n))";

/// The term after each of these commands.
fn terms_after(text: &str, model: Model, commands: &[&str]) -> Vec<String> {
    let mut session = session(&loader("scm", text), model);
    let term = |line: &&str| {
        let reply = command(&mut session, line);
        assert!(!reply.starts_with("error"), "{reply}");
        state(&mut session)["term"].as_str().unwrap().to_string()
    };
    commands.iter().map(term).collect()
}

#[test]
fn next_over_a_call_that_never_returns_stops_where_the_jump_lands() {
    let terms = terms_after(ESCAPE, Model::Subst, &["step 2", "next", "prev", "goto 0", "next"]);
    assert!(terms[0].starts_with("(+ 1 (- (deep "), "{}", terms[0]);
    assert_eq!(terms[1], "(+ 1 0)");
    assert!(terms[2].contains("((continuation (v) (+ 1 v)) 0)"), "{}", terms[2]);
    assert_eq!(terms[4], "(+ 1 0)");
    let caught =
        terms_after("(define (f) (+ 1 (raise 2))) (guard (e (#t e)) (f))", Model::Subst, &["next"]);
    assert_eq!(caught, ["(cond (#t 2))"]);
}

#[test]
fn finish_leaves_a_call_each_time_that_it_is_entered() {
    let commands =
        ["break f", "continue", "finish", "until 2:28", "next", "finish", "reverse-finish"];
    let terms = terms_after(TWICE, Model::Env, &commands);
    assert!(terms[2].starts_with("(let ((n 2))"), "{terms:#?}");
    assert!(terms[5].starts_with("(let ((n 10))"), "{terms:#?}");
    assert!(terms[6].starts_with("(let ((n (f)))"), "{terms:#?}");
}

#[test]
fn the_tree_has_the_calls_that_are_dropped_and_put_back() {
    let calls = |text| command(&mut session(&loader("scm", text), Model::Env), "calls");
    assert!(
        calls(ESCAPE).ends_with("(deep #[continuation] 0) did not return"),
        "{}",
        calls(ESCAPE)
    );
    assert!(calls(TWICE).starts_with("(f) → 2"), "{}", calls(TWICE));
    assert!(calls(TWICE).ends_with("↻ (f) → 10"), "{}", calls(TWICE));
}

#[test]
fn catch_stops_in_the_frame_of_each_raise_in_both_directions() {
    let text = "(define (a n) (raise n)) (define (b n) (car n))
        (guard (e (#t 0)) (a 1)) (guard (e (#t 0)) (b 2)) (with-exception-handler - (lambda () (let ((n 3)) (raise-continuable n))))
        (check-true (b 4)) (b 5)";
    for model in [Model::Env, Model::Subst] {
        let mut session = session(&loader("scm", text), model);
        command(&mut session, "catch");
        let mut stop = |line| {
            assert_eq!(command(&mut session, line), "Breakpoint 1 on a raise");
            command(&mut session, "print n")
        };
        assert_eq!(["continue"; 5].map(&mut stop), ["n = 1", "n = 2", "n = 3", "n = 4", "n = 5"]);
        assert_eq!(["reverse-continue"; 4].map(&mut stop), ["n = 4", "n = 3", "n = 2", "n = 1"]);
    }
}

#[test]
fn an_expression_of_the_debuggers_stays_apart_from_the_runs_control() {
    let text = "(define p (make-parameter 1))\n(guard (e (#t 'caught)) (parameterize ((p 2)) (let/cc k\n(list (p)))))";
    let mut session = session(&loader("scm", text), Model::Env);
    command(&mut session, "until 3");
    let before = state(&mut session);
    for (expression, answer) in [
        ("(p)", "= 2"),
        ("(guard (e (#t (list e))) (call/cc (lambda (k) (k (raise 1)))))", "= (1)"),
        ("(raise 1)", "Uncaught exception: 1 was raised"),
        ("(k 1)", "cannot be called from here"),
        ("(exit)", "cannot be ended from here"),
    ] {
        let reply = command(&mut session, &format!("print {expression}"));
        assert!(reply.contains(answer), "{reply}");
        assert_eq!(state(&mut session), before);
    }
    command(&mut session, "goto end");
    assert_eq!(state(&mut session)["value"], "(2)");
}
