//! The rules that check a program's contracts and signatures. `machine/monitor.rs` has their idea.

use crate::machine::{
    CheckRedex, ControlRedex, Event, Heap, Location, Machine, Monitor, Monitored, Move, Obligation,
    Operands, Outcome, Owner, Probe, Program, Redex, Step, Value, Wait, broken,
};
use crate::syntax::NodeId;

/// A probe that reports a call's operands where they were before the step. They have moved since,
/// because the check of the call's result has come to wait beneath them.
struct AsBefore<'a> {
    probe: &'a mut dyn Probe,
    parts: Operands,
}

impl Probe for AsBefore<'_> {
    fn notice(&mut self, mut event: Event, heap: &Heap) {
        if let Event::Step(Step::Call { arguments, .. } | Step::Apply { arguments, .. }) =
            &mut event
        {
            *arguments = self.parts.skip(1);
        } else if let Event::Step(Step::CallDerived { parts }) = &mut event {
            *parts = self.parts;
        }
        self.probe.notice(event, heap);
    }
}

impl Machine {
    /// `(contract c v …)` → `v`, in a wrapper if it is a procedure. `parts` are an obligation and `v`.
    #[cold]
    pub(super) fn monitor(
        &mut self,
        program: &Program,
        parts: Operands,
        mut probe: &mut dyn Probe,
    ) -> Outcome<Move> {
        self.report(Step::CheckContract, &mut probe);
        let values = self.values(parts);
        let (Some(obligation), Some(&value)) = (Obligation::from_parts(values), values.last())
        else {
            return Err(broken("a check has lost its contract"));
        };
        let mut monitor = Monitor { machine: self, program, probe };
        let value = program.notation.check_value(&mut monitor, obligation, value)?;
        self.continuation.drop_operands(parts);
        self.produce(value, &mut probe)
    }

    /// Rests at the check that a call `(contract c v positive negative NAME)` asks for.
    #[cold]
    pub(in crate::machine) fn rest_at_monitor(&mut self, id: NodeId, call: Operands) -> Move {
        let part =
            |index: usize| self.values(call).get(index).copied().unwrap_or(Value::Bool(false));
        let parts = [1, 3, 4, 5, 2].map(part);
        self.continuation.drop_operands(call);
        let parts = self.continuation.push_operands(parts);
        self.rest_at(id, CheckRedex::Monitor { parts })
    }

    /// Rests at the call of a wrapper. Substitution takes no step for a constructor, even if that
    /// has a signature.
    #[cold]
    pub(in crate::machine) fn rest_at_monitored_call(
        &mut self,
        id: NodeId,
        parts: Operands,
    ) -> Move {
        let only_constructs = matches!(self.heap.without_signatures(self.values(parts)[0]),
            Value::Builtin(builtin, _) if self.program.builtin(builtin)
                .only_constructs(self.inspector(), self.values(parts.skip(1))));
        match only_constructs {
            true => self.rest_at(id, ControlRedex::Open { parts }),
            false => self.rest_at(id, Redex::Call { parts }),
        }
    }

    /// The wrapper that a call of this procedure goes through. A function that is defined with a
    /// signature is itself the value of its name, so that the views show it as they show any other.
    pub(in crate::machine) fn wrapper_of(
        &self,
        program: &Program,
        procedure: Value,
    ) -> Option<Monitored> {
        let Value::Closure(id) = procedure else { return self.heap.monitored(procedure) };
        let Some(Owner::Global(global)) = self.heap.closure(id).owner else { return None };
        let wrapper = self.heap.global(program.tree.signatures.get(&global)?.wrapper);
        self.heap.monitored(wrapper).filter(|wrapper| wrapper.procedure == procedure)
    }

    /// Checks the arguments for each wrapper, and then calls the procedure, all in one tick.
    #[cold]
    pub(in crate::machine) fn call_monitored(
        &mut self,
        program: &Program,
        parts: Operands,
        mut probe: &mut dyn Probe,
    ) -> Outcome<Move> {
        let mut call = self.values(parts).to_vec();
        let mut results = vec![];
        while let Some(wrapper) = self.wrapper_of(program, call[0]) {
            let mut monitor = Monitor { machine: self, program, probe };
            let result = program.notation.check_arguments(&mut monitor, wrapper, &mut call[1..]);
            results.extend(result.inspect_err(|_| self.report(Step::CheckContract, &mut probe))?);
            self.heap.charge(1);
            if std::mem::replace(&mut call[0], wrapper.procedure) == wrapper.procedure {
                break;
            }
        }
        self.continuation.drop_operands(parts);
        // The report of a preview is read once it has been undone, so its operands must not move.
        if !self.is_previewing() {
            results.into_iter().for_each(|result| self.wait_to_check(result));
        }
        self.call_next(program, call);
        let mut probe: &mut dyn Probe = &mut AsBefore { probe, parts };
        if let Redex::Call { parts } = self.registers.control.redex
            && let Value::Closure(callee) = self.values(parts)[0]
        {
            return self.arrange_call(program, callee, parts, &mut probe);
        }
        self.contract_apart(program, probe)
    }

    /// Leaves the check of a call's result waiting. A tail call shares an equal check that waits
    /// already, so a loop takes no room.
    pub(in crate::machine) fn wait_to_check(&mut self, result: Obligation) {
        // No redex holds operands now, and the layers are found from where its operands start.
        self.registers.control.redex = Redex::Start;
        let waiting = self
            .layers()
            .find(|layer| !matches!(layer.wait, Wait::Return { kind, .. } if kind.is_body()));
        let is_waiting = waiting.is_some_and(|layer| {
            layer.wait == Wait::Contract
                && layer.evaluated.starts_with(&result.parts()[..Obligation::PARTS - 1])
        });
        if !is_waiting {
            self.continuation.push_operands(result.parts());
            self.wait(self.registers.control.node, Wait::Contract);
        }
    }

    /// Holds each name that the redex has just defined to its signature, if it has one.
    #[cold]
    pub(in crate::machine) fn apply_signatures(
        &mut self,
        program: &Program,
        probe: &mut dyn Probe,
    ) -> Outcome<()> {
        let tree = &program.tree;
        for name in tree.names_defined_by(self.registers.control.node) {
            let signed = name.global().and_then(|it| tree.signatures.get_key_value(&it));
            let Some((&global, signature)) = signed.filter(|_| !self.is_previewing()) else {
                continue;
            };
            let obligation =
                Obligation::of_signature(signature.node, Value::Symbol(name.name.symbol));
            let value = self.heap.global(global);
            let is_own_function = self.heap.owner(value) == Some(Owner::Global(global));
            let mut monitor = Monitor { machine: self, program, probe };
            let checked = program.notation.check_value(&mut monitor, obligation, value)?;
            let holder = if is_own_function { signature.wrapper } else { global };
            self.store(Location::Global(holder), checked);
        }
        Ok(())
    }
}
