//! Quotation and quasi-quotation.

use super::forms::Parser::{Auxiliary, Expression};
use super::{Expander, Form, Item, Read, Sexp, Use, form};
use crate::lang::scheme::sexps::datum;
use crate::syntax::{Datum, Kind, NodeId, Span};

pub(super) const FORMS: &[Form] = &[
    form("quote", "one part", Expression(quote)),
    form("quasiquote", "one part", Expression(quasiquote)),
    form("unquote", "inside a quasi-quotation", Expression(unquote)),
    form("unquote-splicing", "inside a quasi-quotation", Auxiliary),
];

fn quote(this: &mut Expander, form: &Use) -> Read {
    let [datum] = form.parts() else { return Err(this.malformed(form)) };
    this.quoted(datum, form.span)
}

fn quasiquote(this: &mut Expander, form: &Use) -> Read {
    let [datum] = form.parts() else { return Err(this.malformed(form)) };
    if this.is_quoted_original(datum) {
        return this.quoted(datum, form.span);
    }
    let mut operands = vec![];
    let template = this.template(datum, 1, &mut operands)?;
    let constant = this.tree.add_constant(template);
    let kind = if operands.is_empty() { Kind::Literal(constant) } else { Kind::Template(constant) };
    this.tree.add(kind, form.span, operands)
}

/// Outside a quasi-quotation, only a rewrite rule has a use for a comma.
fn unquote(this: &mut Expander, form: &Use) -> Read {
    match form.parts() {
        [call] if this.rule.is_some() => this.computed_slot(call),
        _ => Err(this.misplaced(form)),
    }
}

fn is_mark(form: &Sexp) -> bool {
    matches!(form.word(), "unquote" | "unquote-splicing" | "quasiquote")
}

fn has_mark(form: &Sexp) -> bool {
    is_mark(form) || form.children().any(has_mark)
}

impl Expander {
    pub(super) fn quoted(&mut self, form: &Sexp, span: Span) -> Read {
        if let Some(table) = self.literal_table(form, span)? {
            return Ok(table);
        }
        let constant = self.tree.add_constant(datum(&self.tree, form)?);
        if let Some(originals) = &mut self.originals
            && let template = originals.template(&self.tree, form)?
            && template.has_holes()
        {
            originals.quotations.push((constant, template));
        }
        self.tree.add(Kind::Literal(constant), span, vec![])
    }

    /// Whether a part of a quasi-quotation is data that `eval` was given, with nothing to fill in.
    fn is_quoted_original(&self, form: &Sexp) -> bool {
        self.originals.as_ref().is_some_and(|it| it.number_of(form).is_some() && !has_mark(form))
    }

    /// `#hash((a . 1))` is read as `(hash 'a 1)`.
    pub(super) fn literal_table(&mut self, form: &Sexp, span: Span) -> Read<Option<NodeId>> {
        let ("#hash" | "#hasheq" | "#hasheqv", Some([_, entries])) = (form.head(), form.list())
        else {
            return Ok(None);
        };
        let mut call = vec![self.builtin_literal(&form.head()[1..], span)?];
        for entry in entries.list().unwrap_or(std::slice::from_ref(entries)) {
            let (key, value) = match &entry.item {
                Item::List(items, Some(tail)) if items.len() == 1 => (&items[0], (**tail).clone()),
                Item::List(items, tail) if !items.is_empty() => {
                    (&items[0], entry.with(Item::List(items[1..].into(), tail.clone())))
                }
                _ => return self.mistake(entry.span, "expected an entry: (KEY . VALUE)"),
            };
            call.push(self.quoted(key, entry.span.before())?);
            call.push(self.quoted(&value, entry.span.before())?);
        }
        self.tree.add(Kind::Call, span, call).map(Some)
    }

    /// Reads a quasi-quoted `form`, inside `level` quasi-quotations. Only level 1 is evaluated.
    fn template(&mut self, form: &Sexp, level: usize, operands: &mut Vec<NodeId>) -> Read<Datum> {
        match &form.item {
            _ if level == 1 && self.is_quoted_original(form) => {
                operands.push(self.quoted(form, form.span)?);
                Ok(Datum::Unquote(operands.len() - 1))
            }
            Item::List(items, tail) => self.template_list(items, tail.as_deref(), level, operands),
            Item::Vector(items) => {
                let items = items.iter().map(|item| self.template(item, level, operands));
                items.collect::<Read<_>>().map(Datum::Vector)
            }
            _ => datum(&self.tree, form),
        }
    }

    fn template_list(
        &mut self,
        items: &[Sexp],
        tail: Option<&Sexp>,
        level: usize,
        operands: &mut Vec<NodeId>,
    ) -> Read<Datum> {
        let (items, tail) = match (items, tail) {
            ([mark, inner], None) if is_mark(mark) => {
                let level = if mark.word() == "quasiquote" { level + 1 } else { level - 1 };
                if level > 0 {
                    let items =
                        vec![datum(&self.tree, mark)?, self.template(inner, level, operands)?];
                    return Ok(Datum::List(items, None));
                }
                operands.push(self.expression(inner)?);
                let hole = if mark.word() == "unquote" { Datum::Unquote } else { Datum::Splice };
                return Ok(hole(operands.len() - 1));
            }
            // `(a . ,b)` reads as `(a unquote b)`.
            ([before @ .., mark, _], None) if is_mark(mark) => {
                (before, Some((&items[before.len()..], None)))
            }
            (_, tail) => (items, tail.map(|tail| (&[][..], Some(tail)))),
        };
        let items =
            items.iter().map(|item| self.template(item, level, operands)).collect::<Read<_>>()?;
        let tail = match tail {
            Some((_, Some(tail))) => Some(self.template(tail, level, operands)?),
            Some((marked, None)) => Some(self.template_list(marked, None, level, operands)?),
            None => None,
        };
        Ok(Datum::List(items, tail.map(Box::new)))
    }
}
