//! What a program has spent: memory against its limit, and time against the debugger's patience.

use super::literals::LaterLiterals;
use super::{Births, Heap};
use crate::machine::paged::{Item, Paged};
use crate::machine::{Fault, Outcome, Value};
use crate::syntax::{Diagnostic, Limit, MAX_DIGITS, Problem, text};

#[derive(Clone, Default)]
pub(in crate::machine) struct Accounts {
    /// Bytes in use after the last collection.
    pub live: usize,
    /// Bytes that may be allocated before the next collection.
    pub headroom: isize,
    /// The headroom just after the last collection.
    pub granted: isize,
    /// How much of the continuation has been counted in `live` or taken from the headroom.
    pub continuation_counted: usize,
    /// This state's part of `stated_limit`, which is the limit that the user knows.
    pub limit: usize,
    pub stated_limit: usize,
    /// Whether any data has been changed in place.
    pub has_mutated: bool,
    /// Whether the cdr of any pair has been changed.
    pub has_relinked: bool,
    /// The cell last changed in place, unless a collection or a string's change has come since.
    pub last_set_cell: Option<u32>,
    /// How many cells and strings the program's literals take.
    pub literal_cells: usize,
    pub literal_texts: usize,
    /// The cells and the strings of the literals in code that came later, as `eval`'s does.
    pub later_cells: LaterLiterals,
    pub later_texts: LaterLiterals,
    pub cell_births: Births,
    pub text_births: Births,
    pub closure_births: Births,
    pub last_serial: u32,
}

impl Accounts {
    pub fn grant(&mut self, bytes: usize) {
        self.headroom = bytes as isize;
        self.granted = self.headroom;
    }

    /// Live data, and all that has been allocated since it was counted.
    pub fn in_use(&self) -> usize {
        self.live.saturating_add_signed(self.granted - self.headroom)
    }

    /// The most that may be in use, garbage included. It is three tenths past the limit, which
    /// leaves the process room for a built-in's own copies within one and a half times it.
    fn limit_with_garbage(&self) -> usize {
        self.limit.saturating_add(self.limit / 10 * 3)
    }
}

impl Heap {
    /// Counts work that took as long as this many ticks.
    pub fn charge(&self, ticks: usize) {
        self.effort.set(self.effort.get() + ticks as u64);
    }

    /// Like `charge`, in a built-in's loop. It heeds the alarm now and then, once the loop has become slow.
    #[inline]
    pub fn work(&self, ticks: usize) -> Outcome<()> {
        const EFFORT_BETWEEN_LOOKS: u64 = 1 << 16;
        self.charge(ticks);
        if self.effort.get() - self.heeded_at.get() < EFFORT_BETWEEN_LOOKS {
            return Ok(());
        }
        self.heeded_at.set(self.effort.get());
        self.heed_alarm()
    }

    /// Brings the next collection nearer by `bytes`.
    #[inline]
    pub(in crate::machine) fn spend(&mut self, bytes: usize) {
        self.accounts.headroom -= bytes as isize;
    }

    /// Refuses an object that would take the program past its memory limit.
    pub fn check_size(&self, count: usize, bytes_each: usize) -> Outcome<()> {
        const ADDRESSABLE: usize = u32::MAX as usize / 2;
        let Accounts { live, limit, .. } = self.accounts;
        let bytes = count.saturating_mul(bytes_each);
        // Garbage is not held against the program, but the process must have room for it too.
        let with_garbage = bytes.saturating_add(self.accounts.in_use());
        let is_large = bytes > limit / 8;
        let overflows_process = is_large && with_garbage > self.accounts.limit_with_garbage();
        if count > ADDRESSABLE || bytes.saturating_add(live) > limit || overflows_process {
            Err(self.out_of_memory())
        } else {
            Ok(())
        }
    }

    /// Checks an object's size before it is made, and charges for making it.
    pub fn reserve(&self, count: usize, bytes_each: usize) -> Outcome<()> {
        self.check_size(count, bytes_each)?;
        self.work(1 + count * bytes_each / 32)
    }

    /// Stops a built-in that has taken the heap well past the memory limit, or that the user has stopped.
    pub fn check_growth(&self) -> Outcome<()> {
        if self.accounts.in_use() > self.accounts.limit_with_garbage() {
            Err(self.out_of_memory())
        } else {
            self.work(2)
        }
    }

    pub(in crate::machine) fn out_of_memory(&self) -> Fault {
        let limit = text::grouped(self.accounts.stated_limit as u64 >> 20);
        let message = format!("The program needs more than its memory limit of {limit} MiB");
        Diagnostic::new(Problem::Limit(Limit::Memory), message).into()
    }

    #[inline]
    pub(in crate::machine) fn is_collection_due(&self) -> bool {
        self.accounts.headroom < 0
    }

    /// Whether a pair can be made before a collection is due.
    #[inline]
    pub(in crate::machine) fn has_room_for_pair(&self) -> bool {
        self.accounts.headroom >= size_of::<[Value; 2]>() as isize
    }

    /// Counts whatever the continuation has grown by, since it fills memory as the heap does.
    #[cold]
    pub(in crate::machine) fn count_continuation(&mut self, bytes: usize) {
        let growth = bytes.saturating_sub(self.accounts.continuation_counted);
        self.accounts.continuation_counted += growth;
        self.spend(growth);
    }

    /// The bytes that the arenas have room for, used or not.
    pub(in crate::machine) fn capacity(&self) -> usize {
        let code = self.closures.capacity() + self.captured.capacity();
        self.cells.capacity() + self.frames.capacity() + code
    }

    pub(in crate::machine) fn release_spare(&mut self) {
        self.cells.release_spare();
        self.frames.release_spare();
        self.closures.release_spare();
        self.captured.release_spare();
    }

    /// The bytes that the next snapshot would have to copy.
    pub(in crate::machine) fn unsaved_bytes(&self) -> usize {
        let fixed = self.cells.unsaved_bytes()
            + self.frames.unsaved_bytes()
            + self.closures.unsaved_bytes()
            + self.captured.unsaved_bytes();
        fixed + self.numbers.unsaved_bytes() + self.texts.unsaved_bytes()
    }

    pub(in crate::machine) fn bytes(&self) -> usize {
        let numbers: usize = self.numbers.iter().map(Item::extra_bytes).sum();
        let serials: usize = self.serials.iter().map(Paged::bytes).sum();
        let values = self.cells.bytes() + self.globals.bytes() + self.constants.bytes();
        let code = self.closures.bytes() + self.captured.bytes();
        values + self.frames.bytes() + code + numbers + self.text_bytes() + serials
    }
}

pub fn too_many_digits() -> Fault {
    let limit = text::grouped(MAX_DIGITS as u64);
    let message = format!("The result has too many digits: the limit for one number is {limit}");
    Diagnostic::new(Problem::Limit(Limit::Digits), message).into()
}
