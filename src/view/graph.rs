//! The environment diagram as a graph: frames, and the objects that they point to.

use std::collections::HashMap;

use super::frames::sought;
use super::{LastStep, Viewer, Wording, read_back};
use crate::machine::*;
use crate::syntax::{NodeId, Symbol, text};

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
    /// The frames to draw, of which those before the one being read are done.
    frames: Vec<FrameId>,
    objects: Vec<Object>,
    known: HashMap<Identity, usize>,
    allowance: usize,
}

pub fn graph(viewer: &Viewer, machine: &Machine, last_step: &LastStep) -> Graph {
    let mut builder = Builder {
        viewer,
        machine,
        frames: vec![],
        objects: vec![],
        known: HashMap::new(),
        allowance: 0,
    };
    builder.frames.push(machine.outermost());
    builder.include(machine.env());
    let mut recent = machine.recent_frames().to_vec();
    recent.retain(|&frame| frame != FrameId::GLOBAL);
    recent.sort_by_key(|&frame| std::cmp::Reverse(machine.heap().frame(frame).number));
    recent.into_iter().for_each(|frame| builder.include(frame));
    machine.stack().iter().rev().take(100).for_each(|waiting| builder.include(waiting.env));

    let (reach, sought) = (machine.reach(), sought(machine));
    let mut frames = vec![];
    while let Some(&frame) = builder.frames.get(frames.len()) {
        let record = (frame != FrameId::GLOBAL).then(|| machine.heap().frame(frame));
        let number = record.map_or(0, |record| record.number);
        let slot = |(name, location): (Symbol, Location)| {
            builder.allowance = MOST_OBJECTS_A_BINDING;
            Slot {
                name: viewer.alias_of(machine, location).unwrap_or(name.as_str()).into(),
                content: builder.pointer(machine.load(location)),
                is_changed: last_step.changed.contains(&machine.place(location))
                    || last_step.new_frames.contains(&number),
                is_found: sought == Some(location),
            }
        };
        let node = FrameNode {
            slots: viewer.variables(machine, frame).into_iter().map(slot).collect(),
            name: viewer.frame_name(machine, frame),
            label: viewer.frame_label(machine, frame),
            parent: record
                .filter(|_| number > 0)
                .map(|record| viewer.frame_name(machine, record.parent)),
            is_current: frame == machine.visible(machine.env()),
            is_reachable: reach.has_frame(frame),
        };
        frames.push((number, node));
    }
    frames.sort_by_key(|&(number, _)| number);
    let frames_left_out = (machine.frames_made() + 1).saturating_sub(frames.len() as u64);
    Graph {
        frames: frames.into_iter().map(|(_, node)| node).collect(),
        objects: builder.objects,
        frames_left_out,
    }
}

impl Builder<'_> {
    /// Draws a frame and its ancestors, while there is room.
    fn include(&mut self, frame: FrameId) {
        const LONGEST_CHAIN: usize = 64;
        for frame in self.machine.chain(frame).take(LONGEST_CHAIN) {
            let is_outermost = self.machine.heap().frame(frame).number == 0;
            if is_outermost || self.frames.len() >= MOST_FRAMES || self.frames.contains(&frame) {
                break;
            }
            self.frames.push(frame);
        }
    }

    fn remembered_frame(&mut self, env: FrameId) -> Option<String> {
        (self.machine.program().scoping == Scoping::Static).then(|| {
            self.include(env);
            self.viewer.frame_name(self.machine, env)
        })
    }

    fn code(&self, node: NodeId) -> String {
        let tree = &self.machine.program().tree;
        text::one_line(tree.sources.text(tree.nodes[node].span), 120)
    }

    fn pointer(&mut self, value: Value) -> Pointer {
        let identity = match (value, value.cells()) {
            (Value::Nil, _) => return Pointer::Nil,
            (Value::Unassigned, _) => return Pointer::Atom("?".into()),
            (Value::Closure(id), _) => Some(Identity::Closure(id)),
            (Value::Thunk(..), _) => None,
            (
                Value::Pair(_) | Value::Vector(_) | Value::Record(..) | Value::Promise(_),
                Some(cells),
            ) if cells.len > 0 => Some(Identity::Cells(cells.start)),
            _ => {
                return Pointer::Atom(self.viewer.word(
                    self.machine,
                    value,
                    Wording::Described(LONGEST_ATOM),
                ));
            }
        };
        if let Some(&index) = identity.as_ref().and_then(|identity| self.known.get(identity)) {
            return Pointer::Object(index);
        }
        if self.allowance == 0 || self.objects.len() >= MOST_OBJECTS {
            return Pointer::Atom("…".into());
        }
        self.allowance -= 1;
        let index = self.objects.len();
        self.known.extend(identity.map(|identity| (identity, index)));
        self.objects.push(Object::Cells { title: String::new(), cells: vec![] });
        self.objects[index] = self.object(value);
        Pointer::Object(index)
    }

    fn object(&mut self, value: Value) -> Object {
        let (heap, tree) = (self.machine.heap(), &self.machine.program().tree);
        let title = match value {
            Value::Closure(id) => {
                let Closure { lambda, env, .. } = *heap.closure(id);
                let (parameters, body) =
                    (self.viewer.parameters(lambda), self.code(tree.nodes[lambda].body()));
                return Object::Procedure { parameters, body, frame: self.remembered_frame(env) };
            }
            Value::Promise(cell) if matches!(heap.cell(cell), Value::Thunk(..)) => {
                return self.object(heap.cell(cell));
            }
            Value::Thunk(node, env) => {
                let expression =
                    read_back::brief(self.viewer, self.machine, Model::Env, |reading| {
                        reading.closed(node, env)
                    });
                return Object::Unevaluated { expression, frame: self.remembered_frame(env) };
            }
            Value::Promise(_) => "forced",
            Value::Vector(_) => "#",
            Value::Record(shape, _) => tree.records[shape.id()].name.as_str(),
            _ => "",
        };
        let values = value.cells().map_or(&[][..], |cells| heap.cells(cells));
        let mut cells: Vec<_> =
            values.iter().take(MOST_CELLS).map(|&value| self.pointer(value)).collect();
        cells.extend((values.len() > MOST_CELLS).then(|| Pointer::Atom("…".into())));
        Object::Cells { title: title.into(), cells }
    }
}
