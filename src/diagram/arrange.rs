//! Where each piece goes. Placement is greedy: a piece that has its place never moves.
//!
//! The *banner* (the outermost frame) comes first, and then the other frames from the oldest on.
//! Each takes the free place nearest to the spot just under its parent. So siblings stand side by
//! side while there is room. A frame under the banner starts a *family*, which keeps clear of
//! all that the older families have so far, and so has room of its own to grow down into.

use super::geometry::{Area, Point, Size, at};
use super::groups::Grouper;
use super::things::{Group, Homes, NodeRef, Placed};
use crate::view::graph::{Graph, Object};

/// The columns that stay open at the right edge.
const ROOM_FOR_ARROWS: i32 = 1;

pub struct Arrangement {
    pub things: Vec<Placed>,
    pub homes: Homes,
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
    let mut grouper = Grouper::new(graph, window.width, slack);
    let gap = Size { width: 3 + 2 * slack, height: 1 + slack };
    let mut board =
        Board { things: Group::default(), taken: vec![], families: vec![], window, gap };
    board.put_banner(grouper.banner());
    let banner = board.things.0[0].area;

    let mut family_of = vec![None; graph.frames.len()];
    let owners = (0..graph.frames.len()).map(Some).chain([None]);
    for owner in owners {
        if let Some(index @ 1..) = owner {
            let number = graph.frames[index].parent;
            let parent = graph.frames.iter().position(|each| Some(each.number) == number);
            let above = parent.and_then(|parent| board.area_of(NodeRef::Frame(parent)));
            let family = parent.and_then(|parent| family_of[parent]);
            let family = board.put_under(grouper.frame(index), above.unwrap_or(banner), family);
            family_of[index] = Some(family);
        }
        // A procedure of the outermost frame hangs under the banner, and is as old as its holder.
        for (object, code) in graph.objects.iter().enumerate() {
            let is_loose =
                matches!(code, Object::Code { frame: 0, .. }) && grouper.homes[object].is_none();
            if is_loose && grouper.spines.owner[object] == owner {
                board.put_under(grouper.bubble(object), banner, None);
            }
        }
    }
    Arrangement { things: board.things.0, homes: grouper.homes }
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
        const GROWTH: u32 = 8;
        const HIGH: i32 = 24;
        let mut claims = claims(&banner);
        claims[0].bottom += i32::from(self.window.height >= HIGH);
        if let [_, data] = &mut claims[..] {
            data.right = (data.right as u32).next_multiple_of(GROWTH) as i32;
            data.bottom += 1;
        }
        self.taken = claims.into_iter().map(|area| self.with_gap(area)).collect();
        self.things = banner;
    }

    fn with_gap(&self, area: Area) -> Area {
        area.widened(self.gap.width, self.gap.height)
    }

    /// Places a group in `family`, or else starts a new family. Gives the index of the family.
    fn put_under(&mut self, group: Group, parent: Area, family: Option<usize>) -> usize {
        let mut obstacles = self.taken.clone();
        if family.is_none() {
            obstacles.extend(&self.families);
        }
        let place = self.best_place(&group, parent, &obstacles);
        for claim in claims(&group) {
            self.taken.push(self.with_gap(claim.shifted(place)));
        }
        let around = self.with_gap(group.bounds().shifted(place));
        self.things.add(group, place);
        match family {
            Some(index) => self.families[index] = self.families[index].union(around),
            None => self.families.push(around),
        }
        family.unwrap_or(self.families.len() - 1)
    }

    fn best_place(&self, group: &Group, parent: Area, obstacles: &[Area]) -> Point {
        let claims = claims(group);
        let bounds = group.bounds();
        let wanted = at(parent.left, parent.bottom + 1 + self.gap.height);

        // A best place touches something on its left and something above it.
        let mut columns: Vec<_> =
            obstacles.iter().map(|area| area.right + 1).chain([0, wanted.x]).collect();
        let mut rows: Vec<_> = obstacles.iter().map(|area| area.bottom + 1).collect();
        columns.retain(|&x| x == 0 || x + bounds.right + ROOM_FOR_ARROWS < self.window.width);
        // A frame that stood higher than its parent would need an arrow that doubles back.
        rows.retain(|&y| y >= parent.top);
        for lines in [&mut columns, &mut rows] {
            lines.sort_unstable();
            lines.dedup();
        }
        let mut places: Vec<_> =
            rows.iter().flat_map(|&y| columns.iter().map(move |&x| at(x, y))).collect();
        places.sort_by_key(|&place| {
            let is_out_of_view = place.y + bounds.bottom >= self.window.height;
            (is_out_of_view, self.cost(place, wanted, parent))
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

    fn cost(&self, place: Point, wanted: Point, parent: Area) -> i32 {
        const OF_A_ROW: i32 = 6;
        const OF_A_ROW_ABOVE: i32 = 20;
        let is_under_banner = parent.top == 0;
        // Any place along the banner is as near to it as any other.
        let of_a_row = if is_under_banner { self.window.width } else { OF_A_ROW };
        let rows = place.y - wanted.y;
        (place.x - wanted.x).abs() + if rows < 0 { -rows * OF_A_ROW_ABOVE } else { rows * of_a_row }
    }
}
