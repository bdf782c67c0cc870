//! Giving a world its events. One that is given in the past changes the future, which is then forgotten.

use super::Session;
use crate::debugger::anchors::move_anchor;
use crate::debugger::reply::{Status, Stop};
use crate::debugger::run::Direction;
use crate::debugger::worlds::{self, window};
use crate::history::{Interrupted, KeepGoing};
use crate::machine::{Window, WindowState, WorldEvent};
use crate::syntax::Diagnostic;

impl Session {
    /// The window of the world at the user's place.
    pub fn window(&mut self) -> Window {
        window(&mut self.main)
    }

    /// Goes on to the next world, unless the user is in one. Fails if no world is open from here on.
    pub fn enter_world(&mut self, keep_going: KeepGoing) -> Result<(), Diagnostic> {
        if self.comparison.is_some() {
            return Err(Diagnostic::invalid("compared runs take their events from --events FILE"));
        }
        let (Window { state, frames, .. }, before) = (self.window(), self.main.place());
        if self.main.viewer.has_worlds && !self.window().is_open() {
            worlds::go_to_frame(&mut self.main, frames + 1, keep_going);
        }
        if state == WindowState::RunOut && !self.window().is_open() {
            worlds::go_to_frame(&mut self.main, frames, keep_going);
        }
        if self.window().is_open() {
            return Ok(());
        }
        let has_had_one = self.window().frames > 0;
        self.go_to_moment(before, keep_going);
        Err(match has_had_one {
            true => Diagnostic::invalid("the world has ended").help("go back into it, or rerun"),
            false => {
                Diagnostic::invalid("the run comes to no world").help("try (main …) starts one")
            }
        })
    }

    /// Gives the world `count` of an event, and goes on until it has drawn the result.
    pub fn give_event(
        &mut self,
        event: WorldEvent,
        count: u64,
        keep_going: KeepGoing,
    ) -> Result<Status, Diagnostic> {
        self.enter_world(keep_going)?;
        let Window { handlers, frames, state, .. } = self.window();
        if !handlers.heed(&event) {
            return Err(Diagnostic::invalid(format!("the world has no handler for {event}")));
        }
        let Ok(forgotten) = self.record(event, count, keep_going) else {
            return Ok(Status::Stopped(Stop::Interrupted));
        };
        // A world that is played stops at breakpoints. A script goes on from event to event.
        let mut stop = Stop::Arrived;
        if self.main.loaded().program.input.log().events.is_live
            && !self.breakpoints.all().is_empty()
        {
            stop = self.run_to_breakpoint(Direction::Forward, keep_going)?;
        }
        if matches!(stop, Stop::Arrived | Stop::Edge(_)) {
            let last = frames
                .saturating_add(count)
                .saturating_add((state == WindowState::Handling).into());
            stop = worlds::go_to_frame(&mut self.main, last, keep_going);
        }
        Ok(if forgotten > 0 { Status::EventsForgotten(forgotten) } else { Status::Stopped(stop) })
    }

    /// Puts events in the log, just after those that have been taken. Says how many it has dropped.
    fn record(
        &mut self,
        event: WorldEvent,
        count: u64,
        keep_going: KeepGoing,
    ) -> Result<u64, Interrupted> {
        let taken = self.window().events;
        // A run that has stopped to wait is taken up again just before that.
        let tick = self.main.tick() - u64::from(self.main.at_place().is_waiting_for_input());
        let input = self.main.loaded().program.input.clone();
        let later = input.log().events.count().saturating_sub(taken);
        if later > 0 {
            for watched in self.breakpoints.watched() {
                move_anchor(&mut self.main, &watched, tick, keep_going)?;
            }
            self.breakpoints.forget_after(tick);
            self.marks.forget_after(tick);
            (self.trail, self.gaps, self.futures_forgotten) =
                (None, None, self.futures_forgotten + 1);
        }
        self.main.forget_after(tick);
        let forgotten = if input.log().events.is_endless() { 0 } else { later };
        input.change_events(|events| {
            events.truncate(taken);
            events.push(event, count);
        });
        Ok(forgotten)
    }

    /// Whether the world has an event to come that has been given already.
    pub fn has_next_event(&mut self) -> bool {
        let Window { events, handlers, .. } = self.window();
        self.main.loaded().program.input.log().events.next(events, handlers).is_some()
    }

    /// Lets the clock tick, if the user is about to step past the last event of a world that waits.
    pub(super) fn wind_clock(&mut self, keep_going: KeepGoing) -> Result<(), Interrupted> {
        let is_live = self.main.loaded().program.input.log().events.is_live;
        if is_live && self.main.viewer.has_worlds && self.comparison.is_none() {
            let Window { state, handlers, .. } = self.window();
            if state == WindowState::Idle && handlers.clock.is_some() && !self.has_next_event() {
                self.record(WorldEvent::Tick, 1, keep_going)?;
            }
        }
        Ok(())
    }

    /// Goes forward or back by `count` events.
    pub fn pass_events(&mut self, direction: Direction, count: u64, keep_going: KeepGoing) -> Stop {
        let mut stop = Stop::Arrived;
        for _ in 0..count {
            if direction == Direction::Forward && self.wind_clock(keep_going).is_err() {
                return Stop::Interrupted;
            }
            stop = self.move_main(keep_going, |run, keep_going| {
                worlds::take_stride(run, direction, keep_going)
            });
            if !matches!(stop, Stop::Arrived) {
                break;
            }
        }
        stop
    }

    /// Goes to the frame that follows the `number`th event that had a handler.
    pub(in crate::debugger) fn go_to_event(&mut self, number: u64, keep_going: KeepGoing) -> Stop {
        self.move_main(keep_going, |run, keep_going| {
            worlds::go_to_frame(run, number.saturating_add(1), keep_going)
        })
    }
}
