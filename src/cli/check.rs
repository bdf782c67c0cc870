//! `stepex check`.

use foldhash::HashSet;
use serde::Serialize;

use super::console::{CliError, Console};
use super::definition::{ProgramWords, Settings};
use super::input;
use crate::lang::Loaded;
use crate::syntax::occurrences::{Names, Occurrence, Occurrences, Use};
use crate::syntax::{Diagnostic, FileId, Position, Problem, Span, Tree, VariableId};
use crate::view::to_json;

#[derive(Serialize)]
struct Report<'a> {
    free: Names,
    bound: Names,
    shadowed: Names,
    unused: Names,
    occurrences: Vec<Entry<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    types: Vec<Typed<'a>>,
}

#[derive(Serialize)]
struct Typed<'a> {
    name: &'static str,
    #[serde(rename = "type")]
    words: &'a str,
}

#[derive(Serialize)]
struct Entry<'a> {
    name: &'static str,
    #[serde(flatten)]
    place: Place<'a>,
    kind: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    binder: Option<Place<'a>>,
}

#[derive(Serialize)]
struct Place<'a> {
    #[serde(flatten)]
    position: Position,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
}

impl std::fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.file.iter().try_for_each(|file| write!(f, "{file}:"))?;
        write!(f, "{}:{}", self.position.line, self.position.col)
    }
}

pub fn main(
    words: &ProgramWords,
    settings: &Settings,
    as_json: bool,
    out: &mut Console,
) -> Result<(), CliError> {
    let loaded = input::noted(input::required(words, settings)?.read_whole()?);
    let tree = loaded.tree();
    tree.typing.warnings.iter().for_each(|warning| out.warn(warning));
    let findings = Findings::of(&loaded);
    if as_json {
        out.line(&to_json(&findings.report()))?;
    } else {
        for (title, rows) in findings.sections() {
            let rows = if rows.is_empty() { "none".into() } else { rows.join("\n          ") };
            out.line(&format!("{:<10}{rows}", format!("{title}:")))?;
        }
    }
    match findings.free_uses().next() {
        None => Ok(()),
        Some(_) if as_json => Err(CliError::Reported(Problem::Failure)),
        Some(Occurrence { name, .. }) => {
            let error = Diagnostic::new(Problem::Failure, format!("{} is free", name.symbol));
            Err(error.at(&tree.sources, name.span).into())
        }
    }
}

struct Findings<'a> {
    loaded: &'a Loaded,
    tree: &'a Tree,
    occurrences: Vec<Occurrence>,
    free: Names,
    bound: Names,
    /// Each inner variable, with the outer one that it hides.
    shadowings: Vec<(VariableId, VariableId)>,
}

impl<'a> Findings<'a> {
    fn of(loaded: &'a Loaded) -> Self {
        let (tree, survey) = (loaded.tree(), Occurrences { tree: loaded.tree() });
        let (free, bound) = survey.free_and_bound(tree.forms.iter().map(|form| form.node));
        Findings {
            loaded,
            tree,
            occurrences: survey.all(),
            free,
            bound,
            shadowings: survey.shadowings(),
        }
    }

    fn free_uses(&self) -> impl Iterator<Item = &Occurrence> {
        self.occurrences.iter().filter(|each| each.usage == Use::Free)
    }

    /// The unused variables. A macro or a loop may copy a binder, so they are compared by place.
    fn unused(&self) -> Vec<VariableId> {
        let mut binders = Vec::new();
        let mut used = HashSet::default();
        for occurrence in &self.occurrences {
            match occurrence.usage {
                Use::Binding(id) => binders.push(id),
                Use::Bound(id) => _ = used.insert(self.written_at(id)),
                Use::Free | Use::Builtin => {}
            }
        }
        binders.retain(|&id| !used.contains(&self.written_at(id)));
        binders.retain(|&id| !self.tree.variables[id].implicit && !self.loaded.is_open_to_eval(id));
        binders.retain(|&id| !self.tree.mentions.read_early.contains(&self.written_at(id)));
        binders.dedup_by_key(|id| self.written_at(*id));
        binders
    }

    fn written_at(&self, id: VariableId) -> Span {
        self.tree.variables[id].name.span
    }

    fn name_of(&self, id: VariableId) -> &'static str {
        self.tree.symbol_of(id).as_str()
    }

    fn place(&self, span: Span) -> Place<'a> {
        let sources = &self.tree.sources;
        let file = (span.file != FileId::MAIN).then(|| sources.file(span.file).name.as_str());
        Place { position: sources.position(span), file }
    }

    fn binder_of(&self, id: VariableId) -> Place<'a> {
        self.place(self.written_at(id))
    }

    fn types(&self) -> impl Iterator<Item = Typed<'a>> {
        self.tree.typing.names.iter().map(|(name, words)| Typed { name: name.as_str(), words })
    }

    fn report(&self) -> Report<'a> {
        let entry = |&Occurrence { name, usage }: &Occurrence| {
            let (kind, binder) = match usage {
                Use::Binding(_) => ("binding", None),
                Use::Bound(id) => ("bound", Some(self.binder_of(id))),
                Use::Free => ("free", None),
                Use::Builtin => return None,
            };
            Some(Entry { name: name.symbol.as_str(), place: self.place(name.span), kind, binder })
        };
        Report {
            free: self.free.clone(),
            bound: self.bound.clone(),
            shadowed: self.shadowings.iter().map(|&(inner, _)| self.name_of(inner)).collect(),
            unused: self.unused().into_iter().map(|id| self.name_of(id)).collect(),
            occurrences: self.occurrences.iter().filter_map(entry).collect(),
            types: self.types().collect(),
        }
    }

    /// Each section's title and rows.
    fn sections(&self) -> Vec<(&'static str, Vec<String>)> {
        let used_at =
            |it: &Occurrence| format!("{} at {}", it.name.symbol, self.place(it.name.span));
        let bound_at = |id| format!("{} at {}", self.name_of(id), self.binder_of(id));
        let hidden = |&(inner, outer)| {
            format!("{}, by the one at {}", bound_at(outer), self.binder_of(inner))
        };
        let bound = Vec::from_iter(self.bound.iter().copied()).join(", ");
        let mut sections = vec![
            ("free", self.free_uses().map(used_at).collect()),
            ("bound", if bound.is_empty() { vec![] } else { vec![bound] }),
            ("shadowed", self.shadowings.iter().map(hidden).collect()),
            ("unused", self.unused().into_iter().map(bound_at).collect()),
        ];
        let types: Vec<_> = self.types().map(|it| format!("{} : {}", it.name, it.words)).collect();
        if !types.is_empty() {
            sections.push(("types", types));
        }
        sections
    }
}
