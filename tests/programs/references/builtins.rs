//! The differential test: every built-in of every dialect, called in stepex and in the reference.
//!
//! `STEPEX_SEED` gives other calls, `STEPEX_BUILTINS` lists the only names to call, and
//! `STEPEX_DIFFERENCES` names a folder for a list of each dialect's differences.

use std::collections::BTreeMap;

use super::calls::{Call, Caller};
use super::conversation::{Answer, Raised, ask};
use super::kept::{Comparison, Excused, OTHER_WORDS};
use super::*;
use stepex::lang::scheme::dialect::{Dialect, MIT, Writing};
use stepex::lang::scheme::libraries::{self, Library};
use stepex::machine::{Arity, Failure};
use stepex::syntax::{Datum, Problem};

/// The first two would leave no process to ask, and the third would leave files behind. The last
/// three are forms in Racket. Tables of whole programs have them all.
const LEFT_OUT: [&str; 6] =
    ["exit", "emergency-exit", "write-file", "trace", "untrace", "contract"];

/// An argument of each of these says how large its result is.
const MAY_PASS_A_LIMIT: &str = "
    arithmetic-shift build-list expt inclusive-range iota make-initialized-vector make-list
    make-string make-vector number->string-digits permutations range replicate string-pad-left
    string-pad-right";

/// Of the calls that fail in both, at most so many in a hundred may have other words.
const MOST_OTHER_WORDS: usize = 5;

/// A dialect, and the module whose built-ins are called: its own, or a library.
struct Subject {
    dialect: &'static Dialect,
    module: &'static Library,
    prelude: String,
}

impl Subject {
    fn language(header: &str) -> Subject {
        let prelude = format!("#lang {header}");
        let dialect = stepex::lang::scheme::header::dialect_of(&prelude).unwrap();
        Subject { dialect, module: dialect.language, prelude }
    }

    fn library(module: &'static Library) -> Subject {
        let prelude = format!("#lang racket (require {})", module.name);
        Subject { module, prelude, ..Subject::language("racket") }
    }

    fn reference(&self) -> Command {
        if self.dialect.writing == Writing::Mit {
            return mit_scheme("calls.scm");
        }
        let mut command = racket("calls.rkt");
        command.args([&format!("{:?}", self.dialect.writing), self.dialect.language.name]);
        command.args(Some(self.module.name).filter(|&name| name != self.dialect.language.name));
        command
    }

    fn builtins(&self) -> BTreeMap<&'static str, Arity> {
        let program = loader("scm", &self.prelude).read().unwrap().program;
        let own =
            program.predefined.iter().filter(|(name, _)| self.module.find(name.as_str()).is_some());
        let builtins = own.filter_map(|(name, datum)| match datum {
            Datum::Builtin(id) => Some((name.as_str(), program.builtin(*id).arity)),
            _ => None,
        });
        builtins.filter(|(name, _)| !LEFT_OUT.contains(name)).collect()
    }

    fn can_write(&self, value: &str) -> bool {
        // A file with no header may use another Scheme's names, which its reference lacks.
        let is_borrowed = |word: &str| {
            libraries::RACKET.find(word).is_some() && self.dialect.language.find(word).is_none()
        };
        let program = loader("scm", &format!("{} {value}", self.prelude));
        !value.split(['(', ')', ' ']).any(|word| {
            is_borrowed(word) || (word == "make-posn" && !self.dialect.writing.is_teaching())
        }) && !run(&program).starts_with("error")
    }

    /// What a call that changes its first argument gives is unspecified, so that argument is shown.
    fn expression(&self, call: &Call) -> String {
        let gives_a_value = matches!(call.name, "append!" | "reverse!" | "hash-ref!");
        let [first, others @ ..] = &call.arguments[..] else { return call.to_string() };
        if !call.name.contains('!') || gives_a_value {
            return call.to_string();
        }
        let key = others.first().unwrap_or(&"1");
        let shown = match self.dialect.writing {
            _ if !call.name.contains("hash") => "it".into(),
            Writing::Mit => {
                format!("(list (hash-table-size it) (hash-table-ref/default it {key} 0))")
            }
            _ => format!("(list (hash-count it) (hash-ref it {key} 0))"),
        };
        format!("(let ((it {first})) (begin ({} it {}) {shown}))", call.name, others.join(" "))
    }
}

#[derive(Default, Debug)]
struct Counts {
    builtins: usize,
    calls: usize,
    same_value: usize,
    same_error: usize,
    /// These are not sent to the reference, which would only run out of time or memory.
    over_a_limit: usize,
    excused: BTreeMap<&'static str, usize>,
}

fn as_a_handler_sees(machine: &Machine, failure: Failure) -> Option<Raised> {
    let condition = machine.program().notation.condition(machine, &failure)?;
    Some(Raised { kind: condition.kind.to_string(), message: condition.report? })
}

fn compare(subject: Subject) {
    let seed = std::env::var("STEPEX_SEED").map_or(1, |seed| seed.parse().unwrap());
    let mut caller = Caller::new(&subject.prelude, |value| subject.can_write(value), seed);
    let mut counts = Counts::default();
    let mut made = vec![];
    let chosen = std::env::var("STEPEX_BUILTINS").ok();
    let mut builtins = subject.builtins();
    builtins
        .retain(|name, _| chosen.as_ref().is_none_or(|all| all.split(' ').any(|it| it == *name)));
    for (name, arity) in builtins {
        let calls = caller.calls(name, arity);
        let expressions: Vec<_> = calls.iter().map(|call| subject.expression(call)).collect();
        let ours = examined(&subject.prelude, &expressions, as_a_handler_sees);
        counts.builtins += 1;
        counts.calls += calls.len();
        made.extend(calls.into_iter().zip(ours));
    }
    let (over_a_limit, made): (Vec<_>, Vec<_>) = made.into_iter().partition(|(_, (ours, _))| {
        ours.as_ref().is_err_and(|error| matches!(error.problem, Problem::Limit(_)))
    });
    counts.over_a_limit = over_a_limit.len();
    for (call, _) in &over_a_limit {
        assert!(MAY_PASS_A_LIMIT.split_whitespace().any(|name| name == call.name), "{call}");
    }

    let expressions: Vec<_> = made.iter().map(|(call, _)| subject.expression(call)).collect();
    let answers = ask(|| subject.reference(), &expressions);
    let (mut differences, mut excused) = (vec![], Excused::default());
    for ((call, (ours, raised)), theirs) in made.iter().zip(&answers) {
        let comparison = Comparison { module: subject.module, call, ours, raised, theirs };
        match (ours, theirs) {
            (Ok(ours), Answer::Printed(theirs)) if ours == theirs => {
                counts.same_value += 1;
                excused.note_agreement(&comparison);
            }
            // No kept difference excuses a fault in stepex itself.
            (Err(error), _) if error.problem == Problem::Internal => {
                differences.push(comparison.to_string());
            }
            _ if comparison.has_same_error() => counts.same_error += 1,
            _ if excused.admit(&comparison) => {}
            _ => differences.push(comparison.to_string()),
        }
    }

    counts.excused = excused.counts();
    println!("{}: {counts:?}", subject.module.name);
    if let Ok(folder) = std::env::var("STEPEX_DIFFERENCES") {
        let file = format!("{folder}/{}.txt", subject.module.name.replace('/', "-"));
        std::fs::write(file, differences.join("\n")).unwrap();
    }
    let first = &differences[..differences.len().min(20)];
    assert!(first.is_empty(), "{} calls differ, first:\n{}", differences.len(), first.join("\n"));
    // A reader of files has only two good arguments.
    let reads_files = subject.module.name == libraries::BATCH_IO.name;
    let fewest = if reads_files { counts.builtins } else { counts.calls / 20 };
    assert!(
        chosen.is_some() || counts.same_value > fewest,
        "too few calls have a value: {counts:?}"
    );
    let other_words = counts.excused.get(OTHER_WORDS).unwrap_or(&0);
    assert!(
        chosen.is_some()
            || 100 * other_words <= MOST_OTHER_WORDS * (counts.same_error + other_words),
        "too many errors have other words than the reference's: {counts:?}"
    );
    // Other calls have other excuses.
    if chosen.is_none() && seed == 1 {
        let name = subject.module.name.replace('/', "-");
        insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(name, excused.to_string());
        });
    }
}

macro_rules! subjects {
    ($($name:ident: $subject:expr,)*) => {$(
        #[test]
        #[ignore = "needs Racket and MIT Scheme"]
        fn $name() {
            compare($subject);
        }
    )*};
}

subjects! {
    of_mit_scheme: Subject { dialect: &MIT, module: MIT.language, prelude: String::new() },
    of_r5rs: Subject::language("r5rs"),
    of_eopl: Subject::language("eopl"),
    of_racket: Subject::language("racket"),
    of_beginning_student: Subject::language("htdp/bsl"),
    of_list_abbreviations: Subject::language("htdp/bsl+"),
    of_intermediate_student: Subject::language("htdp/isl"),
    of_student_with_lambda: Subject::language("htdp/isl+"),
    of_advanced_student: Subject::language("htdp/asl"),
    of_rackunit: Subject::library(&libraries::RACKUNIT),
    of_the_test_engine: Subject::library(&libraries::TEST_ENGINE),
    of_batch_io: Subject::library(&libraries::BATCH_IO),
    of_directories: Subject::library(&libraries::DIR),
    of_srfi_1: Subject::library(&libraries::SRFI_1),
}
