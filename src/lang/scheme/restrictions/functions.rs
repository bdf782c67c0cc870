//! Restrictions on how functions are made and called.

use super::site::Site;
use crate::lang::scheme::expand::is_test;
use crate::machine::Arity;
use crate::syntax::{Address, Datum, Diagnostic, Kind, Node, Reference, ScopeKind, text};

/// Rejects `(define (f . xs) …)` and `(lambda xs …)`.
pub fn rest_parameter(site: Site) -> Option<Diagnostic> {
    let message = format!("a function takes a fixed number of arguments in {}", site.dialect.title);
    site.tree.scope_of(site.id)?.has_rest.then(|| site.mistake(message))
}

/// Rejects `(define ((f x) y) …)`.
pub fn curried_definition(site: Site) -> Option<Diagnostic> {
    let is_in_header = |node: &Node| node.kind == Kind::Lambda { in_header: true };
    (is_in_header(site.node()) && is_in_header(site.parent()?))
        .then(|| site.mistake("define: expected the function's name, but found parentheses"))
}

/// Rejects `(true)`.
pub fn called_constant(site: Site) -> Option<Diagnostic> {
    let operator = site.operator()?;
    let name = operator.name.symbol;
    (matches!(name.as_str(), "true" | "false") && operator.binder.is_none())
        .then(|| not_a_function(site, &format!("the value {name}")))
}

fn not_a_function(site: Site, found: &str) -> Diagnostic {
    let operator = site.tree.nodes[site.node().children[0]].span;
    let message = format!("expected a function after the open parenthesis, but found {found}");
    site.tree.error(operator, message)
}

/// Rejects `(let loop (…) …)`.
pub fn named_let(site: Site) -> Option<Diagnostic> {
    (matches!(site.node().kind, Kind::Loop(_)) && site.keyword() != "recur").then(|| {
        site.mistake("let: expected bindings, but found a name")
            .help("a let with a name needs Advanced Student")
    })
}

/// Rejects `(define (f) …)`.
pub fn no_parameters(site: Site) -> Option<Diagnostic> {
    let scope = site.tree.scope_of(site.id)?;
    (scope.kind == ScopeKind::Procedure && scope.parameters == 0).then(|| {
        site.mistake(format!("a function needs at least one parameter in {}", site.dialect.title))
            .help("a constant is defined without parentheses: (define NAME VALUE)")
    })
}

/// Rejects `((f 1) 2)` and `(1 + 2)`.
pub fn computed_operator(site: Site) -> Option<Diagnostic> {
    if site.node().kind != Kind::Call || site.operator().is_some() {
        return None;
    }
    let operator = site.child(site.node().children[0]);
    // A form such as `for/list` is read as calls that no one wrote.
    if !operator.node().is_written() {
        return None;
    }
    Some(match operator.node().kind {
        Kind::Literal(_) => not_a_function(site, &text::one_line(operator.source(), 40))
            .help("the function comes first: (+ 1 2)"),
        _ => not_a_function(site, "another open parenthesis").help("is there one pair too many?"),
    })
}

/// Rejects `(map (lambda (x) …) xs)`.
pub fn anonymous_function(site: Site) -> Option<Diagnostic> {
    if site.node().kind != (Kind::Lambda { in_header: false }) {
        return None;
    }
    let is_named = site.parent().is_some_and(|parent| match parent.kind {
        Kind::Define(_) => true,
        Kind::Let { .. } => parent.body() != site.id,
        _ => false,
    });
    (!is_named).then(|| {
        site.mistake("lambda: found a lambda that is not the definition of a name")
            .help("that needs Intermediate Student with lambda")
    })
}

/// What a name stands for, in a teaching level where functions are not values.
enum NameKind {
    Function,
    Variable,
    /// The name is undefined, or is from a module that may not tell functions from variables.
    Unknown,
}

fn sort_of(site: Site, reference: &Reference) -> NameKind {
    if let Address::Local { .. } = reference.address {
        return NameKind::Variable;
    }
    match (site.definition_of(reference), site.teaching_builtin(reference)) {
        (Some(definition), _) if definition.span.file != reference.name.span.file => {
            NameKind::Unknown
        }
        (Some(_), _) if arity_of(site, reference).is_some() => NameKind::Function,
        (Some(_), _) => NameKind::Variable,
        (None, Some(Datum::Builtin(_))) => NameKind::Function,
        (None, _) => NameKind::Unknown,
    }
}

/// How many arguments a function takes, if this file defines it.
fn arity_of(site: Site, function: &Reference) -> Option<usize> {
    let definition = site.definition_of(function)?;
    if definition.span.file != function.name.span.file {
        return None;
    }
    if let Kind::Record(record) = definition.kind {
        let mut procedures = site.tree.records[record].procedures.iter();
        let procedure = procedures.find(|each| each.reference.binder == function.binder)?;
        return Some(procedure.operation.arity());
    }
    let scope = site.tree.scope_of(definition.body())?;
    (scope.kind == ScopeKind::Procedure).then_some(scope.parameters)
}

/// Rejects `(+ f 1)`, and `f (1)`.
pub fn function_as_value(site: Site) -> Option<Diagnostic> {
    let reference = site.variable()?;
    // A library may take functions, as `check-satisfied` does.
    let may_be_passed = site.operator_of_parent().is_some_and(|callee| {
        let name = callee.name.symbol.as_str();
        name == "check-satisfied"
            || (!site.imported(name).is_some_and(is_test)
                && matches!(sort_of(site, callee), NameKind::Unknown))
    });
    // The clauses of `big-bang` are read as calls whose operators nobody wrote.
    let is_in_clause = site
        .parent()
        .is_some_and(|it| it.kind == Kind::Call && !site.tree.nodes[it.children[0]].is_written());
    let is_in_pattern = site
        .parent()
        .is_some_and(|it| matches!(it.kind, Kind::PatternClause(_)) && it.body() != site.id);
    if site.is_operator()
        || is_in_pattern
        || is_in_clause
        || may_be_passed
        || !matches!(sort_of(site, reference), NameKind::Function)
    {
        return None;
    }
    let name = reference.name.symbol;
    let message = format!("{name} is a function, so it must come just after an open parenthesis");
    Some(site.mistake(message).help(format!("a call is written ({name} …)")))
}

/// Rejects `(x + 1)`.
pub fn variable_as_function(site: Site) -> Option<Diagnostic> {
    let operator = site.operator()?;
    matches!(sort_of(site, operator), NameKind::Variable).then(|| {
        not_a_function(site, &format!("the variable {}", operator.name.symbol))
            .help("the function comes first, as in (+ x 1), and a variable needs no parentheses")
    })
}

/// Rejects `(define (f x) …) (f 1 2)`.
pub fn argument_count(site: Site) -> Option<Diagnostic> {
    let function = site.operator()?;
    let arity = Arity::exactly(arity_of(site, function)?);
    let given = site.node().children.len() - 1;
    (!arity.accepts(given))
        .then(|| site.mistake(arity.error(function.name.symbol.as_str(), given).diagnostic.message))
}
