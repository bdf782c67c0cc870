//! Values that a dialect prints as the calls that would make them, such as `(list (p 1))`.

use super::*;
use crate::lang::scheme::builtins::functions;
use crate::machine::Pair;

impl Writer<'_> {
    /// Whether the dialect prints this value as a call, not as a quotation.
    pub(super) fn needs_constructor(&self, value: Value) -> bool {
        let records = &self.inspector.program.tree.records;
        if self.writing.is_teaching() || value.is_quotable() {
            return self.writing.is_teaching();
        }
        let mut pending = vec![value];
        for _ in 0..self.limit.min(2000) {
            match pending.pop() {
                Some(Value::Record(shape, _)) if records[shape.id()].is_transparent => return true,
                Some(
                    Value::Object(Class::MutablePair | Class::Image, _)
                    | Value::Singleton(Singleton::EmptyImage),
                ) => return true,
                Some(part)
                    if Table::of(self.inspector.heap, part).is_some_and(|it| it.kind.is_set()) =>
                {
                    return true;
                }
                Some(
                    part @ (Value::Pair(_)
                    | Value::Vector(_)
                    | Value::Table(_)
                    | Value::Object(Class::Box | Class::Map, _)),
                ) if let Some(cells) = part.cells() => {
                    pending.extend(self.inspector.heap.cells(cells).iter().take(2000).rev());
                }
                Some(_) => {}
                None => break,
            }
        }
        false
    }

    /// Writes a value as a call that makes it, if it has parts. Says whether it did.
    pub(super) fn constructed(&mut self, value: Value) -> bool {
        let program = self.inspector.program;
        let style = Style::Expression;
        let (maker, cells) = if let Value::Pair(pair) = value {
            if pair.proper && self.writing != Writing::Beginner && self.labels.is_empty() {
                self.then("(list", [Job::Tail(value, style)]);
                return true;
            }
            if self.writing == Writing::Racket && self.labels.is_empty() && self.dotted(pair) {
                return true;
            }
            ("cons", pair.cells())
        } else if let Value::Vector(cells) = value {
            let is_constant = self.writing.is_teaching() && self.inspector.heap.is_literal(value);
            (if is_constant { "vector-immutable" } else { "vector" }, cells)
        } else if let Value::Object(Class::Box, cell) = value {
            ("box", Class::Box.cells(cell))
        } else if let Value::Object(Class::MutablePair, start) = value {
            ("mcons", Class::MutablePair.cells(start))
        } else if self.constructed_table(value) {
            return true;
        } else if self.writing.is_teaching()
            && let Some(text) = self.stand_in(value)
        {
            self.out += &text;
            return true;
        } else if let Value::Record(shape, start) = value {
            let record = &program.tree.records[shape.id()];
            let maker = match record.procedures.first() {
                _ if self.writing == Writing::Racket => record.name,
                Some(constructor) => constructor.reference.name.symbol,
                None => Symbol::new(&format!("make-{}", record.name)),
            };
            (maker.as_str(), self.inspector.fields(shape, start))
        } else {
            return false;
        };
        self.then(&format!("({maker}"), [Job::Cells(cells, style), Job::Text(")")]);
        true
    }

    /// Writes several pairs that end in no list as a `list*`. Says whether there are several.
    fn dotted(&mut self, first: Pair) -> bool {
        let mut parts = vec![];
        let end = self.inspector.heap.walk(Value::Pair(first), |item| parts.push(item));
        let Some(end) = end.filter(|_| parts.len() > 1) else { return false };
        self.then("(list*", [Job::Text(")")]);
        for part in parts.into_iter().chain([end]).rev() {
            self.then("", [Job::Text(" "), Job::Value(part, Style::Expression)]);
        }
        true
    }

    /// What a teaching language prints for a value that no expression can spell out.
    fn stand_in(&self, value: Value) -> Option<String> {
        let Inspector { program, heap } = self.inspector;
        if let Value::Builtin(id, _) = value {
            return Some(program.builtin(id).shown_as.to_string());
        }
        if let Value::Closure(id) = value {
            let count = program.tree.scopes[heap.closure(id).scope].parameters;
            let parameters: Vec<_> = (1..=count).map(|index| format!("a{index}")).collect();
            let name = self.inspector.procedure_name(id).map(|name| name.to_string());
            return Some(
                name.unwrap_or_else(|| format!("(lambda ({}) ...)", parameters.join(" "))),
            );
        }
        if let Value::Object(Class::Derived, _) = value {
            let arity = functions::arity(self.inspector, value)?;
            let parameters: Vec<_> = (1..=arity.min).map(|index| format!("a{index}")).collect();
            return Some(match parameters.join(" ") {
                all if arity.min == arity.max => format!("(lambda ({all}) ...)"),
                _ if arity.min == 0 => "(lambda args ...)".into(),
                first => format!("(lambda ({first} . args) ...)"),
            });
        }
        if let Value::Promise(_) = value {
            return Some("(delay ...)".into());
        }
        (value == Value::Void).then(|| "(void)".into())
    }
}
