//! Provenance: where a value has come from, found without keeping anything for each value.
//!
//! A value lies in a *holder*: an operand's place, a cell, a global. Two equal numbers look alike,
//! so it is the holder that is followed, never the value. To follow one back through a run takes two
//! questions, which the debugger asks in turn:
//!
//! | Question | Answered by |
//! |---|---|
//! | Has this stretch of the run written the holder? | A journal (`heap/observers/`), at full speed |
//! | From which holder did that tick copy the value, if it did? | `footprint.rs` for the plainest rules, and `dye.rs` for any other |
//!
//! In `(f (/ 2 3))`, the cell of `f`'s parameter was written by the call, which copied it from an
//! operand. That operand was written by the division, which copied it from nowhere.

mod dye;
mod footprint;

use super::{
    ConditionalRedex, ControlRedex, DataRedex, DefinitionRedex, Evaluated, Holder, LaterRedex,
    Location, Machine, Redex, Value, Wait, WindowState, first_difference,
};
pub use dye::Source;
pub use footprint::{Footprint, Passage};

impl Redex {
    /// The one value that the redex holds in itself, if a rule may pass that on.
    #[allow(clippy::wildcard_enum_match_arm, reason = "the other redexes hold no such value")]
    fn held_mut(&mut self) -> Option<&mut Value> {
        use ConditionalRedex::{And, Case, Cond, Or};
        use ControlRedex::{DefineValues, Leave, Proceed};
        use DefinitionRedex::{Alias, Assign, Define, DefinedName};
        use LaterRedex::{Conditional, Control, Data, Definition};
        match self {
            Redex::LookUp { value }
            | Redex::Return { value }
            | Redex::Later(
                Conditional(
                    Cond { test: value, .. }
                    | And { test: value, .. }
                    | Or { test: value, .. }
                    | Case { key: value },
                )
                | Definition(
                    DefinedName { value } | Alias { value } | Define { value } | Assign { value },
                )
                | Data(DataRedex::Stream { head: value })
                | Control(Leave { value } | Proceed { value } | DefineValues { value, .. }),
            ) => Some(value),
            _ => None,
        }
    }

    fn is_lookup(self) -> bool {
        use DefinitionRedex::{Alias, DefinedName};
        matches!(
            self,
            Redex::LookUp { .. }
                | Redex::Later(LaterRedex::Definition(DefinedName { .. } | Alias { .. }))
        )
    }

    /// Whether the redex runs a built-in's own code, or fills a template.
    fn works_on_data(self) -> bool {
        matches!(self, Redex::Apply { .. } | Redex::Later(LaterRedex::Data(_)))
    }
}

impl Machine {
    pub fn value_in(&self, holder: Holder) -> Option<Value> {
        let operands = self.continuation.all_operands();
        match holder {
            Holder::Operand(index) if index == operands.len() => {
                let Evaluated::Value(value) = self.registers.control.redex.evaluated() else {
                    return None;
                };
                Some(value)
            }
            Holder::Operand(index) => operands.get(index).copied(),
            Holder::Cell(index) => self.heap.cells.get(index as usize).copied(),
            Holder::Global(global) => self.heap.globals.get(global.index()).copied(),
            Holder::Text(id) => Some(Value::Text(id)),
            Holder::Answer => Some(self.registers.answer),
        }
    }

    fn holder_at(&self, location: Location) -> Holder {
        match location {
            Location::Global(global) => Holder::Global(global),
            Location::Slot(frame, slot) => Holder::Cell(self.heap.frame(frame).slots.start + slot),
        }
    }

    /// The variable that the redex looks up, defines or assigns.
    fn variable_holder(&self) -> Option<Holder> {
        let address = self.redex_node(&self.program).reference()?.address;
        Some(self.holder_at(self.locate(address, self.registers.env)?))
    }

    /// The holder of the value that the redex holds in itself. A lookup's is still in its variable.
    fn holder_of_held(&self) -> Option<Holder> {
        match self.registers.control.redex.is_lookup() {
            true => self.variable_holder(),
            false => Some(Holder::Operand(self.continuation.all_operands().len())),
        }
    }

    /// The value that this moment is about: the redex's last or, once the run is over, its answer.
    /// A check is about its first value, at the place where that first differs from the second.
    pub fn holder_in_question(&self) -> Option<Holder> {
        let Some(control) = self.control() else {
            return (self.answer() != Value::Void).then_some(Holder::Answer);
        };
        let is_verdict =
            self.layers().next().is_some_and(|it| matches!(it.wait, Wait::Check { .. }));
        if let Redex::Apply { arguments, .. } = control.redex
            && let (true, &[got, ref others @ ..]) = (is_verdict, self.values(arguments))
        {
            let (inspector, notation) = (self.inspector(), self.program.notation);
            let are_alike = |a, b| notation.is_equal(inspector, a, b).is_ok_and(|it| it);
            let difference =
                others.first().and_then(|&it| first_difference(inspector, got, it, are_alike));
            let cell = difference.and_then(|it| it.cell).map(Holder::Cell);
            return Some(cell.unwrap_or(Holder::Operand(arguments.range().start)));
        }
        match control.redex.evaluated() {
            _ if matches!(control.redex, Redex::Sum(_)) => None,
            // Between two events the redex is a call with the world, and then its clauses.
            Evaluated::Operands(operands) if self.world().window.state == WindowState::Idle => {
                operands.range().nth(1).map(Holder::Operand)
            }
            Evaluated::Operands(operands) => operands.range().last().map(Holder::Operand),
            Evaluated::Value(Value::Unassigned | Value::Thunk(..)) | Evaluated::None => None,
            Evaluated::Value(_) => self.holder_of_held(),
        }
    }

    /// The values that the redex has among its parts, each with its holder.
    pub fn holders_of_redex(&self) -> Vec<(Holder, Value)> {
        let Some(Evaluated::Operands(operands)) = self.control().map(|it| it.redex.evaluated())
        else {
            return vec![];
        };
        operands.range().map(Holder::Operand).zip(self.values(operands).iter().copied()).collect()
    }

    /// Runs on to tick `until` through ticks that the observers have been told of already.
    pub fn replay_unobserved(&mut self, until: u64) {
        let observers = self.heap.observers.take();
        self.run(until, u64::MAX, &mut ());
        self.heap.observers = observers;
    }
}
