//! Values that a dialect prints as the calls that would make them, such as `(list (p 1))`.

use std::ops::Range;

use foldhash::HashSet;

use super::{Job, Style, Writer, Writing, is_quotable_container, procedures};
use crate::lang::scheme::values::table::Table;
use crate::machine::{Cells, Class, Inspector, Pair, Value};
use crate::syntax::{Singleton, Symbol};

impl Writer<'_> {
    /// Whether the dialect prints this value as a call, not as a quotation.
    pub(super) fn needs_constructor(&mut self, value: Value) -> bool {
        self.writing.is_teaching() || self.holds_unquotable(value)
    }

    /// Whether `value` holds a part that cannot be quoted, as far as could be printed. The objects
    /// around such a part go into `constructed`, so that they are not searched again.
    fn holds_unquotable(&mut self, value: Value) -> bool {
        const PARTS_A_CHARACTER: usize = 2;
        let heap = self.inspector.heap;
        let mut seen = HashSet::default();
        // The objects on the way down, each with the cells that are still to be searched.
        let mut way: Vec<(u32, Range<usize>)> = vec![];
        let mut part = value;
        for _ in 0..self.limit.saturating_mul(PARTS_A_CHARACTER) {
            let cells = quoted_cells(part);
            if self.is_unquotable(part)
                || cells.is_some_and(|it| self.constructed.contains(&it.start))
            {
                self.constructed.extend(way.iter().map(|(start, _)| start));
                return true;
            }
            if let Some(cells) = cells
                && (!heap.may_have_cycles() || seen.insert(cells.start))
            {
                way.push((cells.start, cells.range()));
            }
            while way.pop_if(|(_, rest)| Range::is_empty(rest)).is_some() {}
            let Some(next) = way.last_mut().and_then(|(_, rest)| rest.next()) else { break };
            part = heap.cell(next as u32);
        }
        false
    }

    fn is_unquotable(&self, value: Value) -> bool {
        if let Value::Record(shape, _) = value {
            return self.inspector.program.tree.records[shape.id()].is_transparent;
        }
        let is_set = Table::of(self.inspector.heap, value).is_some_and(|table| table.kind.is_set());
        is_set
            || (self.manner.pairs_are_mutable && matches!(value, Value::Pair(_)))
            || matches!(value, Value::Object(Class::MutablePair | Class::Image | Class::Error, _))
            || matches!(value, Value::Singleton(Singleton::EmptyImage | Singleton::Picture(_)))
    }

    /// Writes a value as a call that makes it, if it has parts. Returns whether it wrote anything.
    pub(super) fn constructed(&mut self, value: Value) -> bool {
        let program = self.inspector.program;
        let style = Style::Expression;
        let (maker, cells) = if let (Value::Pair(pair), true) =
            (value, self.manner.pairs_are_mutable)
        {
            ("mcons", pair.cells())
        } else if let Value::Pair(pair) = value {
            let is_whole = !self.has_labelled_tail(pair) && !self.sharing.has_shared_tail(pair);
            if pair.proper && self.writing != Writing::Beginner && is_whole {
                self.then_pair("(list ", pair, style, Job::Tail);
                return true;
            }
            if self.writing == Writing::Racket && self.dotted(pair) {
                return true;
            }
            ("cons", pair.cells())
        } else if let Value::Vector(cells) = value {
            let is_constant = self.writing.is_teaching() && self.inspector.heap.is_literal(value);
            (if is_constant { "vector-immutable" } else { "vector" }, cells)
        } else if let Value::Object(Class::Box, cell) = value {
            ("box", Class::Box.cells(cell))
        } else if let Value::Object(Class::MutablePair, start) = value {
            ("mcons", Class::MutablePair.cells(start))
        } else if self.constructed_table(value) {
            return true;
        } else if self.writing.is_teaching()
            && let Some(text) = self.stand_in(value)
        {
            self.out += &text;
            return true;
        } else if let Value::Record(shape, start) = value {
            let record = &program.tree.records[shape.id()];
            let maker = match record.procedures.first() {
                _ if self.writing == Writing::Racket => record.name,
                Some(constructor) => constructor.reference.name.symbol,
                None => Symbol::new(&format!("make-{}", record.name)),
            };
            (maker.as_str(), self.inspector.fields(shape, start))
        } else {
            return false;
        };
        self.then(&format!("({maker}"), [Job::Cells(cells, style), Job::Text(")")]);
        true
    }

    fn has_labelled_tail(&self, first: Pair) -> bool {
        !self.labels.is_empty() && self.unlabelled_spine(first).1 != Value::Nil
    }

    /// The items of a list, up to its end or to a tail that has a label, and that end or tail.
    fn unlabelled_spine(&self, first: Pair) -> (Vec<Value>, Value) {
        let heap = self.inspector.heap;
        let (mut items, mut rest) = (vec![heap.car(first)], heap.cdr(first));
        while let Value::Pair(pair) = rest
            && !self.is_labelled(rest)
            && items.len() <= self.limit
        {
            items.push(heap.car(pair));
            rest = heap.cdr(pair);
        }
        (items, rest)
    }

    /// Writes an improper list as a `list*`. Returns false, and writes nothing, for a single pair.
    fn dotted(&mut self, first: Pair) -> bool {
        let (parts, end) = self.unlabelled_spine(first);
        if parts.len() == 1 {
            return false;
        }
        self.then("(list*", [Job::Text(")")]);
        for part in parts.into_iter().chain([end]).rev() {
            self.then("", [Job::Text(" "), Job::Value(part, Style::Expression)]);
        }
        true
    }

    /// What a teaching language prints for a value that no expression can spell out.
    fn stand_in(&self, value: Value) -> Option<String> {
        let Inspector { program, heap } = self.inspector;
        if let Value::Builtin(id, _) = value {
            return Some(program.builtin(id).shown_as.to_string());
        }
        let parameters = |count| Vec::from_iter((1..=count).map(|nth| format!("a{nth}"))).join(" ");
        if let Value::Closure(id) = value {
            let count = program.tree.scopes[heap.closure(id).scope].parameters;
            let name = self.inspector.procedure_name(id).map(|name| name.to_string());
            return Some(name.unwrap_or_else(|| format!("(lambda ({}) ...)", parameters(count))));
        }
        if let Value::Object(Class::Derived, _) = value {
            let arity = procedures::arity(self.inspector, value)?;
            return Some(match parameters(arity.min) {
                all if arity.min == arity.max => format!("(lambda ({all}) ...)"),
                _ if arity.min == 0 => "(lambda args ...)".into(),
                first => format!("(lambda ({first} . args) ...)"),
            });
        }
        if let Value::Promise(_) = value {
            return Some("(delay ...)".into());
        }
        (value == Value::Void).then(|| "(void)".into())
    }
}

/// The parts that a quotation of this value would show, unless they are known to be quotable.
fn quoted_cells(value: Value) -> Option<Cells> {
    let is_container = is_quotable_container(value);
    value.cells().filter(|cells| is_container && cells.len > 0 && !value.is_quotable())
}
