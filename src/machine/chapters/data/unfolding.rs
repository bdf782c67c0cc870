//! Built-ins that call the program's procedures, such as `map`, take their steps by rewrite rules:
//!
//!     (map f (x . xs))  →  (cons (f x) (map f xs))
//!
//! The right side is an ordinary expression. It is evaluated in a hidden frame whose slots hold
//! what the left side matched. A hidden variable stands for its value and takes no step, so both
//! models show `(map neg '(4 5))` becoming `(cons (neg 4) (map neg '(5)))`.
//!
//! Nothing waits for the right side, so a call at its end is still a tail call.

use crate::machine::{
    Builtin, Derived, Event, Machine, Move, Operands, Outcome, Probe, Program, Rewrite,
    RulePattern, Step, Stuck, Value,
};
use crate::syntax::BuiltinId;

impl Machine {
    /// Goes on with the first rule that fits the arguments, if one does.
    pub(in crate::machine) fn unfold(
        &mut self,
        program: &Program,
        builtin: &Builtin,
        rules: &[Rewrite],
        parts: Operands,
        arguments: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Option<Move>> {
        for rule in rules {
            // The slots are gathered above the arguments, which must stay until a rule succeeds.
            let fitted = self.fill_slots(program, builtin, rule, arguments, probe);
            let slots = self.continuation.operands_after(arguments);
            if !matches!(fitted, Ok(true)) {
                self.continuation.drop_operands(slots);
                fitted?;
                continue;
            }
            let new = self.next_frame(program, rule.scope, self.visible(self.registers.env));
            self.registers.env = self.make_frame(program, new, slots)?;
            self.continuation.drop_operands(parts);
            return Ok(Some(Move::Down(rule.body)));
        }
        Ok(None)
    }

    /// `((compose f g) x)` → `(f (g x))`, by a rule of the built-in that made the operator.
    pub(in crate::machine) fn call_derived(
        &mut self,
        program: &Program,
        maker: BuiltinId,
        parts: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<Move> {
        self.report(Step::CallDerived { parts }, probe);
        let maker = program.builtin(maker);
        let next = self.unfold(program, maker, &maker.rewrites_of_result, parts, parts, probe)?;
        next.ok_or_else(|| Stuck::Misapplied { parts }.error(self))
    }

    /// Pushes the values of a rule's slots, and says whether the rule fits.
    fn fill_slots(
        &mut self,
        program: &Program,
        builtin: &Builtin,
        rule: &Rewrite,
        arguments: Operands,
        probe: &mut impl Probe,
    ) -> Outcome<bool> {
        let fixed = rule.arguments.len();
        let has_right_count =
            if rule.has_rest { arguments.len() >= fixed } else { arguments.len() == fixed };
        if !has_right_count {
            return Ok(false);
        }
        for (index, pattern) in rule.arguments.iter().enumerate() {
            if !self.fits(program, pattern, self.values(arguments)[index])? {
                return Ok(false);
            }
        }
        let is_users_call = !program.is_library(self.registers.control.node);
        probe.notice(Event::Unfolded { depth: self.depth(), is_users_call }, &self.heap);

        if rule.has_rest {
            let rest = self.heap.list(self.continuation.values(arguments.skip(fixed)));
            self.continuation.push_operand(rest);
        }
        // Like any built-in, a helper may be slow, and a preview has learnt enough.
        if self.is_previewing() {
            return Ok(true);
        }
        for computed in &rule.computed {
            let slots = self.values(self.continuation.operands_after(arguments));
            let value = match (program.builtin(computed.helper).primitive, &computed.inputs[..]) {
                (Some(primitive), &[only])
                    if let Some(value) = primitive.on_one(&self.heap, slots[only]) =>
                {
                    value
                }
                (_, inputs) => {
                    let inputs = Vec::from_iter(inputs.iter().map(|&slot| slots[slot]));
                    self.run_helper(program, builtin, computed.helper, inputs)?
                }
            };
            self.continuation.push_operand(value);
        }
        Ok(true)
    }

    /// Pushes what the pattern's variables match, and says whether the whole pattern fits.
    #[inline(always)]
    fn fits(&mut self, program: &Program, pattern: &RulePattern, value: Value) -> Outcome<bool> {
        match pattern {
            RulePattern::Any if value.as_keyword().is_some() => Ok(false),
            RulePattern::Any => {
                self.continuation.push_operand(value);
                Ok(true)
            }
            RulePattern::Such(test) => {
                let verdict = self.run_helper(program, program.builtin(*test), *test, [value])?;
                self.continuation.push_operand(value);
                Ok(!matches!(verdict, Value::Bool(false)))
            }
            RulePattern::Keyword(keyword) => Ok(value.as_keyword() == Some(*keyword)),
            RulePattern::Derived(made_of) => match self.heap.derived(value) {
                Some(Derived { arguments, .. }) => self.part_fits(program, made_of, arguments),
                None => Ok(false),
            },
            RulePattern::Symbol(symbol) => Ok(value == Value::Symbol(*symbol)),
            RulePattern::Record(record, fields) => {
                let Value::Record(shape, start) = value else { return Ok(false) };
                let mut fits = shape.id() == *record;
                for (field, cell) in fields.iter().zip(start..) {
                    fits = fits && self.part_fits(program, field, self.heap.cell(cell))?;
                }
                Ok(fits)
            }
            RulePattern::Nil => Ok(matches!(value, Value::Nil)),
            RulePattern::Pair(car, cdr) => {
                let Value::Pair(pair) = value else { return Ok(false) };
                Ok(self.part_fits(program, car, self.heap.car(pair))?
                    && self.part_fits(program, cdr, self.heap.cdr(pair))?)
            }
        }
    }

    /// Calls `fits` for a part of a value. The detour stops `fits` from being inlined into itself.
    #[inline(never)]
    fn part_fits(
        &mut self,
        program: &Program,
        pattern: &RulePattern,
        part: Value,
    ) -> Outcome<bool> {
        self.fits(program, pattern, part)
    }

    /// Applies `helper` at once, without a step. An error is given in the name of `blamed`.
    #[inline(never)]
    fn run_helper(
        &mut self,
        program: &Program,
        blamed: &Builtin,
        helper: BuiltinId,
        inputs: impl IntoIterator<Item = Value>,
    ) -> Outcome<Value> {
        let inputs = self.continuation.push_operands(inputs);
        let action = &program.builtin(helper).action;
        let outcome = self.call_of(program, blamed, inputs, &mut String::new()).perform(action);
        self.continuation.drop_operands(inputs);
        outcome
    }
}
