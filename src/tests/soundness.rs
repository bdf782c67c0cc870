//! Every substitution step is a program with the original's answer.

use std::io::Write;
use std::process::Command;

use super::generate::{LARGE_SAMPLE, SAMPLE, Strategy};
use super::*;

/// The answer, and each state of the last form as a whole program.
fn printed_steps(loader: &Loader) -> (String, Vec<String>) {
    let states = states(loader, Model::Subst);
    let program = |state: &Json| {
        let texts = state["definitions"].as_array().unwrap().iter().chain([&state["term"]]);
        texts.map(|text| text.as_str().unwrap()).collect::<Vec<_>>().join(" ")
    };
    let is_last_form = |state: &&Json| {
        !["(define ", "val "].iter().any(|word| state["term"].as_str().unwrap().starts_with(word))
    };
    let answer = states.last().unwrap()["value"].as_str().unwrap().into();
    (answer, states.iter().filter(is_last_form).map(program).collect())
}

fn check_with_stepex(original: &Loader) {
    check_every_step(original, &run(original));
}

fn check_every_step(original: &Loader, expected: &str) {
    let (answer, steps) = printed_steps(original);
    assert_eq!(answer, expected, "\n{}", original.file.text);
    assert!(
        steps.windows(2).all(|pair| pair[0] != pair[1]),
        "a step changes nothing in\n{}",
        original.file.text
    );
    for step in steps {
        assert_eq!(
            run(&original.with_text(&*step)),
            answer,
            "\n{}\nhas the step\n{step}",
            original.file.text
        );
    }
}

/// Why substitution cannot show a program, if it cannot.
fn refusal(program: &Loader) -> Option<String> {
    let reply = command(&mut session(program, Model::Env), "model subst");
    reply.strip_prefix("error: ").map(String::from)
}

fn check_refusal(program: &Loader, reason: &str) {
    let text = &program.file.text;
    let refusal = refusal(program).unwrap_or_else(|| panic!("substitution shows\n{text}"));
    assert!(refusal.contains(reason), "{refusal}\n{text}");
}

#[test]
fn programs_give_the_oracles_answer_by_value_and_by_name() {
    for extension in ["bdx", "sml", "eopl", "scm"] {
        for strategy in [Strategy::ByValue, Strategy::ByName] {
            for case in generate::cases(extension, strategy).take(LARGE_SAMPLE) {
                assert_eq!(run(&case.loader()), case.answer, "{strategy:?}\n{}", case.text);
            }
        }
    }
}

#[test]
fn steps_keep_the_answer_in_every_language() {
    for (extension, count) in [("bdx", SAMPLE), ("sml", 200), ("eopl", 200), ("scm", 150)] {
        for case in generate::cases(extension, Strategy::ByValue).take(count) {
            check_every_step(&case.loader(), &case.answer);
        }
    }
}

#[test]
fn steps_by_name_keep_the_answer() {
    for extension in ["bdx", "sml", "eopl", "scm"] {
        let cases = generate::cases(extension, Strategy::ByName);
        for case in cases.filter(|case| !case.is_refused_by_substitution).take(SAMPLE) {
            check_every_step(&case.loader(), &case.answer);
        }
    }
}

#[test]
fn substitution_refuses_just_the_programs_that_assign_a_parameter_passed_by_name() {
    let mut refused = 0;
    for case in generate::cases("scm", Strategy::ByName).take(4 * SAMPLE) {
        if case.is_refused_by_substitution {
            check_refusal(&case.loader(), "set! assigns");
            refused += 1;
        } else {
            assert_eq!(refusal(&case.loader()), None, "\n{}", case.text);
        }
    }
    assert!(refused >= 50, "only {refused} programs assign a parameter");
}

#[test]
fn steps_keep_the_answer_when_names_change_their_meaning() {
    for text in [
        "(define old+ +) (define (+ a b) (old+ a b 100)) (+ 1 2)",
        "(define (f) 1) (define g f) (define (f) 2) (list (f) (g))",
        "(define (f x) x) (define (wrap g) (let ((k (* 1 2))) (lambda (x) (+ k (g x))))) (define f (wrap f)) (f 1)",
        "(define (list . items) 0) (car (cons (list 1) (cons car '())))",
        "(define keep car) (define (swap!) (set! car cdr)) (begin (swap!) (cons (keep '(1 2)) (car '(1 2))))",
        "(define fs (list (lambda () 1))) (define g (car fs)) ((car fs))",
        "(define (f list) (lambda (quote) list)) (length ((f (cons car '(a))) 0))",
        "(define-record-type point (point y x) point? (x px) (y py)) (px (car (list (point 1 2))))",
        "(define (merge a) a) (define merge_1 2) (sort (list 3 merge_1 (merge 1)) <)",
        "(define (f x) (define x 2) (define x (+ x 1)) x) (f 9)",
        "(map + '(1 2) '(3 4) '(5 6))",
        "(list-index even? '(1 3 4))",
        "(vector-ref (vector-map (lambda (n) (* n n)) #(1 2)) 1)",
    ] {
        check_with_stepex(&loader("scm", text));
    }
    check_with_stepex(&loader(
        "sml",
        "val a = 1; fun f x = a + x; val a = 20; val not = fn b => not b; if not false then f a else 0",
    ));
}

#[test]
fn the_bundled_programs_read_back_at_every_step() {
    for example in crate::files::bundled::all() {
        let program = loader(example.extension(), example.text);
        let loaded = program.load().unwrap();
        let shown =
            loaded.tree().forms.iter().filter(|form| form.role == crate::syntax::Role::Shown);
        let has_one_answer = shown.count() == 1
            && run(&program).lines().count() == 1
            && !run(&program).contains("error");
        if has_one_answer
            && loaded.language.dialect(example.text).is_none()
            && Viewer::new(loaded).obstacle.is_none()
        {
            let (answer, steps) = printed_steps(&program);
            // The first step may still need the arguments.
            steps[1..].iter().for_each(|step| {
                assert_eq!(run(&program.with_text(&**step)), answer, "{}: {step}", example.name)
            });
        }
    }
}

#[test]
fn the_generator_provokes_renaming() {
    let renames = |program: &Loader| {
        states(program, Model::Subst).iter().any(|state| {
            state["explanation"].as_str().is_some_and(|text| text.contains("renaming"))
        })
    };
    assert!(generate::programs("scm", 150).filter(renames).count() >= 10);
}

/// Racket's answer to each program, as `write` prints it.
pub fn ask_racket(programs: &[String]) -> Vec<String> {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    programs.iter().for_each(|program| writeln!(file, "{}", Json::from(&**program)).unwrap());
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/answers.rkt");
    let output = Command::new("racket")
        .arg(script)
        .stdin(file.reopen().unwrap())
        .output()
        .expect("racket must be installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let answers: Vec<_> =
        String::from_utf8(output.stdout).unwrap().lines().map(String::from).collect();
    assert_eq!(answers.len(), programs.len());
    answers
}

#[test]
#[ignore = "needs Racket"]
fn racket_gets_the_same_answer_from_every_step() {
    let (mut programs, mut answers) = (vec![], vec![]);
    for case in generate::cases("scm", Strategy::ByValue).take(400) {
        programs.push(case.text.clone());
        programs.extend(printed_steps(&case.loader()).1);
        answers.resize(programs.len(), case.answer);
    }
    for ((program, expected), found) in programs.iter().zip(answers).zip(ask_racket(&programs)) {
        assert_eq!(found, expected, "{program}");
    }
}
