//! Debugger commands, as transcripts: each line is a command, then `=>` and what it says.

use super::*;
use stepex::debugger::commands::{self, KeyEffect};
use stepex::debugger::{Extras, inspect, predict};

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
pub fn check_in(model: Model, (extension, text): (&str, &str), transcript: &str) {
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

pub fn check(program: (&str, &str), transcript: &str) {
    check_in(Model::Env, program, transcript);
    check_in(Model::Subst, program, transcript);
}

#[test]
fn a_promise_and_an_argument_by_name_have_rows_in_the_stack() {
    let text =
        "(define (f x) (* x 2))\n(define (mk n) (cons-stream n (+ 1 (f n))))\n(stream-cdr (mk 7))";
    check(("scm", text), "
        break f
        continue
        stack => > #0 f x=7 in E2 at program.scm:1:18 | #1 a promise in E1 at program.scm:2:36 | #2 top level in GE at program.scm:3:1
        up
        print n => n = 7
        up 5
        print n => error: n failed: Unbound variable: n
    ");
    let by_name =
        with_options(loader("bdx", "(bind a 1 (bind b (+ a 2) (bind a 5 b)))"), |options| {
            options.passing = Some(stepex::machine::Passing::Name)
        });
    let mut session = session(&by_name, Model::Env);
    command(&mut session, "goto 4");
    let stack = command(&mut session, "stack");
    assert!(
        stack.contains("#0 the expression of b in E1") && stack.contains("#1 top level in E3"),
        "{stack}"
    );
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
    let complete = |line| {
        let found = commands::completions(line, &["seen", "size", "tree"]);
        (found.start, found.words)
    };
    assert_eq!(
        complete("reverse-"),
        (0, vec!["reverse-finish", "reverse-continue", "reverse-until"])
    );
    assert_eq!(complete("model s"), (6, vec!["subst"]));
    assert_eq!(complete("print (+ 1 (s"), (12, vec!["seen", "size"]));
}

/// Whether a line fits its command's usage, whatever else may be wrong with it.
fn fits(command: &commands::Command, argument: &str) -> bool {
    let mut session = session(&loader("scm", PROGRAM), Model::Env);
    let said = super::command(&mut session, &format!("{} {argument}", command.name));
    said != format!("error: expected {}", command.synopsis())
}

#[test]
fn every_key_runs_a_command_and_none_is_bound_twice() {
    let mut keys = std::collections::HashSet::new();
    for (command, binding) in commands::bindings() {
        assert!(keys.insert(binding.key), "{} is bound twice", binding.key);
        let argument = match binding.effect {
            KeyEffect::Run(argument) => argument,
            KeyEffect::Prompt | KeyEffect::PromptWithArguments => "1",
        };
        assert!(fits(command, argument), "{} {argument}", command.name);
    }
}

#[test]
fn no_two_commands_share_a_name() {
    let mut names = std::collections::HashSet::new();
    for command in commands::all() {
        for name in command.aliases.iter().chain([&command.name]) {
            assert!(names.insert(name), "{name} names two commands");
        }
    }
}

#[test]
fn every_word_that_completes_a_command_fits_it() {
    let mut offered = 0;
    for command in commands::all() {
        for word in commands::completions(&format!("{} ", command.name), &[]).words {
            assert!(fits(command, word), "{} {word}", command.name);
            offered += 1;
        }
    }
    assert!(offered >= 15, "only {offered} words were offered");
}

/// Every way to look at a session, each giving its answer as text.
const QUERIES: [fn(&mut Session) -> String; 8] = [
    |session| command(session, "state"),
    |session| command(session, "env"),
    |session| command(session, "stack"),
    |session| command(session, "print (begin (set! n (+ n 1)) n)"),
    |session| inspect::names_in_scope(&mut session.main).join(" "),
    |session| {
        format!("{:?}", inspect::binding_in_full(&mut session.main, 0).map(|it| (it.0, it.1)))
    },
    |session| format!("{:?}", predict::question(&mut session.main).map(|asked| asked.answer)),
    |session| {
        let scene = session.scene(Extras { other_model: true, graph: true, earlier_terms: 3 });
        let other = scene.other_terms.unwrap().term;
        let terms = scene.earlier.iter().chain([&scene.terms.term, &other]);
        let terms: Vec<_> = terms.map(|term| term.line.with_brackets()).collect();
        let frames: Vec<_> = scene.chain.iter().map(|frame| &frame.name).collect();
        let calls: Vec<_> = scene.levels.shown.iter().map(|level| &level.title).collect();
        format!("{terms:?} {frames:?} {calls:?} {:?}", scene.pins[0].outcome)
    },
];

#[test]
fn queries_give_the_same_answers_in_any_order_and_leave_the_place_alone() {
    let text = "(define (f n)\n  (if (= n 0)\n    n\n    (+ n (f (- n 1)))))\n(display (f 3))";
    let program = loader("scm", text);
    let routes = ["goto 0", "goto 5", "break 3,continue", "break 3,continue,up 2", "goto end"];
    let place =
        |session: &Session| (session.main.tick(), session.main.step(), session.main.level());
    let mut rng = fastrand::Rng::with_seed(1);
    for model in [Model::Env, Model::Subst] {
        for route in routes {
            let arrive = || {
                let mut session = session(&program, model);
                for line in route.split(',').chain(["pin n"]) {
                    assert!(!command(&mut session, line).starts_with("error"), "{line}");
                }
                session
            };
            let alone = QUERIES.map(|query| query(&mut arrive()));
            let mut session = arrive();
            let before = place(&session);
            for _ in 0..200 {
                let index = rng.usize(..QUERIES.len());
                assert_eq!(QUERIES[index](&mut session), alone[index], "{route} in {model:?}");
                assert_eq!(place(&session), before, "query {index} after {route} in {model:?}");
            }
        }
    }
}
