//! What the definitions of record types share, and `define-record-type`.

use super::forms::Parser::Definition;
use super::names::plain;
use super::{Binding, Build, Expander, Form, Item, Read, Sexp, Use, form, sexps};
use crate::syntax::{
    Kind, LetterCase, Name, RecordId, RecordOperation, RecordOrigin, RecordProcedure, RecordType,
    SourceFile, Symbol,
};

pub(super) const FORMS: &[Form] = &[form(
    "define-record-type",
    "a name, (MAKER FIELD …), a test's name, and (FIELD GETTER [SETTER]) …",
    Definition(record_type),
)];

fn record_type(this: &mut Expander, used: &Use) -> Read<Build> {
    let form = &this.written_out(used)?;
    let malformed = || this.malformed(used);
    let [name, maker, test, specifications @ ..] = form.parts() else { return Err(malformed()) };
    let fields = this.field_names(specifications)?;
    let (maker, filled) = match maker.list() {
        Some([maker, filled @ ..]) => {
            let filled = this.field_names(filled)?;
            let indexes = filled.iter().map(|name| fields.iter().position(|field| field == name));
            (maker, indexes.collect::<Option<_>>().ok_or_else(malformed)?)
        }
        _ => (maker, (0..fields.len()).collect()),
    };
    let mut procedures = vec![written(this.name(maker)?, RecordOperation::Make(filled))];
    procedures.extend(test.name().map(|name| written(name, RecordOperation::Test)));
    for (index, specification) in specifications.iter().enumerate() {
        let accessors = specification.list().unwrap_or_default().iter().skip(1);
        let operations = [RecordOperation::Get(index), RecordOperation::Set(index)];
        for (accessor, operation) in accessors.zip(operations) {
            procedures.push(written(this.name(accessor)?, operation));
        }
    }
    let name = plain(this.name(name)?);
    let id = this.define_record_type(RecordType {
        name: Symbol::new(name.symbol.as_str().trim_matches(['<', '>'])),
        fields: fields.into_iter().map(Symbol::plain).collect(),
        procedures,
        ..RecordType::bare(name, form.span, RecordOrigin::TopLevel)
    })?;
    Ok(node_of_record(id, used))
}

/// A procedure whose name is written out, and not made from that of its type.
pub(super) fn written(name: Name, operation: RecordOperation) -> RecordProcedure {
    RecordProcedure { reference: name.into(), operation, variant: None, suffix_length: None }
}

/// The second pass, for a definition that has no expression.
pub(super) fn node_of_record(id: RecordId, form: &Use) -> Build {
    let span = form.span;
    Box::new(move |this| this.tree.add(Kind::Record(id), span, vec![]))
}

impl Expander {
    /// `form`, with a source text of its own if a macro has put it together. Terms print a record's
    /// definition from its text, so each part needs a span there.
    pub(super) fn written_out(&mut self, form: &Use) -> Read<Use> {
        fn has_template(form: &Sexp) -> bool {
            form.template.is_some() || form.children().any(has_template)
        }
        if !has_template(&form.sexp) {
            return Ok(form.clone());
        }
        let sexp = self.with_own_text(&form.sexp)?;
        Ok(Use { span: sexp.span, sexp, ..form.clone() })
    }

    /// `form`, with spans in a new source that holds its text.
    pub(super) fn with_own_text(&mut self, form: &Sexp) -> Read<Sexp> {
        fn placed(form: &Sexp, copy: &Sexp) -> Sexp {
            let item = match (&form.item, &copy.item) {
                (Item::List(items, None), Item::List(copies, None)) => Item::List(
                    items.iter().zip(&**copies).map(|(it, copy)| placed(it, copy)).collect(),
                    None,
                ),
                (item, _) => item.clone(),
            };
            copy.with(item)
        }
        let file = self.tree.sources.add(SourceFile::new("expansion", self.text(form, usize::MAX)));
        let copy = sexps::one(self.dialect().writing, LetterCase::Kept, &self.tree, file)?;
        Ok(placed(form, &copy))
    }

    /// Adds a type to the tree, and binds the names of its procedures.
    pub(super) fn define_record_type(&mut self, mut record: RecordType) -> Read<RecordId> {
        if self.context.environment.depth() > 0 {
            if record.parent.is_some() || record.procedures.iter().any(|it| it.variant.is_some()) {
                let what = "a datatype or a structure with a parent in a body";
                return self.lacking(record.span, what);
            }
            record.origin = RecordOrigin::Local;
        }
        for procedure in &mut record.procedures {
            procedure.reference = self.define(procedure.reference.name);
        }
        self.add_record_type(record)
    }

    pub(super) fn add_record_type(&mut self, record: RecordType) -> Read<RecordId> {
        // The limit is below 65,536, to leave room for the libraries' record types.
        const MOST: usize = 65_500;
        if self.tree.records.len().max(record.fields.len()) >= MOST {
            let message = "there can be at most 65,500 record types, or fields in one";
            return self.mistake(record.span, message);
        }
        self.tree.records.push(record);
        Ok(RecordId(self.tree.records.len() as u32 - 1))
    }

    /// Lets a name stand for a type, as well as for any constructor of that name.
    pub(super) fn name_type(&mut self, name: Name, id: RecordId) {
        match self.tree.records[id].namesake() {
            Some(_) => self.rebind(name.symbol, Binding::Type(id)),
            None => self.declare(name, Binding::Type(id)),
        }
    }

    /// The record type and the operation of the procedure `name`, if a record type defines it.
    pub(super) fn operation_of(&self, name: &Sexp) -> Option<(RecordId, &RecordOperation)> {
        let binding = self.binding(name)?;
        let is_it = |it: &&RecordProcedure| match binding {
            Binding::Local(variable) => it.reference.binder == Some(variable),
            Binding::Global(global) => it.reference.global() == Some(global),
            _ => false,
        };
        if let Binding::Type(id) = binding {
            return Some((id, &self.tree.records[id].namesake()?.operation));
        }
        let mut records = (0..).map(RecordId).zip(&self.tree.records);
        records
            .find_map(|(id, record)| Some((id, &record.procedures.iter().find(is_it)?.operation)))
    }

    /// The names of fields, which must differ. Each form is a name, or a list that starts with one.
    pub(super) fn field_names(&self, forms: &[Sexp]) -> Read<Vec<Symbol>> {
        let names = self.distinct_names(forms.iter().map(|form| form.first().unwrap_or(form)))?;
        Ok(names.iter().map(|name| name.symbol).collect())
    }
}
