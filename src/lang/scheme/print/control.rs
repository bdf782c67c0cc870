//! Printing the control forms, such as `guard` and `let/cc`, and the forms for several values.

use super::{Scheme, formals, parts_if, statements};
use crate::lang::{Form, Printer, Term};
use crate::syntax::{ControlForm, Kind, ValuesForm};

impl Scheme<'_> {
    pub(super) fn control(self, keyword: &str, style: ControlForm, form: &Form, out: &mut Printer) {
        let name = form.names.first().map_or("", |name| name);
        match (style, &form.parts[..]) {
            (ControlForm::Guard, [body, handler]) => {
                let mut clauses = parts_if(handler, Kind::Cond);
                // The expander added the last clause, which raises again, so it is not printed.
                if let ([_, _], [written @ .., last]) = (&form.names[..], clauses)
                    && last.as_form().is_some()
                {
                    clauses = written;
                }
                let head = |out: &mut Printer| {
                    out.text("guard ");
                    out.bracketed(name, clauses, |out, clause| self.term(clause, out));
                };
                self.block(head, statements(body), out);
            }
            (ControlForm::WithHandlers, [operands @ .., body, _])
            | (ControlForm::Parameterize, [operands @ .., body]) => {
                let [_, of_list, of_pair] = self.brackets(form);
                let head = |out: &mut Printer| {
                    out.text(&format!("{keyword} "));
                    Self::column(out, of_list, operands.chunks(2), |out, pair| {
                        Self::column(out, of_pair, pair, |out, part| self.term(part, out))
                    });
                };
                self.block(head, statements(body), out);
            }
            (ControlForm::Capture(_), [body]) => {
                self.block(|out| out.text(&format!("{keyword} {name}")), statements(body), out)
            }
            (ControlForm::Continuation, body) => {
                let formals = formals(&form.names, form.has_rest);
                self.block(|out| out.text(&format!("{keyword} {formals}")), body, out)
            }
            (_, parts) => out.bracketed(keyword, parts, |out, part| self.term(part, out)),
        }
    }

    pub(super) fn case_lambda(self, clauses: &[Term], out: &mut Printer) {
        out.group(2, |out| {
            out.text("(case-lambda");
            for clause in clauses {
                out.gap();
                let Some(lambda) = clause.as_form() else {
                    self.term(clause, out);
                    continue;
                };
                out.group(1, |out| {
                    out.enclosed(self.brackets(lambda)[0], |out| {
                        out.text(&formals(&lambda.names, lambda.has_rest));
                        self.each(statements(lambda.body().0), out);
                    });
                });
            }
            out.text(")");
        });
    }

    pub(super) fn let_values(
        self,
        keyword: &str,
        style: ValuesForm,
        first: &Form,
        out: &mut Printer,
    ) {
        let is_continued = |form: &&Form| {
            style == ValuesForm::Sequential
                && form.source == first.source
                && matches!(form.kind, Kind::LetValues(..))
        };
        let mut body = first.body().0;
        let mut bindings = vec![];
        let mut next = Some(first);
        while let Some(form) = next {
            bindings.extend(self.bindings_of_values(form));
            body = form.body().0;
            next = body.bare_form().filter(is_continued);
        }
        let [_, of_list, of_binding] = self.brackets(first);
        let head = |out: &mut Printer| {
            out.text(&format!("{keyword} "));
            if let (ValuesForm::Receive, [(formals, values)]) = (style, &bindings[..]) {
                out.text(&format!("{formals} "));
                return self.term(values, out);
            }
            Self::column(out, of_list, bindings, |out, (formals, values)| {
                self.binding(of_binding, &formals, &[values], out)
            });
        };
        self.block(head, statements(body), out);
    }

    /// Each list of names as it is written, with its expression.
    fn bindings_of_values(self, form: &Form) -> Vec<(String, &Term)> {
        let Kind::LetValues(_, id) = form.kind else { return vec![] };
        let mut names = form.names.iter().cloned();
        let lists = self.program.tree.formals[id].iter().map(|list| {
            let own: Vec<_> = names.by_ref().take(list.names.len()).collect();
            formals(&own, list.has_rest)
        });
        lists.zip(form.body().1).collect()
    }

    /// The keyword and the operand of a `(delay (force e))` that was written as one form.
    pub(super) fn delay_force<'t>(
        self,
        form: &Form,
        delayed: &'t Term,
    ) -> Option<(&'static str, &'t [Term])> {
        let source = self.program.tree.sources.text(form.source?).get(1..)?;
        let keyword = ["delay-force", "make-promise-lazy", "lazy"]
            .into_iter()
            .find(|keyword| source.split_whitespace().next() == Some(keyword))?;
        Some((keyword, delayed.bare_form()?.parts.get(1..)?))
    }
}
