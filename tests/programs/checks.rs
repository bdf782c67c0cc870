//! The verdicts of checks, and the way to each check in the debugger.

use super::*;

/// Each line is `CHECK => pass`, or `CHECK => ` and part of its failure.
const TEACHING: &str = r#"
    (check-expect (list 1 "a" (make-posn 1 2)) (list 1 "a" (make-posn 1 2))) => pass
    (check-expect (list 1) (list 2)) => expected (list 2) but got (list 1)
    (check-expect (sqrt 2) (sqrt 2)) => inexact numbers need check-within
    (check-expect (list 1 (make-posn 1 #i2)) (list 1 (make-posn 1 2))) => inexact numbers
    (check-expect add1 add1) => functions cannot be compared
    (check-expect (first empty) 1) => the check met an error on line
    (check-within 0.4 0.3 0.1) => pass
    (check-within (list 1 "a") (list 1.05 "a") 0.1) => pass
    (check-within (expt 10 400) (expt 10 400) 0) => pass
    (check-within (+ 1 (expt 10 20)) (expt 10 20) 0.5) => expected within 0.5
    (check-within #i+nan.0 #i+nan.0 1) => expected within 1
    (check-range 2 2 2) => pass
    (check-range 3 1 2) => between 1 and 2
    (check-member-of 2 1 2) => pass
    (check-member-of 3 1 2) => expected 1 or 2
    (check-satisfied 2 even?) => pass
    (check-satisfied 3 even?) => 3 does not satisfy even?
    (check-satisfied 3 add1) => add1 must return a boolean, but returned 4
    (check-satisfied 3 cons) => expected a procedure of 1 argument
    (check-error (error 'f "bad " 1) "f: bad 1") => pass
    (check-error (error "small") "large") => expected the error "large" but got "small"
    (check-error (/ 1 0) "/: division by zero") => pass
    (check-error (/ 1 0) "other text") => expected the error "other text"
    (check-error (posn-x 1) "posn-x: expects a posn, given 1") => pass
    (check-error (+ 1 "a") "+: expects a number, given \"a\"") => pass
    (check-error (< 1 "a") "<: expects a real, given \"a\"") => pass
    (check-error (string-length 1) "string-length: expects a string, given 1") => pass
    (check-error (first empty) "first: expects a non-empty list; given: '()") => pass
    (check-error (cond [#false 1]) "cond: all question results were false") => pass
    (check-error (if 1 2 3) "if: question result is not true or false: 1") => pass
    (check-error (not 1) "not: expected either #true or #false; given 1") => pass
    (check-error (cons 1 2) "cons: second argument must be a list, but received 1 and 2") => pass
    (check-error (and #true 5) "and: question result is not true or false: 5") => pass
    (check-error (... 1) "...: expected a finished expression, but found a template") => pass
    (check-error (string-ith "" 1) "string-ith: expected an index") => but got "string-ith: expected an exact integer in [0, 0)
    (check-error (second (list 1)) "second: expects a list with 2 or more items; given: (list 1)") => pass
    (check-error (string-ref "a" 4) "string-ref: index is out of range\n  index: 4\n  valid range: [0, 0]\n  string: \"a\"") => pass
    (check-error (sqrt 1 2) "sqrt: expects only 1 argument, but found 2") => pass
    (check-error (+ 1 2)) => expected an error but got 3
"#;

const RACKUNIT: &str = r#"
    (check-equal? (list 1 "a") (list 1 "a")) => pass
    (check-equal? 1 1. "why") => expected 1.0 but got 1 (why)
    (check-eq? (list 1) (list 1)) => expected '(1)
    (check-not-equal? 1 1) => anything but 1
    (check-true 1) => expected #t but got 1
    (check-not-false 1) => pass
    (check-false '()) => expected #f
    (check-= 1 1.05 0.1) => pass
    (check-within (list 1.) (list 1.2) 0.1) => expected within
    (check-pred even? 4) => pass
    (check-pred even? 3) => 3 does not satisfy even?
"#;

pub const TABLES: [(&str, &str); 2] =
    [("#lang htdp/isl+", TEACHING), ("#lang racket (require rackunit)", RACKUNIT)];

/// The verdict of each check of a program: `pass`, or why not.
fn verdicts(text: &str) -> Vec<String> {
    let states = states(&loader("rkt", text), Model::Env);
    let checks = states.iter().filter_map(|state| state["checks"].as_array()).flatten();
    checks.map(|check| check["error"].as_str().unwrap_or("pass").to_string()).collect()
}

#[test]
fn every_check_runs_and_gets_its_verdict() {
    for (header, table) in TABLES {
        let (checks, expected): (Vec<_>, Vec<_>) = rows(table).unzip();
        let found = verdicts(&format!("{header}\n{}", checks.join("\n")));
        assert_eq!(found.len(), checks.len());
        for ((check, expected), found) in checks.iter().zip(expected).zip(found) {
            assert!(found.contains(expected), "{check} => {found}");
        }
    }
}

#[test]
fn no_verdict_is_given_on_words_of_rackets_that_are_not_known() {
    let text =
        r#"#lang htdp/bsl (require 2htdp/image) (check-error (image-width 1) "image-width: no")"#;
    assert!(run(&loader("rkt", text)).ends_with("is not supported by stepex"));
}

#[test]
fn a_limit_is_no_verdict() {
    let text = "#lang htdp/bsl (define (f x) (f x)) (check-error (f 1))";
    assert!(run(&limited(loader("rkt", text), 100)).contains("100 steps"));
}

const HOMEWORK: &str = "#lang htdp/bsl
(define (double n) (+ n n 1))
(check-expect 1 1)
(check-expect (double 21) 42)
(check-expect (double \"a\") 2)";

#[test]
fn the_debugger_lists_the_checks_and_goes_to_each() {
    for model in [Model::Env, Model::Subst] {
        let mut session = session(&loader("rkt", HOMEWORK), model);
        let list = command(&mut session, "checks");
        assert!(list.contains("2 of 3 checks failed") && list.contains("but got 43"), "{list}");
        assert_eq!(state(&mut session)["step"], 0);

        command(&mut session, "goto check 2");
        assert_eq!(state(&mut session)["redex"]["text"], "(double 21)");
        command(&mut session, "goto verdict 2");
        assert_eq!(state(&mut session)["term"], "(check-expect 43 42)");
        command(&mut session, "goto verdict 3");
        assert_eq!(state(&mut session)["redex"]["line"], 2);
        assert!(command(&mut session, "goto check 4").contains("the run makes 3 checks"));
    }
}

#[test]
fn a_misspelt_name_is_not_the_error_that_a_check_expects() {
    for message in ["no", "rot: this function is not defined"] {
        let text = format!("#lang htdp/bsl (check-error (rot 1) {message:?})");
        assert!(run(&loader("rkt", &text)).contains("1 of 1 checks failed"), "{text}");
    }
}
