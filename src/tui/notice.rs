//! A message that stays until the next key.

use crate::syntax::Diagnostic;

#[derive(Default)]
pub enum Notice {
    #[default]
    None,
    /// Why the run stopped, or what was done. It goes in the status line if it fits.
    Status(String),
    Result(String),
    Problem(String),
}

impl Notice {
    pub fn status(words: impl ToString) -> Notice {
        Notice::Status(words.to_string())
    }

    pub fn words(&self) -> &str {
        match self {
            Notice::None => "",
            Notice::Status(words) | Notice::Result(words) | Notice::Problem(words) => words,
        }
    }

    pub fn of_error(error: &Diagnostic) -> Notice {
        Notice::Problem(error.brief())
    }
}
