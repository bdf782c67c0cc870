//! Fitting a call's arguments to parameters: their number, keywords and defaults.

use super::{Arity, Value};
use crate::syntax::{Convention, ScopeId, Singleton, Symbol, Tree};

/// The arguments of one call.
#[derive(Default)]
pub struct Arguments {
    pub positional: Vec<Value>,
    pub named: Vec<(Symbol, Value)>,
}

/// The arguments of a call, fitted to a procedure's parameters.
pub struct Arrangement {
    /// The parameters' values in order, as far as they are given, and then any further arguments.
    pub values: Vec<Value>,
    /// The slot of the first parameter that needs its default.
    pub lacking: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mismatch {
    Count { positional: usize },
    UnknownKeyword(Symbol),
    MissingKeyword(Symbol),
}

impl Value {
    pub fn keyword(keyword: Symbol) -> Value {
        Value::Singleton(Singleton::Keyword(keyword))
    }

    pub fn as_keyword(self) -> Option<Symbol> {
        if let Value::Singleton(Singleton::Keyword(keyword)) = self { Some(keyword) } else { None }
    }
}

pub(super) fn has_keyword(operands: &[Value]) -> bool {
    operands.iter().any(|operand| operand.as_keyword().is_some())
}

impl Arguments {
    pub fn of(mut operands: &[Value]) -> Arguments {
        let mut arguments = Arguments::default();
        while let &[first, ref rest @ ..] = operands {
            operands = rest;
            match (first.as_keyword(), rest) {
                (Some(keyword), &[value, ref rest @ ..]) => {
                    arguments.named.push((keyword, value));
                    operands = rest;
                }
                _ => arguments.positional.push(first),
            }
        }
        arguments
    }

    pub fn value_of(&self, keyword: Symbol) -> Option<Value> {
        self.named.iter().find(|(given, _)| *given == keyword).map(|&(_, value)| value)
    }

    pub fn arranged(&self, tree: &Tree, scope: ScopeId) -> Result<Arrangement, Mismatch> {
        let plain = Convention { parameters: vec![] };
        let Convention { parameters } = tree.convention_of(scope).unwrap_or(&plain);
        if !Arity::of_scope(tree, scope).accepts(self.positional.len()) {
            return Err(Mismatch::Count { positional: self.positional.len() });
        }
        let is_known = |keyword| parameters.iter().any(|formal| formal.keyword == Some(keyword));
        if let Some(&(unknown, _)) = self.named.iter().find(|&&(keyword, _)| !is_known(keyword)) {
            return Err(Mismatch::UnknownKeyword(unknown));
        }
        let required = parameters.iter().filter(|formal| formal.default.is_none());
        let mut required = required.filter_map(|formal| formal.keyword);
        if let Some(missing) = required.find(|&keyword| self.value_of(keyword).is_none()) {
            return Err(Mismatch::MissingKeyword(missing));
        }
        let mut positional = self.positional.iter().copied();
        let mut values = vec![];
        for (slot, formal) in parameters.iter().enumerate() {
            let given = match formal.keyword {
                Some(keyword) => self.value_of(keyword),
                None => positional.next(),
            };
            let Some(value) = given else { return Ok(Arrangement { values, lacking: Some(slot) }) };
            values.push(value);
        }
        values.extend(positional);
        Ok(Arrangement { values, lacking: None })
    }
}
