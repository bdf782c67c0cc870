//! Terms → Scheme text, indented as a Scheme programmer would.

mod control;
mod loops;
mod patterns;
mod procedures;

use std::collections::BTreeMap;

use super::dialect::Writing;
use super::{MIT, tokens, write};
use crate::lang::{Bracket, Form, Printer, Term, TermKind, TermNotation, Text, TokenKind};
use crate::machine::Program;
use crate::syntax::{
    ClauseForm, Datum, IfForm, Kind, LetForm, LoopForm, RecordId, RecordOperation,
};

pub fn term(writing: Writing, program: &Program, term: &Term, out: &mut Printer) {
    Scheme { writing, program }.term(term, out);
}

#[derive(Clone, Copy)]
struct Scheme<'a> {
    writing: Writing,
    program: &'a Program,
}

/// A list of parameters as text: `(a b)`, `(a . rest)` or `all`.
fn formals(names: &[Text], has_rest: bool) -> String {
    match names {
        [all] if has_rest => all.to_string(),
        [fixed @ .., rest] if has_rest => format!("({} . {rest})", fixed.join(" ")),
        _ => format!("({})", names.join(" ")),
    }
}

/// The parts of `term` if it is a form of this kind, or else the term alone.
fn parts_if(term: &Term, kind: Kind) -> &[Term] {
    term.bare_form()
        .filter(|form| form.kind == kind)
        .map_or(std::slice::from_ref(term), |form| &form.parts)
}

/// The expressions of a body.
fn statements(body: &Term) -> &[Term] {
    parts_if(body, Kind::Sequence { implicit: true })
}

/// Source text on one line, without its comments.
fn without_layout(writing: Writing, source: &str) -> String {
    let (mut line, mut is_after_open) = (String::new(), true);
    for token in
        tokens::split(writing, source).into_iter().filter(|token| token.class != TokenKind::Comment)
    {
        line += if is_after_open || token.class == TokenKind::Close { "" } else { " " };
        line += &source[token.range];
        is_after_open = token.class == TokenKind::Open;
    }
    line
}

impl Scheme<'_> {
    fn term(self, term: &Term, out: &mut Printer) {
        out.term(term, |out| match &term.shape {
            TermKind::Atom(text) => out.text(text),
            TermKind::Form(form) => self.form(form, out),
        });
    }

    /// Prints each term after a space or a line break.
    fn each(self, terms: &[Term], out: &mut Printer) {
        for term in terms {
            out.gap();
            self.term(term, out);
        }
    }

    /// Prints `(head body …)`, with the body indented by two columns.
    fn block(self, head: impl FnOnce(&mut Printer), body: &[Term], out: &mut Printer) {
        out.group(2, |out| {
            out.text("(");
            head(out);
            self.each(body, out);
            out.text(")");
        });
    }

    /// Prints items in brackets, one under another if they do not fit on a line.
    fn column<T>(
        out: &mut Printer,
        written: Bracket,
        items: impl IntoIterator<Item = T>,
        print: impl Fn(&mut Printer, T),
    ) {
        out.group(1, |out| {
            out.enclosed(written, |out| out.separated(items, Printer::gap, print));
        });
    }

    fn binding(self, written: Bracket, name: &str, values: &[&Term], out: &mut Printer) {
        out.enclosed(written, |out| {
            out.text(name);
            for value in values {
                out.text(" ");
                self.term(value, out);
            }
        });
    }

    /// The first three opening brackets of a form, as it was written. Those of a `let` are its own,
    /// that of its list of bindings, and that of its first binding.
    fn brackets(self, form: &Form) -> [Bracket; 3] {
        const BYTES_SEARCHED: usize = 200;
        let source = form.source.map_or("", |span| self.program.tree.sources.text(span));
        let mut openers = source.bytes().take(BYTES_SEARCHED).filter(|byte| b"([{".contains(byte));
        [(); 3]
            .map(|()| if openers.next() == Some(b'[') { Bracket::Square } else { Bracket::Round })
    }

    fn form(self, form: &Form, out: &mut Printer) {
        let print = |out: &mut Printer, part: &Term| self.term(part, out);
        let keyword = MIT.keywords(form.kind).first().copied().unwrap_or_default();
        let name = form.names.first().map_or("", |name| name);
        match (form.kind, &form.parts[..]) {
            (Kind::Call, [operator, operands @ ..]) => match operator.as_atom() {
                // A list of contracts in `->*` is made by a built-in that has no name.
                Some("") => Self::column(out, Bracket::Round, operands, print),
                // The clauses of `big-bang` are one value, and are written as its operands.
                Some("#clauses") => out.separated(operands, Printer::gap, print),
                Some(head) if operator.mark.is_none() && operator.frame.is_none() => {
                    out.bracketed(head, operands, print)
                }
                _ => Self::column(out, Bracket::Round, &form.parts, print),
            },
            (Kind::Lambda { .. }, [_]) => self.lambda(form, out),
            (Kind::Delay { implicit: true }, [delayed]) => self.term(delayed, out),
            (Kind::Control(style), _) => self.control(keyword, style, form, out),
            (Kind::Match { subjects, .. }, parts) => {
                self.match_form(keyword, subjects.into(), parts, out)
            }
            (Kind::PatternClause(id), _) => self.pattern_clause(id, form, out),
            (Kind::For(_), _) => self.for_loop(form, out),
            (Kind::CaseLambda, clauses) => self.case_lambda(clauses, out),
            (Kind::LetValues(style, _), _) => self.let_values(keyword, style, form, out),
            (Kind::DefineValues(id), values) => {
                let formals = formals(&form.names, self.program.tree.formals[id][0].has_rest);
                self.block(|out| out.text(&format!("{keyword} {formals}")), values, out);
            }
            (Kind::Delay { .. }, [delayed])
                if let Some((keyword, promise)) = self.delay_force(form, delayed) =>
            {
                out.bracketed(keyword, promise, print)
            }
            (Kind::Define(_), [value]) => self.definition(name, value, out),
            (Kind::Set(_), _) => {
                self.block(|out| out.text(&format!("set! {name}")), &form.parts, out)
            }
            (Kind::If(IfForm::When | IfForm::Unless) | Kind::Case, [first, rest @ ..]) => {
                let head = |out: &mut Printer| {
                    out.text(&format!("{keyword} "));
                    self.term(first, out);
                };
                self.block(head, if let [body] = rest { statements(body) } else { rest }, out);
            }
            (Kind::Clause(clause), _) => self.clause(clause, form, out),
            (Kind::Let { form: style, .. }, _) => self.let_form(keyword, style, form, out),
            (Kind::Loop(style), [values @ .., lambda]) if let Some(lambda) = lambda.as_form() => {
                let [_, of_list, of_binding] = self.brackets(form);
                match style {
                    LoopForm::Named => {
                        let head = |out: &mut Printer| {
                            out.text(&format!("let {name} "));
                            let bindings = lambda.names.iter().zip(values);
                            Self::column(out, of_list, bindings, |out, (name, value)| {
                                self.binding(of_binding, name, &[value], out)
                            });
                        };
                        self.block(head, statements(lambda.body().0), out);
                    }
                    LoopForm::Do => self.do_loop([of_list, of_binding], values, lambda, out),
                }
            }
            (Kind::Template(id), parts) => {
                out.text("`");
                self.template(&self.program.tree.constants[id], parts, out);
            }
            (Kind::Record(id), _) => out.text(&self.record_definition(id, &form.names)),
            (Kind::Operator(_), parts) => self.structure_copy(parts, out),
            (Kind::Refused(id), _) => match self.program.tree.refusals[id].head {
                Some(head) => out.text(&format!("({head} …)")),
                None => out.text("…"),
            },
            // The message is evaluated first, and written last.
            (Kind::ExpectError { keyword }, parts) => {
                let indent = "( ".len() + keyword.len();
                out.group(indent, |out| {
                    out.text(&format!("({keyword} "));
                    out.separated(parts.iter().rev(), Printer::gap, print);
                    out.text(")");
                });
            }
            (
                Kind::If(IfForm::If)
                | Kind::Cond
                | Kind::And(_)
                | Kind::Or(_)
                | Kind::Sequence { .. }
                | Kind::Delay { .. }
                | Kind::Stream,
                parts,
            ) => out.bracketed(keyword, parts, print),
            // The arms above lay these out. Here some of their parts have been left out as `…`.
            (
                Kind::Call
                | Kind::Lambda { .. }
                | Kind::Define(_)
                | Kind::If(_)
                | Kind::Case
                | Kind::Loop(_),
                parts,
            ) => out.bracketed(keyword, parts, print),
            (
                Kind::Literal(_)
                | Kind::Variable(_)
                | Kind::Check
                | Kind::Seeded
                | Kind::Monitored
                | Kind::Deferred
                | Kind::Guarded
                | Kind::Defaults(_)
                | Kind::Again { .. }
                | Kind::Sigma { .. }
                | Kind::Program { .. },
                _,
            ) => out.foreign_form(),
        }
    }

    /// Prints `struct-copy`, which is the only Scheme form that becomes a `Kind::Operator`.
    fn structure_copy(self, parts: &[Term], out: &mut Printer) {
        let (operands, changes) = parts.split_at(parts.len().min(2));
        out.group(2, |out| {
            out.text("(struct-copy ");
            out.separated(operands, |out| out.text(" "), |out, each| self.term(each, out));
            for change in changes.chunks(2) {
                out.gap();
                let field = change[0].as_atom().unwrap_or("…").trim_start_matches('\'');
                self.binding(Bracket::Square, field, &Vec::from_iter(change.get(1)), out);
            }
            out.text(")");
        });
    }

    /// The source of a record's definition, with its procedures renamed to any `names` given.
    fn record_definition(self, id: RecordId, names: &[Text]) -> String {
        let tree = &self.program.tree;
        let record = &tree.records[id];
        let mut changes = BTreeMap::new();
        for (procedure, name) in record.procedures.iter().zip(names) {
            let new = match (procedure.suffix_length, &procedure.operation) {
                (None, _) => name,
                // A structure's name is that of its test, less the question mark.
                (Some(length), RecordOperation::Test) => &name[..name.len() - length],
                (Some(0), RecordOperation::Make(_)) if procedure.variant.is_some() => name,
                (Some(_), _) => continue,
            };
            changes.entry(procedure.reference.name.span).or_insert(new);
        }
        let mut source = tree.sources.text(record.span).to_string();
        let offset = |byte: u32| (byte - record.span.start) as usize;
        for (span, new) in changes.into_iter().rev() {
            source.replace_range(offset(span.start)..offset(span.end), new);
        }
        without_layout(self.writing, &source)
    }

    fn clause(self, form: ClauseForm, clause: &Form, out: &mut Printer) {
        let [written, ..] = self.brackets(clause);
        let parts = &clause.parts[..];
        // Only a clause with an arrow binds anything.
        let has_arrow = !clause.names.is_empty();
        let inside = |out: &mut Printer| {
            match (form, parts) {
                (ClauseForm::Else, _) => out.text("else"),
                (ClauseForm::Data, [data, ..]) if let Some(text) = data.as_atom() => {
                    out.text(text.trim_start_matches('\''))
                }
                (_, [test, ..]) => self.term(test, out),
                _ => {}
            }
            match (form, parts) {
                (_, [.., call]) if has_arrow => {
                    out.text(" =>");
                    self.each(&parts_if(call, Kind::Call)[..1], out);
                }
                (ClauseForm::Else, [body]) | (_, [_, body]) => self.each(statements(body), out),
                _ => {}
            }
        };
        out.group(1, |out| out.enclosed(written, inside));
    }

    fn let_form(self, keyword: &str, style: LetForm, first: &Form, out: &mut Printer) {
        let (mut body, mut definitions, mut bindings) = (first.body().0, &[][..], vec![]);
        if matches!(style, LetForm::Parallel | LetForm::Sequential) {
            let is_continued =
                |form: &&Form| matches!(form.kind, Kind::Let { continued: true, .. });
            for form in std::iter::successors(Some(first), |form| {
                form.body().0.bare_form().filter(is_continued)
            }) {
                bindings.extend(form.names.iter().zip(form.body().1));
                body = form.body().0;
            }
        } else if let Some(sequence) = body.as_form() {
            (body, definitions) = sequence.body();
        }
        let [_, of_list, of_binding] = self.brackets(first);
        let head = |out: &mut Printer| {
            out.text(&format!("{keyword} "));
            if definitions.is_empty() {
                return Self::column(out, of_list, bindings, |out, (name, value)| {
                    self.binding(of_binding, name, &[value], out)
                });
            }
            Self::column(out, of_list, definitions, |out, definition| match definition.as_form() {
                Some(form) if style != LetForm::Local => {
                    self.binding(of_binding, &form.names.concat(), &[form.body().0], out)
                }
                _ => self.term(definition, out),
            });
        };
        self.block(head, statements(body), out);
    }

    /// Prints a `do`. The body of `lambda` is `(if test result (begin statement … (loop step …)))`.
    fn do_loop(
        self,
        [of_list, of_binding]: [Bracket; 2],
        values: &[Term],
        lambda: &Form,
        out: &mut Printer,
    ) {
        let [test, result, again] = parts_if(lambda.body().0, Kind::If(IfForm::If)) else {
            return out.text("(do …)");
        };
        let Some((call, body)) = statements(again).split_last() else { return };
        let steps = &parts_if(call, Kind::Call)[1..];
        let head = |out: &mut Printer| {
            out.text("do ");
            out.group(0, |out| {
                let bindings = lambda.names.iter().zip(values).enumerate();
                Self::column(out, of_list, bindings, |out, (index, (name, value))| {
                    let step = steps.get(index).filter(|step| step.as_atom() != Some(name));
                    let values = Vec::from_iter([value].into_iter().chain(step));
                    self.binding(of_binding, name, &values, out);
                });
                out.gap();
                let exit = [test].into_iter().chain(statements(result));
                Self::column(out, Bracket::Round, exit, |out, part| self.term(part, out));
            });
        };
        self.block(head, body, out);
    }

    fn template(self, datum: &Datum, parts: &[Term], out: &mut Printer) {
        let (open, items, tail) = match datum {
            Datum::List(items, tail) => ("(", items, tail.as_deref()),
            Datum::Vector(items) => ("#(", items, None),
            Datum::Unquote(index) | Datum::Splice(index) => {
                out.text(if matches!(datum, Datum::Splice(_)) { ",@" } else { "," });
                return self.term(parts.get(*index).unwrap_or(&Term::elided()), out);
            }
            Datum::Void
            | Datum::Bool(_)
            | Datum::Number(_)
            | Datum::Char(_)
            | Datum::Text(_)
            | Datum::Symbol(_)
            | Datum::Singleton(_)
            | Datum::Builtin(_) => {
                let case = self.program.tree.options.case;
                return out.text(&write::datum_atom(self.writing, case, datum));
            }
        };
        out.group(1, |out| {
            out.text(open);
            out.separated(items, Printer::soft_gap, |out, item| self.template(item, parts, out));
            if let Some(tail) = tail {
                out.text(" . ");
                self.template(tail, parts, out);
            }
            out.text(")");
        });
    }
}
