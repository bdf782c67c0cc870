//! Finding which holder a tick copies a value from, by *dyeing* it.
//!
//! `(cadr '(7 7))` gives 7, and two cells hold one. So the tick is taken again, with a value that no
//! program has in one cell at a time:
//!
//!     (cadr '(● 7))  →  7
//!     (cadr '(7 ●))  →  ●     the second cell is the source
//!     (+ ● 0)        fails    so the 7 of (+ 7 0) is computed, and not copied
//!
//! This needs to know nothing of any rule or built-in, and so cannot disagree with one. A rule that
//! looks at a value before it passes that on, as a contract does, will not take the dye. It is given
//! a value of the same type instead. If that too proves nothing, the source is unknown.

use std::collections::VecDeque;

use foldhash::HashSet;

use super::footprint::Halves;
use crate::machine::{
    Cells, Heap, Holder, Machine, Pair, Redex, Snapshot, Value, identity_of_float,
};
use crate::syntax::{ConstantId, Kind, NodeId, Symbol};

/// The nearest few holders are searched first, since a list that is walked may be very long.
const FIRST_REACH: usize = 64;
/// This many suspects are dyed one at a time. More are dyed by halves.
const FEW: usize = 16;
const MOST_TRIALS: usize = 400;

/// Where the value that a tick writes has come from.
pub enum Source {
    Copied(Holder),
    Literal(NodeId),
    /// The tick has made the value.
    Made,
    Unknown,
}

#[derive(Clone, Copy, PartialEq)]
enum Suspect {
    Holder(Holder),
    Constant(ConstantId),
}

#[derive(Clone, Copy)]
enum Dye {
    Foreign,
    /// A value of the same type: a copy of an object, or an atom this far from the true one.
    Akin(i8),
}

#[derive(PartialEq)]
enum Finding {
    /// The dye has come to the holder that is written.
    Shows,
    Absent,
    /// The tick has gone another way, which proves nothing.
    Upset,
}

/// The part of a tick's outcome that a dye must leave alone.
#[derive(PartialEq)]
struct Course {
    next_redex: NodeId,
    operands: usize,
    cells_made: usize,
}

struct Experiment<'a> {
    machine: &'a mut Machine,
    start: Snapshot,
    written: Holder,
    value: Value,
    course: Course,
    trials: usize,
    was_upset: bool,
}

impl Machine {
    /// Where the value comes from that the next tick will put in `written`. The machine is left at
    /// some moment of the same run.
    pub fn source_of(&mut self, written: Holder) -> Source {
        let before = self.snapshot();
        let source = self.experiment(written).unwrap_or(Source::Unknown);
        self.restore(&before);
        source
    }

    fn experiment(&mut self, written: Holder) -> Option<Source> {
        if self.registers.control.redex == Redex::Start {
            // The first tick makes the literals, which must exist before they can be dyed.
            self.link(&self.program.clone()).ok()?;
            if let Holder::Cell(cell) = written {
                return Some(self.literal_with(cell).map_or(Source::Made, Source::Literal));
            }
        }
        let (start, cells, effort) = (self.snapshot(), self.heap.cells.len(), self.effort());
        let halves = self.tick_by_halves(|_| {}).ok()?;
        let (value, course) = (self.value_in(written)?, self.course(cells));
        let work = (self.effort() - effort) as usize + course.cells_made;
        self.restore(&start);

        let is_object = self.heap.has_object(value);
        // Arithmetic on a number nearby may give that same number, which would pass for a copy.
        let may_be_computed = self.registers.control.redex.works_on_data()
            && halves.result.is_some()
            && !matches!(written, Holder::Cell(_))
            && !is_object;
        let dyes = [Dye::Foreign, Dye::Akin(1), Dye::Akin(-1)];
        let dyes = &dyes[..if may_be_computed { 1 } else { dyes.len() }];

        let mut experiment = Experiment {
            machine: self,
            start,
            written,
            value,
            course,
            trials: 0,
            was_upset: false,
        };
        let mut reach = FIRST_REACH + 8 * work;
        loop {
            let (suspects, is_all) = experiment.machine.suspects(value, &halves, reach);
            match experiment.sources_among(&suspects, dyes)?[..] {
                [Suspect::Holder(holder)] => return Some(Source::Copied(holder)),
                [Suspect::Constant(constant)] => return experiment.literal(constant, &halves),
                [] if !is_all => reach *= 64,
                [] if !is_object && (may_be_computed || !experiment.was_upset) => {
                    return Some(Source::Made);
                }
                _ => return None,
            }
        }
    }

    fn course(&self, cells_before: usize) -> Course {
        Course {
            next_redex: self.registers.control.node,
            operands: self.continuation.all_operands().len(),
            cells_made: self.heap.cells.len() - cells_before,
        }
    }

    /// The holders of `value` that the next tick could read, in the nearest `reach` objects, and
    /// whether there are no more objects than that.
    fn suspects(&self, value: Value, halves: &Halves, reach: usize) -> (Vec<Suspect>, bool) {
        const HIDDEN_FRAMES: usize = 8;
        let operands = self.continuation.all_operands().len();
        let mut holders = Vec::from_iter((halves.unchanged..operands).map(Holder::Operand));
        let mut redex = self.registers.control.redex;
        holders.extend(redex.held_mut().map(|_| Holder::Operand(operands)));

        // These give decomposition a value without a step: a literal, an operator, a hidden variable.
        let mut suspects = vec![];
        for &node in &halves.reached {
            let node = &self.program.tree.nodes[node];
            if let Kind::Literal(constant) = node.kind
                && is_identical(self.heap.constant(constant), value)
                && !suspects.contains(&Suspect::Constant(constant))
            {
                suspects.push(Suspect::Constant(constant));
            }
            let named = node
                .reference()
                .and_then(|it| self.locate(it.global().map(|_| it.address)?, self.env()));
            holders.extend(named.map(|it| self.holder_at(it)).filter(|it| !holders.contains(it)));
        }
        let waiting = self.layers().take(HIDDEN_FRAMES).map(|layer| layer.env);
        let frames = [self.env()].into_iter().chain(waiting);
        let frames = frames.flat_map(|frame| self.ancestry(frame).take(HIDDEN_FRAMES));
        let hidden = frames.filter(|&frame| self.scope_of_frame(frame).is_hidden());
        let slots = Vec::from_iter(hidden.map(|frame| self.heap.frame(frame).slots));

        let held = holders.iter().filter_map(|&holder| self.value_in(holder));
        let held = held.chain(self.continuation.rest().map(Value::Captured)).collect();
        let (cells, is_all) = self.heap.nearest_cells(&slots, held, reach);
        holders.extend(cells.into_iter().map(Holder::Cell));
        holders.retain(|&holder| self.value_in(holder).is_some_and(|it| is_identical(it, value)));
        suspects.extend(holders.into_iter().map(Suspect::Holder));
        (suspects, is_all)
    }

    /// The literal that `cell` is a part of.
    fn literal_with(&self, cell: u32) -> Option<NodeId> {
        let tree = &self.program.tree;
        tree.walk().find(|&node| {
            let Kind::Literal(constant) = tree.nodes[node].kind else { return false };
            self.heap
                .nearest_cells(&[], vec![self.heap.constant(constant)], usize::MAX)
                .0
                .contains(&cell)
        })
    }
}

impl Experiment<'_> {
    /// The suspects whose dye shows, by the first dye that shows at all. Gives up after many trials.
    fn sources_among(&mut self, suspects: &[Suspect], dyes: &[Dye]) -> Option<Vec<Suspect>> {
        let mut sources = vec![];
        for &dye in dyes {
            let mut groups =
                Vec::from_iter(suspects.chunks(if suspects.len() <= FEW { 1 } else { usize::MAX }));
            let mut was_upset = false;
            while let Some(group) = groups.pop() {
                self.trials += 1;
                if self.trials > MOST_TRIALS {
                    return None;
                }
                let finding = self.trial(group, dye, |_, _| {});
                match (finding, group) {
                    (Finding::Absent, _) => {}
                    (Finding::Shows, &[only]) => sources.push(only),
                    (Finding::Upset, [_]) => was_upset = true,
                    _ => groups.extend(group.chunks(group.len().div_ceil(2))),
                }
            }
            self.was_upset |= was_upset;
            if !sources.is_empty() || !was_upset {
                break;
            }
        }
        // The value that a lookup holds is only a copy of its variable's.
        let held = Suspect::Holder(Holder::Operand(self.machine.continuation.all_operands().len()));
        for source in sources.iter_mut().filter(|source| **source == held) {
            *source = Suspect::Holder(self.machine.holder_of_held()?);
        }
        sources.dedup();
        Some(sources)
    }

    /// Takes the tick with the suspects dyed, lets `look` see the outcome and the dye, and goes back.
    fn trial(
        &mut self,
        suspects: &[Suspect],
        dye: Dye,
        look: impl FnOnce(&Machine, Value),
    ) -> Finding {
        let machine = &mut *self.machine;
        let cells_without_dye = machine.heap.cells.len();
        let dye = machine.heap.dye(self.value, dye);
        let cells = machine.heap.cells.len();
        let mut written = self.written;
        if let Holder::Cell(cell) = &mut written
            && *cell as usize >= cells_without_dye
        {
            *cell += (cells - cells_without_dye) as u32;
        }
        for &suspect in suspects {
            if let Suspect::Holder(holder) = suspect {
                machine.put(holder, dye);
            }
        }
        // A pattern may share its constant with a literal, and must go on fitting.
        let outcome = machine.tick_by_halves(|machine| {
            for &suspect in suspects {
                if let Suspect::Constant(constant) = suspect {
                    machine.heap.constants.set(constant.index(), dye);
                }
            }
        });
        let is_on_course = outcome.is_ok() && machine.course(cells) == self.course;
        let finding = match machine.value_in(written).filter(|_| is_on_course) {
            Some(found) if is_identical(found, self.value) => Finding::Absent,
            Some(found) if is_identical(found, dye) => Finding::Shows,
            _ => Finding::Upset,
        };
        look(machine, dye);
        machine.restore(&self.start);
        finding
    }

    /// Which of the literals that share `constant` is the source. They are pushed as they are reached.
    fn literal(&mut self, constant: ConstantId, halves: &Halves) -> Option<Source> {
        let program = self.machine.program.clone();
        let mut literals = halves.reached.clone();
        literals.retain(|&node| program.tree.nodes[node].kind == Kind::Literal(constant));
        let mut literal = literals.last().copied();
        if let (Holder::Operand(index), [_, _, ..]) = (self.written, &literals[..]) {
            self.trial(&[Suspect::Constant(constant)], Dye::Foreign, |machine, dye| {
                let below = machine.continuation.all_operands().iter().take(index);
                let in_order = literals.get(below.filter(|&&it| it == dye).count());
                // Operands that were evaluated from the right have been turned round by now.
                let offset = index.checked_sub(machine.operands_of_redex().range().start);
                let of_redex = offset.and_then(|it| machine.redex_node(&program).children.get(it));
                literal = of_redex.filter(|it| literals.contains(it)).or(in_order).copied();
            });
        }
        // A literal of a rewrite rule stands in no text, so its built-in has made the value.
        literal.map(|it| if program.is_library(it) { Source::Made } else { Source::Literal(it) })
    }
}

impl Machine {
    fn put(&mut self, holder: Holder, value: Value) {
        match holder {
            Holder::Operand(index) if index < self.continuation.all_operands().len() => {
                self.continuation.set_operand(index, value)
            }
            Holder::Operand(_) => {
                self.registers.control.redex.held_mut().into_iter().for_each(|held| *held = value)
            }
            Holder::Cell(cell) => self.heap.cells.set(cell as usize, value),
            Holder::Global(global) => self.heap.globals.set(global.index(), value),
            Holder::Text(_) | Holder::Answer => {}
        }
    }
}

impl Heap {
    /// A value to stand in the place of `value`, and that can be told from it.
    #[allow(clippy::wildcard_enum_match_arm, reason = "any other value has no kin")]
    fn dye(&mut self, value: Value, dye: Dye) -> Value {
        let foreign = Value::Symbol(Symbol::new("●"));
        let Dye::Akin(distance) = dye else { return foreign };
        let parts = value.cells().map(|cells| self.cells(cells).to_vec()).unwrap_or_default();
        let copy = self.allocate(parts);
        match value {
            Value::Bool(truth) => Value::Bool(!truth),
            Value::Int(n) => Value::Int(n.wrapping_add(distance.into())),
            Value::Float(x) => Value::Float(if distance > 0 { x.next_up() } else { x.next_down() }),
            Value::Char(c) => char::from_u32(u32::from(c).wrapping_add_signed(distance.into()))
                .map_or(foreign, Value::Char),
            Value::Nil => self.cons(foreign, Value::Nil),
            Value::Big(id) => {
                self.add_number((*self.numbers[id.index()]).clone()).unwrap_or(foreign)
            }
            Value::Text(id) => self.add_text(self.text(id).to_vec()),
            Value::Closure(id) => self.add_closure(*self.closure(id)),
            Value::Pair(pair) => Value::Pair(Pair { start: copy.start, ..pair }),
            Value::Vector(_) => Value::Vector(copy),
            Value::Record(shape, _) => Value::Record(shape, copy.start),
            Value::Promise(_) => Value::Promise(copy.start),
            Value::Stream(_) => Value::Stream(copy.start),
            Value::Table(_) => Value::Table(copy.start),
            Value::Object(class, _) => Value::Object(class, copy.start),
            _ => foreign,
        }
    }

    /// The cells of `objects`, and of the data that `values` and those lead to, the nearest first.
    /// Stops after `most` objects, and says whether it has come to the end.
    fn nearest_cells(
        &self,
        objects: &[Cells],
        values: Vec<Value>,
        most: usize,
    ) -> (Vec<u32>, bool) {
        let frames = objects.iter().map(|&cells| Value::Vector(cells));
        let mut pending = VecDeque::from_iter(values.into_iter().chain(frames));
        let (mut cells, mut seen, mut links) = (vec![], HashSet::default(), HashSet::default());
        while let Some(value) = pending.pop_front() {
            if seen.len() + links.len() > most {
                return (cells, false);
            }
            if let Value::Captured(id) = value
                && links.insert(id)
            {
                pending.push_back(Value::Vector(self.link(id).held));
                pending.extend(self.link(id).outer.map(Value::Captured));
            } else if let Some(object) = value.cells()
                && seen.insert(object)
            {
                cells.extend(object.range().map(|cell| cell as u32));
                pending.extend(self.cells(object));
            }
        }
        (cells, true)
    }
}

fn is_identical(a: Value, b: Value) -> bool {
    match (a, b) {
        (Value::Float(x), Value::Float(y)) => identity_of_float(x) == identity_of_float(y),
        _ => a == b,
    }
}
