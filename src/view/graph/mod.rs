//! The environment diagram as a graph: frames, and the objects that they point to. It says what is
//! drawn, and `diagram/` says where.
//!
//! It starts from the frames that a reader would look for, which are those of the redex and of what
//! waits. It follows their variables to data and procedures, and a procedure brings in the frame
//! that it remembers. Shared data is one object, with several pointers to it. A recent frame that
//! is not found in this way has *finished*, and is only named.
//!
//! Everything has a limit, so a graph costs the same in any run.

mod frames;
mod objects;
mod sharing;
mod tidying;

use std::collections::HashMap;

use super::identity::Identity;
use super::{LastStep, Viewer};
use crate::machine::{FrameId, Machine};

pub use frames::graph;
pub use tidying::{Tidy, Tidying};

/// The N of a frame's name `EN`, or 0 for the outermost frame.
pub type FrameNumber = u64;
/// An index into `Graph::objects`.
pub type ObjectIndex = usize;

pub struct Graph {
    /// The frames in the order in which they were made, so the outermost is first.
    pub frames: Vec<FrameNode>,
    pub objects: Vec<Object>,
    /// How many frames are neither drawn nor named.
    pub frames_left_out: u64,
}

pub struct FrameNode {
    pub number: FrameNumber,
    pub name: String,
    pub label: String,
    /// The parent's number, or `None` if this is the outermost frame or its parent is not drawn.
    pub parent: Option<FrameNumber>,
    pub slots: Vec<Slot>,
    pub standing: Standing,
    /// Whether the lookup that is about to happen goes on from here to the parent.
    pub is_passed: bool,
    pub may_have_children: bool,
    pub hidden: Hidden,
    /// The finished frames under this frame, which are named but not drawn.
    pub finished: Vec<FrameNumber>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    Current,
    Live,
    /// The frame has finished, and is drawn only because the user asked for it.
    Finished,
}

/// What the user has hidden of a frame.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hidden {
    Nothing,
    Variables(usize),
    Everything,
}

/// A variable, or an entry of a table.
pub struct Slot {
    pub name: String,
    pub cell: Cell,
    /// The columns that the value is expected to take, so that room can be kept for it.
    pub expected_width: usize,
}

pub struct Cell {
    pub content: Content,
    pub emphasis: Emphasis,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Emphasis {
    None,
    /// The last step changed the cell.
    Changed,
    /// The next step looks the variable up, or assigns it.
    Found,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    /// The variable's definition has not run yet.
    Undefined,
    Nil,
    Atom(String),
    Pointer(ObjectIndex),
}

pub enum Object {
    /// A pair, or with a title a vector, a record, a stream or a forced promise.
    Boxes {
        title: Option<String>,
        cells: Vec<Cell>,
        /// Whether the last cell is the rest of a list.
        is_link: bool,
    },
    Table(Vec<Slot>),
    /// A procedure, or an expression that is still to be evaluated, with the frame that it keeps.
    Code {
        heading: String,
        body: String,
        frame: FrameNumber,
        is_procedure: bool,
    },
}

/// A graph that is being made. `frames.rs` adds its frames, and `objects.rs` its objects.
struct Builder<'a> {
    viewer: &'a Viewer,
    machine: &'a Machine,
    last_step: &'a LastStep,
    tidying: &'a Tidying,
    /// The frames to draw. Drawing one may add more to the end.
    frames: Vec<FrameId>,
    nodes: Vec<FrameNode>,
    objects: Vec<Object>,
    known: HashMap<Identity, ObjectIndex>,
    /// A short text for each object that a variable holds, to use in place of an arrow.
    words: HashMap<ObjectIndex, String>,
    /// How many more objects the present variable may add, so that one long list hides no other.
    allowance: usize,
}

impl Graph {
    /// Takes out the path of the coming lookup, and what it finds.
    pub fn forget_lookup(&mut self) {
        for frame in &mut self.frames {
            frame.is_passed = false;
            for slot in &mut frame.slots {
                if slot.cell.emphasis == Emphasis::Found {
                    slot.cell.emphasis = Emphasis::None;
                }
            }
        }
    }
}

impl Slot {
    fn for_the_rest(count: usize) -> Slot {
        let cell = Cell::plain(Content::Atom(format!("{count} more")));
        Slot { name: "…".into(), cell, expected_width: 0 }
    }
}

impl Cell {
    pub fn plain(content: Content) -> Cell {
        Cell { content, emphasis: Emphasis::None }
    }

    pub fn target(&self) -> Option<ObjectIndex> {
        if let Content::Pointer(object) = self.content { Some(object) } else { None }
    }
}

impl Object {
    /// The objects that this object points to, from left to right.
    pub fn targets(&self) -> Vec<ObjectIndex> {
        match self {
            Object::Boxes { cells, .. } => cells.iter().filter_map(Cell::target).collect(),
            Object::Table(slots) => slots.iter().filter_map(|slot| slot.cell.target()).collect(),
            Object::Code { .. } => vec![],
        }
    }
}
