//! Patterns, from the loosest form to the tightest.

use super::ast::{Pat, Pattern, tuple};
use super::{Infixes, Parse, Parser};
use crate::lang::token::TokenKind;
use crate::syntax::Span;

impl Parser<'_> {
    fn pattern_since(&self, start: Span, form: Pat) -> Pattern {
        Pattern { form, span: self.tokens.since(start) }
    }

    pub(super) fn pattern(&mut self) -> Parse<Pattern> {
        self.nested(|this| {
            let start = this.tokens.span();
            let join = |operator, operands: [_; 2], span| Pattern {
                form: Pat::Infix(operator, operands.into()),
                span,
            };
            let pattern = this
                .infixed(0, &Infixes { operand: Self::constructed, join, has_equality: false })?;
            this.qualified(start, pattern)
        })
    }

    /// Extends `pattern` with any `: type` and `as pattern` that follow it.
    fn qualified(&mut self, start: Span, mut pattern: Pattern) -> Parse<Pattern> {
        let variable = if let Pat::Name(name) = &pattern.form { Some(name.clone()) } else { None };
        let written = if self.tokens.take(":") { Some(self.written_type()?) } else { None };
        if let Some(variable) = variable.filter(|_| self.tokens.take("as")) {
            let inner = self.pattern()?;
            pattern = self.pattern_since(start, Pat::As(variable, inner.into()));
        }
        if let Some(written) = written {
            pattern = self.pattern_since(start, Pat::Typed(pattern.into(), written));
        }
        if self.is_at(&[":"]) {
            return self.nested(|this| this.qualified(start, pattern));
        }
        Ok(pattern)
    }

    pub(super) fn is_at_atomic_pattern(&self) -> bool {
        matches!(
            self.tokens.class(),
            Some(TokenKind::Open | TokenKind::Number | TokenKind::Literal)
        ) || self.is_at(&["_", "op"])
            || (self.is_at_identifier() && self.fixity().is_none())
    }

    fn constructed(&mut self) -> Parse<Pattern> {
        let start = self.tokens.span();
        match self.atomic_pattern()? {
            Pattern { form: Pat::Name(constructor), .. } if self.is_at_atomic_pattern() => {
                let argument = self.atomic_pattern()?;
                Ok(self.pattern_since(start, Pat::Apply(constructor, argument.into())))
            }
            other => Ok(other),
        }
    }

    pub(super) fn atomic_pattern(&mut self) -> Parse<Pattern> {
        if !self.is_at_atomic_pattern() {
            return Err(self.tokens.expected("a pattern"));
        }
        let start = self.tokens.span();
        let form = if let Some(datum) = self.literal()? {
            Pat::Literal(datum)
        } else if self.tokens.take("_") {
            Pat::Wildcard
        } else if self.tokens.take("op") || self.is_at_identifier() {
            Pat::Name(self.identifier()?)
        } else if self.tokens.take("[") {
            Pat::List(self.until(start, "]", Self::pattern)?)
        } else if self.tokens.take("#[") {
            Pat::Vector(self.until(start, "]", Self::pattern)?)
        } else if self.tokens.take("{") {
            self.rest_of_record(start)?
        } else {
            self.tokens.require("(")?;
            let mut items = self.until(start, ")", Self::alternatives)?;
            if items.len() == 1 {
                return Ok(items.remove(0));
            }
            Pat::Record(tuple(items))
        };
        Ok(self.pattern_since(start, form))
    }

    fn alternatives(&mut self) -> Parse<Pattern> {
        let start = self.tokens.span();
        let mut all = self.separated("|", Self::pattern)?;
        Ok(if all.len() == 1 { all.remove(0) } else { self.pattern_since(start, Pat::Or(all)) })
    }

    fn rest_of_record(&mut self, open: Span) -> Parse<Pat> {
        let field = |this: &mut Self| {
            if this.tokens.take("...") {
                return Ok(None);
            }
            let label = this.label()?;
            let pattern = match this.tokens.take("=") {
                true => this.pattern()?,
                false => {
                    this.tree.mentions.labels.insert(label.span);
                    let variable = Pattern { form: Pat::Name(label.into()), span: label.span };
                    this.qualified(label.span, variable)?
                }
            };
            Ok(Some((label, pattern)))
        };
        let fields = self.until(open, "}", field)?;
        let form = if fields.iter().all(Option::is_some) { Pat::Record } else { Pat::PartOfRecord };
        Ok(form(self.fields(fields.into_iter().flatten().collect())?))
    }
}
