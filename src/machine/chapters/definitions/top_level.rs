//! A program is a list of top-level forms, which are evaluated one after another.

use std::rc::Rc;

use crate::machine::{
    Clock, Event, FrameId, Halt, Holder, Location, MAX_PRINTED, Machine, Move, NewFrame, Operands,
    Outcome, Probe, Program, Redex, Step, Stuck, Tally, Value, broken,
};
use crate::syntax::{Address, Kind, Role};

impl Machine {
    /// Takes the first tick: links the program, and goes down into its first form.
    pub(in crate::machine) fn start(&mut self, program: &Program) -> Outcome<Move> {
        // The REPL starts again after each entry, when the heap holds more than literals.
        let is_first_start = self.heap.cells.len() + self.heap.texts.len() == 0;
        self.link(program)?;
        if is_first_start {
            self.heap.end_literals();
        }
        if let (Some(_), Some(tried)) = (&program.beginning, program.tree.forms.last()) {
            self.registers.form = program.tree.forms.len() - 1;
            return Ok(Move::Down(tried.node));
        }
        Ok(self.start_form(program))
    }

    /// Makes values of the literals, and slots for the globals, that have none yet.
    pub(in crate::machine) fn link(&mut self, program: &Program) -> Outcome<()> {
        let tree = &program.tree;
        let (cells, texts) = (self.heap.cells.len(), self.heap.texts.len());
        for datum in &tree.constants[self.heap.constants.len()..] {
            // A quasi-quotation is made anew each time, so its place here is never read.
            let value =
                if datum.has_holes() { Value::Void } else { self.heap.add_datum(datum, &[])? };
            self.heap.constants.push(value);
        }
        self.heap.accounts.later_cells.add(cells, self.heap.cells.len());
        self.heap.accounts.later_texts.add(texts, self.heap.texts.len());
        for global in &tree.globals[self.heap.globals.len()..] {
            let value = match &global.initial {
                Some(datum) => self.heap.add_datum(datum, &[])?,
                None => Value::Unassigned,
            };
            self.heap.globals.push(value);
        }
        Ok(())
    }

    #[cold]
    pub(in crate::machine) fn start_form(&mut self, program: &Program) -> Move {
        self.registers.defining = None;
        let Some(form) = program.tree.forms.get(self.registers.form) else {
            self.registers.env = self.registers.outermost;
            let next = self.finish();
            if let Some(error) = self.registers.checks.error() {
                self.registers.halt = Some(Halt::Failed(Rc::new(error)));
            }
            return next;
        };
        self.registers.env = FrameId::GLOBAL;
        self.registers.outermost = FrameId::GLOBAL;
        if let Kind::Define(target) = program.tree.nodes[form.node].kind
            && let Address::Global(global) = target.address
        {
            // From here on the name stands for the new definition, so it cannot name the old one.
            self.registers.defining = Some(global);
            self.disown(Location::Global(global));
        }
        Move::Down(form.node)
    }

    /// Reports the start of a program with parameters, and pushes the values for its frame.
    #[cold]
    pub(in crate::machine) fn push_program_arguments(
        &mut self,
        program: &Program,
        new: NewFrame,
        probe: &mut impl Probe,
    ) -> Outcome<Operands> {
        // Values given for free variables are bound as further parameters.
        let expected = program.tree.scopes[new.scope].parameters - program.given.len();
        let given = program.arguments.len();
        if expected != given {
            return self.stuck(Stuck::WrongProgramCount { expected, given }, probe);
        }
        self.report(Step::StartProgram { frame: new }, probe);
        let values = program.inputs().map(|datum| self.heap.add_datum(datum, &[]));
        let values = values.collect::<Outcome<Vec<_>>>()?;
        Ok(self.continuation.push_operands(values))
    }

    /// Ends a top-level form with the value just found, and starts the next form.
    #[cold]
    pub(in crate::machine) fn finish_form(
        &mut self,
        program: &Program,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let value = self.continuation.pop_operand()?;
        if !self.continuation.is_empty() {
            return Err(broken("a top-level form has left values behind"));
        }
        let form = program.tree.forms[self.registers.form];
        let is_definition = program.tree.nodes[form.node].is_definition();
        let line = match form.role {
            Role::Shown => self.show_answer(value),
            // A continuation has put another form's expression in the place of this definition.
            Role::Quiet if is_definition && value != Value::Void => self.show_answer(value),
            Role::Quiet | Role::Check => String::new(),
        };
        probe.notice(Event::Finished { line: &line }, &self.heap);
        self.registers.form += 1;
        Ok(self.start_form(program))
    }

    /// Prints a value and ends the line, unless it is unspecified. Gives what was printed.
    fn show_answer(&mut self, value: Value) -> String {
        self.heap.note_write(Holder::Answer, value);
        self.registers.answer = value;
        let mut line = String::new();
        for each in self.heap.unbundle(value).into_iter().filter(|&each| each != Value::Void) {
            let is_in_line = line.is_empty() && !self.registers.world.is_at_line_start();
            if is_in_line && self.program.notation.prints_result_on_fresh_line() {
                line.push('\n');
            }
            line +=
                &self.program.notation.write_result(self.inspector(), &self.registers.world, each);
            line.push('\n');
            if line.len() > MAX_PRINTED {
                break;
            }
        }
        self.registers.world.print(&line);
        line
    }

    /// Halts with nothing left to do.
    pub(in crate::machine) fn finish(&mut self) -> Move {
        self.registers.halt = Some(Halt::Finished);
        // The last redex is spent, and must not be taken for one that still holds its operands.
        self.rest_at(self.registers.control.node, Redex::Start)
    }

    /// Goes on from a halt with the forms that `extended` adds to the program, keeping the
    /// top-level definitions. The clock starts again.
    pub fn resume(&mut self, extended: Rc<Program>, first_form: usize) {
        self.program = extended;
        self.continuation.clear();
        let registers = &mut self.registers;
        registers.control.redex = Redex::Start;
        registers.halt = None;
        registers.form = first_form;
        registers.clock = Clock::default();
        registers.answer = Value::Void;
        registers.checks = Tally::default();
        registers.world.transcript = Rc::default();
        registers.world.readings = Rc::default();
    }
}
