//! One line of input, with history and completion for commands.

use std::rc::Rc;

use ratatui::layout::{Position, Rect};
use ratatui::text::Line;
use tui_input::{Input, InputRequest};

use super::response::Response;
use crate::debugger::commands::{Completions, completions};
use crate::debugger::predict::Question;
use crate::debugger::{Run, inspect};
use crate::syntax::{Symbol, text};
use crate::tui::bars::hints::Hint;
use crate::tui::host::Picture;
use crate::tui::keys::{Key, Keystroke};
use crate::tui::notice::Notice;
use crate::tui::paint::{self, row};
use crate::tui::request::{Exit, Request, Save};
use crate::tui::theme::Theme;

pub enum PromptKind {
    Command,
    Guess(Rc<Question>),
    /// The program's arguments, one for each of these parameters.
    Arguments(Vec<Symbol>),
    /// A line for the program to read, and the command to go on with once it has.
    Input {
        then: String,
    },
    FileName {
        then: Option<Exit>,
    },
    /// A new name for the variable `old`, which stands at byte `offset`.
    NewName {
        offset: usize,
        old: Symbol,
    },
}

impl PromptKind {
    fn label(&self) -> String {
        match self {
            PromptKind::Command => ":".into(),
            PromptKind::Guess(question) => format!("{} = ", question.subject),
            PromptKind::Arguments(parameters) => {
                let names: Vec<_> = parameters.iter().map(Symbol::to_string).collect();
                format!("Arguments for {}: ", text::cut(&text::listed(&names), 40))
            }
            PromptKind::Input { .. } => "Input: ".into(),
            PromptKind::FileName { .. } => "Save as: ".into(),
            PromptKind::NewName { old, .. } => format!("Rename {old} to: "),
        }
    }

    fn hint(&self) -> &'static str {
        match self {
            PromptKind::Command => "Tab completes, ↑ recalls, Esc cancels ",
            PromptKind::Guess(_) => "type the value, then Enter ",
            PromptKind::Input { .. } => {
                "a line, then Enter; Ctrl-D ends the input; Esc looks around "
            }
            PromptKind::Arguments(_) => "integers, then Enter ",
            PromptKind::FileName { .. } | PromptKind::NewName { .. } => "Esc cancels ",
        }
    }
}

/// The commands that have been typed, oldest first and each once. It outlives any one prompt.
#[derive(Default)]
pub struct CommandHistory(Vec<String>);

impl CommandHistory {
    fn add(&mut self, line: &str) {
        self.0.retain(|earlier| earlier != line);
        if !line.is_empty() {
            self.0.push(line.into());
        }
    }
}

pub struct Prompt {
    purpose: PromptKind,
    input: Input,
    /// How far back in the history the line is from; 0 for a line of the user's own.
    age: usize,
    /// The user's own line, while an older one is shown.
    own_line: String,
}

impl Prompt {
    pub fn new(purpose: PromptKind, text: &str) -> Prompt {
        Prompt { purpose, input: Input::new(text.into()), age: 0, own_line: String::new() }
    }

    /// The hints for a web page's buttons. In a terminal, the prompt takes the hints' line.
    pub fn hints(&self) -> Vec<Hint> {
        let mut hints = vec![Hint::key(Key::Enter, "done")];
        match self.purpose {
            PromptKind::Input { .. } => hints.extend([
                Hint::key(Key::Ctrl('D'), "end the input"),
                Hint::key(Key::Esc, "look around"),
            ]),
            PromptKind::Command => hints.extend([
                Hint::key(Key::Esc, "cancel"),
                Hint::key(Key::Tab, "complete"),
                Hint::key(Key::Up, "recall"),
            ]),
            _ => hints.push(Hint::key(Key::Esc, "cancel")),
        }
        hints
    }

    pub fn untype(&mut self) {
        let Some(last) = self.input.cursor().checked_sub(1) else { return };
        let kept = self.input.value().chars().enumerate().filter(|&(index, _)| index != last);
        self.input = Input::new(kept.map(|(_, c)| c).collect()).with_cursor(last);
    }

    /// Handles a key. Tab completes commands, and the names that are in scope in `run`.
    pub fn key(
        &mut self,
        stroke: Keystroke,
        history: &mut CommandHistory,
        run: &mut Run,
    ) -> Response {
        match (stroke.key, &self.purpose) {
            (Key::Esc | Key::Ctrl('C'), _) => return Response::Close,
            (Key::Enter, _) => return self.submit(history),
            // A presenter's clicker has no Enter.
            (Key::PageDown, PromptKind::Guess(_)) => return self.submit(history),
            (Key::Ctrl('D'), PromptKind::Input { then }) if self.input.value().is_empty() => {
                return Response::CloseAnd(Request::GiveInput { line: None, then: then.clone() });
            }
            (Key::Tab, PromptKind::Command) => return self.complete(run),
            (Key::Up, PromptKind::Command) => self.recall(history, self.age + 1),
            (Key::Down, PromptKind::Command) => self.recall(history, self.age.saturating_sub(1)),
            _ => _ = edit_for(stroke).map(|edit| self.input.handle(edit)),
        }
        Response::Stay
    }

    pub fn paste(&mut self, text: &str) {
        const LONGEST: usize = 4000;
        for c in text.trim().chars().take(LONGEST) {
            self.input.handle(InputRequest::InsertChar(if c.is_whitespace() { ' ' } else { c }));
        }
    }

    fn submit(&self, history: &mut CommandHistory) -> Response {
        let line = self.input.value().trim().to_string();
        Response::CloseAnd(match &self.purpose {
            PromptKind::Command => {
                history.add(&line);
                Request::RunLine(line)
            }
            PromptKind::Guess(question) => {
                Request::Guess { question: question.clone(), guess: line }
            }
            PromptKind::Input { then } => {
                Request::GiveInput { line: Some(self.input.value().into()), then: then.clone() }
            }
            PromptKind::Arguments(_) => Request::SetArguments(line),
            PromptKind::FileName { .. } if line.is_empty() => {
                return Response::StayAndTell(Notice::status("The file needs a name"));
            }
            PromptKind::FileName { then } => {
                Request::Save(Save { path: Some(line.into()), then: *then, ..Save::IN_PLACE })
            }
            PromptKind::NewName { offset, .. } => Request::Rename { offset: *offset, new: line },
        })
    }

    fn recall(&mut self, CommandHistory(lines): &CommandHistory, age: usize) {
        if self.age == 0 {
            self.own_line = self.input.value().into();
        }
        self.age = age.min(lines.len());
        let line = if self.age == 0 { &self.own_line } else { &lines[lines.len() - self.age] };
        self.input = Input::new(line.clone());
    }

    /// Completes the last word as far as it is certain, and tells of the choices that are left.
    fn complete(&mut self, run: &mut Run) -> Response {
        const MOST_CHOICES: usize = 24;
        let line = self.input.value();
        let Completions { start, words } = completions(line, &inspect::names_in_scope(run));
        let Some(shared) = words.iter().copied().reduce(common_start) else {
            return Response::Stay;
        };
        let is_whole_command = words.len() == 1 && start == 0;
        let space = if is_whole_command { " " } else { "" };
        self.input = Input::new(format!("{}{shared}{space}", &line[..start]));
        if words.len() == 1 {
            return Response::Stay;
        }
        Response::StayAndTell(Notice::Result(words[..words.len().min(MOST_CHOICES)].join("  ")))
    }

    pub fn draw(&self, picture: &mut Picture, area: Rect, theme: &Theme) {
        let cells = &mut picture.cells;
        let label = row(format!(" {}", self.purpose.label()), theme.strong);
        cells.name("Prompt", area);
        cells.say(format!("{} {}", self.purpose.label(), self.purpose.hint()));
        let label_width = (label.width() as u16).min(area.width * 2 / 3);
        paint::draw(cells, Rect { width: label_width, ..area }, &label);

        let field = Rect { x: area.x + label_width, width: area.width - label_width, ..area };
        if self.input.value().is_empty() {
            paint::draw_right(cells, field, &row(self.purpose.hint(), theme.faint));
        }
        let hidden = self.input.visual_scroll(usize::from(field.width).saturating_sub(1));
        paint::draw_scrolled(cells, field, &Line::from(self.input.value()), hidden);

        let column = self.input.visual_cursor().saturating_sub(hidden);
        let cursor = Position::new(field.x + column as u16, area.y);
        picture.cursor = area.contains(cursor).then_some(cursor);
    }
}

/// The edit that a key makes to the line, with the usual bindings of a shell's prompt.
fn edit_for(stroke: Keystroke) -> Option<InputRequest> {
    Some(match stroke.key {
        Key::Char(character) => InputRequest::InsertChar(character),
        Key::Left if stroke.is_by_word() => InputRequest::GoToPrevWord,
        Key::Right if stroke.is_by_word() => InputRequest::GoToNextWord,
        Key::Backspace if stroke.is_by_word() => InputRequest::DeletePrevWord,
        Key::Delete if stroke.is_by_word() => InputRequest::DeleteNextWord,
        Key::Left | Key::Ctrl('B') => InputRequest::GoToPrevChar,
        Key::Right | Key::Ctrl('F') => InputRequest::GoToNextChar,
        Key::Home | Key::Ctrl('A') => InputRequest::GoToStart,
        Key::End | Key::Ctrl('E') => InputRequest::GoToEnd,
        Key::Backspace | Key::Ctrl('H') => InputRequest::DeletePrevChar,
        Key::Delete => InputRequest::DeleteNextChar,
        Key::Ctrl('W') => InputRequest::DeletePrevWord,
        Key::Ctrl('U') => InputRequest::DeleteLine,
        Key::Ctrl('K') => InputRequest::DeleteTillEnd,
        Key::Ctrl('Y') => InputRequest::Yank,
        _ => return None,
    })
}

fn common_start<'a>(first: &'a str, second: &'a str) -> &'a str {
    let shared = first.chars().zip(second.chars()).take_while(|(a, b)| a == b);
    &first[..shared.map(|(c, _)| c.len_utf8()).sum()]
}
