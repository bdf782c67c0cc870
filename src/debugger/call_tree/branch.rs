//! The calls that one call makes, found by replaying it a slice at a time.
//!
//! A replay would take as long as the call did, were it not for two short cuts. While one of the
//! calls is under way, the replay jumps to the last checkpoint at which it still is. And a branch
//! lists only a page of calls, which it moves along to keep a *wanted* call in it.

use super::CallId;
use crate::history::{History, Target};
use crate::machine::{
    CallStart, Clock, Depth, Event, Heap, Probe, Skim, Snapshot, Value, WaitingCall,
};
use crate::view::Selection;
use crate::view::call_listing::{Call, CallFormatter};

const CALLS_A_PAGE: usize = 100;
/// How many calls are kept before a wanted one, when the page has had to move.
const CALLS_BEFORE_WANTED: usize = 20;
/// About a quarter of a millisecond.
const TICKS_A_SLICE: u64 = 10_000;

pub struct Node {
    pub call: Call,
    pub id: CallId,
    pub frame: u64,
    /// False until an inner call has been seen, or some part of this call has been jumped over.
    pub may_make_calls: bool,
    pub is_skipped: bool,
}

#[derive(Default)]
pub struct Branch {
    /// The level of the parent's own calls. If only some calls are shown, deeper ones may be listed.
    pub level: usize,
    selection: Selection,
    pub nodes: Vec<Node>,
    /// Whether calls before the first of `nodes` are left out.
    pub has_earlier: bool,
    /// The tick before the first call that is left out at the end, if there is one.
    pub later: Option<u64>,
    /// The frame of a call that the page must come to.
    wanted: Option<u64>,
    /// The frame of an earlier call, which the page must not jump over on its way to the wanted one.
    pub kept: Option<u64>,
    room: usize,
    /// How far the replay has come.
    tick: u64,
    /// The level, and the depth of the return, of the call that is under way at `tick`.
    under_way: Option<(usize, Depth)>,
    pub is_complete: bool,
}

impl Branch {
    /// An empty branch. `start` is the tick at which the parent call began.
    pub fn new(level: usize, start: u64, selection: &Selection) -> Branch {
        Branch {
            level,
            selection: selection.clone(),
            room: CALLS_A_PAGE,
            tick: start,
            ..Branch::default()
        }
    }

    /// Whether the call with this frame is on the page, or will come to be.
    pub fn comes_to(&self, frame: u64) -> bool {
        let is_before_page =
            self.has_earlier && self.nodes.first().is_none_or(|first| frame < first.frame);
        let is_listed = self.nodes.iter().rev().any(|node| frame <= node.frame);
        (!is_before_page && (is_listed || self.later.is_none())) || self.wanted == Some(frame)
    }

    pub fn want(&mut self, frame: u64) {
        self.kept = None;
        self.wanted = self.nodes.iter().rev().all(|node| node.frame < frame).then_some(frame);
    }

    /// The listed call that is under way at this tick, if it has this frame.
    pub fn call_at(&self, frame: u64, tick: u64) -> Option<CallId> {
        let node =
            self.nodes.iter().rfind(|node| node.frame == frame && node.call.began.ticks <= tick)?;
        node.call.ending.as_ref().is_none_or(|ending| ending.at.ticks >= tick).then_some(node.id)
    }

    pub fn turn_page(&mut self) {
        if let Some(later) = self.later.take() {
            self.room = self.nodes.len() + CALLS_A_PAGE;
            self.tick = later;
            self.under_way = None;
            self.is_complete = false;
        }
    }

    /// Whether the branch has more to learn from the run as far as tick `horizon`.
    pub fn has_work(&self, horizon: u64) -> bool {
        !self.is_complete && self.tick < horizon
    }

    pub fn replay_slice(&mut self, history: &mut History, scribe: CallFormatter, horizon: u64) {
        self.jump_toward_wanted(history);
        history.seek_patiently(Target::Tick(self.tick));
        let until = horizon.min(self.tick + TICKS_A_SLICE);
        history.run_patiently(until, &mut Skim::calls(&mut Replay { branch: self, scribe }));
        let machine = history.machine();
        self.tick = machine.clock().ticks;
        if machine.halt().is_some() {
            self.end_calls(scribe, machine.heap(), None, machine.clock());
            self.is_complete = true;
        } else if let Some((_, depth)) = self.under_way
            && let Some(waiting_call) = machine.waiting_call(depth)
        {
            self.jump_through_call(history, depth, waiting_call);
        }
    }

    fn jump_toward_wanted(&mut self, history: &History) {
        // After a jump only a call's level says whether it belongs here, which `only` leaves open.
        let may_jump = self.has_earlier && self.selection.only.is_empty();
        let Some(wanted) = self.wanted.filter(|_| may_jump) else { return };
        let wanted = self.kept.map_or(wanted, |kept| kept.min(wanted));
        let margin = CALLS_BEFORE_WANTED as u64;
        let tick =
            history.skip_while(self.tick, |snapshot| snapshot.frames_made() + margin < wanted);
        if tick > self.tick {
            self.tick = tick;
            self.nodes.clear();
            self.under_way = None;
        }
    }

    /// Skips ahead in the call under way. Tail calls are listed, so only a full page skips them.
    fn jump_through_call(&mut self, history: &History, depth: Depth, now: WaitingCall) {
        let is_still_in_it = |snapshot: &Snapshot| {
            snapshot.waiting_call(depth).is_some_and(|then| {
                then == now || (self.later.is_some() && then.activation == now.activation)
            })
        };
        let tick = history.skip_while(self.tick, is_still_in_it);
        if tick > self.tick {
            self.tick = tick;
            self.note_inner_call();
        }
    }

    fn note_inner_call(&mut self) {
        if self.later.is_none()
            && self.under_way.is_some()
            && let Some(last) = self.nodes.last_mut()
        {
            last.may_make_calls = true;
        }
    }

    fn begin_call(&mut self, scribe: CallFormatter, heap: &Heap, beginning: &CallStart) {
        let frame = heap.frame(beginning.frame).number;
        if self.nodes.len() >= self.room && self.wanted.is_some() {
            self.nodes.drain(..self.nodes.len() - CALLS_BEFORE_WANTED);
            self.has_earlier = true;
        }
        if self.nodes.len() >= self.room {
            self.later.get_or_insert(beginning.at.ticks - 1);
            // A tail call has yet to give the calls before it their value.
            self.is_complete = !beginning.is_tail;
        } else if scribe.viewer.is_whole_call(heap, beginning) {
            self.nodes.push(Node {
                call: scribe.call(heap, beginning),
                id: CallId::of(frame, beginning),
                frame,
                may_make_calls: false,
                is_skipped: self.selection.skipped.has(heap, beginning),
            });
        }
        self.wanted.take_if(|wanted| *wanted <= frame);
        self.under_way = Some((beginning.level, beginning.depth));
    }

    fn end_calls(&mut self, scribe: CallFormatter, heap: &Heap, value: Option<Value>, at: Clock) {
        self.under_way = None;
        let ending = scribe.ending(heap, value, at);
        for node in self.nodes.iter_mut().rev().take_while(|node| node.call.ending.is_none()) {
            node.call.ending = Some(ending.clone());
        }
        self.is_complete |= self.later.is_some();
    }

    /// Takes note of a call, if only some calls are shown. Others may stand between it and its parent.
    fn begin_among_shown(&mut self, scribe: CallFormatter, heap: &Heap, call: CallStart) {
        match self.under_way {
            _ if !self.selection.shows(heap, &call) => {}
            _ if call.level < self.level => self.is_complete = true,
            Some((level, _)) if call.level > level => self.note_inner_call(),
            listed => {
                self.begin_call(scribe, heap, &CallStart { is_tail: listed.is_some(), ..call })
            }
        }
    }

    /// Notes that the parent call has ended, or has made a tail call.
    fn end_parent(&mut self) {
        if self.wanted.is_some() {
            // The replay has started too early, within some other call.
            self.nodes.clear();
        } else {
            self.is_complete = true;
        }
    }
}

struct Replay<'a> {
    branch: &'a mut Branch,
    scribe: CallFormatter<'a>,
}

impl Probe for Replay<'_> {
    fn notice(&mut self, event: Event, heap: &Heap) {
        let Replay { branch, scribe } = self;
        match event {
            Event::CallBegan(call) if !branch.selection.only.is_empty() => {
                branch.begin_among_shown(*scribe, heap, call)
            }
            Event::CallEnded { level, value, at } if !branch.selection.only.is_empty() => {
                if branch.under_way.is_some_and(|(its, _)| its == level) {
                    branch.end_calls(*scribe, heap, value, at);
                }
                branch.is_complete |= level < branch.level;
            }
            Event::CallBegan(call) if call.level > branch.level => branch.note_inner_call(),
            Event::CallBegan(call) if call.level == branch.level => {
                branch.begin_call(*scribe, heap, &call)
            }
            Event::CallEnded { level, .. } if level > branch.level => {}
            Event::CallEnded { level, value, at } if level == branch.level => {
                branch.end_calls(*scribe, heap, value, at);
            }
            Event::CallBegan(_) | Event::CallEnded { .. } => branch.end_parent(),
            _ => {}
        }
    }

    fn is_triggered(&self) -> bool {
        self.branch.is_complete
    }
}
