//! Chapter 2: the rules that choose what to evaluate next. What they choose is in tail position:
//! the form that chose it does not wait for its value.
//!
//!     (+ 1 (if (< 2 3) (f 4) 5))
//!     (+ 1 (if #t (f 4) 5))
//!     (+ 1 (f 4))                     only (+ 1 □) waits for the call

mod series;

pub(in crate::machine) use series::Series;

use crate::machine::{
    Branch, Cause, Conditional, Connective, CountedBy, Decision, Evaluated, Machine, Move, Outcome,
    Probe, Program, ShortCircuit, Step, Stuck, Test, Value, broken, fault,
};
use crate::syntax::{ClauseForm, IfForm, Kind, Node, NodeId, Testing};

/// The redexes of chapter 2. An `index` counts the children of the node.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
#[rustfmt::skip]
pub enum ConditionalRedex {
    If { form: IfForm, test: Value },
    Cond { index: u32, test: Value },
    Case { key: Value },
    And { index: u32, test: Value },
    Or { index: u32, test: Value },
    /// A sequence whose statement has a value, which nothing uses.
    Discard { index: u32, value: Value },
    /// A sequence, `and` or `or` of one part, or a `cond` that starts with `else`.
    Unwrap { remaining: NodeId },
    /// A sequence, `and`, `or` or `cond` of no parts, which stands for `value`.
    Empty { value: Value },
}

impl ConditionalRedex {
    #[inline(always)]
    pub(super) fn facts(self) -> (CountedBy, Evaluated) {
        match self {
            Self::If { test, .. }
            | Self::Cond { test, .. }
            | Self::Case { key: test }
            | Self::And { test, .. }
            | Self::Or { test, .. } => (CountedBy::Both, Evaluated::Value(test)),
            // With environments, tidying the term is no step.
            Self::Discard { value, .. } => (CountedBy::Subst, Evaluated::Value(value)),
            Self::Unwrap { .. } | Self::Empty { .. } => (CountedBy::Subst, Evaluated::None),
        }
    }
}

impl Machine {
    #[inline(always)]
    pub(super) fn contract_conditional(
        &mut self,
        program: &Program,
        redex: ConditionalRedex,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        match redex {
            ConditionalRedex::If { form, test } => self.choose_branch(program, form, test, probe),
            ConditionalRedex::Cond { index, test } => {
                self.choose_clause(program, index, test, probe)
            }
            ConditionalRedex::Case { key } => self.choose_case(program, key, &mut probe.erased()),
            ConditionalRedex::And { index, test } => {
                self.short_circuit(program, Connective::And, index, test, probe)
            }
            ConditionalRedex::Or { index, test } => {
                self.short_circuit(program, Connective::Or, index, test, probe)
            }
            // (begin v e …)  →  (begin e …)
            ConditionalRedex::Discard { index, value } => {
                self.report(Step::Discard { value }, probe);
                let (sequence, id) = (self.redex_node(program), self.registers.control.node);
                Ok(self.part_of_series(sequence, id, Series::Sequence, index + 1))
            }
            // (begin e)  →  e
            ConditionalRedex::Unwrap { remaining } => {
                self.report(Step::Simplify, probe);
                Ok(Move::Down(remaining))
            }
            // (and)  →  #t
            ConditionalRedex::Empty { value } => {
                self.report(Step::Simplify, probe);
                self.produce(value, probe)
            }
        }
    }

    /// `(if v a b)` → `a` or `b`.
    #[inline(always)]
    fn choose_branch(
        &mut self,
        program: &Program,
        form: IfForm,
        value: Value,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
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
            Branch::First(expression) | Branch::Second(expression) => Ok(Move::Down(expression)),
            Branch::Neither => self.produce(Value::Void, probe),
        }
    }

    /// `(cond (v body) more …)` → `body`, or `(cond more …)`.
    #[inline(always)]
    fn choose_clause(
        &mut self,
        program: &Program,
        index: u32,
        value: Value,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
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
        if is_last && let Some(message) = program.truth_in(cond).no_clause_error {
            return Err(fault(message).because(Cause::NoClause("cond")));
        }
        Ok(self.try_clause(program, cond, self.registers.control.node, index + 1))
    }

    #[inline(always)]
    fn take_clause(
        &mut self,
        program: &Program,
        clause: &Node,
        test: Value,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        self.pass_to_receiver(program, clause, test)?;
        match clause.children.get(1) {
            Some(&body) => Ok(Move::Down(body)),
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
    fn choose_case(
        &mut self,
        program: &Program,
        key: Value,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        for &id in &self.redex_node(program).children[1..] {
            let clause = &program.tree.nodes[id];
            if self.selects(program, clause, key)? {
                self.report(Step::Case { key, clause: Some(id) }, probe);
                self.pass_to_receiver(program, clause, key)?;
                return Ok(Move::Down(clause.body()));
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
    fn short_circuit(
        &mut self,
        program: &Program,
        connective: Connective,
        index: u32,
        value: Value,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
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
        let test = Test { value, is_true };
        self.report(Step::Connective { connective, test, decision }, probe);

        if decision == Decision::GoesOn {
            return Ok(self.part_of_series(node, self.registers.control.node, series, index + 1));
        }
        match program.truth_in(node).short_circuit {
            ShortCircuit::GivesTest => self.produce(value, probe),
            ShortCircuit::GivesBoolean => self.produce(Value::Bool(is_true), probe),
        }
    }
}
