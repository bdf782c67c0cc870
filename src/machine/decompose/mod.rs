//! Decomposition: finding the next redex.
//!
//! The textbook way to take a step is to decompose the whole term into a context and a redex,
//! contract the redex, and plug the result back in. The machine keeps the context from one step to
//! the next, so it only has to move a little way from where it is:
//!
//! - **down** into an expression, leaving it to wait for its first part;
//! - **up** with a value, which it plugs into the innermost waiting expression;
//! - **along** to that expression's next operand.
//!
//! After `(+ 1 2)` has become 3 in `(* (+ 1 2) (- 9 4))`, it goes up to `(* 3 □)`, along, and down
//! to `(- 9 4)`, whose operands are all values. There it rests.
//!
//! No move is a step: the term that the state stands for does not change. Nothing here allocates
//! in the heap. The calls that end in `_in_passing` lead to the fast path. They take a few
//! steps that nobody is watching, and without them the run is the same.

mod right_to_left;
mod series;
mod variables;

pub(super) use series::Series;
pub(super) use variables::{Fetch, Usage};

use super::continuation::{Captured, Waiting};
use super::*;
use crate::syntax::{Calling, ControlForm, Kind, Node, NodeId, Order};

/// The machine's next move. It is kept to one word, which passes in a register.
pub(super) enum Next {
    /// Down into an expression, in the current frame.
    Evaluate(NodeId),
    /// Up with the value of the expression `from`, which is the last of the evaluated operands.
    Plug { from: NodeId },
    /// The control holds the next redex, or the machine has halted.
    Rest,
}

impl Machine {
    /// Moves until the machine is at rest.
    #[inline(always)]
    pub(super) fn decompose(
        &mut self,
        program: &Program,
        mut next: Next,
        probe: &mut impl Probe,
    ) -> Outcome<()> {
        loop {
            next = match next {
                Next::Evaluate(node) => self.evaluate(program, node, probe)?,
                Next::Plug { from } => self.plug(program, from, probe)?,
                Next::Rest => return Ok(()),
            };
        }
    }

    #[inline(always)]
    pub(super) fn rest_at(&mut self, node: NodeId, redex: Redex) -> Next {
        self.registers.control = Control { node, redex };
        Next::Rest
    }

    /// The expression `from` has come to `value`.
    #[inline(always)]
    pub(super) fn found(&mut self, value: Value, from: NodeId) -> Next {
        self.continuation.push_operand(value);
        Next::Plug { from }
    }

    /// Leaves `node` to wait, in the current frame.
    #[inline(always)]
    pub(super) fn wait(&mut self, node: NodeId, wait: Wait) {
        self.continuation.push(Waiting { node, env: self.registers.env, wait });
    }

    /// Down into an expression.
    #[inline(always)]
    fn evaluate(&mut self, program: &Program, id: NodeId, probe: &mut impl Probe) -> Outcome<Next> {
        probe.notice(Event::Reached(id), &self.heap);
        let node = &program.tree.nodes[id];
        Ok(match &node.kind {
            Kind::Literal(constant) => self.found(self.heap.constant(*constant), id),
            Kind::Variable(_) if self.variable_in_passing(program, id, probe) => {
                Next::Plug { from: id }
            }
            Kind::Variable(reference) => self.variable(program, id, reference, Usage::Other)?,

            // These evaluate their parts one at a time, and may not need them all.
            Kind::Sequence { .. } => self.first_of_series(node, id, Series::Sequence),
            Kind::And(_) => self.first_of_series(node, id, Series::And),
            Kind::Or(_) => self.first_of_series(node, id, Series::Or),
            Kind::Cond if let Some(next) = self.clauses_in_passing(program, node, id, probe) => {
                next
            }
            Kind::Cond => self.first_clause(program, node, id),
            Kind::Check => {
                self.begin_check(id, probe);
                Next::Evaluate(node.body())
            }
            Kind::Clause(_) | Kind::PatternClause(_) | Kind::Guarded => {
                return Err(broken("a clause was evaluated on its own"));
            }
            Kind::Seeded => {
                self.registers.world.random.seed(self.registers.checks.begun.into());
                Next::Evaluate(node.body())
            }
            Kind::Monitored => {
                self.wait_to_check(Obligation::of_signature(id, Value::Void));
                Next::Evaluate(node.body())
            }
            Kind::Deferred => self.found(Value::Thunk(id, self.registers.env), id),
            // The call has dealt with them.
            Kind::Defaults(_) => Next::Evaluate(node.body()),

            Kind::Call if self.call_in_passing(program, id, probe) => Next::Plug { from: id },
            &Kind::If(form)
                if let Some(branch) = self.branch_in_passing(program, form, node, probe) =>
            {
                Next::Evaluate(branch)
            }

            // These evaluate all their operands first, though they may have none.
            Kind::Call
            | Kind::Operator(_)
            | Kind::Template(_)
            | Kind::Lambda { .. }
            | Kind::If(_)
            | Kind::Case
            | Kind::Match { .. }
            | Kind::Let { .. }
            | Kind::Loop(_)
            | Kind::For(_)
            | Kind::Again { .. }
            | Kind::Sigma { .. }
            | Kind::Program { .. }
            | Kind::Define(_)
            | Kind::Record(_)
            | Kind::Set(_)
            | Kind::Delay { .. }
            | Kind::ExpectError { .. }
            | Kind::Refused(_)
            | Kind::CaseLambda
            | Kind::LetValues(..)
            | Kind::DefineValues(_)
            | Kind::Control(_)
            | Kind::Stream => self.operands(program, id, 0, probe)?,
        })
    }

    /// Along the operands of an expression, from left to right. The `first` so many are done.
    #[inline(always)]
    fn operands(
        &mut self,
        program: &Program,
        id: NodeId,
        first: u32,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let node = &program.tree.nodes[id];
        if node.order == Order::RightToLeft {
            return self.operands_from_right(program, id, first, probe);
        }
        let operands = &node.children[first as usize..node.operands as usize];
        for (&operand, index) in operands.iter().zip(first..) {
            if program.passing == Passing::Name && self.is_passed_by_name(program, node, index) {
                self.continuation.push_operand(Value::Thunk(operand, self.registers.env));
                continue;
            }

            if self.operand_in_passing(program, operand, probe) {
                continue;
            }

            self.wait(id, Wait::Operand { held: index });
            if index == 0 && matches!(node.kind, Kind::Call) {
                return self.evaluate_operator(program, operand, probe);
            }
            return Ok(Next::Evaluate(operand));
        }
        if let Kind::If(form) = node.kind
            && let Some(branch) = self.test_in_passing(program, form, node, probe)
        {
            return Ok(Next::Evaluate(branch));
        }
        if probe.wants_operators() && node.kind == Kind::Call {
            let operator = self.values(self.continuation.top_operands(node.operands))[0];
            probe.notice(Event::Calling { call: id, operator }, &self.heap);
        }
        if self.apply_in_passing(program, node, id, probe) {
            return Ok(Next::Plug { from: id });
        }
        self.rest_at_form(program, id, node)
    }

    /// Down into the operator of a call. Only a variable cares that it is one.
    #[inline(always)]
    fn evaluate_operator(
        &mut self,
        program: &Program,
        id: NodeId,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let Kind::Variable(reference) = &program.tree.nodes[id].kind else {
            return Ok(Next::Evaluate(id));
        };
        probe.notice(Event::Reached(id), &self.heap);
        self.variable(program, id, reference, Usage::Operator)
    }

    /// An expression whose operands have all been evaluated is a redex.
    #[inline(always)]
    fn rest_at_form(&mut self, program: &Program, id: NodeId, node: &Node) -> Outcome<Next> {
        let operands = self.continuation.top_operands(node.operands);
        Ok(match node.kind {
            Kind::Call => self.rest_at_call(program, id, operands),
            Kind::Operator(builtin) => {
                self.rest_at(id, Redex::Apply { builtin, parts: operands, arguments: operands })
            }
            Kind::Template(template) => {
                self.rest_at(id, Redex::Template { template, values: operands })
            }
            Kind::Let { .. } => self.rest_at(id, Redex::Let { values: operands }),
            Kind::Loop(_) => self.rest_at(id, Redex::Loop { values: operands }),
            Kind::For(iteration) => self.rest_at(id, Redex::Turn { iteration, values: operands }),
            Kind::Again { depth } => self.rest_at_next_turn(program, depth)?,

            Kind::If(form) => self.rest_with(id, |test| Redex::If { form, test })?,
            Kind::Case => self.rest_with(id, |key| Redex::Case { key })?,
            Kind::Match { .. } => {
                self.rest_at(id, Redex::Match { first: node.operands, subjects: operands })
            }
            Kind::Define(_) => self.rest_with(id, |value| Redex::Define { value })?,
            Kind::Set(_) => self.rest_with(id, |value| Redex::Assign { value })?,
            Kind::Stream => self.rest_with(id, |head| Redex::Stream { head })?,
            Kind::Sigma { .. } => self.rest_at_sigma(id)?,

            Kind::LetValues(_, formals) => {
                self.rest_at(id, Redex::Receive { formals, values: operands })
            }
            Kind::DefineValues(formals) => {
                self.rest_with(id, |value| Redex::DefineValues { formals, value })?
            }
            Kind::Control(ControlForm::Capture(reach)) => {
                self.rest_at(id, Redex::Capture { reach })
            }
            Kind::Control(ControlForm::Continuation) => return Err(broken("a term was evaluated")),
            Kind::Control(ControlForm::Amb) => self.rest_at(id, Redex::Choose { index: 0 }),
            Kind::Control(
                ControlForm::Guard | ControlForm::WithHandlers | ControlForm::Parameterize,
            ) => self.rest_at(id, Redex::Enter { values: operands }),

            Kind::Lambda { .. } | Kind::CaseLambda => self.rest_at(id, Redex::Lambda),
            Kind::Program { .. } => self.rest_at(id, Redex::Program),
            Kind::Record(record) => self.rest_at(id, Redex::DefineRecord { record }),
            Kind::Delay { .. } => self.rest_at(id, Redex::Delay),
            Kind::Refused(refusal) => self.rest_at(id, Redex::Refused { refusal }),

            // This is no redex yet: it waits for its body to fail.
            Kind::ExpectError { .. } => {
                self.wait(id, Wait::ExpectedError { index: node.operands });
                Next::Evaluate(node.body())
            }

            Kind::Literal(_)
            | Kind::Variable(_)
            | Kind::Sequence { .. }
            | Kind::And(_)
            | Kind::Or(_)
            | Kind::Cond
            | Kind::Clause(_)
            | Kind::PatternClause(_)
            | Kind::Guarded
            | Kind::Defaults(_)
            | Kind::Seeded
            | Kind::Monitored
            | Kind::Deferred
            | Kind::Check => {
                return Err(broken("operands were evaluated for a form that has none"));
            }
        })
    }

    /// Rests at the redex that `with` makes of the last value found.
    #[inline(always)]
    fn rest_with(&mut self, node: NodeId, with: impl FnOnce(Value) -> Redex) -> Outcome<Next> {
        let value = self.continuation.pop_operand()?;
        Ok(self.rest_at(node, with(value)))
    }

    /// Rests at a call whose parts, the operator and the arguments, have been evaluated.
    #[inline(always)]
    pub(super) fn rest_at_call(
        &mut self,
        program: &Program,
        id: NodeId,
        mut parts: Operands,
    ) -> Next {
        if program.tree.calling == Calling::Curried
            && let Some(partial) = self.gather_arguments(program, &mut parts)
        {
            return self.rest_at(id, partial);
        }
        let &[Value::Builtin(builtin, _), ref values @ ..] = self.values(parts) else {
            if let [Value::Object(Class::Monitored, _), ..] = self.values(parts) {
                return self.rest_at_monitored_call(id, parts);
            }
            return self.rest_at(id, Redex::Call { parts });
        };
        if program.tree.calling == Calling::ByConvention
            && has_keyword(values)
            && program.builtin(builtin).keywords != ALL_KEYWORDS
        {
            return self.rest_at(id, Redex::Call { parts });
        }
        let arguments = parts.skip(1);
        let applied = program.builtin(builtin);
        if applied.effect == Effect::None {
            self.rest_at(id, Redex::Apply { builtin, parts, arguments })
        } else if let Action::Control(operator) = applied.action {
            self.rest_at_operator(id, operator, parts)
        } else if applied.effect == Effect::Monitors {
            self.rest_at_monitor(id, parts)
        } else if applied.only_constructs(Inspector { program, heap: &self.heap }, values) {
            self.rest_at(id, Redex::Construct { builtin, parts, arguments })
        } else {
            self.rest_at(id, Redex::Apply { builtin, parts, arguments })
        }
    }

    /// `(call-with-values (lambda () e) f)` is written the same way once `e` has begun.
    #[cold]
    fn rest_at_operator(&mut self, id: NodeId, operator: Operator, parts: Operands) -> Next {
        let arguments = self.values(parts.skip(1));
        let is_in_place = match operator.thunk_position() {
            Some(index) => arguments.get(index).is_some_and(|&thunk| self.is_spelt_out(thunk)),
            None => operator == Operator::Values && arguments.len() != 1,
        };
        let redex = match is_in_place {
            true => Redex::OperateInPlace { operator, parts },
            false => Redex::Operate { operator, parts },
        };
        self.rest_at(id, redex)
    }

    /// Up with a value, when the stack is empty and the rest of the continuation is in the heap.
    #[cold]
    fn plug_into_heap(&mut self, link: CapturedId, from: NodeId) -> Outcome<Next> {
        let value = self.continuation.pop_operand()?;
        let Captured { waiting, outer, .. } = *self.heap.link(link);
        if let Wait::Extent { kind: Extent::Escape, .. } = waiting.wait {
            // No term shows this one, so leaving it is no step.
            self.continuation.reinstate(&self.heap, outer);
        } else if let Wait::Extent { .. } = waiting.wait {
            self.registers.env = waiting.env;
            return Ok(self.rest_at(waiting.node, Redex::Leave { value }));
        } else {
            self.continuation.reload(&self.heap);
        }
        Ok(self.found(value, from))
    }

    /// What remains of a loop is that same loop, in the same frame, with other operands.
    #[cold]
    fn rest_at_next_turn(&mut self, program: &Program, depth: u32) -> Outcome<Next> {
        let remainder = self.remainder_of_loop(self.registers.env, depth);
        let Some(Remainder { node, iteration, env, sequences }) = remainder else {
            return Err(broken("a loop goes on outside its frame"));
        };
        self.continuation.push_operands(self.heap.cells(sequences).iter().copied());
        self.registers.env = env;
        let values = self.continuation.top_operands(program.tree.nodes[node].operands);
        Ok(self.rest_at(node, Redex::Turn { iteration, values }))
    }

    fn rest_at_sigma(&mut self, id: NodeId) -> Outcome<Next> {
        let to = self.continuation.pop_operand()?;
        let from = self.continuation.pop_operand()?;
        let is_empty = arithmetic::is_greater(&self.heap, from, to);
        let redex =
            if is_empty { Redex::EmptySum { from, to } } else { Redex::FirstTerm { from, to } };
        Ok(self.rest_at(id, redex))
    }

    /// Up with a value, into the hole of the innermost waiting expression.
    #[inline(always)]
    fn plug(&mut self, program: &Program, from: NodeId, probe: &mut impl Probe) -> Outcome<Next> {
        probe.notice(Event::Plugged { depth: self.depth() }, &self.heap);
        let Some(&Waiting { node: id, env, wait }) = self.continuation.innermost() else {
            return match self.continuation.rest() {
                Some(link) => self.plug_into_heap(link, from),
                None => self.finish_form(program, probe),
            };
        };
        let found_in = std::mem::replace(&mut self.registers.env, env);
        // An activation waits on until its return, since that is a step.
        if !matches!(wait, Wait::Return { .. }) {
            self.continuation.pop();
        }
        Ok(match wait {
            Wait::Operand { held } => self.operands(program, id, held + 1, probe)?,
            Wait::Default { held } => {
                self.rest_at(id, Redex::Call { parts: self.continuation.top_operands(held + 1) })
            }
            Wait::Return { .. } if self.return_in_passing(probe) => Next::Plug { from: id },
            Wait::Return { .. } => {
                // The source then shows the return at the expression that gave the value.
                self.rest_with(self.site(from, found_in), |value| Redex::Return { value })?
            }
            Wait::Statement { index } => self.after_statement(program, id, index, probe)?,
            Wait::ClauseTest { index } => self.rest_with(id, |test| Redex::Cond { index, test })?,
            Wait::Guard { index, subjects } => {
                let values = self.continuation.top_operands(u32::from(subjects) + 1);
                self.rest_at(id, Redex::Guard { index: index.into(), values })
            }
            Wait::Conjunct { index } => self.after_test(program, id, Connective::And, index)?,
            Wait::Disjunct { index } => self.after_test(program, id, Connective::Or, index)?,
            Wait::Summand { sum } if self.sum(sum).finished == 0 => {
                self.rest_with(id, |term| Redex::AddFirstTerm { sum, term })?
            }
            Wait::Summand { sum } => self.rest_with(id, |term| Redex::AddTerm { sum, term })?,
            Wait::ExpectedError { index } => {
                let values = self.continuation.top_operands(index + 1);
                self.rest_at(id, Redex::MissedError { values })
            }
            Wait::Check { number } => self.end_check(id, number, Verdict::Passed, probe),
            Wait::Contract => {
                let parts = self.continuation.top_operands(Obligation::PARTS as u32 + 1);
                self.rest_at(id, Redex::Monitor { parts })
            }
            Wait::Trial => self.finish_trial()?,
            Wait::Afterwards { .. } => {
                // It too waits on, since what it holds is used only by the next step.
                self.wait(id, wait);
                self.rest_with(id, |value| Redex::Proceed { value })?
            }
            Wait::Extent { .. } => return Err(broken("an extent is on the stack")),
        })
    }

    #[inline(always)]
    fn after_statement(
        &mut self,
        program: &Program,
        id: NodeId,
        index: u32,
        probe: &impl Probe,
    ) -> Outcome<Next> {
        let sequence = &program.tree.nodes[id];
        // No term shows a value for a definition, so dropping it is no step.
        let is_step = !program.tree.nodes[sequence.children[index as usize]].is_definition();
        if is_step && !self.discard_in_passing(probe) {
            return self.rest_with(id, |value| Redex::Discard { index, value });
        }
        self.continuation.pop_operand()?;
        Ok(self.part_of_series(sequence, id, Series::Sequence, index + 1))
    }
}
