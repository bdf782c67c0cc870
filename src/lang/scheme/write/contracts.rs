//! Writing a contract as Racket does, and a value in the message of a violation.

use super::{ERROR_PRINT_WIDTH, Style, Writing};
use crate::lang::scheme::values::procedures::{self, combination};
use crate::lang::scheme::write;
use crate::machine::{Inspector, Value};
use crate::syntax::text;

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

pub fn name_of(inspector: Inspector, contract: Value) -> String {
    let mut name = String::new();
    add_name(inspector, contract, &mut name);
    text::cut(&name, ERROR_PRINT_WIDTH).into()
}

/// Appends a contract's name. Each level adds to `out`, so its length bounds the recursion too.
fn add_name(inspector: Inspector, contract: Value, out: &mut String) {
    if out.len() > ERROR_PRINT_WIDTH {
        return;
    }
    let Some((combinator, operands)) = combination(inspector, contract) else {
        let name = procedures::object_name(inspector, contract).or(contract.as_keyword());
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
            for &operand in operands.iter().take(ERROR_PRINT_WIDTH) {
                *out += if out.ends_with('(') { "" } else { " " };
                add_name(inspector, operand, out);
            }
            *out += ")";
        }
    }
}

pub fn shown(inspector: Inspector, value: Value) -> String {
    write::text(Writing::Racket, inspector, value, Style::Expression, ERROR_PRINT_WIDTH)
}
