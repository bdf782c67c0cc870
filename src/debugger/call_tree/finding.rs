//! Searching the calls of a whole run by their text, whether or not the tree has unfolded them.

use crate::debugger::run::Run;
use crate::debugger::sought::Sought;
use crate::history::{Interrupted, KeepGoing, Target};
use crate::machine::{Clock, Event, Heap, Probe, Skim};
use crate::view::{Selection, Viewer};

struct Finder<'a> {
    viewer: &'a Viewer,
    selection: &'a Selection,
    sought: &'a Sought,
    found: Option<Clock>,
}

impl Probe for Finder<'_> {
    fn notice(&mut self, event: Event, heap: &Heap) {
        if let (Event::CallBegan(call), None) = (event, self.found)
            && self.selection.shows(heap, &call)
            && self.viewer.is_whole_call(heap, &call)
        {
            let text = self.viewer.call_text(heap, &call, super::LONGEST_VALUE);
            self.found = self.sought.is_in(&text).then_some(call.at);
        }
    }

    fn is_triggered(&self) -> bool {
        self.found.is_some()
    }
}

/// The start of the next shown call that has the text, or else of the first.
pub fn find_call(
    run: &mut Run,
    selection: &Selection,
    sought: &Sought,
    keep_going: KeepGoing,
) -> Result<Option<Clock>, Interrupted> {
    let (viewer, here) = (run.viewer.clone(), run.tick());
    let mut finder = Finder { viewer: &viewer, selection, sought, found: None };
    for (from, to) in [(here, u64::MAX), (0, here)] {
        run.at(Target::Tick(from));
        run.history().run(to, &mut Skim::calls(&mut finder), keep_going)?;
    }
    Ok(finder.found)
}
