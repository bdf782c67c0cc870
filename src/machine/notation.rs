//! What the machine asks of a language.

use super::{
    ClosureId, Failure, Fault, Inspector, MAX_PRINTED, Machine, Monitor, Monitored, Obligation,
    Outcome, Program, Stuck, Traced, Value, World,
};
use crate::syntax::{Code, NodeId, Symbol};

/// What an `ErrorObject` is made from.
pub struct Condition {
    pub kind: Symbol,
    /// The reference implementation's message. With `None`, a handler sees stepex's own.
    pub report: Option<String>,
    /// The byte from which what a handler sees may differ from the reference's message.
    pub doubtful_from: Option<usize>,
    /// The message and the irritants. With none, the report is the message.
    pub parts: Vec<Value>,
}

/// How a language writes and compares values.
pub trait Notation: Failures {
    /// A value as the language writes it, cut with `…` after `limit` characters.
    fn write(&self, inspector: Inspector, value: Value, limit: usize) -> String;

    /// The value of a top-level expression, as the program's own output has it.
    fn write_result(&self, inspector: Inspector, _: &World, value: Value) -> String {
        self.write(inspector, value, MAX_PRINTED)
    }

    /// Whether a top-level value starts a new line, if the program has left one unfinished.
    fn prints_result_on_fresh_line(&self) -> bool {
        true
    }

    /// How a trace writes a call of the traced procedure `number`, counted from 0.
    fn traced_call(
        &self,
        _: Inspector,
        _number: usize,
        _: ClosureId,
        _operands: &[Value],
    ) -> String {
        String::new()
    }

    /// The lines that a trace prints.
    fn trace(&self, _: Inspector, _: &World, _: Traced) -> String {
        String::new()
    }

    /// Whether two values are equal, as a literal pattern compares them.
    fn is_equal(&self, inspector: Inspector, a: Value, b: Value) -> Outcome<bool> {
        Ok(inspector.heap.is_eqv(a, b))
    }

    /// Whether two literal strings with the same characters are one object.
    fn shares_literal_strings(&self) -> bool {
        false
    }

    /// Adds a piece for `code` to the program's tree. `form` is the top-level form under way.
    fn add_code(&'static self, _: &mut Program, _code: &Code, _form: usize) {}

    /// How the debugger writes the unspecified value.
    fn unspecified(&self) -> &'static str {
        "(void)"
    }
}

/// What a language counts as going wrong, and its words for that. Each method has a neutral default.
pub trait Failures {
    /// Whether an error ends only the check that it happens in. If not, it is raised as anywhere else.
    fn do_checks_catch(&self, _: &World) -> bool {
        true
    }

    /// Fails unless `error`, which the machine's redex has just met, is the one that `check`
    /// describes as `expected`, or with no description is any error. Gives what the check prints.
    fn match_error(
        &self,
        _: &Machine,
        _check: NodeId,
        _expected: Option<Value>,
        _error: &Failure,
    ) -> Outcome<String> {
        Ok(String::new())
    }

    /// What a program's handler sees of `error`, which the machine's redex has just met.
    fn condition(&self, _: &Machine, _error: &Failure) -> Option<Condition> {
        None
    }

    /// Checks a value against a contract, and gives it back, wrapped if its calls are to be
    /// checked.
    fn check_value(&self, _: &mut Monitor, _: Obligation, value: Value) -> Outcome<Value> {
        Ok(value)
    }

    /// Checks the arguments of a wrapper in place, and says what its result must meet.
    fn check_arguments(
        &self,
        _: &mut Monitor,
        _: Monitored,
        _arguments: &mut [Value],
    ) -> Outcome<Option<Obligation>> {
        Ok(None)
    }

    /// The error for a redex to which no rule applies, if the language has words of its own.
    fn error_of(&self, _: &Machine, _: Stuck) -> Option<Fault> {
        None
    }

    /// Names the slip that is likely to have made the machine's redex fail.
    fn hint(&self, _: &Machine) -> Option<String> {
        None
    }
}
