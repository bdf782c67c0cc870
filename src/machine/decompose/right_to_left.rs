//! Going along the operands from right to left, for `--order right`.
//!
//! Values lie on the stack in the order in which they were found, so while `(f (g) 2 3)` waits for
//! `(g)` it holds 3 and then 2. Once the last is found they are turned round. The redex is then the
//! one that the other order would have come to, and no rule needs to know of either.

use super::*;

impl Machine {
    /// Along the operands of an expression whose last `done` have been evaluated.
    #[inline(never)]
    pub(super) fn operands_from_right(
        &mut self,
        program: &Program,
        id: NodeId,
        done: u32,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let node = &program.tree.nodes[id];
        for held in done..node.operands {
            let index = node.operands - 1 - held;
            let operand = node.children[index as usize];
            if !self.operand_in_passing(program, operand, probe) {
                self.wait(id, Wait::Operand { held });
                if index == 0 && node.kind == Kind::Call {
                    return self.evaluate_operator(program, operand, probe);
                }
                return Ok(Next::Evaluate(operand));
            }
        }
        self.continuation.reverse_operands(node.operands);
        self.rest_at_form(program, id, node)
    }
}
