//! Which names are infix operators.

use std::collections::BTreeMap;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Fixity {
    /// From 0 to 9. A higher precedence binds more tightly.
    pub precedence: u8,
    pub associativity: Associativity,
}

impl Fixity {
    /// The least precedence that the operand on `side` can have without parentheses.
    pub fn of_operand(self, side: Associativity) -> u8 {
        self.precedence + u8::from(side != self.associativity)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
}

/// The fixities that a program has declared. A name that it has declared `nonfix` has none.
#[derive(Clone, Default)]
pub struct Fixities(Rc<BTreeMap<&'static str, Option<Fixity>>>);

impl Fixities {
    pub fn of(&self, name: &str) -> Option<Fixity> {
        use Associativity::{Left, Right};
        if let Some(&declared) = self.0.get(name) {
            return declared;
        }
        let (precedence, associativity) = match name {
            "*" | "/" | "div" | "mod" => (7, Left),
            "+" | "-" | "^" => (6, Left),
            "::" | "@" => (5, Right),
            "=" | "<>" | "<" | "<=" | ">" | ">=" => (4, Left),
            ":=" | "o" => (3, Left),
            "before" => (0, Left),
            _ => return None,
        };
        Some(Fixity { precedence, associativity })
    }

    pub fn declare(&mut self, name: &'static str, fixity: Option<Fixity>) {
        Rc::make_mut(&mut self.0).insert(name, fixity);
    }

    /// These fixities, with those that were declared between `before` and `after`.
    pub fn with_changes(mut self, before: &Fixities, after: &Fixities) -> Fixities {
        for (&name, fixity) in after.0.iter() {
            if before.0.get(name) != Some(fixity) {
                self.declare(name, *fixity);
            }
        }
        self
    }

    /// The text of a declaration for each name whose fixity the program has declared.
    pub fn declarations(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(|(name, fixity)| match fixity {
            Some(Fixity { precedence, associativity: Associativity::Left }) => {
                format!("infix {precedence} {name};")
            }
            Some(Fixity { precedence, associativity: Associativity::Right }) => {
                format!("infixr {precedence} {name};")
            }
            None => format!("nonfix {name};"),
        })
    }
}
