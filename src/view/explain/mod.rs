//! The name of each step, and one sentence about it.

mod frames;
mod values;
mod variables;

use super::frames::sought;
use super::read_back::{brief, brief_value};
use super::{Viewer, Wording};
use crate::machine::*;
use crate::syntax::text::listed;
use crate::syntax::*;

/// The rule's name, and the sentence without its full stop.
pub fn step(
    viewer: &Viewer,
    machine: &Machine,
    model: Model,
    redex: Redex,
    renamed: &[(VariableId, String)],
) -> (&'static str, String) {
    let tree = &machine.program().tree;
    Explainer { viewer, machine, tree, model, redex, renamed, node: &tree.nodes[redex.node] }
        .explain()
}

struct Explainer<'a> {
    viewer: &'a Viewer,
    machine: &'a Machine,
    tree: &'a Tree,
    model: Model,
    redex: Redex,
    node: &'a Node,
    /// The binders that the term shows under other names.
    renamed: &'a [(VariableId, String)],
}

/// The first few of `items`, in words.
fn some_of(items: impl ExactSizeIterator<Item = String>) -> String {
    const MOST: usize = 6;
    let others = items.len().saturating_sub(MOST);
    let others = (others > 0).then(|| format!("{others} more"));
    listed(&items.take(MOST).chain(others).collect::<Vec<_>>())
}

impl Explainer<'_> {
    fn explain(&self) -> (&'static str, String) {
        let is_subst = self.model == Model::Subst;
        match self.redex.rule {
            Rule::Start | Rule::LookUp | Rule::Unbound | Rule::Resume => ("look up", self.lookup()),
            Rule::Recall if !is_subst => ("look up", self.lookup()),
            Rule::Recall | Rule::Unalias => (
                "defined name",
                format!(
                    "Replace {} by its value, {}",
                    self.expression(self.redex.node),
                    self.top()
                ),
            ),
            Rule::Builtin | Rule::Construct => ("built-in", self.builtin()),
            Rule::FillTemplate => (
                "quasi-quote",
                format!("Fill the quasi-quotation with {}", self.all(self.operands())),
            ),
            Rule::MakeProcedure => ("make procedure", self.procedure()),
            Rule::Call => ("call", self.call()),
            Rule::Bind | Rule::StartLoop | Rule::StartProgram => self.binding(),
            Rule::Define => ("define", self.definition()),
            Rule::Assign => ("set!", self.assignment()),
            Rule::Return => ("return", self.leaving()),
            Rule::Branch => self.branch(),
            Rule::Discard => (
                "begin",
                format!("Drop {}, the value of a statement, and go on with the rest", self.top()),
            ),
            Rule::Unwrap => {
                ("simplify", "Nothing is left to choose between, so keep what remains".into())
            }
            Rule::Delay => (
                "delay",
                format!(
                    "Make a promise to evaluate {} later, in {}",
                    self.expression(self.node.body()),
                    self.here()
                ),
            ),
            Rule::FirstTerm
            | Rule::NextTerm
            | Rule::AddFirstTerm
            | Rule::AddTerm
            | Rule::FinishSum
            | Rule::EmptySum => self.sum(),
        }
    }

    fn show(&self, value: Value) -> String {
        brief_value(self.viewer, self.machine, self.model, value)
    }

    fn all(&self, values: &[Value]) -> String {
        some_of(values.iter().map(|&value| self.show(value)))
    }

    fn expression(&self, node: NodeId) -> String {
        brief(self.viewer, self.machine, self.model, |reading| {
            reading.closed(node, self.machine.env())
        })
    }

    fn top_values(&self, count: usize) -> &[Value] {
        &self.machine.values()[self.machine.values().len() - count..]
    }

    fn operands(&self) -> &[Value] {
        self.top_values(self.redex.index as usize)
    }

    fn top(&self) -> String {
        self.show(self.top_values(1)[0])
    }

    fn binder(&self, variable: VariableId) -> &str {
        let renamed = self.renamed.iter().find(|(other, _)| *other == variable);
        renamed.map_or(self.tree.symbol_of(variable).as_str(), |(_, name)| name)
    }

    fn here(&self) -> String {
        self.viewer.frame_name(self.machine, self.machine.env())
    }

    fn name(&self) -> &'static str {
        self.node.reference().map_or("", |reference| reference.name.symbol.as_str())
    }
}
