//! Where the panes go. Source and Step keep their places from step to step.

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
    /// It is one of two that are compared.
    Half,
}

pub struct Extent {
    pub columns: usize,
    pub rows: usize,
}

pub struct Needs<'a> {
    pub source: Extent,
    /// The other panes that have something to show, the most important first.
    pub sides: &'a [Pane],
    /// The rows that one of those would fill at a width.
    pub rows_of: &'a dyn Fn(Pane, u16) -> usize,
    pub has_other: bool,
    /// Whether Step is the main pane.
    pub is_blackboard: bool,
    pub share: Share,
}

fn split_top(area: Rect, height: usize) -> (Rect, Rect) {
    let height = height.min(area.height.into()) as u16;
    (Rect { height, ..area }, Rect { y: area.y + height, height: area.height - height, ..area })
}

pub fn arrange(area: Rect, needs: &Needs) -> Vec<(Pane, Rect)> {
    let (width, height) = (usize::from(area.width), usize::from(area.height));
    let source_rows =
        |percent: usize| (needs.source.rows + BORDERS).min(height * percent / 100).max(SMALLEST);
    if height < 2 * SMALLEST + 1 {
        return vec![(Pane::Step, area)];
    } else if area.width < NARROWEST_FOR_COLUMNS || needs.share == Share::Half {
        // Compared runs differ in their terms and frames, so the source is what gives way.
        let has_source = needs.share == Share::Whole || height >= 16;
        let (source, rest) = split_top(
            area,
            usize::from(has_source) * source_rows(if needs.is_blackboard { 40 } else { 33 }),
        );
        let step_rows = if needs.is_blackboard && needs.sides.is_empty() {
            height
        } else {
            (height * if needs.is_blackboard { 40 } else { 30 } / 100).max(6)
        };
        let (step, sides) = split_top(
            rest,
            if usize::from(rest.height) < step_rows + SMALLEST { height } else { step_rows },
        );
        return [(Pane::Source, source), (Pane::Step, step)]
            .into_iter()
            .chain(stacked(sides, needs))
            .collect();
    }
    let left_width = (needs.source.columns + 4)
        .clamp(width * 56 / 100, width * if width < 72 { 56 } else { 64 } / 100)
        as u16;
    let columns = |area: Rect| {
        (
            Rect { width: left_width, ..area },
            Rect { x: area.x + left_width, width: area.width - left_width, ..area },
        )
    };
    if needs.is_blackboard {
        let (top, step) = split_top(area, source_rows(45).max(8.min(height * 45 / 100)));
        let (source, sides) = if needs.sides.is_empty() { (top, Rect::ZERO) } else { columns(top) };
        return [(Pane::Source, source), (Pane::Step, step)]
            .into_iter()
            .chain(stacked(sides, needs))
            .collect();
    }
    let (left, sides) = columns(area);
    let has_other = needs.has_other && height >= 14;
    let (source, steps) = split_top(left, source_rows(if has_other { 45 } else { 58 }));
    let (step, other) =
        split_top(steps, if has_other { usize::from(steps.height) * 68 / 100 } else { height });
    let left = [(Pane::Source, source), (Pane::Step, step)]
        .into_iter()
        .chain(has_other.then_some((Pane::OtherStep, other)));
    left.chain(stacked(sides, needs)).collect()
}

/// Shares a column among the side panes. The first gets what is left over, and the last are
/// dropped if there is no room for them.
fn stacked(mut area: Rect, needs: &Needs) -> Vec<(Pane, Rect)> {
    let height = usize::from(area.height);
    let panes = &needs.sides[..needs.sides.len().min(height / SMALLEST)];
    let wanted: Vec<_> =
        panes.iter().map(|&pane| (needs.rows_of)(pane, area.width) + BORDERS).collect();
    let mut heights = vec![SMALLEST; panes.len()];
    for _ in SMALLEST * panes.len()..height {
        // The first pane grows faster than the others.
        let hungry = (0..panes.len()).filter(|&index| heights[index] < wanted[index]);
        let next = hungry
            .min_by_key(|&index| heights[index] * if index == 0 { 2 } else { 3 })
            .unwrap_or(0);
        heights.get_mut(next).into_iter().for_each(|rows| *rows += 1);
    }
    let place = |(&pane, rows): (&Pane, usize)| {
        let (own, rest) = split_top(area, rows);
        area = rest;
        (pane, own)
    };
    panes.iter().zip(heights).map(place).collect()
}
