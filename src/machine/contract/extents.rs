//! Beginning and ending an extent, and going on after a call that a rule has made.
//!
//!     (guard (e …) 5)                             → 5
//!     (dynamic-wind void (lambda () 5) after)     → (begin (after) 5)

use super::*;
use crate::machine::continuation::Waiting;
use crate::syntax::{ControlForm, Kind};

impl Machine {
    /// `guard`, `with-handlers` and `parameterize` → the body, with the form waiting around it.
    #[cold]
    pub(super) fn enter_extent(
        &mut self,
        program: &Program,
        values: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let node = self.redex_node(program);
        let Kind::Control(form) = node.kind else {
            return Err(broken("an extent was begun for another form"));
        };
        if form == ControlForm::Parameterize
            && let Some(value) = self.first_non_parameter(program, values)
        {
            return self.stuck(Stuck::NotAParameter { value }, probe);
        }
        self.report(Step::Enter { form, values }, probe);
        if self.is_previewing() {
            return Ok(Next::Rest);
        }
        let held = self.take(values);
        if form == ControlForm::Parameterize {
            return self.parameterize(program, held);
        }
        self.begin_extent(Extent::Catch, held)?;
        Ok(Next::Evaluate(node.children[node.operands as usize]))
    }

    /// Leaves the redex's node waiting, with `kind` in force.
    pub(super) fn begin_extent(&mut self, kind: Extent, held: Vec<Value>) -> Outcome<()> {
        let held = self.continuation.push_operands(held).count();
        self.wait(self.registers.control.node, Wait::Extent { kind, held });
        self.capture().map(|_| ())
    }

    /// Leaves the redex's node waiting, with something still to do.
    pub(super) fn wait_to(&mut self, sequel: Sequel, held: Vec<Value>) {
        let held = self.continuation.push_operands(held).count();
        self.wait(self.registers.control.node, Wait::Afterwards { sequel, held });
    }

    /// The body of the innermost extent has its value.
    #[cold]
    pub(super) fn leave_extent(
        &mut self,
        program: &Program,
        value: Value,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let link = self.continuation.rest().ok_or_else(|| broken("no extent is waiting"))?;
        let Layer { wait: Wait::Extent { kind, .. }, node, .. } = self.heap.layer(link) else {
            return Err(broken("what is being left is no extent"));
        };
        self.report(Step::Leave { extent: kind, node, value }, probe);
        if kind == Extent::Wind {
            return self.leave_wind(program, link, Sequel::Give, vec![value], probe);
        }
        self.continuation.reinstate(&self.heap, self.heap.link(link).outer);
        self.pass_on(program, value, probe)
    }

    /// The first and the last thunk of a `dynamic-wind`.
    pub(super) fn thunks_of_wind(&self, wind: CapturedId) -> Outcome<[Value; 2]> {
        if let &[_, reentry, after] = self.heap.layer(wind).evaluated
            && let Some(&[before]) = self.heap.parts(Class::Reentry, reentry)
        {
            return Ok([before, after]);
        }
        Err(broken("a dynamic-wind has lost its thunks"))
    }

    /// Drops a `dynamic-wind` with all that is inside it, and calls its last thunk.
    pub(super) fn leave_wind(
        &mut self,
        program: &Program,
        wind: CapturedId,
        sequel: Sequel,
        held: Vec<Value>,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let [_, after] = self.thunks_of_wind(wind)?;
        self.go_just_outside(wind, probe);
        self.wait_to(sequel, held);
        Ok(self.call_next(program, [after]))
    }

    /// Puts the machine where a waiting expression stands, with nothing of it begun.
    pub(super) fn go_just_outside(&mut self, link: CapturedId, probe: &mut impl Probe) {
        let Waiting { node, env, .. } = self.heap.link(link).waiting;
        self.abandon_redex();
        self.replace_continuation(self.heap.link(link).outer, probe);
        self.registers.control.node = node;
        self.registers.env = env;
    }

    /// A call that a rule has made has its value.
    #[cold]
    pub(super) fn proceed(
        &mut self,
        program: &Program,
        value: Value,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let Some(Layer { wait: Wait::Afterwards { sequel, .. }, evaluated, .. }) =
            self.layers().next()
        else {
            return Err(broken("no rule is waiting to go on"));
        };
        let mut held = evaluated.to_vec();
        self.report(Step::Proceed { sequel, value }, probe);
        if self.is_previewing() {
            return Ok(Next::Rest);
        }
        self.continuation.abandon_innermost();
        match (sequel, &held[..]) {
            (Sequel::Give, &[result]) => self.pass_on(program, result, probe),
            (Sequel::Call, _) => Ok(self.call_next(program, held)),
            (Sequel::Consume, &[_, consumer]) => {
                let values = self.heap.unbundle(value);
                Ok(self.call_next(program, [consumer].into_iter().chain(values)))
            }
            (Sequel::Reenter, &[Value::Captured(wind), ..]) => {
                self.abandon_redex();
                self.replace_continuation(Some(wind), probe);
                Ok(self.call_next(program, held.split_off(1)))
            }
            (Sequel::Unwind, &[Value::Int(depth), again, _, raised]) => {
                self.unwind_to(program, Depth(depth as usize), raised, again, probe)
            }
            (Sequel::MakeParameter, &[_, given, converter]) => {
                let converter = Some(converter);
                let parameter = self.heap.add_parameter(Parameter { value, given, converter });
                self.produce(parameter, probe)
            }
            (Sequel::Parameterize, _) => {
                held.push(value);
                self.parameterize(program, held)
            }
            _ => Err(broken("a rule has lost what it was to do next")),
        }
    }
}
