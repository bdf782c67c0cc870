//! What a program has spent: memory against its limit, and time against the debugger's patience.

use super::Heap;
use crate::machine::paged::Item;
use crate::machine::{Fault, Outcome};
use crate::syntax::{Diagnostic, Limit, MAX_DIGITS, Problem, text};

#[derive(Clone, Default)]
pub(in crate::machine) struct Accounts {
    /// Bytes in use after the last collection.
    pub live: usize,
    /// Bytes that may be allocated before the next one.
    pub headroom: isize,
    pub limit: usize,
    /// Whether any data has been changed in place.
    pub has_mutated: bool,
    /// How many cells and strings the program's literals take.
    pub literal_cells: usize,
    pub literal_texts: usize,
}

impl Heap {
    /// Counts work that took as long as this many ticks.
    pub fn charge(&self, ticks: usize) {
        self.effort.set(self.effort.get() + ticks as u64);
    }

    /// Brings the next collection this much nearer.
    #[inline]
    pub(in crate::machine) fn spend(&mut self, bytes: usize) {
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
        self.check_size(count, bytes_each)?;
        self.charge(count * bytes_each / 32);
        Ok(())
    }

    /// Stops a built-in that has itself allocated more than the memory limit.
    pub fn check_growth(&self) -> Outcome<()> {
        let overdrawn = self.accounts.headroom.min(0).unsigned_abs();
        if overdrawn > self.accounts.limit { Err(self.out_of_memory()) } else { Ok(()) }
    }

    pub(in crate::machine) fn out_of_memory(&self) -> Fault {
        let limit = text::grouped(self.accounts.limit as u64 >> 20);
        let message = format!("The program needs more than its memory limit of {limit} MiB");
        Diagnostic::new(Problem::Limit(Limit::Memory), message).into()
    }

    #[inline]
    pub(in crate::machine) fn is_collection_due(&self) -> bool {
        self.accounts.headroom < 0
    }

    pub(in crate::machine) fn bytes(&self) -> usize {
        let numbers: usize = self.numbers.iter().map(Item::extra_bytes).sum();
        let texts: usize = self.texts.iter().map(Item::extra_bytes).sum();
        let values = self.cells.bytes() + self.globals.bytes() + self.constants.bytes();
        values + self.frames.bytes() + self.closures.bytes() + numbers + texts
    }
}

pub fn too_many_digits() -> Fault {
    let limit = text::grouped(MAX_DIGITS as u64);
    let message = format!("The result has too many digits: the limit for one number is {limit}");
    Diagnostic::new(Problem::Limit(Limit::Digits), message).into()
}
