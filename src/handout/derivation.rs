//! The rows of a handout.
//!
//! A state's rows are the definitions or bindings that are new or changed, the term, and what the step
//! from it prints. All of these are blank if the state is. A definition that a blank state brings is
//! not repeated in the next, since the student has written it.

use std::ops::Range;
use std::path::Path;

use foldhash::{HashMap, HashSet};
use unicode_width::UnicodeWidthChar;

use crate::advice::advised;
use crate::lang::{Mark, Printer};
use crate::machine::{Machine, Model};
use crate::syntax::text;
use crate::view::{Detail, FrameView, LastStep, Outlook, Terms, Viewer, Wording};

/// The columns of a row, which suit both A4 and US Letter.
pub const WIDTH: usize = 80;
/// The length at which a value, or the output of one stride, is cut.
const LONGEST_ASIDE: usize = 1000;

pub struct Derivation {
    pub title: String,
    pub settings: String,
    pub states: Vec<State>,
}

pub struct State {
    pub step: u64,
    /// Whether a top-level form has ended since the state before.
    pub starts_afresh: bool,
    pub rows: Vec<Row>,
}

#[derive(Clone, Default)]
pub struct Row {
    pub role: Role,
    /// Whether the state's number stands beside this row.
    pub has_number: bool,
    /// The text before the redex, in it, and after it.
    pub parts: [String; 3],
    pub rule: &'static str,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Role {
    Code,
    /// Bindings, output, a result or an error.
    Aside,
    /// A line for a student to write on.
    #[default]
    Blank,
}

/// What the handout has said so far, and need not say again.
#[derive(Default)]
struct Known {
    definitions: HashSet<String>,
    /// The bindings of each frame, by its name.
    frames: HashMap<String, HashSet<String>>,
}

impl Derivation {
    /// The states at `steps`, which are in order. The machine goes from tick 0 to the last of them.
    pub fn of(viewer: &Viewer, machine: &mut Machine, model: Model, steps: &[u64]) -> Derivation {
        let mut known = Known::default();
        let mut states = vec![];
        let mut form = None;
        for (index, &step) in steps.iter().enumerate() {
            machine.run_to_step(model, step);
            let mut rows = known.rows(viewer, machine, model);
            let is_running = machine.control().is_some();
            let starts_afresh = form.replace(machine.form()).is_some_and(|it| it != machine.form());
            if let Some(&next) = steps.get(index + 1) {
                rows.extend(outcomes(machine, model, next));
            }
            states.push(State { step, starts_afresh: starts_afresh && is_running, rows });
        }

        let loaded = &viewer.loaded;
        let file = loaded.tree().sources.iter().next().map_or("", |(_, file)| &file.name);
        // The handout is given to others, so it does not say where the file was kept.
        let name = Path::new(file).file_name().unwrap_or_default().to_string_lossy();
        let title = format!("{name} {}", loaded.arguments_in_words());
        let model = if model == Model::Env { "environments" } else { "substitution" };
        Derivation {
            title: title.trim().chars().map(text::visible).collect(),
            settings: format!("{model}, {}", loaded.settings_in_words()),
            states,
        }
    }

    /// The points from one row to the next: more if the derivation still fits one page that way.
    pub fn leading(&self) -> u32 {
        const POINTS_OF_A_PAGE: usize = 650;
        let rows = self.states.iter().flat_map(|state| &state.rows);
        let height: usize = rows.map(|row| if row.role == Role::Blank { 2 } else { 1 }).sum();
        let gaps = self.states.iter().filter(|state| state.starts_afresh).count();
        (POINTS_OF_A_PAGE / (height + gaps).max(1)).clamp(11, 16) as u32
    }
}

impl State {
    /// Leaves a line to write on for each row, and nothing else but the number.
    pub fn blank(&mut self) {
        self.rows.fill(Row::default());
        self.rows[0].has_number = true;
    }
}

impl Known {
    fn rows(&mut self, viewer: &Viewer, machine: &mut Machine, model: Model) -> Vec<Row> {
        let outlook = viewer.outlook(machine, model, Detail::Full);
        let no_step = LastStep::default();
        let Terms { definitions, term } = viewer.terms(machine, model, Detail::Full, &no_step);

        let is_news = |definition: &&Printer| {
            definition.line.range_of(Mark::Redex).is_some()
                || !self.definitions.contains(&definition.line.text)
        };
        let mut rows = Vec::from_iter(definitions.iter().filter(is_news).flat_map(code));
        self.definitions = definitions.into_iter().map(|it| it.line.text).collect();

        if model == Model::Env {
            let wording = Wording::Described(LONGEST_ASIDE);
            let chain = viewer.chain(machine, machine.env(), usize::MAX, wording, &no_step);
            for (index, frame) in chain.iter().enumerate().rev() {
                rows.extend(
                    self.news_of(frame, chain.get(index + 1)).iter().flat_map(|it| aside(it)),
                );
            }
        }

        let first_of_term = rows.len();
        rows.extend(code(&term));
        rows[first_of_term].has_number = true;
        let at_redex = rows.iter().position(|row| !row.parts[1].is_empty());
        rows[at_redex.unwrap_or(first_of_term)].rule = match outlook {
            Outlook::Step { rule, .. } => rule,
            Outlook::Value(_) => "value",
            Outlook::Error(_) => "error",
        };

        if let Outlook::Error(error) = outlook {
            rows.extend(aside(&advised(&error).brief()));
        }
        rows
    }

    /// A new frame, as in `E2 under GE: n = 3`, or the bindings that have changed in an old one.
    fn news_of(&mut self, frame: &FrameView, parent: Option<&FrameView>) -> Option<String> {
        let bindings = frame.bindings.iter();
        let bindings =
            bindings.filter_map(|it| Some(format!("{} = {}", it.name, it.value.as_ref()?)));
        let mut bindings = Vec::from_iter(bindings);
        let before = self.frames.insert(frame.name.clone(), bindings.iter().cloned().collect());
        bindings.retain(|binding| before.as_ref().is_none_or(|before| !before.contains(binding)));
        let (name, bindings) = (&frame.name, bindings.join(", "));
        match parent.filter(|_| before.is_none()) {
            Some(parent) if bindings.is_empty() => Some(format!("{name} under {}", parent.name)),
            Some(parent) => Some(format!("{name} under {}: {bindings}", parent.name)),
            None => (!bindings.is_empty()).then(|| format!("{name}: {bindings}")),
        }
    }
}

/// Runs on to `step`, and gives what is printed on the way and the values of the forms that end.
fn outcomes(machine: &mut Machine, model: Model, step: u64) -> Vec<Row> {
    let (mut displayed, mut results) = (String::new(), vec![]);
    while machine.halt().is_none() && machine.clock().steps(model) < step {
        let mut last_step = LastStep::step(machine, model);
        // The value of the last form is the last state.
        if machine.control().is_none() {
            last_step.results.pop();
        }
        if displayed.len() <= 4 * LONGEST_ASIDE {
            displayed += &last_step.displayed;
        }
        results.extend(last_step.failures());
        let value = |result: &String| format!("=> {}", text::cut(result, LONGEST_ASIDE));
        results.extend(last_step.results.iter().map(value));
    }
    let printed = (!displayed.is_empty()).then(|| text::cut(&displayed, LONGEST_ASIDE));
    let printed = printed.map(|output| format!("prints {output:?}"));
    printed.iter().chain(&results).flat_map(|words| aside(words)).collect()
}

fn code(printer: &Printer) -> Vec<Row> {
    let term = printer.as_written().layout_whole(WIDTH);
    wrapped(&term.text, term.range_of(Mark::Redex).unwrap_or_default(), Role::Code)
}

fn aside(words: &str) -> Vec<Row> {
    wrapped(&format!("  {}", words.replace('\n', "\n  ")), 0..0, Role::Aside)
}

/// The rows of `text`. A line that is too wide, as for a long string, goes on in the next row.
fn wrapped(text: &str, redex: Range<usize>, role: Role) -> Vec<Row> {
    let mut rows = vec![];
    let (mut row, mut column) = (Row { role, ..Row::default() }, 0);
    for (at, c) in text.char_indices() {
        let width = text::visible(c).width().unwrap_or(1);
        if c == '\n' || column + width > WIDTH {
            rows.push(std::mem::replace(&mut row, Row { role, ..Row::default() }));
            column = 0;
        }
        if c != '\n' {
            let is_indent = c == ' ' && row.parts[1].is_empty() && row.parts[0].trim().is_empty();
            let is_after = at >= redex.end && !row.parts[1].is_empty();
            let part = if is_after { 2 } else { usize::from(redex.contains(&at) && !is_indent) };
            row.parts[part].push(text::visible(c));
            column += width;
        }
    }
    rows.push(row);
    rows
}
