//! The World pane: a world's picture, under the event that it follows.

use std::slice;

use ratatui::layout::{Position, Rect};

use crate::picture::blocks::{self, Room};
use crate::platform::IS_IN_BROWSER;
use crate::tui::border::{Border, Focus};
use crate::tui::scenes::Shown;
use crate::tui::sheet::Sheet;
use crate::tui::{gallery, paint};

/// Where a picture was drawn in half-blocks, and by what factor it had to shrink.
#[derive(Clone, Copy)]
pub(super) struct Placed {
    area: Rect,
    zoom: f64,
}

impl Placed {
    /// The point of the picture that is in the middle of a cell.
    pub fn point_at(self, at: Position) -> Option<[i64; 2]> {
        let pixels =
            || [f64::from(at.x - self.area.x) + 0.5, 2.0 * f64::from(at.y - self.area.y) + 1.0];
        self.area.contains(at).then(|| pixels().map(|it| (it / self.zoom) as i64))
    }
}

fn room_in(area: Rect) -> Room {
    Room { columns: area.width.into(), rows: area.height.into() }
}

pub(super) fn height(shown: Shown, inner: Rect) -> usize {
    shown
        .scene
        .world
        .as_ref()
        .map_or(0, |it| blocks::height(slice::from_ref(&it.exhibit), room_in(inner)))
}

pub(super) fn draw(cells: &mut Sheet, area: Rect, shown: Shown, focus: Focus) -> Option<Placed> {
    let title = shown.scene.world.as_ref().map_or("World", |it| &it.title);
    let inner = Border::draw(cells, area, title, focus, shown.theme).inner;
    let exhibit = &shown.scene.world.as_ref()?.exhibit;
    let below = Rect { y: inner.y + 1, height: inner.height.saturating_sub(1), ..inner };
    if IS_IN_BROWSER && let Some(drawing) = &exhibit.drawing {
        paint::draw(cells, inner, &paint::row(exhibit.caption.clone(), shown.theme.base));
        cells.world = Some((below, drawing.clone()));
        return None;
    }
    paint::draw_rows(
        cells,
        inner,
        &gallery::rows(slice::from_ref(exhibit), room_in(inner), shown.theme),
    );
    let drawing = exhibit.drawing.as_ref()?;
    let zoom = drawing.zoom_to_fit(below.width.into(), 2 * usize::from(below.height));
    let [width, height] = drawing.size_of_preview(zoom).map(|it| it as u16);
    Some(Placed { area: Rect { width, height: height.div_ceil(2), ..below }, zoom })
}
