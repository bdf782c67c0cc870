//! The list of examples and the debugger, one after the other.
//!
//! Whoever owns the event loop, a terminal or a browser, makes three calls on the shell: `handle`
//! an input, `work` for a slice when there is none, and `show` the screen.

use std::time::Duration;

use super::app::{App, Worked};
use super::host::{BufferedHost, Input};
use super::launch::{Launch, Start};
use super::picker::{Choice, Picker};
use super::request::Exit;
use super::theme::Theme;

pub struct Shell {
    pub stage: Stage,
    pub picker: Picker,
    pub launch: Launch,
    /// While a program is open, its own is the one in force.
    theme: Theme,
    /// Whether the host shows something other than the screen as it now is.
    is_stale: bool,
}

pub enum Stage {
    Choosing,
    Debugging(Box<App>),
    Ended,
}

impl Shell {
    pub fn new(launch: Launch, theme: Theme) -> Shell {
        Shell { stage: Stage::Choosing, picker: Picker::new(), launch, theme, is_stale: true }
    }

    /// The command line's commands are run on the first program only.
    pub fn open(&mut self, start: Start, host: &mut BufferedHost) {
        let mut app = start.into_app(self.theme, &self.launch);
        app.start(&std::mem::take(&mut self.launch.commands), host);
        self.stage = Stage::Debugging(Box::new(app));
        self.note_change();
    }

    pub fn handle(&mut self, input: Input, host: &mut BufferedHost) {
        match &mut self.stage {
            Stage::Debugging(app) => app.handle(input, host),
            Stage::Choosing => match self.picker.handle(input) {
                Some(Choice::Open(example)) => match Start::example(example, &self.launch) {
                    Ok(start) => self.open(start, host),
                    Err(error) => self.picker.complain(&error),
                },
                Some(Choice::Quit) => self.stage = Stage::Ended,
                Some(Choice::Suspend) => host.inner.suspend(),
                None => {}
            },
            Stage::Ended => {}
        }
        self.note_change();
    }

    /// To be called after anything that the user did.
    pub fn note_change(&mut self) {
        self.is_stale = true;
        if let Stage::Debugging(app) = &self.stage
            && let Some(exit) = app.exit()
        {
            self.theme = app.theme;
            self.stage = match exit {
                Exit::Examples => Stage::Choosing,
                Exit::Quit => Stage::Ended,
            };
        }
    }

    /// How long the loop may wait for an input before `work` has something to do.
    pub fn time_until_work(&self) -> Duration {
        match &self.stage {
            Stage::Debugging(app) => app.time_until_work(),
            Stage::Choosing | Stage::Ended => Duration::from_secs(1),
        }
    }

    pub fn work(&mut self, host: &mut BufferedHost) {
        if let Stage::Debugging(app) = &mut self.stage {
            self.is_stale |= app.work(host) == Worked::Visibly;
        }
    }

    /// Does nothing if the screen has not changed.
    pub fn show(&mut self, host: &mut BufferedHost) {
        if !std::mem::take(&mut self.is_stale) {
            return;
        }
        let area = host.inner.area();
        match &mut self.stage {
            Stage::Debugging(app) => {
                // What is on screen is safe from a kill.
                app.keep_draft();
                host.inner.show(app.draw(area));
            }
            Stage::Choosing => host.inner.show(&self.picker.draw(area, &self.theme)),
            Stage::Ended => {}
        }
    }
}
