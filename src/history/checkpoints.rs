//! Which snapshots are kept: an even spine along the whole run, and a few near the user.

use std::collections::VecDeque;

use crate::machine::{Clock, Machine, Snapshot};

const MOST_IN_SPINE: usize = 1024;
const MOST_NEAR: usize = 16;
const SLOW_REPLAY: u64 = 4_000_000;
/// What snapshots may take beyond a copy of the largest state.
const BUDGET_BYTES: usize = 112 << 20;

pub struct Checkpoints {
    /// In order of time. The first is tick 0, and stays.
    spine: Vec<Snapshot>,
    near: VecDeque<Snapshot>,
    /// The effort between checkpoints of the spine, and that spent since the last.
    spacing: u64,
    effort_since: u64,
    effort_replayed: u64,
    /// The ticks for which effort has been counted.
    frontier: u64,
    largest_state: usize,
}

impl Checkpoints {
    pub fn new(machine: &mut Machine) -> Self {
        let spine = vec![machine.snapshot()];
        Checkpoints {
            spine,
            near: VecDeque::new(),
            spacing: 1 << 14,
            effort_since: 0,
            effort_replayed: 0,
            frontier: 0,
            largest_state: 0,
        }
    }

    pub fn spacing(&self) -> u64 {
        self.spacing
    }

    pub fn largest_state(&self) -> usize {
        self.largest_state
    }

    pub fn latest(&self) -> Clock {
        self.spine[self.spine.len() - 1].clock()
    }

    /// The latest checkpoint whose clock passes `is_early_enough`, or else the first.
    pub fn nearest(&self, is_early_enough: impl Fn(Clock) -> bool) -> &Snapshot {
        let count = self.spine.partition_point(|snapshot| is_early_enough(snapshot.clock()));
        let near = self.near.iter().filter(|snapshot| is_early_enough(snapshot.clock()));
        near.fold(&self.spine[count.saturating_sub(1)], |a, b| {
            if b.clock().ticks > a.clock().ticks { b } else { a }
        })
    }

    /// Tells of a stretch that the machine has run, and takes a checkpoint if one is due.
    pub fn advance(&mut self, machine: &mut Machine, effort: u64) {
        if machine.clock().ticks <= self.frontier {
            // Steps that are slow to take, such as those on huge numbers, are not taken twice.
            self.effort_replayed += effort;
            if self.effort_replayed >= SLOW_REPLAY {
                self.keep_near(machine);
            }
            return;
        }
        self.frontier = machine.clock().ticks;
        self.effort_since += effort;
        // A snapshot's page list grows with the state, so a large state waits longer.
        if self.effort_since >= self.spacing.max(machine.bytes() as u64 >> 9) {
            self.effort_since = 0;
            self.spine.push(machine.snapshot());
            self.trim(machine);
        }
    }

    pub fn keep_near(&mut self, machine: &mut Machine) {
        self.effort_replayed = 0;
        if self.near.iter().all(|snapshot| snapshot.clock() != machine.clock()) {
            self.near.push_back(machine.snapshot());
            self.trim(machine);
        }
    }

    fn trim(&mut self, machine: &Machine) {
        const ALWAYS_NEAR: usize = 3;
        self.largest_state = self.largest_state.max(machine.bytes());
        let budget = BUDGET_BYTES + self.largest_state;
        loop {
            let own: usize = self.spine.iter().chain(&self.near).map(Snapshot::own_bytes).sum();
            let is_over = machine.snapshot_bytes() + own > budget;
            if self.near.len() > MOST_NEAR || is_over && self.near.len() > ALWAYS_NEAR {
                self.near.pop_front();
            } else if self.spine.len() > MOST_IN_SPINE || is_over && self.spine.len() > 2 {
                let mut is_kept = [true, false].into_iter().cycle();
                let latest = self.latest();
                self.spine
                    .retain(|snapshot| is_kept.next() == Some(true) || snapshot.clock() == latest);
                self.spacing = (self.spacing * 2).min(self.frontier.max(self.spacing));
            } else if !is_over || self.near.len() <= 1 || self.near.pop_front().is_none() {
                return;
            }
        }
    }
}
