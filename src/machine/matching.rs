//! Fitting values to patterns.
//!
//! Fitting `'(add 1 2)` to `(list 'add parts ...)` gives `parts` the share `1 2`. Fitting `'(neg 1)`
//! to it gives the misfit "`neg` is not `add`", which the step's sentence passes on.
//!
//! Nothing is allocated until a clause has been chosen, so a share or a misfit holds only values
//! that the state had before the step. The recursion here is over the pattern, never the data.

use super::{
    Action, Class, Fault, Machine, Operands, Outcome, PAIR_BYTES, Program, Value, broken, fault,
};
use crate::syntax::{self, Items, Node, NodeId, Pattern, RecordOperation, Repeated};

/// What a variable of a pattern takes.
#[derive(Clone, Debug)]
pub enum Share {
    One(Value),
    /// The items of the list that a variable takes under an ellipsis.
    Several(Vec<Share>),
}

/// The part of a subject that did not fit, and why.
#[derive(Clone, Copy, Debug)]
pub struct Misfit {
    pub value: Value,
    pub reason: Reason,
}

#[derive(Clone, Copy, Debug)]
pub enum Reason {
    IsNot(Value),
    IsNo(Container),
    TooShort,
    TooLong,
    /// The value fails the predicate that this node names.
    Fails(NodeId),
    FitsNoAlternative,
    IsRuledOut,
}

#[derive(Clone, Copy, Debug)]
pub enum Container {
    Pair,
    List,
    Vector,
    Box,
    Record(syntax::RecordId),
}

/// What one step of a match has found.
#[derive(Clone, Debug, Default)]
pub struct Matching {
    pub skipped: Vec<(NodeId, Misfit)>,
    /// A share for each variable of the clause that fits.
    pub shares: Vec<Share>,
    /// Why the clause that is tried cannot fit after all. Its predicates are still called.
    pub doom: Option<Misfit>,
}

/// A clause that does not fit.
pub(super) struct Unfit {
    pub misfit: Misfit,
    /// What the clause's variables had taken before the misfit.
    pub shares: Vec<Option<Share>>,
}

struct Fitting<'a> {
    machine: &'a mut Machine,
    program: &'a Program,
    clause: &'a Node,
    shares: Vec<Option<Share>>,
}

/// Why a fitting has stopped.
enum Stop {
    Misfit(Misfit),
    Error(Fault),
}

impl From<Fault> for Stop {
    fn from(error: Fault) -> Stop {
        Stop::Error(error)
    }
}

type Fit<T = ()> = Result<T, Stop>;

fn misfit<T>(value: Value, reason: Reason) -> Fit<T> {
    Err(Stop::Misfit(Misfit { value, reason }))
}

impl Machine {
    /// The shares of a clause's variables, if the subjects fit its patterns.
    pub(super) fn fit_clause(
        &mut self,
        program: &Program,
        clause: NodeId,
        subjects: &[Value],
    ) -> Outcome<Result<Vec<Share>, Unfit>> {
        let (syntax::Kind::PatternClause(patterns), Some(scope)) =
            (program.tree.nodes[clause].kind, program.tree.scope_of(clause))
        else {
            return Err(broken("a clause of a match has no patterns"));
        };
        let clause = &program.tree.nodes[clause];
        let shares = (0..scope.parameters).map(|_| None).collect();
        let mut fitting = Fitting { machine: self, program, clause, shares };
        let all = fitting.each(&program.tree.patterns[patterns].each, subjects);
        match all {
            // The shares keep their vector, since a function may be called millions of times.
            Ok(()) if fitting.shares.iter().all(Option::is_some) => {
                let or_void = |share: Option<Share>| share.unwrap_or(Share::One(Value::Void));
                Ok(Ok(fitting.shares.into_iter().map(or_void).collect()))
            }
            Ok(()) => Err(broken("a variable of a pattern has no value")),
            Err(Stop::Misfit(misfit)) => Ok(Err(Unfit { misfit, shares: fitting.shares })),
            Err(Stop::Error(error)) => Err(error),
        }
    }

    /// Pushes the value of each share. The share of a variable under an ellipsis becomes a list.
    pub(super) fn push_shares(&mut self, shares: &[Share]) -> Outcome<Operands> {
        let before = self.continuation.top_operands(0);
        for share in shares {
            let value = match share {
                Share::One(value) => Ok(*value),
                Share::Several(items) => self.list_of_shares(items),
            };
            let value = value.inspect_err(|_| self.continuation.drop_operands(before))?;
            self.continuation.push_operand(value);
        }
        Ok(self.continuation.operands_after(before))
    }

    fn list_of_shares(&mut self, shares: &[Share]) -> Outcome<Value> {
        self.heap.check_size(shares.len(), PAIR_BYTES)?;
        let items = self.push_shares(shares)?;
        let list = self.heap.list(self.continuation.values(items));
        self.continuation.drop_operands(items);
        Ok(list)
    }
}

impl Fitting<'_> {
    fn take(&mut self, slot: usize) -> Fit<Share> {
        Ok(self.shares[slot].take().ok_or_else(|| broken("a pattern left a variable unbound"))?)
    }

    fn each(&mut self, patterns: &[Pattern], values: &[Value]) -> Fit {
        patterns.iter().zip(values).try_for_each(|(pattern, &value)| self.fit(pattern, value))
    }

    fn each_cell(&mut self, patterns: &[Pattern], first: u32) -> Fit {
        let mut cells = patterns.iter().zip(first..);
        cells.try_for_each(|(pattern, cell)| self.fit(pattern, self.machine.heap.cell(cell)))
    }

    fn fit(&mut self, pattern: &Pattern, value: Value) -> Fit {
        let heap = &self.machine.heap;
        heap.charge(1);
        match pattern {
            Pattern::Anything => Ok(()),
            Pattern::Variable(slot) => match self.shares[*slot] {
                Some(Share::One(earlier)) => self.equal(earlier, value),
                Some(Share::Several(_)) => Err(broken("a repeated variable stands twice").into()),
                None => {
                    self.shares[*slot] = Some(Share::One(value));
                    Ok(())
                }
            },
            Pattern::Literal(constant) => self.equal(heap.constant(*constant), value),
            Pattern::ValueOf(child) => match self.named_by(*child)? {
                (_, wanted) if wanted == value => Ok(()),
                (_, wanted) => misfit(value, Reason::IsNot(wanted)),
            },
            Pattern::List(items, tail) => self.list(items, tail.as_deref(), value),
            Pattern::Vector(items) if let Value::Vector(cells) = value => {
                let values = heap.cells(cells).to_vec();
                self.items(items, value, &values)
            }
            Pattern::Vector(_) => misfit(value, Reason::IsNo(Container::Vector)),
            Pattern::Box(content) if let Value::Object(Class::Box, cell) = value => {
                self.fit(content, heap.cell(cell))
            }
            Pattern::Box(_) => misfit(value, Reason::IsNo(Container::Box)),
            Pattern::Record(test, fields) => self.record(*test, fields, value),
            Pattern::Variant(record, fields)
                if let Value::Record(shape, start) = value
                    && shape.id() == *record =>
            {
                self.each_cell(fields, start)
            }
            Pattern::Variant(record, _) => misfit(value, Reason::IsNo(Container::Record(*record))),
            Pattern::Fields(fields) => fields.iter().try_for_each(|(label, field)| {
                match self.machine.inspector().field(value, *label) {
                    Some(content) => self.fit(field, content),
                    None => misfit(value, Reason::IsRuledOut),
                }
            }),
            Pattern::Satisfying(test) if self.passes(*test, value)? => Ok(()),
            Pattern::Satisfying(test) => misfit(value, Reason::Fails(self.clause.children[*test])),
            Pattern::AllOf(parts) => parts.iter().try_for_each(|part| self.fit(part, value)),
            Pattern::AnyOf(parts) if self.fits_any(parts, value)? => Ok(()),
            Pattern::AnyOf(_) => misfit(value, Reason::FitsNoAlternative),
            Pattern::NoneOf(parts) if self.fits_any(parts, value)? => {
                misfit(value, Reason::IsRuledOut)
            }
            Pattern::NoneOf(_) => Ok(()),
        }
    }

    fn equal(&self, wanted: Value, value: Value) -> Fit {
        if self.program.notation.is_equal(self.machine.inspector(), wanted, value)? {
            return Ok(());
        }
        misfit(value, Reason::IsNot(wanted))
    }

    fn fits_any(&mut self, alternatives: &[Pattern], value: Value) -> Fit<bool> {
        let free = (0..self.shares.len()).filter(|&slot| self.shares[slot].is_none());
        let free: Vec<_> = free.collect();
        for alternative in alternatives {
            match self.fit(alternative, value) {
                Ok(()) => return Ok(true),
                Err(Stop::Misfit(_)) => free.iter().for_each(|&slot| self.shares[slot] = None),
                Err(error @ Stop::Error(_)) => return Err(error),
            }
        }
        Ok(false)
    }

    /// Fits a list. Without an ellipsis, it looks at only as many pairs as the pattern has items.
    fn list(&mut self, items: &Items, tail: Option<&Pattern>, list: Value) -> Fit {
        if let Some(repeated) = &items.repeated {
            // In `(list a more ...)`, the variable takes the list's own tail, and no copy of it.
            let takes_tail = *repeated.pattern == Pattern::Anything
                || matches!(*repeated.pattern, Pattern::Variable(slot) if self.shares[slot].is_none());
            let heap = &self.machine.heap;
            if takes_tail
                && items.after.is_empty()
                && heap.is_list(list)
                && heap.pairs(list).take(items.fewest()).count() == items.fewest()
            {
                return self.first_items(&items.before, Some(&repeated.pattern), list);
            }
            let Some(values) = self.machine.heap.items(list) else {
                return misfit(list, Reason::IsNo(Container::List));
            };
            return self.items(items, list, &values);
        }
        self.first_items(&items.before, tail, list)
    }

    fn first_items(&mut self, items: &[Pattern], tail: Option<&Pattern>, list: Value) -> Fit {
        let mut rest = list;
        for (index, item) in items.iter().enumerate() {
            let Value::Pair(pair) = rest else {
                return misfit(list, why_it_ends(rest, index, tail));
            };
            self.fit(item, self.machine.heap.car(pair))?;
            rest = self.machine.heap.cdr(pair);
        }
        match (tail, rest) {
            (Some(tail), _) => self.fit(tail, rest),
            (None, Value::Nil) => Ok(()),
            (None, Value::Pair(_)) => misfit(list, Reason::TooLong),
            (None, _) => misfit(list, Reason::IsNo(Container::List)),
        }
    }

    /// Fits `values`, which are the items of the list or vector `whole`.
    fn items(&mut self, items: &Items, whole: Value, values: &[Value]) -> Fit {
        if values.len() < items.fewest() {
            return misfit(whole, Reason::TooShort);
        }
        let (first, others) = values.split_at(items.before.len());
        let (middle, last) = others.split_at(others.len() - items.after.len());
        if items.repeated.is_none() && !middle.is_empty() {
            return misfit(whole, Reason::TooLong);
        }
        self.each(&items.before, first)?;
        if let Some(repeated) = &items.repeated {
            self.repeatedly(repeated, middle)?;
        }
        self.each(&items.after, last)
    }

    fn repeatedly(&mut self, repeated: &Repeated, values: &[Value]) -> Fit {
        let mut columns = vec![vec![]; repeated.slots.len()];
        for &value in values {
            // A variable under an ellipsis has no share until every item has fitted.
            self.fit(&repeated.pattern, value).inspect_err(|_| {
                repeated.slots.iter().for_each(|&slot| self.shares[slot] = None)
            })?;
            for (column, &slot) in columns.iter_mut().zip(&repeated.slots) {
                column.push(self.take(slot)?);
            }
        }
        for (column, &slot) in columns.into_iter().zip(&repeated.slots) {
            self.shares[slot] = Some(Share::Several(column));
        }
        Ok(())
    }

    fn record(&mut self, test: usize, fields: &[Pattern], value: Value) -> Fit {
        let (name, predicate) = self.named_by(test)?;
        let name = name.strip_suffix('?').unwrap_or(name);
        let mistake =
            |message: String| Err(Stop::Error(syntax::Diagnostic::invalid(message).into()));
        let (shape, generation) = if let Value::Builtin(id, generation) = predicate
            && let Action::Record(shape, RecordOperation::Test | RecordOperation::Make(_)) =
                self.program.builtin(id).action
        {
            (shape, generation)
        } else if predicate == Value::Unassigned
            && self.program.tree.records.iter().any(|record| record.name.as_str() == name)
        {
            return Err(fault(format!("{name} is used before its definition")).into());
        } else {
            return mistake(format!("{name} is no structure, so no pattern can start with it"));
        };
        let count = self.program.tree.records[shape.id()].fields.len();
        if count != fields.len() {
            let has = syntax::text::counted(count, "field");
            return mistake(format!("{name} has {has}, but its pattern has {}", fields.len()));
        }
        let Some(start) = self.machine.inspector().record_of_type(shape, generation, value) else {
            return misfit(value, Reason::IsNo(Container::Record(shape.id())));
        };
        self.each_cell(fields, self.machine.inspector().fields(shape, start).start)
    }

    /// The name and the value of the variable that is a child of the clause. This takes no step.
    fn named_by(&self, child: usize) -> Outcome<(&'static str, Value)> {
        let reference = self.program.tree.nodes[self.clause.children[child]].reference();
        let reference = reference.ok_or_else(|| broken("a pattern's predicate is no name"))?;
        let value = self.machine.load(self.machine.locate_here(reference)?);
        Ok((reference.name.symbol.as_str(), value))
    }

    fn passes(&mut self, test: usize, value: Value) -> Outcome<bool> {
        let (name, predicate) = self.named_by(test)?;
        let verdict = self.machine.apply_at_once(self.program, predicate, value)?;
        let lacking = || syntax::Diagnostic::unsupported(&format!("{name} in a pattern"));
        Ok(verdict.ok_or_else(lacking)? != Value::Bool(false))
    }
}

/// Why a list does not fit, given that it ends in `end` where the pattern has its item `index`.
fn why_it_ends(end: Value, index: usize, tail: Option<&Pattern>) -> Reason {
    match (end, index, tail) {
        (_, 0, Some(_)) => Reason::IsNo(Container::Pair),
        (Value::Nil, ..) => Reason::TooShort,
        _ => Reason::IsNo(Container::List),
    }
}
