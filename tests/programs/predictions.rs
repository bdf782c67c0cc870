//! The rules that explain a wrong prediction. Each must really give the answer that it is named for.

use std::collections::HashMap;

use fastrand::Rng;

use crate::{fuzz_cases, generate, loader, run, states, with_options};
use stepex::debugger::predict::{Question, Rival, RivalRule, question, rivals};
use stepex::debugger::{Direction, Session};
use stepex::lang::Loader;
use stepex::machine::{Model, Scoping};

/// Each question of a run's first steps, with its step and its rivals.
fn questions(program: &Loader, model: Model) -> Vec<(u64, Question, Vec<Rival>)> {
    let mut session = Session::load(program, model, None).unwrap();
    let mut found = vec![];
    for step in 0..150 {
        if session.main.step() == step
            && let Some(asked) = question(&mut session.main)
        {
            let rivals = rivals(&mut session, &asked, &mut |_| true);
            found.push((step, asked, rivals));
        }
        session.take_steps(Direction::Forward, 1, &mut |_| true);
    }
    found
}

/// What is said of the last question about `subject`.
fn words(extension: &str, text: &str, model: Model, subject: &str) -> Vec<String> {
    let mut all = questions(&loader(extension, text), model);
    all.retain(|(_, asked, _)| asked.subject.starts_with(subject));
    all.pop().unwrap().2.into_iter().map(|rival| rival.words).collect()
}

#[test]
fn each_rule_is_named_with_the_place_where_it_parts() {
    let scope = "(define k 1) (define (get n) (+ k n)) (let ((k 100)) (get 5))";
    assert_eq!(
        words("scm", scope, Model::Env, "k"),
        [
            "100 is what dynamic scope gives: it looks for k from the frame of a procedure's caller, and \
          finds it in E1. Static scope looks from the frame that a procedure remembers, and finds it in GE."
        ]
    );
    for model in [Model::Env, Model::Subst] {
        assert!(
            words("scm", scope, model, "(+ 1 5)")[0]
                .starts_with("105 is what dynamic scope gives: at step ")
        );
    }
    let in_ml = "val k = 1 fun get () = k val k = 2 val it = get ()";
    assert!(words("sml", in_ml, Model::Env, "k")[0].starts_with("2 is what dynamic scope"));
    assert_eq!(
        words("bdx", "(bind k 1 (bind k 2 k))", Model::Env, "k"),
        ["1 is in a hidden binding: the k in E1. A lookup stops at the nearest k, which is in E2."]
    );
    assert_eq!(
        words("scm", "(let ((n 1)) (set! n 2) (set! n 3) n)", Model::Env, "n"),
        ["2 is the value of n before the last assignment: (set! n 3), at step 2."]
    );
    let shared = "(define a (list 1 2)) (define b a) (set-car! a 9) (car b)";
    for (model, subject) in [(Model::Env, "b"), (Model::Env, "(car"), (Model::Subst, "(car")] {
        assert!(words("scm", shared, model, subject)[0].contains("is what a copy would give"));
    }
    let own = "(define b (list 1 2)) (set-car! (cdr b) 9) (cadr b)";
    assert_eq!(
        words("scm", own, Model::Env, "(cadr"),
        [
            "2 is the value of (cadr b) before the last change to its data: (set-car! (cdr b) 9), at step 4."
        ]
    );
    let cell = "val a = ref 1 val b = a val _ = a := 5 val c = !b";
    assert!(words("sml", cell, Model::Env, "!")[0].starts_with("1 is what a copy"));
}

/// A program whose procedures have free variables that their callers bind again.
fn program_with_captures(seed: u64) -> Loader {
    fn expression(rng: &mut Rng, depth: u32, procedures: usize) -> String {
        let (name, kind) =
            (["x", "y"][rng.usize(..2)], if depth == 0 { rng.u8(..2) } else { rng.u8(1..7) });
        let callee = rng.usize(..procedures.max(1));
        let mut part = || expression(rng, depth - 1, procedures);
        match kind {
            0 => rng.u8(..).to_string(),
            2 => format!("(+ {} {})", part(), part()),
            3 => format!("(let (({name} {})) {})", part(), part()),
            4 => format!("(begin (set! {name} {}) {})", part(), part()),
            5 | 6 if procedures > 0 => format!("(f{callee} {})", part()),
            _ => name.into(),
        }
    }
    let rng = &mut Rng::with_seed(seed);
    let mut text = String::from("(define x 1) (define y 2)");
    for (index, parameter) in ["x", "y", "z"].into_iter().enumerate() {
        text += &format!("\n(define (f{index} {parameter}) {})", expression(rng, 2, index));
    }
    loader("scm", &format!("{text}\n(let ((y 7)) (f2 {}))", expression(rng, 3, 3)))
}

#[test]
fn on_generated_programs_the_rule_that_is_named_gives_the_answer() {
    let mut checked = HashMap::<&str, usize>::new();
    let count = fuzz_cases(25).end as usize;
    let general = ["scm", "eopl", "ml"].into_iter().flat_map(|it| generate::programs(it, count));
    for program in general.chain(fuzz_cases(60).map(program_with_captures)) {
        let dynamic = with_options(program.clone(), |options| options.scoping = Scoping::Dynamic);
        let trace = states(&program, Model::Env);
        for (step, asked, rivals) in questions(&program, Model::Env) {
            let state = &trace[step as usize];
            // The values that the chain of a state has for the redex, nearest first.
            let bound = |at: u64| {
                let frames = trace[at as usize]["env"].as_array().unwrap().iter();
                let values = frames
                    .map(|frame| &frame["bindings"][state["redex"]["text"].as_str().unwrap()]);
                Vec::from_iter(values.filter_map(|value| value.as_str()))
            };
            for Rival { rule, answer, words } in rivals {
                let (kind, is_true) = match rule {
                    RivalRule::OtherScope => {
                        let mut session = Session::load(&dynamic, Model::Env, None).unwrap();
                        session.go_to_step(step, &mut |_| true);
                        // An answer that cannot be typed is not asked for.
                        let Some(other) = question(&mut session.main) else { continue };
                        ("scope", other.answer == answer)
                    }
                    RivalRule::HiddenBinding => {
                        ("hidden", bound(step)[1..].contains(&answer.as_str()))
                    }
                    RivalRule::BeforeChange(at)
                        if state["rule"] == "look up" && words.contains("assignment") =>
                    {
                        ("assigned", bound(at).first() == Some(&answer.as_str()) && at < step)
                    }
                    RivalRule::BeforeChange(_) | RivalRule::Copying => continue,
                };
                assert!(
                    is_true && answer != asked.answer,
                    "{step}: {words}\n{}",
                    program.file.text
                );
                *checked.entry(kind).or_default() += 1;
            }
        }
    }
    assert!(checked.len() == 3 && checked.values().all(|&it| it >= 20), "{checked:?}");
}

/// The oracle is the same program with a copy at each binding from the variable's on, or with its end cut off.
#[test]
fn a_copy_or_an_earlier_moment_gives_what_is_said_of_it() {
    let (mut copies, mut earlier) = (0, 0);
    for seed in fuzz_cases(200) {
        let mut rng = Rng::with_seed(seed);
        let mut forms = vec!["(define v0 (BIND (list (list 1 2) 3)))".to_string()];
        let mut count = 1;
        for n in 10..rng.usize(12..18) {
            let (old, other) = (rng.usize(..count), rng.usize(..count));
            let kind = rng.u8(..8);
            forms.push(match kind {
                0 | 1 => format!("(define v{count} (BIND v{old}))"),
                2 => format!("(define v{count} (BIND (list (car v{old}) {n})))"),
                3 => format!("(set-car! (car v{old}) {n})"),
                4 => format!("(set-car! (cdr v{old}) {n})"),
                5 => format!("((lambda (v0) (set-car! (cdr v0) {n})) (BIND v{old}))"),
                6 => format!("(set! v{old} (BIND v{other}))"),
                _ => format!("(for-each set-car! v{old} '({n}))"),
            });
            count += usize::from(kind < 3);
        }
        let name = format!("v{}", rng.usize(..count));
        let last = if rng.bool() { name.clone() } else { format!("(cadr {name})") };
        let binds = |form: &String| {
            ["define", "set!"].iter().any(|it| form.starts_with(&format!("({it} {name} ")))
        };
        let bound_in = forms.iter().rposition(binds).unwrap();
        forms[..bound_in].iter_mut().for_each(|form| *form = form.replace("BIND", "begin"));
        let written = |forms: &[String], bind: &str| {
            let copy = "(define (copy x) (if (pair? x) (cons (copy (car x)) (copy (cdr x))) x))";
            loader("scm", &format!("{copy} {}\n{last}", forms.join("\n")).replace("BIND", bind))
        };
        let program = written(&forms, "begin");
        let trace = states(&program, Model::Env);
        let (_, _, rivals) = questions(&program, Model::Env).pop().unwrap();
        for Rival { rule, answer, words } in rivals {
            let line = |step: u64| trace[step as usize]["redex"]["line"].as_u64().unwrap() as usize;
            let oracle = match rule {
                RivalRule::Copying => written(&forms, "copy"),
                RivalRule::BeforeChange(step) => written(&forms[..line(step) - 1], "begin"),
                RivalRule::HiddenBinding | RivalRule::OtherScope => continue,
            };
            assert_eq!(
                run(&oracle).lines().last(),
                Some(answer.as_str()),
                "{words}\n{}",
                program.file.text
            );
            *(if rule == RivalRule::Copying { &mut copies } else { &mut earlier }) += 1;
        }
    }
    assert!(copies > 20 && earlier > 20, "{copies}, {earlier}");
}
