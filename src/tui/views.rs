//! What fills the middle of the screen, and so gets the input that no overlay takes.

use ratatui::layout::{Constraint, Layout, Rect};

use super::bars::hints::Hint;
use super::calls::CallsView;
use super::contours::Contours;
use super::diagram::DiagramView;
use super::documents::Documents;
use super::editor::Editor;
use super::host::{Click, Picture, Wheel};
use super::keys::Keystroke;
use super::paint::{self, row};
use super::panes::{Panes, Share};
use super::player::Player;
use super::program::Program;
use super::request::{KeyUse, PaneRequest, Request};
use super::scenes::{SceneOptions, Shown, ShownRuns};
use super::theme::Theme;
use crate::debugger::commands::Arrow;
use crate::debugger::{Aspect, Sought};
use crate::syntax::{FileId, Span};

/// The views. The panes and the editor keep their state while hidden; the others start afresh.
#[derive(Default)]
pub struct Views {
    pub active: Active,
    pub panes: Panes,
    pub editor: Editor,
}

#[derive(Default)]
pub enum Active {
    /// The usual panes or, while the program cannot run, its error.
    #[default]
    Panes,
    Diagram(DiagramView),
    Calls(Box<CallsView>),
    Contours(Box<Contours>),
    Editor,
}

/// What a view needs in order to draw or to take a click. Scenes are made only if it asks.
pub struct Context<'a> {
    pub program: &'a mut Program,
    pub options: SceneOptions,
    pub theme: &'a Theme,
}

impl Context<'_> {
    pub fn runs(&mut self) -> ShownRuns<'_> {
        self.program.cached.shown(self.options, self.theme)
    }

    fn is_broken(&self) -> bool {
        self.program.error.is_some()
    }
}

impl Views {
    pub fn is_editing(&self) -> bool {
        matches!(self.active, Active::Editor)
    }

    pub fn key(&mut self, stroke: Keystroke, program: &mut Program) -> KeyUse {
        match &mut self.active {
            Active::Contours(contours) => contours.key(stroke.key),
            Active::Calls(calls) => calls.key(stroke.key),
            Active::Editor if let Some(document) = program.document_mut() => {
                self.editor.key(&mut document.buffer, document.loader.language, stroke)
            }
            _ => KeyUse::Ignored,
        }
    }

    pub fn paste(&mut self, text: &str, program: &mut Program) {
        if self.is_editing()
            && let Some(document) = program.document_mut()
        {
            self.editor.paste(&mut document.buffer, text);
        }
    }

    pub fn untype(&mut self, program: &mut Program) {
        if self.is_editing()
            && let Some(document) = program.document_mut()
        {
            self.editor.untype(&mut document.buffer);
        }
    }

    pub fn wheel(&mut self, wheel: Wheel, program: &Program) {
        let Wheel { at, rows, columns } = wheel;
        match &mut self.active {
            Active::Editor => self.editor.scroll_by(rows, columns),
            _ if program.error.is_some() => self.editor.scroll_by(rows, columns),
            Active::Panes => self.panes.wheel(wheel),
            Active::Diagram(_) | Active::Calls(_) if self.panes.is_at(at) => {
                self.panes.wheel(wheel)
            }
            Active::Diagram(diagram) => diagram.scroll_by(rows, columns),
            Active::Calls(calls) => calls.move_selection(rows),
            Active::Contours(contours) => contours.scroll_by(rows),
        }
    }

    pub fn click(&mut self, click: Click, mut context: Context) -> Option<Request> {
        match &mut self.active {
            Active::Editor => self.editor.click(&mut context.program.document_mut()?.buffer, click),
            _ if click.is_drag || context.is_broken() => {}
            Active::Contours(contours) => contours.click(click.at),
            Active::Diagram(diagram) if !self.panes.is_at(click.at) => {
                return diagram.click(click.at).map(Request::RunLine);
            }
            Active::Calls(calls) if !self.panes.is_at(click.at) => return calls.click(click.at),
            Active::Panes | Active::Diagram(_) | Active::Calls(_) => {
                return self.panes.click(click.at, context.runs().main).map(Request::Pane);
            }
        }
        None
    }

    pub fn move_cursor(&mut self, arrow: Arrow, mut context: Context) -> Option<PaneRequest> {
        if let Active::Diagram(diagram) = &mut self.active {
            diagram.pan(arrow);
            return None;
        }
        self.panes.move_cursor(arrow, context.runs().main)
    }

    /// Closes a view, or else puts the panes back as they start.
    pub fn escape(&mut self) {
        match self.active {
            Active::Panes => self.panes.reset(),
            _ => self.active = Active::Panes,
        }
    }

    /// Goes back to showing what the step is about.
    pub fn follow_step(&mut self) {
        self.panes.follow_step();
        match &mut self.active {
            Active::Diagram(diagram) => diagram.follow_step(),
            Active::Calls(calls) => calls.follow_step(),
            Active::Panes | Active::Contours(_) | Active::Editor => {}
        }
    }

    /// Lets the view do a little of any work that it has. Says whether it had some.
    pub fn work(&mut self, program: &mut Program) -> bool {
        match &mut self.active {
            Active::Calls(calls) => calls.work(program.session_mut()),
            _ => false,
        }
    }

    pub fn toggle_calls(&mut self) {
        self.active = match self.active {
            Active::Calls(_) => Active::Panes,
            _ => Active::Calls(Box::default()),
        };
    }

    pub fn show_trail(&mut self) {
        self.active = Active::Panes;
        self.panes.show_trail();
    }

    /// Puts the source's cursor on the next expression that is never evaluated, if any is marked.
    pub fn show_gaps(&mut self, mut context: Context) -> bool {
        let has_gap = self.panes.show_next_gap(context.runs().main);
        if has_gap {
            self.active = Active::Panes;
        }
        has_gap
    }

    /// Selects the next match in the focused pane. Fails with the name of what was searched.
    pub fn search(&mut self, sought: &Sought, mut context: Context) -> Result<(), &'static str> {
        self.active = Active::Panes;
        self.panes.search(sought, context.runs().main)
    }

    pub fn toggle_images(&mut self) {
        self.active = Active::Panes;
        self.panes.toggle_images();
    }

    pub fn toggle_diagram(&mut self) {
        match self.active {
            Active::Diagram(_) => self.active = Active::Panes,
            _ => self.open_diagram(),
        }
    }

    pub fn open_diagram(&mut self) {
        self.active = Active::Diagram(DiagramView::default());
    }

    pub fn toggle_contours(&mut self, context: Context) {
        match self.active {
            Active::Contours(_) => self.active = Active::Panes,
            _ => self.open_contours(context),
        }
    }

    fn open_contours(&mut self, mut context: Context) {
        let place = self.place_of_interest(&mut context);
        let near = if place.file == FileId::MAIN { place.range().start } else { 0 };
        let contours = Contours::new(context.program.loaded().clone(), near);
        self.active = Active::Contours(Box::new(contours));
    }

    /// Opens the editor at the error, or else at what the user is looking at.
    pub fn open_editor(&mut self, mut context: Context) {
        let offset = if context.is_broken() {
            context.program.turn_to_error().unwrap_or(0)
        } else {
            let place = self.place_of_interest(&mut context);
            context.program.turn_to(place.file);
            place.range().start
        };
        if let Some(document) = context.program.document_mut() {
            self.editor.place_cursor(&mut document.buffer, offset);
            self.active = Active::Editor;
        }
    }

    /// Resets the cursor and any view that refers to the old program's text or run.
    pub fn program_was_replaced(&mut self, context: Context) {
        self.panes.forget_cursor();
        match &mut self.active {
            Active::Contours(_) => self.open_contours(context),
            Active::Calls(calls) => **calls = CallsView::default(),
            Active::Panes | Active::Diagram(_) | Active::Editor => {}
        }
    }

    /// Where in the source the user is looking: at a selected name, the cursor or the redex.
    fn place_of_interest(&self, context: &mut Context) -> Span {
        let in_main = |offset| Span::new(FileId::MAIN, offset..offset);
        let place = match &self.active {
            Active::Contours(contours) => contours.selected_offset().map(in_main),
            _ => self.panes.source.place_of_interest(context.runs().main),
        };
        // An expression that is being tried is in no file that could be opened.
        let tried = context.program.session().main.loaded().tried().map(|(_, file)| file);
        place.filter(|place| Some(place.file) != tried).unwrap_or(in_main(0))
    }

    pub fn draw(&mut self, picture: &mut Picture, area: Rect, mut context: Context) {
        let theme = context.theme;
        if let Some(document) = context.program.document()
            && self.is_editing()
        {
            return self.editor.draw(picture, area, document, theme);
        }
        if let Some(document) = context.program.broken_document()
            && let Some(error) = &context.program.error
        {
            return self.editor.draw_error(&mut picture.cells, area, document, error, theme);
        }
        let cells = &mut picture.cells;
        if let Active::Contours(contours) = &mut self.active {
            return contours.draw(cells, area, theme);
        }

        self.work(context.program);
        let runs = context.runs();
        self.panes.begin_drawing();
        // Of compared runs, only the main one has its tree.
        if let Active::Calls(calls) = &mut self.active {
            let room = self.panes.draw_beside_picture(cells, area, runs.main, Share::Whole);
            return calls.draw(cells, room, runs);
        }
        let share = if runs.second.is_some() { Share::Half } else { Share::Whole };
        for (shown, heading, mut area) in side_by_side(area, runs) {
            if let Some(heading) = heading {
                let line;
                [line, area] =
                    Layout::vertical([Constraint::Length(1), Constraint::Fill(1)]).areas(area);
                paint::draw(cells, line, &row(format!(" {heading}"), theme.strong));
                cells.name("Run", line);
            }
            match &mut self.active {
                Active::Diagram(diagram) => {
                    let room = self.panes.draw_beside_picture(cells, area, shown, share);
                    diagram.draw(cells, room, shown);
                }
                _ => self.panes.draw(cells, area, shown, share),
            }
        }
    }

    pub fn hints(&self, program: &Program, player: &Player) -> Vec<Hint> {
        let mut hints = match &self.active {
            Active::Editor => {
                let files = program.documents.iter().flat_map(Documents::iter);
                return self.editor.hints(files.count() > 1);
            }
            Active::Contours(contours) => return contours.hints(),
            _ if let Some(error) = &program.error => {
                let mut hints = vec![Hint::command("edit", "edit")];
                if error.problem.can_be_waived() {
                    hints.push(Hint::command("unchecked", "step it anyway, and see it go wrong"));
                }
                hints.push(Hint::command("lang", "other language"));
                hints
            }
            Active::Diagram(diagram) => diagram.hints(&program.session().tidying),
            Active::Calls(calls) => calls.hints(),
            Active::Panes => self.panes.hints(program.session(), player),
        };
        // Someone who is writing a program needs the way back to it, however narrow the screen.
        let edit = hints.iter().position(|hint| hint.label == "edit");
        if let Some(edit @ 2..) = edit.filter(|_| program.is_unsaved()) {
            hints[2..=edit].rotate_right(1);
        }
        hints.extend([Hint::command("help", "help"), Hint::command("quit", "quit")]);
        hints
    }
}

/// Gives each run its area, and a heading if there are two. The main run comes last, so that
/// what the panes remember for the keys and the mouse is about that one.
fn side_by_side(area: Rect, runs: ShownRuns) -> Vec<(Shown, Option<String>, Rect)> {
    let Some((second, aspect)) = runs.second else { return vec![(runs.main, None, area)] };
    let [main_title, second_title] = match aspect {
        Aspect::Scope => [runs.main, second].map(|shown| shown.run.loaded().settings_in_words()),
        Aspect::Pass => ["by value".into(), "by name".into()],
        Aspect::Order => ["left to right".into(), "right to left".into()],
    };
    let [left, right] = Layout::horizontal([Constraint::Fill(1); 2]).areas(area);
    vec![(second, Some(second_title), right), (runs.main, Some(main_title), left)]
}
