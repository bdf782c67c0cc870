//! Choosing and applying in passing.
//!
//! Each function here takes a step that the machine would otherwise rest at, so it first asks
//! `is_awaited`: a form must not end without a rest, or its last redex would be unknown.

use crate::machine::{
    Builtin, Clock, Effect, Machine, Move, Operands, Probe, Program, Value, has_keyword,
};
use crate::syntax::{ClauseForm, IfForm, Kind, Node, NodeId};

/// What a test would come to, were it evaluated and looked at.
struct Foreseen {
    is_true: bool,
    cost: Clock,
}

/// Choosing.
impl Machine {
    /// The branch of an `if` whose test is a calculation.
    #[inline(always)]
    pub(super) fn branch_in_passing(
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
    pub(super) fn test_in_passing(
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
    pub(super) fn clauses_in_passing(
        &mut self,
        program: &Program,
        cond: &Node,
        id: NodeId,
        probe: &impl Probe,
    ) -> Option<Move> {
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
                return Some(Move::Down(body));
            }
            passed += 1;
        }
        (passed > 0).then(|| self.try_clause(program, cond, id, passed))
    }

    /// Works out a test that is a calculation. Nothing changes, so the caller may still decline.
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
    /// Applies a quick built-in to the operands of `node`, which have been evaluated, and leaves the
    /// result in their place. Says whether it could.
    #[inline(always)]
    pub(super) fn apply_in_passing(
        &mut self,
        program: &Program,
        node: &Node,
        probe: &impl Probe,
    ) -> bool {
        let parts = self.continuation.top_operands(node.operands);
        let (builtin, has_operator) = match (node.kind, self.values(parts)) {
            (Kind::Operator(builtin), _) => (program.builtin(builtin), false),
            (Kind::Call, &[Value::Builtin(builtin, _), ..]) => (program.builtin(builtin), true),
            _ => return false,
        };
        let arguments = parts.skip(usize::from(has_operator));
        // Such a call may be partial, or have a keyword where a primitive would see a value.
        if has_operator
            && (builtin.is_curried || program.tree.has_conventions)
            && (arguments.len() < builtin.arity.min || has_keyword(self.values(arguments)))
        {
            return false;
        }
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
    fn apply_quickly(&mut self, builtin: &Builtin, arguments: Operands) -> Option<Value> {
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
