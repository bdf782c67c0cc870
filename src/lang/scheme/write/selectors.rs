//! The way to a part of a value, as Racket writes it: `(posn-y (first _))`.

use crate::machine::{Inspector, Selector, Selectors};
use crate::syntax::{RecordId, RecordOperation, Tree};

pub struct Selection;

impl Selectors for Selection {
    fn select(&self, inspector: Inspector, selector: Selector, whole: &str) -> String {
        let tree = &inspector.program.tree;
        match selector {
            Selector::Item(index @ 0..=2) => {
                format!("({} {whole})", ["first", "second", "third"][index])
            }
            Selector::Item(index) => format!("(list-ref {whole} {index})"),
            Selector::Rest(1) => format!("(rest {whole})"),
            Selector::Rest(count) => format!("(list-tail {whole} {count})"),
            Selector::Element(index) => format!("(vector-ref {whole} {index})"),
            Selector::Content => format!("(unbox {whole})"),
            Selector::Field(record, field) => {
                let accessor = procedure(tree, record, |it| *it == RecordOperation::Get(field));
                let record = &tree.records[record];
                let usual = || format!("{}-{}", record.name, record.fields[field]);
                format!("({} {whole})", accessor.unwrap_or_else(usual))
            }
        }
    }

    fn enclose(&self, inspector: Inspector, selector: Selector, parts: &[String]) -> String {
        let tree = &inspector.program.tree;
        let maker = match selector {
            Selector::Item(_) => "list".into(),
            Selector::Rest(1) => "cons".into(),
            Selector::Rest(_) => "list*".into(),
            Selector::Element(_) => "vector".into(),
            Selector::Content => "box".into(),
            Selector::Field(record, _) => {
                let maker = procedure(tree, record, |it| matches!(it, RecordOperation::Make(_)));
                maker.unwrap_or_else(|| tree.records[record].name.to_string())
            }
        };
        format!("({maker} {})", parts.join(" "))
    }
}

/// The name of the first procedure of a type, or of a type that it descends from, that passes `test`.
fn procedure(
    tree: &Tree,
    record: RecordId,
    test: impl Fn(&RecordOperation) -> bool,
) -> Option<String> {
    let mut all = tree.lineage(record).flat_map(|each| &tree.records[each].procedures);
    let found = all.find(|it| test(&it.operation) && it.variant.is_none_or(|it| it == record))?;
    Some(found.reference.name.symbol.to_string())
}
