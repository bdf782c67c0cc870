//! The commands that lead from a wrong result to its cause. `why.rs` has the oracle for `why`.

use super::commands::{check, check_in};
use super::*;

const REPORT: (&str, &str) = (
    "scm",
    "\
(define (ratio a b)
  (/ a b))
(define (pass-on x) x)
(define (store x) (list 'kept x))
(define (report entry)
  (display \"c = \")
  (display (cadr entry))
  (newline))
(display \"start\")
(report (store (pass-on (ratio 2 3))))
(define (spin n) (spin n))",
);

#[test]
fn a_try_is_a_run_of_its_own_with_the_same_breakpoints() {
    check_in(
        Model::Subst,
        REPORT,
        "
        break ratio
        try (store (ratio 8 2))
        term => (store (ratio 8 2))
        continue => Breakpoint 1 on ratio
        print (list a b) => (list a b) = (8 2)
        goto end
        term => '(kept 4)
        try (pass-on 1)
        term => (pass-on 1)
        leave
        leave => error: nothing is being tried (try EXPR steps an expression)
        continue
        print (list a b) => (list a b) = (2 3)
    ",
    );
}

#[test]
fn a_try_in_a_frame_leaves_the_run_untouched_however_it_ends() {
    let mut session = session(&limited(loader(REPORT.0, REPORT.1), 10_000), Model::Env);
    for line in ["break ratio", "continue"] {
        command(&mut session, line);
    }
    let before = state(&mut session);
    for (expression, ending) in [
        ("(begin (set! a 100) (+ a b))", "103"),
        ("(ratio a 0)", "Division by 0"),
        ("(let again () (again))", "10,000 steps"),
    ] {
        for line in [&format!("try {expression}"), "goto end"] {
            command(&mut session, line);
        }
        let last = state(&mut session);
        assert!(format!("{}{}", last["value"], last["error"]).contains(ending), "{last}");
        command(&mut session, "leave");
        assert_eq!(state(&mut session), before);
    }
    assert!(command(&mut session, "try (ratio").contains("never closed"));
    assert_eq!(state(&mut session), before);
}

#[test]
fn a_tried_expression_is_type_checked() {
    let mut session =
        session(&loader("sml", "fun len [] = 0 | len (_ :: t) = 1 + len t"), Model::Env);
    assert!(command(&mut session, "try len 3").contains("must have type 'a list"));
    for line in ["try len [1, 2]", "goto end"] {
        command(&mut session, line);
    }
    assert_eq!(state(&mut session)["value"], "2");
}

#[test]
fn why_lists_each_hop_and_can_go_to_it() {
    let mut session = session(&loader(REPORT.0, REPORT.1), Model::Env);
    command(&mut session, "goto output 2/3");
    let trail = command(&mut session, "why");
    let hops = Vec::from_iter(trail.lines().filter_map(|line| Some(line.split_once(", ")?.1)));
    assert_eq!(
        hops,
        [
            "line 7: taken out of data by (cadr entry)",
            "line 4: put into data by (list 'kept x)",
            "line 10: passed to store as x by (store (pass-on (ratio 2 3)))",
            "line 3: returned by pass-on from x",
            "line 10: passed to pass-on as x by (pass-on (ratio 2 3))",
            "line 2: returned by ratio from (/ a b)",
            "line 2: computed by (/ a b)",
        ]
    );
    assert_eq!(state(&mut session)["redex"]["text"], "(/ a b)");
    assert!(command(&mut session, "why 2").ends_with("line 10: written as the literal 2"));
    command(&mut session, "goto output 2/3");
    for line in ["why 2/3", "goto hop 2"] {
        command(&mut session, line);
    }
    assert_eq!(state(&mut session)["redex"]["text"], "(list 'kept x)");
}

#[test]
fn why_says_when_a_value_has_no_step_of_the_run() {
    check_in(Model::Env, ("scm", "(define n 2)\n(+ n 2)"), "
        goto end
        why car => car = #[compiled-procedure car] | It is built in, or was given to the program
        why (+ n 1) => (+ n 1) = 3 | The expression itself makes this value; ask about a part of it
        goto hop 1 => error: there is no hop 1: the way has 0 hops
        back
        why 2 => error: this step has more than one 2 (ask about the expression that gave the one you mean)
    ");
}

#[test]
fn why_follows_patterns_and_a_failed_checks_first_difference() {
    let origin = |extension, text, lines: &[&str]| {
        let mut session = session(&loader(extension, text), Model::Env);
        lines.iter().for_each(|line| _ = command(&mut session, line));
        state(&mut session)["redex"]["text"].clone()
    };
    let sml =
        "datatype t = A of int * int\nfun f (A (_, y) :: _) = y\nval n = f [A (1 + 1, 4 - 2)]";
    assert_eq!(origin("sml", sml, &["goto end", "why n"]), "4 - 2");
    let racket = "#lang racket\n(define n (match (list (+ 1 1) (- 4 2)) [(list a b) a]))";
    assert_eq!(origin("rkt", racket, &["goto end", "why n"]), "(+ 1 1)");
    let student = "#lang htdp/bsl\n(check-expect (make-posn (+ 1 1) (* 1 2)) (make-posn 2 3))";
    assert_eq!(origin("rkt", student, &["goto verdict 1", "why"]), "(* 1 2)");
}

#[test]
fn output_leads_to_the_step_that_finishes_printing_it() {
    check_in(Model::Env, REPORT, "goto output never => error: the run never prints never");
    for model in [Model::Env, Model::Subst] {
        let mut session = session(&loader(REPORT.0, REPORT.1), model);
        for (text, line) in [("c = 2/3", 7), ("start", 9), ("\"c = \"", 6), ("tc", 6)] {
            command(&mut session, &format!("goto output {text}"));
            assert_eq!(state(&mut session)["redex"]["line"], line, "{text}");
        }
    }
}

#[test]
fn watched_data_is_followed_through_collections_in_both_directions() {
    let text = "(define junk (make-vector 900000 0))
        (define table (list 1 (vector 2 3)))
        (define twin (list 1 (vector 2 3)))
        (define (churn) (set! junk (make-vector 900000 0)))
        (churn) (vector-set! (cadr twin) 0 8) (churn)
        (vector-set! (cadr table) 0 9) (churn)
        (set-car! table (list 5)) (churn) (set-car! twin 0)
        (set-car! (car table) 6) (churn)";
    check(("scm", text), "
        until 4
        watch-data 5 => error: 5 is none of the program's data that could change (watch NAME stops when a variable is assigned)
        watch-data table
        continue
        print table => table = (1 #(9 3))
        continue 2
        print table => table = ((6) #(9 3))
        continue
        reverse-continue 2
        print (list table twin) => (list table twin) = (((5) #(9 3)) (1 #(8 3)))
        breakpoints => Watch 1 on the data of table: 3 hits
    ");
}

#[test]
fn a_skipped_procedure_takes_one_step_and_the_numbers_stay() {
    let program =
        ("scm", "(define (helper n) (* n (+ n 1)))\n(define (mine n) (+ 1 (helper n)))\n(mine 3)");
    check_in(
        Model::Subst,
        program,
        "
        skip nope => error: the program has no procedure or file nope
        skip helper => Steps pass over helper
        step 2
        term => (+ 1 12)
        back
        term => (+ 1 (helper 3))
        unskip => Nothing is skipped
        step
        term => (+ 1 (* 3 (+ 3 1)))
        goto 4
        term => (+ 1 12)
    ",
    );
}

#[test]
fn only_keeps_the_tree_and_the_stride_to_some_procedures() {
    let text = "(define (left e) (cadr e))
        (define (both e) (+ (ev (left e)) (ev (caddr e))))
        (define (ev e) (if (number? e) e (both e)))
        (ev '(+ 1 2))";
    check_in(
        Model::Env,
        ("scm", text),
        "
        only ev
        calls => (ev '(+ 1 2)) → 3 | (ev 1) → 1 | (ev 2) → 2
        stride calls
        step 2
        print e => e = 1
        only => The tree shows every call
    ",
    );
}

#[test]
fn the_stack_names_the_calls_that_tail_calls_have_replaced() {
    let text = "(define (target n) (* n 2))
(define (guilty n) (target (+ n 1)))
(define (first n) (guilty n))
(+ 1 (first 3))";
    check_in(Model::Env, ("scm", text), "
        break target
        continue
        stack => > #0 target n=4 in E3 at program.scm:1:23, in place of first, guilty | #1 top level in GE at program.scm:4:6
    ");
}

#[test]
fn coverage_lists_the_largest_expressions_that_are_never_evaluated() {
    let text = "#lang htdp/bsl
(define (sign n)
  (cond [(< n 0) \"negative\"]
        [(= n 0) (string-append \"ze\" \"ro\")]
        [else \"positive\"]))
(define (template n) (... n))
(check-expect (sign -1) \"negative\")
(check-expect (sign 1) \"positive\")";
    check(
        ("rkt", text),
        "coverage => program.rkt:4:18: never evaluated: (string-append \"ze\" \"ro\")",
    );
    check(
        ("sml", "fun f 0 = 1 | f n = n * 2\nval x = f 0"),
        "coverage => program.sml:1:21: never evaluated: n * 2",
    );
    check(("scm", "(define (f) 1) (f)"), "coverage => The run evaluates everything");
}

#[test]
fn a_standard_ml_comparison_with_test_in_its_name_is_a_check() {
    let text = "val test1 = 1 + 1 = 2
val myTest = [1, 2] = [1, 3]
val big = 1 = 2
val test_data = [1, 2]
val TEST3 = 1 = 1 andalso (2 = 3 andalso 4 = 5)
val kept = not myTest";
    let mut session = session(&loader("sml", text), Model::Env);
    let checks = command(&mut session, "checks");
    assert!(checks.ends_with("2 of 3 checks failed"), "{checks}");
    assert!(checks.contains("myTest failed: expected [1,3] but got [1,2]"), "{checks}");
    assert!(checks.contains("TEST3 failed: expected 3 but got 2"), "{checks}");
    command(&mut session, "goto end");
    assert_eq!(command(&mut session, "print kept"), "kept = true");
}

#[test]
fn a_failed_comparison_says_where_the_values_first_differ() {
    let sml = |text| loader("sml", &format!("datatype t = A of int * int\nval test = {text}"));
    let student =
        |text| loader("rkt", &format!("#lang htdp/isl\n(define-struct game (trail food))\n{text}"));
    for (program, expected) in [
        (
            sml("[SOME (A (1, 2))] = [SOME (A (1, 3))]"),
            "#2 ((fn A x => x) (valOf (hd _))): expected 3 but got 2",
        ),
        (sml("{b = [1, 2, 3]} = {b = [1, 2]}"), "List.drop (#b _, 2): expected [] but got [3]"),
        (
            student("(check-expect (make-game 0 (make-posn 1 2)) (make-game 0 (make-posn 1 3)))"),
            "(posn-y (game-food _)): expected 3 but got 2",
        ),
        (
            in_racket(
                "(require rackunit) (check-equal? (list 1 (vector 2 'a)) (list 1 (vector 2 'b)))",
            ),
            "(vector-ref (second _) 1): expected 'b but got 'a",
        ),
    ] {
        let checks = command(&mut session(&program, Model::Env), "checks");
        assert!(checks.contains(&format!("first differ at {expected}")), "{checks}");
    }
}

#[test]
fn the_seed_changes_what_random_draws_and_a_failed_check_names_it() {
    let seeded =
        |text, seed| with_options(loader("rkt", text), |options| options.seed = Some(seed));
    let draws = |seed| run(&seeded("#lang racket (list (random 1000) (random 1000))", seed));
    assert_eq!(draws(7), draws(7));
    assert_ne!(draws(7), draws(8));
    let text = "#lang htdp/bsl (check-expect (random 5) 9) (check-expect 1 2)";
    let checks = command(&mut session(&seeded(text, 7), Model::Env), "checks");
    assert_eq!(checks.matches("drew a random number, with seed 7").count(), 1, "{checks}");
}
