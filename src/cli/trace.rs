//! `stepex trace`.

use anstyle::Style;

use super::console::{CliError, Console, outcome_of};
use super::definition::{ProgramWords, Settings, StepRange};
use super::input;
use crate::machine::{Halt, Limits, Machine, Model};
use crate::syntax::Problem;
use crate::syntax::text::printable;
use crate::view::{Detail, FrameView, LastStep, Outlook, SumView, Terms, Viewer, Wording, sums};

const MOST_STEPS: u64 = 100_000;
/// Enough to see the repetition.
const STEPS_OF_ENDLESS: u64 = 1000;

pub fn main(
    words: &ProgramWords,
    settings: &Settings,
    range: StepRange,
    as_json: bool,
    out: &mut Console,
) -> Result<(), CliError> {
    let (viewer, limits) = input::viewer(words, settings)?;
    let model = settings.model();
    let is_for_reading = !as_json && range.to.is_none() && !settings.has_step_limit();
    let is_cut_short = is_for_reading && seems_endless(&viewer, limits, range.from);
    let most_steps = if is_cut_short { STEPS_OF_ENDLESS } else { settings.step_limit(MOST_STEPS) };
    let limits = range.limits(limits, most_steps)?;
    let mut machine = Machine::new(viewer.loaded.program.clone(), limits);
    let mut next = LastStep::at(&mut machine, model, range.from);
    while let Some(last_step) = next {
        let text = match as_json {
            true => viewer.state_json(&mut machine, model, &last_step) + "\n",
            false => readable(&viewer, &mut machine, model, &last_step, out.has_colour),
        };
        out.bytes(text.as_bytes())?;
        let step = machine.clock().steps(model);
        if range.to == Some(step) && step == limits.steps {
            return Ok(());
        }
        let goes_on = machine.halt().is_none() && range.to != Some(step);
        next = goes_on.then(|| LastStep::step(&mut machine, model));
    }
    outcome_of(&machine)
}

/// Whether the run goes on far beyond what could be printed from step `from`. Running is so much
/// quicker than printing that it pays to look ahead.
fn seems_endless(viewer: &Viewer, limits: Limits, from: u64) -> bool {
    const STEPS_AHEAD: u64 = 100 * MOST_STEPS;
    let steps = from.saturating_add(STEPS_AHEAD).min(limits.steps);
    let mut machine = Machine::new(viewer.loaded.program.clone(), Limits { steps, ..limits });
    machine.run_to_step(limits.model, u64::MAX);
    let is_at_limit = matches!(machine.halt(), Some(Halt::Failed(error)) if matches!(error.problem, Problem::Limit(_)));
    is_at_limit && machine.clock().steps(limits.model) > from.saturating_add(MOST_STEPS)
}

fn readable(
    viewer: &Viewer,
    machine: &mut Machine,
    model: Model,
    last_step: &LastStep,
    has_colour: bool,
) -> String {
    const LONGEST_VALUE: usize = 200;
    const MOST_FRAMES: usize = 12;
    let paint = |style: Style, text: &str| {
        if has_colour { format!("{style}{text}{style:#}") } else { text.into() }
    };
    let mut text = String::new();
    let mut row = |label: &str, content: &str| {
        let content = printable(content).replace('\n', "\n            ");
        let content = match content
            .split_once('«')
            .and_then(|(before, rest)| Some((before, rest.rsplit_once('»')?)))
        {
            Some((before, (redex, after))) => {
                format!("{before}«{}»{after}", paint(Style::new().invert(), redex))
            }
            None => content,
        };
        let style =
            if label.starts_with("step") { Style::new().bold() } else { Style::new().dimmed() };
        text += &format!("{} {content}\n", paint(style, &format!("{label:<11}")));
    };

    let outlook = viewer.outlook(machine, model, Detail::Full);
    if !last_step.displayed.is_empty() {
        row("  output", &format!("{:?}", last_step.displayed));
    }
    last_step.failures().for_each(|failure| row("  failed", &failure));
    let is_last = matches!(outlook, Outlook::Value(_));
    let earlier_results =
        &last_step.results[..last_step.results.len().saturating_sub(usize::from(is_last))];
    earlier_results.iter().for_each(|result| row("  result", result));
    let Terms { definitions, term } = viewer.terms(machine, model, Detail::Screen, last_step);
    row(&format!("step {}", machine.clock().steps(model)), &term.line.with_brackets());
    if model == Model::Subst {
        for definition in definitions {
            row("  where", &definition.line.with_brackets());
        }
    } else {
        let wording = Wording::Described(LONGEST_VALUE);
        let chain = viewer.chain(machine, machine.env(), MOST_FRAMES, wording, last_step);
        if chain.len() > 1 || chain.iter().any(|frame| !frame.bindings.is_empty()) {
            row("  env", &chain.iter().map(frame_in_brief).collect::<Vec<_>>().join(" → "));
        }
    }
    for SumView { sum, index, at, from, to, .. } in sums(machine, LONGEST_VALUE) {
        row("  sum", &format!("{sum} so far, at {index} = {at} of {from} … {to}"));
    }
    viewer.note(&outlook, last_step).into_iter().for_each(|note| row("  note", note));
    match outlook {
        Outlook::Step { rule, explanation, .. } => row("", &format!("[{rule}] {explanation}")),
        Outlook::Value(answer) => row("  value", &answer.text),
        Outlook::Error(error) => row("  error", &error.message),
    }
    text
}

fn frame_in_brief(frame: &FrameView) -> String {
    const MOST_BINDINGS: usize = 8;
    let defined = frame.bindings.iter().filter_map(|it| Some((&it.name, it.value.as_ref()?)));
    let mut bindings: Vec<_> = defined.map(|(name, value)| format!("{name} = {value}")).collect();
    if bindings.len() > MOST_BINDINGS {
        bindings.splice(..bindings.len() - MOST_BINDINGS, ["…".into()]);
    }
    format!("{} {{{}}}", frame.name, bindings.join(", "))
}
