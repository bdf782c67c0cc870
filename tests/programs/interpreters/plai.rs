use super::super::soundness::check_every_step;
use super::*;

const TYPE: &str = "(define-type Sum [num (n number?)] [add (l Sum?) (r Sum?)]) \
    (define (calc s) (type-case Sum s [num (n) n] [add (l r) (+ (calc l) (calc r))]))";

pub fn table() -> String {
    include_str!("plai.txt").replace("TYPE", TYPE)
}

#[test]
fn every_step_of_an_interpreter_is_true() {
    let text = format!(
        "#lang plai\n{}\n(calc (add (num 1) (num 2)))",
        TYPE.replace(" (define", "\n(define")
    );
    check_every_step(&loader("rkt", &text), "3");
}

#[test]
fn a_test_that_fails_is_a_failed_check() {
    let table = r#"
        (test 1 2) => test failed: expected 2 but got 1
        (test 1 1.02) => test failed: expected 1.02 but got 1
        (test/pred 1 even?) => test/pred failed: 1 does not satisfy even?
        (test/exn 1 "a") => test/exn failed: expected an error but got 1
        (test/exn (error "b") "a") => test/exn failed: expected an error with "a" but got "b"
        (test/exn (car 1) "car") => test/exn failed: expected the error "car" but met another: car: expected a pair but got 1
        (test (num 'a) 1) => the check met an error on line 1: num: bad value for n field: 'a
        (require rackunit) (define-check (small n) (fail-check "too large")) (small 1) => the check met an error on line 1: it called fail-check (too large)"#;
    for (text, expected) in rows(table) {
        let loaded = loader("rkt", &format!("#lang plai {TYPE} {text} 7")).load().unwrap();
        let mut machine = Machine::new(loaded.program, Limits::default());
        machine.run(u64::MAX, u64::MAX, &mut ());
        assert_eq!(machine.checks().first_failure.as_ref().unwrap().message, expected);
        assert_eq!(machine.transcript().as_str(), "7\n");
    }
    let halting = loader("rkt", "#lang plai (halt-on-errors) (test 1 2) 7");
    assert_eq!(run(&halting), "error: test failed: expected 2 but got 1");
}
