//! The machine's state, its loop, and copies of it.

use std::rc::Rc;

use super::heap::{Accounts, HeapSnapshot};
use super::paged::{Item, Meter, Paged, Pages};
use super::settle::Next;
use super::trial::Undoing;
use super::*;
use crate::syntax::{Diagnostic, GlobalId, Kind, Limit, NodeId, Problem, text};

/// How many of the latest frames are kept for the diagram after nothing can reach them.
const RECENT_FRAMES: usize = 64;

/// The next step. Its evaluated operands are on top of the value stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Redex {
    pub rule: Rule,
    pub node: NodeId,
    /// For a call, the number of values; for a sequence or a choice, the child just evaluated.
    pub index: u32,
}

/// An expression that is waiting for a value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Waiting {
    pub wait: Wait,
    pub node: NodeId,
    pub env: FrameId,
    /// The child being evaluated.
    pub index: u32,
}

impl Item for Waiting {}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Wait {
    /// The operands before `index` are on the value stack.
    Operand,
    /// A statement of a sequence, or a test of `cond`, `and` or `or`.
    Item,
    /// The body of `env`, the latest of a chain of `let`s that `node` began.
    LetBody,
    /// Likewise, for a chain with a procedure call in it.
    CallBody,
    /// An unevaluated argument, in the frame `env`.
    Argument,
    /// The expression of a promise, which is on the value stack.
    Promise,
    /// A term of a sum, whose state is on the value stack.
    Term,
    /// An expression evaluated on trial.
    Trial,
}

impl Wait {
    /// Whether the value leaves a frame by a step of its own.
    pub fn returns(self) -> bool {
        matches!(self, Wait::LetBody | Wait::CallBody | Wait::Argument | Wait::Promise)
    }
}

#[derive(Clone, Debug)]
pub enum Halt {
    Finished,
    Failed(Rc<Diagnostic>),
}

#[derive(Clone)]
pub(super) struct Registers {
    pub redex: Redex,
    pub env: FrameId,
    pub clock: Clock,
    pub halt: Option<Halt>,
    /// The index of the top-level form being evaluated, and the global that it defines.
    pub form: usize,
    pub defining: Option<GlobalId>,
    /// The frame in which top-level expressions wait.
    pub outermost: FrameId,
    pub frames_made: u64,
    pub recent: [FrameId; RECENT_FRAMES],
    pub calls_waiting: usize,
    /// The value of the latest top-level expression.
    pub answer: Value,
    pub world: World,
}

pub struct Machine {
    pub(super) program: Rc<Program>,
    pub(super) heap: Heap,
    pub(super) stack: Paged<Waiting>,
    pub(super) values: Paged<Value>,
    pub(super) now: Registers,
    pub(super) limits: Limits,
    /// Lookups may be done in passing, without a pause at each, until this tick.
    pub(super) horizon: u64,
    /// Present while an expression is evaluated on trial.
    pub(super) trial: Option<Undoing>,
    pub(super) output: String,
    meter: Meter,
}

#[derive(Clone)]
pub struct Snapshot {
    heap: HeapSnapshot,
    stack: Pages<Waiting>,
    values: Pages<Value>,
    now: Registers,
}

impl Snapshot {
    pub fn clock(&self) -> Clock {
        self.now.clock
    }

    /// The memory that this snapshot shares with no other, apart from its pages.
    pub fn own_bytes(&self) -> usize {
        let indexes =
            self.heap.index_bytes() + self.stack.index_bytes() + self.values.index_bytes();
        size_of::<Self>() + indexes + self.now.world.transcript.capacity()
    }
}

impl Machine {
    /// A machine at tick 0. Its first tick is no step of either model.
    pub fn new(program: Rc<Program>, limits: Limits) -> Machine {
        const SEED: u64 = 1;
        let world = World { random: fastrand::Rng::with_seed(SEED), transcript: Rc::default() };
        let now = Registers {
            redex: Redex { rule: Rule::Start, node: program.first_user_node, index: 0 },
            env: FrameId::GLOBAL,
            clock: Clock::default(),
            halt: None,
            form: 0,
            defining: None,
            outermost: FrameId::GLOBAL,
            frames_made: 0,
            recent: [FrameId::GLOBAL; RECENT_FRAMES],
            calls_waiting: 0,
            answer: Value::Void,
            world,
        };
        let accounts = Accounts { limit: limits.bytes, ..Accounts::default() };
        Machine {
            program,
            heap: Heap { accounts, ..Heap::default() },
            stack: Paged::default(),
            values: Paged::default(),
            now,
            limits,
            horizon: 0,
            trial: None,
            output: String::new(),
            meter: Meter::default(),
        }
    }

    /// Runs until tick `until`, a halt, the probe's trigger, or about `effort` ticks' worth of work.
    pub fn run(&mut self, until: u64, effort: u64, probe: &mut impl Probe) {
        let program = self.program.clone();
        let allowed = self.limits.steps - self.now.clock.steps(self.limits.model);
        let until = until.min(self.now.clock.ticks.saturating_add(allowed.max(1)));
        let deadline = self.effort().saturating_add(effort);
        self.horizon = until;
        while self.now.halt.is_none() && self.now.clock.ticks < until {
            self.tick(&program, probe);
            if probe.is_triggered() || self.effort() >= deadline {
                break;
            }
        }
        let is_spent = self.now.clock.steps(self.limits.model) == self.limits.steps;
        if is_spent && self.is_at_step_of(self.limits.model) && self.now.halt.is_none() {
            let limit = text::counted(self.limits.steps as usize, "step");
            let stopped = format!("The program was stopped at its limit of {limit}");
            self.fail(Diagnostic::new(Problem::Limit(Limit::Steps), stopped).into());
        }
    }

    #[inline]
    fn tick(&mut self, program: &Program, probe: &mut impl Probe) {
        self.now.clock.tick(self.now.redex.rule);
        let next = match self.contract(program, probe) {
            Ok(next) => next,
            Err(fault) => self.recover(fault),
        };
        // Only a contraction allocates, so collecting here does not depend on `horizon`.
        let memory = if self.heap.accounts.headroom < 0 { self.make_room() } else { Ok(()) };
        self.settle(program, next, probe);
        if let Err(fault) = memory
            && self.now.halt.is_none()
        {
            self.fail(fault);
        }
    }

    #[cold]
    fn make_room(&mut self) -> Outcome<()> {
        let outcome = match self.trial {
            Some(Undoing::ByLog) => Err(self.heap.out_of_memory()),
            _ => self.collect(),
        };
        if outcome.is_err() {
            self.horizon = 0;
        }
        outcome
    }

    /// Halts, unless the top-level form is a check that expects an error.
    #[cold]
    fn recover(&mut self, fault: Fault) -> Next {
        let nodes = &self.program.tree.nodes;
        let is_expected = self
            .stack
            .first()
            .is_some_and(|w| matches!(nodes[w.node].kind, Kind::ExpectError { .. }));
        if is_expected && fault.problem == Problem::Failure && self.trial.is_none() {
            self.stack.truncate(0);
            self.values.truncate(0);
            self.values.push(Value::Void);
            self.now.calls_waiting = 0;
            return Next::Deliver;
        }
        self.fail(fault);
        Next::Rest
    }

    #[cold]
    fn fail(&mut self, mut fault: Fault) {
        let tree = &self.program.tree;
        if matches!(fault.problem, Problem::Limit(_))
            && self.now.calls_waiting > 1000
            && let Some(frame) = self.call_frame(self.now.env)
        {
            let name = tree.scopes[self.heap.frame(frame).scope].label;
            let name = if name.as_str().is_empty() { "a procedure" } else { name.as_str() };
            let calls = text::grouped(self.now.calls_waiting as u64);
            fault.message += &format!(", with {calls} calls waiting: does {name} ever stop?");
        }
        if self.now.redex.rule != Rule::Start {
            let site = self.site(self.now.redex.node, self.now.env);
            *fault = fault.at(&tree.sources, tree.nodes[site].span);
        }
        self.now.halt = Some(Halt::Failed(Rc::from(fault)));
    }

    /// Takes one step of `model`, and rests just before the next.
    pub fn step(&mut self, model: Model, probe: &mut impl Probe) {
        self.skip_to_step_of(model, probe);
        self.run(self.now.clock.ticks + 1, u64::MAX, probe);
        self.skip_to_step_of(model, probe);
    }

    /// Takes the ticks that `model` does not count.
    pub fn skip_to_step_of(&mut self, model: Model, probe: &mut impl Probe) {
        while self.now.halt.is_none() && !self.is_at_step_of(model) {
            self.run(self.now.clock.ticks + 1, u64::MAX, probe);
        }
    }

    pub fn is_at_step_of(&self, model: Model) -> bool {
        self.now.redex.rule.counts_in(model)
    }

    /// Gives values to the constants and globals that have none yet.
    pub(super) fn link(&mut self, program: &Program) -> Outcome<()> {
        for datum in &program.tree.constants[self.heap.constants.len()..] {
            let value =
                if datum.has_holes() { Value::Void } else { self.heap.add_datum(datum, &[])? };
            self.heap.constants.push(value);
        }
        for (index, global) in program.tree.globals.iter().enumerate().skip(self.heap.globals.len())
        {
            let is_first = program.tree.global_names[&global.name].index() == index;
            let value = match program.predefined.get(&global.name).filter(|_| is_first) {
                Some(datum) => self.heap.add_datum(datum, &[])?,
                None => Value::Unassigned,
            };
            self.heap.globals.push(value);
        }
        Ok(())
    }

    /// A second machine in the same state.
    pub fn fork(&mut self) -> Machine {
        let mut twin = Machine::new(self.program.clone(), self.limits);
        twin.restore(&self.snapshot());
        twin
    }

    /// Goes on from a halt with the forms that `extended` adds to the program, keeping the
    /// top-level definitions. The step count starts again.
    pub fn resume(&mut self, extended: Rc<Program>, first_form: usize) {
        self.program = extended;
        self.stack.truncate(0);
        self.values.truncate(0);
        self.now.redex.rule = Rule::Start;
        (self.now.halt, self.now.form, self.now.calls_waiting) = (None, first_form, 0);
        (self.now.clock, self.now.answer) = (Clock::default(), Value::Void);
        self.now.world.transcript = Rc::default();
    }

    pub fn snapshot(&mut self) -> Snapshot {
        Snapshot {
            heap: self.heap.snapshot(&self.meter),
            stack: self.stack.snapshot(&self.meter),
            values: self.values.snapshot(&self.meter),
            now: self.now.clone(),
        }
    }

    pub fn restore(&mut self, snapshot: &Snapshot) {
        self.heap.restore(&snapshot.heap);
        self.stack.restore(&snapshot.stack);
        self.values.restore(&snapshot.values);
        self.now = snapshot.now.clone();
    }

    /// The bytes in the pages of all snapshots that still exist.
    pub fn snapshot_bytes(&self) -> usize {
        self.meter.get()
    }

    /// The bytes of the heap and the stacks, roughly.
    pub fn bytes(&self) -> usize {
        let arenas = self.heap.cells.bytes() + self.heap.frames.bytes();
        self.heap.accounts.live.max(arenas + self.stack.bytes() + self.values.bytes())
    }

    /// A count that grows with the time spent running. Only its differences mean anything.
    #[inline]
    pub fn effort(&self) -> u64 {
        self.now.clock.ticks + self.heap.effort.get()
    }

    #[inline]
    pub(super) fn top(&self) -> Value {
        self.values[self.values.len() - 1]
    }

    pub fn program(&self) -> &Rc<Program> {
        &self.program
    }

    pub fn heap(&self) -> &Heap {
        &self.heap
    }

    pub fn inspector(&self) -> Inspector<'_> {
        Inspector { program: &self.program, heap: &self.heap }
    }

    pub fn clock(&self) -> Clock {
        self.now.clock
    }

    pub fn halt(&self) -> Option<&Halt> {
        self.now.halt.as_ref()
    }

    /// The next step or, after a failure, the one that failed. Absent if there is neither.
    pub fn redex(&self) -> Option<Redex> {
        let is_over = matches!(self.now.halt, Some(Halt::Finished));
        (!is_over && self.now.redex.rule != Rule::Start).then_some(self.now.redex)
    }

    /// The frame of the redex, which may be a hidden one.
    pub fn env(&self) -> FrameId {
        self.now.env
    }

    pub fn outermost(&self) -> FrameId {
        self.now.outermost
    }

    pub fn stack(&self) -> &[Waiting] {
        &self.stack
    }

    pub fn values(&self) -> &[Value] {
        &self.values
    }

    pub fn answer(&self) -> Value {
        self.now.answer
    }

    pub fn form(&self) -> usize {
        self.now.form
    }

    pub fn frames_made(&self) -> u64 {
        self.now.frames_made
    }

    pub fn recent_frames(&self) -> &[FrameId] {
        &self.now.recent
    }

    pub fn calls_waiting(&self) -> usize {
        self.now.calls_waiting
    }

    pub fn transcript(&self) -> &Rc<String> {
        &self.now.world.transcript
    }
}
