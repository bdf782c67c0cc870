//! Beginning and ending an extent, and going on after a call that a rule has made.
//!
//!     (guard (e …) 5)                             → 5
//!     (dynamic-wind void (lambda () 5) after)     → (begin (after) 5)

use crate::machine::{
    CapturedId, Class, Extent, ExtentKind, Layer, Machine, Move, Operands, Outcome, Parameter,
    Probe, Program, Resumption, Step, Stuck, Value, Wait, Waiting, broken,
};
use crate::syntax::{ControlForm, Kind};

impl Machine {
    /// `guard`, `with-handlers` and `parameterize` → the body, with the form waiting around it.
    #[cold]
    pub(super) fn enter_extent(
        &mut self,
        program: &Program,
        values: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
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
            return Ok(Move::Rest);
        }
        let operands = &self.take(values);
        if form == ControlForm::Parameterize {
            return self.parameterize(program, operands, vec![]);
        }
        self.begin_extent(Extent::Catch { operands })?;
        Ok(Move::Down(node.children[node.operands as usize]))
    }

    /// Leaves the redex's node waiting, with `extent` in force.
    pub(super) fn begin_extent(&mut self, extent: Extent) -> Outcome<()> {
        let (kind, held) = extent.encode();
        let held = self.continuation.push_operands(held).count();
        self.wait(self.registers.control.node, Wait::Extent { kind, held });
        self.capture().map(|_| ())
    }

    /// Leaves the redex's node waiting, to go on with `resumption` once a value comes.
    pub(super) fn wait_to(&mut self, resumption: Resumption) {
        let (kind, held) = resumption.encode();
        let held = self.continuation.push_operands(held).count();
        self.wait(self.registers.control.node, Wait::Resumption { kind, held });
    }

    /// Leaves the innermost extent, whose body has its value.
    #[cold]
    pub(super) fn leave_extent(
        &mut self,
        program: &Program,
        value: Value,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let link = self.continuation.rest().ok_or_else(|| broken("no extent is waiting"))?;
        let Layer { wait: Wait::Extent { kind, .. }, node, .. } = self.heap.layer(link) else {
            return Err(broken("what is being left is no extent"));
        };
        self.report(Step::Leave { extent: kind, node, value }, probe);
        if kind == ExtentKind::Wind {
            return self.leave_wind(program, link, Resumption::Give { value }, probe);
        }
        self.continuation.reinstate(&self.heap, self.heap.link(link).outer);
        self.pass_on(program, value, probe)
    }

    /// The first and the last thunk of a `dynamic-wind`.
    pub(super) fn thunks_of_wind(&self, wind: CapturedId) -> Outcome<[Value; 2]> {
        if let Some(Extent::Wind { reentry, after, .. }) = self.heap.layer(wind).extent()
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
        then: Resumption,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let [_, after] = self.thunks_of_wind(wind)?;
        self.go_just_outside(wind, probe);
        self.wait_to(then);
        Ok(self.call_next(program, [after]))
    }

    /// Drops the waiting expression `link` and all inside it, and goes to its node and its frame.
    pub(super) fn go_just_outside(&mut self, link: CapturedId, probe: &mut impl Probe) {
        let Waiting { node, env, .. } = self.heap.link(link).waiting;
        self.abandon_redex();
        self.replace_continuation(self.heap.link(link).outer, probe);
        self.registers.control.node = node;
        self.registers.env = env;
    }

    /// Goes on with a rule, now that the call which it made has its value.
    #[cold]
    pub(super) fn proceed(
        &mut self,
        program: &Program,
        value: Value,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let Some(Layer { wait: Wait::Resumption { kind, .. }, evaluated, .. }) =
            self.layers().next()
        else {
            return Err(broken("no rule is waiting to go on"));
        };
        let held = evaluated.to_vec();
        self.report(Step::Proceed { resumption: kind, value }, probe);
        if self.is_previewing() {
            return Ok(Move::Rest);
        }
        self.continuation.abandon_innermost();
        let resumption = Resumption::decode(kind, &held);
        match resumption.ok_or_else(|| broken("a rule has lost what it was to do next"))? {
            Resumption::Give { value } => self.pass_on(program, value, probe),
            Resumption::Call { parts } => Ok(self.call_next(program, parts.iter().copied())),
            Resumption::Consume { consumer, .. } => {
                let values = self.heap.unbundle(value);
                Ok(self.call_next(program, [consumer].into_iter().chain(values)))
            }
            Resumption::Reenter { wind, parts } => {
                self.abandon_redex();
                self.replace_continuation(Some(wind), probe);
                Ok(self.call_next(program, parts.iter().copied()))
            }
            Resumption::Unwind { depth, again, raised, .. } => {
                self.unwind_to(program, depth, raised, again, probe)
            }
            Resumption::MakeParameter { given, converter, .. } => {
                let converter = Some(converter);
                let parameter = self.heap.add_parameter(Parameter { value, given, converter });
                self.produce(parameter, probe)
            }
            Resumption::Parameterize { operands, converted } => {
                self.parameterize(program, operands, [converted, &[value]].concat())
            }
        }
    }
}
