//! The built-ins that work on the continuation, and what their rules share.

use super::several_values::objection_to_values;
use crate::machine::{
    ControlRedex, Extent, Machine, Move, Operands, Operator, Outcome, Probe, Program, Resumption,
    Step, Value, broken, fault,
};
use crate::syntax::{Diagnostic, Problem};

impl Operator {
    /// The index of the argument that the operator calls as a thunk, and then waits around.
    pub(in crate::machine) fn thunk_position(self) -> Option<usize> {
        match self {
            Operator::CallWithValues => Some(0),
            Operator::Wind | Operator::WithHandler => Some(1),
            Operator::CallWithContinuation(_) | Operator::Values | Operator::Exit => None,
            Operator::Raise | Operator::RaiseContinuable | Operator::MakeParameter(_) => None,
        }
    }
}

impl Machine {
    #[cold]
    pub(super) fn operate(
        &mut self,
        program: &Program,
        operator: Operator,
        parts: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let Value::Builtin(id, _) = self.values(parts)[0] else {
            return Err(broken("an operator is no built-in"));
        };
        let application = Step::Apply { builtin: id, arguments: parts.skip(1) };
        if let Err(error) = self.check_arguments(program, program.builtin(id), parts.skip(1)) {
            self.report(application, probe);
            return Err(error);
        }
        match operator {
            Operator::CallWithContinuation(reach) => {
                self.call_with_continuation(program, reach, parts, probe)
            }
            Operator::Wind | Operator::WithHandler | Operator::CallWithValues => {
                self.enclose(program, operator, parts, probe)
            }
            Operator::Raise | Operator::RaiseContinuable => {
                self.raise(program, operator, parts, probe)
            }
            Operator::Values => {
                if let Some(why) = objection_to_values(program, self.layers(), parts.len() - 1) {
                    return self.stuck(why, probe);
                }
                self.report(application, probe);
                let parts = self.take(parts);
                let bundle = self.heap.bundle(&parts[1..]);
                self.produce(bundle, probe)
            }
            Operator::MakeParameter(initially) => {
                self.report(application, probe);
                self.make_parameter(program, initially, parts, probe)
            }
            Operator::Exit => {
                self.report(application, probe);
                self.exit(program, parts, probe)
            }
        }
    }

    /// Leaves the call waiting with its other parts, and calls its thunk.
    fn enclose(
        &mut self,
        program: &Program,
        operator: Operator,
        parts: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        self.report(Step::Enclose { operator }, probe);
        if self.is_previewing() {
            return Ok(Move::Rest);
        }
        let thunk = match (operator, &self.take(parts)[..]) {
            (Operator::CallWithValues, &[operator, thunk, consumer]) => {
                self.wait_to(Resumption::Consume { operator, consumer });
                thunk
            }
            (Operator::Wind, &[operator, reentry, thunk, after]) => {
                self.begin_extent(Extent::Wind { operator, reentry, after })?;
                thunk
            }
            (Operator::WithHandler, &[operator, handler, thunk]) => {
                self.begin_extent(Extent::Handler { operator, handler })?;
                thunk
            }
            _ => return Err(broken("an operator has no thunk")),
        };
        if self.is_spelt_out(thunk) {
            let parts = self.continuation.push_operands([thunk]);
            return Ok(self.rest_at(self.registers.control.node, ControlRedex::Open { parts }));
        }
        Ok(self.call_next(program, [thunk]))
    }

    /// `(exit)` skips the rest of the program.
    fn exit(
        &mut self,
        program: &Program,
        parts: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        if let Some(&status) = self.values(parts).get(1)
            && !matches!(status, Value::Int(0) | Value::Bool(true))
        {
            let message =
                format!("The program exits with status {}", self.inspector().brief(status));
            return Err(Diagnostic::new(Problem::Exit, message).into());
        }
        if self.is_previewing() {
            return Ok(Move::Rest);
        }
        if self.is_on_trial() {
            return Err(fault("the run cannot be ended from here"));
        }
        Ok(self.skip_the_rest(program, probe))
    }

    pub(super) fn skip_the_rest(&mut self, program: &Program, probe: &mut impl Probe) -> Move {
        self.abandon_redex();
        self.replace_continuation(None, probe);
        self.registers.answer = Value::Void;
        self.registers.form = program.tree.forms.len();
        self.start_form(program)
    }

    /// Gives the values of `operands`, and drops all that the redex holds.
    pub(in crate::machine) fn take(&mut self, operands: Operands) -> Vec<Value> {
        let values = self.values(operands).to_vec();
        self.abandon_redex();
        values
    }

    /// Rests at a call that a rule makes, in the place of the redex.
    pub(in crate::machine) fn call_next(
        &mut self,
        program: &Program,
        parts: impl IntoIterator<Item = Value>,
    ) -> Move {
        let parts = self.continuation.push_operands(parts);
        self.rest_at_call(program, self.registers.control.node, parts)
    }
}
