//! `struct`, `define-struct` and `struct-copy`.

use super::control::pairs;
use super::{Read, Reader};
use crate::lang::scheme::builtins;
use crate::lang::scheme::exports::Meaning;
use crate::lang::sexp::{Item, Sexp};
use crate::lang::token::require_distinct;
use crate::syntax::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Mutability {
    Mutable,
    Immutable,
}

#[derive(Clone, Copy)]
pub struct Field {
    pub name: Symbol,
    pub mutability: Mutability,
}

/// What follows the fields.
#[derive(Default)]
struct Options {
    is_transparent: bool,
    are_all_mutable: bool,
    constructor: Option<Name>,
}

/// The procedures of a structure, named after it. It has a constructor for each of the prefixes
/// in `makers`, and those come first. Its own fields follow so many of its parent's.
pub fn structure_procedures(
    name: Name,
    makers: &[&str],
    inherited: usize,
    fields: &[Field],
) -> Vec<RecordProcedure> {
    let Name { symbol, span } = name;
    let named = |prefix: &str, suffix: &str, operation| RecordProcedure {
        reference: Name { symbol: Symbol::new(&format!("{prefix}{symbol}{suffix}")), span }.into(),
        operation,
        variant: None,
        suffix_length: Some(suffix.len()),
    };
    let make = RecordOperation::Make((0..inherited + fields.len()).collect());
    let mut procedures: Vec<_> =
        makers.iter().map(|maker| named(maker, "", make.clone())).collect();
    procedures.push(named("", "?", RecordOperation::Test));
    for (index, field) in (inherited..).zip(fields) {
        procedures.push(named("", &format!("-{}", field.name), RecordOperation::Get(index)));
        if field.mutability == Mutability::Mutable {
            procedures.push(named(
                "set-",
                &format!("-{}!", field.name),
                RecordOperation::Set(index),
            ));
        }
    }
    procedures
}

impl Reader<'_> {
    pub(super) fn structure(
        &mut self,
        form: &Sexp,
        keyword: &str,
        parts: &[Sexp],
    ) -> Read<RecordType> {
        let (name, parent, rest) = match (keyword, parts) {
            ("struct", [name, parent, rest @ ..]) if parent.name().is_some() => {
                (name, Some(parent), rest)
            }
            ("define-struct", [header, rest @ ..]) if let Some([name, parent]) = header.list() => {
                (name, Some(parent), rest)
            }
            (_, [name, rest @ ..]) => (name, None, rest),
            _ => (form, None, parts),
        };
        let Some((forms, options)) =
            rest.split_first().and_then(|(list, rest)| Some((list.list()?, rest)))
        else {
            return Err(self.malformed(form, "a name and (FIELD …)"));
        };
        let name = self.name(name)?;
        let has_options = !options.is_empty()
            || parent.is_some()
            || forms.iter().any(|field| field.list().is_some());
        let is_teaching = self.dialect.writing.is_teaching()
            && self.names.meaning("define-struct") != Some(Meaning::Racket);
        let mut options = self.options(options)?;
        options.is_transparent |= is_teaching;
        options.are_all_mutable |= is_teaching && self.dialect.module.export("set!").is_some();
        let own = self.fields(forms, &options)?;
        let parent = parent.map(|parent| self.parent(parent, &options)).transpose()?;
        let mut fields = parent.map_or(vec![], |parent| self.tree.records[parent].fields.clone());
        let makers: &[&str] = match keyword {
            "struct" => &[""],
            _ if self.dialect.writing.prints_expressions() && !is_teaching => &["make-", ""],
            _ => &["make-"],
        };
        let mut procedures = structure_procedures(name, makers, fields.len(), &own);
        if let Some(constructor) = options.constructor.filter(|it| it.symbol != name.symbol) {
            let named = RecordProcedure {
                reference: constructor.into(),
                suffix_length: None,
                ..procedures[0].clone()
            };
            procedures.retain(|other| other.reference.name.symbol != constructor.symbol);
            procedures.insert(0, named);
        }
        fields.extend(own.iter().map(|field| field.name));
        Ok(RecordType {
            parent,
            fields,
            procedures,
            is_transparent: options.is_transparent,
            has_options,
            ..RecordType::bare(name, form.span, RecordOrigin::TopLevel)
        })
    }

    fn options(&self, mut forms: &[Sexp]) -> Read<Options> {
        let mut options = Options::default();
        while let [option, rest @ ..] = forms {
            forms = rest;
            match (option.word(), rest) {
                ("#:transparent" | "#:prefab", _) => options.is_transparent = true,
                ("#:mutable", _) => options.are_all_mutable = true,
                ("#:authentic", _) => {}
                ("#:inspector", [Sexp { item: Item::Atom(Datum::Bool(false)), .. }, rest @ ..]) => {
                    options.is_transparent = true;
                    forms = rest;
                }
                ("#:constructor-name" | "#:extra-constructor-name", [name, rest @ ..]) => {
                    options.constructor = Some(self.name(name)?);
                    forms = rest;
                }
                (word, _) => {
                    return Err(self.unsupported(option.span, &format!("the option {word}")));
                }
            }
        }
        Ok(options)
    }

    fn fields(&self, forms: &[Sexp], options: &Options) -> Read<Vec<Field>> {
        let field = |(name, form): (Symbol, &Sexp)| {
            let mutability = match form.list() {
                Some([_, option]) if option.word() == "#:mutable" => Mutability::Mutable,
                Some([_]) | None if options.are_all_mutable => Mutability::Mutable,
                Some([_]) | None => Mutability::Immutable,
                Some(_) => return Err(self.unsupported(form.span, "this option of a field")),
            };
            Ok(Field { name, mutability })
        };
        self.field_names(forms.iter())?.into_iter().zip(forms).map(field).collect()
    }

    fn parent(&mut self, form: &Sexp, options: &Options) -> Read<RecordId> {
        let name = self.name(form)?;
        let found = self.tree.records.iter().rposition(|record| record.name == name.symbol);
        let id = match found {
            Some(index) => RecordId(index as u32),
            None if builtins::exists(&format!("make-{}", name.symbol))
                && form.word().starts_with("exn") =>
            {
                let fields = ["message", "continuation-marks"].map(Symbol::new).into();
                self.add_record_type(RecordType {
                    fields,
                    ..RecordType::bare(name, name.span, RecordOrigin::Predefined)
                })?
            }
            None => {
                return Err(
                    self.unsupported(form.span, &format!("{} as a parent type", name.symbol))
                );
            }
        };
        let parent = &self.tree.records[id];
        if parent.origin == RecordOrigin::Local {
            return Err(self.unsupported(form.span, "a parent type that is defined in a body"));
        }
        if parent.origin == RecordOrigin::TopLevel
            && parent.is_transparent != options.is_transparent
        {
            return Err(self.unsupported(form.span, "a structure that is only partly transparent"));
        }
        Ok(id)
    }

    /// Its operands are the constructor, the old structure, and each field's name and value.
    pub(super) fn structure_copy(&mut self, form: &Sexp, parts: &[Sexp]) -> Read {
        let malformed = || self.malformed(form, "(struct-copy TYPE STRUCTURE [FIELD VALUE] …)");
        let [name, old, changes @ ..] = parts else { return Err(malformed()) };
        if let Some(change) =
            changes.iter().find(|it| it.list().is_some_and(|parts| parts.len() == 4))
        {
            return Err(self.unsupported(change.span, "#:parent in struct-copy"));
        }
        let changes = Sexp { item: Item::List(changes.into(), None), ..form.clone() };
        let changes = pairs(&changes).ok_or_else(malformed)?;
        let fields = changes.iter().map(|[field, _]| self.name(field)).collect::<Read<Vec<_>>>()?;
        require_distinct(self.tree, &fields)?;
        let mut operands = vec![self.tree.add_reference(self.name(name)?)?, self.expression(old)?];
        for [field, value] in changes {
            operands.extend([self.quoted(field, field.span.before())?, self.expression(value)?]);
        }
        self.tree.add(Kind::Operator(builtins::id("%struct-copy")?), form.span, operands)
    }
}
