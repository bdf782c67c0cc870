//! A number for each object that a collection does not change: its place in the order of making.
//!
//! Objects that were made one after another, and still lie together, share one entry:
//!
//!     before    address  0 1 2 3 4 5      after    address  0 1 2 | 3, the next to be made
//!               birth    0 1 · · 4 ·               birth    0 1 4 | 6
//!
//! Only names depend on birth numbers. So the table is kept short, and in a heap of very many
//! pieces the younger objects get other numbers at each collection.

use std::rc::Rc;

const MOST_RUNS: usize = 1024;

#[derive(Clone, Copy)]
struct Run {
    address: u32,
    birth: u64,
}

/// The birth numbers of one arena's objects.
#[derive(Clone, Default)]
pub(in crate::machine) struct Births(Rc<[Run]>);

impl Births {
    pub fn of(&self, address: u32) -> u64 {
        let started = self.0.partition_point(|run| run.address <= address);
        let run = self.0[..started].last().copied().unwrap_or(Run { address: 0, birth: 0 });
        run.birth + u64::from(address - run.address)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.0)
    }

    /// The table after an arena of `len` objects is compacted. `after_gaps` are the live objects that
    /// follow dead ones, in order, and `destination` says where an address slides to.
    pub fn compacted(
        &self,
        len: u32,
        after_gaps: impl Iterator<Item = u32>,
        destination: impl Fn(u32) -> u32,
    ) -> Births {
        let mut starts: Vec<_> = after_gaps.take(MOST_RUNS).collect();
        starts.extend(self.0.iter().map(|run| run.address));
        starts.sort_unstable();
        starts.truncate(MOST_RUNS);

        let mut runs: Vec<Run> = vec![];
        let is_cut = starts.len() == MOST_RUNS;
        for start in starts.into_iter().chain([len]) {
            let run = Run { address: destination(start), birth: self.of(start) };
            // A run that has died whole gives way to the next.
            runs.pop_if(|last| last.address == run.address);
            runs.push(run);
        }
        if is_cut && let [.., last, next] = &mut runs[..] {
            // The rest count as if they had been made just now, which keeps them distinct.
            last.birth = next.birth - u64::from(next.address - last.address);
            runs.pop();
        }
        Births(runs.into())
    }
}
