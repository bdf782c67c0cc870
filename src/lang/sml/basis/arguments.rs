//! Arguments and results of native members. Only an unchecked program can pass the wrong type.

use std::cmp::Ordering;

use dashu_int::IBig;

use crate::lang::sml::shapes::constant_exception;
use crate::machine::{Call, Fault, Flaw, Outcome, PAIR_BYTES, RecordShape, Value, broken, fault};
use crate::syntax::{Datum, Number, RecordId, RecordType, Symbol, text};

/// The error that raises one of the Basis's exceptions. `why` is the help for the student.
pub fn raised(exception: &str, why: impl Into<String>) -> Fault {
    let mut error = fault(format!("Uncaught exception: {exception} was raised"));
    error.help = Some(why.into());
    error.exception = Some(Symbol::new(exception));
    error
}

/// Calls `function` with the parts of each tuple, unless they have come as operands already.
pub fn spreading(
    call: &mut Call,
    widths: &[usize],
    function: impl Fn(&mut Call) -> Outcome<Value>,
) -> Outcome<Value> {
    if call.args.len() == widths.iter().sum::<usize>() {
        return function(call);
    }
    let mut parts = vec![];
    for (&argument, &width) in call.args.iter().zip(widths) {
        parts.extend(if width == 1 { vec![argument] } else { call.tuple(argument, width)? });
    }
    let mut spread = call.in_dialect(());
    spread.args = &parts;
    function(&mut spread)
}

/// The error for a call that none of a member's rules fits.
pub fn unfit(call: &mut Call) -> Outcome<Value> {
    let arguments: Vec<_> = call.args.iter().map(|&it| call.inspector().brief(it)).collect();
    Err(fault(format!("{} cannot be applied to {}", call.name, text::listed(&arguments))))
}

pub fn symbol(name: &str) -> Datum {
    Datum::Symbol(Symbol::new(name))
}

pub fn order(ordering: Ordering) -> Value {
    Value::Symbol(Symbol::new(match ordering {
        Ordering::Less => "LESS",
        Ordering::Equal => "EQUAL",
        Ordering::Greater => "GREATER",
    }))
}

pub fn count(count: usize) -> Value {
    Value::Int(count as i64)
}

pub trait ArgumentAccess {
    fn int(&self, index: usize) -> Outcome<IBig>;
    /// Argument number `index`, as an index below `end`. Raises `Subscript` if it is out of range.
    fn index(&self, index: usize, end: usize) -> Outcome<usize>;
    fn out_of_range(&self, index: usize) -> Fault;
    /// Argument number `index`, as a size. Raises `Size` if it is negative.
    fn size(&self, index: usize) -> Outcome<usize>;
    fn real(&self, index: usize) -> Outcome<f64>;
    fn boolean(&self, index: usize) -> Outcome<bool>;
    fn letter(&self, value: Value) -> Outcome<char>;
    fn letters(&self, value: Value) -> Outcome<&[char]>;
    fn items(&self, value: Value) -> Outcome<Vec<Value>>;
    fn tuple(&self, value: Value, width: usize) -> Outcome<Vec<Value>>;
    /// The constructor's name and its argument, if it has one.
    fn constructed(&self, value: Value) -> Outcome<(&'static str, Option<Value>)>;
    fn content_of_option(&self, value: Value) -> Outcome<Option<Value>>;
    fn string(&self, value: Value) -> Outcome<String>;
}

impl ArgumentAccess for Call<'_> {
    fn int(&self, index: usize) -> Outcome<IBig> {
        match self.heap.number(self.args[index]).as_deref() {
            Some(Number::Integer(n)) => Ok(n.clone()),
            _ => Err(self.wrong("an int", self.args[index])),
        }
    }

    fn index(&self, index: usize, end: usize) -> Outcome<usize> {
        let position = usize::try_from(self.int(index)?).ok();
        position.filter(|&it| it < end).ok_or_else(|| self.out_of_range(index))
    }

    fn out_of_range(&self, index: usize) -> Fault {
        let given = self.inspector().brief(self.args[index]);
        raised("Subscript", format!("{given} is out of range for {}", self.name))
    }

    fn size(&self, index: usize) -> Outcome<usize> {
        let size = u64::try_from(self.int(index)?);
        size.map(|size| size.try_into().unwrap_or(usize::MAX)).map_err(|_| {
            let given = self.inspector().brief(self.args[index]);
            raised("Size", format!("{given} is no size for {}", self.name))
        })
    }

    fn real(&self, index: usize) -> Outcome<f64> {
        let value = self.args[index];
        if let Value::Float(real) = value { Ok(real) } else { Err(self.wrong("a real", value)) }
    }

    fn boolean(&self, index: usize) -> Outcome<bool> {
        let value = self.args[index];
        if let Value::Bool(truth) = value { Ok(truth) } else { Err(self.wrong("a bool", value)) }
    }

    fn letter(&self, value: Value) -> Outcome<char> {
        if let Value::Char(letter) = value { Ok(letter) } else { Err(self.wrong("a char", value)) }
    }

    fn letters(&self, value: Value) -> Outcome<&[char]> {
        let Value::Text(id) = value else { return Err(self.wrong("a string", value)) };
        Ok(self.heap.text(id))
    }

    fn string(&self, value: Value) -> Outcome<String> {
        self.heap.string(self.letters(value)?)
    }

    fn items(&self, value: Value) -> Outcome<Vec<Value>> {
        self.heap.long_items(value)?.ok_or_else(|| self.wrong("a list", value))
    }

    fn tuple(&self, value: Value, width: usize) -> Outcome<Vec<Value>> {
        match value {
            Value::Record(shape, start) if usize::from(shape.size) == width => {
                Ok(self.heap.cells(shape.cells(start)).to_vec())
            }
            _ => Err(self.unfit(Flaw::Not("a tuple"), &format!("a tuple of {width}"), value)),
        }
    }

    fn constructed(&self, value: Value) -> Outcome<(&'static str, Option<Value>)> {
        match value {
            Value::Symbol(name) => Ok((name.as_str(), None)),
            Value::Builtin(id, _) if let Some(name) = constant_exception(self.program, id) => {
                Ok((name.as_str(), None))
            }
            Value::Record(shape, start) => Ok((
                self.program.tree.records[shape.id()].name.as_str(),
                Some(self.heap.cell(start)),
            )),
            _ => Err(self.wrong("a constructed value", value)),
        }
    }

    fn content_of_option(&self, value: Value) -> Outcome<Option<Value>> {
        match self.constructed(value) {
            Ok(("SOME" | "NONE", content)) => Ok(content),
            _ => Err(self.wrong("an option", value)),
        }
    }
}

pub trait ValueBuilder {
    /// Makes a record of the Basis's type `name`. The Basis's types are found before the program's.
    fn new_record(&mut self, name: &str, fields: &[Value]) -> Outcome<Value>;
    fn new_int(&mut self, n: IBig) -> Outcome<Value>;
    fn new_list(&mut self, items: &[Value]) -> Outcome<Value>;
    fn new_string(&mut self, text: &str) -> Outcome<Value>;

    fn new_pair(&mut self, first: Value, second: Value) -> Outcome<Value> {
        self.new_record("tuple", &[first, second])
    }

    fn new_option(&mut self, content: Option<Value>) -> Outcome<Value> {
        content.map_or(Ok(Value::Symbol(Symbol::new("NONE"))), |content| {
            self.new_record("SOME", &[content])
        })
    }
}

impl ValueBuilder for Call<'_> {
    fn new_record(&mut self, name: &str, fields: &[Value]) -> Outcome<Value> {
        let tree = &self.program.tree;
        let is_it = |it: &RecordType| it.name.as_str() == name && it.fields.len() == fields.len();
        let index = tree.records.iter().position(is_it);
        let id = RecordId(index.ok_or_else(|| broken("the Basis lacks one of its types"))? as u32);
        let shape = RecordShape::of(tree, id);
        self.heap.check_growth()?;
        Ok(Value::Record(shape, self.heap.allocate(fields.iter().copied()).start))
    }

    fn new_int(&mut self, n: IBig) -> Outcome<Value> {
        self.heap.add_number(Number::Integer(n))
    }

    fn new_list(&mut self, items: &[Value]) -> Outcome<Value> {
        self.heap.reserve(items.len(), PAIR_BYTES)?;
        self.heap.long_list_onto(items, Value::Nil)
    }

    fn new_string(&mut self, text: &str) -> Outcome<Value> {
        self.heap.long_text(text.len(), text.chars())
    }
}
