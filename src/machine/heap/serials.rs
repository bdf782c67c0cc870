//! Serial numbers, by which a hash table finds a key that is equal only to itself.
//!
//! An address will not do for a hash, since a collection changes it. So an object gets the next serial
//! number when it first becomes a key. The numbers lie in vectors beside the arenas, at their objects'
//! own indexes, and slide with them. A program that has no such key pays nothing.

use super::Heap;
use super::marks::{Marks, Reachable};
use crate::machine::Value;
use crate::machine::paged::{Item, Paged};

/// The serial numbers for the cells, the strings and the closures. 0 stands for none.
pub(super) type Serials = [Paged<u32>; 3];

impl Item for u32 {}

/// The index into `Serials` of an object's arena, and its index there.
fn address(object: Value) -> Option<(usize, usize)> {
    if let Value::Text(id) = object {
        return Some((1, id.index()));
    }
    if let Value::Closure(id) = object {
        return Some((2, id.index()));
    }
    // An object without cells has no address of its own.
    object.cells().filter(|cells| cells.len > 0).map(|cells| (0, cells.start as usize))
}

impl Heap {
    /// The object's serial number, or 0 if it has never been given one.
    pub fn serial(&self, object: Value) -> u32 {
        address(object)
            .and_then(|(arena, index)| self.serials[arena].get(index).copied())
            .unwrap_or(0)
    }

    /// Gives the object a serial number, unless it has one.
    pub fn give_serial(&mut self, object: Value) {
        let Some((arena, index)) = address(object).filter(|_| self.serial(object) == 0) else {
            return;
        };
        let missing = (index + 1).saturating_sub(self.serials[arena].len());
        self.spend(missing * size_of::<u32>());
        self.accounts.last_serial = self.accounts.last_serial.wrapping_add(1).max(1);
        self.serials[arena].extend(std::iter::repeat_n(0, missing));
        self.serials[arena].set(index, self.accounts.last_serial);
    }

    pub(in crate::machine) fn slide_serials(&mut self, live: &Reachable) {
        for (serials, marks) in
            self.serials.iter_mut().zip([&live.cells, &live.texts, &live.closures])
        {
            slide(serials, marks);
        }
    }
}

fn slide(serials: &mut Paged<u32>, marks: &Marks) {
    let mut kept = 0;
    for index in (0..serials.len()).filter(|&index| marks.has(index)) {
        // Writing the same number back would stop its page from being shared.
        if serials[kept] != serials[index] {
            serials.set(kept, serials[index]);
        }
        kept += 1;
    }
    serials.truncate(kept);
}
