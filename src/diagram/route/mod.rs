//! A route for each arrow, over the cells of the grid.
//!
//! These rules leave a reader no doubt about where an arrow ends:
//!
//! - It passes through no box or text, and through no frame but one that it starts or ends in.
//! - It meets an arrow to another target only by crossing it, with both going straight on: `┼`.
//! - It may join an arrow to the same target, and then shares its head: `┬`. But it does not join a
//!   *link*, which leads from a pair or a procedure to its neighbour, and seldom crosses one.
//!
//! Among the routes that keep these rules, an arrow takes a short one with few bends and crossings.

mod search;

use search::Visit;

use super::Landing;
use super::geometry::{Area, Heading, Point, Size, along};
use super::things::NodeRef;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Ground {
    #[default]
    Open,
    Blocked,
    Inside(NodeRef),
    /// An outline, which can be crossed at a right angle.
    Outline {
        of: NodeRef,
        is_vertical: bool,
    },
}

/// A way out of a dot or a frame. The arrow runs straight from `start` to `edge`, then is routed.
#[derive(Clone, Copy)]
pub struct Exit {
    pub start: Point,
    pub edge: Point,
    pub heading: Heading,
    pub cost: u32,
}

impl Exit {
    fn cells(self) -> Vec<Point> {
        along(&[self.start, self.edge]).map(|(point, _)| point).chain([self.edge]).collect()
    }
}

/// A place for an arrow's head.
#[derive(Clone, Copy)]
pub struct Port {
    pub at: Point,
    pub heading: Heading,
    pub landing: Landing,
    pub cost: u32,
}

pub struct Request<'a> {
    pub exits: &'a [Exit],
    pub target: NodeRef,
    pub ports: &'a [Port],
    /// The frames and tables that the arrow may run inside.
    pub passes: [Option<NodeRef>; 2],
    pub is_link: bool,
}

#[derive(Clone)]
pub struct Route {
    /// Every cell, from the start to the head.
    pub cells: Vec<Point>,
    pub port: Port,
}

#[derive(Clone, Copy, Default)]
struct Cell {
    ground: Ground,
    /// For each heading, whether an arrow leaves or enters by that side.
    arms: [bool; 4],
    /// The index of the first route through this cell, and the cell's position along it.
    route: Option<(usize, usize)>,
    is_in_link: bool,
    /// Whether the cell is among data, which an arrow to a frame should go round.
    is_crowded: bool,
    /// Whether the cell is next to a frame's wall, where a line would read as a second wall.
    is_by_wall: bool,
    /// Whether the cell is just outside a dot. Another arrow here might block that dot's arrow.
    is_doorstep: bool,
    /// Whether the cell holds a head or a crossing, and so has room for nothing more.
    is_full: bool,
}

pub struct Router {
    bounds: Area,
    cells: Vec<Cell>,
    routes: Vec<(NodeRef, Route)>,
    visits: Vec<Visit>,
    searches: u32,
    cells_searched: usize,
    /// The most cells to search for all the arrows together, so that a key press is never slow.
    budget: usize,
}

impl Router {
    /// A router for a drawing of `size`. A larger `window` shows more, and is worth more searching.
    pub fn new(size: Size, window: Size) -> Router {
        const LEAST_BUDGET: i32 = 25_000;
        const BUDGET_OF_A_CELL: i32 = 8;
        let count = (size.width * size.height) as usize;
        Router {
            bounds: Area::new(Point::default(), size.width, size.height),
            cells: vec![Cell::default(); count],
            routes: vec![],
            visits: vec![Visit::default(); 4 * count],
            searches: 0,
            cells_searched: 0,
            budget: (BUDGET_OF_A_CELL * window.width * window.height).max(LEAST_BUDGET) as usize,
        }
    }

    fn index(&self, point: Point) -> Option<usize> {
        self.bounds.contains(point).then(|| (point.y * self.bounds.width() + point.x) as usize)
    }

    pub fn lay(&mut self, points: impl IntoIterator<Item = Point>, ground: Ground) {
        for point in points {
            if let Some(index) = self.index(point) {
                self.cells[index].ground = ground;
            }
        }
    }

    pub fn keep_clear(&mut self, exit: Exit) {
        if let Some(index) = self.index(exit.edge.next(exit.heading)) {
            self.cells[index].is_doorstep = true;
        }
    }

    pub fn forget_routes(&mut self) {
        self.routes.clear();
        for cell in &mut self.cells {
            *cell =
                Cell { arms: [false; 4], route: None, is_in_link: false, is_full: false, ..*cell };
        }
    }

    pub fn crowd(&mut self, area: Area) {
        for point in area.points() {
            if let Some(index) = self.index(point) {
                self.cells[index].is_crowded = true;
            }
        }
    }

    pub fn keep_off_walls(&mut self, frame: Area) {
        for y in frame.top..=frame.bottom {
            for x in [frame.left - 1, frame.right + 1] {
                if let Some(index) = self.index(Point { x, y }) {
                    self.cells[index].is_by_wall = true;
                }
            }
        }
    }

    /// Finds a route and claims its cells. Gives `None` if there is none, or the budget is spent.
    pub fn route(&mut self, request: &Request) -> Option<Route> {
        let route = self.straight_route(request).or_else(|| self.search(request))?;
        self.claim(&route, request.is_link);
        self.routes.push((request.target, route.clone()));
        Some(route)
    }

    /// Most arrows go straight from their best exit to a good port, and need no search.
    fn straight_route(&self, request: &Request) -> Option<Route> {
        const LONGEST: usize = 8;
        request.exits.iter().filter(|exit| exit.cost == 0).find_map(|exit| {
            let mut cells = exit.cells();
            while cells.len() < LONGEST {
                let point = cells[cells.len() - 1].next(exit.heading);
                cells.push(point);
                let cell = self.cells[self.index(point)?];
                if cell.route.is_some() || !is_passable(cell.ground, exit.heading, request) {
                    return None;
                }
                let is_here = |port: &&Port| port.at == point && port.heading == exit.heading;
                if let Some(&port) =
                    request.ports.iter().find(is_here).filter(|port| port.cost == 0)
                {
                    return Some(Route { cells, port });
                }
            }
            None
        })
    }

    fn claim(&mut self, route: &Route, is_link: bool) {
        let number = self.routes.len();
        for (position, (point, heading)) in along(&route.cells).enumerate() {
            for (point, side) in [(point, heading), (point.next(heading), heading.reversed())] {
                if let Some(index) = self.index(point) {
                    self.cells[index].arms[side as usize] = true;
                }
            }
            if let Some(index) = self.index(point) {
                let cell = &mut self.cells[index];
                cell.route.get_or_insert((number, position));
                cell.is_in_link |= is_link;
                cell.is_full |= cell.arms == [true; 4];
            }
        }
        if let Some(index) = self.index(route.port.at) {
            self.cells[index].route.get_or_insert((number, route.cells.len() - 1));
            self.cells[index].is_full = true;
        }
    }
}

fn is_passable(ground: Ground, heading: Heading, request: &Request) -> bool {
    match ground {
        Ground::Open => true,
        Ground::Blocked => false,
        Ground::Inside(thing) => request.passes.contains(&Some(thing)),
        Ground::Outline { of, is_vertical } => {
            request.passes.contains(&Some(of)) && is_vertical != heading.is_vertical()
        }
    }
}

impl Route {
    /// The route's start, its bends and its head.
    pub fn corners(&self) -> Vec<Point> {
        let is_bend =
            |cells: &&[Point]| cells[0].heading_to(cells[1]) != cells[1].heading_to(cells[2]);
        let bends = self.cells.windows(3).filter(is_bend).map(|cells| cells[1]);
        self.cells.first().copied().into_iter().chain(bends).chain([self.port.at]).collect()
    }
}
