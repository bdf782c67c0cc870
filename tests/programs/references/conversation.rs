//! Asking a reference for the values of many expressions, though some may crash it or never end.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    /// What it displayed, and then its value.
    Printed(String),
    Error(Raised),
    /// The reference has crashed, or has taken too long.
    None,
}

/// An error, as a handler sees it.
#[derive(Clone, Debug, PartialEq)]
pub struct Raised {
    /// Such as `exn:fail:contract`. All of MIT Scheme's conditions are `error`. A failed check is
    /// `check`, a mistake found before the run is `syntax`, and any other raised value is `raise`.
    pub kind: String,
    pub message: String,
}

/// The script prints `ready`, and then a line for each line of its input: `=` and what the
/// expression printed, or `!`, a kind of error, a space and its message. `¶` is a line break.
pub fn ask(script: impl Fn() -> Command, expressions: &[String]) -> Vec<Answer> {
    let mut answers = vec![];
    while answers.len() < expressions.len() {
        let remaining = &expressions[answers.len()..];
        let so_far = ask_until_silent(script(), remaining);
        let has_stopped_early = so_far.len() < remaining.len();
        answers.extend(so_far);
        answers.extend(has_stopped_early.then_some(Answer::None));
    }
    answers
}

fn ask_until_silent(mut script: Command, expressions: &[String]) -> Vec<Answer> {
    const TO_START: Duration = Duration::from_secs(120);
    // Racket may stop to load a library. MIT Scheme never does, and some calls hang it.
    let to_answer = Duration::from_secs(if script.get_program() == "racket" { 5 } else { 2 });
    let mut input = tempfile::NamedTempFile::new().unwrap();
    writeln!(input, "{}", expressions.join("\n")).unwrap();
    script.env("EXPRESSIONS", input.path()).stdout(Stdio::piped());
    let mut child = script.spawn().expect("racket and mit-scheme must be installed");

    let (sender, lines) = mpsc::channel();
    let output = BufReader::new(child.stdout.take().unwrap());
    std::thread::spawn(move || {
        output.lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
    });
    assert_eq!(lines.recv_timeout(TO_START).as_deref(), Ok("ready"), "{script:?}");

    let mut answers = vec![];
    while answers.len() < expressions.len() {
        answers.push(match lines.recv_timeout(to_answer).as_deref() {
            Ok(line) if let Some(error) = line.strip_prefix('!') => {
                let (kind, message) = error.split_once(' ').unwrap();
                Answer::Error(Raised { kind: kind.into(), message: message.replace('¶', "\n") })
            }
            Ok(line) if let Some(text) = line.strip_prefix('=') => {
                Answer::Printed(text.replace('¶', "\n"))
            }
            _ => break,
        });
    }
    child.kill().unwrap();
    child.wait().unwrap();
    answers
}
