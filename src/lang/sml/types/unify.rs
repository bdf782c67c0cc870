//! Unification: making two types equal, by linking unknowns to their solutions.

use super::{Constraint, Equality, Form, Fuel, GENERIC, Row, TooLarge, Type, Types, Unknown, row};

/// Why two types cannot be unified. The types given are the innermost parts that are at fault.
#[derive(Clone, Copy)]
pub enum UnifyError {
    Different {
        wanted: Type,
        found: Type,
    },
    /// The occurs check has failed: a type would be a part of itself.
    Circular,
    /// The type `of` has no equality, but is part of `needed_by`, whose values `=` compares.
    NoEquality {
        of: Type,
        needed_by: Type,
    },
    TooLarge,
}

impl From<TooLarge> for UnifyError {
    fn from(_: TooLarge) -> UnifyError {
        UnifyError::TooLarge
    }
}

impl Types {
    pub fn unify(&mut self, wanted: Type, found: Type) -> Result<(), UnifyError> {
        let mut fuel = Fuel::full();
        let mut pending = vec![(wanted, found)];
        while let Some((wanted, found)) = pending.pop() {
            fuel.burn()?;
            let parts = self.unify_outermost(wanted, found)?;
            pending.extend(parts.into_iter().rev());
        }
        Ok(())
    }

    /// Unifies the outermost forms, and gives the pairs of parts that are still to be unified.
    fn unify_outermost(
        &mut self,
        wanted: Type,
        found: Type,
    ) -> Result<Vec<(Type, Type)>, UnifyError> {
        if self.resolved(wanted) == self.resolved(found) {
            return Ok(vec![]);
        }
        let different = UnifyError::Different { wanted, found };
        let is_flexible = |unknown: &Unknown| !matches!(unknown.constraint, Constraint::Written(_));
        let labels = |row: &Row| Vec::from_iter(row.iter().map(|&(label, _)| label));
        let are_alike = match (self.form(wanted), self.form(found)) {
            // The less constrained type becomes the link, so that the other type keeps its origin.
            (_, Form::Unknown(unknown @ Unknown { constraint: Constraint::None, .. })) => {
                return self.solve(found, unknown, wanted, different);
            }
            (Form::Unknown(unknown), _) if is_flexible(&unknown) => {
                return self.solve(wanted, unknown, found, different);
            }
            (_, Form::Unknown(unknown)) if is_flexible(&unknown) => {
                return self.solve(found, unknown, wanted, different);
            }
            (Form::Applied(one, _), Form::Applied(other, _)) => one == other,
            (Form::Function(..), Form::Function(..)) => true,
            (Form::Record(one), Form::Record(other)) => labels(&one) == labels(&other),
            _ => false,
        };
        if are_alike {
            Ok(self.parts(wanted).into_iter().zip(self.parts(found)).collect())
        } else {
            Err(different)
        }
    }

    /// Links an unknown to its solution, which takes over its level and its constraints.
    fn solve(
        &mut self,
        variable: Type,
        unknown: Unknown,
        solution: Type,
        different: UnifyError,
    ) -> Result<Vec<(Type, Type)>, UnifyError> {
        let variable = self.resolved(variable);
        for part in self.descendants(solution)? {
            match self.form(part) {
                _ if part == variable => return Err(UnifyError::Circular),
                // A written variable would be seen outside the declaration that it belongs to.
                Form::Unknown(Unknown { constraint: Constraint::Written(_), level, .. })
                    if level > unknown.level =>
                {
                    return Err(different);
                }
                _ => {}
            }
        }
        if self.descendants(variable)?.contains(&self.resolved(solution)) {
            return Err(UnifyError::Circular);
        }
        // SML/NJ says that `x + 1` is an `int`, whatever the type of `x` is called.
        let is_overloaded = matches!(unknown.constraint, Constraint::OneOf(_));
        let target = if is_overloaded { self.resolved(solution) } else { self.followed(solution) };
        let mut pairs = self.constrain(solution, unknown.constraint).ok_or(different)?;
        // Each pair must have its wanted type first, or an error would swap the two.
        if matches!(different, UnifyError::Different { wanted, .. } if wanted == solution) {
            pairs.iter_mut().for_each(|pair| *pair = (pair.1, pair.0));
        }
        let own = if let Form::Unknown(it) = self.form(solution) { it.level } else { GENERIC };
        self.confine(solution, own.min(unknown.level))?;
        if unknown.needs_equality
            && let Some(of) = self.require_equality(solution)?
        {
            return Err(UnifyError::NoEquality { of, needed_by: variable });
        }
        if let Form::Unknown(Unknown { needs_equality: true, .. }) = self.form(solution)
            && let Some(of) = self.require_equality(solution)?
        {
            return Err(UnifyError::NoEquality { of, needed_by: solution });
        }
        self.set(variable, Form::Link(target));
        Ok(pairs)
    }

    /// Puts `constraint` on `of`. Gives the pairs of field types to unify, or `None` on a clash.
    fn constrain(&mut self, of: Type, constraint: Constraint) -> Option<Vec<(Type, Type)>> {
        let field =
            |row: &Row, label| row.iter().find(|&&(its, _)| its == label).map(|&(_, field)| field);
        let unknown = match (&constraint, self.form(of)) {
            (Constraint::None, _) => return Some(vec![]),
            (Constraint::OneOf(tycons), Form::Applied(tycon, _)) => {
                return tycons.contains(&tycon).then(Vec::new);
            }
            (Constraint::Has(needed), Form::Record(row)) => {
                return needed.iter().map(|&(label, it)| Some((it, field(&row, label)?))).collect();
            }
            (_, Form::Unknown(unknown)) => unknown,
            _ => return None,
        };
        let mut pairs = vec![];
        let both = match (constraint, unknown.constraint) {
            (new, Constraint::None) => new,
            // Each list of overloaded types is within the next longer, so two have the shorter in common.
            (Constraint::OneOf(new), Constraint::OneOf(old)) => {
                Constraint::OneOf(if new.len() < old.len() { new } else { old })
            }
            (Constraint::Has(new), Constraint::Has(old)) => {
                pairs.extend(new.iter().filter_map(|&(label, it)| Some((it, field(&old, label)?))));
                let added = new.iter().filter(|&&(label, _)| field(&old, label).is_none());
                Constraint::Has(row(added.chain(old.iter()).copied()))
            }
            _ => return None,
        };
        self.set(self.resolved(of), Form::Unknown(Unknown { constraint: both, ..unknown }));
        Some(pairs)
    }

    /// Notes that `=` must work on a type. Gives the part on which it cannot, if there is one.
    pub fn require_equality(&mut self, of: Type) -> Result<Option<Type>, TooLarge> {
        let mut fuel = Fuel::full();
        let mut pending = vec![of];
        while let Some(part) = pending.pop() {
            fuel.burn()?;
            match self.form(part) {
                // The parameter of a declared type has whatever equality its argument has.
                Form::Unknown(Unknown { level: GENERIC, .. }) => {}
                Form::Unknown(Unknown {
                    constraint: Constraint::Written(_),
                    needs_equality: false,
                    ..
                })
                | Form::Function(..) => return Ok(Some(part)),
                Form::Unknown(unknown) => {
                    let unknown = Unknown { needs_equality: true, ..unknown };
                    self.set(self.resolved(part), Form::Unknown(unknown));
                }
                Form::Applied(tycon, _) => match self.facts(tycon).equality {
                    Equality::None => return Ok(Some(part)),
                    Equality::OfIdentity => continue,
                    Equality::OfParts => {}
                },
                Form::Record(_) | Form::Link(_) | Form::Abbreviation { .. } => {}
            }
            pending.extend(self.parts(part));
        }
        Ok(None)
    }
}
