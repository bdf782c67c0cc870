//! Raising, and what catches it. The nearest catcher that is in force takes what is raised:
//!
//! | Catcher | What it does |
//! |---|---|
//! | `guard`, `with-handlers` | Drops all that waits inside it, and tries its clauses |
//! | `with-exception-handler` | Drops nothing. Its handler is called where the raise was |
//! | `check-error` | Drops all inside it if the error is the expected one, and otherwise fails |
//! | A check | Drops all inside it, and fails, so that the run can go on |
//!
//! A rule that fails gives an error, not a value. If one of the program's own handlers is to see
//! it, the redex first steps to a `raise` of an error object:
//!
//!     (guard (e (#t 0)) (+ 1 (car '())))
//!     (guard (e (#t 0)) (+ 1 (raise THE-ERROR)))
//!     (cond (#t 0))

use super::continuations::winds;
use crate::machine::{
    ActivationKind, CapturedId, Catcher, Cause, Condition, Depth, Detour, ErrorObject, Event,
    Extent, ExtentKind, Fault, Home, Layer, Machine, Move, Operands, Operator, Outcome, Probe,
    Program, Resumption, Step, Value, Wait, broken, fault,
};
use crate::syntax::{ControlForm, Kind, NodeId, Problem, Reach};

const HANDLER_MUST_ESCAPE: &str = "a handler must escape: only raise-continuable lets it return";

/// Where an error ends up, if only checks catch it.
struct Landing {
    catcher: Catcher,
    error: Fault,
    /// The expression of the user's that the error comes from.
    site: NodeId,
    /// What the check prints, if it has expected the error.
    output: String,
}

impl Machine {
    /// The catchers that are in force, innermost first.
    fn catchers(&self) -> impl Iterator<Item = Layer<'_>> {
        let mut in_force_below = Depth(usize::MAX);
        let extents = self.extents().take_while(|layer| layer.wait != Wait::Trial);
        extents.filter(move |layer| {
            let Wait::Extent { kind, .. } = layer.wait else {
                return matches!(layer.wait, Wait::ExpectedError { .. })
                    || self.program.notation.do_checks_catch(&self.registers.world);
            };
            if let Some(Extent::Handling { catcher }) = layer.extent() {
                in_force_below = in_force_below.min(self.heap.layer(catcher).depth);
            }
            matches!(kind, ExtentKind::Catch | ExtentKind::Handler) && layer.depth < in_force_below
        })
    }

    /// The innermost `dynamic-wind` inside what waits at this depth.
    fn wind_inside(&self, depth: Depth) -> Option<CapturedId> {
        winds(self.extents().take_while(|layer| layer.depth > depth)).first().copied()
    }

    /// Goes on from whatever catches the error of a failed redex. If nothing does, gives the error
    /// back with nothing changed, so that the last state can still be shown.
    #[cold]
    pub(in crate::machine) fn unwind(
        &mut self,
        program: &Program,
        mut error: Fault,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        if error.problem == Problem::InputEnded && !self.is_on_trial() {
            return Ok(self.skip_the_rest(program, probe));
        }
        // A limit, or something that stepex lacks, is not the program's to catch.
        if error.problem != Problem::Failure {
            return Err(error);
        }
        let needs_value = self.catchers().next().is_some_and(|layer| {
            matches!(layer.wait, Wait::Extent { .. }) || self.wind_inside(layer.depth).is_some()
        });
        if needs_value && let Some(raised) = self.raised_for(program, &error) {
            self.abandon_redex();
            return Ok(self.call_next(program, [program.operator(Operator::Raise)?, raised]));
        }

        if error.help.is_none() {
            error.help = program.notation.hint(self);
        }
        probe.notice(Event::Raised(error.cause), &self.heap);
        let site = self.site(self.registers.control.node, self.registers.env);
        self.fail_check(program, error, site, probe)
    }

    /// The value that a handler sees of an error, or `None` if the language lets no handler see it.
    pub(in crate::machine) fn raised_for(
        &mut self,
        program: &Program,
        error: &Fault,
    ) -> Option<Value> {
        if let Some(Cause::Raised(raised)) = error.cause {
            return Some(raised);
        }
        if let Some(exception) = error.exception {
            return Some(Value::Symbol(exception));
        }
        let Condition { kind, report, doubtful_from, parts } =
            program.notation.condition(self, error)?;
        let report = self.heap.add_text(report.as_ref().unwrap_or(&error.message).chars());
        let (&message, irritants) = parts.split_first().unwrap_or((&report, &[]));
        let irritants = self.heap.list(irritants);
        let origin = Some(self.site(self.registers.control.node, self.registers.env));
        let object = ErrorObject { kind, report, message, irritants, origin, doubtful_from };
        Some(self.heap.add_error(object))
    }

    /// The error of a raise that no handler takes, and the expression that the error comes from.
    fn uncaught(&self, program: &Program, raised: Value) -> (Fault, NodeId) {
        let here = self.site(self.registers.control.node, self.registers.env);
        let after_handler =
            self.extents().any(|layer| layer.wait.is_handling()).then_some(HANDLER_MUST_ESCAPE);
        if let Some(ErrorObject { report: Value::Text(text), origin, .. }) = self.heap.error(raised)
        {
            let site = origin.unwrap_or(here);
            let mut error = fault(String::from_iter(self.heap.text(text))).diagnostic;
            error.help = after_handler.map(String::from);
            let error = Fault::from(error.at(&program.tree.sources, program.tree.nodes[site].span));
            return (error.because(Cause::Raised(raised)), site);
        }
        let message = format!("Uncaught exception: {} was raised", self.inspector().brief(raised));
        let help = after_handler.unwrap_or("no handler around it takes that value");
        (fault(message).help(help).because(Cause::Raised(raised)), here)
    }

    /// Contracts `(raise v)` or `(raise-continuable v)`.
    pub(super) fn raise(
        &mut self,
        program: &Program,
        operator: Operator,
        parts: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let value = self.values(parts)[1];
        let layer = self.catchers().next();
        let catcher = layer.map(|Layer { node, wait, depth, .. }| Catcher { node, wait, depth });
        if layer.is_some_and(|it| matches!(it.wait, Wait::Extent { .. }) && it.extent().is_none()) {
            return Err(broken("a catcher has lost its values"));
        }
        let handler = layer.and_then(|layer| match (layer.extent()?, layer.home) {
            (Extent::Handler { handler, .. }, Home::Heap(link)) => Some((link, handler)),
            _ => None,
        });
        let wind = catcher.filter(|_| handler.is_none()).and_then(|it| self.wind_inside(it.depth));
        let thunks = wind.map(|wind| self.thunks_of_wind(wind)).transpose()?;
        let detour = thunks.map(|[_, after]| Detour::Leaving(after));
        self.report(Step::Raise { value, catcher, detour }, probe);
        let Some(catcher) = catcher else { return Err(self.uncaught(program, value).0) };
        if self.is_previewing() {
            return Ok(Move::Rest);
        }

        probe.notice(Event::Raised(None), &self.heap);
        if let Some((link, handler)) = handler {
            self.abandon_redex();
            self.begin_handling(program, link, operator, value)?;
            return Ok(self.call_next(program, [handler, value]));
        }
        let again = self.way_to_raise_again(program, catcher, operator, value)?;
        self.unwind_to(program, catcher.depth, value, again, probe)
    }

    /// Puts a handler out of force. If it returns from a plain `raise`, the next one is tried.
    fn begin_handling(
        &mut self,
        program: &Program,
        handler: CapturedId,
        operator: Operator,
        raised: Value,
    ) -> Outcome<()> {
        self.begin_extent(Extent::Handling { catcher: handler })?;
        if operator == Operator::Raise {
            self.wait_to(Resumption::Call { parts: &[program.operator(operator)?, raised] });
        }
        Ok(())
    }

    /// The procedure that a `guard` calls if no clause takes the value. After `raise-continuable`
    /// it is a way back to the raise, since a handler further out may yet return there.
    fn way_to_raise_again(
        &mut self,
        program: &Program,
        catcher: Catcher,
        operator: Operator,
        raised: Value,
    ) -> Outcome<Value> {
        let may_decline = program.tree.nodes[catcher.node].kind
            == Kind::Control(ControlForm::Guard)
            && program.tree.scope_of(catcher.node).is_some_and(|scope| scope.parameters == 2);
        if !may_decline || operator == Operator::Raise {
            return program.operator(Operator::Raise);
        }
        let Some(Home::Heap(guard)) = self.catchers().next().map(|layer| layer.home) else {
            return Err(broken("a guard is on the stack"));
        };
        self.abandon_redex();
        self.begin_extent(Extent::Handling { catcher: guard })?;
        self.wait_to(Resumption::Call { parts: &[program.operator(operator)?, raised] });
        self.reify(Reach::Anywhere)
    }

    /// Drops all that waits inside the catcher at this depth, stopping at each `dynamic-wind`.
    pub(super) fn unwind_to(
        &mut self,
        program: &Program,
        depth: Depth,
        raised: Value,
        again: Value,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        if let Some(wind) = self.wind_inside(depth) {
            let operator = program.operator(Operator::Raise)?;
            let then = Resumption::Unwind { depth, again, operator, raised };
            return self.leave_wind(program, wind, then, probe);
        }
        let catcher = self.extents().find(|layer| layer.depth == depth);
        let Some((Some(Extent::Catch { operands }), Home::Heap(link))) =
            catcher.map(|it| (it.extent(), it.home))
        else {
            let (error, site) = self.uncaught(program, raised);
            return self.fail_check(program, error, site, probe);
        };

        let mut slots = [operands, &[raised, again]].concat();
        self.go_just_outside(link, probe);
        let scope = self.scope_of_redex(program)?;
        slots.truncate(program.tree.scopes[scope].parameters);
        let new = self.next_frame(program, scope, self.registers.env);
        let slots = self.continuation.push_operands(slots);
        if program.tree.scopes[scope].is_hidden() {
            self.registers.env = self.make_frame(program, new, slots)?;
        } else {
            self.enter_let(program, new, slots, probe)?;
        }
        Ok(Move::Down(self.redex_node(program).body()))
    }

    /// Goes on after the check that catches an error. Gives the error back if none does.
    fn fail_check(
        &mut self,
        program: &Program,
        error: Fault,
        site: NodeId,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let Landing { catcher, error, site, output } = self.find_check(program, error, site)?;
        let Some(Layer { env, home, .. }) = self.extents().find(|it| it.depth == catcher.depth)
        else {
            return Err(broken("a check is not waiting"));
        };
        self.abandon_redex();
        match home {
            Home::Heap(link) => self.go_just_outside(link, probe),
            Home::Stack(_) => self.drop_stack_to(catcher.depth.outside(), probe),
        }
        self.registers.env = env;
        self.display(&output, probe)?;
        let next = self.found(Value::Void, catcher.node);
        let Wait::Check { number } = catcher.wait else { return Ok(next) };
        let verdict = self.failure_of_check(catcher.node, error.diagnostic, site);
        Ok(self.end_check(catcher.node, number, verdict, probe))
    }

    fn drop_stack_to(&mut self, depth: Depth, probe: &mut impl Probe) {
        while self.depth() > depth
            && let Some(dropped) = self.continuation.abandon_innermost()
        {
            if let Wait::Return { activation, kind } = dropped.wait {
                probe.notice(Event::Abandoned { activation }, &self.heap);
                if kind == ActivationKind::Call {
                    self.report_end_of_call(None, probe);
                }
            }
        }
    }

    fn find_check(
        &self,
        program: &Program,
        mut error: Fault,
        mut site: NodeId,
    ) -> Outcome<Landing> {
        for Layer { node, wait, depth, evaluated, .. } in self.catchers() {
            if error.problem != Problem::Failure {
                break;
            }
            let caught = if let Wait::ExpectedError { .. } = wait {
                program.notation.match_error(self, node, evaluated.first().copied(), &error)
            } else if let Wait::Check { .. } = wait {
                Ok(String::new())
            } else {
                continue;
            };
            let catcher = Catcher { node, wait, depth };
            match caught {
                Ok(output) => return Ok(Landing { catcher, error, site, output }),
                Err(mismatch) => (error, site) = (mismatch, node),
            }
        }
        Err(error)
    }
}
