//! Lambdas, and definitions, which may have a procedure's parameters in their header.

use super::{Scheme, statements};
use crate::lang::{Bracket, Form, Printer, Term};
use crate::syntax::{Formal, Kind};

/// The form that holds a lambda's defaults, if it has one.
fn defaults(lambda: &Form) -> Option<&Form> {
    lambda.body().0.as_form().filter(|form| matches!(form.kind, Kind::Defaults(_)))
}

fn body_of(lambda: &Form) -> &Term {
    defaults(lambda).unwrap_or(lambda).body().0
}

impl Scheme<'_> {
    pub(super) fn lambda(self, lambda: &Form, out: &mut Printer) {
        let head = |out: &mut Printer| match &lambda.names[..] {
            [all] if lambda.has_rest => out.text(&format!("lambda {all}")),
            _ => {
                out.text("lambda (");
                self.parameters(lambda, "", out);
                out.text(")");
            }
        };
        self.block(head, statements(body_of(lambda)), out);
    }

    pub(super) fn definition(self, name: &str, value: &Term, out: &mut Printer) {
        let (mut lambdas, mut body) = (vec![], value);
        while let Some(lambda) =
            body.bare_form().filter(|form| form.kind == Kind::Lambda { in_header: true })
        {
            lambdas.push(lambda);
            body = body_of(lambda);
        }
        let head = |out: &mut Printer| {
            out.text(&format!("define {}{name}", "(".repeat(lambdas.len())));
            for lambda in &lambdas {
                self.parameters(lambda, " ", out);
                out.text(")");
            }
        };
        let body = if lambdas.is_empty() { std::slice::from_ref(body) } else { statements(body) };
        self.block(head, body, out);
    }

    /// Prints a lambda's parameters, with `gap` before the first.
    fn parameters(self, lambda: &Form, mut gap: &'static str, out: &mut Printer) {
        let defaults = defaults(lambda);
        for (slot, name) in lambda.names.iter().enumerate() {
            out.text(std::mem::replace(&mut gap, " "));
            if lambda.has_rest && slot + 1 == lambda.names.len() {
                out.text(&format!(". {name}"));
            } else if let Some(Form { kind: Kind::Defaults(id), parts, .. }) = defaults {
                let Formal { keyword, default } =
                    self.program.tree.conventions[*id].parameters[slot];
                keyword.iter().for_each(|keyword| out.text(&format!("{keyword} ")));
                match default {
                    Some(child) => self.binding(Bracket::Square, name, &[&parts[child]], out),
                    None => out.text(name),
                }
            } else {
                out.text(name);
            }
        }
    }
}
