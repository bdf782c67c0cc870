//! Values → text, as SML/NJ's top level writes them.
//! `check/mask.rs` says which parts are hidden.

pub mod reals;

use super::check::{Mask, StaticBasis};
use super::parse::Associativity;
use super::parse::tokens::ESCAPES;
use super::shapes::{RecordKind, constant_exception, shape_of};
use crate::lang::integers;
use crate::machine::{Cells, Class, Inspector, RecordShape, Value};
use crate::syntax::text;

#[derive(Clone, Copy)]
pub enum Reals {
    Rounded,
    Exact,
}

/// How tightly a value must bind to stand without parentheses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Alone,
    /// As an operand of an infix constructor with this precedence.
    Operand(u8),
    AsArgument,
}

/// What remains to be written. Data may be nested too deeply for recursion.
enum Task {
    Text(&'static str),
    Value {
        value: Value,
        mask: Mask,
        place: Precedence,
    },
    /// The remaining items of a list, each to be written with a comma before it.
    RestOfList {
        list: Value,
        mask: Mask,
    },
    RestOfCells {
        cells: Cells,
        mask: Mask,
    },
}

struct Writer<'a> {
    inspector: Inspector<'a>,
    reals: Reals,
    limit: usize,
    out: String,
    /// A stack of tasks: the last is done next.
    tasks: Vec<Task>,
}

pub fn text(inspector: Inspector, value: Value, mask: Mask, reals: Reals, limit: usize) -> String {
    written(inspector, Task::Value { value, mask, place: Precedence::Alone }, reals, limit)
}

pub fn argument(inspector: Inspector, value: Value, limit: usize) -> String {
    let task = Task::Value { value, mask: Mask::All, place: Precedence::AsArgument };
    written(inspector, task, Reals::Rounded, limit)
}

fn written(inspector: Inspector, task: Task, reals: Reals, limit: usize) -> String {
    const MOST_BYTES_OF_LETTER: usize = 4;
    let mut writer = Writer { inspector, reals, limit, out: String::new(), tasks: vec![task] };
    while let Some(task) =
        writer.tasks.pop().filter(|_| writer.out.len() / MOST_BYTES_OF_LETTER <= limit)
    {
        writer.perform(task);
    }
    text::cut(&writer.out, limit).into()
}

/// A character as it stands in a string.
pub fn escaped(letter: char) -> String {
    match (ESCAPES.iter().find(|it| it.0 == letter), u8::try_from(letter)) {
        (Some((_, name)), _) => format!("\\{name}"),
        (_, Ok(code @ ..b' ')) => format!("\\^{}", char::from(code + b'@')),
        (_, Ok(code @ 127..)) => format!("\\{code}"),
        _ => letter.into(),
    }
}

impl Writer<'_> {
    fn perform(&mut self, task: Task) {
        let heap = self.inspector.heap;
        match task {
            Task::Text(text) => self.out += text,
            Task::Value { value, mask, place } => self.value(value, mask, place),
            Task::RestOfList { list: Value::Pair(pair), mask } => {
                let rest = Task::RestOfList { list: heap.cdr(pair), mask: mask.clone() };
                self.then([Task::Text(","), alone(heap.car(pair), mask), rest]);
            }
            Task::RestOfCells { cells: Cells { start, len: len @ 1.. }, mask } => {
                let cells = Cells { start: start + 1, len: len - 1 };
                let rest = Task::RestOfCells { cells, mask: mask.clone() };
                self.then([Task::Text(","), alone(heap.cell(start), mask), rest]);
            }
            Task::RestOfList { .. } | Task::RestOfCells { .. } => {}
        }
    }

    /// Schedules `tasks`, in order, before all those that are waiting.
    fn then(&mut self, tasks: impl IntoIterator<Item = Task, IntoIter: DoubleEndedIterator>) {
        self.tasks.extend(tasks.into_iter().rev());
    }

    fn value(&mut self, value: Value, mask: Mask, place: Precedence) {
        let heap = self.inspector.heap;
        let inside = mask.part(0);
        let is_exception = matches!(mask, Mask::Exception);
        match value {
            _ if matches!(mask, Mask::Hidden) => self.out += "-",
            Value::Builtin(id, _)
                if let Some(name) = constant_exception(self.inspector.program, id) =>
            {
                self.value(Value::Symbol(name), mask, place)
            }
            Value::Symbol(name) if is_exception => self.out += &format!("{name}(-)"),
            Value::Record(shape, _) if is_exception => {
                self.out += &format!("{}(-)", self.inspector.program.tree.records[shape.id()].name);
            }
            Value::Pair(pair) => {
                let rest = Task::RestOfList { list: heap.cdr(pair), mask: inside.clone() };
                self.then([Task::Text("["), alone(heap.car(pair), inside), rest, Task::Text("]")]);
            }
            Value::Vector(cells) => self.cells(["#[", "]"], cells, inside),
            _ if let Some(cells) = heap.array(value) => self.cells(["[|", "|]"], cells, inside),
            Value::Object(Class::Box, cell) => {
                self.constructed("ref", heap.cell(cell), inside, place)
            }
            Value::Record(shape, start) => {
                let record = &self.inspector.program.tree.records[shape.id()];
                match shape_of(record) {
                    RecordKind::Constructed => {
                        let known = StaticBasis::of(&self.inspector.program.tree);
                        let inside = known.and_then(|it| it.mask_of_argument(&mask, shape.id()));
                        let inside = inside.unwrap_or(Mask::All);
                        self.constructed(record.name.as_str(), heap.cell(start), inside, place)
                    }
                    RecordKind::Tuple | RecordKind::Record => self.fields(shape, start, mask),
                }
            }
            _ => self.out += &self.atom(value),
        }
    }

    fn atom(&self, value: Value) -> String {
        match (value, self.reals) {
            (Value::Void, _) => "()".into(),
            (Value::Nil, _) => "[]".into(),
            (Value::Bool(truth), _) => truth.to_string(),
            (Value::Symbol(name), _) => name.to_string(),
            (Value::Char(letter), _) => format!("#\"{}\"", escaped(letter)),
            (Value::Text(id), _) => {
                let letters = self.inspector.heap.text(id).iter().take(self.limit);
                format!("\"{}\"", String::from_iter(letters.map(|&letter| escaped(letter))))
            }
            (Value::Float(real), Reals::Rounded) => reals::rounded(real),
            (Value::Float(real), Reals::Exact) => reals::exact(real),
            (Value::Thunk(expression, _), _) => {
                let tree = &self.inspector.program.tree;
                text::one_line(tree.sources.text(tree.nodes[expression].span), self.limit)
            }
            _ if value.is_procedure() => "fn".into(),
            _ => integers::write(self.inspector, value, self.limit).replace('-', "~"),
        }
    }

    fn cells(&mut self, [open, close]: [&'static str; 2], Cells { start, len }: Cells, mask: Mask) {
        self.tasks.push(Task::Text(close));
        if len > 0 {
            let cells = Cells { start: start + 1, len: len - 1 };
            let rest = Task::RestOfCells { cells, mask: mask.clone() };
            self.then([alone(self.inspector.heap.cell(start), mask), rest]);
        }
        self.out += open;
    }

    fn constructed(&mut self, name: &'static str, argument: Value, mask: Mask, place: Precedence) {
        let fixity =
            StaticBasis::of(&self.inspector.program.tree).and_then(|known| known.fixities.of(name));
        let parts = argument.cells().map(|cells| self.inspector.heap.cells(cells));
        let (name, space) = (Task::Text(name), || Task::Text(" "));
        let (needs_parentheses, tasks) = match (fixity, argument, parts) {
            (Some(fixity), Value::Record(..), Some(&[left, right])) => {
                let on = |side, value, mask| Task::Value {
                    value,
                    mask,
                    place: Precedence::Operand(fixity.of_operand(side)),
                };
                let left = on(Associativity::Left, left, mask.part(0));
                let right = on(Associativity::Right, right, mask.part(1));
                let tasks = vec![left, space(), name, space(), right];
                (place > Precedence::Operand(fixity.precedence), tasks)
            }
            _ => {
                let argument = Task::Value { value: argument, mask, place: Precedence::AsArgument };
                (place == Precedence::AsArgument, vec![name, space(), argument])
            }
        };
        if needs_parentheses {
            self.out += "(";
            self.tasks.push(Task::Text(")"));
        }
        self.then(tasks);
    }

    fn fields(&mut self, shape: RecordShape, start: u32, mask: Mask) {
        let heap = self.inspector.heap;
        let record = &self.inspector.program.tree.records[shape.id()];
        let has_labels = matches!(shape_of(record), RecordKind::Record);
        let mut tasks = vec![];
        for (index, (label, &field)) in
            record.fields.iter().zip(heap.cells(shape.cells(start))).enumerate()
        {
            tasks.extend((index > 0).then_some(Task::Text(",")));
            if has_labels {
                tasks.extend([Task::Text(label.as_str()), Task::Text("=")]);
            }
            tasks.push(alone(field, mask.part(index)));
        }
        tasks.push(Task::Text(if has_labels { "}" } else { ")" }));
        self.out += if has_labels { "{" } else { "(" };
        self.then(tasks);
    }
}

fn alone(value: Value, mask: Mask) -> Task {
    Task::Value { value, mask, place: Precedence::Alone }
}
