//! The Basis library. Each member is one entry, with its type and what it does:
//!
//!     native("List.rev", "'a list -> 'a list", |call| …)
//!     rules("List.app", "('a -> unit) -> 'a list -> unit", "app f [] = () | app f (x :: xs) = …")
//!
//! The type also says how a member is called: it is curried over each outermost arrow, and native
//! code gets a tuple's parts as separate arguments. A member that calls the program's functions
//! has rules instead, so that those calls are steps. `lower/rules.rs` says what a rule may hold.

mod arguments;
mod checks;
mod general;
mod lacking;
mod lists;
mod numbers;
mod sequences;
mod text;

use std::rc::Rc;

use super::meaning::{Basis, Denotation, Member, Representation};
use crate::lang::Library;
use crate::machine::arithmetic::Operation;
use crate::machine::{
    Action, Arity, Builtin, Call, Effect, Native, Operator, Outcome, Primitive, Value,
};
use crate::syntax::{BuiltinId, Datum, RecordId, Symbol};
use arguments::{spreading, unfit};
use lacking::lacking;

pub use arguments::raised;
pub use general::are_equal;

/// The Standard ML text that declares the Basis's types and constructors.
const PRELUDE: &str = include_str!("prelude.sml");
/// The Standard ML text that gives the Basis's structures their other names.
const POSTLUDE: &str = "structure IntInf = Int and LargeInt = Int and LargeReal = Real
    structure Real = struct open Real structure Math = Math end";

// The built-ins that stand for pieces of syntax.
pub const LIST: &str = "[]";
pub const VECTOR: &str = "#[]";
pub const ARRAY: &str = "[||]";
pub const UNIT: &str = "()";
pub const VALUES: &str = "(values)";
pub const SELECT: &str = "#";
pub const RAISE: &str = "raise";
pub const ECHO: &str = "%echo";
/// The `=` of a test, which terms write as `=` too.
pub const TEST: &str = "%test";

type Function = fn(&mut Call) -> Outcome<Value>;

#[derive(Clone, Copy)]
pub struct Entry {
    pub name: &'static str,
    /// The member's type, or `None` if no program can name the member.
    written_type: Option<&'static str>,
    pub doing: Implementation,
    effect: Effect,
    primitive: Option<Primitive>,
}

#[derive(Clone, Copy)]
pub enum Implementation {
    Native(Function),
    Arithmetic(Operation),
    /// The clauses of a `fun`.
    Rules(&'static str),
    /// A `fn` that only rules use, and that terms show as its text.
    Helper(&'static str),
    /// Native code that gets its arguments as they are given, with no tuple taken apart.
    Syntax(Arity, Function),
    Raise,
    Constant(fn() -> Datum),
}

const fn entry(
    name: &'static str,
    written_type: Option<&'static str>,
    doing: Implementation,
) -> Entry {
    Entry { name, written_type, doing, effect: Effect::None, primitive: None }
}

const fn native(name: &'static str, written_type: &'static str, function: Function) -> Entry {
    entry(name, Some(written_type), Implementation::Native(function))
}

const fn arithmetic(name: &'static str, written_type: &'static str, operation: Operation) -> Entry {
    entry(name, Some(written_type), Implementation::Arithmetic(operation))
}

const fn rules(name: &'static str, written_type: &'static str, clauses: &'static str) -> Entry {
    entry(name, Some(written_type), Implementation::Rules(clauses))
}

const fn constant(name: &'static str, written_type: &'static str, datum: fn() -> Datum) -> Entry {
    entry(name, Some(written_type), Implementation::Constant(datum))
}

const fn helper(name: &'static str, text: &'static str) -> Entry {
    entry(name, None, Implementation::Helper(text))
}

/// A function that a rule applies to one of its variables without taking a step.
const fn at_once(name: &'static str, function: Function) -> Entry {
    entry(name, None, Implementation::Syntax(Arity::exactly(1), function))
}

impl Entry {
    const fn with_effect(self, effect: Effect) -> Entry {
        Entry { effect, ..self }
    }

    const fn quickly(self, primitive: Primitive) -> Entry {
        Entry { primitive: Some(primitive), ..self }
    }

    /// How many curried arguments the member takes.
    pub fn arity(&self) -> usize {
        match self.doing {
            Implementation::Helper(text) => text.matches("=>").count(),
            Implementation::Syntax(arity, _) => arity.min,
            _ => self.widths().len().max(1),
        }
    }

    /// For each curried argument, the size of its tuple, or 1 if it is no tuple.
    fn widths(&self) -> Vec<usize> {
        let (mut widths, mut width, mut depth) = (vec![], 1, 0);
        for letter in self.written_type.unwrap_or_default().bytes() {
            match letter {
                b'(' => depth += 1,
                b')' => depth -= 1,
                b'*' if depth == 0 => width += 1,
                b'>' if depth == 0 => widths.push(std::mem::replace(&mut width, 1)),
                _ => {}
            }
        }
        widths
    }

    /// Whether the member can take the two sides of an infix operator without a pair being made.
    pub fn takes_operands(&self) -> bool {
        matches!(self.doing, Implementation::Native(_) | Implementation::Arithmetic(_))
            && self.widths() == [2]
    }

    fn builtin(&self) -> Builtin {
        let widths = self.widths();
        let arity =
            Arity { min: self.arity(), max: if self.takes_operands() { 2 } else { self.arity() } };
        let doing = |arity, native: Native| Builtin::new(self.name, arity, Action::Native(native));
        let builtin = match self.doing {
            Implementation::Native(function) => {
                doing(arity, Rc::new(move |call| spreading(call, &widths, function)))
            }
            Implementation::Arithmetic(operation) => {
                let function = move |call: &mut Call| numbers::combined(call, operation);
                let native = doing(arity, Rc::new(move |call| spreading(call, &widths, function)));
                let primitive = Primitive::of(operation);
                Builtin { operation: Some(operation), primitive, ..native }
            }
            Implementation::Rules(_) | Implementation::Constant(_) => doing(arity, Rc::new(unfit)),
            Implementation::Helper(text) => Builtin {
                shown_as: Symbol::new(&format!("({text})")),
                ..doing(arity, Rc::new(unfit))
            },
            Implementation::Syntax(arity, function) => doing(arity, Rc::new(function)),
            Implementation::Raise => {
                Builtin::new(self.name, arity, Action::Control(Operator::Raise))
            }
        };
        let primitive = self.primitive.or(builtin.primitive);
        Builtin { is_curried: true, effect: self.effect, primitive, ..builtin }
    }
}

/// The members of each structure that the top level has too.
const ALIASES: &[(&str, &str)] = &[
    ("List.", "hd tl null length rev map app foldl foldr @"),
    ("Option.", "valOf isSome getOpt"),
    ("String.", "size substring concat implode explode str ^"),
    ("Char.", "ord chr"),
    ("Real.", "floor ceil trunc round"),
    ("Bool.", "not"),
    ("TextIO.", "print"),
];

thread_local!(static ENTRIES: Rc<[Entry]> = {
    let tables = [general::ENTRIES, checks::ENTRIES, numbers::ENTRIES, lists::ENTRIES, text::ENTRIES, sequences::ENTRIES];
    let own = tables.into_iter().flatten().copied();
    let at_top_level = own.clone().filter_map(|entry| {
        let alias = |&(structure, names): &(&str, &str)| {
            entry.name.strip_prefix(structure).filter(|name| names.split(' ').any(|it| it == *name))
        };
        Some(Entry { name: ALIASES.iter().find_map(alias)?, ..entry })
    });
    own.chain(at_top_level).collect()
});

/// All the entries of the Basis. An entry's index is its `BuiltinId`.
pub fn entries() -> Rc<[Entry]> {
    ENTRIES.with(Rc::clone)
}

/// The name that terms have for a built-in, if no definition could stand in for it: the built-in is
/// infix or overloaded. A variable of that name must give way, as it would to a keyword.
pub fn operator_name(id: BuiltinId) -> &'static [&'static str] {
    static OPERATORS: [&str; 17] = [
        "+", "-", "*", "/", "div", "mod", "<", "<=", ">", ">=", "<>", "^", "@", ":=", "before",
        "~", "abs",
    ];
    // `open Int` brings in an infix `+` whose built-in is `Int.+`.
    let name = entries().get(id.index()).and_then(|entry| entry.name.rsplit('.').next());
    OPERATORS.iter().find(|&&it| Some(it) == name).map_or(&[], std::slice::from_ref)
}

pub fn builtin_named(name: &str) -> Option<BuiltinId> {
    entries().iter().position(|entry| entry.name == name).map(|index| BuiltinId(index as u32))
}

/// The built-in that makes `record`. Each type has one, numbered after the Basis's entries.
pub fn maker_of(record: RecordId) -> BuiltinId {
    BuiltinId(entries().len() as u32 + record.0)
}

pub fn for_checker() -> Basis {
    Basis { prelude: PRELUDE, postlude: POSTLUDE, members: members(), lacking: lacking().collect() }
}

fn members() -> Vec<Member> {
    let member = |(id, entry): (BuiltinId, &Entry)| {
        let meaning = match entry.doing {
            Implementation::Constant(datum) => Denotation::Constant(datum()),
            _ => Denotation::Builtin { id, name: Symbol::new(entry.name), arity: entry.arity() },
        };
        Some(Member { name: entry.name, written_type: entry.written_type?, meaning })
    };
    (0..).map(BuiltinId).zip(&*entries()).filter_map(member).collect()
}

/// The Basis's built-ins, still without their rewrite rules, which `lower::add_rules` adds.
pub fn library() -> Library {
    let builtins: Vec<_> = entries().iter().map(Entry::builtin).collect();
    let named = |member: Member| match member.meaning {
        Denotation::Builtin { id, name, .. } => Some((name, Datum::Builtin(id))),
        _ => None,
    };
    Library { builtins, predefined: members().into_iter().filter_map(named).collect() }
}

impl Denotation {
    /// The meaning as a signature's `val` shows it: a constructor is then of no use in patterns.
    pub fn as_plain_value(&self) -> Denotation {
        match self.constructor().map(|constructor| &constructor.making) {
            Some(Representation::Constant(datum)) => Denotation::Constant(datum.clone()),
            Some(&Representation::Record(record)) => {
                Denotation::Constant(Datum::Builtin(maker_of(record)))
            }
            Some(Representation::Unknown { .. }) => Denotation::Constant(Datum::Void),
            Some(Representation::Local { .. } | Representation::Cons | Representation::Ref)
            | None => self.clone(),
        }
    }
}
