//! `require`: from a module's exports to the names that another imports.
//!
//! Each operand gives an *interface*, a map from names to their bindings. The innermost is that of
//! a library or a module, and each form around it transforms the map:
//!
//!     "shapes.rkt"                             area, disc
//!     (only-in "shapes.rkt" area)              area
//!     (prefix-in s: (only-in "shapes.rkt" area))    s:area

use std::rc::Rc;

use foldhash::HashMap;

use super::{Binding, Expander, Form, Item, ModuleId, Parser, Read, Sexp, Use, form};
use crate::lang::scheme::libraries::{self, Export, LIBRARIES, Library};
use crate::lang::scheme::{builtins, header};
use crate::syntax::{Datum, Diagnostic, FileId, Name, Span, Symbol, text};

pub(super) const FORMS: &[Form] = &[
    form("require #%require", "modules", Parser::TopLevel(require)),
    form("import", "libraries", Parser::TopLevel(|this, form| this.import_sets(form.parts()))),
];

#[derive(Clone, Default)]
pub struct Interface {
    pub names: HashMap<Symbol, Binding>,
    /// A phrase for a library or form that stepex lacks, and that may export further names.
    pub unknown: Option<Rc<str>>,
}

/// What a module path names.
#[derive(Clone, PartialEq)]
pub enum Source {
    Library(String),
    Module(ModuleId),
}

impl Interface {
    pub fn of_library(name: &str) -> Interface {
        // R6RS's pairs are Racket's mutable ones.
        if name == "rnrs/mutable-pairs-6" {
            let setter = |(own, name)| {
                (Symbol::new(own), Binding::Builtin(Export { library: &libraries::BASE, name }))
            };
            let names = [("set-car!", "set-mcar!"), ("set-cdr!", "set-mcdr!")]
                .into_iter()
                .map(setter)
                .collect();
            return Interface { names, unknown: None };
        }
        let Some(library) = Library::named(name) else {
            let unknown = Some(format!("the library {name}").into());
            return Interface { unknown, ..Self::default() };
        };
        let names = library.exports().map(|it| (Symbol::new(it.name), Binding::Builtin(it)));
        Interface { names: names.collect(), unknown: None }
    }

    pub fn prefixed(self, prefix: Symbol) -> Interface {
        let prefixed = |(name, binding)| (Symbol::new(&format!("{prefix}{name}")), binding);
        Interface { names: self.names.into_iter().map(prefixed).collect(), ..self }
    }
}

/// The binding of a name that can only come from `source`, which stepex lacks.
pub(super) fn lacking(name: Symbol, source: &str) -> Binding {
    let refusal = Diagnostic::unsupported(&format!("{name} may come from {source}, which"));
    Binding::Lacking(Rc::new(refusal))
}

pub(super) fn string(form: &Sexp) -> Option<&str> {
    if let Item::Atom(Datum::Text(text)) = &form.item { Some(text) } else { None }
}

/// The name of the library that a path such as `racket/list` or `(lib "eopl.ss" "eopl")` asks for.
pub(super) fn library_name(path: &Sexp) -> Option<String> {
    let name = match (path.name(), path.head(), path.list()) {
        (Some(name), ..) => name.symbol.to_string(),
        (_, "lib", Some([_, file]))
            if string(file).is_some_and(|it| it.contains('.') && !it.contains('/')) =>
        {
            format!("mzlib/{}", header::library_name(std::slice::from_ref(file)))
        }
        (_, "lib", Some(parts @ [_, _, ..])) => header::library_name(parts),
        _ => return None,
    };
    Some(Library::named(&name).map_or(name, |library| library.name.into()))
}

fn require(this: &mut Expander, form: &Use) -> Read<()> {
    // `for-syntax` and its kin import names for other phases, which the run does not need.
    let is_for_run = |it: &&Sexp| !matches!(it.head(), "for-syntax" | "for-label" | "for-template");
    for operand in form.parts().iter().filter(is_for_run) {
        if form.keyword.is_teaching() && !matches!(operand.head(), "" | "lib" | "planet") {
            let message =
                format!("require: expected a module's name, but found {}", operand.head());
            let help = "a teaching language can require only whole files and libraries";
            this.reject(this.tree.error(operand.span, message).help(help));
        }
        let (source, mut interface) = this.requirement(operand)?;
        this.claim_wrappers(&mut interface)?;
        this.import(source, interface, operand.span);
    }
    this.find_list_makers();
    Ok(())
}

impl Expander {
    pub(super) fn require_teachpacks(&mut self, libraries: &[String], file: FileId) {
        libraries.iter().for_each(|name| self.import_library(name, Span::new(file, 0..0)));
    }

    /// Imports the names that a file gives as a language, beyond those of the dialect's own.
    pub(super) fn require_language(&mut self, path: &Sexp) -> Read<()> {
        let (source, mut interface) = self.whole_module(path)?;
        let own = self.dialect().language;
        interface
            .names
            .retain(|name, it| own.find(name.as_str()).map(Binding::Builtin).as_ref() != Some(it));
        self.import(source, interface, path.span);
        Ok(())
    }

    fn import_library(&mut self, name: &str, span: Span) {
        self.import(Source::Library(name.into()), Interface::of_library(name), span);
    }

    /// Adds names to those of the present module. `span` is the text that asks for them.
    fn import(&mut self, source: Source, interface: Interface, span: Span) {
        let mut clashes = vec![];
        for (&name, binding) in &interface.names {
            let imports = &mut self.context.environment.namespaces[self.module].imports;
            let earlier = imports.insert(name, binding.clone());
            clashes.extend(earlier.is_some_and(|it| differ(&it, binding)).then_some(name));
            self.context.globals.forget(name, self.module);
        }
        if let Some(name) = clashes.into_iter().min_by_key(|name| name.as_str())
            && self.is_in_module()
        {
            let required = self.context.modules[self.module].required.iter();
            let other = required.rev().find(|(_, interface)| interface.names.contains_key(&name));
            let other = other.map_or("", |(source, _)| self.name_of_source(source));
            let message = format!("{name} is imported twice: {other} has another {name}");
            let help = format!("(except-in … {name}) leaves one out, and prefix-in keeps both");
            self.reject(self.tree.error(span, message).help(help));
        }
        let module = &mut self.context.modules[self.module];
        module.unknown_library = module.unknown_library.take().or(interface.unknown.clone());
        module.required.push((source, interface));
    }

    pub(super) fn name_of_source<'a>(&'a self, source: &'a Source) -> &'a str {
        match source {
            Source::Library(name) => name,
            Source::Module(module) => &self.context.modules[*module].name,
        }
    }

    /// Reads one operand of `require`. Of two keywords in an arm, the second is `#%require`'s.
    fn requirement(&mut self, form: &Sexp) -> Read<(Source, Interface)> {
        let (keyword, parts) = (form.head(), form.list().unwrap_or_default());
        let inner = match (keyword, parts) {
            ("prefix-in" | "prefix", [_, _, inner]) | ("rename", [_, inner, _, _]) => inner,
            ("only-in" | "only" | "except-in" | "all-except" | "rename-in", [_, inner, ..]) => {
                inner
            }
            _ => return self.whole_module(form),
        };
        let (source, mut all) = self.nested(form, |this| this.requirement(inner))?;
        let renamings = match (keyword, parts) {
            ("prefix-in" | "prefix", _) => {
                return Ok((source, all.prefixed(self.name(&parts[1])?.symbol)));
            }
            ("rename", [.., new, old]) => vec![(self.name(old)?, self.name(new)?)],
            _ => self.renamings(&parts[2..])?,
        };
        let mut chosen = Interface::default();
        for &(old, new) in &renamings {
            chosen.names.insert(new.symbol.plain(), self.chosen_from(&all, &source, old));
        }
        renamings.iter().for_each(|(old, _)| _ = all.names.remove(&old.symbol.plain()));
        match keyword {
            "except-in" | "all-except" => {}
            "rename-in" => all.names.extend(chosen.names),
            _ => all = chosen,
        }
        Ok((source, all))
    }

    /// The old and the new name of each form, which is `NAME` or `[OLD NEW]`.
    pub(super) fn renamings(&self, forms: &[Sexp]) -> Read<Vec<(Name, Name)>> {
        let renaming = |form: &Sexp| {
            let [old, new] =
                if let Some([old, new]) = form.list() { [old, new] } else { [form; 2] };
            Ok((self.name(old)?, self.name(new)?))
        };
        forms.iter().map(renaming).collect()
    }

    fn chosen_from(&mut self, interface: &Interface, source: &Source, name: Name) -> Binding {
        let (symbol, source) = (name.symbol.plain(), self.name_of_source(source).to_string());
        if let Some(binding) = interface.names.get(&symbol) {
            return binding.clone();
        }
        if interface.unknown.is_none() {
            let mut known = Vec::from_iter(interface.names.keys().map(|name| name.as_str()));
            known.sort_unstable();
            let mistake = self.tree.error(name.span, format!("{source} does not provide {symbol}"));
            self.reject(mistake.suggesting(symbol.as_str(), known));
        }
        lacking(symbol, interface.unknown.as_deref().unwrap_or(&source))
    }

    fn whole_module(&mut self, path: &Sexp) -> Read<(Source, Interface)> {
        let source = self.module_path(path)?;
        let interface = match &source {
            Source::Library(name) => {
                if !libraries::is_installed(name) && library_name(path).is_some() {
                    let mistake = self.tree.error(path.span, format!("there is no library {name}"));
                    let known = LIBRARIES.iter().map(|it| it.name).chain(libraries::installed());
                    self.reject(mistake.suggesting(name, known));
                }
                Interface::of_library(name)
            }
            &Source::Module(module) => {
                self.context.modules[module].is_required = true;
                let mut interface =
                    self.context.modules[module].exports.clone().ok_or_else(|| {
                        let name = self.name_of_source(&source);
                        let why = "modules cannot require each other in a cycle";
                        self.tree.error(path.span, format!("{name} is already being loaded: {why}"))
                    })?;
                let lacks =
                    if path.word() == "sicp-pict" { libraries::LACKING_IN_SICP_PICT } else { "" };
                let refusal = |name| {
                    (Symbol::new(name), Binding::Lacking(Rc::new(Diagnostic::unsupported(name))))
                };
                interface.names.extend(lacks.split_whitespace().map(refusal));
                interface
            }
        };
        Ok((source, interface))
    }

    pub(super) fn module_path(&mut self, path: &Sexp) -> Read<Source> {
        if let Some(name) = library_name(path) {
            return Ok(match name.as_str() {
                "sicp-pict" => Source::Module(self.picture_language()?),
                _ => Source::Library(name),
            });
        }
        let here = self.module;
        let module = match (path.head(), path.list().unwrap_or_default()) {
            _ if let Some(file) = string(path) => self.module_of_file(path.span, file)?,
            ("file", [_, file]) if let Some(file) = string(file) => {
                self.module_of_file(path.span, file)?
            }
            ("quote", [_, name]) => self.submodule_path(here, std::slice::from_ref(name))?,
            ("submod", [_, start, steps @ ..]) => match string(start) {
                Some(".") => self.submodule_path(here, steps)?,
                Some("..") => self.submodule_path(here, &path.list().unwrap_or_default()[1..])?,
                _ => match self.module_path(start)? {
                    Source::Module(module) => self.submodule_path(module, steps)?,
                    Source::Library(_) => {
                        return self.lacking(path.span, "a library's submodule");
                    }
                },
            },
            ("planet", _) => return Ok(Source::Library(self.text(path, 60))),
            (keyword, [head, ..])
                if self.export(head).is_some_and(|it| it.is_form()) && !is_spec(keyword) =>
            {
                return self.lacking(path.span, &format!("{keyword} in require"));
            }
            _ => {
                let shapes =
                    "a file's name in quotes, a library, or a form such as (only-in MODULE NAME …)";
                return self.mistake(path.span, format!("malformed require: expected {shapes}"));
            }
        };
        Ok(Source::Module(module))
    }

    /// The module that `steps` lead to. Each is a submodule's name, or `".."` for the parent.
    fn submodule_path(&self, start: ModuleId, steps: &[Sexp]) -> Read<ModuleId> {
        steps.iter().try_fold(start, |from, step| {
            let module = &self.context.modules[from];
            let next = match string(step) {
                Some("..") => module.parent,
                _ => module.submodules.get(&self.name(step)?.symbol.plain()).copied(),
            };
            let missing =
                || format!("{} has no submodule {} so far", module.name, self.text(step, 60));
            next.ok_or_else(|| self.tree.error(step.span, missing()))
        })
    }

    /// R7RS's `import`. The standard libraries' names are always bound, even with no `import`.
    fn import_sets(&mut self, sets: &[Sexp]) -> Read<()> {
        for set in sets {
            match (set.head(), set.list()) {
                ("scheme" | "srfi" | "mit", _) => {}
                ("only" | "except", Some([_, inner, ..])) => {
                    self.import_sets(std::slice::from_ref(inner))?
                }
                (keyword @ ("prefix" | "rename"), _) => {
                    return self.lacking(set.span, &format!("import with {keyword}"));
                }
                _ => {
                    let name = text::one_line(self.tree.sources.text(set.span), 60);
                    self.import_library(&name, set.span);
                }
            }
        }
        Ok(())
    }
}

/// Whether stepex has this form of `require`, so that a use which it cannot read is malformed.
fn is_spec(keyword: &str) -> bool {
    matches!(
        keyword,
        "only-in" | "except-in" | "rename-in" | "prefix-in" | "file" | "submod" | "quote" | "lib"
    )
}

/// Whether two bindings surely differ. Libraries often pass the same built-in on.
pub(super) fn differ(a: &Binding, b: &Binding) -> bool {
    match (a, b) {
        (Binding::Builtin(a), Binding::Builtin(b)) => a.name != b.name || builtins::differ(*a, *b),
        (Binding::Lacking(_), _) | (_, Binding::Lacking(_)) => false,
        _ => a != b,
    }
}
