//! Terms → ML text, with the fewest parentheses.

use super::precedence;
use crate::lang::term::in_large_languages;
use crate::lang::{Form, Printer, Term, TermKind};
use crate::machine::Program;
use crate::syntax::{Kind, LetForm};

/// The precedence of `let`, `if` and `fn`, which need parentheses as operands.
const LOOSEST: u8 = 0;
const APPLICATION: u8 = 6;
const ATOM: u8 = 7;

pub fn whole(program: &Program, term: &Term, out: &mut Printer) {
    operand(program, term, LOOSEST, out);
}

fn infix_operator(program: &Program, form: &Form) -> Option<(&'static str, u8)> {
    let operator = if let Kind::Operator(id) = form.kind {
        program.builtin(id).name.as_str()
    } else if let Kind::And(_) = form.kind {
        "andalso"
    } else if let Kind::Or(_) = form.kind {
        "orelse"
    } else {
        return None;
    };
    Some((operator, precedence(operator)?))
}

/// Prints a term, in parentheses unless it binds at least as tightly as `level`.
fn operand(program: &Program, term: &Term, level: u8, out: &mut Printer) {
    let inner = match &term.shape {
        TermKind::Atom(text) => return out.term(term, |out| out.text(text)),
        TermKind::Form(form) => form,
    };
    let own = match infix_operator(program, inner) {
        Some((_, level)) => level,
        None if inner.kind == Kind::Call => APPLICATION,
        None => LOOSEST,
    };
    let is_tagged = term.frame.is_some();
    out.parenthesised_if(own < level && !is_tagged, |out| {
        out.term(term, |out| out.parenthesised_if(is_tagged, |out| form(program, inner, out)));
    });
}

fn form(program: &Program, form: &Form, out: &mut Printer) {
    let print = |out: &mut Printer, part: &Term| whole(program, part, out);
    match (form.kind, &form.parts[..]) {
        (Kind::Call, [function, argument]) => out.group(2, |out| {
            operand(program, function, APPLICATION, out);
            let starts_with_letter = |text: &str| text.starts_with(char::is_alphabetic);
            if function.as_atom() != Some("~") || !argument.as_atom().is_none_or(starts_with_letter)
            {
                out.soft_gap();
            }
            operand(program, argument, ATOM, out);
        }),
        (_, [left, right]) if let Some((operator, level)) = infix_operator(program, form) => {
            out.group(0, |out| {
                operand(program, left, level, out);
                out.gap();
                out.text(operator);
                out.text(" ");
                operand(program, right, level + 1, out);
            });
        }
        (Kind::If(_), [_, _, _]) => out.conditional(&form.parts, print),
        (Kind::Lambda { .. }, [body]) => {
            headed(program, &format!("fn {} =>", form.names.concat()), body, out)
        }
        (Kind::Define(_), [value]) => declaration(program, &form.names.concat(), value, out),
        (Kind::Let { .. } | Kind::Sequence { .. }, _) => let_in_end(program, form, out),
        // These forms come here only if some of their parts have been left out as `…`.
        (
            Kind::Call
            | Kind::Operator(_)
            | Kind::And(_)
            | Kind::Or(_)
            | Kind::If(_)
            | Kind::Lambda { .. }
            | Kind::Define(_),
            parts,
        ) => out.separated(parts, Printer::gap, print),
        (
            Kind::Literal(_)
            | Kind::Variable(_)
            | Kind::Sigma { .. }
            | Kind::Program { .. }
            | Kind::Cond
            | Kind::Clause(_)
            | in_large_languages!(),
            _,
        ) => out.foreign_form(),
    }
}

fn headed(program: &Program, head: &str, body: &Term, out: &mut Printer) {
    out.headed(head, |out| whole(program, body, out));
}

/// Prints a definition: as a `fun` if it was written as one, since it may then be recursive.
fn declaration(program: &Program, name: &str, value: &Term, out: &mut Printer) {
    let (mut head, mut body) = (name.to_string(), value);
    while let Some(lambda) =
        body.bare_form().filter(|form| form.kind == Kind::Lambda { in_header: true })
    {
        head += &format!(" {}", lambda.names.concat());
        body = lambda.body().0;
    }
    let keyword = if head == name { "val" } else { "fun" };
    headed(program, &format!("{keyword} {head} ="), body, out);
}

fn let_in_end(program: &Program, first: &Form, out: &mut Printer) {
    out.group(0, |out| {
        out.text("let ");
        let mut body = first.body().0;
        out.group(0, |out| {
            let mut next = Some(first);
            while let Some(form) = next {
                // A `fun` is a definition in a sequence, inside its `let`.
                let is_function = matches!(form.kind, Kind::Let { form: LetForm::Recursive, .. });
                let inside =
                    if is_function { form.body().0.as_form().unwrap_or(form) } else { form };
                let (rest, declared) = inside.body();
                match (inside.kind, declared) {
                    (Kind::Sequence { .. }, [definition]) => whole(program, definition, out),
                    (_, [value]) => {
                        headed(program, &format!("val {} =", form.names.concat()), value, out)
                    }
                    _ => out.text("…"),
                }
                body = rest;
                next = rest
                    .bare_form()
                    .filter(|form| matches!(form.kind, Kind::Let { continued: true, .. }));
                if next.is_some() {
                    out.gap();
                }
            }
        });
        out.gap();
        out.text("in ");
        whole(program, body, out);
        out.gap();
        out.text("end");
    });
}
