//! The user's guesses in predict mode.

use foldhash::HashMap;

use super::notice::Notice;
use crate::debugger::Run;
use crate::debugger::predict::{Question, Rival};
use crate::machine::Model;

/// Whether the first guess at each step was right. Going back to try again earns nothing.
#[derive(Default)]
pub struct Score(HashMap<(Model, u64), bool>);

impl Score {
    /// Counts a guess at the next step of `run`. An empty guess is a pass, and does not count.
    pub fn record(&mut self, run: &Run, question: &Question, guess: &str) {
        if !guess.is_empty() {
            self.0.entry((run.model(), run.step())).or_insert(question.accepts(guess));
        }
    }

    pub fn right(&self) -> usize {
        self.0.values().filter(|&&is_right| is_right).count()
    }

    pub fn asked(&self) -> usize {
        self.0.len()
    }
}

/// What to say of a guess. The words of a `rival` that gives it take the place of the step's own.
pub fn verdict(question: &Question, guess: &str, rival: Option<Rival>) -> Notice {
    let why = rival.as_ref().map_or(&question.why, |rival| &rival.words);
    let facts = format!("{} is {}. {why}", question.subject, question.answer);
    if guess.is_empty() {
        Notice::Result(facts)
    } else if question.accepts(guess) {
        Notice::Result(format!("✓ Right: {facts}"))
    } else {
        Notice::Problem(format!("Not {guess}: {facts}"))
    }
}
