//! The oracle's values, and the built-ins that only compute with them.

use dashu_base::RemEuclid;
use dashu_int::IBig;

use super::tree::{Builtin, Expr, Name};

pub type Location = usize;

/// Innermost last.
pub type Env = Vec<(Name, Location)>;

#[derive(Clone)]
pub enum Value<'a> {
    Number(IBig),
    Boolean(bool),
    List(Vec<Value<'a>>),
    Builtin(Builtin),
    Closure { parameters: Vec<Name>, body: &'a Expr, env: Env },
    Void,
}

/// The built-ins that call no procedure.
pub fn compute<'a>(builtin: Builtin, values: &[Value<'a>]) -> Value<'a> {
    use Value::{Boolean, List, Number};
    match (builtin, values) {
        (Builtin::Add, terms) => Number(terms.iter().map(Value::number).sum()),
        (Builtin::Subtract, [Number(a), Number(b)]) => Number(a - b),
        (Builtin::Multiply, [Number(a), Number(b)]) => Number(a * b),
        (Builtin::Remainder, [Number(a), Number(b)]) if *b > IBig::ZERO => {
            Number(a.rem_euclid(b).into())
        }
        (Builtin::Negate, [Number(a)]) => Number(-a),
        (Builtin::Add1, [Number(a)]) => Number(a + 1),
        (Builtin::Equal, [Number(a), Number(b)]) => Boolean(a == b),
        (Builtin::Less, [Number(a), Number(b)]) => Boolean(a < b),
        (Builtin::AtMost, [Number(a), Number(b)]) => Boolean(a <= b),
        (Builtin::Greater, [Number(a), Number(b)]) => Boolean(a > b),
        (Builtin::IsEven, [Number(a)]) => Boolean(a % IBig::from(2) == IBig::ZERO),
        (Builtin::Not, [Boolean(truth)]) => Boolean(!truth),
        (Builtin::List, items) => List(items.to_vec()),
        (Builtin::Cons, [first, List(rest)]) => {
            List([first].into_iter().chain(rest).cloned().collect())
        }
        (Builtin::Car, [List(items)]) => items[0].clone(),
        (Builtin::Cdr, [List(items)]) => List(items[1..].to_vec()),
        _ => panic!("{} has arguments of the wrong type", builtin.name()),
    }
}

impl From<i8> for Value<'_> {
    fn from(number: i8) -> Self {
        Value::Number(number.into())
    }
}

impl<'a> Value<'a> {
    pub fn number(&self) -> IBig {
        let Value::Number(number) = self else { panic!("expected a number") };
        number.clone()
    }

    pub fn items(&self) -> &[Value<'a>] {
        let Value::List(items) = self else { panic!("expected a list") };
        items
    }

    pub fn is_true(&self) -> bool {
        match self {
            Value::Boolean(truth) => *truth,
            // Only EoPL's programs test a number.
            Value::Number(number) => *number != IBig::ZERO,
            _ => true,
        }
    }

    pub fn written(&self) -> String {
        match self {
            Value::List(items) => {
                let items: Vec<_> = items.iter().map(Value::written).collect();
                format!("({})", items.join(" "))
            }
            _ => self.number().to_string(),
        }
    }
}
