//! What can be told of a form from its text, before it is read.

use std::collections::BTreeSet;

use super::several_values::names_in;
use crate::lang::sexp::{Item, Sexp};
use crate::syntax::Name;

/// The fewest items that an ellipsis such as `...` or `..2` stands for, if this is one.
pub fn ellipsis(word: &str) -> Option<usize> {
    match word {
        "..." | "___" => Some(0),
        _ => word.strip_prefix("..").or(word.strip_prefix("__"))?.parse().ok(),
    }
}

/// The names that a pattern will bind, for a definition's sake, before it can be read.
pub(super) fn names_bound_by(pattern: &Sexp) -> Vec<Name> {
    let Some([head, parts @ ..]) = pattern.list() else {
        let is_variable = pattern.word() != "_" && ellipsis(pattern.word()).is_none();
        return Vec::from_iter(pattern.name().filter(|_| is_variable));
    };
    let inner = match (head.word(), parts) {
        ("quote" | "==" | "not", _) => &[],
        ("quasiquote", [quoted]) => return names_unquoted_in(quoted),
        ("struct", [_, fields]) => fields.list().unwrap_or_default(),
        ("?", [_, patterns @ ..]) | (_, patterns) => patterns,
    };
    inner.iter().flat_map(names_bound_by).collect()
}

fn names_unquoted_in(quoted: &Sexp) -> Vec<Name> {
    let (Item::List(items, _) | Item::Vector(items)) = &quoted.item else { return vec![] };
    match &items[..] {
        // `(a . ,b)` has been read as `(a unquote b)`.
        [before @ .., mark, pattern] if matches!(mark.word(), "unquote" | "unquote-splicing") => {
            before.iter().flat_map(names_unquoted_in).chain(names_bound_by(pattern)).collect()
        }
        _ => items.iter().flat_map(names_unquoted_in).collect(),
    }
}

/// Adds the words that `form` may use as variables.
pub(super) fn add_words(form: &Sexp, words: &mut BTreeSet<&'static str>) {
    match &form.item {
        Item::Word(symbol) => _ = words.insert(symbol.as_str()),
        // A lambda's own parameters cannot be captured.
        Item::List(items, _)
            if let ("lambda" | "λ", [_, formals, body @ ..]) = (form.head(), &items[..]) =>
        {
            let mut inner = BTreeSet::new();
            body.iter().for_each(|form| add_words(form, &mut inner));
            let parameters = names_in(formals);
            parameters.iter().for_each(|name| _ = inner.remove(name.symbol.as_str()));
            words.extend(inner);
        }
        Item::List(items, _) | Item::Vector(items) => {
            items.iter().for_each(|item| add_words(item, words));
        }
        Item::Atom(_) => {}
    }
}
