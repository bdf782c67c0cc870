//! The types that a built-in asks of its arguments before it does anything with them.
//!
//! A built-in's own code fails on an argument that it cannot use. These are for the arguments that
//! it might never look at, as `map` never looks at its procedure if the list is empty.

use super::*;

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
    /// A list with as many items as the last argument.
    ListOfOneLength,
    /// A list with at least as many items as the second argument.
    ListNoShorter,
    /// A vector with as many items as the last argument.
    VectorOfOneLength,
    Stream,
    Promise,
    OutputPort,
    /// The words that a check adds to its failure.
    Remark,
    Procedure,
    ProcedureOf(usize),
    /// A procedure that takes as many arguments as the call has others.
    Combiner,
    /// A procedure of one argument. Racket also takes `#f`, for none.
    Converter,
    /// An optional argument that the reference has and stepex does not.
    Lacking,
}

pub fn enforce(c: &Call, types: &[Type]) -> Outcome<Value> {
    let further = types.last().into_iter().cycle();
    for (index, &wanted) in (0..c.args.len()).zip(types.iter().chain(further)) {
        require(c, index, wanted)?;
    }
    Ok(Value::Void)
}

fn require(c: &Call, index: usize, wanted: Type) -> Outcome<()> {
    let value = c.args[index];
    let last = c.args.len() - 1;
    let expect = |holds: bool, what: &str| if holds { Ok(()) } else { Err(c.wrong(what, value)) };
    match wanted {
        Type::Any => Ok(()),
        Type::Boolean => expect(matches!(value, Value::Bool(_)), "a boolean"),
        Type::Natural => c.count(index).map(|_| ()),
        Type::Character => c.character(index).map(|_| ()),
        Type::Text => c.text(index).map(|_| ()),
        Type::Changeable => {
            expect(!c.heap.is_literal(value), "one that can be changed, not a literal,")
        }
        // The flag spares a walk. It can be out of date only where pairs can be changed.
        Type::List if value.is_proper_list() => Ok(()),
        Type::List => c.length(index).map(|_| ()),
        Type::ListOfOneLength if index == last => require(c, index, Type::List),
        Type::ListOfOneLength => same_length(c, index, c.length(index)? == c.length(last)?),
        Type::ListNoShorter if index == 1 => require(c, index, Type::List),
        Type::ListNoShorter => {
            expect(c.length(index)? >= c.length(1)?, "a list no shorter than the first")
        }
        Type::VectorOfOneLength => {
            same_length(c, index, c.vector(index)?.len == c.vector(last)?.len)
        }
        Type::Stream => expect(streams::is_stream(c, value), "a stream"),
        Type::Promise => expect(matches!(value, Value::Promise(_)), "a promise"),
        Type::OutputPort => expect(ports::is_output(value), "an output port"),
        Type::Remark => expect(matches!(value, Value::Text(_) | Value::Bool(false)), "a string"),
        Type::Procedure => expect(value.is_procedure(), "a procedure"),
        Type::ProcedureOf(count) => procedure_of(c, value, count),
        Type::Combiner => procedure_of(c, value, last),
        Type::Converter if value == Value::Bool(false) => Err(lacking(c, "#f for a converter")),
        Type::Converter => procedure_of(c, value, 1),
        Type::Lacking => Err(lacking(c, &text::counted(c.args.len(), "argument"))),
    }
}

fn same_length(c: &Call, index: usize, holds: bool) -> Outcome<()> {
    if holds {
        return Ok(());
    }
    let [one, other] = [index, c.args.len() - 1].map(|index| c.inspector().brief(c.args[index]));
    Err(fault(format!("{}: {one} and {other} must have the same length", c.name)))
}

fn procedure_of(c: &Call, value: Value, count: usize) -> Outcome<()> {
    if functions::accepts(c.inspector(), value, count) {
        return Ok(());
    }
    Err(c.wrong(&format!("a procedure of {}", text::counted(count, "argument")), value))
}
