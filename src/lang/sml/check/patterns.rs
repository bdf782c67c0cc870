//! The types of patterns, and the variables that they bind.

use foldhash::HashMap;

use super::{Binder, Check, Checker, Need, Value};
use crate::lang::sml::parse::ast::{Fields, Identifier, Pat, Pattern, tuple};
use crate::lang::sml::types::{Form, Tycon, Type};
use crate::lang::token::require_distinct;
use crate::syntax::{Datum, Span};

impl Checker<'_> {
    /// Checks each pattern against its type in `subjects`, and gives the variables that they bind.
    pub(super) fn patterns(
        &mut self,
        patterns: &[Pattern],
        subjects: &[Type],
    ) -> Check<Vec<Binder>> {
        let mut binders = vec![];
        for (pattern, &subject) in patterns.iter().zip(subjects) {
            self.pattern(pattern, subject, &mut binders)?;
        }
        require_distinct(self.tree, &Vec::from_iter(binders.iter().map(|binder| binder.name)))?;
        Ok(binders)
    }

    fn pattern(
        &mut self,
        pattern: &Pattern,
        subject: Type,
        binders: &mut Vec<Binder>,
    ) -> Check<()> {
        let span = pattern.span;
        // The pattern's outermost form is compared first, so that the innermost misfit is blamed.
        let (own, parts) = match &pattern.form {
            Pat::Wildcard => return Ok(()),
            Pat::Or(alternatives) => return self.alternatives(alternatives, subject, binders),
            Pat::Name(name)
                if name.structures.is_empty() && self.constructor_named(name)?.is_none() =>
            {
                binders.push(Binder { name: name.unqualified(), scheme: subject });
                return Ok(());
            }
            Pat::As(name, inner) => {
                binders.push(Binder { name: name.unqualified(), scheme: subject });
                return self.pattern(inner, subject, binders);
            }
            Pat::Literal(datum) => (self.of_literal_pattern(datum, span), vec![]),
            Pat::Name(name) => (self.of_constructor(name, None)?, vec![]),
            Pat::Apply(name, inner) => {
                let argument = self.unknown(inner.span);
                (self.of_constructor(name, Some(argument))?, vec![(&**inner, argument)])
            }
            Pat::Infix(name, operands) => {
                let sides = [self.unknown(span), self.unknown(span)];
                let pair = self.record(tuple(sides), span);
                (self.of_constructor(name, Some(pair))?, operands.iter().zip(sides).collect())
            }
            Pat::Record(fields) | Pat::PartOfRecord(fields) => {
                let row: Fields<_> =
                    fields.iter().map(|&(label, _)| (label, self.unknown(span))).collect();
                let parts =
                    fields.iter().zip(&row).map(|((_, field), &(_, its))| (field, its)).collect();
                let is_whole = matches!(pattern.form, Pat::Record(_));
                (if is_whole { self.record(row, span) } else { self.having(row, span) }, parts)
            }
            Pat::List(items) | Pat::Vector(items) => {
                let tycon =
                    if let Pat::List(_) = pattern.form { Tycon::LIST } else { Tycon::VECTOR };
                let each = self.unknown(span);
                (self.applied(tycon, [each], span), items.iter().map(|item| (item, each)).collect())
            }
            Pat::Typed(inner, written) => {
                let own = self.written(written)?;
                self.annotations.push((self.site(written.span), own));
                (own, vec![(&**inner, own)])
            }
        };
        self.expect(subject, own, span, Need::Pattern);
        parts.into_iter().try_for_each(|(part, subject)| self.pattern(part, subject, binders))
    }

    fn of_literal_pattern(&mut self, datum: &Datum, span: Span) -> Type {
        let own = self.of_literal(datum, span);
        if self.statics.types.tycon(own) == Some(Tycon::REAL) {
            let error =
                self.ill_typed(span, "a real cannot be a pattern, since reals have no equality");
            self.report(error.help("test it with < or Real.== instead"));
        }
        own
    }

    /// The type that the constructor `name` makes. Any other name is fatal: the pattern cannot run.
    fn of_constructor(&mut self, name: &Identifier, argument: Option<Type>) -> Check<Type> {
        let Some(Value { scheme, meaning }) = self.constructor_named(name)? else {
            return Err(self.no_constructor(name));
        };
        self.findings.meanings.insert(self.site(name.span), meaning);
        let own = self.instance(scheme, HashMap::default(), name.span)?;
        let wrong = |message: String| self.tree.error(name.span, message);
        match (self.statics.types.form(own), argument) {
            (Form::Function(from, to), Some(argument)) => {
                self.expect(from, argument, name.span, Need::Pattern);
                Ok(to)
            }
            (Form::Function(..), None) => {
                Err(wrong(format!("{name} takes an argument, so its pattern must have one"))
                    .help(format!("write ({name} x), with the parentheses, or ({name} _)")))
            }
            (_, Some(_)) => {
                Err(wrong(format!("{name} takes no argument, so its pattern can have none")))
            }
            (_, None) => Ok(own),
        }
    }

    /// Checks an or-pattern. Every alternative must bind the same variables as the first.
    fn alternatives(
        &mut self,
        alternatives: &[Pattern],
        subject: Type,
        binders: &mut Vec<Binder>,
    ) -> Check<()> {
        let first = self.patterns(&alternatives[..1], &[subject])?;
        for other in &alternatives[1..] {
            let own = self.patterns(std::slice::from_ref(other), &[subject])?;
            let namesake = |binder: &Binder| {
                Some((*first.iter().find(|it| it.name.symbol == binder.name.symbol)?, *binder))
            };
            let pairs: Option<Vec<_>> = own.iter().map(namesake).collect();
            let Some(pairs) = pairs.filter(|pairs| pairs.len() == first.len()) else {
                let message = "each alternative of a pattern must bind the same variables";
                return Err(self.tree.error(other.span, message));
            };
            for (earlier, later) in pairs {
                self.expect(earlier.scheme, later.scheme, later.name.span, Need::Pattern);
            }
        }
        binders.extend(first);
        Ok(())
    }
}
