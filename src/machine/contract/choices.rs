//! The rules that choose what to evaluate next. What they choose is in tail position: the form
//! that chose it does not wait for its value.

use super::*;
use crate::syntax::{ClauseForm, IfForm, Kind, Node, NodeId, Testing};

impl Machine {
    /// `(if v a b)` → `a` or `b`.
    #[inline(always)]
    pub(super) fn choose_branch(
        &mut self,
        program: &Program,
        form: IfForm,
        value: Value,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let Some(is_true) = program.truth_in(self.redex_node(program)).of(value) else {
            return self.stuck(Stuck::NotACondition { form: Conditional::If(form), value }, probe);
        };
        let children = &self.redex_node(program).children;
        let branch = if form.takes_first(is_true) {
            Branch::First(children[1])
        } else if let Some(&alternative) = children.get(2) {
            Branch::Second(alternative)
        } else {
            Branch::Neither
        };
        self.report(Step::If { form, test: Test { value, is_true }, branch }, probe);

        match branch {
            Branch::First(expression) | Branch::Second(expression) => {
                Ok(Next::Evaluate(expression))
            }
            Branch::Neither => self.produce(Value::Void, probe),
        }
    }

    /// `(cond (v body) more …)` → `body`, or `(cond more …)`.
    #[inline]
    pub(super) fn choose_clause(
        &mut self,
        program: &Program,
        index: u32,
        value: Value,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let Some(is_true) = program.truth_in(self.redex_node(program)).of(value) else {
            return self.stuck(Stuck::NotACondition { form: Conditional::Cond, value }, probe);
        };
        self.report(Step::Cond { test: Test { value, is_true } }, probe);

        let cond = self.redex_node(program);
        if is_true {
            let clause = &program.tree.nodes[cond.children[index as usize]];
            return self.take_clause(program, clause, value, probe);
        }
        let is_last = index as usize + 1 == cond.children.len();
        if is_last && let Some(message) = program.truth_in(self.redex_node(program)).no_clause_error
        {
            return Err(fault(message).because(Cause::NoClause("cond")));
        }
        Ok(self.try_clause(program, cond, self.registers.control.node, index + 1))
    }

    #[inline]
    fn take_clause(
        &mut self,
        program: &Program,
        clause: &Node,
        test: Value,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        self.pass_to_receiver(program, clause, test)?;
        match clause.children.get(1) {
            Some(&body) => Ok(Next::Evaluate(body)),
            None => self.produce(test, probe),
        }
    }

    /// `(test => receiver)` passes the test's value on, in a hidden frame.
    #[inline]
    fn pass_to_receiver(&mut self, program: &Program, clause: &Node, value: Value) -> Outcome<()> {
        if let Some(scope) = clause.scope {
            let new = self.next_frame(program, scope, self.registers.env);
            let tested = self.continuation.push_operands([value]);
            self.registers.env = self.make_frame(program, new, tested)?;
        }
        Ok(())
    }

    /// `(case v ((datum …) body) …)` → the body of the first clause that lists `v`.
    pub(super) fn choose_case(
        &mut self,
        program: &Program,
        key: Value,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        for &id in &self.redex_node(program).children[1..] {
            let clause = &program.tree.nodes[id];
            if self.selects(program, clause, key)? {
                self.report(Step::Case { key, clause: Some(id) }, probe);
                self.pass_to_receiver(program, clause, key)?;
                return Ok(Next::Evaluate(clause.body()));
            }
        }
        self.report(Step::Case { key, clause: None }, probe);
        if let Some(message) = program.truth_in(self.redex_node(program)).no_case_error {
            return Err(fault(message).because(Cause::NoClause("case")));
        }
        self.produce(Value::Void, probe)
    }

    fn selects(&self, program: &Program, clause: &Node, key: Value) -> Outcome<bool> {
        if clause.kind == Kind::Clause(ClauseForm::Else) {
            return Ok(true);
        }
        if let Kind::Literal(list) = program.tree.nodes[clause.children[0]].kind
            && let Some(data) = self.heap.items(self.heap.constant(list))
        {
            let is_by_parts = self.redex_node(program).testing != Testing::Usual;
            for datum in data {
                if self.heap.is_eqv(datum, key)
                    || (is_by_parts && program.notation.is_equal(self.inspector(), datum, key)?)
                {
                    return Ok(true);
                }
            }
            return Ok(false);
        }
        Err(broken("a clause of case has no list of data"))
    }

    /// `(and v more …)` → `v` if that is false, and otherwise `(and more …)`. `or` is its mirror.
    #[inline]
    pub(super) fn short_circuit(
        &mut self,
        program: &Program,
        connective: Connective,
        index: u32,
        value: Value,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let Some(is_true) = program.truth_in(self.redex_node(program)).of(value) else {
            let form = Conditional::Connective(connective);
            return self.stuck(Stuck::NotACondition { form, value }, probe);
        };
        let (series, is_decided) = match connective {
            Connective::And => (Series::And, !is_true),
            Connective::Or => (Series::Or, is_true),
        };
        let node = self.redex_node(program);
        let decision = match is_decided {
            _ if index as usize + 1 == node.children.len() => Decision::IsLast,
            true => Decision::SkipsTheRest,
            false => Decision::GoesOn,
        };
        self.report(
            Step::Connective { connective, test: Test { value, is_true }, decision },
            probe,
        );

        if decision == Decision::GoesOn {
            return Ok(self.part_of_series(node, self.registers.control.node, series, index + 1));
        }
        match program.truth_in(self.redex_node(program)).short_circuit {
            ShortCircuit::GivesTest => self.produce(value, probe),
            ShortCircuit::GivesBoolean => self.produce(Value::Bool(is_true), probe),
        }
    }

    /// `(begin v more …)` → `(begin more …)`.
    #[inline]
    pub(super) fn discard(
        &mut self,
        program: &Program,
        index: u32,
        value: Value,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        self.report(Step::Discard { value }, probe);
        let sequence = self.redex_node(program);
        Ok(self.part_of_series(sequence, self.registers.control.node, Series::Sequence, index + 1))
    }

    /// `(begin e)` → `e`, and likewise `(and e)`, `(or e)` and `(cond (else e))`.
    pub(super) fn unwrap(&mut self, remaining: NodeId, probe: &mut impl Probe) -> Outcome<Next> {
        self.report(Step::Simplify, probe);
        Ok(Next::Evaluate(remaining))
    }

    /// `(and)` → true, and likewise the other forms that have no parts.
    pub(super) fn simplify_to(&mut self, value: Value, probe: &mut impl Probe) -> Outcome<Next> {
        self.report(Step::Simplify, probe);
        self.produce(value, probe)
    }

    /// An expression that had to fail has a value, which is itself a failure.
    pub(super) fn miss_error(
        &mut self,
        program: &Program,
        values: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let (Kind::ExpectError { keyword }, &[.., value]) =
            (self.redex_node(program).kind, self.values(values))
        else {
            return Err(broken("a handler belongs to a form that expects no error"));
        };
        self.stuck(Stuck::MissedError { keyword, value }, probe)
    }
}
