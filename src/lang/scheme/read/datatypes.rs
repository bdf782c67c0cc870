//! Datatypes: EoPL's `define-datatype` and `cases`, and HtDP's `define-type` and `type-case`.
//!
//! A datatype is a record type with no fields, and each variant is a type that has it as its parent.
//! `cases` is a match with one pattern for each.
//!
//! A constructor tests its arguments. With built-in predicates and those of datatypes that takes no
//! step, so that `(node (leaf 1) (leaf 2))` is a value. Any other predicate is called in steps:
//!
//!     (bound 'x env)
//!     (if (environment? env) (bound 'x env) (eopl:error …))
//!
//! The call in the middle of that `if` is the finished record, and is not made again.

use super::structures::{Field, Mutability, structure_procedures};
use super::{Read, Reader};
use crate::lang::scheme::builtins;
use crate::lang::sexp::Sexp;
use crate::lang::token::require_distinct;
use crate::syntax::*;

/// A definition, taken apart.
struct Written<'s> {
    name: Name,
    predicate: Name,
    variants: Vec<WrittenVariant<'s>>,
}

struct WrittenVariant<'s> {
    name: Name,
    fields: Vec<Name>,
    predicates: Vec<&'s Sexp>,
}

impl Reader<'_> {
    /// Advanced Student has a `define-datatype` of its own, which is another form.
    pub(super) fn defines_datatype(&self, keyword: &str) -> bool {
        let is_teachpacks = keyword == "define-type" && self.names.is_of_abstraction(keyword);
        is_teachpacks || (keyword == "define-datatype" && !self.names.is_teaching(keyword))
    }

    /// Lets the whole file use a datatype. A mistake is reported when its definition is read.
    pub(super) fn note_datatype(&mut self, form: &Sexp) {
        if self.defines_datatype(self.split(form).0)
            && let Ok(written) = self.written_datatype(form)
        {
            let variant =
                |it: &WrittenVariant| Variant { name: it.name.symbol, fields: it.fields.len() };
            self.tree.datatypes.push(Datatype {
                name: written.name.symbol,
                predicate: written.predicate.symbol,
                variants: written.variants.iter().map(variant).collect(),
            });
        }
    }

    fn written_datatype<'s>(&self, form: &'s Sexp) -> Read<Written<'s>> {
        let (name, predicate, variants) = match self.split(form) {
            ("define-datatype", [name, predicate, variants @ ..]) => {
                (self.name(name)?, self.name(predicate)?, variants)
            }
            ("define-type", [name, variants @ ..]) => {
                let name = self.name(name)?;
                (name, Name { symbol: Symbol::new(&format!("{}?", name.symbol)), ..name }, variants)
            }
            _ => {
                return Err(self.malformed(
                    form,
                    "a name, a predicate's name, and (VARIANT (FIELD PREDICATE) …) …",
                ));
            }
        };
        let variants =
            variants.iter().map(|it| self.written_variant(it)).collect::<Read<Vec<_>>>()?;
        require_distinct(self.tree, &Vec::from_iter(variants.iter().map(|variant| variant.name)))?;
        Ok(Written { name, predicate, variants })
    }

    fn written_variant<'s>(&self, form: &'s Sexp) -> Read<WrittenVariant<'s>> {
        let Some([name, fields @ ..]) = form.list() else {
            return Err(self
                .tree
                .error(form.span, "expected a variant: (NAME (FIELD PREDICATE) …)"));
        };
        let field = |form: &'s Sexp| match form.list() {
            Some([name, predicate]) => Ok((self.name(name)?, predicate)),
            _ => Err(self.tree.error(form.span, "expected a field: (NAME PREDICATE)")),
        };
        let (fields, predicates): (Vec<_>, _) = fields.iter().map(field).collect::<Read<_>>()?;
        require_distinct(self.tree, &fields)?;
        Ok(WrittenVariant { name: self.name(name)?, fields, predicates })
    }

    pub(super) fn datatype(&mut self, form: &Sexp) -> Read {
        if form.template.is_some() {
            return Err(self.unsupported(form.span, "a datatype that a macro makes"));
        }
        let Written { name, predicate, variants } = self.written_datatype(form)?;
        let bare = |name| RecordType {
            is_transparent: true,
            ..RecordType::bare(name, form.span, RecordOrigin::TopLevel)
        };
        let id = self.add_record_type(bare(name))?;
        let suffix_length = (predicate.span == name.span).then_some("?".len());
        let test = RecordOperation::Test;
        let mut procedures = vec![RecordProcedure {
            reference: predicate.into(),
            operation: test,
            variant: None,
            suffix_length,
        }];
        let mut children = vec![];
        for variant in &variants {
            let tests = self.field_tests(variant)?;
            children.extend(tests.at_once.iter().map(|test| test.predicate));
            children.extend(tests.in_steps.map(|(_, body)| body));
            let fields: Vec<_> = variant.fields.iter().map(|field| field.symbol).collect();
            let immutable = |&name| Field { name, mutability: Mutability::Immutable };
            let mut own = structure_procedures(
                variant.name,
                &["", "make-"],
                0,
                &Vec::from_iter(fields.iter().map(immutable)),
            );
            if form.head() == "define-datatype" {
                own.retain(|procedure| matches!(procedure.operation, RecordOperation::Make(_)));
            }
            let variant = self.add_record_type(RecordType {
                parent: Some(id),
                fields,
                tests,
                ..bare(variant.name)
            })?;
            procedures
                .extend(own.into_iter().map(|it| RecordProcedure { variant: Some(variant), ..it }));
        }
        self.tree.records[id].procedures = procedures;
        self.tree.add(Kind::Record(id), form.span, children)
    }

    fn field_tests(&mut self, variant: &WrittenVariant) -> Read<FieldTests> {
        let mut at_once = vec![];
        let mut others = vec![];
        for (field, &form) in variant.predicates.iter().enumerate() {
            let (predicate, is_of_each_item) = match self.split(form) {
                ("list-of", [of_item]) => (of_item, true),
                _ => (form, false),
            };
            if self.takes_no_step(predicate) {
                at_once.push(FieldTest {
                    field,
                    predicate: self.expression(predicate)?,
                    is_of_each_item,
                });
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
        let is_builtin = |word: &str| word.ends_with('?') && builtins::exists(word);
        let word = self.unhidden_word(predicate);
        is_builtin(self.keyword(predicate))
            || self.tree.datatypes.iter().any(|it| it.predicate.as_str() == word)
    }

    /// `(if (PREDICATE VALUE) PASSED (eopl:error 'VARIANT "bad value for FIELD field: ~e" VALUE))`
    fn test_in_steps(&mut self, variant: &WrittenVariant, field: usize, passed: NodeId) -> Read {
        let span = variant.predicates[field].span;
        let call = vec![
            self.expression(variant.predicates[field])?,
            self.hidden_slot(field, field_at(span))?,
        ];
        let test = self.tree.add(Kind::Call, span, call)?;
        let message = format!(
            "bad value for {} field: ~e",
            variant.fields[field].symbol.as_str().replace('~', "~~")
        );
        let complaint = [
            self.tree.add_literal(Datum::Symbol(variant.name.symbol), span.before())?,
            self.tree.add_literal(Datum::Text(message.into()), span.before())?,
            self.hidden_slot(field, field_at(span))?,
        ];
        let failed = self.call_of_builtin("eopl:error", span, &complaint)?;
        self.tree.add(Kind::If(IfForm::If), span, vec![test, passed, failed])
    }

    pub(super) fn cases(&mut self, form: &Sexp, parts: &[Sexp]) -> Read {
        let [name, subject, clauses @ ..] = parts else {
            return Err(
                self.malformed(form, "a datatype's name, a value, and (VARIANT (FIELD …) BODY) …")
            );
        };
        let name = self.name(name)?;
        let Some(datatype) = self.tree.datatypes.iter().rfind(|it| it.name == name.symbol).cloned()
        else {
            let what = format!("{} of a type that no definition here has", form.head());
            return Err(match self.tree.refusals.is_empty() {
                true => self
                    .tree
                    .error(name.span, format!("{} is not the name of a datatype", name.symbol)),
                false => self.unsupported(name.span, &what),
            });
        };
        let subject = self.expression(subject)?;
        let mut missing: Vec<_> = datatype.variants.iter().map(|variant| variant.name).collect();
        let mut nodes = vec![];
        for (index, clause) in clauses.iter().enumerate() {
            nodes.push(match clause.list() {
                Some([mark, body @ ..])
                    if mark.word() == "else" && !body.is_empty() && index + 1 == clauses.len() =>
                {
                    missing.clear();
                    self.else_clause(&datatype, clause, body)?
                }
                Some([variant, fields, body @ ..])
                    if let (Some(fields), [_, ..]) = (fields.list(), body) =>
                {
                    let variant = self.name(variant)?;
                    self.require_variant(&datatype, &missing, variant, fields.len())?;
                    missing.retain(|&other| other != variant.symbol);
                    self.variant_clause(&datatype, clause, variant, fields, body)?
                }
                _ => {
                    return Err(self.tree.error(
                        clause.span,
                        "expected a clause: (VARIANT (FIELD …) BODY), or last (else BODY)",
                    ));
                }
            });
        }
        if !missing.is_empty() {
            let missing = text::listed(&Vec::from_iter(missing.iter().map(Symbol::to_string)));
            return Err(self
                .tree
                .error(form.span, format!("{}: there is no clause for {missing}", form.head())));
        }
        self.add_match(form, vec![subject], nodes)
    }

    /// `missing` are the variants that have no clause yet.
    fn require_variant(
        &self,
        datatype: &Datatype,
        missing: &[Symbol],
        name: Name,
        fields: usize,
    ) -> Read<()> {
        let variant = name.symbol;
        let mistake = match datatype.variant(variant.as_str()) {
            None => format!("{variant} is not a variant of {}", datatype.name),
            Some(_) if !missing.contains(&variant) => format!("{variant} has a clause already"),
            Some(known) if known.fields != fields => {
                format!(
                    "{variant} has {}, but its clause has {fields}",
                    text::counted(known.fields, "field")
                )
            }
            Some(_) => return Ok(()),
        };
        Err(self.tree.error(name.span, mistake))
    }

    fn variant_clause(
        &mut self,
        datatype: &Datatype,
        clause: &Sexp,
        variant: Name,
        fields: &[Sexp],
        body: &[Sexp],
    ) -> Read {
        let variables = fields.iter().map(|field| self.name(field)).collect::<Read<Vec<_>>>()?;
        require_distinct(self.tree, &variables)?;
        let mut pieces = vec![Piece::Child(0), Piece::Text(" (".into())];
        for slot in 0..variables.len() {
            pieces.extend((slot > 0).then(|| Piece::Text(" ".into())));
            pieces.push(Piece::Variable(slot));
        }
        pieces.push(Piece::Text(")".into()));
        let pattern = Pattern::Record(0, (0..variables.len()).map(Pattern::Variable).collect());
        let patterns = one_pattern(datatype, pattern, pieces);
        self.clause_naming(variant, patterns, &variables, clause, body)
    }

    /// It takes only values of the datatype.
    fn else_clause(&mut self, datatype: &Datatype, clause: &Sexp, body: &[Sexp]) -> Read {
        let predicate = Name { symbol: datatype.predicate, span: clause.span.before() };
        let patterns =
            one_pattern(datatype, Pattern::Satisfying(0), vec![Piece::Text("else".into())]);
        self.clause_naming(predicate, patterns, &[], clause, body)
    }

    /// `name` is the one that its pattern mentions.
    fn clause_naming(
        &mut self,
        name: Name,
        patterns: Patterns,
        variables: &[Name],
        clause: &Sexp,
        body: &[Sexp],
    ) -> Read {
        let children = vec![
            self.tree.add_reference(name)?,
            self.with_names(variables, |reader| reader.body(body))?,
        ];
        let kind = Kind::PatternClause(self.tree.add_patterns(patterns));
        self.tree.add_binder(kind, "cases", clause.span, variables, children)
    }
}

fn one_pattern(datatype: &Datatype, pattern: Pattern, written: Vec<Piece>) -> Patterns {
    Patterns {
        each: vec![pattern],
        written: vec![written],
        datatype: Some(datatype.name),
        ..Patterns::default()
    }
}

/// A name for a slot of a constructor's rule.
fn field_at(span: Span) -> Name {
    Name { symbol: Symbol::new("field"), span: span.before() }
}
