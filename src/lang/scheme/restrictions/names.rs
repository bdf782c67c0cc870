//! Restrictions on which names are defined, used and assigned.

use super::site::Site;
use crate::lang::scheme::expand::is_blank;
use crate::lang::scheme::monitoring::is_signature_of;
use crate::lang::scheme::tokens;
use crate::machine::Scoping;
use crate::syntax::{Diagnostic, Global, Kind, Name, Problem, RecordOrigin, Symbol};

/// Rejects `(define (f x) (set! x 1))`.
pub fn assigned_parameter(site: Site) -> Option<Diagnostic> {
    let Kind::Set(target) = site.node().kind else { return None };
    let name = target.name.symbol;
    (!site.tree.variables[target.binder?].defined).then(|| {
        site.mistake(format!("set!: {name} was not made by define, so it cannot be changed"))
    })
}

/// Rejects `(define (f else) …)`.
pub fn keyword_as_variable(site: Site) -> Option<Diagnostic> {
    let variables = site.tree.scope_of(site.id)?.variables.iter();
    let is_keyword = |word| match word {
        "true" | "false" | "empty" => true,
        "time" => site.imported(word).is_some(),
        "require" | "quote" | "check-error" => false,
        _ => tokens::is_keyword(word) && site.imported(word).is_some(),
    };
    let mut names = variables.map(|&variable| site.tree.variables[variable].name);
    let name = names.find(|name| is_keyword(name.symbol.as_str()))?;
    let message = format!("{} is a keyword, so it cannot be the name of a variable", name.symbol);
    Some(site.tree.error(name.span, message))
}

/// Rejects `(define (first l) …)`.
pub fn taken_name(site: Site) -> Option<Diagnostic> {
    if site.parent().is_some() {
        return None;
    }
    let structure = match site.node().kind {
        Kind::Record(record) => Some(&site.tree.records[record]),
        _ => None,
    };
    let defined = site.tree.names_defined_by(site.id).map(|reference| reference.name);
    structure.map(|structure| structure.written_name).into_iter().chain(defined).find_map(|name| {
        let owner = match site.imported(name.symbol.as_str()) {
            Some(export) if export.library == site.dialect.language => site.dialect.title,
            Some(export) => export.library.name,
            None if is_signature_of_structure(site, name) => "the signature of a structure type",
            None => return None,
        };
        let message =
            format!("{} cannot be defined here, since {owner} has that name", name.symbol);
        Some(site.tree.error(name.span, message).help("choose another name"))
    })
}

/// Whether a structure defines `name` as a signature, as `my-ball` does `MyBall` and `MyBallOf`.
fn is_signature_of_structure(site: Site, name: Name) -> bool {
    let signature = name.symbol.as_str();
    let mut structures = site.tree.records.iter().filter(|record| {
        record.origin == RecordOrigin::TopLevel
            && record.span.file == name.span.file
            && record.name.as_str().starts_with(char::is_lowercase)
    });
    signature.starts_with(char::is_uppercase)
        && structures.any(|record| is_signature_of(signature, record.name))
}

/// Rejects `(frist l)`, `(posn 1 2)` and `(if x 1 else)`.
pub fn undefined(site: Site) -> Option<Diagnostic> {
    let (Kind::Variable(reference) | Kind::Set(reference)) = site.node().kind else { return None };
    let (id, name) = (reference.global()?, reference.name.symbol.as_str());
    let Global { initial, absence, .. } = &site.tree.globals[id];
    let is_posn = name == "posn" && site.imported("make-posn").is_some_and(|it| it.is_teaching());
    if site.context.globals.defined.contains_key(&id)
        || initial.is_some()
        || absence.as_ref().is_some_and(|why| why.problem == Problem::Unsupported && !is_posn)
        || site.is_blank(name)
        || site.program.scoping == Scoping::Dynamic
    {
        return None;
    }
    let mistake = |message: String| site.tree.error(reference.name.span, message);
    let what = if site.is_operator() { "function" } else { "variable" };
    let undefined = mistake(format!("{name}: this {what} is not defined"));
    let is_structure = site.tree.records.iter().any(|record| record.name.as_str() == name)
        && site.tree.global_names.has(Symbol::new(&format!("make-{name}")));
    Some(match absence.as_deref() {
        _ if is_structure || is_posn => {
            mistake(format!("{name} is a structure type, not a function or a value"))
                .help(format!("(make-{name} …) makes one"))
        }
        Some(why) if site.tree.globals[id].is_predefined || is_blank(name) => {
            why.clone().at(&site.tree.sources, reference.name.span)
        }
        Some(why) => Diagnostic { help: why.help.clone(), ..undefined },
        None if name == "unquote" && site.source() == "," => {
            mistake("a comma cannot stand here: the parts of a call are separated by spaces".into())
        }
        None if name == "struct" => undefined.help("a structure is defined with define-struct"),
        None if let Some(help) = site.dialect.later_level_with(name) => undefined.help(help),
        None => undefined.suggesting(name, names_in_reach(site)),
    })
}

/// The names to suggest for a misspelt name: the program's own, and then the imported ones.
fn names_in_reach(site: Site) -> Vec<&'static str> {
    let environment = &site.context.environment;
    let namespaces = environment.outward(site.module).map(|it| &environment.namespaces[it]);
    let required =
        namespaces.flat_map(|namespace| namespace.imports.keys().map(|name| name.as_str()));
    let mut imported =
        Vec::from_iter(required.chain(site.dialect.language.exports().map(|it| it.name)));
    imported.sort_unstable();
    let own = site.tree.variables.iter().map(|variable| variable.name.symbol.as_str());
    own.chain(imported).collect()
}
