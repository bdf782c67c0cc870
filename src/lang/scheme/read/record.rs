//! `define-record-type`, `define-struct` and `struct`.

use super::{Read, Reader};
use crate::lang::scheme::exports::Meaning;
use crate::lang::sexp::Sexp;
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

/// The procedures of a structure, named after it. It has a constructor for each of the prefixes
/// in `makers`, and those come first.
pub fn structure_procedures(name: Name, makers: &[&str], fields: &[Field]) -> Vec<RecordProcedure> {
    let Name { symbol, span } = name;
    let named = |prefix: &str, suffix: &str, operation| RecordProcedure {
        reference: Name { symbol: Symbol::new(&format!("{prefix}{symbol}{suffix}")), span }.into(),
        operation,
        suffix_length: Some(suffix.len()),
    };
    let make = RecordOperation::Make((0..fields.len()).collect());
    let mut procedures: Vec<_> =
        makers.iter().map(|maker| named(maker, "", make.clone())).collect();
    procedures.push(named("", "?", RecordOperation::Test));
    for (index, field) in fields.iter().enumerate() {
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
    pub(super) fn record(&mut self, form: &Sexp, keyword: &str, parts: &[Sexp]) -> Read {
        // Terms print a record's definition from its text.
        let written_out = self.written_out(form)?;
        let source = written_out.as_ref().unwrap_or(form);
        let parts = source.list().map_or(parts, |items| &items[1..]);
        let record = match keyword {
            "define-record-type" => self.record_type(source, parts)?,
            _ => self.structure(source, keyword, parts)?,
        };
        if self.tree.records.len().max(record.fields.len()) >= u16::MAX.into() {
            return Err(self
                .tree
                .error(form.span, "there can be at most 65,535 record types, or fields in one"));
        }
        self.tree.records.push(record);
        self.tree.add(Kind::Record(RecordId(self.tree.records.len() as u32 - 1)), form.span, vec![])
    }

    fn field_names<'s>(&self, forms: impl Iterator<Item = &'s Sexp>) -> Read<Vec<Symbol>> {
        let name = |form: &Sexp| self.name(form.list().and_then(<[Sexp]>::first).unwrap_or(form));
        let names = forms.map(name).collect::<Read<Vec<_>>>()?;
        require_distinct(self.tree, &names)?;
        Ok(names.iter().map(|name| name.symbol).collect())
    }

    fn structure(&self, form: &Sexp, keyword: &str, parts: &[Sexp]) -> Read<RecordType> {
        let [name, fields, options @ ..] = parts else {
            return Err(self.malformed(form, "a name and (FIELD …)"));
        };
        let Some(fields) = fields.list().filter(|_| name.list().is_none()) else {
            return Err(self.unsupported(form.span, "a structure with a parent type"));
        };
        let known = ["#:transparent", "#:prefab", "#:mutable"];
        if let Some(option) = options.iter().find(|option| !known.contains(&option.word())) {
            return Err(self.unsupported(option.span, &format!("the option {}", option.word())));
        }
        let has = |wanted| options.iter().any(|option| option.word() == wanted);
        let is_teaching = self.dialect.writing.is_teaching()
            && self.names.meaning("define-struct") != Some(Meaning::Racket);
        let are_all_mutable =
            has("#:mutable") || (is_teaching && self.dialect.module.export("set!").is_some());
        let names = self.field_names(fields.iter())?;
        let field = |(&name, form): (&Symbol, &Sexp)| {
            let mutability = match form.list() {
                Some([_, option]) if option.word() == "#:mutable" => Mutability::Mutable,
                Some([_]) | None if are_all_mutable => Mutability::Mutable,
                Some([_]) | None => Mutability::Immutable,
                Some(_) => return Err(self.unsupported(form.span, "this option of a field")),
            };
            Ok(Field { name, mutability })
        };
        let has_options = !options.is_empty() || fields.iter().any(|field| field.list().is_some());
        let fields = names.iter().zip(fields).map(field).collect::<Read<Vec<_>>>()?;
        let makers: &[&str] = match keyword {
            "struct" => &[""],
            _ if self.dialect.writing.prints_expressions() && !is_teaching => &["make-", ""],
            _ => &["make-"],
        };
        let name = self.name(name)?;
        Ok(RecordType {
            name: name.symbol,
            span: form.span,
            procedures: structure_procedures(name, makers, &fields),
            fields: names,
            is_transparent: has("#:transparent") || has("#:prefab") || is_teaching,
            written_name: name,
            origin: RecordOrigin::TopLevel,
            has_options,
        })
    }

    fn record_type(&self, form: &Sexp, parts: &[Sexp]) -> Read<RecordType> {
        let malformed = || {
            self.malformed(
                form,
                "a name, (MAKER FIELD …), a test's name, and (FIELD GETTER [SETTER]) …",
            )
        };
        let [name, maker, test, specifications @ ..] = parts else { return Err(malformed()) };
        let fields = self.field_names(specifications.iter())?;
        let (maker, filled) = match maker.list() {
            Some([maker, filled @ ..]) => {
                let filled = self.field_names(filled.iter())?;
                let indexes =
                    filled.iter().map(|name| fields.iter().position(|field| field == name));
                (maker, indexes.collect::<Option<_>>().ok_or_else(malformed)?)
            }
            _ => (maker, (0..fields.len()).collect()),
        };
        let written = |name: Name, operation| RecordProcedure {
            reference: name.into(),
            operation,
            suffix_length: None,
        };
        let mut procedures = vec![written(self.name(maker)?, RecordOperation::Make(filled))];
        procedures.extend(test.name().map(|name| written(name, RecordOperation::Test)));
        for (index, specification) in specifications.iter().enumerate() {
            let accessors = specification.list().unwrap_or_default().iter().skip(1);
            for (accessor, operation) in
                accessors.zip([RecordOperation::Get(index), RecordOperation::Set(index)])
            {
                procedures.push(written(self.name(accessor)?, operation));
            }
        }
        let written_name = self.name(name)?;
        Ok(RecordType {
            name: Symbol::new(written_name.symbol.as_str().trim_matches(['<', '>'])),
            written_name,
            span: form.span,
            fields,
            is_transparent: false,
            origin: RecordOrigin::TopLevel,
            has_options: false,
            procedures,
        })
    }
}
