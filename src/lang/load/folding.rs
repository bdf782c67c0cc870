//! Whether a program relies on its names being read without regard to letter case.
//!
//! Older Schemes take `Total` and `total` for one name, and newer ones for two. A file does not say
//! which it was written for, but one that needs the older way has a name that only folding binds.

use std::rc::Rc;

use foldhash::HashSet;

use crate::lang::Loaded;
use crate::syntax::occurrences::Use;
use crate::syntax::{Diagnostic, LetterCase, Symbol};

type Reading = Result<Loaded, Diagnostic>;

/// Reads the program with case kept, or folded if that binds a free name or mends a syntax error.
pub fn as_needed(read: impl Fn(LetterCase) -> Reading) -> Reading {
    let as_written = read(LetterCase::Kept);
    let unbound = as_written.as_ref().map(unbound_names);
    if unbound.as_ref().is_ok_and(Vec::is_empty) {
        return as_written;
    }
    let Ok(mut folded) = read(LetterCase::Folded) else { return as_written };

    let still_unbound: HashSet<_> = unbound_names(&folded).into_iter().collect();
    let is_mended =
        |name: &Symbol| !still_unbound.contains(&LetterCase::Folded.symbol(name.as_str()));
    let reason = match unbound.map(|names| names.into_iter().find(is_mended)) {
        Ok(Some(name)) => format!("{name} is unbound as it is written"),
        Ok(None) => return as_written,
        Err(_) => "the program cannot be read as it is written".into(),
    };
    let remark = format!("{reason}, so letter case is folded");
    Rc::make_mut(&mut folded.program).tree.remarks.push(remark);
    Ok(folded)
}

fn unbound_names(loaded: &Loaded) -> Vec<Symbol> {
    let tree = loaded.tree();
    // Going through every occurrence is slow, and most programs have no unbound name at all.
    if tree.globals.iter().all(|global| global.definition.is_some() || global.is_predefined) {
        return vec![];
    }
    let occurrences = loaded.survey(|survey| survey.all()).into_iter();
    let free = occurrences.filter(|occurrence| occurrence.usage == Use::Free);
    free.map(|occurrence| occurrence.name.symbol).collect()
}
