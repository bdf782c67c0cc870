//! The files of a program: the main one, those that it requires, and those that it loads.

use std::path::Path;
use std::rc::Rc;

use super::bodies::Statement;
use super::require::{library_name, string};
use super::{Binding, Expander, Item, MAIN, ModuleId, Read, Sexp};
use crate::lang::scheme::dialect::{Dialect, Writing};
use crate::lang::scheme::{header, pictures, sexps};
use crate::syntax::{Diagnostic, FileId, LetterCase, SourceFile, Span, Symbol, Tree, text};

/// Bounds the work of files that each load the next several times.
const MAX_FILES: usize = 1000;

struct Contents {
    /// The dialect that the file names, if it names one.
    dialect: Option<&'static Dialect>,
    teachpacks: Vec<String>,
    /// The path of the file that is this one's language, if a file is.
    language: Option<Sexp>,
    /// The letter case in force at the start of the file.
    case: LetterCase,
    forms: Vec<Sexp>,
}

/// The language and the body of a file that is one `(module NAME LANGUAGE …)`.
fn module_form(forms: &[Sexp]) -> Option<(&Sexp, &[Sexp])> {
    let [only] = forms else { return None };
    let [_, name, language, body @ ..] = only.list()? else { return None };
    (only.head() == "module" && name.name().is_some()).then_some((language, body))
}

/// The dialect of a text that is one `(module NAME LANGUAGE …)`, if stepex has that language.
pub fn dialect_of_module_form(text: &str) -> Option<&'static Dialect> {
    if !text.contains("module") {
        return None;
    }
    let mut tree = Tree::default();
    let file = tree.sources.add(SourceFile::new("module", text));
    let forms = sexps::all(Writing::Racket, LetterCase::Kept, &tree, file).ok()?;
    Dialect::of_library(&library_name(module_form(&forms)?.0)?)
}

/// The first use of a notation that `#lang r5rs` turns off in Racket's reader.
fn beyond_r5rs(tree: &Tree, form: &Sexp) -> Option<Diagnostic> {
    let (Item::List(items, _) | Item::Vector(items)) = &form.item else { return None };
    let notation = match &items[..] {
        _ if tree.sources.text(form.span).starts_with(['[', '{']) => "brackets other than ( and )",
        [operator, operand, ..] if operator.span.start > operand.span.start => "infix dots",
        _ => return items.iter().find_map(|item| beyond_r5rs(tree, item)),
    };
    Some(tree.error(form.span, format!("#lang r5rs has no {notation}")))
}

impl Expander {
    /// Reads the file that the user opened, or a further phrase of the REPL.
    pub(super) fn main_file(&mut self, file: FileId) -> Read<()> {
        let source = self.tree.sources.file(file).clone();
        self.context.files.insert(source.name.clone(), MAIN);
        let is_first = !self.context.modules[MAIN].is_instantiated;
        self.context.modules[MAIN].name = source.name.clone();
        let Contents { teachpacks, language, case, forms, .. } = self.contents(file, is_first)?;
        if let Some(path) = language {
            return self.lacking(path.span, "a main file whose language is another file");
        }
        self.require_teachpacks(&teachpacks, file);
        self.module_body(&forms)?;
        self.instantiate(MAIN);
        for name in ["test", "main"].into_iter().filter(|_| is_first) {
            if let Some(&submodule) = self.context.modules[MAIN].submodules.get(&Symbol::new(name))
            {
                self.instantiate(submodule);
            }
        }
        // Input to the debugger or the REPL comes after the file, and may redefine its names.
        self.tree.options.case = sexps::case_at_end(&source.text, case);
        self.context.modules[MAIN].is_top_level = true;
        Ok(())
    }

    /// The module of the file that `path` names. The file is expanded when it is first asked for.
    pub(super) fn module_of_file(&mut self, span: Span, path: &str) -> Read<ModuleId> {
        let source = self.opened(span, path)?;
        self.module_of_source(source)
    }

    /// The module of `sicp-pict`, which is written in Scheme. Its lists are of the kind that the
    /// module which requires it has.
    pub(super) fn picture_language(&mut self) -> Read<ModuleId> {
        let has_own_lists = self.dialect().writing == Writing::R5rs;
        let (name, language) =
            if has_own_lists { ("sicp-pict", "sicp") } else { ("sicp-pict/racket", "racket/base") };
        let text = format!("#lang {language}\n{}", include_str!("../libraries/sicp-pict.scm"));
        self.module_of_source(SourceFile::new(name, text))
    }

    fn module_of_source(&mut self, source: Rc<SourceFile>) -> Read<ModuleId> {
        if let Some(&module) = self.context.files.get(&source.name) {
            return Ok(module);
        }
        let file = self.tree.sources.add(source.clone());
        let Contents { dialect, teachpacks, language, forms, .. } = self.contents(file, true)?;
        let module = self.add_module(dialect.unwrap_or(self.dialect()), &source.name);
        self.context.modules[module].is_top_level |= dialect.is_none();
        self.context.files.insert(source.name.clone(), module);
        self.within(module, |this| {
            this.require_teachpacks(&teachpacks, file);
            language.iter().try_for_each(|path| this.require_language(path))?;
            this.module_body(&forms).map(|()| module)
        })
    }

    /// The statements of the file that `form` loads, if it is a call of `load` with a string.
    pub(super) fn load(&mut self, form: &Sexp) -> Read<Option<Vec<Statement>>> {
        let ("load", [path]) = self.split(form) else { return Ok(None) };
        let Some(name) = string(path) else { return Ok(None) };
        let source = self.opened(path.span, name)?;
        let is_open = |&module: &ModuleId| self.context.modules[module].exports.is_none();
        if self.loading.contains(&source.name)
            || self.context.files.get(&source.name).is_some_and(is_open)
        {
            let why = "files cannot load each other in a circle";
            return self.mistake(path.span, format!("{name} is already being loaded: {why}"));
        }
        self.loading.push(source.name.clone());
        let file = self.tree.sources.add(source);
        let statements =
            self.contents(file, true).and_then(|Contents { teachpacks, forms, .. }| {
                self.require_teachpacks(&teachpacks, file);
                self.scan(&forms)
            });
        self.loading.pop();
        statements.map(Some)
    }

    /// The dialect that the language of a `module` form names.
    pub(super) fn language(&self, path: &Sexp) -> Read<&'static Dialect> {
        library_name(path).and_then(|name| Dialect::of_library(&name)).ok_or_else(|| {
            let name = text::one_line(self.tree.sources.text(path.span), 60);
            self.unsupported(path.span, &format!("the language {name}"))
        })
    }

    /// The dialect of a file's `module` form. Its language may be another file, which then must
    /// pass on the `#%module-begin` of a language that stepex has.
    fn dialect_given_by(&mut self, language: &Sexp) -> Read<&'static Dialect> {
        let Some(path) = string(language) else { return self.language(language) };
        let module = self.module_of_file(language.span, path)?;
        let exports = self.context.modules[module].exports.as_ref();
        match exports.and_then(|it| it.names.get(&Symbol::new("#%module-begin"))) {
            Some(Binding::Builtin(it)) if let Some(own) = Dialect::of_library(it.library.name) => {
                Ok(own)
            }
            _ => self.language(language),
        }
    }

    /// Reads a file's forms. If `may_be_module`, a lone `module` form acts as a `#lang` line does.
    fn contents(&mut self, file: FileId, may_be_module: bool) -> Read<Contents> {
        if let Some(open) = &self.open {
            pictures::add_pictures(&mut self.tree, file, open);
        }
        let source = self.tree.sources.file(file);
        let (mut dialect, teachpacks, mut case) = match header::of(source)? {
            Some(header) => (Some(header.dialect), header.teachpacks, header.case),
            None => (dialect_of_module_form(&source.text), vec![], LetterCase::Kept),
        };
        if case == LetterCase::Kept {
            case = self.tree.options.case;
        }
        let mut forms =
            sexps::all(dialect.unwrap_or(self.dialect()).writing, case, &self.tree, file)?;
        let header = header::dialect_of(&source.text);
        if header.is_some_and(|it| it.headers == ["r5rs"])
            && let Some(mistake) = forms.iter().find_map(|form| beyond_r5rs(&self.tree, form))
        {
            self.reject(mistake);
        }
        let mut of_file = None;
        if may_be_module
            && header.is_none()
            && let Some((language, body)) = module_form(&forms)
        {
            of_file = string(language).map(|_| language.clone());
            (dialect, forms) = (Some(self.dialect_given_by(language)?), body.to_vec());
        }
        Ok(Contents { dialect, teachpacks, language: of_file, case, forms })
    }

    fn opened(&self, span: Span, path: &str) -> Read<Rc<SourceFile>> {
        let sources = &self.tree.sources;
        let Some(open) = &self.open else { return self.lacking(span, "a file here") };
        let open = |path: &str| open(sources.file(span.file), path);
        let source = match open(path) {
            Err(_) if Path::new(path).extension().is_none() => open(&format!("{path}.scm")),
            source => source,
        };
        if sources.iter().count() > MAX_FILES {
            return self.mistake(span, "a program can load at most 1,000 files");
        }
        source.map_err(|error| if error.place.is_some() { error } else { error.at(sources, span) })
    }
}
