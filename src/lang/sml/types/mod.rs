//! Types, as inference works on them.
//!
//! A type that is not known yet is an `Unknown`. Unification (`unify.rs`) learns what it is, and
//! turns it into a link to that. For `fn x => x + 1`:
//!
//!     x starts as    an unknown
//!     + makes it     an unknown that must be int or real
//!     1 makes it     a link to int, whose origin is that 1
//!
//! Generalisation uses Rémy's levels. Each unknown has the *level* of the outermost `val` that can
//! see it. When a `val` is finished, the unknowns of deeper levels belong to it alone, and become
//! *generic*: each use gets a copy of them.
//!
//! Types share their parts, so a few lines can make one that would take years to go through. Each
//! traversal therefore has only so much `Fuel`.

mod unify;
mod words;

use std::collections::BTreeMap;
use std::rc::Rc;

use foldhash::HashMap;

pub use unify::UnifyError;
pub use words::{Naming, TypePrinter};

use crate::syntax::{Span, Symbol};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Type(u32);

/// A type constructor, such as `int` or `list`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tycon(u32);

/// The tycons that the language's own forms need. The Basis declares the others.
const PRIMITIVE: [(&str, Equality); 11] = [
    ("int", Equality::OfParts),
    ("real", Equality::None),
    ("char", Equality::OfParts),
    ("string", Equality::OfParts),
    ("bool", Equality::OfParts),
    ("exn", Equality::None),
    ("list", Equality::OfParts),
    ("vector", Equality::OfParts),
    ("word", Equality::OfParts),
    ("ref", Equality::OfIdentity),
    ("array", Equality::OfIdentity),
];

impl Tycon {
    pub const INT: Tycon = Tycon(0);
    pub const REAL: Tycon = Tycon(1);
    pub const CHAR: Tycon = Tycon(2);
    pub const STRING: Tycon = Tycon(3);
    pub const BOOL: Tycon = Tycon(4);
    pub const EXN: Tycon = Tycon(5);
    pub const LIST: Tycon = Tycon(6);
    pub const VECTOR: Tycon = Tycon(7);
    pub const WORD: Tycon = Tycon(8);

    pub fn primitive(name: &str) -> Option<Tycon> {
        PRIMITIVE.iter().position(|&(its, _)| its == name).map(|index| Tycon(index as u32))
    }
}

#[derive(Clone, Copy)]
pub struct TyconFacts {
    /// The full name, with the structures that the type is in.
    pub name: Symbol,
    pub equality: Equality,
    /// Whether the representation of the type's values is hidden.
    pub is_abstract: bool,
}

/// How `=` compares the values of a tycon.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Equality {
    None,
    OfParts,
    OfIdentity,
}

/// The fields of a record type, sorted by `label_order`.
pub type Row = Rc<[(Symbol, Type)]>;

#[derive(Clone)]
pub enum Form {
    Unknown(Unknown),
    Link(Type),
    Applied(Tycon, Rc<[Type]>),
    Function(Type, Type),
    Record(Row),
    /// A `type` abbreviation. It equals `meaning`, and differs only in how it is printed.
    Abbreviation {
        name: Symbol,
        arguments: Rc<[Type]>,
        meaning: Type,
    },
}

#[derive(Clone)]
pub struct Unknown {
    pub level: Level,
    pub needs_equality: bool,
    pub constraint: Constraint,
}

pub type Level = u32;
pub const GENERIC: Level = Level::MAX;

#[derive(Clone)]
pub enum Constraint {
    None,
    /// One of the types of an overloaded operator. If nothing decides, the first is taken.
    OneOf(&'static [Tycon]),
    /// A record with at least these fields.
    Has(Row),
    /// A rigid type variable: the program has written it, as `'a`, so it must stay unknown.
    Written(Symbol),
}

/// The error for a type that has more parts than `Fuel` allows.
pub struct TooLarge;

pub struct Fuel(usize);

impl Fuel {
    pub const MOST_PARTS: usize = 20_000;

    pub fn full() -> Fuel {
        Fuel(Self::MOST_PARTS)
    }

    pub fn burn(&mut self) -> Result<(), TooLarge> {
        self.0 = self.0.checked_sub(1).ok_or(TooLarge)?;
        Ok(())
    }
}

/// The key by which labels are sorted: numbers first, by size, and then names alphabetically.
pub fn label_order(label: Symbol) -> (u64, &'static str) {
    (label.as_str().parse().unwrap_or(u64::MAX), label.as_str())
}

/// Whether these labels, in order, are those of a tuple.
pub fn is_tuple(labels: impl ExactSizeIterator<Item = Symbol>) -> bool {
    labels.len() != 1 && labels.zip(1..).all(|(label, number)| label_order(label).0 == number)
}

pub fn row(fields: impl IntoIterator<Item = (Symbol, Type)>) -> Row {
    let mut fields: Vec<_> = fields.into_iter().collect();
    fields.sort_by_cached_key(|&(label, _)| label_order(label));
    fields.into()
}

#[derive(Clone)]
pub struct Types {
    forms: Vec<Form>,
    /// For each type, the text that brought it in.
    origins: Vec<Option<Span>>,
    tycons: Vec<TyconFacts>,
    in_terms: BTreeMap<Tycon, InTerms>,
}

/// A moment in the making of types, which tells what a signature has made from what it has not.
#[derive(Clone, Copy)]
pub struct Mark {
    forms: u32,
    tycons: u32,
}

impl Mark {
    pub fn precedes(self, tycon: Tycon) -> bool {
        tycon.0 >= self.tycons
    }
}

/// How terms write one of the program's type constructors.
#[derive(Clone)]
pub enum InTerms {
    Named(Symbol),
    /// An abstract type is written as the type that it hides.
    Same {
        parameters: Rc<[Type]>,
        body: Type,
    },
}

impl Types {
    pub fn new() -> Types {
        let facts =
            |(name, equality)| TyconFacts { name: Symbol::new(name), equality, is_abstract: false };
        Types {
            forms: vec![],
            origins: vec![],
            tycons: PRIMITIVE.map(facts).into(),
            in_terms: BTreeMap::new(),
        }
    }

    pub fn add(&mut self, form: Form, origin: Option<Span>) -> Type {
        self.forms.push(form);
        self.origins.push(origin);
        Type(self.forms.len() as u32 - 1)
    }

    pub fn add_tycon(&mut self, facts: TyconFacts) -> Tycon {
        self.tycons.push(facts);
        Tycon(self.tycons.len() as u32 - 1)
    }

    /// Says how terms write the type constructor of `of`.
    pub fn write_in_terms(&mut self, of: Type, how: InTerms) {
        self.in_terms.extend(self.tycon(of).map(|tycon| (tycon, how)));
    }

    pub fn mark(&self) -> Mark {
        Mark { forms: self.forms.len() as u32, tycons: self.tycons.len() as u32 }
    }

    /// Makes `tycon`, which is newer than `mark`, mean `body` wherever it has been used. `parameters`
    /// are the generic unknowns of `body` that stand for its arguments.
    pub fn realise(
        &mut self,
        tycon: Tycon,
        mark: Mark,
        (parameters, body): (&[Type], Type),
        origin: Span,
    ) -> Result<(), TooLarge> {
        for used in (mark.forms..self.mark().forms).map(Type) {
            if let Form::Applied(its, arguments) = &self.forms[used.0 as usize]
                && *its == tycon
            {
                let replacements = parameters.iter().copied().zip(arguments.to_vec()).collect();
                let mut instance = Instance { replacements, level: GENERIC, origin };
                let meaning = self.instantiate(body, &mut instance)?;
                self.set(used, Form::Link(meaning));
            }
        }
        Ok(())
    }

    pub fn facts(&self, tycon: Tycon) -> TyconFacts {
        self.tycons[tycon.0 as usize]
    }

    pub fn facts_mut(&mut self, tycon: Tycon) -> &mut TyconFacts {
        &mut self.tycons[tycon.0 as usize]
    }

    /// Fails if all the types of the program together take too much memory.
    pub fn check_total(&self) -> Result<(), TooLarge> {
        const MOST: usize = 4_000_000;
        if self.forms.len() > MOST { Err(TooLarge) } else { Ok(()) }
    }

    fn set(&mut self, of: Type, form: Form) {
        self.forms[of.0 as usize] = form;
    }

    /// The type at the end of the chain of links from `of`.
    fn followed(&self, mut of: Type) -> Type {
        while let Form::Link(next) = self.forms[of.0 as usize] {
            of = next;
        }
        of
    }

    /// The type at the end of the chain of links and abbreviations from `of`.
    pub fn resolved(&self, mut of: Type) -> Type {
        while let Form::Link(next) | Form::Abbreviation { meaning: next, .. } =
            self.forms[of.0 as usize]
        {
            of = next;
        }
        of
    }

    /// The form of `of` once it is resolved, so never a link or an abbreviation.
    pub fn form(&self, of: Type) -> Form {
        self.forms[self.resolved(of).0 as usize].clone()
    }

    pub fn tycon(&self, of: Type) -> Option<Tycon> {
        if let Form::Applied(tycon, _) = self.form(of) { Some(tycon) } else { None }
    }

    pub fn origin(&self, of: Type) -> Option<Span> {
        self.origins[self.followed(of).0 as usize]
    }

    /// Forgets where the types that are newer than `mark` came from.
    pub fn forget_origins(&mut self, mark: Mark) {
        self.origins[mark.forms as usize..].fill(None);
    }

    pub fn parts(&self, of: Type) -> Vec<Type> {
        match self.form(of) {
            Form::Applied(_, arguments) => arguments.to_vec(),
            Form::Function(from, to) => vec![from, to],
            Form::Record(row) | Form::Unknown(Unknown { constraint: Constraint::Has(row), .. }) => {
                row.iter().map(|&(_, field)| field).collect()
            }
            Form::Unknown(_) | Form::Link(_) | Form::Abbreviation { .. } => vec![],
        }
    }

    /// A type and all that is inside it.
    pub fn descendants(&self, of: Type) -> Result<Vec<Type>, TooLarge> {
        let mut fuel = Fuel::full();
        let (mut all, mut pending) = (vec![], vec![of]);
        while let Some(next) = pending.pop() {
            fuel.burn()?;
            all.push(self.resolved(next));
            pending.extend(self.parts(next).into_iter().rev());
        }
        Ok(all)
    }

    /// Lowers the level of each unknown in `of` to at most `level`.
    pub fn confine(&mut self, of: Type, level: Level) -> Result<(), TooLarge> {
        for part in self.descendants(of)? {
            if let Form::Unknown(unknown) = &mut self.forms[part.0 as usize] {
                unknown.level = unknown.level.min(level);
            }
        }
        Ok(())
    }

    /// Makes generic the unknowns that are deeper than `level`, but for those that a later use must decide.
    pub fn generalize(&mut self, of: Type, level: Level) -> Result<(), TooLarge> {
        let parts = self.descendants(of)?;
        for &part in &parts {
            if let Form::Unknown(unknown) = self.form(part)
                && let Constraint::OneOf(_) | Constraint::Has(_) = unknown.constraint
            {
                self.confine(part, level)?;
            }
        }
        for part in parts {
            if let Form::Unknown(unknown) = &mut self.forms[part.0 as usize]
                && unknown.level > level
            {
                unknown.level = GENERIC;
            }
        }
        Ok(())
    }

    /// A copy of `scheme` with its generic unknowns replaced. A part with no origin gets the use's.
    pub fn instantiate(&mut self, scheme: Type, instance: &mut Instance) -> Result<Type, TooLarge> {
        self.check_total()?;
        self.copy(scheme, instance, &mut Fuel::full())
    }

    fn copy(
        &mut self,
        of: Type,
        instance: &mut Instance,
        fuel: &mut Fuel,
    ) -> Result<Type, TooLarge> {
        fuel.burn()?;
        let of = self.followed(of);
        let origin = self.origin(of).or(Some(instance.origin));
        let form = self.forms[of.0 as usize].clone();
        let mut copy = |part: &Type| self.copy(*part, instance, fuel);
        let form = match form {
            Form::Unknown(mut unknown @ Unknown { level: GENERIC, .. }) => {
                if let Constraint::Written(_) = unknown.constraint {
                    unknown.constraint = Constraint::None;
                }
                let fresh = Form::Unknown(Unknown { level: instance.level, ..unknown });
                let replacement = instance.replacements.entry(of);
                return Ok(*replacement.or_insert_with(|| self.add(fresh, origin)));
            }
            Form::Unknown(_) | Form::Link(_) => return Ok(of),
            Form::Applied(tycon, arguments) => {
                Form::Applied(tycon, arguments.iter().map(copy).collect::<Result<_, _>>()?)
            }
            Form::Function(from, to) => Form::Function(copy(&from)?, copy(&to)?),
            Form::Record(row) => Form::Record(
                row.iter().map(|(label, it)| Ok((*label, copy(it)?))).collect::<Result<_, _>>()?,
            ),
            Form::Abbreviation { name, arguments, meaning } => {
                let meaning = copy(&meaning)?;
                let arguments = arguments.iter().map(copy).collect::<Result<_, _>>()?;
                Form::Abbreviation { name, arguments, meaning }
            }
        };
        Ok(self.add(form, origin))
    }
}

/// One use of a generic type.
pub struct Instance {
    /// What each generic unknown becomes. Any that is not here yet gets a new unknown.
    pub replacements: HashMap<Type, Type>,
    pub level: Level,
    pub origin: Span,
}
