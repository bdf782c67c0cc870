//! What Racket's contracts and Advanced Student's signatures ask of a value. The machine decides
//! when they are asked (`machine/monitor.rs`).
//!
//! A contract is a predicate, a literal, or the call of a combinator that made it, such as
//! `(listof number?)`. It is *flat* if it has no `->` inside, and so can be checked at once.
//!
//! | File | What it says |
//! |---|---|
//! | `checking.rs` | What each combinator asks |
//! | `arrows.rs` | What `->` and `->*` ask of a procedure, its arguments and its result |
//! | `blame.rs` | Who is at fault for a violation, and Racket's words for it |
//! | `signatures.rs` | All of that, for signatures |
//! | `boundary.rs` | What may pass between modules whose lists differ |

mod arrows;
mod blame;
mod boundary;
mod checking;
mod signatures;

pub use checking::is_within_bounds;
pub use signatures::{is_base_signature, signature_name};

use super::builtins::functions;
use super::dialect::Writing;
use super::write::{self, Style};
use crate::machine::{Class, Inspector, Monitor, Monitored, Obligation, Outcome, Value};
use crate::syntax::{Diagnostic, text};
use checking::Checker;

/// The deepest nesting of contracts, which is limited since checking recurses on Rust's stack.
const DEEPEST: usize = if crate::platform::IS_IN_BROWSER { 100 } else { 2000 };

/// Racket's `error-print-width`, beyond which a value in a message is cut short.
const LONGEST: usize = 256;

pub fn check_value(monitor: &mut Monitor, obligation: Obligation, value: Value) -> Outcome<Value> {
    if boundary::variable(&monitor.program.tree, obligation).is_some() {
        return boundary::check_value(monitor, obligation, value);
    } else if obligation.is_signature() {
        return signatures::check_value(monitor, obligation, value);
    }
    Checker::new(monitor, obligation)?.check(obligation.contract, value)
}

pub fn check_arguments(
    monitor: &mut Monitor,
    wrapper: Monitored,
    arguments: &mut [Value],
) -> Outcome<Option<Obligation>> {
    if boundary::variable(&monitor.program.tree, wrapper.obligation).is_some() {
        return boundary::check_arguments(monitor, wrapper.obligation, arguments);
    } else if wrapper.obligation.is_signature() {
        return signatures::check_arguments(monitor, wrapper.obligation, arguments);
    }
    Checker::new(monitor, wrapper.obligation)?.check_arguments(wrapper, arguments)
}

fn require_shallow(depth: usize) -> Outcome<()> {
    if depth > DEEPEST {
        return Err(Diagnostic::unsupported("a contract that is nested so deeply").into());
    }
    Ok(())
}

/// The name of the combinator that has made a contract, and its operands.
pub fn combination(inspector: Inspector, value: Value) -> Option<(&'static str, Vec<Value>)> {
    let Inspector { heap, program } = inspector;
    let parts = heap.parts(Class::Contract, value).or(heap.parts(Class::Derived, value))?;
    let &[Value::Builtin(maker, _), operands] = parts else { return None };
    let name = program.builtin(maker).shown_as.as_str();
    let is_combinator = matches!(value, Value::Object(Class::Contract, _))
        || name.ends_with("/c")
        || name.ends_with("listof")
        || name.ends_with("-in");
    is_combinator.then(|| Some((name, heap.items(operands)?)))?
}

pub fn is_flat(contract: Value) -> bool {
    !matches!(contract, Value::Object(Class::Contract, _))
}

pub fn is_contract(inspector: Inspector, value: Value) -> bool {
    use Value::{Bool, Char, Nil, Symbol, Text};
    matches!(value, Nil | Bool(_) | Char(_) | Symbol(_) | Text(_))
        || value.is_number()
        || !is_flat(value)
        || functions::accepts(inspector, value, 1)
}

/// Whether `value` meets a literal that is used as a contract. Numbers are compared by `=`.
pub fn is_literally(inspector: Inspector, literal: Value, value: Value) -> Outcome<bool> {
    let order = crate::machine::arithmetic::compare(inspector.heap, literal, value);
    Ok(order.is_some_and(|order| order.is_eq())
        || inspector.program.notation.is_equal(inspector, literal, value)?)
}

/// The text that Racket prints for a contract, or `None` if `value` does not print as one.
pub fn printed(inspector: Inspector, value: Value) -> Option<String> {
    if let Value::Builtin(id, _) = value {
        let name = inspector.program.builtin(id).name.as_str();
        return matches!(name, "any/c" | "natural-number/c").then(|| name.into());
    }
    match combination(inspector, value)? {
        ("signature", _) => Some("<signature>".into()),
        _ => Some(name_of(inspector, value)),
    }
}

fn name_of(inspector: Inspector, contract: Value) -> String {
    let mut name = String::new();
    add_name(inspector, contract, &mut name);
    text::cut(&name, LONGEST).into()
}

/// Appends a contract's name. Each level adds to `out`, so its length bounds the recursion too.
fn add_name(inspector: Inspector, contract: Value, out: &mut String) {
    if out.len() > LONGEST {
        return;
    }
    let Some((combinator, operands)) = combination(inspector, contract) else {
        let name = functions::object_name(inspector, contract).or(contract.as_keyword());
        *out += &name.map_or_else(|| shown(inspector, contract), |name| name.to_string());
        return;
    };
    match (combinator, &operands[..]) {
        ("and/c", []) => *out += "any/c",
        ("or/c" | "and/c" | "one-of/c", &[only]) if combination(inspector, only).is_none() => {
            add_name(inspector, only, out)
        }
        _ => {
            *out += "(";
            *out += if combinator == "one-of/c" { "or/c" } else { combinator };
            for &operand in operands.iter().take(LONGEST) {
                *out += if out.ends_with('(') { "" } else { " " };
                add_name(inspector, operand, out);
            }
            *out += ")";
        }
    }
}

fn shown(inspector: Inspector, value: Value) -> String {
    write::text(Writing::Racket, inspector, value, Style::Expression, LONGEST)
}
