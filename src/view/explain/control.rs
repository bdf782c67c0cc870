//! Sentences about continuations, exceptions, parameters and several values.

use super::frames::capitalized;
use super::{Explainer, some_of};
use crate::machine::{
    CapturedId, Catcher, Depth, Detour, ExtentKind, FrameId, Layer, Model, NewFrame, Operands,
    Operator, Receiver, ResumptionKind, Value, Wait,
};
use crate::syntax::{ControlForm, FormalsId, Kind, NodeId, text};

/// The longest term that a sentence quotes. A longer one would bury it, and is in the panes anyway.
const LONGEST_QUOTED: usize = 40;

impl Explainer<'_> {
    /// Names a form and its line, as in "the guard on line 3".
    fn form_on_line(&self, name: &str, node: NodeId) -> String {
        if self.machine.program().is_library(node) {
            return format!("the {name}");
        }
        let line = self.tree.sources.position(self.tree.nodes[node].span).line;
        format!("the {name} on line {line}")
    }

    pub(super) fn keyword_of(&self, node: NodeId) -> &'static str {
        let keywords = self.viewer.loaded.language.keywords(self.tree.nodes[node].kind);
        keywords.first().copied().unwrap_or("form")
    }

    /// How many expressions of the term wait deeper than `depth`, as "2 waiting expressions".
    fn waiting_inside(&self, depth: Depth) -> Option<String> {
        const MOST_COUNTED: usize = 10_000;
        let inside =
            self.machine.layers().take_while(|layer| layer.depth > depth).take(MOST_COUNTED);
        let mut looked_at = 0;
        let count = inside.inspect(|_| looked_at += 1).filter(is_in_term).count();
        match count {
            _ if looked_at == MOST_COUNTED => Some("thousands of waiting expressions".into()),
            0 => None,
            _ => Some(text::counted(count, "waiting expression")),
        }
    }

    /// What waits for the redex, set between commas, or "" if that is too long to quote.
    fn aside_on_waiting(&self) -> String {
        let waiting = self.subject().brief_waiting();
        let is_short = waiting.chars().count() <= LONGEST_QUOTED;
        if is_short { format!(", {waiting},") } else { String::new() }
    }

    pub(super) fn capture(&self, receiver: Receiver) -> String {
        let captured = match self.waiting_inside(Depth::NOTHING) {
            Some(_) => {
                format!("Capture what is waiting{} as a continuation", self.aside_on_waiting())
            }
            None => "Capture the continuation, in which nothing is waiting".into(),
        };
        let frame = match receiver {
            Receiver::Procedure(procedure) if self.machine.heap().owner(procedure).is_some() => {
                return format!("{captured}, and pass it to {}", self.show(procedure));
            }
            Receiver::Procedure(_) => return format!("{captured}, and pass it to the procedure"),
            Receiver::Frame(frame) => frame,
        };
        let variable = self.tree.scopes[frame.scope].variables[0];
        match self.model {
            Model::Env => {
                let name = self.tree.symbol_of(variable);
                format!("{captured}, and bind {name} to it in the new frame E{}", frame.number)
            }
            Model::Subst => {
                let name = self.viewer.names.subscripted(self.tree, variable, frame.number);
                format!("{captured}, and lift it as {name}")
            }
        }
    }

    pub(super) fn jump(
        &self,
        values: Operands,
        to: Option<CapturedId>,
        detour: Option<Detour>,
    ) -> String {
        let values = match self.machine.values(values) {
            [] => "no value".into(),
            values => self.show_all(values),
        };
        if let Some(detour) = detour {
            return format!("Jump with {values}, {}", self.detour(detour));
        }
        let dropping = match self.waiting_inside(Depth::NOTHING) {
            Some(_) => format!("drop what is waiting{} and ", self.aside_on_waiting()),
            None => String::new(),
        };
        let context = self.subject().brief_context(to);
        if context == "□" {
            format!("Call the continuation: {dropping}end with {values}")
        } else if context.chars().count() <= LONGEST_QUOTED {
            format!("Call the continuation: {dropping}put {values} into {context}")
        } else {
            format!("Call the continuation: {dropping}put {values} into the work that it holds")
        }
    }

    /// Says which thunk of a `dynamic-wind` is called first, with its own name if it has one.
    fn detour(&self, detour: Detour) -> String {
        let (crosses, which, thunk) = match detour {
            Detour::Leaving(after) => ("leaves", "last", after),
            Detour::Entering(before) => ("enters", "first", before),
        };
        let words = format!("which {crosses} a dynamic-wind, so first call its {which} thunk");
        match self.machine.heap().owner(thunk) {
            Some(_) => format!("{words}, {}", self.show(thunk)),
            None => words,
        }
    }

    pub(super) fn raise(
        &self,
        value: Value,
        catcher: Option<Catcher>,
        detour: Option<Detour>,
    ) -> String {
        let raising = match self.machine.heap().error(value) {
            Some(error) => {
                format!("Raise the error {}", self.machine.inspector().brief(error.report))
            }
            None => format!("Raise {}", self.show(value)),
        };
        let Some(Catcher { node, wait, depth }) = catcher else {
            return format!("{raising}, which nothing catches");
        };
        if let Some(detour @ Detour::Leaving(_)) = detour {
            return format!("{raising}, {}", self.detour(detour));
        }
        if let Wait::Extent { kind: ExtentKind::Handler, .. } = wait {
            let form = self.form_on_line("with-exception-handler", node);
            return format!("{raising}: call the handler of {form}, and drop nothing");
        }
        let dropping =
            self.waiting_inside(depth).map_or(String::new(), |it| format!("drop {it}, and "));
        if let Wait::Extent { .. } = wait {
            let form = self.form_on_line(self.keyword_of(node), node);
            format!("{raising}: {dropping}try the clauses of {form}")
        } else {
            format!("{raising}: {dropping}end {}", self.form_on_line("check", node))
        }
    }

    pub(super) fn enclosure(&self, operator: Operator) -> (&'static str, String) {
        let (rule, sentence) = if operator == Operator::Wind {
            (
                "dynamic-wind",
                "Call the middle thunk. However it is left, the last one will be called",
            )
        } else if operator == Operator::WithHandler {
            ("handler", "Put the handler in force, and call the thunk")
        } else {
            ("values", "Call the thunk, whose values will go to the other procedure")
        };
        (rule, sentence.into())
    }

    pub(super) fn entering(&self, form: ControlForm, values: Operands) -> (&'static str, String) {
        let keyword = self.viewer.loaded.language.keywords(Kind::Control(form)).first().copied();
        let sentence = if form == ControlForm::Parameterize {
            let values: Vec<_> =
                self.machine.values(values).iter().skip(1).step_by(2).copied().collect();
            let parameters = if values.len() == 1 { "parameter" } else { "parameters" };
            format!("Give the {parameters} {} for as long as the body runs", self.show_all(&values))
        } else {
            "Begin the body, ready to catch what it raises".into()
        };
        (keyword.unwrap_or("enter"), sentence)
    }

    pub(super) fn leaving_extent(
        &self,
        extent: ExtentKind,
        node: NodeId,
        value: Value,
    ) -> (&'static str, String) {
        let value = self.show(value);
        match extent {
            ExtentKind::Catch => (
                self.keyword_of(node),
                format!("The body has the value {value}, so nothing is caught"),
            ),
            ExtentKind::Handler | ExtentKind::Escape => {
                ("handler", format!("The thunk has the value {value}, so drop the handler"))
            }
            ExtentKind::Handling => {
                ("handler", format!("The handler gives {value}, which is the value of the raise"))
            }
            ExtentKind::Parameters => (
                "parameterize",
                format!(
                    "The body has the value {value}, so the parameters go back to what they were"
                ),
            ),
            ExtentKind::Wind => (
                "dynamic-wind",
                format!(
                    "The middle thunk has the value {value}, so keep that and call the last one"
                ),
            ),
        }
    }

    pub(super) fn resumption(
        &self,
        resumption: ResumptionKind,
        value: Value,
    ) -> (&'static str, String) {
        let shown = self.show(value);
        match resumption {
            ResumptionKind::Give => {
                ("dynamic-wind", format!("Drop {shown}, and give the value that was kept"))
            }
            ResumptionKind::Call | ResumptionKind::Reenter => {
                ("begin", format!("Drop {shown}, and go on with the call that waits"))
            }
            ResumptionKind::Unwind => ("raise", format!("Drop {shown}, and go on raising")),
            ResumptionKind::Consume => match &self.machine.heap().unbundle(value)[..] {
                [] => ("values", "Call the other procedure with no arguments".into()),
                values => {
                    ("values", format!("Pass {} to the other procedure", self.show_all(values)))
                }
            },
            ResumptionKind::MakeParameter => (
                "parameter",
                format!("The converter gives {shown}, so make a parameter that holds that"),
            ),
            ResumptionKind::Parameterize => (
                "parameterize",
                format!("The converter gives {shown}, which the parameter is to hold"),
            ),
        }
    }

    pub(super) fn parameter_value(&self, value: Value, set_by: Option<NodeId>) -> String {
        let value = self.show(value);
        let Some(node) = set_by else { return format!("The parameter has its own value, {value}") };
        format!("The parameter has {value}, from {}", self.form_on_line("parameterize", node))
    }

    pub(super) fn choice(&self, alternative: NodeId, others: usize) -> String {
        let alternative = self.subject().brief_expression(alternative, self.machine.env());
        if others == 0 {
            return format!("Try {alternative}, the last alternative");
        }
        let others = text::counted(others, "other alternative");
        format!("Try {alternative}, and keep {others} to come back to")
    }

    pub(super) fn backtracking(&self, to: Option<NodeId>) -> String {
        let Some(amb) = to else { return "Fail, with no alternative left to go back to".into() };
        format!("Fail: drop what is waiting, and go back to {}", self.form_on_line("amb", amb))
    }

    /// Each name in `formals`, with the words for the value that it receives from `bundles`.
    fn shares(&self, formals: FormalsId, bundles: &[Value]) -> Vec<(String, String)> {
        let mut shares = vec![];
        for (list, &bundle) in self.tree.formals[formals].iter().zip(bundles) {
            let values = self.machine.heap().unbundle(bundle);
            for (index, target) in list.names.iter().enumerate() {
                let share = match &values[index..] {
                    [value, ..] if index < list.fixed() => self.show(*value),
                    [] => self.show(Value::Nil),
                    rest => format!("the list of {}", self.show_all(rest)),
                };
                shares.push((target.name.symbol.to_string(), share));
            }
        }
        shares
    }

    pub(super) fn reception(
        &self,
        formals: FormalsId,
        values: Operands,
        frame: NewFrame,
    ) -> String {
        let shares = self.shares(formals, self.machine.values(values));
        capitalized(self.bindings_of(&|index| shares[index].1.clone(), frame))
    }

    pub(super) fn definition_of_values(
        &self,
        formals: FormalsId,
        value: Value,
        frame: FrameId,
    ) -> String {
        let shares = self.shares(formals, &[value]);
        if shares.is_empty() {
            return "Define no name, as there is no value".into();
        }
        let bindings =
            some_of(shares.into_iter().map(|(name, share)| format!("{name} to {share}")));
        format!("Bind {bindings} in the current frame, {}", self.frame_name(frame))
    }
}

/// Whether a waiting expression is one that the term shows.
fn is_in_term(layer: &Layer) -> bool {
    !matches!(
        layer.wait,
        Wait::Return { .. }
            | Wait::Check { .. }
            | Wait::Extent { kind: ExtentKind::Escape | ExtentKind::Handling, .. }
    )
}
