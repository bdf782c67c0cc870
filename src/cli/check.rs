//! `stepex check`.

use std::collections::HashSet;

use serde::Serialize;

use super::console::{Console, Stop};
use super::definition::{ProgramWords, Settings};
use super::input;
use crate::syntax::occurrences::{Names, Occurrence, Survey, Use};
use crate::syntax::{Diagnostic, FileId, Position, Problem, Span, VariableId};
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
) -> Result<(), Stop> {
    input::noted(input::required(words, settings)?.read_whole()?)
        .survey(|survey| check(survey, as_json, out))
}

fn check(survey: Survey, as_json: bool, out: &mut Console) -> Result<(), Stop> {
    let (tree, all) = (survey.tree, survey.all());
    tree.typing.warnings.iter().for_each(|warning| out.warn(warning));
    let types = tree.typing.names.iter().map(|(name, words)| Typed { name: name.as_str(), words });
    let types: Vec<_> = types.collect();
    let place = |span: Span| Place {
        position: tree.sources.position(span),
        file: (span.file != FileId::MAIN).then(|| tree.sources.file(span.file).name.as_str()),
    };
    let (name_of, binder_of) = (
        |id: VariableId| tree.symbol_of(id).as_str(),
        |id: VariableId| place(tree.variables[id].name.span),
    );
    // A macro or a loop may make several variables of one name in the text.
    let written_at = |id: VariableId| tree.variables[id].name.span;
    let used: HashSet<_> = all
        .iter()
        .filter_map(
            |each| if let Use::Bound(id) = each.usage { Some(written_at(id)) } else { None },
        )
        .collect();
    let binders = all
        .iter()
        .filter_map(|each| if let Use::Binding(id) = each.usage { Some(id) } else { None });
    let mut unused: Vec<_> = binders
        .filter(|id| !used.contains(&written_at(*id)) && !tree.variables[*id].implicit)
        .collect();
    unused.dedup_by_key(|id| written_at(*id));
    let (shadowings, (free, bound)) =
        (survey.shadowings(), survey.free_and_bound(tree.forms.iter().map(|form| form.node)));
    let first_free = all.iter().find(|each| each.usage == Use::Free);

    if as_json {
        let entry = |&Occurrence { name, usage }: &Occurrence| {
            let (kind, binder) = match usage {
                Use::Binding(_) => ("binding", None),
                Use::Bound(id) => ("bound", Some(binder_of(id))),
                Use::Free => ("free", None),
                Use::Builtin => return None,
            };
            Some(Entry { name: name.symbol.as_str(), place: place(name.span), kind, binder })
        };
        let shadowed = shadowings.iter().map(|&(inner, _)| name_of(inner)).collect();
        let (unused, occurrences) =
            (unused.into_iter().map(name_of).collect(), all.iter().filter_map(entry).collect());
        out.line(&to_json(&Report { free, bound, shadowed, unused, occurrences, types }))?;
        return first_free.map_or(Ok(()), |_| Err(Stop::Reported(Problem::Failure)));
    }

    let free_uses = all.iter().filter(|each| each.usage == Use::Free);
    let shadowing = |&(inner, outer): &(VariableId, VariableId)| {
        format!("{} at {}, by the one at {}", name_of(outer), binder_of(outer), binder_of(inner))
    };
    let sections: [(&str, Vec<String>); 4] = [
        (
            "free",
            free_uses
                .map(|each| format!("{} at {}", each.name.symbol, place(each.name.span)))
                .collect(),
        ),
        (
            "bound",
            (!bound.is_empty()).then(|| Vec::from_iter(bound).join(", ")).into_iter().collect(),
        ),
        ("shadowed", shadowings.iter().map(shadowing).collect()),
        (
            "unused",
            unused.into_iter().map(|id| format!("{} at {}", name_of(id), binder_of(id))).collect(),
        ),
    ];
    let types: Vec<_> = types.iter().map(|it| format!("{} : {}", it.name, it.words)).collect();
    let of_types = (!types.is_empty()).then_some(("types", types));
    for (title, rows) in sections.into_iter().chain(of_types) {
        let rows = if rows.is_empty() { "none".into() } else { rows.join("\n          ") };
        out.line(&format!("{:<10}{rows}", format!("{title}:")))?;
    }
    first_free.map_or(Ok(()), |Occurrence { name, .. }| {
        Err(Diagnostic::new(Problem::Failure, format!("{} is free", name.symbol))
            .at(&tree.sources, name.span)
            .into())
    })
}
