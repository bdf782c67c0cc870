//! The parser. It asks for a token only when it needs one, so a read loop never waits for more
//! than a whole phrase. Its errors have Racket's words, since a program can catch them.

use super::scanner::{Scanner, Stop, Token};
use super::table::{END, Ending, Part, Rule, Table, Terminal};
use crate::lang::scheme::dialect::Writing;
use crate::lang::scheme::escapes::quoted;
use crate::lang::scheme::write::datum_atom;
use crate::machine::{self, Call, Fault, Outcome};
use crate::syntax::{Datum, LetterCase, Symbol};

/// A part of a tree. Its own parts are indexes of earlier pieces, and the root comes last.
pub enum Piece {
    Leaf(Datum),
    List(Vec<usize>),
    /// An index in `Table::constructors`, and the fields.
    Variant(usize, Vec<usize>),
}

/// The tokens of a text.
pub struct Tokens<'a> {
    pub call: &'a Call<'a>,
    pub scanner: &'a Scanner,
    pub text: &'a [char],
    /// Whether no more text will come.
    pub is_whole: bool,
    /// The number of the text's first line.
    pub first_line: usize,
    /// The index after the last token that has been taken.
    pub taken: usize,
    pub next: Option<Token>,
    /// How many tokens have been scanned.
    pub scanned: usize,
}

/// A rule that is under way.
struct Pending<'t> {
    rule: &'t Rule,
    done: usize,
    fields: Vec<usize>,
    /// If the rule is a turn of a repetition, how many fields each turn fills.
    width: Option<usize>,
}

impl Tokens<'_> {
    /// The next token, which at the end of the text is of the class `END`.
    pub fn peek(&mut self) -> Outcome<Token> {
        let token = match self.next.take() {
            Some(token) => token,
            None => self.scan()?,
        };
        Ok(self.next.insert(token).clone())
    }

    pub fn take(&mut self) {
        self.taken = self.next.take().map_or(self.taken, |token| token.end);
    }

    fn scan(&mut self) -> Outcome<Token> {
        self.scanned += 1;
        self.call.heap.heed_alarm_at(self.scanned)?;
        self.call.heap.charge(10);
        match self.scanner.token(self.text, self.taken, self.is_whole) {
            Ok(token) => Ok(token),
            Err(Stop::End(at)) => {
                Ok(Token { class: Symbol::new(END), data: Datum::Bool(false), start: at, end: at })
            }
            Err(Stop::Unfinished) => Err(machine::needs_input()),
            Err(Stop::NoAction(range)) => {
                let begun = quoted(self.text[range].iter().copied().take(80), '"', Writing::R5rs);
                // Racket has put the characters back by now, and so lists none.
                let error = self.call.announce("scanning: no actions found for ()".into());
                Err(error.help(format!("{begun} begins a token, and does not finish one")))
            }
        }
    }

    /// The error for a token that cannot stand where it does. Its words go round the token.
    fn error(&self, token: &Token, before: &str, after: &str) -> Fault {
        const CONTEXT: usize = 30;
        let line = self.first_line + self.text[..token.end].iter().filter(|&&c| c == '\n').count();
        let data = datum_atom(Writing::R5rs, LetterCase::Kept, &token.data);
        let message = format!("parsing: at line {line}: {before} {} {data}{after}", token.class);
        let read = self.text[token.start.saturating_sub(CONTEXT)..token.start].iter().copied();
        let read = quoted(read, '"', Writing::R5rs);
        self.call.announce(message).help(match self.text.get(token.start) {
            Some(c) if token.class.as_str() == END => {
                format!("no token starts with {c}, so the scanner stopped there, after {read}")
            }
            None => format!("the text ended too soon, after {read}"),
            Some(_) if token.start == 0 => "that is the first token".into(),
            Some(_) => format!("that token comes after {read}"),
        })
    }

    pub fn require_end(&mut self) -> Outcome<()> {
        let token = self.peek()?;
        match token.class.as_str() {
            END => Ok(()),
            _ => Err(self.error(&token, "symbols left over:", " etc...")),
        }
    }

    /// Parses one phrase of the start symbol.
    pub fn parse(&mut self, table: &Table) -> Outcome<Vec<Piece>> {
        let mut pieces = vec![];
        let mut outer: Vec<Pending> = vec![];
        let mut pending = self.begin(table, 0)?;
        loop {
            let part = pending.rule.parts.get(pending.done).copied();
            pending.done += 1;
            match (part, pending.rule.ending) {
                (Some(Part::Terminal(expected)), _) => {
                    let token = self.expect(expected, table, pending.rule)?;
                    if let Terminal::Class(_) = expected {
                        pending.fields.push(pieces.len());
                        pieces.push(Piece::Leaf(token.data));
                    }
                }
                (Some(Part::Nonterminal(inner)), _) => {
                    outer.push(std::mem::replace(&mut pending, self.begin(table, inner)?));
                }
                (None, Ending::GoTo(next)) => {
                    pending = Pending { fields: pending.fields, ..self.begin(table, next)? };
                }
                (None, Ending::Reduce(_) | Ending::EndList) => {
                    let first = pieces.len();
                    pending.finish(&mut pieces);
                    let Some(around) = outer.pop() else { return Ok(pieces) };
                    pending = around;
                    pending.fields.extend(first..pieces.len());
                }
            }
        }
    }

    /// Chooses the rule of a nonterminal by the next token.
    fn begin<'t>(&mut self, table: &'t Table, nonterminal: usize) -> Outcome<Pending<'t>> {
        let (token, nonterminal) = (self.peek()?, &table.nonterminals[nonterminal]);
        let is_chosen = |rule: &&Rule| rule.chosen_by.iter().any(|&it| is(&token, it));
        let Some(rule) = nonterminal.rules.iter().rfind(is_chosen) else {
            let before = format!("nonterminal <{}> can't begin with", nonterminal.name);
            return Err(self.error(&token, &before, ""));
        };
        Ok(Pending { rule, done: 0, fields: vec![], width: nonterminal.width })
    }

    fn expect(&mut self, expected: Terminal, table: &Table, rule: &Rule) -> Outcome<Token> {
        let token = self.peek()?;
        if !is(&token, expected) {
            let after = format!(" in production\n({})", written(table, rule));
            return Err(self.error(&token, &format!("looking for {expected}, found"), &after));
        }
        self.take();
        Ok(token)
    }
}

impl Pending<'_> {
    /// Adds a variant or, for a repetition, a list of each field's values in all the turns.
    fn finish(self, pieces: &mut Vec<Piece>) {
        if let Ending::Reduce(constructor) = self.rule.ending {
            pieces.push(Piece::Variant(constructor, self.fields));
        } else if let Some(width) = self.width {
            let column = |at| self.fields.iter().skip(at).step_by(width).copied().collect();
            pieces.extend((0..width).map(|at| Piece::List(column(at))));
        }
    }
}

fn is(token: &Token, terminal: Terminal) -> bool {
    match terminal {
        Terminal::Class(class) => token.class.as_str() == class,
        Terminal::Literal(text) => matches!(&token.data, Datum::Text(own) if **own == *text),
    }
}

/// A rule as Racket's errors show it.
fn written(table: &Table, rule: &Rule) -> String {
    let parts = rule.parts.iter().map(|part| match *part {
        Part::Terminal(literal @ Terminal::Literal(_)) => format!("(string {literal})"),
        Part::Terminal(class @ Terminal::Class(_)) => format!("(term {class})"),
        Part::Nonterminal(index) => match &table.nonterminals[index] {
            it if let Some(width) = it.width => format!("(arbno {} {width})", it.name),
            it => format!("(non-term {})", it.name),
        },
    });
    let ending = match rule.ending {
        Ending::Reduce(it) => format!("(reduce #<procedure:{}>)", table.constructors[it].symbol),
        Ending::GoTo(next) => format!("(goto {})", table.nonterminals[next].name),
        Ending::EndList => "(emit-list)".into(),
    };
    Vec::from_iter(parts.chain([ending])).join(" ")
}
