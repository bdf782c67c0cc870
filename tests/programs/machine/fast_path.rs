//! The fast path comes to the same states as the long way.

use super::*;

/// Runs a program in stretches of up to `longest` ticks, beside one that takes each tick alone.
fn assert_same_both_ways(program: &Loader, longest: u64, rng: &mut fastrand::Rng) {
    // One tick at a time leaves no room for anything to be taken in passing.
    let mut slow = Bench::new(program);
    let mut fast = Bench::new(program);
    while slow.is_running() {
        let ticks = rng.u64(1..=longest);
        for _ in 0..ticks {
            slow.machine.tick(&mut ());
        }
        fast.machine.run(fast.machine.clock().ticks + ticks, u64::MAX, &mut ());

        let text = &program.file.text;
        assert_eq!(fast.picture(), slow.picture(), "\n{text}");
        let [fast, slow] = [&fast.machine, &slow.machine];
        assert_eq!(fast.control().map(|it| it.node), slow.control().map(|it| it.node), "\n{text}");
        assert_eq!(fast.heap().most_pairs(), slow.heap().most_pairs(), "\n{text}");
    }
}

#[test]
fn running_to_a_tick_is_the_same_as_taking_each() {
    let mut rng = fastrand::Rng::with_seed(1);
    for program in sample() {
        assert_same_both_ways(&program, 24, &mut rng);
        assert_same_both_ways(&program, 500, &mut rng);
    }
}

#[test]
fn each_form_that_chooses_is_the_same_wherever_it_stands() {
    let choices = [
        "(if (< n 2) n (- n 1))",
        "(if (eq? n 1) 'one n)",
        "(when (> n 0) (cons n n))",
        "(unless (> n 0) (cons n '()))",
        "(cond ((= n 0) n) ((= n 1)) ((= n 2) => not) ((odd? n) 1 2))",
        "(cond ((zero? n) 0) ((even? n) (car (cons car n))) (else n))",
        "(begin n (+ n n) (+ (abs n) 1))",
    ];
    let places =
        ["□", "(list □ n)", "(and □ □)", "(or □ n)", "(cond (□ 1) (□ 2))", "(force (delay □))"];
    let mut rng = fastrand::Rng::with_seed(2);
    for choice in choices {
        for place in places {
            let body = place.replace('□', choice);
            let text =
                format!("(define (f n) {body}) (map f '(0 1 2 3 4 2.0)) (define n 1) {body}");
            assert_same_both_ways(&loader("scm", &text), 60, &mut rng);
        }
    }
}

#[test]
fn each_primitive_agrees_with_its_built_in() {
    let values = "0 -1 2 -7 9223372036854775807 -9223372036854775808 #i2.0 #f '() (list 1 2)";
    let values: Vec<_> = values.splitn(10, ' ').collect();
    let mut calls = vec![];
    for a in &values {
        let unary = "zero? even? odd? car cdr first rest null? cons? not -".split(' ');
        calls.extend(unary.map(|name| format!("({name} {a})")));
        for name in "+ - * quotient remainder modulo = < > <= >= cons".split(' ') {
            calls.extend(values.iter().map(|b| format!("({name} {a} {b})")));
        }
    }
    // Each call stands in a form that goes on after an error.
    let dialects = [
        ("", "(guard (e (#t 'failed)) □)"),
        ("#lang racket", "(with-handlers ([exn? exn?]) □)"),
        ("#lang htdp/isl", "(check-error □)"),
    ];
    let mut rng = fastrand::Rng::with_seed(4);
    for (header, form) in dialects {
        let forms: Vec<_> = calls.iter().map(|call| form.replace('□', call)).collect();
        for forms in forms.chunks(200) {
            let program = loader("scm", &format!("{header}\n{}", forms.join("\n")));
            assert_same_both_ways(&program, 12, &mut rng);
        }
    }
}

#[test]
fn a_pair_made_in_passing_does_not_put_off_a_collection() {
    let text = "(define (up n) (if (= n 0) '() (cons n (up (- n 1)))))
        (do ((turn 0 (+ turn 1))) ((= turn 200)) (up 50))";
    assert_same_both_ways(&loader("scm", text), 1000, &mut fastrand::Rng::with_seed(3));
}

#[test]
fn a_long_chain_of_returns_stops_when_its_effort_is_spent() {
    let text = "(define (up n) (if (= n 0) 0 (+ 1 (up (- n 1))))) (up 20000)";
    let Bench { mut machine, .. } = Bench::new(&loader("scm", text));
    while machine.halt().is_none() {
        let before = machine.clock().ticks;
        machine.run(u64::MAX, 1000, &mut ());
        assert!(machine.clock().ticks - before <= 1000);
    }
}
