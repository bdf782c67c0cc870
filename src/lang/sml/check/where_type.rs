//! `where type`, which says what a type of a signature is.
//!
//!     QUEUE where type item = int
//!
//! The signature is elaborated with that definition at hand, and its `type item` takes it up.

use super::{Check, Checker, Environment, Pass, TypeName};
use crate::lang::sml::parse::ast::{Abbreviation, Datatypes, Signature, TypeHead};
use crate::syntax::{Diagnostic, Span, Symbol};

/// One `where type`: the path of a type, and the meaning that it is given.
#[derive(Clone)]
pub(super) struct Definition {
    path: Vec<Symbol>,
    meaning: TypeName,
    span: Span,
}

impl Definition {
    /// The definition with its path made relative to `structure`, or `None` if it lies outside.
    pub(super) fn inside(&self, structure: Symbol) -> Option<Definition> {
        let path = self.path.strip_prefix(&[structure])?.to_vec();
        Some(Definition { path, ..self.clone() })
    }
}

impl Checker<'_> {
    pub(super) fn where_type(
        &mut self,
        inner: &Signature,
        abbreviation: &Abbreviation,
        pass: Pass,
        definitions: &[Definition],
    ) -> Check<Environment> {
        let name = &abbreviation.head.name;
        let path = [&name.structures[..], &[name.name]].concat();
        self.require_undefined(&path, definitions)?;
        let meaning = self.abbreviation(abbreviation)?;
        let definition = Definition { path, meaning, span: name.span };
        let seen = self.signature(inner, pass, &[definitions, &[definition]].concat())?;

        let mut path = name.structures.iter();
        let home = path.try_fold(&seen, |outer, part| Some(&**outer.structures.get(part)?));
        if !home.is_some_and(|home| home.types.contains_key(&name.name)) {
            return Err(self.tree.error(name.span, format!("the signature has no type {name}")));
        }
        Ok(seen)
    }

    /// Fails if a `where type` defines the type at `path`, which the signature defines already.
    pub(super) fn require_undefined(
        &self,
        path: &[Symbol],
        definitions: &[Definition],
    ) -> Check<()> {
        let Some(definition) = definitions.iter().find(|it| it.path == path) else { return Ok(()) };
        Err(self.tree.error(definition.span, "the signature already says what this type is"))
    }

    /// What a `where type` says of a type that the signature leaves open.
    pub(super) fn defined(
        &self,
        head: &TypeHead,
        definitions: &[Definition],
    ) -> Check<Option<TypeName>> {
        let Some(definition) = definitions.iter().find(|it| it.path == [head.name.name]) else {
            return Ok(None);
        };
        if definition.meaning.parameters.len() != head.parameters.len() {
            let message = format!("the signature's {} has another number of parameters", head.name);
            return Err(self.tree.error(definition.span, message));
        }
        Ok(Some(definition.meaning.clone()))
    }

    pub(super) fn refuse_if_defined(
        &self,
        datatypes: &Datatypes,
        definitions: &[Definition],
    ) -> Check<()> {
        let names = match datatypes {
            Datatypes::New(all, _) => all.iter().map(|datatype| datatype.head.name.name).collect(),
            Datatypes::Same(name, _) => vec![*name],
        };
        let is_of_these = |it: &&Definition| names.iter().any(|&name| it.path == [name]);
        let Some(definition) = definitions.iter().find(is_of_these) else { return Ok(()) };
        let refusal = Diagnostic::unsupported("where type, for a datatype,");
        Err(refusal.at(&self.tree.sources, definition.span))
    }
}
