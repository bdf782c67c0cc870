//! The current term: the redex, plugged into each waiting expression in turn, from the inside out.

use super::read_back::{Detail, ReadBack};
use crate::lang::{Mark, Shape, Term, decimal};
use crate::machine::*;
use crate::syntax::{Kind, NodeId, Number};

/// More waiting expressions than this would only fill the screen with indentation.
const DEEPEST_ON_SCREEN: usize = 100;

/// The values that the part of the stack not yet read has evaluated.
struct Operands<'a> {
    values: &'a [Value],
    produced: Option<usize>,
}

impl ReadBack<'_> {
    /// The term, the lifted definitions that have no value yet, and whether context is left out.
    pub fn current_term(
        &mut self,
        detail: Detail,
        produced: Option<usize>,
    ) -> (Term, Vec<Term>, bool) {
        let machine = self.machine;
        // So many waiting expressions make a term far too long to be whole at any detail.
        const VERY_DEEP: usize = 7000;
        let (whole, part) =
            if machine.stack().len() > VERY_DEEP { (300, 200) } else { detail.room() };
        self.room = whole;
        let Some(redex) = machine.redex() else {
            let term = self.value(machine.answer());
            return (
                if machine.clock().steps(self.model) > 0 {
                    term.marked(Mark::Produced)
                } else {
                    term
                },
                vec![],
                false,
            );
        };
        let mut operands = Operands { values: machine.values(), produced };
        let (mut stack, mut pending) = (machine.stack(), vec![]);
        let mut term = self.within(part, |reading| reading.redex(redex, &mut operands));
        if let (Rule::Return, Some((waiting, rest))) = (redex.rule, stack.split_last()) {
            term = self.plug(term, waiting, &mut operands, &mut pending);
            stack = rest;
        }
        if !has_redex(&term) {
            term = term.marked(Mark::Redex);
        }
        if let (Rule::Discard, Model::Subst) = (redex.rule, self.model) {
            term = self.lift_definitions(term, redex.node, redex.index, &mut pending);
        }
        for (depth, waiting) in stack.iter().rev().enumerate() {
            if self.room <= 0 || detail == Detail::Screen && depth == DEEPEST_ON_SCREEN {
                return (term, pending, true);
            }
            term = self.within(if part == whole { whole } else { part / 2 }, |reading| {
                reading.plug(term, waiting, &mut operands, &mut pending)
            });
        }
        (term, pending, false)
    }

    /// Lets `read` take at most `most` of the room that is left.
    fn within(&mut self, most: isize, read: impl FnOnce(&mut Self) -> Term) -> Term {
        let kept = (self.room - most).max(0);
        self.room -= kept;
        let term = read(self);
        self.room = self.room.max(0) + kept;
        term
    }

    fn operand(&mut self, operands: &Operands, index: usize) -> Term {
        let term = self.value(operands.values[index]);
        if operands.produced == Some(index) { term.marked(Mark::Produced) } else { term }
    }

    fn take(&mut self, operands: &mut Operands, count: usize) -> Vec<Term> {
        let base = operands.values.len() - count;
        let terms = (base..base + count).map(|index| self.operand(operands, index)).collect();
        operands.values = &operands.values[..base];
        terms
    }

    /// The evaluated parts of a node. With environments, an operator that names a global
    /// procedure takes no step, so it stays as it was written.
    fn take_parts(&mut self, id: NodeId, operands: &mut Operands, count: usize) -> Vec<Term> {
        let first =
            operands.values.get(operands.values.len() - count).filter(|_| self.model == Model::Env);
        let written = first.and_then(|&operator| self.operator_name(id, operator));
        let mut parts = self.take(operands, count);
        if let Some(name) = written {
            parts[0].shape = Shape::Atom(name.as_str().into());
            parts[0].frame = None;
        }
        parts
    }

    fn take_one(&mut self, operands: &mut Operands) -> Term {
        self.take(operands, 1).pop().unwrap_or_else(Term::elided)
    }

    fn redex(&mut self, Redex { rule, node: id, index }: Redex, operands: &mut Operands) -> Term {
        let (node, env) = (&self.tree.nodes[id], self.machine.env());
        match (rule, node.kind) {
            (Rule::LookUp | Rule::Recall | Rule::Unalias | Rule::Resume | Rule::Unbound, _) => {
                operands.values = &operands.values[..operands.values.len() - 1];
                self.expression(id, env)
            }
            (Rule::Return, _) => self.take_one(operands),
            (Rule::Call | Rule::Builtin | Rule::Construct, Kind::Call | Kind::Loop(_)) => {
                Term::form(Kind::Call, self.take_parts(id, operands, index as usize))
            }
            (
                Rule::Discard | Rule::Branch,
                Kind::Sequence { .. }
                | Kind::And
                | Kind::Or
                | Kind::Cond
                | Kind::ExpectError { .. },
            ) => {
                let value = self.take_one(operands);
                self.items_from(value, id, env, index)
            }
            (Rule::AddTerm | Rule::AddFirstTerm, _) => {
                let term = self.take_one(operands);
                self.sum(Some(term), true, id, env, operands)
            }
            (Rule::NextTerm | Rule::FinishSum, _) => self.sum(None, false, id, env, operands),
            _ => {
                let parts = self.take(operands, node.operands as usize);
                self.rest_of_form(id, env, parts, node.operands as usize)
            }
        }
    }

    fn plug(
        &mut self,
        hole: Term,
        waiting: &Waiting,
        operands: &mut Operands,
        pending: &mut Vec<Term>,
    ) -> Term {
        let Waiting { wait, node, env, index } = *waiting;
        self.frame = env;
        match wait {
            Wait::Operand => {
                let mut parts = self.take_parts(node, operands, index as usize);
                parts.push(hole);
                self.rest_of_form(node, env, parts, index as usize + 1)
            }
            Wait::Item => {
                let term = self.items_from(hole, node, env, index);
                if self.model == Model::Subst {
                    self.lift_definitions(term, node, index, pending)
                } else {
                    term
                }
            }
            Wait::Term => self.sum(Some(hole), false, node, env, operands),
            _ => {
                operands.values =
                    &operands.values[..operands.values.len() - usize::from(wait == Wait::Promise)];
                let tag =
                    (self.model == Model::Env).then(|| self.viewer.frame_name(self.machine, env));
                self.room -= isize::from(hole.frame.is_none());
                Term { frame: hole.frame.clone().or(tag), ..hole }
            }
        }
    }

    /// What remains of a sequence, `and`, `or` or `cond`, with `current` as its child `index`.
    fn items_from(&mut self, mut current: Term, id: NodeId, env: FrameId, index: u32) -> Term {
        let node = &self.tree.nodes[id];
        if node.kind == Kind::Cond {
            current = self.rest_of_form(node.children[index as usize], env, vec![current], 1);
        }
        self.rest_of_form(id, env, vec![current], index as usize + 1)
    }

    /// Moves the definitions out of what remains of a body. A statement before one goes into it,
    /// so that effects keep their order.
    fn lift_definitions(
        &mut self,
        term: Term,
        id: NodeId,
        index: u32,
        pending: &mut Vec<Term>,
    ) -> Term {
        let is_definition =
            |part: &Term| part.as_form().is_some_and(|form| matches!(form.kind, Kind::Define(_)));
        let remaining = &self.tree.nodes[id].children[index as usize..];
        let (mut mark, has_definitions) =
            (term.mark, remaining.iter().any(|&item| self.tree.nodes[item].is_definition()));
        let form = match term.shape {
            Shape::Form(form) if has_definitions => form,
            _ => return term,
        };
        let mut sequence = |mut parts: Vec<Term>| match parts.len() {
            1 => parts.remove(0),
            _ => {
                Term { mark: mark.take(), ..Term::form(Kind::Sequence { implicit: false }, parts) }
            }
        };
        let mut statements = vec![];
        for mut part in form.parts {
            if is_definition(&part)
                && let Shape::Form(definition) = &mut part.shape
            {
                statements.append(&mut definition.parts);
                definition.parts.push(sequence(std::mem::take(&mut statements)));
                pending.push(part);
            } else {
                statements.push(part);
            }
        }
        if statements.is_empty() { Term::elided() } else { sequence(statements) }
    }

    /// A sum under way, with the term that is being evaluated if there is one.
    fn sum(
        &mut self,
        term: Option<Term>,
        is_adding: bool,
        id: NodeId,
        env: FrameId,
        operands: &mut Operands,
    ) -> Term {
        let (sum, base) = (Sum::ending(operands.values), operands.values.len() - Sum::LEN);
        let Kind::Sigma { plus } = self.tree.nodes[id].kind else { return Term::elided() };
        let plus = |a, b| Term::form(Kind::Operator(plus), vec![a, b]);
        let next = match term {
            Some(_) => self.successor(sum.at),
            None => self.value(sum.at),
        };
        let total = self.operand(operands, base + Sum::TOTAL_INDEX);
        let mut so_far = match term {
            Some(term) if sum.finished == 0 => term,
            Some(term) => plus(total, term),
            None => total,
        };
        if is_adding {
            so_far = so_far.marked(Mark::Redex);
        }
        operands.values = &operands.values[..base];
        let bounds = vec![next, self.value(sum.to)];
        plus(so_far, self.rest_of_form(id, env, bounds, 2))
    }

    fn successor(&mut self, index: Value) -> Term {
        match self.machine.heap().number(index).as_deref() {
            Some(Number::Integer(n)) => self.atom(decimal(&(n + 1), self.room.max(0) as usize)),
            _ => Term::elided(),
        }
    }
}

/// Whether the redex of an addition to a sum is already marked inside the term.
fn has_redex(term: &Term) -> bool {
    term.as_form()
        .and_then(|form| form.parts.first())
        .is_some_and(|part| part.mark == Some(Mark::Redex))
}
