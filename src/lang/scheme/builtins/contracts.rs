//! The types that a built-in asks of its arguments before it does anything with them.
//!
//! A built-in's own code fails on an argument that it cannot use. These types are for the arguments
//! that it might never look at, as `map` never looks at its procedure if the list is empty.

use crate::lang::scheme::arguments::{Arguments, Call, lacking};
use crate::lang::scheme::values::{procedures, streams};
use crate::machine::{Class, Flaw, Outcome, Value};
use crate::syntax::{Singleton, text};

#[derive(Clone, Copy)]
pub enum Type {
    Any,
    Boolean,
    Natural,
    Character,
    Text,
    /// A string or a vector that is no literal.
    Changeable,
    List,
    /// A list with as many items as the first argument of this type.
    ListOfOneLength,
    /// A list with at least as many items as the second argument.
    ListNoShorter,
    /// A vector with as many items as the first argument of this type.
    VectorOfOneLength,
    Stream,
    Promise,
    OutputPort,
    /// The words that a check adds to its failure.
    Remark,
    Procedure,
    ProcedureOf(usize),
    PredicateOrRegexp,
    /// A procedure that takes one argument for each other argument of the call, as in `map`.
    Combiner,
    /// A `Combiner` whose arity is looked at last, as Racket's `map` and `foldl` do.
    LateCombiner,
    /// A parameter's converter: a procedure of one argument. Racket also takes `#f`, for none.
    Converter,
    /// An optional argument that the reference has and stepex does not.
    Lacking,
}

pub fn enforce(c: &Call, types: &[Type]) -> Outcome<Value> {
    let further = types.last().into_iter().cycle();
    for (index, &wanted) in (0..c.args.len()).zip(types.iter().chain(further)) {
        require(c, index, wanted, types.len() - 1)?;
    }
    if let [Type::LateCombiner, ..] = types {
        procedure_of(c, 0, c.args.len() - 1)?;
    }
    Ok(Value::Void)
}

/// Checks the type of one argument. `first` is the index where those of the last type begin.
fn require(c: &Call, index: usize, wanted: Type, first: usize) -> Outcome<()> {
    let value = c.args[index];
    let last = c.args.len() - 1;
    let expect = |holds: bool, what| if holds { Ok(()) } else { Err(c.wrong_at(index, what)) };
    match wanted {
        Type::Any => Ok(()),
        Type::Boolean => expect(matches!(value, Value::Bool(_)), "a boolean"),
        Type::Natural => c.count(index).map(|_| ()),
        Type::Character => c.character(index).map(|_| ()),
        Type::Text => c.text(index).map(|_| ()),
        Type::Changeable => {
            expect(!c.heap.is_literal(value), "one that can be changed, not a literal,")
        }
        // The pair's `proper` flag saves a walk. It can be stale only where pairs are mutable.
        Type::List if value.is_proper_list() => Ok(()),
        Type::List => c.length(index).map(|_| ()),
        Type::ListOfOneLength if index == first => require(c, index, Type::List, first),
        Type::ListOfOneLength => {
            same_length(c, [first, index], c.length(index)? == c.length(first)?)
        }
        Type::ListNoShorter if index == 1 => require(c, index, Type::List, first),
        Type::ListNoShorter => {
            expect(c.length(index)? >= c.length(1)?, "a list no shorter than the first")
        }
        Type::VectorOfOneLength => {
            same_length(c, [first, index], c.vector(index)?.len == c.vector(first)?.len)
        }
        Type::Stream => expect(streams::is_stream(c, value), "a stream"),
        Type::Promise => expect(matches!(value, Value::Promise(_)), "a promise"),
        Type::OutputPort => expect(is_output(value), "an output port"),
        Type::Remark => expect(matches!(value, Value::Text(_) | Value::Bool(false)), "a string"),
        Type::Procedure => expect(value.is_procedure(), "a procedure"),
        Type::ProcedureOf(count) => procedure_of(c, index, count),
        Type::PredicateOrRegexp if let Value::Singleton(Singleton::Regexp { .. }) = value => Ok(()),
        Type::PredicateOrRegexp => procedure_of(c, index, 1),
        Type::LateCombiner if value.is_procedure() => Ok(()),
        Type::Combiner | Type::LateCombiner => procedure_of(c, index, last),
        Type::Converter if value == Value::Bool(false) => Err(lacking(c, "#f for a converter")),
        Type::Converter => procedure_of(c, index, 1),
        Type::Lacking => Err(lacking(c, &text::counted(c.args.len(), "argument"))),
    }
}

fn same_length(c: &Call, indices: [usize; 2], holds: bool) -> Outcome<()> {
    if holds {
        return Ok(());
    }
    let [one, other] = indices.map(|index| c.inspector().brief(c.args[index]));
    let message = format!("{}: {one} and {other} must have the same length", c.name);
    Err(c.blame(Flaw::Not("of the same length"), c.args[indices[1]], message))
}

fn procedure_of(c: &Call, index: usize, count: usize) -> Outcome<()> {
    if procedures::accepts(c.inspector(), c.args[index], count) {
        return Ok(());
    }
    let expected = format!("a procedure of {}", text::counted(count, "argument"));
    Err(c.unfit_at(index, Flaw::NotProcedureOf(count), &expected))
}

pub(super) fn is_output(value: Value) -> bool {
    matches!(
        value,
        Value::Singleton(Singleton::OutputPort | Singleton::ErrorPort)
            | Value::Object(Class::OutputPort, _)
    )
}
