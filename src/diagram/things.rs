//! The things that are placed, and the text and the walls that decide how large each is.

use super::geometry::{Area, Point, Size, width};
use crate::view::graph::{Cell, Code, Content, FrameNode, Graph, Object, ObjectIndex, Slot};

/// The columns from a frame's outline to its text.
pub const MARGIN: i32 = 2;
pub const TABLE_TITLE: &str = "table";
pub const BUBBLE_WIDTH: i32 = 5;

/// A frame or an object, by its index in the graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NodeRef {
    Frame(usize),
    Object(ObjectIndex),
}

#[derive(Clone)]
pub struct Placed {
    pub thing: NodeRef,
    pub area: Area,
    /// The outermost frame's column of variables that hold data. It starts in `area`'s last row.
    pub leg: Option<Area>,
    /// The area of each slot of a frame or a table. A slot's dot stands at its right end.
    pub slots: Vec<Area>,
}

impl Placed {
    pub fn areas(&self) -> impl Iterator<Item = Area> {
        [self.area].into_iter().chain(self.leg)
    }
}

/// Things that are placed together. The first is the one that the others belong to.
#[derive(Clone, Default)]
pub struct Group(pub Vec<Placed>);

impl Group {
    pub fn of(thing: NodeRef, area: Area) -> Group {
        Group(vec![Placed { thing, area, leg: None, slots: vec![] }])
    }

    pub fn of_object(object: ObjectIndex, width: i32, height: i32) -> Group {
        Group::of(NodeRef::Object(object), Area::new(Point::default(), width, height))
    }

    pub fn areas(&self) -> impl Iterator<Item = Area> {
        self.0.iter().flat_map(Placed::areas)
    }

    pub fn bounds(&self) -> Area {
        self.areas().reduce(Area::union).unwrap_or_default()
    }

    /// Takes in another group, whose origin comes to lie at `origin`.
    pub fn add(&mut self, other: Group, origin: Point) {
        for Placed { thing, area, leg, slots } in other.0 {
            let leg = leg.map(|leg| leg.shifted(origin));
            let slots = slots.into_iter().map(|slot| slot.shifted(origin)).collect();
            self.0.push(Placed { thing, area: area.shifted(origin), leg, slots });
        }
    }
}

/// What a slot shows after its name.
pub enum Shown<'a> {
    Nothing,
    Value(&'a str),
    /// A procedure that points to the frame that holds it.
    Procedure(ObjectIndex, &'a str),
    Dot(ObjectIndex),
}

/// For each folded procedure that is written inside its frame: that frame's index, and the slot's.
pub type Homes = Vec<Option<(usize, usize)>>;

pub fn homes(graph: &Graph) -> Homes {
    let mut homes = vec![None; graph.objects.len()];
    for (index, node) in graph.frames.iter().enumerate() {
        for (position, slot) in node.slots.iter().enumerate() {
            if let Some(object) = slot.cell.target()
                && let Some(code) = graph.objects[object].as_code()
                && code.is_procedure
                && code.is_short
                && code.frame == node.number
            {
                homes[object].get_or_insert((index, position));
            }
        }
    }
    homes
}

pub fn slots_of(graph: &Graph, thing: NodeRef) -> &[Slot] {
    match thing {
        NodeRef::Frame(index) => &graph.frames[index].slots,
        NodeRef::Object(index) if let Object::Table(slots) = &graph.objects[index] => slots,
        NodeRef::Object(_) => &[],
    }
}

pub fn shown<'a>(graph: &'a Graph, homes: &Homes, holder: NodeRef, position: usize) -> Shown<'a> {
    match &slots_of(graph, holder)[position].cell.content {
        Content::Undefined => Shown::Nothing,
        Content::Nil => Shown::Value("()"),
        Content::Atom(text) => Shown::Value(text),
        &Content::Pointer(object) => match (&graph.objects[object], holder) {
            (Object::Code(Code { heading, .. }), NodeRef::Frame(frame))
                if homes[object] == Some((frame, position)) =>
            {
                Shown::Procedure(object, heading)
            }
            _ => Shown::Dot(object),
        },
    }
}

pub fn title(frame: &FrameNode) -> String {
    format!(" {} {} ", frame.name, frame.label)
}

/// The row of a caption's heading, under the bubbles. A whole caption leaves a row for its arrow.
pub fn caption_row(code: &Code) -> i32 {
    if code.is_short { 1 } else { 2 }
}

/// The name that a procedure's right bubble points to, in a picture that has no frames.
pub fn name_of_absent_frame(graph: &Graph, code: &Code) -> Option<String> {
    let name =
        || if code.frame == 0 { graph.frames[0].name.clone() } else { format!("E{}", code.frame) };
    graph.is_of_value.then(name)
}

/// The size of a pair of bubbles with its caption.
pub fn size_of_code(graph: &Graph, code: &Code) -> Size {
    let name = name_of_absent_frame(graph, code).map_or(0, |name| width(&name) + 2);
    let lines = code.body.iter().chain([&code.heading]).map(|line| width(line));
    let height = caption_row(code) + 1 + code.body.len() as i32;
    Size { width: lines.fold(BUBBLE_WIDTH + name, i32::max), height }
}

/// The column of each box's left wall, and then that of the last one's right wall.
pub fn walls(title: Option<&str>, cells: &[Cell]) -> Vec<i32> {
    let of_cell =
        |cell: &Cell| if let Content::Atom(text) = &cell.content { width(text).max(1) } else { 1 };
    let mut walls = vec![0];
    for room in title.map(width).into_iter().chain(cells.iter().map(of_cell)) {
        walls.push(walls[walls.len() - 1] + room + 1);
    }
    walls
}
