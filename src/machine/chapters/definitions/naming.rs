//! Which name a procedure goes by.
//!
//! A teacher writes `(fact 3)`, not the whole lambda applied to 3. So the first variable that is
//! given a procedure *owns* it, and substitution writes the procedure as that variable's name:
//!
//!     (define (fact n) …)     fact owns the procedure
//!     (define f fact)         f holds it too, and `(f 3)` steps to `(fact 3)`
//!
//! The name must mean that procedure for as long as any term shows it, so a variable that `set!`
//! assigns owns nothing. Ownership decides which lookups are steps, and never a program's answer.

use crate::machine::{
    Class, Event, FrameId, Generation, Location, Machine, Owner, Probe, Program, Value,
};
use crate::syntax::{Datum, Singleton};

impl Machine {
    /// The variable at `location`, as an owner.
    #[inline(always)]
    pub fn owner_at(&self, location: Location) -> Owner {
        match location {
            Location::Global(global) => Owner::Global(global),
            Location::Slot(frame, slot) => Owner::Local {
                variable: self.variable_at(frame, slot),
                frame_number: self.heap.frame(frame).number,
            },
        }
    }

    /// Whether substitution writes `value`, which is at `location`, as that variable's name.
    #[inline(always)]
    pub fn is_name_of(&self, program: &Program, location: Location, value: Value) -> bool {
        if let Value::Closure(closure) = value {
            return self.heap.closure(closure).owner == Some(self.owner_at(location));
        }
        if let (Value::Singleton(own @ Singleton::TopLevel(..)), Location::Global(id)) =
            (value, location)
        {
            return program.tree.globals[id].initial == Some(Datum::Singleton(own));
        }
        let Value::Builtin(builtin, generation) = value else {
            return matches!(value, Value::Object(Class::Monitored, _))
                && self.is_name_of_wrapper(program, location, value);
        };
        let (Location::Global(id), Generation::ONLY) = (location, generation) else {
            return program.owner_of_local_builtin(builtin, generation)
                == Some(self.owner_at(location));
        };
        // A built-in keeps its own name until the program starts to give that another meaning.
        let global = &program.tree.globals[id];
        global.name == program.builtin(builtin).name
            && !global.assigned
            && self.registers.defining != Some(id)
    }

    #[cold]
    fn is_name_of_wrapper(&self, program: &Program, location: Location, wrapper: Value) -> bool {
        let shown = self.heap.without_signatures(wrapper);
        match self.heap.monitored(shown) {
            Some(_) => self.heap.owner(shown) == Some(self.owner_at(location)),
            None => self.is_name_of(program, location, shown),
        }
    }

    /// Whether substitution writes `value` as a `lambda`.
    pub(in crate::machine) fn is_spelt_out(&self, value: Value) -> bool {
        let Value::Closure(id) = value else { return false };
        let closure = self.heap.closure(id);
        let tree = &self.program.tree;
        closure.owner.is_none()
            && closure.written(tree) == closure.lambda
            && tree.convention_of(closure.scope).is_none()
    }

    /// Lets each of the first `count` variables of a new frame own the procedure that it holds.
    #[inline]
    pub(in crate::machine) fn name_procedures_in(
        &mut self,
        frame: FrameId,
        count: usize,
        probe: &mut impl Probe,
    ) {
        (0..count as u32).for_each(|slot| self.adopt(Location::Slot(frame, slot), probe));
    }

    /// Lets the variable at `location` own the procedure that it holds, if none does yet.
    pub(in crate::machine) fn adopt(&mut self, location: Location, probe: &mut impl Probe) {
        let value = self.heap.without_signatures(self.load(location));
        if !value.is_procedure() || self.heap.owner(value).is_some() {
            return;
        }
        let tree = &self.program.tree;
        let owner = self.owner_at(location);
        let keeps_its_value = match owner {
            Owner::Global(global) => !tree.globals[global].assigned,
            Owner::Local { variable, .. } => {
                let variable = &tree.variables[variable];
                !variable.assigned && !variable.overridden
            }
        };
        if !keeps_its_value {
            return;
        }
        if let Value::Closure(closure) = value {
            self.heap.set_owner(closure, Some(owner));
            probe.notice(Event::Named(owner), &self.heap);
        } else if let Value::Object(Class::Monitored, start) = value {
            self.heap.name_object(Class::Monitored.cells(start), Some(owner));
            probe.notice(Event::Named(owner), &self.heap);
        } else if let Value::Object(Class::Continuation, start) = value
            && let Owner::Local { variable, .. } = owner
            // The continuation may well make a definition run again, with another value.
            && !tree.variables[variable].defined
        {
            self.heap.name_object(Class::Continuation.cells(start), Some(owner));
            probe.notice(Event::Named(owner), &self.heap);
        }
    }

    /// Takes the name of the variable at `location` away from the procedure that it owns.
    #[inline]
    pub(super) fn disown(&mut self, location: Location) {
        let value = self.load(location);
        if !value.is_procedure() || self.heap.owner(value) != Some(self.owner_at(location)) {
            return;
        }
        if let Value::Closure(closure) = value {
            self.heap.set_owner(closure, None);
        } else if let Value::Object(Class::Monitored, start) = value {
            self.heap.name_object(Class::Monitored.cells(start), None);
        }
    }
}
