//! The tree of calls, as a map of the run. Only the branches that are unfolded exist.
//!
//! The way to the current call unfolds by itself, and so does the whole of a short run. Of a very
//! deep stack, the tree shows only the innermost part.
//!
//! Branches are filled in by `work`, a slice at a time, and only from the part of the run that
//! history has already been through.

mod branch;
mod finding;
mod shown_stack;

use foldhash::HashMap;

use branch::{Branch, Node};
pub use finding::find_call;
use shown_stack::ShownStack;

use super::run::Run;
use crate::history::Target;
use crate::machine::{ActivationKind, CallStart, Machine};
use crate::view::Selection;
use crate::view::call_listing::{Call, CallFormatter};

const LONGEST_VALUE: usize = 60;
/// Of a deep stack, between one and two batches of calls are shown.
const LEVELS_A_BATCH: usize = 12;
const TICKS_OF_A_SHORT_RUN: u64 = 1500;

/// Identifies a call by the number of its frame. Each time that a continuation resumes the call,
/// it gets a new identity and a row of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CallId {
    frame: u64,
    resumed_at: Option<u64>,
}

impl CallId {
    const fn first_of(frame: u64) -> CallId {
        CallId { frame, resumed_at: None }
    }

    fn of(frame: u64, beginning: &CallStart) -> CallId {
        CallId { frame, resumed_at: beginning.callee.is_none().then_some(beginning.at.ticks) }
    }
}

/// Stands for the top level, which makes the outermost calls.
const TOP_LEVEL: CallId = CallId::first_of(0);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fold {
    Folded,
    Unfolded,
}

/// What a row is about. It stays the same as the tree grows and folds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RowKind {
    Call(CallId),
    /// The calls made by this call that are left out before the page or, for `Later`, after it.
    Earlier(CallId),
    Later(CallId),
    /// The calls of a call, while they are being looked for or the run has not come to them.
    Unknown(CallId),
}

pub struct Row {
    pub subject: RowKind,
    /// How many ancestors the row has in the tree as shown.
    pub indent: usize,
    pub parent: Option<CallId>,
    pub call: Option<Call>,
    /// Whether the row is folded, or `None` if it has no calls to unfold.
    pub fold: Option<Fold>,
}

#[derive(Default)]
pub struct CallTree {
    /// The unfolded branches, each keyed by the call that makes its calls.
    branches: HashMap<CallId, Branch>,
    /// What the user has folded and unfolded.
    chosen: HashMap<CallId, Fold>,
    /// The call at the top of the tree, then each call inside it down to the current one.
    path: Vec<CallId>,
    /// How many calls wait outside the first row.
    pub levels_above: usize,
    /// The tick that the path is for.
    followed: Option<u64>,
    is_run_short: bool,
    place: u64,
    selection: Selection,
    shown_stack: ShownStack,
    /// The level of the calls at the top of the tree, and a tick from which to look for them.
    top: (usize, u64),
}

impl CallTree {
    pub fn current(&self) -> Option<CallId> {
        self.path.get(1..)?.last().copied()
    }

    pub fn is_waiting(&self, call: CallId) -> bool {
        self.path.contains(&call)
    }

    pub fn set_fold(&mut self, call: CallId, fold: Fold) {
        self.chosen.insert(call, fold);
    }

    pub fn show_later(&mut self, parent: CallId) {
        if let Some(branch) = self.branches.get_mut(&parent) {
            branch.turn_page();
        }
    }

    /// Starts a branch again from its first call, unless the call that makes it is out of sight.
    pub fn show_earlier(&mut self, parent: CallId) {
        if let Some((level, start)) = self.origin_of(parent) {
            self.branches.insert(parent, Branch::new(level, start, &self.selection));
        }
    }

    /// The level of a call's own calls, and the tick at which it began.
    fn origin_of(&self, call: CallId) -> Option<(usize, u64)> {
        if call == TOP_LEVEL {
            return Some((0, 0));
        }
        let node =
            self.branches.values().flat_map(|branch| &branch.nodes).find(|node| node.id == call)?;
        Some((node.call.level + 1, node.call.began.ticks))
    }

    /// Does some of the work that the rows need, the most urgent first. Says whether there was any.
    pub fn work(&mut self, run: &mut Run, selection: &Selection) -> bool {
        if !self.selection.is(selection) {
            *self = CallTree { selection: selection.clone(), ..CallTree::default() };
        }
        if !selection.only.is_empty() && self.followed != Some(run.tick()) {
            let place = run.at_place().clock().ticks;
            if !self.shown_stack.advance(run.history(), selection, place) {
                return true;
            }
        }
        self.follow(run);
        let reached = run.history().frontier().ticks.max(run.furthest_tick());
        // The calls that wait for input have not ended.
        let horizon = reached - u64::from(run.history().is_end_open());
        self.follow_resumptions();
        let unfolded = self.tend_branches();
        let has_work =
            |call: &&CallId| self.branches.get(call).is_some_and(|branch| branch.has_work(horizon));
        // The way to the current call is found first, and the values of its calls last.
        let is_looking = |way: &&[CallId]| {
            let is_found = |branch: &Branch| branch.nodes.iter().any(|node| node.id == way[1]);
            has_work(&&way[0]) && !self.branches.get(&way[0]).is_some_and(is_found)
        };
        let urgent = self.path.windows(2).find(is_looking).map(|way| &way[0]);
        let Some(&next) = urgent.or_else(|| unfolded.iter().rev().find(has_work)) else {
            return false;
        };

        let viewer = run.viewer.clone();
        let scribe = CallFormatter { viewer: &viewer, longest_value: LONGEST_VALUE };
        if let Some(branch) = self.branches.get_mut(&next) {
            branch.replay_slice(run.history(), scribe, horizon);
        }
        true
    }

    fn follow(&mut self, run: &mut Run) {
        let history = run.history();
        self.is_run_short = history.end().is_some_and(|end| end.ticks <= TICKS_OF_A_SHORT_RUN);
        if self.followed.replace(run.tick()) == Some(run.tick()) {
            return;
        }
        let machine = run.at_place();
        self.place = machine.clock().ticks;
        let (is_whole, shown) = (self.selection.only.is_empty(), &self.shown_stack.calls);
        let waiting = if is_whole { machine.calls_waiting() } else { shown.len() };
        let batches = waiting.saturating_sub(1) / LEVELS_A_BATCH;
        self.levels_above = batches.saturating_sub(1) * LEVELS_A_BATCH;
        let most = waiting - self.levels_above + 1;
        (self.path, self.top) = if is_whole {
            (waiting_calls(machine, most), (self.levels_above, 0))
        } else {
            let path = shown.iter().rev().take(most).map(|call| CallId::first_of(call.frame));
            let top =
                shown[..self.levels_above].last().map_or((0, 0), |it| (it.level + 1, it.began));
            (path.collect(), top)
        };
        self.path.extend((self.levels_above == 0).then_some(TOP_LEVEL));
        self.path.reverse();

        if self.path == [TOP_LEVEL] {
            let next_frame = machine.frames_made() + 1;
            self.follow_top_level(run, next_frame);
        }
        self.follow_resumptions();
        for way in self.path.windows(2) {
            // The user's own fold gives way when the run goes into it.
            self.chosen.remove(&way[0]);
            match self.branches.get_mut(&way[0]) {
                Some(branch) if branch.comes_to(way[1].frame) => branch.want(way[1].frame),
                _ => _ = self.branches.remove(&way[0]),
            }
        }
    }

    /// Points the path at each resumed call's present row, which only the branches know.
    fn follow_resumptions(&mut self) {
        for index in 1..self.path.len() {
            let branch = self.branches.get(&self.path[index - 1]);
            if let Some(call) =
                branch.and_then(|branch| branch.call_at(self.path[index].frame, self.place))
            {
                self.path[index] = call;
            }
        }
    }

    /// No call is under way, so the page is brought to where the next one would stand.
    fn follow_top_level(&mut self, run: &mut Run, next_frame: u64) {
        let is_on_page = self.branches.get(&TOP_LEVEL).is_some_and(|top| top.comes_to(next_frame));
        let top =
            self.branches.entry(TOP_LEVEL).or_insert_with(|| Branch::new(0, 0, &self.selection));
        if !is_on_page {
            *top = Branch::new(0, 0, &self.selection);
        }
        top.want(next_frame);

        // The latest call may have been a long one.
        let checkpoint = run.history().checkpoint_before(self.place);
        let machine = run.at(Target::Tick(checkpoint));
        let outermost = machine.activations().filter(|it| it.kind == ActivationKind::Call).last();
        let frame = outermost.and_then(|call| machine.call_frame(call.frame));
        top.kept =
            Some(frame.map_or(machine.frames_made(), |frame| machine.heap().frame(frame).number));
    }

    /// Makes the branches that are unfolded and drops the others. Gives their calls, from the top.
    fn tend_branches(&mut self) -> Vec<CallId> {
        let mut old = std::mem::take(&mut self.branches);
        let mut unfolded = vec![];
        let mut pending = vec![(self.path[0], self.top.0, self.top.1)];
        while let Some((call, level, start)) = pending.pop() {
            let branch = old.remove(&call).unwrap_or_else(|| self.new_branch(call, level, start));
            let is_unfolded = |node: &&Node| self.fold_of(node, &branch) == Some(Fold::Unfolded);
            let children = branch.nodes.iter().rev().filter(is_unfolded);
            pending
                .extend(children.map(|node| (node.id, node.call.level + 1, node.call.began.ticks)));
            self.branches.insert(call, branch);
            unfolded.push(call);
        }
        unfolded
    }

    fn new_branch(&self, call: CallId, level: usize, start: u64) -> Branch {
        let mut branch = Branch::new(level, start, &self.selection);
        if let Some(way) = self.path.windows(2).find(|way| way[0] == call) {
            branch.want(way[1].frame);
            // Where the call at the top began is not known, so the replay has to jump.
            branch.has_earlier = start == 0 && call != TOP_LEVEL;
        }
        branch
    }

    fn fold_of(&self, node: &Node, branch: &Branch) -> Option<Fold> {
        let is_on_the_way = self.is_waiting(node.id) && self.current() != Some(node.id);
        if !node.may_make_calls && !is_on_the_way {
            return None;
        }
        // At the top level, the last call that has begun is the one that the user is likely to want.
        let is_latest = || {
            let latest = branch.nodes.iter().rfind(|each| each.call.began.ticks <= self.place);
            branch.level == 0
                && latest.or(branch.nodes.first()).is_some_and(|latest| latest.id == node.id)
        };
        let is_open = match node.is_skipped {
            true => is_on_the_way,
            false => self.is_run_short || self.is_waiting(node.id) || is_latest(),
        };
        let by_itself = if is_open { Fold::Unfolded } else { Fold::Folded };
        Some(self.chosen.get(&node.id).copied().unwrap_or(by_itself))
    }

    /// The rows of the tree, as far as they are known.
    pub fn rows(&self) -> Vec<Row> {
        let mut rows = vec![];
        if let Some(&top) = self.path.first() {
            self.add_rows(top, 0, &mut rows);
        }
        rows
    }

    fn add_rows(&self, call: CallId, indent: usize, rows: &mut Vec<Row>) {
        let parent = (indent > 0).then_some(call);
        let remark = |subject| Row { subject, indent, parent, call: None, fold: None };
        let Some(branch) = self.branches.get(&call) else {
            return rows.push(remark(RowKind::Unknown(call)));
        };
        if branch.has_earlier && (indent > 0 || call == TOP_LEVEL) {
            rows.push(remark(RowKind::Earlier(call)));
        }
        for node in &branch.nodes {
            let fold = self.fold_of(node, branch);
            let call = Some(node.call.clone());
            rows.push(Row { call, fold, ..remark(RowKind::Call(node.id)) });
            if fold == Some(Fold::Unfolded) {
                self.add_rows(node.id, indent + 1, rows);
            }
        }
        let is_in_last = branch.nodes.last().is_some_and(|last| last.call.ending.is_none());
        if branch.later.is_some() {
            rows.push(remark(RowKind::Later(call)));
        } else if !branch.is_complete && !is_in_last {
            rows.push(remark(RowKind::Unknown(call)));
        }
    }
}

/// At most `most` of the waiting calls, innermost first.
fn waiting_calls(machine: &Machine, most: usize) -> Vec<CallId> {
    let calls = machine.activations().filter(|activation| activation.kind == ActivationKind::Call);
    let frames = calls.take(most).filter_map(|call| machine.call_frame(call.frame));
    frames.map(|frame| CallId::first_of(machine.heap().frame(frame).number)).collect()
}
