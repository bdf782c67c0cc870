//! The language of Essentials of Programming Languages, section 3.4, with its procedures.

#[deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]
mod print;
mod read;

use super::integers::{self, Operator, arithmetic, function, operand};
use super::{
    DataNotation, Definitions, Language, Library, ListPlace, Opener, Printer, Reader, Term,
    TermNotation, Token, Traits,
};
use crate::machine::arithmetic::{Operation, combine};
use crate::machine::{Call, Failures, Inspector, ListNotation, Notation, Outcome, Program, Value};
use crate::syntax::{Diagnostic, FileId, NodeId, Tree};

pub struct Eopl;

const OPERATORS: [Operator; 6] = [
    arithmetic("+", Operation::Add),
    arithmetic("-", Operation::Subtract),
    arithmetic("*", Operation::Multiply),
    function("add1", 1, |call| plus(call, 1)),
    function("sub1", 1, |call| plus(call, -1)),
    function("zero?", 1, |call| Ok(Value::Int((operand(call, 0)? == Value::Int(0)).into()))),
];

fn plus(call: &mut Call, change: i64) -> Outcome<Value> {
    let n = operand(call, 0)?;
    combine(call.heap, Operation::Add, n, Value::Int(change))
}

impl Notation for Eopl {
    fn write(&self, inspector: Inspector, value: Value, limit: usize) -> String {
        integers::write(inspector, value, limit)
    }
}

impl Failures for Eopl {}

impl Language for Eopl {
    fn traits(&self) -> &'static Traits {
        &Traits {
            name: "eopl",
            title: "EoPL",
            extensions: &["eopl"],
            outermost_frame: "E0",
            is_bracketed: false,
            truth: integers::ZERO_IS_FALSE,
            lists: ListNotation::Quoted,
            definitions: Definitions::None,
            must_be_closed: false,
            is_dynamic_scope_lazy: false,
            repl_minus: '-',
        }
    }
}

impl Reader for Eopl {
    fn tokens(&self, text: &str) -> Vec<Token> {
        read::tokens(text)
    }

    fn read(&self, tree: &mut Tree, file: FileId, _: &Opener) -> Result<(), Diagnostic> {
        read::Reader::new(tree, file)?.file()
    }

    fn library(&self) -> Library {
        Library { builtins: integers::builtins(&OPERATORS), ..Library::default() }
    }

    fn read_expression(&self, tree: &mut Tree, file: FileId) -> Result<NodeId, Diagnostic> {
        read::Reader::new(tree, file)?.whole_expression()
    }
}

impl TermNotation for Eopl {
    fn print(&self, program: &Program, term: &Term, out: &mut Printer) {
        print::term(program, term, out);
    }

    /// EoPL has no definitions, so the lifted procedures make one `letrec` around the term.
    fn print_definition(
        &self,
        program: &Program,
        term: &Term,
        place: ListPlace,
        out: &mut Printer,
    ) {
        out.text(if place.is_first { "letrec " } else { "" });
        print::term(program, term, out);
        out.text(if place.is_last { " in" } else { "" });
    }
}

impl DataNotation for Eopl {}
