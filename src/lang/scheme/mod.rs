//! Scheme, as SICP, The Little Schemer and first courses in Racket use it.

mod builtins;
mod lacking;
mod numerals;
#[deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]
mod print;
mod read;
mod tokens;
#[deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]
mod write;

use super::*;
use crate::syntax::{ClauseForm, IfForm, LetForm, LoopForm};
use builtins::Sameness;
use write::Style;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// No header: MIT Scheme is the reference.
    Plain,
    Sicp,
    Racket,
    /// HtDP's first level, which writes lists with `cons`.
    Beginner,
    /// HtDP's other levels.
    Student,
}

pub const PLAIN: Dialect = Dialect::Plain;

const TRAITS: Traits = Traits {
    name: "scheme",
    title: "Scheme",
    extensions: &["scm", "ss", "rkt"],
    outermost_frame: "GE",
    is_bracketed: true,
    truth: Truth::ONLY_FALSE,
    definitions: Definitions::Mutual,
    must_be_closed: false,
    is_dynamic_scope_lazy: false,
    repl_minus: '-',
};

/// The teaching languages are strict about questions.
const ONLY_BOOLEANS: Truth = Truth {
    of_other: |_| None,
    expected: "true or false",
    no_clause_error: Some("cond: every question is false, and there is no else"),
    ..Truth::ONLY_FALSE
};

impl Dialect {
    fn is_teaching(self) -> bool {
        matches!(self, Dialect::Beginner | Dialect::Student)
    }

    /// Whether values are printed as expressions, and built-ins mean what they do in Racket.
    fn is_racket(self) -> bool {
        self == Dialect::Racket || self.is_teaching()
    }

    /// The dialect that a `#lang` or `#reader` line asks for, if stepex has it.
    fn of_header(header: &str) -> Option<&'static Dialect> {
        let language = header.strip_prefix("#lang").map_or(header, str::trim);
        let is_one_of = |names: &str| names.split(' ').any(|name| language == name);
        if language == "htdp/bsl" || language.contains("htdp-beginner-reader") {
            Some(&Dialect::Beginner)
        } else if language.starts_with("htdp/") || language.contains("\"htdp-") {
            Some(&Dialect::Student)
        } else if language.contains("sicp") || is_one_of("r5rs r7rs eopl") {
            Some(&Dialect::Sicp)
        } else {
            is_one_of("racket racket/base scheme scheme/base racket/gui")
                .then_some(&Dialect::Racket)
        }
    }
}

/// Whether a literal of this value needs a quotation mark.
fn is_quoted(value: Value) -> bool {
    matches!(value, Value::Nil | Value::Symbol(_) | Value::Pair(_) | Value::Vector(_))
}

impl Notation for Dialect {
    fn write(&self, inspector: Inspector, value: Value, limit: usize) -> String {
        let style = if self.is_racket() { Style::Expression } else { Style::Write };
        write::text(*self, inspector, value, style, limit)
    }

    fn is_case_of(&self, inspector: Inspector, datum: Value, key: Value) -> bool {
        if self.is_racket() { Sameness::Equal } else { Sameness::Eqv }.holds(inspector, datum, key)
    }

    fn knows(&self, name: Symbol) -> bool {
        lacking::is_lacking(name.as_str())
    }

    fn lacks(&self, tree: &Tree, name: Symbol) -> Option<Diagnostic> {
        lacking::refusal(tree, name.as_str())
    }
}

impl Language for Dialect {
    fn traits(&self) -> &'static Traits {
        if self.is_teaching() { &Traits { truth: ONLY_BOOLEANS, ..TRAITS } } else { &TRAITS }
    }

    fn dialect(&self, text: &str) -> Option<&'static dyn Language> {
        Some(Dialect::of_header(&text[tokens::header(text)?])?)
    }

    fn tokens(&self, text: &str) -> Vec<Token> {
        tokens::split(text)
    }

    fn library(&self, tree: &mut Tree) -> Result<Library, Diagnostic> {
        builtins::library(*self, tree)
    }

    fn read(&self, tree: &mut Tree, file: FileId, open: &Opener) -> Result<(), Diagnostic> {
        read::program(*self, tree, file, open)
    }

    fn read_expression(&self, tree: &mut Tree, file: FileId) -> Result<NodeId, Diagnostic> {
        read::expression(*self, tree, file)
    }

    fn print(&self, program: &Program, term: &Term, out: &mut Printer) {
        print::term(*self, program, term, out);
    }

    fn literal(&self, inspector: Inspector, value: Value, limit: usize) -> String {
        let text = write::text(*self, inspector, value, Style::Write, limit);
        if is_quoted(value) { format!("'{text}") } else { text }
    }

    fn literal_keywords(&self, value: Value) -> &'static [&'static str] {
        if is_quoted(value) { &["quote"] } else { &[] }
    }

    fn keywords(&self, kind: Kind) -> &'static [&'static str] {
        match kind {
            Kind::Literal(_) => &["quote"],
            Kind::Lambda { .. } => &["lambda"],
            Kind::If(IfForm::If) => &["if"],
            Kind::If(IfForm::When) => &["when"],
            Kind::If(IfForm::Unless) => &["unless"],
            Kind::Cond => &["cond"],
            Kind::Case => &["case"],
            Kind::Clause(ClauseForm::Else) => &["else"],
            Kind::Clause(ClauseForm::Arrow) => &["=>"],
            Kind::And => &["and"],
            Kind::Or => &["or"],
            Kind::Sequence { .. } => &["begin"],
            Kind::Let { form: LetForm::Parallel, .. } | Kind::Loop(LoopForm::Named) => &["let"],
            Kind::Let { form: LetForm::Sequential, .. } => &["let*"],
            Kind::Let { form: LetForm::Recursive, .. } => &["letrec"],
            Kind::Let { form: LetForm::RecursiveInOrder, .. } => &["letrec*"],
            Kind::Let { form: LetForm::Local, .. } => &["local"],
            Kind::Loop(LoopForm::Do) => &["do"],
            Kind::Define(_) => &["define"],
            Kind::Set(_) => &["set!"],
            Kind::Delay => &["delay"],
            Kind::Stream => &["cons-stream"],
            Kind::Template(_) => &["quasiquote", "unquote", "unquote-splicing"],
            Kind::Variable(_) | Kind::Call | Kind::Clause(ClauseForm::Test | ClauseForm::Data) => {
                &[]
            }
            // These stand only at top level, where no variable can hide their keywords.
            Kind::Record(_) | Kind::ExpectError { .. } => &[],
            Kind::Operator(_) | Kind::Sigma { .. } | Kind::Program { .. } => &[],
        }
    }
}
