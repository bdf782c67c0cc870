//! Types → text, as SML/NJ writes them.

use super::{Constraint, Form, Fuel, InTerms, Row, Tycon, Type, Types, Unknown, is_tuple};
use crate::syntax::Symbol;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Naming {
    /// For results: abbreviations and structures are shown, and variables are lettered in order.
    Answers,
    /// For errors: like `Answers`, but a variable that the program has written keeps its name.
    Errors,
    /// For terms, which have no abbreviations and no structures.
    Terms,
}

/// How tightly a type must bind to stand without parentheses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Anywhere,
    BeforeArrow,
    InTuple,
}

/// Writes types that may share their variables.
pub struct TypePrinter<'a> {
    types: &'a Types,
    naming: Naming,
    variables: Vec<Type>,
    has_met_written: bool,
    /// What the parameters stand for, inside types that terms write in the place of abstract ones.
    arguments: Vec<(Type, String)>,
    fuel: Fuel,
}

impl<'a> TypePrinter<'a> {
    pub fn new(types: &'a Types, naming: Naming) -> Self {
        TypePrinter {
            types,
            naming,
            variables: vec![],
            has_met_written: false,
            arguments: vec![],
            fuel: Fuel::full(),
        }
    }

    /// Looks ahead for written variables, so that no unknown takes a letter which one of them has.
    pub fn clear_of(mut self, types: &[Type]) -> Self {
        types.iter().for_each(|&each| _ = self.of(each));
        TypePrinter { has_met_written: self.has_met_written, ..Self::new(self.types, self.naming) }
    }

    pub fn of(&mut self, of: Type) -> String {
        self.at(Precedence::Anywhere, of)
    }

    fn at(&mut self, place: Precedence, of: Type) -> String {
        if self.fuel.burn().is_err() {
            return "…".into();
        }
        let of = self.types.followed(of);
        let (text, tightest) = match &self.types.forms[of.0 as usize] {
            Form::Link(meaning) => return self.at(place, *meaning),
            Form::Abbreviation { meaning, .. } if self.naming == Naming::Terms => {
                return self.at(place, *meaning);
            }
            Form::Abbreviation { name, arguments, .. } => return self.applied(*name, arguments),
            Form::Applied(tycon, arguments) => {
                return match self.types.in_terms.get(tycon).filter(|_| self.naming == Naming::Terms)
                {
                    Some(InTerms::Named(name)) => self.applied(*name, arguments),
                    Some(InTerms::Same { parameters, body }) => {
                        self.revealed(place, parameters, arguments, *body)
                    }
                    None => self.applied(self.types.facts(*tycon).name, arguments),
                };
            }
            Form::Function(from, to) => (
                format!("{} -> {}", self.at(Precedence::BeforeArrow, *from), self.of(*to)),
                Precedence::Anywhere,
            ),
            Form::Record(row) if row.is_empty() => return "unit".into(),
            Form::Record(row) if is_tuple(row.iter().map(|&(label, _)| label)) => {
                let factors: Vec<_> =
                    row.iter().map(|&(_, field)| self.at(Precedence::InTuple, field)).collect();
                (factors.join(" * "), Precedence::BeforeArrow)
            }
            Form::Record(row) => return format!("{{{}}}", self.fields(row)),
            Form::Unknown(Unknown { constraint: Constraint::Has(row), .. }) => {
                return format!("{{{}, ...}}", self.fields(row));
            }
            Form::Unknown(Unknown { constraint: Constraint::OneOf(tycons), .. }) => {
                // No run can make a word, so offering that type would help nobody.
                let useful = tycons.iter().filter(|&&tycon| tycon != Tycon::WORD);
                let names = Vec::from_iter(useful.map(|&it| self.types.facts(it).name.as_str()));
                (names.join(" or "), Precedence::Anywhere)
            }
            Form::Unknown(unknown) => return self.variable(of, unknown),
        };
        if place > tightest { format!("({text})") } else { text }
    }

    fn revealed(
        &mut self,
        place: Precedence,
        parameters: &[Type],
        arguments: &[Type],
        body: Type,
    ) -> String {
        let texts = Vec::from_iter(arguments.iter().map(|&it| self.at(Precedence::InTuple, it)));
        let outer = self.arguments.len();
        self.arguments.extend(parameters.iter().copied().zip(texts));
        let text = self.at(place, body);
        self.arguments.truncate(outer);
        text
    }

    fn applied(&mut self, name: Symbol, arguments: &[Type]) -> String {
        match *arguments {
            [] => name.to_string(),
            [only] => format!("{} {name}", self.at(Precedence::InTuple, only)),
            _ => format!(
                "({}) {name}",
                Vec::from_iter(arguments.iter().map(|&it| self.of(it))).join(",")
            ),
        }
    }

    fn fields(&mut self, row: &Row) -> String {
        Vec::from_iter(row.iter().map(|&(label, field)| format!("{label}:{}", self.of(field))))
            .join(", ")
    }

    fn variable(&mut self, of: Type, unknown: &Unknown) -> String {
        const LETTERS: usize = 26;
        if let Some((_, text)) = self.arguments.iter().rfind(|(parameter, _)| *parameter == of) {
            return text.clone();
        }
        if let Constraint::Written(name) = unknown.constraint
            && self.naming != Naming::Answers
        {
            self.has_met_written = true;
            return name.to_string();
        }
        let index = self.variables.iter().position(|&known| known == of).unwrap_or_else(|| {
            self.variables.push(of);
            self.variables.len() - 1
        });
        let marks = if unknown.needs_equality { "''" } else { "'" };
        // Counting back from z keeps clear of the names that people choose.
        let offset = (index % LETTERS) as u8;
        let letter = char::from(if self.has_met_written { b'z' - offset } else { b'a' + offset });
        match index / LETTERS {
            0 => format!("{marks}{letter}"),
            round => format!("{marks}{letter}{round}"),
        }
    }
}
