//! The debugger's screen, which holds the components together.
//!
//! This file routes the input, and does the work that waits for a pause.
//!
//! | File | Its job |
//! |---|---|
//! | `commands` | Runs commands, and grants the components' requests |
//! | `screen`, `in_page` | What the command table, and a web page, can ask of the screen |
//! | `changes` | Whatever changes the program |
//! | `playing` | A world that is being played |
//! | `saving` | Its files and their drafts |
//! | `bookmarks` | Where the user is, for a reload or a link |
//! | `draw` | Composes the screen |

mod bookmarks;
mod changes;
mod commands;
mod draw;
#[cfg(target_family = "wasm")]
mod in_page;
mod playing;
mod saving;
mod screen;

use ratatui::layout::Rect;
use web_time::{Duration, Instant};

use super::bars::caption::Caption;
use super::bars::hints::HintBar;
use super::bars::timeline::Timeline;
use super::documents::Documents;
use super::game::Game;
use super::host::{BufferedHost, Click, Input, Picture, Wheel};
use super::keys::{Key, Keystroke};
use super::notice::Notice;
use super::opening::Bookmark;
use super::overlay::{CommandHistory, Overlay, Prompt, PromptKind, Response};
use super::player::Player;
use super::program::Program;
use super::request::{Exit, KeyUse, Press};
use super::scenes::SceneOptions;
use super::score::Score;
use super::theme::Theme;
use super::views::{Active, Context, Views};
use crate::debugger::{Extras, Run, Sought};
use crate::machine::Runaway;
use crate::syntax::Diagnostic;
use crate::view::Outlook;

const DISK_CHECK_INTERVAL: Duration = Duration::from_millis(400);

pub struct App {
    program: Program,
    pub theme: Theme,
    views: Views,
    overlay: Option<Overlay>,
    caption: Caption,
    timeline: Timeline,
    hint_bar: HintBar,
    notice: Notice,
    history: CommandHistory,
    player: Player,
    game: Option<Game>,
    /// The score of the user's guesses, or `None` outside predict mode.
    score: Option<Score>,
    /// The address of the web page, for links.
    base: Option<String>,
    chores: IdleWork,
    /// The procedure that seemed not to stop, if the user has just stopped a long run.
    runaway: Option<Runaway>,
    /// The text of the latest search.
    sought: Option<Sought>,
    /// What was last drawn.
    pub picture: Picture,
    exit: Option<Exit>,
}

/// The work that is done while the user does nothing.
struct IdleWork {
    /// Whether the view may have work to do, or running ahead may yet learn the length of the run.
    is_exploring: bool,
    disk_checked: Instant,
    /// The expression to try again, now that the program has changed.
    to_try: Option<String>,
}

/// Whether a slice of work changed what the screen shows.
#[derive(PartialEq, Eq)]
pub enum Worked {
    Visibly,
    Unseen,
}

impl App {
    pub fn new(program: Program, theme: Theme, score: Option<Score>, base: Option<String>) -> App {
        let mut remarks = program.loaded().tree().remarks.clone();
        remarks.extend(program.document().and_then(|document| document.encoding().remark()));
        let notice = match &remarks[..] {
            [] => Notice::None,
            remarks => Notice::Status(remarks.join("; ")),
        };
        App {
            program,
            theme,
            views: Views::default(),
            overlay: None,
            caption: Caption::default(),
            timeline: Timeline::default(),
            hint_bar: HintBar::default(),
            notice,
            history: CommandHistory::default(),
            player: Player::new(),
            game: None,
            score,
            base,
            chores: IdleWork { is_exploring: true, disk_checked: Instant::now(), to_try: None },
            runaway: None,
            sought: None,
            picture: Picture::default(),
            exit: None,
        }
    }

    /// Goes to the bookmark, runs the command line's commands, and asks what must be asked before
    /// the first key.
    pub fn start(&mut self, bookmark: &Bookmark, commands: &[String], host: &mut BufferedHost) {
        // A long command shows its progress over this picture.
        self.draw(host.inner.area());
        self.resume(bookmark, host);
        for line in commands {
            self.run_line(line, host);
        }
        self.ask_for_missing_arguments();
        self.offer_recovery();
        self.offer_to_begin();
    }

    pub fn documents(&self) -> Option<&Documents> {
        self.program.documents.as_ref()
    }

    /// Where the user has asked to go, or `None` while they stay in this program.
    pub fn exit(&self) -> Option<Exit> {
        self.exit
    }

    /// Handles one input. A long run uses `host` to show its progress and to be stopped.
    pub fn handle(&mut self, input: Input, host: &mut BufferedHost) {
        if self.play_input(&input, host) {
            return;
        }
        // Any input may have started a new run.
        self.chores.is_exploring = true;
        match input {
            Input::PastedKey { text, .. } if self.overlay.is_none() && self.views.is_editing() => {
                self.views.paste(text, &mut self.program)
            }
            Input::Key(key) | Input::PastedKey { key, .. } => self.key(key, host),
            Input::Click(click) => self.click(click, host),
            Input::Wheel(wheel) => self.wheel(wheel),
            Input::Paste(text) => match &mut self.overlay {
                Some(Overlay::Prompt(prompt)) => prompt.paste(&text),
                Some(_) => {}
                None => self.views.paste(&text, &mut self.program),
            },
            Input::Untype => match &mut self.overlay {
                Some(Overlay::Prompt(prompt)) => prompt.untype(),
                Some(_) => {}
                None => self.views.untype(&mut self.program),
            },
            Input::Resized | Input::Release(_) | Input::Pointer(_) => {}
            Input::Closed => {
                self.keep_draft();
                self.exit = Some(Exit::Quit);
            }
        }
        self.try_again(host);
    }

    /// A key goes to the overlay, or else to the view, or else to the command table.
    fn key(&mut self, stroke: Keystroke, host: &mut BufferedHost) {
        self.notice = Notice::None;
        let key = stroke.key;
        // In the editor, Ctrl-Z is undo.
        let is_editing = self.overlay.is_none() && self.views.is_editing();
        if key == Key::Ctrl('Z') && !is_editing {
            return host.inner.suspend();
        }

        let screen = self.area();
        let response = match &mut self.overlay {
            Some(Overlay::Prompt(prompt)) => {
                prompt.key(stroke, &mut self.history, &mut self.program.session_mut().main)
            }
            Some(Overlay::Pager(pager)) => pager.key(key, screen),
            Some(Overlay::Checks(checks)) => checks.key(key),
            Some(Overlay::Chooser(chooser)) => chooser.key(key),
            Some(Overlay::Value(value)) => value.key(key),
            Some(Overlay::Confirm(confirm)) => confirm.key(key),
            None => return self.view_key(stroke, host),
        };
        self.respond(response, host);
    }

    fn respond(&mut self, response: Response, host: &mut BufferedHost) {
        match response {
            Response::Stay => {}
            Response::StayAndTell(notice) => self.notice = notice,
            Response::Close => self.overlay = None,
            Response::CloseAnd(request) => {
                self.overlay = None;
                self.grant(request, host);
            }
        }
    }

    fn view_key(&mut self, stroke: Keystroke, host: &mut BufferedHost) {
        match self.views.key(stroke, &mut self.program) {
            KeyUse::Used => {}
            KeyUse::Asks(request) => self.grant(request, host),
            KeyUse::Ignored => match stroke.key {
                Key::Esc | Key::Ctrl('C') if self.player.is_playing() => self.player.stop(),
                Key::Esc => self.views.escape(),
                Key::Ctrl('C') => self.notice = Notice::status("Nothing is running; q quits"),
                key => self.run_key(key, host),
            },
        }
    }

    fn wheel(&mut self, wheel: Wheel) {
        let has_caption = self.has_timeline();
        match &mut self.overlay {
            Some(Overlay::Pager(pager)) => pager.scroll_by(wheel.rows),
            Some(Overlay::Checks(checks)) => checks.menu.wheel(wheel.rows),
            Some(Overlay::Chooser(chooser)) => chooser.menu.wheel(wheel.rows),
            Some(Overlay::Value(value)) => value.wheel(wheel.rows),
            _ if has_caption && self.caption.contains(wheel.at) => {
                self.caption.scroll_by(wheel.rows)
            }
            _ => self.views.wheel(wheel, &self.program),
        }
    }

    /// Acts on a button. While a question is open, only the commands `examples` and `new` work.
    pub fn press(&mut self, press: Press, host: &mut BufferedHost) {
        self.chores.is_exploring = true;
        let line = match press {
            Press::Key(key) => return self.handle(Input::Key(key.into()), host),
            Press::Line(line) => line,
        };
        let is_leaving = ["examples", "new"].contains(&line.as_str());
        if matches!(self.overlay, Some(Overlay::Confirm(_))) && !is_leaving {
            return;
        }
        (self.notice, self.overlay) = (Notice::None, None);
        self.pause();
        // An export or a link must be of the edited text, and leaving the editor runs that text.
        if self.views.is_editing() && ["export", "share"].contains(&line.as_str()) {
            self.leave_editor();
        }
        self.run_line(&line, host);
    }

    fn click(&mut self, click: Click, host: &mut BufferedHost) {
        if let Some(press) = self.hint_bar.press_at(click.at).filter(|_| !click.is_drag) {
            return self.press(press, host);
        }
        if let Some(overlay) = &mut self.overlay {
            let response = match overlay {
                Overlay::Checks(checks) if !click.is_drag => checks.click(click.at),
                Overlay::Chooser(chooser) if !click.is_drag => chooser.click(click.at),
                Overlay::Value(value) if !click.is_drag => value.click(click.at),
                _ => Response::Stay,
            };
            return self.respond(response, host);
        }
        self.notice = Notice::None;
        let request = if self.has_timeline() && self.timeline.contains(click.at) {
            let runs = self.program.cached.shown(self.scene_options(), &self.theme);
            Some(self.timeline.click(click.at.x, runs))
        } else {
            self.with_views(|views, context| views.click(click, context))
        };
        if let Some(request) = request {
            self.grant(request, host);
        }
    }

    /// How long the loop may wait for an input before `work` has something to do.
    pub fn time_until_work(&self) -> Duration {
        if let Some(game) = &self.game {
            return game.time_until_work();
        } else if self.chores.is_exploring {
            return Duration::ZERO;
        }
        self.player.time_until_step().unwrap_or(Duration::MAX).min(DISK_CHECK_INTERVAL)
    }

    /// Does the most urgent piece of work. Each is short, so that no input waits long.
    pub fn work(&mut self, host: &mut BufferedHost) -> Worked {
        if self.game.is_some() {
            return if self.play_beat(host) { Worked::Visibly } else { Worked::Unseen };
        } else if self.player.take_due_step() {
            self.play_step(host);
            return Worked::Visibly;
        }
        if self.chores.disk_checked.elapsed() >= DISK_CHECK_INTERVAL {
            self.chores.disk_checked = Instant::now();
            let worked = self.check_disk();
            self.try_again(host);
            self.chores.is_exploring |= worked == Worked::Visibly;
            return worked;
        }
        if self.chores.is_exploring { self.explore() } else { Worked::Unseen }
    }

    /// Works on the view, or runs ahead. It follows every key, so it asks for no needless drawing.
    fn explore(&mut self) -> Worked {
        if self.views.work(&mut self.program) {
            return Worked::Visibly;
        }
        let totals_before = self.totals();
        self.chores.is_exploring = self.program.session_mut().explore();
        let has_new_total = self.totals() != totals_before;
        // The tree of calls shows more of what exploring has found than the totals.
        let is_tree_settled = self.shows_calls() && !self.chores.is_exploring;
        if has_new_total || is_tree_settled { Worked::Visibly } else { Worked::Unseen }
    }

    pub fn shows_calls(&self) -> bool {
        matches!(self.views.active, Active::Calls(_))
    }

    /// The length of each run, where that is known.
    fn totals(&self) -> Vec<Option<u64>> {
        self.program.session().runs().map(Run::total).collect()
    }

    fn play_step(&mut self, host: &mut BufferedHost) {
        self.run_line("step", host);
        let runs = self.program.cached.shown(self.scene_options(), &self.theme);
        let goes_on = runs.each().any(|shown| matches!(shown.scene.outlook, Outlook::Step { .. }));
        if !goes_on || self.overlay.is_some() {
            self.player.stop();
        }
    }

    /// The screen's area at the last drawing.
    fn area(&self) -> Rect {
        self.picture.cells.area
    }

    fn has_timeline(&self) -> bool {
        self.program.error.is_none() && !self.views.is_editing()
    }

    fn scene_options(&self) -> SceneOptions {
        const EARLIER_TERMS: u64 = 8;
        let extras = Extras {
            other_model: self.game.is_none()
                && self.views.panes.shows_both_models(self.program.session(), self.area()),
            graph: matches!(self.views.active, Active::Diagram(_)),
            earlier_terms: EARLIER_TERMS,
        };
        SceneOptions { extras, predicts: self.score.is_some() }
    }

    fn with_views<T>(&mut self, act: impl FnOnce(&mut Views, Context) -> T) -> T {
        let options = self.scene_options();
        act(&mut self.views, Context { program: &mut self.program, options, theme: &self.theme })
    }

    fn ask(&mut self, purpose: PromptKind, text: &str) {
        self.overlay = Some(Overlay::Prompt(Prompt::new(purpose, text)));
    }

    pub fn complain(&mut self, error: &Diagnostic) {
        self.notice = Notice::of_error(error);
    }
}
