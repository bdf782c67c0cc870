//! stepex's reader beside Racket's and MIT Scheme's, on generated text, well-formed and damaged.
//!
//! A script is given each text as a list of character codes, so that no reader has a say in how it
//! arrives. It answers `error`, or describes the data in a notation that has no escapes either:
//! `1 "ab"` is `(1 (string:97,98 ()))`. A symbol comes with the way that `write` spells it.

use std::collections::BTreeMap;
use std::io::Write;

use dashu_ratio::RBig;
use fastrand::Rng;

use super::{answers_of, mit_scheme, output_of, racket};
use crate::fuzz_cases;
use stepex::lang::scheme::dialect::Writing;
use stepex::lang::scheme::{first_datum, written_symbol};
use stepex::syntax::{Datum, Diagnostic, LetterCase, Number, Problem};

const NAME_PARTS: &str =
    r"a b Ab λ é x e i t + - . ... -> ! ? * / < = : % & @ # 1 2 ’ | |a| || |A'b| \ \a \|";
const NUMBER_PARTS: &str = "0 1 1 2 7 9 10 25 . . / / e e E f d s t # - + i @ a inf.0 nan.0 inf.f";
const NUMBER_STARTS: &str = "1 1 3 12 0 . - -1 + +5 #e #e1 #i #i2 #x #x1 #b #b1 #o1 #d #e#x1 #X#I1";
const STRING_PARTS: &str = r#"a Z λ ; | ' ( 1 \n \t \a \b \e \v \f \r \\ \" \' \| \d \0 \101 \377 \400 \8
    \x41 \x41; \x3bb; \x \u41 \u03bb \ud83d\ude00 \ud800 \U1F600 \U110000"#;
const CHARACTERS: &str = r#"a A x u U 1 8 ( ) ; ' " | \ # + λ space Space newline tab nul null return
    linefeed rubout delete escape altmode alarm backspace page vtab x41 x3bb u41 u03BB U1F600 101 400 ab"#;
const HASHES: &str = r##"#t #f #T #F #true #false #True #:a #%a #"a" #rx"a" #px#"a" #hash() #hasheq((a . 1))
    #s(a) #u8(1) #fl(1.0) #&a #'a #`a #,a #,@a"##;
const MARKS: &str = "' ' ` , ,@ #; #ci #cs #CI";
const BRACKETS: &str = "() () () () () () [] {} #() #() #[] #3() #0() #12[]";
const GAPS: [&str; 10] = [" ", " ", " ", " ", " ", "", "\n", "\t", " ; a\n", " #| a #| b |# |# "];
const DAMAGE: &str = "()[]\"|\\#.';, \na1“";

struct Generator(Rng);

impl Generator {
    fn one_of(&mut self, choices: &'static str) -> &'static str {
        self.0.choice(choices.split_whitespace().collect::<Vec<_>>()).unwrap()
    }

    fn some_of(&mut self, choices: &'static str, least: usize) -> String {
        (0..self.0.usize(least..4)).map(|_| self.one_of(choices)).collect()
    }

    fn datum(&mut self, depth: u32) -> String {
        match self.0.u32(if depth == 0 { 0..11 } else { 0..20 }) {
            0..3 => self.some_of(NAME_PARTS, 1),
            3..6 => self.one_of(NUMBER_STARTS).to_string() + &self.some_of(NUMBER_PARTS, 0),
            6 => format!("\"{}\"", self.some_of(STRING_PARTS, 0)),
            7 => format!("\"a{}\n  b\"", ["", "\\", "\\ "][self.0.usize(..3)]),
            8 => format!("#\\{}", self.one_of(CHARACTERS)),
            9 => self.one_of(HASHES).into(),
            10 => self.one_of("a b Ab 1 2.5").into(),
            11 => format!("#<<{0}\n{1}\n{0}\n", self.some_of("E N", 0), self.some_of("E N \\", 0)),
            12..14 => self.one_of(MARKS).to_string() + &self.datum(depth - 1),
            _ => self.list(depth - 1),
        }
    }

    fn list(&mut self, depth: u32) -> String {
        let mut items: Vec<_> = (0..self.0.usize(..4)).map(|_| self.datum(depth)).collect();
        for _ in 0..[0, 0, 0, 0, 1, 2][self.0.usize(..6)] {
            let inside = self.0.usize(1..items.len().max(2)).min(items.len());
            items.insert(inside, " . ".into());
        }
        let inside: String =
            items.into_iter().map(|it| it + self.0.choice(GAPS).unwrap()).collect();
        let brackets = self.one_of(BRACKETS);
        let (open, close) = brackets.split_at(brackets.len() - 1);
        format!("{open}{inside}{close}")
    }

    /// One text in three has a character added or taken away.
    fn text(seed: u64) -> Vec<char> {
        let mut generator = Generator(Rng::with_seed(seed));
        let mut text: Vec<_> = generator.datum(seed as u32 % 4).chars().collect();
        let at = generator.0.usize(..text.len());
        match generator.0.u32(..6) {
            0 => _ = text.remove(at),
            1 => text.insert(at, generator.0.choice(Vec::from_iter(DAMAGE.chars())).unwrap()),
            _ => {}
        }
        text
    }
}

fn codes(text: &str) -> String {
    text.chars().map(|c| u32::from(c).to_string()).collect::<Vec<_>>().join(",")
}

#[derive(Clone, Copy)]
struct Reader(Writing, LetterCase);

impl Reader {
    fn read(self, mut text: &[char]) -> Result<String, Diagnostic> {
        let mut data = vec![];
        loop {
            let first = first_datum(self.0, self.1, text)?;
            let Some(datum) = first.datum else { break };
            data.push(datum);
            text = &text[first.length..];
        }
        Ok(self.describe(&Datum::List(data, None)))
    }

    fn describe(self, datum: &Datum) -> String {
        match datum {
            Datum::List(items, tail) => {
                let end = tail.as_ref().map_or("()".into(), |tail| self.describe(tail));
                items.iter().rfold(end, |rest, item| format!("({} {rest})", self.describe(item)))
            }
            Datum::Vector(items) => {
                format!("vector{}", self.describe(&Datum::List(items.clone(), None)))
            }
            Datum::Symbol(symbol) => {
                let spelling = written_symbol(symbol.as_str(), self.0, self.1);
                format!("symbol:{}:{}", codes(symbol.as_str()), codes(&spelling))
            }
            Datum::Text(text) => format!("string:{}", codes(text)),
            Datum::Char(c) => format!("char:{}", u32::from(*c)),
            Datum::Bool(truth) => if *truth { "#t" } else { "#f" }.into(),
            Datum::Number(Number::Integer(n)) => n.to_string(),
            Datum::Number(Number::Ratio(ratio)) => ratio.to_string(),
            Datum::Number(Number::Float(x)) => match RBig::try_from(*x) {
                _ if *x == 0.0 => format!("{x:?}"),
                _ if x.is_nan() => "+nan.0".into(),
                Ok(exact) => format!("inexact:{exact}"),
                Err(_) => format!("{x:+}.0"),
            },
            Datum::Singleton(stepex::syntax::Singleton::Regexp { .. }) => "other".into(),
            other => panic!("no text should be read as {other:?}"),
        }
    }
}

/// How stepex's reading of a text stands to the reference's, or `None` if it is wrong.
fn verdict(
    reader: Reader,
    text: &str,
    ours: &Result<String, Diagnostic>,
    theirs: &str,
) -> Option<&'static str> {
    // Syntax quotations are plain lists, and a complex number such as `1+0i` may be real.
    let may_be_lacking = theirs.contains("other")
        || ["#'", "#`", "#,", "@"].iter().any(|mark| text.contains(mark))
        || ours.as_ref().is_err_and(|error| error.message.contains("i is not supported"));
    match (ours, theirs) {
        (Ok(ours), _) if ours == theirs => Some("read alike"),
        (Err(_), "error") => Some("refused by both"),
        (Err(error), _) if error.problem == Problem::Unsupported && may_be_lacking => {
            Some("refused by name")
        }
        // Racket lets `#ci` stand before nothing at the end of a text.
        (Err(error), "()")
            if error.problem == Problem::Unfinished && text.to_lowercase().starts_with("#c") =>
        {
            Some("a prefix before nothing")
        }
        (Err(error), _) if reader.0 == Writing::Mit && is_about_a_rare_character(error) => {
            Some("a rare name of a character")
        }
        // A file with no header may be meant for any Scheme, so it has square brackets and the like.
        (Ok(_), "error") if reader.0 == Writing::Mit => Some("read only by stepex"),
        _ => None,
    }
}

/// Damage can make one of the abbreviations that MIT Scheme has for characters, such as `#\vt`.
fn is_about_a_rare_character(error: &Diagnostic) -> bool {
    let name =
        error.place.as_ref().and_then(|(file, at)| file.text[at.clone()].strip_prefix("#\\"));
    name.is_some_and(|name| name.len() > 1 && CHARACTERS.split_whitespace().all(|it| it != name))
}

fn compare(reader: Reader, ask: impl FnOnce(&[String]) -> Vec<String>) {
    let texts: Vec<_> = fuzz_cases(10_000).map(Generator::text).collect();
    let line = |text| format!("({})", codes(&String::from_iter(text)).replace(',', " "));
    let answers = ask(&texts.iter().map(line).collect::<Vec<_>>());
    assert_eq!(answers.len(), texts.len());
    let (mut counts, mut wrong) = (BTreeMap::new(), vec![]);
    for (text, theirs) in texts.iter().zip(answers) {
        let (ours, text) = (reader.read(text), String::from_iter(text));
        match verdict(reader, &text, &ours, &theirs) {
            Some(verdict) => *counts.entry(verdict).or_insert(0) += 1,
            None => {
                wrong.push(format!("{text:?}: {:?}, not {theirs}", ours.map_err(|it| it.message)))
            }
        }
    }
    println!("{:?}: {} texts, {counts:?}", reader.0, texts.len());
    wrong.sort_by_key(String::len);
    assert!(
        wrong.is_empty(),
        "{} differ:\n{}",
        wrong.len(),
        wrong[..wrong.len().min(40)].join("\n")
    );
    assert!(counts["read alike"] > texts.len() / 4, "too few of the texts are well-formed");
}

#[test]
#[ignore = "needs Racket"]
fn text_is_read_as_racket_reads_it() {
    let reader = Reader(Writing::Racket, LetterCase::Kept);
    compare(reader, |lines| answers_of(&mut racket("reader.rkt"), lines));
}

#[test]
#[ignore = "needs Racket"]
fn text_is_read_as_a_teaching_language_reads_it() {
    let reader = Reader(Writing::Student, LetterCase::Kept);
    compare(reader, |lines| answers_of(racket("reader.rkt").arg("teaching"), lines));
}

#[test]
#[ignore = "needs MIT Scheme"]
fn text_is_read_as_mit_scheme_reads_it() {
    compare(Reader(Writing::Mit, LetterCase::Folded), |lines| {
        let mut texts = tempfile::NamedTempFile::new().unwrap();
        writeln!(texts, "{}", lines.join("\n")).unwrap();
        let output = output_of(mit_scheme("reader.scm").env("TEXTS", texts.path()));
        output.lines().map(String::from).collect()
    });
}
