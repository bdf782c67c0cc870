//! The sigmas that are under way.

use serde::Serialize;

use crate::machine::arithmetic::{compare, to_float};
use crate::machine::{Machine, Rule, Sum, Value, Wait};
use crate::syntax::{Kind, NodeId};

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

/// Outermost first. Numbers are cut after `limit` characters.
pub fn sums(machine: &Machine, limit: usize) -> Vec<SumView> {
    let nodes = &machine.program().tree.nodes;
    // Only a language without calls has sums, and calls are what makes a stack deep.
    let Some(redex) = machine.redex().filter(|_| machine.calls_waiting() == 0) else {
        return vec![];
    };
    let (mut height, mut views) = (0, vec![]);
    for waiting in machine.stack() {
        height += match waiting.wait {
            Wait::Operand => waiting.index as usize,
            Wait::Promise => 1,
            Wait::Term => Sum::LEN,
            _ => 0,
        };
        if waiting.wait == Wait::Term {
            views.push(view(machine, waiting.node, height, true, limit));
        }
    }
    if matches!(nodes[redex.node].kind, Kind::Sigma { .. })
        && matches!(
            redex.rule,
            Rule::AddTerm | Rule::AddFirstTerm | Rule::NextTerm | Rule::FinishSum
        )
    {
        let is_in_term = matches!(redex.rule, Rule::AddTerm | Rule::AddFirstTerm);
        views.push(view(machine, redex.node, height + Sum::LEN, is_in_term, limit));
    }
    views
}

fn view(machine: &Machine, node: NodeId, height: usize, is_in_term: bool, limit: usize) -> SumView {
    let (inspector, tree) = (machine.inspector(), &machine.program().tree);
    let sum = Sum::ending(&machine.values()[..height]);
    let write = |value: Value| inspector.write(value, limit);
    let float = |value: Value| inspector.heap.number(value).map_or(0.0, |number| to_float(&number));
    let is_done = compare(inspector.heap, sum.at, sum.to).is_some_and(|order| order.is_gt());
    SumView {
        index: tree.scope_of(node).map_or("", |scope| tree.symbol_of(scope.variables[0]).as_str()),
        from: write(sum.from),
        to: write(sum.to),
        at: write(if is_done { sum.to } else { sum.at }),
        sum: write(sum.total),
        terms: sum.latest_terms().map(write).collect(),
        finished: sum.finished,
        count: if is_done {
            sum.finished as f64
        } else {
            (float(sum.to) - float(sum.from) + 1.0).max(sum.finished as f64 + 1.0)
        },
        is_in_term,
    }
}
