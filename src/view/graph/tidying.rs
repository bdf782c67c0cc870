//! What the user has hidden in the diagram, left blank, or asked to see.

use std::collections::BTreeMap;

use super::FrameNumber;
use crate::syntax::{Diagnostic, GlobalId, text};
use crate::view::Viewer;

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Tidying {
    names: BTreeMap<String, Tidy>,
    frames: BTreeMap<FrameNumber, Tidy>,
    /// What the user has said of finished frames. Unless they have, those fold as room requires.
    finished: Option<Tidy>,
    /// Whether a large program's diagram has more than the current chain.
    pub(super) shows_unrelated: bool,
    pub(super) shows_all: bool,
    pub(super) has_blank_arrows: bool,
    /// The expression whose value is drawn in place of the frames.
    pub subject: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tidy {
    Hide,
    Show,
    Blank,
}

impl Tidying {
    /// Applies `tidy` to `word`: a variable, a frame, or else `finished`, `arrows`, `hidden` or `all`.
    pub fn change(&mut self, viewer: &Viewer, tidy: Tidy, word: &str) -> Result<(), Diagnostic> {
        let tree = viewer.loaded.tree();
        let locals = tree.variables.iter().map(|variable| variable.name.symbol.as_str());
        let given = viewer.loaded.program.given.iter().map(|(name, _)| name.as_str());
        let globals = (0..tree.globals.len() as u32).map(GlobalId);
        let aliases = globals.filter_map(|global| viewer.names.alias(global));
        let names = locals.chain(given).chain(aliases);
        let name = tree.options.case.symbol(word).as_str();
        let is_variable = names.clone().any(|known| known == name);
        let frame = frame_named(viewer, word);

        // A variable called `all` must not make everything else impossible to show.
        if tidy == Tidy::Show && word == "all" {
            let (finished, subject) = (Some(Tidy::Show), self.subject.take());
            *self = Tidying {
                finished,
                subject,
                shows_unrelated: true,
                shows_all: true,
                ..Tidying::default()
            };
            return Ok(());
        }
        match (tidy, frame, word) {
            (Tidy::Hide | Tidy::Blank, ..) if is_variable => {
                _ = self.names.insert(name.into(), tidy)
            }
            (Tidy::Show, ..) if self.names.get(name).is_some_and(|&it| it != Tidy::Show) => {
                self.names.remove(name);
            }
            (_, Some(frame), _) => _ = self.frames.insert(frame, tidy),
            (Tidy::Hide | Tidy::Show, _, "finished") => {
                self.finished = Some(tidy);
                self.frames.retain(|_, it| *it != Tidy::Show);
            }
            (Tidy::Blank | Tidy::Show, _, "arrows") => self.has_blank_arrows = tidy == Tidy::Blank,
            (Tidy::Show, _, "hidden") => {
                self.shows_unrelated |= !self.hides_any_name();
                self.names.retain(|_, it| *it != Tidy::Hide);
            }
            _ if is_variable => _ = self.names.insert(name.into(), tidy),
            _ => {
                let message = format!("there is no variable or frame {}", text::cut(word, 40));
                return Err(Diagnostic::invalid(message).suggesting(word, names));
            }
        }
        Ok(())
    }

    pub fn hides_any_name(&self) -> bool {
        self.names.values().any(|&it| it == Tidy::Hide)
    }

    pub(super) fn hides_name(&self, name: &str) -> bool {
        self.names.get(name) == Some(&Tidy::Hide)
    }

    pub(super) fn blanks_name(&self, name: &str) -> bool {
        self.names.get(name) == Some(&Tidy::Blank)
    }

    pub(super) fn pins_name(&self, name: &str) -> bool {
        self.names.get(name) == Some(&Tidy::Show)
    }

    pub(super) fn hides_frame(&self, frame: FrameNumber) -> bool {
        self.frames.get(&frame) == Some(&Tidy::Hide)
    }

    pub(super) fn blanks_frame(&self, frame: FrameNumber) -> bool {
        self.frames.get(&frame) == Some(&Tidy::Blank)
    }

    pub(super) fn has_arrows_from(&self, frame: FrameNumber) -> bool {
        self.shows_all || self.frames.get(&frame) == Some(&Tidy::Show)
    }

    /// Whether a frame that has finished is drawn even if there is no room.
    pub(super) fn pins_frame(&self, frame: FrameNumber) -> bool {
        self.finished == Some(Tidy::Show) || self.frames.get(&frame) == Some(&Tidy::Show)
    }

    pub(super) fn hides_finished(&self) -> bool {
        self.finished == Some(Tidy::Hide)
    }

    /// A procedure that only a hidden variable holds would seem to be held by nothing.
    pub(super) fn shows_unheld_procedures(&self) -> bool {
        let hides_frame = self.frames.values().any(|&it| it == Tidy::Hide);
        !(self.hides_finished() || self.hides_any_name() || hides_frame)
    }
}

fn frame_named(viewer: &Viewer, word: &str) -> Option<FrameNumber> {
    if word == viewer.loaded.language.traits().outermost_frame {
        return Some(0);
    }
    word.strip_prefix(['E', 'e'])?.parse().ok()
}
