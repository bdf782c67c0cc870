//! What a `require`, an `import` or a header's teachpacks ask for.

use super::{Read, Reader};
use crate::lang::sexp::{Item, Sexp};
use crate::syntax::*;

/// One operand of `require`.
pub(super) enum Requirement<'s> {
    File { path: &'s str, span: Span },
    Library { name: String, names: Selection },
}

pub(super) fn string(form: &Sexp) -> Option<&str> {
    if let Item::Atom(Datum::Text(text)) = &form.item { Some(text) } else { None }
}

/// `2htdp/image`, for the strings of `(lib "image.rkt" "teachpack" "2htdp")`.
fn library_path(strings: &[&str]) -> String {
    let Some((file, folders)) = strings.split_first() else { return String::new() };
    let file = file.trim_end_matches(".rkt").trim_end_matches(".ss");
    let folders = folders.iter().copied().filter(|&folder| folder != "teachpack");
    folders.chain([file]).collect::<Vec<_>>().join("/")
}

/// The libraries that a header of DrRacket's names, after the reader itself.
pub(super) fn teachpacks(header: &str) -> impl Iterator<Item = String> {
    header.split("(lib ").skip(2).map(|rest| {
        let inside = rest.split(')').next().unwrap_or(rest);
        library_path(&inside.split('"').skip(1).step_by(2).collect::<Vec<_>>())
    })
}

impl Reader<'_> {
    pub(super) fn requirement<'s>(&self, form: &'s Sexp) -> Read<Requirement<'s>> {
        if let Some(path) = string(form) {
            return Ok(Requirement::File { path, span: form.span });
        }
        let library = |name| Ok(Requirement::Library { name, names: Selection::All });
        match (form.head(), form.list()) {
            ("file", Some([_, path])) => self.requirement(path),
            ("lib", Some([_, parts @ ..])) => {
                library(library_path(&parts.iter().filter_map(string).collect::<Vec<_>>()))
            }
            ("only-in" | "only", Some([_, inner, names @ ..])) => {
                self.selected(inner, names, Selection::Only)
            }
            ("except-in" | "all-except", Some([_, inner, names @ ..])) => {
                self.selected(inner, names, Selection::Except)
            }
            (keyword @ ("prefix-in" | "rename-in" | "prefix" | "rename"), _) => {
                Err(self.unsupported(form.span, keyword))
            }
            _ => library(text::one_line(self.tree.sources.text(form.span), 60)),
        }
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

    fn selected<'s>(
        &self,
        inner: &'s Sexp,
        names: &[Sexp],
        selection: fn(Vec<Symbol>) -> Selection,
    ) -> Read<Requirement<'s>> {
        let symbol = |form: &Sexp| match form.name() {
            Some(name) => Ok(name.symbol),
            None => Err(self.unsupported(form.span, "renaming what is required")),
        };
        let symbols = names.iter().map(symbol).collect::<Read<_>>()?;
        Ok(match self.requirement(inner)? {
            Requirement::Library { name, .. } => {
                Requirement::Library { name, names: selection(symbols) }
            }
            file @ Requirement::File { .. } => file,
        })
    }
}
