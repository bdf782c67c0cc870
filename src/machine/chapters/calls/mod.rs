//! Chapter 5: the other ways in which a procedure takes its arguments.
//!
//! Chapter 1 calls a closure that has one parameter for each argument. Every other call comes here:
//!
//!     (lambda (a . rest) …)             the further arguments become a list
//!     (case-lambda …)                   their number chooses a clause
//!     (lambda (a [b 1] #:c c) …)        defaults and keywords, in `keywords.rs`
//!     fun add a b = …                   one argument at a time, in `curried.rs`

mod curried;
mod keywords;
mod tracing;

use crate::machine::{
    ALL_KEYWORDS, Action, Class, Closure, ClosureId, CountedBy, DataRedex, Derived, Effect,
    Evaluated, Inspector, Machine, Move, Operands, Outcome, Probe, Program, Redex, Step, Stuck,
    Value, has_keyword,
};
use crate::syntax::{Diagnostic, NodeId, Scope};

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
#[rustfmt::skip]
pub enum CallRedex {
    /// A curried procedure with only some of its arguments, which substitution takes for a value.
    Partial { parts: Operands },
}

impl CallRedex {
    #[inline(always)]
    pub(super) fn facts(self) -> (CountedBy, Evaluated) {
        match self {
            Self::Partial { parts } => (CountedBy::Env, Evaluated::Operands(parts)),
        }
    }
}

impl Machine {
    pub(super) fn contract_call(
        &mut self,
        program: &Program,
        redex: CallRedex,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        match redex {
            CallRedex::Partial { parts } => self.apply_in_part(program, parts, probe),
        }
    }

    /// Whether the operator among a call's parts makes it the redex `Call`, whatever the arguments are.
    #[inline(always)]
    pub(in crate::machine) fn is_plain_closure(&self, parts: Operands) -> bool {
        matches!(self.values(parts)[0], Value::Closure(id) if !self.heap.closure(id).is_curried)
    }

    /// The closure that a call's operator is, if the rule of chapter 1 is all that the call needs.
    #[inline(always)]
    pub(in crate::machine) fn plain_callee(
        &self,
        program: &Program,
        parts: Operands,
    ) -> Option<(ClosureId, Closure)> {
        let Value::Closure(id) = self.values(parts)[0] else { return None };
        let closure = *self.heap.closure(id);
        let scope = &program.tree.scopes[closure.scope];
        let is_plain = scope.parameters == parts.len() - 1
            && !(scope.has_rest || closure.is_curried)
            && !(program.tree.has_conventions && self.may_need_arranging(program, scope, parts))
            && self.registers.world.tracing.is_none();
        is_plain.then_some((id, closure))
    }

    /// Whether a call has keywords, or its procedure may have defaults or a signature.
    fn may_need_arranging(&self, program: &Program, scope: &Scope, parts: Operands) -> bool {
        scope.convention.is_some()
            || !program.tree.signatures.is_empty()
            || has_keyword(self.values(parts))
    }

    /// Rests at a call whose parts, the operator and the arguments, have been evaluated.
    #[inline(always)]
    pub(in crate::machine) fn rest_at_call(
        &mut self,
        program: &Program,
        id: NodeId,
        mut parts: Operands,
    ) -> Move {
        if self.is_curried(program, self.values(parts)[0])
            && let Some(partial) = self.gather_arguments(program, &mut parts)
        {
            return self.rest_at(id, partial);
        }
        let &[Value::Builtin(builtin, _), ref values @ ..] = self.values(parts) else {
            if let [Value::Object(Class::Monitored, _), ..] = self.values(parts) {
                return self.rest_at_monitored_call(id, parts);
            }
            return self.rest_at(id, Redex::Call { parts });
        };
        if program.tree.has_conventions
            && has_keyword(values)
            && program.builtin(builtin).keywords != ALL_KEYWORDS
        {
            return self.rest_at(id, Redex::Call { parts });
        }
        let arguments = parts.skip(1);
        let applied = program.builtin(builtin);
        if applied.effect == Effect::None {
            self.rest_at(id, Redex::Apply { builtin, parts, arguments })
        } else if let Action::Control(operator) = applied.action {
            self.rest_at_operator(id, operator, parts)
        } else if applied.effect == Effect::Monitors {
            self.rest_at_monitor(id, parts)
        } else if applied.only_constructs(Inspector { program, heap: &self.heap }, values) {
            self.rest_at(id, DataRedex::Construct { builtin, parts, arguments })
        } else {
            self.rest_at(id, Redex::Apply { builtin, parts, arguments })
        }
    }

    /// Contracts any call that `plain_callee` has declined.
    #[inline(never)]
    pub(in crate::machine) fn later_call(
        &mut self,
        program: &Program,
        parts: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let operator = self.values(parts)[0];
        let Value::Closure(callee) = operator else {
            return self.call_object(program, operator, parts, &mut probe.erased());
        };
        let (closure, arguments) = (*self.heap.closure(callee), parts.skip(1));
        if closure.is_curried {
            return self.call_by_patterns(program, callee, parts, probe);
        } else if program.tree.has_conventions {
            return self.call_by_convention(program, callee, parts, &mut probe.erased());
        }
        let fits = program.tree.scopes[closure.scope].accepts(arguments.len());
        match if fits { Some(closure) } else { closure.clause_for(&program.tree, arguments.len()) }
        {
            Some(clause) => self.call_clause(program, callee, clause, parts, arguments, probe),
            None => self.stuck(Stuck::WrongCount { callee, given: arguments.len() }, probe),
        }
    }

    /// Calls one clause of `callee`, on `arguments` that are in the order of its parameters.
    #[inline(always)]
    fn call_clause(
        &mut self,
        program: &Program,
        callee: ClosureId,
        clause: Closure,
        parts: Operands,
        mut arguments: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let new = self.next_frame(program, clause.scope, self.parent_of_call(program, clause));
        self.report(Step::Call { callee, arguments: parts.skip(1), frame: new }, probe);
        let traced = self.operands_to_trace(parts)?;
        let scope = &program.tree.scopes[clause.scope];
        if scope.has_rest {
            arguments = self.gather_rest(scope, arguments);
        }
        let frame = self.make_frame(program, new, arguments)?;
        self.continuation.drop_operands(parts);
        let start = self.enter_call(callee, new, frame, probe);
        if let Some(operands) = traced {
            self.trace_call(program, start, &operands, &mut probe.erased());
        }
        Ok(Move::Down(program.tree.nodes[clause.lambda].body()))
    }

    /// Contracts a call whose operator is no closure.
    #[cold]
    fn call_object(
        &mut self,
        program: &Program,
        operator: Value,
        parts: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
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
}
