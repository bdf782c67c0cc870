//! The later chapters. Each adds one idea to the machine, with its own redexes and rules.
//!
//! | Chapter | What it adds |
//! |---|---|
//! | 2. `conditionals/` | Forms that choose what to evaluate next: `if`, `cond`, `and`, `begin` |
//! | 3. `definitions/` | Programs of several forms, `define` and `set!`, and procedures' names |
//! | 4. `data/` | Built-ins, with the rewrite rules of `map` and its kin, and promises |
//! | 5. `calls/` | Other ways to take arguments: a rest list, keywords, currying |
//! | 6. `strategies.rs` | Passing by name, and operands from right to left |
//! | 7. `patterns.rs` | Choosing a clause by the shape of a value |
//! | 8. `loops.rs` | Named `let`, `do` and `for` |
//! | 9. `control/` | Continuations, exceptions, parameters and several values |
//! | 10. `checks/` | A program's own tests, and its contracts |
//!
//! This file takes what chapter 1 has handed on, and finds the chapter for it. Its matches have no
//! wildcards, so a new form fails to compile until it has a place here.

mod calls;
mod checks;
mod conditionals;
mod control;
mod data;
mod definitions;
mod loops;
mod patterns;
mod strategies;

pub use calls::CallRedex;
pub use checks::CheckRedex;
pub use conditionals::ConditionalRedex;
pub(super) use conditionals::Series;
pub use control::{ControlRedex, ValuesTaken, values_taken};
pub use data::DataRedex;
pub use definitions::DefinitionRedex;
pub(super) use definitions::{Fetch, Usage};
pub use loops::LoopRedex;
pub use patterns::PatternRedex;
pub use strategies::StrategyRedex;

use super::{
    Connective, CountedBy, Evaluated, Machine, Move, Obligation, Operands, Outcome, Probe, Program,
    Redex, Value, Wait, broken,
};
use crate::syntax::{ControlForm, Kind, Node, NodeId};

/// Declares `LaterRedex`, and lets each chapter's redex stand wherever a `Redex` is wanted.
macro_rules! later_redexes {
    ($($chapter:ident($redex:ident),)*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        #[repr(u8)]
        pub enum LaterRedex {
            $($chapter($redex),)*
        }

        impl LaterRedex {
            #[inline(always)]
            pub(super) fn facts(self) -> (CountedBy, Evaluated) {
                match self {
                    $(LaterRedex::$chapter(redex) => redex.facts(),)*
                }
            }
        }

        $(impl From<$redex> for Redex {
            #[inline(always)]
            fn from(redex: $redex) -> Redex {
                Redex::Later(LaterRedex::$chapter(redex))
            }
        })*
    };
}

later_redexes! {
    Conditional(ConditionalRedex),
    Definition(DefinitionRedex),
    Data(DataRedex),
    Call(CallRedex),
    Strategy(StrategyRedex),
    Pattern(PatternRedex),
    Loop(LoopRedex),
    Control(ControlRedex),
    Check(CheckRedex),
}

impl Machine {
    /// Contracts a later chapter's redex. The rarer chapters see the probe only as `dyn`, so they are
    /// compiled once, and not once for each type of probe.
    #[inline(always)]
    pub(super) fn contract_later(
        &mut self,
        program: &Program,
        redex: LaterRedex,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        match redex {
            LaterRedex::Conditional(it) => self.contract_conditional(program, it, probe),
            LaterRedex::Definition(it) => self.contract_definition(program, it, probe),
            LaterRedex::Data(it) => self.contract_data(program, it, probe),
            LaterRedex::Call(it) => self.contract_call(program, it, &mut probe.erased()),
            LaterRedex::Strategy(it) => self.contract_strategy(program, it, &mut probe.erased()),
            LaterRedex::Pattern(it) => self.contract_pattern(program, it, &mut probe.erased()),
            LaterRedex::Loop(it) => self.contract_loop(program, it, &mut probe.erased()),
            LaterRedex::Control(it) => self.contract_control(program, it, &mut probe.erased()),
            LaterRedex::Check(it) => self.contract_check(program, it, &mut probe.erased()),
        }
    }

    /// Goes down into a form that has its own way of evaluating its parts. Gives `None` for a form
    /// that starts with its operands, as those of chapter 1 do.
    #[inline(always)]
    pub(super) fn down_into_later_form(
        &mut self,
        program: &Program,
        id: NodeId,
        node: &Node,
        probe: &mut impl Probe,
    ) -> Outcome<Option<Move>> {
        use Kind::*;
        Ok(Some(match node.kind {
            Sequence { .. } => self.first_of_series(node, id, Series::Sequence),
            And(_) => self.first_of_series(node, id, Series::And),
            Or(_) => self.first_of_series(node, id, Series::Or),
            Cond => self.first_clause(program, node, id),
            Deferred => self.found(Value::Thunk(id, self.registers.env), id),
            // The call has already dealt with the defaults.
            Defaults(_) => Move::Down(node.body()),
            Check | Seeded | Monitored => self.down_into_check(id, node, &mut probe.erased()),
            Literal(_) | Variable(_) | Clause(_) | PatternClause(_) | Guarded => {
                return Err(broken("a clause or an atom was taken for a form"));
            }

            Call | Operator(_) | Lambda { .. } | Let { .. } | Program { .. } => return Ok(None),
            Sigma { .. } | If(_) | Case | Define(_) | Record(_) | Set(_) => return Ok(None),
            Template(_) | Delay { .. } | Stream | CaseLambda | Match { .. } => return Ok(None),
            Loop(_) | For(_) | Again { .. } | LetValues(..) | DefineValues(_) => return Ok(None),
            Control(_) | ExpectError { .. } | Refused(_) => return Ok(None),
        }))
    }

    /// Rests at a form whose operands, `values`, have all been evaluated.
    #[inline(always)]
    pub(super) fn rest_at_later_form(
        &mut self,
        program: &Program,
        id: NodeId,
        node: &Node,
        values: Operands,
    ) -> Outcome<Move> {
        use ControlForm::{Amb, Capture, Continuation, Guard, Parameterize, WithHandlers};
        use Kind::*;
        Ok(match node.kind {
            If(form) => self.rest_with(id, |test| ConditionalRedex::If { form, test })?,
            Case => self.rest_with(id, |key| ConditionalRedex::Case { key })?,

            Define(_) => self.rest_with(id, |value| DefinitionRedex::Define { value })?,
            Set(_) => self.rest_with(id, |value| DefinitionRedex::Assign { value })?,
            Record(record) => self.rest_at(id, DefinitionRedex::DefineRecord { record }),

            Template(template) => self.rest_at(id, DataRedex::Template { template, values }),
            Delay { .. } => self.rest_at(id, DataRedex::Delay),
            Stream => self.rest_with(id, |head| DataRedex::Stream { head })?,

            Call => self.rest_at_call(program, id, values),
            CaseLambda => self.rest_at(id, Redex::Lambda),

            Match { .. } => {
                self.rest_at(id, PatternRedex::Match { first: node.operands, subjects: values })
            }

            Loop(_) => self.rest_at(id, LoopRedex::Loop { values }),
            For(iteration) => self.rest_at(id, LoopRedex::Turn { iteration, values }),
            Again { depth } => self.rest_at_next_turn(program, depth)?,

            LetValues(_, formals) => self.rest_at(id, ControlRedex::Receive { formals, values }),
            DefineValues(formals) => {
                self.rest_with(id, |value| ControlRedex::DefineValues { formals, value })?
            }
            Control(Capture(reach)) => self.rest_at(id, ControlRedex::Capture { reach }),
            Control(Amb) => self.rest_at(id, ControlRedex::Choose { index: 0 }),
            Control(Guard | WithHandlers | Parameterize) => {
                self.rest_at(id, ControlRedex::Enter { values })
            }
            Control(Continuation) => return Err(broken("a term was evaluated")),

            Refused(refusal) => self.rest_at(id, CheckRedex::Refused { refusal }),
            // The form is no redex yet: it waits for its body to fail.
            ExpectError { .. } => {
                self.wait(id, Wait::ExpectedError { index: node.operands });
                Move::Down(node.body())
            }

            Operator(_) | Lambda { .. } | Let { .. } | Program { .. } | Sigma { .. } => {
                return Err(broken("a form of chapter 1 was handed on"));
            }
            Literal(_)
            | Variable(_)
            | Sequence { .. }
            | And(_)
            | Or(_)
            | Cond
            | Clause(_)
            | PatternClause(_)
            | Guarded
            | Defaults(_)
            | Seeded
            | Monitored
            | Deferred
            | Check => {
                return Err(broken("operands were evaluated for a form that has none"));
            }
        })
    }

    /// Plugs the last value found into the expression `id`, which has just stopped waiting.
    #[inline(always)]
    pub(super) fn up_into_later_form(
        &mut self,
        program: &Program,
        id: NodeId,
        wait: Wait,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let held_and_found = |held: u32| self.continuation.top_operands(held + 1);
        Ok(match wait {
            Wait::Statement { index } => self.after_statement(program, id, index)?,
            Wait::ClauseTest { index } => {
                self.rest_with(id, |test| ConditionalRedex::Cond { index, test })?
            }
            Wait::Conjunct { index } => self.after_test(program, id, Connective::And, index)?,
            Wait::Disjunct { index } => self.after_test(program, id, Connective::Or, index)?,

            Wait::Default { held } => self.rest_at(id, Redex::Call { parts: held_and_found(held) }),
            Wait::Guard { index, subjects } => {
                let values = held_and_found(subjects.into());
                self.rest_at(id, PatternRedex::Guard { index: index.into(), values })
            }
            Wait::Resumption { .. } => {
                // The rule goes on waiting, since only the next step uses what it holds.
                self.wait(id, wait);
                self.rest_with(id, |value| ControlRedex::Proceed { value })?
            }

            Wait::ExpectedError { index } => {
                self.rest_at(id, CheckRedex::MissedError { values: held_and_found(index) })
            }
            Wait::Check { number } => self.end_check_with_value(id, number, &mut probe.erased()),
            Wait::Contract => {
                let parts = held_and_found(Obligation::PARTS as u32);
                self.rest_at(id, CheckRedex::Monitor { parts })
            }
            Wait::Trial => self.finish_trial()?,

            Wait::Extent { .. } => return Err(broken("an extent is on the stack")),
            Wait::Operand { .. } | Wait::Return { .. } | Wait::Summand { .. } => {
                return Err(broken("a wait of chapter 1 was handed on"));
            }
        })
    }

    /// Goes up with a value that nothing on the stack waits for. Either the rest of the continuation
    /// has been captured, or the value is that of a top-level form.
    #[cold]
    pub(super) fn up_from_empty_stack(
        &mut self,
        program: &Program,
        from: NodeId,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        match self.continuation.rest() {
            Some(link) => self.plug_into_heap(link, from),
            None => self.finish_form(program, &mut probe.erased()),
        }
    }
}
