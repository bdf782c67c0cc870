//! Terms → EoPL text.

use crate::lang::term::in_large_languages;
use crate::lang::{Form, Printer, Term, TermKind};
use crate::machine::Program;
use crate::syntax::{Kind, LetForm};

pub fn term(program: &Program, term: &Term, out: &mut Printer) {
    out.term(term, |out| match &term.shape {
        TermKind::Atom(text) => out.text(text),
        TermKind::Form(inner) => {
            // Without brackets, a frame's tag would seem to belong to the last part alone.
            let is_open =
                term.frame.is_some() && !matches!(inner.kind, Kind::Call | Kind::Operator(_));
            out.text(if is_open { "[" } else { "" });
            form(program, inner, out);
            out.text(if is_open { "]" } else { "" });
        }
    });
}

fn form(program: &Program, form: &Form, out: &mut Printer) {
    let print = |out: &mut Printer, part: &Term| term(program, part, out);
    let headed = |out: &mut Printer, head: &str, body: &Term| {
        out.headed(head, |out| print(out, body));
    };
    let with_body =
        |out: &mut Printer, keyword: &str, bindings: &dyn Fn(&mut Printer), body: &Term| {
            out.group(0, |out| {
                out.text(keyword);
                out.group(0, bindings);
                out.gap();
                out.text("in ");
                print(out, body);
            });
        };
    let in_parentheses = |out: &mut Printer, between: fn(&mut Printer)| {
        out.group(1, |out| {
            out.parenthesised_if(true, |out| out.separated(&form.parts, between, print))
        });
    };
    let (body, others) = form.body();
    match form.kind {
        Kind::Operator(id) => {
            out.text(program.builtin(id).name.as_str());
            let comma = |out: &mut Printer| {
                out.text(",");
                out.gap();
            };
            in_parentheses(out, comma);
        }
        Kind::Call => in_parentheses(out, Printer::gap),
        Kind::If(_) => out.conditional(&form.parts, print),
        Kind::Lambda { .. } => headed(out, &format!("proc ({})", form.names.join(", ")), body),
        Kind::Define(_) => match body.bare_form() {
            Some(procedure) => {
                let head = format!("{}({}) =", form.names.concat(), procedure.names.join(", "));
                headed(out, &head, procedure.body().0);
            }
            None => headed(out, &format!("{} =", form.names.concat()), body),
        },
        Kind::Let { form: LetForm::Parallel, .. } => {
            let bindings = |out: &mut Printer| {
                let binding =
                    |out: &mut Printer, (name, value)| headed(out, &format!("{name} ="), value);
                out.separated(form.names.iter().zip(others), Printer::gap, binding);
            };
            with_body(out, if others.is_empty() { "let" } else { "let " }, &bindings, body);
        }
        Kind::Sequence { .. } => {
            with_body(out, "letrec ", &|out| out.separated(others, Printer::gap, print), body)
        }
        // The sequence inside a `letrec` prints all of it, and a program's frame is not written.
        Kind::Let { .. } | Kind::Program { .. } => print(out, body),
        Kind::Literal(_)
        | Kind::Variable(_)
        | Kind::And(_)
        | Kind::Or(_)
        | Kind::Sigma { .. }
        | Kind::Cond
        | Kind::Clause(_)
        | in_large_languages!() => out.foreign_form(),
    }
}
