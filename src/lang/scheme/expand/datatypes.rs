//! Datatypes: EoPL's `define-datatype` and `cases`, and the `define-type` and `type-case` of HtDP
//! and PLAI.
//!
//! A datatype is a record type with no fields, and each variant is a type with the datatype as its
//! parent. `cases` is a match with one pattern for each.
//!
//! A constructor tests its arguments. With built-in predicates and those of datatypes that takes no
//! step, so that `(node (leaf 1) (leaf 2))` is a value. Any other predicate is called in steps:
//!
//!     (bound 'x env)
//!     (if (environment? env) (bound 'x env) (eopl:error …))
//!
//! The call in the middle of that `if` is the finished record, and is not made again.

use super::building::pairs;
use super::forms::Parser::{Definition, Expression};
use super::names::{derived, plain};
use super::record::written;
use super::{Binding, Build, Expander, Export, Form, Read, Sexp, Use, form};
use crate::lang::scheme::libraries::{ABSTRACTION, PLAI};
use crate::lang::token::require_distinct;
use crate::syntax::{
    Datum, Field, FieldTest, FieldTests, IfForm, Kind, Name, NodeId, Pattern, Patterns, Piece,
    RecordId, RecordOperation, RecordOrigin, RecordProcedure, RecordType, Span, Symbol,
    structure_procedures, text,
};

const CASES: &str = "a datatype's name, a value, and (VARIANT (FIELD …) BODY) …";

pub(super) const FORMS: &[Form] = &[
    // Advanced Student has a `define-datatype` of its own, which is another form.
    form(
        "define-datatype",
        "a name, a predicate's name, and (VARIANT (FIELD PREDICATE) …) …",
        Definition(datatype),
    )
    .only_if(|it| !it.is_teaching()),
    form("define-type", "a name, and (VARIANT (FIELD PREDICATE) …) …", Definition(datatype))
        .only_if(has_types),
    form("cases", CASES, Expression(cases)),
    form("type-case", CASES, Expression(cases)).only_if(has_types),
];

fn has_types(keyword: Export) -> bool {
    [&ABSTRACTION, &PLAI].contains(&keyword.library)
}

struct Variant {
    name: Name,
    fields: Vec<Name>,
    predicates: Vec<Sexp>,
}

pub(super) fn datatype(this: &mut Expander, used: &Use) -> Read<Build> {
    let form = &this.written_out(used)?;
    let (name, test, variants) = match (form.name(), form.parts()) {
        ("define-datatype", [name, test, variants @ ..]) => {
            (this.name(name)?, written(this.name(test)?, RecordOperation::Test), variants)
        }
        ("define-type", [name, variants @ ..]) => {
            let name = this.name(name)?;
            let test = written(derived(name, &format!("{}?", name.symbol)), RecordOperation::Test);
            (name, RecordProcedure { suffix_length: Some("?".len()), ..test }, variants)
        }
        _ => return Err(this.malformed(used)),
    };
    let (is_mutable, variants) = match variants {
        _ if *form.keyword.library != PLAI => (false, variants),
        [option, variants @ ..] if option.word() == "#:immutable" => (false, variants),
        _ => (true, variants),
    };
    let variants = variants.iter().map(|it| this.variant(it)).collect::<Read<Vec<_>>>()?;
    require_distinct(&this.tree, &Vec::from_iter(variants.iter().map(|variant| variant.name)))?;

    // The types of the variants come straight after the datatype's own.
    let id = RecordId(this.tree.records.len() as u32);
    let variant_ids = (id.0 + 1..).map(RecordId);
    let mut procedures = vec![test];
    for (variant, id) in variants.iter().zip(variant_ids.clone()) {
        let fields = variant.fields.iter().map(|it| Field { name: it.symbol, is_mutable });
        let mut own =
            structure_procedures(variant.name, &["", "make-"], 0, &Vec::from_iter(fields));
        own.truncate(if form.name() == "define-datatype" { 2 } else { usize::MAX });
        procedures.extend(own.into_iter().map(|it| RecordProcedure { variant: Some(id), ..it }));
    }
    let bare = |name| RecordType {
        is_transparent: true,
        ..RecordType::bare(plain(name), form.sexp.span, RecordOrigin::TopLevel)
    };
    this.define_record_type(RecordType { procedures, ..bare(name) })?;
    for Variant { name, fields, .. } in &variants {
        let fields = fields.iter().map(|field| field.symbol.plain()).collect();
        this.add_record_type(RecordType { parent: Some(id), fields, ..bare(*name) })?;
    }
    this.name_type(name, id);

    let span = used.span;
    Ok(Box::new(move |this| {
        let mut children = vec![];
        for (variant, id) in variants.iter().zip(variant_ids) {
            let tests = this.field_tests(variant)?;
            children.extend(tests.at_once.iter().map(|test| test.predicate));
            children.extend(tests.in_steps.map(|(_, body)| body));
            this.tree.records[id].tests = tests;
        }
        this.tree.add(Kind::Record(id), span, children)
    }))
}

fn cases(this: &mut Expander, form: &Use) -> Read {
    let [name, subject, clauses @ ..] = form.parts() else { return Err(this.malformed(form)) };
    let Name { symbol, span } = this.name(name)?;
    let datatype = match this.binding(name) {
        Some(Binding::Type(id))
            if this.tree.records[id].procedures[0].operation == RecordOperation::Test =>
        {
            id
        }
        None if !this.tree.refusals.is_empty()
            || this.context.unknown_source(this.module).is_some() =>
        {
            let what = format!("{} of a type that no definition here has", form.name());
            return this.lacking(span, &what);
        }
        _ => return this.mistake(span, format!("{symbol} is not the name of a datatype")),
    };
    let subject = this.expression(subject)?;
    let mut missing =
        Vec::from_iter(this.tree.records[datatype].procedures.iter().filter_map(|it| it.variant));
    missing.dedup();
    let mut nodes = vec![];
    for (index, clause) in clauses.iter().enumerate() {
        nodes.push(match clause.list() {
            Some([mark, body @ ..])
                if mark.word() == "else" && !body.is_empty() && index + 1 == clauses.len() =>
            {
                if missing.is_empty() && *form.keyword.library == PLAI {
                    let message =
                        "type-case: else cannot be reached, since each variant has a clause";
                    this.reject(this.tree.error(clause.span, message));
                }
                missing.clear();
                this.clause_of_cases(datatype, None, &[], clause.span, body)?
            }
            Some([name, fields, body @ ..])
                if let (Some(fields), [_, ..]) = (fields.list(), body) =>
            {
                let name = this.name(name)?;
                let (variant, maker) =
                    this.variant_named(datatype, &missing, name, fields.len())?;
                missing.retain(|&other| other != variant);
                this.clause_of_cases(datatype, Some((maker, name.span)), fields, clause.span, body)?
            }
            _ => {
                let message = "expected a clause: (VARIANT (FIELD …) BODY), or last (else BODY)";
                return this.mistake(clause.span, message);
            }
        });
    }
    if !missing.is_empty() {
        let missing =
            Vec::from_iter(missing.iter().map(|&id| this.tree.records[id].name.to_string()));
        let message = format!("{}: there is no clause for {}", form.name(), text::listed(&missing));
        return this.mistake(form.span, message);
    }
    this.add_match(form, vec![subject], nodes)
}

impl Expander {
    fn variant(&self, form: &Sexp) -> Read<Variant> {
        let expected =
            || self.tree.error(form.span, "expected a variant: (NAME (FIELD PREDICATE) …)");
        let Some([name, fields @ ..]) = form.list() else { return Err(expected()) };
        if let Some(field) = fields.iter().find(|it| it.list().is_none_or(|parts| parts.len() != 2))
        {
            return self.mistake(field.span, "expected a field: (NAME PREDICATE)");
        }
        let pairs = pairs(fields).unwrap_or_default();
        let fields = self.distinct_names(pairs.iter().map(|[name, _]| *name))?;
        let predicates = pairs.iter().map(|&[_, predicate]| predicate.clone()).collect();
        Ok(Variant { name: self.name(name)?, fields, predicates })
    }

    fn field_tests(&mut self, variant: &Variant) -> Read<FieldTests> {
        let mut at_once = vec![];
        let mut others = vec![];
        for (field, form) in variant.predicates.iter().enumerate() {
            let (mut predicate, mut depth) = (form, 0);
            while let ("list-of" | "listof", [of_item]) = self.split(predicate) {
                (predicate, depth) = (of_item, depth + 1);
            }
            if self.takes_no_step(predicate) {
                let predicate = self.expression(predicate)?;
                at_once.push(FieldTest { field, predicate, depth });
            } else {
                others.push(field);
            }
        }
        if others.is_empty() {
            return Ok(FieldTests { at_once, in_steps: None });
        }
        let mut body = self.hidden_slot(variant.fields.len(), field_at(variant.name.span))?;
        for &field in others.iter().rev() {
            body = self.test_in_steps(variant, field, body)?;
        }
        let scope = self.tree.add_scope_of_rewrite(self.tree.nodes[body].span);
        Ok(FieldTests { at_once, in_steps: Some((scope, body)) })
    }

    fn takes_no_step(&self, predicate: &Sexp) -> bool {
        self.is_builtin_predicate(predicate)
            || self.keyword(predicate) == "any/c"
            || matches!(self.operation_of(predicate), Some((id, RecordOperation::Test))
                if self.tree.records[id].procedures[0].operation == RecordOperation::Test)
    }

    /// Builds `(if (PREDICATE VALUE) PASSED (eopl:error 'VARIANT "bad value for …" VALUE))`.
    fn test_in_steps(&mut self, variant: &Variant, field: usize, passed: NodeId) -> Read {
        let span = variant.predicates[field].span;
        if let (
            keyword @ ("->" | "->*" | "->i" | "box/c" | "vectorof" | "vector/c" | "hash/c"),
            _,
        ) = self.split(&variant.predicates[field])
        {
            let refusal = self.lacking(span, &format!("{keyword} as the contract of a field"));
            return self.or_refused(&variant.predicates[field], refusal);
        }
        let predicate = self.expression(&variant.predicates[field])?;
        let call = vec![predicate, self.hidden_slot(field, field_at(span))?];
        let test = self.tree.add(Kind::Call, span, call)?;
        let name = variant.fields[field].symbol.as_str().replace('~', "~~");
        let message = format!("bad value for {name} field: ~e");
        let complaint = [
            self.tree.add_literal(Datum::Symbol(variant.name.symbol.plain()), span.before())?,
            self.tree.add_literal(Datum::Text(message.into()), span.before())?,
            self.hidden_slot(field, field_at(span))?,
        ];
        let failed = self.call_of_builtin("eopl:error", span, &complaint)?;
        self.tree.add(Kind::If(IfForm::If), span, vec![test, passed, failed])
    }

    /// The variant that a clause names, and the index of its constructor among the procedures of
    /// the datatype. `missing` are the variants that have no clause yet.
    fn variant_named(
        &self,
        datatype: RecordId,
        missing: &[RecordId],
        name: Name,
        fields: usize,
    ) -> Read<(RecordId, usize)> {
        let (records, symbol) = (&self.tree.records, name.symbol.plain());
        let mut procedures = records[datatype].procedures.iter().enumerate();
        let found = procedures.find_map(|(index, it)| {
            Some((it.variant.filter(|&id| records[id].name == symbol)?, index))
        });
        let mistake = match found {
            None => format!("{symbol} is not a variant of {}", records[datatype].name),
            Some((variant, _)) if !missing.contains(&variant) => {
                format!("{symbol} has a clause already")
            }
            Some((variant, _)) if records[variant].fields.len() != fields => {
                let has = text::counted(records[variant].fields.len(), "field");
                format!("{symbol} has {has}, but its clause has {fields}")
            }
            Some(found) => return Ok(found),
        };
        self.mistake(name.span, mistake)
    }

    /// Builds a clause of `cases`. `maker` has the index of a variant's constructor, and where the
    /// clause names it. It is `None` for the `else` clause, which takes any value of the datatype.
    fn clause_of_cases(
        &mut self,
        datatype: RecordId,
        maker: Option<(usize, Span)>,
        fields: &[Sexp],
        span: Span,
        body: &[Sexp],
    ) -> Read {
        let variables = fields.iter().map(|field| self.name(field)).collect::<Read<Vec<_>>>()?;
        let (mut pattern, mut pieces) = (Pattern::Satisfying(0), vec![Piece::Text("else".into())]);
        if maker.is_some() {
            pattern = Pattern::Record(0, (0..variables.len()).map(Pattern::Variable).collect());
            pieces = vec![Piece::Child(0), Piece::Text(" (".into())];
            for slot in 0..variables.len() {
                pieces.extend((slot > 0).then(|| Piece::Text(" ".into())));
                pieces.push(Piece::Variable(slot));
            }
            pieces.push(Piece::Text(")".into()));
        }
        let (procedure, place) = maker.unwrap_or((0, span.before()));
        let RecordType { name, procedures, .. } = &self.tree.records[datatype];
        let patterns = Patterns {
            each: vec![pattern],
            written: vec![pieces],
            datatype: Some(*name),
            ..Patterns::default()
        };
        let named = self.again(procedures[procedure].reference, place)?;
        let kind = Kind::PatternClause(self.tree.add_patterns(patterns));
        self.binder((kind, "cases", span), &variables, vec![named], |this| this.body(body))
    }
}

/// A name for a slot of a constructor's rule.
fn field_at(span: Span) -> Name {
    Name { symbol: Symbol::new("field"), span: span.before() }
}
