//! Chapter 6: other strategies of evaluation.
//!
//! *By name*, an operand is not evaluated. Its variable holds a `Thunk`, which is the expression with
//! its frame, and each use of the variable evaluates that afresh:
//!
//!     (bind a (+ 1 2) (* a a))
//!     (* (+ 1 2) (+ 1 2))
//!
//! *From right to left*, values lie on the stack in the order in which they were found, so while
//! `(f (g) 2 3)` waits for `(g)` it holds 3 and then 2. Once the last is found they are turned round.
//! The redex is then the one that the other order would have come to, and no rule knows of either.

use std::ops::ControlFlow::Break;

use crate::machine::{
    ActivationKind, CountedBy, Evaluated, FrameId, Machine, Move, Outcome, Passing, Probe, Program,
    Scoping, Step, Value, Wait,
};
use crate::syntax::{Address, Kind, Node, NodeId, Order, Pattern, Tree};

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
#[rustfmt::skip]
pub enum StrategyRedex {
    /// A variable that holds an argument passed by name.
    Argument { expression: NodeId, written_in: FrameId },
    /// A variable whose definition is deferred, as `bindrec`'s are. Substitution has kept its name.
    Definiens { expression: NodeId, written_in: FrameId },
}

impl StrategyRedex {
    #[inline(always)]
    pub(super) fn facts(self) -> (CountedBy, Evaluated) {
        match self {
            Self::Argument { expression, written_in } => {
                (CountedBy::Env, Evaluated::Value(Value::Thunk(expression, written_in)))
            }
            Self::Definiens { expression, written_in } => {
                (CountedBy::Both, Evaluated::Value(Value::Thunk(expression, written_in)))
            }
        }
    }
}

impl Program {
    /// Whether the operands of `node` are not simply evaluated from left to right.
    #[inline(always)]
    pub(in crate::machine) fn has_later_strategy(&self, node: &Node) -> bool {
        node.order == Order::RightToLeft || self.passing == Passing::Name
    }
}

impl Machine {
    /// `x` → the expression that `x` holds, in the frame where that was written. Under dynamic scope
    /// an argument is evaluated in the frame of the use instead.
    pub(super) fn contract_strategy(
        &mut self,
        program: &Program,
        redex: StrategyRedex,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let variable = self.variable_of_redex(program)?;
        let (expression, written_in, evaluated_in) = match redex {
            StrategyRedex::Argument { expression, written_in } => match program.scoping {
                Scoping::Static => (expression, written_in, written_in),
                Scoping::Dynamic => (expression, written_in, self.registers.env),
            },
            StrategyRedex::Definiens { expression, written_in } => {
                (program.tree.nodes[expression].body(), written_in, written_in)
            }
        };
        let step = Step::EvaluateArgument { variable, expression, written_in, evaluated_in };
        self.report(step, probe);
        self.enter_suspended(ActivationKind::Argument, evaluated_in, probe);
        Ok(Move::Down(expression))
    }

    /// Goes along the operands of an expression by name, or from right to left.
    #[inline(never)]
    pub(in crate::machine) fn along_by_strategy(
        &mut self,
        program: &Program,
        id: NodeId,
        done: u32,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let node = &program.tree.nodes[id];
        let is_from_right = node.order == Order::RightToLeft;
        for held in done..node.operands {
            let index = if is_from_right { node.operands - 1 - held } else { held };
            let operand = node.children[index as usize];
            if !is_from_right && self.is_passed_by_name(program, node, index) {
                self.continuation.push_operand(Value::Thunk(operand, self.registers.env));
            } else if !self.operand_in_passing(program, operand, probe) {
                self.wait(id, Wait::Operand { held });
                return Ok(Move::Down(operand));
            }
        }
        if is_from_right {
            self.continuation.reverse_operands(node.operands);
        }
        if let Break(next) = self.along_in_passing(program, id, node, node.operands, probe) {
            return Ok(next);
        }
        self.report_operator(id, node, probe);
        self.rest_at_form(program, id, node)
    }

    /// Whether passing by name binds an operand as it stands, unevaluated.
    fn is_passed_by_name(&self, program: &Program, node: &Node, index: u32) -> bool {
        let operand = node.children[index as usize];
        let kind = &program.tree.nodes[operand].kind;
        let is_hidden =
            matches!(kind, Kind::Variable(it) if matches!(it.address, Address::Hidden(_)));
        if is_hidden || matches!(kind, Kind::Literal(_)) {
            return false;
        }
        // A rewrite rule's variables could not be found from the frame of a use.
        if program.scoping == Scoping::Dynamic && program.is_library(operand) {
            return false;
        }
        if matches!(node.kind, Kind::Let { .. } | Kind::Loop(_)) {
            return true;
        }

        if let Kind::Match { subjects, .. } = node.kind {
            let mut clauses = node.children[subjects.into()..].iter();
            return clauses.all(|&clause| has_variable_at(&program.tree, clause, index as usize));
        }

        // Only a call of the program's own procedure passes by name. Built-ins need values.
        let evaluated = self.values(self.continuation.top_operands(index));
        let (Kind::Call, Some(&operator)) = (node.kind, evaluated.first()) else { return false };
        // A `Partial` operator brings the arguments that it holds.
        let given = self.heap.partial(operator).unwrap_or_else(|| vec![operator]);
        let Value::Closure(callee) = given[0] else { return false };
        let (callee, position) = (self.heap.closure(callee), given.len() + index as usize - 2);
        if callee.is_curried {
            let mut clauses = callee.clauses(&program.tree);
            return clauses.all(|clause| has_variable_at(&program.tree, clause, position));
        }
        // A rest parameter needs values too, since its list is made at once.
        let scope = &program.tree.scopes[callee.scope];
        !scope.has_rest || position + 1 < scope.parameters
    }
}

/// Whether a clause has a plain variable at `position`. Any other pattern needs a value to look at.
fn has_variable_at(tree: &Tree, clause: NodeId, position: usize) -> bool {
    let patterns = tree.patterns_of(clause).filter(|it| it.can_bind_by_name);
    matches!(patterns.and_then(|it| it.each.get(position)), Some(Pattern::Variable(_)))
}
