//! What a procedure or a contract is made of, what it is called, and how many arguments it takes.

use std::cmp::Ordering::{Equal, Greater, Less};

use crate::machine::arithmetic::compare;
use crate::machine::{ANY, Arity, Class, Derived, Heap, Inspector, Outcome, Value};
use crate::syntax::{Number, Symbol};

pub fn accepts(inspector: Inspector, value: Value, count: usize) -> bool {
    let value = inspector.heap.unmonitored(value);
    let Value::Closure(id) = value else {
        return arity(inspector, value).is_some_and(|arity| arity.accepts(count));
    };
    inspector.heap.closure(id).clause_for(&inspector.program.tree, count).is_some()
}

/// The fewest and the most arguments that a procedure takes, or `None` for any other value.
pub fn arity(inspector: Inspector, mut value: Value) -> Option<Arity> {
    const ANY_NUMBER: Arity = Arity { min: 0, max: ANY };
    let Inspector { program, heap } = inspector;
    // How many arguments the curried procedures on the way have been given.
    let mut curried = None;
    let innermost = loop {
        value = heap.unmonitored(value);
        let Some(Derived { maker, arguments }) = heap.derived(value) else {
            break arity_of_plain(inspector, value)?;
        };
        value = match (program.builtin(maker).name.as_str(), &heap.items(arguments)?[..]) {
            ("compose" | "compose1", &[.., last]) | ("negate", &[last]) => last,
            ("curry" | "curryr", &[procedure, ref given @ ..]) => {
                *curried.get_or_insert(0) += given.len();
                procedure
            }
            ("%by-key", _) => break Arity::exactly(2),
            _ if combination(inspector, value).is_some() => break Arity::exactly(1),
            _ => break ANY_NUMBER,
        };
    };
    Some(match (curried, innermost.max) {
        (None, _) => innermost,
        (Some(_), ANY) => ANY_NUMBER,
        (Some(given), max) => Arity { min: 0, max: max.saturating_sub(given) },
    })
}

fn arity_of_plain(Inspector { program, heap }: Inspector, value: Value) -> Option<Arity> {
    let tree = &program.tree;
    match value {
        Value::Builtin(id, _) => Some(program.builtin(id).arity),
        Value::Closure(id) => {
            let clauses = heap.closure(id).clauses(tree).filter_map(|it| tree.nodes[it].scope);
            let arities = clauses.map(|scope| Arity::of_scope(tree, scope));
            arities.reduce(|a, b| Arity { min: a.min.min(b.min), max: a.max.max(b.max) })
        }
        Value::Object(Class::Continuation, _) => Some(Arity { min: 0, max: ANY }),
        Value::Object(Class::Parameter, _) => Some(Arity { min: 0, max: 1 }),
        _ => None,
    }
}

pub fn object_name(inspector: Inspector, procedure: Value) -> Option<Symbol> {
    match inspector.heap.unmonitored(procedure) {
        Value::Builtin(id, _) => Some(inspector.program.builtin(id).shown_as),
        Value::Closure(id) => inspector.procedure_name(id),
        other => name_of(inspector, other),
    }
}

/// The name that Racket prints for a procedure made by `compose`, `curry` or the like.
pub fn name_of(inspector: Inspector, value: Value) -> Option<Symbol> {
    let Derived { maker, arguments } = inspector.heap.derived(value)?;
    let name = match inspector.program.builtin(maker).name.as_str() {
        "compose" | "compose1" => "composed".into(),
        "conjoin" => "conjoined".into(),
        "disjoin" => "disjoined".into(),
        "const" => "const".into(),
        "curry" | "curryr" => match *inspector.heap.items(arguments)?.first()? {
            Value::Builtin(id, _) => format!("curried:{}", inspector.program.builtin(id).name),
            Value::Closure(id) if let Some(name) = inspector.procedure_name(id) => {
                format!("curried:{name}")
            }
            _ => "curried".into(),
        },
        _ => return None,
    };
    Some(Symbol::new(&name))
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
        || accepts(inspector, value, 1)
}

/// Whether `value` meets a literal that is used as a contract. Numbers are compared by `=`.
pub fn is_literally(inspector: Inspector, literal: Value, value: Value) -> Outcome<bool> {
    let order = crate::machine::arithmetic::compare(inspector.heap, literal, value);
    Ok(order.is_some_and(|order| order.is_eq())
        || inspector.program.notation.is_equal(inspector, literal, value)?)
}

/// Whether a value meets a combinator such as `between/c`, whose operands are numbers.
pub fn is_within_bounds(heap: &Heap, combinator: &str, bounds: &[Value], value: Value) -> bool {
    let is =
        |orders: &[_], bound| compare(heap, value, bound).is_some_and(|it| orders.contains(&it));
    let is_integer = matches!(heap.number(value).as_deref(), Some(Number::Integer(_)));
    match (combinator, bounds) {
        ("=/c", &[bound]) => is(&[Equal], bound),
        ("</c", &[bound]) => is(&[Less], bound),
        (">/c", &[bound]) => is(&[Greater], bound),
        ("<=/c", &[bound]) => is(&[Less, Equal], bound),
        (">=/c", &[bound]) => is(&[Greater, Equal], bound),
        // `integer-in` takes `#f` for no bound.
        (_, &[low, high]) => {
            (is_integer || combinator != "integer-in")
                && (low == Value::Bool(false) || is(&[Greater, Equal], low))
                && (high == Value::Bool(false) || is(&[Less, Equal], high))
        }
        _ => false,
    }
}
