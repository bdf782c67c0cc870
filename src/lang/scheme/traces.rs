//! What `trace` prints, in Racket's words or in MIT Scheme's.

use super::dialect::Writing;
use super::write::{self, Style};
use crate::machine::{Arguments, ClosureId, Inspector, Traced, TracedCall, Value, World};

const LONGEST_VALUE: usize = 1000;

pub fn call(
    writing: Writing,
    inspector: Inspector,
    number: usize,
    callee: ClosureId,
    operands: &[Value],
) -> String {
    /// MIT Scheme numbers the objects that it prints, starting here.
    const FIRST_NUMBER: usize = 12;
    let name = inspector.procedure_name(callee).map_or("anonymous", |name| name.as_str());
    let Arguments { positional, mut named } = Arguments::of(operands);
    named.sort_by_key(|(keyword, _)| keyword.as_str());
    let named = named.into_iter().flat_map(|(keyword, value)| [Value::keyword(keyword), value]);
    let operands = positional.into_iter().chain(named).map(|it| written(writing, inspector, it));
    if writing != Writing::Mit {
        return format!("({name}{})", operands.map(|text| format!(" {text}")).collect::<String>());
    }
    let label = |index| if index == 0 { "Args:" } else { "" };
    let lines = operands.enumerate().map(|(index, text)| format!("\n{:>9} {text}", label(index)));
    format!("#[compound-procedure {} {name}]{}", FIRST_NUMBER + number, lines.collect::<String>())
}

pub fn lines(writing: Writing, inspector: Inspector, world: &World, traced: Traced) -> String {
    let values = |bundle| {
        let values = inspector.heap.unbundle(bundle).into_iter();
        values.map(|value| written(writing, inspector, value)).collect::<Vec<_>>()
    };
    let fresh_line = if world.is_at_line_start() { "" } else { "\n" };
    match (writing, traced) {
        (Writing::Mit, Traced::Call(call)) => format!("{fresh_line}[Entering {}]\n", call.text),
        (Writing::Mit, Traced::Return(calls, value)) => {
            let value = values(value).join(" ");
            let line = |call: &TracedCall| format!("[{value}\n      <== {}]\n", call.text);
            calls.iter().rev().map(line).fold(fresh_line.into(), |all: String, one| all + &one)
        }
        (_, Traced::Call(call)) => format!("{}{}\n", margin('>', call.depth), call.text),
        (_, Traced::Return(calls, value)) => {
            let margin = margin('<', calls.first().map_or(0, |call| call.depth));
            let between = format!("\n{}", " ".repeat(margin.len()));
            format!("{margin}{}\n", values(value).join(&between))
        }
    }
}

fn written(writing: Writing, inspector: Inspector, value: Value) -> String {
    let style = if writing.prints_expressions() { Style::Expression } else { Style::Write };
    write::text(writing, inspector, value, style, LONGEST_VALUE)
}

/// The indentation of a traced call: `> > >` for shallow depths, and a number for deep ones.
fn margin(mark: char, depth: usize) -> String {
    const DEEPEST_DRAWN: usize = 9;
    let drawn = |depth| [mark, ' '].into_iter().cycle().take(depth + 1).collect::<String>();
    if depth <= DEEPEST_DRAWN { drawn(depth) } else { format!("{}[{depth}] ", drawn(6)) }
}
