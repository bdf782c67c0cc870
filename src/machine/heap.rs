//! Where frames, data and procedures live.

use std::borrow::Cow;
use std::cell::Cell;
use std::rc::Rc;

use super::paged::{Item, Meter, Paged, Pages};
use super::*;
use crate::syntax::{
    Datum, Diagnostic, GlobalId, Limit, MAX_DIGITS, NodeId, Number, Problem, ScopeId, VariableId,
    text,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    /// The N of its name `EN`.
    pub number: u64,
    pub parent: FrameId,
    pub scope: ScopeId,
    pub slots: Cells,
    /// The expression in the user's program that made it.
    pub site: NodeId,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Closure {
    pub lambda: NodeId,
    pub env: FrameId,
    pub owner: Owner,
}

/// The variable whose name a procedure goes by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Owner {
    None,
    Global(GlobalId),
    /// A variable, and the number of its frame.
    Local(VariableId, u64),
}

#[derive(Debug)]
pub(super) enum Blob {
    Number(Number),
    Text(Vec<char>),
}

/// By identity: the collector asks only whether a slot has changed.
impl PartialEq for Blob {
    fn eq(&self, other: &Blob) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Item for Value {}
impl Item for Frame {}
impl Item for Closure {}
impl Item for Rc<Blob> {
    fn extra_bytes(&self) -> usize {
        size_of::<Blob>()
            + match &**self {
                Blob::Number(number) => number.bits() / 8,
                Blob::Text(chars) => size_of_val(&**chars),
            }
    }
}

#[derive(Clone, Default)]
pub(super) struct Accounts {
    /// Bytes in use after the last collection.
    pub live: usize,
    /// Bytes that may be allocated before the next one.
    pub headroom: isize,
    pub limit: usize,
    pub has_mutated: bool,
}

#[derive(Default)]
pub struct Heap {
    pub(super) cells: Paged<Value>,
    pub(super) frames: Paged<Frame>,
    pub(super) closures: Paged<Closure>,
    pub(super) blobs: Paged<Rc<Blob>>,
    pub(super) globals: Paged<Value>,
    pub(super) constants: Paged<Value>,
    pub(super) accounts: Accounts,
    /// Effort beyond the ticks themselves, in ticks, so that slow built-ins shorten a slice.
    pub(super) effort: Cell<u64>,
}

#[derive(Clone)]
pub(super) struct HeapSnapshot {
    values: [Pages<Value>; 3],
    frames: Pages<Frame>,
    closures: Pages<Closure>,
    blobs: Pages<Rc<Blob>>,
    accounts: Accounts,
}

impl Heap {
    #[inline]
    pub fn frame(&self, id: FrameId) -> &Frame {
        &self.frames[id.index()]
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

    pub fn constant(&self, id: crate::syntax::ConstantId) -> Value {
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
        self.cells.set(index as usize, value);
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

    pub fn text(&self, id: BlobId) -> &[char] {
        match &*self.blobs[id.index()] {
            Blob::Text(chars) => chars,
            Blob::Number(_) => &[],
        }
    }

    pub fn set_text(&mut self, id: BlobId, chars: Vec<char>) {
        self.charge(chars.len() / 8);
        self.blobs.set(id.index(), Rc::new(Blob::Text(chars)));
    }

    pub fn number(&self, value: Value) -> Option<Cow<'_, Number>> {
        match value {
            Value::Int(n) => Some(Cow::Owned(Number::Integer(n.into()))),
            Value::Float(x) => Some(Cow::Owned(Number::Float(x))),
            Value::Big(id) => match &*self.blobs[id.index()] {
                Blob::Number(number) => {
                    let words = number.bits() / 64;
                    self.charge(words * words.isqrt() / 8);
                    Some(Cow::Borrowed(number))
                }
                Blob::Text(_) => None,
            },
            _ => None,
        }
    }

    /// Whether two values are the same object, or numbers of the same exactness and size.
    pub fn is_eqv(&self, a: Value, b: Value) -> bool {
        match (a, b) {
            (Value::Float(x), Value::Float(y)) => x.to_bits() == y.to_bits(),
            (Value::Big(_), Value::Big(_)) => self.number(a) == self.number(b),
            (Value::Vector(x), Value::Vector(y)) => x == y || x.len + y.len == 0,
            (Value::Record(x, _), Value::Record(y, _)) if x.fields == 0 => x == y,
            _ => a == b,
        }
    }

    /// The items of a proper list; `None` for anything else, a circular list included.
    pub fn items(&self, list: Value) -> Option<Vec<Value>> {
        let mut items = vec![];
        (self.walk(list, |item| items.push(item))? == Value::Nil).then_some(items)
    }

    /// Visits the cars along a chain of pairs and returns its end, or `None` if it is circular.
    pub fn walk(&self, mut list: Value, mut visit: impl FnMut(Value)) -> Option<Value> {
        let mut count = 0;
        while let Value::Pair(pair) = list {
            count += 1;
            if count > self.cells.len() / 2 {
                return None;
            }
            visit(self.car(pair));
            list = self.cdr(pair);
        }
        self.charge(count / 2);
        Some(list)
    }

    /// No chain of distinct pairs is longer than this.
    pub fn most_pairs(&self) -> usize {
        self.cells.len() / 2
    }

    pub fn charge(&self, ticks: usize) {
        self.effort.set(self.effort.get() + ticks as u64);
    }

    #[inline]
    pub(super) fn spend(&mut self, bytes: usize) {
        self.accounts.headroom -= bytes as isize;
    }

    /// Refuses an object that would take the program past its memory limit.
    pub fn check_size(&self, count: usize, bytes_each: usize) -> Outcome<()> {
        const ADDRESSABLE: usize = u32::MAX as usize / 2;
        let bytes = count.saturating_mul(bytes_each).saturating_add(self.accounts.live);
        if count > ADDRESSABLE || bytes > self.accounts.limit {
            Err(self.out_of_memory())
        } else {
            Ok(())
        }
    }

    /// Checks an object's size before it is made, and charges for making it.
    pub fn reserve(&self, count: usize, bytes_each: usize) -> Outcome<()> {
        self.check_size(count, bytes_each).map(|()| self.charge(count * bytes_each / 32))
    }

    /// Stops a built-in that has itself allocated more than the memory limit.
    pub fn check_growth(&self) -> Outcome<()> {
        let overdrawn = self.accounts.headroom.min(0).unsigned_abs();
        if overdrawn > self.accounts.limit { Err(self.out_of_memory()) } else { Ok(()) }
    }

    pub(super) fn out_of_memory(&self) -> Fault {
        let limit = text::grouped(self.accounts.limit as u64 >> 20);
        let message = format!("The program needs more than its memory limit of {limit} MiB");
        Diagnostic::new(Problem::Limit(Limit::Memory), message).into()
    }

    #[inline]
    pub fn allocate(&mut self, values: impl IntoIterator<Item = Value>) -> Cells {
        let start = self.cells.len();
        self.cells.extend(values);
        let len = self.cells.len() - start;
        self.spend(len * size_of::<Value>());
        Cells { start: start as u32, len: len as u32 }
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

    fn add_blob(&mut self, blob: Blob) -> BlobId {
        let blob = Rc::new(blob);
        self.spend(blob.extra_bytes());
        self.blobs.push(blob);
        BlobId(self.blobs.len() as u32 - 1)
    }

    pub fn add_text(&mut self, chars: impl IntoIterator<Item = char>) -> Value {
        Value::Text(self.add_blob(Blob::Text(chars.into_iter().collect())))
    }

    pub fn add_number(&mut self, number: Number) -> Outcome<Value> {
        Ok(match number {
            Number::Float(x) => Value::Float(x),
            Number::Integer(ref n) if let Ok(small) = i64::try_from(n) => Value::Int(small),
            _ if number.has_too_many_digits() => return Err(too_many_digits()),
            _ => Value::Big(self.add_blob(Blob::Number(number))),
        })
    }

    /// Makes the value of a literal; `operands` fill the holes of a quasi-quotation.
    pub fn add_datum(&mut self, datum: &Datum, operands: &[Value]) -> Outcome<Value> {
        Ok(match datum {
            Datum::Void => Value::Void,
            Datum::Bool(truth) => Value::Bool(*truth),
            Datum::Number(number) => self.add_number(number.clone())?,
            Datum::Char(c) => Value::Char(*c),
            Datum::Text(text) => self.add_text(text.chars()),
            Datum::Symbol(symbol) => Value::Symbol(*symbol),
            Datum::Builtin(id) => Value::Builtin(*id),
            Datum::Unquote(index) | Datum::Splice(index) => operands[*index],
            Datum::Vector(items) => {
                let items = self.add_items(items, operands)?;
                Value::Vector(self.allocate(items))
            }
            Datum::List(items, tail) => {
                let items = self.add_items(items, operands)?;
                let tail =
                    tail.as_ref().map_or(Ok(Value::Nil), |tail| self.add_datum(tail, operands))?;
                self.list_onto(&items, tail)
            }
        })
    }

    fn add_items(&mut self, data: &[Datum], operands: &[Value]) -> Outcome<Vec<Value>> {
        let mut items = vec![];
        for datum in data {
            let value = self.add_datum(datum, operands)?;
            match datum {
                Datum::Splice(_) => {
                    items.extend(self.items(value).ok_or_else(|| fault(",@ needs a list"))?);
                    self.check_size(items.len(), PAIR_BYTES)?;
                }
                _ => items.push(value),
            }
        }
        Ok(items)
    }

    pub(super) fn bytes(&self) -> usize {
        let blobs: usize = self.blobs.iter().map(Item::extra_bytes).sum();
        let values = self.cells.bytes() + self.globals.bytes() + self.constants.bytes();
        values + self.frames.bytes() + self.closures.bytes() + blobs
    }

    fn value_arenas(&mut self) -> [&mut Paged<Value>; 3] {
        [&mut self.cells, &mut self.globals, &mut self.constants]
    }

    pub(super) fn snapshot(&mut self, meter: &Meter) -> HeapSnapshot {
        HeapSnapshot {
            values: self.value_arenas().map(|arena| arena.snapshot(meter)),
            frames: self.frames.snapshot(meter),
            closures: self.closures.snapshot(meter),
            blobs: self.blobs.snapshot(meter),
            accounts: self.accounts.clone(),
        }
    }

    pub(super) fn restore(&mut self, saved: &HeapSnapshot) {
        for (arena, pages) in self.value_arenas().into_iter().zip(&saved.values) {
            arena.restore(pages);
        }
        self.frames.restore(&saved.frames);
        self.closures.restore(&saved.closures);
        self.blobs.restore(&saved.blobs);
        self.accounts = saved.accounts.clone();
    }

    pub(super) fn begin_trial(&mut self) {
        self.value_arenas().into_iter().for_each(Paged::begin_trial);
        self.frames.begin_trial();
        self.closures.begin_trial();
        self.blobs.begin_trial();
    }

    pub(super) fn undo_trial(&mut self) {
        self.value_arenas().into_iter().for_each(Paged::undo_trial);
        self.frames.undo_trial();
        self.closures.undo_trial();
        self.blobs.undo_trial();
    }
}

impl HeapSnapshot {
    pub fn index_bytes(&self) -> usize {
        self.values[0].index_bytes() + self.frames.index_bytes() + self.closures.index_bytes()
    }
}

pub fn too_many_digits() -> Fault {
    let limit = text::grouped(MAX_DIGITS as u64);
    let message = format!("The result has too many digits: the limit for one number is {limit}");
    Diagnostic::new(Problem::Limit(Limit::Digits), message).into()
}
