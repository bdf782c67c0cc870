//! A file's header, its top-level forms, and the files that it loads.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::path::Path;
use std::rc::Rc;

use super::imports::{Source, string};
use super::modules::{Interface, Provider};
use super::{Read, Reader, case_at_start, checks, forms};
use crate::lang::Opener;
use crate::lang::scheme::dialect::Dialect;
use crate::lang::scheme::exports::Meaning;
use crate::lang::scheme::{exports, header, sexps, tokens};
use crate::lang::sexp::Sexp;
use crate::syntax::*;

/// Bounds the work of files that each load the next several times.
const MAX_FILES: usize = 1000;

/// The namespaces of required files come before these.
const MAIN_MODULE: u32 = 2 * MAX_FILES as u32;
const MAIN_SUBMODULE: u32 = MAIN_MODULE + 1;

pub fn program(dialect: &Dialect, tree: &mut Tree, file: FileId, open: &Opener) -> Read<()> {
    let first_form = tree.forms.len();
    let mut reader = Reader::new(dialect, tree);
    reader.recall_macros()?;
    let mut files = Files {
        reader,
        open,
        reading: vec![],
        required: vec![],
        modules: HashMap::new(),
        main: vec![],
        last: vec![],
    };
    files.read(file, Destination { role: Role::Shown, namespace: 0 })?;
    files.read_main_submodule()?;
    let Files { last, required, mut modules, .. } = files;
    tree.forms.extend(last);
    // What is typed into the debugger is read as if it came at the end of the file.
    tree.case =
        sexps::case_at_end(&tree.sources.file(file).text, case_at_start(dialect, tree, file)?);
    // Each module has definitions of its own, so the main one must not share the built-ins'.
    if !required.is_empty() && first_form == 0 {
        tree.forms
            .iter_mut()
            .filter(|form| form.namespace == 0)
            .for_each(|form| form.namespace = MAIN_MODULE);
    }
    // The main submodule, and whatever is added later, see all that the main file does.
    let imports = modules.remove(&0).unwrap_or_default().imports;
    for namespace in [0, MAIN_MODULE, MAIN_SUBMODULE] {
        link(tree, namespace, &imports);
    }
    Ok(())
}

fn link(tree: &mut Tree, namespace: u32, imports: &HashMap<String, Interface>) {
    let links = imports.values().flatten().map(|(&name, &it)| (Qualified { namespace, name }, it));
    tree.modules.links.extend(links);
}

#[derive(Default)]
struct Module {
    /// What it has required, by the text of each path.
    imports: HashMap<String, Interface>,
    /// The operands of each `provide`.
    provisions: Vec<Sexp>,
    /// Known once it has been read.
    exports: Interface,
}

struct Files<'a> {
    reader: Reader<'a>,
    open: &'a Opener,
    /// The names of the files being read, outermost first.
    reading: Vec<String>,
    /// The namespace of each is its position, counted from 1.
    required: Vec<String>,
    modules: HashMap<u32, Module>,
    /// The forms of every `(module+ main …)`, which run after the file's own.
    main: Vec<Sexp>,
    /// The checks, which run after everything else.
    last: Vec<TopLevel>,
}

/// What becomes of a file's forms.
#[derive(Clone, Copy)]
struct Destination {
    /// That of its expressions.
    role: Role,
    namespace: u32,
}

impl Files<'_> {
    fn read(&mut self, file: FileId, destination: Destination) -> Read<()> {
        let outer = self.reader.dialect;
        self.reader.dialect = self.header(file)?.unwrap_or(outer);
        let all = forms(self.reader.dialect, self.reader.tree, file)?;
        self.look_ahead(&all);
        if self.reader.dialect.writing.prints_expressions() {
            self.reader.define_macros_ahead(&all)?;
        }

        self.reading.push(self.reader.tree.sources.file(file).name.clone());
        self.forms(&all, destination)?;
        self.reading.pop();
        self.reader.dialect = outer;
        Ok(())
    }

    /// Its definitions are its own, so they may have the names of the file's.
    fn read_main_submodule(&mut self) -> Read<()> {
        let forms = std::mem::take(&mut self.main);
        self.look_ahead(&forms);
        self.reading.push(self.reader.tree.sources.file(FileId::MAIN).name.clone());
        self.forms(&forms, Destination { role: Role::Shown, namespace: MAIN_SUBMODULE })
    }

    /// Learns what may be used before the form that provides it: libraries, macros, and names.
    fn look_ahead(&mut self, forms: &[Sexp]) {
        for form in forms {
            if let ("require" | "#%require", operands) = self.reader.split(form) {
                // One that is not supported is refused when the run comes to it.
                operands.iter().for_each(|operand| _ = self.import_library(operand));
            }
            self.reader.note_macro(form);
            if self.reader.is_signature(self.reader.split(form).0) {
                self.reader.remark("signatures are not checked");
            }
        }
        forms.iter().for_each(|form| self.reader.note_datatype(form));
        let defined = forms.iter().flat_map(|form| self.reader.names_defined_by(form));
        // Outside a module, a keyword keeps its meaning up to the definition that takes its name.
        let is_module = self.reader.dialect.writing.prints_expressions();
        let is_taken_throughout = |name: &Name| match name.symbol.as_str() {
            "cons-stream" | "delay" => false,
            word => is_module || !tokens::is_keyword(word),
        };
        self.reader.declare(&defined.filter(is_taken_throughout).collect::<Vec<_>>());
    }

    fn import_library(&mut self, operand: &Sexp) -> Read<()> {
        let requirement = self.reader.requirement(operand)?;
        if let Source::Library(library) = &requirement.source {
            for names in requirement.selections(library) {
                self.reader.import(Import {
                    library: library.clone(),
                    names,
                    file: operand.span.file,
                });
            }
        }
        Ok(())
    }

    fn header(&mut self, file: FileId) -> Read<Option<&'static Dialect>> {
        let Some(header::Header { dialect, teachpacks, .. }) =
            header::of(self.reader.tree.sources.file(file))?
        else {
            return Ok(None);
        };
        let own_language = (file != FileId::MAIN).then(|| dialect.module.name.to_string());
        for library in teachpacks.into_iter().chain(own_language) {
            self.reader.import(Import { library, names: Selection::All, file });
        }
        Ok(Some(dialect))
    }

    fn forms(&mut self, forms: &[Sexp], destination: Destination) -> Read<()> {
        for form in forms {
            // A submodule is expanded when its turn comes.
            let expanded =
                if form.head() == "module+" { None } else { self.reader.expanded(form)? };
            let forms = expanded.as_deref().unwrap_or(std::slice::from_ref(form));
            if self.plain_forms(forms, destination)?.is_break() {
                break;
            }
        }
        Ok(())
    }

    /// Reads forms that use no macro, and says whether the file goes on after them.
    fn plain_forms(&mut self, forms: &[Sexp], destination: Destination) -> Read<ControlFlow<()>> {
        let Destination { role, namespace } = destination;
        for form in self.reader.spliced(forms) {
            let (node, role) = match self.reader.split(form) {
                ("provide" | "#%provide", operands) => {
                    self.modules
                        .entry(namespace)
                        .or_default()
                        .provisions
                        .extend_from_slice(operands);
                    continue;
                }
                ("declare", _) => continue,
                ("module+", [name, body @ ..]) => {
                    // As in Racket, only the main submodule runs with the file.
                    if name.word() == "main" && role == Role::Shown {
                        self.main.extend_from_slice(body);
                    } else if name.word() == "test" && role == Role::Shown {
                        self.reader.remark("the checks in (module+ test …) are not run");
                    }
                    continue;
                }
                ("require" | "#%require", operands) => match self.require(operands, namespace) {
                    Ok(()) => continue,
                    Err(error) => (self.reader.or_refused(form, Err(error))?, role),
                },
                ("import", sets) => match self.reader.import_sets(sets) {
                    Ok(()) => continue,
                    Err(error) => (self.reader.or_refused(form, Err(error))?, role),
                },
                ("load", [path]) if let Some(name) = string(path) => {
                    let source = self.opened(path.span, name)?;
                    let file = self.reader.tree.sources.add(source);
                    self.read(file, Destination { role: Role::Quiet, namespace })?;
                    continue;
                }
                ("exit", []) if self.reading.len() == 1 => {
                    self.main.clear();
                    return Ok(ControlFlow::Break(()));
                }
                ("test", []) if self.reader.names.meaning("test") == Some(Meaning::TestEngine) => {
                    self.reader.tree.forms.append(&mut self.last);
                    (self.reader.expression(form)?, role)
                }
                ("test", []) if !self.last.is_empty() => continue,
                (keyword, _) if self.is_test(keyword) => {
                    // Racket runs the tests of the main module only.
                    if self.required.iter().any(|module| self.reading.contains(module)) {
                        continue;
                    }
                    (self.reader.expression(form)?, Role::Check)
                }
                _ => {
                    self.reader.declare(&self.reader.names_defined_by(form));
                    let node = self.reader.statement(form)?;
                    let is_definition = self.reader.tree.nodes[node].is_definition();
                    (node, if is_definition { Role::Quiet } else { role })
                }
            };
            let list =
                if role == Role::Check { &mut self.last } else { &mut self.reader.tree.forms };
            list.push(TopLevel { node, role, namespace });
        }
        Ok(ControlFlow::Continue(()))
    }

    /// rackunit has a `check-within` too, which runs where it stands.
    fn is_test(&self, keyword: &str) -> bool {
        let origin = self.reader.names.origin(keyword);
        let is_rackunits =
            origin.is_some_and(|origin| origin.module.name == exports::RACKUNIT.name);
        checks::is_test(keyword) && !is_rackunits
    }

    /// Reads the files among the operands. `look_ahead` has seen to the libraries.
    fn require(&mut self, operands: &[Sexp], namespace: u32) -> Read<()> {
        let namespace = if namespace == MAIN_SUBMODULE { 0 } else { namespace };
        for operand in operands {
            let requirement = self.reader.requirement(operand)?;
            let Source::File { path, span } = requirement.source else { continue };
            let names = requirement.adjusted(self.exports_of(span, path)?);
            self.reader.declare(&Vec::from_iter(names.keys().map(|&symbol| Name { symbol, span })));
            let written = self.reader.tree.sources.text(span).into();
            let imports = &mut self.modules.entry(namespace).or_default().imports;
            imports.entry(written).or_default().extend(names);
        }
        Ok(())
    }

    /// Reads a file, once only, into a module of its own.
    fn exports_of(&mut self, span: Span, path: &str) -> Read<Interface> {
        let source = self.opened(span, path)?;
        if let Some(index) = self.required.iter().position(|name| *name == source.name) {
            return Ok(self.modules.entry(index as u32 + 1).or_default().exports.clone());
        }
        self.required.push(source.name.clone());
        let namespace = self.required.len() as u32;
        let dialect = header::dialect_of(&source.text);
        let file = self.reader.tree.sources.add(source);
        // A definition hides a keyword only in its own module, and in those that import it.
        let in_requirer = std::mem::take(&mut self.reader.in_scope);
        let read = self.read(file, Destination { role: Role::Quiet, namespace });
        self.reader.in_scope = in_requirer;
        read?;

        let module = self.modules.entry(namespace).or_default();
        link(self.reader.tree, namespace, &module.imports);
        // A dialect that has no `provide` keeps nothing to itself.
        let can_provide = dialect.is_some_and(|it| it.module.export("provide").is_some());
        if can_provide || !module.provisions.is_empty() {
            self.reader.tree.modules.sealed.insert(namespace);
            module.exports = self
                .reader
                .provided(&Provider { namespace, required: &module.imports }, &module.provisions)?;
        } else {
            module.exports = self.reader.definitions_in(namespace);
        }
        Ok(module.exports.clone())
    }

    fn opened(&self, span: Span, path: &str) -> Read<Rc<SourceFile>> {
        let tree = &*self.reader.tree;
        let open = |path: &str| (self.open)(tree.sources.file(span.file), path);
        let source = match open(path) {
            Err(_) if Path::new(path).extension().is_none() => open(&format!("{path}.scm")),
            source => source,
        };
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
        Ok(source)
    }
}
