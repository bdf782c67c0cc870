//! Looking inside values, which takes the program as well as the heap.

use super::{Cells, ClosureId, Generation, Heap, Owner, Program, RecordShape, Value};
use crate::syntax::{Symbol, Tree};

/// A printed value is cut after this many characters.
pub const MAX_PRINTED: usize = 1_000_000;

/// The program and the heap, which together can say what is inside a value.
#[derive(Clone, Copy)]
pub struct Inspector<'a> {
    pub program: &'a Program,
    pub heap: &'a Heap,
}

impl Inspector<'_> {
    pub fn write(self, value: Value, limit: usize) -> String {
        self.program.notation.write(self, value, limit)
    }

    /// Writes a value, cut to a length that suits a message.
    pub fn brief(self, value: Value) -> String {
        self.write(value, 80)
    }

    /// The cells of a record that hold its fields.
    pub fn fields(self, shape: RecordShape, start: u32) -> Cells {
        Cells { start, len: self.program.tree.records[shape.id()].fields.len() as u32 }
    }

    pub fn generation(self, shape: RecordShape, start: u32) -> Generation {
        let fields = self.fields(shape, start).len as usize;
        match self.heap.cells(shape.cells(start))[fields..] {
            [Value::Int(number)] => Generation(number as u32),
            _ => Generation::ONLY,
        }
    }

    /// The name under which a procedure was defined, if it has one.
    pub fn procedure_name(self, id: ClosureId) -> Option<Symbol> {
        let tree = &self.program.tree;
        let closure = self.heap.closure(id);
        match closure.owner {
            Some(Owner::Global(global)) => Some(tree.globals[global].name),
            Some(Owner::Local { variable, .. }) => Some(tree.symbol_of(variable)),
            None => {
                let label = tree.scopes[closure.scope].label;
                (label.as_str() != Tree::NO_LABEL).then_some(label)
            }
        }
    }
}
