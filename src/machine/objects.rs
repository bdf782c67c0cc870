//! The values that are a few cells with fixed meanings, and what each cell means.

use super::{CapturedId, Cells, Class, FrameId, Heap, Owner, Value};
use crate::syntax::{BuiltinId, GlobalId, NodeId, Reach, Symbol, VariableId};

/// An error, as a value that a program can look at.
#[derive(Clone, Copy)]
pub struct ErrorObject {
    /// The language's name for the type of the error.
    pub kind: Symbol,
    /// The whole text of the error, as a string.
    pub report: Value,
    pub message: Value,
    pub irritants: Value,
    /// The expression that failed, unless the program made the object itself.
    pub origin: Option<NodeId>,
    /// The byte from which the report may differ from the reference implementation's, if it may.
    pub doubtful_from: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Parameter {
    pub value: Value,
    /// The value as it was given, before conversion.
    pub given: Value,
    pub converter: Option<Value>,
}

#[derive(Clone, Copy)]
pub struct ContinuationObject {
    /// The innermost link of the captured chain, or `None` if nothing was waiting.
    pub waiting: Option<CapturedId>,
    pub reach: Reach,
}

/// A procedure that a built-in has made, kept as the call that made it, such as `(compose f g)`.
#[derive(Clone, Copy)]
pub struct Derived {
    pub maker: BuiltinId,
    /// The list of the maker's arguments.
    pub arguments: Value,
}

/// The alternatives of an `amb` that are still to be tried.
#[derive(Clone, Copy)]
pub struct Choice {
    pub waiting: Option<CapturedId>,
    pub amb: NodeId,
    pub env: FrameId,
    /// The index of the next alternative.
    pub next: u32,
    /// The choice to go back to once these alternatives have all failed, or the empty list.
    pub older: Value,
}

/// A contract that a value must meet, and the two parties to it.
#[derive(Clone, Copy, PartialEq)]
pub struct Obligation {
    /// The contract. A signature's is a `Value::Thunk` of its text.
    pub contract: Value,
    /// The party that gives the value, and is blamed if it is wrong.
    pub positive: Value,
    /// The party that uses the value, and is blamed for its arguments.
    pub negative: Value,
    /// What the language needs for its message, such as the name of the definition.
    pub origin: Value,
}

impl Obligation {
    pub const PARTS: usize = 4;

    pub(super) fn of_signature(text: NodeId, origin: Value) -> Obligation {
        let contract = Value::Thunk(text, FrameId::GLOBAL);
        Obligation { contract, positive: Value::Void, negative: Value::Void, origin }
    }

    pub fn from_parts(parts: &[Value]) -> Option<Obligation> {
        let &[contract, positive, negative, origin, ..] = parts else { return None };
        Some(Obligation { contract, positive, negative, origin })
    }

    pub(super) fn parts(self) -> [Value; Self::PARTS] {
        [self.contract, self.positive, self.negative, self.origin]
    }

    pub fn is_signature(self) -> bool {
        matches!(self.contract, Value::Thunk(..))
    }
}

/// A procedure in its wrapper.
#[derive(Clone, Copy)]
pub struct Monitored {
    pub obligation: Obligation,
    pub procedure: Value,
}

impl Heap {
    pub fn add_object<const N: usize>(&mut self, class: Class, parts: [Value; N]) -> Value {
        debug_assert_eq!(N, class.cells(0).len as usize);
        Value::Object(class, self.allocate(parts).start)
    }

    /// The cells of `value`, if it is of this class.
    pub fn parts(&self, class: Class, value: Value) -> Option<&[Value]> {
        let Value::Object(its_class, start) = value else { return None };
        (its_class == class).then(|| self.cells(class.cells(start)))
    }

    /// Packs `values` into one value. A single value stands for itself.
    pub fn bundle(&mut self, values: &[Value]) -> Value {
        if let [only] = values {
            return *only;
        }
        let list = self.list(values);
        self.add_object(Class::Values, [list])
    }

    /// The values that `bundle` has packed into `value`.
    pub fn unbundle(&self, value: Value) -> Vec<Value> {
        let list = self.parts(Class::Values, value).and_then(|parts| self.items(parts[0]));
        list.unwrap_or_else(|| vec![value])
    }

    pub fn add_error(&mut self, error: ErrorObject) -> Value {
        let ErrorObject { kind, report, message, irritants, origin, doubtful_from } = error;
        let origin = origin.map_or(Value::Nil, |node| Value::Thunk(node, FrameId::GLOBAL));
        let doubt = doubtful_from.map_or(Value::Nil, |byte| Value::Int(byte as i64));
        let parts = [Value::Symbol(kind), report, message, irritants, origin, doubt];
        self.add_object(Class::Error, parts)
    }

    pub fn error(&self, value: Value) -> Option<ErrorObject> {
        let &[Value::Symbol(kind), report, message, irritants, origin, doubt] =
            self.parts(Class::Error, value)?
        else {
            return None;
        };
        let origin = if let Value::Thunk(node, _) = origin { Some(node) } else { None };
        let doubtful_from = if let Value::Int(byte) = doubt { Some(byte as usize) } else { None };
        Some(ErrorObject { kind, report, message, irritants, origin, doubtful_from })
    }

    pub(super) fn add_parameter(&mut self, parameter: Parameter) -> Value {
        let Parameter { value, given, converter } = parameter;
        self.add_object(Class::Parameter, [value, given, converter.unwrap_or(Value::Nil)])
    }

    pub fn parameter(&self, value: Value) -> Option<Parameter> {
        let &[value, given, converter] = self.parts(Class::Parameter, value)? else { return None };
        Some(Parameter { value, given, converter: converter.is_procedure().then_some(converter) })
    }

    pub fn add_derived(&mut self, Derived { maker, arguments }: Derived) -> Value {
        self.add_object(Class::Derived, [Value::builtin(maker), arguments])
    }

    pub fn derived(&self, value: Value) -> Option<Derived> {
        let &[Value::Builtin(maker, _), arguments] = self.parts(Class::Derived, value)? else {
            return None;
        };
        Some(Derived { maker, arguments })
    }

    /// The procedure of a `Partial`, followed by its arguments.
    pub fn partial(&self, value: Value) -> Option<Vec<Value>> {
        let &[procedure, arguments] = self.parts(Class::Partial, value)? else { return None };
        Some([procedure].into_iter().chain(self.items(arguments)?).collect())
    }

    /// The items of an `Array`.
    pub fn array(&self, value: Value) -> Option<Cells> {
        let &[Value::Vector(cells)] = self.parts(Class::Array, value)? else { return None };
        Some(cells)
    }

    pub(super) fn add_continuation(&mut self, continuation: ContinuationObject) -> Value {
        let only_escapes = Value::Bool(continuation.reach == Reach::Escape);
        let parts = [link_to(continuation.waiting), only_escapes, Value::Nil, Value::Nil];
        self.add_object(Class::Continuation, parts)
    }

    pub fn continuation(&self, value: Value) -> Option<ContinuationObject> {
        let &[link, only_escapes, ..] = self.parts(Class::Continuation, value)? else {
            return None;
        };
        let reach = if only_escapes == Value::Bool(true) { Reach::Escape } else { Reach::Anywhere };
        Some(ContinuationObject { waiting: linked(link), reach })
    }

    /// The variable whose name a procedure or a continuation goes by.
    #[inline]
    pub fn owner(&self, value: Value) -> Option<Owner> {
        if let Value::Closure(id) = value {
            return self.closure(id).owner;
        }
        let Value::Object(class @ (Class::Continuation | Class::Monitored), start) = value else {
            return None;
        };
        match *self.cells(class.cells(start)) {
            [.., Value::Int(variable), Value::Int(frame)] => Some(Owner::Local {
                variable: VariableId(variable as u32),
                frame_number: frame as u64,
            }),
            [.., Value::Int(global), Value::Nil] => Some(Owner::Global(GlobalId(global as u32))),
            _ => None,
        }
    }

    /// Writes `owner` into the last two cells of a continuation or a wrapper.
    pub(super) fn name_object(&mut self, object: Cells, owner: Option<Owner>) {
        let name = match owner {
            Some(Owner::Local { variable, frame_number }) => {
                [Value::Int(variable.0.into()), Value::Int(frame_number as i64)]
            }
            Some(Owner::Global(global)) => [Value::Int(global.0.into()), Value::Nil],
            None => [Value::Nil; 2],
        };
        for (cell, part) in (object.range().end - name.len()..).zip(name) {
            self.cells.set(cell, part);
        }
    }

    pub(super) fn add_choice(&mut self, choice: Choice) -> Value {
        let Choice { waiting, amb, env, next, older } = choice;
        let parts = [link_to(waiting), Value::Thunk(amb, env), Value::Int(next.into()), older];
        self.add_object(Class::Choice, parts)
    }

    pub fn choice(&self, value: Value) -> Option<Choice> {
        let &[link, Value::Thunk(amb, env), Value::Int(next), older] =
            self.parts(Class::Choice, value)?
        else {
            return None;
        };
        Some(Choice { waiting: linked(link), amb, env, next: next as u32, older })
    }

    pub fn add_monitored(&mut self, Monitored { obligation, procedure }: Monitored) -> Value {
        let [contract, positive, negative, origin] = obligation.parts();
        let cells = [contract, positive, negative, origin, procedure, Value::Nil, Value::Nil];
        self.add_object(Class::Monitored, cells)
    }

    pub fn monitored(&self, value: Value) -> Option<Monitored> {
        let parts = self.parts(Class::Monitored, value)?;
        let obligation = Obligation::from_parts(parts)?;
        Some(Monitored { obligation, procedure: parts[Obligation::PARTS] })
    }

    /// The procedure inside all of a value's wrappers.
    pub fn unmonitored(&self, mut value: Value) -> Value {
        while let Some(wrapper) = self.monitored(value) {
            value = wrapper.procedure;
        }
        value
    }

    /// A value as terms show it, which is without the wrappers of signatures.
    pub fn without_signatures(&self, mut value: Value) -> Value {
        while let Some(wrapper) = self.monitored(value).filter(|it| it.obligation.is_signature()) {
            value = wrapper.procedure;
        }
        value
    }
}

fn link_to(waiting: Option<CapturedId>) -> Value {
    waiting.map_or(Value::Nil, Value::Captured)
}

fn linked(link: Value) -> Option<CapturedId> {
    if let Value::Captured(id) = link { Some(id) } else { None }
}
