//! From what the user names, a line or a name, to where in the program a run should stop.

use std::collections::BTreeSet;
use std::mem::discriminant;
use std::ops::Range;
use std::path::Path;

use foldhash::HashSet;

use super::trigger::Trigger;
use crate::syntax::{
    Diagnostic, FileId, Kind, NodeId, Position, Reference, Scope, ScopeId, ScopeKind, Span, Symbol,
    TopLevel, Tree, text,
};

/// An expression at which a run can stop.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CodeLocation {
    /// The expression that the user pointed at.
    pub chosen: NodeId,
    /// The expression at which the run stops, such as the body of a chosen definition.
    pub(super) stops_at: NodeId,
    /// Whether the user pointed into a macro's template, and so at every copy made from it.
    is_in_template: bool,
}

impl CodeLocation {
    /// A procedure's definition, or a program's header, stands for its body: whoever points at
    /// `(define (f x) …)` wants to stop in each call.
    pub fn of(tree: &Tree, chosen: NodeId) -> CodeLocation {
        let node = &tree.nodes[chosen];
        let mut stops_at = if matches!(node.kind, Kind::Define(_)) && is_lambda(tree, node.body()) {
            tree.nodes[node.body()].body()
        } else if matches!(node.kind, Kind::Define(_))
            && let Some(&first) = clauses(tree, node.body()).first()
        {
            tree.nodes[first].body()
        } else if matches!(node.kind, Kind::Lambda { .. } | Kind::Program { .. }) {
            node.body()
        } else {
            return CodeLocation { chosen, stops_at: chosen, is_in_template: false };
        };
        while is_curried_parameter(tree, stops_at) {
            stops_at = tree.nodes[stops_at].body();
        }
        CodeLocation { chosen, stops_at, is_in_template: false }
    }

    /// The first expression that starts within `range` of a file, even if in a macro's template.
    pub fn within(tree: &Tree, file: FileId, range: Range<usize>) -> Option<CodeLocation> {
        if let Some(chosen) = first_expression(tree, file, range.clone()) {
            return Some(CodeLocation::of(tree, chosen));
        }
        let is_there = |span: Span| {
            span.file == file && span.start < span.end && range.contains(&span.range().start)
        };
        let made = tree.macros.templates.iter().filter(|(_, template)| is_there(template.span));
        let (&chosen, _) = made.min_by_key(|&(&node, template)| (template.span.start, node))?;
        Some(CodeLocation { is_in_template: true, ..CodeLocation::of(tree, chosen) })
    }

    /// The text that the user pointed at.
    pub fn span(self, tree: &Tree) -> Span {
        match tree.macros.templates.get(&self.chosen) {
            Some(template) if self.is_in_template => template.span,
            _ => tree.nodes[self.chosen].span,
        }
    }

    /// The trigger that fires at this location, and at each copy of its text. A macro makes copies,
    /// and so do a functor and a second `use` of a file.
    pub(super) fn trigger(self, tree: &Tree) -> Trigger {
        let origin = |node: NodeId| {
            let template = tree.macros.templates.get(&node);
            let place = (!self.is_in_template).then_some(tree.nodes[node].span);
            (place, template, discriminant(&tree.nodes[node].kind))
        };
        let copies = if tree.typing.statics.is_some() {
            // A form has one copy, which is the outermost: `while` makes several nodes of one span.
            let in_form = |form: &TopLevel| {
                tree.descendants(form.node).find(|&node| origin(node) == origin(self.chosen))
            };
            Vec::from_iter(tree.forms.iter().filter_map(in_form))
        } else if tree.macros.steps.is_empty() {
            vec![self.chosen]
        } else {
            Vec::from_iter(tree.walk().filter(|&node| origin(node) == origin(self.chosen)))
        };
        match &Vec::from_iter(copies.into_iter().flat_map(|copy| stops_of(tree, copy)))[..] {
            &[only] => Trigger::Reached(only),
            all => Trigger::ReachedAny(all.to_vec()),
        }
    }

    /// The same place in a new version of the program, if an expression is still there. `moved`
    /// says at which byte of the new main file a span of the old one starts.
    pub(super) fn carried(
        self,
        old: &Tree,
        new: &Tree,
        moved: impl Fn(Span) -> usize,
    ) -> Option<CodeLocation> {
        let span = self.span(old);
        let file = if span.file == FileId::MAIN {
            FileId::MAIN
        } else {
            let name = &old.sources.file(span.file).name;
            new.sources.iter().find(|(_, file)| file.name == *name)?.0
        };
        let start = moved(span);
        let source = new.sources.file(file);
        let line = source.line_range(source.position(start).line)?;
        CodeLocation::within(new, file, start..line.end)
    }
}

/// Where the run stops for `chosen`. Of a `fun`, each clause that starts on its first line counts.
fn stops_of(tree: &Tree, chosen: NodeId) -> Vec<NodeId> {
    let node = &tree.nodes[chosen];
    if let Kind::Define(_) = node.kind
        && let all @ [_, _, ..] = clauses(tree, node.body())
    {
        let line = |node: NodeId| tree.sources.position(tree.nodes[node].span).line;
        let on_line = all.iter().filter(|&&clause| line(clause) == line(all[0]));
        return on_line.map(|&clause| tree.nodes[clause].body()).collect();
    }
    vec![CodeLocation::of(tree, chosen).stops_at]
}

/// `[FILE:]LINE[:COL]`, as the user wrote it.
pub(super) struct LineSpec<'a> {
    written: &'a str,
    file: Option<&'a str>,
    line: usize,
    col: Option<usize>,
}

impl<'a> LineSpec<'a> {
    /// Reads `[FILE:]LINE[:COL]`, or gives `None` for a word of another form, such as a name.
    pub fn parse(written: &'a str) -> Option<LineSpec<'a>> {
        // Splitting from the right lets a file's name have colons of its own.
        let mut parts: Vec<_> = written.rsplitn(3, ':').collect();
        parts.reverse();
        let spec = |file, line, col| Some(LineSpec { written, file, line, col });
        match parts[..] {
            [line] => spec(None, number(line)?, None),
            [line, col] if let Some(line) = number(line) => spec(None, line, Some(number(col)?)),
            [file, line] => spec(Some(file), number(line)?, None),
            [file, line, col] => spec(Some(file), number(line)?, Some(number(col)?)),
            _ => None,
        }
    }

    pub fn resolve(&self, tree: &Tree) -> Result<CodeLocation, Diagnostic> {
        let file = self.file_in(tree)?;
        let source = tree.sources.file(file);
        let range = match self.col {
            Some(col) => source.offset(Position { line: self.line, col }).map(|at| at..at + 1),
            None => source.line_range(self.line),
        };
        if let Some(location) = range.and_then(|range| CodeLocation::within(tree, file, range)) {
            return Ok(location);
        }
        let error = Diagnostic::invalid(format!("no expression starts at line {}", self.written));
        if self.line <= source.line_count() {
            return Err(error);
        }
        let length = text::counted(source.line_count(), "line");
        Err(error.help(format!("{} has {length}", source.name)))
    }

    fn file_in(&self, tree: &Tree) -> Result<FileId, Diagnostic> {
        let Some(name) = self.file else { return Ok(FileId::MAIN) };
        match tree.sources.iter().find(|(_, file)| Path::new(&file.name).ends_with(name)) {
            Some((file, _)) => Ok(file),
            None => Err(Diagnostic::invalid(format!("the program has no file {name}"))),
        }
    }
}

pub(super) fn expected_a_line() -> Diagnostic {
    Diagnostic::invalid("expected a line, as in 12 or 12:5")
}

/// Reads digits as a number. Digits that fit no `usize` count as past the end of any file.
fn number(digits: &str) -> Option<usize> {
    let is_number = digits.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then(|| digits.parse().unwrap_or(usize::MAX))
}

pub fn location_on_line(tree: &Tree, file: FileId, line: usize) -> Option<CodeLocation> {
    CodeLocation::within(tree, file, tree.sources.file(file).line_range(line)?)
}

/// The outermost expression that starts first within `range` of a file.
fn first_expression(tree: &Tree, file: FileId, range: Range<usize>) -> Option<NodeId> {
    let starts_within = |&id: &NodeId| {
        let node = &tree.nodes[id];
        node.span.file == file && range.contains(&(node.span.start as usize)) && node.is_written()
    };
    // The names in a pattern are never evaluated.
    let clauses = tree.nodes.iter().filter(|node| matches!(node.kind, Kind::PatternClause(_)));
    let in_patterns: HashSet<_> =
        clauses.flat_map(|node| node.children.iter().rev().skip(1)).collect();
    let evaluated = tree.walk().filter(starts_within).filter(|id| !in_patterns.contains(id));
    evaluated.min_by_key(|&id| tree.nodes[id].span.start)
}

fn is_lambda(tree: &Tree, id: NodeId) -> bool {
    matches!(tree.nodes[id].kind, Kind::Lambda { .. })
}

/// The clauses of a function that has patterns. Any other node has none.
fn clauses(tree: &Tree, id: NodeId) -> &[NodeId] {
    let node = &tree.nodes[id];
    let has_patterns = node.kind == Kind::CaseLambda && tree.patterns_of(id).is_some();
    if has_patterns { &node.children } else { &[] }
}

/// Whether a node takes a curried parameter, as the lambda of `b` does in `fun add a b = …`.
fn is_curried_parameter(tree: &Tree, id: NodeId) -> bool {
    matches!(tree.nodes[id].kind, Kind::Lambda { in_header: true })
}

/// Checks that `break NAME` has somewhere to stop.
pub(super) fn breakable_name(tree: &Tree, word: &str) -> Result<Symbol, Diagnostic> {
    let of_frames = named_scopes(tree).flat_map(|scope| scope.names);
    let defined = tree.variables.iter().filter(|variable| variable.defined);
    let names: Vec<_> = of_frames.chain(defined.map(|variable| variable.name.symbol)).collect();
    let name = tree.options.case.symbol(word);
    if names.iter().any(|&it| tree.is_called(it, name)) {
        return Ok(name);
    }
    let message =
        format!("the program defines no procedure {name}, and no bind, let or sigma binds it");
    Err(Diagnostic::invalid(message).suggesting(word, names.iter().map(|name| name.as_str())))
}

/// The trigger that fires where `word` is called or bound.
pub(super) fn trigger_of_name(tree: &Tree, word: Symbol) -> Trigger {
    let mut scopes = vec![false; tree.scopes.len()];
    let mut of_frames = HashSet::default();
    for scope in named_scopes(tree) {
        for &name in scope.names.iter().filter(|&&name| tree.is_called(name, word)) {
            scopes[scope.id.index()] = true;
            of_frames.insert(name);
        }
    }
    let all = tree.variables.iter().map(|variable| variable.name.symbol);
    let names: HashSet<_> = all.filter(|&name| tree.is_called(name, word)).chain([word]).collect();
    // After `(define add3 (make 3))` no scope is called add3, so its calls are known by the value.
    let globals = names.difference(&of_frames).flat_map(|&name| tree.globals_named(name)).collect();
    // A built-in or a local definition has no value to go by, so its calls are known by their text.
    let is_call = |&node: &NodeId| {
        tree.operator_variable(node).is_some_and(|Reference { name, binder, .. }| {
            names.contains(&name.symbol)
                && !of_frames.contains(&name.symbol)
                && binder.is_some_and(|variable| tree.variables[variable].defined)
        })
    };
    let calls = tree.walk().filter(is_call).collect();
    Trigger::Named { names, scopes, globals, calls }
}

/// Where `name` is defined or bound, other than as a procedure's parameter.
pub(super) fn binders_of_name(tree: &Tree, name: Symbol) -> Vec<Span> {
    let defined = tree.variables.iter().filter(|variable| variable.defined);
    let scopes = tree.scopes.iter().filter(|scope| scope.kind != ScopeKind::Procedure);
    let bound = scopes.flat_map(|scope| &scope.variables).map(|&id| &tree.variables[id]);
    let named = defined.chain(bound).filter(|variable| tree.is_called(variable.name.symbol, name));
    Vec::from_iter(BTreeSet::from_iter(named.map(|variable| variable.name.span)))
}

/// A scope, with the names under which its frames stop a run.
struct NamedScope {
    id: ScopeId,
    names: Vec<Symbol>,
}

fn named_scopes(tree: &Tree) -> impl Iterator<Item = NamedScope> {
    tree.walk().filter_map(|id| named_scope(tree, id))
}

fn named_scope(tree: &Tree, binder: NodeId) -> Option<NamedScope> {
    let node = &tree.nodes[binder];
    let scope = tree.scope_of(binder)?;
    if scope.kind == ScopeKind::Procedure {
        // A curried definition stops when it has all its arguments.
        if is_curried_parameter(tree, node.body()) {
            return None;
        }
        return Some(NamedScope { id: node.scope?, names: vec![scope.label] });
    }
    if matches!(node.kind, Kind::Loop(_)) {
        let names = parameters(tree, tree.scope_of(node.body())?);
        return Some(NamedScope { id: tree.nodes[node.body()].scope?, names });
    }
    // A name that is bound to a lambda stops at the calls, and not at the binding.
    let is_procedure = |id| is_lambda(tree, id) || !clauses(tree, id).is_empty();
    let stops = |slot| slot >= node.operands as usize || !is_procedure(node.children[slot]);
    let slots = parameters(tree, scope).into_iter().enumerate();
    let names = slots.filter_map(|(slot, name)| stops(slot).then_some(name)).collect();
    Some(NamedScope { id: node.scope?, names })
}

fn parameters(tree: &Tree, scope: &Scope) -> Vec<Symbol> {
    scope.variables[..scope.parameters].iter().map(|&id| tree.symbol_of(id)).collect()
}
