//! Where the references into the heap are.
//!
//! The collector goes over the state twice: once to mark what is reached, and once to redirect
//! each reference to where its object has moved. Both passes use the definitions here, so they
//! cannot disagree. Every field is named, so that a new one cannot be forgotten.

use super::heap::Captured;
use super::paged::{Item, Paged};
use super::value::Tracer;
use super::{
    CallRedex, Cells, CheckRedex, Closure, ConditionalRedex, Control, ControlRedex, DataRedex,
    DefinitionRedex, Frame, LaterRedex, LoopRedex, Pair, PatternRedex, Redex, Registers,
    StrategyRedex, Sum, SumRedex, Value, Waiting,
};

pub(super) trait Trace: Sized {
    /// A copy, with each reference passed through `tracer`.
    fn traced(&self, tracer: &mut impl Tracer) -> Self;

    /// A copy with each reference passed through `tracer`, or `None` if no reference changes.
    #[inline(always)]
    fn retraced(&self, tracer: &mut impl Tracer) -> Option<Self>
    where
        Self: PartialEq,
    {
        let traced = self.traced(tracer);
        if traced == *self { None } else { Some(traced) }
    }
}

impl Trace for Value {
    #[inline(always)]
    fn traced(&self, tracer: &mut impl Tracer) -> Value {
        match *self {
            Value::Pair(pair) => {
                Value::Pair(Pair { start: tracer.cells(pair.cells()).start, ..pair })
            }
            Value::Vector(cells) => Value::Vector(tracer.cells(cells)),
            Value::Record(shape, start) => {
                Value::Record(shape, tracer.cells(shape.cells(start)).start)
            }
            Value::Promise(start) => Value::Promise(tracer.cells(Cells::of_promise(start)).start),
            Value::Stream(start) => Value::Stream(tracer.cells(Cells::of_stream(start)).start),
            Value::Table(start) => Value::Table(tracer.cells(Cells::of_table(start)).start),
            Value::Object(class, start) => {
                Value::Object(class, tracer.cells(class.cells(start)).start)
            }
            Value::Captured(link) => Value::Captured(tracer.captured(link)),
            Value::Big(number) => Value::Big(tracer.number(number)),
            Value::Text(text) => Value::Text(tracer.text(text)),
            Value::Closure(closure) => Value::Closure(tracer.closure(closure)),
            Value::Thunk(expression, frame) => Value::Thunk(expression, tracer.frame(frame)),

            Value::Unassigned
            | Value::Void
            | Value::Nil
            | Value::Bool(_)
            | Value::Int(_)
            | Value::Float(_)
            | Value::Char(_)
            | Value::Symbol(_)
            | Value::Singleton(_)
            | Value::Builtin(..) => *self,
        }
    }
}

impl Trace for Frame {
    fn traced(&self, tracer: &mut impl Tracer) -> Frame {
        let Frame { number, parent, scope, slots, site } = *self;
        Frame { number, parent: tracer.frame(parent), scope, slots: tracer.cells(slots), site }
    }
}

impl Trace for Closure {
    fn traced(&self, tracer: &mut impl Tracer) -> Closure {
        let Closure { lambda, scope, env, owner, is_curried } = *self;
        Closure { lambda, scope, env: tracer.frame(env), owner, is_curried }
    }
}

impl Trace for Waiting {
    #[inline]
    fn traced(&self, tracer: &mut impl Tracer) -> Waiting {
        // What an expression holds while it waits is on the continuation's other stacks.
        let Waiting { node, env, wait } = *self;
        Waiting { node, env: tracer.frame(env), wait }
    }
}

impl Trace for Captured {
    fn traced(&self, tracer: &mut impl Tracer) -> Captured {
        let Captured { waiting, held, outer, extent, height } = *self;
        Captured {
            waiting: waiting.traced(tracer),
            held: tracer.cells(held),
            outer: outer.map(|link| tracer.captured(link)),
            extent: extent.map(|link| tracer.captured(link)),
            height,
        }
    }
}

impl Trace for Sum {
    fn traced(&self, tracer: &mut impl Tracer) -> Sum {
        let Sum { node, plus, index, from, to, at, total, finished, latest } = *self;
        Sum {
            node,
            plus,
            index,
            from: from.traced(tracer),
            to: to.traced(tracer),
            at: at.traced(tracer),
            total: total.traced(tracer),
            finished,
            latest: latest.map(|term| term.traced(tracer)),
        }
    }
}

impl Trace for Redex {
    #[rustfmt::skip]
    fn traced(&self, tracer: &mut impl Tracer) -> Redex {
        use {CheckRedex::*, ConditionalRedex::*, ControlRedex::*, DataRedex::*, DefinitionRedex::*};
        use {LaterRedex::*, PatternRedex::*, StrategyRedex::*, SumRedex::*};
        let mut redex = *self;
        match &mut redex {
            Redex::LookUp { value } | Redex::Return { value }
            | Redex::Sum(AddFirstTerm { sum: _, term: value } | AddTerm { sum: _, term: value })
            | Redex::Later(
                Conditional(If { form: _, test: value } | Cond { index: _, test: value })
                | Conditional(And { index: _, test: value } | Or { index: _, test: value })
                | Conditional(Case { key: value } | Discard { index: _, value } | Empty { value })
                | Definition(DefinedName { value } | Alias { value })
                | Definition(Define { value } | Assign { value }) | Data(Stream { head: value })
                | Control(DefineValues { formals: _, value } | Leave { value } | Proceed { value })
            ) => *value = value.traced(tracer),
            Redex::Sum(EmptySum { from, to } | FirstTerm { from, to }) => {
                (*from, *to) = (from.traced(tracer), to.traced(tracer));
            }
            Redex::Later(Strategy(Argument { written_in, .. } | Definiens { written_in, .. })) => {
                *written_in = tracer.frame(*written_in);
            }

            // These redexes hold at most operands and sums, which are traced with the continuation.
            Redex::Start | Redex::Lambda | Redex::Program | Redex::Call { .. } | Redex::Let { .. }
            | Redex::Apply { .. } | Redex::Sum(NextTerm { .. } | FinishSum { .. })
            | Redex::Later(
                Conditional(Unwrap { .. }) | Definition(Unbound | DefineRecord { .. })
                | Data(Construct { .. } | Template { .. } | Delay) | Call(CallRedex::Partial { .. })
                | Pattern(Match { .. } | Guard { .. })
                | Loop(LoopRedex::Loop { .. } | LoopRedex::Turn { .. })
                | Control(Operate { .. } | OperateInPlace { .. } | Open { .. } | Capture { .. })
                | Control(Choose { .. } | Enter { .. } | Receive { .. })
                | Check(MissedError { .. } | Refused { .. } | Monitor { .. })
            ) => {}
        }
        redex
    }
}

/// The recent frames are left to the collector, since the program itself cannot reach them.
impl Trace for Registers {
    fn traced(&self, tracer: &mut impl Tracer) -> Registers {
        let mut world = self.world.clone();
        world.window.picture = world.window.picture.traced(tracer);
        Registers {
            control: Control { node: self.control.node, redex: self.control.redex.traced(tracer) },
            env: tracer.frame(self.env),
            outermost: tracer.frame(self.outermost),
            answer: self.answer.traced(tracer),
            choices: self.choices.traced(tracer),
            checks: self.checks.clone(),
            clock: self.clock,
            halt: self.halt.clone(),
            form: self.form,
            defining: self.defining,
            frames_made: self.frames_made,
            recent_frames: self.recent_frames,
            finished_sum: self.finished_sum.as_ref().map(|sum| sum.traced(tracer)),
            world,
            last_slow_tick: self.last_slow_tick,
        }
    }
}

impl<T: Item + Trace + PartialEq> Paged<T> {
    /// Shows `tracer` the references of every item.
    pub(super) fn trace(&self, tracer: &mut impl Tracer) {
        for item in self.iter() {
            if tracer.gives_up() {
                return;
            }
            item.traced(tracer);
        }
    }

    /// Replaces each reference by what `tracer` gives. An unchanged item leaves its page shared.
    pub(super) fn retrace(&mut self, tracer: &mut impl Tracer) {
        for index in 0..self.len() {
            if tracer.gives_up() {
                return;
            }
            if let Some(item) = self[index].retraced(tracer) {
                self.set(index, item);
            }
        }
    }
}
