//! Which snapshots are kept.
//!
//! Any moment can be reached by replaying from an earlier snapshot, so snapshots buy only speed.
//! Two sets are kept. The **spine** lies evenly along the whole run, and bounds the cost of any
//! jump. When it grows too long or too large, every second one is dropped and the spacing doubles:
//!
//!     |·|·|·|·|·|·|·|·|                    full
//!     |···|···|···|···|···|···|···|···|    thinned, with room for a run twice as long
//!
//! A few more lie **near** the user, so that stepping back replays only a few steps.
//!
//! Spacing is counted in effort, not ticks, because one tick on huge numbers can take as long as a
//! million others. A jump costs about a thousandth of the run so far. It costs more if the program
//! keeps rewriting a large heap, since its snapshots share little and fewer fit the budget.

use std::collections::VecDeque;

use crate::machine::{Clock, Machine, Snapshot};

const MOST_IN_SPINE: usize = 1024;
/// Thinning keeps the first snapshot and the latest.
const FEWEST_IN_SPINE: usize = 2;
/// The spine's first spacing, about 1 ms of replay. Less would slow the run, and feel no quicker.
const FIRST_SPACING: u64 = 1 << 16;

const MOST_NEAR: usize = 16;
/// This many near snapshots are kept until the spine can be thinned no further.
const PRECIOUS_NEAR: usize = 3;
/// A replay that takes this much effort earns a checkpoint.
const SLOW_REPLAY: u64 = 4_000_000;

/// What snapshots may take beyond a copy of the largest state, unless the memory limit is small.
const BUDGET_BYTES: usize = 112 << 20;

pub struct Checkpoints {
    /// The evenly spaced snapshots, in order of time. The first is tick 0.
    spine: Vec<Snapshot>,
    /// The snapshots near the user's place, in the order in which they were taken.
    near: VecDeque<Snapshot>,
    /// The effort between two checkpoints of the spine.
    spacing: u64,
    /// The effort spent beyond the frontier since the spine's last checkpoint.
    effort_since: u64,
    /// The effort spent on replaying since the last near checkpoint was taken.
    effort_replayed: u64,
    /// The furthest tick that the run has reached.
    frontier: u64,
    /// The effort of the run up to the frontier, not counting replays.
    effort_in_all: u64,
    /// The clock of the last checkpoint taken at the frontier.
    latest: Clock,
    largest_state: usize,
}

impl Checkpoints {
    pub fn new(machine: &mut Machine) -> Self {
        Checkpoints {
            spine: vec![machine.snapshot()],
            near: VecDeque::new(),
            spacing: FIRST_SPACING,
            effort_since: 0,
            effort_replayed: 0,
            frontier: 0,
            effort_in_all: 0,
            latest: machine.clock(),
            largest_state: 0,
        }
    }

    pub fn spacing(&self) -> u64 {
        self.spacing
    }

    /// The size in bytes of the largest state that has had a snapshot.
    pub fn largest_state(&self) -> usize {
        self.largest_state
    }

    pub fn latest(&self) -> Clock {
        self.latest
    }

    /// The latest checkpoint whose clock passes `is_early_enough`, or else the first.
    pub fn nearest(&self, is_early_enough: impl Fn(Clock) -> bool) -> &Snapshot {
        let early = self.spine.partition_point(|snapshot| is_early_enough(snapshot.clock()));
        let mut best = &self.spine[early.saturating_sub(1)];
        for snapshot in &self.near {
            if is_early_enough(snapshot.clock()) && snapshot.clock().ticks > best.clock().ticks {
                best = snapshot;
            }
        }
        best
    }

    /// The latest checkpoint after `tick` that passes `test`. Once one fails, all later ones must.
    pub fn latest_after(&self, tick: u64, test: impl Fn(&Snapshot) -> bool) -> Option<&Snapshot> {
        let later =
            &self.spine[self.spine.partition_point(|snapshot| snapshot.clock().ticks <= tick)..];
        let in_spine = later[..later.partition_point(&test)].last();
        let near =
            self.near.iter().filter(|snapshot| snapshot.clock().ticks > tick && test(snapshot));
        near.chain(in_spine).max_by_key(|snapshot| snapshot.clock().ticks)
    }

    /// Records that the machine has run for `effort`, and takes a checkpoint if one is due.
    pub fn advance(&mut self, machine: &mut Machine, effort: u64) {
        let is_slow_to_replay = machine.last_slow_tick() == machine.clock();
        if machine.clock().ticks <= self.frontier {
            // Steps that are slow to take, such as those on huge numbers, are not taken twice.
            self.effort_replayed += effort;
            if self.effort_replayed >= SLOW_REPLAY || is_slow_to_replay {
                self.keep_near(machine);
            }
            return;
        }
        self.frontier = machine.clock().ticks;
        self.effort_since += effort;
        self.effort_in_all += effort;

        let spacing = self.spacing.max(effort_worth_a_snapshot(machine.bytes() as u64));
        if self.effort_since >= spacing || is_slow_to_replay {
            self.effort_since = 0;
            self.make_room(machine);
            self.spine.push(machine.snapshot());
            self.latest = machine.clock();
        }
    }

    /// Forgets all that is known of the run from `tick` on.
    pub fn forget_from(&mut self, tick: u64) {
        self.spine.retain(|snapshot| snapshot.clock().ticks < tick);
        self.near.retain(|snapshot| snapshot.clock().ticks < tick);
        self.frontier = self.frontier.min(tick - 1);
        self.latest = self.nearest(|_| true).clock();
    }

    /// Keeps a checkpoint here for a while, because the user is likely to come back.
    pub fn keep_near(&mut self, machine: &mut Machine) {
        self.effort_replayed = 0;
        let is_kept = self.near.iter().any(|snapshot| snapshot.clock() == machine.clock());
        if !is_kept {
            self.make_room(machine);
            self.near.push_back(machine.snapshot());
        }
    }

    /// Drops checkpoints, the least useful first, until a snapshot of `machine` would fit.
    fn make_room(&mut self, machine: &Machine) {
        self.largest_state = self.largest_state.max(machine.bytes());
        if self.near.len() >= MOST_NEAR {
            self.near.pop_front();
        }
        if self.spine.len() >= MOST_IN_SPINE {
            self.thin_spine();
        }
        let budget = BUDGET_BYTES.min(machine.limits().bytes_of_state() / 4) + self.largest_state;
        let needed = machine.unsaved_bytes();
        while self.bytes(machine) + needed > budget {
            if self.near.len() > PRECIOUS_NEAR {
                self.near.pop_front();
            } else if self.spine.len() > FEWEST_IN_SPINE {
                self.thin_spine();
            } else if !self.near.is_empty() {
                self.near.pop_front();
            } else {
                // The snapshot about to be taken replaces the latest. Only tick 0 must stay.
                self.spine.truncate(1);
                return;
            }
        }
    }

    fn bytes(&self, machine: &Machine) -> usize {
        let unshared: usize = self.spine.iter().chain(&self.near).map(Snapshot::own_bytes).sum();
        machine.snapshot_bytes() + unshared
    }

    fn thin_spine(&mut self) {
        let count = self.spine.len();
        let mut index = 0;
        self.spine.retain(|_| {
            let is_even = index % 2 == 0;
            index += 1;
            is_even || index == count
        });
        // A tight budget thins often, and the latest snapshot must stay near the run's end.
        let widest = (self.effort_in_all / 32).max(self.spacing);
        self.spacing = (self.spacing * 2).min(widest);
    }
}

/// The least effort between snapshots of a state of this size. A small state is nearly all copied,
/// which should cost about 2% of the run. A large one shares most pages, and only their list grows.
fn effort_worth_a_snapshot(bytes: u64) -> u64 {
    const MOST_FOR_COPYING: u64 = 1 << 19;
    let for_copying = (2 * bytes).min(MOST_FOR_COPYING);
    let for_page_list = bytes / 512;
    for_copying.max(for_page_list)
}
