//! Several values at once. They travel as one bundle, which a term writes as `(values 1 2)`.

use super::*;
use crate::syntax::{Formals, FormalsId, Kind};

/// Why the innermost of these waiting expressions cannot take so many values, if it cannot.
pub(super) fn objection_to_values<'a>(
    program: &Program,
    layers: impl Iterator<Item = Layer<'a>>,
    given: usize,
) -> Option<Stuck> {
    let objects = given != 1 && appetite(program, layers) == Appetite::One;
    objects.then_some(Stuck::WrongValues { wanted: Arity::exactly(1), given })
}

/// How many values a continuation takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Appetite {
    One,
    /// It drops or prints them.
    Indifferent,
    /// It takes them apart.
    Several,
}

pub fn appetite<'a>(program: &Program, layers: impl Iterator<Item = Layer<'a>>) -> Appetite {
    for layer in layers {
        let kind = program.tree.nodes[layer.node].kind;
        return match layer.wait {
            // These only pass values on.
            Wait::Return { .. } | Wait::Extent { .. } | Wait::Check { .. } => continue,
            Wait::Contract => Appetite::Several,
            Wait::Operand { .. } if matches!(kind, Kind::LetValues(..) | Kind::DefineValues(_)) => {
                Appetite::Several
            }
            Wait::Afterwards { sequel: Sequel::Consume, .. } => Appetite::Several,
            Wait::Afterwards { sequel: Sequel::MakeParameter | Sequel::Parameterize, .. } => {
                Appetite::One
            }
            Wait::Statement { .. } | Wait::Afterwards { .. } => Appetite::Indifferent,
            Wait::ExpectedError { .. } | Wait::Trial => Appetite::Indifferent,
            Wait::Operand { .. } | Wait::ClauseTest { .. } | Wait::Summand { .. } => Appetite::One,
            Wait::Default { .. } => Appetite::One,
            Wait::Conjunct { .. } | Wait::Disjunct { .. } | Wait::Guard { .. } => Appetite::One,
        };
    }
    Appetite::Indifferent
}

impl Machine {
    /// `(let-values (((a b) (values 1 2))) body)` → the body, in a new frame.
    #[cold]
    pub(super) fn receive(
        &mut self,
        program: &Program,
        formals: FormalsId,
        values: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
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
        Ok(Next::Evaluate(self.redex_node(program).body()))
    }

    /// `(define-values (a b) (values 1 2))` gives each name its first value.
    #[cold]
    pub(super) fn define_values(
        &mut self,
        program: &Program,
        formals: FormalsId,
        value: Value,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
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

    /// One value for each name.
    fn spread(&mut self, formals: &Formals, bundle: Value) -> Vec<Value> {
        let mut values = self.heap.unbundle(bundle);
        if formals.has_rest {
            let rest = values.split_off(formals.fixed());
            values.push(self.heap.list(&rest));
        }
        values
    }
}
