//! How a loop over sequences is shown, and its mistakes. `control/loops.txt` has its answers.

use super::*;

fn terms(text: &str, model: Model) -> Vec<String> {
    let states = states(&in_racket(text), model);
    states.iter().map(|state| state["term"].as_str().unwrap().into()).collect()
}

#[test]
fn a_turn_leaves_the_loop_as_it_was_written_over_what_remains() {
    assert_eq!(
        terms("(for/list ([x 1]) (- x 1))", Model::Subst),
        [
            "(for/list ((x 1)) (- x 1))",
            "(cons (let ((x 0)) (- x 1)) (for/list ((x (in-range 1 1))) (- x 1)))",
            "(cons (- 0 1) (for/list ((x (in-range 1 1))) (- x 1)))",
            "(cons -1 (for/list ((x (in-range 1 1))) (- x 1)))",
            "(cons -1 '())",
            "'(-1)",
        ]
    );
}

#[test]
fn every_loop_is_first_shown_as_it_was_written() {
    for text in [
        "(for ((x '(1)) #:unless x (y x)) (display x) y)",
        "(for*/list ((a 1) (b 1) #:when a) (list a b))",
        "(for/fold ((a 0) (b 1)) ((x 1) #:when x) (values b a))",
        "(for/sum ((x (in-range 1 3))) x)",
        "(for*/and ((x 1) (y 1)) y)",
    ] {
        assert_eq!(terms(text, Model::Subst)[0], text);
        assert_eq!(terms(text, Model::Env)[0], text);
    }
}

#[test]
fn a_long_loop_takes_no_stack() {
    for text in ["(for ([i 200]) i)", "(for/fold ([a 0] [b 0]) ([i 200]) (values b i))"] {
        let depths = each_state(&in_racket(text), Model::Env, |_, machine, _| machine.depth());
        assert!(depths.iter().all(|depth| depth.waiting_expressions() < 6), "{text}");
    }
}

#[test]
fn mistakes_and_what_is_lacking_are_named() {
    let table = "
        (for ([x 2.5]) x) => for: expected a sequence but got 2.5
        (for ([x (in-list 5)]) x) => in-list: expected a list but got 5
        (for ([x 2]) #:when x x) => #:when belongs inside the list of clauses
        (for ([x]) x) => expected a clause: [NAME SEQUENCE]
        (for/list ([x 2])) => malformed for/list: expected ([NAME SEQUENCE] …) and a body
        (+ (for/fold ([a 0] [b 0]) ([x 0]) x)) => What waits here takes 1 value but got 2
        (for ([x 2] #:final (> x 0) [y 2]) x) => #:final before another clause is not supported by stepex
        (for ([x (stream 1)]) x) => a for loop over this kind of value is not supported by stepex
        (stream-first (in-range 3)) => in-range outside a clause of for is not supported by stepex";
    for (text, message) in rows(table) {
        assert_eq!(run(&in_racket(text)), format!("error: {message}"));
    }
}
