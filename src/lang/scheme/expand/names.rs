//! Binding a name, and referring to one.

use super::{Context, Expander, Form, Read, Sexp};
use crate::lang::scheme::builtins;
use crate::lang::scheme::environment::{Binding, ModuleId, Resolution};
use crate::lang::scheme::libraries::{self, Export};
use crate::lang::token::require_distinct;
use crate::syntax::{Address, Diagnostic, Kind, Name, NodeId, Reference, Span, Symbol, VariableId};

/// Whether `name` is a template's blank, such as `...`, which stands for code yet to be written.
pub fn is_blank(name: &str) -> bool {
    name.len() > 1 && name.bytes().all(|byte| byte == b'.')
}

/// `name` without its macro marks, which are not needed once the name is resolved.
pub(super) fn plain(name: Name) -> Name {
    Name { symbol: name.symbol.plain(), ..name }
}

/// A name that is made from another, as `point?` is from `point`, and has the same marks.
pub(super) fn derived(from: Name, spelling: &str) -> Name {
    Name { symbol: from.symbol.respelt(spelling), ..from }
}

impl Context {
    /// The built-in or form that a module has under a name, even if a definition hides it.
    pub fn imported(&self, name: Symbol, module: ModuleId) -> Option<Export> {
        self.environment.imported(name, module).or_else(|| self.guess(name.as_str(), module))
    }

    /// The usual meaning of an unbound name, if `module` has no header and so may be meant for any
    /// Scheme, or if it requires a library that stepex lacks, which may export any name.
    fn guess(&self, name: &'static str, module: ModuleId) -> Option<Export> {
        let borrows = self.modules[module].dialect.borrows_names;
        let guess = Export { library: self.environment.namespaces[module].language, name };
        let is_known = || Form::of(guess).is_some() || builtins::has(guess);
        if borrows && let Some(borrowed) = libraries::BORROWED.find(name) {
            return Some(borrowed);
        }
        ((borrows || self.unknown_library(module).is_some()) && is_known()).then_some(guess)
    }
}

impl Expander {
    pub(super) fn name(&self, form: &Sexp) -> Read<Name> {
        form.name().ok_or_else(|| self.tree.error(form.span, "expected a name"))
    }

    pub(super) fn distinct_names<'s>(
        &self,
        forms: impl IntoIterator<Item = &'s Sexp>,
    ) -> Read<Vec<Name>> {
        let names = forms.into_iter().map(|form| self.name(form)).collect::<Read<Vec<_>>>()?;
        require_distinct(&self.tree, &names)?;
        Ok(names)
    }

    pub(super) fn binding(&self, form: &Sexp) -> Option<Binding> {
        self.look_up(form.name()?.symbol).binding
    }

    pub(super) fn look_up(&self, name: Symbol) -> Resolution {
        let environment = &self.context.environment;
        let mut found = environment.look_up(name, environment.scope_in(self.module));
        if found.binding.is_none() {
            found.binding = self.context.guess(name.as_str(), found.module).map(Binding::Builtin);
        }
        found
    }

    /// Expands a name that stands as an expression.
    pub(super) fn variable(&mut self, form: &Sexp) -> Read {
        let (name, keyword) = (self.name(form)?, self.keyword(form));
        if let Some(builtin) = self.builtin_in_rule(form)? {
            return Ok(builtin);
        }
        if keyword == "=>" || form.word().starts_with("#:") {
            return self.lacking(name.span, &format!("{} in this place", name.symbol));
        }
        // The other keywords also serve as plain names, which may be defined further on.
        if matches!(keyword, "define" | "lambda" | "let" | "if" | "cond" | "and" | "or" | "set!") {
            return Err(keyword_as_value(keyword).at(&self.tree.sources, name.span));
        }
        let reference = self.reference(name)?;
        let variable = self.tree.add(Kind::Variable(reference), form.span, vec![])?;
        self.monitored_if_foreign(variable)
    }

    /// The variable that a name means here.
    pub(super) fn reference(&mut self, name: Name) -> Read<Reference> {
        let Resolution { binding, module, .. } = self.look_up(name.symbol);
        let name = plain(name);
        let address = match binding {
            Some(Binding::Local(variable)) => {
                return Ok(Reference { binder: Some(variable), ..name.into() });
            }
            Some(Binding::Type(id))
                if let Some(wrapper) = self.context.contracts.constructor(id, module) =>
            {
                Address::Global(wrapper)
            }
            Some(Binding::Type(id)) if let Some(maker) = self.tree.records[id].namesake() => {
                return Ok(Reference { name, ..maker.reference });
            }
            Some(Binding::Macro(..)) => {
                let word = name.symbol;
                let message = format!("expected an expression, but {word} is a macro");
                let help = format!("a macro is no value, and is used as in ({word} …)");
                return Err(self.tree.error(name.span, message).help(help));
            }
            Some(Binding::Lacking(refusal)) => {
                return Err((*refusal).clone().at(&self.tree.sources, name.span));
            }
            Some(Binding::Slot(slot)) => Address::Hidden(slot as u32),
            Some(Binding::Global(global)) => Address::Global(global),
            Some(Binding::Builtin(export))
                if export.needs_rackets_lists() && self.has_r5rs_lists(module) =>
            {
                let what =
                    format!("Racket's {} among the mutable lists of R5RS and SICP", export.name);
                return self.lacking(name.span, &what);
            }
            Some(Binding::Builtin(export)) => {
                if module != self.module && !builtins::is_blind_to_lists(export.name) {
                    self.require_own_lists(name, module)?;
                }
                Address::Global(self.global_of_builtin(name.symbol, export, module))
            }
            Some(Binding::Type(_)) | None => Address::Global(self.own_global(name.symbol, module)),
        };
        Ok(Reference { address, ..name.into() })
    }

    /// A node for a name that a form implies, such as the predicate of a structure in a pattern.
    pub(super) fn implied(&mut self, name: Name) -> Read {
        let reference = self.reference(name)?;
        self.tree.add(Kind::Variable(reference), name.span, vec![])
    }

    /// Does `work` in a new scope, and then closes that scope and any that `work` has opened.
    pub(super) fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        let outside = self.context.environment.depth();
        self.context.environment.open_scope();
        let result = work(self);
        self.context.environment.close_scopes_to(outside);
        result
    }

    /// Makes a new variable, and binds `name` to it in the innermost scope.
    pub(super) fn bind(&mut self, name: Name) -> VariableId {
        let variable = self.tree.add_parameter(plain(name));
        self.macros.note_binder(name.symbol, variable);
        self.context.environment.bind(name.symbol, Binding::Local(variable));
        variable
    }

    /// The node of a binding form. `children` are outside the scope of `names`, and `body` inside.
    pub(super) fn binder(
        &mut self,
        (kind, label, span): (Kind, &str, Span),
        names: &[Name],
        mut children: Vec<NodeId>,
        body: impl FnOnce(&mut Self) -> Read,
    ) -> Read {
        require_distinct(&self.tree, names)?;
        self.scoped(|this| {
            let variables = names.iter().map(|&name| this.bind(name)).collect();
            children.push(body(this)?);
            this.tree.add_binder_of(kind, label, span, variables, children)
        })
    }

    /// Binds the name of a definition in the enclosing body or module, and returns a reference.
    pub(super) fn define(&mut self, name: Name) -> Reference {
        let environment = &self.context.environment;
        if environment.depth() == 0 {
            let global = self.define_global(name);
            return Reference { address: Address::Global(global), ..plain(name).into() };
        }
        let variable = match environment.bound_here(name.symbol, self.module) {
            // Where a second definition is allowed, it assigns the variable of the first.
            Some(&Binding::Local(variable)) => variable,
            _ => self.tree.add_defined_variable(plain(name)),
        };
        self.macros.note_binder(name.symbol, variable);
        self.declare(name, Binding::Local(variable));
        Reference { binder: Some(variable), ..plain(name).into() }
    }

    /// Binds a name in a body or a module. As in Racket, a module's code cannot define it twice.
    pub(super) fn declare(&mut self, name: Name, binding: Binding) {
        let earlier = self.context.environment.bound_here(name.symbol, self.module);
        if let Some(earlier) = earlier.filter(|_| self.is_in_module()) {
            let first = self.place_of(earlier).map(|span| self.tree.sources.position(span).line);
            let first = first.map_or(String::new(), |line| format!(": first on line {line}"));
            let message = format!("{} is defined twice{first}", name.symbol);
            self.reject(self.tree.error(name.span, message));
        }
        self.rebind(name.symbol, binding);
    }

    /// Binds a name in the innermost scope, in place of any binding that it has there.
    pub(super) fn rebind(&mut self, name: Symbol, binding: Binding) {
        match self.context.environment.depth() {
            0 => self.bind_at_top_level(name, binding),
            _ => self.context.environment.bind(name, binding),
        }
    }

    /// The span of a binding's definition, if the program has that definition.
    fn place_of(&self, binding: &Binding) -> Option<Span> {
        match binding {
            Binding::Local(variable) => Some(self.tree.variables[*variable].name.span),
            Binding::Global(global) => self.context.globals.defined.get(global).copied(),
            Binding::Type(record) => Some(self.tree.records[*record].span),
            Binding::Macro(defined, _) => Some(defined.rules.first()?.source.span),
            Binding::Builtin(_) | Binding::Lacking(_) | Binding::Slot(_) => None,
        }
    }
}

pub(super) fn keyword_as_value(keyword: &str) -> Diagnostic {
    Diagnostic::invalid(format!("expected an expression, but {keyword} is a keyword"))
        .help(format!("a form starts with a parenthesis: ({keyword} …)"))
}
