//! What the definitions of record types share, and `define-record-type`.

use super::{Read, Reader};
use crate::lang::sexp::Sexp;
use crate::lang::token::require_distinct;
use crate::syntax::*;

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
        let id = self.add_record_type(record)?;
        self.tree.add(Kind::Record(id), form.span, vec![])
    }

    pub(super) fn add_record_type(&mut self, record: RecordType) -> Read<RecordId> {
        // Some are kept for the libraries.
        const MOST: usize = 65_500;
        if self.tree.records.len().max(record.fields.len()) >= MOST {
            return Err(self
                .tree
                .error(record.span, "there can be at most 65,500 record types, or fields in one"));
        }
        self.tree.records.push(record);
        Ok(RecordId(self.tree.records.len() as u32 - 1))
    }

    pub(super) fn field_names<'s>(
        &self,
        forms: impl Iterator<Item = &'s Sexp>,
    ) -> Read<Vec<Symbol>> {
        let name = |form: &Sexp| self.name(form.list().and_then(<[Sexp]>::first).unwrap_or(form));
        let names = forms.map(name).collect::<Read<Vec<_>>>()?;
        require_distinct(self.tree, &names)?;
        Ok(names.iter().map(|name| name.symbol).collect())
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
            variant: None,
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
            fields,
            procedures,
            ..RecordType::bare(written_name, form.span, RecordOrigin::TopLevel)
        })
    }
}
