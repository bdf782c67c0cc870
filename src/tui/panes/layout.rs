//! Where the panes go. Source and Step keep their places from step to step.
//!
//! ```text
//!  stacked      blackboard           columns              long lines
//!  Source       Source │ sides       Source    │          Source
//!  Step         ───────┴──────       Step      │ sides    Step      │ sides
//!  sides        Step                 OtherStep │          OtherStep │
//! ```

use ratatui::layout::Rect;

use super::pane::Pane;

const NARROWEST_FOR_COLUMNS: u16 = 56;
const BORDERS: usize = 2;
/// The fewest rows in which a bordered pane shows anything.
const SMALLEST: usize = 3;

/// How much of the screen a run has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Share {
    Whole,
    /// The run is one of two that are compared side by side.
    Half,
}

/// The size that the Source pane needs to show its whole file.
pub struct Extent<'a> {
    pub columns: usize,
    /// The rows that the file takes in a pane of a given width.
    pub rows: &'a dyn Fn(u16) -> usize,
}

pub struct Needs<'a> {
    pub source: Extent<'a>,
    /// The other panes that have something to show, the most important first.
    pub sides: &'a [Pane],
    /// The rows that one of `sides` would fill at a given width.
    pub rows_of: &'a dyn Fn(Pane, u16) -> usize,
    /// The rows without which the first of `sides` would hide what the step is about.
    pub least_rows: usize,
    pub has_other: bool,
    /// Whether Step is the main pane.
    pub is_blackboard: bool,
    /// Whether any step may have images. They need height more than the source needs width.
    pub has_images: bool,
    pub share: Share,
}

pub fn arrange(area: Rect, needs: &Needs) -> Vec<(Pane, Rect)> {
    if usize::from(area.height) <= 2 * SMALLEST {
        vec![(Pane::Step, area)]
    } else if area.width < NARROWEST_FOR_COLUMNS || needs.share == Share::Half {
        stacked(area, needs)
    } else if needs.is_blackboard {
        blackboard(area, needs)
    } else if needs.sides.is_empty() {
        column(area, needs)
    } else if suits_long_lines(area, needs) {
        long_lines(area, needs)
    } else {
        columns(area, needs)
    }
}

/// Splits off the bottom of `area` for a pane that has this many rows, or as many as it can spare.
pub fn split_bottom(area: Rect, rows: usize) -> (Rect, Rect) {
    let height = (rows + BORDERS).min(percent(area.height, 35).max(SMALLEST));
    split_top(area, usize::from(area.height).saturating_sub(height))
}

/// The places of the source and the step, and the room that is left for a picture. They stand to
/// its left on a wide screen, and otherwise above it.
pub fn beside_picture(area: Rect, source: &Extent, share: Share) -> (Vec<(Pane, Rect)>, Rect) {
    const NARROWEST_BESIDE: u16 = 110;
    const ROOM_FOR_PICTURE: usize = 62;
    const LOWEST_WITH_PANES: u16 = 12;
    if area.height < LOWEST_WITH_PANES {
        return (vec![], area);
    }
    let source_width = source.columns + 2 * BORDERS;
    if area.width >= NARROWEST_BESIDE {
        let most = usize::from(area.width) - ROOM_FOR_PICTURE;
        let (left, picture) = split_at_column(area, source_width.clamp(40, most.clamp(40, 72)));
        let source_height = ((source.rows)(left.width) + BORDERS)
            .clamp(percent(area.height, 40), percent(area.height, 62));
        let (source, step) = split_top(left, source_height);
        return (vec![(Pane::Source, source), (Pane::Step, step)], picture);
    }
    let (top, picture) = split_top(area, percent(area.height, 35).max(5));
    if share == Share::Half {
        return (vec![(Pane::Step, top)], picture);
    }
    let (source, step) =
        split_at_column(top, source_width.clamp(percent(area.width, 45), percent(area.width, 55)));
    (vec![(Pane::Source, source), (Pane::Step, step)], picture)
}

fn stacked(area: Rect, needs: &Needs) -> Vec<(Pane, Rect)> {
    // Compared runs differ in their terms and frames, so the source is what gives way.
    let has_source = needs.share == Share::Whole || area.height >= 16;
    let source_most = percent(area.height, if needs.is_blackboard { 40 } else { 33 });
    let source_height = if has_source { source_height(needs, area.width, source_most) } else { 0 };
    let (source, rest) = split_top(area, source_height);

    let step_height = percent(area.height, if needs.is_blackboard { 40 } else { 30 }).max(6);
    let leaves_room = usize::from(rest.height) >= step_height + SMALLEST;
    if needs.sides.is_empty() || !leaves_room {
        return vec![(Pane::Source, source), (Pane::Step, rest)];
    }
    let (step, sides) = split_top(rest, step_height);
    [vec![(Pane::Source, source), (Pane::Step, step)], share_column(sides, needs)].concat()
}

fn blackboard(area: Rect, needs: &Needs) -> Vec<(Pane, Rect)> {
    const ROWS_FOR_SIDES: usize = 8;
    let most = percent(area.height, 45);
    let source_width =
        if needs.sides.is_empty() { area.width } else { split_left(area, needs).0.width };
    let top_height = match needs.has_images {
        true => percent(area.height, 55),
        false => source_height(needs, source_width, most).max(ROWS_FOR_SIDES.min(most)),
    };
    let (top, step) = split_top(area, top_height);
    let (source, sides) = split_at_column(top, source_width.into());
    [vec![(Pane::Source, source), (Pane::Step, step)], share_column(sides, needs)].concat()
}

fn columns(area: Rect, needs: &Needs) -> Vec<(Pane, Rect)> {
    let (left, sides) = split_left(area, needs);
    [column(left, needs), share_column(sides, needs)].concat()
}

/// The source above the step.
fn column(area: Rect, needs: &Needs) -> Vec<(Pane, Rect)> {
    let source_most = percent(area.height, if needs.has_other { 45 } else { 58 });
    let (source, steps) = split_top(area, source_height(needs, area.width, source_most));
    [vec![(Pane::Source, source)], share_steps(steps, needs)].concat()
}

/// Whether the source needs the whole width, and the sides can do with the height below it.
fn suits_long_lines(area: Rect, needs: &Needs) -> bool {
    let has_room = needs.least_rows + BORDERS <= percent(area.height, 55);
    needs.source.columns + 2 * BORDERS > widest_left(area) && has_room && !needs.has_images
}

fn long_lines(area: Rect, needs: &Needs) -> Vec<(Pane, Rect)> {
    let (source, rest) =
        split_top(area, source_height(needs, area.width, percent(area.height, 45)));
    let (steps, sides) = split_at_column(rest, percent(area.width, 60));
    [vec![(Pane::Source, source)], share_steps(steps, needs), share_column(sides, needs)].concat()
}

fn share_steps(column: Rect, needs: &Needs) -> Vec<(Pane, Rect)> {
    if !needs.has_other || column.height < 8 {
        return vec![(Pane::Step, column)];
    }
    let (step, other) = split_top(column, percent(column.height, 64));
    vec![(Pane::Step, step), (Pane::OtherStep, other)]
}

/// Shares a column among the side panes. Each is as high as what it holds, and the last gets what
/// is left over. The last are dropped if there is no room for them.
fn share_column(column: Rect, needs: &Needs) -> Vec<(Pane, Rect)> {
    let height = usize::from(column.height);
    if needs.sides.is_empty() || height < SMALLEST {
        return vec![];
    }
    let first = (needs.least_rows + BORDERS).clamp(SMALLEST, height);
    let panes = &needs.sides[..needs.sides.len().min(1 + (height - first) / SMALLEST)];
    let wanted: Vec<_> =
        panes.iter().map(|&pane| (needs.rows_of)(pane, column.width) + BORDERS).collect();
    let mut heights = vec![SMALLEST; panes.len()];
    heights[0] = first;
    for _ in heights.iter().sum()..height {
        // Each row goes to the lowest pane that wants more. The first grows faster than the others,
        // and pictures faster still, since a small one says nothing.
        let wanting = (0..panes.len()).filter(|&index| heights[index] < wanted[index]);
        let weighted = |&index: &usize| match panes[index] {
            Pane::World | Pane::Images => heights[index],
            _ if index == 0 => heights[index] * 2,
            _ => heights[index] * 3,
        };
        let next = wanting.min_by_key(weighted).unwrap_or(panes.len() - 1);
        heights[next] += 1;
    }

    let mut places = vec![];
    let mut rest = column;
    for (&pane, height) in panes.iter().zip(heights) {
        let (own, below) = split_top(rest, height);
        places.push((pane, own));
        rest = below;
    }
    places
}

fn source_height(needs: &Needs, width: u16, most: usize) -> usize {
    ((needs.source.rows)(width) + BORDERS).min(most).max(SMALLEST)
}

fn percent(length: u16, share: usize) -> usize {
    usize::from(length) * share / 100
}

fn split_top(area: Rect, height: usize) -> (Rect, Rect) {
    let height = height.min(area.height.into()) as u16;
    (Rect { height, ..area }, Rect { y: area.y + height, height: area.height - height, ..area })
}

/// The left column is as wide as the source, within limits that leave the right one usable.
fn split_left(area: Rect, needs: &Needs) -> (Rect, Rect) {
    let least = percent(area.width, 56);
    split_at_column(area, (needs.source.columns + 2 * BORDERS).clamp(least, widest_left(area)))
}

fn widest_left(area: Rect) -> usize {
    percent(area.width, if area.width < 72 { 56 } else { 64 })
}

fn split_at_column(area: Rect, width: usize) -> (Rect, Rect) {
    let width = width.min(area.width.into()) as u16;
    (Rect { width, ..area }, Rect { x: area.x + width, width: area.width - width, ..area })
}
