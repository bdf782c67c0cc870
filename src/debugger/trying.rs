//! Starting a run of the user's own expression, from a moment of another run.

use super::inspect::selected_viewpoint;
use super::run::{Run, START};
use crate::history::{Interrupted, KeepGoing, Target};
use crate::lang::Loaded;
use crate::machine::{Halt, Limits, Machine, Model};
use crate::syntax::{Diagnostic, Problem, Viewpoint};

/// A run of an expression, which has taken no step yet.
pub(super) struct Attempt {
    pub run: Run,
    /// The tick of the other run from whose state this one starts.
    pub tick: u64,
    /// Whether the expression is at the top level, and so needs no frame of the other run.
    pub is_at_top_level: bool,
    /// What the user should know of how the attempt has begun.
    pub remark: Option<String>,
}

/// Fails if `text` could not be tried once the program has run, which is worth knowing before it has.
pub fn check_after_program(loaded: &Loaded, text: &str) -> Result<(), Diagnostic> {
    loaded.with_expression(text, Some(Viewpoint::at(loaded.end()))).map(drop)
}

/// The program that tries `text` on a machine which has run to its end, and a remark if that end was
/// an error. A run that has reached a limit is no place to go on from.
pub fn after_program(
    loaded: &Loaded,
    text: &str,
    machine: &mut Machine,
) -> Result<(Loaded, Option<String>), Diagnostic> {
    let remark = match machine.halt() {
        Some(Halt::Failed(error)) => match error.problem {
            Problem::FailedChecks | Problem::Exit => None,
            Problem::Limit(_) | Problem::Internal => return Err((**error).clone()),
            _ => {
                let line =
                    error.place.as_ref().map(|(file, range)| file.position(range.start).line);
                let place = line.map(|line| format!(" on line {line}")).unwrap_or_default();
                Some(format!(
                    "the program stopped{place}, so it has made no later definition: {}",
                    error.message
                ))
            }
        },
        _ => None,
    };
    let frame = machine.outermost();
    Ok((loaded.trying(text, machine, frame, Viewpoint::at(loaded.end()))?, remark))
}

/// Starts a run of `text` in the selected call or, at the start of `run`, after its end.
pub(super) fn attempt(
    run: &mut Run,
    text: &str,
    most_steps: Option<u64>,
    keep_going: KeepGoing,
) -> Result<Result<Attempt, Interrupted>, Diagnostic> {
    let viewer = run.viewer.clone();
    let (loaded, mut remark, is_at_top_level) = if run.tick() == START
        && viewer.loaded.tried().is_none()
    {
        check_after_program(&viewer.loaded, text)?;
        if let Err(interrupted) = run.history().seek(Target::Tick(u64::MAX), keep_going) {
            return Ok(Err(interrupted));
        }
        let (loaded, remark) = after_program(&viewer.loaded, text, run.history().machine_mut())?;
        (loaded, remark, true)
    } else {
        let viewpoint = selected_viewpoint(run);
        let (machine, frame) = run.at_selected_call();
        let is_at_top_level = machine.visible(frame) == machine.outermost();
        (viewer.loaded.trying(text, machine, frame, viewpoint)?, None, is_at_top_level)
    };

    let old = run.history().machine();
    let (tick, limits) = (old.clock().ticks, old.limits());
    let limits =
        Limits { steps: most_steps.map_or(limits.steps, |most| most.min(limits.steps)), ..limits };
    let mut new = Run::new(Machine::new(loaded.program.clone(), limits), loaded, Model::Env)?;
    if let Err(refusal) = new.switch_model(run.model()) {
        remark = Some(refusal.message);
    }
    new.audience = run.audience;
    new.history().alarm = run.history().alarm.clone();
    Ok(Ok(Attempt { run: new, tick, is_at_top_level, remark }))
}
