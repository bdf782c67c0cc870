//! `define-record-type`, `define-struct` and `struct`.

use super::{Read, Reader};
use crate::lang::sexp::Sexp;
use crate::lang::token::require_distinct;
use crate::syntax::*;

type Procedures = Vec<(Reference, RecordOperation)>;

#[derive(Clone, Copy, PartialEq)]
pub enum Mutability {
    Mutable,
    Immutable,
}

/// The procedures of a structure, named after it; its constructor comes first.
pub fn structure_procedures(
    name: Name,
    maker: &str,
    fields: &[Symbol],
    mutability: Mutability,
) -> Procedures {
    let Name { symbol, span } = name;
    let named =
        |text: String, operation| (Name { symbol: Symbol::new(&text), span }.into(), operation);
    let mut procedures = vec![
        named(format!("{maker}{symbol}"), RecordOperation::Make((0..fields.len()).collect())),
        named(format!("{symbol}?"), RecordOperation::Test),
    ];
    for (index, field) in fields.iter().enumerate() {
        procedures.push(named(format!("{symbol}-{field}"), RecordOperation::Get(index)));
        if mutability == Mutability::Mutable {
            procedures.push(named(format!("set-{symbol}-{field}!"), RecordOperation::Set(index)));
        }
    }
    procedures
}

impl Reader<'_> {
    pub(super) fn record(&mut self, form: &Sexp, keyword: &str, parts: &[Sexp]) -> Read {
        let record = match keyword {
            "define-record-type" => self.record_type(form, parts)?,
            _ => self.structure(form, keyword, parts)?,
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
        let is_mutable = has("#:mutable")
            || self.dialect.writing.is_teaching()
            || fields.iter().any(|field| field.list().is_some());
        let (name, fields) = (self.name(name)?, self.field_names(fields.iter())?);
        let maker = if keyword == "struct" { "" } else { "make-" };
        let mutability = if is_mutable { Mutability::Mutable } else { Mutability::Immutable };
        Ok(RecordType {
            name: name.symbol,
            span: form.span,
            procedures: structure_procedures(name, maker, &fields, mutability),
            fields,
            is_transparent: has("#:transparent")
                || has("#:prefab")
                || self.dialect.writing.is_teaching(),
            is_predefined: false,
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
        let mut procedures = vec![(self.name(maker)?.into(), RecordOperation::Make(filled))];
        procedures.extend(test.name().map(|name| (name.into(), RecordOperation::Test)));
        for (index, specification) in specifications.iter().enumerate() {
            let accessors = specification.list().unwrap_or_default().iter().skip(1);
            for (accessor, operation) in
                accessors.zip([RecordOperation::Get(index), RecordOperation::Set(index)])
            {
                procedures.push((self.name(accessor)?.into(), operation));
            }
        }
        let name = Symbol::new(self.name(name)?.symbol.as_str().trim_matches(['<', '>']));
        Ok(RecordType {
            name,
            span: form.span,
            fields,
            is_transparent: false,
            is_predefined: false,
            procedures,
        })
    }
}
