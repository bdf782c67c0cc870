//! Which expressions a run never evaluates.

use std::collections::BTreeSet;

use super::run::Run;
use super::trigger::{Trap, Unreached};
use crate::history::{Interrupted, KeepGoing, Target};
use crate::machine::{Machine, Probe};
use crate::syntax::{ClauseForm, Kind, Node, NodeId, Span, Tree, text};

/// The nodes that a run has not reached so far.
pub struct Coverage(Unreached);

impl Coverage {
    pub fn new(tree: &Tree) -> Coverage {
        Coverage(Unreached {
            nodes: vec![true; tree.nodes.len()],
            holders: vec![true; tree.nodes.len()],
        })
    }

    /// Runs the machine on for about `effort`. `listener` is told what is printed, and of checks.
    pub fn run(&mut self, machine: &mut Machine, effort: u64, listener: &mut dyn Probe) {
        machine.read_code();
        let program = machine.program().clone();
        self.0.nodes.resize(program.tree.nodes.len(), true);
        self.0.holders.resize(program.tree.nodes.len(), true);
        let mut trap = Trap::covering(&program.tree, std::mem::take(&mut self.0), listener);
        machine.run(u64::MAX, effort, &mut trap);
        self.0 = trap.into_unreached();
    }

    /// The largest expressions that have not been evaluated, in the order of the text. A template,
    /// which has `...` in it, is not meant to be.
    pub fn gaps(&self, tree: &Tree) -> Vec<Span> {
        // A macro or a loop may copy an expression, which counts as evaluated if any copy has been.
        let reached =
            tree.walk().filter(|id| !self.0.nodes[id.index()]).map(|id| tree.nodes[id].span);
        let reached = BTreeSet::from_iter(reached.filter(|span| span.start < span.end));
        let is_touched = |span: Span| {
            reached.range(span.before()..span.after()).any(|&inner| span.covers(inner))
        };

        let mut gaps = vec![];
        let mut pending = Vec::from_iter(tree.forms.iter().map(|form| form.node));
        while let Some(id) = pending.pop() {
            let node = &tree.nodes[id];
            if !self.0.nodes[id.index()] || !node.is_written() || is_touched(node.span) {
                evaluable_parts(tree, node, &mut pending);
            } else if !tree.descendants(id).any(|it| is_blank(tree, &tree.nodes[it])) {
                gaps.push(node.span);
            }
        }
        gaps.sort_by_key(|span| (span.file, span.start, std::cmp::Reverse(span.end)));
        gaps.dedup_by(|later, earlier| earlier.covers(*later));
        gaps
    }
}

/// Adds the parts of `node` that a run could go down into.
fn evaluable_parts(tree: &Tree, node: &Node, pending: &mut Vec<NodeId>) {
    let body_of = |&lambda: &NodeId| tree.nodes[lambda].body();
    match (node.kind, &node.children[..]) {
        (Kind::Record(_), _) => {}
        // The other children are the names in patterns, or a list of data.
        (Kind::PatternClause(_) | Kind::Clause(ClauseForm::Data), _) => pending.push(node.body()),
        (Kind::Guarded, [.., guard, body]) => pending.extend([guard, body]),
        (Kind::CaseLambda, clauses) => pending.extend(clauses.iter().map(body_of)),
        (Kind::Loop(_), [values @ .., lambda]) => {
            pending.extend(values.iter().copied().chain([body_of(lambda)]))
        }
        (_, children) => pending.extend(children),
    }
}

/// Whether a node is a blank of a template, such as `...` or `(... x)`.
fn is_blank(tree: &Tree, node: &Node) -> bool {
    matches!(node.kind, Kind::Variable(_) | Kind::Refused(_))
        && tree.sources.text(node.span).trim_start_matches(['(', '[']).starts_with("..")
}

/// The gaps of the whole run.
pub(super) fn of_run(run: &mut Run, keep_going: KeepGoing) -> Result<Vec<Span>, Interrupted> {
    let (viewer, mut nobody) = (run.viewer.clone(), ());
    let tree = viewer.loaded.tree();
    let mut trap = Trap::covering(tree, Coverage::new(tree).0, &mut nobody);
    run.at(Target::Tick(0));
    run.history().run(u64::MAX, &mut trap, keep_going)?;
    Ok(Coverage(trap.into_unreached()).gaps(tree))
}

/// The line that reports a gap.
pub fn gap_line(tree: &Tree, gap: Span) -> String {
    const LONGEST: usize = 100;
    let (file, at) = (&tree.sources.file(gap.file).name, tree.sources.position(gap));
    let text = text::one_line(tree.sources.text(gap), LONGEST);
    format!("{file}:{}:{}: never evaluated: {text}", at.line, at.col)
}
