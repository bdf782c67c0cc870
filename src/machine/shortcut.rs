//! Small expressions such as `(- n 1)` and `(null? (cdr l))`, evaluated in passing.
//!
//! A shortcut has the same result and adds the same to the clock as taking its steps one by one.
//! It is used only when nobody is waiting to see those steps, and it gives up on anything but the
//! plainest operands, so errors and large numbers always go the long way.

use super::*;
use crate::syntax::{Address, Datum, GlobalId, Kind, Node, NodeId, Number};

/// What a built-in does to small integers or pairs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Add,
    Subtract,
    Multiply,
    Equal,
    Less,
    Greater,
    Car,
    Cdr,
    IsNull,
    IsPair,
    Not,
}

#[derive(Clone, Copy)]
enum Operand {
    Int(i64),
    Local { depth: u32, slot: u32 },
    Global(GlobalId),
    Nested(NodeId),
}

#[derive(Clone, Copy)]
pub struct Shortcut {
    primitive: Primitive,
    /// The second is ignored by a primitive that takes one.
    operands: [Operand; 2],
    pub(super) cost: Clock,
}

/// The shortcut of each node that has one.
pub fn shortcuts(program: &Program) -> Vec<Option<Box<Shortcut>>> {
    let mut found = Vec::with_capacity(program.tree.nodes.len());
    // A node's children come before it.
    for node in &program.tree.nodes {
        found.push(shortcut(program, node, &found).map(Box::new));
    }
    found
}

fn shortcut(program: &Program, node: &Node, earlier: &[Option<Box<Shortcut>>]) -> Option<Shortcut> {
    const MOST_TICKS: u64 = 16;
    let tree = &program.tree;
    let (builtin, children) = match (node.kind, &node.children[..]) {
        (Kind::Operator(builtin), children) => (builtin, children),
        (Kind::Call, [operator, children @ ..]) => {
            let Address::Global(id) = tree.nodes[*operator]
                .reference()
                .filter(|_| tree.nodes[*operator].children.is_empty())?
                .address
            else {
                return None;
            };
            let global = Some(&tree.globals[id])
                .filter(|global| global.definition.is_none() && !global.assigned)?;
            let Datum::Builtin(builtin) = program.predefined.get(&global.name)? else {
                return None;
            };
            (*builtin, children)
        }
        _ => return None,
    };
    let primitive = program.builtin(builtin).primitive?;
    if children.len() != if primitive.is_unary() { 1 } else { 2 } {
        return None;
    }
    let (mut operands, mut cost) = ([Operand::Int(0); 2], Clock::default());
    for (operand, &child) in operands.iter_mut().zip(children) {
        *operand = match tree.nodes[child].kind {
            Kind::Literal(id) if let Datum::Number(Number::Integer(n)) = &tree.constants[id] => {
                Operand::Int(n.try_into().ok()?)
            }
            Kind::Variable(reference) => {
                let (operand, rule) = match reference.address {
                    Address::Local { depth, slot, lifted } => (
                        Operand::Local { depth, slot },
                        if lifted { Rule::Recall } else { Rule::LookUp },
                    ),
                    Address::Global(global) => (Operand::Global(global), Rule::Recall),
                    _ => return None,
                };
                cost.tick(rule);
                operand
            }
            _ => {
                cost.add(earlier[child.index()].as_ref()?.cost);
                Operand::Nested(child)
            }
        };
    }
    cost.tick(Rule::Builtin);
    (cost.ticks <= MOST_TICKS).then_some(Shortcut { primitive, operands, cost })
}

impl Primitive {
    pub const fn of(operation: arithmetic::Operation) -> Option<Primitive> {
        use arithmetic::Operation::*;
        match operation {
            Add => Some(Primitive::Add),
            Subtract => Some(Primitive::Subtract),
            Multiply => Some(Primitive::Multiply),
            Divide | FloorQuotient | FloorRemainder | Quotient | Remainder => None,
        }
    }

    fn is_unary(self) -> bool {
        use Primitive::*;
        matches!(self, Car | Cdr | IsNull | IsPair | Not)
    }

    /// Gives nothing where the built-in itself must decide.
    #[inline(always)]
    pub(super) fn apply(self, heap: &Heap, arguments: &[Value]) -> Option<Value> {
        use Primitive::*;
        Some(match *arguments {
            [Value::Int(a), Value::Int(b)] => match self {
                Add => Value::Int(a.checked_add(b)?),
                Subtract => Value::Int(a.checked_sub(b)?),
                Multiply => Value::Int(a.checked_mul(b)?),
                Equal => Value::Bool(a == b),
                Less => Value::Bool(a < b),
                Greater => Value::Bool(a > b),
                _ => return None,
            },
            // Looking one of these up is not the step that a shortcut counts.
            [Value::Unassigned | Value::Thunk(..) | Value::Closure(_) | Value::Builtin(_)] => {
                return None;
            }
            [only] => match (self, only) {
                (Car, Value::Pair(pair)) => heap.car(pair),
                (Cdr, Value::Pair(pair)) => heap.cdr(pair),
                (IsNull, _) => Value::Bool(matches!(only, Value::Nil)),
                (IsPair, _) => Value::Bool(matches!(only, Value::Pair(_))),
                (Not, _) => Value::Bool(matches!(only, Value::Bool(false))),
                _ => return None,
            },
            _ => return None,
        })
    }
}

impl Machine {
    #[inline(always)]
    pub(super) fn take_shortcut(&self, program: &Program, shortcut: &Shortcut) -> Option<Value> {
        let Shortcut { primitive, operands: [first, second], .. } = shortcut;
        let first = self.operand(program, first)?;
        match primitive.is_unary() {
            true => primitive.apply(&self.heap, &[first]),
            false => primitive.apply(&self.heap, &[first, self.operand(program, second)?]),
        }
    }

    #[inline(always)]
    fn operand(&self, program: &Program, operand: &Operand) -> Option<Value> {
        match *operand {
            Operand::Int(n) => Some(Value::Int(n)),
            Operand::Local { depth, slot } => Some(
                self.load(self.locate(Address::Local { depth, slot, lifted: false }, self.now.env)),
            ),
            Operand::Global(global) => Some(self.heap.global(global)),
            Operand::Nested(node) => self.nested(program, node),
        }
    }

    #[inline(never)]
    fn nested(&self, program: &Program, node: NodeId) -> Option<Value> {
        self.take_shortcut(program, program.shortcuts[node.index()].as_ref()?)
    }
}
