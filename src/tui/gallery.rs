//! A program's images, as rows for the screen.

use ratatui::style::{Color, Style};

use super::paint::{Row, span};
use super::theme::Theme;
use crate::picture::Exhibit;
use crate::picture::blocks::{self, Cell, Painted, Room};

pub fn rows(exhibits: &[Exhibit], room: Room, theme: &Theme) -> Vec<Row> {
    let has_blocks = theme.abilities.has_colour && !theme.abilities.is_ascii;
    let styled = |cell: Cell| {
        let Painted { letter, colours } = if has_blocks { cell.in_colour() } else { cell.shaded() };
        let style = colours.map_or(Style::new(), |[ink, paper]| {
            Style::new().fg(Color::Indexed(ink.index())).bg(Color::Indexed(paper.index()))
        });
        span(letter.to_string(), style)
    };
    let rows = blocks::gallery(exhibits, room).into_iter();
    rows.map(|cells| cells.into_iter().map(styled).collect()).collect()
}
