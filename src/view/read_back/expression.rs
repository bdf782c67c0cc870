//! Reading code that has not been evaluated. This is where substitution happens.

use super::ReadBack;
use super::store::{EvaluationTime, Lifted, Mention};
use crate::lang::{Form, Term, Text};
use crate::machine::{FrameId, Location, Model, Owner, Value};
use crate::syntax::{
    Address, ClauseForm, ControlForm, GlobalId, Kind, NodeId, Reference, Scope, VariableId,
};
use crate::view::impossible;

impl ReadBack<'_> {
    /// An expression from elsewhere, whose free variables are all those of the frame `env`.
    pub(super) fn closed(&mut self, id: NodeId, env: FrameId) -> Term {
        // The expression is not inside the scopes around its mention, so they are set aside.
        let outer = std::mem::take(&mut self.scopes);
        let term = self.expression(id, env);
        self.scopes = outer;
        term
    }

    pub(super) fn expression(&mut self, id: NodeId, env: FrameId) -> Term {
        let kind = &self.tree.nodes[id].kind;
        if self.is_out_of_room() {
            Term::elided()
        } else if let Kind::Literal(constant) = kind {
            self.value(self.machine.heap().constant(*constant))
        } else if let Kind::Variable(reference) = kind {
            self.variable(reference, env)
        } else if let Kind::Check | Kind::Seeded | Kind::Monitored | Kind::Deferred = kind {
            let body = self.expression(self.tree.nodes[id].body(), env);
            self.in_test_case(body, id)
        } else {
            self.form(id, env, vec![])
        }
    }

    /// A form whose first children have become `evaluated`.
    pub(super) fn form(&mut self, id: NodeId, env: FrameId, evaluated: Vec<Term>) -> Term {
        let next = evaluated.len();
        self.rest_of_form(id, env, evaluated, next)
    }

    /// A form with `parts` in place of all its children before `next`.
    pub(super) fn rest_of_form(
        &mut self,
        id: NodeId,
        env: FrameId,
        mut parts: Vec<Term>,
        mut next: usize,
    ) -> Term {
        let node = &self.tree.nodes[id];
        self.room -= 1;
        self.rely_on_keywords(node.kind);
        parts.reserve_exact(node.children.len().saturating_sub(next).min(8));

        // The data of a clause of `case` are no expression, so they are never written as calls.
        if node.kind == Kind::Clause(ClauseForm::Data)
            && let Kind::Literal(data) = self.tree.nodes[node.children[0]].kind
            && !self.is_out_of_room()
        {
            parts.push(self.literal(self.machine.heap().constant(data)));
            next = 1;
        }

        // Only the last child of a binder is in its scope.
        let mut outside_scope = node.children.len() - usize::from(node.scope.is_some());
        // A record's definition is printed from its text.
        if let Kind::Record(_) = node.kind {
            outside_scope = 0;
        }
        for index in next..outside_scope {
            let stands_for_the_rest =
                self.is_out_of_room() && index > 0 && has_any_length(node.kind);
            parts.push(self.expression(node.children[index], env));
            if stands_for_the_rest {
                break;
            }
        }

        if let Kind::Again { depth } = node.kind
            && let Some(depth) = depth.checked_sub(self.scopes.len() as u32)
        {
            return self.remaining_loop(env, depth, parts);
        }

        let mut form = Form { source: Some(node.span), ..Form::new(node.kind, vec![], parts) };
        if let Some(scope) = self.tree.scope_of(id) {
            let context = if let Kind::Lambda { .. } = node.kind {
                EvaluationTime::IN_PROCEDURE
            } else {
                EvaluationTime { is_repeated: matches!(node.kind, Kind::For(_)), is_later: false }
            };
            self.in_context(context, |pass| pass.read_body(scope, node.body(), env, &mut form));
        } else if let Kind::DefineValues(_) | Kind::Record(_) = node.kind {
            form.names.extend(self.tree.names_defined_by(id).map(|target| self.name(target, env)));
        } else if let Some(target) = node.reference() {
            form.names.push(self.name(target, env));
        }
        form.into()
    }

    /// A loop that is under way, over what remains of its sequences.
    fn remaining_loop(&mut self, frame: FrameId, depth: u32, mut parts: Vec<Term>) -> Term {
        let Some(remainder) = self.machine.remainder_of_loop(frame, depth) else {
            return Term::atom(impossible("a loop goes on outside its frame"));
        };
        let is_repeated = self.machine.program().features.has_continuations;
        for &sequence in self.machine.heap().cells(remainder.sequences) {
            let context = EvaluationTime { is_repeated, is_later: false };
            parts.push(self.in_context(context, |pass| pass.value(sequence)));
        }
        let outer = std::mem::take(&mut self.scopes);
        let term = self.form(remainder.node, remainder.env, parts);
        self.scopes = outer;
        term
    }

    /// Adds the binders and the body of a form that has a scope.
    fn read_body(&mut self, scope: &Scope, body: NodeId, env: FrameId, form: &mut Form) {
        let first_binder = self.renaming.next_serial();
        let names: Vec<_> = scope.variables.iter().map(|&variable| self.binder(variable)).collect();
        // The other variables are bound by definitions, which the body writes.
        form.names = names[..scope.parameters].to_vec();
        form.has_rest = scope.has_rest;

        self.scopes.push(names);
        form.parts.push(self.expression(body, env));
        self.scopes.pop();
        self.renaming.leave_from(first_binder);
    }

    fn binder(&mut self, variable: VariableId) -> Text {
        let name = self.tree.symbol_of(variable);
        if self.model == Model::Subst && self.viewer.names.could_capture(name) {
            self.renaming.watch(variable, name.as_str())
        } else {
            name.as_str().into()
        }
    }

    pub(super) fn rely_on_keywords(&mut self, kind: Kind) {
        let may_be_captured =
            self.renaming.is_watching() || self.viewer.names.has_keyword_aliases();
        // A body is a sequence that is written without a keyword.
        if may_be_captured && kind != (Kind::Sequence { implicit: true }) {
            for keyword in self.viewer.loaded.language.keywords(kind) {
                self.rely_on_keyword(keyword);
            }
        }
    }

    pub(super) fn rely_on_keyword(&mut self, keyword: &'static str) {
        self.renaming.rely_on(keyword);
        if self.model == Model::Subst && self.viewer.names.keyword_alias(keyword).is_some() {
            self.renaming.contest(keyword);
        }
    }

    /// A variable reads as its value if substitution has replaced it, and otherwise as a name.
    fn variable(&mut self, reference: &Reference, env: FrameId) -> Term {
        let is_replaced = match reference.address {
            Address::Hidden(_) => true,
            Address::Local { lifted, .. } => self.model == Model::Subst && !lifted,
            Address::Global(_) | Address::Search(_) | Address::Unresolved => false,
        };
        if is_replaced && let Some(location) = self.location(reference.address, env) {
            // A continuation can make any code that has yet to run do so twice.
            let is_repeated = self.machine.program().features.has_continuations;
            let value = self.machine.load(location);
            return self.in_context(EvaluationTime { is_repeated, is_later: false }, |pass| {
                pass.value(value)
            });
        }
        // Both passes must spend the same room, even if the second renames the variable.
        self.room -= reference.name.symbol.as_str().chars().count() as isize;
        Term::atom(self.name(reference, env))
    }

    /// Where a variable is stored, unless its binder is inside the expression being read.
    fn location(&self, address: Address, env: FrameId) -> Option<Location> {
        let scopes_entered = self.scopes.len() as u32;
        let from_env = match address {
            Address::Local { depth, slot, lifted } => {
                Address::Local { depth: depth.checked_sub(scopes_entered)?, slot, lifted }
            }
            Address::Hidden(_) if scopes_entered > 0 => return None,
            Address::Hidden(_) | Address::Global(_) | Address::Search(_) | Address::Unresolved => {
                address
            }
        };
        self.machine.locate(from_env, env)
    }

    /// What a variable that stays a variable is called.
    fn name(&mut self, reference: &Reference, env: FrameId) -> Text {
        let as_written = reference.name.symbol.as_str().into();
        if self.model == Model::Env {
            // The global frame shows one module's `helper` as `helper_1`, so a term must too.
            return self.tree.shown_name(reference).as_str().into();
        }
        if let Some(location) = self.location(reference.address, env) {
            return self.defined_name(self.machine.owner_at(location), self.machine.load(location));
        }
        let Address::Local { depth, slot, .. } = reference.address else { return as_written };
        // The variable's binder is part of the term, and may have been renamed.
        let scope = &self.scopes[self.scopes.len() - 1 - depth as usize];
        scope[slot as usize].clone()
    }

    /// The name of the definition that substitution has for a variable, which holds `value`.
    pub(super) fn defined_name(&mut self, owner: Owner, value: Value) -> Text {
        match owner {
            Owner::Global(global) if self.tree.globals[global].definition.is_some() => {
                let name = self.global_name(global);
                self.viewer.loaded.language.definable_name(name)
            }
            Owner::Global(global) => self.global_name(global),
            Owner::Local { variable, frame_number } => {
                let lifted = Lifted { variable, frame_number, value };
                self.mentions.push(Mention::Lifted(lifted));
                lifted.name(self.viewer).into()
            }
        }
    }

    pub(super) fn global_name(&mut self, id: GlobalId) -> Text {
        let global = &self.tree.globals[id];
        self.mentions.push(Mention::Global(id));

        let is_hidden = self.machine.is_hidden(id);
        if is_hidden && let Some(alias) = self.viewer.names.alias(id) {
            return alias.to_string().into();
        }
        if let Some(builtin) = self.machine.program().initial_builtin(id)
            && (is_hidden || self.machine.program().builtin(builtin).is_foreign)
        {
            return self.builtin_name(builtin);
        }
        if global.definition.is_some()
            && self.renaming.yields(global.name.as_str())
            && let Some(alias) = self.viewer.names.keyword_alias(global.name.as_str())
        {
            return alias.to_string().into();
        }
        self.renaming.rely_on(global.name.as_str());
        global.name.as_str().into()
    }
}

/// Whether a form can have any number of children, so that one `…` may stand for several.
/// Any other form keeps a `…` for each, so that its printer can still tell which is which.
fn has_any_length(kind: Kind) -> bool {
    use Kind::*;
    match kind {
        Call | Sequence { .. } | Cond | Case | And(_) | Or(_) | CaseLambda | Match { .. } => true,
        Control(form) => form == ControlForm::Amb,
        LetValues(..) | DefineValues(_) | PatternClause(_) | Guarded | Again { .. } => false,
        Literal(_) | Variable(_) | Operator(_) | Template(_) | Delay { .. } | Stream => false,
        Lambda { .. } | Let { .. } | Loop(_) | Sigma { .. } | Program { .. } => false,
        If(_) | Clause(_) | Define(_) | Set(_) | Record(_) | ExpectError { .. } => false,
        Check | Refused(_) | Defaults(_) | Seeded | Monitored | Deferred | For(_) => false,
    }
}
