//! The values that the redex's expression had before assignments and changes to data.
//!
//!     (define a (list 1 2))
//!     (define b a)
//!     (set-car! a 9)
//!     (car b)
//!
//! Going back from `(car b)`, the expression is evaluated just before and just after each such step.
//! Before `set-car!` it was 1. That step does not mention `b`, and no other has changed the value since
//! `b` was bound. So 1 is also what `(car b)` would be if bindings, from that of `b` on, made copies.

use super::{LONGEST_ANSWER, Rival, RivalRule};
use crate::debugger::expression::{Budget, Expression};
use crate::debugger::run::{Direction, Run};
use crate::debugger::search::{SearchResult, find};
use crate::debugger::trigger::Trigger;
use crate::history::{KeepGoing, Target};
use crate::machine::{FrameId, Machine, Place, Value};
use crate::syntax::{NodeId, Viewpoint, text};

/// How many assignments and changes are looked at, from the latest back.
const MOST_CHANGES: usize = 100;
const LONGEST_CODE: usize = 40;

/// The redex's expression, ready to be evaluated at any moment at which its variables exist.
struct Subject {
    expression: Expression,
    variables: Vec<Place>,
    /// The number of the innermost frame that has one of the variables, unless all are global.
    frame_number: Option<u64>,
}

/// A step that has changed the subject's value.
struct Change {
    step: u64,
    code: String,
    value_before: String,
    kind: ChangeKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum ChangeKind {
    Assignment,
    /// Data was changed by code that mentions one of the subject's variables, or may.
    OwnMutation,
    MutationByAnotherName,
}

pub(super) fn rivals(run: &mut Run, answer: &str, keep_going: KeepGoing) -> Vec<Rival> {
    let Some(subject) = Subject::of(run, answer) else { return vec![] };
    let (changes, are_all) = subject.changes(run, keep_going);
    let expression = text::one_line(&subject.expression.text, LONGEST_CODE);
    let mut rivals = vec![];

    let mutations = Vec::from_iter(changes.iter().filter(|it| it.kind != ChangeKind::Assignment));
    let are_by_others = mutations.iter().all(|it| it.kind == ChangeKind::MutationByAnotherName);
    if let Some(Change { step, code, value_before, .. }) = mutations.last()
        && are_all
        && are_by_others
    {
        let words = format!(
            "{value_before} is what a copy would give, if made when the variable was bound. But the \
             data is shared, and {code} at step {step} has changed {expression} too."
        );
        rivals.push(Rival { rule: RivalRule::Copying, answer: value_before.clone(), words });
    }

    let last_assignment = changes.iter().find(|it| it.kind == ChangeKind::Assignment);
    for Change { step, code, value_before, kind } in
        mutations.first().copied().into_iter().chain(last_assignment)
    {
        let change =
            if *kind == ChangeKind::Assignment { "assignment" } else { "change to its data" };
        let words = format!(
            "{value_before} is the value of {expression} before the last {change}: {code}, at step {step}."
        );
        rivals.push(Rival {
            rule: RivalRule::BeforeChange(*step),
            answer: value_before.clone(),
            words,
        });
    }
    rivals
}

/// The variables that the expression `node` mentions, as the machine's present frame has them.
fn variables_of(machine: &Machine, node: NodeId) -> Vec<Place> {
    let tree = &machine.program().tree;
    let names =
        tree.descendants(node).filter_map(|it| Some(tree.nodes[it].reference()?.name.symbol));
    names.filter_map(|name| Some(machine.place(machine.search(name, machine.env())?))).collect()
}

impl Subject {
    /// The subject, if the redex is the user's own text and evaluating that again gives `answer`.
    fn of(run: &mut Run, answer: &str) -> Option<Subject> {
        let viewer = run.viewer.clone();
        let machine = run.at_state();
        let (node, tree) = (machine.control()?.node, viewer.loaded.tree());
        if machine.program().is_library(node) {
            return None;
        }
        let span = tree.nodes[node].span;
        let viewpoint =
            Viewpoint { form: Some(machine.form_of(machine.env())), ..Viewpoint::at(span) };
        let expression =
            Expression::new(&viewer.loaded, tree.sources.text(span), Some(viewpoint)).ok()?;
        let variables = variables_of(machine, node);
        let numbers = variables.iter().filter_map(|place| match place {
            Place::Slot { frame_number, .. } => Some(*frame_number),
            Place::Global(_) => None,
        });
        let subject = Subject { frame_number: numbers.max(), expression, variables };
        (subject.value(machine)? == answer).then_some(subject)
    }

    fn value(&self, machine: &mut Machine) -> Option<String> {
        let frame = match self.frame_number {
            Some(number) => machine.heap().frame_numbered(number)?,
            None => FrameId::GLOBAL,
        };
        self.expression.value(machine, frame, Budget { steps: 10_000, length: LONGEST_ANSWER }).ok()
    }

    /// The changes since one of the variables last got a value, that step included, the latest first.
    /// Also says whether the search has got that far.
    fn changes(&self, run: &mut Run, keep_going: KeepGoing) -> (Vec<Change>, bool) {
        let model = run.model();
        let written = self.variables.iter().map(|&place| Trigger::Written(place));
        let triggers = Vec::from_iter([Trigger::Overwritten].into_iter().chain(written));
        let mut from = run.at_state().clock().ticks;
        let mut changes = vec![];
        for _ in 0..MOST_CHANGES {
            let (tick, is_write) = match find(run, Direction::Backward, from, &triggers, keep_going)
            {
                SearchResult::Hit { at, fired } => (at.ticks, fired.iter().any(|&index| index > 0)),
                SearchResult::Edge { .. } => return (changes, true),
                SearchResult::Interrupted { .. } => break,
            };
            from = tick - 1;
            let after = self.value(run.at(Target::Tick(tick)));
            let machine = run.at(Target::Tick(from));
            let before = self.value(machine).filter(|before| Some(before) != after.as_ref());
            if let Some((value_before, control)) = before.zip(machine.control()) {
                let (step, site) =
                    (machine.clock().steps(model), machine.site(control.node, machine.env()));
                let tree = &machine.program().tree;
                let code = text::one_line(tree.sources.text(tree.nodes[site].span), LONGEST_CODE);
                let is_own = site != control.node
                    || variables_of(machine, site).iter().any(|it| self.holds_data(machine, it));
                let kind = match (is_write || machine.sought().is_some(), is_own) {
                    (true, _) => ChangeKind::Assignment,
                    (false, true) => ChangeKind::OwnMutation,
                    (false, false) => ChangeKind::MutationByAnotherName,
                };
                changes.push(Change { step, code, value_before, kind });
                if kind == ChangeKind::Assignment {
                    return (changes, is_write);
                }
            }
            if is_write {
                return (changes, true);
            }
        }
        (changes, false)
    }

    /// Whether `place` is one of the subject's variables, and not the name of a built-in such as `cdr`.
    fn holds_data(&self, machine: &Machine, place: &Place) -> bool {
        let is_builtin = matches!(*place, Place::Global(id) if matches!(machine.heap().global(id), Value::Builtin(..)));
        self.variables.contains(place) && !is_builtin
    }
}
