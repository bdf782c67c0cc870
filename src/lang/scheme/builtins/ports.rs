//! Ports. The console's are constants, and a string port is an object that changes as it is used.

use super::Type::{Any, Lacking, Procedure, ProcedureOf};
use super::contracts::is_output;
use super::{Arguments, Call, Entry, Type, by_rules, entry, truth};
use crate::machine::{Class, Effect, Heap, Outcome, TextId, Value};
use crate::syntax::Singleton;

pub(super) const ENTRIES: &[Entry] = &[
    entry("current-input-port", 0, 1, |c| Ok(current(c, Singleton::InputPort)))
        .taking(&[Lacking])
        .with(Effect::Setting),
    entry("current-output-port", 0, 1, |c| Ok(current(c, Singleton::OutputPort)))
        .taking(&[Lacking])
        .with(Effect::Setting),
    entry("current-error-port", 0, 1, |c| Ok(current(c, Singleton::ErrorPort)))
        .taking(&[Lacking])
        .with(Effect::Setting),
    entry("open-input-string", 1, 1, |c| {
        // The port must not see a later change to the string.
        let text = c.make_text(&c.string(0)?)?;
        Ok(c.heap.add_object(Class::InputPort, [text, Value::Int(0), Value::Bool(true)]))
    }),
    entry("open-output-string", 0, 0, |c| {
        Ok(c.heap.add_object(Class::OutputPort, [Value::Nil, Value::Bool(true)]))
    }),
    entry("get-output-string", 1, 1, |c| {
        let port = OutputString::of(c.heap, c.args[0]);
        let port = port.ok_or_else(|| c.wrong("an output port of a string", c.args[0]))?;
        c.make_text(&port.text(c.heap))
    }),
    entry("port? textual-port?", 1, 1, |c| truth(is_input(c.args[0]) || is_output(c.args[0]))),
    entry("binary-port?", 1, 1, |_| truth(false)),
    entry("input-port?", 1, 1, |c| truth(is_input(c.args[0]))),
    entry("output-port?", 1, 1, |c| truth(is_output(c.args[0]))),
    entry("input-port-open?", 1, 1, |c| {
        truth(is_open(c.heap, port(c, is_input, "an input port")?))
    }),
    entry("output-port-open?", 1, 1, |c| {
        truth(is_open(c.heap, port(c, is_output, "an output port")?))
    }),
    entry("close-input-port", 1, 1, |c| close(c, is_input, "an input port")),
    entry("close-output-port", 1, 1, |c| close(c, is_output, "an output port")),
    entry("close-port", 1, 1, |c| close(c, |it| is_input(it) || is_output(it), "a port")),
    by_rules("call-with-output-string", 1, 1).taking(&[ProcedureOf(1)]),
    by_rules("call-with-input-string", 2, 2).taking(&[Type::Text, ProcedureOf(1)]),
    by_rules("with-output-to-string", 1, 1).taking(&[ProcedureOf(0)]).with(Effect::Controls),
    by_rules("with-input-from-string", 2, 2)
        .taking(&[Type::Text, ProcedureOf(0)])
        .with(Effect::Controls),
    by_rules("call-with-port", 2, 2).taking(&[Any, Procedure]),
    by_rules("%then-close", 2, 2),
];

pub(super) fn current(c: &Call, console: Singleton) -> Value {
    let name = match console {
        Singleton::InputPort => "current-input-port",
        Singleton::ErrorPort => "current-error-port",
        _ => "current-output-port",
    };
    c.setting(name).unwrap_or(Value::Singleton(console))
}

pub(super) fn is_input(value: Value) -> bool {
    matches!(value, Value::Singleton(Singleton::InputPort) | Value::Object(Class::InputPort, _))
}

fn port(c: &Call, is_wanted: fn(Value) -> bool, wanted: &'static str) -> Outcome<Value> {
    if is_wanted(c.args[0]) { Ok(c.args[0]) } else { Err(c.wrong(wanted, c.args[0])) }
}

/// The cell that says whether a string port is open, or `None` for the console, which always is.
fn openness(port: Value) -> Option<u32> {
    port.cells().map(|cells| cells.start + cells.len - 1)
}

pub fn is_open(heap: &Heap, port: Value) -> bool {
    openness(port).is_none_or(|cell| heap.cell(cell) == Value::Bool(true))
}

fn close(c: &mut Call, is_wanted: fn(Value) -> bool, wanted: &'static str) -> Outcome<Value> {
    if let Some(cell) = openness(port(c, is_wanted, wanted)?) {
        c.heap.set_cell(cell, Value::Bool(false));
    }
    Ok(Value::Void)
}

#[derive(Clone, Copy)]
pub struct InputString {
    start: u32,
    text: TextId,
    position: usize,
}

impl InputString {
    pub fn of(heap: &Heap, port: Value) -> Option<InputString> {
        let &[Value::Text(text), Value::Int(position), _] = heap.parts(Class::InputPort, port)?
        else {
            return None;
        };
        Some(InputString { start: port.cells()?.start, text, position: position as usize })
    }

    pub fn unread(self, heap: &Heap) -> &[char] {
        &heap.text(self.text)[self.position..]
    }

    pub(super) fn advance(self, heap: &mut Heap, count: usize) {
        heap.set_cell(self.start + 1, Value::Int((self.position + count) as i64));
    }
}

#[derive(Clone, Copy)]
pub struct OutputString {
    /// The cell that holds the strings written, latest first.
    pieces: u32,
}

impl OutputString {
    pub fn of(heap: &Heap, port: Value) -> Option<OutputString> {
        heap.parts(Class::OutputPort, port)?;
        Some(OutputString { pieces: port.cells()?.start })
    }

    pub fn text(self, heap: &Heap) -> String {
        let pieces = heap.items(heap.cell(self.pieces)).unwrap_or_default();
        let texts = pieces.into_iter().rev().filter_map(|piece| match piece {
            Value::Text(id) => Some(heap.text(id)),
            _ => None,
        });
        texts.flatten().collect()
    }

    pub(super) fn is_at_line_start(self, heap: &Heap) -> bool {
        let Value::Pair(latest) = heap.cell(self.pieces) else { return true };
        matches!(heap.car(latest), Value::Text(id) if heap.text(id).ends_with(&['\n']))
    }

    pub(super) fn write(self, c: &mut Call, text: &str) -> Outcome<()> {
        if !text.is_empty() {
            let piece = c.make_text(text)?;
            let pieces = c.heap.cons(piece, c.heap.cell(self.pieces));
            c.heap.set_cell(self.pieces, pieces);
        }
        Ok(())
    }
}
