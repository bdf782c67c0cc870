//! The questions that are asked before text is lost, or a file is made by mistake.
//! A key that is not one of the answers leaves the question open.

use std::path::PathBuf;
use std::rc::Rc;

use super::response::Response;
use crate::files::recovery::{Fingerprint, OrphanedDraft};
use crate::platform::IS_IN_BROWSER;
use crate::tui::bars::hints::Hint;
use crate::tui::document::{Overwrite, SaveConflict};
use crate::tui::keys::Key;
use crate::tui::request::{Exit, Request, Save};

pub enum Confirm {
    /// The user has named a file that is not there.
    Begin {
        name: String,
        language: &'static str,
    },
    /// The user is leaving with unsaved edits.
    Leave(Exit),
    /// An earlier run of stepex left these edits of the file `name` unsaved.
    Recover {
        name: String,
        leftover: Rc<OrphanedDraft>,
        is_outdated: bool,
    },
    Overwrite {
        path: PathBuf,
        clash: SaveConflict,
        theirs: Fingerprint,
        then: Option<Exit>,
    },
}

impl Confirm {
    pub fn key(&self, key: Key) -> Response {
        let is_refusal = matches!(key, Key::Esc | Key::Char('n') | Key::Ctrl('C'));
        let request = match (self, key) {
            (Confirm::Leave(_) | Confirm::Overwrite { .. }, _) if is_refusal => {
                return Response::Close;
            }
            (Confirm::Begin { .. }, Key::Enter | Key::Char('y')) => return Response::Close,
            (Confirm::Begin { .. }, _) if is_refusal || key == Key::Char('q') => {
                Request::Exit(Exit::Quit)
            }
            // In a page, Ctrl-C is a copy that found nothing selected.
            (Confirm::Recover { .. }, Key::Ctrl('C')) if IS_IN_BROWSER => return Response::Stay,
            (Confirm::Recover { .. }, Key::Esc) => return Response::Close,
            (Confirm::Leave(exit), Key::Char('s' | 'y') | Key::Ctrl('S')) => {
                Request::Save(Save { then: Some(*exit), ..Save::IN_PLACE })
            }
            (Confirm::Leave(exit), Key::Char('d')) => Request::DropEdits(*exit),
            (Confirm::Recover { leftover, .. }, Key::Char('r' | 'y') | Key::Enter) => {
                Request::Recover(leftover.clone())
            }
            (Confirm::Recover { leftover, .. }, Key::Char('d')) => {
                Request::DropLeftover(leftover.clone())
            }
            (Confirm::Recover { .. }, Key::Char('q') | Key::Ctrl('C')) => Request::Exit(Exit::Quit),
            (Confirm::Overwrite { path, theirs, then, .. }, Key::Char('y')) => {
                let overwrite = Overwrite::Only(*theirs);
                Request::Save(Save { path: Some(path.clone()), overwrite, then: *then })
            }
            _ => return Response::Stay,
        };
        Response::CloseAnd(request)
    }

    pub fn question(&self) -> String {
        match self {
            Confirm::Begin { name, language } => {
                format!("There is no file {name}. Begin it, in {language}?")
            }
            Confirm::Leave(_) => "There are unsaved edits. Save them before leaving?".into(),
            Confirm::Recover { name, is_outdated, .. } => {
                let warning = if *is_outdated { ", but the file has changed since" } else { "" };
                format!("{name} has unsaved edits from last time{warning}. Recover them?")
            }
            Confirm::Overwrite { path, clash, .. } => {
                let why = match clash {
                    SaveConflict::ChangedOutside => "was changed by another program",
                    SaveConflict::OtherFile => "already exists",
                };
                format!("{} {why}. Overwrite it?", path.display())
            }
        }
    }

    pub fn hints(&self) -> Vec<Hint> {
        let drop = Hint::key(Key::Char('d'), "drop them");
        match self {
            Confirm::Leave(_) => {
                vec![Hint::key(Key::Char('s'), "save"), drop, Hint::key(Key::Esc, "stay")]
            }
            Confirm::Begin { .. } => {
                vec![Hint::key(Key::Enter, "begin it"), Hint::key(Key::Char('q'), "quit")]
            }
            Confirm::Recover { .. } => vec![
                Hint::key(Key::Char('r'), "recover"),
                drop,
                Hint::key(Key::Esc, "next time"),
                Hint::key(Key::Char('q'), "quit"),
            ],
            Confirm::Overwrite { .. } => {
                vec![Hint::key(Key::Char('y'), "overwrite"), Hint::key(Key::Esc, "keep it")]
            }
        }
    }
}
