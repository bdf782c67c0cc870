//! What a step of `match` says, and its mistakes. `control/patterns.txt` has its answers.

use super::*;
use stepex::lang::rename::rename;
use stepex::syntax::Problem;

fn sentences(text: &str, model: Model) -> Vec<String> {
    let states = states(&in_racket(text), model);
    let of_match = states.iter().filter(|state| state["rule"] == "match");
    of_match.map(|state| state["explanation"].as_str().unwrap().into()).collect()
}

#[test]
fn a_step_says_why_each_clause_is_skipped_and_what_is_bound() {
    let text = "(match '(1 2) [(list a) a] [(cons 0 _) 0] [(list a b) (+ a b)])";
    assert_eq!(
        sentences(text, Model::Subst),
        ["The pattern (list a b) fits: replace a by 1 and b by 2 in the body. \
          Not (cons 0 _), as 1 is not 0. Not (list a), as '(1 2) is too long."]
    );
    assert!(
        sentences(text, Model::Env)[0]
            .contains("make frame E1 under GE, binding a to 1 and b to 2.")
    );
}

#[test]
fn a_guard_takes_steps_of_its_own() {
    assert_eq!(
        sentences("(match 5 [n #:when (< n 0) 0] [(? string?) 1])", Model::Subst),
        [
            "The pattern n fits if its guard holds: replace n by 5 in the body.",
            "The test is #f, so try the other clauses.",
            "No clause fits. Not (? string?), as 5 fails string?.",
        ]
    );
}

#[test]
fn mistakes_are_named() {
    let table = "
        (match 5 ['() 0]) => match: no matching clause for 5
        (match 5 [(nod a) 0]) => nod is no structure, so no pattern can start with it
        (struct p (x y)) (match 5 [(p a) 0]) => p has 2 fields, but its pattern has 1
        (match 'a [(? even?) 0]) => even?: expected an integer but got 'a
        (match 5 [(or a b) 0]) => each alternative of or must bind the same variables
        (match 5 [(list ...) 0]) => expected a pattern before this ellipsis
        (match 5 [(cons a) 0]) => this cons pattern has the wrong number of parts
        (match* (1 2) [(a) 0]) => expected a list of 2 patterns
        (match 5 [a]) => expected a clause: [PATTERN BODY]";
    for (text, message) in rows(table) {
        assert_eq!(run(&in_racket(text)), format!("error: {message}"));
    }
}

#[test]
fn a_pattern_that_could_not_be_shown_truly_is_refused() {
    for pattern in [
        "(or (app car 1) 2)",
        "(list a (app car a))",
        "(list a ... b ...)",
        "(or (? own?) 1)",
        "(and (? own?) (not (? even?)))",
        "(exn:fail message _)",
        "(list a (? (lambda (b) (> b a))))",
        "(list a (list a ...))",
    ] {
        let text = format!("(define (own? v) v) (match 1 [{pattern} 0])");
        let loaded = in_racket(&text).load().unwrap();
        assert_eq!(loaded.tree().refusals[0].error.problem, Problem::Unsupported, "{pattern}");
    }
}

#[test]
fn renaming_goes_through_every_mention_in_a_pattern() {
    let program = in_racket("(match '(1 1) [(or (list n n) `(,n)) #:when n (+ n 1)])");
    let text = &program.file.text;
    let renamed = rename(&program, text.find("n n").unwrap(), "k").unwrap().text;
    assert_eq!(renamed, "#lang racket (match '(1 1) [(or (list k k) `(,k)) #:when k (+ k 1)])");
}

#[test]
fn a_breakpoint_on_a_clause_stops_in_its_body() {
    let mut session = session(&in_racket("(match 1\n[(? number? a) (list a 2)])"), Model::Subst);
    command(&mut session, "break 2");
    command(&mut session, "continue");
    assert_eq!(state(&mut session)["term"], "(list 1 2)");
}

#[test]
fn a_match_of_nothing_has_an_empty_list_of_patterns() {
    let first = &states(&loader("rkt", "#lang racket (match-let () 1)"), Model::Subst)[0];
    assert_eq!(first["term"], "(match* () (() 1))");
}
