//! Valex and HOFL: Bindex with more kinds of value, and then with curried functions.

mod operators;
#[deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]
mod print;
mod read;
mod tokens;
mod write;

use super::{
    DataNotation, Definitions, Language, Library, ONLY_BOOLEANS, Opener, Printer, Reader, Term,
    TermNotation, Token, Traits,
};
use crate::machine::{
    Failures, Fault, Inspector, ListNotation, Machine, Notation, Program, Stuck, Truth, Value,
    fault,
};
use crate::syntax::{Diagnostic, FileId, NodeId, Tree};
use write::Minus;

pub struct Hofl;

impl Notation for Hofl {
    fn write(&self, inspector: Inspector, value: Value, limit: usize) -> String {
        let minus = if value.is_number() { Minus::Hyphen } else { Minus::Tilde };
        write::text(inspector, value, minus, limit)
    }
}

impl Failures for Hofl {
    fn error_of(&self, machine: &Machine, why: Stuck) -> Option<Fault> {
        let brief = |value| machine.inspector().brief(value);
        Some(fault(match why {
            Stuck::NotACondition { value, .. } => {
                format!("Non-boolean test value {} in if expression", brief(value))
            }
            Stuck::NotAProcedure { operator } => {
                format!("Non-function rator in application: {}", brief(operator))
            }
            _ => return None,
        }))
    }
}

impl Language for Hofl {
    fn traits(&self) -> &'static Traits {
        &Traits {
            name: "hofl",
            title: "Valex and HOFL",
            extensions: &["hfl", "vlx"],
            outermost_frame: "E0",
            is_bracketed: true,
            truth: Truth { expected: "#t or #f", ..ONLY_BOOLEANS },
            lists: ListNotation::List,
            definitions: Definitions::Mutual,
            must_be_closed: false,
            is_dynamic_scope_lazy: false,
            repl_minus: '-',
        }
    }
}

impl Reader for Hofl {
    fn tokens(&self, text: &str) -> Vec<Token> {
        tokens::split(text)
    }

    fn read(&self, tree: &mut Tree, file: FileId, open: &Opener) -> Result<(), Diagnostic> {
        read::file(tree, file, open)
    }

    fn library(&self) -> Library {
        Library { builtins: operators::builtins(), ..Library::default() }
    }

    fn read_expression(&self, tree: &mut Tree, file: FileId) -> Result<NodeId, Diagnostic> {
        read::lone_expression(tree, file)
    }
}

impl TermNotation for Hofl {
    fn print(&self, program: &Program, term: &Term, out: &mut Printer) {
        print::term(program, term, out);
    }
}

impl DataNotation for Hofl {
    fn literal(&self, inspector: Inspector, value: Value, limit: usize) -> String {
        write::text(inspector, value, Minus::Hyphen, limit)
    }
}
