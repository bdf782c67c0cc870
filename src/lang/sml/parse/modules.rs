//! Structures, signatures and functors.

use std::rc::Rc;

use super::ast::{
    Declaration, Functor, Opacity, Refinement, Sig, Signature, Specification, Structure,
};
use super::{ModuleKind, Parse, Parser};
use crate::syntax::{Name, Span};

const HIGHER_ORDER: &str = "a higher-order functor";

impl Parser<'_> {
    /// Reads a declaration of modules, or gives `None` if none is next.
    pub(super) fn module(&mut self) -> Parse<Option<Declaration>> {
        if self.is_at(&["funsig"]) {
            return Err(self.lacking(self.tokens.span(), HIGHER_ORDER));
        }
        let signature = |this: &mut Self| {
            let name = this.name()?;
            this.tokens.require("=")?;
            let signature = this.signature()?;
            this.mentions.declare(ModuleKind::Signature, name);
            Ok((name, Rc::new(signature)))
        };
        Ok(if self.tokens.take("structure") {
            Some(Declaration::Structure(self.separated("and", Self::structure_binding)?))
        } else if self.tokens.take("signature") {
            Some(Declaration::Signature(self.separated("and", signature)?))
        } else if self.tokens.take("functor") {
            Some(Declaration::Functor(self.separated("and", Self::functor)?))
        } else {
            None
        })
    }

    fn structure_binding(&mut self) -> Parse<(Name, Structure)> {
        let (name, structure) = (self.name()?, self.rest_of_binding()?);
        self.mentions.declare(ModuleKind::Structure, name);
        Ok((name, structure))
    }

    /// `= structure`, perhaps after `: SIGNATURE`.
    fn rest_of_binding(&mut self) -> Parse<Structure> {
        let ascription = self.ascription()?;
        self.tokens.require("=")?;
        let structure = self.structure()?;
        let Some((opacity, signature)) = ascription else { return Ok(structure) };
        Ok(Structure::Ascribed(structure.into(), opacity, signature))
    }

    fn functor(&mut self) -> Parse<Rc<Functor>> {
        let name = self.name()?;
        let (open, outer) = (self.tokens.span(), self.mentions.declared.len());
        self.tokens.require("(")?;
        let (parameter, needs) = if self.is_at_identifier() {
            let parameter = self.name()?;
            self.tokens.require(":")?;
            let needs = self.signature()?;
            self.close(open, ")")?;
            self.mentions.declare(ModuleKind::Structure, parameter);
            (Some(parameter), needs)
        } else {
            let form = Sig::Body(self.specifications(open, ")")?);
            (None, Signature { form, span: self.tokens.since(open) })
        };
        if self.is_at(&["("]) {
            return Err(self.lacking(self.tokens.span(), HIGHER_ORDER));
        }
        let body = self.rest_of_binding()?;
        self.mentions.declared.truncate(outer);
        self.mentions.declare(ModuleKind::Functor, name);
        Ok(Functor { name, parameter, needs, body, span: self.tokens.since(name.span) }.into())
    }

    /// A functor's argument in its parentheses. `(val n = 1)` is short for `(struct val n = 1 end)`.
    fn argument(&mut self) -> Parse<Structure> {
        let open = self.tokens.advance();
        if !self.is_at_identifier() && !self.is_at(&["struct", "let"]) {
            return self.declarations_until(open, ")").map(Structure::Body);
        }
        let structure = self.structure()?;
        self.close(open, ")").map(|()| structure)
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
        let outer = (self.fixities.clone(), self.mentions.declared.len());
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
                let (name, open) = (self.mentioning(ModuleKind::Functor, name), self.tokens.span());
                let argument = self.argument()?;
                Structure::Applied(name, argument.into(), self.tokens.since(open))
            } else {
                Structure::Name(self.mentioning(ModuleKind::Structure, name))
            }
        };
        self.fixities = outer.0;
        self.mentions.declared.truncate(outer.1);
        while let Some((opacity, signature)) = self.ascription()? {
            self.tokens.descend()?;
            structure = Structure::Ascribed(structure.into(), opacity, signature);
        }
        Ok(structure)
    }

    fn signature(&mut self) -> Parse<Signature> {
        self.nested(|this| {
            let start = this.tokens.span();
            let outer = this.mentions.declared.len();
            let mut form = match this.tokens.take("sig") {
                true => Sig::Body(this.specifications(start, "end")?),
                false => Sig::Name(this.name()?),
            };
            this.mentions.declared.truncate(outer);
            if let Sig::Name(name) = form {
                this.mentions.add(ModuleKind::Signature, name);
            }
            let mut span = this.tokens.since(start);
            while this.tokens.take("where")
                || (this.tokens.following() == "type" && this.tokens.take("and"))
            {
                this.tokens.descend()?;
                form = Sig::Where(Signature { form, span }.into(), this.refinement()?);
                span = this.tokens.since(start);
            }
            Ok(Signature { form, span })
        })
    }

    fn refinement(&mut self) -> Parse<Refinement> {
        if self.tokens.take("type") {
            let head = self.inside_signature(Self::type_head)?;
            return self.rest_of_abbreviation(head).map(Refinement::Type);
        }
        let inner = self.inside_signature(Self::identifier)?;
        self.tokens.require("=")?;
        let other = self.identifier()?;
        Ok(Refinement::Structure(inner, self.mentioning(ModuleKind::Structure, other)))
    }

    /// Reads the name of a signature's own member, which mentions no module outside it.
    fn inside_signature<T>(&mut self, parse: fn(&mut Self) -> Parse<T>) -> Parse<T> {
        let mentions = std::mem::take(&mut self.mentions);
        let parsed = parse(self);
        self.mentions = mentions;
        parsed
    }

    fn specifications(&mut self, open: Span, close: &str) -> Parse<Vec<Specification>> {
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
                "sharing" => Self::sharing,
                "functor" => return Err(self.lacking(self.tokens.span(), HIGHER_ORDER)),
                ";" => {
                    self.tokens.advance();
                    continue;
                }
                _ => return self.close(open, close).map(|()| all),
            };
            self.tokens.advance();
            all.extend(self.separated("and", one)?);
        }
    }

    fn sharing(&mut self) -> Parse<Specification> {
        let is_of_types = self.tokens.take("type");
        let member = |this: &mut Self| this.inside_signature(Self::identifier);
        let mut names = vec![member(self)?];
        self.tokens.require("=")?;
        names.extend(self.separated("=", member)?);
        Ok(match is_of_types {
            true => Specification::SharingTypes(names),
            false => Specification::SharingStructures(names),
        })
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
        let signature = self.signature()?;
        self.mentions.declare(ModuleKind::Structure, name);
        Ok(Specification::Structure(name, signature))
    }
}
