//! Restrictions on which names are defined, used and assigned.

use super::site::Site;
use crate::lang::scheme::tokens;
use crate::syntax::*;

/// `(define x 1) (define x 2)`
pub fn defined_twice(site: Site) -> Option<Diagnostic> {
    let twice = |name: Name, first: Span| {
        let line = site.tree.sources.position(first).line;
        let message = format!("{} is defined twice: first on line {line}", name.symbol);
        site.tree.error(name.span, message)
    };
    // Scope analysis has made an assignment of a second inner definition.
    if let Kind::Set(target) = site.node().kind
        && site.keyword() == "define"
    {
        return Some(twice(target.name, site.tree.variables[target.binder?].name.span));
    }
    if site.parent().is_some() {
        return None;
    }
    site.tree.names_defined_by(site.id).find_map(|&Reference { name, .. }| {
        let first = site.vetting.first_definitions[&(site.namespace, name.symbol)];
        (first != name.span).then(|| twice(name, first))
    })
}

/// `(set! + 1)`
pub fn assigned_builtin(site: Site) -> Option<Diagnostic> {
    let Kind::Set(target) = site.node().kind else { return None };
    let name = target.name.symbol;
    let is_imported = target.binder.is_none()
        && site.definition_of(&target).is_none()
        && site.names.origin(name.as_str()).is_some();
    is_imported.then(|| site.mistake(format!("set!: {name} is built in, so it cannot be changed")))
}

/// `(define (f x) (set! x 1))`
pub fn assigned_parameter(site: Site) -> Option<Diagnostic> {
    let Kind::Set(target) = site.node().kind else { return None };
    let name = target.name.symbol;
    (!site.tree.variables[target.binder?].defined).then(|| {
        site.mistake(format!("set!: {name} was not made by define, so it cannot be changed"))
    })
}

/// `(define (f else) …)`
pub fn keyword_as_variable(site: Site) -> Option<Diagnostic> {
    let variables = site.tree.scope_of(site.id)?.variables.iter();
    let is_keyword = |word| match word {
        "true" | "false" | "empty" => true,
        "time" => site.names.origin(word).is_some(),
        "require" | "quote" | "check-error" => false,
        _ => tokens::is_keyword(word) && site.names.origin(word).is_some(),
    };
    let mut names = variables.map(|&variable| site.tree.variables[variable].name);
    let name = names.find(|name| is_keyword(name.symbol.as_str()))?;
    let message = format!("{} is a keyword, so it cannot be the name of a variable", name.symbol);
    Some(site.tree.error(name.span, message))
}

/// `(if x 1 else)`
pub fn stray_else(site: Site) -> Option<Diagnostic> {
    let name = free_name(site)?.as_str();
    (name == "else" && !site.vetting.has_hidden_definitions).then(|| {
        site.mistake("else can stand only at the start of the last clause of cond or case")
    })
}

/// `(define (first l) …)`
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
        let owner = match site.names.origin(name.symbol.as_str()) {
            Some(origin) if origin.module.name == site.dialect.module.name => site.dialect.title,
            Some(origin) => origin.module.name,
            None if is_name_of_earlier_structure(site, name) => "a structure type",
            None if is_signature_of_structure(site, name) => "the signature of a structure type",
            None if structure.is_some() && is_defined_earlier(site, name) => "a definition above",
            None => return None,
        };
        let message =
            format!("{} cannot be defined here, since {owner} has that name", name.symbol);
        Some(site.tree.error(name.span, message).help("choose another name"))
    })
}

fn is_name_of_earlier_structure(site: Site, name: Name) -> bool {
    let top_level =
        site.tree.records.iter().filter(|record| record.origin == RecordOrigin::TopLevel);
    top_level.map(|record| record.written_name).any(|other| {
        other.symbol == name.symbol && other.span.file == name.span.file && other.span < name.span
    })
}

/// `(define-struct my-ball …)` also defines `MyBall` and `MyBallOf`.
fn is_signature_of_structure(site: Site, name: Name) -> bool {
    let capitalised = |word: &str| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect::<String>()
    };
    let signature = name.symbol.as_str();
    let structures = site.tree.records.iter().filter(|record| {
        record.origin == RecordOrigin::TopLevel && record.span.file == name.span.file
    });
    signature.starts_with(char::is_uppercase)
        && structures.filter(|record| record.name.as_str().starts_with(char::is_lowercase)).any(
            |record| {
                let own: String = record.name.as_str().split('-').map(capitalised).collect();
                [Some(signature), signature.strip_suffix("Of")].contains(&Some(&own))
            },
        )
}

fn is_defined_earlier(site: Site, name: Name) -> bool {
    let first = site.vetting.first_definitions.get(&(site.namespace, name.symbol));
    first.is_some_and(|&first| first < name.span)
}

/// A variable that nothing defines.
fn free_name(site: Site) -> Option<Symbol> {
    let reference = site.variable()?;
    let name = reference.name.symbol;
    let is_defined = reference.binder.is_some()
        || matches!(reference.address, Address::Hidden(_))
        || site.program.predefined.contains_key(&name)
        || site.tree.globals_named(name).any(|id| site.tree.globals[id].definition.is_some());
    (!is_defined).then_some(name)
}

/// `(posn 1 2)`
pub fn structure_as_value(site: Site) -> Option<Diagnostic> {
    let name = free_name(site)?;
    site.tree.records.iter().any(|record| record.name == name).then(|| {
        site.mistake(format!("{name} is a structure type, not a function or a value"))
            .help(format!("(make-{name} …) makes one"))
    })
}

/// `(frist l)`
pub fn undefined(site: Site) -> Option<Diagnostic> {
    let name = free_name(site)?.as_str();
    if site.vetting.has_hidden_definitions || site.vetting.names.refusal(name).is_some() {
        return None;
    }
    let what = if site.is_operator() { "function" } else { "variable" };
    let mistake = site.mistake(format!("{name}: this {what} is not defined"));
    match name {
        "unquote" if site.source() == "," => {
            return Some(site.mistake(
                "a comma cannot stand here: the parts of a call are separated by spaces",
            ));
        }
        "struct" => return Some(mistake.help("a structure is defined with define-struct")),
        _ => {}
    }
    if let Some(help) = site.dialect.later_level_with(name) {
        return Some(mistake.help(help));
    }
    let variables = site.tree.variables.iter().map(|variable| variable.name.symbol);
    let mut known: Vec<_> = variables.map(Symbol::as_str).collect();
    let mut builtins: Vec<_> = site.dialect.module.exports().keys().copied().collect();
    builtins.sort_unstable();
    known.extend(builtins);
    Some(mistake.suggesting(name, known))
}
