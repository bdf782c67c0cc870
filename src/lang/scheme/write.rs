//! Values → text. The work is bounded by the length asked for, whatever is shared or circular.

use std::collections::{HashMap, HashSet};
use std::fmt::Write;

use super::dialect::Writing;
use super::numerals;
use crate::lang::token::is_plain;
use crate::machine::{Cells, Inspector, Pair, Value};
use crate::syntax::{LetterCase, RecordType, Symbol, text};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Display,
    Write,
    /// As Racket prints a result: an expression that would make the value.
    Expression,
    /// What follows the quotation mark of such an expression.
    Quoted,
}

pub fn text(
    writing: Writing,
    inspector: Inspector,
    value: Value,
    style: Style,
    limit: usize,
) -> String {
    let attempt = |labels| {
        let mut writer = Writer {
            inspector,
            writing,
            limit,
            out: String::new(),
            labels,
            labels_used: 0,
            jobs: vec![],
        };
        writer.run(value, style);
        writer
    };
    let mut writer = attempt(HashMap::new());
    // Only what does not come to an end can be circular.
    if !writer.jobs.is_empty() && inspector.heap.may_have_cycles() {
        let labels = cycle_starts(inspector, value, limit);
        if !labels.is_empty() {
            writer = attempt(labels);
        }
    }
    inspector.heap.charge(writer.out.len() / 4);
    if writer.out.len() > limit { text::cut(&writer.out, limit).into() } else { writer.out }
}

/// The objects that contain themselves, among the first `limit` that printing comes to.
fn cycle_starts(inspector: Inspector, value: Value, limit: usize) -> HashMap<u32, Option<usize>> {
    let (mut starts, mut seen, mut open) = (HashMap::new(), HashSet::new(), HashSet::new());
    let (mut path, mut next): (Vec<(Cells, u32)>, _) = (vec![], Some(value));
    for _ in 0..4 * limit.max(1) {
        if let Some(cells) = next.take().and_then(Value::cells).filter(|cells| cells.len > 0) {
            if open.contains(&cells.start) {
                starts.insert(cells.start, None);
            } else if seen.insert(cells.start) {
                open.insert(cells.start);
                path.push((cells, 0));
            }
        }
        let Some((cells, index)) = path.pop() else { break };
        if index < cells.len {
            path.push((cells, index + 1));
            next = Some(inspector.heap.cell(cells.start + index));
        } else {
            open.remove(&cells.start);
        }
    }
    starts
}

#[derive(Clone, Copy)]
enum Job {
    Value(Value, Style),
    /// What follows an item of a list.
    Tail(Value, Style),
    /// Each of these cells, after a space.
    Cells(Cells, Style),
    /// The promise that follows an item of a stream.
    StreamTail(Value, Style),
    Text(&'static str),
}

struct Writer<'a> {
    inspector: Inspector<'a>,
    writing: Writing,
    limit: usize,
    out: String,
    /// The starts of cycles, each with its number once it has one.
    labels: HashMap<u32, Option<usize>>,
    labels_used: usize,
    jobs: Vec<Job>,
}

impl Writer<'_> {
    fn run(&mut self, value: Value, style: Style) {
        let (mut counted, mut length) = (0, 0);
        self.jobs.push(Job::Value(value, style));
        while length <= self.limit
            && let Some(job) = self.jobs.pop()
        {
            match job {
                Job::Value(value, style) => self.value(value, style),
                Job::Tail(rest, style) => self.tail(rest, style),
                Job::StreamTail(promise, style) => self.stream_tail(promise, style),
                Job::Text(text) => self.out += text,
                Job::Cells(Cells { len: 0, .. }, _) => {}
                Job::Cells(Cells { start, len }, style) => {
                    let rest = Job::Cells(Cells { start: start + 1, len: len - 1 }, style);
                    let space = if self.out.ends_with("#(") { "" } else { " " };
                    self.then(space, [Job::Value(self.inspector.heap.cell(start), style), rest]);
                }
            }
            length += self.out[counted..].chars().count();
            counted = self.out.len();
        }
    }

    /// Writes `text` now, and then does `jobs` in order.
    fn then<const N: usize>(&mut self, text: &str, jobs: [Job; N]) {
        self.out += text;
        self.jobs.extend(jobs.into_iter().rev());
    }

    fn is_labelled(&self, value: Value) -> bool {
        value.cells().is_some_and(|cells| cells.len > 0 && self.labels.contains_key(&cells.start))
    }

    fn value(&mut self, value: Value, mut style: Style) {
        if let Some(label) = value
            .cells()
            .filter(|cells| cells.len > 0)
            .and_then(|cells| self.labels.get_mut(&cells.start))
        {
            let is_new = label.is_none();
            let number = *label.get_or_insert(self.labels_used);
            let _ = write!(self.out, "#{number}{}", if is_new { '=' } else { '#' });
            if !is_new {
                return;
            }
            self.labels_used += 1;
        }
        if style == Style::Expression {
            if self.needs_constructor(value) && self.constructed(value) {
                return;
            }
            if matches!(value, Value::Nil | Value::Symbol(_) | Value::Pair(_) | Value::Vector(_)) {
                self.out.push('\'');
            }
            style = Style::Quoted;
        }
        let heap = self.inspector.heap;
        match value {
            Value::Pair(pair)
                if style == Style::Quoted
                    && let Some((mark, inner)) = self.abbreviation(pair) =>
            {
                self.then(mark, [Job::Value(inner, style)]);
            }
            Value::Pair(pair) if self.is_stream(value) => {
                self.then(
                    "{",
                    [Job::Value(heap.car(pair), style), Job::StreamTail(heap.cdr(pair), style)],
                );
            }
            Value::Pair(pair) => self
                .then("(", [Job::Value(heap.car(pair), style), Job::Tail(heap.cdr(pair), style)]),
            Value::Vector(cells) => self.then("#(", [Job::Cells(cells, style), Job::Text(")")]),
            Value::Record(shape, start) => {
                let RecordType { name, is_transparent, .. } =
                    self.inspector.program.tree.records[shape.id()];
                let fields = Job::Cells(self.inspector.fields(shape, start), style);
                if self.writing == Writing::Mit {
                    self.then(&format!("#[{name}"), [fields, Job::Text("]")]);
                } else if is_transparent {
                    self.then(&format!("#(struct:{name}"), [fields, Job::Text(")")]);
                } else {
                    self.then(&format!("#<{name}>"), []);
                }
            }
            Value::Nil => self.out += "()",
            Value::Int(n) => self.out += &n.to_string(),
            Value::Float(_) | Value::Big(_) => {
                if let Some(number) = heap.number(value) {
                    self.out += &numerals::write(self.writing, &number, self.limit);
                }
            }
            Value::Bool(truth) if self.writing.is_teaching() => self.out += &format!("#{truth}"),
            Value::Bool(truth) => self.out += if truth { "#t" } else { "#f" },
            Value::Char(c) if style == Style::Display => self.out.push(c),
            Value::Char(c) => self.out += &character(c),
            Value::Symbol(symbol) if style == Style::Display => self.out += symbol.as_str(),
            Value::Symbol(symbol) => {
                self.out += &symbol_name(symbol.as_str(), self.inspector.program.tree.case)
            }
            Value::Text(id) => self.string(heap.text(id), style),
            Value::Closure(id) => {
                self.opaque("compound-procedure", "procedure", self.inspector.procedure_name(id))
            }
            Value::Builtin(id, _) => {
                let name = self.inspector.program.builtin(id).name;
                self.opaque("compiled-procedure", "procedure", Some(name));
            }
            Value::Promise(_) | Value::Thunk(..) => self.opaque("promise", "promise", None),
            Value::Table(_) => self.opaque("hash-table", "hash", None),
            Value::Void | Value::Unassigned if self.writing == Writing::Mit => {
                self.out += "#!unspecific"
            }
            Value::Void | Value::Unassigned => self.out += "#<void>",
        }
    }

    /// The mark for a list such as `(quote a)`, and its second item.
    fn abbreviation(&self, pair: Pair) -> Option<(&'static str, Value)> {
        const MARKS: [(&str, &str); 4] =
            [("quote", "'"), ("quasiquote", "`"), ("unquote", ","), ("unquote-splicing", ",@")];
        let heap = self.inspector.heap;
        let (Value::Symbol(head), Value::Pair(rest)) = (heap.car(pair), heap.cdr(pair)) else {
            return None;
        };
        let (_, mark) = MARKS
            .iter()
            .find(|(word, _)| *word == head.as_str() && heap.cdr(rest) == Value::Nil)?;
        Some((*mark, heap.car(rest))).filter(|_| self.labels.is_empty())
    }

    fn is_stream(&self, value: Value) -> bool {
        let is_promise = |pair| matches!(self.inspector.heap.cdr(pair), Value::Promise(_));
        self.writing == Writing::Mit && matches!(value, Value::Pair(pair) if is_promise(pair))
    }

    fn tail(&mut self, rest: Value, style: Style) {
        let heap = self.inspector.heap;
        if rest == Value::Nil {
            self.out.push(')');
        } else if let Value::Pair(pair) = rest
            && !self.is_labelled(rest)
            && !self.is_stream(rest)
        {
            self.then(" ", [Job::Value(heap.car(pair), style), Job::Tail(heap.cdr(pair), style)]);
        } else {
            self.then(" . ", [Job::Value(rest, style), Job::Text(")")]);
        }
    }

    fn stream_tail(&mut self, promise: Value, style: Style) {
        let heap = self.inspector.heap;
        let rest = promise.cells().map_or(promise, |cells| heap.cell(cells.start));
        if rest == Value::Nil {
            self.out.push('}');
        } else if let Value::Thunk(..) = rest {
            self.out += " ...}";
        } else if let Value::Pair(pair) = rest
            && self.is_stream(rest)
            && !self.is_labelled(rest)
        {
            self.then(
                " ",
                [Job::Value(heap.car(pair), style), Job::StreamTail(heap.cdr(pair), style)],
            );
        } else {
            self.then(" . ", [Job::Value(rest, style), Job::Text("}")]);
        }
    }

    /// Whether the dialect prints this value as a call, not as a quotation.
    fn needs_constructor(&self, value: Value) -> bool {
        let records = &self.inspector.program.tree.records;
        if self.writing.is_teaching() || value.is_quotable() {
            return self.writing.is_teaching()
                && matches!(value, Value::Pair(_) | Value::Vector(_) | Value::Record(..));
        }
        let mut pending = vec![value];
        for _ in 0..self.limit.min(2000) {
            match pending.pop() {
                Some(Value::Record(shape, _)) if records[shape.id()].is_transparent => return true,
                Some(part @ (Value::Pair(_) | Value::Vector(_)))
                    if let Some(cells) = part.cells() =>
                {
                    pending.extend(self.inspector.heap.cells(cells).iter().take(2000).rev());
                }
                Some(_) => {}
                None => break,
            }
        }
        false
    }

    /// Writes a value as a call that makes it, if it has parts. Says whether it did.
    fn constructed(&mut self, value: Value) -> bool {
        let program = self.inspector.program;
        let style = Style::Expression;
        let (maker, cells) = if let Value::Pair(pair) = value {
            if pair.proper && self.writing != Writing::Beginner && self.labels.is_empty() {
                self.then("(list", [Job::Tail(value, style)]);
                return true;
            }
            ("cons", pair.cells())
        } else if let Value::Vector(cells) = value {
            ("vector", cells)
        } else if let Value::Record(shape, start) = value {
            let maker = if self.writing == Writing::Racket {
                program.tree.records[shape.id()].name
            } else {
                program.builtin(program.record_builtins[shape.id().index()]).name
            };
            (maker.as_str(), self.inspector.fields(shape, start))
        } else {
            return false;
        };
        self.then(&format!("({maker}"), [Job::Cells(cells, style), Job::Text(")")]);
        true
    }

    /// A value that has no parts to write.
    fn opaque(&mut self, in_mit: &str, in_racket: &str, name: Option<Symbol>) {
        self.out += &match (self.writing == Writing::Mit, name) {
            (true, Some(name)) => format!("#[{in_mit} {name}]"),
            (true, None) => format!("#[{in_mit}]"),
            (false, Some(name)) => format!("#<{in_racket}:{name}>"),
            (false, None) => format!("#<{in_racket}>"),
        };
    }

    fn string(&mut self, chars: &[char], style: Style) {
        let shown = chars.iter().copied().take(self.limit.saturating_add(1));
        if style == Style::Display {
            self.out.extend(shown);
        } else {
            self.out += &quoted(shown, '"', self.writing);
        }
    }
}

fn character(c: char) -> String {
    match numerals::CHARACTER_NAMES.iter().find(|&&(_, named)| named == c) {
        Some((name, _)) => format!("#\\{name}"),
        None if text::is_control(c) => format!("#\\x{:x}", c as u32),
        None => format!("#\\{c}"),
    }
}

fn symbol_name(name: &str, case: LetterCase) -> String {
    let is_bare = name.chars().all(|c| is_plain(c) && !"\"`,|".contains(c) || c == '’')
        && !matches!(name, "" | ".")
        && !name.starts_with('\'')
        && (!name.starts_with('#') || name.starts_with("#:") || name.starts_with("#%"))
        && !numerals::is_number(name)
        && (case == LetterCase::Kept || name.to_lowercase() == name);
    if is_bare { name.into() } else { quoted(name.chars(), '|', Writing::Mit) }
}

fn quoted(chars: impl Iterator<Item = char>, mark: char, escapes_of: Writing) -> String {
    let mut out = String::from(mark);
    for c in chars {
        let _ = match c {
            '\n' => write!(out, "\\n"),
            '\t' => write!(out, "\\t"),
            '\r' => write!(out, "\\r"),
            _ if c == mark || c == '\\' => write!(out, "\\{c}"),
            _ if text::is_control(c) && escapes_of == Writing::Mit => {
                write!(out, "\\x{:x};", c as u32)
            }
            _ if text::is_control(c) => write!(out, "\\u{:04X}", c as u32),
            _ => write!(out, "{c}"),
        };
    }
    out.push(mark);
    out
}

/// A literal that has no value of its own, as part of a quasi-quotation.
pub fn datum_atom(writing: Writing, case: LetterCase, datum: &crate::syntax::Datum) -> String {
    use crate::syntax::Datum;
    match datum {
        Datum::Bool(truth) => if *truth { "#t" } else { "#f" }.into(),
        Datum::Number(number) => numerals::write(writing, number, crate::machine::MAX_PRINTED),
        Datum::Char(c) => character(*c),
        Datum::Text(text) => quoted(text.chars(), '"', writing),
        Datum::Symbol(symbol) => symbol_name(symbol.as_str(), case),
        // The template itself writes those that have parts.
        Datum::List(..)
        | Datum::Vector(_)
        | Datum::Unquote(_)
        | Datum::Splice(_)
        | Datum::Void
        | Datum::Builtin(_) => "#!unspecific".into(),
    }
}
