//! Declarations.

use super::ast::{
    Clause, Datatypes, Declaration, Exception, Exp, Expression, Function, Pat, Pattern, ValBinding,
    tuple,
};
use super::{Associativity, Fixity, ModuleKind, Parse, Parser};
use crate::lang::token::require_distinct;
use crate::syntax::{Name, Span, Symbol, text};

impl Parser<'_> {
    /// Reads any number of declarations, with or without `;` between them.
    pub fn declarations(&mut self) -> Parse<Vec<Declaration>> {
        let mut all = vec![];
        loop {
            let start = self.tokens.span();
            all.extend(self.nested(Self::declaration)?);
            if !self.tokens.take(";") && self.tokens.span() == start {
                return Ok(all);
            }
        }
    }

    /// The next declaration, or `None` if none is next or if it only changes a fixity.
    fn declaration(&mut self) -> Parse<Option<Declaration>> {
        let start = self.tokens.span();
        Ok(Some(if self.tokens.take("val") {
            self.rest_of_val(start)?
        } else if self.tokens.take("fun") {
            self.functions(start, Self::function)?
        } else if self.tokens.take("type") {
            Declaration::Type(self.separated("and", Self::abbreviation)?)
        } else if self.tokens.take("datatype") {
            Declaration::Datatype(self.datatypes()?)
        } else if self.tokens.take("abstype") {
            self.rest_of_abstype(start)?
        } else if self.tokens.take("exception") {
            Declaration::Exception(self.separated("and", Self::exception)?)
        } else if self.tokens.take("local") {
            self.rest_of_local(start)?
        } else if self.tokens.take("open") {
            let mut structures = vec![self.identifier()?];
            while self.is_at_identifier() {
                structures.push(self.take_identifier());
            }
            let mention = |name| self.mentioning(ModuleKind::Structure, name);
            Declaration::Open(structures.into_iter().map(mention).collect())
        } else if self.is_at(&["infix", "infixr", "nonfix"]) {
            return self.declare_fixity().map(|()| None);
        } else {
            return self.module();
        }))
    }

    fn rest_of_abstype(&mut self, start: Span) -> Parse<Declaration> {
        let datatypes = self.datatypes()?;
        if let Datatypes::Same(_, other) = &datatypes {
            let message = format!("an abstype needs constructors of its own, not those of {other}");
            return Err(self.tree.error(other.span, message));
        }
        self.tokens.require("with")?;
        Ok(Declaration::Abstype(datatypes, self.declarations_until(start, "end")?))
    }

    /// Reads the rest of a `local`. Fixities that are declared before its `in` end at its `end`.
    fn rest_of_local(&mut self, start: Span) -> Parse<Declaration> {
        let (outer, first_hidden) = (self.fixities.clone(), self.mentions.declared.len());
        let hidden = self.declarations_until(start, "in")?;
        let (with_hidden, first_shown) = (self.fixities.clone(), self.mentions.declared.len());
        let shown = self.declarations_until(start, "end")?;
        self.fixities = outer.with_changes(&with_hidden, &self.fixities);
        self.mentions.declared.drain(first_hidden..first_shown);
        Ok(Declaration::Local(hidden, shown))
    }

    pub(super) fn declarations_until(
        &mut self,
        open: Span,
        close: &str,
    ) -> Parse<Vec<Declaration>> {
        let declarations = self.declarations()?;
        self.close(open, close).map(|()| declarations)
    }

    /// The type variables and bindings of a `val` or `fun`. `binding` is given its keyword's span.
    fn bindings<T>(
        &mut self,
        keyword: Span,
        binding: fn(&mut Self, Span) -> Parse<T>,
    ) -> Parse<(Vec<Symbol>, Vec<T>)> {
        self.with_type_variables(|this| {
            this.type_variables = this.type_parameters()?;
            let mut all = vec![binding(this, keyword)?];
            while this.is_at(&["and"]) {
                let start = this.tokens.advance();
                all.push(binding(this, start)?);
            }
            Ok(all)
        })
    }

    fn rest_of_val(&mut self, keyword: Span) -> Parse<Declaration> {
        if self.tokens.take("rec") {
            return self.functions(keyword, Self::recursive_value);
        }
        let (variables, bindings) = self.bindings(keyword, |this, start| {
            let pattern = this.pattern()?;
            this.tokens.require("=")?;
            Ok(ValBinding { pattern, value: this.expression()?, span: this.tokens.since(start) })
        })?;
        Ok(Declaration::Val(variables, bindings))
    }

    fn functions(
        &mut self,
        keyword: Span,
        function: fn(&mut Self, Span) -> Parse<Function>,
    ) -> Parse<Declaration> {
        let (variables, functions) = self.bindings(keyword, function)?;
        require_distinct(self.tree, &Vec::from_iter(functions.iter().map(|it| it.name)))?;
        Ok(Declaration::Fun(variables, functions))
    }

    /// `val rec f = fn …`
    fn recursive_value(&mut self, start: Span) -> Parse<Function> {
        self.tokens.take("rec");
        let name = self.name()?;
        let written = if self.tokens.take(":") { Some(self.written_type()?) } else { None };
        self.tokens.require("=")?;
        let value = self.expression()?;
        let Exp::Fn(clauses) = value.form else {
            let message = "expected fn, since val rec defines a function";
            return Err(self.tree.error(value.span, message));
        };
        Ok(Function { name, written, clauses, span: self.tokens.since(start) })
    }

    fn function(&mut self, start: Span) -> Parse<Function> {
        let (name, first) = self.function_clause()?;
        let mut clauses = vec![first];
        while self.tokens.take("|") {
            let (other, clause) = self.function_clause()?;
            let first = &clauses[0];
            let differs = |message: String, help: String| {
                self.tree.error(clause.span, message).suspecting(first.span.range(), help)
            };
            if other.symbol != name.symbol {
                let message =
                    format!("this clause is for {}, but must be for {}", other.symbol, name.symbol);
                return Err(differs(message, "all the clauses of a fun have one name".into()));
            }
            let [here, there] =
                [&clause, first].map(|it| text::counted(it.patterns.len(), "argument"));
            if here != there {
                let message = format!("this clause takes {here}");
                return Err(differs(message, format!("but the first takes {there}")));
            }
            self.tree.mentions.repeats.entry(name.span).or_default().push(other.span);
            clauses.push(clause);
        }
        if self.is_scope_dynamic && clauses.len() == 1 {
            clauses = vec![self.one_argument_at_a_time(clauses.remove(0))?];
        }
        Ok(Function { name, written: None, clauses, span: self.tokens.since(start) })
    }

    /// `fun add a b = e` means `fun add a = fn b => e`. The difference shows only under dynamic
    /// scope, where the inner function does not remember `a`.
    fn one_argument_at_a_time(&mut self, clause: Clause) -> Parse<Clause> {
        let Clause { mut patterns, mut body, span } = clause;
        for pattern in patterns.drain(1..).rev() {
            self.tokens.descend()?;
            let span = Span { start: pattern.span.start, ..span };
            let form = Exp::Fn(vec![Clause { patterns: vec![pattern], body, span }]);
            body = Expression { form, span };
        }
        Ok(Clause { patterns, body, span })
    }

    /// `f p q = body`, `p ++ q = body` or `(p ++ q) r = body`.
    fn function_clause(&mut self) -> Parse<(Name, Clause)> {
        let start = self.tokens.span();
        let first = self.atomic_pattern()?;
        let pair = |operands: [Pattern; 2]| {
            let span = operands[0].span.to(operands[1].span);
            vec![Pattern { form: Pat::Record(tuple(operands)), span }]
        };
        let (function, mut patterns) = match first.form {
            _ if self.fixity().is_some() && !self.is_at(&["="]) => {
                (self.take_identifier(), pair([first, self.atomic_pattern()?]))
            }
            Pat::Infix(operator, operands) => (operator, pair(*operands)),
            Pat::Name(name) if name.structures.is_empty() => (name, vec![self.first_parameter()?]),
            _ => return Err(self.tree.error(first.span, "expected the name of a function")),
        };
        while self.is_at_atomic_pattern() {
            patterns.push(self.atomic_pattern()?);
        }
        let written = if self.tokens.take(":") { Some(self.written_type()?) } else { None };
        let is_at_operator = self.fixity().is_some();
        self.tokens.require("=").map_err(|error| match is_at_operator {
            true => error.help("a parameter such as x :: xs must be in parentheses"),
            false => error,
        })?;
        let mut body = self.expression()?;
        if let Some(written) = written {
            body = Expression { span: body.span, form: Exp::Typed(body.into(), written) };
        }
        let name = Name { symbol: function.name, span: function.span };
        Ok((name, Clause { patterns, body, span: self.tokens.since(start) }))
    }

    fn first_parameter(&mut self) -> Parse<Pattern> {
        if self.is_at(&["="]) {
            let help = "use val for a name that has none, or give it ()";
            return Err(self.tokens.expected("a parameter").help(help));
        }
        self.atomic_pattern()
    }

    fn exception(&mut self) -> Parse<Exception> {
        let variant = self.variant()?;
        if variant.argument.is_none() && self.tokens.take("=") {
            self.tokens.take("op");
            return Ok(Exception::Same(variant.name.symbol, self.identifier()?));
        }
        Ok(Exception::New(variant))
    }

    fn declare_fixity(&mut self) -> Parse<()> {
        let associativity = match self.tokens.raw() {
            "infix" => Some(Associativity::Left),
            "infixr" => Some(Associativity::Right),
            _ => None,
        };
        self.tokens.advance();
        let precedence = match *self.tokens.raw().as_bytes() {
            [digit @ b'0'..=b'9'] => {
                self.tokens.advance();
                digit - b'0'
            }
            _ => 0,
        };
        let fixity = associativity.map(|associativity| Fixity { precedence, associativity });
        loop {
            let name = self.name()?;
            self.fixities.declare(name.symbol.as_str(), fixity);
            if !self.is_at_identifier() {
                return Ok(());
            }
        }
    }
}
