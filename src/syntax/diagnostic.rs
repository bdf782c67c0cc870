//! The one type of message about a program, and how it is drawn.

use std::ops::Range;
use std::rc::Rc;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::text::{cut, printable, visible};
use super::{SourceFile, Sources, Span, Symbol};
use crate::picture::Exhibit;

/// What kind of trouble a diagnostic reports; this decides the exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Problem {
    /// The program failed at run time, or a check said no.
    Failure,
    /// The run came to its end, but some of the program's checks failed on the way.
    FailedChecks,
    /// The program has called `exit` with a failing status. No handler catches this.
    Exit,
    /// The next step reads input that has yet to be given.
    NeedsInput,
    /// The program reads past the end of the input, which in its language ends the run.
    InputEnded,
    /// Wrong usage, an unreadable file or a syntax error.
    Invalid,
    /// A type error. `Diagnostic::suspect` is where the conflicting type came from.
    IllTyped,
    /// The language would not start the program, though stepex can step it: a name is unbound, say.
    Rejected,
    /// The program needs something that its language has and stepex lacks.
    Unsupported,
    /// A syntax error that more text could mend.
    Unfinished,
    /// Substitution was asked for, and cannot show the program.
    NeedsEnvironments,
    Limit(Limit),
    /// A bug in stepex itself: one of its invariants does not hold.
    Internal,
}

impl Problem {
    /// Whether the user can ask to step the program all the same.
    pub fn can_be_waived(self) -> bool {
        matches!(self, Problem::IllTyped | Problem::Rejected)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Steps,
    Memory,
    Output,
    /// The size of one number.
    Digits,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub problem: Problem,
    pub message: String,
    pub place: Option<(Rc<SourceFile>, Range<usize>)>,
    pub help: Option<String>,
    /// Where in the same file the mistake probably is, if that is not where it was noticed.
    /// The box keeps a `Diagnostic`, and so every `Result`, small.
    pub suspect: Option<Box<Range<usize>>>,
    /// The pictures that the message speaks of.
    pub exhibits: Rc<Vec<Exhibit>>,
    /// A message for the screen, in which large values are folded around what matters in them.
    pub folded: Option<Rc<String>>,
    /// What a handler would catch, in a language whose errors are constants such as `Div`.
    pub exception: Option<Symbol>,
}

impl Diagnostic {
    pub fn new(problem: Problem, message: impl Into<String>) -> Self {
        let (message, exhibits) = (message.into(), Rc::default());
        Diagnostic {
            problem,
            message,
            place: None,
            help: None,
            suspect: None,
            exhibits,
            folded: None,
            exception: None,
        }
    }

    pub fn invalid(message: impl Into<String>) -> Self {
        Self::new(Problem::Invalid, message)
    }

    /// The error for a feature that stepex lacks. `what` is a noun phrase, such as "a byte string".
    pub fn unsupported(what: &str) -> Self {
        Self::new(Problem::Unsupported, format!("{what} is not supported by stepex"))
    }

    /// The error for a bug in stepex. `what` describes the broken invariant.
    pub fn internal(what: &str) -> Self {
        let error = Self::new(Problem::Internal, format!("internal error: {what}"));
        error.help("this is a bug in stepex, not in the program")
    }

    pub fn within(self, file: &Rc<SourceFile>, range: Range<usize>) -> Self {
        Diagnostic { place: Some((file.clone(), range)), ..self }
    }

    pub fn at(self, sources: &Sources, span: Span) -> Self {
        self.within(sources.file(span.file), span.range())
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Diagnostic { help: Some(help.into()), ..self }
    }

    /// Points at a likelier place for the mistake, which `help` describes.
    pub fn suspecting(self, range: Range<usize>, help: String) -> Self {
        Diagnostic { suspect: Some(range.into()), ..self.help(help) }
    }

    /// The file and the byte at which to start mending.
    pub fn place_to_mend(&self) -> Option<(&Rc<SourceFile>, usize)> {
        let (file, noticed) = self.place.as_ref()?;
        let suspect = self.suspect.as_deref().filter(|_| self.problem != Problem::IllTyped);
        Some((file, suspect.unwrap_or(noticed).start))
    }

    /// Adds "did you mean" if one of `known` is close to `name`.
    pub fn suggesting<'a>(self, name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        match nearest(name, known) {
            Some(near) => self.help(format!("did you mean {near}?")),
            None => self,
        }
    }

    /// The message and its help, for a status line.
    pub fn brief(&self) -> String {
        match &self.help {
            Some(help) => {
                format!("{} ({})", self.message, help.replace("?\n", "? ").replace('\n', "; "))
            }
            None => self.message.clone(),
        }
    }

    /// The message as the screen has it, where there is no room for a large value.
    pub fn for_screen(&self) -> String {
        self.folded.as_deref().cloned().unwrap_or_else(|| self.brief())
    }

    /// The message with `FILE:LINE:COL` and the source underlined, in ANSI colours.
    pub fn render(&self) -> String {
        self.render_at(Level::ERROR)
    }

    pub fn render_as_warning(&self) -> String {
        self.render_at(Level::WARNING)
    }

    fn render_at(&self, level: Level) -> String {
        let mut group = Group::with_title(level.primary_title(printable(&self.message)));
        if let Some((file, range)) = &self.place {
            group = underline(group, file, range);
        }
        let Some(help) = self.help.as_deref().map(printable) else {
            return Renderer::styled().render(&[group]);
        };
        let groups = match (&self.place, &self.suspect) {
            (Some((file, _)), Some(suspect)) => {
                let titled = Group::with_title(Level::HELP.secondary_title(help));
                vec![group, underline(titled, file, suspect)]
            }
            _ => vec![group.element(Level::HELP.message(help))],
        };
        Renderer::styled().render(&groups)
    }
}

/// Underlines the part of `range` that lies on its first line.
fn underline<'a>(group: Group<'a>, file: &SourceFile, range: &Range<usize>) -> Group<'a> {
    const SHOWN_AFTER_START: usize = 400;
    let position = file.position(range.start);
    let Some(line) = file.line_range(position.line) else { return group };
    let start = range.start.min(line.end);
    let end = range.end.clamp(start, line.end);
    let safe = |text: &str| -> String {
        text.chars().map(|c| if c == '\t' { c } else { visible(c) }).collect()
    };
    let mut shown = safe(&file.text[line.start..start]);
    let from = shown.len();
    shown += &safe(&cut(&file.text[start..end], SHOWN_AFTER_START));
    let marked = from..shown.len();
    shown += &safe(&cut(&file.text[end..line.end], SHOWN_AFTER_START));
    shown.push(' ');
    let snippet = Snippet::source(shown).line_start(position.line).path(safe(&file.name));
    group.element(snippet.annotation(AnnotationKind::Primary.span(marked)))
}

/// The name among `known` that `name` is most likely a misspelling of.
fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_COMPARED: usize = 80;
    if name.len() > LONGEST_COMPARED {
        return None;
    }
    let tolerance = (name.chars().count() + 1) / 3;
    let lower = name.to_lowercase();
    known
        .into_iter()
        .filter(|other| *other != name && other.len().abs_diff(name.len()) <= tolerance)
        .map(|other| (strsim::osa_distance(&lower, &other.to_lowercase()), other))
        .filter(|&(distance, _)| distance <= tolerance.min(name.len().saturating_sub(2)))
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, other)| other)
}
