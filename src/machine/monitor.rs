//! Contract monitoring, after Findler and Felleisen's "Contracts for Higher-Order Functions" (2002).
//!
//! A number can be checked at once, but a procedure only as it is called. So a procedure that is
//! given a contract is wrapped. The step that calls the wrapper checks the arguments, calls the
//! procedure inside, and leaves the check of the result waiting:
//!
//!     (half 4)
//!     (contract integer? (/ 4 2) 'lib.rkt 'main.rkt)
//!     2
//!
//! That last check is a tick of neither model, so a program takes as many steps with its contracts
//! as without. What a contract asks is the language's business (`Failures::check_value`). A
//! teaching language's signature is monitored in the same way, but no term shows it, since a
//! violation changes no value.

use super::purpose::Undoing;
use super::{
    Cause, Event, Fault, FrameId, Heap, Inspector, Machine, Move, Outcome, Probe, Program, Purpose,
    Value, Verdict, Wait,
};
use crate::syntax::{Diagnostic, NodeId, Problem, text};

/// How many ticks one call of a program's own predicate may take.
const MOST_TICKS: u64 = 10_000_000;

/// How deeply predicates with contracts of their own may nest. They recurse on the host's stack.
const MOST_NESTED: u32 = if crate::platform::IS_IN_BROWSER { 10 } else { 100 };

/// What a language can do while it checks a value.
pub struct Monitor<'a> {
    pub(super) machine: &'a mut Machine,
    pub program: &'a Program,
    pub(super) probe: &'a mut dyn Probe,
}

impl Monitor<'_> {
    pub fn inspector(&self) -> Inspector<'_> {
        self.machine.inspector()
    }

    pub fn heap(&mut self) -> &mut Heap {
        &mut self.machine.heap
    }

    /// The expression of the user's that the check is made for.
    pub fn site(&self) -> NodeId {
        self.machine.site(self.machine.registers.control.node, self.machine.registers.env)
    }

    /// The value of a call, whose steps no model counts or shows.
    pub fn call(&mut self, procedure: Value, arguments: &[Value]) -> Outcome<Value> {
        let program = self.program;
        if let &[argument] = arguments
            && let Ok(Some(value)) = self.machine.apply_at_once(program, procedure, argument)
        {
            return Ok(value);
        }
        // If the built-in has failed, it fails again here, at a redex that a handler can be told
        // of.
        self.unseen(|machine| machine.call_next(program, [&[procedure], arguments].concat()))
    }

    /// The value of an expression, whose steps no model counts or shows.
    pub fn evaluate(&mut self, expression: NodeId, env: FrameId) -> Outcome<Value> {
        let variable = self.program.tree.nodes[expression].reference();
        let location = variable.and_then(|it| self.machine.locate(it.address, env));
        match location.map(|location| self.machine.load(location)) {
            None | Some(Value::Unassigned | Value::Thunk(..)) => self.unseen(|machine| {
                machine.registers.env = env;
                Move::Down(expression)
            }),
            Some(value) => Ok(value),
        }
    }

    /// Counts a check that has failed, whose text is `node`. The run goes on.
    pub fn fail_check(&mut self, node: NodeId, message: String) {
        let tree = &self.program.tree;
        let failure = Diagnostic::new(Problem::Failure, message);
        let verdict =
            Verdict::Failed(failure.at(&tree.sources, tree.nodes[self.site()].span).into());
        let number = self.machine.count_check(node, &mut self.probe);
        self.machine.end_check(node, number, verdict, &mut self.probe);
    }

    /// Runs part of the program inside the present tick, on a continuation of its own. Nothing is
    /// collected meanwhile, so the values that the caller holds stay where they are.
    fn unseen(&mut self, start: impl FnOnce(&mut Machine) -> Move) -> Outcome<Value> {
        let (machine, program) = (&mut *self.machine, self.program);
        if machine.nested_checks == MOST_NESTED {
            return Err(Diagnostic::unsupported("a contract that is nested so deeply").into());
        }
        let (registers, purpose, horizon) =
            (machine.registers.clone(), machine.purpose, machine.horizon);
        let outside = std::mem::take(&mut machine.continuation);
        // The parameters that are in force are found in the part that lies in the heap.
        machine.continuation.reinstate(&machine.heap, outside.rest());
        (machine.purpose, machine.horizon) = (Purpose::Trial(Undoing::ByLog), 0);
        machine.nested_checks += 1;
        machine.wait(registers.control.node, Wait::Trial);

        let first_move = start(machine);
        let outcome = machine.run_unseen(program, first_move, &mut Effects(self.probe));

        machine.nested_checks -= 1;
        (machine.continuation, machine.purpose, machine.horizon) = (outside, purpose, horizon);
        let inner = std::mem::replace(&mut machine.registers, registers);
        (machine.registers.world, machine.registers.checks) = (inner.world, inner.checks);
        outcome
    }
}

/// A probe that passes on what a predicate does to the run, and none of its steps.
struct Effects<'a>(&'a mut dyn Probe);

impl Probe for Effects<'_> {
    fn notice(&mut self, event: Event, heap: &Heap) {
        use Event::{CheckBegan, CheckEnded, Displayed, Mutated};
        if let Displayed(_) | Mutated | CheckBegan { .. } | CheckEnded { .. } = event {
            self.0.notice(event, heap);
        }
    }
}

impl Machine {
    fn run_unseen(
        &mut self,
        program: &Program,
        mut next: Move,
        mut probe: &mut dyn Probe,
    ) -> Outcome<Value> {
        for _ in 0..MOST_TICKS {
            self.decompose_apart(program, next, probe)?;
            if self.registers.halt.is_some() {
                return Ok(self.registers.answer);
            }
            self.heap.heed_alarm()?;
            self.heap.check_growth()?;
            self.heap.charge(1);
            next = match self.contract_apart(program, probe) {
                Ok(next) => next,
                Err(error) => self
                    .unwind(program, error, &mut probe)
                    .map_err(|error| self.for_outer_handlers(program, error))?,
            };
        }
        let what = format!("a contract's predicate that takes {} steps", text::grouped(MOST_TICKS));
        Err(Diagnostic::unsupported(&what).into())
    }

    /// Places and words an error of a predicate, while the redex that met it is still there.
    fn for_outer_handlers(&mut self, program: &Program, mut error: Fault) -> Fault {
        if error.place.is_none() {
            let site = self.site(self.registers.control.node, self.registers.env);
            error.diagnostic =
                error.diagnostic.at(&program.tree.sources, program.tree.nodes[site].span);
        }
        if error.problem == Problem::InputEnded {
            return Diagnostic::unsupported("a contract's predicate that reads input").into();
        }
        error.cause = self.raised_for(program, &error).map(Cause::Raised);
        error
    }
}
