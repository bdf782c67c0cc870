//! A `.cm` file, which describes a group of files to SML/NJ's Compilation Manager.
//!
//!     Library
//!       structure Main
//!     is
//!       $/basis.cm
//!     #if defined(TESTS)
//!       tests.sml
//!     #endif
//!       parts/sources.cm (bind:(anchor:util value:../util))

use std::iter::Peekable;
use std::vec::IntoIter;

use super::mentions::{Module, ModuleKind};
use super::{Parse, tokens};
use crate::lang::token::TokenKind;
use crate::syntax::{Diagnostic, FileId, MAX_NESTING, Span, Symbol, Tree};

pub fn is_one(file_name: &str) -> bool {
    file_name.to_lowercase().ends_with(".cm")
}

pub struct Description {
    /// The modules that the group offers, or `None` if it offers all that its files declare.
    pub exports: Option<Vec<Module>>,
    pub members: Vec<Member>,
}

pub struct Member {
    pub path: Word,
    /// The anchors that are bound for this member, each with its folder.
    pub anchors: Vec<(&'static str, Word)>,
}

#[derive(Clone, Copy)]
pub struct Word {
    pub text: &'static str,
    pub span: Span,
}

struct Reader<'a> {
    tree: &'a Tree,
    words: Peekable<IntoIter<Word>>,
    /// The place for an error at the end of the words.
    end: Span,
}

pub fn read(tree: &Tree, file: FileId) -> Parse<Description> {
    let words = chosen_words(tree, file)?;
    let end = words.last().map_or(Span::new(file, 0..0), |word| word.span);
    Reader { tree, words: words.into_iter().peekable(), end }.description()
}

/// The file's words, but for its comments and for what its `#if` lines leave out.
fn chosen_words(tree: &Tree, file: FileId) -> Parse<Vec<Word>> {
    let mut text = tree.sources.file(file).text.clone();
    for comment in tokens::split(&text).into_iter().filter(|it| it.class == TokenKind::Comment) {
        let blank = |byte: u8| if matches!(byte, b'\n' | b'\r') { '\n' } else { ' ' };
        let blanks = String::from_iter(text[comment.range.clone()].bytes().map(blank));
        text.replace_range(comment.range, &blanks);
    }
    // For each open `#if`: whether its present branch is chosen, and whether any has been.
    let mut open: Vec<(bool, bool)> = vec![];
    let (mut all, mut start) = (vec![], 0);
    for line in text.split_inclusive(['\n', '\r']) {
        let words = words_of(line, file, start);
        let span = Span::new(file, start..start + line.trim_end().len());
        start += line.len();
        let is_chosen = open.iter().all(|&(is_chosen, _)| is_chosen);
        let Some(directive) = line.trim_start().strip_prefix('#').map(str::trim) else {
            all.extend(words.into_iter().filter(|_| is_chosen));
            continue;
        };
        let (name, test) =
            directive.split_at(directive.find([' ', '(']).unwrap_or(directive.len()));
        let unknown = || tree.error(span, "stepex cannot read this line of a CM file");
        let holds = || is_true(test).ok_or_else(unknown);
        match (name, open.last_mut()) {
            ("if", _) => open.push(holds().map(|holds| (holds, holds))?),
            ("elif", Some(branch)) => {
                *branch = holds().map(|it| (it && !branch.1, it || branch.1))?
            }
            ("else", Some(branch)) => *branch = (!branch.1, true),
            ("endif", Some(_)) => _ = open.pop(),
            ("error", _) if is_chosen => return Err(tree.error(span, test.trim())),
            ("error", _) => {}
            _ => return Err(unknown()),
        }
    }
    match open.is_empty() {
        true => Ok(all),
        false => Err(tree.error(Span::new(file, start..start), "an #if has no #endif")),
    }
}

/// Splits a line that begins at byte `start` of a file. Each of `(`, `)` and `:` is a word.
fn words_of(line: &str, file: FileId, start: usize) -> Vec<Word> {
    let (mut words, mut rest) = (vec![], line.trim_start());
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '(' | ')' | ':' => 1,
            '"' => rest[1..].find('"').map_or(rest.len(), |end| end + 2),
            _ => rest.find(|c: char| c.is_whitespace() || "():".contains(c)).unwrap_or(rest.len()),
        };
        let at = start + line.len() - rest.len();
        let text = Symbol::new(rest[..length].trim_matches('"')).as_str();
        words.push(Word { text, span: Span::new(file, at..at + length) });
        rest = rest[length..].trim_start();
    }
    words
}

/// The truth of an `#if`'s test, or `None` if it has more than comparisons and `defined`.
fn is_true(test: &str) -> Option<bool> {
    let words = tokens::split(test).into_iter().map(|token| &test[token.range]);
    let words = Vec::from_iter(words).into_iter().peekable();
    let mut test = Some(Test(words)).filter(|it| it.0.len() <= MAX_NESTING)?;
    test.any().filter(|_| test.0.next().is_none())
}

struct Test<'a>(Peekable<IntoIter<&'a str>>);

impl Test<'_> {
    fn take(&mut self, word: &str) -> bool {
        self.0.next_if_eq(&word).is_some()
    }

    fn any(&mut self) -> Option<bool> {
        let first = self.all()?;
        Some(first | (self.take("orelse") && self.any()?))
    }

    fn all(&mut self) -> Option<bool> {
        let first = self.one()?;
        Some(first & (!self.take("andalso") || self.all()?))
    }

    fn one(&mut self) -> Option<bool> {
        if self.take("not") {
            return Some(!self.one()?);
        } else if self.take("(") {
            return self.any().filter(|_| self.take(")"));
        } else if self.take("defined") && self.take("(") {
            return Some(value_of(self.0.next()?).is_some()).filter(|_| self.take(")"));
        }
        let (left, operator, right) = (self.0.next()?, self.0.next()?, self.0.next()?);
        // CM takes a variable that has no value for 0.
        let order = value_of(left).unwrap_or(0).cmp(&value_of(right).unwrap_or(0));
        match operator {
            "=" => Some(order.is_eq()),
            "<>" => Some(order.is_ne()),
            "<" => Some(order.is_lt()),
            "<=" => Some(order.is_le()),
            ">" => Some(order.is_gt()),
            ">=" => Some(order.is_ge()),
            _ => None,
        }
    }
}

/// The value of a numeral, or of one of the variables that SML/NJ 110.79 sets.
fn value_of(word: &str) -> Option<i64> {
    match word {
        "SMLNJ_VERSION" => Some(110),
        "SMLNJ_MINOR_VERSION" => Some(79),
        "NEW_CM" | "OPSYS_UNIX" => Some(1),
        _ => word.parse().ok(),
    }
}

impl Reader<'_> {
    fn description(&mut self) -> Parse<Description> {
        let is_head = |word: &Word| matches!(&*word.text.to_lowercase(), "group" | "library");
        if self.words.next_if(is_head).is_none() {
            return Err(self.expected("`Group` or `Library`"));
        }
        // The owner of a group, or the version of a library, changes nothing in a run.
        self.in_parentheses()?;
        let exports = self.exports()?;
        let mut members = vec![];
        while let Some(path) = self.words.next() {
            // A member's class, such as `sml`, is told by its extension here.
            if self.take(":") {
                self.words.next();
            }
            members.push(Member { path, anchors: anchors_in(&self.in_parentheses()?) });
        }
        Ok(Description { exports, members })
    }

    fn exports(&mut self) -> Parse<Option<Vec<Module>>> {
        let (mut named, mut has_all) = (vec![], false);
        while !self.take("is") && !self.take("IS") {
            let kind = match self.words.peek().map_or("", |word| word.text) {
                "structure" => Some(ModuleKind::Structure),
                "signature" => Some(ModuleKind::Signature),
                "functor" => Some(ModuleKind::Functor),
                "library" | "group" | "source" => None,
                _ => return Err(self.expected("`is`, or a module to export,")),
            };
            let keyword = self.words.next();
            has_all |= keyword.is_some_and(|word| word.text == "source");
            match kind {
                Some(kind) => named.extend(self.words.next().map(|name| (kind, name.text))),
                None => _ = self.in_parentheses()?,
            }
        }
        Ok(Some(named).filter(|named| !has_all && !named.is_empty()))
    }

    fn take(&mut self, text: &str) -> bool {
        self.words.next_if(|word| word.text == text).is_some()
    }

    /// The words inside the parentheses that are next, if any are.
    fn in_parentheses(&mut self) -> Parse<Vec<Word>> {
        let (mut inside, mut depth) = (vec![], usize::from(self.take("(")));
        while depth > 0 {
            let word = self.words.next().ok_or_else(|| self.expected("`)`"))?;
            depth = depth + usize::from(word.text == "(") - usize::from(word.text == ")");
            inside.push(word);
        }
        Ok(inside)
    }

    fn expected(&mut self, what: &str) -> Diagnostic {
        match self.words.peek() {
            Some(Word { text, span }) => {
                self.tree.error(*span, format!("expected {what} but found `{text}`"))
            }
            None => self.tree.error(self.end, format!("expected {what} but the text ends")),
        }
    }
}

/// Each `anchor:NAME value:PATH` among a member's options.
fn anchors_in(options: &[Word]) -> Vec<(&'static str, Word)> {
    let binding = |words: &[Word]| match Vec::from_iter(words.iter().map(|it| it.text))[..] {
        ["anchor", ":", name, "value", ":", _] => Some((name, words[5])),
        _ => None,
    };
    options.windows(6).filter_map(binding).collect()
}
