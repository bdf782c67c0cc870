//! Going down into the forms that evaluate their parts one at a time, and may not need them all:
//! a sequence, `and`, `or` and `cond`.

use crate::machine::{ConditionalRedex, Connective, Machine, Move, Outcome, Program, Value, Wait};
use crate::syntax::{ClauseForm, Kind, LastPart, Node, NodeId};

/// The forms that evaluate their parts in turn, the last in tail position.
#[derive(Clone, Copy)]
pub(in crate::machine) enum Series {
    Sequence,
    And,
    Or,
}

impl Machine {
    #[inline]
    pub(in crate::machine) fn first_of_series(
        &mut self,
        node: &Node,
        id: NodeId,
        series: Series,
    ) -> Move {
        match *node.children {
            [] => {
                let value = match series {
                    Series::Sequence => Value::Void,
                    Series::And => Value::Bool(true),
                    Series::Or => Value::Bool(false),
                };
                self.rest_at(id, ConditionalRedex::Empty { value })
            }
            [only] => self.rest_at(id, ConditionalRedex::Unwrap { remaining: only }),
            _ => self.part_of_series(node, id, series, 0),
        }
    }

    #[inline]
    pub(in crate::machine) fn part_of_series(
        &mut self,
        node: &Node,
        id: NodeId,
        series: Series,
        index: u32,
    ) -> Move {
        // Nothing waits for the last part, whose value is that of the whole.
        if index as usize + 1 < node.children.len() {
            let wait = match series {
                Series::Sequence => Wait::Statement { index },
                Series::And => Wait::Conjunct { index },
                Series::Or => Wait::Disjunct { index },
            };
            self.wait(id, wait);
        }
        Move::Down(node.children[index as usize])
    }

    /// Goes on with a sequence whose statement `index` has its value.
    #[inline]
    pub(in crate::machine) fn after_statement(
        &mut self,
        program: &Program,
        id: NodeId,
        index: u32,
    ) -> Outcome<Move> {
        let (sequence, value) = (&program.tree.nodes[id], self.continuation.pop_operand()?);
        // No term shows a value for a definition, so dropping it is no step.
        if program.tree.nodes[sequence.children[index as usize]].is_definition() {
            return Ok(self.part_of_series(sequence, id, Series::Sequence, index + 1));
        }
        Ok(self.rest_at(id, ConditionalRedex::Discard { index, value }))
    }

    /// Goes on with an `and` or an `or` whose part `index` has its value.
    #[inline]
    pub(in crate::machine) fn after_test(
        &mut self,
        program: &Program,
        id: NodeId,
        connective: Connective,
        index: u32,
    ) -> Outcome<Move> {
        let node = &program.tree.nodes[id];
        let test = self.continuation.pop_operand()?;
        let last = node.children.len() as u32 - 1;
        let (redex, wait_for_last) = match connective {
            Connective::And => {
                (ConditionalRedex::And { index, test }, Wait::Conjunct { index: last })
            }
            Connective::Or => {
                (ConditionalRedex::Or { index, test }, Wait::Disjunct { index: last })
            }
        };
        // `(and #true e)` is no redex if `e` is to be tested: the form stays, and waits for it.
        if let Kind::And(LastPart::Tested) | Kind::Or(LastPart::Tested) = node.kind
            && index + 1 == last
            && test == connective.undecided()
        {
            self.wait(id, wait_for_last);
            return Ok(Move::Down(node.body()));
        }
        Ok(self.rest_at(id, redex))
    }

    #[inline]
    pub(in crate::machine) fn first_clause(
        &mut self,
        program: &Program,
        cond: &Node,
        id: NodeId,
    ) -> Move {
        let Some(&first) = cond.children.first() else {
            return self.rest_at(id, ConditionalRedex::Empty { value: Value::Void });
        };
        let first = &program.tree.nodes[first];
        if matches!(first.kind, Kind::Clause(ClauseForm::Else)) {
            return self.rest_at(id, ConditionalRedex::Unwrap { remaining: first.body() });
        }
        self.try_clause(program, cond, id, 0)
    }

    /// Goes down into the test of a clause of `cond`, or into the body of an `else`.
    #[inline(always)]
    pub(in crate::machine) fn try_clause(
        &mut self,
        program: &Program,
        cond: &Node,
        id: NodeId,
        index: u32,
    ) -> Move {
        let Some(&clause) = cond.children.get(index as usize) else {
            return self.found(Value::Void, id);
        };
        let clause = &program.tree.nodes[clause];
        if matches!(clause.kind, Kind::Clause(ClauseForm::Else)) {
            return Move::Down(clause.body());
        }
        self.wait(id, Wait::ClauseTest { index });
        Move::Down(clause.children[0])
    }
}
