//! What the start screen offers.

use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use crate::files::bundled::{self, Bundled};
use crate::files::disk;
use crate::files::recovery::{self, OrphanedDraft};
use crate::lang::{CHOICES, Choice, LANGUAGES};
use crate::syntax::text::{counted, cut};
use crate::tui::opening::{Bookmark, Opening};
use crate::tui::recents::{self, Record};

const MOST_RECENT: usize = 5;
const LONGEST_PREVIEW: usize = 8000;

pub struct Entry {
    pub heading: &'static str,
    pub name: String,
    pub detail: String,
    pub preview: String,
    pub action: Action,
}

#[derive(Clone, PartialEq)]
pub enum Action {
    ChooseLanguage,
    Open(Box<(Opening, Option<Bookmark>)>),
}

impl Action {
    fn open(opening: Opening, bookmark: Option<Bookmark>) -> Action {
        Action::Open(Box::new((opening, bookmark)))
    }
}

impl Entry {
    /// The draft that this entry opens, if the entry is listed under Unsaved.
    pub fn draft(&self) -> Option<&PathBuf> {
        let Action::Open(place) = &self.action else { return None };
        place.1.as_ref()?.drafts.first()
    }
}

pub fn programs(drafts: Option<&Path>) -> Vec<Entry> {
    let mut entries = vec![Entry {
        heading: "Your own",
        name: "New".into(),
        detail: "Write a program, in any language.".into(),
        preview: String::new(),
        action: Action::ChooseLanguage,
    }];
    let records = drafts.map(recents::all).unwrap_or_default();
    let leftovers = recovery::leftovers(drafts, |_| true);
    entries.extend(leftovers.iter().map(|leftover| unsaved(leftover, &records)));

    let is_listed = |record: &&Record| {
        let is_gone =
            matches!(&record.recent.opening, Opening::File { path, .. } if !disk::is_file(path));
        let is_unsaved = leftovers.iter().any(|it| record.recent.keys.contains(&it.label.key()));
        record.recent.is_users_own() && !is_gone && !is_unsaved
    };
    entries.extend(records.iter().filter(is_listed).take(MOST_RECENT).map(recent));

    let (lessons, examples): (Vec<_>, Vec<_>) =
        bundled::all().into_iter().partition(|it| it.is_lesson());
    entries
        .extend(lessons.into_iter().map(|lesson| example("Examples: lessons with notes", lesson)));
    for traits in LANGUAGES.iter().map(|language| language.traits()) {
        let own = examples.iter().filter(|each| traits.extensions.contains(&each.extension()));
        entries.extend(own.map(|&program| example(traits.title, program)));
    }
    entries
}

fn unsaved(leftover: &OrphanedDraft, records: &[Record]) -> Entry {
    let key = leftover.label.key();
    let recent = records.iter().map(|it| &it.recent).find(|it| it.keys.contains(&key));
    let part_of = match recent {
        Some(recent) if recent.keys[0] != key => format!(", in {}", recent.name),
        Some(recent) => folder_of(&recent.opening),
        None => String::new(),
    };
    // The size is shown because two drafts of one file differ in little else.
    let size = counted(leftover.text.chars().count(), "character");
    let bookmark = Bookmark {
        settings: recent.and_then(|it| it.settings.clone()),
        drafts: vec![leftover.path.clone()],
        ..Bookmark::default()
    };
    let own = recent.filter(|it| it.keys[0] == key);
    let name = own.map_or(&leftover.label.name, |it| &it.name).clone();
    let opening = recent.map_or(Opening::Draft { key: key.into() }, |it| it.opening.clone());
    Entry {
        heading: "Unsaved",
        name,
        detail: format!("Edited {}, {size}{part_of}", age_of(leftover.written)),
        preview: cut(&leftover.text, LONGEST_PREVIEW).into(),
        action: Action::open(opening, Some(bookmark)),
    }
}

fn recent(Record { recent, opened, .. }: &Record) -> Entry {
    // A link says by itself how it is to be run, and where it opens.
    let bookmark = Bookmark { settings: recent.settings.clone(), ..Bookmark::default() };
    let bookmark = Some(bookmark).filter(|_| !matches!(recent.opening, Opening::Link { .. }));
    Entry {
        heading: "Recent",
        name: recent.name.clone(),
        detail: format!("Opened {}{}", age_of(*opened), folder_of(&recent.opening)),
        preview: String::new(),
        action: Action::open(recent.opening.clone(), bookmark),
    }
}

fn example(heading: &'static str, program: Bundled) -> Entry {
    Entry {
        heading,
        name: program.name.into(),
        detail: program.description().into(),
        preview: program.text.into(),
        action: Action::open(Opening::Example { name: program.name.into() }, None),
    }
}

pub fn languages(drafts: Option<&Path>) -> Vec<Entry> {
    let entry = |choice: &Choice| Entry {
        heading: "A new program, in which language?",
        name: choice.title.into(),
        detail: choice.word.into(),
        preview: String::new(),
        action: Action::open(new_program(choice, drafts), None),
    };
    CHOICES.iter().map(entry).collect()
}

/// A new program, under a name that no draft has, so that it is not taken for an earlier one.
pub fn new_program(choice: &Choice, drafts: Option<&Path>) -> Opening {
    let paths = drafts.map(disk::files_in).unwrap_or_default();
    let taken =
        Vec::from_iter(paths.iter().filter_map(|path| recovery::Label::of(path)).map(|it| it.name));
    let numbered = (2..).map(|number| format!("untitled-{number}.{}", choice.extension));
    let mut names = [format!("untitled.{}", choice.extension)].into_iter().chain(numbered);
    let name = names.find(|name| !taken.contains(name)).unwrap_or_default();
    Opening::New { name, language: choice.word.into() }
}

fn folder_of(opening: &Opening) -> String {
    match opening {
        Opening::File { path, .. } if let Some(folder) = path.parent() => {
            format!(", in {}", folder.display())
        }
        Opening::Link { .. } => ", from a link".into(),
        _ => String::new(),
    }
}

fn age_of(time: SystemTime) -> String {
    let now = web_time::SystemTime::now().duration_since(web_time::UNIX_EPOCH).unwrap_or_default();
    let age = now.saturating_sub(time.duration_since(UNIX_EPOCH).unwrap_or_default());
    match (age.as_secs() / 60) as usize {
        0 => "just now".into(),
        minutes @ ..60 => format!("{} ago", counted(minutes, "minute")),
        minutes @ ..1440 => format!("{} ago", counted(minutes / 60, "hour")),
        minutes => format!("{} ago", counted(minutes / 1440, "day")),
    }
}
