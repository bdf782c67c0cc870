//! Structures and signatures.

use std::rc::Rc;

use super::ast::{Declaration, Opacity, Sig, Signature, Specification, Structure};
use super::{Parse, Parser};
use crate::syntax::{Name, Span};

impl Parser<'_> {
    /// Reads a declaration of structures or signatures, or gives `None` if none is next.
    pub(super) fn module(&mut self) -> Parse<Option<Declaration>> {
        if self.is_at(&["functor"]) {
            return Err(self.lacking(self.tokens.span(), "a functor"));
        }
        let signature = |this: &mut Self| {
            let name = this.name()?;
            this.tokens.require("=")?;
            Ok((name, Rc::new(this.signature()?)))
        };
        Ok(if self.tokens.take("structure") {
            Some(Declaration::Structure(self.separated("and", Self::structure_binding)?))
        } else if self.tokens.take("signature") {
            Some(Declaration::Signature(self.separated("and", signature)?))
        } else {
            None
        })
    }

    fn structure_binding(&mut self) -> Parse<(Name, Structure)> {
        let name = self.name()?;
        let ascription = self.ascription()?;
        self.tokens.require("=")?;
        let structure = self.structure()?;
        let Some((opacity, signature)) = ascription else { return Ok((name, structure)) };
        Ok((name, Structure::Ascribed(structure.into(), opacity, signature)))
    }

    fn ascription(&mut self) -> Parse<Option<(Opacity, Signature)>> {
        let opacity = match self.tokens.raw() {
            ":" => Opacity::Transparent,
            ":>" => Opacity::Opaque,
            _ => return Ok(None),
        };
        self.tokens.advance();
        Ok(Some((opacity, self.signature()?)))
    }

    fn structure(&mut self) -> Parse<Structure> {
        self.tokens.descend()?;
        let start = self.tokens.span();
        let outer = self.fixities.clone();
        let mut structure = if self.tokens.take("struct") {
            Structure::Body(self.declarations_until(start, "end")?)
        } else if self.tokens.take("let") {
            let declarations = self.declarations_until(start, "in")?;
            let body = self.structure()?;
            self.close(start, "end")?;
            Structure::Let(declarations, body.into())
        } else {
            let name = self.identifier()?;
            if self.is_at(&["("]) {
                return Err(self.lacking(name.span, &format!("the functor {name}")));
            }
            Structure::Name(name)
        };
        self.fixities = outer;
        while let Some((opacity, signature)) = self.ascription()? {
            self.tokens.descend()?;
            structure = Structure::Ascribed(structure.into(), opacity, signature);
        }
        Ok(structure)
    }

    fn signature(&mut self) -> Parse<Signature> {
        self.nested(|this| {
            let start = this.tokens.span();
            let mut form = match this.tokens.take("sig") {
                true => Sig::Body(this.specifications(start)?),
                false => Sig::Name(this.name()?),
            };
            let mut span = this.tokens.since(start);
            while this.tokens.following() == "type"
                && (this.tokens.take("where") || this.tokens.take("and"))
            {
                this.tokens.descend()?;
                this.tokens.advance();
                form = Sig::Where(Signature { form, span }.into(), this.abbreviation()?);
                span = this.tokens.since(start);
            }
            Ok(Signature { form, span })
        })
    }

    fn specifications(&mut self, open: Span) -> Parse<Vec<Specification>> {
        let mut all = vec![];
        loop {
            let one: fn(&mut Self) -> Parse<Specification> = match self.tokens.raw() {
                "val" => Self::value_specification,
                "type" => Self::type_specification,
                "eqtype" => |this| this.type_head().map(Specification::EqualityType),
                "datatype" => |this| this.datatypes().map(Specification::Datatype),
                "exception" => |this| this.variant().map(Specification::Exception),
                "structure" => Self::structure_specification,
                "include" => |this| this.signature().map(Specification::Include),
                "sharing" => return Err(self.lacking(self.tokens.span(), "sharing")),
                ";" => {
                    self.tokens.advance();
                    continue;
                }
                _ => return self.close(open, "end").map(|()| all),
            };
            self.tokens.advance();
            all.extend(self.separated("and", one)?);
        }
    }

    fn value_specification(&mut self) -> Parse<Specification> {
        let name = self.name()?;
        self.tokens.require(":")?;
        let (variables, written) = self.with_type_variables(Self::written_type)?;
        Ok(Specification::Val(name, variables, written))
    }

    fn type_specification(&mut self) -> Parse<Specification> {
        let head = self.type_head()?;
        if self.is_at(&["="]) {
            self.rest_of_abbreviation(head).map(Specification::Abbreviation)
        } else {
            Ok(Specification::Type(head))
        }
    }

    fn structure_specification(&mut self) -> Parse<Specification> {
        let name = self.name()?;
        self.tokens.require(":")?;
        Ok(Specification::Structure(name, self.signature()?))
    }
}
