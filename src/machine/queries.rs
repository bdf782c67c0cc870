//! Starting a machine, and the questions that others may ask about its state.

use std::rc::Rc;

use super::{
    Choice, Clock, Continuation, Control, DefinitionRedex, Evaluated, FrameId, Halt, Heap,
    Inspector, LaterRedex, Limits, Location, Machine, Meter, Model, Program, Purpose, Redex,
    Registers, SumId, SumRedex, Tally, Value, World,
};
use crate::syntax::{NodeId, ScopeKind};

impl Registers {
    pub(super) fn at_start() -> Registers {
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
            recent_frames: [FrameId::GLOBAL; 64],
            finished_sum: None,
            world: World::default(),
            last_slow_tick: Clock::default(),
        }
    }
}

impl Redex {
    pub fn is_step_of(self, model: Model) -> bool {
        self.facts().0.includes(model)
    }

    pub(super) fn evaluated(self) -> Evaluated {
        self.facts().1
    }

    /// The sum that the redex belongs to. A first term begins its sum only as it is contracted.
    pub fn sum(self) -> Option<SumId> {
        use SumRedex::{AddFirstTerm, AddTerm, FinishSum, NextTerm};
        let Redex::Sum(
            NextTerm { sum } | FinishSum { sum } | AddFirstTerm { sum, .. } | AddTerm { sum, .. },
        ) = self
        else {
            return None;
        };
        Some(sum)
    }
}

impl Machine {
    /// A machine at tick 0. Its first tick finds the first redex, and is no step of either model.
    pub fn new(program: Rc<Program>, limits: Limits) -> Machine {
        let mut machine = Machine {
            registers: Registers::at_start(),
            heap: Heap::with_limits(limits),
            continuation: Continuation::default(),
            program: program.clone(),
            limits,
            purpose: Purpose::Run,
            horizon: 0,
            meter: Meter::default(),
            nested_checks: 0,
        };
        machine.registers.world.random.seed(program.seed);
        if let Some(beginning) = &program.beginning {
            machine.restore(&beginning.state);
            machine.heap.set_limits(limits);
        }
        machine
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

    /// The location of the variable that the redex looks up or assigns, if it does either.
    pub fn sought(&self) -> Option<Location> {
        use DefinitionRedex::{Assign, DefinedName, Unbound};
        use LaterRedex::{Definition, Strategy};
        let Control { node, redex } = self.control()?;
        let is_later_variable = matches!(
            redex,
            Redex::Later(Strategy(_) | Definition(DefinedName { .. } | Unbound | Assign { .. }))
        );
        if !is_later_variable && !matches!(redex, Redex::LookUp { .. }) {
            return None;
        }
        self.locate(self.program.tree.nodes[node].reference()?.address, self.registers.env)
    }

    /// The frame of the redex, which may be a hidden one.
    pub fn env(&self) -> FrameId {
        self.registers.env
    }

    /// The frame at the end of every chain: the global one, or that of a program's parameters.
    pub fn outermost(&self) -> FrameId {
        let is_of_program =
            |&frame: &FrameId| self.scope_of_frame(frame).kind == ScopeKind::Program;
        self.ancestry(self.registers.outermost).find(is_of_program).unwrap_or(FrameId::GLOBAL)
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
        match self.registers.control.redex.evaluated() {
            Evaluated::Value(value) => Some(value),
            Evaluated::None | Evaluated::Operands(_) => self.continuation.last_operand(),
        }
    }

    /// At most `most` of the values that the redex holds.
    pub fn values_of_redex(&self, most: usize) -> Vec<Value> {
        match self.registers.control.redex.evaluated() {
            Evaluated::None => vec![],
            Evaluated::Value(value) => vec![value],
            Evaluated::Operands(operands) => {
                self.values(operands).iter().take(most).copied().collect()
            }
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

    pub fn world(&self) -> &World {
        &self.registers.world
    }

    /// The end of what the program has printed.
    pub fn transcript(&self) -> &Rc<String> {
        &self.registers.world.transcript
    }
}
