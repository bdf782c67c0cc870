//! A file's header, its top-level forms, its checks, and the files that it loads.

use super::binding::defined_name;
use super::{Read, Reader, forms};
use crate::lang::Opener;
use crate::lang::scheme::{Dialect, lacking, tokens};
use crate::lang::sexp::{Item, Sexp};
use crate::syntax::*;

/// Bounds the work of files that each load the next several times.
const MAX_FILES: usize = 1000;

pub fn program(dialect: Dialect, tree: &mut Tree, file: FileId, open: &Opener) -> Read<()> {
    let first_form = tree.forms.len();
    let reader = Reader::new(dialect, tree);
    let mut files = Files { reader, open, reading: vec![], required: vec![], checks: vec![] };
    files.read(file, Role::Shown, 0)?;
    let Files { checks, required, .. } = files;
    tree.forms.extend(checks);
    // Each module has definitions of its own, so the main one must not share the built-ins'.
    if !required.is_empty() && first_form == 0 {
        tree.forms.iter_mut().for_each(|form| form.namespace += 1);
    }
    Ok(())
}

struct Files<'a> {
    reader: Reader<'a>,
    open: &'a Opener,
    /// The names of the files being read, outermost first.
    reading: Vec<String>,
    required: Vec<String>,
    checks: Vec<TopLevel>,
}

fn string(form: &Sexp) -> Option<&str> {
    if let Item::Atom(Datum::Text(text)) = &form.item { Some(text) } else { None }
}

impl Files<'_> {
    fn read(&mut self, file: FileId, role: Role, namespace: u32) -> Read<()> {
        let dialect = self.header(file)?.unwrap_or(self.reader.dialect);
        let all = forms(dialect, self.reader.tree, file)?;
        // A program may take the name of a form that stepex lacks, and use it before it defines it.
        let defined = all
            .iter()
            .filter(|form| form.head() == "define")
            .filter_map(|form| defined_name(&form.list()?[1..]));
        let taken = defined.filter(|name| !matches!(name.symbol.as_str(), "cons-stream" | "delay"));
        self.reader.declare(
            &taken
                .filter(|name| dialect.is_racket() || !tokens::is_keyword(name.symbol.as_str()))
                .collect::<Vec<_>>(),
        );
        self.reading.push(self.reader.tree.sources.file(file).name.clone());
        self.forms(&all, role, namespace)?;
        self.reading.pop();
        Ok(())
    }

    fn header(&mut self, file: FileId) -> Read<Option<Dialect>> {
        let tree = &mut *self.reader.tree;
        let source = tree.sources.file(file).clone();
        let Some(range) = tokens::header(&source.text) else { return Ok(None) };
        let header = &source.text[range.clone()];
        for teachpack in header.split("(lib \"").skip(2) {
            let words: Vec<_> = teachpack.split('"').collect();
            let collection = words.get(4).copied().unwrap_or("htdp");
            tree.missing_libraries.push(format!(
                "{collection}/{}",
                words[0].trim_end_matches(".rkt").trim_end_matches(".ss")
            ));
        }
        let unknown =
            || lacking::not_supported(&text::one_line(header, 60)).within(&source, range.clone());
        Dialect::of_header(header).map(|&dialect| Some(dialect)).ok_or_else(unknown)
    }

    fn forms(&mut self, forms: &[Sexp], role: Role, namespace: u32) -> Read<()> {
        for form in self.reader.spliced(forms) {
            let (node, role) = match self.reader.split(form) {
                ("provide" | "#%provide" | "declare", _) => continue,
                ("module+", [name, body @ ..]) => {
                    // As in Racket, only the main submodule runs with the file.
                    if name.word() == "main" && role == Role::Shown {
                        self.forms(body, role, namespace)?;
                    }
                    continue;
                }
                ("require" | "#%require", specifications) => {
                    specifications.iter().try_for_each(|each| self.require(each))?;
                    continue;
                }
                ("load", [path]) if let Some(name) = string(path) => {
                    self.load(path.span, name, Some(namespace))?;
                    continue;
                }
                ("exit", []) if self.reading.len() == 1 => break,
                ("test", []) if !self.checks.is_empty() => continue,
                (keyword @ "check-error", [failing, ..]) => {
                    let failing = self.reader.expression(failing)?;
                    (
                        self.reader.tree.add(
                            Kind::ExpectError { keyword },
                            form.span,
                            vec![failing],
                        )?,
                        Role::Check,
                    )
                }
                (
                    "check-expect" | "check-within" | "check-satisfied" | "check-member-of"
                    | "check-range",
                    _,
                ) => (self.reader.expression(form)?, Role::Check),
                (keyword, parts) => {
                    self.reader
                        .declare(defined_name(parts).filter(|_| keyword == "define").as_slice());
                    let node = self.reader.statement(form)?;
                    (
                        node,
                        if self.reader.tree.nodes[node].is_definition() {
                            Role::Quiet
                        } else {
                            role
                        },
                    )
                }
            };
            let Reader { tree, hoisted, .. } = &mut self.reader;
            tree.forms.extend(hoisted.drain(..).map(|node| TopLevel {
                node,
                role: Role::Quiet,
                namespace,
            }));
            if role == Role::Check { &mut self.checks } else { &mut tree.forms }.push(TopLevel {
                node,
                role,
                namespace,
            });
        }
        Ok(())
    }

    fn require(&mut self, specification: &Sexp) -> Read<()> {
        match (specification.head(), specification.list(), string(specification)) {
            (_, _, Some(path)) => self.load(specification.span, path, None),
            ("only-in" | "except-in" | "only" | "file", Some([_, inner, ..]), _) => {
                self.require(inner)
            }
            ("prefix-in" | "rename-in", _, _) => Err(lacking::not_supported(specification.head())
                .at(&self.reader.tree.sources, specification.span)),
            _ => {
                let name = text::one_line(self.reader.tree.sources.text(specification.span), 60);
                self.reader
                    .tree
                    .missing_libraries
                    .extend(Some(name).filter(|name| !lacking::is_built_in_library(name)));
                Ok(())
            }
        }
    }

    /// Reads a file into `namespace` or, once only, into a module of its own.
    fn load(&mut self, span: Span, path: &str, namespace: Option<u32>) -> Read<()> {
        let tree = &mut *self.reader.tree;
        let source = (self.open)(tree.sources.file(span.file), path);
        let source = source.map_err(|error| {
            if error.place.is_some() { error } else { error.at(&tree.sources, span) }
        })?;
        if self.reading.contains(&source.name) {
            return Err(tree.error(
                span,
                format!("{path} is already being loaded: files cannot load each other in a circle"),
            ));
        }
        if tree.sources.iter().count() > MAX_FILES {
            return Err(tree.error(span, "a program can load at most 1,000 files"));
        }
        if namespace.is_none() {
            if self.required.contains(&source.name) {
                return Ok(());
            }
            self.required.push(source.name.clone());
        }
        let file = tree.sources.add(source);
        self.read(file, Role::Quiet, namespace.unwrap_or(self.required.len() as u32))
    }
}
