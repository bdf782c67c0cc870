//! The start screen: a new program, an unsaved or a recent one, or an example.

mod entries;

use std::path::PathBuf;

use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::text::Line;

use super::bars::hints::{Hint, HintBar};
use super::border::{Border, Focus};
use super::host::{Click, Input, Picture};
use super::keys::Key;
use super::listing::{LineFrom, Listing};
use super::menu::{Menu, MenuRow};
use super::opening::{Bookmark, Opening};
use super::paint::{self, row, span, width};
use super::request::Press;
use super::sheet::Sheet;
use super::theme::Theme;
use crate::files::recovery;
use crate::lang;
use crate::platform::IS_IN_BROWSER;
use crate::syntax::{Diagnostic, SourceFile};
use entries::{Action, Entry};

pub use entries::new_program;

const INVITATION: &str = if IS_IN_BROWSER {
    "  Choose an example, or start your own"
} else {
    "  Choose an example, start your own, or open a file: stepex FILE"
};

pub struct Picker {
    page: PickerList,
    entries: Vec<Entry>,
    menu: Menu,
    hint_bar: HintBar,
    draft_folder: Option<PathBuf>,
    /// The draft that the user is asked whether to drop.
    doomed: Option<PathBuf>,
    /// The question about `doomed`, or why a program did not open. It stays until the next key.
    message: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PickerList {
    Programs,
    Languages,
}

pub enum Picked {
    Open(Box<(Opening, Option<Bookmark>)>),
    Suspend,
    Quit,
}

impl Picker {
    pub fn new(page: PickerList, draft_folder: Option<PathBuf>) -> Picker {
        let entries = match page {
            PickerList::Programs => entries::programs(draft_folder.as_deref()),
            PickerList::Languages => entries::languages(draft_folder.as_deref()),
        };
        let (menu, hint_bar) = (Menu::new(entries.len(), 0), HintBar::default());
        Picker { page, entries, menu, hint_bar, draft_folder, doomed: None, message: String::new() }
    }

    pub fn turn_to(&mut self, page: PickerList) {
        *self = Picker::new(page, self.draft_folder.take());
    }

    /// Lists the programs again, since another tab has changed them.
    #[cfg(target_family = "wasm")]
    pub fn refresh(&mut self) {
        let mut new = Picker::new(self.page, self.draft_folder.clone());
        let same = new.entries.iter().position(|entry| entry.action == self.entry().action);
        new.menu.selected = same.unwrap_or(0);
        (self.entries, self.menu) = (new.entries, new.menu);
    }

    pub fn complain(&mut self, error: &Diagnostic) {
        self.message = error.brief();
    }

    pub fn handle(&mut self, input: Input) -> Option<Picked> {
        match input {
            Input::Key(stroke) | Input::PastedKey { key: stroke, .. } => self.key(stroke.key),
            Input::Click(Click { at, is_drag: false, .. }) => match self.hint_bar.press_at(at) {
                Some(Press::Key(key)) => self.key(key),
                _ => (self.doomed.is_none() && self.menu.click(at)).then(|| self.choose())?,
            },
            Input::Wheel(wheel) => {
                self.menu.wheel(wheel.rows);
                None
            }
            Input::Closed => Some(Picked::Quit),
            Input::Click(_) | Input::Paste(_) | Input::Untype | Input::Resized => None,
            Input::Release(_) | Input::Pointer(_) => None,
        }
    }

    fn key(&mut self, key: Key) -> Option<Picked> {
        self.message.clear();
        if let Some(path) = self.doomed.take() {
            if key == Key::Char('y') {
                let leftovers = recovery::leftovers(self.draft_folder.as_deref(), |_| true);
                leftovers.iter().filter(|it| it.path == path).for_each(|it| it.remove());
                drop(leftovers);
                self.turn_to(PickerList::Programs);
                self.message = "The edits are dropped".into();
            }
            return None;
        }
        match key {
            Key::Esc | Key::Left if self.page == PickerList::Languages => {
                self.turn_to(PickerList::Programs)
            }
            Key::Char('q') | Key::Esc | Key::Ctrl('C') if !IS_IN_BROWSER => {
                return Some(Picked::Quit);
            }
            Key::Enter | Key::Right | Key::Char(' ') => return self.choose(),
            Key::Ctrl('Z') => return Some(Picked::Suspend),
            Key::Char('d') if let Some(draft) = self.entry().draft() => {
                self.doomed = Some(draft.clone());
                self.message =
                    format!("Drop the unsaved edits to {}, for good?", self.entry().name);
            }
            Key::Char('k') => self.menu.move_selection(-1),
            Key::Char('j') => self.menu.move_selection(1),
            _ => self.menu.move_selection(Menu::motion_of(key)?),
        }
        None
    }

    fn choose(&mut self) -> Option<Picked> {
        match self.entry().action.clone() {
            Action::Open(place) => return Some(Picked::Open(place)),
            Action::ChooseLanguage => self.turn_to(PickerList::Languages),
        }
        None
    }

    fn entry(&self) -> &Entry {
        &self.entries[self.menu.selected]
    }

    pub fn hints(&self) -> Vec<Hint> {
        if self.doomed.is_some() {
            return vec![Hint::key(Key::Char('y'), "drop them"), Hint::key(Key::Esc, "keep them")];
        }
        let mut hints =
            vec![Hint::keys(&[Key::Up, Key::Down], "choose"), Hint::key(Key::Enter, "open")];
        hints.extend(self.entry().draft().map(|_| Hint::key(Key::Char('d'), "drop the edits")));
        hints.extend((self.page == PickerList::Languages).then(|| Hint::key(Key::Esc, "back")));
        hints.push(Hint::command("quit", "quit"));
        hints
    }

    pub fn draw(&mut self, area: Rect, theme: &Theme) -> Picture {
        const NARROWEST_FOR_PREVIEW: u16 = 116;
        const LIST_WIDTH: u16 = 80;
        let mut cells = Sheet::blank(area, theme.base);
        let rows =
            paint::wrap_text(&self.message, theme.warning, area.width.saturating_sub(2).into());
        let heights = [
            Constraint::Length(1),
            Constraint::Fill(1),
            Constraint::Length(rows.len() as u16),
            // The page has buttons in place of the hints.
            Constraint::Length((!IS_IN_BROWSER).into()),
        ];
        let [header, body, message, bottom] = Layout::vertical(heights).areas(area);
        let has_preview = area.width >= NARROWEST_FOR_PREVIEW && self.page == PickerList::Programs;
        let list_width = if has_preview { LIST_WIDTH } else { area.width };
        let widths = [Constraint::Length(list_width), Constraint::Fill(1)];
        let [list, preview] = Layout::horizontal(widths).areas(body);

        let title = Line::from(vec![span(" stepex", theme.strong), span(INVITATION, theme.faint)]);
        // The page takes the colours of its buttons from the last cell, so that stays plain.
        paint::draw(&mut cells, Rect { width: header.width.saturating_sub(1), ..header }, &title);
        cells.name("Start screen", header);
        self.draw_list(&mut cells, list, theme);
        self.draw_preview(&mut cells, preview, theme);
        let message = message.inner(Margin::new(1, 0));
        paint::draw_rows(&mut cells, message, &rows);
        cells.name("Message", message);
        cells.say(&self.message);
        let hints = self.hints();
        self.hint_bar.draw(&mut cells, bottom, hints, None, theme);
        theme.finish(&mut cells);
        Picture { cells, cursor: None }
    }

    fn draw_list(&mut self, cells: &mut Sheet, area: Rect, theme: &Theme) {
        // A user's file may have a name of any length, and the others need not make room for it.
        let is_ours = |entry: &&Entry| !["Unsaved", "Recent"].contains(&entry.heading);
        let column =
            self.entries.iter().filter(is_ours).map(|entry| width(&entry.name)).max().unwrap_or(0);
        let mut rows: Vec<MenuRow> = vec![];
        for (index, Entry { heading, name, detail, .. }) in self.entries.iter().enumerate() {
            if index == 0 || self.entries[index - 1].heading != *heading {
                rows.push((row(*heading, theme.strong), None));
            }
            rows.extend(self.menu.rows_of(index, [name, detail], column, area, theme));
        }
        let title = if self.page == PickerList::Programs { "Programs" } else { "New" };
        let border = Border::draw(cells, area, title, Focus::Here, theme);
        cells.say(self.entry().heading);
        self.menu.draw(cells, border, &rows, theme);
    }

    fn draw_preview(&self, cells: &mut Sheet, area: Rect, theme: &Theme) {
        let Entry { name, preview, detail, .. } = self.entry();
        let border = Border::draw(cells, area, name, Focus::Elsewhere, theme);
        if preview.is_empty() {
            let rows = paint::wrap_text(detail, theme.faint, border.inner.width.into());
            return paint::draw_rows(cells, border.inner, &rows);
        }
        let file = SourceFile::new(name, preview.as_str());
        let tokens = lang::detect(&file).tokens(preview);
        let listing = Listing { file: &file, tokens: &tokens, highlights: vec![], theme };
        for (area, line) in border.inner.rows().zip(1..) {
            listing.draw_line(cells, area, LineFrom { line, left: 0 });
        }
    }
}
