//! What an error does: it drops all that waits, up to the first thing that catches it.
//!
//! Two things do. A handler, such as `check-error`, catches the error that it expects, and turns
//! any other into an error of its own. A check catches them all, and fails.

use super::decompose::Next;
use super::*;
use crate::syntax::{NodeId, Problem};

/// Where an error ends up.
struct Catch {
    /// How many waiting expressions lie above the one that catches it.
    above: usize,
    catcher: Layer,
    error: Fault,
    /// The expression of the user's that the error comes from.
    site: NodeId,
}

impl Machine {
    /// Goes on from whatever catches the error. Gives the error back if nothing does.
    #[cold]
    pub(super) fn unwind(&mut self, mut error: Fault, probe: &mut impl Probe) -> Outcome<Next> {
        if error.problem == Problem::Failure && error.help.is_none() {
            error.help = self.program.notation.hint(self);
        }
        let Catch { above, catcher, error, site } = self.find_catch(error)?;

        self.abandon_redex();
        for _ in 0..=above {
            let dropped = self.continuation.abandon_innermost();
            if let Some(Wait::Return { activation, kind }) = dropped.map(|waiting| waiting.wait) {
                probe.notice(Event::Abandoned { activation }, &self.heap);
                if kind == ActivationKind::Call {
                    self.report_end_of_call(None, probe);
                }
            }
        }
        self.registers.env = catcher.env;
        let next = self.found(Value::Void, catcher.node);
        let Wait::Check { number } = catcher.wait else { return Ok(next) };
        let verdict = self.failure_of_check(catcher.node, *error, site);
        Ok(self.end_check(catcher.node, number, verdict, probe))
    }

    /// Changes nothing, so that the state can still be shown if the error ends the run.
    fn find_catch(&self, mut error: Fault) -> Outcome<Catch> {
        let mut site = self.site(self.registers.control.node, self.registers.env);
        for (above, layer) in self.layers().enumerate() {
            // A limit, or something that stepex lacks, is not the program's to catch.
            if error.problem != Problem::Failure || layer.wait == Wait::Trial {
                break;
            }
            if let Wait::Handler { .. } = layer.wait
                && let &[expected] = self.values(layer.evaluated)
                && let Err(mismatch) = self.program.notation.match_error(self, expected, &error)
            {
                error = mismatch;
                site = layer.node;
            } else if let Wait::Handler { .. } | Wait::Check { .. } = layer.wait {
                return Ok(Catch { above, catcher: layer, error, site });
            }
        }
        Err(error)
    }
}
