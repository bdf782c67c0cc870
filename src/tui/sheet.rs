//! The screen's cells, and what they mean to someone who hears them.
//!
//! Read row by row, a screen mixes its panes. So whatever draws a part also names it, and says
//! what in it is news. The page makes a landmark of each region, and announces what is said.

use std::ops::{Deref, DerefMut};
use std::rc::Rc;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::picture::Drawing;

#[derive(Clone, Default)]
pub struct Sheet {
    cells: Buffer,
    /// The named parts of the screen, in reading order.
    pub regions: Vec<Region>,
    /// Announcements for a screen reader, which speaks each one that the previous sheet lacked.
    pub said: Vec<String>,
    /// A world's picture and its place, if that is left to a host which can draw pixels.
    pub world: Option<(Rect, Rc<Drawing>)>,
}

#[derive(Clone)]
pub struct Region {
    pub title: String,
    pub area: Rect,
    /// The columns of line numbers and marks, which a copy leaves out.
    pub gutter: u16,
    /// Whether the region has more content than it shows.
    pub scrolls: bool,
}

impl Sheet {
    pub fn blank(area: Rect, style: Style) -> Sheet {
        let mut cells = Buffer::empty(area);
        cells.set_style(area, style);
        Sheet { cells, ..Sheet::default() }
    }

    pub fn name(&mut self, title: &str, area: Rect) {
        if !area.is_empty() {
            self.regions.push(Region { title: title.into(), area, gutter: 0, scrolls: false });
        }
    }

    /// Changes the region that lies within `outer`, if there was room for one.
    pub fn amend(&mut self, outer: Rect, change: impl FnOnce(&mut Region)) {
        self.regions.iter_mut().rfind(|region| outer.intersects(region.area)).map(change);
    }

    pub fn say(&mut self, words: impl ToString) {
        let words = words.to_string();
        if !words.trim().is_empty() {
            self.said.push(words.trim().into());
        }
    }
}

impl Deref for Sheet {
    type Target = Buffer;

    fn deref(&self) -> &Buffer {
        &self.cells
    }
}

impl DerefMut for Sheet {
    fn deref_mut(&mut self) -> &mut Buffer {
        &mut self.cells
    }
}
