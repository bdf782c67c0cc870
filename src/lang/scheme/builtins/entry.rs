//! One row of a table of built-ins.

use super::{Call, Type};
use crate::machine::arithmetic::Operation;
use crate::machine::{self, Action, Arity, Effect, Inspector, Outcome, Primitive, Value};

pub type Native = fn(&mut Call) -> Outcome<Value>;

/// Built-ins that do the same under several names.
pub struct Entry {
    /// The names, separated by spaces. One that starts with `%` is only for the rewrite rules.
    pub names: &'static str,
    pub arity: Arity,
    /// The types of the first arguments. Any further arguments have the last of these types.
    pub types: &'static [Type],
    pub keywords: &'static [&'static str],
    /// What the built-ins do, or `None` if the entry only narrows a lower layer's arguments.
    pub behaviour: Option<Behaviour>,
}

#[derive(Clone, Copy)]
pub struct Behaviour {
    pub native: Native,
    pub action: fn(machine::Native) -> Action,
    pub effect: Effect,
    pub operation: Option<Operation>,
    pub primitive: Option<Primitive>,
    pub is_own_result: fn(Inspector, &[Value]) -> bool,
}

pub const fn entry(names: &'static str, min: usize, max: usize, native: Native) -> Entry {
    let behaviour = Behaviour {
        native,
        action: Action::Native,
        effect: Effect::None,
        operation: None,
        primitive: None,
        is_own_result: |_, _| true,
    };
    Entry { behaviour: Some(behaviour), ..narrowed(names, min, max) }
}

/// Built-ins that have only rewrite rules.
pub const fn by_rules(names: &'static str, min: usize, max: usize) -> Entry {
    entry(names, min, max, no_rule_fits)
}

/// Built-ins that the machine itself carries out. `action` says how, and ignores its argument.
pub const fn operator(
    names: &'static str,
    min: usize,
    max: usize,
    action: fn(machine::Native) -> Action,
) -> Entry {
    by_rules(names, min, max).then(action).with(Effect::Controls)
}

/// Built-ins that behave as in the lower layers, but take other numbers or types of arguments.
pub const fn narrowed(names: &'static str, min: usize, max: usize) -> Entry {
    Entry { names, arity: Arity { min, max }, types: &[], keywords: &[], behaviour: None }
}

impl Entry {
    pub const fn taking(self, types: &'static [Type]) -> Entry {
        Entry { types, ..self }
    }

    pub const fn with_keywords(self, keywords: &'static [&'static str]) -> Entry {
        Entry { keywords, ..self }
    }

    /// Has terms write the result as the call itself, if the arguments pass `test`.
    pub const fn constructing_if(mut self, test: fn(Inspector, &[Value]) -> bool) -> Entry {
        if let Some(behaviour) = &mut self.behaviour {
            behaviour.is_own_result = test;
        }
        self.with(Effect::MakesObject)
    }

    pub const fn with(mut self, effect: Effect) -> Entry {
        if let Some(behaviour) = &mut self.behaviour {
            behaviour.effect = effect;
        }
        self
    }

    /// Names the fast path's primitive, which must decline whatever the entry's types forbid.
    pub const fn like(mut self, primitive: Primitive) -> Entry {
        if let Some(behaviour) = &mut self.behaviour {
            behaviour.primitive = Some(primitive);
        }
        self
    }

    pub const fn doing(mut self, operation: Operation) -> Entry {
        if let Some(behaviour) = &mut self.behaviour {
            behaviour.operation = Some(operation);
            behaviour.primitive = Primitive::of(operation);
        }
        self
    }

    pub const fn then(mut self, action: fn(machine::Native) -> Action) -> Entry {
        if let Some(behaviour) = &mut self.behaviour {
            behaviour.action = action;
        }
        self
    }
}

pub fn no_rule_fits(c: &mut Call) -> Outcome<Value> {
    let mut suspects = c.args.iter().copied().rev().filter(|value| !value.is_procedure());
    let at_fault = suspects.clone().find(|&value| c.heap.walk(value, |_| {}) != Some(Value::Nil));
    match (at_fault, suspects.next()) {
        (None, Some(Value::Nil)) => Err(c.wrong("a list that is not empty", Value::Nil)),
        _ => Err(c.wrong("a list", at_fault.unwrap_or(c.args[c.args.len() - 1]))),
    }
}
