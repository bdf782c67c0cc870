//! The sigmas that are under way, and the one that has finished last.

use serde::Serialize;

use super::wording::source_of;
use crate::machine::arithmetic::{is_greater, to_float};
use crate::machine::{Control, Machine, Redex, Sum, SumRedex, Value};
use crate::syntax::text;

#[derive(Clone, Debug, Serialize)]
pub struct SumView {
    pub index: &'static str,
    pub from: String,
    pub to: String,
    pub at: String,
    pub sum: String,
    /// The last few of the finished terms.
    pub terms: Vec<String>,
    pub finished: usize,
    /// How many terms there are in all, as nearly as a float can say.
    #[serde(skip)]
    pub count: f64,
    #[serde(skip)]
    pub is_in_term: bool,
}

/// A sum as a lecturer writes it out once it is done.
#[derive(Clone, Debug, Serialize)]
pub struct FinishedSum {
    /// What stands under the Σ, as in `j=3`.
    pub below: String,
    pub above: String,
    pub body: String,
    /// The last few of the terms.
    pub terms: Vec<String>,
    pub finished: usize,
    pub total: String,
}

/// The sum that has ended last, unless another has begun since. Texts are cut after `limit` characters.
pub fn finished_sum(machine: &Machine, limit: usize) -> Option<FinishedSum> {
    let sum = machine.finished_sum()?;
    let SumView { index, from, to, terms, finished, sum: total, .. } = view(machine, sum, limit);
    let body = source_of(machine, machine.program().tree.nodes[sum.node].body());
    let (below, body) = (format!("{index}={from}"), text::one_line(body, limit));
    Some(FinishedSum { below, above: to, body, terms, finished, total })
}

/// The sums under way, outermost first. Numbers are cut after `limit` characters.
pub fn sums(machine: &Machine, limit: usize) -> Vec<SumView> {
    let mut views: Vec<_> = machine.sums().iter().map(|sum| view(machine, sum, limit)).collect();
    // An outer sum is always inside one of its terms. Only the innermost can be between terms.
    if let Some(Control {
        redex: Redex::Sum(SumRedex::NextTerm { .. } | SumRedex::FinishSum { .. }),
        ..
    }) = machine.control()
        && let Some(innermost) = views.last_mut()
    {
        innermost.is_in_term = false;
    }
    views
}

fn view(machine: &Machine, sum: &Sum, limit: usize) -> SumView {
    let heap = machine.heap();
    let write = |value: Value| machine.inspector().write(value, limit);
    let float = |value: Value| heap.number(value).map_or(f64::NAN, |number| to_float(&number));

    let is_done = is_greater(heap, sum.at, sum.to);
    let finished = sum.finished as f64;
    // Floats cannot tell huge bounds apart, but the present term is one more in any case.
    let count = if is_done {
        finished
    } else {
        (float(sum.to) - float(sum.from) + 1.0).max(finished + 1.0)
    };
    SumView {
        index: machine.program().tree.symbol_of(sum.index).as_str(),
        from: write(sum.from),
        to: write(sum.to),
        at: write(if is_done { sum.to } else { sum.at }),
        sum: write(sum.total),
        terms: sum.latest_terms().map(write).collect(),
        finished: sum.finished,
        count,
        is_in_term: true,
    }
}
