//! Values → text. The work is bounded by the length asked for, whatever is shared or circular.

mod atoms;
mod constructors;
pub mod contracts;
mod cycles;
mod forms;
pub mod layout;
mod results;
mod selectors;
mod sharing;
mod tables;

pub use selectors::Selection;

use std::fmt::Write;

use foldhash::{HashMap, HashSet};

use super::dialect::Writing;
use super::escapes::{character, quoted};
use super::header::PrintSettings;
use super::numerals;
use super::values::{image, procedures};
use crate::lang::sexp::ABBREVIATIONS;
use crate::machine::{Cells, Class, Inspector, Pair, Value};
use crate::syntax::{RecordType, Singleton, Symbol, text};
use atoms::symbol_name;
use sharing::Sharing;

pub use atoms::{datum_atom, expression_for, written_symbol};
pub use forms::{text_of, unabbreviated};
pub use results::result;

/// Racket's `error-print-width`, beyond which a value in a message is cut short.
pub const ERROR_PRINT_WIDTH: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Display,
    Write,
    /// As `Write`, with a label on each shared object.
    Shared,
    /// As `Write`, but with numbers as the dialect's programs write them.
    Literal,
    /// As Racket prints a result: an expression that would make the value.
    Expression,
    /// The text after the quotation mark, when `Expression` prints a value as `'(1 2)`.
    Quoted,
}

/// The settings of Racket's printing parameters, such as `print-as-expression`.
#[derive(Clone, Copy)]
pub struct PrintFlags {
    pub as_expression: bool,
    pub pair_braces: bool,
    pub mutable_pair_braces: bool,
    pub long_booleans: bool,
    /// Whether every pair is one of SICP's or R5RS's, which Racket makes with `mcons`.
    pub pairs_are_mutable: bool,
    /// Whether an image prints as a label such as `#<image>`, as it does outside DrRacket. The
    /// program's own output has labels, and elsewhere an image is the call that made it.
    pub labels_images: bool,
    pub settings: PrintSettings,
}

impl PrintFlags {
    pub const OF_THE_DEBUGGER: PrintFlags = PrintFlags {
        as_expression: true,
        pair_braces: false,
        mutable_pair_braces: true,
        long_booleans: false,
        pairs_are_mutable: false,
        labels_images: false,
        settings: PrintSettings::USUAL,
    };

    pub fn of_results(self) -> Style {
        if self.as_expression { Style::Expression } else { Style::Write }
    }
}

/// Whether a quotation can show the parts of this value.
fn is_quotable_container(value: Value) -> bool {
    matches!(value, Value::Pair(_) | Value::Vector(_) | Value::Table(_))
        || matches!(value, Value::Object(Class::Box | Class::Map, _))
}

pub fn text(
    writing: Writing,
    inspector: Inspector,
    value: Value,
    style: Style,
    limit: usize,
) -> String {
    in_manner(PrintFlags::OF_THE_DEBUGGER, writing, inspector, value, style, limit)
}

pub fn in_manner(
    manner: PrintFlags,
    writing: Writing,
    inspector: Inspector,
    value: Value,
    style: Style,
    limit: usize,
) -> String {
    // Most values in a term are small integers, which need no writer.
    if let Value::Int(n) = value
        && let digits = n.to_string()
        && digits.len() <= limit
    {
        return digits;
    }
    let shows_sharing = style == Style::Shared || manner.settings.shows_sharing;
    let attempt = |labels| {
        let mut writer = Writer {
            inspector,
            manner,
            writing,
            limit,
            out: String::new(),
            labels,
            labels_used: 0,
            constructed: HashSet::default(),
            sharing: Sharing::default(),
            jobs: vec![Job::Value(value, style)],
        };
        if shows_sharing {
            writer.show_sharing(value, style);
        }
        writer.run();
        writer
    };
    let mut writer = attempt(HashMap::default());
    // A value can be circular only if printing it has reached the limit.
    if !writer.jobs.is_empty() && !shows_sharing && inspector.heap.may_have_cycles() {
        let labels = cycles::labels(writing, inspector, value, limit);
        if !labels.is_empty() {
            writer = attempt(labels);
        }
    }
    inspector.heap.charge(writer.out.len() / 4);
    if writer.out.len() > limit { text::cut(&writer.out, limit).into() } else { writer.out }
}

#[derive(Clone, Copy)]
enum Job {
    Value(Value, Style),
    /// The expression that `shared` binds to this value's name.
    Definition(Value),
    /// The rest of a list, after an item.
    Tail(Value, Style),
    /// The rest of a list of mutable pairs, after an item.
    MutableTail(Value, Style),
    /// Each of these cells, after a space.
    Cells(Cells, Style),
    /// The promise that follows an item of a stream.
    StreamTail(Value, Style),
    Text(&'static str),
}

struct Writer<'a> {
    inspector: Inspector<'a>,
    manner: PrintFlags,
    writing: Writing,
    limit: usize,
    out: String,
    labels: HashMap<u32, cycles::Label>,
    labels_used: usize,
    /// The addresses of objects that are known to hold a part that cannot be quoted.
    constructed: HashSet<u32>,
    sharing: Sharing<'a>,
    jobs: Vec<Job>,
}

fn brackets(are_braces: bool) -> [&'static str; 2] {
    if are_braces { ["{", "}"] } else { ["(", ")"] }
}

impl Writer<'_> {
    fn run(&mut self) {
        let (mut counted, mut length) = (0, 0);
        while length <= self.limit
            && let Some(job) = self.jobs.pop()
        {
            match job {
                Job::Value(value, style) => self.part(value, style),
                Job::Definition(value) => self.spell_out(value, Style::Expression),
                Job::Tail(rest, style) => self.tail(rest, style),
                Job::MutableTail(rest, style) => self.mutable_tail(rest, style),
                Job::StreamTail(promise, style) => self.stream_tail(promise, style),
                Job::Text(text) => self.out += text,
                Job::Cells(Cells { len: 0, .. }, _) => {}
                Job::Cells(Cells { start, len }, style) => {
                    let rest = Job::Cells(Cells { start: start + 1, len: len - 1 }, style);
                    self.then(" ", [Job::Value(self.inspector.heap.cell(start), style), rest]);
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

    /// Writes `text` and the car of `pair`, and then does the job that `rest` makes of its cdr.
    fn then_pair(&mut self, text: &str, pair: Pair, style: Style, rest: fn(Value, Style) -> Job) {
        let heap = self.inspector.heap;
        self.then(text, [Job::Value(heap.car(pair), style), rest(heap.cdr(pair), style)]);
    }

    fn is_labelled(&self, value: Value) -> bool {
        cycles::key(value).is_some_and(|key| self.labels.contains_key(&key))
            || self.sharing.name_of(self.inspector.heap, value).is_some()
    }

    fn value(&mut self, value: Value, mut style: Style) {
        let value = self.inspector.heap.unmonitored(value);
        if let Some(contract) = contracts::printed(self.inspector, value) {
            return self.out += &contract;
        }
        if let Some(label) = cycles::key(value).and_then(|key| self.labels.get_mut(&key)) {
            let is_new = !std::mem::replace(&mut label.is_written, true);
            let number = *label.number.get_or_insert(self.labels_used);
            let _ = write!(self.out, "#{number}{}", if is_new { '=' } else { '#' });
            if !is_new {
                return;
            }
            self.labels_used += 1;
        }
        if let Value::Object(Class::Values, _) = value {
            return self.several(value, style);
        }
        if style == Style::Expression {
            if self.needs_constructor(value) && self.constructed(value) {
                return;
            }
            if matches!(value, Value::Nil | Value::Symbol(_)) || is_quotable_container(value) {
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
                self.then_pair("{", pair, style, Job::StreamTail)
            }
            Value::Pair(pair) => {
                self.then_pair(brackets(self.manner.pair_braces)[0], pair, style, Job::Tail)
            }
            Value::Vector(Cells { len: 0, .. }) => self.out += "#()",
            Value::Vector(Cells { start, len }) => {
                let rest = Job::Cells(Cells { start: start + 1, len: len - 1 }, style);
                self.then("#(", [Job::Value(heap.cell(start), style), rest, Job::Text(")")]);
            }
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
                    // Only a teaching language's own printer has its decimals and its `#i`.
                    let is_plain = self.writing.is_teaching()
                        && matches!(style, Style::Display | Style::Write)
                        || matches!(value, Value::Big(_)) && self.manner.settings.keeps_fractions;
                    let writing = if is_plain { Writing::Racket } else { self.writing };
                    self.out += &numerals::write(writing, &number, self.limit);
                }
            }
            Value::Bool(truth) if self.writing.is_teaching() || self.manner.long_booleans => {
                self.out += &format!("#{truth}")
            }
            Value::Bool(truth) => self.out += if truth { "#t" } else { "#f" },
            Value::Char(c) if style == Style::Display => self.out.push(c),
            Value::Char(c) => self.out += &character(c, self.writing),
            Value::Symbol(symbol) if style == Style::Display => self.out += symbol.as_str(),
            Value::Symbol(symbol) => {
                let spell = if style == Style::Literal { symbol_name } else { written_symbol };
                self.out +=
                    &spell(symbol.as_str(), self.writing, self.inspector.program.tree.options.case)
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
            Value::Table(_) | Value::Object(Class::Map, _) => self.table(value, style),
            Value::Stream(_) | Value::Singleton(Singleton::EmptyStream) => {
                self.opaque("stream", "stream", None)
            }
            Value::Singleton(Singleton::OutputPort | Singleton::ErrorPort) => {
                self.opaque("textual-i/o-port", "output-port", None)
            }
            Value::Singleton(Singleton::InputPort) => {
                self.opaque("textual-i/o-port", "input-port:stdin", None)
            }
            Value::Singleton(Singleton::EmptyImage | Singleton::Picture(_)) => {
                self.image(value, style)
            }
            Value::Singleton(Singleton::Keyword(keyword)) => self.out += keyword.as_str(),
            Value::Singleton(Singleton::TopLevel(..)) => {
                self.opaque("environment", "namespace", None)
            }
            Value::Singleton(Singleton::Regexp { text, is_perls }) => {
                self.out += &atoms::regexp(text, is_perls)
            }
            Value::Singleton(Singleton::Marks) => {
                self.opaque("marks", "continuation-mark-set", None)
            }
            Value::Object(class, start) => self.object(class, start, style),
            Value::Captured(_) => self.opaque("continuation", "continuation", None),
            Value::Singleton(Singleton::EndOfFile) if self.writing == Writing::Mit => {
                self.out += "#!eof"
            }
            Value::Singleton(Singleton::EndOfFile) => self.opaque("eof", "eof", None),
            Value::Void | Value::Unassigned if self.writing == Writing::Mit => {
                self.out += "#!unspecific"
            }
            Value::Void | Value::Unassigned => self.out += "#<void>",
        }
    }

    fn image(&mut self, image: Value, style: Style) {
        match image::making(self.inspector.heap, image) {
            _ if self.manner.labels_images => {
                self.out += match style {
                    Style::Quoted if self.writing.is_teaching() => "#<image>",
                    Style::Quoted => "(object:image% ... ...)",
                    Style::Display
                    | Style::Write
                    | Style::Shared
                    | Style::Literal
                    | Style::Expression => "#(struct:object:image% ... ...)",
                }
            }
            Some((maker, arguments)) => {
                self.then(&format!("({maker}"), [Job::Tail(arguments, Style::Expression)])
            }
            None if let Value::Singleton(image) = image => {
                self.out += atoms::expression_for(image, self.writing, &self.inspector.program.tree)
            }
            None => {}
        }
    }

    fn several(&mut self, values: Value, style: Style) {
        let values = self.inspector.heap.unbundle(values);
        if values.is_empty() {
            self.out += "(values)";
        }
        for (index, &value) in values.iter().enumerate().take(self.limit).rev() {
            self.then("", [Job::Text(if index == 0 { "" } else { " " }), Job::Value(value, style)]);
        }
    }

    fn object(&mut self, class: Class, start: u32, style: Style) {
        let heap = self.inspector.heap;
        match class {
            Class::Box if self.writing == Writing::Mit => self.out += "#[cell]",
            Class::Box => self.then("#&", [Job::Value(heap.cell(start), style)]),
            Class::Error if let Some(error) = heap.error(Value::Object(class, start)) => {
                let report = Job::Value(error.report, Style::Write);
                let marks = Job::Text(" #<continuation-mark-set>)");
                match (self.writing, style) {
                    (Writing::Mit, _) => self.then("#[condition ", [report, Job::Text("]")]),
                    (_, Style::Quoted) => self.then(&format!("({} ", error.kind), [report, marks]),
                    _ => self.then(
                        &format!("#(struct:{} ", error.kind),
                        [Job::Value(error.report, style), marks],
                    ),
                }
            }
            Class::InputPort => self.opaque("textual-input-port", "input-port:string", None),
            Class::OutputPort => self.opaque("textual-output-port", "output-port:string", None),
            Class::Parameter => self.opaque("parameter", "procedure:parameter-procedure", None),
            Class::Continuation => self.opaque("continuation", "procedure", None),
            Class::Derived => {
                let name = procedures::name_of(self.inspector, Value::Object(class, start));
                self.opaque("compound-procedure", "procedure", name)
            }
            Class::MutablePair => {
                let [open, _] = brackets(self.manner.mutable_pair_braces);
                let rest = Job::MutableTail(heap.cell(start + 1), style);
                self.then(open, [Job::Value(heap.cell(start), style), rest])
            }
            Class::Image => self.image(Value::Object(class, start), style),
            Class::LazyStream => self.opaque("stream", "stream", None),
            Class::Sequence => self.out += "#<sequence>",
            Class::Reentry => self.value(heap.cell(start), style),
            Class::Values
            | Class::Error
            | Class::Choice
            | Class::Map
            | Class::Partial
            | Class::Contract
            | Class::Monitored
            | Class::Array => self.opaque("object", "object", None),
        }
    }

    /// The mark for a list such as `(quote a)`, and its second item.
    fn abbreviation(&self, pair: Pair) -> Option<(&'static str, Value)> {
        let heap = self.inspector.heap;
        let (Value::Symbol(head), Value::Pair(rest)) = (heap.car(pair), heap.cdr(pair)) else {
            return None;
        };
        let (mark, _) = ABBREVIATIONS
            .iter()
            .find(|(_, word)| *word == head.as_str() && heap.cdr(rest) == Value::Nil)?;
        // Inside a quasi-quotation, a comma or a backquote would be read as part of its syntax.
        let is_clear = *mark == "'" || !self.is_quasiquoting();
        let is_whole = !self.is_labelled(Value::Pair(rest));
        (is_clear && is_whole).then_some((*mark, heap.car(rest)))
    }

    fn is_stream(&self, value: Value) -> bool {
        let is_promise = |pair| matches!(self.inspector.heap.cdr(pair), Value::Promise(_));
        self.writing == Writing::Mit && matches!(value, Value::Pair(pair) if is_promise(pair))
    }

    fn tail(&mut self, rest: Value, style: Style) {
        let [_, close] = brackets(self.manner.pair_braces && style != Style::Expression);
        if rest == Value::Nil {
            self.out += close;
        } else if let Value::Pair(pair) = rest
            && !self.is_labelled(rest)
        {
            self.then_pair(" ", pair, style, Job::Tail);
        } else {
            self.then(" . ", [Job::Value(rest, style), Job::Text(close)]);
        }
    }

    fn mutable_tail(&mut self, rest: Value, style: Style) {
        let [_, close] = brackets(self.manner.mutable_pair_braces);
        if rest == Value::Nil {
            self.out += close;
        } else if let Some(&[first, others]) = self.inspector.heap.parts(Class::MutablePair, rest)
            && !self.is_labelled(rest)
        {
            self.then(" ", [Job::Value(first, style), Job::MutableTail(others, style)]);
        } else {
            self.then(" . ", [Job::Value(rest, style), Job::Text(close)]);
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
            self.then_pair(" ", pair, style, Job::StreamTail);
        } else {
            self.then(" . ", [Job::Value(rest, style), Job::Text("}")]);
        }
    }

    /// Writes a value whose parts are not shown, as `#[kind name]` or `#<kind:name>`.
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
