//! Where each piece goes. Placement is greedy: a piece that has its place never moves.
//!
//! The *banner* (the outermost frame) comes first, and then the other frames from the oldest on.
//! Each takes the free place nearest to the spot just under its parent. So siblings stand side by
//! side while there is room. A frame under the banner starts a *family*, which keeps clear of
//! all that the older families have so far, and so has room of its own to grow down into.

use super::geometry::{Area, Point, Size, at};
use super::groups::{Grouper, with_room_to_grow};
use super::things::{Group, Homes, NodeRef, Placed};
use crate::view::graph::Graph;

/// The columns that stay open at the right edge.
const ROOM_FOR_ARROWS: i32 = 1;

pub struct Arrangement {
    pub things: Vec<Placed>,
    pub homes: Homes,
    pub rows_wrapped: usize,
    pub window: Size,
}

/// Where a group would best stand.
#[derive(Clone, Copy)]
struct Wish {
    place: Point,
    highest: i32,
    /// The cost of standing one row lower, in columns.
    of_a_row: i32,
}

const OF_A_ROW: i32 = 6;

impl Wish {
    fn cost(self, place: Point) -> i32 {
        const OF_A_ROW_ABOVE: i32 = 20;
        let (columns, rows) = (place.x - self.place.x, place.y - self.place.y);
        // Arrows leave a frame to the right, so what it points to is best found there.
        columns.max(-2 * columns) + (rows * self.of_a_row).max(-rows * OF_A_ROW_ABOVE)
    }
}

struct Board {
    things: Group,
    /// The areas that are occupied, with the gaps around them.
    taken: Vec<Area>,
    /// For each family, the area around it.
    families: Vec<Area>,
    window: Size,
    gap: Size,
}

pub fn arrange(graph: &Graph, window: Size, slack: i32) -> Arrangement {
    arrange_while(graph, window, slack, |_| true)
}

/// Whether the things that `matter` would all be inside the window.
pub fn fits(graph: &Graph, window: Size, matters: impl Fn(NodeRef) -> bool) -> bool {
    let is_inside = |area: Area| area.right < window.width && area.bottom < window.height;
    let all_fit =
        |things: &[Placed]| things.iter().all(|it| !matters(it.thing) || it.areas().all(is_inside));
    all_fit(&arrange_while(graph, window, 0, all_fit).things)
}

/// Places frame after frame, for as long as what has been placed `is_good`.
fn arrange_while(
    graph: &Graph,
    window: Size,
    slack: i32,
    is_good: impl Fn(&[Placed]) -> bool,
) -> Arrangement {
    let mut grouper = Grouper::new(graph, window.width, slack);
    let gap = Size { width: 3 + 2 * slack, height: 1 + slack };
    let mut board =
        Board { things: Group::default(), taken: vec![], families: vec![], window, gap };
    board.put_banner(grouper.banner());
    let (banner, in_banner) = (board.things.0[0].area, board.things.0.len());

    let mut family_of = vec![None; graph.frames.len()];
    for owner in (0..graph.frames.len()).map(Some).chain([None]) {
        let mut beside = 0;
        if let Some(index @ 1..) = owner {
            let parent = graph.frames[index].parent.and_then(|number| graph.index_of(number));
            let above = parent.and_then(|parent| board.area_of(NodeRef::Frame(parent)));
            let above = above.unwrap_or(banner);
            let family = parent.and_then(|parent| family_of[parent]);
            let family = board.put_in(family, grouper.frame(index), board.under(above, above.left));
            family_of[index] = Some(family);
            let own = board.area_of(NodeRef::Frame(index)).unwrap_or(above);
            beside = own.right + 1 + gap.width;
            if let Some(procedure) = graph.frames[index].procedure {
                let wish =
                    Wish { place: at(beside, own.top), highest: above.top + 2, of_a_row: OF_A_ROW };
                board.put_in(Some(family), grouper.bubbles(procedure), wish);
            }
        }
        // A procedure of the outermost frame hangs under the banner, and is as old as its holder.
        for (object, code) in graph.objects.iter().enumerate() {
            if code.as_code().is_some_and(|code| code.frame == 0 || graph.is_of_value)
                && grouper.homes[object].is_none()
                && grouper.spines.owner[object] == owner
                && board.area_of(NodeRef::Object(object)).is_none()
                && is_good(&board.things.0)
            {
                let mut slots = graph.frames[0].slots.iter().zip(&board.things.0[0].slots);
                let holder = slots.find(|(slot, _)| slot.cell.target() == Some(object));
                let column = holder.map_or(beside, |(_, room)| room.right - 1);
                let wish = Wish { of_a_row: OF_A_ROW, ..board.under(banner, column) };
                board.put(grouper.bubbles(object), wish, false);
            }
        }
        if owner == Some(0) {
            board.end_band(in_banner);
        }
        if !is_good(&board.things.0) {
            break;
        }
    }
    let Grouper { homes, rows_wrapped, .. } = grouper;
    Arrangement { things: board.things.0, homes, rows_wrapped, window }
}

/// The areas that a group claims: its first thing's area, and one area around all the others.
fn claims(group: &Group) -> Vec<Area> {
    let others = group.areas().skip(1).reduce(Area::union);
    group.areas().take(1).chain(others).collect()
}

impl Board {
    fn area_of(&self, thing: NodeRef) -> Option<Area> {
        self.things.0.iter().find(|placed| placed.thing == thing).map(|placed| placed.area)
    }

    /// Places the banner, keeping room for its lists to grow a little and for arrows to run under
    /// them. If the window is tall, a row for arrows is kept under the banner itself too.
    fn put_banner(&mut self, banner: Group) {
        const HIGH: i32 = 24;
        let mut claims = claims(&banner);
        claims[0].bottom += i32::from(self.window.height >= HIGH);
        if let [_, data] = &mut claims[..] {
            data.right = with_room_to_grow(data.right);
            data.bottom += 1;
        }
        self.taken = claims.into_iter().map(|area| self.with_gap(area)).collect();
        self.things = banner;
    }

    fn with_gap(&self, area: Area) -> Area {
        area.widened(self.gap.width, self.gap.height)
    }

    /// Keeps frames from standing among the banner's procedures, or in a narrow strip beside them.
    fn end_band(&mut self, first: usize) {
        const NARROWEST_STRIP: i32 = 36;
        let Some(band) = self.things.0[first..].iter().map(|it| it.area).reduce(Area::union) else {
            return;
        };
        let is_narrow = self.window.width - band.right < NARROWEST_STRIP;
        let right = if is_narrow { self.window.width } else { band.right };
        self.families.push(self.with_gap(Area { left: 0, right, ..band }));
    }

    fn under(&self, parent: Area, column: i32) -> Wish {
        Wish {
            place: at(column, parent.bottom + 1 + self.gap.height),
            // A frame that stood higher than its parent would need an arrow that doubles back.
            highest: parent.top,
            // Any place along the banner is as near to it as any other.
            of_a_row: if parent.top == 0 { self.window.width } else { OF_A_ROW },
        }
    }

    /// Places a group, and gives the area around it. If it `starts_family`, it keeps clear of the
    /// other families, unless it would then be out of view.
    fn put(&mut self, group: Group, wish: Wish, starts_family: bool) -> Area {
        let is_in_view = |place: &Point| place.y + group.bounds().bottom < self.window.height;
        let apart = starts_family
            .then(|| self.best_place(&group, wish, &[&self.taken[..], &self.families].concat()));
        let place = apart.filter(is_in_view).unwrap_or_else(|| {
            let among = self.best_place(&group, wish, &self.taken);
            if is_in_view(&among) { among } else { apart.unwrap_or(among) }
        });
        for claim in claims(&group) {
            self.taken.push(self.with_gap(claim.shifted(place)));
        }
        let around = self.with_gap(group.bounds().shifted(place));
        self.things.add(group, place);
        around
    }

    /// Places a group in `family`, or else starts a new family. Gives the index of the family.
    fn put_in(&mut self, family: Option<usize>, group: Group, wish: Wish) -> usize {
        let around = self.put(group, wish, family.is_none());
        match family {
            Some(index) => self.families[index] = self.families[index].union(around),
            None => self.families.push(around),
        }
        family.unwrap_or(self.families.len() - 1)
    }

    fn best_place(&self, group: &Group, wish: Wish, obstacles: &[Area]) -> Point {
        let claims = claims(group);
        let bounds = group.bounds();

        // A best place touches something on its left and something above it.
        let rightmost = self.window.width - 1 - ROOM_FOR_ARROWS - bounds.right;
        let nearest = wish.place.x.min(rightmost).max(0);
        let mut columns: Vec<_> =
            obstacles.iter().map(|area| area.right + 1).chain([0, nearest]).collect();
        let mut rows: Vec<_> =
            obstacles.iter().map(|area| area.bottom + 1).chain([wish.place.y]).collect();
        columns.retain(|&x| x == 0 || x <= rightmost);
        rows.retain(|&y| y >= wish.highest);
        for lines in [&mut columns, &mut rows] {
            lines.sort_unstable();
            lines.dedup();
        }
        let mut places: Vec<_> =
            rows.iter().flat_map(|&y| columns.iter().map(move |&x| at(x, y))).collect();
        places.sort_by_key(|&place| {
            let is_out_of_view = place.y + bounds.bottom >= self.window.height;
            (is_out_of_view, wish.cost(place))
        });

        let is_free = |place: &Point| {
            claims
                .iter()
                .all(|claim| !obstacles.iter().any(|area| area.overlaps(claim.shifted(*place))))
        };
        // Below everything there is always room.
        let lowest = at(0, rows[rows.len() - 1]);
        places.into_iter().find(is_free).unwrap_or(lowest)
    }
}
