//! Bindex, Sigmex and Intex: integers, `bind` and `sigma`.

#[deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]
mod print;
mod read;

use std::cmp::Ordering;

use super::integers::{self, Operator, arithmetic, function, ordered};
use super::{
    DataNotation, Definitions, Language, Library, Opener, Printer, Reader, Term, TermNotation,
    Token, Traits,
};
use crate::machine::arithmetic::Operation;
use crate::machine::{Failures, Inspector, ListNotation, Notation, Program, Value};
use crate::syntax::{BuiltinId, Diagnostic, FileId, NodeId, Tree};

pub struct Bindex;

/// The course's operators, then the comparisons that only the debugger's expressions may use.
const OPERATORS: [Operator; 10] = [
    arithmetic("+", Operation::Add),
    arithmetic("-", Operation::Subtract),
    arithmetic("*", Operation::Multiply),
    arithmetic("/", Operation::FloorQuotient),
    arithmetic("%", Operation::FloorRemainder),
    function("=", 2, |call| Ok(Value::Int(ordered(call, Ordering::is_eq)?.into()))),
    function("<", 2, |call| Ok(Value::Int(ordered(call, Ordering::is_lt)?.into()))),
    function(">", 2, |call| Ok(Value::Int(ordered(call, Ordering::is_gt)?.into()))),
    function("<=", 2, |call| Ok(Value::Int(ordered(call, Ordering::is_le)?.into()))),
    function(">=", 2, |call| Ok(Value::Int(ordered(call, Ordering::is_ge)?.into()))),
];
const COURSE_OPERATORS: usize = 5;
/// The built-in `+`, which is the first of `OPERATORS`.
const PLUS: BuiltinId = BuiltinId(0);

impl Notation for Bindex {
    fn write(&self, inspector: Inspector, value: Value, limit: usize) -> String {
        integers::write(inspector, value, limit)
    }
}

impl Failures for Bindex {}

impl Language for Bindex {
    fn traits(&self) -> &'static Traits {
        &Traits {
            name: "bindex",
            title: "Bindex, Sigmex and Intex",
            extensions: &["bdx", "sgx", "itx"],
            outermost_frame: "E0",
            is_bracketed: true,
            truth: integers::ZERO_IS_FALSE,
            lists: ListNotation::Quoted,
            definitions: Definitions::None,
            must_be_closed: false,
            is_dynamic_scope_lazy: false,
            repl_minus: '~',
        }
    }
}

impl Reader for Bindex {
    fn tokens(&self, text: &str) -> Vec<Token> {
        read::tokens(text)
    }

    fn read(&self, tree: &mut Tree, file: FileId, _: &Opener) -> Result<(), Diagnostic> {
        read::file(tree, file)
    }

    fn library(&self) -> Library {
        Library { builtins: integers::builtins(&OPERATORS), ..Library::default() }
    }

    fn read_expression(&self, tree: &mut Tree, file: FileId) -> Result<NodeId, Diagnostic> {
        read::debugger_expression(tree, file)
    }
}

impl TermNotation for Bindex {
    fn print(&self, program: &Program, term: &Term, out: &mut Printer) {
        print::term(program, term, out);
    }
}

impl DataNotation for Bindex {}
