//! What a `require`, an `import` or a header's teachpacks ask for.

use super::modules::{Adjustment, Interface, Renaming};
use super::{Read, Reader};
use crate::lang::scheme::exports::Module;
use crate::lang::scheme::header;
use crate::lang::sexp::{Item, Sexp};
use crate::syntax::*;

/// One operand of `require`.
pub(super) struct Requirement<'s> {
    pub source: Source<'s>,
    /// Innermost first.
    pub adjustments: Vec<Adjustment>,
}

pub(super) enum Source<'s> {
    File { path: &'s str, span: Span },
    Library(String),
}

impl Requirement<'_> {
    pub fn adjusted<T: Copy>(&self, names: Interface<T>) -> Interface<T> {
        self.adjustments.iter().fold(names, |names, adjustment| adjustment.apply(names))
    }

    /// The names of a library that keep their own, and those that do not.
    pub fn selections(&self, library: &str) -> Vec<Selection> {
        let Some(module) = Module::library(library).filter(|_| !self.adjustments.is_empty()) else {
            return vec![Selection::All];
        };
        let all: Interface<Symbol> = module
            .exports()
            .keys()
            .map(|&name| Symbol::new(name))
            .map(|name| (name, name))
            .collect();
        let (kept, renamed): (Interface<_>, Interface<_>) =
            self.adjusted(all.clone()).into_iter().partition(|(name, original)| name == original);
        // The list is searched for each name, so it had better be the shorter.
        let kept = match 2 * kept.len() < all.len() {
            true => Selection::Only(kept.into_keys().collect()),
            false => {
                Selection::Except(all.into_keys().filter(|name| !kept.contains_key(name)).collect())
            }
        };
        vec![kept, Selection::Renamed(renamed.into())]
    }
}

pub(super) fn string(form: &Sexp) -> Option<&str> {
    if let Item::Atom(Datum::Text(text)) = &form.item { Some(text) } else { None }
}

impl Reader<'_> {
    pub(super) fn requirement<'s>(&self, form: &'s Sexp) -> Read<Requirement<'s>> {
        let plain = |source| Ok(Requirement { source, adjustments: vec![] });
        if let Some(path) = string(form) {
            return plain(Source::File { path, span: form.span });
        }
        if form.word() == "rnrs/mutable-pairs-6" {
            let renaming =
                |[old, new]: [&str; 2]| Renaming { old: Symbol::new(old), new: Symbol::new(new) };
            let setters = [["set-mcar!", "set-car!"], ["set-mcdr!", "set-cdr!"]].map(renaming);
            let adjustments = vec![Adjustment::Only(setters.into())];
            return Ok(Requirement { source: Source::Library("racket/base".into()), adjustments });
        }
        let (inner, adjustment) = match (form.head(), form.list().unwrap_or_default()) {
            ("file", [_, path]) => return self.requirement(path),
            ("lib", [_, parts @ ..]) => {
                return plain(Source::Library(header::library_name(parts)));
            }
            ("only-in" | "only", [_, inner, names @ ..]) => {
                (inner, Adjustment::Only(self.renamings(names)?))
            }
            ("except-in" | "all-except", [_, inner, names @ ..]) => (
                inner,
                Adjustment::Except(self.renamings(names)?.iter().map(|it| it.old).collect()),
            ),
            ("rename-in", [_, inner, names @ ..]) => {
                (inner, Adjustment::Rename(self.renamings(names)?))
            }
            ("rename", [_, inner, new, old]) => (
                inner,
                Adjustment::Only(vec![Renaming {
                    old: self.name(old)?.symbol,
                    new: self.name(new)?.symbol,
                }]),
            ),
            ("prefix-in" | "prefix", [_, prefix, inner]) => {
                (inner, Adjustment::Prefix(self.name(prefix)?.symbol))
            }
            _ => {
                return plain(Source::Library(text::one_line(
                    self.tree.sources.text(form.span),
                    60,
                )));
            }
        };
        let mut requirement = self.requirement(inner)?;
        requirement.adjustments.push(adjustment);
        Ok(requirement)
    }

    /// R7RS's `import`. Every name of its standard libraries is there whether it is asked for or not.
    pub(super) fn import_sets(&mut self, sets: &[Sexp]) -> Read<()> {
        for set in sets {
            match (set.head(), set.list()) {
                ("scheme" | "srfi" | "mit", _) => {}
                ("only" | "except", Some([_, inner, ..])) => {
                    self.import_sets(std::slice::from_ref(inner))?
                }
                (keyword @ ("prefix" | "rename"), _) => {
                    return Err(self.unsupported(set.span, &format!("import with {keyword}")));
                }
                _ => {
                    let library = text::one_line(self.tree.sources.text(set.span), 60);
                    self.import(Import { library, names: Selection::All, file: set.span.file });
                }
            }
        }
        Ok(())
    }
}
