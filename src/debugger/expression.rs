//! The user's own expressions: those of `print`, of pins and of conditions.
//!
//! Each is evaluated as a trial on the run's machine, so whatever it changes is undone.

use std::rc::Rc;

use crate::lang::Loaded;
use crate::machine::{FrameId, Inspector, Machine, Outcome, Program, Trial, Value, fault};
use crate::syntax::{Address, Diagnostic, NodeId, Span, Symbol, Viewpoint};

/// An expression of the program's language, ready to be evaluated in any frame.
pub(super) struct Expression {
    pub text: String,
    /// The program that is being debugged, extended with this expression.
    program: Rc<Program>,
    node: NodeId,
}

/// How much an evaluation may cost.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub steps: u64,
    /// The length at which the written value is cut.
    pub length: usize,
}

impl Expression {
    pub fn new(
        loaded: &Loaded,
        text: &str,
        viewpoint: Option<Viewpoint>,
    ) -> Result<Expression, Diagnostic> {
        let (program, node) = loaded.with_expression(text, viewpoint)?;
        Ok(Expression { text: text.into(), program, node })
    }

    fn trial(&self, frame: FrameId, effort: u64) -> Trial<'_> {
        Trial { program: &self.program, expression: self.node, frame, effort }
    }

    /// The expression's value in `frame`, written out.
    pub fn value(&self, machine: &mut Machine, frame: FrameId, budget: Budget) -> Outcome<String> {
        self.read(machine, frame, budget.steps, |inspector, value| {
            written(inspector, value, budget.length)
        })
    }

    /// What `read` makes of the expression's value in `frame`, which lasts no longer than that.
    pub fn read<T>(
        &self,
        machine: &mut Machine,
        frame: FrameId,
        steps: u64,
        read: impl FnOnce(Inspector, Value) -> T,
    ) -> Outcome<T> {
        self.read_in_state(machine, frame, steps, |machine, value| read(machine.inspector(), value))
    }

    /// As `read`, for a reader that needs the frames too.
    pub fn read_in_state<T>(
        &self,
        machine: &mut Machine,
        frame: FrameId,
        steps: u64,
        read: impl FnOnce(&Machine, Value) -> T,
    ) -> Outcome<T> {
        machine.trial(self.trial(frame, steps), |machine, outcome| Ok(read(machine, outcome?)))
    }

    /// The expression's value in `frame`, if that is an object which the run itself has.
    pub fn object(
        &self,
        machine: &mut Machine,
        frame: FrameId,
        steps: u64,
    ) -> Outcome<Option<Value>> {
        machine.object_of(self.trial(frame, steps))
    }

    /// The first of the expression's variables that has no value in `frame`, if any.
    pub fn name_out_of_scope(&self, machine: &Machine, frame: FrameId) -> Option<Symbol> {
        let tree = &self.program.tree;
        tree.descendants(self.node).find_map(|node| {
            let reference = tree.nodes[node].reference()?;
            let (Address::Search(global), name) = (reference.address, reference.name.symbol) else {
                return None;
            };
            let has_value =
                machine.search(name, frame).is_some_and(|it| machine.load(it) != Value::Unassigned);
            (!has_value && tree.globals[global].initial.is_none()).then_some(name)
        })
    }

    /// Whether the expression is true in the machine's current frame.
    pub fn holds(&self, machine: &mut Machine) -> Outcome<bool> {
        const MOST_STEPS: u64 = 5_000_000;
        machine.trial(self.trial(machine.env(), MOST_STEPS), |machine, outcome| {
            let (inspector, value) = (machine.inspector(), outcome?);
            let truth = inspector.program.truth.of(value);
            truth.ok_or_else(|| {
                fault(format!("{} is neither true nor false", inspector.brief(value)))
            })
        })
    }
}

/// A value as the debugger writes it, which has a word even for the unspecified one.
pub(super) fn written(inspector: Inspector, value: Value, length: usize) -> String {
    match value == Value::Void {
        true => inspector.program.notation.unspecified().into(),
        false => inspector.write(value, length),
    }
}

/// A breakpoint's condition. Standard ML makes several forms of one text, in which its names differ:
/// one for each application of a functor, and each `use` of a file. So it is read once for each.
pub(super) struct Condition {
    pub text: String,
    /// Each reading, with the top-level form that it is for.
    readings: Vec<(Option<usize>, Expression)>,
}

impl Condition {
    /// Reads a condition whose names get their meanings at `place`, if that is known.
    pub fn new(loaded: &Loaded, text: &str, place: Option<Span>) -> Result<Condition, Diagnostic> {
        let tree = loaded.tree();
        let holds_it = |&form: &usize| {
            let span = tree.nodes[tree.forms[form].node].span;
            tree.typing.statics.is_some() && place.is_some_and(|place| span.covers(place))
        };
        let mut forms = Vec::from_iter((0..tree.forms.len()).filter(holds_it).map(Some));
        forms.extend(forms.is_empty().then_some(None));
        let read = |form| {
            let viewpoint = place.map(|place| Viewpoint { place, form, is_exact: false });
            Ok((form, Expression::new(loaded, text, viewpoint)?))
        };
        let readings = forms.into_iter().map(read).collect::<Result<_, Diagnostic>>()?;
        Ok(Condition { text: text.into(), readings })
    }

    /// Whether the condition is true in the machine's current frame.
    pub fn holds(&self, machine: &mut Machine) -> Outcome<bool> {
        let form = (self.readings.len() > 1).then(|| machine.form_of(machine.env()));
        let own = self.readings.iter().find(|(its, _)| *its == form);
        own.unwrap_or(&self.readings[0]).1.holds(machine)
    }
}
