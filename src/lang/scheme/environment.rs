//! What each name means where it stands, while a program is expanded.
//!
//! A name is looked for in the local scopes, then among its module's definitions, then among what
//! the module requires, and last in the module's language.
//!
//! Hygiene is by renaming, as in Clinger and Rees's "Macros That Work" (1991). Each use of a macro
//! puts a new *mark* on the names that its template brings in. With primes for marks:
//!
//!     (swap! tmp other)
//!     (let′ ((tmp′ tmp)) (set!′ tmp other) (set!′ other tmp′))
//!
//! A marked name is a different name, so `tmp′` does not capture `tmp`. If nothing binds it, as
//! nothing binds `let′`, it means what the unmarked name means where the macro was defined. That
//! may be in another module, which is how a library's macro reaches the library's private helpers.

use std::rc::Rc;

use foldhash::HashMap;

use super::libraries::{Export, Library};
use super::syntax_rules::Macro;
use crate::syntax::{Diagnostic, GlobalId, RecordId, Symbol, SymbolMap, VariableId, index_type};

index_type!(ModuleId for Namespace);

#[derive(Clone)]
pub enum Binding {
    Local(VariableId),
    /// A variable that the program defines at top level.
    Global(GlobalId),
    /// The name of a structure or a datatype. As an expression, it is the constructor of that name.
    Type(RecordId),
    /// A macro, with the scope that gives the names in its rules their meanings.
    Macro(Rc<Macro>, Scope),
    /// A form or a built-in of a language or a library.
    Builtin(Export),
    /// A feature that stepex lacks, with the error to give if a run reaches it.
    Lacking(Rc<Diagnostic>),
    /// A variable of a built-in's rewrite rule, by its slot in the rule's hidden frame.
    Slot(usize),
}

impl PartialEq for Binding {
    fn eq(&self, other: &Binding) -> bool {
        match (self, other) {
            (Binding::Local(a), Binding::Local(b)) => a == b,
            (Binding::Global(a), Binding::Global(b)) => a == b,
            (Binding::Type(a), Binding::Type(b)) => a == b,
            (Binding::Macro(a, _), Binding::Macro(b, _)) => Rc::ptr_eq(a, b),
            (Binding::Builtin(a), Binding::Builtin(b)) => a.name == b.name,
            (Binding::Lacking(a), Binding::Lacking(b)) => a.message == b.message,
            _ => false,
        }
    }
}

/// A module, and how many local scopes are open in it. A local macro cannot be used outside the
/// scope that defines it, so the count is enough to find that scope again.
#[derive(Clone, Copy)]
pub struct Scope {
    pub module: ModuleId,
    depth: usize,
}

/// The names at the top level of one module.
#[derive(Clone)]
pub struct Namespace {
    pub definitions: HashMap<Symbol, Binding>,
    pub imports: HashMap<Symbol, Binding>,
    pub language: &'static Library,
    /// The module whose names a submodule such as `(module+ test …)` sees as well.
    pub enclosing: Option<ModuleId>,
}

pub struct Resolution {
    pub binding: Option<Binding>,
    /// The module in which the search ended.
    pub module: ModuleId,
    /// Whether `module` gets the name from a `require` or its language, and does not define it.
    pub is_imported: bool,
}

#[derive(Clone)]
struct Local {
    name: Symbol,
    depth: usize,
    binding: Binding,
}

#[derive(Clone, Default)]
pub struct Environment {
    pub namespaces: Vec<Namespace>,
    /// For each mark, where its macro was defined.
    marks: Vec<Scope>,
    /// For each spelling, the local bindings in force, innermost last.
    locals: SymbolMap<Vec<Local>>,
    /// For each open scope, the spellings that it binds.
    open: Vec<Vec<Symbol>>,
}

impl Scope {
    pub fn top_of(module: ModuleId) -> Scope {
        Scope { module, depth: 0 }
    }
}

impl Environment {
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// The innermost scope, while `module` is being expanded.
    pub fn scope_in(&self, module: ModuleId) -> Scope {
        Scope { module, depth: self.depth() }
    }

    pub fn open_scope(&mut self) {
        self.open.push(vec![]);
    }

    pub fn close_scopes_to(&mut self, depth: usize) {
        for spelling in self.open.drain(depth..).flatten() {
            self.locals.entry(spelling).get_or_insert_default().pop();
        }
    }

    /// Binds a name in the innermost local scope.
    pub fn bind(&mut self, name: Symbol, binding: Binding) {
        let (spelling, depth) = (name.plain(), self.depth());
        if let Some(scope) = self.open.last_mut() {
            scope.push(spelling);
            let namesakes = self.locals.entry(spelling).get_or_insert_default();
            namesakes.push(Local { name, depth, binding });
        }
    }

    /// The binding of `name` in the innermost scope alone, which at top level is the module.
    pub fn bound_here(&self, name: Symbol, module: ModuleId) -> Option<&Binding> {
        if self.depth() == 0 {
            return self.namespaces[module].definitions.get(&name);
        }
        let local = self.local(name, self.depth())?;
        (local.depth == self.depth()).then_some(&local.binding)
    }

    fn local(&self, name: Symbol, depth: usize) -> Option<&Local> {
        let namesakes = self.locals.get(name.plain())?;
        let visible = &namesakes[..namesakes.partition_point(|local| local.depth <= depth)];
        visible.iter().rfind(|local| local.name == name)
    }

    /// A mark for one use of a macro that was defined in `scope`.
    pub fn new_mark(&mut self, scope: Scope) -> u32 {
        self.marks.push(scope);
        self.marks.len() as u32 - 1
    }

    pub fn look_up(&self, mut name: Symbol, mut scope: Scope) -> Resolution {
        loop {
            let found = |binding: &Binding, module| Resolution {
                binding: Some(binding.clone()),
                module,
                is_imported: false,
            };
            if let Some(local) = self.local(name, scope.depth) {
                return found(&local.binding, scope.module);
            }
            for module in self.outward(scope.module) {
                let Namespace { definitions, imports, .. } = &self.namespaces[module];
                if let Some(binding) = definitions.get(&name) {
                    return found(binding, module);
                } else if let Some(binding) = imports.get(&name) {
                    return Resolution { is_imported: true, ..found(binding, module) };
                }
            }
            let Some((unmarked, mark)) = name.unmarked() else {
                let binding = self.namespaces[scope.module].language.find(name.as_str());
                let binding = binding.map(Binding::Builtin);
                return Resolution { binding, module: scope.module, is_imported: true };
            };
            (name, scope) = (unmarked, self.marks[mark as usize]);
        }
    }

    /// The built-in or form that a module imports under a name, even if a definition hides it.
    pub fn imported(&self, name: Symbol, module: ModuleId) -> Option<Export> {
        match self.outward(module).find_map(|it| self.namespaces[it].imports.get(&name)) {
            Some(&Binding::Builtin(export)) => Some(export),
            Some(_) => None,
            None => self.namespaces[module].language.find(name.as_str()),
        }
    }

    /// `module`, and then each enclosing module whose names it can see.
    pub fn outward(&self, module: ModuleId) -> impl Iterator<Item = ModuleId> {
        std::iter::successors(Some(module), |&module| self.namespaces[module].enclosing)
    }

    /// Whether two names have the same binding, which is how a macro matches a literal like `else`.
    pub fn are_same(&self, (a, of_a): (Symbol, Scope), (b, of_b): (Symbol, Scope)) -> bool {
        match (self.look_up(a, of_a).binding, self.look_up(b, of_b).binding) {
            (Some(a), Some(b)) => a == b,
            (None | Some(Binding::Builtin(_)), None | Some(Binding::Builtin(_))) => {
                a.plain() == b.plain()
            }
            _ => false,
        }
    }
}
