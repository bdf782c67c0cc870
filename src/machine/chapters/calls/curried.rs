//! Curried procedures, whose clauses have patterns. With `fun pick 0 a = a | pick n a = n`:
//!
//!     pick 1 5      one step finds the clause that fits, and makes its frame
//!     pick 1        is a value, which waits for the other argument
//!     (pick 1) 5    is the same redex as the first
//!
//! A built-in is curried likewise, by its arity.

use crate::machine::{
    CallRedex, Class, Closure, ClosureId, Event, Machine, Matching, Move, Operands, Outcome, Probe,
    Program, Step, Stuck, Value, broken,
};

impl Machine {
    #[inline(always)]
    pub(in crate::machine) fn is_curried(&self, program: &Program, operator: Value) -> bool {
        if let Value::Builtin(id, _) = operator {
            return program.builtin(id).is_curried;
        }
        matches!(operator, Value::Object(Class::Partial, _))
            || matches!(operator, Value::Closure(id) if self.heap.closure(id).is_curried)
    }

    /// How many more arguments the operator of a call needs, if it needs any.
    fn arguments_missing(&self, program: &Program, parts: Operands) -> Option<usize> {
        let operator = self.values(parts)[0];
        let needed = if let Value::Builtin(id, _) = operator {
            program.builtin(id).arity.min
        } else if let Value::Closure(id) = operator {
            program.tree.patterns_of(self.heap.closure(id).lambda)?.each.len()
        } else {
            return None;
        };
        needed.checked_sub(parts.len() - 1).filter(|&missing| missing > 0)
    }

    /// Replaces a `Partial` operator by its procedure and the arguments that it holds. Gives the
    /// redex `Partial` if the call still has too few arguments.
    pub(in crate::machine) fn gather_arguments(
        &mut self,
        program: &Program,
        parts: &mut Operands,
    ) -> Option<CallRedex> {
        if let Some(mut all) = self.heap.partial(self.values(*parts)[0]) {
            all.extend(self.values(parts.skip(1)));
            self.continuation.drop_operands(*parts);
            *parts = self.continuation.push_operands(all);
        }
        self.arguments_missing(program, *parts).map(|_| CallRedex::Partial { parts: *parts })
    }

    pub(super) fn apply_in_part(
        &mut self,
        program: &Program,
        parts: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let missing = self.arguments_missing(program, parts);
        let missing = missing.ok_or_else(|| broken("a partial call has all its arguments"))?;
        self.report(Step::ApplyInPart { parts, missing }, probe);
        let procedure = self.values(parts)[0];
        let arguments = self.heap.list(self.continuation.values(parts.skip(1)));
        let partial = self.heap.add_object(Class::Partial, [procedure, arguments]);
        self.continuation.drop_operands(parts);
        self.produce(partial, probe)
    }

    /// Calls the first clause of `callee` that fits. Its frame holds the clause's variables, and
    /// then the arguments, for the tree of calls.
    #[inline(never)]
    pub(super) fn call_by_patterns(
        &mut self,
        program: &Program,
        callee: ClosureId,
        parts: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let closure = *self.heap.closure(callee);
        let arguments = self.values(parts.skip(1)).to_vec();
        // Only dynamic scope can bring a call to a function that its reader did not expect.
        let patterns = program.tree.patterns_of(closure.lambda);
        if patterns.is_none_or(|it| it.each.len() != arguments.len()) {
            return self.stuck(Stuck::Misapplied { parts }, probe);
        }
        let mut matching = Matching::default();
        for lambda in closure.clauses(&program.tree) {
            // A name in a pattern means what it does around the function, not around the call.
            let around = self.parent_of_call(program, closure);
            let caller = std::mem::replace(&mut self.registers.env, around);
            let fit = self.fit_clause(program, lambda, &arguments);
            self.registers.env = caller;
            match fit.inspect_err(|_| self.report(Step::FailInPattern { clause: lambda }, probe))? {
                Ok(shares) => matching.shares = shares,
                Err(unfit) => {
                    matching.skipped.push((lambda, unfit.misfit));
                    continue;
                }
            }
            let scope =
                program.tree.nodes[lambda].scope.ok_or_else(|| broken("a clause has no scope"))?;
            self.push_shares(&matching.shares)?;
            self.continuation.push_operands(arguments);
            let slots = self.continuation.operands_after(parts);
            let clause = Closure { lambda, scope, ..closure };
            let next = self.call_clause(program, callee, clause, parts, slots, probe);
            probe.notice(Event::Matched(&matching), &self.heap);
            return next;
        }
        let stuck = self.stuck(Stuck::NoMatch { keyword: "fun", subjects: parts.skip(1) }, probe);
        probe.notice(Event::Matched(&matching), &self.heap);
        stuck
    }
}
