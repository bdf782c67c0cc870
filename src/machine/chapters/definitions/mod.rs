//! Chapter 3: definitions and assignment.
//!
//! Substitution cannot replace a variable that is recursive or that changes. It keeps such a variable
//! as a name, with a definition beside the term, and looking the name up is then a step:
//!
//!     (define n 1)   (+ n (begin (set! n 5) n))
//!     (define n 1)   (+ 1 (begin (set! n 5) n))
//!     (define n 5)   (+ 1 (begin (void) n))

mod naming;
mod top_level;
mod variables;

pub(in crate::machine) use variables::{Fetch, Usage};

use crate::machine::{
    CountedBy, Evaluated, Event, Fault, FrameId, Generation, Machine, Move, Outcome, Probe,
    Program, Sought, Step, Stuck, Value, broken,
};
use crate::syntax::{Diagnostic, Problem, RecordId};

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
#[rustfmt::skip]
pub enum DefinitionRedex {
    /// A variable that substitution keeps as a defined name.
    DefinedName { value: Value },
    /// The operator of a call: a global that holds a procedure which goes by another name.
    Alias { value: Value },
    /// A variable that has no value.
    Unbound,
    Define { value: Value },
    DefineRecord { record: RecordId },
    Assign { value: Value },
}

impl DefinitionRedex {
    #[inline(always)]
    pub(super) fn facts(self) -> (CountedBy, Evaluated) {
        match self {
            Self::DefinedName { value } | Self::Assign { value } => {
                (CountedBy::Both, Evaluated::Value(value))
            }
            Self::Alias { value } => (CountedBy::Subst, Evaluated::Value(value)),
            Self::Unbound => (CountedBy::Both, Evaluated::Value(Value::Unassigned)),
            Self::Define { value } => (CountedBy::Env, Evaluated::Value(value)),
            Self::DefineRecord { .. } => (CountedBy::Env, Evaluated::None),
        }
    }
}

impl Machine {
    #[inline(always)]
    pub(super) fn contract_definition(
        &mut self,
        program: &Program,
        redex: DefinitionRedex,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        match redex {
            // x  →  v
            DefinitionRedex::DefinedName { value } | DefinitionRedex::Alias { value } => {
                self.report_look_up(program, value, probe)?;
                self.produce(value, probe)
            }
            DefinitionRedex::Unbound => {
                self.stuck(Stuck::Unbound(self.variable_of_redex(program)?), probe)
            }
            DefinitionRedex::Define { value } => self.define(program, value, probe),
            DefinitionRedex::DefineRecord { record } => {
                self.define_record(program, record, &mut probe.erased())
            }
            DefinitionRedex::Assign { value } => self.assign(program, value, probe),
        }
    }

    /// Reports a lookup, but only if the probe wants steps, since that takes a second search.
    #[inline(always)]
    pub(in crate::machine) fn report_look_up(
        &self,
        program: &Program,
        value: Value,
        probe: &mut impl Probe,
    ) -> Outcome<()> {
        if probe.wants_steps() {
            self.report(Step::LookUp { variable: self.variable_of_redex(program)?, value }, probe);
        }
        Ok(())
    }

    /// The variable that the redex looks up, defines or assigns.
    #[inline(always)]
    pub(super) fn variable_of_redex(&self, program: &Program) -> Outcome<Sought> {
        let reference = self.redex_node(program).reference();
        let reference = reference.ok_or_else(|| broken("a rule for variables has no variable"))?;
        Ok(Sought { name: reference.name.symbol, location: self.locate_here(reference)? })
    }

    /// `(define x v)` gives `x` its first value. Its slot was made along with its frame.
    fn define(&mut self, program: &Program, value: Value, probe: &mut impl Probe) -> Outcome<Move> {
        let variable = self.variable_of_redex(program)?;
        self.report(Step::Define { name: variable.name, value, frame: self.registers.env }, probe);
        self.initialize(variable, value, probe);
        if !program.tree.signatures.is_empty() {
            self.apply_signatures(program, probe)?;
        }
        Ok(self.end_definition())
    }

    /// The definition of a record type defines its constructor, its test and its accessors.
    fn define_record(
        &mut self,
        program: &Program,
        record: RecordId,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        self.report(Step::DefineRecord { record, frame: self.registers.env }, probe);
        let generation = match self.registers.env {
            FrameId::GLOBAL => Generation::ONLY,
            frame => Generation(
                u32::try_from(self.heap.frame(frame).number).map_err(|_| too_many_frames())?,
            ),
        };
        for (index, procedure) in program.tree.records[record].procedures.iter().enumerate() {
            let location = self.locate_here(&procedure.reference)?;
            let variable = Sought { name: procedure.reference.name.symbol, location };
            let builtin = program.builtin_of_record(record, index);
            self.initialize(variable, Value::Builtin(builtin, generation), probe);
        }
        self.apply_signatures(program, probe)?;
        Ok(self.end_definition())
    }

    pub(super) fn initialize(&mut self, variable: Sought, value: Value, probe: &mut impl Probe) {
        // A continuation can make a definition run again.
        self.disown(variable.location);
        self.store(variable.location, value);
        self.adopt(variable.location, probe);
        let place = self.place(variable.location);
        probe.notice(Event::Defined { place, name: variable.name, value }, &self.heap);
    }

    /// Goes up from a definition, with a placeholder for a value that no term shows.
    pub(super) fn end_definition(&mut self) -> Move {
        self.found(Value::Void, self.registers.control.node)
    }

    /// `(set! x v)` → nothing in particular, and `x` holds `v` from now on.
    #[inline(always)]
    fn assign(&mut self, program: &Program, new: Value, probe: &mut impl Probe) -> Outcome<Move> {
        let variable = self.variable_of_redex(program)?;
        let old = self.load(variable.location);
        if let Value::Unassigned = old {
            return self.stuck(Stuck::AssignUnbound(variable), probe);
        }
        self.report(Step::Assign { variable, old, new }, probe);

        // Only a form added later, as the REPL adds them, can assign a procedure's own name.
        self.disown(variable.location);
        self.heap.begin_change();
        self.store(variable.location, new);
        let place = self.place(variable.location);
        probe.notice(Event::Assigned { place, name: variable.name }, &self.heap);
        self.produce(Value::Void, probe)
    }
}

fn too_many_frames() -> Fault {
    let message = "a local record type cannot be defined after more than 4 billion frames";
    Diagnostic::new(Problem::Unsupported, message).into()
}
