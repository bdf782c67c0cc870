//! Comparing two values part by part, in a time that is about linear in the heap.
//!
//! A tree whose two halves are one object, 60 levels deep, has 2⁶⁰ leaves but only 60 nodes. So a
//! comparison assumes that two objects are equal as it begins on them, and passes over them if it meets
//! them again. Any difference is still found on the first visit. This also ends on circular data.
//! See Adams and Dybvig, "Efficient Nondestructive Equality Checking for Trees and Graphs" (2008).

use super::Heap;
use crate::machine::{Cells, Outcome};

/// What one comparison has met so far.
#[derive(Default)]
pub struct Revisits {
    cells_visited: usize,
    /// The objects that are assumed to be equal, as a union-find forest over their addresses.
    parents: Vec<u32>,
}

impl Revisits {
    /// Whether the parts of two objects of one size have yet to be compared.
    #[inline]
    pub fn are_new(&mut self, heap: &Heap, a: Cells, b: Cells) -> Outcome<bool> {
        heap.work(a.len as usize)?;
        self.cells_visited += a.len as usize;
        // The forest costs memory, so it waits until more cells have been visited than there are.
        let may_be_revisit = self.cells_visited > heap.cells.len();
        Ok(a.len > 0 && (!may_be_revisit || self.join(a.start, b.start)))
    }

    fn root(&mut self, mut object: u32) -> u32 {
        self.parents.extend(self.parents.len() as u32..=object);
        while self.parents[object as usize] != object {
            let grandparent = self.parents[self.parents[object as usize] as usize];
            self.parents[object as usize] = grandparent;
            object = grandparent;
        }
        object
    }

    /// Merges the classes of two objects, and returns whether they were different classes.
    pub fn join(&mut self, a: u32, b: u32) -> bool {
        let (a, b) = (self.root(a), self.root(b));
        self.parents[a as usize] = b;
        a != b
    }
}
