//! The data that the graph's variables lead to.

use super::{
    Builder, Cell, Content, Emphasis, FrameNode, FrameNumber, Graph, Object, Slot, Tidying,
};
use crate::machine::{Cells, Class, Machine, Pair, Value};
use crate::syntax::text;
use crate::view::identity::Identity;
use crate::view::{LastStep, Viewer, Wording};

const MOST_OBJECTS: usize = 240;
const MOST_OBJECTS_A_VARIABLE: usize = 40;
const MOST_CELLS: usize = 12;
const LONGEST_TEXT: usize = 72;

/// A program's text, short, on one line, and with nothing in it that could act on a terminal.
pub(super) fn drawable(words: &str) -> String {
    text::cut(words, LONGEST_TEXT).chars().map(text::visible).collect()
}

/// The boxes and pointers of one value alone, under `name`. Without a value, it gives the reason.
pub fn graph_of_value(
    viewer: &Viewer,
    machine: &Machine,
    last_step: &LastStep,
    tidying: &Tidying,
    (name, value): (&str, Result<Value, &str>),
) -> Graph {
    let fresh = Builder::new(viewer, machine, last_step, tidying);
    let mut builder = Builder { is_of_value: true, allowance: MOST_OBJECTS, ..fresh };
    let content = match value {
        Ok(value) => builder.content_within(value),
        Err(reason) => Content::Atom(drawable(reason)),
    };
    let slot = Slot::new(drawable(&text::one_line(name, LONGEST_TEXT)), Cell::plain(content));
    builder.nodes.push(FrameNode {
        number: FrameNumber::MAX,
        name: viewer.loaded.language.traits().outermost_frame.into(),
        slots: vec![Slot { is_blank: tidying.blanks_name(name), ..slot }],
        ..FrameNode::default()
    });
    builder.into_graph(0)
}

impl Builder<'_> {
    /// What a variable that holds `value` shows.
    pub fn content(&mut self, value: Value) -> Content {
        self.allowance = MOST_OBJECTS_A_VARIABLE;
        self.content_within(value)
    }

    fn content_within(&mut self, value: Value) -> Content {
        let heap = self.machine.heap();
        match value {
            Value::Nil => Content::Nil,
            Value::Unassigned => Content::Undefined,
            Value::Closure(id) => self.procedure(id),
            // Each variable has its own copy of an unevaluated argument.
            Value::Thunk(expression, env) => {
                self.suspended(value, None, "by name", expression, env)
            }
            Value::Pair(pair) => self.boxes(value, None, pair.cells()),
            Value::Vector(cells) => self.boxes(value, Some("#"), cells),
            Value::Record(shape, start) => {
                let name = self.machine.program().tree.records[shape.id()].name;
                let inspector = self.machine.inspector();
                let parts = self.viewer.loaded.language.drawn_parts(inspector, value);
                let cells = parts.unwrap_or(inspector.fields(shape, start));
                self.boxes(value, Some(name.as_str()), cells)
            }
            Value::Stream(start) => self.boxes(value, Some("stream"), Cells::of_stream(start)),
            Value::Promise(cell) => {
                let Value::Thunk(expression, env) = heap.cell(cell) else {
                    return self.boxes(value, Some("forced"), Cells::of_promise(cell));
                };
                self.suspended(value, Some(Identity::Cells(cell)), "promise", expression, env)
            }
            Value::Table(start) | Value::Object(Class::Map, start)
                if let Some(entries) =
                    self.viewer.loaded.language.entries_of_table(heap, value, MOST_CELLS) =>
            {
                self.point_to(Some(Identity::Cells(start)), |graph| graph.table(entries))
            }
            Value::Object(Class::MutablePair, start) => {
                self.boxes(value, None, Class::MutablePair.cells(start))
            }
            Value::Object(Class::Box, cell) => {
                let recipe = self.viewer.loaded.language.recipe(self.machine.inspector(), value, 0);
                self.boxes(value, recipe.map(|it| it.making.builtin), Class::Box.cells(cell))
            }
            Value::Object(..) if let Some(cells) = heap.array(value) => {
                self.boxes(value, Some("array"), cells)
            }
            Value::Object(Class::Parameter, cell) => {
                self.boxes(value, Some("parameter"), Cells { start: cell, len: 1 })
            }
            Value::Object(Class::Continuation, start) => self.continuation(value, start),
            Value::Void
            | Value::Table(_)
            | Value::Object(..)
            | Value::Captured(_)
            | Value::Bool(_)
            | Value::Int(_)
            | Value::Float(_)
            | Value::Big(_)
            | Value::Char(_)
            | Value::Symbol(_)
            | Value::Text(_)
            | Value::Singleton(_)
            | Value::Builtin(..) => Content::Atom(self.in_words(value)),
        }
    }

    pub fn in_words(&self, value: Value) -> String {
        if self.is_of_value {
            return drawable(&self.machine.inspector().write(value, LONGEST_TEXT));
        }
        drawable(&self.viewer.word(self.machine, value, Wording::Described(LONGEST_TEXT)))
    }

    pub fn in_few_words(&self, value: Value) -> String {
        const LONGEST: usize = 13;
        let Value::Closure(id) = value else {
            return drawable(&text::cut(&self.in_words(value), LONGEST));
        };
        let closure = self.machine.heap().closure(id);
        match closure.owner.and(self.machine.inspector().procedure_name(id)) {
            Some(name) => drawable(&format!("same as {name}")),
            None => drawable(&text::cut(&self.heading(closure.scope), LONGEST)),
        }
    }

    /// Points to the object with this identity, which `make` makes if it is not drawn yet.
    pub fn point_to(
        &mut self,
        identity: Option<Identity>,
        make: impl FnOnce(&mut Self) -> Object,
    ) -> Content {
        if let Some(&index) = identity.as_ref().and_then(|identity| self.known.get(identity)) {
            return Content::Pointer(index);
        }
        if self.allowance == 0 || self.objects.len() >= MOST_OBJECTS {
            return Content::Atom("…".into());
        }
        self.allowance -= 1;

        // The index is reserved before the parts are made, so that a cycle can point back to it.
        let index = self.objects.len();
        self.objects.push(Object::Table(vec![]));
        if let Some(identity) = identity {
            self.known.insert(identity, index);
        }
        self.objects[index] = make(self);
        Content::Pointer(index)
    }

    fn cell(&mut self, address: u32) -> Cell {
        let heap = self.machine.heap();
        let is_changed = self.last_step.has_mutated && heap.last_set_cell() == Some(address);
        let emphasis = if is_changed { Emphasis::Changed } else { Emphasis::None };
        Cell { content: self.content_within(heap.cell(address)), emphasis }
    }

    fn boxes(&mut self, value: Value, title: Option<&str>, cells: Cells) -> Content {
        if cells.len == 0 {
            return Content::Atom(self.in_words(value));
        }
        self.point_to(value.cells().map(|own| Identity::Cells(own.start)), |graph| {
            let addresses = cells.range().take(MOST_CELLS);
            let mut drawn: Vec<_> = addresses.map(|address| graph.cell(address as u32)).collect();
            if drawn.len() < cells.len as usize {
                drawn.push(Cell::plain(Content::Atom("…".into())));
            }
            let is_link = matches!(
                value,
                Value::Pair(_)
                    | Value::Object(Class::MutablePair, _)
                    | Value::Stream(_)
                    | Value::Promise(_)
            );
            Object::Boxes { title: title.map(drawable), cells: drawn, is_link }
        })
    }

    fn table(&mut self, (mut entries, count): (Vec<Pair>, usize)) -> Object {
        let heap = self.machine.heap();
        // Sorting the entries by address puts them in the order in which they were added.
        entries.sort_by_key(|entry| entry.start);
        let mut slots = vec![];
        for entry in &entries {
            let name = self.in_words(heap.car(*entry));
            slots.push(Slot::new(name, self.cell(entry.start + 1)));
        }
        if count > entries.len() {
            slots.push(Slot::for_the_rest(count - entries.len()));
        }
        Object::Table(slots)
    }
}
