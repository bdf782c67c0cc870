//! The machine's state, and the questions that others may ask about it.

use std::rc::Rc;

use super::continuation::Continuation;
use super::paged::Meter;
use super::redex::Parts;
use super::trial::Undoing;
use super::*;
use crate::syntax::{Diagnostic, GlobalId, NodeId};

/// How many of the latest frames are kept for the diagram after nothing can reach them.
const RECENT_FRAMES: usize = 64;

pub struct Machine {
    pub(super) program: Rc<Program>,
    pub(super) limits: Limits,

    // These three are the state of the run, which is what a snapshot copies.
    pub(super) registers: Registers,
    pub(super) heap: Heap,
    pub(super) continuation: Continuation,

    pub(super) purpose: Purpose,
    /// The last tick that the fast path may take without coming to rest.
    pub(super) horizon: u64,
    pub(super) meter: Meter,
    /// How many predicates of contracts are running inside the present tick.
    pub(super) nested_checks: u32,
}

/// The parts of the state that have a fixed size.
#[derive(Clone)]
pub(super) struct Registers {
    pub control: Control,
    /// The frame in which the redex is evaluated.
    pub env: FrameId,
    pub clock: Clock,
    pub halt: Option<Halt>,

    /// The index of the top-level form being evaluated.
    pub form: usize,
    /// The global that this form defines, if it is a definition.
    pub defining: Option<GlobalId>,
    /// The frame in which top-level expressions wait: the global one, or a program's parameters.
    pub outermost: FrameId,
    /// The value of the latest top-level expression.
    pub answer: Value,
    /// The latest `Choice` of an `amb`, or the empty list.
    pub choices: Value,
    pub checks: Tally,

    pub frames_made: u64,
    /// A ring, indexed by the number of the frame.
    pub recent_frames: [FrameId; RECENT_FRAMES],
    pub world: World,
    pub last_slow_tick: Clock,
}

#[derive(Clone, Debug)]
pub enum Halt {
    Finished,
    Failed(Rc<Diagnostic>),
}

/// Why the machine is taking steps. Only those of the run itself are kept.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Run,
    /// To learn what the next step does.
    Preview,
    /// To evaluate an expression for the debugger.
    Trial(Undoing),
}

impl Registers {
    pub fn at_start() -> Registers {
        Registers {
            control: Control { node: NodeId(0), redex: Redex::Start },
            env: FrameId::GLOBAL,
            clock: Clock::default(),
            halt: None,
            form: 0,
            defining: None,
            outermost: FrameId::GLOBAL,
            answer: Value::Void,
            choices: Value::Nil,
            checks: Tally::default(),
            frames_made: 0,
            recent_frames: [FrameId::GLOBAL; RECENT_FRAMES],
            world: World::default(),
            last_slow_tick: Clock::default(),
        }
    }
}

impl Machine {
    /// A machine at tick 0. Its first tick finds the first redex, and is no step of either model.
    pub fn new(program: Rc<Program>, limits: Limits) -> Machine {
        Machine {
            registers: Registers::at_start(),
            heap: Heap::with_limits(limits),
            continuation: Continuation::default(),
            program,
            limits,
            purpose: Purpose::Run,
            horizon: 0,
            meter: Meter::default(),
            nested_checks: 0,
        }
    }

    pub fn program(&self) -> &Rc<Program> {
        &self.program
    }

    pub fn limits(&self) -> Limits {
        self.limits
    }

    pub fn heap(&self) -> &Heap {
        &self.heap
    }

    pub fn inspector(&self) -> Inspector<'_> {
        Inspector { program: &self.program, heap: &self.heap }
    }

    pub fn clock(&self) -> Clock {
        self.registers.clock
    }

    /// The clock just after the latest tick that is slow to replay: one that collected a large
    /// heap, or in which a built-in went through much data.
    pub fn last_slow_tick(&self) -> Clock {
        self.registers.last_slow_tick
    }

    pub fn halt(&self) -> Option<&Halt> {
        self.registers.halt.as_ref()
    }

    /// The redex of the next step or, after a failure, of the one that failed.
    pub fn control(&self) -> Option<Control> {
        let control = self.registers.control;
        if let Redex::Start = control.redex { None } else { Some(control) }
    }

    /// Whether the next tick is a step of `model`.
    pub fn is_at_step_of(&self, model: Model) -> bool {
        self.registers.control.redex.is_step_of(model)
    }

    /// The frame of the redex, which may be a hidden one.
    pub fn env(&self) -> FrameId {
        self.registers.env
    }

    pub fn outermost(&self) -> FrameId {
        self.registers.outermost
    }

    /// The value of the latest top-level expression.
    pub fn answer(&self) -> Value {
        self.registers.answer
    }

    /// The places that `amb` can go back to, latest first.
    pub fn choices(&self) -> impl Iterator<Item = Choice> {
        let latest = self.heap.choice(self.registers.choices);
        std::iter::successors(latest, |choice| self.heap.choice(choice.older))
    }

    /// The last value that evaluation has found and not yet used up.
    pub fn latest_value(&self) -> Option<Value> {
        match self.registers.control.redex.parts() {
            Parts::Value(value) => Some(value),
            Parts::None | Parts::Operands(_) => self.continuation.last_operand(),
        }
    }

    /// At most `most` of the values that the redex holds.
    pub fn values_of_redex(&self, most: usize) -> Vec<Value> {
        match self.registers.control.redex.parts() {
            Parts::None => vec![],
            Parts::Value(value) => vec![value],
            Parts::Operands(operands) => self.values(operands).iter().take(most).copied().collect(),
        }
    }

    /// The index of the top-level form being evaluated.
    pub fn form(&self) -> usize {
        self.registers.form
    }

    pub fn frames_made(&self) -> u64 {
        self.registers.frames_made
    }

    /// The latest frames made, in no order, whether or not anything can still reach them.
    pub fn recent_frames(&self) -> impl Iterator<Item = FrameId> {
        self.registers.recent_frames.into_iter().filter(|&frame| frame != FrameId::GLOBAL)
    }

    /// The end of what the program has printed.
    pub fn transcript(&self) -> &Rc<String> {
        &self.registers.world.transcript
    }
}
