//! Setting, listing and removing breakpoints and watches.

use std::collections::BTreeMap;

use super::inspect::Expression;
use super::search::Trigger;
use super::session::{Answer, Reply, Session};
use crate::lang::Loaded;
use crate::machine::Clock;
use crate::syntax::*;

pub struct Breakpoint {
    pub number: u64,
    pub spot: Spot,
    pub(super) condition: Option<Expression>,
    /// The moments at which it has been found to stop, by tick.
    pub hits: BTreeMap<u64, Clock>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Spot {
    /// The expression that was pointed at, and the one that it stands for.
    Expression {
        chosen: NodeId,
        stops_at: NodeId,
    },
    Name(Symbol),
    Watch(Symbol),
}

/// The outermost expression that starts first within `range` of a file.
fn first_expression(tree: &Tree, file: FileId, range: std::ops::Range<usize>) -> Option<NodeId> {
    let starts_within = |&id: &NodeId| {
        let node = &tree.nodes[id];
        node.span.file == file && range.contains(&(node.span.start as usize)) && node.is_written()
    };
    tree.walk().filter(starts_within).min_by_key(|&id| tree.nodes[id].span.start)
}

pub fn expression_on_line(tree: &Tree, file: FileId, line: usize) -> Option<NodeId> {
    first_expression(tree, file, tree.sources.file(file).line_range(line)?)
}

impl Spot {
    /// The definition of a procedure, or a program's header, stands for its body.
    pub fn at(tree: &Tree, chosen: NodeId) -> Spot {
        let is_lambda = |id: NodeId| matches!(tree.nodes[id].kind, Kind::Lambda { .. });
        let mut stops_at = match tree.nodes[chosen].kind {
            Kind::Define(_) if is_lambda(tree.nodes[chosen].body()) => {
                tree.nodes[tree.nodes[chosen].body()].body()
            }
            Kind::Lambda { .. } | Kind::Program { .. } => tree.nodes[chosen].body(),
            _ => chosen,
        };
        while stops_at != chosen && tree.nodes[stops_at].kind == (Kind::Lambda { in_header: true })
        {
            stops_at = tree.nodes[stops_at].body();
        }
        Spot::Expression { chosen, stops_at }
    }

    /// Reads `[FILE:]LINE[:COL]`; gives nothing if the words are no such place.
    pub(super) fn of_place(tree: &Tree, place: &str) -> Option<Result<Spot, Diagnostic>> {
        let number = |digits: &str| {
            digits
                .bytes()
                .all(|byte| byte.is_ascii_digit())
                .then(|| digits.parse().unwrap_or(usize::MAX))
        };
        let parts: Vec<_> = place.rsplitn(3, ':').collect();
        let (name, line, col) = match parts[..] {
            [line] => (None, number(line)?, None),
            [col, line, name] => (Some(name), number(line)?, Some(number(col)?)),
            [col, line] if let Some(line) = number(line) => (None, line, Some(number(col)?)),
            [line, name] => (Some(name), number(line)?, None),
            _ => return None,
        };
        let is_named = |file: &SourceFile| {
            name.is_none_or(|name| std::path::Path::new(&file.name).ends_with(name))
        };
        let Some((file, source)) = tree.sources.iter().find(|(_, file)| is_named(file)) else {
            return Some(Err(Diagnostic::invalid(format!(
                "the program has no file {}",
                name.unwrap_or_default()
            ))));
        };
        let chosen = match col {
            Some(col) => source
                .offset(Position { line, col })
                .and_then(|at| first_expression(tree, file, at..at + 1)),
            None => expression_on_line(tree, file, line),
        };
        let nothing = || {
            let error = Diagnostic::invalid(format!("no expression starts at line {place}"));
            if line > source.line_count() {
                error.help(format!(
                    "{} has {}",
                    source.name,
                    text::counted(source.line_count(), "line")
                ))
            } else {
                error
            }
        };
        Some(chosen.map(|chosen| Spot::at(tree, chosen)).ok_or_else(nothing))
    }

    /// Where the source is marked for it.
    pub fn places(self, tree: &Tree) -> Vec<Span> {
        match self {
            Spot::Expression { chosen, .. } => vec![tree.nodes[chosen].span],
            Spot::Name(name) => {
                let defined = tree.variables.iter().filter(|variable| variable.defined);
                let scopes = tree.scopes.iter().filter(|scope| scope.kind != ScopeKind::Procedure);
                let bound =
                    scopes.flat_map(|scope| &scope.variables).map(|&id| &tree.variables[id]);
                defined
                    .chain(bound)
                    .filter(|variable| variable.name.symbol == name)
                    .map(|variable| variable.name.span)
                    .collect()
            }
            Spot::Watch(_) => vec![],
        }
    }

    pub(super) fn trigger(self, tree: &Tree) -> Trigger {
        match self {
            Spot::Expression { stops_at, .. } => Trigger::Reached(stops_at),
            Spot::Watch(name) => Trigger::Assigned(name),
            Spot::Name(name) => {
                let mut scopes = vec![false; tree.scopes.len()];
                for (scope, _) in stopping_scopes(tree).filter(|(_, names)| names.contains(&name)) {
                    scopes[scope.index()] = true;
                }
                let names_a_frame = scopes.contains(&true);
                Trigger::Named {
                    name,
                    scopes,
                    globals: tree.globals_named(name).filter(|_| !names_a_frame).collect(),
                }
            }
        }
    }
}

/// Each scope of the program, with the names under which its frames stop a run.
fn stopping_scopes(tree: &Tree) -> impl Iterator<Item = (ScopeId, Vec<Symbol>)> {
    let parameters = |scope: &Scope| {
        scope.variables[..scope.parameters].iter().map(|&id| tree.symbol_of(id)).collect::<Vec<_>>()
    };
    let with_names = move |id: NodeId| {
        let (node, scope) = (&tree.nodes[id], tree.scope_of(id)?);
        Some(match node.kind {
            // A curried definition stops when it has all its arguments.
            Kind::Lambda { .. }
                if tree.nodes[node.body()].kind == (Kind::Lambda { in_header: true }) =>
            {
                return None;
            }
            Kind::Lambda { .. } => (node.scope?, vec![scope.label]),
            Kind::Loop(_) => {
                (tree.nodes[node.body()].scope?, parameters(tree.scope_of(node.body())?))
            }
            _ => {
                let is_lambda = |slot: usize| {
                    slot < node.operands as usize
                        && matches!(tree.nodes[node.children[slot]].kind, Kind::Lambda { .. })
                };
                (
                    node.scope?,
                    parameters(scope)
                        .into_iter()
                        .enumerate()
                        .filter(|&(slot, _)| !is_lambda(slot))
                        .map(|(_, name)| name)
                        .collect(),
                )
            }
        })
    };
    tree.walk().filter_map(with_names)
}

impl Breakpoint {
    /// This breakpoint in a new version of its program, if it still has a place.
    pub(super) fn carried(
        &self,
        old: &Tree,
        new: &Loaded,
        moved: impl Fn(Span) -> usize,
    ) -> Option<Breakpoint> {
        let spot = match self.spot {
            Spot::Expression { chosen, .. } => {
                let span = old.nodes[chosen].span;
                let is_same = |&(id, file): &(FileId, &std::rc::Rc<SourceFile>)| match span.file {
                    FileId::MAIN => id == FileId::MAIN,
                    _ => file.name == old.sources.file(span.file).name,
                };
                let (file, source) = new.tree().sources.iter().find(is_same)?;
                let start = if file == FileId::MAIN { moved(span) } else { span.range().start };
                let line = source.line_range(source.position(start).line)?;
                Spot::at(new.tree(), first_expression(new.tree(), file, start..line.end)?)
            }
            by_name => by_name,
        };
        let condition =
            self.condition.as_ref().map(|old| Expression::new(new, &old.text)).transpose().ok()?;
        Some(Breakpoint { number: self.number, spot, condition, hits: BTreeMap::new() })
    }

    pub fn describe(&self, tree: &Tree) -> String {
        let place = match self.spot {
            Spot::Expression { chosen, .. } => {
                let span = tree.nodes[chosen].span;
                let Position { line, col } = tree.sources.position(span);
                let file = if span.file == FileId::MAIN {
                    "line ".into()
                } else {
                    format!("{}:", tree.sources.file(span.file).name)
                };
                let is_first = expression_on_line(tree, span.file, line) == Some(chosen);
                format!(
                    "Breakpoint {} at {file}{line}{}",
                    self.number,
                    if is_first { String::new() } else { format!(":{col}") }
                )
            }
            Spot::Name(name) => format!("Breakpoint {} on {name}", self.number),
            Spot::Watch(name) => format!("Watch {} on {name}", self.number),
        };
        self.condition
            .iter()
            .fold(place, |place, condition| format!("{place} if {}", condition.text))
    }
}

impl Session {
    pub(super) fn add_breakpoint(&mut self, words: &str) -> Answer {
        let tree = self.viewer.loaded.tree();
        let (place, rest) = words.split_once(char::is_whitespace).unwrap_or((words, ""));
        let condition = match rest.trim().strip_prefix("if") {
            _ if rest.is_empty() => None,
            Some(condition) if condition.starts_with([' ', '\t', '(']) => {
                Some(Expression::new(&self.viewer.loaded, condition.trim())?)
            }
            _ => return Err(Diagnostic::invalid("expected break PLACE [if COND]")),
        };
        let spot = Spot::of_place(tree, place).unwrap_or_else(|| {
            let defined = tree
                .variables
                .iter()
                .filter(|variable| variable.defined)
                .map(|variable| variable.name.symbol);
            let names: Vec<_> =
                stopping_scopes(tree).flat_map(|(_, names)| names).chain(defined).collect();
            let name = Symbol::new(place);
            let nothing = Diagnostic::invalid(format!(
                "the program defines no procedure {name}, and no bind, let or sigma binds it"
            ));
            if names.contains(&name) {
                Ok(Spot::Name(name))
            } else {
                Err(nothing.suggesting(place, names.iter().map(|name| name.as_str())))
            }
        })?;
        Ok(self.add(spot, condition))
    }

    pub(super) fn add_watch(&mut self, word: &str) -> Answer {
        let tree = self.viewer.loaded.tree();
        let targets = tree.walk().filter_map(|id| {
            if let Kind::Set(target) = tree.nodes[id].kind {
                Some(target.name.symbol)
            } else {
                None
            }
        });
        let (assigned, name): (Vec<_>, _) = (targets.collect(), Symbol::new(word));
        let is_variable = tree.variables.iter().any(|variable| variable.name.symbol == name);
        if !assigned.contains(&name) && !is_variable {
            let nothing =
                Diagnostic::invalid(format!("the program has no variable {name} to watch"));
            return Err(nothing.suggesting(word, assigned.iter().map(|name| name.as_str())));
        }
        Ok(match self.add(Spot::Watch(name), None) {
            Reply::Status(set) if !assigned.contains(&name) => {
                Reply::Status(format!("{set}, but no set! assigns it"))
            }
            reply => reply,
        })
    }

    fn add(&mut self, spot: Spot, condition: Option<Expression>) -> Reply {
        self.breakpoints_made += 1;
        let breakpoint =
            Breakpoint { number: self.breakpoints_made, spot, condition, hits: BTreeMap::new() };
        let status = format!("{} is set", breakpoint.describe(self.viewer.loaded.tree()));
        self.breakpoints.push(breakpoint);
        Reply::Status(status)
    }

    /// Removes the breakpoints that `is_there` picks out, or else sets one at `node`.
    pub fn toggle_breakpoint(&mut self, node: NodeId, is_there: impl Fn(NodeId) -> bool) -> Reply {
        let before = self.breakpoints.len();
        self.breakpoints.retain(
            |each| !matches!(each.spot, Spot::Expression { chosen, .. } if is_there(chosen)),
        );
        if self.breakpoints.len() < before {
            return Reply::Status("The breakpoint is removed".into());
        }
        self.add(Spot::at(self.viewer.loaded.tree(), node), None)
    }

    pub(super) fn delete(&mut self, number: Option<u64>) -> Answer {
        let before = self.breakpoints.len();
        self.breakpoints.retain(|each| number.is_some_and(|number| each.number != number));
        match (number, before - self.breakpoints.len()) {
            (Some(number), 0) => {
                Err(Diagnostic::invalid(format!("there is no breakpoint {number}")))
            }
            (_, removed) => {
                Ok(Reply::Status(format!("Removed {}", text::counted(removed, "breakpoint"))))
            }
        }
    }

    pub(super) fn list_breakpoints(&self) -> String {
        let line = |each: &Breakpoint| {
            format!(
                "{}: {}",
                each.describe(self.viewer.loaded.tree()),
                text::counted(each.hits.len(), "hit")
            )
        };
        let lines: Vec<_> = self.breakpoints.iter().map(line).collect();
        if lines.is_empty() { "No breakpoints are set".into() } else { lines.join("\n") }
    }
}
