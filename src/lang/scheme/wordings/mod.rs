//! The error messages of Racket, its teaching languages and MIT Scheme, as one table for each.
//!
//! The facts of a failure go down a table until some row has words for them. For `(cadr 5)` the
//! topic is "a cdr", and these rows of Racket's table fit in turn:
//!
//!     *        | cadr cddr | | >contract (cons/c any/c pair?)
//!     contract |           | | {who}: contract violation\n  expected: {it}\n  given: {given}
//!
//! A row is `TOPICS | NAMES | CONDITIONS | WORDS`, and an indented line continues it. It fits if it
//! lists the topic (`*` is any flaw of an argument), lists `{who}` or no names, and each condition
//! holds. `count=0,1` and `2>length-1` compare facts, `given:float` tests the sort of a value, and
//! `!` negates. Words end the search, but a directive changes the facts for the rows below:
//!
//! | Directive | What it changes |
//! |---|---|
//! | `>as NAME`, `>as NAME 2` | Who has failed, and perhaps the position `{at}` |
//! | `>blame 2` | Which value is `{given}` |
//! | `>first 2 list` | The same, to the first argument from the second on that is no list |
//! | `>kind KIND` | The kind of exception, which is otherwise `exn:fail:contract` |
//! | `>TOPIC TEXT = ALOUD` | The topic, `{it}`, and how a teaching language reads that `{aloud}` |

use std::sync::LazyLock;

use foldhash::HashMap;

use super::dialect::Writing;
use super::write::{self, ERROR_PRINT_WIDTH, Style};
use crate::machine::{Machine, Value, World};
use crate::syntax::{Number, Symbol, text};

pub struct Row {
    topics: String,
    names: String,
    conditions: String,
    words: String,
}

pub static RACKET: LazyLock<Vec<Row>> = LazyLock::new(|| rows(include_str!("racket.txt")));
pub static TEACHING: LazyLock<Vec<Row>> = LazyLock::new(|| rows(include_str!("teaching.txt")));
pub static MIT: LazyLock<Vec<Row>> = LazyLock::new(|| rows(include_str!("mit.txt")));

fn rows(table: &str) -> Vec<Row> {
    let row = |line: &str| {
        let mut columns = line.splitn(4, '|').map(|column| column.trim().to_string());
        let (topics, names) = (columns.next()?, columns.next()?);
        Some(Row { topics, names, conditions: columns.next()?, words: columns.next()? })
    };
    table.replace("\n    ", " ").lines().filter_map(row).collect()
}

#[derive(Clone)]
pub struct Facts<'a> {
    pub machine: &'a Machine,
    pub topic: &'a str,
    pub texts: HashMap<&'static str, String>,
    /// Whether the topic is still the flaw of an argument.
    pub is_flaw: bool,
    pub given: Option<Value>,
    /// The arguments of the call that has failed, which rows call `{1}`, `{2}` and so on.
    pub arguments: &'a [Value],
}

impl<'a> Facts<'a> {
    pub fn set(&mut self, name: &'static str, text: impl ToString) {
        self.texts.insert(name, text.to_string());
    }

    /// Sets a fact and returns `topic`, so that one expression can do both.
    pub fn with(&mut self, name: &'static str, text: impl ToString, topic: &'a str) -> &'a str {
        self.set(name, text);
        topic
    }

    /// Sets the faulty argument's position, counted from 1. Position 0 means a part of an argument.
    pub fn place(&mut self, at: usize) {
        const NTH: &str = "first second third fourth fifth sixth seventh eighth ninth tenth";
        self.set("at", at);
        self.set("nth", NTH.split(' ').nth(at.saturating_sub(1)).unwrap_or("last"));
        self.set("ordinal", text::ordinal(at));
    }

    pub fn get(&self, name: &str) -> &str {
        self.texts.get(name).map_or("", String::as_str)
    }

    /// The value a row names. `end` is the last cdr of `given`, and `other` the operand beside it.
    fn value(&self, name: &str) -> Option<Value> {
        match name {
            "given" => self.given,
            "end" => self.machine.heap().walk(self.given?, |_| {}),
            "other" => match self.get("at").parse::<usize>().ok()? {
                0 | 1 => self.value("2"),
                at => self.arguments.get(at - 2).copied(),
            },
            "final" => self.arguments.last().copied(),
            _ => self.arguments.get(name.parse::<usize>().ok()?.checked_sub(1)?).copied(),
        }
    }

    /// The text for a placeholder: `{given}`, `{length 1}` or `{argument count}` ("2 arguments").
    fn text(&self, name: &str) -> String {
        let (inspector, heap) = (self.machine.inspector(), self.machine.heap());
        let print = |&value: &Value| {
            // A teaching language prints values in messages as it prints results, by its header.
            let text = match self.holds("teaching") {
                true => {
                    inspector.program.notation.write_result(inspector, &World::default(), value)
                }
                false => inspector.write(value, 2 * ERROR_PRINT_WIDTH),
            };
            match text.chars().nth(ERROR_PRINT_WIDTH) {
                Some(_) => text.chars().take(ERROR_PRINT_WIDTH - 3).chain("...".chars()).collect(),
                None => text,
            }
        };
        let (form, of) = name.split_once(' ').unwrap_or(("", name));
        let all = self.arguments.iter().zip(1..);
        match (form, self.value(of)) {
            ("", Some(value)) => print(&value),
            ("", None) => self.get(of).into(),
            ("written", Some(value)) => {
                write::text(Writing::Racket, inspector, value, Style::Write, ERROR_PRINT_WIDTH)
            }
            ("length", Some(Value::Text(id))) => heap.text(id).len().to_string(),
            ("length", Some(Value::Vector(cells))) => cells.len.to_string(),
            ("length", Some(list)) => {
                let mut pairs = 0;
                heap.walk(list, |_| pairs += 1);
                pairs.to_string()
            }
            ("name", Some(Value::Builtin(id, _))) => inspector.program.builtin(id).name.to_string(),
            ("name", Some(Value::Closure(id))) => {
                inspector.procedure_name(id).map_or("", |name| name.as_str()).into()
            }
            ("name", _) => String::new(),
            ("others", _) => {
                let others = all.filter(|(_, at): &(_, usize)| at.to_string() != self.get("at"));
                others.map(|(value, _)| format!("{of}{}", print(value))).collect()
            }
            ("count", _) => self.arguments.len().saturating_sub(1).to_string(),
            (noun, _) if self.get(of) == "1" => format!("1 {noun}"),
            (noun, _) => format!("{} {noun}s", self.get(of)),
        }
    }

    fn holds(&self, condition: &str) -> bool {
        if let Some(negated) = condition.strip_prefix('!') {
            return !self.holds(negated);
        }
        if let Some((name, texts)) = condition.split_once('=') {
            let text = self.text(&name.replace('-', " "));
            return texts.split(',').any(|it| it == text);
        }
        if let Some((left, right)) = condition.split_once('>') {
            return self.text(left).parse::<f64>().ok()
                > self.text(&right.replace('-', " ")).parse().ok();
        }
        let Some((name, sorts)) = condition.split_once(':') else {
            return self.get(condition) == "true";
        };
        let is_of = |value| sorts.split(',').any(|sort| is_of_sort(self.machine, value, sort));
        match name {
            "any" => self.arguments.iter().copied().any(is_of),
            _ => self.value(name).is_some_and(is_of),
        }
    }

    fn fits(&self, row: &Row) -> bool {
        let is_topic = |topic: &str| topic == self.topic || (topic == "*" && self.is_flaw);
        let who = self.get("who");
        row.topics.split('/').map(str::trim).any(is_topic)
            && (row.names.is_empty() || row.names.split_whitespace().any(|name| name == who))
            && row.conditions.split_whitespace().all(|condition| self.holds(condition))
    }

    fn filled(&self, words: &str) -> String {
        let words = words.replace("\\n", "\n");
        let fill = |piece: &str| match piece.split_once('}') {
            Some((name, rest)) => self.text(name) + rest,
            None => piece.into(),
        };
        words.split('{').map(fill).collect()
    }

    /// The kind of exception, and the message if the rows have one.
    pub fn worded(mut self, rows: impl Iterator<Item = &'a Row>) -> (Symbol, Option<String>) {
        let mut kind = Symbol::new("exn:fail:contract");
        for row in rows {
            if !self.fits(row) {
                continue;
            }
            let Some(directive) = row.words.strip_prefix('>') else {
                return (kind, Some(self.filled(&row.words)));
            };
            match directive.split_once(' ').unwrap_or((directive, "")) {
                ("kind", name) => kind = Symbol::new(name),
                ("as", words) => {
                    let (who, at) = words.split_once(' ').unwrap_or((words, ""));
                    self.set("who", self.filled(who));
                    at.parse().into_iter().for_each(|at| self.place(at));
                }
                ("blame", at) => {
                    self.given = self.value(at);
                    at.parse().into_iter().for_each(|at| self.place(at));
                }
                ("first", words) => {
                    let (from, sorts) = words.split_once(' ').unwrap_or_default();
                    let mut places = from.parse().unwrap_or(1)..=self.arguments.len();
                    if let Some(at) = places.find(|at| !self.holds(&format!("{at}:{sorts}"))) {
                        self.given = self.value(&at.to_string());
                        self.place(at);
                    }
                }
                (topic, it) => {
                    let (it, aloud) = it.split_once(" = ").unwrap_or((it, it));
                    self.set("aloud", read_aloud(&self.filled(aloud)));
                    self.topic = self.with("it", self.filled(it), topic);
                    self.is_flaw = false;
                }
            }
        }
        (kind, None)
    }
}

/// How a teaching language reads out a plain contract: `integer?` is "an integer".
fn read_aloud(contract: &str) -> String {
    match contract.strip_suffix('?') {
        Some(noun) if noun.starts_with(['a', 'e', 'i', 'o', 'u']) => format!("an {noun}"),
        Some(noun) => format!("a {noun}"),
        None => contract.into(),
    }
}

fn is_of_sort(machine: &Machine, value: Value, sort: &str) -> bool {
    let heap = machine.heap();
    match (sort, value) {
        ("number", _) => value.is_number(),
        ("integer", _) => matches!(heap.number(value).as_deref(), Some(Number::Integer(_))),
        ("negative", Value::Int(n)) => n < 0,
        ("whole", Value::Float(x)) => x.fract() == 0.0,
        ("list", _) => heap.walk(value, |_| {}) == Some(Value::Nil),
        ("procedure", _) => value.is_procedure(),
        ("float", Value::Float(_))
        | ("null", Value::Nil)
        | ("pair", Value::Pair(_))
        | ("string", Value::Text(_))
        | ("symbol", Value::Symbol(_))
        | ("vector", Value::Vector(_)) => true,
        _ => false,
    }
}
