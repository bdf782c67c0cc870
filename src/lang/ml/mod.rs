//! A small ML: integers, booleans, `let` and curried functions.

#[deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]
mod print;
mod read;

use std::cmp::Ordering;

use super::integers::{self, Operator, arithmetic, function, operand, ordered};
use super::{
    DataNotation, Definitions, Language, Library, ListPlace, Loaded, Loader, ONLY_BOOLEANS, Opener,
    Printer, Reader, Term, TermNotation, Token, Traits,
};
use crate::machine::arithmetic::{Operation, combine};
use crate::machine::{
    Call, Failures, Inspector, ListNotation, Notation, Outcome, Program, Scoping, Truth, Value,
};
use crate::syntax::occurrences::Use;
use crate::syntax::{Datum, Diagnostic, FileId, NodeId, Symbol, Tree};

pub struct Ml;

/// Whether `run` would start this program, if it were given as the untyped ML.
pub fn would_run(loader: &Loader) -> bool {
    let is_closed = |loaded: &Loaded| {
        loaded.survey(|survey| survey.all()).iter().all(|it| it.usage != Use::Free)
    };
    let loaded = Loader { language: &Ml, ..loader.clone() }.load();
    loaded.is_ok_and(|loaded| loaded.program.scoping == Scoping::Dynamic || is_closed(&loaded))
}

/// The infix operators, then the two functions that are built in.
const OPERATORS: [Operator; 16] = [
    arithmetic("*", Operation::Multiply),
    arithmetic("/", Operation::FloorQuotient),
    arithmetic("div", Operation::FloorQuotient),
    arithmetic("mod", Operation::FloorRemainder),
    arithmetic("+", Operation::Add),
    arithmetic("-", Operation::Subtract),
    function("=", 2, |call| ordered(call, Ordering::is_eq).map(Value::Bool)),
    function("<>", 2, |call| ordered(call, Ordering::is_ne).map(Value::Bool)),
    function("<", 2, |call| ordered(call, Ordering::is_lt).map(Value::Bool)),
    function("<=", 2, |call| ordered(call, Ordering::is_le).map(Value::Bool)),
    function(">", 2, |call| ordered(call, Ordering::is_gt).map(Value::Bool)),
    function(">=", 2, |call| ordered(call, Ordering::is_ge).map(Value::Bool)),
    function("and", 2, |call| Ok(Value::Bool(truth(call, 0)? & truth(call, 1)?))),
    function("or", 2, |call| Ok(Value::Bool(truth(call, 0)? | truth(call, 1)?))),
    function("not", 1, |call| Ok(Value::Bool(!truth(call, 0)?))),
    function("~", 1, |call| {
        let n = operand(call, 0)?;
        combine(call.heap, Operation::Subtract, Value::Int(0), n)
    }),
];

/// The course's ML lets 0 and 1 serve as false and true.
const BITS: Truth = Truth {
    of_other: |value| {
        let Value::Int(bit @ (0 | 1)) = value else { return None };
        Some(bit == 1)
    },
    expected: "true, false, 0 or 1",
    ..ONLY_BOOLEANS
};

fn truth(call: &Call, index: usize) -> Outcome<bool> {
    let value = call.args[index];
    BITS.of(value).ok_or_else(|| call.wrong(BITS.expected, value))
}

/// How tightly an infix operator binds. All group to the left.
fn precedence(operator: &str) -> Option<u8> {
    match operator {
        "orelse" | "or" => Some(1),
        "andalso" | "and" => Some(2),
        "=" | "<>" | "<" | "<=" | ">" | ">=" => Some(3),
        "+" | "-" => Some(4),
        "*" | "/" | "div" | "mod" => Some(5),
        _ => None,
    }
}

impl Notation for Ml {
    fn write(&self, inspector: Inspector, value: Value, limit: usize) -> String {
        if let Value::Bool(truth) = value {
            truth.to_string()
        } else if value.is_procedure() {
            "fn".into()
        } else {
            integers::write(inspector, value, limit).replace('-', "~")
        }
    }
}

impl Failures for Ml {}

impl Language for Ml {
    fn traits(&self) -> &'static Traits {
        &Traits {
            name: "ml",
            title: "the course's untyped ML",
            extensions: &[],
            outermost_frame: "E0",
            is_bracketed: false,
            truth: BITS,
            lists: ListNotation::Quoted,
            definitions: Definitions::InOrder,
            must_be_closed: true,
            is_dynamic_scope_lazy: true,
            repl_minus: '~',
        }
    }
}

impl Reader for Ml {
    fn tokens(&self, text: &str) -> Vec<Token> {
        read::tokens(text)
    }

    fn read(&self, tree: &mut Tree, file: FileId, _: &Opener) -> Result<(), Diagnostic> {
        read::Reader::new(tree, file)?.file()
    }

    fn library(&self) -> Library {
        let named = |name| {
            Some((Symbol::new(name), Datum::Builtin(integers::operator_named(&OPERATORS, name)?)))
        };
        let predefined = ["not", "~"].into_iter().filter_map(named).collect();
        Library { builtins: integers::builtins(&OPERATORS), predefined }
    }

    fn read_expression(&self, tree: &mut Tree, file: FileId) -> Result<NodeId, Diagnostic> {
        read::Reader::new(tree, file)?.whole_expression()
    }
}

impl TermNotation for Ml {
    fn print(&self, program: &Program, term: &Term, out: &mut Printer) {
        print::whole(program, term, out);
    }

    fn print_definition(&self, program: &Program, term: &Term, _: ListPlace, out: &mut Printer) {
        print::whole(program, term, out);
        out.text(";");
    }
}

impl DataNotation for Ml {}
