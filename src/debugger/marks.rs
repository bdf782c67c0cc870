//! Moments of a run that the user has named.

use crate::machine::Clock;
use crate::syntax::{Diagnostic, text};

/// The words that cannot name a mark, since `goto` has its own meaning for them.
const RESERVED: [&str; 4] = ["start", "end", "check", "verdict"];

pub struct Mark {
    pub name: String,
    pub at: Clock,
}

#[derive(Default)]
pub struct Marks(Vec<Mark>);

impl Marks {
    pub fn all(&self) -> &[Mark] {
        &self.0
    }

    /// Names a moment. A name that is in use moves to the new moment.
    pub(super) fn set(&mut self, name: &str, at: Clock) -> Result<(), Diagnostic> {
        if RESERVED.contains(&name) || !name.starts_with(char::is_alphabetic) {
            let error =
                Diagnostic::invalid(format!("a mark cannot be called {}", text::cut(name, 40)));
            return Err(error
                .help("its name starts with a letter, and is not start, end, check or verdict"));
        }
        self.0.retain(|mark| mark.name != name);
        self.0.push(Mark { name: name.into(), at });
        Ok(())
    }

    pub(super) fn forget_after(&mut self, tick: u64) {
        self.0.retain(|mark| mark.at.ticks <= tick);
    }

    pub(super) fn find(&self, name: &str) -> Option<Clock> {
        self.0.iter().find(|mark| mark.name == name).map(|mark| mark.at)
    }
}
