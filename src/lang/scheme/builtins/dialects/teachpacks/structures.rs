//! The structures that a program has without defining them: `posn`, `color`, `pen`, and those of
//! `htdp/dir`.

use crate::lang::scheme::builtins::{Arguments, Call, Entry, entry};
use crate::lang::scheme::libraries::{DIR, IMAGE, Library, POSN};
use crate::lang::scheme::values::image::given::word;
use crate::lang::scheme::values::records::{fields_of, is_named, made};
use crate::machine::{Effect, Flaw, Outcome, Value};
use crate::syntax::{
    Field, FileId, Name, RecordOrigin, RecordType, Span, Symbol, Tree, structure_procedures,
};

/// The name of each structure, its fields, and the library that has it.
static STRUCTURES: [(&str, &str, &Library); 6] = [
    ("posn", "x y", &POSN),
    ("color", "red green blue alpha", &IMAGE),
    ("pen", "color width style cap join", &IMAGE),
    ("dir", "name dirs files", &DIR),
    ("file", "name size date content", &DIR),
    ("date", "year month day hours minutes seconds", &DIR),
];

pub(super) const ENTRIES: &[Entry] = &[
    entry("make-dir", 3, 3, |c| {
        require_name(c)?;
        for (index, name) in [(1, "dir"), (2, "file")] {
            if !c.list(index)?.iter().all(|&item| fields_of(c.inspector(), name, item).is_some()) {
                let expected = format!("a list of {name}s");
                return Err(c.unfit_at(index, Flaw::Not("a list of entries"), &expected));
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

/// Whether `name` is a procedure of `posn`, which teaching languages and headerless files have.
pub fn is_of_posn(name: &str) -> bool {
    name != "posn" && name.contains("posn") && POSN.find(name).is_some()
}

/// The structures of the libraries that a program uses, unless the tree has them already. `is_used`
/// is given a structure's library and the name of its constructor.
pub fn missing_from(tree: &Tree, is_used: impl Fn(&Library, Symbol) -> bool) -> Vec<RecordType> {
    let is_missing = |stem| !tree.records.iter().any(|record| is_named(record, stem));
    let wanted = STRUCTURES.iter().filter(|&&(stem, _, library)| {
        is_used(library, Symbol::new(&format!("make-{stem}"))) && is_missing(stem)
    });
    let record = |&(stem, fields, library): &(&str, &str, &'static Library)| {
        let name = Name { symbol: Symbol::new(stem), span: Span::new(FileId::MAIN, 0..0) };
        let fields: Vec<_> = fields.split(' ').map(Symbol::new).collect();
        let mutable = Vec::from_iter(fields.iter().map(|&name| Field { name, is_mutable: true }));
        let mut procedures = structure_procedures(name, &["make-", ""], 0, &mutable);
        procedures.retain(|it| library.find(it.reference.name.symbol.as_str()).is_some());
        let bare = RecordType::bare(name, name.span, RecordOrigin::Predefined);
        RecordType { fields, is_transparent: true, procedures, ..bare }
    };
    wanted.map(record).collect()
}
