//! Small expressions such as `(- n 1)` and `(null? (cdr l))`, compiled before the run starts.
//!
//! A shortcut is a primitive whose operands are small integers, variables or other shortcuts. The
//! ticks that it stands for can be counted from the text alone.

use super::Primitive;
use crate::machine::*;
use crate::syntax::{Address, BuiltinId, Datum, GlobalId, Kind, Node, NodeId, Number};

/// A longer one would seldom fit before a pause, and would recurse further on the host's stack.
const MOST_TICKS: u64 = 16;

/// The shortcut of each node that has one.
#[derive(Clone, Default)]
pub struct Shortcuts(Vec<Option<Box<Shortcut>>>);

#[derive(Clone, Copy)]
pub(super) struct Shortcut {
    primitive: Primitive,
    first: Operand,
    second: Option<Operand>,
    /// What its steps add to the clock.
    pub cost: Clock,
}

#[derive(Clone, Copy)]
enum Operand {
    Int(i64),
    Local { depth: u32, slot: u32 },
    Global(GlobalId),
    Nested(NodeId),
}

impl Shortcuts {
    pub fn compile(program: &Program) -> Shortcuts {
        let mut shortcuts = Shortcuts(Vec::with_capacity(program.tree.nodes.len()));
        // A node's children come before it, so theirs are known by the time that it needs them.
        for node in &program.tree.nodes {
            let shortcut = shortcuts.for_node(program, node);
            shortcuts.0.push(shortcut.map(Box::new));
        }
        shortcuts
    }

    #[inline(always)]
    pub(super) fn of(&self, node: NodeId) -> Option<&Shortcut> {
        self.0[node.index()].as_deref()
    }

    fn for_node(&self, program: &Program, node: &Node) -> Option<Shortcut> {
        let (builtin, arguments) = fixed_builtin(program, node)?;
        let primitive = program.builtin(builtin).primitive?;
        let mut cost = Clock::default();
        let mut operand = |node| self.operand(program, node, &mut cost);
        let (first, second) = match *arguments {
            [only] => (operand(only)?, None),
            [first, second] => (operand(first)?, Some(operand(second)?)),
            _ => return None,
        };
        cost.add(Clock::STEP_OF_BOTH);
        (cost.ticks <= MOST_TICKS).then_some(Shortcut { primitive, first, second, cost })
    }

    /// Compiles an operand, and adds its steps to `cost`.
    fn operand(&self, program: &Program, id: NodeId, cost: &mut Clock) -> Option<Operand> {
        let kind = program.tree.nodes[id].kind;
        if let Kind::Literal(constant) = kind {
            let Datum::Number(Number::Integer(n)) = &program.tree.constants[constant] else {
                return None;
            };
            return n.try_into().ok().map(Operand::Int);
        }
        let Kind::Variable(reference) = kind else {
            cost.add(self.of(id)?.cost);
            return Some(Operand::Nested(id));
        };
        match reference.address {
            Address::Local { depth, slot, lifted } => {
                cost.add(if lifted { Clock::STEP_OF_BOTH } else { Clock::STEP_OF_ENV });
                Some(Operand::Local { depth, slot })
            }
            Address::Global(global) => {
                cost.add(Clock::STEP_OF_BOTH);
                Some(Operand::Global(global))
            }
            Address::Unresolved | Address::Search(_) | Address::Hidden(_) => None,
        }
    }
}

/// The built-in that `node` applies, and its arguments, if nothing can change which one that is.
fn fixed_builtin<'a>(program: &Program, node: &'a Node) -> Option<(BuiltinId, &'a [NodeId])> {
    if let Kind::Operator(builtin) = node.kind {
        return Some((builtin, &node.children));
    }
    if let Kind::Call = node.kind
        && let Some((&operator, arguments)) = node.children.split_first()
        && let Kind::Variable(reference) = program.tree.nodes[operator].kind
        && let Address::Global(global) = reference.address
        && let global = &program.tree.globals[global]
        && global.definition.is_none()
        && !global.assigned
        && let Some(&Datum::Builtin(builtin)) = program.predefined.get(&global.name)
        // Under another name it is an alias, and substitution takes a step to its own.
        && program.builtin(builtin).name == global.name
    {
        return Some((builtin, arguments));
    }
    None
}

impl Shortcut {
    /// Its value in the machine's current frame. Nothing is changed, so it can give up at any
    /// point.
    #[inline(always)]
    pub(super) fn take(&self, machine: &Machine, program: &Program) -> Option<Value> {
        if let Some(second) = &self.second {
            let a = self.first.integer(machine, program)?;
            let b = second.integer(machine, program)?;
            return self.primitive.on_integers(a, b);
        }
        let first = self.first.value(machine, program)?;
        // Looking up one of these is not the step that was counted.
        if first.is_procedure() || matches!(first, Value::Unassigned | Value::Thunk(..)) {
            return None;
        }
        self.primitive.on_one(machine.heap(), first)
    }
}

impl Operand {
    #[inline(always)]
    fn integer(&self, machine: &Machine, program: &Program) -> Option<i64> {
        let as_integer = |value| if let Value::Int(n) = value { Some(n) } else { None };
        // Each arm looks at its own value, which is much faster than merging them first.
        match *self {
            Operand::Int(n) => Some(n),
            Operand::Local { depth, slot } => as_integer(local(machine, depth, slot)?),
            Operand::Global(global) => as_integer(machine.heap().global(global)),
            Operand::Nested(node) => as_integer(take_nested(machine, program, node)?),
        }
    }

    #[inline(always)]
    fn value(&self, machine: &Machine, program: &Program) -> Option<Value> {
        match *self {
            Operand::Int(n) => Some(Value::Int(n)),
            Operand::Local { depth, slot } => local(machine, depth, slot),
            Operand::Global(global) => Some(machine.heap().global(global)),
            Operand::Nested(node) => take_nested(machine, program, node),
        }
    }
}

/// A broken address is left to the long way, which reports it at the right step.
#[inline(always)]
fn local(machine: &Machine, depth: u32, slot: u32) -> Option<Value> {
    let frame = machine.heap().frame(machine.ancestor(machine.env(), depth));
    machine.heap().cells.get((frame.slots.start + slot) as usize).copied()
}

/// This one call stops `take` from being inlined into itself.
#[inline(never)]
fn take_nested(machine: &Machine, program: &Program, node: NodeId) -> Option<Value> {
    program.shortcuts.of(node)?.take(machine, program)
}
