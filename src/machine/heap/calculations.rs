//! Abandoning a slow tick: at the alarm, or while another thread works on huge numbers.
//!
//! The `gcd` of two numbers of a million digits takes seconds, inside a library that cannot be
//! paused. So a thread is given copies of the operands. If the answer does not come at once, the
//! tick is abandoned, and is taken again when the answer is there. The latest answers are kept,
//! which also makes it quick to step back and forth over such a tick.
//!
//! The kept answers are no part of the state: with them or without, a tick has the same result.

use std::any::Any;
use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use super::Heap;
use crate::machine::{Abandoned, Alarm, Fault, Outcome, broken};
use crate::syntax::Number;

/// The bits of a huge number. With a shorter operand, even a `gcd` takes only milliseconds.
const HUGE_BITS: usize = 1 << 17;
const MOST_KEPT: usize = 8;
const LONGEST_WAIT: Duration = Duration::from_millis(15);

type Answer = Box<dyn Any + Send>;

/// The latest calculations, oldest first.
pub(super) type Calculations = VecDeque<Calculation>;

pub(super) struct Calculation {
    name: String,
    operands: [Number; 2],
    progress: Progress,
}

enum Progress {
    UnderWay(Receiver<Answer>),
    Done(Answer),
    /// The calculation's thread panicked.
    Lost,
}

impl Calculation {
    /// Waits a moment for the answer, and says whether there is nothing more to wait for.
    fn settles(&mut self) -> bool {
        let Progress::UnderWay(receiver) = &self.progress else { return true };
        self.progress = match receiver.recv_timeout(LONGEST_WAIT) {
            Ok(answer) => Progress::Done(answer),
            Err(RecvTimeoutError::Disconnected) => Progress::Lost,
            Err(RecvTimeoutError::Timeout) => return false,
        };
        true
    }
}

impl Heap {
    /// Works out `function(a, b)`. Two calls with the same `name` must have the same function.
    #[inline]
    pub fn calculate<T: Clone + Send + 'static>(
        &self,
        name: impl std::fmt::Debug,
        [a, b]: [&Number; 2],
        function: impl Fn(&Number, &Number) -> T + Copy + Send + 'static,
    ) -> Outcome<T> {
        if a.bits().min(b.bits()) < HUGE_BITS {
            return Ok(function(a, b));
        }
        let name = format!("{name:?}");
        let may_abandon = self.alarm.is_some();
        let mut calculations = self.calculations.borrow_mut();
        let is_same = |each: &Calculation| each.name == name && each.operands.each_ref() == [a, b];
        let index = match calculations.iter().position(is_same) {
            Some(index) => index,
            None if may_abandon && let Some(receiver) = start(a, b, function) => {
                let operands = [a.clone(), b.clone()];
                let progress = Progress::UnderWay(receiver);
                calculations.push_back(Calculation { name, operands, progress });
                calculations.len() - 1
            }
            None => return Ok(function(a, b)),
        };

        let calculation = &mut calculations[index];
        while !calculation.settles() {
            if may_abandon {
                self.awaited.set(index);
                return Err(self.abandon(Abandoned::Calculating));
            }
        }
        match &calculation.progress {
            Progress::Done(answer) if let Some(answer) = answer.downcast_ref::<T>() => {
                Ok(answer.clone())
            }
            Progress::Done(_) | Progress::UnderWay(_) | Progress::Lost => {
                Err(broken("a calculation gave no answer"))
            }
        }
    }

    /// Waits a moment, and says whether the tick that was last abandoned can now be taken.
    pub fn has_calculated(&self) -> bool {
        self.calculations.borrow_mut().get_mut(self.awaited.get()).is_none_or(Calculation::settles)
    }

    /// Drops all but the latest answers. Call it only between ticks, since a tick may need many.
    pub(in crate::machine) fn forget_old_calculations(&mut self) {
        let calculations = self.calculations.get_mut();
        calculations.drain(..calculations.len().saturating_sub(MOST_KEPT));
    }

    /// Abandons the tick if the alarm is ringing.
    pub fn heed_alarm(&self) -> Outcome<()> {
        let is_ringing = self.alarm.as_ref().is_some_and(Alarm::is_ringing);
        if is_ringing { Err(self.abandon(Abandoned::Alarm)) } else { Ok(()) }
    }

    /// Gives a fault that only carries the tick out to `run`, and that no program can catch.
    fn abandon(&self, why: Abandoned) -> Fault {
        self.abandoned.set(Some(why));
        broken("an abandoned tick was kept")
    }
}

/// Starts `function(a, b)` on a new thread, or gives `None` if there is no thread to be had.
fn start<T: Send + 'static>(
    a: &Number,
    b: &Number,
    function: impl Fn(&Number, &Number) -> T + Send + 'static,
) -> Option<Receiver<Answer>> {
    let (sender, receiver) = channel();
    let [a, b] = [a.clone(), b.clone()];
    // By the time that the thread ends, nobody may want the answer any more.
    let work = move || _ = sender.send(Box::new(function(&a, &b)) as Answer);
    std::thread::Builder::new().spawn(work).ok()?;
    Some(receiver)
}
