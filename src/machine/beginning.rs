//! A run that begins in the middle of another, so that an expression can be tried there.
//!
//! The expression is added to the program as its last form. The new run starts from a copy of the
//! other's heap, with nothing waiting and the clock at 0, and evaluates just that form.

use super::{Class, Extent, FrameId, Home, Machine, Registers, Snapshot, Value, World};
use crate::syntax::FileId;

#[derive(Clone)]
pub struct Beginning {
    pub(super) state: Snapshot,
    /// The file that holds the expression.
    pub file: FileId,
}

impl Machine {
    /// The beginning of a run that tries the expression of `file` in `frame`, from this state.
    pub fn beginning(&mut self, frame: FrameId, file: FileId) -> Beginning {
        let before = self.snapshot();
        // Nothing will wait, so each parameter is given the value that it has here.
        for (own, in_force) in self.parameters_in_force() {
            self.heap.cells.set(own as usize, self.heap.cell(in_force));
        }
        self.continuation.clear();
        let old = &self.registers;
        self.registers = Registers {
            env: self.visible(frame),
            outermost: self.visible(frame),
            frames_made: old.frames_made,
            world: World::after(&old.world),
            ..Registers::at_start()
        };
        let state = self.snapshot();
        self.restore(&before);
        Beginning { state, file }
    }

    /// Each cell of a parameter that `parameterize` has set, with the cell that is in force for it.
    /// The innermost come last.
    pub fn parameters_in_force(&self) -> Vec<(u32, u32)> {
        let mut cells = vec![];
        for layer in self.extents() {
            let (Some(Extent::Parameters { operands, .. }), Home::Heap(link)) =
                (layer.extent(), layer.home)
            else {
                continue;
            };
            for &parameter in operands.iter().step_by(2) {
                if let Value::Object(Class::Parameter, own) = parameter
                    && let Some(set) = self.heap.parameterization(Some(link), |it| it == parameter)
                {
                    cells.extend([(own, set.value), (own + 1, set.given)]);
                }
            }
        }
        cells.reverse();
        cells
    }
}
