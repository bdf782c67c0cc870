//! The objects that hold code and keep a frame: procedures, continuations, promises and thunks.

use super::objects::drawable;
use super::{Builder, Code, Content, Object, ObjectIndex, captions};
use crate::machine::{ClosureId, FrameId, Model, Scoping, Value};
use crate::syntax::{Kind, LetForm, NodeId, ScopeId, ScopeKind, Span, Tree, text};
use crate::view::identity::Identity;
use crate::view::wording::{parameters, source_of};

impl Builder<'_> {
    fn tree(&self) -> &Tree {
        &self.machine.program().tree
    }

    pub fn heading(&self, scope: ScopeId) -> String {
        drawable(&format!("λ ({})", parameters(self.tree(), scope)))
    }

    pub fn procedure(&mut self, id: ClosureId) -> Content {
        let closure = *self.machine.heap().closure(id);
        if !self.can_point_to(closure.env) {
            return Content::Atom(self.in_words(Value::Closure(id)));
        }
        self.point_to(Some(Identity::Closure(id)), |graph| {
            graph.bubbles(closure.lambda, closure.scope, closure.env)
        })
    }

    /// The procedure that `binder` makes in `env`.
    fn bubbles(&mut self, binder: NodeId, scope: ScopeId, env: FrameId) -> Object {
        self.procedures.insert((scope, env));
        let is_call =
            |&frame: &FrameId| frame != FrameId::GLOBAL && self.maker_of(frame) == (scope, env);
        let (opening, span) = self.body_of(binder);
        Object::Code(Code {
            heading: self.heading(scope),
            body: captions::lines(self.viewer.loaded.language, &self.tree().sources, opening, span),
            frame: self.number(env),
            is_procedure: true,
            is_running: self.in_use.iter().any(is_call),
            is_short: false,
        })
    }

    /// Where the body of a `lambda` or a `let` is written. The body of one binding of a `let*` is a
    /// `let*` of the others, which needs an opening of its own.
    fn body_of(&self, binder: NodeId) -> (&'static str, Span) {
        let tree = self.tree();
        // A function of several clauses is one procedure, whose closure is the first clause's.
        if let Some(function) =
            tree.nodes[binder].scope.and_then(|it| tree.scopes[it].first_of_cases)
            && let [first, .., last] = tree.nodes[function].children[..]
        {
            return ("", tree.nodes[first].span.to(tree.nodes[last].span));
        }
        let body = &tree.nodes[tree.nodes[binder].body()];
        if let (Kind::Let { continued: true, .. }, Some(scope)) = (body.kind, body.scope)
            && let Some(&next) = tree.scopes[scope].variables.first()
            && let name = tree.variables[next].name.span
            && body.span.covers(name)
            && let Some(bracket) = tree.sources.text(body.span)
                [..(name.start - body.span.start) as usize]
                .rfind(['(', '['])
        {
            return ("(let* (", Span { start: body.span.start + bracket as u32, ..body.span });
        }
        ("", body.span)
    }

    fn maker_of(&self, frame: FrameId) -> (ScopeId, FrameId) {
        let frame = self.machine.heap().frame(frame);
        (frame.scope, frame.parent)
    }

    /// Adds the procedure whose call made `frame`, if it has no name and is not drawn yet. In Scheme
    /// a `let` is such a call.
    pub fn unheld_procedure(&mut self, frame: FrameId) -> Option<ObjectIndex> {
        let (id, env) = self.maker_of(frame);
        let (tree, scope) = (self.tree(), self.machine.scope_of_frame(frame));
        let binder = self.viewer.binder_of(id).filter(|&node| !tree.nodes[node].is_library)?;
        let is_later_case = || {
            let mut functions = tree.scopes.iter().filter_map(|it| it.first_of_cases);
            functions.any(|function| tree.nodes[function].children[1..].contains(&binder))
        };
        let kind = tree.nodes[binder].kind;
        let is_call = if let Kind::Let { form: LetForm::Parallel | LetForm::Sequential, .. } = kind
        {
            self.viewer.loaded.language.defines_let_by_lambda()
        } else {
            matches!(kind, Kind::Lambda { in_header: false } | Kind::PatternClause(_))
                && scope.kind == ScopeKind::Procedure
                && scope.label.as_str() == Tree::NO_LABEL
                && !is_later_case()
        };
        let is_wanted = is_call && !self.procedures.contains(&(id, env)) && self.can_point_to(env);
        is_wanted.then(|| {
            let object = self.bubbles(binder, id, env);
            self.objects.push(object);
            self.objects.len() - 1
        })
    }

    /// A continuation's object, which points to the frame where it resumes. Its waiting frames
    /// are drawn too.
    pub fn continuation(&mut self, value: Value, start: u32) -> Content {
        const MOST_LAYERS: usize = 24;
        let heap = self.machine.heap();
        let waiting = heap.continuation(value).and_then(|continuation| continuation.waiting);
        let env = heap.layers(waiting).next().map_or(FrameId::GLOBAL, |layer| layer.env);
        if self.is_of_value || !self.include(env) {
            return Content::Atom(self.in_words(value));
        }
        for layer in heap.layers(waiting).take(MOST_LAYERS) {
            self.include(layer.env);
        }
        let body = self.viewer.subject(self.machine, Model::Env).brief_context(waiting);
        self.point_to(Some(Identity::Cells(start)), |graph| {
            graph.expression("continuation", &body, env)
        })
    }

    pub fn suspended(
        &mut self,
        value: Value,
        identity: Option<Identity>,
        heading: &str,
        expression: NodeId,
        env: FrameId,
    ) -> Content {
        if !self.can_point_to(env) {
            return Content::Atom(self.in_words(value));
        }
        // The user's own expression may have made the value, and the viewer does not know its code.
        let body = match self.is_of_value {
            true => text::one_line(source_of(self.machine, expression), 80),
            false => {
                self.viewer.subject(self.machine, Model::Env).brief_expression(expression, env)
            }
        };
        self.point_to(identity, |graph| graph.expression(heading, &body, env))
    }

    fn expression(&self, heading: &str, body: &str, env: FrameId) -> Object {
        Object::Code(Code {
            heading: heading.into(),
            body: vec![drawable(body)],
            frame: self.number(env),
            is_procedure: false,
            is_running: false,
            is_short: false,
        })
    }

    /// Adds `env` if there is room, and says whether code can point to it. Dynamic scope never can.
    fn can_point_to(&mut self, env: FrameId) -> bool {
        self.machine.program().scoping == Scoping::Static && (self.is_of_value || self.include(env))
    }
}
