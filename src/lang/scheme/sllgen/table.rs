//! The LL(1) table: for each nonterminal, the tokens that choose each of its rules.
//!
//! A repetition becomes a nonterminal of its own, whose rules go round until one ends the list:
//!
//!     (arbno name "=" term)        list → ε, and end the list
//!                                  list → name "=" term, and go to list
//!
//! A rule is chosen by the tokens that can begin it and, if it can be empty, by those that can
//! follow its nonterminal. Two rules that one token chooses are a conflict.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::grammar::{Grammar, Item};
use super::{Checked, Mistake, Numbering};
use crate::syntax::{Name, Span, Symbol};

/// The class of the token that stands for the end of the text.
pub const END: &str = "end-marker";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Terminal {
    Literal(&'static str),
    Class(&'static str),
}

#[derive(Clone, Copy)]
pub enum Part {
    Terminal(Terminal),
    /// An index in `Table::nonterminals`.
    Nonterminal(usize),
}

#[derive(Clone, Copy)]
pub enum Ending {
    /// Applies the constructor at this index of `Table::constructors` to what has been parsed.
    Reduce(usize),
    GoTo(usize),
    EndList,
}

pub struct Rule {
    pub parts: Vec<Part>,
    pub ending: Ending,
    pub chosen_by: BTreeSet<Terminal>,
    span: Span,
}

pub struct Nonterminal {
    pub name: Symbol,
    pub rules: Vec<Rule>,
    /// For a repetition, how many fields each turn fills.
    pub width: Option<usize>,
}

#[derive(Default)]
pub struct Table {
    /// The start symbol comes first.
    pub nonterminals: Vec<Nonterminal>,
    pub constructors: Vec<Name>,
    index: HashMap<Symbol, usize>,
}

/// The tokens that can begin a phrase, and whether it can be empty.
#[derive(Clone, Default)]
struct First {
    terminals: BTreeSet<Terminal>,
    can_be_empty: bool,
}

impl std::fmt::Display for Terminal {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Terminal::Literal(text) => write!(f, "{text:?}"),
            Terminal::Class(name) => write!(f, "{name}"),
        }
    }
}

impl Table {
    pub fn new(grammar: &Grammar, numbering: &mut Numbering) -> Checked<Table> {
        let mut table = Table::default();
        for production in &grammar.productions {
            if !table.index.contains_key(&production.nonterminal) {
                let added = table.add_nonterminal(production.nonterminal, None);
                table.index.insert(production.nonterminal, added);
            }
        }
        for production in &grammar.productions {
            let parts = table.parts(&production.items, numbering);
            let ending = Ending::Reduce(table.constructors.len());
            table.constructors.push(production.constructor);
            table.add_rule(table.index[&production.nonterminal], parts, ending, production.span);
        }
        table.choose();
        table.nonterminals.iter().try_for_each(|it| table.require_no_conflict(it))?;
        Ok(table)
    }

    fn add_nonterminal(&mut self, name: Symbol, width: Option<usize>) -> usize {
        self.nonterminals.push(Nonterminal { name, rules: vec![], width });
        self.nonterminals.len() - 1
    }

    fn add_rule(&mut self, to: usize, parts: Vec<Part>, ending: Ending, span: Span) {
        self.nonterminals[to].rules.push(Rule { parts, ending, chosen_by: BTreeSet::new(), span });
    }

    fn parts(&mut self, items: &[Item], numbering: &mut Numbering) -> Vec<Part> {
        let parts = Vec::from_iter(items.iter().map(|item| self.part(item, numbering)));
        // Racket names the repetitions of a row before those inside them, the last one's first.
        for (item, part) in items.iter().zip(&parts).rev() {
            let (Item::Repeated { items, separator, span }, &Part::Nonterminal(list)) =
                (item, part)
            else {
                continue;
            };
            let turn = self.parts(items, numbering);
            self.add_rule(list, vec![], Ending::EndList, *span);
            let Some(separator) = separator else {
                self.add_rule(list, turn, Ending::GoTo(list), *span);
                continue;
            };
            let (after_separator, after_turn) = (list + 1, list + 2);
            let separator = vec![self.part(separator, numbering)];
            self.add_rule(list, turn.clone(), Ending::GoTo(after_turn), *span);
            self.add_rule(after_separator, turn, Ending::GoTo(after_turn), *span);
            self.add_rule(after_turn, vec![], Ending::EndList, *span);
            self.add_rule(after_turn, separator, Ending::GoTo(after_separator), *span);
        }
        parts
    }

    /// The part for an item. A repetition gets its nonterminals here, and their rules later.
    fn part(&mut self, item: &Item, numbering: &mut Numbering) -> Part {
        match item {
            Item::Literal(text) => Part::Terminal(Terminal::Literal(text.as_str())),
            Item::Named(name) => match self.index.get(&name.symbol) {
                Some(&nonterminal) => Part::Nonterminal(nonterminal),
                None => Part::Terminal(Terminal::Class(name.symbol.as_str())),
            },
            Item::Repeated { items, separator, .. } => {
                let (stem, count) = match (separator, &items[0]) {
                    (Some(_), _) => ("seplist", 3),
                    (None, Item::Named(name)) => (name.symbol.as_str(), 1),
                    (None, _) => ("arbno", 1),
                };
                let first = self.nonterminals.len();
                for _ in 0..count {
                    self.add_nonterminal(numbering.next(stem), Some(width(items)));
                }
                Part::Nonterminal(first)
            }
        }
    }

    fn rules(&self) -> impl Iterator<Item = (usize, &Rule)> {
        let nonterminals = self.nonterminals.iter().enumerate();
        nonterminals.flat_map(|(index, it)| it.rules.iter().map(move |rule| (index, rule)))
    }

    /// Fills in the tokens that choose each rule.
    fn choose(&mut self) {
        let firsts = self.firsts();
        let follows = self.follows(&firsts);
        for (nonterminal, follow) in self.nonterminals.iter_mut().zip(follows) {
            for rule in &mut nonterminal.rules {
                let First { terminals, can_be_empty } = first_of(&rule.parts, &firsts);
                rule.chosen_by = terminals;
                rule.chosen_by.extend(follow.iter().filter(|_| can_be_empty));
            }
        }
    }

    fn firsts(&self) -> Vec<First> {
        let mut firsts = vec![First::default(); self.nonterminals.len()];
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (index, rule) in self.rules() {
                let (new, known) = (first_of(&rule.parts, &firsts), &mut firsts[index]);
                has_grown |= grow(&mut known.terminals, new.terminals);
                has_grown |= new.can_be_empty && !std::mem::replace(&mut known.can_be_empty, true);
            }
        }
        firsts
    }

    /// The tokens that can follow each nonterminal.
    fn follows(&self, firsts: &[First]) -> Vec<BTreeSet<Terminal>> {
        let mut follows = vec![BTreeSet::new(); self.nonterminals.len()];
        follows[0].insert(Terminal::Class(END));
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (index, rule) in self.rules() {
                let mut parts = rule.parts.clone();
                if let Ending::GoTo(next) = rule.ending {
                    parts.push(Part::Nonterminal(next));
                }
                for (at, part) in parts.iter().enumerate() {
                    let &Part::Nonterminal(followed) = part else { continue };
                    let First { mut terminals, can_be_empty } = first_of(&parts[at + 1..], firsts);
                    terminals.extend(follows[index].iter().filter(|_| can_be_empty));
                    has_grown |= grow(&mut follows[followed], terminals);
                }
            }
        }
        follows
    }

    fn require_no_conflict(&self, nonterminal: &Nonterminal) -> Checked<()> {
        let mut chosen = std::collections::BTreeMap::new();
        for rule in &nonterminal.rules {
            for &token in &rule.chosen_by {
                let Some(earlier) = chosen.insert(token, rule) else { continue };
                let (place, choices) = match (earlier.ending, rule.ending) {
                    (Ending::Reduce(one), Ending::Reduce(other)) => {
                        let [one, other] = [one, other].map(|it| self.constructors[it].symbol);
                        let place = format!("nonterminal {}", nonterminal.name);
                        (place, format!("whether to parse {one} or {other}"))
                    }
                    _ => ("this repetition".into(), "whether the repetition goes on".into()),
                };
                return Err(Mistake {
                    span: rule.span,
                    message: format!("grammar not LL(1): shift conflict for {token} in {place}"),
                    help: Some(format!("on seeing {token}, the parser cannot tell {choices}")),
                });
            }
        }
        Ok(())
    }
}

/// How many fields `items` fill.
fn width(items: &[Item]) -> usize {
    let of_item = |item: &Item| match item {
        Item::Literal(_) => 0,
        Item::Named(_) => 1,
        Item::Repeated { items, .. } => width(items),
    };
    items.iter().map(of_item).sum()
}

fn first_of(parts: &[Part], firsts: &[First]) -> First {
    let mut terminals = BTreeSet::new();
    let can_be_empty = parts.iter().all(|part| match *part {
        Part::Terminal(terminal) => {
            terminals.insert(terminal);
            false
        }
        Part::Nonterminal(index) => {
            terminals.extend(&firsts[index].terminals);
            firsts[index].can_be_empty
        }
    });
    First { terminals, can_be_empty }
}

/// Adds `more` to `set`, and says whether any was new.
fn grow(set: &mut BTreeSet<Terminal>, more: BTreeSet<Terminal>) -> bool {
    let before = set.len();
    set.extend(more);
    set.len() > before
}
