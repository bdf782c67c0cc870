//! Continuations, exceptions, macros, patterns, loops and data that changes.
//!
//! A program here is some definitions and then one expression. The tables have an answer for each,
//! and the generator makes more. stepex, and in an ignored test the reference, must get that answer
//! from the program and from every step of that expression.

mod debugging;
mod generator;
mod input;
mod macros;
mod order;
mod terms;

use std::io::Write;
use std::process::Command;

use super::time_travel::check_revisits;
use super::*;
use stepex::files::bundled;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
enum Reference {
    Mit,
    /// MIT Scheme, beside stepex with `--order right`.
    MitFromRight,
    Racket,
}

const REFERENCES: [Reference; 2] = [Reference::Mit, Reference::Racket];

/// What gives a `continuation` its meaning: it is called in the place of the whole term.
const PRELUDE: &str = "(define the-top #f) (define-syntax continuation (syntax-rules () \
    ((_ formals term) (lambda formals (the-top (lambda () term))))))";

/// The bundled programs whose steps need that, or that define a macro, with their answers.
pub const BUNDLED: [(&str, &str); 3] =
    [("escape.scm", "1"), ("generator.scm", "(a b done)"), ("hygiene.scm", "(2 1)")];

const RACKETS_TABLES: &[&str] = &[
    include_str!("racket.txt"),
    include_str!("patterns.txt"),
    include_str!("loops.txt"),
    include_str!("procedures.txt"),
    include_str!("data.txt"),
    include_str!("libraries.txt"),
];

const UNSHOWN: &str = "<cannot show";

impl Reference {
    fn loader(self, text: &str) -> Loader {
        match self {
            Reference::Mit => loader("scm", text),
            Reference::MitFromRight => with_options(loader("scm", text), |options| {
                options.order = stepex::syntax::Order::RightToLeft;
            }),
            Reference::Racket => loader("rkt", &format!("#lang racket {text}")),
        }
    }

    fn table(self) -> Vec<Row> {
        let table = match self {
            Reference::Mit => include_str!("mit.txt"),
            Reference::MitFromRight => include_str!("order.txt"),
            Reference::Racket => &RACKETS_TABLES.join("\n"),
        };
        let row = |paragraph: &str| {
            let lines: Vec<_> = paragraph.lines().filter(|line| !line.starts_with(';')).collect();
            let (answer, program) = lines.split_last().unwrap();
            Row {
                program: program.join(" "),
                answer: answer.strip_prefix("=> ").unwrap().into(),
                has_unshown_steps: paragraph.contains("; Some steps cannot be shown"),
            }
        };
        let mut rows: Vec<_> = table.trim().split("\n\n").map(row).collect();
        if self == Reference::Mit {
            rows.extend(BUNDLED.map(|(name, answer)| {
                row(&format!("{}=> {answer}", bundled::named(name).unwrap().text))
            }));
        }
        rows
    }

    /// The last line that stepex prints.
    fn our_answer(self, program: &str) -> String {
        run(&limited(self.loader(program), 200_000)).lines().last().unwrap_or_default().into()
    }

    /// Each step of the last form, as a program. Those that say that they cannot be shown are counted.
    fn steps(self, program: &str) -> (Vec<String>, usize) {
        let mut steps = vec![];
        for state in states(&self.loader(program), Model::Subst) {
            let term = state["term"].as_str().unwrap();
            let definitions = state["definitions"].as_array().unwrap().iter();
            let definitions: Vec<_> = definitions.map(|each| each.as_str().unwrap()).collect();
            if !term.starts_with("(define") {
                let term =
                    format!("((call/cc (lambda (the-k) (set! the-top the-k) (lambda () {term}))))");
                steps.push(format!("{PRELUDE} {} {term}", definitions.join(" ")));
            }
        }
        for pair in steps.windows(2) {
            assert!(pair[0] != pair[1], "a step changes nothing: {}", pair[0].replace(PRELUDE, ""));
        }
        let unshown = steps.extract_if(.., |step| step.contains(UNSHOWN)).count();
        (steps, unshown)
    }

    fn answers(self, programs: &[String]) -> Vec<String> {
        let mut file = tempfile::NamedTempFile::new().unwrap();
        programs.iter().for_each(|program| writeln!(file, "{program}").unwrap());
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/references");
        let mut command =
            Command::new(if self == Reference::Racket { "racket" } else { "mit-scheme" });
        match self {
            Reference::Mit | Reference::MitFromRight => command.args([
                "--quiet",
                "--no-init-file",
                "--load",
                &format!("{folder}/programs.scm"),
            ]),
            Reference::Racket => {
                command.arg(format!("{folder}/programs.rkt")).env("PLT_CS_INTERP", "1")
            }
        };
        let output = command
            .stdin(file.reopen().unwrap())
            .output()
            .expect("the reference must be installed");
        let answers: Vec<_> =
            String::from_utf8(output.stdout).unwrap().lines().map(String::from).collect();
        assert_eq!(answers.len(), programs.len(), "{:?}", answers.last());
        answers
    }

    fn generated(self, count: u64) -> Vec<Row> {
        let row = |seed| {
            let program = generator::program(self, seed);
            Row {
                answer: self.our_answer(&program),
                has_unshown_steps: program.contains("dynamic-wind")
                    || program.contains("fluid-let")
                    || program.contains("parameterize"),
                program,
            }
        };
        fuzz_cases(count).map(row).collect()
    }
}

/// The text of a generated program of each dialect.
pub fn samples(seed: u64) -> [String; 2] {
    REFERENCES.map(|reference| {
        reference.loader(&generator::program(reference, seed)).file.text.to_string()
    })
}

struct Row {
    program: String,
    answer: String,
    has_unshown_steps: bool,
}

/// Has `judge` run each program and each of its steps. Gives the number of those.
fn check_steps(
    reference: Reference,
    rows: &[Row],
    judge: impl Fn(&[String]) -> Vec<String>,
) -> usize {
    let mut programs = vec![];
    let mut owners = vec![];
    let mut all_unshown = 0;
    for row in rows {
        let (steps, unshown) = reference.steps(&row.program);
        assert!(unshown == 0 || row.has_unshown_steps, "steps cannot be shown in {}", row.program);
        all_unshown += unshown;
        programs.push(row.program.clone());
        programs.extend(steps);
        owners.resize(programs.len(), row);
    }
    let mut wrong: Vec<_> = judge(&programs).into_iter().zip(&programs).zip(owners).collect();
    wrong.retain(|((answer, _), row)| *answer != row.answer);
    wrong.dedup_by_key(|(_, row)| &row.program);
    for ((answer, step), row) in &wrong {
        println!(
            "{}\nhas the answer {}, but {answer} comes from\n{}\n",
            row.program,
            row.answer,
            step.replace(PRELUDE, "")
        );
    }
    assert!(wrong.is_empty(), "{} programs of {reference:?} have an untrue step", wrong.len());
    println!(
        "{reference:?}: {} programs and steps agree, and {all_unshown} steps cannot be shown",
        programs.len()
    );
    assert!(all_unshown < programs.len() / 10);
    programs.len()
}

fn check_in_stepex(reference: Reference, rows: &[Row]) -> usize {
    check_steps(reference, rows, |programs| {
        programs.iter().map(|each| reference.our_answer(each)).collect()
    })
}

#[test]
fn every_step_of_mit_schemes_table_has_its_answer() {
    assert!(check_in_stepex(Reference::Mit, &Reference::Mit.table()) > 500);
}

#[test]
fn every_step_of_rackets_table_has_its_answer() {
    assert!(check_in_stepex(Reference::Racket, &Reference::Racket.table()) > 200);
}

#[test]
fn every_step_of_a_generated_program_has_its_answer() {
    for reference in REFERENCES {
        assert!(check_in_stepex(reference, &reference.generated(20)) > 300);
    }
}

#[test]
fn every_state_is_the_same_forward_backward_and_by_a_jump() {
    // With environments, circular data is written out until the term has no more room.
    on_full_stack(|| {
        for reference in REFERENCES {
            for row in reference.table().into_iter().chain(reference.generated(25)) {
                check_revisits(&reference.loader(&row.program), Model::Env);
                check_revisits(&reference.loader(&row.program), Model::Subst);
            }
        }
    });
}

#[test]
fn generated_programs_have_values_and_use_everything() {
    for reference in REFERENCES {
        let rows = reference.generated(100);
        for row in &rows {
            assert!(!row.answer.contains("error"), "{}\n{}", row.program, row.answer);
        }
        for word in generator::words(reference) {
            assert!(rows.iter().any(|row| row.program.contains(word)), "no program has {word}");
        }
    }
}

fn check_in_reference(reference: Reference, generated: u64) {
    let mut rows = reference.table();
    rows.extend(reference.generated(generated));
    check_steps(reference, &rows, |programs| reference.answers(programs));
}

#[test]
#[ignore = "needs MIT Scheme"]
fn mit_scheme_gets_the_answer_from_every_step() {
    check_in_reference(Reference::Mit, 300);
}

#[test]
#[ignore = "needs Racket"]
fn racket_gets_the_answer_from_every_step() {
    check_in_reference(Reference::Racket, 100);
}
