//! Small expressions such as `(- n 1)` and `(null? (cdr l))`, compiled before the run starts.
//!
//! A calculation is a primitive whose operands are small integers, variables or other calculations.
//! The ticks that it stands for can be counted from the text alone.

use super::{Primitive, Shortcuts};
use crate::machine::{Clock, Machine, Program, Value};
use crate::syntax::{Address, Datum, GlobalId, Kind, NodeId, Number};

/// The longest calculation. More ticks would seldom fit before a pause, and would recurse further.
const MOST_TICKS: u64 = 16;

#[derive(Clone, Copy)]
pub(super) struct Calculation {
    primitive: Primitive,
    inputs: Inputs,
    /// What the calculation's steps add to the clock.
    pub cost: Clock,
}

#[derive(Clone, Copy)]
enum Inputs {
    One(Operand),
    Two(Operand, Operand),
    /// The commonest pair of operands, as in `(- n 1)`, which is spared a `match` on each.
    LocalAndInt(Local, i64),
}

#[derive(Clone, Copy)]
enum Operand {
    Int(i64),
    Local(Local),
    Global(GlobalId),
    Nested(NodeId),
}

/// A variable that lies `depth` frames out.
#[derive(Clone, Copy)]
pub(super) struct Local {
    pub depth: u32,
    pub slot: u32,
}

impl Calculation {
    /// Compiles an application, if it is a calculation. `known` has the shortcuts of the arguments.
    pub(super) fn compile(
        program: &Program,
        known: &Shortcuts,
        primitive: Primitive,
        arguments: &[NodeId],
    ) -> Option<Calculation> {
        let mut cost = Clock::STEP_OF_BOTH;
        let mut operand = |node| Operand::compile(program, known, node, &mut cost);
        let inputs = match *arguments {
            [only] => Inputs::One(operand(only)?),
            [first, second] => match (operand(first)?, operand(second)?) {
                (Operand::Local(local), Operand::Int(n)) => Inputs::LocalAndInt(local, n),
                (first, second) => Inputs::Two(first, second),
            },
            _ => return None,
        };
        (cost.ticks <= MOST_TICKS).then_some(Calculation { primitive, inputs, cost })
    }

    /// The value in the current frame, or `None` to decline. Neither changes the machine.
    #[inline(always)]
    pub(super) fn value(&self, machine: &Machine, program: &Program) -> Option<Value> {
        let (a, b) = match &self.inputs {
            Inputs::LocalAndInt(local, n) => (as_integer(local.value(machine)?)?, *n),
            Inputs::Two(first, second) => {
                (first.integer(machine, program)?, second.integer(machine, program)?)
            }
            Inputs::One(only) => {
                let only = only.value(machine, program)?;
                // Looking up a procedure, a thunk or no value is not the step that was counted.
                if only.is_procedure() || matches!(only, Value::Unassigned | Value::Thunk(..)) {
                    return None;
                }
                return self.primitive.on_one(machine.heap(), only);
            }
        };
        self.primitive.on_integers(a, b)
    }
}

impl Operand {
    /// Compiles the operand `id`, and adds its steps to `cost`.
    fn compile(
        program: &Program,
        known: &Shortcuts,
        id: NodeId,
        cost: &mut Clock,
    ) -> Option<Operand> {
        let kind = program.tree.nodes[id].kind;
        if let Kind::Literal(constant) = kind {
            let Datum::Number(Number::Integer(n)) = &program.tree.constants[constant] else {
                return None;
            };
            return n.try_into().ok().map(Operand::Int);
        }
        let Kind::Variable(reference) = kind else {
            cost.add(known.calculation(id)?.cost);
            return Some(Operand::Nested(id));
        };
        match reference.address {
            Address::Local { depth, slot, lifted } => {
                cost.add(if lifted { Clock::STEP_OF_BOTH } else { Clock::STEP_OF_ENV });
                Some(Operand::Local(Local { depth, slot }))
            }
            Address::Global(global) => {
                cost.add(Clock::STEP_OF_BOTH);
                Some(Operand::Global(global))
            }
            Address::Unresolved | Address::Search(_) | Address::Hidden(_) => None,
        }
    }

    #[inline(always)]
    fn integer(&self, machine: &Machine, program: &Program) -> Option<i64> {
        // Each arm looks at its own value, which is much faster than merging them first.
        match *self {
            Operand::Int(n) => Some(n),
            Operand::Local(local) => as_integer(local.value(machine)?),
            Operand::Global(global) => as_integer(machine.heap().global(global)),
            Operand::Nested(node) => as_integer(value_of_nested(machine, program, node)?),
        }
    }

    #[inline(always)]
    fn value(&self, machine: &Machine, program: &Program) -> Option<Value> {
        match *self {
            Operand::Int(n) => Some(Value::Int(n)),
            Operand::Local(local) => local.value(machine),
            Operand::Global(global) => Some(machine.heap().global(global)),
            Operand::Nested(node) => value_of_nested(machine, program, node),
        }
    }
}

impl Local {
    /// The variable's value. A broken address is left for the long way to report at the right step.
    #[inline(always)]
    pub(super) fn value(self, machine: &Machine) -> Option<Value> {
        let frame = machine.heap().frame(machine.ancestor(machine.env(), self.depth));
        machine.heap().cells.get((frame.slots.start + self.slot) as usize).copied()
    }
}

#[inline(always)]
fn as_integer(value: Value) -> Option<i64> {
    if let Value::Int(n) = value { Some(n) } else { None }
}

/// A nested calculation's value. The detour stops `Calculation::value` being inlined into itself.
#[inline(never)]
fn value_of_nested(machine: &Machine, program: &Program, node: NodeId) -> Option<Value> {
    program.shortcuts.calculation(node)?.value(machine, program)
}
