//! Which frames the graph has, and their variables.

use super::{
    Builder, Cell, Content, Emphasis, FrameNode, FrameNumber, Graph, Hidden, Slot, Standing,
    Tidying, objects,
};
use crate::machine::{
    ActivationKind, Class, Closure, Frame, FrameId, Location, Machine, Scoping, Value, Wait,
};
use crate::syntax::Enclosure;
use crate::view::frames::{Variable, is_defined, variables};
use crate::view::identity::Identity;
use crate::view::{LastStep, Viewer};

/// The index of the outermost frame among the frames to draw.
const OUTERMOST: usize = 0;
const MOST_FRAMES: usize = 64;
const MOST_VARIABLES: usize = 200;
/// Of a deep stack, between one and two batches of calls are drawn. They come and go by batches, so
/// that the picture does not shift at every call.
const CALLS_A_BATCH: usize = 12;
const MOST_LAYERS_SEARCHED: usize = 1000;
const USUAL_VALUE_WIDTH: usize = 3;

pub fn graph(viewer: &Viewer, machine: &Machine, last_step: &LastStep, tidying: &Tidying) -> Graph {
    let mut builder = Builder::new(viewer, machine, last_step, tidying);
    let waiting = machine.layers().take(MOST_LAYERS_SEARCHED).map(|layer| layer.env);
    for frame in [machine.env()].into_iter().chain(waiting) {
        for frame in machine.chain(frame).take(MOST_FRAMES) {
            if !builder.in_use.insert(frame) {
                break;
            }
        }
    }
    let mut globals =
        if machine.outermost() == FrameId::GLOBAL { builder.globals() } else { vec![] };
    let related = builder.related_globals(&globals);
    let count = globals.len();
    if let Some(related) = &related {
        globals.retain(|it| matches!(it.location, Location::Global(id) if related.contains(&id)));
    }
    builder.globals_hidden = count - globals.len();
    builder.globals = globals;

    builder.include(machine.env());
    if related.is_none() {
        builder.include_waiting_frames();
    }
    builder.make_nodes(Standing::Live);
    builder.include_procedures_in_flight();
    builder.make_nodes(Standing::Live);
    let named = builder.include_or_name_finished_frames(related.is_none());
    if related.is_none() && tidying.shows_unheld_procedures() {
        builder.add_unheld_procedures();
    }
    // The outermost frame is not counted among those made.
    let accounted_for = (builder.nodes.len() + named - 1) as u64;
    builder.into_graph(machine.frames_made().saturating_sub(accounted_for))
}

impl Builder<'_> {
    /// Adds a frame and its ancestors, while there is room. Says whether the frame itself is drawn.
    pub fn include(&mut self, frame: FrameId) -> bool {
        for frame in self.machine.chain(frame) {
            if self.is_drawn(frame) || self.frames.len() >= MOST_FRAMES {
                break;
            }
            self.frames.push(frame);
        }
        self.is_drawn(self.machine.visible(frame))
    }

    fn is_drawn(&self, frame: FrameId) -> bool {
        self.number(frame) == Frame::UNNUMBERED || self.frames.contains(&frame)
    }

    pub fn number(&self, frame: FrameId) -> FrameNumber {
        match self.machine.visible(frame) {
            FrameId::GLOBAL => Frame::UNNUMBERED,
            visible => self.machine.heap().frame(visible).number,
        }
    }

    fn include_waiting_frames(&mut self) {
        let calls = self.machine.calls_waiting();
        let batches_left_out = calls.saturating_sub(1) / CALLS_A_BATCH;
        let calls_left_out = batches_left_out.saturating_sub(1) * CALLS_A_BATCH;
        let mut calls_to_draw = calls - calls_left_out;
        for layer in self.machine.layers().take(MOST_LAYERS_SEARCHED) {
            if calls_to_draw == 0 && calls_left_out > 0 {
                break;
            }
            self.include(layer.env);
            if let Wait::Return { kind: ActivationKind::Call, .. } = layer.wait {
                calls_to_draw -= 1;
            }
        }
    }

    /// A procedure or a promise that is not yet stored keeps its frame alive, as any other does.
    fn include_procedures_in_flight(&mut self) {
        const MOST_LAYERS: usize = 50;
        const MOST_VALUES: usize = 200;
        let machine = self.machine;
        let layers = || machine.layers().take(MOST_LAYERS);
        let waiting = layers().flat_map(|layer| layer.evaluated);
        // A built-in such as `map` keeps the rest of its list in a hidden frame.
        let frames = [machine.env()].into_iter().chain(layers().map(|layer| layer.env));
        let is_hidden = |&frame: &FrameId| machine.scope_of_frame(frame).is_hidden();
        let hidden = frames.flat_map(|frame| machine.ancestry(frame).take_while(is_hidden));
        let in_hidden =
            hidden.flat_map(|frame| machine.heap().cells(machine.heap().frame(frame).slots));
        let mut values = machine.values_of_redex(MOST_VALUES);
        values.extend(waiting.chain(in_hidden).take(MOST_VALUES));
        values.extend(machine.control().is_none().then(|| machine.answer()));

        for index in 0..MOST_VALUES {
            let Some(&value) = values.get(index) else { break };
            let heap = machine.heap();
            let is_suspended = |value| matches!(value, Value::Thunk(..));
            if let Value::Closure(id) = value
                && let Closure { owner: Some(_), env, .. } = *heap.closure(id)
            {
                // A named closure is drawn at its variable, unless the user has hidden that.
                self.include(env);
            } else if matches!(value, Value::Closure(_) | Value::Object(Class::Continuation, _))
                || matches!(value, Value::Promise(cell) if is_suspended(heap.cell(cell)))
            {
                self.content(value);
            } else if let Value::Thunk(_, env) = value {
                self.include(env);
            } else if let Some(cells) = value.cells()
                && !self.known.contains_key(&Identity::Cells(cells.start))
            {
                values.extend(machine.heap().cells(cells).iter().take(MOST_VALUES));
            }
        }
    }

    /// Draws the latest finished frames, names the rest, and counts those named. Unless they
    /// `are_wanted`, it draws only those that the user has asked for.
    fn include_or_name_finished_frames(&mut self, are_wanted: bool) -> usize {
        let machine = self.machine;
        let mut finished: Vec<_> = machine.recent_frames().collect();
        finished.retain(|frame| !self.in_use.contains(frame) && !self.is_drawn(*frame));
        finished.sort_by_key(|&frame| self.number(frame));

        for &frame in finished.iter().rev() {
            let is_wanted = are_wanted && !self.tidying.hides_finished();
            if is_wanted || self.tidying.pins_frame(self.number(frame)) {
                self.include(frame);
            }
        }
        self.make_nodes(Standing::Finished);

        finished.retain(|&frame| !self.is_drawn(frame));
        for &frame in &finished {
            let drawn_above =
                machine.chain(frame).take(MOST_FRAMES).find(|&above| self.is_drawn(above));
            // With no drawn ancestor near, the frame is named under the outermost frame.
            let above = self.frames.iter().position(|&each| Some(each) == drawn_above);
            let number = self.number(frame);
            self.nodes[above.unwrap_or(OUTERMOST)].finished.push(number);
        }
        finished.len()
    }

    fn add_unheld_procedures(&mut self) {
        let mut oldest_first = Vec::from_iter(1..self.nodes.len());
        oldest_first.sort_by_key(|&index| self.nodes[index].number);
        for index in oldest_first {
            if self.nodes[index].parent.is_some() {
                self.nodes[index].procedure = self.unheld_procedure(self.frames[index]);
            }
        }
    }

    /// Makes a node for each frame that lacks one, including the frames that the new nodes add.
    fn make_nodes(&mut self, standing: Standing) {
        while let Some(&frame) = self.frames.get(self.nodes.len()) {
            let node = self.node(frame, standing);
            self.nodes.push(node);
        }
    }

    fn node(&mut self, frame: FrameId, standing: Standing) -> FrameNode {
        let machine = self.machine;
        let number = self.number(frame);
        let (all, unrelated) = match frame {
            FrameId::GLOBAL => (std::mem::take(&mut self.globals), self.globals_hidden),
            _ => (variables(machine, frame), 0),
        };
        let is_shown = |variable: &&Variable| {
            let name =
                self.viewer.alias_of(machine, variable.location).unwrap_or(variable.name.as_str());
            !self.tidying.hides_frame(number) && !self.tidying.hides_name(name)
        };
        let shown: Vec<_> = all.iter().filter(is_shown).collect();
        let hidden = match all.len() - shown.len() + unrelated {
            _ if self.tidying.hides_frame(number) => Hidden::Everything,
            0 => Hidden::Nothing,
            count => Hidden::Variables(count),
        };
        let mut slots: Vec<_> =
            shown.iter().take(MOST_VARIABLES).map(|variable| self.slot(variable, number)).collect();
        if shown.len() > MOST_VARIABLES {
            slots.push(Slot::for_the_rest(shown.len() - MOST_VARIABLES));
        }

        let mut label = objects::drawable(self.viewer.frame_label(machine, frame));
        let mut parent = None;
        if number != Frame::UNNUMBERED {
            let above = machine.heap().frame(frame).parent;
            if self.is_drawn(machine.visible(above)) {
                parent = Some(self.number(above));
            } else {
                label = format!("under {}", self.viewer.frame_name(machine, above));
            }
        }
        let standing = match () {
            () if number == self.number(machine.env()) => Standing::Current,
            () if self.in_use.contains(&frame) => Standing::Live,
            () => standing,
        };
        FrameNode {
            number,
            name: self.viewer.frame_name(machine, frame),
            label,
            parent,
            slots,
            standing,
            is_passed: self.is_passed(frame),
            may_have_children: self.may_have_children(frame),
            hidden,
            finished: vec![],
            procedure: None,
            is_blank: self.tidying.blanks_frame(number),
            is_pinned: self.tidying.pins_frame(number),
            has_all_arrows: self.tidying.has_arrows_from(number),
        }
    }

    fn is_passed(&self, frame: FrameId) -> bool {
        let Some(sought) = self.machine.sought() else { return false };
        let chain = self.machine.chain(self.machine.env()).take(MOST_FRAMES);
        chain.take_while(|&each| each != sought.frame()).any(|each| each == frame)
    }

    fn may_have_children(&self, frame: FrameId) -> bool {
        let program = self.machine.program();
        if frame == FrameId::GLOBAL || program.scoping == Scoping::Dynamic {
            return true;
        }
        let own = Enclosure::Scope(self.machine.heap().frame(frame).scope);
        program.tree.scopes.iter().any(|scope| scope.enclosure == own)
    }

    fn slot(&mut self, &Variable { name, location }: &Variable, frame: FrameNumber) -> Slot {
        let machine = self.machine;
        let is_changed = self.last_step.changed.contains(&machine.place(location))
            || (frame != Frame::UNNUMBERED && self.last_step.new_frames.contains(&frame));
        let emphasis = if machine.sought() == Some(location) {
            Emphasis::Found
        } else if is_changed {
            Emphasis::Changed
        } else {
            Emphasis::None
        };
        // Until a global is defined, it may hold the built-in that it is going to hide.
        let content = match location {
            Location::Global(id) if !is_defined(machine, id) => Content::Undefined,
            Location::Global(_) | Location::Slot(..) => self.content(machine.load(location)),
        };
        if let Content::Pointer(object) = content {
            self.words.insert(object, self.in_few_words(machine.load(location)));
        }
        let usual_width = match content {
            Content::Pointer(object) if self.objects[object].as_code().is_none() => 1,
            Content::Pointer(_) | Content::Undefined | Content::Nil | Content::Atom(_) => {
                USUAL_VALUE_WIDTH
            }
        };
        let scope =
            self.defining_lambda(location).and_then(|id| self.viewer.loaded.tree().nodes[id].scope);
        let name = self.viewer.alias_of(machine, location).unwrap_or(name.as_str());
        Slot {
            name: objects::drawable(name),
            is_blank: self.tidying.blanks_name(name),
            is_pinned: self.tidying.pins_name(name),
            cell: Cell { content, emphasis },
            expected_width: scope.map_or(usual_width, |scope| self.heading(scope).chars().count()),
        }
    }
}
