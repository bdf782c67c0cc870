//! What each of Racket's combinators asks of a value.

use super::blame::{self, Blame, Part, Violation};
use super::descend;
use crate::lang::scheme::values::procedures::{
    combination, is_contract, is_flat, is_literally, is_within_bounds,
};
use crate::lang::scheme::write::contracts::{name_of, shown};
use crate::machine::{Class, Monitor, Obligation, Outcome, Value, broken};
use crate::syntax::text;

pub(super) struct Checker<'m, 'a> {
    pub monitor: &'m mut Monitor<'a>,
    pub blame: Blame,
    depth: usize,
}

impl<'m, 'a> Checker<'m, 'a> {
    pub fn new(monitor: &'m mut Monitor<'a>, obligation: Obligation) -> Outcome<Self> {
        let inspector = monitor.inspector();
        if !is_contract(inspector, obligation.contract) {
            return Err(blame::no_contract(monitor, obligation.contract));
        }
        Ok(Checker { blame: Blame::of(inspector.heap, obligation), monitor, depth: 0 })
    }

    /// Checks a part of a value, so that the message of a violation names `part`.
    pub fn check_part(&mut self, part: Part, contract: Value, value: Value) -> Outcome<Value> {
        self.blame.path.push(part);
        let checked = self.check(contract, value)?;
        self.blame.path.pop();
        Ok(checked)
    }

    /// Checks `value`, and returns it with a wrapper around each procedure that has a contract.
    pub fn check(&mut self, contract: Value, value: Value) -> Outcome<Value> {
        self.deeper(|this| this.check_by_combinator(contract, value))
    }

    fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        descend(self.monitor, self.depth)?;
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    fn check_by_combinator(&mut self, contract: Value, value: Value) -> Outcome<Value> {
        let (combinator, operands) =
            combination(self.monitor.inspector(), contract).unwrap_or(("predicate", vec![]));
        match (combinator, &operands[..]) {
            ("->" | "->*", _) => self.wrap(contract, value),
            ("values", _) => self.check_results(&operands, value),
            _ if matches!(value, Value::Object(Class::Values, _)) => {
                self.check_results(&[contract], value)
            }
            ("or/c" | "and/c", &[only]) => self.check(only, value),
            ("or/c", _) if !is_flat(contract) => self.check_alternatives(&operands, value),
            ("and/c", _) => (1..).zip(operands).try_fold(value, |value, (nth, conjunct)| {
                let part = match is_flat(contract) {
                    true => Part::Words("an and/c case of"),
                    false => Part::Nth(nth, "conjunct"),
                };
                self.check_part(part, conjunct, value)
            }),
            ("listof" | "non-empty-listof" | "list/c", _) => {
                self.check_list(combinator, &operands, value)
            }
            ("cons/c", &[of_car, of_cdr]) => {
                let Value::Pair(pair) = value else { return self.expected("pair?", value) };
                let [car, cdr] = [self.monitor.heap().car(pair), self.monitor.heap().cdr(pair)];
                let car = self.check_part(Part::Words("the car of"), of_car, car)?;
                let cdr = self.check_part(Part::Words("the cdr of"), of_cdr, cdr)?;
                Ok(if is_flat(contract) { value } else { self.monitor.heap().cons(car, cdr) })
            }
            _ if self.passes(contract, value)? => Ok(value),
            (">/c" | "</c", &[bound]) => {
                let side = if combinator == ">/c" { "greater" } else { "less" };
                let bound = shown(self.monitor.inspector(), bound);
                self.expected(&format!("a number strictly {side} than {bound}"), value)
            }
            _ => self.expected(&name_of(self.monitor.inspector(), contract), value),
        }
    }

    pub fn expected<T>(&mut self, wanted: &str, value: Value) -> Outcome<T> {
        let got = shown(self.monitor.inspector(), value);
        self.violation(Violation::Expected { wanted: wanted.into(), got })
    }

    pub fn violation<T>(&mut self, complaint: Violation) -> Outcome<T> {
        Err(self.blame.error(self.monitor, complaint))
    }

    fn check_list(&mut self, combinator: &str, operands: &[Value], list: Value) -> Outcome<Value> {
        let items = match (combinator, self.monitor.heap().items(list)) {
            ("non-empty-listof", items) if items.as_ref().is_none_or(Vec::is_empty) => {
                return self.expected("(and/c list? pair?)", list);
            }
            ("list/c", None) => {
                let got = shown(self.monitor.inspector(), list);
                return self.violation(Violation::Other(format!("expected a list but got {got}")));
            }
            ("list/c", Some(items)) if items.len() != operands.len() => {
                let wanted = format!("a list of {}", text::counted(operands.len(), "element"));
                let got = text::counted(items.len(), "element");
                return self.violation(Violation::Expected { wanted, got });
            }
            (_, None) => return self.expected("list?", list),
            (_, Some(items)) => items,
        };
        let mut checked = vec![];
        for (nth, (&item, &contract)) in (1..).zip(items.iter().zip(operands.iter().cycle())) {
            let part = match combinator {
                "list/c" => Part::Nth(nth, "element"),
                _ => Part::Words("an element of"),
            };
            checked.push(self.check_part(part, contract, item)?);
        }
        let is_unchanged = operands.iter().copied().all(is_flat);
        Ok(if is_unchanged { list } else { self.monitor.heap().list(&checked) })
    }

    /// Checks an `or/c`, flat alternatives first. Of the others, exactly one must seem to fit.
    fn check_alternatives(&mut self, alternatives: &[Value], value: Value) -> Outcome<Value> {
        let (flat, mut others): (Vec<_>, Vec<_>) =
            alternatives.iter().partition(|&&alternative| is_flat(alternative));
        if self.any_passes(&flat, value)? {
            return Ok(value);
        }
        if others.len() > 1 {
            for alternative in std::mem::take(&mut others) {
                others.extend(self.passes(alternative, value)?.then_some(alternative));
            }
        }
        let complaint = match others[..] {
            [only] => return self.check_part(Part::Words("a part of the or/c of"), only, value),
            [] => "none of the branches of the or/c matched",
            _ => "two of the clauses in the or/c might both match",
        };
        let got = shown(self.monitor.inspector(), value);
        self.violation(Violation::Other(format!("{complaint}, for {got}")))
    }

    fn any_passes(&mut self, contracts: &[Value], value: Value) -> Outcome<bool> {
        for &contract in contracts {
            if self.passes(contract, value)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn all_pass(&mut self, pairs: impl IntoIterator<Item = (Value, Value)>) -> Outcome<bool> {
        for (contract, value) in pairs {
            if !self.passes(contract, value)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether a value meets a contract, as far as can be told without calling the value.
    fn passes(&mut self, contract: Value, value: Value) -> Outcome<bool> {
        let inspector = self.monitor.inspector();
        let Some((combinator, operands)) = combination(inspector, contract) else {
            if !contract.is_procedure() {
                return is_literally(inspector, contract, value);
            }
            return Ok(self.monitor.call(contract, &[value])? != Value::Bool(false));
        };
        let contracts = operands.iter().copied();
        self.deeper(|this| {
            let heap = this.monitor.inspector().heap;
            match (combinator, &operands[..]) {
                ("->" | "->*", _) => Ok(this.misfit_of_procedure(contract, value)?.is_none()),
                ("or/c" | "one-of/c", _) => this.any_passes(&operands, value),
                ("and/c", _) => this.all_pass(contracts.map(|contract| (contract, value))),
                ("not/c", &[inner]) => Ok(!this.passes(inner, value)?),
                ("cons/c", _) => match value {
                    Value::Pair(it) => this.all_pass(contracts.zip([heap.car(it), heap.cdr(it)])),
                    _ => Ok(false),
                },
                ("listof" | "non-empty-listof" | "list/c", _) => match heap.items(value) {
                    Some(items) if combinator == "list/c" && items.len() != operands.len() => {
                        Ok(false)
                    }
                    Some(items) if combinator == "non-empty-listof" && items.is_empty() => {
                        Ok(false)
                    }
                    Some(items) => this.all_pass(contracts.cycle().zip(items)),
                    None => Ok(false),
                },
                ("values" | "" | "signature", _) => {
                    Err(broken("part of a contract is used as one"))
                }
                _ => Ok(is_within_bounds(heap, combinator, &operands, value)),
            }
        })
    }
}
