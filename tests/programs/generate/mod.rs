//! Seeded random programs, with answers that stepex has no part in.
//!
//! A generator builds a tree, `print` writes it in its language, and the `oracle` evaluates it. A
//! program counts if the oracle finishes it within its fuel, whatever stepex makes of it. The
//! programs are well typed and reuse a few names, so that most finish, and shadowing and captures
//! abound.

mod bindex;
mod functional;
mod generator;
pub mod modules;
mod oracle;
mod print;
mod scheme;
mod tree;
mod value;

use std::collections::{BTreeMap, BTreeSet};

use self::generator::Generator;
pub use self::oracle::Strategy;
use super::{limited, loader, with_options};
use stepex::lang::Loader;
use stepex::machine::Passing;

/// Enough for a few hundred steps.
const FUEL: u64 = 1000;

/// Far more than the fuel can pay for, so that a machine that loops fails a test and hangs none.
const STEP_LIMIT: u64 = 5 * FUEL;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Language {
    Bindex,
    Eopl,
    Hofl,
    Ml,
    Scheme,
}

impl Language {
    fn of(extension: &str) -> Language {
        match extension {
            "bdx" | "sgx" | "itx" => Language::Bindex,
            "eopl" => Language::Eopl,
            "hfl" => Language::Hofl,
            "ml" => Language::Ml,
            "scm" | "rkt" => Language::Scheme,
            _ => panic!("there is no generator for .{extension}"),
        }
    }

    /// A number or a list of numbers, as the language prints it.
    fn spell(self, answer: String) -> String {
        if self == Language::Ml { answer.replace('-', "~") } else { answer }
    }
}

/// A program that counts, and what is expected of it.
pub struct Case {
    pub seed: u64,
    pub text: String,
    pub answer: String,
    /// Substitution cannot show a program that assigns a parameter passed by name.
    pub is_refused_by_substitution: bool,
    extension: &'static str,
    strategy: Strategy,
    forms: BTreeSet<&'static str>,
}

impl Case {
    pub fn loader(&self) -> Loader {
        let program = limited(loader(self.extension, &self.text), STEP_LIMIT);
        match self.strategy {
            Strategy::ByValue => program,
            Strategy::ByName => {
                with_options(program, |options| options.passing = Some(Passing::Name))
            }
        }
    }
}

/// The endless series of the programs that count, in the language of `extension`.
pub fn cases(extension: &'static str, strategy: Strategy) -> impl Iterator<Item = Case> {
    let language = Language::of(extension);
    (0..).filter_map(move |seed| {
        let Generated { tree, assigns_a_parameter } = generate(language, seed);
        let verdict = oracle::judge(&tree, strategy, FUEL).ok()?;
        Some(Case {
            seed,
            text: print::program(language, &tree),
            answer: language.spell(verdict.answer),
            is_refused_by_substitution: strategy == Strategy::ByName && assigns_a_parameter,
            extension,
            strategy,
            forms: verdict.forms,
        })
    })
}

/// The first `count` programs that count by value.
pub fn programs(extension: &'static str, count: usize) -> impl Iterator<Item = Loader> {
    cases(extension, Strategy::ByValue).take(count).map(|case| case.loader())
}

/// A closed program, which may never finish.
pub fn program(extension: &str, seed: u64) -> String {
    let language = Language::of(extension);
    print::program(language, &generate(language, seed).tree)
}

struct Generated {
    tree: tree::Program,
    assigns_a_parameter: bool,
}

fn generate(language: Language, seed: u64) -> Generated {
    let names = if language == Language::Scheme { scheme::NAMES } else { &["x", "y", "f", "x_1"] };
    let mut generator = Generator::new(seed, names);
    let tree = match language {
        Language::Bindex => bindex::program(&mut generator),
        Language::Eopl => functional::eopl_program(&mut generator),
        Language::Ml | Language::Hofl => functional::ml_program(&mut generator),
        Language::Scheme => scheme::program(&mut generator),
    };
    Generated { tree, assigns_a_parameter: generator.assigns_a_parameter }
}

/// At least this many programs of each language are checked at every step.
pub const SAMPLE: usize = 100;

/// This many are run for their answer alone.
pub const LARGE_SAMPLE: usize = 1500;

#[test]
fn the_programs_that_count_evaluate_every_form() {
    for (extension, forms) in [
        ("bdx", "number variable call let sigma + - * %"),
        ("eopl", "number variable lambda call let letrec if + - *"),
        ("ml", "number boolean variable lambda call let letrec if and + - * ~ < <= not"),
        (
            "scm",
            "number variable lambda call let let* letrec named-let do block define set! \
             if cond => case and or quote quasiquote \
             + - add1 = < > even? list cons car cdr apply map filter foldr sort",
        ),
    ] {
        let expected: BTreeSet<_> = forms.split_whitespace().collect();
        for strategy in [Strategy::ByValue, Strategy::ByName] {
            let mut programs_with = BTreeMap::new();
            for form in cases(extension, strategy).take(SAMPLE).flat_map(|case| case.forms) {
                *programs_with.entry(form).or_insert(0) += 1;
            }
            let evaluated: BTreeSet<_> = programs_with.keys().copied().collect();
            assert_eq!(evaluated, expected, "{extension}, {strategy:?}");
            programs_with.retain(|_, count| *count < 3);
            assert!(
                programs_with.is_empty(),
                "rare in {extension}, {strategy:?}: {programs_with:?}"
            );
        }
    }
}

#[test]
fn nine_programs_in_ten_count() {
    for extension in ["bdx", "eopl", "ml", "scm"] {
        for strategy in [Strategy::ByValue, Strategy::ByName] {
            let finished = cases(extension, strategy).take_while(|case| case.seed < 200).count();
            assert!(finished >= 180, "{extension}, {strategy:?}: {finished} of 200");
        }
    }
}

/// Otherwise a machine that ignored the strategy would get every answer right.
#[test]
fn the_strategy_changes_some_answers() {
    let answers = |strategy| -> BTreeMap<u64, String> {
        cases("scm", strategy).take(LARGE_SAMPLE).map(|case| (case.seed, case.answer)).collect()
    };
    let by_value = answers(Strategy::ByValue);
    let mut changed = answers(Strategy::ByName);
    changed.retain(|seed, answer| by_value.get(seed).is_some_and(|other| other != answer));
    assert!(changed.len() >= 3, "{changed:?}");
}
