//! Which command-line option gets round a problem.
//!
//! The machine and the views say what went wrong as a `Problem`, and know no options. Whoever
//! shows the problem to a user adds the advice.

use crate::machine::Limits;
use crate::memory;
use crate::syntax::{Diagnostic, Limit, Problem};

/// `diagnostic` with the option that would help, unless it has help of its own.
pub fn advised(diagnostic: &Diagnostic) -> Diagnostic {
    match option_for(diagnostic.problem) {
        Some(advice) if diagnostic.help.is_none() => diagnostic.clone().help(advice),
        _ => diagnostic.clone(),
    }
}

fn option_for(problem: Problem) -> Option<String> {
    let advice = match problem {
        Problem::Limit(Limit::Steps) => "--max-steps N raises the limit, and 0 lifts it",
        Problem::Limit(Limit::Memory) if memory::ceiling() <= Limits::default().bytes => {
            let most = memory::ceiling() >> 20;
            return Some(format!(
                "--max-memory MIB sets the limit, to at most {most} on this machine"
            ));
        }
        Problem::Limit(Limit::Memory) => "--max-memory MIB raises the limit",
        Problem::Limit(Limit::Output) => "--max-output MIB raises the limit, and 0 lifts it",
        Problem::NeedsEnvironments => "use --model env",
        Problem::Limit(Limit::Digits)
        | Problem::Internal
        | Problem::Failure
        | Problem::FailedChecks
        | Problem::Invalid
        | Problem::Unsupported
        | Problem::Unfinished => return None,
    };
    Some(advice.into())
}
