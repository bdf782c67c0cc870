//! Calls that have keywords, or that leave an argument out.
//!
//! Each default takes a step, which adds it to the call. So the call that is made at last has
//! every argument. With `(define (f a [b (* a 2)] #:c [c 0]) …)`:
//!
//!     (f 3)
//!     (f 3 (* 3 2))
//!     (f 3 6)
//!     (f 3 6 #:c 0)

use crate::machine::{
    Arguments, Arrangement, Builtin, Call, ClosureId, Machine, Mismatch, Move, Operands, Outcome,
    Probe, Program, Step, Stuck, Value, Wait, broken,
};
use crate::syntax::{BuiltinId, Diagnostic, Kind, Symbol};

impl Machine {
    #[cold]
    pub(super) fn call_by_convention(
        &mut self,
        program: &Program,
        callee: ClosureId,
        parts: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        match self.wrapper_of(program, Value::Closure(callee)) {
            Some(_) => self.call_monitored(program, parts, probe),
            None => self.arrange_call(program, callee, parts, probe),
        }
    }

    pub(in crate::machine) fn arrange_call(
        &mut self,
        program: &Program,
        callee: ClosureId,
        parts: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let arguments = Arguments::of(self.values(parts.skip(1)));
        let first_clause = *self.heap.closure(callee);
        let closure = first_clause.clause_for(&program.tree, arguments.positional.len());
        let closure = closure.unwrap_or(first_clause);
        match arguments.arranged(&program.tree, closure.scope) {
            Ok(Arrangement { values, lacking: None }) => {
                let values = self.continuation.push_operands(values);
                self.call_clause(program, callee, closure, parts, values, probe)
            }
            Ok(Arrangement { values, lacking: Some(slot) }) => {
                self.add_default(program, callee, slot, values, parts, probe)
            }
            Err(Mismatch::Count { positional }) => {
                self.stuck(Stuck::WrongCount { callee, given: positional }, probe)
            }
            Err(Mismatch::UnknownKeyword(keyword)) => {
                self.stuck(Stuck::UnknownKeyword { callee, keyword }, probe)
            }
            Err(Mismatch::MissingKeyword(keyword)) => {
                self.stuck(Stuck::MissingKeyword { callee, keyword }, probe)
            }
        }
    }

    /// Evaluates the default of the parameter at `slot`, in a frame that binds the earlier ones.
    fn add_default(
        &mut self,
        program: &Program,
        callee: ClosureId,
        slot: usize,
        earlier: Vec<Value>,
        parts: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        let tree = &program.tree;
        let closure = *self.heap.closure(callee);
        let formal = tree.convention_of(closure.scope).map(|it| it.parameters[slot]);
        let Some((keyword, Some(child))) = formal.map(|it| (it.keyword, it.default)) else {
            return Err(broken("a parameter with no default was left out"));
        };
        let default = tree.nodes[tree.nodes[closure.lambda].body()].children[child];
        let needs_frame = !matches!(tree.nodes[default].kind, Kind::Literal(_));
        let parent = self.parent_of_call(program, closure);
        let frame = needs_frame.then(|| self.next_frame(program, closure.scope, parent));
        let parameter = tree.scopes[closure.scope].variables[slot];
        self.report(Step::AddDefault { callee, parameter, default, frame }, probe);

        self.operands_given(parts.len() - 1, true);
        let held = parts.len() + self.continuation.push_operands(keyword.map(Value::keyword)).len();
        self.wait(self.registers.control.node, Wait::Default { held: held as u32 });
        if let Some(frame) = frame {
            let earlier = self.continuation.push_operands(earlier);
            self.enter_let(program, frame, earlier, probe)?;
        }
        Ok(Move::Down(default))
    }

    /// Applies a built-in. Its rewrite rules see the keywords last, in the order of its `keywords`.
    pub(super) fn apply_with_keywords(
        &mut self,
        program: &Program,
        id: BuiltinId,
        parts: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        self.report(Step::Apply { builtin: id, arguments: parts.skip(1) }, probe);
        let builtin = program.builtin(id);
        let Arguments { positional, mut named } = Arguments::of(self.values(parts.skip(1)));
        let rank = |keyword: Symbol| builtin.keywords.iter().position(|&it| it == keyword.as_str());
        if let Some(&(unknown, _)) = named.iter().find(|&&(keyword, _)| rank(keyword).is_none()) {
            return Err(Diagnostic::unsupported(&format!("{} with {unknown}", builtin.name)).into());
        }
        named.sort_by_key(|&(keyword, _)| rank(keyword));
        let positional = self.continuation.push_operands(positional);
        let outcome = self.apply_arranged(program, builtin, parts, positional, &named, probe);
        if !matches!(outcome, Ok(Move::Down(_) | Move::Up { .. })) {
            self.continuation.drop_operands(positional);
        }
        outcome
    }

    fn apply_arranged(
        &mut self,
        program: &Program,
        builtin: &Builtin,
        parts: Operands,
        positional: Operands,
        named: &[(Symbol, Value)],
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        self.check_arguments(program, builtin, positional)?;
        let pairs = named.iter().flat_map(|&(keyword, value)| [Value::keyword(keyword), value]);
        self.continuation.push_operands(pairs);
        let arguments = self.continuation.operands_after(parts);
        let unfolded = self.unfold(program, builtin, &builtin.rewrites, parts, arguments, probe)?;
        if let Some(next) = unfolded {
            return Ok(next);
        }
        if self.is_previewing() {
            return Ok(Move::Rest);
        }
        let mut output = String::new();
        let call = self.call_of(program, builtin, positional, &mut output);
        let value = Call { named, ..call }.perform(&builtin.action)?;
        self.continuation.drop_operands(parts);
        self.produce(value, probe)
    }
}
