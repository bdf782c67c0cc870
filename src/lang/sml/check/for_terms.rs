//! What terms and printed values need to know of types, which the tree does not have.

use super::*;

impl Checker<'_> {
    /// Without these, `#1 p` would have no type in a term, and `x + x` would be for integers.
    pub(super) fn keep_needed_annotations(&mut self) {
        let types = &self.statics.types;
        let decides = |&part: &Type| match types.form(part) {
            Form::Applied(tycon, _) => [Tycon::REAL, Tycon::STRING, Tycon::CHAR].contains(&tycon),
            other => matches!(other, Form::Record(row) if !row.is_empty()),
        };
        let is_hidden =
            |&part: &Type| types.tycon(part).is_some_and(|tycon| types.facts(tycon).is_abstract);
        for (span, written) in self.annotations.drain(..) {
            if types
                .descendants(written)
                .is_ok_and(|all| all.iter().any(decides) && !all.iter().any(is_hidden))
            {
                self.findings
                    .annotations
                    .insert(span, Words::new(types, Naming::Terms).of(written));
            }
        }
    }

    pub(super) fn mask(&self, of: Type) -> Datum {
        let types = &self.statics.types;
        let masks = || types.parts(of).into_iter().map(|part| self.mask(part)).collect();
        match types.form(of) {
            Form::Applied(Tycon::EXN, _) => Datum::Void,
            Form::Applied(tycon, _) if types.facts(tycon).is_abstract => Datum::Bool(false),
            Form::Applied(tycon, _) if self.statics.is_of_basis(tycon) => {
                Datum::List(masks(), None)
            }
            Form::Record(_) => Datum::Vector(masks()),
            _ => Datum::Bool(true),
        }
    }

    /// `'a tree = Leaf | Node of 'a tree * 'a * 'a tree`
    pub(super) fn as_in_terms(&self, datatype: &Datatype) -> String {
        let Some(declared) =
            self.scopes().find_map(|scope| scope.types.get(&datatype.head.name.name))
        else {
            return String::new();
        };
        let variants: Vec<_> = declared
            .constructors
            .iter()
            .map(|(name, value)| self.variant_in_terms(*name, value))
            .collect();
        format!(
            "{} = {}",
            Words::new(&self.statics.types, Naming::Terms).of(declared.body),
            variants.join(" | ")
        )
    }

    pub(super) fn variant_in_terms(&self, name: Symbol, constructor: &Value) -> String {
        match self.argument_of(constructor) {
            Some(argument) => {
                format!("{name} of {}", Words::new(&self.statics.types, Naming::Terms).of(argument))
            }
            None => name.to_string(),
        }
    }
}
