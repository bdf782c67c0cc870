//! The data and the procedures that the graph's variables lead to.

use super::{Builder, Cell, Content, Emphasis, Object, Slot};
use crate::machine::{Cells, Class, ClosureId, FrameId, Model, Pair, Scoping, Value};
use crate::syntax::{NodeId, ScopeId, text};
use crate::view::Wording;
use crate::view::identity::Identity;
use crate::view::wording::source_of;

const MOST_OBJECTS: usize = 240;
const MOST_OBJECTS_A_VARIABLE: usize = 40;
const MOST_CELLS: usize = 12;
const LONGEST_TEXT: usize = 30;

/// A program's text, short, on one line, and with nothing in it that could act on a terminal.
pub(super) fn drawable(words: &str) -> String {
    text::cut(words, LONGEST_TEXT).chars().map(text::visible).collect()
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
                let recipe = self.viewer.loaded.language.recipe(self.machine.inspector(), value);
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

    fn in_words(&self, value: Value) -> String {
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
    fn point_to(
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
            slots.push(Slot { name, cell: self.cell(entry.start + 1), expected_width: 0 });
        }
        if count > entries.len() {
            slots.push(Slot::for_the_rest(count - entries.len()));
        }
        Object::Table(slots)
    }

    pub fn heading(&self, parameters: ScopeId) -> String {
        drawable(&format!("λ ({})", self.viewer.parameters(parameters)))
    }

    fn procedure(&mut self, id: ClosureId) -> Content {
        let closure = *self.machine.heap().closure(id);
        if !self.can_point_to(closure.env) {
            return Content::Atom(self.in_words(Value::Closure(id)));
        }
        self.point_to(Some(Identity::Closure(id)), |graph| {
            let body = graph.machine.program().tree.nodes[closure.lambda].body();
            Object::Code {
                heading: graph.heading(closure.scope),
                body: drawable(&text::one_line(source_of(graph.machine, body), LONGEST_TEXT)),
                frame: graph.number(closure.env),
                is_procedure: true,
            }
        })
    }

    /// A continuation's object, which points to the frame where it resumes. Its waiting frames
    /// are drawn too.
    fn continuation(&mut self, value: Value, start: u32) -> Content {
        const MOST_LAYERS: usize = 24;
        let heap = self.machine.heap();
        let waiting = heap.continuation(value).and_then(|continuation| continuation.waiting);
        let env = heap.layers(waiting).next().map_or(FrameId::GLOBAL, |layer| layer.env);
        if !self.include(env) {
            return Content::Atom(self.in_words(value));
        }
        for layer in heap.layers(waiting).take(MOST_LAYERS) {
            self.include(layer.env);
        }
        let body = self.viewer.subject(self.machine, Model::Env).brief_context(waiting);
        self.point_to(Some(Identity::Cells(start)), |graph| Object::Code {
            heading: "continuation".into(),
            body: drawable(&body),
            frame: graph.number(env),
            is_procedure: false,
        })
    }

    fn suspended(
        &mut self,
        value: Value,
        identity: Option<Identity>,
        heading: &str,
        expression: NodeId,
        env: FrameId,
    ) -> Content {
        if !self.can_point_to(env) {
            return Content::Atom(self.in_words(value));
        }
        let body = self.viewer.subject(self.machine, Model::Env).brief_expression(expression, env);
        self.point_to(identity, |graph| Object::Code {
            heading: heading.into(),
            body: drawable(&body),
            frame: graph.number(env),
            is_procedure: false,
        })
    }

    /// Adds `env` if there is room, and says whether code can point to it. Dynamic scope never can.
    fn can_point_to(&mut self, env: FrameId) -> bool {
        self.machine.program().scoping == Scoping::Static && self.include(env)
    }
}
