//! A call as its language would write it, with the values of its arguments: `(insert 3 '(1 2))`.

use foldhash::HashMap;

use super::Viewer;
use crate::lang::{Form, Printer, Term};
use crate::machine::{CallStart, ClosureId, Frame, FrameId, Heap, Inspector, Value};
use crate::syntax::{Kind, ScopeId, Tree, text};

/// Maps each later scope of a curried definition to the scope of the argument before it.
pub(super) fn curried_after(tree: &Tree) -> HashMap<ScopeId, ScopeId> {
    let in_header = Kind::Lambda { in_header: true };
    let outer_lambdas = tree.nodes.iter().filter(|node| node.kind == in_header);
    let scopes = outer_lambdas.filter_map(|outer| {
        let inner = &tree.nodes[outer.body()];
        (inner.kind == in_header).then_some((inner.scope?, outer.scope?))
    });
    scopes.collect()
}

impl Viewer {
    /// Whether a call is listed. A curried call's early parts and a built-in's own calls are not.
    pub fn is_whole_call(&self, heap: &Heap, call: &CallStart) -> bool {
        let tree = self.loaded.tree();
        let Some(callee) = call.callee else { return true };
        let lambda = heap.closure(callee).lambda;
        let inner = tree.nodes[tree.nodes[lambda].body()].scope;
        let awaits_more = inner.is_some_and(|inner| self.curried_after.contains_key(&inner));
        !awaits_more && !self.loaded.program.is_library(lambda)
    }

    /// The text of a call, with each argument cut after `limit` characters.
    pub fn call_text(&self, heap: &Heap, call: &CallStart, limit: usize) -> String {
        let inspector = Inspector { program: &self.loaded.program, heap };
        // A curried call has left its earlier arguments in the frames above its own.
        let mut frames = vec![heap.frame(call.frame)];
        while let frame = frames[frames.len() - 1]
            && let Some(&earlier) = self.curried_after.get(&frame.scope)
            && frame.parent != FrameId::GLOBAL
            && heap.frame(frame.parent).scope == earlier
        {
            frames.push(heap.frame(frame.parent));
        }
        let operator = match (call.callee, frames.len()) {
            (Some(callee), 1) => self.procedure_term(inspector, callee),
            _ => match self.loaded.tree().scopes[frames[frames.len() - 1].scope].label.as_str() {
                Tree::NO_LABEL => Term::atom("λ"),
                label => Term::atom(label),
            },
        };
        let term = frames.iter().rev().fold(operator, |operator, frame| {
            let arguments = self.arguments(heap, frame).into_iter();
            let arguments = arguments.map(|value| self.argument_term(inspector, value, limit));
            Term::form(Kind::Call, [operator].into_iter().chain(arguments).collect())
        });
        let mut out = Printer::default();
        self.loaded.language.print(&self.loaded.program, &term, &mut out);
        out.line.text
    }

    pub fn value_text(&self, heap: &Heap, value: Value, limit: usize) -> String {
        Inspector { program: &self.loaded.program, heap }.write(value, limit)
    }

    fn arguments(&self, heap: &Heap, frame: &Frame) -> Vec<Value> {
        const MOST: usize = 100;
        let scope = &self.loaded.tree().scopes[frame.scope];
        let slots = heap.cells(frame.slots);
        if scope.is_curried {
            return slots[scope.variables.len()..].to_vec();
        }
        let convention = self.loaded.tree().convention_of(frame.scope);
        let mut values = vec![];
        for (slot, &value) in slots[..scope.fixed_parameters()].iter().enumerate() {
            values
                .extend(convention.and_then(|it| it.parameters[slot].keyword).map(Value::keyword));
            values.push(value);
        }
        let mut rest = if scope.has_rest { slots[scope.fixed_parameters()] } else { Value::Nil };
        while let Value::Pair(pair) = rest {
            if values.len() >= MOST {
                values.push(Value::Unassigned);
                break;
            }
            values.push(heap.car(pair));
            rest = heap.cdr(pair);
        }
        values
    }

    fn argument_term(&self, inspector: Inspector, value: Value, limit: usize) -> Term {
        let tree = self.loaded.tree();
        if let Value::Closure(id) = value {
            self.procedure_term(inspector, id)
        } else if let Value::Builtin(id, _) = value {
            Term::atom(inspector.program.builtin(id).shown_as.as_str())
        } else if let Value::Thunk(expression, _) = value {
            let written = text::one_line(tree.sources.text(tree.nodes[expression].span), limit);
            let needs_brackets =
                written.contains(' ') && !self.loaded.language.traits().is_bracketed;
            Term::atom(if needs_brackets { format!("({written})") } else { written })
        } else if value == Value::Unassigned {
            Term::elided()
        } else {
            Term::atom(self.loaded.language.argument(inspector, value, limit))
        }
    }

    /// A procedure's name, or else its lambda without the body.
    fn procedure_term(&self, inspector: Inspector, id: ClosureId) -> Term {
        if let Some(name) = inspector.procedure_name(id) {
            return Term::atom(name.as_str());
        }
        let tree = self.loaded.tree();
        let closure = inspector.heap.closure(id);
        let scope = &tree.scopes[closure.scope];
        let parameters = scope.variables[..scope.parameters].iter();
        let names = parameters.map(|&variable| tree.symbol_of(variable).as_str().into()).collect();
        if tree.patterns_of(closure.lambda).is_none() {
            let lambda = Kind::Lambda { in_header: false };
            return Term::binder(lambda, names, scope.has_rest, Term::elided());
        }
        // A function with patterns shows the patterns of its first clause.
        let mentions = tree.names_in_patterns(closure.lambda);
        let mut parts: Vec<_> =
            mentions[..mentions.len() - 1].iter().map(|&it| Term::atom(it)).collect();
        parts.push(Term::elided());
        let first = Form::new(tree.nodes[closure.lambda].kind, names, parts);
        let others = closure.clauses(tree).nth(1).map(|_| Term::elided());
        Term::form(Kind::CaseLambda, [first.into()].into_iter().chain(others).collect())
    }
}
