//! One tick, taken slowly: what it wrote, and what it plainly copied.
//!
//! A value that is handed round a loop a million times is only ever looked up, passed and returned.
//! Those rules copy a run of holders whole, which is noted here, so following them needs no replay.

use crate::machine::{
    ActivationKind, Clock, ConditionalRedex, Control, ControlRedex, DefinitionRedex, Earlier,
    Event, Frame, Heap, Holder, Journal, LaterRedex, Machine, Move, Outcome, Probe, Program, Redex,
    ShortCircuit, Value, Wait, broken, invariants,
};
use crate::syntax::{Address, NodeId, ScopeKind, Symbol, Tree};

pub struct Footprint {
    /// The moment just before the tick.
    pub before: Clock,
    /// The redex's expression, in the user's text.
    pub site: NodeId,
    control: Control,
    /// What the tick wrote, or `None` if it failed, and so left all as it was.
    journal: Option<Journal>,
    copied: Option<Copied>,
    /// The last frame that the tick made.
    frame: Option<Frame>,
    /// The procedure whose call the tick returns from.
    returning: Option<Symbol>,
    /// The place of the redex's own value, which is the one that a return gives.
    held: Holder,
}

/// `count` holders in a row, which were given the values of as many others.
#[derive(Clone, Copy)]
struct Copied {
    to: Holder,
    from: Holder,
    count: usize,
}

/// How a step moved a value, in the terms of the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passage {
    Passed {
        procedure: Symbol,
        parameter: Symbol,
    },
    Bound(Symbol),
    Defined(Symbol),
    Assigned(Symbol),
    /// A global, or a variable that changes, was looked up.
    Read(Symbol),
    Returned(Symbol),
    Stored,
    Taken,
    HandedOn,
}

/// What the two halves of a tick have done.
#[derive(Default)]
pub(super) struct Halves {
    /// The place of the value that the contraction gave, if it gave one.
    pub result: Option<usize>,
    /// Whether decomposition has left that value where it was.
    pub is_result_in_place: bool,
    /// How many operands the tick has left as they were.
    pub unchanged: usize,
    /// The expressions that decomposition went down into.
    pub reached: Vec<NodeId>,
    must_collect: bool,
}

impl Probe for Halves {
    fn notice(&mut self, event: Event, _: &Heap) {
        if let Event::Reached(node) = event {
            self.reached.push(node);
        }
    }
}

impl Machine {
    /// Takes a tick but for its collection, and lets `between` change the machine halfway.
    pub(super) fn tick_by_halves(&mut self, between: impl FnOnce(&mut Self)) -> Outcome<Halves> {
        let program = self.program.clone();
        let mut halves = Halves::default();
        self.continuation.take_unchanged_operands();
        self.horizon = 0;
        self.registers.clock.count(&self.registers.control.redex);
        invariants::containing_panics(|| {
            let next = match self.contract_apart(&program, &mut ()) {
                Ok(next) => next,
                Err(fault) => self.unwind(&program, fault, &mut ().erased())?,
            };
            let height = self.continuation.all_operands().len();
            halves.result = height.checked_sub(1).filter(|_| matches!(next, Move::Up { .. }));
            halves.unchanged = self.continuation.take_unchanged_operands();
            halves.must_collect = self.heap.is_collection_due();

            between(self);
            self.decompose_apart(&program, next, &mut halves)?;
            let unchanged = self.continuation.take_unchanged_operands();
            // A redex that holds its one value takes that off the stack, and keeps its place.
            let is_held = halves.reached.is_empty()
                && halves.result == Some(unchanged)
                && self.continuation.all_operands().len() == unchanged;
            halves.is_result_in_place = unchanged >= height || is_held;
            halves.unchanged = halves.unchanged.min(unchanged);
            Ok(())
        })?;
        Ok(halves)
    }

    /// Takes a tick that the run has taken before, and says what it did.
    pub fn tick_with_footprint(&mut self) -> Footprint {
        let program = self.program.clone();
        let (before, control) = (self.clock(), self.registers.control);
        let site = self.site(control.node, self.registers.env);
        let (returning, frames) = (self.returning_procedure(), self.heap.frames.len());
        let held = Holder::Operand(self.continuation.all_operands().len());
        let mut copied = self.plain_copy(&program, held);

        self.begin_journal();
        let halves = self.tick_by_halves(|_| {});
        let frame = self.heap.frames[frames..].last().copied();
        let halves = halves.and_then(|halves| {
            if halves.must_collect { self.make_room().map(|()| halves) } else { Ok(halves) }
        });
        let journal = self.end_journal().ok_or_else(|| broken("a tick has lost its journal"));
        let journal = match halves.and_then(|halves| Ok((halves, journal?))) {
            Ok((halves, mut journal)) => {
                let is_in_place = |index| halves.result == Some(index) && halves.is_result_in_place;
                copied.take_if(|it| matches!(it.to, Holder::Operand(index) if !is_in_place(index)));
                journal.operands = halves.unchanged;
                Some(journal)
            }
            Err(fault) => {
                self.fail(fault.diagnostic);
                None
            }
        };
        Footprint { before, site, control, journal, copied, frame, returning, held }
    }

    fn returning_procedure(&self) -> Option<Symbol> {
        let (Redex::Return { .. }, waiting) =
            (self.registers.control.redex, self.continuation.innermost()?)
        else {
            return None;
        };
        let Wait::Return { kind: ActivationKind::Call, .. } = waiting.wait else { return None };
        Some(self.scope_of_frame(self.call_frame(waiting.env)?).label)
    }

    /// What the next tick will copy, if its rule is one of the plainest.
    #[allow(clippy::wildcard_enum_match_arm, reason = "the dye finds any other rule's copies")]
    fn plain_copy(&self, program: &Program, held: Holder) -> Option<Copied> {
        use ConditionalRedex::{And, Cond, Or};
        use DefinitionRedex::{Assign, Define};
        let redex = self.registers.control.redex;
        let one = |to, from| Some(Copied { to, from, count: 1 });
        let bound = match redex {
            Redex::Call { parts } if self.plain_callee(program, parts).is_some() => parts.skip(1),
            Redex::Let { values } => values,
            _ if redex.is_lookup() => return one(held, self.variable_holder()?),
            Redex::Return { .. } => {
                let wait = self.continuation.innermost()?.wait;
                let is_promise = matches!(wait, Wait::Return { kind: ActivationKind::Promise, .. });
                return one(held, held).filter(|_| !is_promise);
            }
            Redex::Later(LaterRedex::Conditional(
                And { test, .. } | Or { test, .. } | Cond { test, .. },
            )) => {
                // A language may give a boolean in place of any other value that decides.
                let is_kept = program.truth.short_circuit == ShortCircuit::GivesTest;
                return one(held, held).filter(|_| is_kept || matches!(test, Value::Bool(_)));
            }
            Redex::Later(LaterRedex::Definition(Define { .. } | Assign { .. })) => {
                return one(self.variable_holder()?, held);
            }
            _ => return None,
        };
        let (to, from) = (self.heap.cells.len() as u32, bound.range().start);
        Some(Copied { to: Holder::Cell(to), from: Holder::Operand(from), count: bound.len() })
    }
}

impl Footprint {
    /// What `holder`, as it is just after the tick, was before.
    pub fn earlier(&self, holder: Holder) -> Earlier {
        self.journal.as_ref().map_or(Earlier::Kept(holder), |journal| journal.earlier(holder))
    }

    /// The holder from which the tick has plainly copied the value of `written`, if it has.
    pub fn plain_source(&self, written: Holder) -> Option<Holder> {
        let Copied { to, from, count } = self.copied?;
        let (Holder::Cell(first), Holder::Cell(cell), Holder::Operand(start)) = (to, written, from)
        else {
            return (written == to).then_some(from);
        };
        let offset = cell.checked_sub(first)? as usize;
        (offset < count).then_some(Holder::Operand(start + offset))
    }

    /// How the tick moved a value from `source` to `written`, unless that is too slight to tell: a
    /// lookup of a variable that never changes, or a move inside the machine.
    pub fn passage(&self, tree: &Tree, written: Holder, source: Holder) -> Option<Passage> {
        use DefinitionRedex::{Assign, Define};
        let Control { node, redex } = self.control;
        if let (Some(frame), Holder::Cell(cell)) = (self.frame, written)
            && frame.slots.range().contains(&(cell as usize))
        {
            let scope = &tree.scopes[frame.scope];
            let variable = scope.variables.get((cell - frame.slots.start) as usize);
            let name = tree.symbol_of(*variable.filter(|_| !scope.is_hidden())?);
            return Some(match scope.kind == ScopeKind::Procedure {
                true => Passage::Passed { procedure: scope.label, parameter: name },
                false => Passage::Bound(name),
            });
        }
        let is_in_variable = matches!(written, Holder::Cell(_) | Holder::Global(_));
        match (redex, tree.nodes[node].reference()) {
            (Redex::Later(LaterRedex::Definition(Define { .. })), Some(it)) if is_in_variable => {
                Some(Passage::Defined(it.name.symbol))
            }
            (Redex::Later(LaterRedex::Definition(Assign { .. })), Some(it)) if is_in_variable => {
                Some(Passage::Assigned(it.name.symbol))
            }
            (_, Some(it)) if redex.is_lookup() && !is_in_variable => {
                let is_fixed = matches!(it.address, Address::Local { lifted: false, .. });
                (!is_fixed).then_some(Passage::Read(it.name.symbol))
            }
            _ if redex.works_on_data() => match (written, source) {
                (Holder::Cell(_), _) => Some(Passage::Stored),
                (_, Holder::Cell(_)) if !tree.nodes[node].is_library => Some(Passage::Taken),
                _ => None,
            },
            (Redex::Later(LaterRedex::Control(ControlRedex::DefineValues { .. })), _) => {
                Some(Passage::HandedOn)
            }
            (
                Redex::Call { .. }
                | Redex::Later(LaterRedex::Control(ControlRedex::Operate { .. })),
                _,
            ) => (self.frame.is_none()).then_some(Passage::HandedOn),
            _ if source == self.held => self.returning.map(Passage::Returned),
            _ => None,
        }
    }
}
