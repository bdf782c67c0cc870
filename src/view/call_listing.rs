//! The whole tree of calls, in the order in which they begin.
//!
//! A call's line has its value, which is known only when all the calls inside it have ended. To
//! hold their lines back until then could take gigabytes. So the program is run twice. The first
//! run notes how each *long* call ends, which is one with many calls inside it. The second holds
//! back only the lines of short ones.
//!
//! An endless recursion has millions of long calls. If there are more than memory allows for, the
//! listing is cut short before the first that could not be noted.

use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

use super::{Selection, Sieve, Viewer};
use crate::machine::{CallStart, Clock, Event, Heap, Machine, Probe, Skim, Value};

const MOST_INSIDE_A_SHORT_CALL: u64 = 10_000;
/// The share of the memory limit allowed for each open or long call, about five times its size.
const BYTES_A_CALL: usize = 1000;
/// How much effort the machine spends in one slice of the run.
const SLICE: u64 = 20_000;

#[derive(Clone)]
pub struct Call {
    /// How many calls wait outside this call.
    pub level: usize,
    pub text: String,
    pub is_tail: bool,
    /// Whether a continuation has resumed the call.
    pub is_resumed: bool,
    /// The moment just after the call made its frame.
    pub began: Clock,
    /// How the call ended, or `None` until it has. A call and its tail calls share one ending.
    pub ending: Option<Rc<Ending>>,
}

pub struct Ending {
    /// The call's value, or `None` if an error, a jump or a limit cut the call short.
    pub value: Option<String>,
    pub at: Clock,
}

/// How calls are put into words.
#[derive(Clone, Copy)]
pub struct CallFormatter<'a> {
    pub viewer: &'a Viewer,
    pub longest_value: usize,
}

impl CallFormatter<'_> {
    pub fn call(self, heap: &Heap, call: &CallStart) -> Call {
        let text = self.viewer.call_text(heap, call, self.longest_value);
        Call {
            level: call.level,
            text,
            is_tail: call.is_tail,
            is_resumed: call.callee.is_none(),
            began: call.at,
            ending: None,
        }
    }

    pub fn ending(self, heap: &Heap, value: Option<Value>, at: Clock) -> Rc<Ending> {
        let value = value.map(|value| self.viewer.value_text(heap, value, self.longest_value));
        Rc::new(Ending { value, at })
    }
}

impl Call {
    /// The sign before the call's text, which marks a resumed call or a tail call.
    pub fn mark(&self) -> &'static str {
        if self.is_resumed {
            "↻ "
        } else if self.is_tail {
            "↳ "
        } else {
            ""
        }
    }

    /// The call's line in a printed tree. Levels too deep to indent are numbered.
    pub fn line(&self) -> String {
        const DEEPEST_INDENTED: usize = 30;
        let mut line = "  ".repeat(self.level.min(DEEPEST_INDENTED));
        if self.level > DEEPEST_INDENTED {
            line += &format!("[{}] ", self.level);
        }
        line += self.mark();
        line += &self.text;
        match self.ending.as_ref().and_then(|ending| ending.value.as_deref()) {
            Some("") => line,
            Some(value) => format!("{line} → {value}"),
            None => format!("{line} did not return"),
        }
    }
}

/// A call that has not ended, with its tail calls.
struct Chain {
    level: usize,
    /// The position in the listing of the chain's first call.
    first: u64,
    /// The positions of the chain's calls whose lines are held back until it ends.
    held_back: Vec<u64>,
}

pub struct Listing<'a> {
    scribe: CallFormatter<'a>,
    deepest: usize,
    /// The selection and its sieve, unless every call is listed.
    sieve: Option<(Selection, Sieve)>,
    pass: Pass,
    /// The chains that have not ended, one for each level.
    open: Vec<Chain>,
    calls_begun: u64,
    /// How many calls are listed, at most.
    most: u64,
    /// How many open calls, and how many long ones, there is room for.
    room: usize,
    is_cut_short: bool,
    /// How each long chain ends, keyed by the position of its first call.
    long_endings: BTreeMap<u64, Rc<Ending>>,
    /// The latest calls begun. Those at the front that have their endings can be handed out.
    queue: VecDeque<Call>,
}

#[derive(PartialEq, Eq)]
enum Pass {
    FindingLongCalls,
    Listing,
}

impl<'a> Listing<'a> {
    /// Makes the first run, which uses up `machine`.
    pub fn prepare(
        scribe: CallFormatter<'a>,
        selection: &Selection,
        deepest: usize,
        most: u64,
        machine: &mut Machine,
    ) -> Listing<'a> {
        let is_whole = selection.skipped.is_empty() && selection.only.is_empty();
        let sieve = (!is_whole).then(|| (selection.clone(), Sieve::default()));
        let mut listing = Listing {
            scribe,
            sieve: sieve.clone(),
            deepest,
            pass: Pass::FindingLongCalls,
            open: vec![],
            calls_begun: 0,
            most,
            room: machine.limits().bytes / BYTES_A_CALL,
            is_cut_short: false,
            long_endings: BTreeMap::new(),
            queue: VecDeque::new(),
        };
        while machine.halt().is_none() {
            listing.run_slice(machine);
        }
        let is_cut_short = listing.calls_begun > listing.most;
        Listing { pass: Pass::Listing, calls_begun: 0, is_cut_short, sieve, ..listing }
    }

    pub fn is_cut_short(&self) -> bool {
        self.is_cut_short
    }

    /// Gives the next call of the second run, which has a machine of its own from the same start.
    pub fn next(&mut self, machine: &mut Machine) -> Option<Call> {
        loop {
            let ready = self.queue.pop_front_if(|call| call.ending.is_some());
            let is_all_listed = self.queue.is_empty() && self.calls_begun >= self.most;
            if ready.is_some() || is_all_listed || machine.halt().is_some() {
                return ready;
            }
            self.run_slice(machine);
        }
    }

    fn run_slice(&mut self, machine: &mut Machine) {
        machine.run(u64::MAX, SLICE, &mut Skim::calls(self));
        while machine.halt().is_some() && !self.open.is_empty() {
            self.end(machine.heap(), None, machine.clock());
        }
    }

    fn begin(&mut self, heap: &Heap, beginning: &CallStart) {
        let number = self.calls_begun;
        if self.open.len() >= self.room && !beginning.is_tail {
            self.most = self.most.min(number);
        }
        if number >= self.most {
            self.calls_begun += u64::from(self.scribe.viewer.is_whole_call(heap, beginning));
            return;
        }
        // A listing may start in the middle of a run, and so of a chain.
        if !beginning.is_tail || self.open.is_empty() {
            self.open.push(Chain { level: beginning.level, first: number, held_back: vec![] });
        }
        if !self.scribe.viewer.is_whole_call(heap, beginning) {
            return;
        }
        self.calls_begun += 1;
        if self.pass == Pass::Listing
            && let Some(chain) = self.open.last_mut()
        {
            let ending = self.long_endings.get(&chain.first).cloned();
            chain.held_back.extend(ending.is_none().then_some(number));
            self.queue.push_back(Call { ending, ..self.scribe.call(heap, beginning) });
        }
    }

    fn end(&mut self, heap: &Heap, value: Option<Value>, at: Clock) {
        let Some(Chain { first, held_back, .. }) = self.open.pop() else { return };
        if self.pass == Pass::FindingLongCalls
            && self.calls_begun - first > MOST_INSIDE_A_SHORT_CALL
        {
            self.long_endings.insert(first, self.scribe.ending(heap, value, at));
            if self.long_endings.len() > self.room
                && let Some((dropped, _)) = self.long_endings.pop_last()
            {
                self.most = self.most.min(dropped);
            }
        } else if !held_back.is_empty() {
            let ending = self.scribe.ending(heap, value, at);
            let front = self.calls_begun.min(self.most) - self.queue.len() as u64;
            for number in held_back {
                self.queue[(number - front) as usize].ending = Some(ending.clone());
            }
        }
    }
}

impl Probe for Listing<'_> {
    fn notice(&mut self, event: Event, heap: &Heap) {
        if let Event::CallBegan(beginning) = event
            && let Some(beginning) = match &mut self.sieve {
                Some((selection, sieve)) => sieve.begin(selection, heap, beginning),
                None => Some(beginning),
            }
            && beginning.level <= self.deepest
        {
            self.begin(heap, &beginning);
        } else if let Event::CallEnded { level, value, at } = event
            && let Some(level) =
                self.sieve.as_mut().map_or(Some(level), |(_, sieve)| sieve.end(level))
            && self.open.last().is_some_and(|chain| chain.level == level)
        {
            self.end(heap, value, at);
        }
    }
}
