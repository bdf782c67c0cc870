//! The screen, driven through a fake terminal.

mod editing;
mod every_view;
mod hunting;
#[cfg(unix)]
mod panicking;
mod playing;
mod pointing;
mod random;
mod rivals;
mod running;
mod screens;
mod speaking;
mod starting;

use std::time::Duration;

use ratatui::buffer::Cell;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;

use crate::loader;
use stepex::debugger::Aspect;
use stepex::files::{Origin, bundled};
use stepex::lang::{Loader, Options};
use stepex::machine::Model;
use stepex::tui::app::App;
use stepex::tui::host::Host;
use stepex::tui::host::{BufferedHost, Click, Input, Picture, Wheel};
use stepex::tui::keys::{Key, Keystroke, Modifiers};
use stepex::tui::theme::{Capabilities, Theme};
use stepex::tui::{Launch, Start};

/// A terminal on which nothing is typed during a run.
struct Still(Rect);

impl Host for Still {
    fn area(&mut self) -> Rect {
        self.0
    }

    fn show(&mut self, _: &Picture) {}

    fn input(&mut self, _: Duration) -> Option<Input> {
        None
    }

    fn suspend(&mut self) {}

    fn hand_over(&mut self, _: &str) -> &'static str {
        "Handed over"
    }
}

struct Screen {
    app: App,
    host: Still,
    /// The temporary folder that holds the drafts.
    _state: tempfile::TempDir,
}

fn key(name: &str) -> Option<Keystroke> {
    let nothing = Modifiers::default();
    let (held, name) = match name.split_once('-') {
        Some(("Ctrl", rest)) => (Modifiers { ctrl: true, ..nothing }, rest),
        Some(("Shift", rest)) => (Modifiers { shift: true, ..nothing }, rest),
        _ => (nothing, name),
    };
    use Key::*;
    let moving = [Right, Left, Up, Down, PageUp, PageDown, Home, End];
    let mut named = moving.into_iter().chain([Tab, Enter, Esc, Backspace, Delete, Char(' ')]);
    match named.find(|key| key.to_string() == name) {
        Some(key) => Some(Keystroke { key, held }),
        None if held == nothing => None,
        None => Keystroke::of_character(name.parse().ok()?, held),
    }
}

/// The keystrokes for `words`, each of which is the name of a key or else text to type.
fn inputs_of(words: &str) -> Vec<Input> {
    let strokes = |word: &str| match key(word) {
        Some(key) => vec![key],
        None => word.chars().map(|c| Key::Char(c).into()).collect(),
    };
    words.split(' ').flat_map(strokes).map(Input::Key).collect()
}

fn text_of(Picture { cells, .. }: &Picture) -> String {
    let line =
        |cells: &[Cell]| String::from_iter(cells.iter().map(Cell::symbol)).trim_end().to_string();
    Vec::from_iter(cells.content.chunks(usize::from(cells.area.width).max(1)).map(line)).join("\n")
}

fn launch_in(state: &tempfile::TempDir) -> Launch {
    let draft_folder = Some(state.path().join("drafts"));
    Launch { draft_folder, ..Launch::plain(Model::Env, Options::default()) }
}

impl Screen {
    fn with(loader: Loader, size: (u16, u16), change: impl FnOnce(&mut Launch)) -> Screen {
        let state = tempfile::tempdir().unwrap();
        let mut launch = launch_in(&state);
        change(&mut launch);
        let start = Start::program(loader, Origin::default(), &launch).unwrap();
        Screen::starting(start, &launch, size, state)
    }

    fn starting(
        mut start: Start,
        launch: &Launch,
        (width, height): (u16, u16),
        state: tempfile::TempDir,
    ) -> Screen {
        while start.program.session_mut().explore() {}
        let abilities = Capabilities { has_colour: true, is_ascii: launch.is_ascii };
        let mut app = start.into_app(Theme::named(&launch.theme, abilities).unwrap(), launch);
        app.ask_for_missing_arguments();
        let mut screen = Screen { app, host: Still(Rect::new(0, 0, width, height)), _state: state };
        screen.send(Input::Resized);
        screen
    }

    fn of(extension: &str, text: &str) -> Screen {
        Screen::with(loader(extension, text), (80, 24), |_| {})
    }

    fn example(name: &str, size: (u16, u16)) -> Screen {
        let example = bundled::named(name).unwrap();
        Screen::with(loader(example.extension(), example.text), size, |_| {})
    }

    fn send(&mut self, input: Input) -> &mut Self {
        self.app.handle(input, &mut BufferedHost::new(&mut self.host));
        self.app.draw(self.host.0);
        self
    }

    /// Lets the screen do all that it would while no key is pressed.
    fn finish_work(&mut self) -> &mut Self {
        while self.app.time_until_work().is_zero() {
            self.app.work(&mut BufferedHost::new(&mut self.host));
        }
        self.app.draw(self.host.0);
        self
    }

    fn press(&mut self, words: &str) -> &mut Self {
        inputs_of(words).into_iter().fold(self, Screen::send)
    }

    fn type_text(&mut self, text: &str) -> &mut Self {
        text.chars().for_each(|c| _ = self.send(Input::Key(Key::Char(c).into())));
        self
    }

    fn command(&mut self, line: &str) -> &mut Self {
        self.press(":").type_text(line).press("Enter")
    }

    fn click(&mut self, at: Position) -> &mut Self {
        self.send(Input::Click(Click { at, is_drag: false, has_shift: false }))
    }

    fn cells(&self) -> impl Iterator<Item = &[Cell]> {
        let cells = &self.app.picture.cells;
        cells.content.chunks(usize::from(cells.area.width).max(1))
    }

    fn text(&self) -> String {
        text_of(&self.app.picture)
    }

    /// The runs of text that have the background of `style`, from the top.
    fn highlighted(&self, style: Style) -> Vec<String> {
        let runs = self.cells().flat_map(|line| line.split(move |cell| Some(cell.bg) != style.bg));
        runs.filter(|run| !run.is_empty())
            .map(|run| run.iter().map(|cell| cell.symbol()).collect())
            .collect()
    }

    fn place_of(&self, wanted: &str) -> Position {
        let text = self.text();
        let find = |(line, y): (&str, u16)| {
            Some(Position::new(line[..line.find(wanted)?].chars().count() as u16, y))
        };
        text.lines().zip(0..).find_map(find).unwrap_or_else(|| panic!("no {wanted:?} in\n{text}"))
    }

    #[track_caller]
    fn has(&mut self, wanted: &str) -> &mut Self {
        assert!(self.text().contains(wanted), "no {wanted:?} in\n{}", self.text());
        self
    }

    #[track_caller]
    fn lacks(&mut self, unwanted: &str) -> &mut Self {
        assert!(!self.text().contains(unwanted), "{unwanted:?} is in\n{}", self.text());
        self
    }
}
