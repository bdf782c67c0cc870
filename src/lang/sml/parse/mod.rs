//! Tokens → the syntax of `ast.rs`, by recursive descent.
//!
//! How `a @ b :: c` groups depends on the `infix` declarations in force, so the parser keeps those.
//! It knows nothing else of what names mean: `x` in a pattern may yet turn out to be a constructor.
//!
//! `files.rs` puts the files of a program together, with `groups.rs` for those of a `.cm` file.

pub mod ast;
mod declarations;
mod description;
mod expressions;
mod files;
mod fixity;
mod groups;
mod mentions;
mod modules;
mod patterns;
pub mod tokens;
mod types;

pub use files::{Parsed, program};
pub use fixity::{Associativity, Fixities, Fixity};
pub use mentions::{Mentions, ModuleKind};

use crate::lang::token::{Splitter, TokenKind, require_distinct};
use crate::lang::token_stream::Tokens;
use crate::syntax::{Datum, Diagnostic, FileId, MAX_DEPTH, Name, Span, Symbol, Tree};
use ast::{Fields, Identifier};

type Parse<T> = Result<T, Diagnostic>;

pub struct Parser<'a> {
    tree: &'a mut Tree,
    tokens: Tokens,
    pub fixities: Fixities,
    pub mentions: Mentions,
    /// The type variables that the innermost `val` or `fun` has mentioned so far.
    type_variables: Vec<Symbol>,
    /// Whether the text is read for dynamic scope. The Basis's own text never is.
    is_scope_dynamic: bool,
    /// How many infix operators have right operands that are still being read.
    open_links: u32,
    /// The height, in infix operators, of the tree that has been read so far for this operand.
    height: u32,
    /// How many times a file has been opened so far.
    uses: usize,
}

impl<'a> Parser<'a> {
    pub fn new(tree: &'a mut Tree, file: FileId, fixities: Fixities) -> Parse<Self> {
        Parser::splitting(tree, file, fixities, tokens::split)
    }

    fn splitting(
        tree: &'a mut Tree,
        file: FileId,
        fixities: Fixities,
        split: Splitter,
    ) -> Parse<Self> {
        let tokens = Tokens::new(tree, file, split)?;
        Ok(Parser {
            tree,
            tokens,
            fixities,
            mentions: Mentions::default(),
            type_variables: vec![],
            is_scope_dynamic: false,
            open_links: 0,
            height: 0,
            uses: 0,
        })
    }

    /// Reads a whole file of items, with `;` after each but perhaps the last.
    pub fn all<T>(&mut self, item: impl Fn(&mut Self) -> Parse<T>) -> Parse<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.tokens.take(";") && self.tokens.class().is_some() {
            items.push(item(self)?);
        }
        self.tokens.require_end().map(|()| items)
    }

    fn is_at(&self, words: &[&str]) -> bool {
        words.contains(&self.tokens.raw())
    }

    /// Runs `parse` one level deeper, within the nesting limit.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        let depth = self.tokens.depth();
        self.tokens.descend()?;
        let parsed = parse(self)?;
        self.tokens.ascend_to(depth);
        Ok(parsed)
    }

    /// Reads one or more items, with `separator` between them.
    fn separated<T>(
        &mut self,
        separator: &str,
        item: impl Fn(&mut Self) -> Parse<T>,
    ) -> Parse<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.tokens.take(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Reads any number of items, with commas between them, and the bracket that closes `open`.
    fn until<T>(
        &mut self,
        open: Span,
        close: &str,
        item: impl Fn(&mut Self) -> Parse<T>,
    ) -> Parse<Vec<T>> {
        let items = if self.is_at(&[close]) { vec![] } else { self.separated(",", item)? };
        self.close(open, close).map(|()| items)
    }

    /// Takes the bracket or the `end` that belongs to `open`.
    fn close(&mut self, open: Span, close: &str) -> Parse<()> {
        self.tokens.require(close).map_err(|error| {
            let opener = self.tree.sources.text(open);
            let help =
                format!("the `{opener}` on line {} is still open", self.tokens.line_of(open));
            error.suspecting(open.range(), help)
        })
    }

    fn is_at_identifier(&self) -> bool {
        self.tokens.class() == Some(TokenKind::Word) && !self.tokens.raw().starts_with('\'')
    }

    /// Takes the next token as an identifier, whatever its class.
    fn take_identifier(&mut self) -> Identifier {
        let text = self.tokens.text();
        let (path, name) = text.rsplit_once('.').unwrap_or(("", &text));
        let structures = path.split_terminator('.').map(Symbol::new).collect();
        let whole = Identifier { structures, name: Symbol::new(name), span: self.tokens.advance() };
        if let Some(&symbol) = whole.structures.first() {
            self.mentions.add(ModuleKind::Structure, Name { symbol, span: whole.span });
        }
        whole
    }

    /// Notes that `name` is that of a module, and gives it back.
    fn mentioning(&mut self, kind: ModuleKind, name: Identifier) -> Identifier {
        if name.structures.is_empty() {
            self.mentions.add(kind, name.unqualified());
        }
        name
    }

    fn identifier(&mut self) -> Parse<Identifier> {
        if self.is_at_identifier() {
            Ok(self.take_identifier())
        } else {
            Err(self.tokens.expected("a name"))
        }
    }

    /// Reads a name that is being declared. It may follow `op`, and may not be qualified.
    fn name(&mut self) -> Parse<Name> {
        self.tokens.take("op");
        if !self.is_at_identifier() || self.tokens.raw().contains('.') {
            return Err(self.tokens.expected("a name"));
        }
        self.tokens.name()
    }

    fn label(&mut self) -> Parse<Name> {
        let raw = self.tokens.raw();
        if !raw.starts_with('0') && !raw.is_empty() && raw.bytes().all(|byte| byte.is_ascii_digit())
        {
            return Ok(Name { symbol: Symbol::new(raw), span: self.tokens.advance() });
        }
        self.name()
    }

    /// Refuses a label that stands twice.
    fn fields<T>(&self, labelled: Vec<(Name, T)>) -> Parse<Fields<T>> {
        let labels: Vec<_> = labelled.iter().map(|&(label, _)| label).collect();
        require_distinct(self.tree, &labels)?;
        Ok(labelled.into_iter().map(|(label, item)| (label.symbol, item)).collect())
    }

    /// Takes a literal, if one is next.
    fn literal(&mut self) -> Parse<Option<Datum>> {
        let datum = match self.tokens.class() {
            Some(TokenKind::Number) => tokens::number(self.tokens.raw()),
            Some(TokenKind::Literal) => tokens::text(self.tokens.raw()),
            _ => return Ok(None),
        };
        let datum = datum.map_err(|error| self.tokens.here(error))?;
        self.tokens.advance();
        Ok(Some(datum))
    }

    /// The fixity of the next token, if it is an infix operator.
    fn fixity(&self) -> Option<Fixity> {
        self.fixities.of(&self.tokens.text())
    }

    /// Reads, by precedence climbing, operands joined by operators of precedence `floor` or higher.
    fn infixed<T>(&mut self, floor: u8, grammar: &Infixes<'a, T>) -> Parse<T> {
        let start = self.tokens.span();
        let outer_height = std::mem::take(&mut self.height);
        let mut left = (grammar.operand)(self)?;
        while let Some(fixity) = self.fixity().filter(|it| it.precedence >= floor)
            && (grammar.has_equality || !self.is_at(&["="]))
        {
            // A chain makes a tree as deep as itself, which the later stages recurse through.
            if self.open_links + self.height >= MAX_DEPTH {
                return Err(self.tokens.error(self.tokens.span(), Tree::TOO_DEEP));
            }
            let operator = self.take_identifier();
            self.open_links += 1;
            let right = self.infixed(fixity.of_operand(Associativity::Right), grammar)?;
            self.open_links -= 1;
            self.height += 1;
            left = (grammar.join)(operator, [left, right], self.tokens.since(start));
        }
        self.height = self.height.max(outer_height);
        Ok(left)
    }

    /// The error for a feature that stepex lacks. `what` is a noun phrase, such as "a word".
    fn lacking(&self, span: Span, what: &str) -> Diagnostic {
        Diagnostic::unsupported(what).at(&self.tree.sources, span)
    }
}

/// How expressions, or patterns, are put together by operators.
struct Infixes<'a, T> {
    operand: fn(&mut Parser<'a>) -> Parse<T>,
    join: fn(Identifier, [T; 2], Span) -> T,
    /// Whether `=` is an operator. After a pattern it is not: it belongs to the declaration.
    has_equality: bool,
}
