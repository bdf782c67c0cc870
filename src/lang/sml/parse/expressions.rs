//! Expressions, from the loosest form to the tightest.

use super::ast::{Clause, Exp, Expression, Identifier, tuple};
use super::{Infixes, Parse, Parser};
use crate::lang::token::TokenKind;
use crate::syntax::{Diagnostic, Span};

/// The keywords of the forms that reach as far to the right as they can.
const OPEN_ENDED: [&str; 5] = ["fn", "case", "if", "raise", "while"];

impl Parser<'_> {
    fn expression_since(&self, start: Span, form: Exp) -> Expression {
        Expression { form, span: self.tokens.since(start) }
    }

    pub fn whole_expression(&mut self) -> Parse<Expression> {
        let expression = self.expression()?;
        self.tokens.take(";");
        self.tokens.require_end().map(|()| expression)
    }

    pub(super) fn expression(&mut self) -> Parse<Expression> {
        self.nested(|this| {
            let start = this.tokens.span();
            let conjunction = |this: &mut Self| this.series("andalso", Exp::AndAlso, Self::typed);
            let body = this.series("orelse", Exp::OrElse, conjunction)?;
            if !this.tokens.take("handle") {
                return Ok(body);
            }
            let handlers = this.clauses()?;
            Ok(this.expression_since(start, Exp::Handle(body.into(), handlers)))
        })
    }

    /// Reads parts with `separator` between them. If there are several, `join` puts them together.
    fn series(
        &mut self,
        separator: &str,
        join: fn(Vec<Expression>) -> Exp,
        part: impl Fn(&mut Self) -> Parse<Expression>,
    ) -> Parse<Expression> {
        let start = self.tokens.span();
        let mut parts = self.separated(separator, part)?;
        if parts.len() == 1 {
            return Ok(parts.remove(0));
        }
        Ok(self.expression_since(start, join(parts)))
    }

    fn typed(&mut self) -> Parse<Expression> {
        if self.is_at(&OPEN_ENDED) {
            return self.open_ended();
        }
        let start = self.tokens.span();
        let grammar = Infixes { operand: Self::application, join: joined, has_equality: true };
        let mut expression = self.infixed(0, &grammar)?;
        while self.tokens.take(":") {
            self.tokens.descend()?;
            let written = self.written_type()?;
            expression = self.expression_since(start, Exp::Typed(expression.into(), written));
        }
        Ok(expression)
    }

    fn after(&mut self, keyword: &str) -> Parse<Expression> {
        self.tokens.require(keyword)?;
        self.expression()
    }

    fn open_ended(&mut self) -> Parse<Expression> {
        let start = self.tokens.span();
        let form = if self.tokens.take("fn") {
            Exp::Fn(self.clauses()?)
        } else if self.tokens.take("case") {
            let subject = self.expression()?;
            self.tokens.require("of")?;
            Exp::Case(subject.into(), self.clauses()?)
        } else if self.tokens.take("if") {
            let [test, yes] = [self.expression()?, self.after("then")?];
            let needs_else =
                |error: Diagnostic| error.help("every if has a value, so it needs an else");
            self.tokens.require("else").map_err(needs_else)?;
            Exp::If([test, yes, self.expression()?].into())
        } else if self.tokens.take("while") {
            Exp::While([self.expression()?, self.after("do")?].into())
        } else {
            Exp::Raise(self.after("raise")?.into())
        };
        Ok(self.expression_since(start, form))
    }

    pub(super) fn clauses(&mut self) -> Parse<Vec<Clause>> {
        self.separated("|", |this| {
            let start = this.tokens.span();
            let patterns = vec![this.pattern()?];
            if this.is_at(&["="]) {
                let help = "a clause of case, fn or handle has `=>`. If this is a clause of a fun, put \
                    the case before it in parentheses";
                return Err(this.tokens.expected("`=>`").help(help));
            }
            let body = this.after("=>")?;
            Ok(Clause { patterns, body, span: this.tokens.since(start) })
        })
    }

    fn is_at_atom(&self) -> bool {
        matches!(
            self.tokens.class(),
            Some(TokenKind::Open | TokenKind::Number | TokenKind::Literal)
        ) || self.is_at(&["let", "op", "#"])
            || (self.is_at_identifier() && self.fixity().is_none())
    }

    fn application(&mut self) -> Parse<Expression> {
        let start = self.tokens.span();
        let function = self.atom()?;
        let mut arguments = vec![];
        while self.is_at_atom() {
            arguments.push(self.atom()?);
        }
        if self.is_at(&OPEN_ENDED) {
            return Err(self.no_expression());
        }
        if arguments.is_empty() {
            return Ok(function);
        }
        Ok(self.expression_since(start, Exp::Apply(function.into(), arguments)))
    }

    fn atom(&mut self) -> Parse<Expression> {
        if !self.is_at_atom() {
            return Err(self.no_expression());
        }
        let start = self.tokens.span();
        let form = if let Some(datum) = self.literal()? {
            Exp::Literal(datum)
        } else if self.tokens.take("op") && self.is_at(&["="]) {
            Exp::Name(self.take_identifier())
        } else if self.tokens.span() != start || self.is_at_identifier() {
            Exp::Name(self.identifier()?)
        } else if self.tokens.take("#") {
            Exp::Selector(self.label()?.symbol)
        } else if self.tokens.take("[") {
            Exp::List(self.until(start, "]", Self::expression)?)
        } else if self.tokens.take("#[") {
            Exp::Vector(self.until(start, "]", Self::expression)?)
        } else if self.tokens.take("{") {
            let fields = self.until(start, "}", |this| Ok((this.label()?, this.after("=")?)))?;
            Exp::Record(self.fields(fields)?)
        } else if self.tokens.take("let") {
            self.rest_of_let(start)?
        } else {
            self.tokens.require("(")?;
            return self.rest_of_parentheses(start);
        };
        Ok(self.expression_since(start, form))
    }

    fn rest_of_parentheses(&mut self, open: Span) -> Parse<Expression> {
        let mut items =
            self.until(open, ")", |this| this.series(";", Exp::Sequence, Self::expression))?;
        if items.len() == 1 {
            return Ok(items.remove(0));
        }
        Ok(self.expression_since(open, Exp::Record(tuple(items))))
    }

    fn rest_of_let(&mut self, start: Span) -> Parse<Exp> {
        let outer = self.fixities.clone();
        let declarations = self.declarations()?;
        self.close(start, "in")?;
        let body = self.series(";", Exp::Sequence, Self::expression)?;
        self.close(start, "end")?;
        self.fixities = outer;
        Ok(Exp::Let(declarations, body.into()))
    }

    fn no_expression(&self) -> Diagnostic {
        let error = self.tokens.expected("an expression");
        let word = self.tokens.text();
        match &*word {
            "-" => error.help("a negative number is written with a tilde, as in ~7"),
            "val" | "fun" => {
                error.help("inside an expression, a declaration stands between let and in")
            }
            _ if self.is_at(&OPEN_ENDED) => self
                .tokens
                .error(self.tokens.span(), format!("here the whole {word} must be in parentheses")),
            _ if self.fixity().is_some() => error.help(format!(
                "{word} stands between two operands; on its own it is written op {word}"
            )),
            _ => error,
        }
    }
}

/// Homework often starts with `Control.Print.printDepth := 100`. stepex has no such settings, and
/// prints values whole, so that is read as `(100; ())`.
fn joined(operator: Identifier, [left, right]: [Expression; 2], span: Span) -> Expression {
    let is_setting = |name: &Identifier| {
        ["Control.Print.", "Compiler.Control.", "Control.polyEqWarn"]
            .iter()
            .any(|it| name.to_string().starts_with(it))
    };
    let form = match &left.form {
        Exp::Name(name) if is_setting(name) && operator.name.as_str() == ":=" => {
            Exp::Sequence(vec![right, Expression { form: Exp::Record(vec![]), span }])
        }
        _ => Exp::Infix(operator, [left, right].into()),
    };
    Expression { form, span }
}
