//! Written types, and the declarations of types and exceptions.

use std::rc::Rc;

use super::{Check, Checker, Declared, Place, TypeName, Value};
use crate::lang::sml::meaning::{Constructor, Denotation, Representation, Sibling};
use crate::lang::sml::parse::ast::{
    Abbreviation, Datatype, Datatypes, Declaration, Exception, Ty, TypeHead, Variant, WrittenType,
};
use crate::lang::sml::shapes;
use crate::lang::sml::types::{
    Constraint, Equality, Form, GENERIC, Level, Tycon, TyconFacts, Type, Unknown,
};
use crate::syntax::{Datum, Name, Span, Symbol, text};

/// A function that gives each constructor of a datatype its meaning.
pub(super) type Source<'s, 'a> =
    &'s dyn Fn(&mut Checker<'a>, &Variant, Rc<[Sibling]>) -> Check<Denotation>;

impl<'a> Checker<'a> {
    pub(super) fn written(&mut self, WrittenType { form, span }: &WrittenType) -> Check<Type> {
        Ok(match form {
            Ty::Variable(name) => {
                if let Some(&(_, variable)) = self.type_variables.iter().rfind(|it| it.0 == *name) {
                    return Ok(variable);
                }
                let message = format!("the type variable {name} is not declared");
                let help = format!("write it before the name of the type, as in {name} t");
                self.report(self.ill_typed(*span, message).help(help));
                self.unknown(*span)
            }
            Ty::Record(fields) => {
                let fields = fields.iter().map(|(label, field)| Ok((*label, self.written(field)?)));
                let fields = fields.collect::<Check<_>>()?;
                self.record(fields, *span)
            }
            Ty::Function(sides) => {
                let [from, to] = [self.written(&sides[0])?, self.written(&sides[1])?];
                self.function(from, to, *span)
            }
            Ty::Named(arguments, name) => {
                let arguments: Vec<_> =
                    arguments.iter().map(|it| self.written(it)).collect::<Check<_>>()?;
                let error = match self.find(name, |it| &it.types)? {
                    Some(found) if found.parameters.len() == arguments.len() => {
                        return self.applied_name(&found, &arguments, *span);
                    }
                    Some(found) => {
                        let needed = text::counted(found.parameters.len(), "type");
                        let given = arguments.len();
                        let message = format!("{name} needs {needed} before it, but has {given}");
                        self.ill_typed(*span, message)
                    }
                    None => self.no_type(name)?,
                };
                self.report(error);
                self.unknown(*span)
            }
        })
    }

    pub(super) fn applied_name(
        &mut self,
        name: &TypeName,
        arguments: &[Type],
        span: Span,
    ) -> Check<Type> {
        let replacements = name.parameters.iter().copied().zip(arguments.iter().copied()).collect();
        self.instance(name.body, replacements, span)
    }

    pub(super) fn type_variable(&mut self, name: Symbol, level: Level) -> Type {
        let needs_equality = name.as_str().starts_with("''");
        let unknown = Unknown { level, needs_equality, constraint: Constraint::Written(name) };
        self.statics.types.add(Form::Unknown(unknown), None)
    }

    fn parameters(&mut self, head: &TypeHead) -> Rc<[Type]> {
        head.parameters.iter().map(|&name| self.type_variable(name, GENERIC)).collect()
    }

    fn written_under(
        &mut self,
        head: &TypeHead,
        parameters: &[Type],
        written: &WrittenType,
    ) -> Check<Type> {
        let outer = self.type_variables.len();
        self.type_variables.extend(head.parameters.iter().copied().zip(parameters.iter().copied()));
        let meaning = self.written(written);
        self.type_variables.truncate(outer);
        meaning
    }

    pub(super) fn abbreviation(&mut self, abbreviation: &Abbreviation) -> Check<TypeName> {
        let Abbreviation { head, meaning } = abbreviation;
        let parameters = self.parameters(head);
        let meaning = self.written_under(head, &parameters, meaning)?;
        let name = self.qualified(head.name.name);
        let form = Form::Abbreviation { name, arguments: parameters.clone(), meaning };
        let body = self.statics.types.add(form, None);
        Ok(TypeName { parameters, body, constructors: Rc::new([]) })
    }

    pub(super) fn abbreviations(&mut self, all: &[Abbreviation]) -> Check<()> {
        let names = all.iter().map(|it| Ok((it.head.name.name, self.abbreviation(it)?)));
        let names: Vec<_> = names.collect::<Check<_>>()?;
        self.innermost().types.extend(names);
        Ok(())
    }

    /// Makes a fresh type constructor for `head`, distinct from every other of the same name.
    pub(super) fn new_type(
        &mut self,
        head: &TypeHead,
        equality: Equality,
        is_abstract: bool,
    ) -> TypeName {
        let name = self.qualified(head.name.name);
        let tycon = match Tycon::primitive(name.as_str()).filter(|_| self.statics.is_being_made) {
            Some(primitive) => primitive,
            None => self.statics.types.add_tycon(TyconFacts { name, equality, is_abstract }),
        };
        let parameters = self.parameters(head);
        let body = self.statics.types.add(Form::Applied(tycon, parameters.clone()), None);
        TypeName { parameters, body, constructors: Rc::new([]) }
    }

    pub(super) fn datatypes(&mut self, datatypes: &Datatypes) -> Check<()> {
        self.datatypes_from(datatypes, &|this, variant, family| {
            this.new_constructor(variant, Some(family))
        })?;
        if let Datatypes::New(all, _) = datatypes {
            let mut declared = vec![];
            for name in all.iter().map(|datatype| datatype.head.name.name) {
                let type_name = self.innermost().types[&name].clone();
                self.spell_type(name, &type_name);
                declared.push(type_name);
            }
            self.declared.push(Declared::Datatypes(declared));
        }
        Ok(())
    }

    pub(super) fn datatypes_from(
        &mut self,
        datatypes: &Datatypes,
        source: Source<'_, 'a>,
    ) -> Check<()> {
        let (all, abbreviations) = match datatypes {
            Datatypes::New(all, abbreviations) => (all, abbreviations),
            Datatypes::Same(name, other) => {
                let Some(same) = self.find(other, |it| &it.types)? else {
                    return Err(self.no_type(other)?);
                };
                self.innermost().add_type(*name, same);
                return Ok(());
            }
        };
        // The datatypes may mention each other, so all get their names first.
        let bare: Vec<_> =
            all.iter().map(|it| self.new_type(&it.head, Equality::OfParts, false)).collect();
        let names = all.iter().map(|datatype| datatype.head.name.name);
        self.innermost().types.extend(names.zip(bare.iter().cloned()));
        self.abbreviations(abbreviations)?;
        let mut whole = vec![];
        for (datatype, bare) in all.iter().zip(bare) {
            let named =
                TypeName { constructors: self.constructors(datatype, &bare, source)?, ..bare };
            self.innermost().add_type(datatype.head.name.name, named.clone());
            let tycon = self.statics.types.tycon(named.body);
            self.statics.datatypes.extend(tycon.map(|tycon| (tycon, named.clone())));
            whole.push(named);
        }
        self.settle_equality(&whole);
        Ok(())
    }

    fn constructors(
        &mut self,
        datatype: &Datatype,
        bare: &TypeName,
        source: Source<'_, 'a>,
    ) -> Check<Rc<[(Symbol, Value)]>> {
        let relative =
            |it: &Variant| Sibling { name: it.name.symbol, takes_argument: it.argument.is_some() };
        let family: Rc<[_]> = datatype.variants.iter().map(relative).collect();
        let constructor = |variant: &Variant| {
            let written = |it| self.written_under(&datatype.head, &bare.parameters, it);
            let argument = variant.argument.as_ref().map(written).transpose()?;
            let scheme = self.of_variant(argument, bare.body);
            let meaning = source(self, variant, family.clone())?;
            Ok((variant.name.symbol, Value { scheme, meaning }))
        };
        datatype.variants.iter().map(constructor).collect()
    }

    pub(super) fn of_variant(&mut self, argument: Option<Type>, result: Type) -> Type {
        argument.map_or(result, |argument| {
            self.statics.types.add(Form::Function(argument, result), None)
        })
    }

    pub(super) fn argument_of(&self, constructor: &Value) -> Option<Type> {
        let form = self.statics.types.form(constructor.scheme);
        if let Form::Function(argument, _) = form { Some(argument) } else { None }
    }

    fn new_constructor(
        &mut self,
        variant: &Variant,
        family: Option<Rc<[Sibling]>>,
    ) -> Check<Denotation> {
        let name = variant.name.symbol;
        let is_of_basis = self.statics.is_being_made;
        // Terms declare the program's own constructors at top level, but not those of the Basis.
        let in_terms =
            Name { symbol: if is_of_basis { self.qualified(name) } else { name }, ..variant.name };
        let making = match (name.as_str(), &variant.argument) {
            ("true" | "false", _) if is_of_basis => {
                Representation::Constant(Datum::Bool(name.as_str() == "true"))
            }
            ("nil", _) if is_of_basis => Representation::Constant(Datum::NIL),
            ("::", _) if is_of_basis => Representation::Cons,
            ("ref", _) if is_of_basis => Representation::Ref,
            (_, argument) if family.is_none() && self.place != Place::TopLevel => {
                let takes_argument = argument.is_some();
                let record = shapes::add_local_exception(self.tree, variant.name, takes_argument)?;
                Representation::Local { record, takes_argument }
            }
            (_, Some(_)) => Representation::Record(shapes::add_constructor(self.tree, in_terms)?),
            // The Basis's own code makes its constants from their names.
            (_, None) if is_of_basis => Representation::Constant(Datum::Symbol(in_terms.symbol)),
            // Two constructors of one name must be told apart.
            (text, None) => Representation::Constant(Datum::Symbol(Symbol::unique(text))),
        };
        Ok(Denotation::Constructor(Rc::new(Constructor { name, making, family })))
    }

    pub(super) fn abstype(&mut self, datatypes: &Datatypes, inside: &[Declaration]) -> Check<()> {
        let (((), shown), own) = self.in_new_scope(|this| {
            this.datatypes(datatypes)?;
            this.in_new_scope(|this| this.declarations(inside))
        })?;
        for (name, type_name) in own.types {
            if !type_name.constructors.is_empty()
                && let Some(tycon) = self.statics.types.tycon(type_name.body)
            {
                let facts = self.statics.types.facts_mut(tycon);
                *facts = TyconFacts { equality: Equality::None, is_abstract: true, ..*facts };
            }
            let hidden = TypeName { constructors: Rc::new([]), ..type_name };
            self.innermost().types.insert(name, hidden);
        }
        self.innermost().extend(shown);
        Ok(())
    }

    pub(super) fn of_exception(&mut self, variant: &Variant) -> Check<Type> {
        let argument =
            variant.argument.as_ref().map(|written| self.written(written)).transpose()?;
        let exception = self.statics.types.add(Form::Applied(Tycon::EXN, Rc::new([])), None);
        Ok(self.of_variant(argument, exception))
    }

    /// Declares exceptions that are joined by `and`. None of them sees another.
    pub(super) fn exceptions(&mut self, all: &[Exception]) -> Check<()> {
        let values: Vec<_> = all.iter().map(|it| self.exception(it)).collect::<Check<_>>()?;
        self.innermost().values.extend(values);
        Ok(())
    }

    fn exception(&mut self, exception: &Exception) -> Check<(Symbol, Value)> {
        Ok(match exception {
            Exception::Same(name, other) => {
                (*name, self.constructor_named(other)?.ok_or_else(|| self.no_constructor(other))?)
            }
            Exception::New(variant) => {
                let scheme = self.of_exception(variant)?;
                let value = Value { scheme, meaning: self.new_constructor(variant, None)? };
                self.findings.meanings.insert(self.site(variant.name.span), value.meaning.clone());
                self.declared.push(Declared::Exception(value.clone()));
                (variant.name.symbol, value)
            }
        })
    }
}
