//! Terms → HOFL text. Curried functions and calls are put together again where no mark parts them.

use super::read::{CURRIED, IGNORED};
use crate::lang::term::in_large_languages;
use crate::lang::{Form, Printer, Term, TermKind, Text};
use crate::machine::Program;
use crate::syntax::{ClauseForm, Kind, LetForm};

pub fn term(program: &Program, term: &Term, out: &mut Printer) {
    out.term(term, |out| match &term.shape {
        TermKind::Atom(text) => out.text(text),
        TermKind::Form(inner) => form(program, inner, out),
    });
}

fn form(program: &Program, form: &Form, out: &mut Printer) {
    let print = |out: &mut Printer, part: &Term| term(program, part, out);
    let names = form.names.join(" ");
    match (form.kind, &form.parts[..]) {
        (Kind::Operator(id), parts) => {
            out.bracketed(program.builtin(id).name.as_str(), parts, print)
        }
        (Kind::If(_), parts) => out.bracketed("if", parts, print),
        (Kind::And(_), parts) => out.bracketed("&&", parts, print),
        (Kind::Or(_), parts) => out.bracketed("||", parts, print),
        (Kind::Cond, parts) => out.bracketed("cond", parts, print),
        (Kind::Clause(ClauseForm::Else), parts) => out.bracketed("else", parts, print),
        (Kind::Clause(_), parts) => in_brackets(program, 1, parts.iter().collect(), out),
        (Kind::Call, _) => in_brackets(program, 2, parts_of_call(form), out),
        (CURRIED, _) => {
            let (parameters, body) = curried(form);
            headed(program, &format!("fun ({})", parameters.join(" ")), body, out);
        }
        (Kind::Lambda { .. }, [body]) => headed(program, &format!("abs {names}"), body, out),
        (Kind::Define(_), [value]) => match value.bare_form().filter(|it| it.kind == CURRIED) {
            Some(function) => {
                let (mut header, body) = curried(function);
                header.insert(0, &names);
                headed(program, &format!("def ({})", header.join(" ")), body, out);
            }
            None => headed(program, &format!("def {names}"), value, out),
        },
        (Kind::Program { header }, [body]) => {
            let declared = &form.names[..form.names.len().saturating_sub(program.given.len())];
            match header {
                Some("intex") => headed(program, &format!("intex {}", declared.len()), body, out),
                Some(header) => {
                    headed(program, &format!("{header} ({})", declared.join(" ")), body, out)
                }
                None => print(out, body),
            }
        }
        (Kind::Let { form: LetForm::Recursive, .. }, [definitions]) => print(out, definitions),
        (Kind::Sequence { .. }, [definitions @ .., body]) => {
            let bindings = definitions.iter().map(Binding::Definition);
            binder(program, "bindrec", bindings.collect(), body, out);
        }
        (Kind::Let { form: LetForm::Sequential, .. }, _) => sequential(program, form, out),
        (Kind::Let { .. }, [value, body]) => out.group(2, |out| {
            out.text(&format!("(bind {names} "));
            print(out, value);
            out.gap();
            print(out, body);
            out.text(")");
        }),
        (Kind::Let { .. }, [values @ .., body]) => {
            let bindings =
                form.names.iter().zip(values).map(|(name, value)| Binding::Named(name, value));
            binder(program, "bindpar", bindings.collect(), body, out);
        }
        // These forms come here only if some of their parts have been left out as `…`.
        (
            Kind::Lambda { .. }
            | Kind::Define(_)
            | Kind::Program { .. }
            | Kind::Sequence { .. }
            | Kind::Let { .. },
            parts,
        ) => in_brackets(program, 1, parts.iter().collect(), out),
        (Kind::Literal(_) | Kind::Variable(_) | Kind::Sigma { .. } | in_large_languages!(), _) => {
            out.foreign_form()
        }
    }
}

fn parts_of_call(mut call: &Form) -> Vec<&Term> {
    let mut from_the_right = vec![];
    while let [operator, operand] = &call.parts[..]
        && let Some(inner) = operator.bare_form().filter(|it| it.kind == Kind::Call && !is_list(it))
    {
        from_the_right.push(operand);
        call = inner;
    }
    call.parts.iter().chain(from_the_right.into_iter().rev()).collect()
}

fn is_list(call: &Form) -> bool {
    call.parts.first().and_then(Term::as_atom) == Some("list")
}

/// The parameters of a `fun`, and its body.
fn curried(mut function: &Form) -> (Vec<&str>, &Term) {
    let mut parameters = vec![];
    loop {
        let body = function.body().0;
        if function.names == [IGNORED] {
            return (parameters, body);
        }
        parameters.extend(function.names.iter().map(|name| &**name));
        match body.bare_form().filter(|it| it.kind == CURRIED && it.names != [IGNORED]) {
            Some(inner) => function = inner,
            None => return (parameters, body),
        }
    }
}

fn in_brackets(program: &Program, indent: usize, parts: Vec<&Term>, out: &mut Printer) {
    out.group(indent, |out| {
        out.text("(");
        out.separated(parts, Printer::soft_gap, |out, part| term(program, part, out));
        out.text(")");
    });
}

fn headed(program: &Program, head: &str, body: &Term, out: &mut Printer) {
    out.group(2, |out| {
        out.text(&format!("({head}"));
        out.gap();
        term(program, body, out);
        out.text(")");
    });
}

enum Binding<'t> {
    Named(&'t Text, &'t Term),
    Definition(&'t Term),
}

fn sequential(program: &Program, first: &Form, out: &mut Printer) {
    let is_continued = |form: &&Form| matches!(form.kind, Kind::Let { continued: true, .. });
    let chain: Vec<_> =
        std::iter::successors(Some(first), |it| it.body().0.bare_form().filter(is_continued))
            .collect();
    let bindings = chain.iter().map(|it| Binding::Named(&it.names[0], &it.parts[0]));
    binder(program, "bindseq", bindings.collect(), chain[chain.len() - 1].body().0, out);
}

fn binder(program: &Program, keyword: &str, all: Vec<Binding>, body: &Term, out: &mut Printer) {
    let binding = |out: &mut Printer, binding| match binding {
        Binding::Named(name, value) => headed(program, name, value, out),
        Binding::Definition(whole) => match whole.as_form() {
            Some(it) => {
                out.term(whole, |out| headed(program, &it.names.concat(), it.body().0, out))
            }
            None => term(program, whole, out),
        },
    };
    out.group(2, |out| {
        out.text(&format!("({keyword} ("));
        out.group(0, |out| out.separated(all, Printer::gap, binding));
        out.text(")");
        out.gap();
        term(program, body, out);
        out.text(")");
    });
}
