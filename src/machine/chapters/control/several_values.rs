//! Several values at once. They travel as one bundle, which a term writes as `(values 1 2)`.

use crate::machine::{
    ANY, Arity, ExtentKind, Layer, Machine, Move, Operands, Operator, Outcome, Probe, Program,
    ResumptionKind, Sought, Step, Stuck, Value, Wait,
};
use crate::syntax::{Formals, FormalsId, Kind};

/// How many values a continuation takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ValuesTaken {
    One,
    /// The continuation drops or prints the values.
    Any,
    /// The continuation takes the values apart.
    Several,
}

pub fn values_taken<'a>(program: &Program, layers: impl Iterator<Item = Layer<'a>>) -> ValuesTaken {
    for layer in layers {
        let kind = program.tree.nodes[layer.node].kind;
        return match layer.wait {
            // These waits only pass values on.
            Wait::Return { .. } | Wait::Extent { .. } | Wait::Check { .. } => continue,
            Wait::Contract => ValuesTaken::Several,
            Wait::Operand { .. } if matches!(kind, Kind::LetValues(..) | Kind::DefineValues(_)) => {
                ValuesTaken::Several
            }
            Wait::Resumption { kind: ResumptionKind::Consume, .. } => ValuesTaken::Several,
            Wait::Resumption {
                kind: ResumptionKind::MakeParameter | ResumptionKind::Parameterize,
                ..
            } => ValuesTaken::One,
            Wait::Statement { .. } | Wait::Resumption { .. } => ValuesTaken::Any,
            Wait::ExpectedError { .. } | Wait::Trial => ValuesTaken::Any,
            Wait::Operand { .. } | Wait::Default { .. } => ValuesTaken::One,
            Wait::ClauseTest { .. } | Wait::Summand { .. } => ValuesTaken::One,
            Wait::Conjunct { .. } | Wait::Disjunct { .. } | Wait::Guard { .. } => ValuesTaken::One,
        };
    }
    ValuesTaken::Any
}

/// Why the innermost of `layers` cannot take `given` values, if it cannot. The values must first
/// leave a handler or a `dynamic-wind`, which has no part in that error.
pub(in crate::machine) fn objection_to_values<'a>(
    program: &Program,
    layers: impl Iterator<Item = Layer<'a>>,
    given: usize,
) -> Option<Stuck> {
    let is_left_first = |layer: &Layer| matches!(layer.wait, Wait::Extent { kind, .. } if kind != ExtentKind::Escape);
    let inside = layers.take_while(|layer| !is_left_first(layer));
    let objects = given != 1 && values_taken(program, inside) == ValuesTaken::One;
    objects.then_some(Stuck::WrongValues { wanted: Arity::exactly(1), given })
}

impl Machine {
    /// Gives `value` to what waits after an extent. Several values that cannot be taken there
    /// become a call of `values` again, which then fails in that place.
    pub(super) fn pass_on(
        &mut self,
        program: &Program,
        value: Value,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let values = self.heap.unbundle(value);
        // MIT Scheme's `values` is no operator: it makes an object that anything can take.
        if objection_to_values(program, self.layers(), values.len()).is_some()
            && let Ok(operator) = program.operator(Operator::Values)
        {
            return Ok(self.call_next(program, [operator].into_iter().chain(values)));
        }
        self.produce(value, probe)
    }

    /// `(let-values (((a b) (values 1 2))) body)` → the body, in a new frame.
    #[cold]
    pub(super) fn receive(
        &mut self,
        program: &Program,
        formals: FormalsId,
        values: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let lists = &program.tree.formals[formals];
        let mut pairs = lists.iter().zip(self.values(values));
        if let Some(why) = pairs.find_map(|(list, &bundle)| self.mismatch(list, bundle)) {
            return self.stuck(why, probe);
        }
        let new = self.next_frame(program, self.scope_of_redex(program)?, self.registers.env);
        self.report(Step::Receive { formals, values, frame: new }, probe);

        let mut slots = vec![];
        for (list, bundle) in lists.iter().zip(self.take(values)) {
            slots.extend(self.spread(list, bundle));
        }
        let slots = self.continuation.push_operands(slots);
        self.enter_let(program, new, slots, probe)?;
        Ok(Move::Down(self.redex_node(program).body()))
    }

    /// `(define-values (a b) (values 1 2))` gives each name its first value.
    #[cold]
    pub(super) fn define_values(
        &mut self,
        program: &Program,
        formals: FormalsId,
        value: Value,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let list = &program.tree.formals[formals][0];
        if let Some(why) = self.mismatch(list, value) {
            return self.stuck(why, probe);
        }
        self.report(Step::DefineValues { formals, value, frame: self.registers.env }, probe);
        for (reference, value) in list.names.iter().zip(self.spread(list, value)) {
            let location = self.locate_here(reference)?;
            self.initialize(Sought { name: reference.name.symbol, location }, value, probe);
        }
        Ok(self.end_definition())
    }

    fn mismatch(&self, formals: &Formals, bundle: Value) -> Option<Stuck> {
        let min = formals.fixed();
        let wanted = Arity { min, max: if formals.has_rest { ANY } else { min } };
        let given = self.heap.unbundle(bundle).len();
        (!wanted.accepts(given)).then_some(Stuck::WrongValues { wanted, given })
    }

    /// Takes a bundle apart into one value for each name of `formals`.
    fn spread(&mut self, formals: &Formals, bundle: Value) -> Vec<Value> {
        let mut values = self.heap.unbundle(bundle);
        if formals.has_rest {
            let rest = values.split_off(formals.fixed());
            values.push(self.heap.list(&rest));
        }
        values
    }
}
