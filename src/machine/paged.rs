//! A vector whose snapshots cost only what has changed since the last one.
//!
//! The items are one flat `Vec`, so reading and pushing are as fast as ever. A snapshot is a list
//! of pages, each a copy of 1,024 items. The vector remembers the pages of its last snapshot, and
//! forgets each one that it writes into, so the next snapshot shares all the others:
//!
//!     first snapshot     A  B  C
//!     write into the second page, and push
//!     second snapshot    A  B' C' D
//!
//! Sharing is by whole pages, so a program that writes all over a large heap shares little.

use std::cell::Cell;
use std::ops::Deref;
use std::rc::Rc;

use super::Alarm;

const PAGE_LEN: usize = 1024;

pub trait Item: Clone {
    /// Memory that the item owns beyond its own size.
    fn extra_bytes(&self) -> usize {
        0
    }
}

/// The bytes that all snapshots of one machine hold, counting each shared page once.
pub type Meter = Rc<Cell<usize>>;

fn bytes_of<T: Item>(items: &[T]) -> usize {
    size_of_val(items) + items.iter().map(T::extra_bytes).sum::<usize>()
}

struct Page<T> {
    items: Box<[T]>,
    bytes: usize,
    meter: Meter,
}

impl<T: Item> Page<T> {
    fn copy(items: &[T], meter: &Meter) -> Rc<Page<T>> {
        let bytes = bytes_of(items);
        meter.set(meter.get() + bytes);
        Rc::new(Page { items: items.into(), bytes, meter: meter.clone() })
    }
}

impl<T> Drop for Page<T> {
    fn drop(&mut self) {
        self.meter.set(self.meter.get() - self.bytes);
    }
}

#[derive(Clone)]
pub struct Pages<T>(Vec<Rc<Page<T>>>);

pub struct Paged<T> {
    items: Vec<T>,
    /// For each page below `unchanged`, a saved copy that still equals it, if there is one.
    saved: Vec<Option<Rc<Page<T>>>>,
    /// The vector's least length since the last snapshot. It spares a push or a pop other work.
    unchanged: usize,
    /// The least that `unchanged` has been before a snapshot, since `take_least_len` was called.
    least: usize,
    /// The vector's length when the log of writes began, or 0 if there is no log.
    logged_below: usize,
    /// The log: each index written, and what it held.
    overwritten: Vec<(usize, T)>,
}

/// The last few items of a vector, put by so that it can be given them back.
pub struct Tail<T> {
    start: usize,
    items: Vec<T>,
}

impl<T> Default for Paged<T> {
    fn default() -> Self {
        Paged {
            items: vec![],
            saved: vec![],
            unchanged: 0,
            least: 0,
            logged_below: 0,
            overwritten: vec![],
        }
    }
}

impl<T> Deref for Paged<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T: Item> Paged<T> {
    #[inline]
    pub fn push(&mut self, item: T) {
        self.items.push(item);
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        let item = self.items.pop();
        self.unchanged = self.unchanged.min(self.items.len());
        item
    }

    #[inline]
    pub fn truncate(&mut self, len: usize) {
        self.items.truncate(len);
        self.unchanged = self.unchanged.min(len);
    }

    #[inline]
    pub fn extend(&mut self, items: impl IntoIterator<Item = T>) {
        self.items.extend(items);
    }

    #[inline]
    pub fn set(&mut self, index: usize, item: T) {
        *self.get_mut(index) = item;
    }

    #[inline]
    pub fn get_mut(&mut self, index: usize) -> &mut T {
        if index < self.logged_below {
            self.overwritten.push((index, self.items[index].clone()));
        }
        if let Some(page) = self.saved.get_mut(index / PAGE_LEN) {
            *page = None;
        }
        &mut self.items[index]
    }

    /// Notes that the items from `index` on are about to change places.
    pub fn disturb(&mut self, index: usize) {
        self.unchanged = self.unchanged.min(index);
    }

    /// The vector's least length since this was last asked. A stack is unchanged below it.
    pub fn take_least_len(&mut self) -> usize {
        self.forget_shrunk_pages();
        let least = self.least.min(self.unchanged);
        (self.least, self.unchanged) = (self.items.len(), self.items.len());
        least
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.items)
    }

    /// The bytes that the vector has room for, used or not.
    pub fn capacity(&self) -> usize {
        self.items.capacity() * size_of::<T>()
    }

    pub fn release_spare(&mut self) {
        self.items.shrink_to_fit();
    }

    /// The bytes that the next snapshot would have to copy.
    pub fn unsaved_bytes(&self) -> usize {
        let saved = &self.saved[..self.saved.len().min(self.unchanged / PAGE_LEN)];
        let pages = self.items.chunks(PAGE_LEN).enumerate();
        let unsaved = pages.filter(|&(index, _)| !matches!(saved.get(index), Some(Some(_))));
        unsaved.map(|(_, items)| bytes_of(items)).sum()
    }

    /// Starts to log writes. Until they are undone, the vector must not shrink below this length.
    pub fn start_log(&mut self) {
        self.logged_below = self.items.len();
    }

    pub fn undo_log(&mut self) {
        let len = std::mem::take(&mut self.logged_below);
        self.truncate(len);
        // Latest first, so that the oldest value of each item is the one that stays.
        while let Some((index, old)) = self.overwritten.pop() {
            self.items[index] = old;
        }
    }

    /// Copies the last `count` items, or all if there are fewer.
    pub fn save_last(&self, count: usize) -> Tail<T> {
        let start = self.items.len().saturating_sub(count);
        Tail { start, items: self.items[start..].to_vec() }
    }

    /// Puts back the items that `save_last` copied. The items before them must not have changed.
    pub fn restore_tail(&mut self, tail: Tail<T>) {
        self.truncate(tail.start);
        self.items.extend(tail.items);
    }

    /// Copies the pages that the next snapshot needs, until the alarm rings.
    pub fn prepare_snapshot(&mut self, meter: &Meter, alarm: &Alarm) {
        self.forget_shrunk_pages();
        let full_pages = self.items.chunks_exact(PAGE_LEN);
        self.saved.resize(full_pages.len(), None);
        self.unchanged = self.items.len();
        for (saved, items) in self.saved.iter_mut().zip(full_pages) {
            if alarm.is_ringing() {
                return;
            }
            saved.get_or_insert_with(|| Page::copy(items, meter));
        }
    }

    pub fn snapshot(&mut self, meter: &Meter) -> Pages<T> {
        self.forget_shrunk_pages();
        let mut pages = Vec::with_capacity(self.items.len().div_ceil(PAGE_LEN));
        for (index, items) in self.items.chunks(PAGE_LEN).enumerate() {
            pages.push(match self.saved.get(index) {
                Some(Some(page)) => page.clone(),
                _ => Page::copy(items, meter),
            });
        }
        let pages = Pages(pages);
        self.remember(&pages);
        pages
    }

    /// Goes back to a snapshot, and copies only the pages that differ from the vector's own.
    pub fn restore(&mut self, pages: &Pages<T>) {
        self.forget_shrunk_pages();
        self.items.truncate(pages.0.iter().map(|page| page.items.len()).sum());
        for (index, page) in pages.0.iter().enumerate() {
            let range = index * PAGE_LEN..index * PAGE_LEN + page.items.len();
            let is_held = matches!(self.saved.get(index), Some(Some(own)) if Rc::ptr_eq(own, page));
            if range.end > self.items.len() {
                self.items.truncate(range.start);
                self.items.extend_from_slice(&page.items);
            } else if !is_held {
                self.items[range].clone_from_slice(&page.items);
            }
        }
        self.remember(pages);
    }

    /// Forgets the saved pages that a pop has reached, and a last one that was not full, since
    /// pushes do not mark it.
    fn forget_shrunk_pages(&mut self) {
        self.saved.truncate(self.unchanged / PAGE_LEN);
        self.least = self.least.min(self.unchanged);
    }

    fn remember(&mut self, pages: &Pages<T>) {
        self.unchanged = self.items.len();
        self.saved.clear();
        self.saved.extend(pages.0.iter().cloned().map(Some));
    }
}

impl<T> Pages<T> {
    pub fn get(&self, index: usize) -> Option<&T> {
        self.0.get(index / PAGE_LEN)?.items.get(index % PAGE_LEN)
    }

    /// The memory of the page list itself, which the meter leaves out.
    pub fn index_bytes(&self) -> usize {
        size_of_val(&*self.0)
    }
}
