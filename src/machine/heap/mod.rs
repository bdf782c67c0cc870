//! The heap, which textbooks call the store: where frames, data and procedures live.
//!
//! It is a few arenas, and a reference is an index into one. Pairs, vectors, records and the
//! variables of frames are all runs of *cells*, each holding one value. Strings and large numbers
//! hold no references, and have arenas of their own.

mod accounts;
mod births;
mod bulk;
mod calculations;
mod copies;
mod identity;
mod literals;
pub(super) mod marks;
mod observers;
mod revisits;
mod serials;
mod texts;

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;

use super::paged::{Item, Paged};
use super::{
    Abandoned, Alarm, Arity, BigId, CapturedId, Cells, ClosureId, Data, FrameId, Limits, Outcome,
    Owner, Pair, Value, Waiting, broken,
};
use crate::syntax::{ConstantId, GlobalId, Kind, NodeId, Number, ScopeId, Tree};
use accounts::Accounts;
use calculations::Calculations;

pub use accounts::too_many_digits;
pub(super) use births::Births;
pub(super) use copies::HeapSnapshot;
use observers::Observers;
pub use observers::{Anchor, Earlier, Holder, Journal, Watched};
pub use revisits::Revisits;
use texts::Text;

#[derive(Default)]
pub struct Heap {
    pub(super) cells: Paged<Value>,
    pub(super) frames: Paged<Frame>,
    pub(super) closures: Paged<Closure>,
    pub(super) captured: Paged<Captured>,
    pub(super) numbers: Paged<Rc<Number>>,
    pub(super) texts: Paged<Text>,
    serials: serials::Serials,
    pub(super) globals: Paged<Value>,
    pub(super) constants: Paged<Value>,
    pub(super) accounts: Accounts,
    /// Effort beyond the ticks themselves, in ticks, so that slow built-ins shorten a slice.
    pub(super) effort: Cell<u64>,

    /// The kinds of data whose identity has decided a comparison. This is no part of the state.
    told_apart: RefCell<BTreeSet<Data>>,

    /// Whoever follows values through the run for the debugger. This is no part of the state.
    pub(super) observers: Option<Box<Observers>>,

    // The last five fields are for abandoning slow ticks, and are no part of the state.
    /// The alarm to heed, or `None` while no tick may be abandoned.
    pub(super) alarm: Option<Alarm>,
    /// The effort at which the built-in under way began, or last heeded the alarm.
    pub(super) heeded_at: Cell<u64>,
    pub(super) abandoned: Cell<Option<Abandoned>>,
    calculations: RefCell<Calculations>,
    /// The index of the calculation that the last abandoned tick needs.
    awaited: Cell<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    /// The N of the frame's name `EN`.
    pub number: u64,
    pub parent: FrameId,
    pub scope: ScopeId,
    pub slots: Cells,
    /// The expression in the user's program that made the frame.
    pub site: NodeId,
}

impl Frame {
    /// The number of a hidden frame, and of the frame of a program's parameters.
    pub const UNNUMBERED: u64 = 0;
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Closure {
    pub lambda: NodeId,
    /// The lambda's parameters.
    pub scope: ScopeId,
    pub env: FrameId,
    /// The variable whose name the procedure goes by.
    pub owner: Option<Owner>,
    /// Whether a call waits until it has an argument for each of the lambda's patterns.
    pub is_curried: bool,
}

impl Closure {
    /// The closure of a lambda. For a `case-lambda` it holds its first clause, and stands for all.
    #[inline]
    pub(super) fn of(tree: &Tree, id: NodeId, env: FrameId) -> Outcome<Closure> {
        let node = &tree.nodes[id];
        let lambda = if node.kind == Kind::CaseLambda { node.children[0] } else { id };
        let scope = tree.nodes[lambda].scope.ok_or_else(|| broken("a lambda has no scope"))?;
        Ok(Closure { lambda, scope, env, owner: None, is_curried: tree.scopes[scope].is_curried })
    }

    /// The expression that made the closure: its lambda, or the whole of its `case-lambda`.
    pub fn written(&self, tree: &Tree) -> NodeId {
        tree.scopes[self.scope].first_of_cases.unwrap_or(self.lambda)
    }

    /// The closure's lambda, or each lambda of its `case-lambda`.
    pub fn clauses<'a>(&'a self, tree: &'a Tree) -> impl Iterator<Item = NodeId> {
        let clauses = match tree.scopes[self.scope].first_of_cases {
            Some(cases) => &tree.nodes[cases].children[..],
            None => std::slice::from_ref(&self.lambda),
        };
        clauses.iter().copied()
    }

    /// The first of the closure's clauses that takes this number of arguments, as a closure.
    #[cold]
    pub fn clause_for(self, tree: &Tree, arguments: usize) -> Option<Closure> {
        self.clauses(tree).find_map(|lambda| {
            let scope = tree.nodes[lambda].scope?;
            let clause = Closure { lambda, scope, ..self };
            Arity::of_scope(tree, scope).accepts(arguments).then_some(clause)
        })
    }
}

/// A link of a captured continuation, as `continuation/captured.rs` describes.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::machine) struct Captured {
    pub waiting: Waiting,
    pub held: Cells,
    pub outer: Option<CapturedId>,
    pub extent: Option<CapturedId>,
    pub height: Height,
}

/// How many layers, calls and operands a chain holds, from one link outward.
#[derive(Clone, Copy, Default, PartialEq)]
pub(in crate::machine) struct Height {
    pub(super) layers: u32,
    pub(super) calls: u32,
    pub(super) operands: u32,
}

impl Item for Value {}
impl Item for Frame {}
impl Item for Closure {}

/// What a shared allocation takes besides its content, roughly.
const BOX_BYTES: usize = 56;

impl Item for Rc<Number> {
    fn extra_bytes(&self) -> usize {
        BOX_BYTES + self.bits() / 8
    }
}

impl Heap {
    pub(super) fn with_limits(limits: Limits) -> Heap {
        let mut heap = Heap::default();
        heap.set_limits(limits);
        heap
    }

    pub(super) fn set_limits(&mut self, limits: Limits) {
        (self.accounts.limit, self.accounts.stated_limit) = (limits.bytes_of_state(), limits.bytes);
    }

    #[inline]
    pub fn frame(&self, id: FrameId) -> &Frame {
        &self.frames[id.index()]
    }

    /// The frame that is shown with this number, if it has been made and not yet collected.
    pub fn frame_numbered(&self, number: u64) -> Option<FrameId> {
        (0..self.frames.len() as u32).rev().map(FrameId).find(|&id| self.frame(id).number == number)
    }

    #[inline]
    pub fn closure(&self, id: ClosureId) -> &Closure {
        &self.closures[id.index()]
    }

    pub fn global(&self, id: GlobalId) -> Value {
        self.globals[id.index()]
    }

    pub fn global_count(&self) -> usize {
        self.globals.len()
    }

    pub fn constant(&self, id: ConstantId) -> Value {
        self.constants[id.index()]
    }

    #[inline]
    pub fn cell(&self, index: u32) -> Value {
        self.cells[index as usize]
    }

    pub fn cells(&self, cells: Cells) -> &[Value] {
        &self.cells[cells.range()]
    }

    pub fn set_cell(&mut self, index: u32, value: Value) {
        self.accounts.has_mutated = true;
        self.accounts.last_set_cell = Some(index);
        self.note_write(Holder::Cell(index), value);
        self.cells.set(index as usize, value);
    }

    /// Changes the rest of a list, after which no pair's `proper` flag can be trusted.
    pub fn set_cdr(&mut self, pair: Pair, value: Value) {
        self.accounts.has_relinked = true;
        self.set_cell(pair.start + 1, value);
    }

    /// Whether `value` is a proper list. That takes no walk, until some cdr has been changed.
    pub fn is_list(&self, value: Value) -> bool {
        match self.accounts.has_relinked {
            true => self.walk(value, |_| {}) == Some(Value::Nil),
            false => value.is_proper_list(),
        }
    }

    pub fn last_set_cell(&self) -> Option<u32> {
        self.accounts.last_set_cell
    }

    /// Only data that has been changed in place can contain itself.
    pub fn may_have_cycles(&self) -> bool {
        self.accounts.has_mutated
    }

    #[inline]
    pub fn car(&self, pair: Pair) -> Value {
        self.cell(pair.start)
    }

    #[inline]
    pub fn cdr(&self, pair: Pair) -> Value {
        self.cell(pair.start + 1)
    }

    /// The number that a value is, if it is one.
    pub fn number(&self, value: Value) -> Option<Cow<'_, Number>> {
        if let Value::Int(n) = value {
            return Some(Cow::Owned(Number::Integer(n.into())));
        }
        if let Value::Float(x) = value {
            return Some(Cow::Owned(Number::Float(x)));
        }
        let Value::Big(id) = value else { return None };
        let number = &*self.numbers[id.index()];
        // Whoever asks is about to multiply or print it, which takes about this long.
        let words = number.bits() / 64;
        self.charge(words * words.isqrt() / 8);
        Some(Cow::Borrowed(number))
    }

    /// The items of a proper list; `None` for anything else, a circular list included.
    pub fn items(&self, list: Value) -> Option<Vec<Value>> {
        let mut items = vec![];
        (self.walk(list, |item| items.push(item))? == Value::Nil).then_some(items)
    }

    /// The pairs along a list, without end if it is circular.
    pub fn pairs(&self, list: Value) -> impl Iterator<Item = Pair> {
        let pair = |value| if let Value::Pair(pair) = value { Some(pair) } else { None };
        std::iter::successors(pair(list), move |&each| pair(self.cdr(each)))
    }

    /// Visits the cars along a chain of pairs and returns its end, or `None` if it is circular.
    /// A walk that the alarm stops gives `None` too, in a tick that will not be kept.
    pub fn walk(&self, mut list: Value, mut visit: impl FnMut(Value)) -> Option<Value> {
        let mut count = 0;
        while let Value::Pair(pair) = list {
            count += 1;
            if count > self.most_pairs() || self.heed_alarm_at(count).is_err() {
                return None;
            }
            visit(self.car(pair));
            list = self.cdr(pair);
        }
        self.charge(count / 2);
        Some(list)
    }

    /// An upper bound on the length of a chain of distinct pairs.
    pub fn most_pairs(&self) -> usize {
        self.cells.len() / 2
    }

    #[inline]
    pub fn allocate(&mut self, values: impl IntoIterator<Item = Value>) -> Cells {
        let start = self.cells.len();
        self.cells.extend(values);
        let len = self.cells.len() - start;
        self.spend(len * size_of::<Value>());
        Cells { start: start as u32, len: len as u32 }
    }

    /// The cells of a frame of `count` variables, of which the first hold `values`.
    #[inline(always)]
    pub(super) fn allocate_slots(&mut self, values: &[Value], count: usize) -> Cells {
        let slots = Cells { start: self.cells.len() as u32, len: count.max(values.len()) as u32 };
        // There are so few that pushing each is faster than copying them all.
        for index in 0..slots.len as usize {
            self.cells.push(values.get(index).copied().unwrap_or(Value::Unassigned));
        }
        self.spend(slots.len as usize * size_of::<Value>());
        slots
    }

    #[inline]
    pub fn cons(&mut self, car: Value, cdr: Value) -> Value {
        let start = self.allocate([car, cdr]).start;
        let quotable = car.is_quotable() && cdr.is_quotable();
        Value::Pair(Pair { start, quotable, proper: cdr.is_proper_list() })
    }

    pub fn list(&mut self, items: &[Value]) -> Value {
        self.list_onto(items, Value::Nil)
    }

    pub fn list_onto(&mut self, items: &[Value], tail: Value) -> Value {
        items.iter().rev().fold(tail, |rest, &item| self.cons(item, rest))
    }

    #[inline]
    pub(super) fn add_frame(&mut self, frame: Frame) -> FrameId {
        self.spend(size_of::<Frame>());
        self.frames.push(frame);
        FrameId(self.frames.len() as u32 - 1)
    }

    pub(super) fn add_closure(&mut self, closure: Closure) -> Value {
        self.spend(size_of::<Closure>());
        self.closures.push(closure);
        Value::Closure(ClosureId(self.closures.len() as u32 - 1))
    }

    pub(super) fn set_owner(&mut self, id: ClosureId, owner: Option<Owner>) {
        self.closures.get_mut(id.index()).owner = owner;
    }

    /// Makes a value of `number`, in the smallest representation that holds it.
    pub fn add_number(&mut self, number: Number) -> Outcome<Value> {
        if let Number::Float(x) = number {
            return Ok(Value::Float(x));
        }
        if let Number::Integer(n) = &number
            && let Ok(small) = i64::try_from(n)
        {
            return Ok(Value::Int(small));
        }
        if number.has_too_many_digits() {
            return Err(too_many_digits());
        }
        let number = Rc::new(number);
        self.spend(number.extra_bytes());
        self.numbers.push(number);
        Ok(Value::Big(BigId(self.numbers.len() as u32 - 1)))
    }
}
