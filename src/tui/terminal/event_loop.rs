//! The loop that waits on a terminal. It only decides when to handle an input, to work and to draw.

use std::time::Duration;

use super::{Terminal, TerminalKind};
use crate::files;
use crate::syntax::Diagnostic;
use crate::tui::host::BufferedHost;
use crate::tui::launch::{Launch, Start};
use crate::tui::picker::PickerList;
use crate::tui::shell::{Shell, Stage};
use crate::tui::theme::{Capabilities, Theme};

/// Runs the debugger in the terminal until the user quits. With no `start`, shows the start screen.
pub fn run(start: Option<Start>, launch: Launch) -> Result<(), Diagnostic> {
    let kind = TerminalKind::of_environment();
    let is_ascii = launch.is_ascii || !kind.has_box_characters();
    let theme =
        Theme::named(&launch.theme, Capabilities { has_colour: kind.has_colour(), is_ascii })?;
    let mut shell = Shell::new(launch, theme);

    let unusable =
        |error| Diagnostic::invalid(format!("cannot use the terminal: {}", files::reason(&error)));
    let mut terminal = Terminal::open().map_err(unusable)?;
    let mut host = BufferedHost::new(&mut terminal);
    match start {
        Some(start) => shell.open(start, &mut host),
        None => shell.choose(PickerList::Programs),
    }
    while !matches!(shell.stage, Stage::Empty) {
        turn(&mut shell, &mut host);
    }
    terminal.close();
    Ok(())
}

pub fn turn(shell: &mut Shell, host: &mut BufferedHost) {
    // Inputs that are waiting go before drawing, so that a held key never falls behind.
    let input = host.next_input(Duration::ZERO).or_else(|| {
        if let Some(picture) = shell.draw(host.inner.area()) {
            host.inner.show(&picture);
        }
        host.next_input(shell.time_until_work())
    });
    match input {
        Some(input) => shell.handle(input, host),
        None => shell.work(host),
    }
}
