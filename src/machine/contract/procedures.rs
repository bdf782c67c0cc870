//! The rules that make procedures, enter frames and return from them.

use super::*;
use crate::machine::continuation::Waiting;
use crate::syntax::{Calling, Diagnostic, Kind, Scope};

/// A call that has been found to be right, and the frame that it is to have.
#[derive(Clone, Copy)]
struct Entry {
    callee: ClosureId,
    new: NewFrame,
    parts: Operands,
    arguments: Operands,
}

impl Machine {
    /// `(lambda (x) body)` → a closure: the code, with the frame in which it was evaluated.
    pub(super) fn make_procedure(
        &mut self,
        program: &Program,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let node = self.redex_node(program);
        let lambda = if node.kind == Kind::CaseLambda {
            node.children[0]
        } else {
            self.registers.control.node
        };
        let scope =
            program.tree.nodes[lambda].scope.ok_or_else(|| broken("a lambda has no scope"))?;
        let closure = Closure { lambda, scope, env: self.registers.env, owner: None };
        let remembers = match program.scoping {
            Scoping::Static => Some(closure.env),
            Scoping::Dynamic => None,
        };
        self.report(Step::MakeProcedure { scope: closure.scope, remembers }, probe);
        let procedure = self.heap.add_closure(closure);
        probe.notice(Event::MadeProcedure, &self.heap);
        self.produce(procedure, probe)
    }

    /// `(f v …)` → the body of `f`, in a new frame that binds its parameters.
    #[inline(always)]
    pub(super) fn call(
        &mut self,
        program: &Program,
        parts: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let operator = self.values(parts)[0];
        let Value::Closure(callee) = operator else {
            return self.call_object(program, operator, parts, probe);
        };
        match program.tree.calling {
            Calling::ByPosition => {}
            Calling::ByConvention => return self.call_by_convention(program, callee, parts, probe),
            Calling::Curried => return self.call_by_patterns(program, callee, parts, probe),
        }
        let mut closure = *self.heap.closure(callee);
        let arguments = parts.skip(1);
        if !program.tree.scopes[closure.scope].accepts(arguments.len()) {
            let Some(clause) = closure.clause_for(&program.tree, arguments.len()) else {
                return self.stuck(Stuck::WrongCount { callee, given: arguments.len() }, probe);
            };
            closure = clause;
        }
        self.enter_call(program, callee, closure, parts, arguments, probe)
    }

    /// This one choice is the whole difference between the two kinds of scope.
    #[inline(always)]
    pub(super) fn parent_of_call(&self, program: &Program, closure: Closure) -> FrameId {
        match program.scoping {
            Scoping::Static => closure.env,
            Scoping::Dynamic => self.visible(self.registers.env),
        }
    }

    /// `closure` is the clause of `callee` that takes `arguments`, which are in its own order.
    #[inline(always)]
    pub(super) fn enter_call(
        &mut self,
        program: &Program,
        callee: ClosureId,
        closure: Closure,
        parts: Operands,
        arguments: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let new = self.next_frame(program, closure.scope, self.parent_of_call(program, closure));
        self.report(Step::Call { callee, arguments: parts.skip(1), frame: new }, probe);

        let call = Entry { callee, new, parts, arguments };
        match self.registers.world.tracing {
            None => self.begin_call(program, call, probe)?,
            Some(_) => self.begin_traced_call(program, call, probe)?,
        };
        Ok(Next::Evaluate(program.tree.nodes[closure.lambda].body()))
    }

    #[inline(always)]
    fn begin_call(
        &mut self,
        program: &Program,
        call: Entry,
        probe: &mut impl Probe,
    ) -> Outcome<Beginning> {
        let Entry { callee, new, parts, mut arguments } = call;
        let scope = &program.tree.scopes[new.scope];
        if scope.has_rest {
            arguments = self.gather_rest(scope, arguments);
        }
        let frame = self.make_frame(program, new, arguments)?;
        self.continuation.drop_operands(parts);
        probe.notice(Event::Framed { frame: new, callee: Some(callee) }, &self.heap);
        let calls_before = self.continuation.calls();
        self.enter_body(ActivationKind::Call, frame, probe);
        let beginning = Beginning {
            callee: Some(callee),
            frame,
            level: self.continuation.calls() - 1,
            is_tail: self.continuation.calls() == calls_before,
            depth: self.continuation.depth(),
            at: self.registers.clock,
        };
        probe.notice(Event::CallBegan(beginning), &self.heap);
        Ok(beginning)
    }

    #[cold]
    #[inline(never)]
    fn begin_traced_call(
        &mut self,
        program: &Program,
        call: Entry,
        probe: &mut impl Probe,
    ) -> Outcome<Beginning> {
        self.check_output_limit()?;
        let given = self.operands_given(call.parts.len() - 1, false);
        let operands = self.values(call.parts.skip(1))[..given].to_vec();
        let beginning = self.begin_call(program, call, probe)?;
        self.trace_call(program, beginning, &operands, probe);
        Ok(beginning)
    }

    /// A call whose operator is no closure.
    #[cold]
    fn call_object(
        &mut self,
        program: &Program,
        operator: Value,
        parts: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        if let Value::Builtin(builtin, _) = operator {
            self.apply_with_keywords(program, builtin, parts, probe)
        } else if let Value::Object(Class::Monitored, _) = operator {
            self.call_monitored(program, parts, probe)
        } else if operator.is_procedure() && has_keyword(self.values(parts)) {
            self.report(Step::CallDerived { parts }, probe);
            Err(Diagnostic::unsupported("a keyword for this kind of procedure").into())
        } else if let Some(Derived { maker, .. }) = self.heap.derived(operator) {
            self.call_derived(program, maker, parts, probe)
        } else if let Some(continuation) = self.heap.continuation(operator) {
            self.jump(program, continuation, parts, probe)
        } else if let Value::Object(Class::Parameter, start) = operator {
            self.call_parameter(start, parts, probe)
        } else {
            self.stuck(Stuck::NotAProcedure { operator }, probe)
        }
    }

    /// Replaces the arguments beyond the fixed ones by a list of them.
    fn gather_rest(&mut self, scope: &Scope, arguments: Operands) -> Operands {
        let rest = arguments.skip(scope.fixed_parameters());
        let list = self.heap.list(self.continuation.values(rest));
        self.continuation.drop_operands(rest);
        self.continuation.push_operand(list);
        self.continuation.top_operands(scope.parameters as u32)
    }

    /// `(let ((x v) …) body)` → the body, in a new frame under the current one.
    pub(super) fn bind(
        &mut self,
        program: &Program,
        values: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let new = self.next_frame(program, self.scope_of_redex(program)?, self.registers.env);
        self.report(Step::Bind { values, frame: new }, probe);
        let frame = self.enter_let(program, new, values, probe)?;
        for slot in 0..values.len() as u32 {
            self.adopt(Location::Slot(frame, slot), probe);
        }
        Ok(Next::Evaluate(self.redex_node(program).body()))
    }

    /// `(let loop ((x v) …) body)` → `(loop v …)`, in a new frame that binds `loop`.
    pub(super) fn start_loop(
        &mut self,
        program: &Program,
        values: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let lambda = self.redex_node(program).body();
        let Some(scope) = program.tree.nodes[lambda].scope else {
            return Err(broken("a loop has no procedure"));
        };
        let new = self.next_frame(program, self.scope_of_redex(program)?, self.registers.env);
        self.report(Step::StartLoop { frame: new }, probe);

        // The values are for the first call, which happens inside the new frame.
        let arguments = self.values(values).to_vec();
        self.continuation.drop_operands(values);
        let no_values = self.continuation.top_operands(0);
        let frame = self.enter_let(program, new, no_values, probe)?;

        let procedure = self.heap.add_closure(Closure { lambda, scope, env: frame, owner: None });
        let name = Location::Slot(frame, 0);
        self.store(name, procedure);
        self.adopt(name, probe);

        let parts = self.continuation.push_operands([procedure].into_iter().chain(arguments));
        Ok(self.rest_at(self.registers.control.node, Redex::Call { parts }))
    }

    /// A program with parameters → its body, in an outermost frame that binds its arguments.
    pub(super) fn start_program(
        &mut self,
        program: &Program,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let scope = self.scope_of_redex(program)?;
        // Values given for free variables are bound as further parameters.
        let expected = program.tree.scopes[scope].parameters - program.given.len();
        let given = program.arguments.len();
        if expected != given {
            return self.stuck(Stuck::WrongProgramCount { expected, given }, probe);
        }
        let new = self.next_frame(program, scope, FrameId::GLOBAL);
        self.report(Step::StartProgram { frame: new }, probe);

        let mut values = vec![];
        for datum in program.inputs() {
            values.push(self.heap.add_datum(datum, &[])?);
        }
        let values = self.continuation.push_operands(values);
        let frame = self.make_frame(program, new, values)?;
        probe.notice(Event::Framed { frame: new, callee: None }, &self.heap);

        // Nothing is outside this frame, so no return waits.
        self.registers.env = frame;
        self.registers.outermost = frame;
        Ok(Next::Evaluate(self.redex_node(program).body()))
    }

    /// The value of an activation leaves its frame, for the expression that waits outside.
    #[inline(always)]
    pub(super) fn return_from(
        &mut self,
        mut value: Value,
        probe: &mut impl Probe,
    ) -> Outcome<Next> {
        let Some(Waiting { node: site, env: out_of, wait: Wait::Return { kind, activation } }) =
            self.continuation.pop()
        else {
            return Err(broken("a return has no activation"));
        };
        if probe.wants_steps() {
            let in_heap = || Some(&self.heap.link(self.continuation.rest()?).waiting);
            let outside = self.continuation.innermost().or_else(in_heap);
            let to = outside.map_or(self.registers.outermost, |waiting| waiting.env);
            self.report(Step::Return { kind, value, out_of, to }, probe);
        }

        if kind == ActivationKind::Promise {
            value = self.fulfil_promise(value)?;
        }
        probe.notice(Event::Returned { activation }, &self.heap);
        if kind == ActivationKind::Call {
            self.report_end_of_call(Some(value), probe);
            if self.registers.world.tracing.is_some() {
                self.trace_return(value, probe);
            }
        }
        // From here on it is the value of the call, not of the body.
        self.registers.control.node = site;
        self.produce(value, probe)
    }
}
