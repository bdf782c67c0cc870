//! The errors for unbound names. A name that SML/NJ has and stepex lacks is refused as unsupported.

use foldhash::HashMap;

use super::{Check, Checker, Environment};
use crate::lang::sml::parse::ast::Identifier;
use crate::syntax::{Diagnostic, Name, Span, Symbol};

impl Checker<'_> {
    fn refuse_if_lacking(&self, identifier: &Identifier) -> Check<()> {
        let any = Identifier { name: Symbol::new("_"), ..identifier.clone() };
        let what = match self.find(identifier, |it| &it.lacking)?.map(|name| name.as_str()) {
            Some(name @ ("use" | "CM.make")) => {
                format!("{name}, unless it is at top level with a literal path,")
            }
            Some(name) => name.into(),
            None if any.structures.is_empty() => return Ok(()),
            None if self.find(&any, |it| &it.lacking)?.is_some() => identifier.to_string(),
            None => return Ok(()),
        };
        Err(Diagnostic::unsupported(&what).at(&self.tree.sources, identifier.span))
    }

    /// The names of one kind that could have been meant, in a steady order.
    fn known<T>(
        &self,
        identifier: &Identifier,
        kind: fn(&Environment) -> &HashMap<Symbol, T>,
    ) -> Vec<&'static str> {
        let mut names: Vec<_> = match identifier.structures.split_last() {
            None => self.scopes().flat_map(|it| kind(it).keys()).map(|it| it.as_str()).collect(),
            Some((&name, outer)) => {
                let path = Identifier { structures: outer.to_vec(), name, span: identifier.span };
                let structure = self.structure_named(&path);
                structure.iter().flat_map(|it| kind(it).keys()).map(|name| name.as_str()).collect()
            }
        };
        names.sort_unstable();
        names
    }

    pub(super) fn no_value(&self, identifier: &Identifier) -> Check<Diagnostic> {
        let name = identifier.to_string();
        self.refuse_if_lacking(identifier)?;
        let error = self.ill_typed(identifier.span, format!("Unbound variable: {name}"));
        // Finding a suggestion is slow, and few of these errors are ever shown.
        const MOST_EXPLAINED: usize = 20;
        if self.findings.error.is_some() || self.findings.free.len() >= MOST_EXPLAINED {
            return Ok(error);
        }
        let instead = match &*name {
            "&&" => "andalso",
            "||" | "or" => "orelse",
            "==" => "=",
            "!=" | "/=" => "<>",
            "%" => "mod",
            "++" => "@ for lists, or ^ for strings",
            "head" => "hd",
            "tail" => "tl",
            _ => return Ok(self.with_suggestion(error, identifier)),
        };
        Ok(error.help(format!("Standard ML writes {instead}")))
    }

    fn with_suggestion(&self, error: Diagnostic, identifier: &Identifier) -> Diagnostic {
        let name = identifier.name.as_str();
        let in_basis =
            ["List", "Option", "Int", "String", "Char", "Math"].into_iter().find(|&structure| {
                let wanted = format!("{structure}.{name}");
                (self.statics.members)(structure).iter().any(|member| member.name == wanted)
            });
        match in_basis {
            Some(structure) if identifier.structures.is_empty() => {
                error.help(format!("did you mean {structure}.{name}?"))
            }
            _ if name.len() > 1 && name.ends_with('~') => error.help("put a space before the ~"),
            _ => {
                let error = error.help("a name can be used only after its declaration; `and` joins functions that call each other");
                error.suggesting(name, self.known(identifier, |it| &it.values))
            }
        }
    }

    pub(super) fn no_type(&self, identifier: &Identifier) -> Check<Diagnostic> {
        self.refuse_if_lacking(identifier)?;
        let error = self.ill_typed(identifier.span, format!("there is no type {identifier}"));
        Ok(error.suggesting(identifier.name.as_str(), self.known(identifier, |it| &it.types)))
    }

    pub(super) fn no_constructor(&self, identifier: &Identifier) -> Diagnostic {
        if let Err(refusal) = self.refuse_if_lacking(identifier) {
            return refusal;
        }
        let message = format!("{identifier} is no constructor, so no pattern can be built with it");
        let error = self.tree.error(identifier.span, message);
        error.suggesting(identifier.name.as_str(), self.known(identifier, |it| &it.values))
    }

    pub(super) fn no_structure(&self, path: &[Symbol], span: Span) -> Diagnostic {
        let name = Vec::from_iter(path.iter().map(|name| name.as_str())).join(".");
        let outermost: Identifier = Name { symbol: path[0], span }.into();
        let mut missing = outermost.clone();
        for &name in &path[1..] {
            if matches!(self.find(&missing, |it| &it.structures), Ok(Some(_))) {
                missing.structures.push(std::mem::replace(&mut missing.name, name));
            }
        }
        if let Err(refusal) = self.refuse_if_lacking(&missing) {
            return refusal;
        }
        let known = self.known(&outermost, |it| &it.structures);
        self.tree.error(span, format!("there is no structure {name}")).suggesting(&name, known)
    }

    pub(super) fn no_functor(&self, name: &Identifier) -> Diagnostic {
        if let Err(refusal) = self.refuse_if_lacking(name) {
            return refusal;
        }
        let error = self.tree.error(name.span, format!("there is no functor {name}"));
        error.suggesting(name.name.as_str(), self.known(name, |it| &it.functors))
    }

    pub(super) fn no_signature(&self, name: Name) -> Diagnostic {
        if let Err(refusal) = self.refuse_if_lacking(&name.into()) {
            return refusal;
        }
        let known = self.known(&name.into(), |it| &it.signatures);
        let error = self.tree.error(name.span, format!("there is no signature {}", name.symbol));
        error.suggesting(name.symbol.as_str(), known)
    }
}
