//! Which command-line option gets round a problem.
//!
//! The machine and the views say what went wrong as a `Problem`, and know no options. Whoever
//! shows the problem to a user adds the advice.

use crate::syntax::{Diagnostic, Limit, Problem};

/// `diagnostic` with the option that would help, unless it has help of its own.
pub fn advised(diagnostic: &Diagnostic) -> Diagnostic {
    match option_for(diagnostic.problem) {
        Some(advice) if diagnostic.help.is_none() => diagnostic.clone().help(advice),
        _ => diagnostic.clone(),
    }
}

fn option_for(problem: Problem) -> Option<&'static str> {
    match problem {
        Problem::Limit(Limit::Steps) => Some("--max-steps N raises the limit, and 0 lifts it"),
        Problem::Limit(Limit::Memory) => Some("--max-memory MIB raises the limit"),
        Problem::NeedsEnvironments => Some("use --model env"),
        Problem::Limit(Limit::Digits)
        | Problem::Internal
        | Problem::Failure
        | Problem::FailedChecks
        | Problem::Invalid
        | Problem::Unsupported
        | Problem::Unfinished => None,
    }
}
