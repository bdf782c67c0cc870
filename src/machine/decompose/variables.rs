//! Going down into a variable, and leaving an operand unevaluated for a variable to hold.

use super::*;
use crate::syntax::{Address, Pattern, Reference};

/// How a variable is used. The operator of a call may need no step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::machine) enum Usage {
    Operator,
    Other,
}

/// Which rule fetches a variable's value. The middle three are the redexes of those names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::machine) enum Fetch {
    /// Neither model takes a step for it.
    WithoutStep,
    LookUp,
    DefinedName,
    Alias,
    /// It holds no value: an expression passed by name, or nothing at all.
    NoValue,
}

impl Machine {
    /// Down into a variable.
    #[inline(always)]
    pub(super) fn variable(
        &mut self,
        program: &Program,
        id: NodeId,
        reference: &Reference,
        usage: Usage,
    ) -> Outcome<Next> {
        let location = self.locate_here(reference)?;
        let value = self.load(location);
        Ok(match self.fetch(program, reference, location, usage) {
            Fetch::WithoutStep => self.found(value, id),
            Fetch::LookUp => self.rest_at(id, Redex::LookUp { value }),
            Fetch::DefinedName => self.rest_at(id, Redex::DefinedName { value }),
            Fetch::Alias => self.rest_at(id, Redex::Alias { value }),
            Fetch::NoValue if let Value::Thunk(expression, written_in) = value => {
                let redex = match program.tree.nodes[expression].kind == Kind::Deferred {
                    true => Redex::Definiens { expression, written_in },
                    false => Redex::Argument { expression, written_in },
                };
                self.rest_at(id, redex)
            }
            Fetch::NoValue => self.rest_at(id, Redex::Unbound),
        })
    }

    /// Which rule applies to a variable depends on how substitution writes it.
    #[inline(always)]
    pub(in crate::machine) fn fetch(
        &self,
        program: &Program,
        reference: &Reference,
        location: Location,
        usage: Usage,
    ) -> Fetch {
        let value = self.load(location);
        if let Address::Hidden(_) = reference.address {
            return Fetch::WithoutStep;
        }
        if let Value::Unassigned | Value::Thunk(..) = value {
            return Fetch::NoValue;
        }
        if let Address::Local { lifted: false, .. } = reference.address {
            return Fetch::LookUp;
        }

        // What is left is a global or a lifted variable, which substitution writes as a name.
        let is_own_name = self.is_name_of(program, location, value);
        let is_global_operator = usage == Usage::Operator
            && value.is_procedure()
            && matches!(location, Location::Global(_));
        match (is_global_operator, is_own_name) {
            // Teachers do not show `+` or `fact` being looked up at every call.
            (true, true) => Fetch::WithoutStep,
            (true, false) => Fetch::Alias,
            (false, true) => Fetch::LookUp,
            (false, false) => Fetch::DefinedName,
        }
    }

    /// Under passing by name: whether an operand is bound as it stands, unevaluated.
    pub(super) fn is_passed_by_name(&self, program: &Program, node: &Node, index: u32) -> bool {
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

        if program.tree.calling == Calling::Curried {
            return self.meets_only_variables(program, node, index);
        }

        // Of calls, only those of the program's own procedures do so. Built-ins need values.
        let evaluated = self.values(self.continuation.top_operands(index));
        let (Kind::Call, Some(&Value::Closure(callee))) = (node.kind, evaluated.first()) else {
            return false;
        };
        let callee = &program.tree.scopes[self.heap.closure(callee).scope];
        // So does a rest parameter, whose list is made at once.
        !callee.has_rest || (index as usize) < callee.parameters
    }

    /// Whether each clause that an operand may be fitted to has a plain variable for it. Any other
    /// pattern needs a value to look at.
    fn meets_only_variables(&self, program: &Program, node: &Node, index: u32) -> bool {
        let tree = &program.tree;
        let is_variable = |clause: NodeId, position: usize| {
            let pattern = tree.patterns_of(clause).and_then(|it| it.each.get(position));
            matches!(pattern, Some(Pattern::Variable(_)))
        };
        if let Kind::Match { subjects, .. } = node.kind {
            let clauses = &node.children[subjects.into()..];
            return clauses.iter().all(|&clause| is_variable(clause, index as usize));
        }
        let evaluated = self.values(self.continuation.top_operands(index));
        let (Kind::Call, Some(&operator)) = (node.kind, evaluated.first()) else { return false };
        // An operator that has some of its arguments comes with those.
        let given = self.heap.partial(operator).unwrap_or_else(|| vec![operator]);
        let Value::Closure(callee) = given[0] else { return false };
        let position = given.len() + index as usize - 2;
        self.heap.closure(callee).clauses(tree).all(|clause| is_variable(clause, position))
    }
}
