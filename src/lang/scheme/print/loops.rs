//! `for` and its kin. A term holds a loop as what one turn of it unfolds to (`../expand/loops.rs`),
//! so the clauses and the body are picked out of that.

use super::{Scheme, statements};
use crate::lang::{Form, Printer, Term};
use crate::syntax::{IfForm, Inside, Iteration, Kind, Yield};

enum Clause<'t> {
    Binding(&'t str, &'t Term),
    Filter(IfForm, &'t Term),
    /// The loop ends once the named accumulator has this truth value.
    Break(&'t str, bool),
    /// The start of an inner level that no other clause marks, as in `for*`.
    Inner,
}

struct Loop<'t> {
    accumulators: Vec<Clause<'t>>,
    clauses: Vec<Clause<'t>>,
    /// The body, inside any call that adds it to the loop's value, such as `(+ sum_1 BODY)`.
    contribution: &'t Term,
    is_combined: bool,
}

impl Scheme<'_> {
    fn iteration(&self, form: &Form) -> Option<&Iteration> {
        if let Kind::For(id) = form.kind { Some(&self.program.tree.iterations[id]) } else { None }
    }

    /// The clauses and body of a loop, or `None` if a part that is needed has been elided.
    fn picked_out<'t>(self, form: &'t Form, is_fold: bool) -> Option<Loop<'t>> {
        let iteration = self.iteration(form)?;
        let (unfolding, operands) = form.body();
        let position_of_turn = usize::from(iteration.yields == Yield::List);
        let turn = unfolding.as_form()?.parts.get(position_of_turn)?.as_form()?;
        let bindings = turn.names.iter().zip(operands);
        let mut accumulators: Vec<_> =
            bindings.map(|(name, value)| Clause::Binding(name, value)).collect();
        let mut clauses = accumulators.split_off(iteration.accumulators);
        let ending = iteration.ends_once.filter(|_| is_fold);
        clauses.extend(ending.map(|truth| Clause::Break(&turn.names[0], truth)));

        let mut inside = turn.body().0;
        for &filter in &iteration.filters {
            let parts = &inside.as_form()?.parts;
            clauses.push(Clause::Filter(filter, &parts[0]));
            inside = &parts[if filter == IfForm::Unless { parts.len() - 1 } else { 1 }];
        }
        if iteration.inside == Inside::Loop {
            let inner = self.picked_out(inside.as_form()?, is_fold)?;
            let is_marked = !matches!(clauses.last(), Some(Clause::Binding(..)));
            clauses.extend((!is_marked).then_some(Clause::Inner).into_iter().chain(inner.clauses));
            return Some(Loop { accumulators, clauses, ..inner });
        }
        let is_combined = iteration.appends()
            || (!is_fold && matches!(iteration.yields, Yield::Sum | Yield::Product));
        Some(Loop { accumulators, clauses, contribution: inside, is_combined })
    }

    pub(super) fn for_loop(self, form: &Form, out: &mut Printer) {
        let Some(iteration) = self.iteration(form) else { return out.foreign_form() };
        let start = form.parts.first().filter(|term| term.mark.is_none()).and_then(Term::as_atom);
        // Once its accumulator has changed, a loop such as `for/sum` must be written as a fold.
        let suffix = match (iteration.yields, start) {
            (Yield::Nothing, _) => "",
            (Yield::List, _) => "/list",
            (Yield::Sum, Some("0")) => "/sum",
            (Yield::Product, Some("1")) => "/product",
            (Yield::Last, Some("#f")) => "/last",
            (Yield::And, Some("#t")) => "/and",
            (Yield::Or, Some("#f")) => "/or",
            _ => "/fold",
        };
        let keyword = |is_starred| format!("for{}{suffix}", if is_starred { "*" } else { "" });
        let is_fold = suffix == "/fold";
        let Some(Loop { accumulators, mut clauses, contribution, is_combined }) =
            self.picked_out(form, is_fold)
        else {
            return out.text(&format!("({} …)", keyword(iteration.is_starred)));
        };
        // `for*` cannot write two sequences that advance together, as those of `[(k v) table]` do.
        let is_pair = |it: &[Clause]| matches!(it, [Clause::Binding(..), Clause::Binding(..)]);
        let is_starred = iteration.is_starred && !clauses.windows(2).any(is_pair);
        clauses.retain(|clause| !is_starred || !matches!(clause, Clause::Inner));
        let keyword = keyword(is_starred);
        let [_, of_list, of_binding] = self.brackets(form);
        let column = |out: &mut Printer, clauses: Vec<Clause>| {
            Self::column(out, of_list, clauses, |out, clause| match clause {
                Clause::Binding(name, value) => self.binding(of_binding, name, &[value], out),
                Clause::Filter(filter, test) => {
                    out.text(if filter == IfForm::Unless { "#:unless " } else { "#:when " });
                    self.term(test, out);
                }
                Clause::Inner => out.text("#:when #t"),
                Clause::Break(name, true) => out.text(&format!("#:break {name}")),
                Clause::Break(name, false) => out.text(&format!("#:break (not {name})")),
            })
        };
        let head = |out: &mut Printer| {
            out.text(&format!("{keyword} "));
            out.group(0, |out| {
                if is_fold {
                    column(out, accumulators);
                    out.gap();
                }
                column(out, clauses);
            });
        };
        let combining = contribution.as_form().filter(|_| is_combined);
        self.block(head, statements(combining.map_or(contribution, |call| call.body().0)), out);
    }
}
