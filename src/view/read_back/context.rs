//! The current term: the redex, plugged into each waiting expression in turn, from the inside out.

use super::control::RunningHandlers;
use super::{Budget, Detail, ReadBack};
use crate::lang::{Mark, Term, TermKind, decimal};
use crate::machine::arithmetic::is_greater;
use crate::machine::{
    ActivationKind, CallRedex, CheckRedex, ConditionalRedex, Connective, Control, ControlRedex,
    DataRedex, DefinitionRedex, Depth, FrameId, Halt, Home, LaterRedex, Layer, Location, LoopRedex,
    Model, Obligation, Operands, PatternRedex, Position, Redex, SumId, SumRedex, Value, Wait,
};
use crate::syntax::{IfForm, Kind, NodeId, Number, Order, Problem, Symbol};
use crate::view::impossible;

/// More waiting expressions than this would only fill the screen with indentation.
const DEEPEST_ON_SCREEN: usize = 100;
/// More waiting expressions than this never fit at any detail, so the term is then kept short.
const VERY_DEEP: usize = 7000;
const VERY_DEEP_BUDGET: Budget = Budget { term: 300, part: 200, layer: 100 };

pub(super) struct CurrentTerm {
    pub term: Term,
    /// Whether the outer context was left out.
    pub is_cut: bool,
}

impl ReadBack<'_> {
    pub(super) fn current_term(&mut self, detail: Detail, outermost: Option<Depth>) -> CurrentTerm {
        let machine = self.machine;
        let is_very_deep = machine.depth().waiting_expressions() > VERY_DEEP;
        let budget = if is_very_deep { VERY_DEEP_BUDGET } else { detail.budget() };
        self.room = budget.term;
        let Some(control) = machine.control() else {
            return CurrentTerm { term: self.answer(), is_cut: false };
        };
        let mut layers = machine.layers().peekable();
        let mut term = self.within(budget.part, |pass| pass.redex(control));
        // These redexes include the layer that waits for the value, unless it is a running handler.
        if let Redex::Return { .. } = control.redex
            && let Some(returning) = layers.next()
        {
            term = self.plug(term, returning);
        } else if let Redex::Later(LaterRedex::Control(
            ControlRedex::Leave { .. } | ControlRedex::Proceed { .. },
        )) = control.redex
        {
            if let Some(layer) = layers.next_if(|layer| !layer.wait.is_handling()) {
                term = self.within(budget.part, |pass| pass.plug(term, layer));
            }
            term = term.marked(Mark::Redex);
        }

        let most = match (outermost, layers.peek()) {
            (Some(outermost), Some(next)) => (next.depth.waiting_expressions() + 1)
                .saturating_sub(outermost.waiting_expressions()),
            _ if detail == Detail::Screen => DEEPEST_ON_SCREEN,
            _ => usize::MAX,
        };
        let current = self.plug_all(term, layers, most, budget.layer);
        if current.is_cut {
            return current;
        }
        CurrentTerm { term: self.with_choices(current.term), is_cut: false }
    }

    /// Plugs a term into at most `most` waiting expressions, giving each `room` characters.
    pub(super) fn plug_all<'m>(
        &mut self,
        mut term: Term,
        layers: impl Iterator<Item = Layer<'m>>,
        most: usize,
        room: isize,
    ) -> CurrentTerm {
        let mut running = RunningHandlers::default();
        let mut is_cut = false;
        for (count, layer) in layers.enumerate() {
            is_cut = self.is_out_of_room() || count == most;
            if is_cut {
                break;
            }
            term = self.within(room, |pass| pass.plug(term, layer));
            term = self.around_handlers(term, layer, &mut running);
        }
        CurrentTerm { term: self.bind_handlers(term, &mut running, Depth::NOTHING), is_cut }
    }

    /// The term of a run that is over.
    fn answer(&mut self) -> Term {
        if let Some(Halt::Failed(error)) = self.machine.halt()
            && error.problem != Problem::FailedChecks
        {
            // The run failed with no redex to show, and has no answer either.
            return Term::elided();
        }
        let term = self.value(self.machine.answer());
        let has_taken_a_step = self.machine.clock().steps(self.model) > 0;
        if has_taken_a_step { term.marked(Mark::Produced) } else { term }
    }

    /// The redex, marked as such.
    fn redex(&mut self, Control { node, redex }: Control) -> Term {
        use SumRedex::*;
        let env = self.machine.env();
        let term = match redex {
            // A variable shows as it is written, though the machine has already found its value.
            Redex::LookUp { .. } => self.expression(node, env),
            Redex::Start | Redex::Lambda | Redex::Program => self.form(node, env, vec![]),
            Redex::Let { values } => self.with_operands(node, values),
            Redex::Call { parts } | Redex::Apply { parts, .. } => {
                self.application(node, env, parts)
            }
            Redex::Return { value } => self.held(value),
            Redex::Sum(EmptySum { from, to } | FirstTerm { from, to }) => {
                let bounds = vec![
                    self.value_at(from, self.machine.position_in_redex(0)),
                    self.value_at(to, self.machine.position_in_redex(1)),
                ];
                self.form(node, env, bounds)
            }
            Redex::Sum(NextTerm { sum } | FinishSum { sum }) => {
                self.sum(sum, env, Progress::BetweenTerms)
            }
            Redex::Sum(AddFirstTerm { sum, term } | AddTerm { sum, term }) => {
                let term = self.held(term);
                return self.sum(sum, env, Progress::Adding(term));
            }
            Redex::Later(redex) => return self.later_redex(node, env, redex),
        };
        term.marked(Mark::Redex)
    }

    fn later_redex(&mut self, node: NodeId, env: FrameId, redex: LaterRedex) -> Term {
        use LaterRedex::{
            Call, Check, Conditional, Control, Data, Definition, Loop, Pattern, Strategy,
        };
        use {
            CheckRedex::*, ConditionalRedex::*, ControlRedex::*, DataRedex::*, DefinitionRedex::*,
        };
        let term = match redex {
            Definition(DefinedName { .. } | Alias { .. } | Unbound) | Strategy(_) => {
                self.expression(node, env)
            }
            // These have evaluated nothing.
            Conditional(Unwrap { .. } | Empty { .. })
            | Definition(DefineRecord { .. })
            | Data(Delay)
            | Control(Capture { .. })
            | Check(Refused { .. }) => self.form(node, env, vec![]),
            Conditional(If { test: value, .. } | Case { key: value })
            | Definition(Define { value } | Assign { value })
            | Data(Stream { head: value })
            | Control(DefineValues { value, .. }) => {
                let evaluated = vec![self.held(value)];
                self.form(node, env, evaluated)
            }
            Data(Template { values, .. })
            | Loop(LoopRedex::Loop { values } | LoopRedex::Turn { values, .. })
            | Control(Receive { values, .. } | Enter { values })
            | Check(MissedError { values }) => self.with_operands(node, values),
            Data(Construct { parts, .. })
            | Call(CallRedex::Partial { parts })
            | Control(Open { parts } | OperateInPlace { parts, .. }) => {
                self.application(node, env, parts)
            }

            Conditional(And { index, test }) => {
                let test = self.held(test);
                self.remaining_tests(Connective::And, node, env, index, test)
            }
            Conditional(Or { index, test }) => {
                let test = self.held(test);
                self.remaining_tests(Connective::Or, node, env, index, test)
            }
            Conditional(Cond { index, test }) => {
                let test = self.held(test);
                self.remaining_clauses(node, env, index, test)
            }
            Conditional(Discard { index, value }) => {
                let statement = self.held(value);
                let sequence = self.remainder(node, env, index, statement).marked(Mark::Redex);
                return self.lift_unfinished(sequence, node, index);
            }
            Pattern(PatternRedex::Match { first, subjects }) => {
                let subjects = self.operands(node, subjects);
                self.rest_of_form(node, env, subjects, first as usize)
            }
            Pattern(PatternRedex::Guard { index, values }) => {
                let mut subjects = self.operands(node, values);
                let test = subjects.pop().unwrap_or_else(Term::elided);
                self.guarded(node, env, index, subjects, test)
            }
            // An infix operator that fails has become a call of `raise`, whatever its node says.
            Control(Operate { parts, .. }) => Term::form(Kind::Call, self.operands(node, parts)),
            Control(Leave { value } | Proceed { value }) => return self.held(value),
            Control(Choose { index }) => self.rest_of_form(node, env, vec![], index as usize),
            Check(Monitor { parts }) => {
                let parts = self.machine.values(parts);
                let value = self.value(parts[Obligation::PARTS]);
                self.under_contract(value, Obligation::from_parts(parts))
            }
        };
        term.marked(Mark::Redex)
    }

    /// The redex's form, with the values of all its operands.
    fn with_operands(&mut self, node: NodeId, values: Operands) -> Term {
        let evaluated = self.operands(node, values);
        self.form(node, self.machine.env(), evaluated)
    }

    /// Puts `hole` in its place in a waiting expression.
    fn plug(&mut self, hole: Term, layer: Layer) -> Term {
        let Layer { node, env, wait, evaluated, home, .. } = layer;
        self.frame = env;
        match wait {
            Wait::Operand { .. } if self.tree.nodes[node].order == Order::RightToLeft => {
                self.before_values(hole, layer)
            }
            Wait::Operand { .. } | Wait::ExpectedError { .. } => {
                let mut parts = match home {
                    Home::Stack(operands) => self.operands(node, operands),
                    Home::Heap(_) => self.evaluated(node, evaluated, std::iter::empty()),
                };
                parts.push(hole);
                self.form(node, env, parts)
            }
            Wait::Default { .. } => {
                let mut parts = self.evaluated(node, evaluated, std::iter::empty());
                parts.push(hole);
                Term::form(Kind::Call, parts)
            }
            Wait::Conjunct { index } => {
                self.remaining_tests(Connective::And, node, env, index, hole)
            }
            Wait::Disjunct { index } => {
                self.remaining_tests(Connective::Or, node, env, index, hole)
            }
            Wait::ClauseTest { index } => self.remaining_clauses(node, env, index, hole),
            Wait::Guard { index, .. } => {
                let subjects = self.evaluated(node, evaluated, std::iter::empty());
                self.guarded(node, env, index.into(), subjects, hole)
            }
            Wait::Statement { index } => {
                let sequence = self.remainder(node, env, index, hole);
                self.lift_unfinished(sequence, node, index)
            }
            Wait::Summand { sum } => self.sum(sum, env, Progress::InTerm(hole)),
            Wait::Return { kind: ActivationKind::Promise, .. } if self.model == Model::Subst => {
                self.being_forced(evaluated[0], hole)
            }
            Wait::Return { .. } => self.in_frame(hole, env),
            Wait::Extent { .. } => self.in_extent(hole, layer),
            Wait::Resumption { .. } => self.before_resumption(hole, layer),
            Wait::Contract => self.under_contract(hole, Obligation::from_parts(evaluated)),
            Wait::Check { .. } => self.in_test_case(hole, node),
            Wait::Trial => hole,
        }
    }

    /// Plugs a form that runs from right to left: the operands to come, the hole, then the values.
    fn before_values(&mut self, hole: Term, layer: Layer) -> Term {
        let Layer { node, env, evaluated, home, .. } = layer;
        let values: Vec<_> = match home {
            Home::Stack(operands) => {
                let placed = evaluated.iter().zip(self.machine.positions(operands));
                placed.map(|(&value, position)| self.value_at(value, position)).collect()
            }
            Home::Heap(_) => evaluated.iter().map(|&value| self.value(value)).collect(),
        };
        let form = &self.tree.nodes[node];
        let to_come = &form.children[..form.operands as usize - values.len() - 1];
        let mut parts: Vec<_> = to_come.iter().map(|&it| self.expression(it, env)).collect();
        parts.push(hole);
        parts.extend(values.into_iter().rev());
        self.form(node, env, parts)
    }

    /// With environments, a body is tagged with its frame. Substitution has no frames to show.
    fn in_frame(&mut self, mut body: Term, frame: FrameId) -> Term {
        if body.frame.is_none() {
            self.room -= 1;
            if self.model == Model::Env {
                body.frame = Some(self.viewer.frame_name(self.machine, frame));
            }
        }
        body
    }

    /// A value, marked if it is the one that the last step produced.
    fn value_at(&mut self, value: Value, position: Position) -> Term {
        let term = self.value(value);
        if self.produced == Some(position) { term.marked(Mark::Produced) } else { term }
    }

    /// The one value that the redex holds.
    fn held(&mut self, value: Value) -> Term {
        self.value_at(value, self.machine.position_in_redex(0))
    }

    /// The evaluated operands of a node.
    fn operands(&mut self, node: NodeId, operands: Operands) -> Vec<Term> {
        let (values, positions) = (self.machine.values(operands), self.machine.positions(operands));
        match self.tree.nodes[node].order {
            Order::LeftToRight => self.evaluated(node, values, positions),
            // The machine has turned the values round since they were given their positions.
            Order::RightToLeft => self.evaluated(node, values, positions.rev()),
        }
    }

    /// The terms of evaluated operands. An operand in the heap has no position, since no step has just
    /// produced it.
    fn evaluated(
        &mut self,
        node: NodeId,
        values: &[Value],
        mut positions: impl Iterator<Item = Position>,
    ) -> Vec<Term> {
        let children = &self.tree.nodes[node].children;
        let mut terms = vec![];
        for (index, &value) in values.iter().enumerate() {
            let is_lazy = children.get(index).is_some_and(|&child| {
                self.tree.nodes[child].kind == Kind::Delay { implicit: true }
            });
            terms.push(match positions.next() {
                _ if is_lazy && self.model == Model::Subst => self.lazy_operand(value),
                Some(position) => self.value_at(value, position),
                None => self.value(value),
            });
        }
        // With environments, an operator that names a global procedure takes no step, so it
        // must stay as it was written.
        if self.model == Model::Env
            && let Some(&operator) = values.first()
            && let Some(name) = self.global_operator(node, operator)
        {
            terms[0].shape = TermKind::Atom(name.as_str().into());
            terms[0].frame = None;
        }
        terms
    }

    /// The name that a call's operator is written as, if that is a global which holds `operator`.
    fn global_operator(&self, call: NodeId, operator: Value) -> Option<Symbol> {
        let reference = self.tree.operator_variable(call)?;
        let location = self.machine.locate(reference.address, self.frame)?;
        let is_global_procedure =
            matches!(location, Location::Global(_)) && operator.is_procedure();
        (is_global_procedure && self.machine.load(location) == operator)
            .then(|| self.tree.shown_name(reference))
    }

    fn application(&mut self, node: NodeId, env: FrameId, parts: Operands) -> Term {
        let parts = self.operands(node, parts);
        if let Kind::Operator(_) = self.tree.nodes[node].kind {
            return self.form(node, env, parts);
        }
        // A loop or `apply` makes a call that has other parts than its node.
        Term::form(Kind::Call, parts)
    }

    /// What remains of a form that drops each child once it is done with it. The child `index`
    /// has become `current`.
    fn remainder(&mut self, node: NodeId, env: FrameId, index: u32, current: Term) -> Term {
        // A body that has begun stands on its own, and is then written with a keyword.
        if let Kind::Sequence { .. } = self.tree.nodes[node].kind {
            self.rely_on_keywords(Kind::Sequence { implicit: false });
        }
        self.rest_of_form(node, env, vec![current], index as usize + 1)
    }

    /// What remains of an `and` or `or`. A last part that must be a boolean reads `(and #true e)`.
    fn remaining_tests(
        &mut self,
        connective: Connective,
        node: NodeId,
        env: FrameId,
        index: u32,
        test: Term,
    ) -> Term {
        let parts = self.tree.nodes[node].children.len();
        if index as usize + 1 < parts {
            return self.remainder(node, env, index, test);
        }
        let before = self.value(connective.undecided());
        self.rest_of_form(node, env, vec![before, test], parts)
    }

    fn remaining_clauses(&mut self, cond: NodeId, env: FrameId, index: u32, test: Term) -> Term {
        let clause = self.tree.nodes[cond].children[index as usize];
        let clause = self.form(clause, env, vec![test]);
        self.remainder(cond, env, index, clause)
    }

    /// A match that has come to the guard of the child `index`, whose frame is `env`. The guard
    /// cannot stay in its clause, where the pattern's variables could capture its names.
    fn guarded(
        &mut self,
        node: NodeId,
        env: FrameId,
        index: u32,
        subjects: Vec<Term>,
        test: Term,
    ) -> Term {
        let choice = Kind::If(IfForm::If);
        self.rely_on_keywords(choice);
        let (_, body) = self.tree.guard_and_body(self.tree.nodes[node].children[index as usize]);
        let body = self.expression(body, env);
        let outside = self.machine.heap().frame(env).parent;
        let others = self.rest_of_form(node, outside, subjects, index as usize + 1);
        let others = self.in_frame(others, outside);
        self.in_frame(Term::form(choice, vec![test, body, others]), env)
    }

    /// A sum under way: what has been added so far, plus a sigma over the indexes that are left.
    fn sum(&mut self, id: SumId, env: FrameId, progress: Progress) -> Term {
        let sum = self.machine.sum(id);
        let plus = |left, right| Term::form(Kind::Operator(sum.plus), vec![left, right]);
        let is_in_term = !matches!(progress, Progress::BetweenTerms);
        let next_index = if is_in_term { self.successor(sum.at) } else { self.value(sum.at) };
        let total = self.value_at(sum.total, Position::of_total(id));
        // A sum starts with its first term, not with 0.
        let with_term = |total, term| if sum.finished == 0 { term } else { plus(total, term) };
        let so_far = match progress {
            Progress::BetweenTerms => total,
            Progress::InTerm(term) => with_term(total, term),
            Progress::Adding(term) => with_term(total, term).marked(Mark::Redex),
        };
        let bounds = vec![next_index, self.value(sum.to)];
        let rest = self.form(sum.node, env, bounds);
        let heap = self.machine.heap();
        let is_spent = if is_in_term {
            !is_greater(heap, sum.to, sum.at)
        } else {
            is_greater(heap, sum.at, sum.to)
        };
        plus(so_far, if is_spent { rest.marked(Mark::Spent) } else { rest })
    }

    /// The term for `index` plus one, which the machine has not worked out yet.
    fn successor(&mut self, index: Value) -> Term {
        let number = self.machine.heap().number(index);
        let Some(Number::Integer(n)) = number.as_deref() else {
            return Term::atom(impossible("the index of a sum is no integer"));
        };
        self.atom(decimal(&(n + 1), self.room.max(0) as usize))
    }
}

/// How far a sum has come with its present term.
enum Progress {
    BetweenTerms,
    InTerm(Term),
    Adding(Term),
}
