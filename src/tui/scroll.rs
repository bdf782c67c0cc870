//! How far the user has scrolled from what a view would show by itself.

use super::scenes::Side;

pub const COLUMNS_A_KEY: isize = 8;

/// A scroll distance for each compared run. They scroll together, but each stops at its own edge.
#[derive(Clone, Copy, Default)]
pub struct Scroll {
    main: isize,
    second: isize,
}

impl Scroll {
    pub fn add(&mut self, distance: isize) {
        self.main += distance;
        self.second += distance;
    }

    pub fn of(self, side: Side) -> isize {
        match side {
            Side::Main => self.main,
            Side::Second => self.second,
        }
    }

    /// How many of the two runs are scrolled.
    pub fn sides_scrolled(self) -> usize {
        usize::from(self.main != 0) + usize::from(self.second != 0)
    }

    /// One run's distance, for drawing to clamp to the edges of the content.
    pub fn of_mut(&mut self, side: Side) -> &mut isize {
        match side {
            Side::Main => &mut self.main,
            Side::Second => &mut self.second,
        }
    }
}
