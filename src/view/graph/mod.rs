//! The environment diagram as a graph: frames, and the objects that they point to. It says what is
//! drawn, and `diagram/` says where.
//!
//! It starts from the frames that a reader would look for, which are those of the redex and of what
//! waits. It follows their variables to data and procedures, and a procedure brings in the frame
//! that it remembers. Shared data is one object, with several pointers to it. A recent frame that
//! is not found in this way has *finished*, and is drawn dimmed.
//!
//! The graph is whole. `folding.rs` makes smaller ones of it, for a window that has no room.
//! Everything has a limit, so a graph costs the same in any run.

mod captions;
mod folding;
mod frames;
mod globals;
mod objects;
mod presence;
mod procedures;
mod sharing;
mod tidying;

use foldhash::{HashMap, HashSet};

use super::frames::Variable;
use super::identity::Identity;
use super::{LastStep, Viewer};
use crate::machine::{FrameId, Machine};
use crate::syntax::ScopeId;

pub use folding::Fold;
pub use frames::graph;
pub use objects::graph_of_value;
pub use presence::Presence;
pub use tidying::{Tidy, Tidying};

/// The N of a frame's name `EN`, or 0 for the outermost frame.
pub type FrameNumber = u64;
/// An index into `Graph::objects`.
pub type ObjectIndex = usize;

#[derive(Clone, Default)]
pub struct Graph {
    /// The frames in the order in which they were made, so the outermost is first.
    pub frames: Vec<FrameNode>,
    pub objects: Vec<Object>,
    /// How many frames are neither drawn nor named.
    pub frames_left_out: u64,
    /// Whether the graph is of one value. Its only frame then just holds that, and is not drawn.
    pub is_of_value: bool,
    pub has_blank_arrows: bool,
    /// Whether the user has asked that nothing be folded.
    is_pinned: bool,
    /// A short text for each object that a variable holds, to use in place of an arrow.
    words: HashMap<ObjectIndex, String>,
}

#[derive(Clone, Default)]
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
    /// The procedure whose call made this frame, if no variable holds that procedure.
    pub procedure: Option<ObjectIndex>,
    /// Whether the frame's names and values are left for a student to write in.
    pub is_blank: bool,
    /// Whether the user has asked to see the frame, even if it has finished.
    is_pinned: bool,
    has_all_arrows: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Standing {
    Current,
    #[default]
    Live,
    /// Nothing waits in the frame, and nothing that is in use leads to it.
    Finished,
}

/// What is hidden of a frame.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Hidden {
    #[default]
    Nothing,
    Variables(usize),
    Everything,
}

/// A variable, or an entry of a table.
#[derive(Clone)]
pub struct Slot {
    pub name: String,
    pub cell: Cell,
    /// The columns that the value is expected to take, so that room can be kept for it.
    pub expected_width: usize,
    /// Whether the value is left for a student to write in.
    pub is_blank: bool,
    /// Whether the user has asked to see the value whole.
    is_pinned: bool,
}

#[derive(Clone)]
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

#[derive(Clone)]
pub enum Object {
    /// A pair, or with a title a vector, a record, a stream or a forced promise.
    Boxes {
        title: Option<String>,
        cells: Vec<Cell>,
        /// Whether the last cell is the rest of a list.
        is_link: bool,
    },
    Table(Vec<Slot>),
    Code(Code),
}

/// A procedure, or an expression that is still to be evaluated, with the frame that it keeps.
#[derive(Clone)]
pub struct Code {
    pub heading: String,
    /// The lines of the body.
    pub body: Vec<String>,
    pub frame: FrameNumber,
    pub is_procedure: bool,
    /// Whether a call of the procedure is under way.
    is_running: bool,
    /// Whether the code is folded to its short form.
    pub is_short: bool,
}

/// A graph that is being made. `frames.rs`, `globals.rs`, `objects.rs` and `procedures.rs` add to it.
struct Builder<'a> {
    viewer: &'a Viewer,
    machine: &'a Machine,
    last_step: &'a LastStep,
    tidying: &'a Tidying,
    /// The frames to draw. Drawing one may add more to the end.
    frames: Vec<FrameId>,
    nodes: Vec<FrameNode>,
    /// The globals to draw, and how many others a large program has.
    globals: Vec<Variable>,
    globals_hidden: usize,
    objects: Vec<Object>,
    known: HashMap<Identity, ObjectIndex>,
    /// The frames of the redex and of what waits, with their ancestors.
    in_use: HashSet<FrameId>,
    /// The procedures that are drawn, each by the scope and the parent of the frames that it makes.
    procedures: HashSet<(ScopeId, FrameId)>,
    /// Whether only one value is drawn, and so no frame.
    is_of_value: bool,
    words: HashMap<ObjectIndex, String>,
    /// How many more objects the present variable may add, so that one long list hides no other.
    allowance: usize,
}

impl<'a> Builder<'a> {
    fn new(
        viewer: &'a Viewer,
        machine: &'a Machine,
        last_step: &'a LastStep,
        tidying: &'a Tidying,
    ) -> Self {
        Builder {
            viewer,
            machine,
            last_step,
            tidying,
            frames: vec![machine.outermost()],
            nodes: vec![],
            globals: vec![],
            globals_hidden: 0,
            objects: vec![],
            known: HashMap::default(),
            in_use: HashSet::default(),
            procedures: HashSet::default(),
            is_of_value: false,
            words: HashMap::default(),
            allowance: 0,
        }
    }

    fn into_graph(mut self, frames_left_out: u64) -> Graph {
        self.nodes.sort_by_key(|node| node.number);
        presence::blank_giveaways(&mut self.nodes);
        Graph {
            frames: self.nodes,
            objects: self.objects,
            frames_left_out,
            is_of_value: self.is_of_value,
            has_blank_arrows: self.tidying.has_blank_arrows,
            is_pinned: self.tidying.shows_all,
            words: self.words,
        }
    }
}

impl Graph {
    pub fn index_of(&self, frame: FrameNumber) -> Option<usize> {
        self.frames.binary_search_by_key(&frame, |node| node.number).ok()
    }

    /// Marks each object that `roots` lead to through data, and that is not marked yet.
    fn mark_from(&self, roots: impl Iterator<Item = ObjectIndex>, is_marked: &mut [bool]) {
        let mut pending = Vec::from_iter(roots);
        while let Some(object) = pending.pop() {
            if !std::mem::replace(&mut is_marked[object], true) {
                pending.extend(self.objects[object].targets());
            }
        }
    }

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

impl FrameNode {
    /// The objects that the frame's variables hold.
    pub fn targets(&self) -> impl DoubleEndedIterator<Item = ObjectIndex> {
        self.slots.iter().filter_map(|slot| slot.cell.target())
    }
}

impl Slot {
    fn new(name: String, cell: Cell) -> Slot {
        Slot { name, cell, expected_width: 0, is_blank: false, is_pinned: false }
    }

    fn for_the_rest(count: usize) -> Slot {
        Slot::new("…".into(), Cell::plain(Content::Atom(format!("{count} more"))))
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
    pub fn as_code(&self) -> Option<&Code> {
        if let Object::Code(code) = self { Some(code) } else { None }
    }

    /// The objects that this object points to, from left to right.
    pub fn targets(&self) -> Vec<ObjectIndex> {
        match self {
            Object::Boxes { cells, .. } => cells.iter().filter_map(Cell::target).collect(),
            Object::Table(slots) => slots.iter().filter_map(|slot| slot.cell.target()).collect(),
            Object::Code(_) => vec![],
        }
    }
}
