//! ML text → tree.

use super::{OPERATORS, precedence};
use crate::lang::integers;
use crate::lang::token::{Scanner, Token, TokenKind, is_minus};
use crate::lang::token_stream::Tokens;
use crate::syntax::{
    Datum, Diagnostic, FileId, IfForm, Kind, LastPart, LetForm, Name, NodeId, Problem, Role, Span,
    TopLevel, Tree,
};

const KEYWORDS: &str = "val fun fn let in end if then else andalso orelse and or div mod";
/// The keywords that Standard ML has and this language lacks.
const LACKING: &str = "datatype case of type exception raise handle structure signature open rec";

pub fn tokens(text: &str) -> Vec<Token> {
    let is_in_name = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
    Scanner::split(text, |scanner, first| match first {
        '(' if scanner.take_text("*") => scanner.block_comment("(*", "*)"),
        '(' => TokenKind::Open,
        ')' => TokenKind::Close,
        '~' if !scanner.is_before_digit() => TokenKind::Word,
        '~' | '0'..='9' => {
            scanner.take_while(|c| c.is_ascii_digit());
            TokenKind::Number
        }
        '=' | '<' | '>' => {
            let _ =
                first != '>' && scanner.take_text(">") || first != '=' && scanner.take_text("=");
            TokenKind::Punctuation
        }
        '+' | '*' | '/' | ';' => TokenKind::Punctuation,
        _ if is_minus(first) => TokenKind::Punctuation,
        _ if first.is_alphabetic() || first == '_' => {
            scanner.take_while(is_in_name);
            let is_among = |words: &str| words.split(' ').any(|word| word == scanner.token());
            match scanner.token() {
                "true" | "false" => TokenKind::Literal,
                _ if is_among(KEYWORDS) => TokenKind::Keyword,
                _ if is_among(LACKING) => {
                    TokenKind::Broken(Problem::Invalid, "this part of Standard ML is not supported")
                }
                _ => TokenKind::Word,
            }
        }
        '"' | '[' | ',' | ':' | '|' => TokenKind::Broken(
            Problem::Invalid,
            "strings, lists, tuples, types and patterns are not supported in this ML",
        ),
        _ => TokenKind::Broken(
            Problem::Invalid,
            "expected an expression, but this character has no meaning in ML",
        ),
    })
}

pub struct Reader<'a> {
    tree: &'a mut Tree,
    tokens: Tokens,
}

struct Declaration {
    name: Name,
    value: NodeId,
    is_function: bool,
    span: Span,
}

impl<'a> Reader<'a> {
    pub fn new(tree: &'a mut Tree, file: FileId) -> Result<Self, Diagnostic> {
        Ok(Reader { tokens: Tokens::new(tree, file, tokens)?, tree })
    }

    pub fn file(mut self) -> Result<(), Diagnostic> {
        while self.tokens.class().is_some() {
            if self.tokens.take(";") {
                continue;
            }
            let (node, role) = match self.declaration()? {
                Some(Declaration { name, value, span, .. }) => {
                    (self.tree.add_definition(name, value, span)?, Role::Quiet)
                }
                None => (self.expression()?, Role::Shown),
            };
            // Each declaration makes a new variable, so each has a namespace of its own.
            let namespace = self.tree.forms.len() as u32 + 1;
            self.tree.forms.push(TopLevel { node, role, namespace });
            if !matches!(self.tokens.raw(), "" | ";" | "val" | "fun") {
                return Err(self.tokens.expected("an operator or `;`"));
            }
        }
        Ok(())
    }

    pub fn whole_expression(mut self) -> Result<NodeId, Diagnostic> {
        let node = self.expression()?;
        self.tokens.take(";");
        self.tokens.require_end().map(|()| node)
    }

    fn declaration(&mut self) -> Result<Option<Declaration>, Diagnostic> {
        let start = self.tokens.span();
        let is_function = self.tokens.take("fun");
        if !is_function && !self.tokens.take("val") {
            return Ok(None);
        }
        let name = self.parameter()?;
        let mut parameters = vec![];
        while is_function && (parameters.is_empty() || self.tokens.raw() != "=") {
            parameters.push(self.parameter()?);
        }
        self.tokens.require("=")?;
        let mut value = self.expression()?;
        let span = self.tokens.since(start);
        for parameter in parameters.into_iter().rev() {
            let kind = Kind::Lambda { in_header: true };
            let from_parameter = Span { start: parameter.span.start, ..span };
            value = self.tree.add_procedure(kind, from_parameter, &[parameter], value)?;
            self.tree.name_procedure(value, name.symbol);
        }
        self.tree.name_procedure(value, name.symbol);
        Ok(Some(Declaration { name, value, is_function, span }))
    }

    fn parameter(&mut self) -> Result<Name, Diagnostic> {
        let is_bracketed = self.tokens.take("(");
        if self.tokens.raw() == "~" {
            return Err(self.tokens.expected("a name"));
        }
        let name = self.tokens.name()?;
        if is_bracketed {
            self.tokens.require(")")?;
        }
        Ok(name)
    }

    fn expression(&mut self) -> Result<NodeId, Diagnostic> {
        self.infix(0)
    }

    /// Reads, by precedence climbing, an expression whose operators bind more tightly than `floor`.
    fn infix(&mut self, floor: u8) -> Result<NodeId, Diagnostic> {
        let start = self.tokens.span();
        let mut left = self.application()?;
        while let Some(level) = precedence(&self.tokens.text()).filter(|&level| level > floor) {
            let kind = match integers::operator_named(&OPERATORS, &self.tokens.text()) {
                Some(operator) => Kind::Operator(operator),
                None if self.tokens.raw() == "andalso" => Kind::And(LastPart::InTailPosition),
                None => Kind::Or(LastPart::InTailPosition),
            };
            self.tokens.advance();
            let right = self.infix(level)?;
            left = self.tree.add(kind, self.tokens.since(start), vec![left, right])?;
        }
        Ok(left)
    }

    fn application(&mut self) -> Result<NodeId, Diagnostic> {
        let start = self.tokens.span();
        let mut function = self.atom()?;
        while matches!(
            self.tokens.class(),
            Some(TokenKind::Open | TokenKind::Word | TokenKind::Number | TokenKind::Literal)
        ) || self.tokens.raw() == "let"
        {
            let argument = self.atom()?;
            function =
                self.tree.add(Kind::Call, self.tokens.since(start), vec![function, argument])?;
        }
        Ok(function)
    }

    fn atom(&mut self) -> Result<NodeId, Diagnostic> {
        let datum = match self.tokens.class() {
            Some(TokenKind::Word) => return self.tree.add_reference(self.tokens.name()?),
            Some(TokenKind::Literal) => Datum::Bool(self.tokens.raw() == "true"),
            Some(TokenKind::Number) => self.tokens.integer()?,
            _ => {
                self.tokens.descend()?;
                let node = self.compound()?;
                self.tokens.ascend();
                return Ok(node);
            }
        };
        self.tree.add_literal(datum, self.tokens.advance())
    }

    fn compound(&mut self) -> Result<NodeId, Diagnostic> {
        let start = self.tokens.span();
        if self.tokens.take("(") {
            let inner = self.expression()?;
            self.tokens.require(")").map(|()| inner)
        } else if self.tokens.take("if") {
            let test = self.expression()?;
            let yes = self.tokens.require("then").and_then(|()| self.expression())?;
            let no = self.tokens.require("else").and_then(|()| self.expression())?;
            self.tree.add(Kind::If(IfForm::If), self.tokens.since(start), vec![test, yes, no])
        } else if self.tokens.take("fn") {
            let parameter = self.parameter()?;
            let body = self.tokens.require("=>").and_then(|()| self.expression())?;
            let kind = Kind::Lambda { in_header: false };
            self.tree.add_procedure(kind, self.tokens.since(start), &[parameter], body)
        } else if self.tokens.take("let") {
            self.rest_of_let(start)
        } else {
            let error = self.tokens.expected("an expression");
            let is_minus = self.tokens.text() == "-";
            Err(if is_minus { error.help("ML writes a negative number as ~7") } else { error })
        }
    }

    /// Reads the rest of a `let`. Each declaration becomes a `Let` node around the later ones.
    fn rest_of_let(&mut self, start: Span) -> Result<NodeId, Diagnostic> {
        let mut declarations = vec![];
        while let Some(declaration) = self.declaration()? {
            declarations.push(declaration);
            self.tokens.take(";");
        }
        if declarations.is_empty() {
            return Err(self.tokens.expected("`val` or `fun`"));
        }
        let mut body = self.tokens.require("in").and_then(|()| self.expression())?;
        let mut region = self.tree.nodes[body].span;
        self.tokens.require("end")?;
        let whole = self.tokens.since(start);
        for (index, Declaration { name, value, is_function, span }) in
            declarations.into_iter().enumerate().rev()
        {
            let form = if is_function { LetForm::Recursive } else { LetForm::Parallel };
            let kind = Kind::Let { form, continued: index > 0 };
            body = if is_function {
                let definition = self.tree.add_definition(name, value, span)?;
                self.tree.add_recursive(kind, "let", whole, vec![definition], body)?
            } else {
                self.tree.add_binder(kind, "let", whole, &[name], vec![value, body])?
            };
            self.tree.set_region(body, if is_function { span.to(region) } else { region });
            region = span.to(region);
        }
        Ok(body)
    }
}
