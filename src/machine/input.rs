//! The program's standard input, and the files that it reads.
//!
//! All the text that has ever come in is kept in a log, which only grows, and a state says how much of it
//! has been read. So a replay reads the same text again, and nobody is asked twice.
//!
//! A file is read once, and what it held then is what every replay sees.
//!
//! A step that needs more than the log has fails with `Problem::NeedsInput`. Like any failure, that
//! changes nothing, so once there is more the step can be taken again.

use std::cell::{Ref, RefCell};
use std::rc::Rc;

use foldhash::HashMap;

use super::{Events, Fault, Halt, Machine, WindowState};
use crate::picture::{PICTURES_OF, Pasted};
use crate::syntax::{Diagnostic, Problem, SourceFile};

/// A program's standard input and files. Clones share the log.
#[derive(Clone, Default)]
pub struct Input {
    log: Rc<RefCell<InputLog>>,
    /// The reader of files, or `None` if the program is in no folder.
    open: Option<Rc<FileReader>>,
    files: Rc<RefCell<HashMap<String, FileContent>>>,
    pictures: Rc<RefCell<HashMap<String, Rc<Pasted>>>>,
}

type FileReader = dyn Fn(&str) -> FileContent;
type FileContent = Result<Rc<SourceFile>, Diagnostic>;

#[derive(Clone, Default)]
pub struct InputLog {
    pub text: Vec<char>,
    /// Whether the input has ended, so that no more text will come.
    pub is_closed: bool,
    pub events: Events,
}

impl Input {
    /// An input that has `text`, and will have no more.
    pub fn of(text: &str) -> Input {
        let input = Input::default();
        input.add(text);
        input.close();
        input
    }

    /// An input with the same text so far, to which more can be added without changing this one.
    pub fn copied(&self) -> Input {
        Input { log: Rc::new(RefCell::new(self.log().clone())), ..self.clone() }
    }

    pub fn with_files(self, open: impl Fn(&str) -> FileContent + 'static) -> Input {
        Input { open: Some(Rc::new(open)), ..self }
    }

    /// The content of the file at `path`, which is relative to the program.
    pub fn file(&self, path: &str) -> FileContent {
        let open =
            self.open.as_ref().ok_or_else(|| Diagnostic::invalid("there are no files here"))?;
        self.files.borrow_mut().entry(path.into()).or_insert_with(|| open(path)).clone()
    }

    /// The picture in the file at `path`, which is relative to the program.
    pub fn picture(&self, path: &str) -> Result<Rc<Pasted>, Diagnostic> {
        if let Some(known) = self.pictures.borrow().get(path) {
            return Ok(known.clone());
        }
        let all = Pasted::from_text(&self.file(&format!("{path}{PICTURES_OF}"))?.text)
            .map_err(Diagnostic::invalid)?;
        let [only] = <[Pasted; 1]>::try_from(all)
            .map_err(|_| Diagnostic::invalid(format!("{path} is no picture")))?;
        Ok(self.pictures.borrow_mut().entry(path.into()).or_insert(Rc::new(only)).clone())
    }

    pub fn log(&self) -> Ref<'_, InputLog> {
        self.log.borrow()
    }

    /// Adds `text` to the log. It must end a line, unless it is the last text.
    pub fn add(&self, text: &str) {
        self.log.borrow_mut().text.extend(text.chars());
    }

    pub fn change_events(&self, change: impl FnOnce(&mut Events)) {
        change(&mut self.log.borrow_mut().events)
    }

    pub fn close(&self) {
        self.log.borrow_mut().is_closed = true;
    }
}

pub fn needs_input() -> Fault {
    Diagnostic::new(Problem::NeedsInput, "The program is waiting for input").into()
}

/// The fault that ends the run as if it had come to its last form.
pub fn input_ended() -> Fault {
    Diagnostic::new(Problem::InputEnded, "The input has ended").into()
}

impl Machine {
    pub fn is_waiting_for_input(&self) -> bool {
        matches!(self.halt(), Some(Halt::Failed(error)) if error.problem == Problem::NeedsInput)
    }

    /// Whether the input that the run waits for is a world's next event.
    pub fn is_waiting_for_event(&self) -> bool {
        self.is_waiting_for_input() && self.world().window.state == WindowState::Idle
    }

    /// Goes back to just before the step that was waiting for input, if one was.
    pub fn retry_input(&mut self) {
        if self.is_waiting_for_input() {
            self.registers.halt = None;
            self.registers.clock.take_back(&self.registers.control.redex);
        }
    }
}
