//! The state of the screen, and its loop.

mod commands;
mod draw;
mod editing;
mod input;
mod pointer;
mod progress;

use std::collections::{HashMap, VecDeque};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::Start;
use super::contours::Contours;
use super::document::Document;
use super::editor::Editor;
use super::host::{Host, Input, Picture};
use super::panes::source::{self, TokenCache};
use super::panes::{Panes, Sight};
use super::prompt::Prompt;
use super::theme::Theme;
use crate::debugger::{Breakpoint, Extras, Run, Scene, Session, predict};
use crate::machine::Model;
use crate::syntax::{Diagnostic, Span};
use crate::view::Outlook;

const DISK_CHECK_INTERVAL: Duration = Duration::from_millis(400);
/// Milliseconds a step, when steps play by themselves.
const PACES: [u64; 7] = [4000, 2000, 1000, 500, 250, 100, 30];
/// From this width on, both models are shown unless the user says otherwise.
const WIDE: u16 = 120;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    Quit,
    Examples,
}

/// What fills the middle of the screen.
enum View {
    Panes,
    Diagram { scroll: isize, left: usize },
    Contours(Box<Contours>),
    Editor,
}

/// What takes the keys ahead of the view.
enum Overlay {
    Prompt(Prompt),
    Pager(Pager),
    Confirm(Confirm),
}

struct Pager {
    /// A title and a text; without them, the help.
    text: Option<(String, String)>,
    scroll: isize,
}

enum Confirm {
    Leave(Exit),
    Recover(String),
    Overwrite(PathBuf, &'static str),
}

/// A message that stays until the next key.
#[derive(Default)]
enum Notice {
    #[default]
    None,
    /// Why the run stopped, or what was done.
    Status(String),
    Result(String),
    Problem(String),
}

/// Whether the first answer given at each step was right.
type Score = HashMap<(Model, u64), bool>;

/// The scenes on screen, and what they were made for.
struct Scenes {
    extras: Extras,
    main: Scene,
    second: Option<Scene>,
    hides_answer: bool,
}

pub struct App {
    session: Session,
    document: Option<Document>,
    /// Why the edited text cannot run. The runs are then those of the last text that could.
    broken: Option<Diagnostic>,
    pub theme: Theme,
    view: View,
    overlay: Option<Overlay>,
    notice: Notice,
    panes: Panes,
    editor: Editor,
    tokens: TokenCache,
    scenes: Option<Scenes>,
    shows_both: Option<bool>,
    history: Vec<String>,
    /// Present in predict mode.
    score: Option<Score>,
    pace: usize,
    /// When the next step plays, while steps play by themselves.
    next_play: Option<Instant>,
    /// What was typed during a long run.
    typed_ahead: VecDeque<Input>,
    pub picture: Picture,
    exit: Option<Exit>,
    /// Where to go once a save has succeeded.
    exit_after_save: Option<Exit>,
}

impl App {
    pub fn new(Start { session, document }: Start, theme: Theme, predicts: bool) -> App {
        App {
            session,
            document,
            broken: None,
            theme,
            view: View::Panes,
            overlay: None,
            notice: Notice::None,
            panes: Panes::default(),
            editor: Editor::default(),
            tokens: TokenCache::default(),
            scenes: None,
            shows_both: None,
            history: vec![],
            score: predicts.then(Score::new),
            pace: 2,
            next_play: None,
            typed_ahead: VecDeque::new(),
            picture: Picture::default(),
            exit: None,
            exit_after_save: None,
        }
    }

    pub fn run(&mut self, commands: &[String], host: &mut dyn Host) -> Exit {
        self.draw(host.area());
        commands.iter().for_each(|line| self.run_line(line, host));
        self.ask_for_missing_arguments();
        self.offer_recovery();
        let (mut is_stale, mut is_exploring, mut disk_checked) = (true, true, Instant::now());
        loop {
            if let Some(exit) = self.exit {
                return exit;
            }
            let mut next = self.typed_ahead.pop_front().or_else(|| host.input(Duration::ZERO));
            if next.is_none() {
                if std::mem::take(&mut is_stale) {
                    // What is on screen is safe from a kill.
                    self.keep_draft();
                    self.draw(host.area());
                    host.show(&self.picture);
                }
                let until_play = self
                    .next_play
                    .map_or(DISK_CHECK_INTERVAL, |at| at.saturating_duration_since(Instant::now()));
                next = host.input(if is_exploring {
                    Duration::ZERO
                } else {
                    until_play.min(DISK_CHECK_INTERVAL)
                });
            }
            if let Some(input) = next {
                self.handle(input, host);
                (is_stale, is_exploring) = (true, true);
            } else if self.next_play.is_some_and(|at| at <= Instant::now()) {
                self.play_step(host);
                is_stale = true;
            } else if disk_checked.elapsed() >= DISK_CHECK_INTERVAL {
                disk_checked = Instant::now();
                if self.check_disk() {
                    (is_stale, is_exploring) = (true, true);
                }
            } else if is_exploring {
                is_exploring = self.session.explore();
                is_stale |= !is_exploring;
            }
        }
    }

    fn play_step(&mut self, host: &mut dyn Host) {
        self.next_play = Some(Instant::now() + Duration::from_millis(PACES[self.pace]));
        self.run_line("step", host);
        let Scenes { main, second, .. } = self.scenes();
        let goes_on = [main]
            .into_iter()
            .chain(second)
            .any(|scene| matches!(scene.outlook, Outlook::Step { .. }));
        if !goes_on || self.overlay.is_some() {
            self.next_play = None;
        }
    }

    fn shows_both(&self) -> bool {
        self.session.second().is_none()
            && self.shows_both.unwrap_or(self.picture.cells.area.width >= WIDE)
    }

    /// The scenes of the present moment, made afresh if anything has changed.
    fn scenes(&mut self) -> &Scenes {
        const EARLIER_TERMS: u64 = 8;
        let extras = Extras {
            other_model: self.shows_both(),
            graph: matches!(self.view, View::Diagram { .. }),
            earlier_terms: EARLIER_TERMS,
        };
        self.scenes.take_if(|scenes| {
            scenes.extras != extras || scenes.main.total != self.session.main.total()
        });
        let (session, predicts) = (&mut self.session, self.score.is_some());
        self.scenes.get_or_insert_with(|| {
            let hides_answer = predicts && predict::question(&mut session.main).is_some();
            let shown = |scene: Scene| if hides_answer { scene.without_giveaways() } else { scene };
            Scenes {
                main: shown(session.scene(extras)),
                second: session.second_scene(extras).map(shown),
                hides_answer,
                extras,
            }
        })
    }

    /// Each run as it is drawn, the main one first.
    fn sights<'a>(&'a mut self) -> Vec<Sight<'a>> {
        self.scenes();
        let (Some(scenes), shows_both) = (&self.scenes, self.shows_both()) else { return vec![] };
        let (tokens, theme, hides_answer) = (&self.tokens, &self.theme, scenes.hides_answer);
        let sight = |run: &'a Run, breakpoints: &'a [Breakpoint], scene: &'a Scene| Sight {
            run,
            breakpoints,
            scene,
            tokens,
            theme,
            hides_answer,
            shows_both,
        };
        let mut sights =
            vec![sight(&self.session.main, self.session.breakpoints.all(), &scenes.main)];
        if let Some((run, scene)) = self.session.second().zip(scenes.second.as_ref()) {
            sights.push(sight(run, &[], scene));
        }
        sights
    }

    /// The expression that the Source pane highlights.
    fn subject(&mut self) -> Option<Span> {
        source::subject(&self.scenes().main)
    }

    fn complain(&mut self, error: &Diagnostic) {
        self.notice = Notice::Problem(error.brief());
    }
}
