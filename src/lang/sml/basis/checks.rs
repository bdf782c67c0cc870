//! The comparison of a test such as `val test1 = double 2 = 4`. It is `=`, and also says why not.

use std::rc::Rc;

use super::general::{are_equal, syntax};
use super::{Entry, TEST};
use crate::lang::sml::shapes::{RecordKind, shape_of};
use crate::machine::{
    Arity, Call, Inspector, Outcome, Selector, Selectors, Value, first_difference,
};
use crate::syntax::{Diagnostic, Problem};

pub const ENTRIES: &[Entry] = &[syntax(TEST, Arity::exactly(2), compare)];

fn compare(call: &mut Call) -> Outcome<Value> {
    const LONGEST: usize = 1000;
    let (inspector, [got, expected]) = (call.inspector(), [call.args[0], call.args[1]]);
    if are_equal(inspector, got, expected)? {
        return Ok(Value::Bool(true));
    }
    let [got_text, expected_text] = [got, expected].map(|it| inspector.write(it, LONGEST));
    let message = format!("expected {expected_text} but got {got_text}");
    let mut mismatch = Diagnostic::new(Problem::Failure, message);
    let are_alike = |a, b| are_equal(inspector, a, b).is_ok_and(|it| it);
    if let Some(difference) = first_difference(inspector, got, expected, are_alike) {
        difference.explain(inspector, &Selection, "", &mut mismatch);
    }
    call.world.mismatch = Some(Rc::new(mismatch));
    Ok(Value::Bool(false))
}

struct Selection;

/// `text`, in brackets if a function could not be applied to it as it is.
fn atomic(text: &str) -> String {
    let is_atom = !text.contains(' ')
        || text.starts_with(['[', '{'])
        || (text.starts_with('(') && !text.starts_with("(fn "));
    if is_atom { text.into() } else { format!("({text})") }
}

impl Selectors for Selection {
    fn select(&self, inspector: Inspector, selector: Selector, whole: &str) -> String {
        let function = match selector {
            Selector::Item(0) => "hd".into(),
            Selector::Item(index) => return format!("List.nth ({whole}, {index})"),
            Selector::Rest(1) => "tl".into(),
            Selector::Rest(count) => return format!("List.drop ({whole}, {count})"),
            Selector::Element(index) => return format!("Vector.sub ({whole}, {index})"),
            Selector::Content => "!".into(),
            Selector::Field(record, field) => {
                let record = &inspector.program.tree.records[record];
                match (shape_of(record), record.name.as_str()) {
                    (RecordKind::Constructed, "SOME") => "valOf".into(),
                    (RecordKind::Constructed, name) => format!("(fn {name} x => x)"),
                    _ => format!("#{}", record.fields[field]),
                }
            }
        };
        format!("{function} {}", atomic(whole))
    }

    fn enclose(&self, inspector: Inspector, selector: Selector, parts: &[String]) -> String {
        let items = parts.join(",");
        match selector {
            Selector::Item(_) => format!("[{items}]"),
            Selector::Rest(_) => format!("({})", parts.join("::")),
            Selector::Element(_) => format!("#[{items}]"),
            Selector::Content => format!("ref {}", atomic(&items)),
            Selector::Field(record, field) => {
                let record = &inspector.program.tree.records[record];
                match shape_of(record) {
                    RecordKind::Constructed => format!("{} {}", record.name, atomic(&items)),
                    RecordKind::Tuple => format!("({items})"),
                    _ => {
                        // Only the two parts before the selected one are written, after a `…`.
                        let part = &parts[if field > 2 { 3 } else { field }];
                        let others = if record.fields.len() > 1 { ",…" } else { "" };
                        format!("{{{}={part}{others}}}", record.fields[field])
                    }
                }
            }
        }
    }
}
