//! Keeping up with `eval`, in a run that goes further than was foreseen when it began.
//!
//! Such a run waits for its code as it would for input. The code is then added, all that depends on
//! the program is made again, and the command that came up against the wait is given once more.

use super::Session;
use crate::history::Target;
use crate::syntax::Diagnostic;

impl Session {
    /// If a run wants code, reads that, puts the main run at `tick`, and says so. Fails if the new
    /// code has made the run change to environments.
    pub(in crate::debugger) fn read_code(&mut self, tick: u64) -> Result<bool, Diagnostic> {
        let mut has_read = false;
        if let Some(second) = self.second_mut()
            && second.wants_code()
        {
            second.read_code(second.tick());
            self.main.move_to(Target::Tick(tick));
            has_read = true;
        }
        if self.main.wants_code() {
            let model = self.main.model();
            self.main.read_code(tick);
            let loaded = self.main.loaded();
            self.breakpoints = self.breakpoints.in_run_of(loaded, usize::MAX, |_, _| None);
            self.pins = self.pins.carried(loaded);
            self.main.viewer.require(model)?;
            has_read = true;
        }
        Ok(has_read)
    }

    /// Reads any code that the next few ticks want, so that the screen can say what they will do.
    pub(in crate::debugger) fn read_code_nearby(&mut self) -> Result<(), Diagnostic> {
        const NEARBY: u64 = 100;
        let tick = self.main.tick();
        if self.main.loaded().program.features.has_eval {
            self.main.at(Target::Tick(tick + NEARBY));
            self.read_code(tick)?;
        }
        Ok(())
    }
}
