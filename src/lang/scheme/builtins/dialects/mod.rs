//! Where the dialects' built-ins differ.
//!
//! A *layer* is a table of built-ins and a file of rewrite rules. A dialect is a stack of layers,
//! and a name means what the topmost one that has it says. Beginning Student's `append` is found in
//! three:
//!
//!     BEGINNER    it takes two arguments or more
//!     TEACHING    each must be a list
//!     PLAIN       what it does
//!
//! The rules of a built-in are those of each layer down to the one that says what it does.

mod mit;
mod r5rs;
pub mod racket;
mod srfi;
mod teaching;
pub mod teachpacks;

use std::rc::Rc;
use std::sync::{LazyLock, OnceLock};

use foldhash::{HashMap, HashSet};

use super::entry::Behaviour;
use super::{
    Entry, Type, boxes, checks, contracts, control, equality, eval, exceptions, higher_order,
    input, lists, numbers, output, ports, sequences, streams, strings, system, tables,
    transcendental, vectors,
};
use crate::lang::scheme::dialect::Writing;
use crate::lang::scheme::libraries::Family;
use crate::machine::{self, Arity, Builtin};
use crate::syntax::Symbol;

pub struct Layer {
    tables: &'static [&'static [Entry]],
    rules: &'static str,
    index: OnceLock<HashMap<&'static str, &'static Entry>>,
    rules_by_name: OnceLock<HashMap<&'static str, String>>,
}

const fn layer(tables: &'static [&'static [Entry]], rules: &'static str) -> Layer {
    Layer { tables, rules, index: OnceLock::new(), rules_by_name: OnceLock::new() }
}

static PLAIN: Layer = layer(
    &[
        lists::ENTRIES,
        higher_order::ENTRIES,
        numbers::ENTRIES,
        transcendental::ENTRIES,
        equality::ENTRIES,
        strings::ENTRIES,
        vectors::ENTRIES,
        tables::ENTRIES,
        streams::OF_PAIRS,
        control::ENTRIES,
        exceptions::ENTRIES,
        boxes::ENTRIES,
        sequences::ENTRIES,
        ports::ENTRIES,
        input::ENTRIES,
        output::ENTRIES,
        system::ENTRIES,
        checks::ENTRIES,
        eval::ENTRIES,
    ],
    include_str!("../rewrites.scm"),
);
static MIT: Layer = layer(&[mit::ENTRIES], include_str!("mit.scm"));
static SRFI: Layer = layer(&[srfi::ENTRIES], include_str!("srfi.scm"));
static RACKET: Layer = layer(racket::TABLES, racket::RULES);
static R5RS: Layer = layer(&[r5rs::ENTRIES], "");
static TEACHING: Layer = layer(&[teaching::ENTRIES], include_str!("teaching.scm"));
static BEGINNER: Layer = layer(&[teaching::OF_BEGINNER], "");
static ADVANCED: Layer = layer(&[teaching::OF_ADVANCED], "");
static TEACHPACKS: Layer = layer(teachpacks::TABLES, teachpacks::RULES);
static TEST_ENGINE: Layer = layer(&[teaching::OF_TEST_ENGINE], "");

/// The rules that come before all others if operands go from right to left.
pub static RIGHT_TO_LEFT: Layer = layer(&[], include_str!("right-to-left.scm"));

/// Every layer, each before the layers that it is stacked on.
pub static LAYERS: [&Layer; 10] = [
    &TEACHPACKS,
    &TEST_ENGINE,
    &ADVANCED,
    &BEGINNER,
    &TEACHING,
    &R5RS,
    &RACKET,
    &SRFI,
    &MIT,
    &PLAIN,
];

/// The layers of a family of built-ins, from the top down.
fn stack(family: Family) -> &'static [&'static Layer] {
    macro_rules! of {
        ($($layer:ident),*) => {{
            static STACK: &[&Layer] = &[$(&$layer),*];
            STACK
        }};
    }
    match family {
        Family::Teachpack => of![TEACHPACKS],
        Family::Mit => of![MIT, PLAIN],
        Family::Srfi => of![SRFI, PLAIN],
        Family::Racket => of![RACKET, PLAIN],
        Family::R5rs => of![R5RS, RACKET, PLAIN],
        Family::Beginner => of![BEGINNER, TEACHING, RACKET, PLAIN],
        Family::Intermediate => of![TEACHING, RACKET, PLAIN],
        Family::Advanced => of![ADVANCED, TEACHING, RACKET, PLAIN],
        Family::TestEngine => of![TEST_ENGINE, TEACHING, RACKET, PLAIN],
    }
}

impl Layer {
    /// The text of one built-in's rules. A rule starts a line, and has the name as its second word.
    pub fn rules_for(&self, name: &str) -> &str {
        let by_name = self.rules_by_name.get_or_init(|| {
            let (mut by_name, mut owner) = (HashMap::<_, String>::default(), "");
            for line in self.rules.split_inclusive('\n') {
                if line.starts_with('(') {
                    let mut words = line.split([' ', '(', ')']).filter(|word| !word.is_empty());
                    owner = words.nth(1).unwrap_or_default().trim();
                }
                by_name.entry(owner).or_default().push_str(line);
            }
            by_name
        });
        by_name.get(name).map_or("", String::as_str)
    }

    fn entries(&self) -> impl Iterator<Item = (&'static str, &'static Entry)> + use<> {
        let entries = self.tables.iter().copied().flatten();
        entries
            .flat_map(|entry| entry.names.split_ascii_whitespace().map(move |name| (name, entry)))
    }

    fn entry(&self, name: &str) -> Option<&'static Entry> {
        self.index.get_or_init(|| self.entries().collect()).get(name).copied()
    }
}

/// The name of every built-in, in the order of the tables and with the plain layer first.
pub fn all_names() -> &'static [&'static str] {
    static NAMES: LazyLock<Vec<&str>> = LazyLock::new(|| {
        let mut seen = HashSet::default();
        let names = LAYERS.iter().rev().flat_map(|layer| layer.entries()).map(|(name, _)| name);
        names.filter(|&name| seen.insert(name)).collect()
    });
    &NAMES
}

/// Whether some dialect has a built-in of this name.
pub fn exists(name: &str) -> bool {
    LAYERS.iter().any(|layer| layer.entry(name).is_some())
}

/// A built-in as a stack of layers defines it.
pub struct Definition {
    arity: Arity,
    types: &'static [Type],
    keywords: &'static [&'static str],
    behaviour: Behaviour,
    layers: &'static [&'static Layer],
}

impl Definition {
    /// The dialect's built-in of this name, or `None` if stepex lacks it.
    pub fn of(name: &str, family: Family) -> Option<Definition> {
        // Racket's `any` is part of its contracts, and mzscheme's tables are not MIT Scheme's.
        let is_homonym = matches!(name, "any" | "make-hash-table") && family == Family::Racket;
        Definition::in_stack(name, stack(family)).filter(|_| !is_homonym)
    }

    /// The definition in whichever dialect has the name, for the rewrite rules to use.
    pub fn in_any_dialect(name: &str) -> Option<Definition> {
        Definition::in_stack(name, &LAYERS)
    }

    fn in_stack(name: &str, layers: &'static [&'static Layer]) -> Option<Definition> {
        let (depth, behaviour) = layers
            .iter()
            .enumerate()
            .find_map(|(depth, layer)| Some((depth, layer.entry(name)?.behaviour?)))?;
        let layers = &layers[..=depth];
        let mut entries = layers.iter().filter_map(|layer| layer.entry(name));
        let &Entry { arity, keywords, .. } = entries.clone().next()?;
        let types =
            entries.find(|entry| !entry.types.is_empty()).map_or(&[][..], |entry| entry.types);
        Some(Definition { arity, types, keywords, behaviour, layers })
    }

    /// Whether two definitions get their behaviour from one layer, though their arities may differ.
    pub fn is_alike(&self, other: &Definition) -> bool {
        self.layers.last().zip(other.layers.last()).is_some_and(|(&a, &b)| std::ptr::eq(a, b))
    }

    pub fn has_rules_of(&self, layer: &Layer) -> bool {
        self.layers.iter().any(|&own| std::ptr::eq(own, layer))
    }

    pub fn builtin(&self, name: &str, writing: Writing) -> Builtin {
        let Definition { arity, types, keywords, behaviour, .. } = *self;
        let Behaviour { native, action, effect, operation, primitive, is_own_result } = behaviour;
        let native: machine::Native = Rc::new(move |call| native(&mut call.in_dialect(writing)));
        let guard = || -> machine::Native {
            Rc::new(move |call| contracts::enforce(&call.in_dialect(writing), types))
        };
        Builtin {
            shown_as: Symbol::new(name.trim_start_matches('%')),
            effect,
            operation,
            primitive,
            keywords,
            is_own_result,
            guard: (!types.is_empty()).then(guard),
            ..Builtin::new(name, arity, action(native))
        }
    }
}
