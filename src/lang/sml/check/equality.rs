//! Which datatypes admit equality, as SML/NJ 110.79 decides it.
//!
//! It searches depth first, and takes a datatype that it is still inside to admit equality. It never
//! goes back on that, so it is laxer than the Definition. Here `value` is settled before `primop`
//! shows that `exp` holds a function, and courses' interpreters rely on comparing it:
//!
//!     datatype exp = Lit of value | Prim of primop
//!     and value = Closure of exp
//!     and primop = Primop of value -> value

use super::{Checker, TypeName};
use crate::lang::sml::types::{Equality, Form, Tycon, Type, Types};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Admits,
    /// Only an abstract type stands in the way.
    Unknown,
    Refuses,
}

struct Member {
    tycon: Tycon,
    /// The types that its constructors take, in the order of their names.
    arguments: Vec<Type>,
    verdict: Option<Verdict>,
}

impl Checker<'_> {
    /// Takes equality from those of `datatypes`, which were declared together, that lack it.
    pub(super) fn settle_equality(&mut self, datatypes: &[TypeName]) {
        let member = |datatype: &TypeName| {
            let mut constructors = datatype.constructors.to_vec();
            constructors.sort_by_key(|(name, _)| name.as_str());
            let arguments =
                constructors.iter().filter_map(|(_, it)| self.argument_of(it)).collect();
            Some(Member {
                tycon: self.statics.types.tycon(datatype.body)?,
                arguments,
                verdict: None,
            })
        };
        let mut members = Vec::from_iter(datatypes.iter().filter_map(member));
        let types = &mut self.statics.types;
        for first in 0..members.len() {
            if members[first].verdict.is_none()
                && of_member(types, &mut members, first) == Verdict::Refuses
            {
                let later = members[first + 1..].iter_mut().map(|member| &mut member.verdict);
                for verdict in later.filter(|it| **it == Some(Verdict::Unknown)) {
                    *verdict = Some(Verdict::Admits);
                }
            }
        }
        for member in members.iter().filter(|it| it.verdict != Some(Verdict::Admits)) {
            types.facts_mut(member.tycon).equality = Equality::None;
        }
    }
}

fn of_member(types: &Types, members: &mut [Member], index: usize) -> Verdict {
    if let Some(verdict) = members[index].verdict {
        return verdict;
    }
    members[index].verdict = Some(Verdict::Admits);
    let (mut verdict, mut pending) =
        (Verdict::Admits, std::mem::take(&mut members[index].arguments));
    pending.reverse();
    // Abbreviations share their parts, so each part is looked at once.
    let mut seen = foldhash::HashSet::default();
    while let Some(part) = pending.pop().filter(|_| verdict != Verdict::Refuses) {
        verdict = verdict.max(match types.form(part) {
            _ if !seen.insert(types.resolved(part)) => continue,
            Form::Function(..) => Verdict::Refuses,
            Form::Applied(tycon, _) => {
                match (types.facts(tycon), members.iter().position(|it| it.tycon == tycon)) {
                    (facts, _) if facts.equality == Equality::OfIdentity => continue,
                    (_, Some(other)) => of_member(types, members, other),
                    (facts, _) if facts.equality == Equality::OfParts => Verdict::Admits,
                    (facts, _) if facts.is_abstract => {
                        verdict = verdict.max(Verdict::Unknown);
                        continue;
                    }
                    _ => Verdict::Refuses,
                }
            }
            _ => Verdict::Admits,
        });
        pending.extend(types.parts(part).into_iter().rev());
    }
    members[index].verdict = Some(verdict);
    verdict
}
