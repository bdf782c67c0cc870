//! The example programs that are compiled into the binary.

use include_dir::{Dir, include_dir};

static PROGRAMS: Dir = include_dir!("$CARGO_MANIFEST_DIR/programs");

#[derive(Clone, Copy)]
pub struct Bundled {
    pub name: &'static str,
    pub text: &'static str,
}

impl Bundled {
    pub fn extension(self) -> &'static str {
        self.name.rsplit('.').next().unwrap_or_default()
    }

    /// The comment on the program's first line, after any `#lang`.
    pub fn description(self) -> &'static str {
        let first = self.text.lines().find(|line| !line.starts_with("#lang")).unwrap_or_default();
        first.trim_start_matches([';', '%', '(', '*']).trim_end_matches("*)").trim()
    }

    pub fn is_lesson(self) -> bool {
        self.name.starts_with("lesson-")
    }
}

/// The bundled programs, in the order of their names.
pub fn all() -> Vec<Bundled> {
    let bundled = |file: &'static include_dir::File| {
        Some(Bundled { name: file.path().to_str()?, text: file.contents_utf8()? })
    };
    let mut all: Vec<_> = PROGRAMS.files().filter_map(bundled).collect();
    all.sort_by_key(|each| each.name);
    all
}

pub fn named(name: &str) -> Option<Bundled> {
    all().into_iter().find(|each| each.name == name)
}
