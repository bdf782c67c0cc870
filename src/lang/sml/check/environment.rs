//! What names mean to the type checker.

use std::rc::Rc;

use foldhash::HashMap;

use super::{Check, Checker, Place};
use crate::lang::sml::meaning::{Denotation, Variable};
use crate::lang::sml::parse::ast::{Functor, Identifier, Signature};
use crate::lang::sml::types::Type;
use crate::syntax::{Name, Symbol};

/// The names of one scope, or of a structure.
#[derive(Clone, Default)]
pub struct Environment {
    pub values: HashMap<Symbol, Value>,
    pub types: HashMap<Symbol, TypeName>,
    pub structures: HashMap<Symbol, Rc<Environment>>,
    pub signatures: HashMap<Symbol, Rc<NamedSignature>>,
    pub functors: HashMap<Symbol, Rc<NamedFunctor>>,
    /// The names of any kind that SML/NJ would have here and stepex lacks, each with its full name.
    pub lacking: HashMap<Symbol, Symbol>,
}

#[derive(Clone)]
pub struct Value {
    /// The value's type scheme: each use gets fresh copies of its generic unknowns.
    pub scheme: Type,
    pub meaning: Denotation,
}

/// A function from types to a type: `'a list` for `list`, or `int * int` for `date`.
#[derive(Clone)]
pub struct TypeName {
    /// The parameters, which are generic unknowns of `body`.
    pub parameters: Rc<[Type]>,
    pub body: Type,
    /// The constructors, if the type is a datatype.
    pub constructors: Rc<[(Symbol, Value)]>,
}

/// A declared signature. It is elaborated at each use, so it keeps the scopes it was written in.
pub struct NamedSignature {
    pub signature: Rc<Signature>,
    pub scopes: Vec<Environment>,
}

/// A declared functor, with the scopes that it was written in.
pub struct NamedFunctor {
    pub functor: Rc<Functor>,
    pub scopes: Vec<Environment>,
}

impl Environment {
    /// The structure that `path` leads to from this one.
    pub fn at(&self, path: &[Symbol]) -> Option<&Environment> {
        path.iter().try_fold(self, |outer, name| Some(&**outer.structures.get(name)?))
    }

    pub fn extend(&mut self, later: Environment) {
        self.values.extend(later.values);
        self.types.extend(later.types);
        self.structures.extend(later.structures);
        self.signatures.extend(later.signatures);
        self.functors.extend(later.functors);
        self.lacking.extend(later.lacking);
    }

    pub fn add_type(&mut self, name: Symbol, type_name: TypeName) {
        self.values.extend(type_name.constructors.iter().cloned());
        self.types.insert(name, type_name);
    }
}

impl Checker<'_> {
    /// The scopes in force, from the innermost out to the Basis.
    pub(super) fn scopes(&self) -> impl Iterator<Item = &Environment> {
        self.scopes.iter().rev().chain([&self.statics.top, &*self.statics.basis])
    }

    pub(super) fn innermost(&mut self) -> &mut Environment {
        self.scopes.last_mut().unwrap_or(&mut self.statics.top)
    }

    /// Runs `check` in a new scope, and gives its result with the names that it has declared.
    pub(super) fn in_new_scope<T>(
        &mut self,
        check: impl FnOnce(&mut Self) -> Check<T>,
    ) -> Check<(T, Environment)> {
        self.scopes.push(Environment::default());
        let beginning = self.statics.sights.begin_scope();
        let checked = check(self)?;
        self.statics.sights.end_scope(beginning);
        Ok((checked, self.scopes.pop().unwrap_or_default()))
    }

    /// Runs `check` in `scopes` and the Basis, with none of the present scopes in sight.
    pub(super) fn in_scopes<T>(
        &mut self,
        scopes: &[Environment],
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let top = std::mem::take(&mut self.statics.top);
        let outer = std::mem::replace(&mut self.scopes, scopes.to_vec());
        let checked = check(self);
        (self.statics.top, self.scopes) = (top, outer);
        checked
    }

    /// Looks `identifier` up in the table that `kind` picks. A missing structure is an error.
    pub(super) fn find<T: Clone>(
        &self,
        identifier: &Identifier,
        kind: fn(&Environment) -> &HashMap<Symbol, T>,
    ) -> Check<Option<T>> {
        let Some((first, others)) = identifier.structures.split_first() else {
            return Ok(self.scopes().find_map(|scope| kind(scope).get(&identifier.name)).cloned());
        };
        let outermost = self.scopes().find_map(|scope| scope.structures.get(first));
        match outermost.and_then(|it| it.at(others)) {
            Some(structure) => Ok(kind(structure).get(&identifier.name).cloned()),
            None => Err(self.no_structure(&identifier.structures, identifier.span)),
        }
    }

    pub(super) fn structure_named(&self, identifier: &Identifier) -> Check<Rc<Environment>> {
        let path = || [&identifier.structures[..], &[identifier.name]].concat();
        self.find(identifier, |it| &it.structures)?
            .ok_or_else(|| self.no_structure(&path(), identifier.span))
    }

    pub(super) fn constructor_named(&self, identifier: &Identifier) -> Check<Option<Value>> {
        let value = self.find(identifier, |it| &it.values)?;
        Ok(value.filter(|value| value.meaning.constructor().is_some()))
    }

    /// The full name, such as `Stack.push`, of a name that is being declared.
    pub(super) fn qualified(&self, name: Symbol) -> Symbol {
        match self.place {
            Place::TopLevel if !self.path.is_empty() => {
                let path: String =
                    self.path.iter().map(|structure| format!("{structure}.")).collect();
                Symbol::new(&format!("{path}{name}"))
            }
            _ => name,
        }
    }

    /// The namespace of a new declaration, if it is at top level.
    pub(super) fn next_namespace(&mut self) -> Option<u32> {
        self.statics.namespaces += 1;
        (self.place == Place::TopLevel).then_some(self.statics.namespaces)
    }

    pub(super) fn bind(&mut self, binder: Binder, namespace: Option<u32>, arity: usize) {
        let Binder { name, scheme } = binder;
        let symbol = match self.place {
            // The variable's frame encloses all that follows, where its name must not find it.
            Place::HiddenInExpression => {
                Symbol::unique(self.spelling_of_hidden(name.symbol).as_str())
            }
            Place::TopLevel | Place::InExpression => self.qualified(name.symbol),
        };
        let variable = Variable { symbol, binder: name.span, namespace, arity };
        let value = Value { scheme, meaning: Denotation::Variable(variable) };
        self.findings.meanings.insert(self.site(name.span), value.meaning.clone());
        let values = HashMap::from_iter([(name.symbol, value.clone())]);
        self.statics.sights.declare(Environment { values, ..Environment::default() });
        self.bound_at_top_level.extend(namespace.map(|_| (variable, scheme)));
        self.innermost().values.insert(name.symbol, value);
    }
}

/// A variable that is about to be bound.
#[derive(Clone, Copy)]
pub struct Binder {
    pub name: Name,
    pub scheme: Type,
}
