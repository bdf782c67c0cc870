//! Inner definitions that have no value yet, under substitution.
//!
//! Their variables are lifted as soon as the body begins, so the definitions go to the top level too,
//! and are evaluated there. That would take them out of a handler, or out of what a continuation
//! holds. So in a program that has such things, they stay where they are, as assignments:
//!
//!     (define d_1 (void))  (guard (e (#t 0)) (set! d_1 (raise 5)) (+ d_1 1))
//!
//! Using `d_1` too early is then no error. Where the body might do that, the term says so.

use foldhash::{HashMap, HashSet};

use super::ReadBack;
use super::control::unshown;
use crate::lang::{Form, Term, TermKind, Text};
use crate::machine::{Model, Value};
use crate::syntax::{Kind, NodeId, Reference, Tree, ValuesForm};

/// Whether a definition among the children of `body` from `index` on may be used before it has run.
/// A procedure's variables count as used from the first mention of that procedure.
fn may_be_used_early(tree: &Tree, body: NodeId, index: usize) -> bool {
    let children = &tree.nodes[body].children;
    let defined_by = |child| tree.names_defined_by(child).filter_map(|name| name.binder);
    let mut used = HashSet::default();
    let mut procedures = HashMap::default();
    for (at, &child) in children.iter().enumerate() {
        let node = &tree.nodes[child];
        let is_procedure = matches!(node.kind, Kind::Define(_))
            && matches!(tree.nodes[node.body()].kind, Kind::Lambda { .. } | Kind::CaseLambda);
        let mut unread = vec![child];
        if is_procedure {
            procedures.extend(defined_by(child).map(|variable| (variable, child)));
            unread.clear();
        }
        while let Some(code) = unread.pop() {
            for inside in tree.descendants(code) {
                let Kind::Variable(Reference { binder: Some(variable), .. }) =
                    tree.nodes[inside].kind
                else {
                    continue;
                };
                used.insert(variable);
                unread.extend(procedures.remove(&variable));
            }
        }
        if at >= index && defined_by(child).any(|variable| used.contains(&variable)) {
            return true;
        }
    }
    false
}

impl ReadBack<'_> {
    /// Moves the inner definitions out of `sequence`, which is what remains of a body from its
    /// child `index` on. A statement before a definition goes into it, so effects keep their order:
    ///
    ///     (begin (display 1) (define d (* 4 2)) (+ d 1))
    ///     (define d_1 (begin (display 1) (* 4 2)))  (+ d_1 1)
    pub(super) fn lift_unfinished(&mut self, sequence: Term, node: NodeId, index: u32) -> Term {
        let remaining = &self.tree.nodes[node].children[index as usize..];
        if self.model == Model::Env
            || !remaining.iter().any(|&child| self.tree.nodes[child].is_definition())
        {
            return sequence;
        }
        let TermKind::Form(form) = sequence.shape else { return sequence };

        // If the sequence was the redex, the first one that is made from it is the redex now.
        let mut mark = sequence.mark;
        let mut in_sequence = |mut statements: Vec<Term>| match statements.len() {
            // Only a lack of room leaves nothing after the last definition.
            0 => Term::elided(),
            1 => statements.remove(0),
            _ => Term {
                mark: mark.take(),
                ..Term::form(Kind::Sequence { implicit: false }, statements)
            },
        };
        let mut statements = vec![];
        let has_control = self.machine.program().features.has_control;
        if has_control && may_be_used_early(self.tree, node, index as usize) {
            statements.push(unshown("that a name has no value yet"));
        }
        for mut part in form.parts {
            if let TermKind::Form(definition) = &mut part.shape
                && let Kind::Define(_) | Kind::DefineValues(_) = definition.kind
            {
                if has_control {
                    statements.push(self.as_assignment(part));
                    continue;
                }
                statements.append(&mut definition.parts);
                definition.parts.push(in_sequence(std::mem::take(&mut statements)));
                self.unfinished.push(part);
            } else if part.as_form().is_some_and(|form| matches!(form.kind, Kind::Record(_))) {
                // A record's definition evaluates nothing, so it may go before the statements.
                self.lift_record(part);
            } else {
                statements.push(part);
            }
        }
        in_sequence(statements)
    }

    /// Lifts a record's definition just once, though the term and a continuation may both hold it.
    fn lift_record(&mut self, definition: Term) {
        let names = |term: &Term| term.as_form().map(|form| form.names.clone());
        if self.unfinished.iter().all(|earlier| names(earlier) != names(&definition)) {
            self.unfinished.push(definition);
        }
    }

    /// Turns a definition into assignments, for variables that exist already.
    pub(super) fn as_assignment(&mut self, mut definition: Term) -> Term {
        let TermKind::Form(form) = &mut definition.shape else { return definition };
        if let Kind::Define(target) = form.kind {
            form.kind = Kind::Set(target);
        } else if let Kind::DefineValues(formals) = form.kind {
            let fresh = |index| Text::from(self.viewer.names.of_hole(self.tree, index));
            let holes: Vec<_> = (0..form.names.len()).map(fresh).collect();
            let targets = std::mem::take(&mut form.names).into_iter().zip(&holes);
            let mut body: Vec<_> = targets
                .map(|(target, hole)| Term::assignment(target, Term::atom(hole.clone())))
                .collect();
            if body.is_empty() {
                body.push(self.value(Value::Void));
            }
            let mut parts = std::mem::take(&mut form.parts);
            parts.push(Term::form(Kind::Sequence { implicit: true }, body));
            **form = Form::new(Kind::LetValues(ValuesForm::Parallel, formals), holes, parts);
        }
        self.rely_on_keywords(form.kind);
        definition
    }
}
