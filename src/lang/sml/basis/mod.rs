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
mod conversions;
mod general;
mod lacking;
mod lists;
mod numbers;
mod sequences;
mod streams;
mod substrings;
mod text;
mod utilities;

use std::rc::Rc;

use super::meaning::{Basis, Denotation, Member, Representation};
use crate::lang::Library;
use crate::machine::arithmetic::Operation;
use crate::machine::{
    Action, Arity, Builtin, Call, Effect, Inspector, Native, Operator, Outcome, Primitive, Value,
};
use crate::syntax::{BuiltinId, Datum, RecordId, Symbol};
use arguments::{spreading, unfit};

pub use arguments::raised;
pub use general::are_equal;
pub use streams::recipe as recipe_of_stream;

/// The Standard ML text that declares the Basis's types and constructors.
const PRELUDE: &str = include_str!("prelude.sml");

// The built-ins that stand for pieces of syntax.
pub const LIST: &str = "[]";
pub const VECTOR: &str = "#[]";
pub const ARRAY: &str = "[||]";
pub const UNIT: &str = "()";
pub const VALUES: &str = "(values)";
pub const SELECT: &str = "#";
pub const RAISE: &str = "raise";
pub const LACKING: &str = "%lacking";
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
    is_own_result: fn(Inspector, &[Value]) -> bool,
}

#[derive(Clone, Copy)]
pub enum Implementation {
    Native(Function),
    Arithmetic(Operation),
    /// The clauses of a `fun`.
    Rules(&'static str),
    /// A `fn` or a `fun` that only rules use, and that terms show as its text. Its arguments are
    /// counted by its `fn`s, and a `fun` takes one.
    Helper(&'static str),
    /// Native code of one argument that only rules use, and that terms show as this expression.
    Standing(&'static str, Function),
    /// A member that has only its type. It is refused when the run comes to it.
    Lacking,
    /// Native code that gets its arguments as they are given, with no tuple taken apart.
    Syntax(Arity, Function),
    Raise,
    Exit,
    Constant(fn() -> Datum),
}

const fn entry(
    name: &'static str,
    written_type: Option<&'static str>,
    doing: Implementation,
) -> Entry {
    Entry {
        name,
        written_type,
        doing,
        effect: Effect::None,
        primitive: None,
        is_own_result: |_, _| true,
    }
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
            Implementation::Helper(text) => text.matches("fn ").count().max(1),
            Implementation::Syntax(arity, _) => arity.min,
            _ => self.widths().len().max(1),
        }
    }

    /// For each curried argument, the size of its tuple, or 1 if it is no tuple.
    fn widths(&self) -> Vec<usize> {
        let (mut widths, mut width, mut depth) = (vec![], 1, 0);
        for letter in self.written_type.unwrap_or_default().bytes() {
            match letter {
                b'(' | b'{' => depth += 1,
                b')' | b'}' => depth -= 1,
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

    /// The meaning of a member that is no function.
    fn constant(&self) -> Option<Denotation> {
        match self.doing {
            Implementation::Constant(datum) => Some(Denotation::Constant(datum())),
            Implementation::Lacking if self.widths().is_empty() => {
                Some(Denotation::Lacking(Symbol::new(self.name)))
            }
            _ => None,
        }
    }

    /// The entry as the checker knows it under `name`, if programs can name it.
    fn member(&self, id: BuiltinId, name: String) -> Option<Member> {
        let function =
            || Denotation::Builtin { id, name: Symbol::new(self.name), arity: self.arity() };
        Some(Member {
            name,
            written_type: self.written_type?,
            is_type_relative: matches!(self.doing, Implementation::Lacking),
            meaning: self.constant().unwrap_or_else(function),
        })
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
            Implementation::Helper(text) => {
                Builtin { shown_as: Symbol::new(&shown(text)), ..doing(arity, Rc::new(unfit)) }
            }
            Implementation::Standing(text, function) => {
                Builtin { shown_as: Symbol::new(&shown(text)), ..doing(arity, Rc::new(function)) }
            }
            Implementation::Lacking => doing(arity, Rc::new(lacking::refuse_call)),
            Implementation::Exit => Builtin::new(self.name, arity, Action::Control(Operator::Exit)),
            Implementation::Syntax(arity, function) => doing(arity, Rc::new(function)),
            Implementation::Raise => {
                Builtin::new(self.name, arity, Action::Control(Operator::Raise))
            }
        };
        let primitive = self.primitive.or(builtin.primitive);
        let is_own_result = self.is_own_result;
        Builtin { is_curried: true, effect: self.effect, primitive, is_own_result, ..builtin }
    }
}

/// A helper's text as an expression of any program: on one line, with the text of each other helper
/// in the place of its name.
fn shown(helper: &str) -> String {
    let word = |word: &str| {
        let Some(start) = word.find("Helper.") else { return word.into() };
        let (before, name) = word.split_at(start);
        match entries().iter().find(|entry| entry.name == name).map(|entry| entry.doing) {
            Some(Implementation::Helper(text) | Implementation::Standing(text, _)) => {
                format!("{before}{}", shown(text))
            }
            _ => word.into(),
        }
    };
    let words = Vec::from_iter(helper.split_whitespace().map(word));
    match &*words[0] {
        "fun" => format!("(let {} in {} end)", words.join(" "), words[1]),
        _ => format!("({})", words.join(" ")),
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

/// The structures that also have members which are known by other names. Each has its own name,
/// that of the structure which it takes them from, and their names unless it takes them all.
const BORROWERS: &[(&str, &str, &str)] = &[
    ("IntInf.", "Int.", ""),
    ("LargeInt.", "Int.", ""),
    ("Int31.", "Int.", ""),
    ("LargeReal.", "Real.", ""),
    ("Real64.", "Real.", ""),
    ("Real.Math.", "Math.", ""),
    ("General.", "", "! := o before ignore exnName exnMessage"),
    ("Ref.", "", "! :="),
    ("Fn.", "", "o"),
    ("Word8.", "Word.", ""),
    ("Word31.", "Word.", ""),
    ("Word32.", "Word.", ""),
    ("Word64.", "Word.", ""),
    ("LargeWord.", "Word.", ""),
];

thread_local!(static ENTRIES: Rc<[Entry]> = {
    let tables = [
        general::ENTRIES, checks::ENTRIES, numbers::ENTRIES, lists::ENTRIES, text::ENTRIES, sequences::ENTRIES,
        streams::ENTRIES, substrings::ENTRIES, conversions::ENTRIES, utilities::ENTRIES,
    ];
    let own = tables.into_iter().flatten().copied();
    let at_top_level = own.clone().filter_map(|entry| {
        let alias = |&(structure, names): &(&str, &str)| {
            entry.name.strip_prefix(structure).filter(|name| names.split(' ').any(|it| it == *name))
        };
        Some(Entry { name: ALIASES.iter().find_map(alias)?, ..entry })
    });
    own.chain(at_top_level).chain(lacking::entries()).collect()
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
    Basis { prelude: PRELUDE, members, untyped: lacking::UNTYPED }
}

/// The members of the outermost structure `structure`, or of the top level if that is empty.
fn members(structure: &str) -> Vec<Member> {
    let is_inside = |name: &str| name.split_once('.').map_or("", |(first, _)| first) == structure;
    let borrowers = Vec::from_iter(BORROWERS.iter().filter(|(own, ..)| is_inside(own)));
    let mut members = vec![];
    for (id, entry) in (0..).map(BuiltinId).zip(&*entries()) {
        let borrowed = borrowers.iter().filter_map(|(own, lender, names)| {
            let name = entry.name.strip_prefix(lender)?;
            (names.is_empty() || names.split(' ').any(|it| it == name))
                .then(|| [own, name].concat())
        });
        let names = is_inside(entry.name).then(|| entry.name.into()).into_iter().chain(borrowed);
        members.extend(names.filter_map(|name| entry.member(id, name)));
    }
    members
}

/// The Basis's built-ins, still without their rewrite rules, which `lower::add_rules` adds.
pub fn library() -> Library {
    let entries = entries();
    let named = |(id, entry): (BuiltinId, &Entry)| {
        let is_named = entry.written_type.is_some() && entry.constant().is_none();
        is_named.then(|| (Symbol::new(entry.name), Datum::Builtin(id)))
    };
    let predefined = (0..).map(BuiltinId).zip(&*entries).filter_map(named).collect();
    Library { builtins: entries.iter().map(Entry::builtin).collect(), predefined }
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
