//! The differences from the references that stepex keeps. The manual lists the same ones.
//!
//! Each is told from the call and the two answers, as narrowly as it can be, so that it excuses
//! nothing else.

use super::calls::Call;
use super::conversation::Answer;
use crate::lang::scheme::libraries::{Library, Meaning};
use crate::syntax::{Diagnostic, Problem};

/// A call on which the two disagree.
pub struct Comparison<'a> {
    pub module: &'a Library,
    pub call: &'a Call,
    pub ours: &'a Result<String, Diagnostic>,
    pub theirs: &'a Answer,
}

impl std::fmt::Display for Comparison<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let ours = self.ours.as_ref().map_err(|error| &error.message);
        write!(f, "{}\t{ours:?}\t{:?}", self.call, self.theirs)
    }
}

impl Comparison<'_> {
    /// What each printed, if neither failed.
    fn texts(&self) -> Option<(&str, &str)> {
        let (Ok(ours), Answer::Printed(theirs)) = (self.ours, self.theirs) else { return None };
        Some((ours, theirs))
    }

    fn is_mit(&self) -> bool {
        self.module.meaning == Meaning::Mit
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

pub const KEPT: &[Kept] = &[
    Kept { name: "Refusals", covers: is_refused },
    Kept { name: "Unchecked arguments", covers: is_unchecked_there },
    Kept { name: "Other releases", covers: is_of_another_release },
    Kept { name: "Rounding", covers: differs_in_rounding },
    Kept { name: "Labels", covers: differs_in_labels },
    Kept { name: "Unspecified results", covers: is_unspecified },
    Kept { name: "The outside world", covers: asks_the_system },
    Kept { name: "Identity", covers: differs_in_identity },
    Kept { name: "Racket's streams", covers: differs_in_laziness },
];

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
    error.problem == Problem::Failure
        && match it.module.meaning {
            Meaning::Mit => has_wrong_list || is_unchecked_in_mit(it, error),
            Meaning::Srfi => {
                has_wrong_list
                    || (it.is_call_of("iota list-tabulate")
                        && it.call.arguments[0].starts_with("#i"))
            }
            Meaning::R5rs => {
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
            _ => it.is_call_of("memf assoc") && error.message.starts_with("A condition must be"),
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
        return it.ours.is_ok();
    }
    let fails_there = *it.theirs == Answer::Error;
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
            ("cell?", 1) => arguments[0] == "(delay 1)",
            ("expt", 2) => is_zero(arguments[0]),
            (_, 2) if it.is_call_of(DIVISIONS) => arguments[0] == "0",
            ("gcd" | "lcm", 1) => arguments[0].contains('-'),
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
    it.texts().is_some_and(|(ours, theirs)| {
        has_too_many_digits || match_word_for_word(ours, theirs, are_near)
    }) || (it.ours.is_ok()
        && has_extreme
        && it.is_call_of("gcd lcm - * / modulo remainder floor-remainder truncate-remainder floor/ truncate/ iota"))
}

fn match_word_for_word(ours: &str, theirs: &str, are_alike: impl Fn(&str, &str) -> bool) -> bool {
    let [ours, theirs] = [ours, theirs].map(|text| text.split([' ', '(', ')']).collect::<Vec<_>>());
    ours.len() == theirs.len()
        && ours.iter().zip(theirs).all(|(ours, theirs)| are_alike(ours, theirs))
}

/// The number that a word is, if it is an inexact one.
fn inexact(word: &str) -> Option<f64> {
    let word = word.trim_start_matches("#i");
    match word.strip_suffix(".0") {
        Some(special) if special.ends_with(['n', 'f']) => special.parse().ok(),
        _ => word.parse().ok().filter(|_| word.contains(['.', 'e'])),
    }
}

/// Procedures, promises, ports and tables print otherwise, and so may the bars of a symbol.
fn differs_in_labels(it: &Comparison) -> bool {
    let Some((ours, theirs)) = it.texts() else { return false };
    let theirs = without_labels(theirs).replace("(lambda (a1 a2) ...)", "λ");
    let ours = without_labels(ours).replace("(lambda (a1 a2) ...)", "λ");
    let is_same_symbol = |ours: &str, theirs: &str| {
        ours.contains(char::is_uppercase) && ours.trim_matches('|') == theirs.trim_matches('|')
    };
    match_word_for_word(&ours, &theirs, |ours, theirs| {
        ours == theirs || theirs == "λ" || is_same_symbol(ours, theirs)
    })
}

/// `#[compound-procedure 12 f]` and `#<procedure:f>` become `#`.
fn without_labels(text: &str) -> String {
    let mut kept = String::new();
    let mut rest = text;
    while let Some(start) = rest.find("#[").or(rest.find("#<")) {
        kept += &rest[..=start];
        let close = if rest[start..].starts_with("#[") { ']' } else { '>' };
        rest = rest[start..]
            .split_once(close)
            .map_or("", |(_, after)| after.trim_start_matches(close));
    }
    kept + rest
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
    let sorted = |text: &str| {
        let mut characters: Vec<_> = without_labels(text).chars().collect();
        characters.sort_unstable();
        characters
    };
    let is_unordered = name.contains("hash")
        || it.has_argument(is_set)
        || it.is_call_of("set mutable-set list->set list->mutable-set");
    it.is_call_of(CLOCKS)
        || it.is_call_of("random shuffle")
        || (is_unordered && sorted(ours) == sorted(theirs))
        || (it.is_call_of("hash-for-each") && arguments.len() == 3)
        || (it.is_mit() && it.is_call_of("string-for-each"))
        || (it.is_call_of("sort merge-sort quicksort") && !it.has_argument(is_ordering))
        || (it.is_call_of("delete-duplicates remove-duplicates")
            && it.has_misfit(1, |argument| argument == "equal?"))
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
    it.ours.is_ok() && (it.is_call_of(QUESTIONS) || reads_the_console)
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
    (uses_eq && it.has_argument(is_boxed))
        || (it.is_call_of("eqv?") && it.has_argument(|argument| argument == "(vector)"))
}

/// `stream-filter` looks for its first item at once, and `stream-take` finds a stream too short late.
/// A set is no stream.
fn differs_in_laziness(it: &Comparison) -> bool {
    !it.is_mit()
        && ((it.is_call_of("stream-filter") && it.ours.is_err())
            || (it.call.name.starts_with("stream") && it.has_argument(is_set))
            || (it.is_call_of("stream-take") && it.ours.is_ok()))
}

#[test]
fn the_manual_lists_the_kept_differences() {
    let manual = include_str!("../../../docs/languages/scheme.md");
    let (_, section) = manual.split_once("## Differences").unwrap();
    let rows = section.lines().filter_map(|line| line.strip_prefix("| **")?.split_once("**"));
    let listed: Vec<_> = rows.map(|(name, _)| name).collect();
    assert_eq!(listed, KEPT.iter().map(|kept| kept.name).collect::<Vec<_>>());
}
