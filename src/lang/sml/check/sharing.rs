//! `where type` and `sharing`, which say more of the types that a signature has left open.
//!
//!     QUEUE where type item = int
//!     sig structure A : ORDER  structure B : ORDER  sharing type A.t = B.t end
//!
//! A signature first gets a new type constructor for each `type t`. The Definition calls those
//! *flexible*. Each of these two forms then *realises* one: it becomes `int`, or `A.t`, wherever the
//! signature has used it. While a structure is being matched, the types are that structure's own
//! and none is flexible, so the same forms only compare them.

use std::rc::Rc;

use super::{Check, Checker, Environment, Pass, TypeName};
use crate::lang::sml::parse::ast::{Identifier, Refinement};
use crate::lang::sml::types::{Equality, Form, Mark, Naming, TooLarge, Tycon, TypePrinter};
use crate::syntax::{Diagnostic, Symbol};

/// A type of a signature, with the name that the program has given for it.
struct Mentioned {
    meaning: TypeName,
    name: Identifier,
}

impl Checker<'_> {
    /// Applies a `where` to `seen`, the names of a signature that was begun at `mark`.
    pub(super) fn refine(
        &mut self,
        seen: &Environment,
        refinement: &Refinement,
        pass: Pass,
        mark: Mark,
    ) -> Check<()> {
        match refinement {
            Refinement::Type(abbreviation) => {
                let own = self.type_in(seen, &abbreviation.head.name)?;
                let meaning = self.abbreviation(abbreviation)?;
                self.define(&own, &meaning, pass, mark)
            }
            Refinement::Structure(inner, other) => {
                let (own, other) = (self.structure_in(seen, inner)?, self.structure_named(other)?);
                for (own, meaning) in common_types(&own, inner, &other) {
                    if self.flexible(&own.meaning, mark).is_some() {
                        self.define(&own, &meaning, pass, mark)?;
                    } else {
                        self.require_same(&own, &meaning, pass)?;
                    }
                }
                Ok(())
            }
        }
    }

    /// Applies `sharing type` to the signature that is being elaborated, and was begun at `mark`.
    pub(super) fn share_types(
        &mut self,
        names: &[Identifier],
        pass: Pass,
        mark: Mark,
    ) -> Check<()> {
        let seen = self.innermost().clone();
        let first = self.type_in(&seen, &names[0])?;
        for name in &names[1..] {
            self.share(&self.type_in(&seen, name)?, &first.meaning, pass, mark)?;
        }
        Ok(())
    }

    /// Applies `sharing A = B`, which shares each type that any two of the structures both have.
    pub(super) fn share_structures(
        &mut self,
        names: &[Identifier],
        pass: Pass,
        mark: Mark,
    ) -> Check<()> {
        let seen = self.innermost().clone();
        let all = names.iter().map(|name| self.structure_in(&seen, name));
        let all = all.collect::<Check<Vec<_>>>()?;
        for (index, name) in names.iter().enumerate() {
            for earlier in &all[..index] {
                for (own, other) in common_types(&all[index], name, earlier) {
                    match self.flexible(&own.meaning, mark).and(self.flexible(&other, mark)) {
                        Some(_) => self.share(&own, &other, pass, mark)?,
                        None => self.require_same(&own, &other, pass)?,
                    }
                }
            }
        }
        Ok(())
    }

    fn share(&mut self, own: &Mentioned, other: &TypeName, pass: Pass, mark: Mark) -> Check<()> {
        if let Pass::Matching(..) = pass {
            return self.require_same(own, other, pass);
        }
        let (Some(lost), Some(kept)) =
            (self.flexible(&own.meaning, mark), self.flexible(other, mark))
        else {
            let message = "sharing is for types that the signature leaves open";
            return Err(self.tree.error(own.name.span, message).help("use where type for others"));
        };
        if lost == kept {
            return Ok(());
        }
        // The shared type has all that either had: equality, and a datatype's constructors.
        let of_lost = self.statics.types.facts(lost);
        let of_kept = self.statics.types.facts_mut(kept);
        of_kept.is_abstract &= of_lost.is_abstract;
        if of_kept.equality == Equality::None {
            of_kept.equality = of_lost.equality;
        }
        if let Some(datatype) = self.statics.datatypes.get(&lost).cloned() {
            self.statics.datatypes.entry(kept).or_insert(datatype);
        }
        self.realise(own, lost, other, mark)
    }

    fn define(&mut self, own: &Mentioned, meaning: &TypeName, pass: Pass, mark: Mark) -> Check<()> {
        if let Pass::Matching(..) = pass {
            return self.require_same(own, meaning, pass);
        }
        let Some(tycon) = self.flexible(&own.meaning, mark) else {
            let message = "the signature already says what this type is";
            return Err(self.tree.error(own.name.span, message));
        };
        self.realise(own, tycon, meaning, mark)
    }

    fn realise(
        &mut self,
        own: &Mentioned,
        tycon: Tycon,
        meaning: &TypeName,
        mark: Mark,
    ) -> Check<()> {
        self.require_same_parameters(own, meaning)?;
        let (meaning, span) = ((&*meaning.parameters, meaning.body), own.name.span);
        let realised = self.statics.types.realise(tycon, mark, meaning, span);
        realised.map_err(|TooLarge| self.too_large(span))
    }

    /// The type constructor that `name` is, if the signature has made it and left it open.
    fn flexible(&self, name: &TypeName, mark: Mark) -> Option<Tycon> {
        let types = &self.statics.types;
        let Form::Applied(tycon, arguments) = types.form(name.body) else { return None };
        let arguments = arguments.iter().map(|&argument| types.resolved(argument));
        (mark.precedes(tycon) && arguments.eq(name.parameters.iter().copied())).then_some(tycon)
    }

    fn require_same_parameters(&self, own: &Mentioned, other: &TypeName) -> Check<()> {
        if own.meaning.parameters.len() == other.parameters.len() {
            return Ok(());
        }
        let message = format!("the signature's {} has another number of parameters", own.name);
        Err(self.tree.error(own.name.span, message))
    }

    /// Reports an error unless two types, neither of which can be realised, are equal.
    fn require_same(&mut self, own: &Mentioned, other: &TypeName, pass: Pass) -> Check<()> {
        self.require_same_parameters(own, other)?;
        let (name, span) = (&own.name, own.name.span);
        let variable = |index| Symbol::new(&format!("'a{index}"));
        let arguments = (0..other.parameters.len()).map(variable);
        let arguments = Vec::from_iter(arguments.map(|it| self.type_variable(it, self.level)));
        let found = self.applied_name(&own.meaning, &arguments, span)?;
        let wanted = self.applied_name(other, &arguments, span)?;
        if self.statics.types.unify(wanted, found).is_ok() {
            return Ok(());
        }
        let types = &self.statics.types;
        let mut printer = TypePrinter::new(types, Naming::Errors);
        let [wanted, found] = [wanted, found].map(|it| printer.of(types.resolved(it)));
        let message = format!("to fit the signature, {name} must be {wanted}, but it is {found}");
        self.report(match pass {
            Pass::Matching(_, ascribed) if !ascribed.covers(span) => {
                let help = "the signature says so here".into();
                self.with_second_place(self.ill_typed(ascribed, message), ascribed, span, help)
            }
            _ => self.ill_typed(span, message),
        });
        Ok(())
    }

    fn type_in(&self, seen: &Environment, name: &Identifier) -> Check<Mentioned> {
        let meaning = seen.at(&name.structures).and_then(|home| home.types.get(&name.name));
        let meaning = meaning.cloned().ok_or_else(|| self.not_in_signature("type", name))?;
        Ok(Mentioned { meaning, name: name.clone() })
    }

    fn structure_in(&self, seen: &Environment, name: &Identifier) -> Check<Rc<Environment>> {
        let found = seen.at(&name.structures).and_then(|home| home.structures.get(&name.name));
        found.cloned().ok_or_else(|| self.not_in_signature("structure", name))
    }

    fn not_in_signature(&self, what: &str, name: &Identifier) -> Diagnostic {
        self.tree.error(name.span, format!("the signature has no {what} {name}"))
    }
}

/// Each type that two structures both have at one path, from the oldest on, so that a type comes
/// before those that are defined by it. The first structure is called `name`.
fn common_types(
    own: &Environment,
    name: &Identifier,
    other: &Environment,
) -> Vec<(Mentioned, TypeName)> {
    let structures = [&name.structures[..], &[name.name]].concat();
    let span = name.span;
    let inside = |name| Identifier { structures: structures.clone(), name, span };
    let mut all = vec![];
    for (&name, meaning) in &own.types {
        let own = Mentioned { meaning: meaning.clone(), name: inside(name) };
        all.extend(other.types.get(&name).map(|other| (own, other.clone())));
    }
    for (&name, own) in &own.structures {
        if let Some(other) = other.structures.get(&name) {
            all.extend(common_types(own, &inside(name), other));
        }
    }
    all.sort_by_cached_key(|(own, _)| (own.meaning.body, own.name.to_string()));
    all
}
