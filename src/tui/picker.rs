//! Choosing one of the bundled programs.

use std::time::Duration;

use crossterm::event::{MouseButton, MouseEventKind};
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::Line;

use super::border::{Border, Focus};
use super::host::{Host, Input, Picture};
use super::keys;
use super::listing::{LineFrom, Listing};
use super::paint::{self, Row, row, span};
use super::panes::bars;
use super::theme::Theme;
use crate::files::bundled::{self, Bundled};
use crate::lang::{self, LANGUAGES};
use crate::syntax::SourceFile;

pub struct Picker {
    /// Each program, with the heading that it stands under.
    programs: Vec<(&'static str, Bundled)>,
    selected: usize,
    /// The screen row of each program that is in view.
    rows: Vec<(u16, usize)>,
}

impl Picker {
    pub fn new() -> Picker {
        let (all, mut programs) = (bundled::all(), vec![]);
        for traits in LANGUAGES.iter().map(|language| language.traits()) {
            let own = all
                .iter()
                .filter(|each| !each.is_lesson() && traits.extensions.contains(&each.extension()));
            programs.extend(own.map(|&each| (traits.title, each)));
        }
        programs.extend(
            all.iter().filter(|each| each.is_lesson()).map(|&each| ("Lessons with notes", each)),
        );
        let selected =
            programs.iter().position(|(_, each)| each.name == bundled::FIRST).unwrap_or(0);
        Picker { programs, selected, rows: vec![] }
    }

    pub fn choose(&mut self, host: &mut dyn Host, theme: &Theme) -> Option<Bundled> {
        const PAGE: isize = 10;
        loop {
            let picture = self.draw(host.area(), theme);
            host.show(&picture);
            let change = match host.input(Duration::from_secs(1)) {
                Some(Input::Closed) => return None,
                Some(Input::Key(key)) => match keys::name(key).as_str() {
                    "q" | "Esc" | "Ctrl-C" => return None,
                    "Enter" | "→" | "Space" => return Some(self.programs[self.selected].1),
                    "↑" | "k" => -1,
                    "↓" | "j" => 1,
                    "PageUp" => -PAGE,
                    "PageDown" => PAGE,
                    "Home" => isize::MIN,
                    "End" => isize::MAX,
                    "Ctrl-Z" => {
                        host.suspend();
                        0
                    }
                    _ => 0,
                },
                Some(Input::Mouse(mouse)) => {
                    match (mouse.kind, self.rows.iter().find(|(y, _)| *y == mouse.row)) {
                        (MouseEventKind::Down(MouseButton::Left), Some(&(_, index)))
                            if index == self.selected =>
                        {
                            return Some(self.programs[index].1);
                        }
                        (MouseEventKind::Down(MouseButton::Left), Some(&(_, index))) => {
                            index as isize - self.selected as isize
                        }
                        (MouseEventKind::ScrollUp, _) => -1,
                        (MouseEventKind::ScrollDown, _) => 1,
                        _ => 0,
                    }
                }
                _ => 0,
            };
            self.selected =
                self.selected.saturating_add_signed(change).min(self.programs.len() - 1);
        }
    }

    fn draw(&mut self, area: Rect, theme: &Theme) -> Picture {
        const LIST_WIDTH: u16 = 34;
        let mut cells = Buffer::empty(area);
        cells.set_style(area, theme.base);
        let [header, body, hints] =
            Layout::vertical([Constraint::Length(1), Constraint::Fill(1), Constraint::Length(1)])
                .areas(area);
        let title = Line::from(vec![
            span(" stepex", theme.strong),
            span("  Choose an example, or open your own: stepex FILE", theme.faint),
        ]);
        paint::draw(&mut cells, header, &title);
        paint::draw(
            &mut cells,
            hints,
            &bars::hints(
                &[("↑↓".into(), "choose"), ("Enter".into(), "open"), ("q".into(), "quit")],
                hints.width,
                theme,
            ),
        );
        let list_width = if area.width < 56 { area.width } else { LIST_WIDTH };
        let [list, preview] =
            Layout::horizontal([Constraint::Length(list_width), Constraint::Fill(1)]).areas(body);

        let mut entries: Vec<(Option<usize>, Row)> = vec![];
        for (index, &(heading, program)) in self.programs.iter().enumerate() {
            if index == 0 || self.programs[index - 1].0 != heading {
                entries.push((None, row(heading, theme.strong)));
            }
            let (mark, style) =
                if index == self.selected { ("▶", theme.redex) } else { (" ", Style::new()) };
            entries.push((
                Some(index),
                Line::from(vec![span(format!("{mark} "), theme.strong), span(program.name, style)]),
            ));
        }
        let border = Border::draw(&mut cells, list, "Examples", Focus::Here, theme);
        let inner = border.inner;
        let at = entries.iter().position(|(index, _)| *index == Some(self.selected)).unwrap_or(0);
        let top = paint::window(entries.len(), inner.height.into(), at..at + 1, &mut 0);
        border.mark_overflow(&mut cells, top, entries.len(), theme);
        self.rows.clear();
        for (line, (index, entry)) in inner.rows().zip(&entries[top..]) {
            paint::draw(&mut cells, line, entry);
            self.rows.extend(index.map(|index| (line.y, index)));
        }

        let program = self.programs[self.selected].1;
        let file = SourceFile::new(program.name, program.text);
        let listing = Listing {
            file: &file,
            tokens: &lang::detect(&file).tokens(program.text),
            highlights: vec![],
            theme,
        };
        let inner = Border::draw(&mut cells, preview, program.name, Focus::Elsewhere, theme).inner;
        inner.rows().zip(1..).for_each(|(area, line)| {
            listing.draw_line(&mut cells, area, LineFrom { line, left: 0 })
        });
        theme.finish(&mut cells);
        Picture { cells, cursor: None }
    }
}
