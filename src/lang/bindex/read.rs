//! Bindex text → tree.

use super::{COURSE_OPERATORS, OPERATORS, PLUS};
use crate::lang::integers::{self, Operator};
use crate::lang::intex;
use crate::lang::sexp::{self, Item, Sexp};
use crate::lang::token::{Scanner, Token, TokenKind, is_plain};
use crate::lang::token_stream::Tokens;
use crate::syntax::{Diagnostic, FileId, Kind, LetForm, NodeId, Problem, Role, TopLevel, Tree};

const HEADERS: [&str; 3] = ["bindex", "sigmex", "intex"];

pub fn tokens(text: &str) -> Vec<Token> {
    Scanner::split(text, |scanner, first| match first {
        '(' | '[' => TokenKind::Open,
        ')' | ']' => TokenKind::Close,
        ';' => scanner.line_comment(),
        '{' => scanner.block_comment("{", "}"),
        '}' => TokenKind::Broken(Problem::Invalid, "this `}` closes no comment"),
        _ => {
            scanner.take_while(is_plain);
            match scanner.token() {
                word if integers::is_integer(word) => TokenKind::Number,
                "bindex" | "sigmex" | "intex" | "bind" | "sigma" => TokenKind::Keyword,
                _ => TokenKind::Word,
            }
        }
    })
}

pub fn file(tree: &mut Tree, file: FileId) -> Result<(), Diagnostic> {
    let forms =
        sexp::read_all(Tokens::new(tree, file, tokens)?, &|word, _| integers::literal(word))?;
    let mut reader = Reader { tree, operators: &OPERATORS[..COURSE_OPERATORS] };
    for form in &forms {
        let node = match HEADERS.iter().find(|&&header| header == form.head()) {
            Some(header) if forms.len() == 1 => reader.program(header, form)?,
            Some(_) => {
                let message = "expected one program in a file, or else only bare expressions";
                return Err(reader.tree.error(forms[1].span, message));
            }
            None => reader.expression(form)?,
        };
        reader.tree.forms.push(TopLevel { node, role: Role::Shown, namespace: 0 });
    }
    Ok(())
}

pub fn debugger_expression(tree: &mut Tree, file: FileId) -> Result<NodeId, Diagnostic> {
    let form =
        sexp::read_one(Tokens::new(tree, file, tokens)?, &|word, _| integers::literal(word))?;
    Reader { tree, operators: &OPERATORS }.expression(&form)
}

struct Reader<'a> {
    tree: &'a mut Tree,
    operators: &'static [Operator],
}

impl Reader<'_> {
    fn malformed(&self, form: &Sexp, shape: &str) -> Diagnostic {
        self.tree.error(form.span, format!("malformed {}: expected {shape}", form.head()))
    }

    fn program(&mut self, header: &'static str, form: &Sexp) -> Result<NodeId, Diagnostic> {
        if let Some([_, list, body]) = form.list()
            && let Some(parameters) = intex::parameters(header, list)
        {
            let body = self.expression(body)?;
            let kind = Kind::Program { header: Some(header) };
            return self.tree.add_binder(kind, header, form.span, &parameters, vec![body]);
        }
        Err(match header {
            "intex" => self.malformed(form, intex::SHAPE),
            _ => self.malformed(form, &format!("({header} (NAME …) BODY)")),
        })
    }

    fn expression(&mut self, form: &Sexp) -> Result<NodeId, Diagnostic> {
        if let Item::Atom(datum) = &form.item {
            return self.tree.add_literal(datum.clone(), form.span);
        }
        if let Some(name) = form.name() {
            return self.tree.add_reference(name);
        }
        match (form.head(), form.list().unwrap_or_default()) {
            ("bind", [_, name, parts @ ..]) if let (Some(name), 2) = (name.name(), parts.len()) => {
                let kind = Kind::Let { form: LetForm::Parallel, continued: false };
                let parts = self.expressions(parts)?;
                self.tree.add_binder(kind, "bind", form.span, &[name], parts)
            }
            ("bind", _) => Err(self.malformed(form, "(bind NAME VALUE BODY)")),
            ("sigma", [_, name, parts @ ..])
                if let (Some(name), 3) = (name.name(), parts.len()) =>
            {
                let parts = self.expressions(parts)?;
                self.tree.add_binder(Kind::Sigma { plus: PLUS }, "sigma", form.span, &[name], parts)
            }
            ("sigma", _) => Err(self.malformed(form, "(sigma NAME FROM TO BODY)")),
            ("$", [_, index]) if let Some(n) = intex::count(index) => {
                self.tree.add_reference(intex::argument(n, form.span))
            }
            ("$", _) => Err(self.malformed(form, "($ NUMBER)")),
            (head, items) => match integers::operator_named(self.operators, head) {
                Some(operator) if items.len() == 3 => {
                    let operands = self.expressions(&items[1..])?;
                    self.tree.add(Kind::Operator(operator), form.span, operands)
                }
                Some(_) => Err(self.malformed(form, &format!("two operands, as in ({head} A B)"))),
                None => {
                    let span = items.first().map_or(form.span, |first| first.span);
                    let message = "expected one of + - * / % bind sigma after the parenthesis";
                    let keywords = ["bind", "sigma", "bindex", "sigmex"];
                    Err(self.tree.error(span, message).suggesting(head, keywords))
                }
            },
        }
    }

    fn expressions(&mut self, forms: &[Sexp]) -> Result<Vec<NodeId>, Diagnostic> {
        forms.iter().map(|form| self.expression(form)).collect()
    }
}
