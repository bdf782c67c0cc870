//! The forms that take several values from one expression.

use super::{Read, Reader};
use crate::lang::sexp::{Item, Sexp};
use crate::lang::token::require_distinct;
use crate::syntax::*;

/// The names in a list such as `(a b . rest)`. Anything else in it is passed over.
pub(super) fn names_in(formals: &Sexp) -> Vec<Name> {
    match &formals.item {
        Item::List(fixed, rest) => {
            fixed.iter().chain(rest.as_deref()).filter_map(Sexp::name).collect()
        }
        _ => formals.name().into_iter().collect(),
    }
}

impl Reader<'_> {
    fn formals(&self, form: &Sexp) -> Read<Formals> {
        let (fixed, rest) = match &form.item {
            Item::List(fixed, rest) => (&fixed[..], rest.as_deref()),
            _ => (&[][..], Some(form)),
        };
        let names =
            fixed.iter().chain(rest).map(|form| self.name(form)).collect::<Read<Vec<_>>>()?;
        require_distinct(self.tree, &names)?;
        Ok(Formals {
            names: names.into_iter().map(Reference::from).collect(),
            has_rest: rest.is_some(),
        })
    }

    /// Each binding is its formals and its expression. Those of `let*-values` nest.
    pub(super) fn let_values(
        &mut self,
        form: &Sexp,
        keyword: &str,
        bindings: &[[&Sexp; 2]],
        body: &[Sexp],
    ) -> Read {
        let (style, at_once) = match keyword {
            "let*-values" => (ValuesForm::Sequential, bindings.len().min(1)),
            "receive" => (ValuesForm::Receive, 1),
            _ => (ValuesForm::Parallel, bindings.len()),
        };
        let (own, later) = bindings.split_at(at_once);
        let lists =
            own.iter().map(|[formals, _]| self.formals(formals)).collect::<Read<Vec<_>>>()?;
        let names: Vec<_> = own.iter().flat_map(|[formals, _]| names_in(formals)).collect();
        require_distinct(self.tree, &names)?;
        if later.len() > MAX_NESTING {
            return Err(self.tree.error(form.span, Tree::TOO_DEEP));
        }

        let mut children =
            own.iter().map(|[_, values]| self.expression(values)).collect::<Read<Vec<_>>>()?;
        children.push(self.with_names(&names, |reader| match later {
            [] => reader.body(body),
            _ => reader.let_values(form, keyword, later, body),
        })?);
        let kind = Kind::LetValues(style, self.tree.add_formals(lists));
        let node = self.tree.add_binder(kind, keyword, form.span, &names, children)?;
        if let (Some([next, _]), Some(scope)) = (later.first(), self.tree.scope_mut(node)) {
            scope.region = next.span.to(body[body.len() - 1].span);
        }
        Ok(node)
    }

    pub(super) fn define_values(&mut self, form: &Sexp, parts: &[Sexp]) -> Read {
        let [formals, values] = parts else {
            return Err(self.malformed(form, "(define-values (NAME …) VALUES)"));
        };
        let formals = self.formals(formals)?;
        let values = self.expression(values)?;
        let kind = Kind::DefineValues(self.tree.add_formals(vec![formals]));
        self.tree.add(kind, form.span, vec![values])
    }
}
