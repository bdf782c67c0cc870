//! A menu of hints, languages or files. A click or Enter carries out the chosen item.

use ratatui::layout::{Position, Rect};

use super::response::Response;
use crate::lang::CHOICES;
use crate::tui::bars::hints::Hint;
use crate::tui::border::{Border, Focus};
use crate::tui::documents::Documents;
use crate::tui::keys::Key;
use crate::tui::menu::Menu;
use crate::tui::paint::width;
use crate::tui::request::{Press, Request};
use crate::tui::sheet::Sheet;
use crate::tui::theme::Theme;

pub struct Chooser {
    title: &'static str,
    items: Vec<Item>,
    pub menu: Menu,
}

struct Item {
    name: String,
    detail: String,
    press: Press,
}

impl Chooser {
    fn new(title: &'static str, items: Vec<Item>, selected: usize) -> Chooser {
        Chooser { title, menu: Menu::new(items.len(), selected), items }
    }

    pub fn of_hints(hints: Vec<Hint>) -> Chooser {
        let items = hints.iter().flat_map(|hint| {
            hint.presses.iter().map(|press| Item {
                name: hint.label.into(),
                detail: press.as_typed(),
                press: press.clone(),
            })
        });
        Chooser::new("What can be done here", items.collect(), 0)
    }

    /// The list of languages, opened at the one whose title is `in_force`.
    pub fn of_languages(in_force: &str) -> Chooser {
        let items = CHOICES.iter().map(|choice| Item {
            name: choice.title.into(),
            detail: choice.word.into(),
            press: Press::Line(format!("lang {}", choice.word)),
        });
        let selected = CHOICES.iter().position(|choice| choice.title == in_force);
        Chooser::new("Language", items.collect(), selected.unwrap_or(0))
    }

    /// The list of the program's files, opened at the one after the file that is being edited.
    pub fn of_files(documents: &Documents) -> Chooser {
        let items = Vec::from_iter(documents.iter().map(|document| Item {
            name: document.name(),
            detail: if document.is_unsaved() { "edited" } else { "" }.into(),
            press: Press::Line(format!("edit {}", document.loader.file.name)),
        }));
        let next = (documents.current_index() + 1) % items.len();
        Chooser::new("The program's files", items, next)
    }

    pub fn key(&mut self, key: Key) -> Response {
        match key {
            Key::Enter | Key::Right => return self.choose(),
            _ if let Some(change) = Menu::motion_of(key) => self.menu.move_selection(change),
            _ => return Response::Close,
        }
        Response::Stay
    }

    pub fn click(&mut self, at: Position) -> Response {
        if self.menu.click(at) { self.choose() } else { Response::Stay }
    }

    fn choose(&self) -> Response {
        let Some(item) = self.items.get(self.menu.selected) else { return Response::Close };
        Response::CloseAnd(Request::Press(item.press.clone()))
    }

    pub fn draw(&mut self, cells: &mut Sheet, area: Rect, theme: &Theme) {
        let border = Border::draw(cells, area, self.title, Focus::Here, theme);
        let column = self.items.iter().map(|item| width(&item.name)).max().unwrap_or(0);
        let rows_of = |(index, item): (usize, &Item)| {
            self.menu.rows_of(index, [&item.name, &item.detail], column, area, theme)
        };
        let rows = Vec::from_iter(self.items.iter().enumerate().flat_map(rows_of));
        self.menu.draw(cells, border, &rows, theme);
    }

    pub fn hints(&self) -> Vec<Hint> {
        vec![
            Hint::keys(&[Key::Up, Key::Down], "move"),
            Hint::key(Key::Enter, "choose"),
            Hint::key(Key::Esc, "close"),
        ]
    }
}
