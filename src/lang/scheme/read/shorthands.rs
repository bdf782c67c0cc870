//! Forms that are read as, and shown as, the longer ones that they stand for.
//!
//! | Written | Read as |
//! |---|---|
//! | `(begin0 a b)` | `(let ([result_1 a]) b result_1)` |
//! | `(thunk a)` | `(lambda () a)` |
//! | `(nand a b)`, `(nor a b)` | `(not (and a b))`, `(not (or a b))` |
//! | `(implies a b)` | `(if a b #t)` |
//! | `(signature …)` | `'signature`, since signatures are not checked |

use super::{Read, Reader};
use crate::lang::sexp::{Item, Sexp};
use crate::syntax::*;

impl Reader<'_> {
    /// Nothing, for any other form.
    pub(super) fn shorthand(
        &mut self,
        form: &Sexp,
        keyword: &str,
        parts: &[Sexp],
    ) -> Read<Option<NodeId>> {
        let span = form.span;
        let node = match (keyword, parts) {
            ("begin0", [first, others @ ..]) => {
                let name = self.unused_name("result", span);
                let value = self.expression(first)?;
                let mut statements = self.expressions(others)?;
                statements.push(self.tree.add_reference(name)?);
                let body = self.tree.add(Kind::Sequence { implicit: false }, span, statements)?;
                let kind = Kind::Let { form: LetForm::Parallel, continued: false };
                self.tree.add_binder(kind, "let", span, &[name], vec![value, body])?
            }
            ("thunk", [_, ..]) => {
                let no_parameters = Sexp { item: Item::List(vec![], None), ..form.clone() };
                self.lambda(span, &no_parameters, parts)?
            }
            ("nand" | "nor", _) => {
                let connective = if keyword == "nand" { Kind::And } else { Kind::Or };
                let inner = self.simple(connective(LastPart::InTailPosition), form, parts)?;
                self.call_of_builtin("not", span, &[inner])?
            }
            ("implies", [_, _]) => {
                let mut children = self.expressions(parts)?;
                children.push(self.tree.add_literal(Datum::Bool(true), span.before())?);
                self.tree.add(Kind::If(IfForm::If), span, children)?
            }
            ("signature", _) if self.names.is_teaching(keyword) => {
                self.tree.add_literal(Datum::Symbol(Symbol::new(keyword)), span)?
            }
            _ => return Ok(None),
        };
        Ok(Some(node))
    }
}
