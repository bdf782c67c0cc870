//! Types, and the declarations of types.

use super::ast::{Abbreviation, Datatype, Datatypes, Ty, TypeHead, Variant, WrittenType, tuple};
use super::{Parse, Parser};
use crate::lang::token::require_distinct;
use crate::syntax::{Span, Symbol};

impl Parser<'_> {
    fn type_since(&self, start: Span, form: Ty) -> WrittenType {
        WrittenType { form, span: self.tokens.since(start) }
    }

    pub fn written_type(&mut self) -> Parse<WrittenType> {
        self.nested(|this| {
            let start = this.tokens.span();
            let mut factors = this.separated("*", Self::applied_type)?;
            let domain = match factors.len() {
                1 => factors.remove(0),
                _ => this.type_since(start, Ty::Record(tuple(factors))),
            };
            if !this.tokens.take("->") {
                return Ok(domain);
            }
            let range = this.written_type()?;
            Ok(this.type_since(start, Ty::Function([domain, range].into())))
        })
    }

    fn is_at_type_name(&self) -> bool {
        self.is_at_identifier() && self.tokens.raw().starts_with(char::is_alphabetic)
    }

    /// `(int, string) pair list`
    fn applied_type(&mut self) -> Parse<WrittenType> {
        let start = self.tokens.span();
        let mut arguments = if self.tokens.take("(") {
            self.until(start, ")", Self::written_type)?
        } else if self.tokens.take("{") {
            let field = |this: &mut Self| {
                Ok((this.label()?, this.tokens.require(":").and_then(|()| this.written_type())?))
            };
            let fields = self.until(start, "}", field)?;
            vec![self.type_since(start, Ty::Record(self.fields(fields)?))]
        } else if self.tokens.raw().starts_with('\'') {
            let variable = self.type_variable()?;
            self.type_variables.push(variable);
            vec![self.type_since(start, Ty::Variable(variable))]
        } else {
            vec![]
        };
        let depth = self.tokens.depth();
        while self.is_at_type_name() {
            self.tokens.descend()?;
            let name = self.take_identifier();
            arguments = vec![self.type_since(start, Ty::Named(arguments, name))];
        }
        self.tokens.ascend_to(depth);
        if arguments.len() == 1 {
            Ok(arguments.remove(0))
        } else {
            Err(self.tokens.expected("a type"))
        }
    }

    fn type_variable(&mut self) -> Parse<Symbol> {
        if !self.tokens.raw().starts_with('\'') {
            return Err(self.tokens.expected("a type variable, such as 'a,"));
        }
        Ok(self.tokens.name()?.symbol)
    }

    /// `'a`, `('a, 'b)`, or nothing.
    pub(super) fn type_parameters(&mut self) -> Parse<Vec<Symbol>> {
        let start = self.tokens.span();
        if self.tokens.raw().starts_with('\'') {
            Ok(vec![self.type_variable()?])
        } else if self.tokens.following().starts_with('\'') && self.tokens.take("(") {
            self.until(start, ")", Self::type_variable)
        } else {
            Ok(vec![])
        }
    }

    /// Runs `parse`, and also gives the type variables that it meets, which no outer `val` gets.
    pub(super) fn with_type_variables<T>(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Parse<T>,
    ) -> Parse<(Vec<Symbol>, T)> {
        let outer = std::mem::take(&mut self.type_variables);
        let parsed = parse(self)?;
        Ok((std::mem::replace(&mut self.type_variables, outer), parsed))
    }

    pub(super) fn type_head(&mut self) -> Parse<TypeHead> {
        Ok(TypeHead { parameters: self.type_parameters()?, name: self.identifier()? })
    }

    pub(super) fn rest_of_abbreviation(&mut self, head: TypeHead) -> Parse<Abbreviation> {
        self.tokens.require("=")?;
        let (_, meaning) = self.with_type_variables(Self::written_type)?;
        Ok(Abbreviation { head, meaning })
    }

    pub(super) fn abbreviation(&mut self) -> Parse<Abbreviation> {
        let head = self.type_head()?;
        self.rest_of_abbreviation(head)
    }

    pub(super) fn datatypes(&mut self) -> Parse<Datatypes> {
        let mut all = vec![];
        while all.is_empty() || self.tokens.take("and") {
            let head = self.type_head()?;
            self.tokens.require("=")?;
            if all.is_empty() && self.tokens.take("datatype") {
                return Ok(Datatypes::Same(head.name.name, self.identifier()?));
            }
            let (_, variants) =
                self.with_type_variables(|this| this.separated("|", Self::variant))?;
            all.push(Datatype { head, variants });
        }
        let names: Vec<_> =
            all.iter().flat_map(|it| &it.variants).map(|variant| variant.name).collect();
        require_distinct(self.tree, &names)?;
        let abbreviations = if self.tokens.take("withtype") {
            self.separated("and", Self::abbreviation)?
        } else {
            vec![]
        };
        Ok(Datatypes::New(all, abbreviations))
    }

    pub(super) fn variant(&mut self) -> Parse<Variant> {
        let name = self.name()?;
        let argument = if self.tokens.take("of") { Some(self.written_type()?) } else { None };
        Ok(Variant { name, argument })
    }
}
