//! EoPL text → tree.

use super::OPERATORS;
use crate::lang::integers;
use crate::lang::token::{Scanner, Token, TokenKind, is_minus, require_distinct};
use crate::lang::token_stream::Tokens;
use crate::syntax::{
    Diagnostic, FileId, IfForm, Kind, LetForm, Name, NodeId, Problem, Role, Span, TopLevel, Tree,
};

pub fn tokens(text: &str) -> Vec<Token> {
    Scanner::split(text, |scanner, first| match first {
        '%' => scanner.line_comment(),
        '(' => TokenKind::Open,
        ')' => TokenKind::Close,
        _ if first.is_ascii_digit() || is_minus(first) && scanner.is_before_digit() => {
            scanner.take_while(|c| c.is_ascii_digit());
            TokenKind::Number
        }
        _ if is_minus(first) || "+*=,".contains(first) => TokenKind::Punctuation,
        _ if first.is_alphabetic() => {
            scanner.take_while(|c| c.is_alphanumeric() || is_minus(c) || "_?!".contains(c));
            match scanner.token() {
                "let" | "letrec" | "in" | "if" | "then" | "else" | "proc" => TokenKind::Keyword,
                word if integers::operator_named(&OPERATORS, word).is_some() => TokenKind::Keyword,
                _ => TokenKind::Word,
            }
        }
        _ => TokenKind::Broken(
            Problem::Invalid,
            "expected an expression, but this character has no meaning in EoPL",
        ),
    })
}

pub struct Reader<'a> {
    tree: &'a mut Tree,
    tokens: Tokens,
}

impl<'a> Reader<'a> {
    pub fn new(tree: &'a mut Tree, file: FileId) -> Result<Self, Diagnostic> {
        Ok(Reader { tokens: Tokens::new(tree, file, tokens)?, tree })
    }

    pub fn file(mut self) -> Result<(), Diagnostic> {
        while self.tokens.class().is_some() {
            let node = self.expression()?;
            self.tree.forms.push(TopLevel { node, role: Role::Shown, namespace: 0 });
        }
        Ok(())
    }

    pub fn whole_expression(mut self) -> Result<NodeId, Diagnostic> {
        let node = self.expression()?;
        self.tokens.require_end().map(|()| node)
    }

    fn expression(&mut self) -> Result<NodeId, Diagnostic> {
        match self.tokens.class() {
            Some(TokenKind::Word) => self.tree.add_reference(self.tokens.name()?),
            Some(TokenKind::Number) => {
                self.tree.add_literal(self.tokens.integer()?, self.tokens.advance())
            }
            _ => {
                self.tokens.descend()?;
                let node = self.compound()?;
                self.tokens.ascend();
                Ok(node)
            }
        }
    }

    fn after(&mut self, word: &str) -> Result<NodeId, Diagnostic> {
        self.tokens.require(word)?;
        self.expression()
    }

    fn compound(&mut self) -> Result<NodeId, Diagnostic> {
        let start = self.tokens.span();
        if let Some(operator) = integers::operator_named(&OPERATORS, &self.tokens.text()) {
            self.tokens.advance();
            let separators = ["(", ","].into_iter().take(OPERATORS[operator.index()].operands);
            let operands = separators.map(|word| self.after(word)).collect::<Result<_, _>>()?;
            self.tokens.require(")")?;
            self.tree.add(Kind::Operator(operator), self.tokens.since(start), operands)
        } else if self.tokens.take("(") {
            let mut parts = vec![self.expression()?];
            while !self.tokens.take(")") {
                parts.push(self.expression()?);
            }
            self.tree.add(Kind::Call, self.tokens.since(start), parts)
        } else if self.tokens.raw() == "if" {
            let parts = vec![self.after("if")?, self.after("then")?, self.after("else")?];
            self.tree.add(Kind::If(IfForm::If), self.tokens.since(start), parts)
        } else if self.tokens.take("proc") {
            let (parameters, body) = (self.parameters()?, self.expression()?);
            let kind = Kind::Lambda { in_header: false };
            self.tree.add_procedure(kind, self.tokens.since(start), &parameters, body)
        } else if self.tokens.take("let") {
            self.rest_of_let(start)
        } else if self.tokens.take("letrec") {
            self.rest_of_letrec(start)
        } else {
            Err(self.tokens.expected("an expression"))
        }
    }

    fn parameters(&mut self) -> Result<Vec<Name>, Diagnostic> {
        self.tokens.require("(")?;
        let mut names = vec![];
        while !self.tokens.take(")") {
            if !names.is_empty() {
                self.tokens.require(",")?;
            }
            names.push(self.tokens.name()?);
        }
        require_distinct(self.tree, &names).map(|()| names)
    }

    fn rest_of_let(&mut self, start: Span) -> Result<NodeId, Diagnostic> {
        let (mut names, mut parts) = (vec![], vec![]);
        while self.tokens.class() == Some(TokenKind::Word) {
            let (name, value) = (self.tokens.name()?, self.after("=")?);
            self.tree.name_procedure(value, name.symbol);
            names.push(name);
            parts.push(value);
        }
        require_distinct(self.tree, &names)?;
        parts.push(self.after("in")?);
        let kind = Kind::Let { form: LetForm::Parallel, continued: false };
        self.tree.add_binder(kind, "let", self.tokens.since(start), &names, parts)
    }

    fn rest_of_letrec(&mut self, start: Span) -> Result<NodeId, Diagnostic> {
        let (mut names, mut definitions) = (vec![], vec![]);
        while names.is_empty() || self.tokens.class() == Some(TokenKind::Word) {
            let (name, header) = (self.tokens.name()?, self.tokens.span());
            let (parameters, body) = (self.parameters()?, self.after("=")?);
            let kind = Kind::Lambda { in_header: true };
            let procedure =
                self.tree.add_procedure(kind, self.tokens.since(header), &parameters, body)?;
            let span = self.tokens.since(name.span);
            definitions.push(self.tree.add_definition(name, procedure, span)?);
            names.push(name);
        }
        require_distinct(self.tree, &names)?;
        let body = self.after("in")?;
        let kind = Kind::Let { form: LetForm::Recursive, continued: false };
        self.tree.add_recursive(kind, "letrec", self.tokens.since(start), definitions, body)
    }
}
