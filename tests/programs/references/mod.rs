//! stepex beside the implementations that it follows: Racket and MIT Scheme.

mod arguments;
mod builtins;
mod calls;
mod conversation;
mod drracket;
mod exports;
mod images;
mod kept;
mod levels;
mod modules;
mod printed;
mod reader;
mod results;
mod worlds;

use std::io::Write;
use std::process::{Command, Stdio};
use std::rc::Rc;

use super::*;
use conversation::Raised;
use stepex::machine::{Cause, Failure};
use stepex::syntax::Diagnostic;

fn script(name: &str) -> String {
    format!("{}/tests/references/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn racket(script_name: &str) -> Command {
    let mut command = Command::new("racket");
    // Each piece runs only a few times, so interpreting it is quicker than compiling it.
    command.arg(script(script_name)).env("PLT_CS_INTERP", "1").stdin(Stdio::null());
    command
}

fn mit_scheme(script_name: &str) -> Command {
    let mut command = Command::new("mit-scheme");
    command.args(["--quiet", "--no-init-file", "--load", &script(script_name)]);
    // After an error it would wait for its input.
    command.stdin(Stdio::null());
    command
}

fn output_of(command: &mut Command) -> String {
    let output = command.output().expect("racket and mit-scheme must be installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// What a script answers to each line, on a line of its own.
fn answers_of(script: &mut Command, lines: &[String]) -> Vec<String> {
    let mut input = tempfile::NamedTempFile::new().unwrap();
    writeln!(input, "{}", lines.join("\n")).unwrap();
    let output = output_of(script.stdin(input.reopen().unwrap()));
    let answers: Vec<_> = output.lines().map(String::from).collect();
    assert_eq!(answers.len(), lines.len());
    answers
}

/// What stepex prints for an expression, or its error.
type Ours = Result<String, Diagnostic>;

fn outcomes(prelude: &str, expressions: &[String]) -> Vec<Ours> {
    examined(prelude, expressions, |_, _| None).into_iter().map(|(ours, _)| ours).collect()
}

/// Evaluates expressions, and has `examine` look at each failure that stops the machine. They
/// follow `prelude` in one program, which is much quicker than a program each.
fn examined(
    prelude: &str,
    expressions: &[String],
    examine: fn(&Machine, Failure) -> Option<Raised>,
) -> Vec<(Ours, Option<Raised>)> {
    const MOST_STEPS: u64 = 20_000;
    const MOST_BYTES: usize = 4 << 20;
    let open: stepex::lang::Opener = Rc::new(|_, path| match std::fs::read_to_string(path) {
        Ok(text) => Ok(SourceFile::new(path, text)),
        Err(error) => Err(Diagnostic::invalid(error.to_string())),
    });
    let program = loader("scm", &format!("{prelude}\n{}", expressions.join("\n")));
    let loaded = match (Loader { open, ..program }).read() {
        Ok(loaded) => loaded,
        Err(error) if expressions.len() == 1 => return vec![(Err(error), None)],
        Err(_) => {
            let (left, right) = expressions.split_at(expressions.len() / 2);
            return [left, right].map(|half| examined(prelude, half, examine)).concat();
        }
    };
    let forms = &loaded.tree().forms;
    let first = loader("scm", prelude).read().unwrap().tree().forms.len();
    assert_eq!(forms.len(), first + expressions.len(), "each must be one form: {expressions:?}");

    let limits = Limits { steps: MOST_STEPS, bytes: MOST_BYTES, ..Limits::default() };
    let mut machine = Machine::new(loaded.program.clone(), limits);
    let mut evaluate = |form| {
        machine.resume(machine.program().clone(), form);
        let mut printed = OneForm::default();
        machine.run(u64::MAX, u64::MAX, &mut printed);
        while machine.wants_code() {
            machine.run(u64::MAX, u64::MAX, &mut printed);
        }
        match machine.halt() {
            _ if let Some(failure) = printed.failed_check => (Err(failure), None),
            Some(Halt::Failed(error)) if !printed.is_finished => {
                let failure = Failure { diagnostic: (**error).clone(), cause: printed.cause };
                (Err((**error).clone()), examine(&machine, failure))
            }
            _ => (Ok(printed.text), None),
        }
    };
    let mut all: Vec<_> = (0..forms.len()).map(&mut evaluate).collect();
    all.split_off(first)
}

/// Gathers what one top-level form prints, and pauses the run after it.
#[derive(Default)]
struct OneForm {
    text: String,
    failed_check: Option<Diagnostic>,
    cause: Option<Cause>,
    is_finished: bool,
}

impl stepex::machine::Probe for OneForm {
    fn notice(&mut self, event: stepex::machine::Event, _: &stepex::machine::Heap) {
        use stepex::machine::{Event, Verdict};
        match event {
            Event::Displayed(text) if !self.is_finished => self.text += text,
            Event::Raised(cause) => self.cause = cause,
            Event::CheckEnded { verdict: Verdict::Failed(failure), .. } if !self.is_finished => {
                self.failed_check = Some((**failure).clone());
            }
            Event::Finished { line } if !self.is_finished => {
                self.text += line.trim_matches('\n');
                self.is_finished = true;
            }
            _ => {}
        }
    }

    fn is_triggered(&self) -> bool {
        self.is_finished
    }
}
