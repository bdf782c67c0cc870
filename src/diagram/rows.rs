//! A row of boxes with all that hangs from it, in the flattest shape that fits.
//!
//! ```text
//! side by side          as stairs            wrapped
//! [●|●]────▶[●|╱]       [●|●]─▶[●|╱]         [1|●]─▶[2|●]
//!  ▼         ▼           │      ▼             ╭────────╯
//! [a|12345] [b|2]        │     [b|2]          ▼
//!                        ▼                   [3|●]─▶[4|╱]
//!                       [a|12345]
//! ```

use super::geometry::at;
use super::things::Group;
use crate::view::graph::ObjectIndex;

/// One object of a row, with each group that hangs from it and the column of that group's dot.
pub struct Link {
    pub object: ObjectIndex,
    pub width: i32,
    pub hanging: Vec<(i32, Group)>,
}

impl Link {
    /// The columns that the link needs if all that hangs from it is at one level.
    fn spread(&self, slack: i32) -> i32 {
        let below: i32 =
            self.hanging.iter().map(|(_, inner)| inner.bounds().width() + 2 + slack).sum();
        below.max(self.width + 2 + slack)
    }
}

/// Lays out a row in `room` columns. Also says whether the row had to be wrapped.
pub fn lay_out(links: &[Link], room: i32, slack: i32) -> (Group, bool) {
    let whole = in_one_line(links, room, slack);
    if whole.bounds().width() <= room || links.len() == 1 {
        return (whole, false);
    }
    let (mut group, mut rest, mut top) = (Group::default(), links, 0);
    while !rest.is_empty() {
        let ends = rest.iter().scan(0, |end, link| {
            *end += link.spread(slack);
            Some(*end)
        });
        let (line, later) = rest.split_at(ends.take_while(|&end| end <= room).count().max(1));
        group.add(in_one_line(line, room, slack), at(0, top));
        // The arrow to the next line needs a row to run back along, and one for its head.
        (rest, top) = (later, group.bounds().bottom + 3 + slack);
    }
    (group, true)
}

fn in_one_line(links: &[Link], room: i32, slack: i32) -> Group {
    let spread: i32 = links.iter().map(|link| link.spread(slack)).sum();
    if spread <= room { side_by_side(links, slack) } else { as_stairs(links, slack) }
}

/// Lays out a row, stretched until all that hangs from it fits at one level.
fn side_by_side(links: &[Link], slack: i32) -> Group {
    let gap = 2 + slack;
    let mut group = Group::default();
    let mut hanging = vec![];
    let mut left = 0;
    let mut free_below = 0;
    let mut most_bends = 0;
    for link in links {
        if let Some((dot, _)) = link.hanging.first() {
            left = left.max(free_below + 1 - dot);
        }
        let mut bends = 0;
        for (dot, inner) in &link.hanging {
            let under_dot = left + dot - 1;
            let x = under_dot.max(free_below);
            bends += i32::from(x != under_dot);
            free_below = x + inner.bounds().width() + gap;
            hanging.push((x, inner));
        }
        // Each arrow that bends needs a row of its own to run along.
        most_bends = most_bends.max(bends);
        group.add(Group::of_object(link.object, link.width, 1), at(left, 0));
        left += link.width + gap;
    }
    for (x, inner) in hanging {
        group.add(inner.clone(), at(x, 2 + most_bends + slack));
    }
    group
}

/// Lays out a row with its rightmost part hanging highest, so that no arrow crosses a part.
fn as_stairs(links: &[Link], slack: i32) -> Group {
    let mut group = Group::default();
    let mut hanging = vec![];
    let mut left = 0;
    for link in links {
        group.add(Group::of_object(link.object, link.width, 1), at(left, 0));
        hanging.extend(link.hanging.iter().map(|(dot, inner)| (left + dot - 1, inner)));
        left += link.width + 2 + slack;
    }
    for (x, inner) in hanging.into_iter().rev() {
        let right = x + inner.bounds().right + 1;
        let in_the_way = group.areas().filter(|area| area.left <= right).map(|area| area.bottom);
        let top = in_the_way.max().unwrap_or(0) + 2 + slack;
        group.add(inner.clone(), at(x, top));
    }
    group
}
