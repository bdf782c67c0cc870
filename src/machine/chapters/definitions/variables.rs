//! Which rule applies to a variable, which depends on how substitution writes the variable.

use crate::machine::{
    DefinitionRedex, Location, Machine, Move, Program, StrategyRedex, Value, Wait,
};
use crate::syntax::{Address, Kind, NodeId, Reference};

/// How a variable is used. The operator of a call may need no step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::machine) enum Usage {
    Operator,
    Other,
}

/// The rule that fetches a variable's value, named after its redex if it has one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::machine) enum Fetch {
    /// Neither model takes a step for the variable.
    WithoutStep,
    LookUp,
    DefinedName,
    Alias,
    /// The variable holds an expression that was passed by name, or nothing at all.
    NoValue,
}

impl Machine {
    /// Goes down into a variable, or gives `None` if its rule is a plain `LookUp`.
    #[inline(always)]
    pub(in crate::machine) fn later_variable(
        &mut self,
        program: &Program,
        id: NodeId,
        reference: &Reference,
        location: Location,
    ) -> Option<Move> {
        let is_operator = self.continuation.innermost().is_some_and(|waiting| {
            let call = &program.tree.nodes[waiting.node];
            matches!((waiting.wait, call.kind), (Wait::Operand { .. }, Kind::Call))
                && call.children[0] == id
        });
        let usage = if is_operator { Usage::Operator } else { Usage::Other };
        let value = self.load(location);
        Some(match self.fetch(program, reference, location, usage) {
            Fetch::LookUp => return None,
            Fetch::WithoutStep => self.found(value, id),
            Fetch::DefinedName => self.rest_at(id, DefinitionRedex::DefinedName { value }),
            Fetch::Alias => self.rest_at(id, DefinitionRedex::Alias { value }),
            Fetch::NoValue if let Value::Thunk(expression, written_in) = value => {
                let redex = match program.tree.nodes[expression].kind == Kind::Deferred {
                    true => StrategyRedex::Definiens { expression, written_in },
                    false => StrategyRedex::Argument { expression, written_in },
                };
                self.rest_at(id, redex)
            }
            Fetch::NoValue => self.rest_at(id, DefinitionRedex::Unbound),
        })
    }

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
}
