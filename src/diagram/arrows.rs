//! The order in which arrows are routed. An early arrow can block a later one. If any is blocked,
//! all are tried once more with the blocked ones sooner, which is known as *rip-up and reroute*.

use foldhash::HashMap;

use super::route::{Exit, Port, Request, Route, Router};
use super::things::NodeRef;
use super::{Area, Arrow, Tone};

/// An arrow that has yet to be routed.
pub struct PendingArrow {
    pub urgency: RoutingOrder,
    pub exits: Vec<Exit>,
    pub target: NodeRef,
    /// The frames that the arrow may run inside: the one it starts in, and the one it ends in.
    pub passes: [Option<NodeRef>; 2],
    pub tone: Tone,
    /// A blank arrow is routed and then left out, so that the others run as they do in the key.
    pub is_blank: bool,
}

/// The routing order. The short arrows that give the picture its shape go first, and stay straight.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum RoutingOrder {
    Link,
    Neighbour,
    /// From a procedure to its frame.
    Environment,
    /// The arrow found no route in the first try.
    ShutIn,
    Parent,
    Distant,
}

pub type Ports = HashMap<NodeRef, Vec<Port>>;

pub struct Routed {
    pub arrows: Vec<Arrow>,
    /// The wishes for which no route was found.
    pub left_out: Vec<PendingArrow>,
    /// This field and the next two take in the blank arrows too, so that a question is laid out as its key.
    pub failures: usize,
    pub extent: Area,
    pub corners: usize,
}

pub fn route(mut router: Router, mut wishes: Vec<PendingArrow>, ports: &Ports) -> Routed {
    for wish in &wishes {
        router.keep_clear(wish.exits[0]);
    }
    let mut routes = route_in_order(&mut router, &wishes, ports);
    let failures = |routes: &[Option<Route>]| routes.iter().filter(|route| route.is_none()).count();
    // Both tries share one search budget. With that spent, a second try would lose most arrows.
    if failures(&routes) > 0 && router.may_search() {
        for (wish, _) in wishes.iter_mut().zip(&routes).filter(|(_, route)| route.is_none()) {
            wish.urgency = wish.urgency.min(RoutingOrder::ShutIn);
        }
        let again = route_in_order(&mut router, &wishes, ports);
        routes = std::cmp::min_by_key(routes, again, |routes| failures(routes));
    }

    let corners = Vec::from_iter(routes.iter().flatten().flat_map(Route::corners));
    let extent =
        corners.iter().map(|&corner| Area::new(corner, 1, 1)).fold(Area::default(), Area::union);
    let failures = failures(&routes);
    let mut arrows = vec![];
    let mut left_out = vec![];
    for (wish, route) in wishes.into_iter().zip(routes).filter(|(wish, _)| !wish.is_blank) {
        let Some(route) = route else {
            left_out.push(wish);
            continue;
        };
        let Port { heading, landing, .. } = route.port;
        arrows.push(Arrow { corners: route.corners(), heading, landing, tone: wish.tone });
    }
    // Where arrows overlap, the arrow that the step is about goes on top and gives the colour.
    arrows.sort_by_key(|arrow| matches!(arrow.tone, Tone::Path | Tone::Current));
    Routed { arrows, left_out, failures, extent, corners: corners.len() }
}

/// Gives each wish's route, in the wishes' own order.
fn route_in_order(
    router: &mut Router,
    wishes: &[PendingArrow],
    ports: &Ports,
) -> Vec<Option<Route>> {
    router.forget_routes();
    let mut order = Vec::from_iter(0..wishes.len());
    order.sort_by_key(|&index| wishes[index].urgency);
    let mut routes = vec![None; wishes.len()];
    for index in order {
        let PendingArrow { urgency, ref exits, target, passes, .. } = wishes[index];
        let ports = ports.get(&target).map_or(&[][..], Vec::as_slice);
        let request =
            Request { exits, target, ports, passes, is_link: urgency == RoutingOrder::Link };
        routes[index] = router.route(&request);
    }
    routes
}
