//! Bindex, Sigmex and Intex: integers, `bind` and `sigma`.

mod print;
mod read;

use std::cmp::Ordering;

use super::integers::{self, Operator, ordered};
use super::*;

pub struct Bindex;

/// The course's operators, then the comparisons that only the debugger's expressions may use.
const OPERATORS: [Operator; 10] = [
    ("+", 2, integers::ADD),
    ("-", 2, integers::SUBTRACT),
    ("*", 2, integers::MULTIPLY),
    ("/", 2, integers::DIVIDE),
    ("%", 2, integers::REMAINDER),
    ("=", 2, |call| Ok(Value::Int(ordered(call, Ordering::is_eq)?.into()))),
    ("<", 2, |call| Ok(Value::Int(ordered(call, Ordering::is_lt)?.into()))),
    (">", 2, |call| Ok(Value::Int(ordered(call, Ordering::is_gt)?.into()))),
    ("<=", 2, |call| Ok(Value::Int(ordered(call, Ordering::is_le)?.into()))),
    (">=", 2, |call| Ok(Value::Int(ordered(call, Ordering::is_ge)?.into()))),
];
const COURSE_OPERATORS: usize = 5;

impl Notation for Bindex {
    fn write(&self, inspector: Inspector, value: Value, limit: usize) -> String {
        integers::write(inspector, value, limit)
    }
}

impl Language for Bindex {
    fn traits(&self) -> &'static Traits {
        &Traits {
            name: "bindex",
            title: "Bindex, Sigmex and Intex",
            extensions: &["bdx", "sgx", "itx"],
            outermost_frame: "E0",
            is_bracketed: true,
            truth: Truth::Zero,
            definitions: Definitions::None,
            must_be_closed: false,
            is_dynamic_scope_lazy: false,
            repl_minus: '~',
        }
    }

    fn tokens(&self, text: &str) -> Vec<Token> {
        read::tokens(text)
    }

    fn library(&self, _: &mut Tree) -> Result<Library, Diagnostic> {
        Ok(Library { builtins: integers::builtins(&OPERATORS), ..Library::default() })
    }

    fn read(&self, tree: &mut Tree, file: FileId, _: &Opener) -> Result<(), Diagnostic> {
        read::file(tree, file)
    }

    fn read_expression(&self, tree: &mut Tree, file: FileId) -> Result<NodeId, Diagnostic> {
        read::debugger_expression(tree, file)
    }

    fn print(&self, program: &Program, term: &Term, out: &mut Printer) {
        print::term(program, term, out);
    }
}
