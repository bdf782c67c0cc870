//! What the user has hidden in the diagram, and what they have asked to see.

use std::collections::BTreeSet;

use super::FrameNumber;
use crate::syntax::{Diagnostic, GlobalId, text};
use crate::view::Viewer;

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Tidying {
    hidden_names: BTreeSet<String>,
    hidden_frames: BTreeSet<FrameNumber>,
    shown_frames: BTreeSet<FrameNumber>,
    shows_finished: bool,
    has_all_arrows: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tidy {
    Hide,
    Show,
}

impl Tidying {
    /// Hides or shows `word`: a variable, a frame, `finished`, `hidden` or `all`, in that order.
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
            *self = Tidying { shows_finished: true, has_all_arrows: true, ..Tidying::default() };
            return Ok(());
        }
        match (tidy, frame, word) {
            (Tidy::Hide, ..) if is_variable => _ = self.hidden_names.insert(name.into()),
            (Tidy::Show, ..) if self.hidden_names.remove(name) => {}
            (Tidy::Hide, Some(frame), _) => _ = self.hidden_frames.insert(frame),
            (Tidy::Show, Some(frame), _) => {
                self.hidden_frames.remove(&frame);
                self.shown_frames.insert(frame);
            }
            (_, _, "finished") => {
                self.shows_finished = tidy == Tidy::Show;
                self.shown_frames.clear();
            }
            (Tidy::Show, _, "hidden") => self.hidden_names.clear(),
            _ if is_variable => {}
            _ => {
                let message = format!("there is no variable or frame {}", text::cut(word, 40));
                return Err(Diagnostic::invalid(message).suggesting(word, names));
            }
        }
        Ok(())
    }

    pub fn hides_any_name(&self) -> bool {
        !self.hidden_names.is_empty()
    }

    pub(super) fn hides_name(&self, name: &str) -> bool {
        self.hidden_names.contains(name)
    }

    pub(super) fn hides_frame(&self, frame: FrameNumber) -> bool {
        self.hidden_frames.contains(&frame)
    }

    pub(super) fn has_arrows_from(&self, frame: FrameNumber) -> bool {
        self.has_all_arrows || self.shown_frames.contains(&frame)
    }

    /// Whether a frame is drawn even when it has finished.
    pub(super) fn keeps(&self, frame: FrameNumber) -> bool {
        (self.shows_finished || self.shown_frames.contains(&frame)) && !self.hides_frame(frame)
    }
}

fn frame_named(viewer: &Viewer, word: &str) -> Option<FrameNumber> {
    if word == viewer.loaded.language.traits().outermost_frame {
        return Some(0);
    }
    word.strip_prefix(['E', 'e'])?.parse().ok()
}
