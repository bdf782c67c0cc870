//! A value in words, for a frame, the stack or the diagram.

use super::Viewer;
use crate::machine::{Class, FrameId, Machine, Model, Scoping, Value};
use crate::syntax::{NodeId, ScopeId, Tree, text};

/// How values are put into words, and after how many characters they are cut.
#[derive(Clone, Copy)]
pub enum Wording {
    /// Values appear as the language writes them.
    Written(usize),
    /// A procedure appears with its parameters and its frame.
    Described(usize),
}

impl Viewer {
    pub fn word(&self, machine: &Machine, value: Value, wording: Wording) -> String {
        match wording {
            Wording::Written(limit) => self.written(machine, value, limit),
            Wording::Described(limit) => self.described(machine, value, limit),
        }
    }

    fn written(&self, machine: &Machine, value: Value, limit: usize) -> String {
        // No language has a way to write an argument that was passed by name.
        if let Value::Thunk(expression, _) = value {
            return text::one_line(source_of(machine, expression), limit);
        }
        machine.inspector().write(value, limit)
    }

    fn described(&self, machine: &Machine, value: Value, limit: usize) -> String {
        let in_frame = |env| self.in_frame(machine, env);
        match value {
            Value::Thunk(expression, env) => {
                let expression =
                    self.subject(machine, Model::Env).brief_expression(expression, env);
                format!("{expression} unevaluated{}", in_frame(env))
            }
            Value::Closure(id) => {
                let closure = machine.heap().closure(id);
                format!(
                    "λ ({}){}",
                    parameters(&machine.program().tree, closure.scope),
                    in_frame(closure.env)
                )
            }
            Value::Builtin(id, _) => format!("built-in {}", machine.program().builtin(id).name),
            Value::Object(..) if let Some(continuation) = machine.heap().continuation(value) => {
                let context = self.subject(machine, Model::Env).brief_context(continuation.waiting);
                text::cut(&format!("continuation {context}"), limit).into()
            }
            Value::Object(Class::Partial, _) => {
                text::cut(&self.subject(machine, Model::Env).brief_value(value), limit).into()
            }
            Value::Void => self.void_text(machine),
            Value::Unassigned
            | Value::Nil
            | Value::Bool(_)
            | Value::Int(_)
            | Value::Float(_)
            | Value::Big(_)
            | Value::Char(_)
            | Value::Symbol(_)
            | Value::Text(_)
            | Value::Pair(_)
            | Value::Vector(_)
            | Value::Record(..)
            | Value::Promise(_)
            | Value::Stream(_)
            | Value::Singleton(_)
            | Value::Object(..)
            | Value::Captured(_)
            | Value::Table(_) => machine.inspector().write(value, limit),
        }
    }

    /// " in E1", for code that keeps the frame `env`. Under dynamic scope, code keeps no frame.
    fn in_frame(&self, machine: &Machine, env: FrameId) -> String {
        match machine.program().scoping {
            Scoping::Static => format!(" in {}", self.frame_name(machine, env)),
            Scoping::Dynamic => String::new(),
        }
    }

    /// A closure without its parameters, which matter less than its frame.
    pub(super) fn procedure_in_brief(&self, machine: &Machine, value: Value) -> Option<String> {
        let Value::Closure(id) = value else { return None };
        Some(format!("λ{}", self.in_frame(machine, machine.heap().closure(id).env)))
    }

    /// A value in full. A procedure comes with its source.
    pub fn in_full(&self, machine: &Machine, value: Value) -> String {
        const LONGEST: usize = 100_000;
        if value == Value::Unassigned {
            return "not yet defined".into();
        }
        let description = self.described(machine, value, LONGEST);
        let Value::Closure(id) = value else { return description };
        let source = source_of(machine, machine.heap().closure(id).written(self.loaded.tree()));
        format!("{description}\n\n{}", text::cut(source, LONGEST))
    }

    /// The unspecified value, as a term writes it.
    pub(super) fn void_text(&self, machine: &Machine) -> String {
        self.subject(machine, Model::Env).brief_value(Value::Void)
    }
}

pub(super) fn source_of(machine: &Machine, node: NodeId) -> &str {
    let tree = &machine.program().tree;
    tree.sources.text(tree.nodes[node].span)
}

/// A procedure's parameters as text: `x y`, `x . rest`, or the patterns of its first clause.
pub(super) fn parameters(tree: &Tree, scope: ScopeId) -> String {
    let scope = &tree.scopes[scope];
    let parameters = scope.variables[..scope.parameters].iter();
    let mut names: Vec<_> = parameters.map(|&id| tree.symbol_of(id).as_str()).collect();
    if let Some(function) = scope.first_of_cases
        && let Some(patterns) = tree.patterns_of(function)
    {
        let first =
            patterns.text(&names, &tree.names_in_patterns(tree.nodes[function].children[0]));
        return match (tree.nodes[function].children.len(), patterns.each.len()) {
            // The callers of `parameters` add their own brackets.
            (1, 1) => {
                first.strip_prefix('(').and_then(|it| it.strip_suffix(')')).unwrap_or(&first).into()
            }
            (1, _) => first,
            _ => format!("{first} | …"),
        };
    }
    if scope.has_rest {
        names.insert(scope.fixed_parameters(), ".");
    }
    names.join(" ")
}
