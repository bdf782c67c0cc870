//! Returning, choosing and applying in passing.
//!
//! Each of these takes a step that the machine would otherwise rest at, so each first asks
//! `is_awaited`: a form must not end without a rest, or its last redex would be unknown.

use super::shortcut::Shortcut;
use crate::machine::decompose::Next;
use crate::machine::*;
use crate::syntax::{Calling, ClauseForm, IfForm, Kind, Node, NodeId};

/// What a test would come to, were it evaluated and looked at.
struct Foreseen {
    is_true: bool,
    cost: Clock,
}

/// Returning.
impl Machine {
    /// Takes the return that waits innermost, if the call is an operand. The value stays where it
    /// is, as the last of those evaluated.
    #[inline(always)]
    pub(in crate::machine) fn return_in_passing(&mut self, probe: &impl Probe) -> bool {
        let may_pass = self.may_pass_unseen(probe)
            && self.registers.world.tracing.is_none()
            && self.continuation.is_returning_to_operand();
        if may_pass {
            self.continuation.pop();
            self.registers.clock.add(Clock::STEP_OF_ENV);
        }
        may_pass
    }

    /// Counts the step that drops the value of a statement, if that may be done at once.
    #[inline(always)]
    pub(in crate::machine) fn discard_in_passing(&mut self, probe: &impl Probe) -> bool {
        let may_pass = self.may_pass_unseen(probe) && self.is_awaited();
        if may_pass {
            self.registers.clock.add(Clock::STEP_OF_SUBST);
        }
        may_pass
    }
}

/// Choosing.
impl Machine {
    /// The branch of an `if` whose test is a calculation.
    #[inline(always)]
    pub(in crate::machine) fn branch_in_passing(
        &mut self,
        program: &Program,
        form: IfForm,
        node: &Node,
        probe: &impl Probe,
    ) -> Option<NodeId> {
        let test = self.foresee(program, node.children[0], probe)?;
        let branch = branch_of(node, form, test.is_true)?;
        self.registers.clock.add(test.cost);
        Some(branch)
    }

    /// The branch of an `if` whose test has been evaluated, and is the last value found.
    #[inline(always)]
    pub(in crate::machine) fn test_in_passing(
        &mut self,
        program: &Program,
        form: IfForm,
        node: &Node,
        probe: &impl Probe,
    ) -> Option<NodeId> {
        if !self.may_pass_unseen(probe) || !self.is_awaited() {
            return None;
        }
        let is_true = program.truth_in(node).of(self.continuation.last_operand()?)?;
        let branch = branch_of(node, form, is_true)?;
        self.continuation.drop_operands(self.continuation.top_operands(1));
        self.registers.clock.add(Clock::STEP_OF_BOTH);
        Some(branch)
    }

    /// Goes through the clauses of a `cond` for as long as their tests are calculations.
    #[inline(always)]
    pub(in crate::machine) fn clauses_in_passing(
        &mut self,
        program: &Program,
        cond: &Node,
        id: NodeId,
        probe: &impl Probe,
    ) -> Option<Next> {
        // It may be an error for the last test to be false, so that goes the long way.
        let (_, before_last) = cond.children.split_last()?;
        let mut passed = 0;
        while let Some(&clause) = before_last.get(passed as usize)
            && let clause = &program.tree.nodes[clause]
            && let (Kind::Clause(ClauseForm::Test), &[test, body]) =
                (&clause.kind, &*clause.children)
            && let Some(test) = self.foresee(program, test, probe)
        {
            self.registers.clock.add(test.cost);
            if test.is_true {
                return Some(Next::Evaluate(body));
            }
            passed += 1;
        }
        (passed > 0).then(|| self.try_clause(program, cond, id, passed))
    }

    /// Nothing is changed, so the caller may still go the long way.
    #[inline(always)]
    fn foresee(&self, program: &Program, test: NodeId, probe: &impl Probe) -> Option<Foreseen> {
        let calculation = program.shortcuts.calculation(test)?;
        let mut cost = calculation.cost;
        cost.add(Clock::STEP_OF_BOTH);
        if probe.may_skip_control()
            && self.may_pass(test, cost.ticks, probe)
            && self.is_awaited()
            && let Some(Value::Bool(is_true)) = calculation.value(self, program)
        {
            return Some(Foreseen { is_true, cost });
        }
        None
    }
}

#[inline(always)]
fn branch_of(node: &Node, form: IfForm, is_true: bool) -> Option<NodeId> {
    node.children.get(if form.takes_first(is_true) { 1 } else { 2 }).copied()
}

/// Applying.
impl Machine {
    /// Applies a quick built-in, if `node` is a call of one and its operands have been evaluated.
    /// The result takes their place. Says whether it could.
    #[inline(always)]
    pub(in crate::machine) fn apply_in_passing(
        &mut self,
        program: &Program,
        node: &Node,
        id: NodeId,
        probe: &impl Probe,
    ) -> bool {
        let Shortcut::Application(builtin, _) = *program.shortcuts.of(id) else { return false };
        let builtin = program.builtin(builtin);
        let has_operator = matches!(node.kind, Kind::Call);
        // Such a call may have keywords, or be partial.
        if has_operator && program.tree.calling != Calling::ByPosition {
            return false;
        }
        let parts = self.continuation.top_operands(node.operands);
        let arguments = parts.skip(usize::from(has_operator));
        // The tick after which a collection is due must come to rest.
        if self.may_pass_unseen(probe)
            && self.is_awaited()
            && self.heap.has_room_for_pair()
            && let Some(value) = self.apply_quickly(builtin, arguments)
        {
            let only_constructs = has_operator
                && builtin.only_constructs(self.inspector(), self.continuation.values(arguments));
            let cost = if only_constructs { Clock::STEP_OF_ENV } else { Clock::STEP_OF_BOTH };
            self.continuation.drop_operands(parts);
            self.continuation.push_operand(value);
            self.registers.clock.add(cost);
            return true;
        }
        false
    }

    /// The result of a built-in, if that can be had without calling its own code.
    #[inline(always)]
    pub(in crate::machine) fn apply_quickly(
        &mut self,
        builtin: &Builtin,
        arguments: Operands,
    ) -> Option<Value> {
        let arguments = self.continuation.values(arguments);
        if let Some(primitive) = builtin.primitive {
            return primitive.apply(&self.heap, arguments);
        }
        if let (Effect::MakesPair, &[car, cdr]) = (builtin.effect, arguments)
            && (builtin.guard.is_none() || cdr.is_proper_list())
        {
            return Some(self.heap.cons(car, cdr));
        }
        None
    }
}

impl Builtin {
    /// Whether `apply_quickly` knows it.
    pub(super) fn is_quick(&self) -> bool {
        self.primitive.is_some() || self.effect == Effect::MakesPair
    }
}
