//! The rules that look up, define and assign variables.

use super::*;
use crate::syntax::{BuiltinId, Diagnostic, NodeId, Problem, RecordId, RecordProcedure, Reference};

impl Machine {
    /// The variable that the redex is, defines or assigns.
    #[inline(always)]
    fn reference_of_redex<'p>(&self, program: &'p Program) -> Outcome<&'p Reference> {
        let reference = self.redex_node(program).reference();
        reference.ok_or_else(|| broken("a rule for variables was applied to something else"))
    }

    #[inline]
    fn variable_of_redex(&self, program: &Program) -> Outcome<Sought> {
        let reference = self.reference_of_redex(program)?;
        Ok(Sought { name: reference.name.symbol, location: self.locate_here(reference)? })
    }

    /// `x` → its value.
    #[inline(always)]
    pub(super) fn look_up(
        &mut self,
        program: &Program,
        value: Value,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        // Decomposition has found the value. Finding where it was means searching again.
        if probe.wants_steps() {
            self.report(Step::LookUp { variable: self.variable_of_redex(program)?, value }, probe);
        }
        self.produce(value, probe)
    }

    /// `x` → the expression that was passed for it, which is evaluated afresh at each use.
    pub(super) fn evaluate_argument(
        &mut self,
        program: &Program,
        expression: NodeId,
        written_in: FrameId,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let variable = self.variable_of_redex(program)?;
        let evaluated_in = match program.scoping {
            Scoping::Static => written_in,
            Scoping::Dynamic => self.registers.env,
        };
        self.report(
            Step::EvaluateArgument { variable, expression, written_in, evaluated_in },
            probe,
        );
        self.enter_suspended(ActivationKind::Argument, evaluated_in, probe);
        Ok(Next::Evaluate(expression))
    }

    /// `x` → the expression that defines it, in the frame of that definition under either scope.
    #[cold]
    pub(super) fn evaluate_definiens(
        &mut self,
        program: &Program,
        deferred: NodeId,
        written_in: FrameId,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let variable = self.variable_of_redex(program)?;
        let expression = program.tree.nodes[deferred].body();
        let evaluated_in = written_in;
        self.report(
            Step::EvaluateArgument { variable, expression, written_in, evaluated_in },
            probe,
        );
        self.enter_suspended(ActivationKind::Argument, evaluated_in, probe);
        Ok(Next::Evaluate(expression))
    }

    pub(super) fn unbound(&mut self, program: &Program, probe: &mut impl Probe) -> Outcome<Next> {
        let variable = self.variable_of_redex(program)?;
        self.stuck(Stuck::Unbound(variable), probe)
    }

    /// `(define x v)` gives `x` its first value. Its slot was made along with its frame.
    pub(super) fn define(
        &mut self,
        program: &Program,
        value: Value,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let variable = self.variable_of_redex(program)?;
        self.report(Step::Define { name: variable.name, value, frame: self.registers.env }, probe);
        self.initialize(variable, value, probe);
        if !program.tree.signatures.is_empty() {
            self.apply_signatures(program, probe)?;
        }
        Ok(self.end_definition())
    }

    /// The definition of a record type defines its constructor, its test and its accessors.
    pub(super) fn define_record(
        &mut self,
        program: &Program,
        record: RecordId,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        self.report(Step::DefineRecord { record, frame: self.registers.env }, probe);
        let generation = match self.registers.env {
            FrameId::GLOBAL => Generation::ONLY,
            frame => Generation(
                u32::try_from(self.heap.frame(frame).number).map_err(|_| too_many_frames())?,
            ),
        };
        let first_builtin = program.record_builtins[record.index()];
        let builtins = (first_builtin.0..).map(BuiltinId);
        for (RecordProcedure { reference, .. }, builtin) in
            program.tree.records[record].procedures.iter().zip(builtins)
        {
            let variable =
                Sought { name: reference.name.symbol, location: self.locate_here(reference)? };
            self.initialize(variable, Value::Builtin(builtin, generation), probe);
        }
        self.apply_signatures(program, probe)?;
        Ok(self.end_definition())
    }

    pub(super) fn initialize(&mut self, variable: Sought, value: Value, probe: &mut impl Probe) {
        // A continuation can make a definition run again.
        self.disown(variable.location);
        self.store(variable.location, value);
        self.adopt(variable.location, probe);
        let place = self.place(variable.location);
        probe.notice(Event::Defined { place, name: variable.name, value }, &self.heap);
    }

    /// A definition produces no value. What waits for it drops this one unseen.
    pub(super) fn end_definition(&mut self) -> Next {
        self.found(Value::Void, self.registers.control.node)
    }

    /// `(set! x v)` → nothing in particular, and `x` holds `v` from now on.
    pub(super) fn assign(
        &mut self,
        program: &Program,
        new: Value,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let variable = self.variable_of_redex(program)?;
        let old = self.load(variable.location);
        if let Value::Unassigned = old {
            return self.stuck(Stuck::AssignUnbound(variable), probe);
        }
        self.report(Step::Assign { variable, old, new }, probe);

        // Only a form added later, as the REPL adds them, can assign a procedure's own name.
        self.disown(variable.location);
        self.store(variable.location, new);
        let place = self.place(variable.location);
        probe.notice(Event::Assigned { place, name: variable.name }, &self.heap);
        self.produce(Value::Void, probe)
    }
}

fn too_many_frames() -> Fault {
    let message = "a local record type cannot be defined after more than 4 billion frames";
    Diagnostic::new(Problem::Unsupported, message).into()
}
