//! The loops that wait on a host. They only decide when to handle an input, to work and to draw.

use std::time::Duration;

use super::app::{App, Worked};
use super::host::{BufferedHost, Host};
use super::picker::{Choice, Picker};
use super::request::Exit;
use super::theme::Theme;
use crate::files::bundled::Bundled;

/// Runs `commands`, and then does what the user says until they leave.
pub fn run(app: &mut App, commands: &[String], host: &mut dyn Host) -> Exit {
    let mut host = BufferedHost::new(host);
    app.start(commands, &mut host);
    let mut is_stale = true;
    loop {
        if let Some(exit) = app.exit() {
            return exit;
        }
        // Inputs that are waiting go before drawing, so that a held key never falls behind.
        let mut input = host.next_input(Duration::ZERO);
        if input.is_none() {
            if is_stale {
                // What is on screen is safe from a kill.
                app.keep_draft();
                let picture = app.draw(host.inner.area());
                host.inner.show(picture);
                is_stale = false;
            }
            input = host.next_input(app.time_until_work());
        }
        match input {
            Some(input) => {
                app.handle(input, &mut host);
                is_stale = true;
            }
            None => is_stale |= app.work(&mut host) == Worked::Visibly,
        }
    }
}

/// Gives nothing if the user leaves without choosing.
pub fn choose(picker: &mut Picker, theme: &Theme, host: &mut dyn Host) -> Option<Bundled> {
    loop {
        let picture = picker.draw(host.area(), theme);
        host.show(&picture);
        let Some(input) = host.input(Duration::from_secs(1)) else { continue };
        match picker.handle(input) {
            Some(Choice::Open(program)) => return Some(program),
            Some(Choice::Quit) => return None,
            Some(Choice::Suspend) => host.suspend(),
            None => {}
        }
    }
}
