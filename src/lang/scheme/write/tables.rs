//! Tables and sets → text.

use super::{Job, Style, Writer, Writing};
use crate::lang::scheme::values::table::{Table, sort_by_key};
use crate::machine::{Cells, Pair, Value};

/// One of Racket's tables, with as many of its entries as there could be room for.
struct Listed {
    table: Table,
    /// The name of the table's kind, such as `hasheq` or `mutable-set`.
    name: &'static str,
    entries: Vec<Pair>,
}

impl Writer<'_> {
    fn listed(&self, value: Value) -> Option<Listed> {
        let heap = self.inspector.heap;
        let table = Table::of(heap, value)?;
        let mut entries: Vec<_> = table.all(heap).take(self.limit).collect();
        sort_by_key(heap, &mut entries);
        let is_mutable_set = table.kind.is_set() && table.is_mutable;
        let name = if is_mutable_set { "mutable-set" } else { table.kind.racket_name()? };
        Some(Listed { table, name, entries })
    }

    pub(super) fn table(&mut self, value: Value, style: Style) {
        let is_hidden = self.writing == Writing::Mit && matches!(value, Value::Table(_));
        let Some(Listed { table, name, entries }) = self.listed(value).filter(|_| !is_hidden)
        else {
            return self.opaque("hash-table", "hash", None);
        };
        let is_set = table.kind.is_set();
        let (start, end) =
            if is_set { (format!("#<{name}:"), ">") } else { (format!("#{name}("), ")") };
        self.then(&start, [Job::Text(end)]);
        for (index, &entry) in entries.iter().enumerate().rev() {
            let heap = self.inspector.heap;
            let [key, value] =
                [heap.car(entry), heap.cdr(entry)].map(|part| Job::Value(part, style));
            if is_set {
                self.then("", [Job::Text(" "), key]);
            } else {
                let open = Job::Text(if index == 0 { "(" } else { " (" });
                self.then("", [open, key, Job::Text(" . "), value, Job::Text(")")]);
            }
        }
    }

    /// Writes a table as a call that makes it. Returns false if `value` is not a Racket table.
    pub(super) fn constructed_table(&mut self, value: Value) -> bool {
        let Some(Listed { table, name, entries }) = self.listed(value) else { return false };
        let is_from_list = self.writing.is_teaching() && !table.kind.is_set();
        let maker = format!("make-{}{name}", if table.is_mutable { "" } else { "immutable-" });
        let (start, end) = match entries[..] {
            _ if !is_from_list => (format!("({name}"), ")"),
            [] => (format!("({maker}"), ")"),
            _ => (format!("({maker} (list"), "))"),
        };
        self.then(&start, [Job::Text(end)]);
        let [open, close] = if is_from_list { [" (cons", ")"] } else { ["", ""] }.map(Job::Text);
        for &entry in entries.iter().rev() {
            let len = table.parts_of(self.inspector.heap, entry).len() as u32;
            let parts = Job::Cells(Cells { len, ..entry.cells() }, Style::Expression);
            self.then("", [open, parts, close]);
        }
        true
    }
}
