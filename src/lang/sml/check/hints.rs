//! What to write instead, for the slips that beginners make.

use super::mismatch::{Argument, Difference};
use super::{Checker, Need};
use crate::lang::sml::types::{Constraint, Form, Type, Unknown};

impl Checker<'_> {
    /// The text of the infix operator that has this need, or `""` if there is none.
    fn operator_in(&self, need: Need) -> &str {
        let Need::Operand { operator, .. } = need else { return "" };
        self.tree.sources.text(operator)
    }

    pub(super) fn hint_for_lists(&self, need: Need) -> Option<&'static str> {
        match self.operator_in(need) {
            "::" => Some(
                ":: puts one item before a list. To join two lists, or add an item at the end, use xs @ [x]",
            ),
            "@" => Some("@ joins two lists. To put one item before a list, use ::"),
            _ => None,
        }
    }

    pub(super) fn hint(&self, difference: Difference, need: Need) -> Option<String> {
        let Difference { wanted, found } = difference;
        let types = &self.statics.types;
        let name = |of: Type| types.tycon(of).map_or("", |tycon| types.facts(tycon).name.as_str());
        let is_tuple = |of: Type| matches!(types.form(of), Form::Record(row) if row.len() > 1);
        let is_function = |of: Type| matches!(types.form(of), Form::Function(..));
        let is_written = |of: Type| {
            matches!(
                types.form(of),
                Form::Unknown(Unknown { constraint: Constraint::Written(_), .. })
            )
        };
        let is_abstract = |of: Type| types.tycon(of).is_some_and(|it| types.facts(it).is_abstract);
        let operator = self.operator_in(need);
        if !name(wanted).is_empty() && name(wanted) == name(found) {
            return Some(format!(
                "{} has been declared twice, and the two are different types",
                name(found)
            ));
        }
        if let Need::Argument(Argument { function, position, part: None, is_last }) = need {
            let function = self.quoted(function);
            if is_tuple(wanted) && !is_tuple(found) && !is_last {
                return Some(format!(
                    "{function} takes one tuple, so write {function} (a, b), not {function} a b"
                ));
            } else if is_tuple(found) && !is_tuple(wanted) && position.is_some() {
                return Some(format!(
                    "{function} is curried, so write {function} a b, not {function} (a, b)"
                ));
            } else if is_function(found) && !is_last {
                return Some(
                    "f g x gives f two arguments. To give it the result of g, write f (g x)".into(),
                );
            }
        }
        let hint = match (operator, name(wanted), name(found)) {
            ("/", _, "int") => "/ divides reals. For integers, use div",
            ("div" | "mod", _, "real") => "div and mod are for integers. For reals, use /",
            ("+", _, "string") => "strings are joined with ^",
            ("-", ..) if is_function(found) => {
                "a negative number is written with a tilde, as in ~1"
            }
            (_, "int", "real") | (_, "real", "int") => {
                "nothing is converted for you: write 2.0 for 2, or use real n, floor x or round x"
            }
            (_, "string", "int") => "Int.toString turns an integer into a string",
            (_, "string", "char") | (_, "char", "string") => {
                "#\"a\" is a char and \"a\" is a string; str turns the one into the other"
            }
            (_, "bool", "int") => "no number counts as true or false: compare it, as in n <> 0",
            (_, _, "option") => "take an option apart with case, or with valOf",
            (_, "option", _) => "SOME x makes an option of x",
            (_, _, "ref") => "!r gives what a ref holds",
            (_, "list", _) | (_, _, "list") if let Some(hint) = self.hint_for_lists(need) => hint,
            _ if is_function(found) => "that is a function: is an argument missing?",
            _ if is_written(wanted) || is_written(found) => {
                "a type variable stands for any type, so nothing may be assumed of it"
            }
            _ if !is_abstract(wanted) && !is_abstract(found) => return None,
            _ if name(wanted).starts_with('?') || name(found).starts_with('?') => {
                "a type with ?. could not be worked out where its val was declared: write the type there"
            }
            _ => "the type is abstract: only its structure's functions know what it is made of",
        };
        Some(hint.into())
    }
}
