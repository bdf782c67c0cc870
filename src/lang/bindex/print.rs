//! Terms → Bindex text.

use crate::lang::term::in_large_languages;
use crate::lang::{Form, Printer, Term, TermKind};
use crate::machine::Program;
use crate::syntax::Kind;

pub fn term(program: &Program, term: &Term, out: &mut Printer) {
    out.term(term, |out| match &term.shape {
        TermKind::Atom(text) => out.text(text),
        TermKind::Form(inner) => form(program, inner, out),
    });
}

fn form(program: &Program, form: &Form, out: &mut Printer) {
    let print = |out: &mut Printer, part: &Term| term(program, part, out);
    let (body, others) = form.body();
    let declared = &form.names[..form.names.len().saturating_sub(program.given.len())];
    let head = match form.kind {
        Kind::Operator(id) => {
            return out.bracketed(program.builtin(id).name.as_str(), &form.parts, print);
        }
        Kind::Program { header: None } => return print(out, body),
        Kind::Program { header: Some("intex") } => format!("(intex {}", declared.len()),
        Kind::Program { header: Some(header) } => format!("({header} ({})", declared.join(" ")),
        Kind::Sigma { .. } => format!("(sigma {} ", form.names.concat()),
        Kind::Let { .. } => format!("(bind {} ", form.names.concat()),
        Kind::Literal(_)
        | Kind::Variable(_)
        | Kind::Lambda { .. }
        | Kind::Call
        | Kind::If(_)
        | Kind::And(_)
        | Kind::Or(_)
        | Kind::Sequence { .. }
        | Kind::Define(_)
        | Kind::Cond
        | Kind::Clause(_)
        | in_large_languages!() => return out.foreign_form(),
    };
    out.group(2, |out| {
        out.text(&head);
        out.group(0, |out| out.separated(others, Printer::gap, print));
        out.gap();
        print(out, body);
        out.text(")");
    });
}
