//! The forms that take several values from one expression.

use super::forms::Parser::{Definition, Expression};
use super::names::plain;
use super::{Build, Expander, Form, Item, Read, Sexp, Use, form};
use crate::syntax::{Formals, Kind, LetForm, Name, NodeId, Reference, Span, ValuesForm};

pub(super) const FORMS: &[Form] = &[
    form("let-values let*-values", "(((NAME …) VALUES) …) and a body", Expression(let_values)),
    form("letrec-values", "(((NAME …) VALUES) …) and a body", Expression(letrec_values)),
    form("receive", "(receive (NAME …) VALUES BODY)", Expression(receive)),
    form("define-values", "(define-values (NAME …) VALUES)", Definition(define_values)),
];

fn let_values(this: &mut Expander, form: &Use) -> Read {
    let (bindings, body) = this.pairs_and_body(form)?;
    let style =
        if form.name() == "let-values" { ValuesForm::Parallel } else { ValuesForm::Sequential };
    this.bind_values(form, style, &bindings, body)
}

/// `letrec-values` is read as `(let () (define-values (NAME …) VALUES) … BODY)`.
fn letrec_values(this: &mut Expander, form: &Use) -> Read {
    let (bindings, body) = this.pairs_and_body(form)?;
    this.recursive(form, LetForm::Parallel, body, |this| {
        let defined = |[formals, values]: [&Sexp; 2]| {
            this.values_defined(formals, values, formals.span.to(values.span))
        };
        let builds = bindings.into_iter().map(defined).collect::<Read<Vec<_>>>()?;
        builds.into_iter().map(|build| build(this)).collect()
    })
}

fn receive(this: &mut Expander, form: &Use) -> Read {
    let [formals, values, _, ..] = form.parts() else { return Err(this.malformed(form)) };
    this.bind_values(form, ValuesForm::Receive, &[[formals, values]], &form.parts()[2..])
}

fn define_values(this: &mut Expander, form: &Use) -> Read<Build> {
    let [formals, values] = form.parts() else { return Err(this.malformed(form)) };
    this.values_defined(formals, values, form.span)
}

fn formals_of(names: &[Name], has_rest: bool) -> Formals {
    Formals { names: names.iter().map(|&name| Reference::from(plain(name))).collect(), has_rest }
}

impl Expander {
    fn values_defined(&mut self, formals: &Sexp, values: &Sexp, span: Span) -> Read<Build> {
        let (names, has_rest) = self.formals(formals)?;
        let names = names.into_iter().map(|name| self.define(name)).collect();
        let (formals, values) =
            (self.tree.add_formals(vec![Formals { names, has_rest }]), values.clone());
        Ok(Box::new(move |this| {
            let values = this.expression(&values)?;
            this.tree.add(Kind::DefineValues(formals), span, vec![values])
        }))
    }

    /// The names in a list such as `(a b . rest)`, and whether the last takes the remaining values.
    fn formals(&self, form: &Sexp) -> Read<(Vec<Name>, bool)> {
        let (fixed, rest) = match &form.item {
            Item::List(fixed, rest) => (&fixed[..], rest.as_deref()),
            _ => (&[][..], Some(form)),
        };
        Ok((self.distinct_names(fixed.iter().chain(rest))?, rest.is_some()))
    }

    /// Builds a `let-values` from pairs of formals and expression. Those of `let*-values` nest.
    fn bind_values(
        &mut self,
        form: &Use,
        style: ValuesForm,
        bindings: &[[&Sexp; 2]],
        body: &[Sexp],
    ) -> Read {
        let at_once = if style == ValuesForm::Sequential { 1 } else { bindings.len() };
        let (own, later) = bindings.split_at(at_once.min(bindings.len()));
        let (mut names, mut lists, mut children) = (vec![], vec![], vec![]);
        for [formals, values] in own {
            let (own_names, has_rest) = self.formals(formals)?;
            lists.push(formals_of(&own_names, has_rest));
            names.extend(own_names);
            children.push(self.expression(values)?);
        }
        let kind = Kind::LetValues(style, self.tree.add_formals(lists));
        let node =
            self.binder((kind, form.name(), form.span), &names, children, |this| match later {
                [] => this.body(body),
                _ => this.nested(&form.sexp, |this| this.bind_values(form, style, later, body)),
            })?;
        if let Some([next, _]) = later.first() {
            self.tree.set_region(node, next.span.to(body[body.len() - 1].span));
        }
        Ok(node)
    }

    /// Builds `(let-values ([(NAME …) VALUES]) BODY)` as a part of another form.
    pub(super) fn receiving(
        &mut self,
        names: &[Name],
        span: Span,
        values: NodeId,
        body: impl FnOnce(&mut Self) -> Read,
    ) -> Read {
        let formals = self.tree.add_formals(vec![formals_of(names, false)]);
        let kind = Kind::LetValues(ValuesForm::Parallel, formals);
        self.binder((kind, "let-values", span), names, vec![values], body)
    }
}
