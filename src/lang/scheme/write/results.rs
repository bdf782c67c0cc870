//! A teaching language's results, as the printing settings of its header ask for them.
//!
//! | Setting | `(list l l '())`, where `l` is `(list 1/2)` |
//! |---|---|
//! | None | `(list (list 0.5) (list 0.5) '())` |
//! | Quasiquote style | `` `((0.5) (0.5) ()) `` |
//! | Mixed fractions, and `empty` | `(list (list 1/2) (list 1/2) empty)` |
//! | Sharing | `(shared ((-1- (list 0.5))) (list -1- -1- '()))` |

use super::{Job, PrintFlags, Style, Writer, Writing, in_manner};
use crate::lang::scheme::header::{self, OutputStyle};
use crate::machine::{Class, Inspector, MAX_PRINTED, Value};
use crate::syntax::{Datum, Symbol};

/// A value as the top level and `print` show it, under the settings of the main file's header.
pub fn result(
    mut manner: PrintFlags,
    writing: Writing,
    inspector: Inspector,
    value: Value,
) -> String {
    let main = inspector.program.tree.sources.iter().next().filter(|_| writing.is_teaching());
    if let Some(Ok(Some(header))) = main.map(|(_, file)| header::of(file)) {
        manner.settings = header.settings;
    }
    if let Some(&Datum::Builtin(cons)) = inspector.program.predefined.get(&Symbol::new("cons")) {
        manner.pairs_are_mutable =
            matches!(inspector.program.builtin(cons).library, Some("sicp" | "r5rs"));
    }
    let style = match manner.settings.style {
        OutputStyle::Write => Style::Quoted,
        OutputStyle::Constructor | OutputStyle::Quasiquote => manner.of_results(),
    };
    in_manner(manner, writing, inspector, value, style, MAX_PRINTED)
}

impl Writer<'_> {
    pub(super) fn is_quasiquoting(&self) -> bool {
        self.manner.settings.style == OutputStyle::Quasiquote
    }

    /// Writes a value, or the name that `shared` has given it.
    pub(super) fn part(&mut self, value: Value, style: Style) {
        let name = self.sharing.name_of(self.inspector.heap, value);
        let is_in_template = self.is_quasiquoting() && style == Style::Quoted;
        if is_in_template && (name.is_some() || needs_unquote(value)) {
            self.then(",", [Job::Value(value, Style::Expression)]);
        } else if let Some(number) = name {
            self.out += &format!("-{number}-");
        } else {
            self.spell_out(value, style);
        }
    }

    pub(super) fn spell_out(&mut self, value: Value, style: Style) {
        let is_expression = style == Style::Expression;
        let names_constants = is_expression && self.manner.settings.names_constants;
        if names_constants && value == Value::Nil {
            self.out += if self.is_quasiquoting() { "`()" } else { "empty" };
        } else if names_constants && let Value::Bool(truth) = value {
            self.out += &truth.to_string();
        } else if is_expression && self.is_quasiquoting() && matches!(value, Value::Pair(_)) {
            self.out.push('`');
            self.value(value, Style::Quoted);
        } else {
            self.value(value, style);
        }
    }
}

fn needs_unquote(value: Value) -> bool {
    if let Value::Symbol(symbol) = value {
        return matches!(symbol.as_str(), "quasiquote" | "unquote" | "unquote-splicing");
    }
    let is_atom = matches!(value, Value::Nil | Value::Bool(_) | Value::Char(_) | Value::Text(_))
        || matches!(value, Value::Int(_) | Value::Big(_) | Value::Float(_));
    !is_atom && !matches!(value, Value::Pair(_) | Value::Vector(_) | Value::Object(Class::Box, _))
}
