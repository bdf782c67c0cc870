//! A way for each arrow, found by an A* search over the cells of the grid.
//!
//! These rules leave a reader no doubt about where an arrow ends:
//!
//! - It passes through no box or text, and through no frame but one that it starts or ends in.
//! - It meets an arrow to another target only by crossing it, with both going straight on: `┼`.
//! - It may join an arrow to the same target, and then shares its head: `┬`. But it does not join a
//!   *link*, which leads from a pair or a procedure to its neighbour, and seldom crosses one.
//!
//! Of the ways that keep them, it takes a short one with few bends and crossings.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use super::Landing;
use super::geometry::{Area, Heading, Point, Size, along};
use super::groups::Thing;

/// After so many, searches head straight for their targets, and may miss a better way.
const CELLS_SEARCHED_WITH_CARE: usize = 5_000;
/// For all the arrows of one layout, so that a key is never slow.
const MOST_CELLS_SEARCHED: usize = 25_000;

// Costs. A cell is higher than it is wide.
const OF_A_COLUMN: u32 = 2;
const OF_A_ROW: u32 = 3;
const OF_A_BEND: u32 = 6;
const OF_A_CROSSING: u32 = 8;
const OF_CROSSING_A_LINK: u32 = 60;
const OF_A_DOORSTEP: u32 = 40;
const OF_A_CELL_INSIDE: u32 = 3;
const OF_A_CROWDED_CELL: u32 = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ground {
    Open,
    Blocked,
    Inside(Thing),
    /// An outline, which can be crossed at a right angle.
    Outline {
        of: Thing,
        is_vertical: bool,
    },
}

/// A way out of a dot or a frame. The arrow is drawn from `start`, and is free from beyond `edge`.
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
    pub target: Thing,
    pub ports: &'a [Port],
    /// The frames and tables whose insides it may use.
    pub passes: [Option<Thing>; 2],
    pub is_link: bool,
}

#[derive(Clone)]
pub struct Route {
    /// Every cell, from the start to the head.
    pub cells: Vec<Point>,
    pub port: Port,
}

#[derive(Clone, Copy)]
struct Cell {
    ground: Ground,
    /// For each heading, whether an arrow leaves or enters by that side.
    arms: [bool; 4],
    /// The first route that came this way, and how far along it this is.
    route: Option<(usize, usize)>,
    is_in_link: bool,
    /// Whether it is among data, which an arrow to a frame should go round.
    is_crowded: bool,
    /// Whether it is just outside a dot. Another arrow here might shut that one in.
    is_doorstep: bool,
    /// Whether it holds a head or a crossing, and so has room for nothing more.
    is_full: bool,
}

/// A cell, and the heading with which it was entered.
type State = usize;

#[derive(Clone, Copy, Default)]
struct Visit {
    /// Which search made it. Those of earlier searches count for nothing.
    search: u32,
    cost: u32,
    from: Origin,
}

#[derive(Clone, Copy, Default)]
enum Origin {
    #[default]
    Nowhere,
    Exit(usize),
    State(State),
}

/// What is still to be looked at. Ends come first among those that cost the same.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Prospect {
    EndAtPort(usize),
    EndByJoining,
    GoOn,
}

pub struct Router {
    bounds: Area,
    cells: Vec<Cell>,
    routes: Vec<(Thing, Route)>,
    visits: Vec<Visit>,
    searches: u32,
    cells_searched: usize,
}

impl Router {
    pub fn new(size: Size) -> Router {
        let count = (size.width * size.height) as usize;
        let cell = Cell {
            ground: Ground::Open,
            arms: [false; 4],
            route: None,
            is_in_link: false,
            is_crowded: false,
            is_doorstep: false,
            is_full: false,
        };
        Router {
            bounds: Area::new(Point::default(), size.width, size.height),
            cells: vec![cell; count],
            routes: vec![],
            visits: vec![Visit::default(); 4 * count],
            searches: 0,
            cells_searched: 0,
        }
    }

    fn index(&self, point: Point) -> Option<usize> {
        self.bounds.contains(point).then(|| (point.y * self.bounds.width() + point.x) as usize)
    }

    fn point(&self, state: State) -> Point {
        let index = (state / 4) as i32;
        Point { x: index % self.bounds.width(), y: index / self.bounds.width() }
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

    /// Finds a way and claims it. Gives nothing if there is none, or if searching has taken too long.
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

    fn search(&mut self, request: &Request) -> Option<Route> {
        self.searches += 1;
        let goal = request.ports.iter().map(|port| Area::new(port.at, 1, 1)).reduce(Area::union)?;
        let mut prospects = BinaryHeap::new();
        for (index, exit) in request.exits.iter().enumerate() {
            let step = Step {
                to: exit.edge.next(exit.heading),
                heading: exit.heading,
                cost: exit.cost,
                from: Origin::Exit(index),
            };
            self.enter(step, request, goal, &mut prospects);
        }
        while let Some(Reverse((_, prospect, _, state))) = prospects.pop() {
            match prospect {
                // A way may loop in order to come to its end from a cheaper side.
                Prospect::EndAtPort(_) | Prospect::EndByJoining
                    if meets_itself(&self.way_to(state, request)) =>
                {
                    continue;
                }
                Prospect::EndAtPort(port) => {
                    return Some(Route {
                        cells: self.way_to(state, request),
                        port: request.ports[port],
                    });
                }
                Prospect::EndByJoining => {
                    let (joined, position) = self.cells[state / 4].route?;
                    let (_, joined) = &self.routes[joined];
                    let mut cells = self.way_to(state, request);
                    cells.extend(&joined.cells[position + 1..]);
                    return Some(Route { cells, port: joined.port });
                }
                Prospect::GoOn if self.cells_searched == MOST_CELLS_SEARCHED => return None,
                Prospect::GoOn => self.cells_searched += 1,
            }
            let cell = self.cells[state / 4];
            let arrived = Heading::ALL[state % 4];
            let must_go_straight =
                cell.route.is_some() || matches!(cell.ground, Ground::Outline { .. });
            for heading in Heading::ALL {
                if heading == arrived || (heading != arrived.reversed() && !must_go_straight) {
                    let bend = if heading == arrived { 0 } else { OF_A_BEND };
                    let cost = self.visits[state].cost + bend;
                    let step = Step {
                        to: self.point(state).next(heading),
                        heading,
                        cost,
                        from: Origin::State(state),
                    };
                    self.enter(step, request, goal, &mut prospects);
                }
            }
        }
        None
    }

    /// Notes what could come of a step, if it is allowed and is the cheapest so far to its cell.
    fn enter(
        &mut self,
        Step { to, heading, cost, from }: Step,
        request: &Request,
        goal: Area,
        prospects: &mut Prospects,
    ) {
        let Some(index) = self.index(to) else { return };
        let cell = self.cells[index];
        let state = 4 * index + heading as usize;
        let is_inside = matches!(cell.ground, Ground::Inside(_));
        let cost = cost
            + if heading.is_vertical() { OF_A_ROW } else { OF_A_COLUMN }
            + if is_inside { OF_A_CELL_INSIDE } else { 0 }
            + if cell.route.is_some() { OF_A_CROSSING } else { 0 }
            + if cell.is_in_link { OF_CROSSING_A_LINK } else { 0 }
            + if cell.is_crowded && matches!(request.target, Thing::Frame(_)) {
                OF_A_CROWDED_CELL
            } else {
                0
            };
        let is_others_doorstep = cell.is_doorstep && matches!(from, Origin::State(_));
        let cost = cost + if is_others_doorstep { OF_A_DOORSTEP } else { 0 };
        let visit = &mut self.visits[state];
        if cell.is_full
            || cell.ground == Ground::Blocked
            || (visit.search == self.searches && visit.cost <= cost)
        {
            return;
        }
        *visit = Visit { search: self.searches, cost, from };

        let columns = (goal.left - to.x).max(to.x - goal.right).max(0) as u32;
        let rows = (goal.top - to.y).max(to.y - goal.bottom).max(0) as u32;
        let haste = if self.cells_searched < CELLS_SEARCHED_WITH_CARE { 1 } else { 3 };
        let remaining = haste * (columns * OF_A_COLUMN + rows * OF_A_ROW);
        let mut expect =
            |total, prospect| prospects.push(Reverse((total, prospect, remaining, state)));
        let is_passable = is_passable(cell.ground, heading, request);

        let Some((route, _)) = cell.route else {
            let is_here = |port: &Port| port.at == to && port.heading == heading;
            if remaining == 0
                && let Some(port) = request.ports.iter().position(is_here)
            {
                expect(cost + request.ports[port].cost, Prospect::EndAtPort(port));
            }
            if is_passable {
                expect(cost + remaining, Prospect::GoOn);
            }
            return;
        };
        let arms = cell.arms.iter().filter(|&&arm| arm).count();
        let is_side_free = |side: Heading| !cell.arms[side as usize];
        if arms != 2
            || !is_passable
            || !is_side_free(heading.reversed())
            || matches!(cell.ground, Ground::Outline { .. })
        {
            return;
        }
        let is_same_target = self.routes[route].0 == request.target;
        if is_same_target && !cell.is_in_link {
            // The rest of the way is drawn already.
            expect(cost - OF_A_CROSSING + remaining / 2, Prospect::EndByJoining);
        } else if !is_same_target && is_side_free(heading) {
            expect(cost + remaining, Prospect::GoOn);
        }
    }

    fn way_to(&self, mut state: State, request: &Request) -> Vec<Point> {
        let mut cells = vec![self.point(state)];
        while let Origin::State(before) = self.visits[state].from {
            state = before;
            cells.push(self.point(state));
        }
        if let Origin::Exit(index) = self.visits[state].from {
            cells.extend(request.exits[index].cells().into_iter().rev());
        }
        cells.reverse();
        cells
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

/// The least that a prospect could cost in all, the prospect, what remains of that cost, and where.
type Prospects = BinaryHeap<Reverse<(u32, Prospect, u32, State)>>;

struct Step {
    to: Point,
    heading: Heading,
    /// Of the way so far.
    cost: u32,
    from: Origin,
}

fn meets_itself(cells: &[Point]) -> bool {
    HashSet::<&Point>::from_iter(cells).len() < cells.len()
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
    /// Its start, its bends and its head.
    pub fn corners(&self) -> Vec<Point> {
        let is_bend =
            |cells: &&[Point]| cells[0].heading_to(cells[1]) != cells[1].heading_to(cells[2]);
        let bends = self.cells.windows(3).filter(is_bend).map(|cells| cells[1]);
        self.cells.first().copied().into_iter().chain(bends).chain([self.port.at]).collect()
    }
}
