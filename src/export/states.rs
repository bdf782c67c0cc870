//! The data of a page.

use serde::Serialize;

use super::calls::{Call, calls};
use super::diagrams::{Change, Diagrams, Stroke};
use super::pictures::{Picture, Pictures};
use super::pool::Pool;
use super::sources::{self, File};
use crate::advice::advised;
use crate::lang::{Mark, Marked, Printer};
use crate::machine::{Halt, Limits, Machine, Model};
use crate::syntax::{Diagnostic, Problem, Span, text};
use crate::view::graph::{Tidying, graph};
use crate::view::{
    Cutoffs, Detail, FinishedSum, FrameView, Images, LastStep, Levels, Outlook, StateView, SumView,
    Terms, Viewer, Wording, levels, redex_span,
};

/// The page has no layout of its own, so terms come broken for a narrow and a wide screen.
const WIDTHS: [usize; 2] = [36, 60];
const MOST_FRAMES: usize = 30;
const MOST_LEVELS: usize = 12;
const LONGEST_VALUE: usize = 200;

#[derive(Clone, Copy)]
pub struct Excerpt {
    pub model: Model,
    pub from: u64,
    pub to: Option<u64>,
}

#[derive(Serialize)]
pub struct Run {
    title: String,
    settings: String,
    files: Vec<File>,
    model: &'static str,
    env: Track,
    subst: Option<Track>,
    /// Why substitution cannot show the program, if it cannot.
    obstacle: Option<String>,
    texts: Pool<String>,
    frames: Pool<FrameView>,
    sums: Pool<SumView>,
    finished_sums: Pool<FinishedSum>,
    stacks: Pool<Stack>,
    strokes: Pool<Stroke>,
    pngs: Pool<String>,
    calls: Vec<Call>,
}

#[derive(Serialize)]
struct Stack {
    calls_waiting: usize,
    /// The innermost calls: each one's title and frame, as indexes into `Run::texts`.
    levels: Vec<[usize; 2]>,
    rest: Option<String>,
}

#[derive(Serialize)]
struct Track {
    first: u64,
    /// The output before the first state.
    output: String,
    states: Vec<State>,
}

/// One state. Its numbers index `Run::texts`, or the pool that the field is named after.
#[derive(Serialize)]
struct State {
    tick: u64,
    /// The definitions, then the term.
    terms: Vec<Term>,
    /// Where the redex is: the file's index, and the range in UTF-16 units.
    at: Option<[usize; 3]>,
    /// The rule's name, `value` or `error`, and what there is to say about it.
    says: [usize; 2],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    frames: Vec<usize>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    sums: Vec<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    finished_sum: Option<usize>,
    #[serde(skip_serializing_if = "String::is_empty")]
    printed: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    images: Option<Gallery>,
    /// Only environments have `stack` and `diagram`. Substitution borrows the same moment's.
    #[serde(skip_serializing_if = "Option::is_none")]
    stack: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    diagram: Option<Change>,
}

#[derive(Serialize)]
struct Gallery {
    title: String,
    pictures: Vec<Picture>,
}

/// A term's layout at each of `WIDTHS`, or one if they are the same.
type Term = Vec<Layout>;

/// A term's lines, as indexes into `Run::texts`, and its marked ranges in UTF-16 units.
#[derive(Serialize, PartialEq)]
struct Layout(Vec<usize>, Vec<(usize, usize, Mark)>);

struct Recorder<'a> {
    viewer: &'a Viewer,
    limits: Limits,
    texts: Pool<String>,
    frames: Pool<FrameView>,
    sums: Pool<SumView>,
    finished_sums: Pool<FinishedSum>,
    stacks: Pool<Stack>,
    diagrams: Diagrams,
    pictures: Pictures,
}

pub fn record(
    viewer: &Viewer,
    limits: Limits,
    Excerpt { model, from, to }: Excerpt,
) -> Result<Run, Diagnostic> {
    let mut machine = Machine::new(viewer.loaded.program.clone(), limits);
    let mut clock_at = |step: u64| {
        machine.run_to_step(model, step);
        machine.clock()
    };
    let (first, last) = (clock_at(from), clock_at(to.unwrap_or(u64::MAX)));
    if let Some(Halt::Failed(limit)) = machine.halt().filter(|_| to != Some(limits.steps))
        && matches!(limit.problem, Problem::Limit(_))
    {
        return Err((**limit).clone());
    }
    if first.steps(model) < from {
        let end = first.steps(model);
        return Err(Diagnostic::invalid(format!("the run ends at step {end}, before --from")));
    }

    let limits = Limits { steps: u64::MAX, ..limits };
    let mut recorder = Recorder {
        viewer,
        limits,
        texts: Pool::default(),
        frames: Pool::default(),
        sums: Pool::default(),
        finished_sums: Pool::default(),
        stacks: Pool::default(),
        diagrams: Diagrams::default(),
        pictures: Pictures::default(),
    };
    let mut track = |model: Model| {
        recorder.track(model, if from == 0 { 0 } else { first.steps(model) }, last.steps(model))
    };
    let (env, subst) = (track(Model::Env), viewer.obstacle.is_none().then(|| track(Model::Subst)));
    let Recorder { texts, frames, sums, finished_sums, stacks, diagrams, pictures, .. } = recorder;
    let files = sources::files(viewer);
    Ok(Run {
        title: [files[0].name.clone(), viewer.loaded.arguments_in_words()].join("  ").trim().into(),
        settings: viewer.loaded.settings_in_words(),
        model: if model == Model::Env { "env" } else { "subst" },
        obstacle: viewer.obstacle.as_ref().map(|obstacle| obstacle.message.clone()),
        files,
        env,
        subst,
        texts,
        frames,
        sums,
        finished_sums,
        stacks,
        strokes: diagrams.strokes,
        pngs: pictures.pngs,
        calls: calls(viewer, limits, model, [first, last].map(|clock| clock.steps(model))),
    })
}

fn utf16_len(text: &str) -> usize {
    text.encode_utf16().count()
}

impl Recorder<'_> {
    fn track(&mut self, model: Model, first: u64, last: u64) -> Track {
        let mut machine = Machine::new(self.viewer.loaded.program.clone(), self.limits);
        let mut last_step = LastStep::at(&mut machine, model, first).unwrap_or_default();
        let output = text::printable(machine.transcript()).into();
        last_step.printed.clear();
        let mut states = vec![self.state(&mut machine, model, &last_step)];
        for _ in first..last {
            let last_step = LastStep::step(&mut machine, model);
            states.push(self.state(&mut machine, model, &last_step));
        }
        Track { first, output, states }
    }

    fn state(&mut self, machine: &mut Machine, model: Model, last_step: &LastStep) -> State {
        let viewer = self.viewer;
        let wording = Wording::Described(LONGEST_VALUE);
        let cutoffs = Cutoffs { detail: Detail::Screen, most_frames: MOST_FRAMES, wording };
        let StateView {
            terms: Terms { definitions, term },
            outlook,
            note,
            sums,
            finished_sum,
            chain,
        } = viewer.state(machine, model, last_step, cutoffs);
        let (heading, words) = match &outlook {
            Outlook::Step { rule, explanation, .. } => (*rule, explanation),
            Outlook::Value(answer) => ("value", &answer.text),
            Outlook::Error(error) => ("error", &advised(error).brief()),
        };
        let failures: String =
            last_step.failures().map(|failure| format!("✗ {failure}. ")).collect();
        let images = match viewer.world(machine) {
            Some(world) => Some(Images { title: world.title, exhibits: vec![world.exhibit] }),
            None => viewer.images(machine, last_step),
        };
        State {
            tick: machine.clock().ticks,
            terms: definitions.iter().chain([&term]).map(|each| self.term(each)).collect(),
            at: redex_span(machine).map(|span| self.place(span)),
            says: [self.texts.add(heading.into()), self.texts.add(failures + words)],
            frames: chain.into_iter().map(|frame| self.frames.add(frame)).collect(),
            sums: sums.into_iter().map(|sum| self.sums.add(sum)).collect(),
            finished_sum: finished_sum.map(|sum| self.finished_sums.add(sum)),
            printed: text::printable(&last_step.printed).into(),
            note: note.map(|note| self.texts.add(note)),
            images: images.map(|images| self.gallery(images)),
            stack: (model == Model::Env).then(|| self.stack(machine)),
            diagram: (model == Model::Env).then(|| {
                self.diagrams.add(&graph(viewer, machine, last_step, &Tidying::default()))
            }),
        }
    }

    fn gallery(&mut self, Images { title, exhibits }: Images) -> Gallery {
        let pictures = exhibits.into_iter().map(|exhibit| self.pictures.add(exhibit)).collect();
        Gallery { title, pictures }
    }

    fn stack(&mut self, machine: &Machine) -> usize {
        let Levels { shown, rest } = levels(self.viewer, machine, 0, MOST_LEVELS);
        let names = shown.into_iter().map(|level| [level.title, level.frame]);
        let levels = names.map(|pair| pair.map(|text| self.texts.add(text))).collect();
        self.stacks.add(Stack { calls_waiting: machine.calls_waiting(), levels, rest })
    }

    fn place(&self, span: Span) -> [usize; 3] {
        let [start, end] = sources::units(self.viewer, span);
        [span.file.index(), start, end]
    }

    fn term(&mut self, printer: &Printer) -> Term {
        let layout = |width: usize| {
            let Marked { text, marks } = printer.as_written().layout(width);
            let marks = marks.into_iter().filter(|(_, mark)| *mark != Mark::Tag);
            let marks = marks.map(|(range, mark)| {
                (utf16_len(&text[..range.start]), utf16_len(&text[..range.end]), mark)
            });
            let lines = text.split('\n').map(|line| self.texts.add(line.into()));
            Layout(lines.collect(), marks.collect())
        };
        let mut layouts = Vec::from(WIDTHS.map(layout));
        layouts.dedup();
        layouts
    }
}
