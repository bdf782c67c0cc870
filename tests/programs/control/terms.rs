//! How control and the store are written, and the errors that they can meet.

use super::*;

fn steps(text: &str) -> Vec<String> {
    marked_terms(&loader("scm", text), Model::Subst)
}

#[test]
fn a_continuation_is_captured_and_then_replaces_what_waits() {
    assert_eq!(
        steps("(+ 1 (call/cc (lambda (k) (* 9 (k 2)))))"),
        [
            "(+ 1 «(call/cc (lambda (k) (* 9 (k 2))))»)",
            "(+ 1 «((lambda (k) (* 9 (k 2))) (continuation (v) (+ 1 v)))»)",
            "(+ 1 (* 9 «((continuation (v) (+ 1 v)) 2)»))",
            "«(+ 1 2)»",
            "3",
        ]
    );
    assert_eq!(
        steps("(- (let/cc k (k 2)))")[1],
        "(define k_1 (continuation (v) (- v))) (- «(k_1 2)»)"
    );
}

#[test]
fn a_change_rewrites_the_definition_of_a_shared_object() {
    assert_eq!(
        steps("(let ((p (cons 1 2))) (set-car! p 9) (car p))")[1..4],
        [
            "(define pair_1 (cons 1 2)) (begin «(set-car! pair_1 9)» (car pair_1))",
            "«(begin (void) (car (cons 9 2)))»",
            "«(car (cons 9 2))»",
        ]
    );
}

#[test]
fn an_object_keeps_its_name_through_collections() {
    let text = "(define (churn n) (if (> n 0) (begin (make-vector 500 0) (churn (- n 1)))))
                (churn 9) (define p (list 1)) (define q p) (begin (churn 60) (set-car! p 2))";
    let named = each_state(&loader("scm", text), Model::Subst, |viewer, machine, last_step| {
        let definitions = viewer.terms(machine, Model::Subst, Detail::Full, last_step).definitions;
        definitions
            .into_iter()
            .map(|each| each.line.text)
            .find(|text| text.starts_with("(define q "))
    });
    let names: std::collections::BTreeSet<_> = named.into_iter().flatten().collect();
    assert_eq!(names.len(), 1, "{names:?}");
}

#[test]
fn a_program_that_never_tells_two_lists_apart_has_no_store() {
    let text = "(define (has? a l) (and (pair? l) (or (eq? a (car l)) (has? a (cdr l))))) (has? 'b (list 'a 'b))";
    assert!(steps(text).iter().all(|step| !step.contains("pair_")));
}

#[test]
fn only_the_states_that_hold_what_cannot_be_shown_say_so() {
    let steps = steps("(dynamic-wind list (lambda () (+ 1 (call/cc (lambda (k) (k 2))))) list)");
    let says_so: Vec<_> = steps
        .iter()
        .filter(|step| step.contains("<cannot show a continuation inside dynamic-wind>"))
        .collect();
    assert_eq!(says_so.len(), 2, "{steps:#?}");
}

#[test]
fn a_choice_of_amb_is_an_alternative_of_the_whole_term() {
    let text = "#lang sicp\n(let ((n (amb 1 2))) (if (= n 1) (amb) n))";
    let steps = steps(text);
    assert_eq!(
        steps[1],
        "(amb «(let ((n 1)) (if (= n 1) (amb) n))» (let ((n (amb 2))) (if (= n 1) (amb) n)))"
    );
    for step in steps {
        assert_eq!(
            run(&loader("scm", &format!("#lang sicp {}", step.replace(['«', '»'], "")))),
            "2"
        );
    }
    assert_eq!(
        run(&loader("scm", "#lang sicp (amb 1 2) (amb) (amb)")),
        "1\n2\nerror: amb tree exhausted"
    );
}

#[test]
fn what_no_reference_here_can_confirm() {
    let table = r#"
        (guard (e (#t (display "clause"))) (dynamic-wind list (lambda () (raise 1)) (lambda () (display "out ")))) => out clause
        (with-exception-handler (lambda (e) 9) (lambda () (guard (e (#f 0)) (+ 1 (raise-continuable 1))))) => 10
        (call-with-values (lambda () (call/cc (lambda (k) (k 1 2)))) list) => (1 2)
        (let ((port (open-input-string ""))) (call-with-port port read) (input-port-open? port)) => #f
        (import (scheme base) (only (scheme write) display)) (begin (display 1) (exit) (display 2)) => 1
        (check-expect (dynamic-wind list (lambda () (car 0)) (lambda () (display "out"))) 1) => outerror: 1 of 1 checks failed
        (check-error (raise 'x)) => error: 1 of 1 checks failed
        (+ 1 (call/cc (lambda (k) (k 1 2)))) => error: What waits here takes 1 value but got 2
        (let-values (((a b . c) (values 1))) a) => error: What waits here takes at least 2 values but got 1
        (+ 1 (let/cc k (guard (e (#t 0)) (k 1 2)))) => error: a handler around a jump with the wrong number of values is not supported by stepex
        #lang racket (call-with-values (lambda () (begin0 (values 1 2) 3)) list) => error: begin0 of several values is not supported by stepex
        #lang racket (begin0 1 (+ (values 1 2))) => error: What waits here takes 1 value but got 2
        (list '#!default) => error: the notation #!default is not supported by stepex
        (raise (list 'boom)) => error: Uncaught exception: (boom) was raised
        (guard (e ((string? e) 0)) (car 0)) => error: The object 0, passed as the first argument to car, is not the correct type.
        (with-exception-handler list (lambda () (error "no" 1))) => error: no 1
        ((let/ec k k) 1) => error: An escape continuation was called after its form had ended
        (parameterize ((car 1)) 1) => error: parameterize: expected a parameter but got #[compiled-procedure car]
        ((case-lambda ((a) a)) 1 2) => error: The procedure has no clause that takes 2 arguments
        (guard (e (#t 0)) (gc-flip)) => error: gc-flip is not supported by stepex
        (begin (display 1) (emergency-exit) (display 2)) => 1
        (guard (e (#t 0)) (exit 3)) => error: The program exits with status 3
    "#;
    for (text, expected) in rows(table) {
        assert_eq!(run(&loader("scm", text)), expected, "{text}");
    }
    let endless = limited(loader("scm", "(guard (e (#t 0)) (let loop () (loop)))"), 1000);
    assert!(run(&endless).starts_with("error: The program was stopped"));
}

#[test]
fn a_continuation_goes_as_far_as_the_end_of_its_top_level_form() {
    let text = "#lang racket (define k #f) (+ 1 (let/cc c (set! k c) 1)) (define x (k 20)) (values 1 2) (values) 'end";
    assert_eq!(run(&loader("rkt", text)), "2\n21\n1\n2\n'end");
}

/// In ticks, with all that is charged for captures and collections.
fn effort(text: &str) -> u64 {
    let mut machine = Machine::new(loader("scm", text).load().unwrap().program, Limits::default());
    machine.run(u64::MAX, u64::MAX, &mut ());
    assert!(matches!(machine.halt(), Some(Halt::Finished)));
    machine.effort()
}

#[test]
fn a_generator_does_the_same_work_for_each_item_at_any_depth() {
    let walk = |items: u64| {
        effort(&format!(
            "(define return #f) (define resume #f)
             (define (walk n) (if (> n 0) (+ (call/cc (lambda (k) (set! resume k) (return n))) (walk (- n 1))) (return 0)))
             (define (sum n) (if (= n 0) 0 (+ n (sum (call/cc (lambda (k) (set! return k) (resume 0)))))))
             (sum (call/cc (lambda (k) (set! return k) (walk {items}))))"
        ))
    };
    assert!(walk(20_000) < 15 * walk(2000));
}

#[test]
fn a_loop_through_call_cc_takes_no_room() {
    let text =
        "(define (loop n) (if (> n 0) (call/cc (lambda (k) (loop (- n 1)))) 'done)) (loop 100000)";
    assert_eq!(
        run(&with_options(loader("scm", text), |options| options.limits.bytes = 1 << 20)),
        "done"
    );
}
