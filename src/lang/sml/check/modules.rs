//! Structures and signatures. They decide only what names mean, and take no step.
//!
//! A signature is kept as syntax, and elaborated at each use. To match a structure against it, each
//! `type t` stands for the structure's own `t`, and each `val` is compared. For `:>` the signature
//! is elaborated once more, with a new type for each `type t`.

use std::rc::Rc;

use foldhash::HashMap;

use super::environment::NamedSignature;
use super::{Check, Checker, Environment, Need, Pass, TypeName, Value};
use crate::lang::sml::meaning::{Constructor, Denotation, Representation, Sibling};
use crate::lang::sml::parse::ast::{
    Datatype, Datatypes, Opacity, Sig, Signature, Specification, Structure, TypeHead, Variant,
};
use crate::lang::sml::types::{Equality, Mark, TooLarge, Type};
use crate::syntax::{Datum, Name, Span, Symbol};

impl<'s> Pass<'s> {
    fn structure(self) -> Option<&'s Environment> {
        match self {
            Pass::Alone => None,
            Pass::Matching(structure, _) | Pass::Hiding(structure) => Some(structure),
        }
    }

    fn meaning_of(self, name: Symbol) -> Option<&'s Denotation> {
        Some(&self.structure()?.values.get(&name)?.meaning)
    }

    /// The structure's own constructor. A functor's parameter has no structure yet, and gets one
    /// that is good only for checking patterns. `family` is `None` for an exception.
    fn constructor(self, variant: &Variant, family: Option<Rc<[Sibling]>>) -> Denotation {
        let name = variant.name.symbol;
        self.meaning_of(name).cloned().unwrap_or_else(|| {
            let making = Representation::Unknown {
                identity: Symbol::unique(name.as_str()),
                takes_argument: variant.argument.is_some(),
            };
            Denotation::Constructor(Constructor { name, making, family }.into())
        })
    }
}

impl Checker<'_> {
    pub(super) fn structures(&mut self, bindings: &[(Name, Structure)]) -> Check<()> {
        let mut all = vec![];
        for (name, structure) in bindings {
            self.path.push(name.symbol);
            all.push((name.symbol, self.structure(structure)?));
            self.path.pop();
        }
        self.innermost().structures.extend(all);
        Ok(())
    }

    pub(super) fn structure(&mut self, structure: &Structure) -> Check<Rc<Environment>> {
        Ok(match structure {
            Structure::Name(name) => self.structure_named(name)?,
            Structure::Body(declarations) => {
                self.in_new_scope(|this| this.declarations(declarations))?.1.into()
            }
            Structure::Let(declarations, body) => {
                let inside = |this: &mut Self| {
                    this.declarations(declarations).and_then(|()| this.structure(body))
                };
                self.in_new_scope(inside)?.0
            }
            Structure::Applied(functor, argument, span) => self.apply(functor, argument, *span)?,
            Structure::Ascribed(inner, opacity, signature) => {
                let inner = self.structure(inner)?;
                if !matches!(signature.form, Sig::Name(_)) {
                    self.signature(signature, Pass::Alone)?;
                }
                let matched = self.signature(signature, Pass::Matching(&inner, signature.span))?;
                match opacity {
                    Opacity::Transparent => matched.into(),
                    Opacity::Opaque => self.signature(signature, Pass::Hiding(&inner))?.into(),
                }
            }
        })
    }

    pub(super) fn signatures(&mut self, bindings: &[(Name, Rc<Signature>)]) -> Check<()> {
        for (name, signature) in bindings {
            self.signature(signature, Pass::Alone)?;
            let without_values = |scope: &Environment| Environment {
                types: scope.types.clone(),
                structures: scope.structures.clone(),
                signatures: scope.signatures.clone(),
                lacking: scope.lacking.clone(),
                ..Environment::default()
            };
            let scopes =
                [&self.statics.top].into_iter().chain(&self.scopes).map(without_values).collect();
            let named = NamedSignature { signature: signature.clone(), scopes };
            self.innermost().signatures.insert(name.symbol, named.into());
        }
        Ok(())
    }

    /// Elaborates a signature, and gives the names that can be seen through it.
    pub(super) fn signature(&mut self, signature: &Signature, pass: Pass) -> Check<Environment> {
        // Signatures that use each other can grow exponentially, so each use counts as a type.
        self.unknown(signature.span);
        self.statics.types.check_total().map_err(|TooLarge| self.too_large(signature.span))?;
        let mark = self.statics.types.mark();
        match &signature.form {
            Sig::Body(specifications) => {
                let all = |this: &mut Self| {
                    specifications.iter().try_for_each(|it| this.specification(it, pass, mark))
                };
                Ok(self.in_new_scope(all)?.1)
            }
            Sig::Where(inner, refinement) => {
                let seen = self.signature(inner, pass)?;
                self.refine(&seen, refinement, pass, mark).map(|()| seen)
            }
            Sig::Name(name) => {
                let Some(named) = self.find(&(*name).into(), |it| &it.signatures)? else {
                    return Err(self.no_signature(*name));
                };
                self.in_scopes(&named.scopes, |this| this.signature(&named.signature, pass))
            }
        }
    }

    fn specification(
        &mut self,
        specification: &Specification,
        pass: Pass,
        mark: Mark,
    ) -> Check<()> {
        match specification {
            Specification::Type(head) => self.specified_type(head, None, Equality::None, pass),
            Specification::EqualityType(head) => {
                self.specified_type(head, None, Equality::OfParts, pass)
            }
            Specification::Abbreviation(abbreviation) => {
                let meaning = self.abbreviation(abbreviation)?;
                self.specified_type(&abbreviation.head, Some(meaning), Equality::None, pass)
            }
            Specification::Val(name, variables, written) => {
                let scheme = self.one_level_deeper(variables, |this| {
                    let scheme = this.written(written)?;
                    this.compare_value(*name, scheme, pass).map(|()| scheme)
                })?;
                self.generalize(scheme, name.span)?;
                let own = pass.meaning_of(name.symbol).map(Denotation::as_plain_value);
                let meaning = own.unwrap_or(Denotation::Constant(Datum::Void));
                self.innermost().values.insert(name.symbol, Value { scheme, meaning });
                Ok(())
            }
            Specification::Exception(variant) => {
                let scheme = self.of_exception(variant)?;
                self.compare_value(variant.name, scheme, pass)?;
                self.require_exception(variant.name, pass)?;
                let meaning = pass.constructor(variant, None);
                self.innermost().values.insert(variant.name.symbol, Value { scheme, meaning });
                Ok(())
            }
            Specification::Datatype(datatypes) => self.specified_datatypes(datatypes, pass),
            Specification::Include(signature) => {
                let included = self.signature(signature, pass)?;
                self.innermost().extend(included);
                Ok(())
            }
            Specification::SharingTypes(names) => self.share_types(names, pass, mark),
            Specification::SharingStructures(names) => self.share_structures(names, pass, mark),
            Specification::Structure(name, signature) => {
                self.specified_structure(*name, signature, pass)
            }
        }
    }

    /// The structure's member `name`, or an error if it is missing. `what` is its kind, as "type".
    fn member<T: Clone>(
        &self,
        members: &HashMap<Symbol, T>,
        what: &str,
        name: Name,
        ascribed: Span,
    ) -> Check<T> {
        members.get(&name.symbol).cloned().ok_or_else(|| {
            let message =
                format!("the structure has no {what} {}, which its signature needs", name.symbol);
            let help = "the signature asks for it here".into();
            self.with_second_place(self.tree.error(ascribed, message), ascribed, name.span, help)
        })
    }

    fn specified_type(
        &mut self,
        head: &TypeHead,
        defined: Option<TypeName>,
        equality: Equality,
        pass: Pass,
    ) -> Check<()> {
        let seen = match (pass, defined) {
            (Pass::Matching(structure, ascribed), defined) => {
                let own = self.own_type(structure, head, ascribed)?;
                self.compare_type(head, &own, defined, equality)?;
                TypeName { constructors: Rc::new([]), ..own }
            }
            (_, Some(defined)) => defined,
            (_, None) => {
                let hidden = self.new_type(head, equality, true);
                self.reveal_in_terms(head.name.name, &hidden, pass.structure());
                hidden
            }
        };
        self.innermost().types.insert(head.name.name, seen);
        Ok(())
    }

    fn own_type(
        &self,
        structure: &Environment,
        head: &TypeHead,
        ascribed: Span,
    ) -> Check<TypeName> {
        let name = head.name.unqualified();
        let own = self.member(&structure.types, "type", name, ascribed)?;
        if own.parameters.len() != head.parameters.len() {
            let message =
                format!("the structure's {} has another number of parameters", name.symbol);
            return Err(self.tree.error(name.span, message));
        }
        Ok(own)
    }

    fn compare_type(
        &mut self,
        head: &TypeHead,
        own: &TypeName,
        defined: Option<TypeName>,
        equality: Equality,
    ) -> Check<()> {
        let (name, span) = (&head.name, head.name.span);
        if equality != Equality::None
            && !matches!(self.statics.types.require_equality(own.body), Ok(None))
        {
            let message =
                format!("the structure's {name} is no eqtype, since = cannot compare its values");
            self.report(self.ill_typed(span, message));
        }
        if let Some(defined) = defined {
            let arguments: Vec<_> =
                head.parameters.iter().map(|&name| self.type_variable(name, self.level)).collect();
            let wanted = self.applied_name(&defined, &arguments, span)?;
            let found = self.applied_name(own, &arguments, span)?;
            self.expect(wanted, found, span, Need::Specified(name.unqualified()));
        }
        Ok(())
    }

    /// Checks that the type of the structure's value `name` is at least as general as `wanted`.
    fn compare_value(&mut self, name: Name, wanted: Type, pass: Pass) -> Check<()> {
        let Pass::Matching(structure, ascribed) = pass else { return Ok(()) };
        let own = self.member(&structure.values, "value", name, ascribed)?;
        let span = if let Denotation::Variable(it) = own.meaning { it.binder } else { ascribed };
        let found = self.instance(own.scheme, HashMap::default(), span)?;
        self.expect(wanted, found, span, Need::Specified(name));
        Ok(())
    }

    /// Checks that the structure declares `name` as an exception, not as a variable that holds one.
    fn require_exception(&mut self, name: Name, pass: Pass) -> Check<()> {
        let Pass::Matching(structure, ascribed) = pass else { return Ok(()) };
        let own = self.member(&structure.values, "value", name, ascribed)?;
        if own.meaning.constructor().is_none_or(|constructor| constructor.family.is_some()) {
            let message =
                format!("the structure's {} is not declared as an exception", name.symbol);
            self.report(self.ill_typed(name.span, message));
        }
        Ok(())
    }

    fn specified_datatypes(&mut self, datatypes: &Datatypes, pass: Pass) -> Check<()> {
        let (Pass::Matching(structure, ascribed), Datatypes::New(all, _)) = (pass, datatypes)
        else {
            self.datatypes_from(datatypes, &|_, variant, family| {
                Ok(pass.constructor(variant, Some(family)))
            })?;
            if let Datatypes::New(all, _) = datatypes {
                for name in all.iter().map(|datatype| datatype.head.name.name) {
                    let hidden = self.innermost().types[&name].clone();
                    self.reveal_in_terms(name, &hidden, pass.structure());
                }
            }
            return Ok(());
        };
        for Datatype { head, variants } in all {
            let own = self.own_type(structure, head, ascribed)?;
            let has = |variant: &Variant| {
                own.constructors.iter().any(|&(name, _)| name == variant.name.symbol)
            };
            if own.constructors.len() != variants.len() || !variants.iter().all(has) {
                let message =
                    format!("the structure's {} has other constructors than these", head.name);
                return Err(self.tree.error(head.name.span, message));
            }
            self.innermost().add_type(head.name.name, own);
        }
        all.iter().try_for_each(|datatype| self.compare_constructors(datatype, structure, ascribed))
    }

    fn compare_constructors(
        &mut self,
        Datatype { head, variants }: &Datatype,
        structure: &Environment,
        ascribed: Span,
    ) -> Check<()> {
        let own = self.own_type(structure, head, ascribed)?;
        self.one_level_deeper(&head.parameters, |this| {
            let written = |name: &Symbol| {
                this.type_variables.iter().rfind(|(known, _)| known == name).map(|&(_, it)| it)
            };
            let arguments: Vec<_> = head.parameters.iter().filter_map(written).collect();
            let result = this.applied_name(&own, &arguments, head.name.span)?;
            variants.iter().try_for_each(|variant| {
                let argument = variant.argument.as_ref().map(|it| this.written(it)).transpose()?;
                let wanted = this.of_variant(argument, result);
                this.compare_value(variant.name, wanted, Pass::Matching(structure, ascribed))
            })
        })
    }

    fn specified_structure(&mut self, name: Name, signature: &Signature, pass: Pass) -> Check<()> {
        let own = match pass {
            Pass::Matching(structure, ascribed) => {
                self.member(&structure.structures, "structure", name, ascribed)?
            }
            Pass::Hiding(outer) => outer.structures.get(&name.symbol).cloned().unwrap_or_default(),
            Pass::Alone => Rc::default(),
        };
        let inner = match pass {
            Pass::Alone => Pass::Alone,
            Pass::Matching(_, ascribed) => Pass::Matching(&own, ascribed),
            Pass::Hiding(_) => Pass::Hiding(&own),
        };
        self.path.push(name.symbol);
        let seen = self.signature(signature, inner)?;
        self.path.pop();
        self.innermost().structures.insert(name.symbol, seen.into());
        Ok(())
    }
}
