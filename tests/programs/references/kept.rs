//! The differences from the references that stepex keeps. The manual lists the same ones.
//!
//! Each is told from the call and the two answers, as narrowly as it can be, so that it excuses
//! nothing else.

use std::collections::BTreeMap;

use super::calls::Call;
use super::conversation::{Answer, Raised};
use super::printed::{in_order, inexact, match_word_for_word, without_labels};
use stepex::lang::scheme::libraries::{Family, Library};
use stepex::syntax::{Diagnostic, Problem};

/// A call on which the two disagree.
pub struct Comparison<'a> {
    pub module: &'a Library,
    pub call: &'a Call,
    pub ours: &'a Result<String, Diagnostic>,
    /// What a handler would see of our error, if stepex has the reference's words for it.
    pub raised: &'a Option<Raised>,
    pub theirs: &'a Answer,
}

impl std::fmt::Display for Comparison<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let ours = self.ours.as_ref().map_err(|error| &error.message);
        write!(f, "{}\t{ours:?}\t{:?}\t{:?}", self.call, self.raised, self.theirs)
    }
}

impl Comparison<'_> {
    /// Whether both fail, with one kind of exception and one first line.
    pub fn has_same_error(&self) -> bool {
        let (Err(error), Answer::Error(theirs)) = (self.ours, self.theirs) else { return false };
        match theirs.kind.as_str() {
            // No handler of a program sees the words of these three.
            "syntax" => error.problem != Problem::Unsupported,
            "raise" => error.message.starts_with("Uncaught exception"),
            "check" => error.problem == Problem::Failure,
            // MIT Scheme numbers each procedure and table that it prints.
            _ => self.first_lines().is_some_and(|(a, b)| without_labels(a) == without_labels(b)),
        }
    }

    /// What each printed, if neither failed.
    fn texts(&self) -> Option<(&str, &str)> {
        let (Ok(ours), Answer::Printed(theirs)) = (self.ours, self.theirs) else { return None };
        Some((ours, theirs))
    }

    /// The first line of each one's message, if both raise the same kind of exception.
    fn first_lines(&self) -> Option<(&str, &str)> {
        let (Some(ours), Answer::Error(theirs)) = (self.raised, self.theirs) else { return None };
        // MIT Scheme's conditions have no kinds that stepex has predicates for.
        let is_same_kind = self.is_mit() || ours.kind == theirs.kind;
        let [ours, theirs] = [ours, theirs].map(|it| it.message.lines().next().unwrap_or(""));
        is_same_kind.then_some((ours, theirs))
    }

    fn fails_only_here(&self) -> bool {
        let is_failure = |error: &Diagnostic| error.problem == Problem::Failure;
        self.ours.as_ref().is_err_and(is_failure) && !matches!(self.theirs, Answer::Error(_))
    }

    fn fails_only_there(&self) -> bool {
        self.ours.is_ok() && matches!(self.theirs, Answer::Error(_))
    }

    fn fails_in_both(&self) -> bool {
        let is_failure = |error: &Diagnostic| error.problem == Problem::Failure;
        self.ours.as_ref().is_err_and(is_failure) && matches!(self.theirs, Answer::Error(_))
    }

    fn is_mit(&self) -> bool {
        self.module.family == Family::Mit
    }

    fn is_call_of(&self, names: &str) -> bool {
        names.split_whitespace().any(|name| name == self.call.name)
    }

    fn has_argument(&self, test: impl Fn(&str) -> bool) -> bool {
        self.call.arguments.iter().any(|argument| test(argument))
    }

    /// Whether some argument, from the one at `first` on, fails `test`.
    fn has_misfit(&self, first: usize, test: fn(&str) -> bool) -> bool {
        self.call.arguments.iter().skip(first).any(|argument| !test(argument))
    }
}

pub struct Kept {
    /// Its heading in the manual.
    pub name: &'static str,
    pub covers: fn(&Comparison) -> bool,
}

const UNSPECIFIED: &str = "Unspecified results";
pub const OTHER_WORDS: &str = "Other words";

pub const KEPT: &[Kept] = &[
    Kept { name: "Refusals", covers: is_refused },
    Kept { name: UNSPECIFIED, covers: is_unspecified },
    Kept { name: "Unchecked arguments", covers: is_unchecked_there },
    Kept { name: "Other releases", covers: is_of_another_release },
    Kept { name: "Rounding", covers: differs_in_rounding },
    Kept { name: "Labels", covers: differs_in_labels },
    Kept { name: "The outside world", covers: asks_the_system },
    Kept { name: "Identity", covers: differs_in_identity },
    Kept { name: "Misused checks", covers: is_misused_check },
    Kept { name: OTHER_WORDS, covers: differs_in_words },
];

/// The calls that were excused: for each excuse and built-in, how many, and the first.
#[derive(Default)]
pub struct Excused(BTreeMap<(&'static str, &'static str), (usize, Call)>);

impl Excused {
    /// Records the call if some excuse covers it, and says whether one does.
    pub fn admit(&mut self, comparison: &Comparison) -> bool {
        let Some(kept) = KEPT.iter().find(|kept| (kept.covers)(comparison)) else { return false };
        self.entry(kept.name, comparison.call).0 += 1;
        true
    }

    /// An unspecified result may agree by chance, which must not change the list.
    pub fn note_agreement(&mut self, comparison: &Comparison) {
        if is_unspecified(comparison) {
            self.entry(UNSPECIFIED, comparison.call);
        }
    }

    fn entry(&mut self, excuse: &'static str, call: &Call) -> &mut (usize, Call) {
        self.0.entry((excuse, call.name)).or_insert_with(|| (0, call.clone()))
    }

    pub fn counts(&self) -> BTreeMap<&'static str, usize> {
        let mut counts = BTreeMap::new();
        for (&(excuse, _), (count, _)) in &self.0 {
            *counts.entry(excuse).or_default() += count;
        }
        counts
    }
}

impl std::fmt::Display for Excused {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        for (&(excuse, name), (count, first)) in &self.0 {
            let first = first.to_string().replace(env!("CARGO_MANIFEST_DIR"), ".");
            match excuse {
                UNSPECIFIED => writeln!(f, "{excuse}: {name}")?,
                _ => writeln!(f, "{excuse}: {count} from {first}")?,
            }
        }
        Ok(())
    }
}

const DIVISIONS: &str =
    "floor-quotient floor-remainder floor/ truncate-quotient truncate-remainder truncate/";

fn is_zero(argument: &str) -> bool {
    ["0", "#i0.0", "#i-0.0"].contains(&argument)
}

fn is_number(argument: &str) -> bool {
    argument.starts_with(|c: char| c.is_ascii_digit())
        || (argument.len() > 1 && argument.starts_with(['+', '-']))
        || argument.starts_with("#i")
}

fn is_exact_integer(argument: &str) -> bool {
    argument.parse::<i128>().is_ok()
}

fn is_list(argument: &str) -> bool {
    argument.starts_with("(list") || argument == "'()"
}

fn is_stream(argument: &str) -> bool {
    argument.contains("stream") || argument == "'()"
}

fn is_set(argument: &str) -> bool {
    argument.starts_with("(set") || argument.starts_with("(mutable-set")
}

fn is_string(argument: &str) -> bool {
    argument.starts_with('"') || argument.starts_with("(string-copy")
}

fn is_character(argument: &str) -> bool {
    argument.starts_with("#\\")
}

fn is_refused(it: &Comparison) -> bool {
    let is_refusal = |error: &Diagnostic| {
        error.problem == Problem::Unsupported && error.message.contains(it.call.name)
    };
    it.ours.as_ref().is_err_and(is_refusal)
}

/// The reference lets a wrong argument pass, and stepex reports it.
fn is_unchecked_there(it: &Comparison) -> bool {
    const OF_LISTS: &str = "map for-each append-map filter-map any every count list-index";
    let Err(error) = it.ours else { return false };
    let (name, count) = (it.call.name, it.call.arguments.len());
    let has_wrong_list = (it.is_call_of(OF_LISTS) && it.has_misfit(1, is_list))
        || (it.is_call_of("fold fold-left fold-right reduce-right") && it.has_misfit(2, is_list));
    it.fails_only_here()
        && match it.module.family {
            Family::Mit => has_wrong_list || is_unchecked_in_mit(it, error),
            Family::Srfi => {
                has_wrong_list
                    || (it.is_call_of("iota list-tabulate")
                        && it.call.arguments[0].starts_with("#i"))
            }
            Family::R5rs => {
                has_wrong_list
                    || (it.is_call_of("list-ref list-tail") && it.has_misfit(1, is_exact_integer))
            }
            _ if name == "check-within" => count > 2 && !is_number(it.call.arguments[2]),
            _ if it.is_call_of("list->set list->mutable-set") => {
                it.has_argument(|it| is_set(it) || is_stream(it))
            }
            _ if it.is_call_of("set-map set-for-each") => it.call.arguments[0] == "(set)",
            _ if it.is_call_of("procedure-arity-includes?") => {
                error.message.contains("expected a procedure")
            }
            _ if it.is_call_of("</c >/c") => it.has_misfit(0, is_number),
            _ => false,
        }
}

fn is_unchecked_in_mit(it: &Comparison, error: &Diagnostic) -> bool {
    const ARITHMETIC: &str = "= < > <= >= * min max gcd lcm finite? infinite? nan?";
    const TABLES: &str = "hash-table-set! hash-table/put! hash-table-delete! hash-table/remove!";
    let Call { name, arguments } = it.call;
    let is_comparison = ["<?", "=?", ">?"].iter().any(|end| name.ends_with(end));
    // A comparison stops at the first pair that fails, also when another built-in calls it.
    error.message.starts_with("<: expected a number") && *name != "<"
        || (it.is_call_of(ARITHMETIC) && it.has_misfit(0, is_number))
        || (it.is_call_of("gcd lcm") && (arguments.len() == 1 || it.has_argument(is_zero)))
        || (it.is_call_of(DIVISIONS) && it.has_misfit(0, is_exact_integer))
        || (*name == "/"
            && it.has_argument(|argument| argument == "0")
            && it.has_misfit(0, is_exact_integer))
        || (is_comparison && name.starts_with("char") && it.has_misfit(0, is_character))
        || (is_comparison && name.starts_with("string") && it.has_misfit(0, is_string))
        || (it.is_call_of("symbol=? symbol-append")
            && it.has_misfit(0, |argument| ["'a", "'b", "'apple"].contains(&argument)))
        || (*name == "boolean=?" && it.has_misfit(0, |argument| ["#t", "#f"].contains(&argument)))
        || (it.is_call_of("make-string") && it.has_misfit(1, is_character))
        || (*name == "substring?" && it.has_misfit(0, is_string))
        || (*name == "string-search-forward" && !error.message.contains("expected a string"))
        || (*name == "with-exception-handler" && error.message.contains("expected a procedure"))
        || (*name == "get-output-string" && arguments[..] == ["(current-output-port)"])
        || (*name == "string->number" && arguments.len() == 3)
        || (*name == "cell-contents" && arguments[..] == ["(delay 1)"])
        || (it.is_call_of("write-char") && !is_character(arguments[0]))
        || (it.is_call_of("string-map") && error.message.contains("expected a character"))
        || (name.starts_with("stream-")
            && it.has_misfit(usize::from(*name != "stream-append"), is_stream))
        || (it.is_call_of("stream-map") && error.message.contains("expected a procedure"))
        || (it.is_call_of(TABLES) && arguments.len() == 1)
        || ((name.ends_with("hash-table") || *name == "string->number")
            && arguments.last() == Some(&"#f"))
}

/// R7RS, SRFI 1 or another release of MIT Scheme has stepex's answer, though Debian's does not.
fn is_of_another_release(it: &Comparison) -> bool {
    let Call { name, arguments } = it.call;
    // Racket takes these for mistakes, against its own manual.
    if it.is_call_of("drop drop-right") && arguments[..] == ["#f", "0"] {
        return it.fails_only_there();
    }
    // A call that Debian's cannot make at all fails there before stepex's mistake is reached.
    let is_lacking_there = matches!(
        (*name, arguments.len()),
        ("format", _) | ("log" | "stream->list", 2) | ("hash-table-count", 1)
    ) || (name.starts_with("stream")
        && it.has_argument(|it| it.starts_with("(list")));
    if it.is_mit() && is_lacking_there && it.fails_in_both() {
        return true;
    }
    let fails_there = it.fails_only_there();
    let gives = |ours: &str, theirs: &str| it.texts() == Some((ours, theirs));
    let differs_in_sign = it.texts().is_some_and(|(ours, theirs)| theirs == format!("-{ours}"));
    let is_zero_in_both = it.texts().is_some_and(|(ours, theirs)| {
        match_word_for_word(ours, theirs, |ours, theirs| {
            inexact(ours) == Some(0.0) && theirs == "0"
        })
    });
    it.is_mit()
        && it.ours.is_ok()
        && match (*name, arguments.len()) {
            ("format" | "append-map", _) | ("log" | "stream->list" | "string->number", 2) => {
                fails_there
            }
            ("hash-table-count", 1) | ("make-hash-table", 0) => fails_there,
            ("digit->char", _) => fails_there && it.ours.as_ref().is_ok_and(|ours| ours == "#f"),
            ("string-search-forward", count) => {
                fails_there && (count == 3 || arguments[0] == "\"\"")
            }
            ("cell?", 1) => arguments[0] == "(delay 1)" && gives("#f", "#t"),
            ("expt", 2) => is_zero(arguments[0]) && fails_there,
            // An exact zero makes a product or a quotient zero, whatever the other operands are.
            ("*" | "/", _) => {
                arguments.contains(&"0") && (gives("0", "-nan.0") || gives("0", "+nan.0"))
            }
            (_, 2) if it.is_call_of(DIVISIONS) => arguments[0] == "0" && is_zero_in_both,
            ("gcd" | "lcm", 1) => differs_in_sign,
            // Debian's `stream-head` gives a list where others give a stream.
            _ => fails_there && name.starts_with("stream") && it.has_argument(is_list),
        }
}

fn differs_in_rounding(it: &Comparison) -> bool {
    const EXTREMES: [&str; 4] = ["e300", "e-300", "inf.0", "nan.0"];
    let is_huge = |argument: &str| argument.parse::<i128>().is_ok_and(|n| n.abs() > 1 << 53);
    let is_inexact = |argument: &str| argument.starts_with("#i");
    let has_extreme = it
        .has_argument(|argument| EXTREMES.iter().any(|end| argument.ends_with(end)))
        || (it.has_argument(is_huge) && it.has_argument(is_inexact));
    let are_near = |ours: &str, theirs: &str| match (inexact(ours), inexact(theirs)) {
        (Some(a), Some(b)) => {
            (a.is_nan() && b.is_nan()) || a == b || (a - b).abs() <= 1e-13 * a.abs()
        }
        _ => ours == theirs,
    };
    let has_too_many_digits = it.is_call_of("number->string-digits")
        && matches!(it.call.arguments[..], [number, digits] if is_inexact(number) && (has_extreme || number == "#i-0.0" || digits.len() > 1));
    let Some((ours, theirs)) = it.texts() else {
        // The reference's multiple overflows, and is then no integer.
        return it.is_call_of("lcm") && has_extreme && it.fails_only_there();
    };
    // The last digits of an enormous number decide its divisors, and the reference has lost them.
    let has_lost_digits = has_extreme
        && it.is_call_of(
            "gcd lcm modulo remainder floor-remainder truncate-remainder floor/ truncate/",
        );
    let are_inexact = |ours: &str, theirs: &str| inexact(ours).and(inexact(theirs)).is_some();
    let spell_near_numbers = || {
        let [ours, theirs] = [ours, theirs].map(|text| text.trim_matches('"').parse::<f64>());
        matches!((ours, theirs), (Ok(a), Ok(b)) if (a - b).abs() <= 1e-13 * a.abs())
    };
    // MIT Scheme groups three operands otherwise, and so may lose what is next to nothing.
    let are_tiny = [ours, theirs].iter().all(|it| inexact(it).is_some_and(|x| x.abs() < 1e-299));
    // Its `iota` multiplies an infinite step by zero for the first item.
    let starts_with_nan = |ours: &str, theirs: &str| ours == theirs || theirs.ends_with("nan.0");
    match_word_for_word(ours, theirs, are_near)
        || (it.is_mit() && it.is_call_of("- /") && it.call.arguments.len() > 2 && are_tiny)
        || (it.is_call_of("iota")
            && has_extreme
            && match_word_for_word(ours, theirs, starts_with_nan))
        || (has_lost_digits && match_word_for_word(ours, theirs, are_inexact))
        || (has_too_many_digits && spell_near_numbers())
}

/// Procedures, promises, ports and tables print otherwise, and so may the bars of a symbol. Racket
/// simplifies the name of a contract.
fn differs_in_labels(it: &Comparison) -> bool {
    const CONTRACTS: &str =
        "and/c or/c not/c one-of/c cons/c list/c listof non-empty-listof integer-in";
    if it.is_call_of(CONTRACTS) {
        return it.texts().is_some();
    }
    let Some((ours, theirs)) = it.texts().or(it.first_lines()) else { return false };
    let theirs = without_labels(theirs).replace("(lambda (a1 a2) ...)", "λ");
    let ours = without_labels(ours).replace("(lambda (a1 a2) ...)", "λ");
    let is_same_symbol = |ours: &str, theirs: &str| {
        ours.contains(char::is_uppercase) && ours.trim_matches('|') == theirs.trim_matches('|')
    };
    match_word_for_word(&ours, &theirs, |ours, theirs| {
        ours == theirs || theirs == "λ" || is_same_symbol(ours, theirs)
    })
}

fn is_unspecified(it: &Comparison) -> bool {
    const CLOCKS: &str = "runtime real-time current-time current-seconds current-milliseconds current-inexact-milliseconds";
    let Call { name, arguments } = it.call;
    // The size that a table starts with is only a hint.
    if name.ends_with("hash-table") && *it.theirs == Answer::None {
        return true;
    }
    // MIT Scheme leaves whatever was in memory there, and may crash on writing it, or just after.
    let is_unfilled = arguments.len() == 1 || *it.theirs == Answer::None;
    if it.is_mit() && it.is_call_of("make-list make-string") && is_unfilled {
        return it.ours.is_ok();
    }
    // SRFI 1 leaves open whether `every` looks at the end of a list that it need not finish.
    if it.is_call_of("every") && it.call.arguments.len() > 2 && it.has_misfit(1, is_list) {
        return it.ours.is_ok();
    }
    let Some((ours, theirs)) = it.texts() else { return false };
    let is_ordering = |argument: &str| ["<", "(lambda (a b) (> a b))"].contains(&argument);
    let agree_but_for_order =
        |is_unordered| in_order(ours, is_unordered) == in_order(theirs, is_unordered);
    let is_of_table = name.contains("hash") || name.split('-').any(|word| word.ends_with("set"));
    let lists_entries = ["list", "keys", "values", "map"].iter().any(|end| name.ends_with(end));
    let is_number = |text: &str| inexact(text).is_some() || is_exact_integer(text);
    let is_list = |text: &str| text.trim_start_matches('\'').starts_with('(');
    (it.is_call_of(CLOCKS) && is_number(ours) && is_number(theirs))
        || (*name == "random" && is_number(ours) && inexact(ours).is_some() == inexact(theirs).is_some())
        || (*name == "shuffle" && agree_but_for_order(true))
        || (is_of_table && agree_but_for_order(lists_entries))
        // The reference happens to return a value where stepex returns nothing.
        || (*name == "hash-for-each" && arguments.len() == 3 && ours.is_empty())
        || (*name == "string-for-each" && it.is_mit() && ours.is_empty())
        || (it.is_call_of("sort merge-sort quicksort")
            && !it.has_argument(is_ordering)
            && agree_but_for_order(true))
        || (it.is_call_of("delete-duplicates remove-duplicates")
            && it.has_misfit(1, |argument| argument == "equal?")
            && is_list(ours)
            && is_list(theirs))
}

/// Every run in stepex is the same, and its console is not the reference's.
fn asks_the_system(it: &Comparison) -> bool {
    const QUESTIONS: &str = "command-line features get-environment-variables current-jiffy \
        current-second jiffies-per-second gensym generate-uninterned-symbol";
    let reads_the_console = match it.call.arguments[..] {
        [] => it.is_call_of("read read-line read-char peek-char"),
        [_] => it.is_call_of("read-string"),
        _ => false,
    };
    // The message for a missing file names the folder that the reference runs in.
    if matches!(it.theirs, Answer::Error(it) if it.message.ends_with("[the program's folder]")) {
        return it.fails_in_both();
    }
    // Racket's `command-line` is a form, and the reference's console may be closed.
    let may_fail_there = reads_the_console || (it.is_call_of("command-line") && !it.is_mit());
    (it.is_call_of(QUESTIONS) || reads_the_console)
        && it.ours.is_ok()
        && (may_fail_there || it.texts().is_some())
}

/// `eq?` is `eqv?`, and empty vectors are all one.
fn differs_in_identity(it: &Comparison) -> bool {
    let is_boxed = |argument: &str| {
        let is_small = argument.parse::<i64>().is_ok_and(|n| n.unsigned_abs() < 1 << 56);
        (is_number(argument) && !is_small) || argument == "(vector)"
    };
    let uses_eq = it.is_call_of("eq? memq memq? remq assq check-eq? check-not-eq?")
        || it.has_argument(|table| {
            table.starts_with("(make-hasheq")
                || table.contains("eqv-hash-table")
                || (table.contains("hash-table") && it.has_argument(|key| key == "+nan.0"))
        });
    let has_twins = |test: &dyn Fn(&str) -> bool| {
        let call = it.call.to_string();
        it.has_argument(|argument| {
            test(argument) && call.matches(argument.trim_start_matches("#i")).count() > 1
        })
    };
    // stepex finds the two alike, where the reference tells them apart.
    let is_false = |text: &str| ["#f", "#false"].contains(&text);
    let finds_them_alike = match it.texts() {
        Some((ours, theirs)) if it.is_call_of("remq") => ours.len() < theirs.len(),
        Some((ours, theirs)) if it.call.name.contains("hash") => ours != theirs,
        Some((ours, theirs)) => !is_false(ours) && is_false(theirs),
        None if it.is_call_of("check-not-eq?") => it.fails_only_here(),
        None => it.fails_only_there(),
    };
    let is_nan_key = it.call.name.contains("hash-table") && it.has_argument(|it| it == "+nan.0");
    finds_them_alike
        && ((uses_eq && (has_twins(&is_boxed) || is_nan_key))
            || (uses_eq && it.call.name.contains('!') && it.has_argument(is_boxed))
            || (it.is_call_of("eqv?") && has_twins(&|argument| argument == "(vector)")))
}

/// A check that is given what it cannot compare fails, where the reference raises an error.
fn is_misused_check(it: &Comparison) -> bool {
    let is_check = it.call.name.starts_with("check") || it.is_call_of("fail");
    is_check && it.raised.is_none() && it.fails_in_both()
}

/// Both fail, but not with the same first line. The test puts a cap on these.
fn differs_in_words(it: &Comparison) -> bool {
    it.fails_in_both()
}

#[test]
fn the_manual_lists_the_kept_differences() {
    let manual = include_str!("../../../docs/languages/scheme.md");
    let (_, section) = manual.split_once("## Differences").unwrap();
    let rows = section.lines().filter_map(|line| line.strip_prefix("| **")?.split_once("**"));
    let listed: Vec<_> = rows.map(|(name, _)| name).collect();
    assert_eq!(listed, KEPT.iter().map(|kept| kept.name).collect::<Vec<_>>());
}
