//! Which command-line option gets round a problem.
//!
//! The machine and the views say what went wrong as a `Problem`, and know no options. Whoever
//! shows the problem to a user adds the advice.

use std::time::Duration;

use crate::syntax::{Diagnostic, Limit, Problem};

/// How long a run may take before the user is told that it may never stop.
pub const PATIENCE: Duration = Duration::from_secs(2);

/// `diagnostic` with the option that would help. That follows the help of a limit or a type error,
/// and gives way to any other problem's.
pub fn advised(diagnostic: &Diagnostic) -> Diagnostic {
    let option = option_for(diagnostic.problem);
    if diagnostic.problem.can_be_waived() {
        let parts: Vec<_> = diagnostic.help.clone().into_iter().chain(option).collect();
        return Diagnostic { help: Some(parts.join("\n")), ..diagnostic.clone() };
    }
    let Problem::Limit(limit) = diagnostic.problem else {
        return Diagnostic { help: diagnostic.help.clone().or(option), ..diagnostic.clone() };
    };
    // A limit is more often met by a mistake than by a need for more, so a question comes first.
    let has_asked = diagnostic.message.ends_with('?');
    let question = (!has_asked).then(|| question_for(limit).to_string());
    let parts: Vec<_> = [question, diagnostic.help.clone(), option].into_iter().flatten().collect();
    let help = Some(parts.join("\n")).filter(|help| !help.is_empty());
    Diagnostic { help, ..diagnostic.clone() }
}

fn question_for(limit: Limit) -> &'static str {
    match limit {
        Limit::Steps => "does the program ever stop?",
        Limit::Memory => "is its data meant to grow so large?",
        Limit::Output => "does the program ever stop printing?",
        Limit::Digits => "is a number meant to grow so large?",
    }
}

#[cfg(target_family = "wasm")]
fn option_for(problem: Problem) -> Option<String> {
    let can_be_raised =
        matches!(problem, Problem::Limit(Limit::Steps | Limit::Memory | Limit::Output));
    can_be_raised.then(|| "in a terminal, stepex can go further".into())
}

#[cfg(not(target_family = "wasm"))]
fn option_for(problem: Problem) -> Option<String> {
    use crate::machine::Limits;
    use crate::memory;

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
        Problem::NeedsInput => "--input FILE gives it some",
        Problem::IllTyped | Problem::Rejected => {
            "--unchecked steps the program anyway, to show where it goes wrong"
        }
        Problem::NeedsEnvironments => "use --model env",
        Problem::Limit(Limit::Digits)
        | Problem::Internal
        | Problem::Failure
        | Problem::Exit
        | Problem::InputEnded
        | Problem::FailedChecks
        | Problem::Invalid
        | Problem::Unsupported
        | Problem::Unfinished => return None,
    };
    Some(advice.into())
}
