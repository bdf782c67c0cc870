//! Values → HOFL text.

use super::tokens::ESCAPES;
use crate::lang::integers;
use crate::machine::{Inspector, Value};
use crate::syntax::text;

/// The course prints a negative number with a hyphen, unless it is inside a list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Minus {
    Hyphen,
    Tilde,
}

/// What is still to be written. Lists may nest too deeply for recursion.
enum Job {
    Value(Value),
    RestOfList(Value),
}

pub fn text(inspector: Inspector, value: Value, minus: Minus, limit: usize) -> String {
    let heap = inspector.heap;
    let mut out = String::new();
    let mut jobs = vec![Job::Value(value)];
    while let Some(job) = jobs.pop()
        && out.len() <= limit.saturating_mul(size_of::<char>())
    {
        match job {
            Job::Value(list @ Value::Pair(_)) => {
                out += "(list";
                jobs.push(Job::RestOfList(list));
            }
            Job::Value(other) => out += &atom(inspector, other, minus, limit),
            Job::RestOfList(Value::Pair(pair)) => {
                out += " ";
                jobs.extend([Job::RestOfList(heap.cdr(pair)), Job::Value(heap.car(pair))]);
            }
            Job::RestOfList(_) => out += ")",
        }
    }
    text::cut(&out, limit).into()
}

fn atom(inspector: Inspector, value: Value, minus: Minus, limit: usize) -> String {
    match value {
        Value::Bool(true) => "#t".into(),
        Value::Bool(false) => "#f".into(),
        Value::Nil => "#e".into(),
        Value::Symbol(name) => format!("(sym {name})"),
        Value::Char(letter) => quoted('\'', &[letter], limit),
        Value::Text(id) => quoted('"', inspector.heap.text(id), limit),
        Value::Closure(_) => "<fun>".into(),
        _ if minus == Minus::Tilde => integers::write(inspector, value, limit).replace('-', "~"),
        _ => integers::write(inspector, value, limit),
    }
}

fn quoted(mark: char, letters: &[char], limit: usize) -> String {
    let mut out = String::from(mark);
    for &letter in letters.iter().take(limit) {
        match ESCAPES.iter().find(|&&(meant, _)| meant == letter) {
            Some(&(_, name)) => out.extend(['\\', name]),
            None if letter == mark || letter == '\\' => out.extend(['\\', letter]),
            None => out.push(letter),
        }
    }
    out.push(mark);
    out
}
