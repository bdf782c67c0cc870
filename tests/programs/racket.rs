//! Racket as a second opinion on the oracle, and as the judge of every printed step of Scheme.
//!
//! `STEPEX_PROGRAMS` says how many generated programs to check. They go to Racket in batches, so
//! memory does not grow with their number, and a failure does not stop the run.

use std::io::Write;
use std::panic::catch_unwind;
use std::process::Command;
use std::sync::Mutex;
use std::thread;

use super::generate::{Case, Strategy};
use super::printed_steps::{PrintedStep, printed_steps};
use super::*;

const USUAL_PROGRAMS: usize = 400;

/// Enough programs that the time Racket takes to start is a small part of a batch's.
const BATCH: usize = 125;

/// Racket's answer to each program, as `write` prints it. No form may span lines.
pub fn answers(programs: &[impl AsRef<str>]) -> Vec<String> {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    for program in programs {
        writeln!(file, "{}\n", program.as_ref()).unwrap();
    }
    let output = Command::new("racket")
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/references/answers.rkt"))
        // Each piece runs only a few times, so interpreting it is quicker than compiling it.
        .env("PLT_CS_INTERP", "1")
        .stdin(file.reopen().unwrap())
        .output()
        .expect("racket must be installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let answers: Vec<_> =
        String::from_utf8(output.stdout).unwrap().lines().map(String::from).collect();
    assert_eq!(answers.len(), programs.len());
    answers
}

#[derive(Default)]
struct Tally {
    programs: usize,
    steps: usize,
    /// Steps that are not checked, since their terms are too long to be printed whole.
    cut_steps: usize,
    failed_seeds: Vec<u64>,
}

impl Tally {
    fn fail(&mut self, case: &Case, complaint: &str) {
        let Case { seed, answer, text, .. } = case;
        println!("\nSeed {seed}: the oracle gets {answer} from\n{text}\nbut {complaint}\n");
        self.failed_seeds.push(*seed);
    }
}

/// A program, and its steps for Racket to run.
struct Stepped<'a> {
    case: &'a Case,
    steps: Vec<PrintedStep>,
    cut_steps: usize,
}

/// Steps a program, or says what went wrong in stepex.
fn step_through(case: &Case) -> Result<Stepped<'_>, String> {
    let attempt = catch_unwind(|| {
        let answer = run(&case.loader());
        if answer != case.answer {
            return Err(format!("stepex gets {answer}"));
        }
        let (cut, steps): (Vec<_>, Vec<_>) =
            printed_steps(&case.loader()).into_iter().partition(PrintedStep::is_cut);
        Ok(Stepped { case, steps, cut_steps: cut.len() })
    });
    attempt.unwrap_or_else(|_| Err("stepex panics".into()))
}

impl Stepped<'_> {
    /// The original, which tests the oracle, and then the steps, which test stepex.
    fn programs(&self) -> impl Iterator<Item = &String> {
        std::iter::once(&self.case.text).chain(self.steps.iter().map(|step| &step.program))
    }
}

fn check_batch(batch: &[Case], tally: &Mutex<Tally>) {
    let mut runs = vec![];
    for case in batch {
        match step_through(case) {
            Ok(stepped) => runs.push(stepped),
            Err(complaint) => tally.lock().unwrap().fail(case, &complaint),
        }
    }
    let programs: Vec<_> = runs.iter().flat_map(Stepped::programs).collect();
    let mut answers = answers(&programs).into_iter();

    let mut tally = tally.lock().unwrap();
    for stepped in &runs {
        let case = stepped.case;
        let answered: Vec<_> = stepped.programs().zip(&mut answers).collect();
        if let Some((program, wrong)) = answered.iter().find(|(_, answer)| *answer != case.answer) {
            tally.fail(case, &format!("Racket gets {wrong} from\n{program}"));
        }
        if stepped.cut_steps > 0 {
            println!("Seed {}: {} steps are cut", case.seed, stepped.cut_steps);
        }
        tally.steps += stepped.steps.len();
        tally.cut_steps += stepped.cut_steps;
    }
    tally.programs += batch.len();
    let Tally { programs, steps, cut_steps, failed_seeds } = &*tally;
    let failures = failed_seeds.len();
    println!("{programs} programs, {steps} steps checked, {cut_steps} cut, {failures} failures");
}

#[test]
#[ignore = "needs Racket"]
fn racket_gets_the_oracles_answer_from_every_step() {
    let count = match std::env::var("STEPEX_PROGRAMS") {
        Ok(count) => count.parse().expect("STEPEX_PROGRAMS must be a number"),
        Err(_) => USUAL_PROGRAMS,
    };
    let cases = Mutex::new(generate::cases("scm", Strategy::ByValue).take(count));
    let tally = Mutex::new(Tally::default());
    let work = || {
        loop {
            let batch: Vec<_> = cases.lock().unwrap().by_ref().take(BATCH).collect();
            if batch.is_empty() {
                return;
            }
            check_batch(&batch, &tally);
        }
    };
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(work);
        }
    });

    let mut tally = tally.into_inner().unwrap();
    tally.failed_seeds.sort();
    assert!(tally.failed_seeds.is_empty(), "these seeds failed: {:?}", tally.failed_seeds);
    assert_eq!(tally.programs, count);
    assert!(tally.cut_steps <= tally.steps / 100, "more than one step in a hundred is cut");
}
