//! What the commands of the table can ask of the screen.

use std::path::Path;
use std::rc::Rc;

use super::App;
use crate::debugger::commands::{Arrow, Screen};
use crate::debugger::{CodeLocation, Direction, Sought, Stride, predict};
use crate::lang::{Choice, Loader};
use crate::machine::{Passing, Scoping};
use crate::syntax::{Checking, Diagnostic, Order};
use crate::tui::notice::Notice;
use crate::tui::overlay::{Chooser, Overlay, PromptKind};
use crate::tui::request::{Exit, Save};
use crate::tui::score::Score;
use crate::tui::theme::Theme;

impl Screen for App {
    fn open_prompt(&mut self) {
        self.ask(PromptKind::Command, "");
    }

    fn open_menu(&mut self) {
        self.overlay = Some(Overlay::Chooser(Chooser::of_hints(self.hints())));
    }

    fn toggle_diagram(&mut self) {
        self.views.toggle_diagram();
    }

    fn open_diagram(&mut self) {
        self.views.open_diagram();
    }

    fn toggle_calls(&mut self) {
        self.views.toggle_calls();
    }

    fn toggle_scope_view(&mut self) {
        self.with_views(|views, context| views.toggle_contours(context));
    }

    fn toggle_both_models(&mut self) {
        let screen = self.area();
        let session = self.program.session();
        self.views.panes.toggle_both_models(session, screen);
        if self.views.panes.shows_both_models(session, screen)
            && let Some(obstacle) = &session.main.viewer.obstacle
        {
            self.notice = Notice::of_error(obstacle);
        }
    }

    fn toggle_zoom(&mut self) {
        self.views.panes.toggle_zoom();
    }

    fn toggle_images(&mut self) {
        self.views.toggle_images();
    }

    fn move_focus(&mut self, direction: Direction) {
        self.views.panes.move_focus(direction);
    }

    fn move_cursor(&mut self, arrow: Arrow) {
        if let Some(request) = self.with_views(|views, context| views.move_cursor(arrow, context)) {
            self.grant_pane(request);
        }
    }

    fn open_selected(&mut self) {
        match self.with_views(|views, mut context| views.panes.open(context.runs().main)) {
            Some(request) => self.grant_pane(request),
            None => {
                self.notice = Notice::status("Tab to Environment or Output, and choose with ↑ ↓")
            }
        }
    }

    fn search(&mut self, text: Option<&str>) -> Option<Sought> {
        self.sought = text.map(Sought::new).or(self.sought.take());
        let Some(sought) = self.sought.clone() else {
            if !self.with_views(|views, context| views.show_gaps(context)) {
                self.notice = Notice::status("Type the text to search for");
            }
            return None;
        };
        if self.shows_calls() {
            return Some(sought);
        }
        let outcome = self.with_views(|views, context| views.search(&sought, context));
        self.notice = match outcome {
            Ok(()) => Notice::status("/ and Enter find the next"),
            Err(pane) => Notice::Problem(format!("{sought} is not in {pane}")),
        };
        None
    }

    fn location_at_cursor(&mut self) -> Result<CodeLocation, Diagnostic> {
        self.source_cursor().location(self.program.session().main.tree())
    }

    fn toggle_breakpoint_at_cursor(&mut self) {
        let cursor = self.source_cursor();
        self.toggle_breakpoint(cursor);
    }

    fn toggle_play(&mut self) {
        self.toggle_playing();
    }

    fn play_faster(&mut self) {
        self.player.faster();
        self.tell_speed();
    }

    fn play_slower(&mut self) {
        self.player.slower();
        self.tell_speed();
    }

    fn toggle_predict(&mut self) {
        self.score = if self.score.is_some() { None } else { Some(Score::default()) };
    }

    fn ask_for_prediction(&mut self) -> bool {
        if self.score.is_none() || self.program.session().stride != Stride::All {
            return false;
        }
        let Some(question) = predict::question(&mut self.program.session_mut().main) else {
            return false;
        };
        self.ask(PromptKind::Guess(Rc::new(question)), "");
        true
    }

    fn set_theme(&mut self, name: Option<&str>) {
        let name = name.unwrap_or(self.theme.next_name());
        match Theme::named(name, self.theme.abilities) {
            Ok(theme) => {
                self.theme = theme;
                self.notice = Notice::Status(format!("Theme: {}", theme.name));
            }
            Err(error) => self.complain(&error),
        }
    }

    fn toggle_ascii(&mut self) {
        self.theme.abilities.is_ascii = !self.theme.abilities.is_ascii;
    }

    fn broken_program(&self) -> Option<Loader> {
        self.program.error.as_ref()?;
        let documents = self.program.documents.as_ref()?;
        Some(documents.with_edits(&documents.main().edited()))
    }

    fn edit(&mut self, file: Option<&str>) {
        self.open_editor(file);
    }

    fn set_language(&mut self, choice: Option<&'static Choice>) {
        match choice {
            Some(choice) => self.change_language(choice),
            None => {
                let languages = Chooser::of_languages(self.program.title.long);
                self.overlay = Some(Overlay::Chooser(languages));
            }
        }
    }

    fn save(&mut self, path: Option<&Path>) {
        self.save_document(Save { path: path.map(Path::to_path_buf), ..Save::IN_PLACE });
    }

    fn reload(&mut self) {
        self.reload_document();
    }

    fn rerun(&mut self) {
        if let Some(documents) = &mut self.program.documents {
            documents.main_mut().loader.events.truncate(0);
        }
        self.change_options(|_| {});
    }

    fn set_arguments(&mut self, words: &str) {
        self.change_arguments(words);
    }

    fn set_scoping(&mut self, scoping: Option<Scoping>) {
        let other = match self.program.loaded().program.scoping {
            Scoping::Static => Scoping::Dynamic,
            Scoping::Dynamic => Scoping::Static,
        };
        self.change_options(|options| options.scoping = scoping.unwrap_or(other));
    }

    fn set_passing(&mut self, passing: Option<Passing>) {
        let other = match self.program.loaded().program.passing {
            Passing::Value => Passing::Name,
            Passing::Name => Passing::Value,
        };
        self.change_options(|options| options.passing = Some(passing.unwrap_or(other)));
    }

    fn set_order(&mut self, order: Option<Order>) {
        let other = match self.program.loaded().tree().options.order {
            Order::LeftToRight => Order::RightToLeft,
            Order::RightToLeft => Order::LeftToRight,
        };
        self.change_options(|options| options.order = order.unwrap_or(other));
    }

    fn run_unchecked(&mut self) {
        self.change_options(|options| options.checking = Checking::Unchecked);
    }

    fn choose_example(&mut self) {
        self.leave(Exit::StartScreen);
    }

    fn begin_program(&mut self, choice: Option<&'static Choice>) {
        self.leave(Exit::New(choice));
    }
}

impl App {
    fn tell_speed(&mut self) {
        self.notice =
            Notice::Status(format!("Playing takes {} s a step", self.player.seconds_a_step()));
    }
}
