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
//! in the heap.

use super::continuation::Waiting;
use super::*;
use crate::syntax::{Address, ClauseForm, Kind, Node, NodeId, Reference};

/// The machine's next move. It is kept to one word, which passes in a register.
pub(super) enum Next {
    /// Down into an expression, in the current frame.
    Evaluate(NodeId),
    /// Up with the value of the expression `from`, which is the last of the evaluated operands.
    Plug { from: NodeId },
    /// The control holds the next redex, or the machine has halted.
    Rest,
}

/// How a variable is used. The operator of a call may need no step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Usage {
    Operator,
    Other,
}

/// Which rule fetches a variable's value. Each but the first is the redex of the same name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fetch {
    /// Neither model takes a step for it.
    WithoutStep,
    LookUp,
    DefinedName,
    Alias,
    /// It holds no value: an expression passed by name, or nothing at all.
    NoValue,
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
            Kind::Variable(reference) => self.variable(program, id, reference, Usage::Other)?,

            // These evaluate their parts one at a time, and may not need them all.
            Kind::Sequence { .. } => self.first_of_series(node, id, Series::Sequence),
            Kind::And => self.first_of_series(node, id, Series::And),
            Kind::Or => self.first_of_series(node, id, Series::Or),
            Kind::Cond => self.first_clause(program, node, id),
            Kind::ExpectError { .. } => {
                self.wait(id, Wait::Handler);
                Next::Evaluate(node.body())
            }
            Kind::Clause(_) => return Err(broken("a clause was evaluated on its own")),

            // These evaluate all their operands first, though they may have none.
            Kind::Call
            | Kind::Operator(_)
            | Kind::Template(_)
            | Kind::Lambda { .. }
            | Kind::If(_)
            | Kind::Case
            | Kind::Let { .. }
            | Kind::Loop(_)
            | Kind::Sigma { .. }
            | Kind::Program { .. }
            | Kind::Define(_)
            | Kind::Record(_)
            | Kind::Set(_)
            | Kind::Delay
            | Kind::Stream => self.operands(program, id, 0, probe)?,
        })
    }

    /// Along the operands of an expression, from left to right.
    #[inline(always)]
    fn operands(
        &mut self,
        program: &Program,
        id: NodeId,
        first: u32,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let node = &program.tree.nodes[id];
        for index in first..node.operands {
            let operand = node.children[index as usize];
            if program.passing == Passing::Name && self.is_passed_by_name(program, node, index) {
                self.continuation.push_operand(Value::Thunk(operand, self.registers.env));
                continue;
            }
            let is_operator = index == 0 && matches!(node.kind, Kind::Call);
            let usage = if is_operator { Usage::Operator } else { Usage::Other };

            // The only way in to the fast path from here. Without it the run is the same.
            if self.evaluate_in_passing(program, operand, usage, probe) {
                continue;
            }

            self.wait(id, Wait::Operand { index });
            return self.evaluate_operand(program, operand, usage, probe);
        }
        self.rest_at_form(program, id, node)
    }

    /// Down into an operand. Only a variable cares whether it is the operator.
    #[inline(always)]
    fn evaluate_operand(
        &mut self,
        program: &Program,
        id: NodeId,
        usage: Usage,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let Kind::Variable(reference) = &program.tree.nodes[id].kind else {
            return Ok(Next::Evaluate(id));
        };
        probe.notice(Event::Reached(id), &self.heap);
        self.variable(program, id, reference, usage)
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

            Kind::If(form) => self.rest_with(id, |test| Redex::If { form, test })?,
            Kind::Case => self.rest_with(id, |key| Redex::Case { key })?,
            Kind::Define(_) => self.rest_with(id, |value| Redex::Define { value })?,
            Kind::Set(_) => self.rest_with(id, |value| Redex::Assign { value })?,
            Kind::Stream => self.rest_with(id, |head| Redex::Stream { head })?,
            Kind::Sigma { .. } => self.rest_at_sigma(id)?,

            Kind::Lambda { .. } => self.rest_at(id, Redex::Lambda),
            Kind::Program { .. } => self.rest_at(id, Redex::Program),
            Kind::Record(record) => self.rest_at(id, Redex::DefineRecord { record }),
            Kind::Delay => self.rest_at(id, Redex::Delay),

            Kind::Literal(_)
            | Kind::Variable(_)
            | Kind::Sequence { .. }
            | Kind::And
            | Kind::Or
            | Kind::Cond
            | Kind::Clause(_)
            | Kind::ExpectError { .. } => {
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
    pub(super) fn rest_at_call(&mut self, program: &Program, id: NodeId, parts: Operands) -> Next {
        let &[Value::Builtin(builtin), ref values @ ..] = self.values(parts) else {
            return self.rest_at(id, Redex::Call { parts });
        };
        let arguments = parts.skip(1);
        if program.builtin(builtin).only_constructs(values) {
            self.rest_at(id, Redex::Construct { builtin, parts, arguments })
        } else {
            self.rest_at(id, Redex::Apply { builtin, parts, arguments })
        }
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
            return self.finish_form(program, probe);
        };
        let found_in = std::mem::replace(&mut self.registers.env, env);
        // An activation waits on until its return, since that is a step.
        if !matches!(wait, Wait::Return { .. }) {
            self.continuation.pop();
        }
        Ok(match wait {
            Wait::Operand { index } => self.operands(program, id, index + 1, probe)?,
            Wait::Return { .. } => {
                // The source then shows the return at the expression that gave the value.
                self.rest_with(self.site(from, found_in), |value| Redex::Return { value })?
            }
            Wait::Statement { index } => self.after_statement(program, id, index)?,
            Wait::ClauseTest { index } => self.rest_with(id, |test| Redex::Cond { index, test })?,
            Wait::Conjunct { index } => self.rest_with(id, |test| Redex::And { index, test })?,
            Wait::Disjunct { index } => self.rest_with(id, |test| Redex::Or { index, test })?,
            Wait::Term { sum } if self.sum(sum).finished == 0 => {
                self.rest_with(id, |term| Redex::AddFirstTerm { sum, term })?
            }
            Wait::Term { sum } => self.rest_with(id, |term| Redex::AddTerm { sum, term })?,
            Wait::Handler => self.rest_with(id, |value| Redex::MissedError { value })?,
            Wait::Trial => self.finish_trial()?,
        })
    }

    #[inline(always)]
    fn after_statement(&mut self, program: &Program, id: NodeId, index: u32) -> Outcome<Next> {
        let sequence = &program.tree.nodes[id];
        if !program.tree.nodes[sequence.children[index as usize]].is_definition() {
            return self.rest_with(id, |value| Redex::Discard { index, value });
        }
        // No term shows a value for a definition, so dropping it is no step.
        self.continuation.pop_operand()?;
        Ok(self.part_of_series(sequence, id, Series::Sequence, index + 1))
    }
}

/// The forms that evaluate their parts in turn, the last in tail position.
#[derive(Clone, Copy)]
pub(super) enum Series {
    Sequence,
    And,
    Or,
}

impl Machine {
    #[inline]
    fn first_of_series(&mut self, node: &Node, id: NodeId, series: Series) -> Next {
        match *node.children {
            [] => {
                let value = match series {
                    Series::Sequence => Value::Void,
                    Series::And => Value::Bool(true),
                    Series::Or => Value::Bool(false),
                };
                self.rest_at(id, Redex::Empty { value })
            }
            [only] => self.rest_at(id, Redex::Unwrap { remaining: only }),
            _ => self.part_of_series(node, id, series, 0),
        }
    }

    #[inline]
    pub(super) fn part_of_series(
        &mut self,
        node: &Node,
        id: NodeId,
        series: Series,
        index: u32,
    ) -> Next {
        // Nothing waits for the last part, whose value is that of the whole.
        if index as usize + 1 < node.children.len() {
            let wait = match series {
                Series::Sequence => Wait::Statement { index },
                Series::And => Wait::Conjunct { index },
                Series::Or => Wait::Disjunct { index },
            };
            self.wait(id, wait);
        }
        Next::Evaluate(node.children[index as usize])
    }

    #[inline]
    fn first_clause(&mut self, program: &Program, cond: &Node, id: NodeId) -> Next {
        let Some(&first) = cond.children.first() else {
            return self.rest_at(id, Redex::Empty { value: Value::Void });
        };
        let first = &program.tree.nodes[first];
        if matches!(first.kind, Kind::Clause(ClauseForm::Else)) {
            return self.rest_at(id, Redex::Unwrap { remaining: first.body() });
        }
        self.try_clause(program, cond, id, 0)
    }

    /// Down into the test of a clause of `cond`, or into its body if it is the `else`.
    #[inline]
    pub(super) fn try_clause(
        &mut self,
        program: &Program,
        cond: &Node,
        id: NodeId,
        index: u32,
    ) -> Next {
        let Some(&clause) = cond.children.get(index as usize) else {
            return self.found(Value::Void, id);
        };
        let clause = &program.tree.nodes[clause];
        if matches!(clause.kind, Kind::Clause(ClauseForm::Else)) {
            return Next::Evaluate(clause.body());
        }
        self.wait(id, Wait::ClauseTest { index });
        Next::Evaluate(clause.children[0])
    }

    /// Down into a variable.
    #[inline(always)]
    fn variable(
        &mut self,
        program: &Program,
        id: NodeId,
        reference: &Reference,
        usage: Usage,
    ) -> Outcome<Next> {
        let location = self.locate_here(reference)?;
        let value = self.load(location);
        Ok(match self.fetch(program, reference, location, usage) {
            Fetch::WithoutStep => self.found(value, id),
            Fetch::LookUp => self.rest_at(id, Redex::LookUp { value }),
            Fetch::DefinedName => self.rest_at(id, Redex::DefinedName { value }),
            Fetch::Alias => self.rest_at(id, Redex::Alias { value }),
            Fetch::NoValue if let Value::Thunk(expression, written_in) = value => {
                self.rest_at(id, Redex::Argument { expression, written_in })
            }
            Fetch::NoValue => self.rest_at(id, Redex::Unbound),
        })
    }

    /// Which rule applies to a variable depends on how substitution writes it.
    #[inline(always)]
    pub(super) fn fetch(
        &self,
        program: &Program,
        reference: &Reference,
        location: Location,
        usage: Usage,
    ) -> Fetch {
        let value = self.load(location);
        if let Address::Hidden(_) = reference.address {
            return Fetch::WithoutStep;
        }
        if let Value::Unassigned | Value::Thunk(..) = value {
            return Fetch::NoValue;
        }
        if let Address::Local { lifted: false, .. } = reference.address {
            return Fetch::LookUp;
        }

        // What is left is a global or a lifted variable, which substitution writes as a name.
        let is_own_name = self.is_name_of(program, location, value);
        let is_global_operator = usage == Usage::Operator
            && value.is_procedure()
            && matches!(location, Location::Global(_));
        match (is_global_operator, is_own_name) {
            // Teachers do not show `+` or `fact` being looked up at every call.
            (true, true) => Fetch::WithoutStep,
            (true, false) => Fetch::Alias,
            (false, true) => Fetch::LookUp,
            (false, false) => Fetch::DefinedName,
        }
    }

    /// Under passing by name: whether an operand is bound as it stands, unevaluated.
    fn is_passed_by_name(&self, program: &Program, node: &Node, index: u32) -> bool {
        let operand = node.children[index as usize];
        let is_value = match &program.tree.nodes[operand] {
            Node { kind: Kind::Literal(_), .. } => true,
            Node { kind: Kind::Variable(reference), .. } => {
                matches!(reference.address, Address::Hidden(_))
            }
            // A rewrite rule's variables could not be found from the frame of a use.
            _ => program.scoping == Scoping::Dynamic && program.is_library(operand),
        };
        if is_value {
            return false;
        }
        if matches!(node.kind, Kind::Let { .. } | Kind::Loop(_)) {
            return true;
        }

        // Of calls, only those of the program's own procedures do so. Built-ins need values.
        let evaluated = self.values(self.continuation.top_operands(index));
        let (Kind::Call, Some(&Value::Closure(callee))) = (node.kind, evaluated.first()) else {
            return false;
        };
        let callee = &program.tree.scopes[self.heap.closure(callee).scope];
        // So does a rest parameter, whose list is made at once.
        !callee.has_rest || (index as usize) < callee.parameters
    }
}
