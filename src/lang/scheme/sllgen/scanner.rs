//! The scanner. All of a specification's patterns run side by side, and the longest match wins.

use super::{Checked, mistake};
use crate::lang::scheme::dialect::Writing;
use crate::lang::scheme::numerals;
use crate::lang::sexp::{Item, Sexp};
use crate::syntax::{Datum, Symbol};

/// The outcomes that a rule can ask for. Of two matches of one length, the earlier here wins.
const OUTCOMES: [&str; 7] =
    ["string", "make-string", "symbol", "make-symbol", "number", "make-number", "skip"];

#[derive(Clone, Copy)]
struct Rule {
    class: Symbol,
    /// An index in `OUTCOMES`.
    outcome: usize,
}

#[derive(Clone, Copy)]
enum Tester {
    Is(char),
    IsNot(char),
    Such(fn(char) -> bool),
}

/// A state of the automaton. Each number is the index of a next state.
enum State {
    Test(Tester, usize),
    Either(Vec<usize>),
    /// The index of the rule that has matched.
    Matched(usize),
}

#[derive(Default)]
pub struct Scanner {
    rules: Vec<Rule>,
    states: Vec<State>,
    starts: Vec<usize>,
}

#[derive(Clone)]
pub struct Token {
    pub class: Symbol,
    pub data: Datum,
    /// The token's first character in the text, and the one after its last.
    pub start: usize,
    pub end: usize,
}

/// Why there is no next token.
pub enum Stop {
    /// The text ends at this index, or has a character there with which no token starts.
    End(usize),
    /// The text ends in the middle of a token, and more is to come.
    Unfinished,
    /// These characters start a token, and do not finish one.
    NoAction(std::ops::Range<usize>),
}

impl Scanner {
    /// The scanner of a specification, and of a grammar's `literals`, whose class is `of_literals`.
    pub fn new(specification: &Sexp, literals: &[Symbol], of_literals: Symbol) -> Checked<Scanner> {
        let mut scanner = Scanner::default();
        for literal in literals {
            let end = scanner.add_rule(Rule { class: of_literals, outcome: 1 });
            let start = scanner.spelling(literal.as_str(), end);
            scanner.starts.push(start);
        }
        let Some(rules) = specification.list() else {
            return mistake(specification.span, "expected a list of the scanner's rules");
        };
        for form in rules {
            let (rule, patterns) = read_rule(form)?;
            let end = scanner.add_rule(rule);
            let start = scanner.in_a_row(patterns, end)?;
            scanner.starts.push(start);
        }
        Ok(scanner)
    }

    /// The predicate that the data of a class satisfy, if a rule makes tokens of that class.
    pub fn predicate_of(&self, class: Symbol) -> Option<String> {
        let mut outcomes = self.rules.iter().filter(|it| it.class == class);
        let outcome = outcomes.find(|it| OUTCOMES[it.outcome] != "skip")?.outcome;
        Some(format!("{}?", OUTCOMES[outcome].trim_start_matches("make-")))
    }

    fn add(&mut self, state: State) -> usize {
        self.states.push(state);
        self.states.len() - 1
    }

    fn add_rule(&mut self, rule: Rule) -> usize {
        self.rules.push(rule);
        self.add(State::Matched(self.rules.len() - 1))
    }

    fn spelling(&mut self, text: &str, next: usize) -> usize {
        text.chars().rev().fold(next, |next, c| self.add(State::Test(Tester::Is(c), next)))
    }

    fn in_a_row(&mut self, patterns: &[Sexp], next: usize) -> Checked<usize> {
        patterns.iter().rev().try_fold(next, |next, pattern| self.pattern(pattern, next))
    }

    /// Adds the states of a pattern, which lead to `next`, and returns the first.
    fn pattern(&mut self, form: &Sexp, next: usize) -> Checked<usize> {
        let tester = match (&form.item, form.word(), form.head(), form.list()) {
            (Item::Atom(Datum::Char(c)), ..) => Tester::Is(*c),
            (Item::Atom(Datum::Text(text)), ..) => return Ok(self.spelling(text, next)),
            (_, "letter", ..) => Tester::Such(char::is_alphabetic),
            (_, "digit", ..) => Tester::Such(char::is_numeric),
            (_, "whitespace", ..) => Tester::Such(char::is_whitespace),
            (_, "any", ..) => Tester::Such(|_| true),
            (.., "not", Some([_, Sexp { item: Item::Atom(Datum::Char(c)), .. }, ..])) => {
                Tester::IsNot(*c)
            }
            (.., "concat", Some([_, parts @ ..])) => return self.in_a_row(parts, next),
            (.., "or", Some([_, parts @ ..])) => {
                let starts = parts.iter().map(|part| self.pattern(part, next));
                let either = State::Either(starts.collect::<Checked<_>>()?);
                return Ok(self.add(either));
            }
            // Racket repeats the first part, and ignores any others.
            (.., "arbno", Some([_, part, ..])) => {
                let again = self.add(State::Either(vec![]));
                self.states[again] = State::Either(vec![next, self.pattern(part, again)?]);
                return Ok(again);
            }
            _ => {
                let expected = "expected a string, a character, letter, digit, whitespace, any, \
                    (not CHARACTER), (or …), (concat …) or (arbno PATTERN)";
                return mistake(form.span, expected);
            }
        };
        Ok(self.add(State::Test(tester, next)))
    }

    /// The first token at or after `from`. `is_whole` says that no more text will come.
    pub fn token(&self, text: &[char], mut from: usize, is_whole: bool) -> Result<Token, Stop> {
        loop {
            let (Rule { class, outcome }, end) = self.longest_match(text, from, is_whole)?;
            let spelling = || String::from_iter(&text[from..end]);
            let data = match OUTCOMES[outcome].trim_start_matches("make-") {
                "skip" => {
                    from = end;
                    continue;
                }
                "string" => Datum::Text(spelling().into()),
                "symbol" => Datum::Symbol(Symbol::new(&spelling())),
                // Like `string->number`, this gives false for what is no number.
                _ => match numerals::parse(Writing::Racket, &spelling(), 10) {
                    Ok(Some(number)) => Datum::Number(number),
                    Ok(None) | Err(_) => Datum::Bool(false),
                },
            };
            return Ok(Token { class, data, start: from, end });
        }
    }

    fn longest_match(
        &self,
        text: &[char],
        from: usize,
        is_whole: bool,
    ) -> Result<(Rule, usize), Stop> {
        let mut pending = self.starts.clone();
        let mut seen_at = vec![usize::MAX; self.states.len()];
        let (mut best, mut at) = (None, from);
        loop {
            let (mut matched, mut moved) = (vec![], vec![]);
            while let Some(state) = pending.pop() {
                if std::mem::replace(&mut seen_at[state], at) == at {
                    continue;
                }
                match (&self.states[state], text.get(at)) {
                    (State::Either(states), _) => pending.extend(states),
                    (State::Matched(rule), _) => matched.push(*rule),
                    (State::Test(..), None) if !is_whole => return Err(Stop::Unfinished),
                    (State::Test(tester, next), Some(&c)) if tester.accepts(c) => moved.push(*next),
                    (State::Test(..), _) => {}
                }
            }
            if at > from {
                best = self.preferred(matched, at - from).map(|rule| (rule, at)).or(best);
            }
            if moved.is_empty() {
                return best.ok_or(if at == from {
                    Stop::End(at)
                } else {
                    Stop::NoAction(from..at)
                });
            }
            (pending, at) = (moved, at + 1);
        }
    }

    /// Of the rules that match one text of this length, the one that Racket takes. It turns its
    /// list of states round at each character, so between equal outcomes the length decides.
    fn preferred(&self, mut matched: Vec<usize>, length: usize) -> Option<Rule> {
        matched.sort_unstable();
        if length.is_multiple_of(2) {
            matched.reverse();
        }
        matched.into_iter().map(|rule| self.rules[rule]).min_by_key(|rule| rule.outcome)
    }
}

impl Tester {
    fn accepts(self, c: char) -> bool {
        match self {
            Tester::Is(own) => c == own,
            Tester::IsNot(own) => c != own,
            Tester::Such(test) => test(c),
        }
    }
}

fn read_rule(form: &Sexp) -> Checked<(Rule, &[Sexp])> {
    if let Some([class, patterns, outcome]) = form.list()
        && let (Some(class), Some(patterns)) = (class.name(), patterns.list())
    {
        return match OUTCOMES.iter().position(|it| *it == outcome.word()) {
            Some(outcome) => Ok((Rule { class: class.symbol.plain(), outcome }, patterns)),
            None => mistake(outcome.span, "expected skip, symbol, number or string"),
        };
    }
    mistake(form.span, "expected a rule of the scanner: (CLASS (PATTERN …) OUTCOME)")
}
