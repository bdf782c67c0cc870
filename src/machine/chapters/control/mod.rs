//! Chapter 9: control. These rules look at the continuation, or change more of it than its top.
//!
//! | File | What it says |
//! |---|---|
//! | `continuations.rs` | `call/cc` makes a value of what waits, and `amb` goes back to it |
//! | `extents.rs` | A form that is in force during its body waits around that body |
//! | `exceptions.rs` | A raise looks outward for such a form |
//! | `parameters.rs` | So does a parameter, for its value |
//! | `several_values.rs` | What waits decides how many values it takes |
//! | `operators.rs` | The built-ins that lead to all of these |

mod continuations;
mod exceptions;
mod extents;
mod operators;
mod parameters;
mod several_values;

pub(super) use several_values::objection_to_values;
pub use several_values::{ValuesTaken, values_taken};

use crate::machine::heap::Captured;
use crate::machine::{
    CapturedId, CountedBy, Evaluated, ExtentKind, Machine, Move, Operands, Operator, Outcome,
    Probe, Program, Value, Wait,
};
use crate::syntax::{FormalsId, NodeId, Reach};

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
#[rustfmt::skip]
pub enum ControlRedex {
    /// The call of a built-in that works on the continuation.
    Operate { operator: Operator, parts: Operands },
    /// A call of a control operator whose result substitution writes just as it wrote the call.
    OperateInPlace { operator: Operator, parts: Operands },
    /// The call of a thunk whose body the term already shows in its place.
    Open { parts: Operands },
    /// `let/cc` or `let/ec`.
    Capture { reach: Reach },
    /// An `amb`, of which the alternatives before `index` have failed.
    Choose { index: u32 },
    /// A form that puts something in force for its body.
    Enter { values: Operands },
    /// The value of the innermost extent's body.
    Leave { value: Value },
    /// The value of a call that a rule has made, and waits for.
    Proceed { value: Value },
    /// A `let` whose expressions may each have several values.
    Receive { formals: FormalsId, values: Operands },
    DefineValues { formals: FormalsId, value: Value },
}

impl ControlRedex {
    #[inline(always)]
    pub(super) fn facts(self) -> (CountedBy, Evaluated) {
        match self {
            Self::Operate { parts, .. } | Self::Receive { values: parts, .. } => {
                (CountedBy::Both, Evaluated::Operands(parts))
            }
            Self::OperateInPlace { parts, .. }
            | Self::Open { parts }
            | Self::Enter { values: parts } => (CountedBy::Env, Evaluated::Operands(parts)),
            Self::Capture { .. } | Self::Choose { .. } => (CountedBy::Both, Evaluated::None),
            Self::Leave { value } | Self::Proceed { value } => {
                (CountedBy::Both, Evaluated::Value(value))
            }
            Self::DefineValues { value, .. } => (CountedBy::Env, Evaluated::Value(value)),
        }
    }
}

impl Machine {
    pub(super) fn contract_control(
        &mut self,
        program: &Program,
        redex: ControlRedex,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        match redex {
            ControlRedex::Operate { operator, parts }
            | ControlRedex::OperateInPlace { operator, parts } => {
                self.operate(program, operator, parts, probe)
            }
            ControlRedex::Open { parts } => self.later_call(program, parts, probe),
            ControlRedex::Capture { reach } => self.bind_continuation(program, reach, probe),
            ControlRedex::Choose { index } => self.choose_alternative(program, index, probe),
            ControlRedex::Enter { values } => self.enter_extent(program, values, probe),
            ControlRedex::Leave { value } => self.leave_extent(program, value, probe),
            ControlRedex::Proceed { value } => self.proceed(program, value, probe),
            ControlRedex::Receive { formals, values } => {
                self.receive(program, formals, values, probe)
            }
            ControlRedex::DefineValues { formals, value } => {
                self.define_values(program, formals, value, probe)
            }
        }
    }

    /// Rests at the call of a control operator. The call is *in place* if substitution writes it
    /// the same way afterwards, as it does `(call-with-values (lambda () e) f)` once `e` has begun.
    #[cold]
    pub(super) fn rest_at_operator(
        &mut self,
        id: NodeId,
        operator: Operator,
        parts: Operands,
    ) -> Move {
        let arguments = self.values(parts.skip(1));
        let is_in_place = match operator.thunk_position() {
            Some(index) => arguments.get(index).is_some_and(|&thunk| self.is_spelt_out(thunk)),
            None => operator == Operator::Values && arguments.len() != 1,
        };
        let redex = match is_in_place {
            true => ControlRedex::OperateInPlace { operator, parts },
            false => ControlRedex::Operate { operator, parts },
        };
        self.rest_at(id, redex)
    }

    /// Goes up with a value when the stack is empty and the continuation goes on in the heap.
    #[cold]
    pub(super) fn plug_into_heap(&mut self, link: CapturedId, from: NodeId) -> Outcome<Move> {
        let value = self.continuation.pop_operand()?;
        let Captured { waiting, outer, .. } = *self.heap.link(link);
        if let Wait::Extent { kind: ExtentKind::Escape, .. } = waiting.wait {
            // No term shows an escape's extent, so leaving it is no step.
            self.continuation.reinstate(&self.heap, outer);
        } else if let Wait::Extent { .. } = waiting.wait {
            self.registers.env = waiting.env;
            return Ok(self.rest_at(waiting.node, ControlRedex::Leave { value }));
        } else {
            self.continuation.reload(&self.heap);
        }
        Ok(self.found(value, from))
    }
}
