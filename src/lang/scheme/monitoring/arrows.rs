//! `->` and `->*`: the contracts of procedures.
//!
//! As in Findler and Felleisen's "Contracts for Higher-Order Functions" (2002), a procedure is
//! wrapped and checked at each call. The caller gives the arguments, so the two parties change
//! places while those are checked. If an argument is itself a procedure, they change places again
//! for its own arguments.

use super::Checker;
use super::blame::{Part, Violation};
use crate::lang::scheme::values::procedures::{self, combination};
use crate::machine::{Arguments, Inspector, Monitored, Obligation, Outcome, Value, broken};
use crate::syntax::{Symbol, text};

struct Arrow {
    required: Arguments,
    optional: Arguments,
    rest: Option<Value>,
    /// The contract of the result, or `None` for `any`.
    range: Option<Value>,
}

impl Arrow {
    fn of(inspector: Inspector, contract: Value) -> Outcome<Arrow> {
        let malformed = || broken("the contract of a procedure has lost its shape");
        let (combinator, mut domain) = combination(inspector, contract).ok_or_else(malformed)?;
        let is_any = |it| matches!(it, Value::Builtin(id, _) if inspector.program.builtin(id).name.as_str() == "%any");
        let range = domain.pop().filter(|&range| !is_any(range));
        let domain = Arguments::of(&domain);
        if combinator == "->" {
            let optional = Arguments::default();
            return Ok(Arrow { required: domain, optional, rest: None, range });
        }
        let group = |index: usize| {
            let group = domain.positional.get(index).and_then(|&it| combination(inspector, it));
            group.map_or(Arguments::default(), |(_, contracts)| Arguments::of(&contracts))
        };
        let rest = domain.named.first().map(|&(_, contract)| contract);
        Ok(Arrow { required: group(0), optional: group(1), rest, range })
    }

    fn positional(&self) -> impl Iterator<Item = Value> {
        self.required.positional.iter().chain(&self.optional.positional).copied()
    }

    fn of_keyword(&self, keyword: Symbol) -> Option<Value> {
        self.required.value_of(keyword).or(self.optional.value_of(keyword))
    }

    fn allows(&self, given: &Arguments) -> bool {
        let count = given.positional.len();
        count >= self.required.positional.len()
            && (count <= self.positional().count() || self.rest.is_some())
            && given.named.iter().all(|&(keyword, _)| self.of_keyword(keyword).is_some())
            && self.required.named.iter().all(|&(keyword, _)| given.value_of(keyword).is_some())
    }
}

/// The keywords that a procedure takes, each with whether a call must have it.
fn keywords_of(inspector: Inspector, procedure: Value) -> Vec<(Symbol, bool)> {
    let Inspector { program, heap } = inspector;
    match heap.unmonitored(procedure) {
        Value::Closure(id) => {
            let convention = program.tree.convention_of(heap.closure(id).scope);
            let formals = convention.iter().flat_map(|it| &it.parameters);
            formals.filter_map(|it| Some((it.keyword?, it.default.is_none()))).collect()
        }
        Value::Builtin(id, _) => {
            program.builtin(id).keywords.iter().map(|it| (Symbol::new(it), false)).collect()
        }
        _ => vec![],
    }
}

fn can_be_called(inspector: Inspector, procedure: Value, given: &Arguments) -> bool {
    let keywords = keywords_of(inspector, procedure);
    procedures::accepts(inspector, procedure, given.positional.len())
        && given.named.iter().all(|(name, _)| keywords.iter().any(|(it, _)| it == name))
        && keywords.iter().all(|&(it, is_needed)| !is_needed || given.value_of(it).is_some())
}

impl Checker<'_, '_> {
    /// If `value` cannot take every call that the contract allows, words for what was expected.
    pub fn misfit_of_procedure(&self, contract: Value, value: Value) -> Outcome<Option<String>> {
        let inspector = self.monitor.inspector();
        let (arrow, keywords) = (Arrow::of(inspector, contract)?, keywords_of(inspector, value));
        let (fewest, most) = (arrow.required.positional.len(), arrow.positional().count());
        let is_unlimited =
            procedures::arity(inspector, value).is_some_and(|it| it.max == usize::MAX);
        let mut named = arrow.required.named.iter().chain(&arrow.optional.named);
        let is_unpromised =
            |&&(it, is_needed): &&_| is_needed && arrow.required.value_of(it).is_none();
        Ok(if !value.is_procedure() {
            Some("a procedure".into())
        } else if let Some(count) =
            (fewest..=most).find(|&it| !procedures::accepts(inspector, value, it))
        {
            let count = text::counted(count, "non-keyword argument");
            Some(format!("a procedure that accepts {count}"))
        } else if arrow.rest.is_some() && !is_unlimited {
            let fixed = text::counted(fewest, "non-keyword argument");
            Some(format!("a procedure that accepts {fixed} and arbitrarily many more"))
        } else if let Some((name, _)) =
            named.find(|(name, _)| keywords.iter().all(|it| it.0 != *name))
        {
            Some(format!("a procedure that accepts the {name} keyword argument"))
        } else if let Some((name, _)) = keywords.iter().find(is_unpromised) {
            Some(format!("a procedure that does not require the {name} keyword argument"))
        } else {
            None
        })
    }

    pub fn wrap(&mut self, contract: Value, procedure: Value) -> Outcome<Value> {
        if let Some(wanted) = self.misfit_of_procedure(contract, procedure)? {
            return self.expected(&wanted, procedure);
        }
        let obligation = self.blame.obligation(self.monitor.heap(), contract);
        Ok(self.monitor.heap().add_monitored(Monitored { obligation, procedure }))
    }

    /// Checks and perhaps wraps each argument in place. Returns the obligation on the result.
    pub fn check_arguments(
        &mut self,
        wrapper: Monitored,
        operands: &mut [Value],
    ) -> Outcome<Option<Obligation>> {
        let inspector = self.monitor.inspector();
        let arrow = Arrow::of(inspector, wrapper.obligation.contract)?;
        let mut given = Arguments::of(operands);
        if !arrow.allows(&given) {
            // A call that the procedure itself cannot take fails as it would with no contract.
            if !can_be_called(inspector, wrapper.procedure, &given) {
                return Ok(None);
            }
            self.blame.swap();
            let got = text::counted(given.positional.len(), "argument");
            let has_keywords = !given.named.is_empty() || !arrow.required.named.is_empty();
            let more = if has_keywords { " and these keywords" } else { "" };
            let complaint = format!("the contract allows no call with {got}{more}");
            return self.violation(Violation::Other(complaint));
        }

        self.blame.swap();
        for (nth, (value, contract)) in
            (1..).zip(given.positional.iter_mut().zip(arrow.positional()))
        {
            *value = self.check_part(Part::Nth(nth, "argument"), contract, *value)?;
        }
        if let Some(contract) = arrow.rest {
            let rest =
                given.positional.split_off(arrow.positional().count().min(given.positional.len()));
            let rest = self.monitor.heap().list(&rest);
            let rest = self.check_part(Part::Words("the rest argument of"), contract, rest)?;
            given.positional.extend(self.monitor.heap().items(rest).unwrap_or_default());
        }
        given.named.sort_by_key(|(keyword, _)| keyword.as_str());
        for (keyword, value) in &mut given.named {
            let contract = arrow.of_keyword(*keyword).unwrap_or(*value);
            *value = self.check_part(Part::Keyword(*keyword), contract, *value)?;
        }
        self.blame.swap();

        let (mut positional, mut keyword) = (given.positional.iter(), None);
        for operand in operands {
            let checked = match std::mem::replace(&mut keyword, operand.as_keyword()) {
                Some(keyword) => given.value_of(keyword),
                None if keyword.is_some() => None,
                None => positional.next().copied(),
            };
            *operand = checked.unwrap_or(*operand);
        }
        self.blame.path.push(Part::Words("the range of"));
        Ok(arrow.range.map(|range| self.blame.obligation(self.monitor.heap(), range)))
    }

    /// Checks each of the values that a procedure has returned.
    pub fn check_results(&mut self, contracts: &[Value], bundle: Value) -> Outcome<Value> {
        let values = self.monitor.heap().unbundle(bundle);
        if values.len() != contracts.len() {
            let [wanted, got] =
                [contracts.len(), values.len()].map(|it| text::counted(it, "value"));
            return self.violation(Violation::Other(format!("expected {wanted}, returned {got}")));
        }
        let checked = contracts.iter().zip(values).map(|(&contract, it)| self.check(contract, it));
        let checked = checked.collect::<Outcome<Vec<_>>>()?;
        Ok(self.monitor.heap().bundle(&checked))
    }
}
