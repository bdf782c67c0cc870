//! Debugger commands, as transcripts: each line is a command, then `=>` and what it says.

use super::*;

const PROGRAM: &str = "\
(define (size tree)
  (cond ((null? tree) 0)
        ((pair? tree)
         (+ (size (car tree)) (size (cdr tree))))
        (else 1)))
(define seen 0)
(define (tally! tree)
  (let ((found (size tree)))
    (set! seen (+ seen found))))
(for-each tally! '((a b) (c)))
seen";

/// `term` stands for the term of the current state. Without `=>`, a command must only not fail.
fn check_in(model: Model, (extension, text): (&str, &str), transcript: &str) {
    let mut session = session(&loader(extension, text), model);
    for line in transcript.trim().lines().map(str::trim) {
        let (input, expected) = line
            .split_once(" => ")
            .map_or((line, None), |(input, expected)| (input, Some(expected)));
        let said = if input == "term" {
            state(&mut session)["term"].as_str().unwrap().into()
        } else {
            command(&mut session, input)
        };
        match expected {
            Some(expected) => assert_eq!(
                said.lines().map(str::trim).collect::<Vec<_>>().join(" | "),
                expected,
                "{line} in {model:?}"
            ),
            None => assert!(!said.starts_with("error"), "{line} in {model:?}: {said}"),
        }
    }
}

fn check(program: (&str, &str), transcript: &str) {
    check_in(Model::Env, program, transcript);
    check_in(Model::Subst, program, transcript);
}

#[test]
fn a_breakpoint_on_a_literal_stops_in_its_frame() {
    check(("scm", PROGRAM), "
        break 5 => Breakpoint 1 at line 5 is set
        continue => Breakpoint 1 at line 5
        print tree => tree = a
        continue
        stack => > #0 size tree=b in E5 at program.scm:5:15 | #1 size tree=(b) in E4 at program.scm:4:13 | #2 size tree=(a b) in E2 at program.scm:4:31 | #3 tally! tree=(a b) in E1 at program.scm:8:16 | #4 top level in GE at program.scm:10:1
        up 2
        print tree => tree = (a b)
        down
        env => E4 size | tree = (b) | GE global | size = #[compound-procedure size] | seen = 0 | tally! = #[compound-procedure tally!]
        reverse-continue
        breakpoints => Breakpoint 1 at line 5: 2 hits
        delete 1
        continue => This is the end of the run");
}

#[test]
fn names_stop_at_calls_and_bindings() {
    check(
        ("scm", PROGRAM),
        "
        break found if (= found 1)
        watch seen
        continue => Watch 2 on seen
        print seen => seen = 2
        continue => Breakpoint 1 on found if (= found 1)
        origin tree => tree has just been given its value
        print (list tree seen) => (list tree seen) = ((c) 2)
        origin seen
        print found => found = 2",
    );
    check(
        ("scm", "(define (make k) (lambda (n) (+ n k))) (define add3 (make 3)) (add3 4)"),
        "break add3\ncontinue\nprint (* n k) => (* n k) = 12",
    );
    check(
        ("sml", "fun add a b = a + b;\nadd 1 2"),
        "break add\ncontinue\nprint a * 10 + b => a * 10 + b = 12",
    );
    check(
        ("eopl", "letrec f(n) =\n if n then (f sub1(n)) else 9\nin (f 3)"),
        "break 2 if zero?(sub1(n))\ncontinue\nprint n => n = 1",
    );
}

#[test]
fn names_mean_what_they_mean_in_the_selected_frame() {
    check(
        ("sml", "val x = 1;\nfun g y = x + y;\nval x = 20;\ng x"),
        "
        break g
        continue
        print x + y => x + y = 21
        print x_1 => x_1 = 1
        up
        print x => x = 20",
    );
    check(
        ("scm", "(define (make n) (lambda () (set! n 0))) (define f (make 7)) 1"),
        "goto end\nprint n_1 => n_1 = 7",
    );
}

#[test]
fn reverse_finish_at_top_level_goes_to_the_start_of_the_form_just_finished() {
    let program = ("scm", "(define (f x) (* x 2)) (define a f) (f 1) (a 2)");
    check(program, "break f\ncontinue\nfinish\nreverse-finish\nterm => (f 1)");
}

#[test]
fn print_and_conditions_never_change_the_run() {
    check(("scm", PROGRAM), "
        break tally! if (begin (set! seen 100) (display 1) #t)
        continue
        print (let loop () (loop)) => error: (let loop () (loop)) failed: no value after 30,000,000 steps
        print (let deep () (+ 1 (deep))) => error: (let deep () (+ 1 (deep))) failed: it needs too much memory
        print (car sene) => error: (car sene) failed: Unbound variable: sene (did you mean seen?)
        continue
        continue
        term => 3");
}

#[test]
fn wrong_commands_leave_the_run_where_it_was() {
    check(("scm", PROGRAM), "
        break size
        continue
        break 4 if (car 0)
        continue => error: the condition of breakpoint 2, (car 0), failed: car: expected a pair but got 0
        contniue => error: there is no command contniue (did you mean continue?)
        step back => error: expected step [N]
        break 12 => error: no expression starts at line 12 (program.scm has 11 lines)
        break 2:4 => error: no expression starts at line 2:4
        break sise => error: the program defines no procedure sise, and no bind, let or sigma binds it (did you mean size?)
        break 2 if (+ 1 => error: this `(` is never closed: expected `)`
        watch nothing => error: the program has no variable nothing to watch
        delete 9 => error: there is no breakpoint 9
        origin found => error: found has no value here (did you mean round?)
        print tree => tree = (a b)");
}

#[test]
fn next_and_finish_go_over_calls_binds_and_terms() {
    check_in(
        Model::Subst,
        ("scm", "(define (sq n) (* n n)) (cons (sq (sq 2)) (map sq '(3 4)))"),
        "
        next
        term => (cons (sq 4) (map sq '(3 4)))
        step
        reverse-finish
        term => (cons (sq 4) (map sq '(3 4)))
        step
        finish
        next
        term => (cons 16 '(9 16))
        prev
        term => (cons 16 (map sq '(3 4)))
        prev
        prev
        term => (cons (sq (sq 2)) (map sq '(3 4)))",
    );
    check_in(
        Model::Env,
        ("sgx", "(sigma i 5 6 (bind j (* i i) (+ j 1)))"),
        "
        next
        term => (+ 26 (sigma i 6 6 (bind j (* i i) (+ j 1))))
        step 2
        until 1:33
        finish
        term => (+ (+ 26 37) (sigma i 7 6 (bind j (* i i) (+ j 1))))
        prev
        term => (+ 26 (sigma i 6 6 (bind j (* i i) (+ j 1))))",
    );
}

#[test]
fn notes_are_visited_in_both_directions() {
    let text = "(* note: Start. *)\nfun f n =\n(* note: In f. *)\n(* note: Still. *)\nn + 1;\n(* note: Go. *)\nf 1 * f 2";
    let mut session = session(&loader("sml", text), Model::Env);
    let mut note_after = |line| {
        command(&mut session, line);
        state(&mut session)["note"].as_str().unwrap().to_string()
    };
    let lines = ["goto start", "next-note", "next-note", "next-note", "prev-note", "prev-note"];
    assert_eq!(
        lines.map(&mut note_after),
        ["Start.", "Go.", "In f. Still.", "In f. Still.", "In f. Still.", "Go."]
    );
}

#[test]
fn the_prompt_completes_commands_choices_and_names() {
    let complete = |line| debugger::completions(line, &["seen", "size", "tree"]);
    assert_eq!(
        complete("reverse-"),
        (0, vec!["reverse-finish", "reverse-continue", "reverse-until"])
    );
    assert_eq!(complete("model s"), (6, vec!["subst"]));
    assert_eq!(complete("print (+ 1 (s"), (12, vec!["seen", "size"]));
}

#[test]
fn every_key_runs_a_command_and_none_is_bound_twice() {
    let mut keys = std::collections::HashSet::new();
    for (key, line) in debugger::Spec::all().flat_map(|spec| spec.keys) {
        assert!(keys.insert(key), "{key} is bound twice");
        assert!(
            debugger::parse(&format!("{line}{}", if line.ends_with(' ') { "1" } else { "" }))
                .is_ok(),
            "{line}"
        );
    }
}
