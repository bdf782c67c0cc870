//! `define-datatype` and `cases`.

use super::printed_steps::printed_steps;
use super::*;

const TERMS: &str = "#lang eopl
(define (operator? word) (memq word '(+ -)))
(define-datatype term term?
  (constant (value number?))
  (variable (name symbol?))
  (operation (operator operator?) (operands (list-of term?)))
  (binding (names (list-of (lambda (name) (symbol? name)))) (body (maybe term?))))
(define (without unwanted names)
  (cond ((null? names) '())
        ((memq (car names) unwanted) (without unwanted (cdr names)))
        (else (cons (car names) (without unwanted (cdr names))))))
(define (free t)
  (cases term t
    (variable (name) (list name))
    (operation (operator operands) (apply append (map free operands)))
    (binding (names body) (without names (free body)))
    (else '())))
";

fn with_terms(text: &str) -> Loader {
    loader("scm", &format!("{TERMS}{text}"))
}

#[test]
fn every_step_has_the_answer_in_both_models() {
    let program = with_terms(
        "(free (binding '(x) (operation '+ (list (variable 'x) (constant 1) (variable 'y)))))",
    );
    let steps = printed_steps(&program);
    assert!(steps.len() > 30);
    for step in steps {
        assert_eq!(run(&program.with_text(&*step.program)), "(y)", "{}", step.program);
    }
    assert_eq!(states(&program, Model::Env).last().unwrap()["value"], "(y)");
    super::time_travel::check_revisits(&program, Model::Env);
}

#[test]
fn a_variant_with_built_in_tests_is_a_value_and_its_clause_is_one_step() {
    let states = states(&with_terms("(free (variable 'x))"), Model::Subst);
    assert_eq!(states[0]["rule"], "call");
    let else_clause = self::states(&with_terms("(free (constant 1))"), Model::Subst);
    assert_eq!(
        [&states[1]["explanation"], &else_clause[1]["explanation"]],
        [
            "This term is of the variant variable: replace name by 'x in the body.",
            "This term has no clause of its own (not variable, operation or binding), \
             so take else: go on with the body."
        ]
    );
}

#[test]
fn mistakes_are_named() {
    let table = "
        (constant 'a) => constant: bad value for value field: a
        (operation '+ (list 1)) => operation: bad value for operands field: (1)
        (operation '* '()) => operation: bad value for operator field: *
        (constant) => constant expected 1 argument but got 0
        (free 5) => cases: no matching clause for 5
        (cases tree 1 (else 0)) => tree is not the name of a datatype
        (cases term 1 (constant (n) n) (variable (v) v)) => cases: there is no clause for operation and binding
        (cases term 1 (constant () 0) (else 0)) => constant has 1 field, but its clause has 0
        (cases term 1 (leaf () 0) (else 0)) => leaf is not a variant of term
        (cases term 1 (constant (n) n) (constant (n) n)) => constant has a clause already";
    for (text, message) in rows(table) {
        assert_eq!(run(&with_terms(text)), format!("error: {message}"));
    }
}
