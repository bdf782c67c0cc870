//! The environment diagram as a graph: frames, and the objects that they point to.
//!
//! It starts from the frames that a reader would look for: the current chain, the latest made, and
//! those of what waits. It follows their variables to data and procedures, and a procedure brings
//! in the frame that it remembers. Shared data is one object, with several pointers to it.
//!
//! What is drawn is limited by the constants below. Telling which frames are still reachable is
//! not: that marks the whole heap.

use std::collections::HashMap;

use super::frames::{Variable, variables};
use super::wording::source_of;
use super::{LastStep, Viewer, Wording};
use crate::machine::*;
use crate::syntax::{NodeId, text};

const MOST_FRAMES: usize = 160;
const MOST_OBJECTS: usize = 800;
const MOST_OBJECTS_A_BINDING: usize = 40;
const MOST_CELLS: usize = 12;
const LONGEST_ATOM: usize = 30;

#[derive(Default)]
pub struct Graph {
    /// In the order in which they were made, so the outermost is first.
    pub frames: Vec<FrameNode>,
    pub objects: Vec<Object>,
    pub frames_left_out: u64,
}

pub struct FrameNode {
    pub name: String,
    pub label: &'static str,
    pub parent: Option<String>,
    pub slots: Vec<Slot>,
    pub is_current: bool,
    pub is_reachable: bool,
}

pub struct Slot {
    pub name: String,
    pub content: Pointer,
    pub is_changed: bool,
    pub is_found: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Pointer {
    Nil,
    Atom(String),
    /// An index into `Graph::objects`.
    Object(usize),
}

pub enum Object {
    /// A pair, or with a title a vector, a record or a forced promise.
    Cells {
        title: String,
        cells: Vec<Pointer>,
    },
    /// Under dynamic scope a procedure has no frame.
    Procedure {
        parameters: String,
        body: String,
        frame: Option<String>,
    },
    Unevaluated {
        expression: String,
        frame: Option<String>,
    },
}

#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Cells(u32),
    Closure(ClosureId),
}

struct Builder<'a> {
    viewer: &'a Viewer,
    machine: &'a Machine,
    last_step: &'a LastStep,
    reachable: Reachable,
    /// The frames to draw. Drawing one may add more to the end.
    frames: Vec<FrameId>,
    objects: Vec<Object>,
    known: HashMap<Identity, usize>,
    /// How many more objects the present variable may add, so that one long list hides no other.
    allowance: usize,
}

pub fn graph(viewer: &Viewer, machine: &Machine, last_step: &LastStep) -> Graph {
    let mut builder = Builder {
        viewer,
        machine,
        last_step,
        reachable: machine.reachable(),
        frames: vec![machine.outermost()],
        objects: vec![],
        known: HashMap::new(),
        allowance: 0,
    };
    builder.include_frames_of_interest();

    let mut numbered = vec![];
    while let Some(&frame) = builder.frames.get(numbered.len()) {
        numbered.push((builder.number(frame), builder.frame(frame)));
    }
    numbered.sort_by_key(|&(number, _)| number);
    let frames: Vec<_> = numbered.into_iter().map(|(_, frame)| frame).collect();

    // The outermost frame is not counted among those made.
    let frames_left_out = (machine.frames_made() + 1).saturating_sub(frames.len() as u64);
    Graph { frames, objects: builder.objects, frames_left_out }
}

impl Builder<'_> {
    /// The most wanted come first, since there may not be room for all.
    fn include_frames_of_interest(&mut self) {
        const MOST_WAITING: usize = 100;
        let machine = self.machine;
        self.include(machine.env());

        let mut recent: Vec<_> = machine.recent_frames().collect();
        recent.sort_by_key(|&frame| std::cmp::Reverse(self.number(frame)));
        for frame in recent {
            self.include(frame);
        }
        for layer in machine.layers().take(MOST_WAITING) {
            self.include(layer.env);
        }
    }

    /// Has a frame and its ancestors drawn, while there is room.
    fn include(&mut self, frame: FrameId) {
        const LONGEST_CHAIN: usize = 64;
        for frame in self.machine.chain(frame).take(LONGEST_CHAIN) {
            let is_outermost = self.number(frame) == Frame::UNNUMBERED;
            if is_outermost || self.frames.len() >= MOST_FRAMES || self.frames.contains(&frame) {
                break;
            }
            self.frames.push(frame);
        }
    }

    fn number(&self, frame: FrameId) -> u64 {
        if frame == FrameId::GLOBAL {
            Frame::UNNUMBERED
        } else {
            self.machine.heap().frame(frame).number
        }
    }

    fn frame(&mut self, frame: FrameId) -> FrameNode {
        let machine = self.machine;
        let number = self.number(frame);
        let is_new = self.last_step.new_frames.contains(&number);
        let sought = machine.sought();

        let mut slots = vec![];
        for Variable { name, location } in variables(machine, frame) {
            self.allowance = MOST_OBJECTS_A_BINDING;
            slots.push(Slot {
                name: self.viewer.alias_of(machine, location).unwrap_or(name.as_str()).into(),
                content: self.pointer(machine.load(location)),
                is_changed: is_new || self.last_step.changed.contains(&machine.place(location)),
                is_found: sought == Some(location),
            });
        }
        let has_parent = number != Frame::UNNUMBERED;
        FrameNode {
            name: self.viewer.frame_name(machine, frame),
            label: self.viewer.frame_label(machine, frame),
            parent: has_parent
                .then(|| self.viewer.frame_name(machine, machine.heap().frame(frame).parent)),
            slots,
            is_current: frame == machine.visible(machine.env()),
            is_reachable: self.reachable.has_frame(frame),
        }
    }

    /// What a variable or a cell that holds `value` shows.
    fn pointer(&mut self, value: Value) -> Pointer {
        let heap = self.machine.heap();
        match value {
            Value::Nil => Pointer::Nil,
            Value::Unassigned => Pointer::Atom("?".into()),
            Value::Closure(id) => {
                self.point_to(Some(Identity::Closure(id)), |graph| graph.procedure(id))
            }
            // Each variable has its own copy of an unevaluated argument.
            Value::Thunk(expression, env) => {
                self.point_to(None, |graph| graph.unevaluated(expression, env))
            }
            Value::Pair(pair) => self.boxes(value, "", pair.cells()),
            Value::Vector(cells) => self.boxes(value, "#", cells),
            Value::Record(shape, start) => {
                let name = self.machine.program().tree.records[shape.id()].name;
                self.boxes(value, name.as_str(), self.machine.inspector().fields(shape, start))
            }
            Value::Stream(start) => self.boxes(value, "stream", Cells::of_stream(start)),
            Value::Promise(cell) => {
                let Value::Thunk(expression, env) = heap.cell(cell) else {
                    return self.boxes(value, "forced", Cells::of_promise(cell));
                };
                self.point_to(Some(Identity::Cells(cell)), |graph| {
                    graph.unevaluated(expression, env)
                })
            }
            Value::Void
            | Value::Bool(_)
            | Value::Int(_)
            | Value::Float(_)
            | Value::Big(_)
            | Value::Char(_)
            | Value::Symbol(_)
            | Value::Text(_)
            | Value::Table(_)
            | Value::Singleton(_)
            | Value::Builtin(..) => self.atom(value),
        }
    }

    fn atom(&self, value: Value) -> Pointer {
        Pointer::Atom(self.viewer.word(self.machine, value, Wording::Described(LONGEST_ATOM)))
    }

    /// Points to the object with this identity, which `make` makes if it is not drawn yet.
    fn point_to(
        &mut self,
        identity: Option<Identity>,
        make: impl FnOnce(&mut Self) -> Object,
    ) -> Pointer {
        if let Some(&index) = identity.as_ref().and_then(|identity| self.known.get(identity)) {
            return Pointer::Object(index);
        }
        if self.allowance == 0 || self.objects.len() >= MOST_OBJECTS {
            return Pointer::Atom("…".into());
        }
        self.allowance -= 1;

        // Its place is taken first, so that a cycle finds its way back to it.
        let index = self.objects.len();
        self.objects.push(Object::Cells { title: String::new(), cells: vec![] });
        if let Some(identity) = identity {
            self.known.insert(identity, index);
        }
        self.objects[index] = make(self);
        Pointer::Object(index)
    }

    /// A row of boxes for `value`, which is made of `cells`.
    fn boxes(&mut self, value: Value, title: &str, cells: Cells) -> Pointer {
        let values = self.machine.heap().cells(cells);
        if values.is_empty() {
            return self.atom(value);
        }
        self.point_to(Some(Identity::Cells(cells.start)), |graph| {
            let mut cells: Vec<_> =
                values.iter().take(MOST_CELLS).map(|&value| graph.pointer(value)).collect();
            if values.len() > MOST_CELLS {
                cells.push(Pointer::Atom("…".into()));
            }
            Object::Cells { title: title.into(), cells }
        })
    }

    fn procedure(&mut self, id: ClosureId) -> Object {
        let closure = *self.machine.heap().closure(id);
        Object::Procedure {
            parameters: self.viewer.parameters(closure.scope),
            body: self.code(self.machine.program().tree.nodes[closure.lambda].body()),
            frame: self.remembered_frame(closure.env),
        }
    }

    fn unevaluated(&mut self, expression: NodeId, env: FrameId) -> Object {
        let expression =
            self.viewer.subject(self.machine, Model::Env).brief_expression(expression, env);
        Object::Unevaluated { expression, frame: self.remembered_frame(env) }
    }

    /// The name of the frame that code remembers, which is then drawn too.
    fn remembered_frame(&mut self, env: FrameId) -> Option<String> {
        if self.machine.program().scoping == Scoping::Dynamic {
            return None;
        }
        self.include(env);
        Some(self.viewer.frame_name(self.machine, env))
    }

    fn code(&self, node: NodeId) -> String {
        const LONGEST: usize = 120;
        text::one_line(source_of(self.machine, node), LONGEST)
    }
}
