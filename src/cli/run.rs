//! `stepex run`.

use super::console::{Console, Stop, outcome_of};
use super::definition::{ProgramWords, Settings};
use super::input;
use crate::lang::Loaded;
use crate::machine::{Event, Heap, Machine, Model, Probe, Scoping};
use crate::syntax::occurrences::Use;
use crate::syntax::{Diagnostic, NodeId, Problem, text};
use crate::view::Viewer;

pub fn main(words: &ProgramWords, settings: &Settings, out: &mut Console) -> Result<(), Stop> {
    let loader = input::required(words, settings)?;
    let loaded = loader.load()?;
    if settings.model() == Model::Subst {
        Viewer::new(loaded.clone()).require(Model::Subst)?;
    }
    require_closed(&loaded)?;
    let mut machine = Machine::new(loaded.program, loader.options.limits);
    while machine.halt().is_none() {
        out.bytes(Printed::next_slice(&mut machine).as_bytes())?;
        out.flush()?;
    }
    outcome_of(&machine)
}

/// In a language that runs only closed programs, refuses one that is not.
pub fn require_closed(loaded: &Loaded) -> Result<(), Diagnostic> {
    if !loaded.language.traits().must_be_closed || loaded.program.scoping == Scoping::Dynamic {
        return Ok(());
    }
    let mut free = loaded.survey(|survey| survey.all());
    free.retain(|occurrence| occurrence.usage == Use::Free);
    let Some(first) = free.first() else { return Ok(()) };
    let names: std::collections::BTreeSet<_> =
        free.iter().map(|each| each.name.symbol.to_string()).collect();
    let verb = if names.len() == 1 { "is" } else { "are" };
    let message =
        format!("the program is not closed: {} {verb} free", text::listed(&Vec::from_iter(names)));
    let error =
        Diagnostic::new(Problem::Failure, message).at(&loaded.tree().sources, first.name.span);
    Err(error
        .help(format!("an argument such as {}=1 gives a free variable a value", first.name.symbol)))
}

/// Gathers what a program prints.
pub struct Printed(String);

impl Printed {
    /// Runs for a few milliseconds, and gives what was printed.
    pub fn next_slice(machine: &mut Machine) -> String {
        const EFFORT: u64 = 1 << 20;
        let mut printed = Printed(String::new());
        machine.run(u64::MAX, EFFORT, &mut printed);
        printed.0
    }
}

impl Probe for Printed {
    #[inline]
    fn notice(&mut self, event: Event, _: &Heap) {
        if let Event::Displayed(text) | Event::Finished { line: text } = event {
            self.0 += text;
        }
    }

    #[inline]
    fn wants_steps(&self) -> bool {
        false
    }

    #[inline]
    fn may_skip(&self, _: NodeId) -> bool {
        true
    }
}
