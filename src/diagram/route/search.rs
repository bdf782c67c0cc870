//! The A* search for an arrow's route. Its states are cells, each with the heading that entered it,
//! so that a bend can have a cost.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use foldhash::HashSet;

use super::{Exit, Ground, Port, Request, Route, Router, is_passable};
use crate::diagram::geometry::{Area, Heading, Point};
use crate::diagram::things::NodeRef;

/// After this many cells the heuristic is tripled (weighted A*): quicker, but routes may be worse.
const CELLS_SEARCHED_WITH_CARE: usize = 5_000;

// Costs. A cell is higher than it is wide.
const OF_A_COLUMN: u32 = 2;
const OF_A_ROW: u32 = 3;
const OF_A_BEND: u32 = 6;
const OF_A_CROSSING: u32 = 8;
const OF_CROSSING_A_LINK: u32 = 60;
const OF_A_DOORSTEP: u32 = 40;
const OF_A_CELL_INSIDE: u32 = 3;
const OF_A_CELL_BY_A_WALL: u32 = 3;
const OF_A_CROWDED_CELL: u32 = 8;

/// A cell, and the heading with which it was entered.
type State = usize;

#[derive(Clone, Copy, Default)]
pub(super) struct Visit {
    /// The search that made this visit. Visits from earlier searches are ignored.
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

/// What to do with a queued state. Among entries of equal cost, those that end a route come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Candidate {
    EndAtPort(usize),
    EndByJoining,
    GoOn,
}

/// A*'s open set: the estimated total cost, the prospect, the estimated rest, and the state.
type OpenSet = BinaryHeap<Reverse<(u32, Candidate, u32, State)>>;

struct Step {
    to: Point,
    heading: Heading,
    /// The cost of the route so far.
    cost: u32,
    from: Origin,
}

fn meets_itself(cells: &[Point]) -> bool {
    HashSet::<&Point>::from_iter(cells).len() < cells.len()
}

impl Router {
    pub fn may_search(&self) -> bool {
        self.cells_searched < self.budget
    }

    pub(super) fn search(&mut self, request: &Request) -> Option<Route> {
        self.searches += 1;
        let goal = request.ports.iter().map(|port| Area::new(port.at, 1, 1)).reduce(Area::union)?;
        let mut prospects = BinaryHeap::new();
        for (index, &Exit { edge, heading, cost, .. }) in request.exits.iter().enumerate() {
            let step = Step { to: edge.next(heading), heading, cost, from: Origin::Exit(index) };
            self.enter(step, request, goal, &mut prospects);
        }
        while let Some(Reverse((_, prospect, _, state))) = prospects.pop() {
            match prospect {
                // Refuse a route that loops over itself to reach its end from a cheaper side.
                Candidate::EndAtPort(_) | Candidate::EndByJoining
                    if meets_itself(&self.way_to(state, request)) =>
                {
                    continue;
                }
                Candidate::EndAtPort(port) => {
                    let cells = self.way_to(state, request);
                    return Some(Route { cells, port: request.ports[port] });
                }
                Candidate::EndByJoining => {
                    let (joined, position) = self.cells[state / 4].route?;
                    let (_, joined) = &self.routes[joined];
                    let mut cells = self.way_to(state, request);
                    cells.extend(&joined.cells[position + 1..]);
                    return Some(Route { cells, port: joined.port });
                }
                Candidate::GoOn if !self.may_search() => return None,
                Candidate::GoOn => self.cells_searched += 1,
            }
            let cell = self.cells[state / 4];
            let arrived = Heading::ALL[state % 4];
            let must_go_straight =
                cell.route.is_some() || matches!(cell.ground, Ground::Outline { .. });
            for heading in Heading::ALL {
                if heading == arrived || (heading != arrived.reversed() && !must_go_straight) {
                    let bend = if heading == arrived { 0 } else { OF_A_BEND };
                    let cost = self.visits[state].cost + bend;
                    let to = self.point(state).next(heading);
                    let step = Step { to, heading, cost, from: Origin::State(state) };
                    self.enter(step, request, goal, &mut prospects);
                }
            }
        }
        None
    }

    /// Queues the prospects of a step, if it is allowed and is the cheapest so far to its state.
    fn enter(
        &mut self,
        Step { to, heading, cost, from }: Step,
        request: &Request,
        goal: Area,
        prospects: &mut OpenSet,
    ) {
        let Some(index) = self.index(to) else { return };
        let cell = self.cells[index];
        let state = 4 * index + heading as usize;
        let is_inside = matches!(cell.ground, Ground::Inside(_));
        let is_crowded = cell.is_crowded && matches!(request.target, NodeRef::Frame(_));
        let is_others_doorstep = cell.is_doorstep && matches!(from, Origin::State(_));
        let cost = cost
            + if heading.is_vertical() { OF_A_ROW } else { OF_A_COLUMN }
            + if is_inside { OF_A_CELL_INSIDE } else { 0 }
            + if cell.route.is_some() { OF_A_CROSSING } else { 0 }
            + if cell.is_in_link { OF_CROSSING_A_LINK } else { 0 }
            + if cell.is_by_wall && heading.is_vertical() { OF_A_CELL_BY_A_WALL } else { 0 }
            + if is_crowded { OF_A_CROWDED_CELL } else { 0 }
            + if is_others_doorstep { OF_A_DOORSTEP } else { 0 };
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
                expect(cost + request.ports[port].cost, Candidate::EndAtPort(port));
            }
            if is_passable {
                expect(cost + remaining, Candidate::GoOn);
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
            // The rest of the route is drawn already, so it counts for half.
            expect(cost - OF_A_CROSSING + remaining / 2, Candidate::EndByJoining);
        } else if !is_same_target && is_side_free(heading) {
            expect(cost + remaining, Candidate::GoOn);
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

    fn point(&self, state: State) -> Point {
        let index = (state / 4) as i32;
        Point { x: index % self.bounds.width(), y: index / self.bounds.width() }
    }
}
