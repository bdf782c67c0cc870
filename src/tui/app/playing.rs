//! Playing a world: its clock runs, and it has the keys and the mouse until Esc.

use super::App;
use crate::debugger::reply::Stop;
use crate::debugger::{Direction, Status, Stride};
use crate::machine::{WindowState, WorldEvent};
use crate::tui::bars::hints::Hint;
use crate::tui::game::{self, Game};
use crate::tui::host::{BufferedHost, Click, Input};
use crate::tui::keys::Key;
use crate::tui::notice::Notice;
use crate::tui::views::Active;

impl App {
    /// Starts or stops playing: the world if the program has one, and else its steps.
    pub(super) fn toggle_playing(&mut self) {
        let session = self.program.session();
        let is_for_world = session.main.viewer.has_worlds
            && matches!(session.stride, Stride::All | Stride::Events);
        if self.game.is_some() {
            self.pause();
        } else if is_for_world && !self.player.is_playing() {
            (self.game, self.views.active) = (Some(Game::new()), Active::Panes);
        } else {
            self.player.toggle();
        }
    }

    pub(super) fn pause(&mut self) {
        self.chores.is_exploring = true;
        (self.game, self.views.panes.is_playing) = (None, false);
    }

    pub(super) fn game_hints() -> Vec<Hint> {
        let arrows = Hint::keys(&[Key::Left, Key::Up, Key::Down, Key::Right], "key");
        vec![Hint::key(Key::Esc, "pause"), arrows, Hint::key(Key::Char(' '), "space bar")]
    }

    /// Gives the world a key or a click, and says whether the input was one.
    pub(super) fn play_input(&mut self, input: &Input, host: &mut BufferedHost) -> bool {
        let Some(game) = &mut self.game else {
            return matches!(input, Input::Release(_) | Input::Pointer(_));
        };
        match input {
            _ if input.is_stop() => {
                self.pause();
                self.notice = Notice::status("Paused; r makes ← and → go by events");
            }
            Input::Key(stroke) | Input::PastedKey { key: stroke, .. } => {
                let Some(name) = game::name_of(stroke.key) else {
                    return stroke.key != Key::Ctrl('Z');
                };
                game.press(&name);
                self.give(WorldEvent::Key(name), host);
            }
            Input::Release(key) => {
                if let Some(name) = game::name_of(*key).filter(|name| game.release(name)) {
                    self.give(WorldEvent::Release(name), host);
                }
            }
            Input::Pointer(event) => self.give(event.clone(), host),
            &Input::Click(Click { at, is_drag, .. }) => {
                let Some([x, y]) = self.views.panes.point_in_world(at) else { return false };
                // A terminal's click is over by the time that it is heard of.
                for &kind in if is_drag { &["drag"][..] } else { &["button-down", "button-up"] } {
                    self.give(WorldEvent::Mouse { x, y, kind: kind.into() }, host);
                }
            }
            _ => return false,
        }
        true
    }

    /// Gives the world a new event, if it has a handler for it.
    fn give(&mut self, event: WorldEvent, host: &mut BufferedHost) {
        if self.game.is_none() || !self.program.session_mut().window().handlers.heed(&event) {
            return;
        }
        match self
            .with_progress(host, |session, keep_going| session.give_event(event, 1, keep_going))
        {
            Ok(Status::Stopped(stop)) => self.go_on_unless(stop),
            Ok(status) => {
                self.notice = Notice::status(status);
                self.go_on_unless(Stop::Arrived);
            }
            Err(error) => {
                self.complain(&error);
                self.pause();
            }
        }
    }

    /// Pauses if the run has stopped short of a picture, or the world has ended.
    fn go_on_unless(&mut self, stop: Stop) {
        let window = self.program.session_mut().window();
        if !matches!(stop, Stop::Arrived) || window.state != WindowState::Idle {
            self.pause();
            self.notice = if window.is_open() {
                Notice::status(stop)
            } else {
                Notice::status("The world has ended")
            };
        }
    }

    /// Does what the game has due, and says whether it had anything.
    pub(super) fn play_beat(&mut self, host: &mut BufferedHost) -> bool {
        /// How often the events of a world with no clock are played again.
        const SECONDS_A_REPLAYED_EVENT: f64 = 0.1;
        let Some(game) = &mut self.game else { return false };
        if let Some(name) = game.take_released() {
            self.give(WorldEvent::Release(name), host);
            return true;
        } else if !game.is_due() {
            return false;
        }
        let is_first = !std::mem::replace(&mut self.views.panes.is_playing, true);
        if is_first
            && let Err(error) =
                self.with_progress(host, |session, keep_going| session.enter_world(keep_going))
        {
            self.pause();
            self.complain(&error);
            return true;
        }
        let clock = self.program.session_mut().window().handlers.clock;
        let mut seconds = clock.unwrap_or(SECONDS_A_REPLAYED_EVENT);
        if is_first {
            self.notice = Notice::None;
        } else if self.program.session_mut().has_next_event() {
            let ticks = self.program.session_mut().window().ticks;
            let stop = self.with_progress(host, |session, keep_going| {
                session.pass_events(Direction::Forward, 1, keep_going)
            });
            // The keys that came between two ticks took no time.
            if clock.is_some() && self.program.session_mut().window().ticks == ticks {
                seconds = 0.0;
            }
            self.go_on_unless(stop);
        } else {
            self.give(WorldEvent::Tick, host);
        }
        if let Some(game) = &mut self.game {
            game.wait(seconds);
        }
        true
    }
}
