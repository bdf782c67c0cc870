//! Which module gives a name its meaning in one program, and what to say if stepex lacks it.
//!
//! A library that the main file requires comes first, then the dialect, and last whatever the
//! program's other files have. So after `(require 2htdp/image)`, `square` makes a picture.

use super::dialect::{Dialect, Extras};
use super::exports::{self, Export, Meaning, Module};
use super::{builtins, numerals};
use crate::syntax::{Diagnostic, FileId, Import, Problem, Selection, Symbol, Tree};

pub struct Names {
    /// In the order in which they are searched.
    modules: Vec<(&'static Module, Selection)>,
    /// A library of the program's whose names are not known.
    unknown_library: Option<String>,
    extras: Extras,
    dialect: &'static Module,
}

/// Where a name comes from.
#[derive(Clone, Copy)]
pub struct Origin {
    pub module: &'static Module,
    pub export: Export,
}

pub struct Alias {
    pub name: Symbol,
    pub original: &'static str,
    pub meaning: Meaning,
}

impl Names {
    pub fn of(dialect: &Dialect, tree: &Tree) -> Names {
        Names::importing(dialect, tree.imports.iter(), FileId::MAIN)
    }

    /// Only those that one file asks for.
    pub fn of_file(dialect: &Dialect, tree: &Tree, file: FileId) -> Names {
        Names::importing(dialect, tree.imports.iter().filter(|import| import.file == file), file)
    }

    fn importing<'a>(
        dialect: &Dialect,
        imports: impl Iterator<Item = &'a Import>,
        main: FileId,
    ) -> Names {
        let mut modules = vec![(dialect.module, Selection::All)];
        let mut unknown_library = None;
        match dialect.extras {
            Extras::None => {}
            Extras::Borrowed => modules.push((&exports::BORROWED, Selection::All)),
            Extras::Library(library) => unknown_library = Some(library.to_string()),
        }
        for import in imports {
            let Some(module) = Module::library(&import.library) else {
                unknown_library.get_or_insert(import.library.clone());
                continue;
            };
            let rank = if import.file == main { 0 } else { modules.len() };
            modules.insert(rank, (module, import.names.clone()));
        }
        Names { modules, unknown_library, extras: dialect.extras, dialect: dialect.module }
    }

    pub fn origin(&self, name: &str) -> Option<Origin> {
        self.modules.iter().find_map(|(module, selection)| {
            Some(Origin { module, export: module.export(selection.original(name)?)? })
        })
    }

    /// The names that have been required under others.
    pub fn aliases(&self) -> impl Iterator<Item = Alias> {
        let renamed = self.modules.iter().filter_map(|(module, selection)| match selection {
            Selection::Renamed(originals) => Some((*module, originals)),
            Selection::All | Selection::Only(_) | Selection::Except(_) => None,
        });
        renamed.flat_map(|(module, originals)| {
            originals.iter().map(move |(&name, original)| Alias {
                name,
                original: original.as_str(),
                meaning: module.meaning,
            })
        })
    }

    /// Whose built-in or form `name` stands for, should stepex have one of that name.
    pub fn meaning(&self, name: &str) -> Option<Meaning> {
        match self.origin(name) {
            Some(origin) => Some(origin.module.meaning),
            // An unknown library may export any name, and the usual meaning is the likeliest.
            None if self.is_open() => Some(self.dialect.meaning),
            None => None,
        }
    }

    /// Whose built-in to make under this name, whether or not the program can name it.
    pub fn closest_meaning(&self, name: &str) -> Meaning {
        let lenders = [
            self.dialect,
            &exports::MIT,
            &exports::RACKET,
            &exports::RACKUNIT,
            &exports::ADVANCED,
            &exports::EOPL,
        ];
        let own = self.origin(name).map(|origin| origin.module);
        let own = own.filter(|module| module.name != exports::BORROWED.name);
        let renamed = || {
            let mut modules = self.modules.iter();
            let has_it = |(module, selection): &&(&Module, _)| {
                matches!(selection, Selection::Renamed(_)) && module.export(name).is_some()
            };
            modules.find(has_it).map(|&(module, _)| module)
        };
        let module = own
            .or_else(renamed)
            .or_else(|| lenders.into_iter().find(|module| module.export(name).is_some()));
        module.unwrap_or(self.dialect).meaning
    }

    /// Whether this name is a teaching language's own. `(require racket)` puts Racket's in its place.
    pub fn is_teaching(&self, name: &str) -> bool {
        matches!(
            self.meaning(name),
            Some(Meaning::Beginner | Meaning::Intermediate | Meaning::Advanced)
        )
    }

    /// Whether this name is `2htdp/abstraction`'s, which has its own `for` and `match`.
    pub fn is_of_abstraction(&self, name: &str) -> bool {
        self.origin(name).is_some_and(|origin| origin.module.name == exports::ABSTRACTION.name)
    }

    /// Whether a name that no list has may still mean something.
    pub fn is_open(&self) -> bool {
        self.extras == Extras::Borrowed || self.unknown_library.is_some()
    }

    /// Why `name` has no value, unless that is the program's own mistake.
    pub fn refusal(&self, name: &str) -> Option<Diagnostic> {
        if is_blank(name) {
            let message = format!("{name} is a template's blank, and has yet to be filled in");
            return Some(Diagnostic::new(Problem::Failure, message));
        }
        if numerals::is_complex(name) {
            return Some(Diagnostic::unsupported(&format!("the complex number {name}")));
        }
        let message = match self.origin(name) {
            Some(_) if builtins::sequences::is_maker(name) => {
                return Some(Diagnostic::unsupported(&format!("{name} outside a clause of for")));
            }
            Some(_) => return Some(Diagnostic::unsupported(name)),
            None => {
                let library = self.unknown_library.as_ref()?;
                format!(
                    "{name} is not defined here, and the library {library} is not supported by stepex"
                )
            }
        };
        Some(Diagnostic::new(Problem::Unsupported, message))
    }
}

/// Whether this is the `...` of a template, which stands for what is yet to be written.
pub fn is_blank(name: &str) -> bool {
    name.len() > 1 && name.bytes().all(|byte| byte == b'.')
}
