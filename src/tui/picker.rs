//! Choosing one of the bundled programs.

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::Line;

use super::bars::hints::{Hint, HintBar};
use super::border::{Border, Focus};
use super::host::{Click, Input, Picture};
use super::keys::Key;
use super::listing::{LineFrom, Listing};
use super::menu::{Menu, MenuRow};
use super::paint::{self, row, span};
use super::sheet::Sheet;
use super::theme::Theme;
use crate::IS_IN_BROWSER;
use crate::files::bundled::{self, Bundled};
use crate::lang::{self, LANGUAGES};
use crate::syntax::{Diagnostic, SourceFile};

const INVITATION: &str = if IS_IN_BROWSER {
    "  Choose an example, or open your own"
} else {
    "  Choose an example, or open your own: stepex FILE"
};

pub struct Picker {
    entries: Vec<Entry>,
    menu: Menu,
    /// Why a program did not open. It stays until the next key.
    problem: Option<String>,
}

struct Entry {
    heading: &'static str,
    program: Bundled,
}

pub enum Choice {
    Open(Bundled),
    Suspend,
    Quit,
}

impl Picker {
    pub fn new() -> Picker {
        let (lessons, examples): (Vec<Bundled>, Vec<Bundled>) =
            bundled::all().into_iter().partition(|program| program.is_lesson());
        let mut entries = vec![];
        for traits in LANGUAGES.iter().map(|language| language.traits()) {
            let own = examples.iter().filter(|each| traits.extensions.contains(&each.extension()));
            entries.extend(own.map(|&program| Entry { heading: traits.title, program }));
        }
        entries.extend(
            lessons.into_iter().map(|program| Entry { heading: "Lessons with notes", program }),
        );
        let first = entries.iter().position(|entry| entry.program.name == bundled::FIRST);
        Picker { menu: Menu::new(entries.len(), first.unwrap_or(0)), entries, problem: None }
    }

    pub fn complain(&mut self, error: &Diagnostic) {
        self.problem = Some(error.brief());
    }

    pub fn handle(&mut self, input: Input) -> Option<Choice> {
        match input {
            Input::Key(stroke) | Input::PastedKey { key: stroke, .. } => self.key(stroke.key),
            Input::Click(Click { at, is_drag: false, .. }) => {
                self.menu.click(at).then(|| Choice::Open(self.program()))
            }
            Input::Wheel(wheel) => {
                // A terminal tells notches of the wheel, and a page the length of a swipe.
                self.menu.move_selection(if IS_IN_BROWSER {
                    wheel.rows
                } else {
                    wheel.rows.signum()
                });
                None
            }
            Input::Closed => Some(Choice::Quit),
            Input::Click(_) | Input::Paste(_) | Input::Untype | Input::Resized => None,
        }
    }

    fn key(&mut self, key: Key) -> Option<Choice> {
        self.problem = None;
        match key {
            Key::Char('q') | Key::Esc | Key::Ctrl('C') => return Some(Choice::Quit),
            Key::Enter | Key::Right | Key::Char(' ') => return Some(Choice::Open(self.program())),
            Key::Ctrl('Z') => return Some(Choice::Suspend),
            Key::Char('k') => self.menu.move_selection(-1),
            Key::Char('j') => self.menu.move_selection(1),
            _ => self.menu.move_selection(Menu::motion_of(key)?),
        }
        None
    }

    fn program(&self) -> Bundled {
        self.entries[self.menu.selected].program
    }

    pub fn draw(&mut self, area: Rect, theme: &Theme) -> Picture {
        const LIST_WIDTH: u16 = 34;
        const NARROWEST_FOR_PREVIEW: u16 = 56;
        let mut cells = Sheet::blank(area, theme.base);
        let wrap = |words: &str| paint::wrap_text(words, theme.warning, area.width.into());
        let problem = self.problem.as_deref().map(wrap).unwrap_or_default();
        let heights = [
            Constraint::Length(1),
            Constraint::Fill(1),
            Constraint::Length(problem.len() as u16),
            Constraint::Length(1),
        ];
        let [header, body, message, bottom] = Layout::vertical(heights).areas(area);
        let list_width = if area.width < NARROWEST_FOR_PREVIEW { area.width } else { LIST_WIDTH };
        let widths = [Constraint::Length(list_width), Constraint::Fill(1)];
        let [list, preview] = Layout::horizontal(widths).areas(body);

        let title = Line::from(vec![span(" stepex", theme.strong), span(INVITATION, theme.faint)]);
        paint::draw(&mut cells, header, &title);
        paint::draw_rows(&mut cells, message, &problem);
        HintBar::default().draw(
            &mut cells,
            bottom,
            vec![
                Hint::keys(&[Key::Up, Key::Down], "choose"),
                Hint::key(Key::Enter, "open"),
                Hint::command("quit", "quit"),
            ],
            None,
            theme,
        );
        self.draw_list(&mut cells, list, theme);
        self.draw_preview(&mut cells, preview, theme);
        theme.finish(&mut cells);
        Picture { cells, cursor: None }
    }

    fn draw_list(&mut self, cells: &mut Sheet, area: Rect, theme: &Theme) {
        let mut rows: Vec<MenuRow> = vec![];
        for (index, entry) in self.entries.iter().enumerate() {
            if index == 0 || self.entries[index - 1].heading != entry.heading {
                rows.push((row(entry.heading, theme.strong), None));
            }
            let is_selected = index == self.menu.selected;
            let mark = span(if is_selected { "▶ " } else { "  " }, theme.strong);
            let name =
                span(entry.program.name, if is_selected { theme.redex } else { Style::new() });
            rows.push((Line::from(vec![mark, name]), Some(index)));
        }

        let border = Border::draw(cells, area, "Examples", Focus::Here, theme);
        self.menu.draw(cells, border, &rows, theme);
    }

    fn draw_preview(&self, cells: &mut Sheet, area: Rect, theme: &Theme) {
        let program = self.program();
        let file = SourceFile::new(program.name, program.text);
        let tokens = lang::detect(&file).tokens(program.text);
        let listing = Listing { file: &file, tokens: &tokens, highlights: vec![], theme };
        let border = Border::draw(cells, area, program.name, Focus::Elsewhere, theme);
        for (area, line) in border.inner.rows().zip(1..) {
            listing.draw_line(cells, area, LineFrom { line, left: 0 });
        }
    }
}
