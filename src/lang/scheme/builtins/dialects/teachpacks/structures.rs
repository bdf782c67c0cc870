//! The structures that a program has without defining them: `posn`, `color`, `pen`, and those of
//! `htdp/dir`.

use super::*;
use crate::lang::scheme::read::{Field, Mutability, structure_procedures};
use crate::machine::{Inspector, RecordShape};

/// Each with its fields.
const STRUCTURES: [(&str, &str); 6] = [
    ("posn", "x y"),
    ("color", "red green blue alpha"),
    ("pen", "color width style cap join"),
    ("dir", "name dirs files"),
    ("file", "name size date content"),
    ("date", "year month day hours minutes seconds"),
];

pub(super) const ENTRIES: &[Entry] = &[
    entry("make-dir", 3, 3, |c| {
        require_name(c)?;
        for (index, name) in [(1, "dir"), (2, "file")] {
            if !c.list(index)?.iter().all(|&item| fields_of(c.inspector(), name, item).is_some()) {
                return Err(c.wrong(&format!("a list of {name}s"), c.args[index]));
            }
        }
        made(c, "dir", c.args)
    })
    .with(Effect::MakesObject),
    entry("make-file", 3, 4, |c| {
        require_name(c)?;
        c.count(1)?;
        match *c.args {
            [name, size, content] => made(c, "file", &[name, size, Value::Int(0), content]),
            [_, _, date, _]
                if date == Value::Int(0) || fields_of(c.inspector(), "date", date).is_some() =>
            {
                made(c, "file", c.args)
            }
            _ => Err(c.wrong("a date or 0", c.args[2])),
        }
    })
    .constructing_if(|_, arguments| arguments.len() == 4),
];

fn require_name(c: &Call) -> Outcome<()> {
    word(c.heap, c.args[0]).map(|_| ()).ok_or_else(|| c.wrong("a string or a symbol", c.args[0]))
}

/// Adds those that the program can name.
pub fn add_to(tree: &mut Tree, names: &Names) {
    let is_teachpacks = |name: &str| names.meaning(name) == Some(Meaning::Teachpack);
    for (stem, fields) in STRUCTURES {
        // A file with no header has `posn`, and no other.
        let has =
            |name: &str| is_teachpacks(name) || (stem == "posn" && names.meaning(name).is_some());
        let name = Name { symbol: Symbol::new(stem), span: Span::new(FileId::MAIN, 0..0) };
        let fields: Vec<_> = fields.split(' ').map(Symbol::new).collect();
        let mutable = fields.iter().map(|&name| Field { name, mutability: Mutability::Mutable });
        let makers: &[&str] = if stem == "posn" { &["make-"] } else { &["make-", ""] };
        let mut procedures = structure_procedures(name, makers, 0, &mutable.collect::<Vec<_>>());
        procedures.retain(|procedure| has(procedure.reference.name.symbol.as_str()));
        if has(&format!("make-{stem}")) {
            let bare = RecordType::bare(name, name.span, RecordOrigin::Predefined);
            tree.records.push(RecordType { fields, is_transparent: true, procedures, ..bare });
        }
    }
}

fn is_named(record: &RecordType, name: &str) -> bool {
    record.origin == RecordOrigin::Predefined && record.name.as_str() == name
}

/// Nothing, unless `value` is that structure.
pub fn fields_of<'a>(inspector: Inspector<'a>, name: &str, value: Value) -> Option<&'a [Value]> {
    let Value::Record(shape, start) = value else { return None };
    is_named(&inspector.program.tree.records[shape.id()], name)
        .then(|| inspector.heap.cells(shape.cells(start)))
}

pub fn made(c: &mut Call, name: &str, fields: &[Value]) -> Outcome<Value> {
    let tree = &c.program.tree;
    let found = (0..).map(RecordId).zip(&tree.records).find(|(_, record)| is_named(record, name));
    let (id, _) =
        found.ok_or_else(|| lacking(c, &format!("make-{name} left out of its require")))?;
    Ok(Value::Record(RecordShape::of(tree, id), c.heap.allocate(fields.iter().copied()).start))
}
