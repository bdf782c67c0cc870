//! Bookmarks: recording the user's place in a program, and returning to it.

use std::path::PathBuf;

use super::App;
use crate::lang::InputSource;
use crate::machine::Model;
use crate::tui::document::Document;
use crate::tui::host::BufferedHost;
use crate::tui::notice::Notice;
use crate::tui::opening::Bookmark;
use crate::tui::overlay::{Confirm, Overlay};
use crate::tui::views::Active;

impl App {
    pub fn bookmark(&self) -> Bookmark {
        let (Some(documents), session) = (self.documents(), self.program.session()) else {
            return Bookmark::default();
        };
        let (run, loader, edited) =
            (session.own_run(), &documents.main().loader, documents.current());
        let mut commands =
            Vec::from_iter((run.model() == Model::Subst).then(|| "model subst".into()));
        let tree = session.main.tree();
        commands.extend(session.breakpoints.all().iter().filter_map(|each| each.command(tree)));
        for (command, procedures) in
            [("skip", &session.selection.skipped), ("only", &session.selection.only)]
        {
            commands.extend(
                (!procedures.is_empty())
                    .then(|| format!("{command} {}", procedures.words.join(" "))),
            );
        }
        commands.extend(session.pins.texts().iter().map(|text| format!("pin {text}")));
        match self.views.active {
            Active::Diagram(_) => commands.push(match &session.tidying.subject {
                Some(subject) => format!("diagram {subject}"),
                None => "diagram".into(),
            }),
            Active::Calls(_) => commands.push("calls".into()),
            Active::Panes | Active::Contours(_) | Active::Editor => {}
        }
        let log = run.loaded().program.input.log();
        let is_typed = matches!(loader.input, InputSource::OnDemand);
        let typed = if is_typed { String::from_iter(&log.text) } else { String::new() };
        let cursor = || (edited.loader.file.name.clone(), edited.buffer.cursor);
        Bookmark {
            settings: Bookmark::settings_of(loader),
            drafts: documents.iter().filter_map(|it| it.drafts.own().map(PathBuf::from)).collect(),
            typed: typed.lines().map(String::from).collect(),
            has_input_ended: is_typed && log.is_closed,
            events: if log.events.is_live { log.events.to_string() } else { String::new() },
            commands,
            step: if self.program.has_edits_to_run() { 0 } else { run.step() },
            editing: self.views.is_editing().then(cursor),
        }
    }

    pub(super) fn resume(&mut self, bookmark: &Bookmark, host: &mut BufferedHost) {
        // Another tab may hold the edits by now, and the bookmark fits only the edited program.
        if !self.recover_drafts(&bookmark.drafts) {
            self.notice =
                Notice::status("The edits have since been saved, dropped or opened elsewhere");
            return;
        }
        let notice = std::mem::take(&mut self.notice);
        let lines = bookmark.typed.iter().map(|line| Some(line.as_str()));
        for line in lines.chain(bookmark.has_input_ended.then_some(None)) {
            self.program.cached.perform(|session| session.give_input(line));
        }
        bookmark.commands.iter().for_each(|line| self.run_line(line, host));
        if bookmark.step > 0 {
            self.run_line(&format!("goto {}", bookmark.step), host);
        }
        if !matches!(self.notice, Notice::Problem(_)) {
            self.notice = notice;
        }
        if let Some((name, cursor)) = &bookmark.editing {
            self.edit_at(name, *cursor);
        }
    }

    /// Recovers these drafts in order, as one may load the next. Says whether all were found.
    fn recover_drafts(&mut self, paths: &[PathBuf]) -> bool {
        paths.iter().all(|path| {
            let wanted = |document: &Document| {
                document.recoverable().into_iter().find(|leftover| leftover.path == *path)
            };
            let Some(documents) = &mut self.program.documents else { return false };
            documents.choose(|document| wanted(document).is_some());
            wanted(documents.current()).inspect(|leftover| self.take_back(leftover)).is_some()
        })
    }

    fn edit_at(&mut self, name: &str, cursor: usize) {
        if let Some(documents) = &mut self.program.documents {
            documents.choose_file(name);
            self.views.editor.place_cursor(&mut documents.current_mut().buffer, cursor);
            (self.views.active, self.overlay) = (Active::Editor, None);
        }
    }

    /// Asks before beginning a file that does not exist, since its name may be mistyped.
    pub(super) fn offer_to_begin(&mut self) {
        let Some(main) = self.documents().map(|documents| documents.main()) else { return };
        if main.is_new() && !main.is_unsaved() && self.overlay.is_none() {
            let name = main.loader.file.name.clone();
            self.edit_at(&name, 0);
            let language = self.program.title.long;
            self.overlay = Some(Overlay::Confirm(Confirm::Begin { name, language }));
        }
    }
}
