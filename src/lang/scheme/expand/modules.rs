//! Modules and submodules: expanding one, and putting them in the order in which they run.
//!
//! A module is expanded when it is first required, and its forms then wait. Once the main file is
//! done, `instantiate` puts each module's forms in the program, after those of the modules that it
//! requires. As in DrRacket, the file's `test` and `main` submodules come last.

use std::rc::Rc;

use foldhash::HashMap;

use super::bodies::{Rebinding, Statement};
use super::require::{Interface, Source};
use super::{Context, Expander, Form, Item, MAIN, Parser, Read, Sexp, Use, form, is_test};
use crate::lang::scheme::dialect::Dialect;
use crate::lang::scheme::environment::{Binding, ModuleId, Namespace};
use crate::lang::scheme::libraries::Family;
use crate::syntax::{Datum, Kind, Name, NodeId, Role, Symbol, TopLevel};

pub(super) const FORMS: &[Form] = &[
    form("module module*", "a name, a language and forms", Parser::TopLevel(submodule)),
    form("module+", "a name and forms", Parser::TopLevel(submodule)),
];

#[derive(Clone)]
pub struct Module {
    pub dialect: &'static Dialect,
    /// The module's name in messages.
    pub name: String,
    /// Whether this is a top level and not a true module: a file with no header, or the REPL.
    pub is_top_level: bool,
    pub is_required: bool,
    pub is_instantiated: bool,
    /// The module's forms, until `instantiate` moves them into the program.
    pub body: Vec<TopLevel>,
    /// The teaching languages' checks, which wait for the rest of the body.
    checks: Vec<TopLevel>,
    pub parent: Option<ModuleId>,
    pub submodules: HashMap<Symbol, ModuleId>,
    /// The submodules that can see or require this module, and so are expanded after it.
    later: Vec<Submodule>,
    /// What each operand of `require` has brought in.
    pub required: Vec<(Source, Interface)>,
    /// The operands of each `provide`.
    pub provisions: Vec<Sexp>,
    /// The name and the signature of each `(: NAME SIGNATURE)`.
    pub signatures: Vec<(Name, Sexp)>,
    /// The names that the module provides, or `None` while it is being expanded.
    pub exports: Option<Interface>,
    /// A library that the module requires and stepex lacks, from which any name may come.
    pub unknown_library: Option<Rc<str>>,
    /// The keyword of a form that stepex lacks, and that may define any name.
    unknown_definer: Option<Symbol>,
}

impl std::ops::Index<ModuleId> for Vec<Module> {
    type Output = Module;
    fn index(&self, id: ModuleId) -> &Module {
        &self[id.index()]
    }
}

impl std::ops::IndexMut<ModuleId> for Vec<Module> {
    fn index_mut(&mut self, id: ModuleId) -> &mut Module {
        &mut self[id.index()]
    }
}

#[derive(Clone)]
struct Submodule {
    name: Name,
    /// The submodule's language, or `None` if it sees the names of the module around it.
    dialect: Option<&'static Dialect>,
    forms: Vec<Sexp>,
    /// Whether the submodule is a `module+`, so that a later `module+` of its name adds to it.
    is_in_pieces: bool,
}

fn submodule(this: &mut Expander, form: &Use) -> Read<()> {
    let (name, dialect, forms) = match (form.name(), form.parts()) {
        ("module+", [name, forms @ ..])
        | ("module*", [name, Sexp { item: Item::Atom(Datum::Bool(false)), .. }, forms @ ..]) => {
            (name, None, forms)
        }
        (_, [name, language, forms @ ..]) => (name, Some(this.language(language)?), forms),
        _ => return Err(this.malformed(form)),
    };
    let name = super::names::plain(this.name(name)?);
    let is_in_pieces = form.name() == "module+";
    let submodule = Submodule { name, dialect, forms: forms.to_vec(), is_in_pieces };
    if form.name() == "module" {
        return this.expand_submodule(submodule);
    }
    let later = &mut this.context.modules[this.module].later;
    let is_continued = |it: &&mut Submodule| it.is_in_pieces && it.name.symbol == name.symbol;
    match later.iter_mut().find(|it| is_in_pieces && is_continued(it)) {
        Some(earlier) => earlier.forms.extend(submodule.forms),
        None => later.push(submodule),
    }
    Ok(())
}

impl Context {
    pub(super) fn unknown_library(&self, module: ModuleId) -> Option<&Rc<str>> {
        self.environment.outward(module).find_map(|it| self.modules[it].unknown_library.as_ref())
    }

    /// A phrase for a library or form that stepex lacks, and that may bind any name in `module`.
    pub(super) fn unknown_source(&self, module: ModuleId) -> Option<Rc<str>> {
        self.unknown_library(module).cloned().or(self.unknown_definer(module))
    }

    pub(super) fn unknown_definer(&self, module: ModuleId) -> Option<Rc<str>> {
        let keyword =
            self.environment.outward(module).find_map(|it| self.modules[it].unknown_definer)?;
        Some(format!("this use of {keyword}").into())
    }
}

impl Expander {
    /// Adds a comment to terms if a required module's conditionals test values unlike those of
    /// `main`. A term mixes the code of all modules, and cannot mark an `if` as another dialect's.
    pub(super) fn announce_foreign_forms(&mut self, main: &Dialect) {
        let required = self.context.modules.iter().filter(|it| it.is_required);
        for other in required.map(|it| it.dialect) {
            let comment = format!("#| <cannot show which forms are those of {}> |#", other.title);
            let preamble = &mut self.tree.typing.preamble;
            if other.language.forms.testing() != main.language.forms.testing()
                && !preamble.contains(&comment)
            {
                preamble.push(comment);
            }
        }
    }

    /// Whether Racket's rules for a module are in force, and not those of a Scheme's top level.
    pub(super) fn is_in_module(&self) -> bool {
        !self.context.modules[self.module].is_top_level
    }

    pub(super) fn add_module(&mut self, dialect: &'static Dialect, name: &str) -> ModuleId {
        self.context.environment.namespaces.push(Namespace {
            definitions: HashMap::default(),
            imports: HashMap::default(),
            language: dialect.language,
            enclosing: None,
        });
        self.context.modules.push(Module {
            dialect,
            name: name.into(),
            is_top_level: !dialect.is_module,
            is_required: false,
            is_instantiated: false,
            body: vec![],
            checks: vec![],
            parent: None,
            submodules: HashMap::default(),
            later: vec![],
            required: vec![],
            provisions: vec![],
            signatures: vec![],
            exports: None,
            unknown_library: dialect.unknown_library.map(|it| format!("the library {it}").into()),
            unknown_definer: None,
        });
        ModuleId(self.context.modules.len() as u32 - 1)
    }

    /// Does `work` at the top level of another module.
    pub(super) fn within<T>(&mut self, module: ModuleId, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.module, module);
        let result = work(self);
        self.module = outer;
        result
    }

    /// Expands the forms of the present module, and then its submodules.
    pub(super) fn module_body(&mut self, forms: &[Sexp]) -> Read<()> {
        let statements = self.scan(forms)?;
        self.undo_rebindings(&statements);
        let shows_values =
            self.module == MAIN || (self.is_in_module() && self.dialect().prints_values);
        let role = if shows_values { Role::Shown } else { Role::Quiet };
        let has_exited = self.top_level_forms(statements, role)?;
        self.attach_signatures()?;
        let exports = self.provided()?;

        let module = &mut self.context.modules[self.module];
        module.body.append(&mut module.checks);
        module.exports = Some(exports);
        let later = std::mem::take(&mut module.later).into_iter().filter(|_| !has_exited);
        later.into_iter().try_for_each(|submodule| self.expand_submodule(submodule))
    }

    fn expand_submodule(&mut self, Submodule { name, dialect, forms, .. }: Submodule) -> Read<()> {
        let parent = self.module;
        let title = format!("the submodule {}", name.symbol);
        let id = self.add_module(dialect.unwrap_or(self.dialect()), &title);
        self.context.modules[id].parent = Some(parent);
        if dialect.is_none() {
            self.context.environment.namespaces[id].enclosing = Some(parent);
            self.context.modules[id].required.push((Source::Module(parent), Interface::default()));
        }
        if self.context.modules[parent].submodules.insert(name.symbol, id).is_some()
            && self.is_in_module()
        {
            let message = format!("there is a submodule named {} already", name.symbol);
            self.reject(self.tree.error(name.span, message));
        }
        self.within(id, |this| this.module_body(&forms))
    }

    /// Puts back the meanings that keywords and macros had above the first of these statements.
    fn undo_rebindings(&mut self, statements: &[Statement]) {
        for statement in statements.iter().rev() {
            let definitions = &mut self.context.environment.namespaces[self.module].definitions;
            match statement {
                Statement::Rebinding(Rebinding { name, old, .. }) => match old {
                    Some(old) => _ = definitions.insert(*name, old.clone()),
                    None => _ = definitions.remove(name),
                },
                Statement::Loaded(inside) => self.undo_rebindings(inside),
                _ => {}
            }
        }
    }

    /// The second pass over a module, whose expressions get `role`. Returns whether the main file
    /// has ended early, at an `(exit)`.
    fn top_level_forms(&mut self, statements: Vec<Statement>, role: Role) -> Read<bool> {
        for statement in statements {
            let mut role = role;
            match statement {
                Statement::Rebinding(Rebinding { name, new, .. }) => {
                    self.context.environment.namespaces[self.module].definitions.insert(name, new);
                    continue;
                }
                Statement::Loaded(inside) => {
                    self.top_level_forms(inside, Role::Quiet)?;
                    continue;
                }
                Statement::Expression(ref form)
                    if let Some([head, operands @ ..]) = form.list() =>
                {
                    let (export, is_main_file) = (self.export(head), self.is_in_main_file());
                    let is_unbound = self.binding(head).is_none();
                    let module = &mut self.context.modules[self.module];
                    match (export, export.map_or(head.word(), |it| it.name), operands) {
                        (Some(_), "exit", []) if self.module == MAIN && role == Role::Shown => {
                            return Ok(true);
                        }
                        (Some(it), "test", []) if it.library.family == Family::TestEngine => {
                            module.body.append(&mut module.checks);
                        }
                        // A file with no header can call `(test)` without requiring a library.
                        (None, "test", [])
                            if is_unbound
                                && module.dialect.borrows_names
                                && !module.checks.is_empty() =>
                        {
                            continue;
                        }
                        // Racket runs the tests of the main module only.
                        (Some(it), ..) if is_test(it) && !is_main_file => continue,
                        (Some(it), ..) if is_test(it) => role = Role::Check,
                        _ => {}
                    }
                }
                _ => {}
            }
            let node = self.build(statement)?;
            self.note_hidden_definitions(node);
            self.choose_subscripts(node);
            let role = if self.tree.nodes[node].is_definition() { Role::Quiet } else { role };
            let module = &mut self.context.modules[self.module];
            let list = if role == Role::Check { &mut module.checks } else { &mut module.body };
            list.push(TopLevel { node, role, namespace: self.module.0 });
        }
        Ok(false)
    }

    fn is_in_main_file(&self) -> bool {
        let mut around =
            std::iter::successors(Some(self.module), |&it| self.context.modules[it].parent);
        around.any(|module| module == MAIN)
    }

    /// Notes a refused statement that looks like a definition, since it may define any name.
    pub(super) fn note_hidden_definitions(&mut self, statement: NodeId) {
        let Kind::Refused(refusal) = self.tree.nodes[statement].kind else { return };
        let may_define = |head: &Symbol| {
            ["def", "struct", "require", "include"].iter().any(|it| head.as_str().contains(it))
                || matches!(self.look_up(*head).binding, Some(Binding::Lacking(_)))
        };
        if let Some(head) = self.tree.refusals[refusal].head.filter(may_define)
            && self.is_in_module()
        {
            self.context.modules[self.module].unknown_definer.get_or_insert(head);
        }
    }

    /// Adds a module's forms to the program, after those of the modules that it requires.
    pub(super) fn instantiate(&mut self, id: ModuleId) {
        self.context.modules[id].is_instantiated = true;
        for index in 0..self.context.modules[id].required.len() {
            if let (Source::Module(required), _) = self.context.modules[id].required[index]
                && !self.context.modules[required].is_instantiated
            {
                self.instantiate(required);
            }
        }
        self.tree.forms.append(&mut self.context.modules[id].body);
    }
}
