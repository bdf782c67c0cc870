//! Contraction: what each redex does. `contract` lists every rule, and the files beside this one
//! hold the longer ones.
//!
//! Each rule decides what to do, reports that as a `Step`, and then does it. A rule that fails
//! leaves the redex and its operands as they were, so that the last state can still be shown.

mod builtins;
mod choices;
mod continuations;
mod curried;
mod exceptions;
mod extents;
mod frames;
mod keywords;
mod monitoring;
mod operators;
mod parameters;
mod patterns;
mod procedures;
mod promises;
mod several_values;
mod sums;
mod turns;
mod unfolding;
mod variables;

pub use several_values::{Appetite, appetite};

use super::decompose::{Next, Series};
use super::*;

impl Machine {
    /// Contracts the redex, and says where decomposition goes on.
    #[inline(always)]
    pub(super) fn contract(&mut self, program: &Program, probe: &mut impl Probe) -> Outcome<Next> {
        Ok(match self.registers.control.redex {
            Redex::Start => self.start(program)?,

            // variables.rs
            Redex::LookUp { value } | Redex::DefinedName { value } | Redex::Alias { value } => {
                self.look_up(program, value, probe)?
            }
            Redex::Argument { expression, written_in } => {
                self.evaluate_argument(program, expression, written_in, probe)?
            }
            Redex::Definiens { expression, written_in } => {
                self.evaluate_definiens(program, expression, written_in, probe)?
            }
            Redex::Unbound => self.unbound(program, probe)?,
            Redex::Define { value } => self.define(program, value, probe)?,
            Redex::DefineRecord { record } => self.define_record(program, record, probe)?,
            Redex::Assign { value } => self.assign(program, value, probe)?,

            // procedures.rs
            Redex::Lambda => self.make_procedure(program, probe)?,
            Redex::Call { parts } | Redex::Open { parts } => self.call(program, parts, probe)?,
            Redex::Let { values } => self.bind(program, values, probe)?,
            Redex::Loop { values } => self.start_loop(program, values, probe)?,
            Redex::Program => self.start_program(program, probe)?,
            Redex::Return { value } => self.return_from(value, probe)?,

            // curried.rs
            Redex::Partial { parts } => self.apply_in_part(program, parts, probe)?,

            // builtins.rs and promises.rs
            Redex::Apply { builtin, parts, arguments }
            | Redex::Construct { builtin, parts, arguments } => {
                self.apply(program, builtin, parts, arguments, probe)?
            }
            Redex::Template { template, values } => {
                self.fill_template(program, template, values, probe)?
            }
            Redex::Delay => self.delay(program, probe)?,
            Redex::Stream { head } => self.make_stream(program, head, probe)?,

            // choices.rs
            Redex::If { form, test } => self.choose_branch(program, form, test, probe)?,
            Redex::Cond { index, test } => self.choose_clause(program, index, test, probe)?,
            Redex::Case { key } => self.choose_case(program, key, probe)?,
            Redex::And { index, test } => {
                self.short_circuit(program, Connective::And, index, test, probe)?
            }
            Redex::Or { index, test } => {
                self.short_circuit(program, Connective::Or, index, test, probe)?
            }
            Redex::Discard { index, value } => self.discard(program, index, value, probe)?,
            Redex::Unwrap { remaining } => self.unwrap(remaining, probe)?,
            Redex::Empty { value } => self.simplify_to(value, probe)?,
            Redex::MissedError { values } => self.miss_error(program, values, probe)?,
            Redex::Refused { refusal } => self.stuck(Stuck::Refused(refusal), probe)?,

            // patterns.rs
            Redex::Match { first, subjects } => {
                self.choose_pattern(program, first, subjects, probe)?
            }
            Redex::Guard { index, values } => self.heed_guard(program, index, values, probe)?,

            // monitoring.rs
            Redex::Monitor { parts } => self.monitor(program, parts, probe)?,

            // turns.rs
            Redex::Turn { iteration, values } => {
                self.take_turn(program, iteration, values, probe)?
            }

            // several_values.rs
            Redex::Receive { formals, values } => self.receive(program, formals, values, probe)?,
            Redex::DefineValues { formals, value } => {
                self.define_values(program, formals, value, probe)?
            }

            // operators.rs, which leads to continuations.rs, exceptions.rs and parameters.rs
            Redex::Operate { operator, parts } | Redex::OperateInPlace { operator, parts } => {
                self.operate(program, operator, parts, probe)?
            }
            Redex::Capture { reach } => self.bind_continuation(program, reach, probe)?,
            Redex::Choose { index } => self.choose_alternative(program, index, probe)?,

            // extents.rs
            Redex::Enter { values } => self.enter_extent(program, values, probe)?,
            Redex::Leave { value } => self.leave_extent(program, value, probe)?,
            Redex::Proceed { value } => self.proceed(program, value, probe)?,

            // sums.rs
            Redex::EmptySum { from, to } => self.empty_sum(program, from, to, probe)?,
            Redex::FirstTerm { from, to } => self.first_term(program, from, to, probe)?,
            Redex::NextTerm { sum } => self.start_term(program, sum, probe)?,
            Redex::AddFirstTerm { sum, term } | Redex::AddTerm { sum, term } => {
                self.add_term(sum, term, probe)?
            }
            Redex::FinishSum { sum } => self.finish_sum(sum, probe)?,
        })
    }

    /// The expression that is being contracted.
    #[inline(always)]
    pub(super) fn redex_node<'p>(&self, program: &'p Program) -> &'p crate::syntax::Node {
        &program.tree.nodes[self.registers.control.node]
    }

    #[inline(always)]
    fn report(&self, step: Step, probe: &mut impl Probe) {
        probe.notice(Event::Step(step), &self.heap);
    }

    /// Whether a rule that is slow, or moves the whole continuation, must stop once it has reported.
    #[inline(always)]
    fn is_previewing(&self) -> bool {
        self.purpose == super::state::Purpose::Preview
    }

    /// Replaces the redex by a value.
    #[inline(always)]
    fn produce(&mut self, value: Value, probe: &mut impl Probe) -> Outcome<Next> {
        probe.notice(Event::Produced { value, position: self.continuation.hole() }, &self.heap);
        Ok(self.found(value, self.registers.control.node))
    }

    /// Reports that no rule applies, and gives the error.
    #[cold]
    fn stuck(&self, why: Stuck, probe: &mut impl Probe) -> Outcome<Next> {
        self.report(Step::Stuck(why), probe);
        Err(why.error(self))
    }
}
