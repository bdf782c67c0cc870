//! A state as the JSON object that `trace --json` and `state` print.

use serde::{Serialize, Serializer};

use super::{
    Binding, Cutoffs, Detail, FrameView, LastStep, Outlook, StateView, SumView, Viewer, Wording,
};
use crate::machine::{CheckNumber, Machine, Model, Verdict};
use crate::syntax::{Diagnostic, FileId, Span, text};

/// The length at which a value in a frame or a sum is cut. The run's answer may be far longer.
const LONGEST_VALUE: usize = 10_000;
const LONGEST_CHAIN: usize = 20_000;

#[derive(Serialize)]
struct State<'a> {
    step: u64,
    term: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    definitions: Option<Vec<&'a str>>,
    redex: Option<Redex<'a>>,
    rule: Option<&'a str>,
    explanation: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    env: Option<Vec<Frame>>,
    sums: Vec<SumView>,
    #[serde(skip_serializing_if = "str::is_empty")]
    output: &'a str,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    results: &'a [String],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    checks: Vec<Check<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'a str>,
}

#[derive(Serialize)]
struct Redex<'a> {
    text: std::borrow::Cow<'a, str>,
    line: usize,
    col: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
}

#[derive(Serialize)]
struct Check<'a> {
    check: CheckNumber,
    passed: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'a str>,
}

fn check_json((number, verdict): &(CheckNumber, Verdict)) -> Check<'_> {
    let error = match verdict {
        Verdict::Passed => None,
        Verdict::Failed(failure) => Some(failure.message.as_str()),
    };
    Check { check: *number, passed: error.is_none(), error }
}

#[derive(Serialize)]
struct Frame {
    frame: String,
    #[serde(serialize_with = "as_map")]
    bindings: Vec<Binding>,
}

fn as_map<S: Serializer>(bindings: &[Binding], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(
        bindings.iter().filter_map(|binding| Some((&binding.name, binding.value.as_ref()?))),
    )
}

/// JSON on one line, in which no character can act on a terminal.
pub fn to_json(value: &impl Serialize) -> String {
    let json = serde_json::to_string(value).unwrap_or_else(|error| {
        // Only a type that JSON cannot hold fails, and that must not pass for an empty state.
        serde_json::json!({ "error": Diagnostic::internal(&error.to_string()).message }).to_string()
    });
    if json.is_ascii() && !json.contains('\x7f') {
        return json;
    }
    let escape =
        |c: char| if text::is_control(c) { format!("\\u{:04x}", c as u32) } else { c.into() };
    json.chars().map(escape).collect()
}

impl Viewer {
    pub fn state_json(&self, machine: &mut Machine, model: Model, last_step: &LastStep) -> String {
        let wording = Wording::Written(LONGEST_VALUE);
        let cutoffs = Cutoffs { detail: Detail::Full, most_frames: LONGEST_CHAIN, wording };
        let StateView { terms, outlook, note, sums, chain, .. } =
            self.state(machine, model, last_step, cutoffs);
        let frame = |view: FrameView| Frame { frame: view.name, bindings: view.bindings };
        let definitions = terms.definitions.iter().map(|definition| definition.line.text.as_str());
        let mut state = State {
            step: machine.clock().steps(model),
            term: &terms.term.line.text,
            definitions: (model == Model::Subst).then(|| definitions.collect()),
            redex: None,
            rule: None,
            explanation: None,
            env: (model == Model::Env).then(|| chain.into_iter().map(frame).collect()),
            sums,
            output: &last_step.displayed,
            results: &last_step.results,
            checks: last_step.verdicts.iter().map(check_json).collect(),
            note: note.as_deref(),
            value: None,
            error: None,
        };
        match &outlook {
            Outlook::Step { rule, explanation, redex } => {
                state.redex = Some(self.redex_json(*redex));
                state.rule = Some(rule);
                state.explanation = Some(explanation);
            }
            Outlook::Value(answer) => state.value = Some(&answer.text),
            Outlook::Error(diagnostic) => state.error = Some(&diagnostic.message),
        }
        to_json(&state)
    }

    fn redex_json(&self, span: Span) -> Redex<'_> {
        let sources = &self.loaded.tree().sources;
        let position = sources.position(span);
        let is_loaded = span.file != FileId::MAIN;
        Redex {
            text: text::cut(sources.text(span), LONGEST_VALUE),
            line: position.line,
            col: position.col,
            file: is_loaded.then(|| sources.file(span.file).name.as_str()),
        }
    }
}
