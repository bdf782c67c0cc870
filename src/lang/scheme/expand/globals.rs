//! The slots of the global frame, which all modules share.
//!
//! Each definition has a global of its own, and so has each built-in that is used. Several may thus
//! have one name, as when two modules each define `helper`. The main module's keeps that name in
//! terms and frames, and the views give the others a subscript.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::names::keyword_as_value;
use super::{Expander, Form, MAIN, PRELUDE, Read, Sexp, is_blank};
use crate::lang::scheme::environment::{Binding, ModuleId, Scope};
use crate::lang::scheme::libraries::{Export, Family};
use crate::lang::scheme::{builtins, numerals};
use crate::syntax::{Address, Diagnostic, GlobalId, Name, Problem, Qualified, Span, Symbol};

#[derive(Clone, Default)]
pub struct Globals {
    /// Each module's own globals by name: what it defines, and what it uses that nothing defines.
    own: HashMap<(ModuleId, Symbol), GlobalId>,
    /// No module can change a built-in, so all that import it under one name share its global.
    shared: HashMap<(Symbol, &'static str, Family), GlobalId>,
    /// Each global that starts as a built-in, with the export of that built-in.
    pub builtins: Vec<(GlobalId, Export)>,
    /// Where each global that has a definition is first defined.
    pub defined: HashMap<GlobalId, Span>,
    /// The globals that `name_globals` has yet to see, each with its module.
    unnamed: Vec<(GlobalId, ModuleId)>,
}

impl Globals {
    /// Forgets the global of a name that `module` has used but not defined, and now imports.
    pub(super) fn forget(&mut self, name: Symbol, module: ModuleId) {
        if self.own.get(&(module, name)).is_some_and(|global| !self.defined.contains_key(global)) {
            self.own.remove(&(module, name));
        }
    }
}

impl Expander {
    pub(super) fn own_global(&mut self, name: Symbol, module: ModuleId) -> GlobalId {
        let Globals { own, unnamed, .. } = &mut self.context.globals;
        *own.entry((module, name)).or_insert_with(|| {
            let global = self.tree.add_global(name.plain());
            unnamed.push((global, module));
            global
        })
    }

    /// Adds a global that is not found by looking up `name`, such as a contract's wrapper. It
    /// competes for the name with the other globals of `module`, or with `None` gets a subscript.
    pub(super) fn further_global(&mut self, name: Name, module: Option<ModuleId>) -> GlobalId {
        let global = self.tree.add_global(name.symbol.plain());
        self.context.globals.defined.insert(global, name.span);
        match module {
            Some(module) => self.context.globals.unnamed.push((global, module)),
            None => self.choose_alias(global),
        }
        global
    }

    /// The global of a built-in, which `module` calls `name`.
    pub(super) fn global_of_builtin(
        &mut self,
        name: Symbol,
        export: Export,
        module: ModuleId,
    ) -> GlobalId {
        let next = GlobalId(self.tree.globals.len() as u32);
        let global = if module != PRELUDE && self.context.modules[module].is_top_level {
            // At a top level, a later definition of the name assigns this same global.
            self.own_global(name, module)
        } else {
            let Globals { shared, unnamed, .. } = &mut self.context.globals;
            *shared.entry((name, export.name, export.library.family)).or_insert_with(|| {
                unnamed.push((next, PRELUDE));
                self.tree.add_global(name)
            })
        };
        if global == next {
            self.context.globals.builtins.push((global, export));
            self.tree.globals[global].is_predefined = !is_blank(export.name);
            self.tree.globals[global].absence = why_not_a_value(export).map(Rc::new);
        }
        global
    }

    pub(super) fn define_global(&mut self, name: Name) -> GlobalId {
        let symbol = self.as_defined(name.symbol);
        let global = match self.look_up(symbol).binding {
            Some(Binding::Builtin(export)) if !self.is_in_module() && symbol == symbol.plain() => {
                self.global_of_builtin(symbol, export, self.module)
            }
            _ => self.own_global(symbol, self.module),
        };
        self.declare(name, Binding::Global(global));
        self.context.globals.defined.entry(global).or_insert(name.span);
        global
    }

    /// The refusal for a name that `module` does not bind, if it may come from something that
    /// stepex lacks, and so is not the program's mistake.
    pub(super) fn refusal_of_unbound(&self, name: &str, module: ModuleId) -> Option<Diagnostic> {
        if numerals::is_complex(name) {
            return Some(Diagnostic::unsupported(&format!("the complex number {name}")));
        }
        if let Some(stem) = name.strip_prefix("struct:")
            && self.tree.records.iter().any(|record| record.name.as_str() == stem)
        {
            return Some(Diagnostic::unsupported(name));
        }
        let source = self.context.unknown_source(module)?;
        Some(Diagnostic::unsupported(&format!("{name} is not defined here, and {source}")))
    }

    /// The error for a name that a required module defines, but that is not imported here.
    fn private_name(&self, name: Symbol) -> Option<Diagnostic> {
        let namespaces = self.context.environment.namespaces.iter();
        let (_, owner) = namespaces.zip(&self.context.modules).find(|(namespace, module)| {
            namespace.definitions.contains_key(&name) && module.is_required
        })?;
        let help =
            format!("{} defines it, but it must be provided there and required here", owner.name);
        Some(Diagnostic::new(Problem::Failure, format!("Unbound variable: {name}")).help(help))
    }

    /// Enters the new globals in the tree's table of names, and says why some will have no value.
    pub(super) fn name_globals(&mut self) {
        let mut unnamed = std::mem::take(&mut self.context.globals.unnamed);
        // The last global of a name keeps that name, so the main module's come last.
        unnamed.sort_by_cached_key(|&(global, module)| {
            let name = self.tree.globals[global].name;
            let is_mains = self.global_named(name, MAIN) == Some(global);
            (is_mains, module == PRELUDE)
        });
        let mut shared_names = HashSet::default();
        for (id, module) in unnamed {
            let name = self.tree.globals[id].name;
            if !self.context.globals.defined.contains_key(&id) && module != PRELUDE {
                let global = &self.tree.globals[id];
                if !global.is_predefined && global.absence.is_none() {
                    let why = self.refusal_of_unbound(name.as_str(), module);
                    self.tree.globals[id].absence =
                        blank(name.as_str()).or(why).or(self.private_name(name)).map(Rc::new);
                }
            }
            if module == PRELUDE || self.context.modules[module].is_instantiated {
                shared_names.extend(self.tree.global_names.has(name).then_some(name));
                self.tree.name_global(id);
            }
        }
        for name in shared_names {
            self.link_in_every_module(name);
            self.hide_namesakes(name);
        }
    }

    /// Of the globals called `name`, hides all but the main module's, or else all but the last.
    fn hide_namesakes(&mut self, name: Symbol) {
        let all = Vec::from_iter(self.tree.globals_named(name));
        let Globals { defined, builtins, .. } = &self.context.globals;
        let is_alias = |&id: &GlobalId| {
            builtins.iter().any(|&(it, export)| it == id && export.name != name.as_str())
        };
        // Built-ins of one name are told apart when they are linked.
        if !all.iter().any(|id| defined.contains_key(id) || is_alias(id)) {
            return;
        }
        let keeper = self.global_named(name, MAIN).or(all.last().copied());
        for id in all.into_iter().filter(|&id| Some(id) != keeper) {
            let is_procedure = |&(it, export): &(GlobalId, Export)| {
                it == id && builtins::constant(export).is_none()
            };
            let has_alias = self.tree.globals[id].alias.is_some();
            self.tree.globals[id].is_hidden = true;
            if !has_alias && !self.context.globals.builtins.iter().any(is_procedure) {
                self.choose_alias(id);
            }
        }
    }

    /// The global that a name means at the top level of a module, if it has been given one.
    pub(super) fn global_named(&self, name: Symbol, module: ModuleId) -> Option<GlobalId> {
        let Globals { own, shared, .. } = &self.context.globals;
        let found = self.context.environment.look_up(name, Scope::top_of(module));
        let own = own.get(&(found.module, name)).copied();
        match found.binding {
            Some(Binding::Global(global)) => Some(global),
            Some(Binding::Type(id)) => (self.context.contracts.constructor(id, found.module))
                .or(self.tree.records[id].namesake()?.reference.global()),
            Some(Binding::Builtin(it)) => {
                own.or(shared.get(&(name, it.name, it.library.family)).copied())
            }
            _ => own,
        }
    }

    /// Records what a name means in each module, for the debugger's search from a frame.
    fn link_in_every_module(&mut self, name: Symbol) {
        for namespace in 0..self.context.modules.len() as u32 {
            let has_value = |global: &GlobalId| {
                self.context.globals.defined.contains_key(global)
                    || self.tree.globals[*global].is_predefined
            };
            if let Some(global) = self.global_named(name, ModuleId(namespace)).filter(has_value) {
                self.tree.modules.links.insert(Qualified { namespace, name }, global);
            }
        }
    }

    /// Expands an expression of the debugger's. Its free names are sought from the selected frame.
    pub(super) fn expression_for_any_frame(&mut self, form: &Sexp) -> Read {
        let node = self.scoped(|this| {
            // Any variable of the program may be in scope in that frame, and hide a keyword.
            let variables = this.tree.user_scopes().flat_map(|scope| &scope.variables);
            let names: HashSet<_> = variables.map(|&it| this.tree.symbol_of(it)).collect();
            for name in names {
                if matches!(this.look_up(name).binding, Some(Binding::Builtin(it)) if Form::of(it).is_some())
                {
                    let global = this.own_global(name, MAIN);
                    this.rebind(name, Binding::Global(global));
                }
            }
            this.expression(form)
        })?;
        self.choose_subscripts(node);
        let references =
            self.tree.descendants(node).filter_map(|it| self.tree.nodes[it].reference());
        let free = references.filter(|reference| matches!(reference.address, Address::Global(_)));
        for name in Vec::from_iter(free.map(|reference| reference.name.symbol)) {
            for module in (MAIN.0..self.context.modules.len() as u32).map(ModuleId) {
                let found = self.context.environment.look_up(name, Scope::top_of(module));
                if let Some(Binding::Builtin(export)) = found.binding {
                    self.global_of_builtin(name, export, found.module);
                }
            }
            self.link_in_every_module(name);
        }
        Ok(node)
    }
}

fn blank(name: &str) -> Option<Diagnostic> {
    let message = format!("{name} is a template's blank, and has yet to be filled in");
    is_blank(name).then(|| Diagnostic::new(Problem::Failure, message))
}

/// The error for an export that is used as a variable but has no value, such as a keyword.
fn why_not_a_value(export: Export) -> Option<Diagnostic> {
    let failure = |message| Diagnostic::new(Problem::Failure, message);
    match export.name {
        name if is_blank(name) => blank(name),
        "else" => {
            Some(failure("else can stand only at the start of the last clause of cond or case"))
        }
        name if Form::of(export).is_some() && !builtins::exists(name) => {
            Some(Diagnostic { problem: Problem::Failure, ..keyword_as_value(name) })
        }
        _ => None,
    }
}
