//! The hints for classic slips.

use super::*;

fn hint(text: &str) -> String {
    let mut machine = Machine::new(loader("scm", text).load().unwrap().program, Limits::default());
    machine.run(u64::MAX, u64::MAX, &mut ());
    let Some(Halt::Failed(error)) = machine.halt() else { panic!("{text} does not fail") };
    error.help.clone().unwrap_or("none".into())
}

#[test]
fn each_slip_gets_its_hint_and_other_errors_get_none() {
    let table = r#"
        (define x 4) (x + 1) => the operator comes first: (+ x 1)
        (1 + 2 + 3) => the operator comes first, as in (+ x 1)
        (define (f n) n) f(3) => the name goes inside the parentheses: (f 3)
        (display(3)) => parentheses make a call: is there a pair too many around 3?
        (define (f x) ((* x 2))) (f 4) => parentheses make a call: is there a pair too many around (* x 2)?
        (define (wrap list) (list list)) (wrap 4) => the variable list of line 1 hides the built-in list: give it another name
        (length (1 2 3)) => these parentheses call 1: if a list is meant, write (list 1 2 3)
        (define (app op f) (op f 1)) (app 0 +) => these parentheses call op, which is 0 here
        (define (f max) (max)) (f 1) => parentheses make a call: is there a pair too many around max?
        ((display 1) (newline)) => these parentheses call (display 1): (begin …) does one thing after another
        (define (f n) (cond ((> n 0) n))) (+ 1 (f 0)) => (f 0) gave no value: it may lack an else, or end in display or set!
        (= 'a 'b) => = is for numbers, and eq? compares symbols
        (= "a" "b") => = is for numbers, and string=? compares strings
        (= 1 "b") => = is for numbers, and equal? compares any two values
        (car 5) => none
        (define (f x) x) (f 1 2) => none
        (map 5 '(1)) => none
    "#;
    for (text, expected) in rows(table) {
        assert_eq!(hint(text), expected, "{text}");
    }
}

#[test]
fn a_definition_swallowed_by_the_one_before_is_named() {
    let text = "(define (f x)\n  (* x x)\n(define (g y)\n  (+ y 1)))\n(g 2)";
    assert!(hint(text).starts_with("g is defined on line 3, but inside another form"));
}
