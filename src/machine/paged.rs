//! A vector whose snapshots cost only what changed since the last one.

use std::cell::Cell;
use std::ops::Deref;
use std::rc::Rc;

const PAGE_LEN: usize = 1024;

pub trait Item: Clone {
    /// Memory that the item owns beyond its own size.
    fn extra_bytes(&self) -> usize {
        0
    }
}

/// The bytes that all snapshots of one machine hold, counting each shared page once.
pub type Meter = Rc<Cell<usize>>;

struct Page<T> {
    items: Box<[T]>,
    bytes: usize,
    meter: Meter,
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
    /// For each page, a saved copy that still equals it, if it lies below `unchanged`.
    saved: Vec<Option<Rc<Page<T>>>>,
    unchanged: usize,
    /// During a trial: the length at its start, and what it has overwritten.
    guarded: usize,
    overwritten: Vec<(usize, T)>,
}

impl<T> Default for Paged<T> {
    fn default() -> Self {
        Paged { items: vec![], saved: vec![], unchanged: 0, guarded: 0, overwritten: vec![] }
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

    pub fn extend(&mut self, items: impl IntoIterator<Item = T>) {
        self.items.extend(items);
    }

    #[inline]
    pub fn set(&mut self, index: usize, item: T) {
        let old = std::mem::replace(&mut self.items[index], item);
        if index < self.guarded {
            self.overwritten.push((index, old));
        }
        if let Some(page) = self.saved.get_mut(index / PAGE_LEN) {
            *page = None;
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.items)
    }

    /// Starts a trial, during which the vector must not shrink below its present length.
    pub fn begin_trial(&mut self) {
        self.guarded = self.items.len();
    }

    pub fn undo_trial(&mut self) {
        let len = std::mem::take(&mut self.guarded);
        self.truncate(len);
        while let Some((index, old)) = self.overwritten.pop() {
            self.items[index] = old;
        }
    }

    pub fn snapshot(&mut self, meter: &Meter) -> Pages<T> {
        self.saved.truncate(self.unchanged / PAGE_LEN);
        let pages = self.items.chunks(PAGE_LEN).enumerate().map(|(index, items)| {
            self.saved.get(index).cloned().flatten().unwrap_or_else(|| {
                let bytes = size_of_val(items) + items.iter().map(T::extra_bytes).sum::<usize>();
                meter.set(meter.get() + bytes);
                Rc::new(Page { items: items.into(), bytes, meter: meter.clone() })
            })
        });
        let pages = Pages(pages.collect());
        self.remember(&pages);
        pages
    }

    pub fn restore(&mut self, pages: &Pages<T>) {
        self.saved.truncate(self.unchanged / PAGE_LEN);
        self.items.truncate(pages.0.iter().map(|page| page.items.len()).sum());
        for (index, page) in pages.0.iter().enumerate() {
            let range = index * PAGE_LEN..index * PAGE_LEN + page.items.len();
            if range.end > self.items.len() {
                self.items.truncate(range.start);
                self.items.extend_from_slice(&page.items);
            } else if !matches!(self.saved.get(index), Some(Some(own)) if Rc::ptr_eq(own, page)) {
                self.items[range].clone_from_slice(&page.items);
            }
        }
        self.remember(pages);
    }

    fn remember(&mut self, pages: &Pages<T>) {
        self.unchanged = self.items.len();
        self.saved.clear();
        self.saved.extend(pages.0.iter().cloned().map(Some));
    }
}

impl<T> Pages<T> {
    /// The memory of the page list itself, which the meter leaves out.
    pub fn index_bytes(&self) -> usize {
        size_of_val(&*self.0)
    }
}
