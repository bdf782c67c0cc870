//! The questions that stand between the user and losing text. Other keys leave them open.

use std::path::PathBuf;

use super::response::Response;
use crate::tui::bars::hints::Hint;
use crate::tui::document::{Clash, Overwrite};
use crate::tui::keys::Key;
use crate::tui::request::{Exit, Request, Save};

pub enum Confirm {
    /// The user is leaving with unsaved edits.
    Leave(Exit),
    /// This text was left unsaved by an earlier run of stepex.
    Recover(String),
    Overwrite {
        path: PathBuf,
        clash: Clash,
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
            (Confirm::Leave(exit), Key::Char('s' | 'y') | Key::Ctrl('S')) => {
                Request::Save(Save { then: Some(*exit), ..Save::IN_PLACE })
            }
            (Confirm::Leave(exit), Key::Char('d')) => Request::DropDraft { then: Some(*exit) },
            (Confirm::Recover(text), Key::Char('r' | 'y') | Key::Enter) => {
                Request::Recover(text.clone())
            }
            (Confirm::Recover(_), Key::Char('d')) => Request::DropDraft { then: None },
            (Confirm::Recover(_), Key::Char('q') | Key::Ctrl('C')) => Request::Exit(Exit::Quit),
            (Confirm::Overwrite { path, then, .. }, Key::Char('y')) => Request::Save(Save {
                path: Some(path.clone()),
                overwrite: Overwrite::Allowed,
                then: *then,
            }),
            _ => return Response::Stay,
        };
        Response::CloseAnd(request)
    }

    pub fn question(&self) -> String {
        match self {
            Confirm::Leave(_) => "There are unsaved edits. Save them before leaving?".into(),
            Confirm::Recover(_) => {
                "This program has unsaved edits from last time. Recover them?".into()
            }
            Confirm::Overwrite { path, clash, .. } => {
                let why = match clash {
                    Clash::ChangedOutside => "was changed by another program",
                    Clash::OtherFile => "already exists",
                };
                format!("{} {why}. Overwrite it?", path.display())
            }
        }
    }

    pub fn hints(&self) -> Vec<Hint> {
        let drop = Hint::new("d", "drop them");
        match self {
            Confirm::Leave(_) => vec![Hint::new("s", "save"), drop, Hint::new("Esc", "stay")],
            Confirm::Recover(_) => vec![Hint::new("r", "recover"), drop, Hint::new("q", "quit")],
            Confirm::Overwrite { .. } => {
                vec![Hint::new("y", "overwrite"), Hint::new("Esc", "keep it")]
            }
        }
    }
}
