//! Moving through a world by its pictures, and giving it events.
//!
//! A *frame* is the moment just after the world has been drawn, when its next step takes an event.

use super::movement::jump;
use super::reply::Stop;
use super::run::{Direction, Run, START};
use crate::history::{Interrupted, KeepGoing, Target};
use crate::machine::{Events, Model, Window, WindowState};

pub(super) fn window(run: &mut Run) -> Window {
    run.at_place().world().window.clone()
}

/// The tick of the run's `number`th frame, if it has so many.
fn tick_of_frame(
    run: &mut Run,
    number: u64,
    keep_going: KeepGoing,
) -> Result<Option<u64>, Interrupted> {
    // The next frame is usually near, so the first ticks are taken singly. Later ones go in stretches,
    // and the stretch that has the frame is then taken again.
    const TAKEN_SINGLY: u64 = 8192;
    let from_place = if window(run).frames < number { run.tick() } else { 0 };
    let mut tick = run.history().skip_while(from_place, |it| it.window().frames < number);
    let mut singly_until = tick + TAKEN_SINGLY;
    run.at(Target::Tick(tick));
    loop {
        let stretch = if tick < singly_until { 1 } else { TAKEN_SINGLY / 8 };
        run.history().run(tick + stretch, &mut (), keep_going)?;
        let machine = run.history().machine();
        match machine.world().window.frames >= number {
            true if stretch == 1 => return Ok(Some(machine.clock().ticks)),
            true => singly_until = run.at(Target::Tick(tick)).clock().ticks + TAKEN_SINGLY,
            false if machine.halt().is_some() => return Ok(None),
            false => tick = machine.clock().ticks,
        }
    }
}

/// Goes to the `number`th frame, counted from 1, or to the end of a run that has fewer.
pub(super) fn go_to_frame(run: &mut Run, number: u64, keep_going: KeepGoing) -> Stop {
    match tick_of_frame(run, number, keep_going) {
        Ok(Some(tick)) => jump(run, Target::Tick(tick), Stop::Arrived, keep_going),
        Ok(None) => jump(run, Target::Tick(u64::MAX), Stop::Edge(Direction::Forward), keep_going),
        Err(Interrupted) => Stop::Interrupted,
    }
}

/// Goes to the next frame, or to the previous one.
pub(super) fn take_stride(run: &mut Run, direction: Direction, keep_going: KeepGoing) -> Stop {
    let Window { frames, state, drawn_at, .. } = window(run);
    if direction == Direction::Forward {
        return go_to_frame(run, frames + 1, keep_going);
    }
    let is_just_drawn = run.place().steps(Model::Env) <= drawn_at + 1;
    match frames.saturating_sub((state == WindowState::Idle || is_just_drawn).into()) {
        0 => jump(run, Target::Tick(START), Stop::Edge(Direction::Backward), keep_going),
        number => go_to_frame(run, number, keep_going),
    }
}

/// The events of a run. Of a clock that never stops, they are the ticks up to the user's place.
pub fn events(run: &mut Run) -> Events {
    let mut events = run.loaded().program.input.log().events.clone();
    if events.is_endless() {
        events.truncate(window(run).events);
    }
    events
}
