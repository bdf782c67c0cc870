//! Chapter 7: patterns. One step finds the first clause that fits, and binds its variables:
//!
//!     (match '(1 2) [(list a) a] [(list a b) (+ a b)])
//!     (+ 1 2)
//!
//! A guard takes steps of its own, and meanwhile the other clauses wait:
//!
//!     (match 5 [n #:when (< n 0) (- n)] [n n])
//!     (if (< 5 0) (- 5) (match 5 [n n]))
//!
//! A predicate of the program's is called as a guard is. If the pattern fails only after that
//! predicate's place, it is called all the same, since it may print or raise:
//!
//!     (match '(1 2) [(list (? p a) 3) a] [_ 0])
//!     (if (and (p 1) #f) 1 (match '(1 2) [_ 0]))

use crate::machine::matching::Unfit;
use crate::machine::{
    ActivationKind, Conditional, CountedBy, Evaluated, Event, FrameId, Machine, Matching, Move,
    Operands, Outcome, Probe, Program, Share, Step, Stuck, Test, Value, Wait, broken,
};
use crate::syntax::{Kind, NodeId};

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
#[rustfmt::skip]
pub enum PatternRedex {
    /// A match, of which the clauses before the child `first` have been dropped.
    Match { first: u32, subjects: Operands },
    /// The values are the subjects of a match, and then the value of a clause's guard.
    Guard { index: u32, values: Operands },
}

impl PatternRedex {
    #[inline(always)]
    pub(super) fn facts(self) -> (CountedBy, Evaluated) {
        match self {
            Self::Match { subjects: values, .. } | Self::Guard { values, .. } => {
                (CountedBy::Both, Evaluated::Operands(values))
            }
        }
    }
}

impl Machine {
    pub(super) fn contract_pattern(
        &mut self,
        program: &Program,
        redex: PatternRedex,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        match redex {
            PatternRedex::Match { first, subjects } => {
                self.choose_pattern(program, first, subjects, probe)
            }
            PatternRedex::Guard { index, values } => self.heed_guard(program, index, values, probe),
        }
    }

    /// Tries the clauses from the child `first` on.
    #[cold]
    fn choose_pattern(
        &mut self,
        program: &Program,
        first: u32,
        subjects: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let values = self.values(subjects).to_vec();
        let mut matching = Matching::default();
        let clauses = &self.redex_node(program).children[first as usize..];
        for (index, &clause) in (first..).zip(clauses) {
            let fit = self.fit_clause(program, clause, &values).inspect_err(|_| {
                self.report(Step::FailInPattern { clause }, probe);
            });
            let guard = match fit? {
                Ok(shares) => {
                    matching.shares = shares;
                    program.tree.guard_and_body(clause).0
                }
                Err(Unfit { misfit, shares }) => {
                    let Some(guard) = failing_guard(program, clause, &shares) else {
                        matching.skipped.push((clause, misfit));
                        continue;
                    };
                    let or_void = |share: Option<Share>| share.unwrap_or(Share::One(Value::Void));
                    matching.shares = shares.into_iter().map(or_void).collect();
                    matching.doom = Some(misfit);
                    Some(guard)
                }
            };
            return self.take_pattern(program, index, guard, subjects, &matching, probe);
        }
        let Kind::Match { keyword, .. } = self.redex_node(program).kind else {
            return Err(broken("another form has clauses with patterns"));
        };
        let stuck = self.stuck(Stuck::NoMatch { keyword, subjects }, probe);
        probe.notice(Event::Matched(&matching), &self.heap);
        stuck
    }

    fn take_pattern(
        &mut self,
        program: &Program,
        index: u32,
        guard: Option<NodeId>,
        subjects: Operands,
        matching: &Matching,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let clause = self.clause_at(program, index);
        let scope = program.tree.nodes[clause].scope;
        let scope = scope.ok_or_else(|| broken("a clause of a match has no scope"))?;
        let new = self.next_frame(program, scope, self.registers.env);
        self.report(Step::Match { clause, frame: new }, probe);
        probe.notice(Event::Matched(matching), &self.heap);

        let values = self.push_shares(&matching.shares)?;
        let frame = self.make_frame(program, new, values)?;
        probe.notice(Event::Framed { frame: new, callee: None }, &self.heap);

        let (_, body) = program.tree.guard_and_body(clause);
        let Some(guard) = guard else { return Ok(self.enter_clause(body, frame, subjects, probe)) };
        self.registers.env = frame;
        let wait = Wait::Guard { index: index as u16, subjects: subjects.len() as u8 };
        self.wait(self.registers.control.node, wait);
        Ok(Move::Down(guard))
    }

    /// Takes or drops the clause at child `index`, by its guard's value, the last of `values`.
    #[cold]
    fn heed_guard(
        &mut self,
        program: &Program,
        index: u32,
        values: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let value = self.values(values)[values.len() - 1];
        let Some(is_true) = program.truth.of(value) else {
            return self.stuck(Stuck::NotACondition { form: Conditional::Cond, value }, probe);
        };
        self.report(Step::Guard { test: Test { value, is_true } }, probe);
        let frame = self.registers.env;
        if is_true {
            let (_, body) = program.tree.guard_and_body(self.clause_at(program, index));
            return Ok(self.enter_clause(body, frame, values, probe));
        }
        self.continuation.pop_operand()?;
        self.registers.env = self.heap.frame(frame).parent;
        let subjects = self.continuation.top_operands(values.len() as u32 - 1);
        let others = PatternRedex::Match { first: index + 1, subjects };
        Ok(self.rest_at(self.registers.control.node, others))
    }

    fn clause_at(&self, program: &Program, index: u32) -> NodeId {
        self.redex_node(program).children[index as usize]
    }

    fn enter_clause(
        &mut self,
        body: NodeId,
        frame: FrameId,
        used_up: Operands,
        probe: &mut impl Probe,
    ) -> Move {
        self.continuation.drop_operands(used_up);
        self.enter_body(ActivationKind::Let, frame, probe);
        Move::Down(body)
    }
}

/// The guard that calls the predicates which a pattern reached before it failed, if there are any.
fn failing_guard(program: &Program, clause: NodeId, shares: &[Option<Share>]) -> Option<NodeId> {
    let tree = &program.tree;
    let slots = &tree.patterns_of(clause)?.predicate_slots;
    let reached = slots.iter().take_while(|&&slot| shares[slot].is_some()).count();
    Some(tree.nodes[tree.nodes[clause].body()].children[reached.checked_sub(1)?])
}
