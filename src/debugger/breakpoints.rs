//! The breakpoints and watches that the user has set.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::expression::Condition;
use super::location::{self, CodeLocation, LineSpec, location_on_line};
use super::reply::{BreakpointHits, BreakpointLabel, LabelSubject, Output, Status};
use super::trigger::Trigger;
use crate::lang::Loaded;
use crate::machine::{Clock, Machine, Watched};
use crate::syntax::{Diagnostic, FileId, Kind, NodeId, Position, Span, Symbol, Tree};

pub struct Breakpoint {
    number: u64,
    subject: BreakpointKind,
    condition: Option<Condition>,
    /// The moments at which the breakpoint is known to stop the run, by tick.
    hits: BTreeMap<u64, Clock>,
}

/// What a breakpoint stops at.
#[derive(Clone)]
enum BreakpointKind {
    Code(CodeLocation),
    /// Each call or binding of a name.
    Name(Symbol),
    /// Each assignment to a variable of this name.
    Watch(Symbol),
    /// Each change to the object that this expression once had for its value, or to what that holds.
    Data(String, Rc<Watched>),
    /// Each raise, caught or not.
    Raise,
}

impl BreakpointKind {
    /// Where the names of a condition get their meanings.
    fn place(&self, tree: &Tree) -> Option<Span> {
        match *self {
            BreakpointKind::Code(location) => Some(tree.nodes[location.stops_at].span),
            BreakpointKind::Name(name)
                if let [only] = location::binders_of_name(tree, name)[..] =>
            {
                Some(only)
            }
            _ => None,
        }
    }
}

impl Breakpoint {
    /// The spans of the source that are marked for this breakpoint.
    pub fn marks(&self, tree: &Tree) -> Vec<Span> {
        match self.subject {
            BreakpointKind::Code(location) => vec![location.span(tree)],
            BreakpointKind::Name(name) => location::binders_of_name(tree, name),
            BreakpointKind::Watch(_) | BreakpointKind::Data(..) | BreakpointKind::Raise => vec![],
        }
    }

    /// The moments at which the breakpoint is known to stop the run, in order.
    pub fn hits(&self) -> impl Iterator<Item = Clock> {
        self.hits.values().copied()
    }

    /// The command that would set this breakpoint again. Data that is watched belongs to one run.
    pub fn command(&self, tree: &Tree) -> Option<String> {
        let place = match self.label(tree).subject {
            LabelSubject::Line { file, line, col } => {
                let parts = [file, Some(line.to_string()), col.map(|col| col.to_string())];
                Vec::from_iter(parts.into_iter().flatten()).join(":")
            }
            LabelSubject::Name(name) => name.to_string(),
            LabelSubject::Watch(name) => return Some(format!("watch {name}")),
            LabelSubject::Data(_) => return None,
            LabelSubject::Raise => return Some("catch".into()),
        };
        Some(match &self.condition {
            Some(condition) => format!("break {place} if {}", condition.text),
            None => format!("break {place}"),
        })
    }

    pub(super) fn trigger(&self, tree: &Tree) -> Trigger {
        match self.subject {
            BreakpointKind::Code(location) => location.trigger(tree),
            BreakpointKind::Name(name) => location::trigger_of_name(tree, name),
            BreakpointKind::Watch(name) => Trigger::Assigned(name),
            BreakpointKind::Data(_, ref watched) => Trigger::DataChanged(watched.clone()),
            BreakpointKind::Raise => Trigger::Raised,
        }
    }

    /// Whether the breakpoint's condition, if any, holds now that its trigger has fired.
    pub(super) fn stops(&self, machine: &mut Machine) -> Result<bool, Diagnostic> {
        let Some(condition) = &self.condition else { return Ok(true) };
        condition.holds(machine).map_err(|error| {
            let message = format!(
                "the condition of breakpoint {}, {}, failed: {}",
                self.number, condition.text, error.message
            );
            Diagnostic { message, place: None, ..error.diagnostic }
        })
    }

    fn label(&self, tree: &Tree) -> BreakpointLabel {
        let subject = match self.subject {
            BreakpointKind::Code(location) => line_label(tree, location),
            BreakpointKind::Name(name) => LabelSubject::Name(name),
            BreakpointKind::Watch(name) => LabelSubject::Watch(name),
            BreakpointKind::Data(ref text, _) => LabelSubject::Data(text.clone()),
            BreakpointKind::Raise => LabelSubject::Raise,
        };
        let condition = self.condition.as_ref().map(|condition| condition.text.clone());
        BreakpointLabel { number: self.number, subject, condition }
    }

    /// This breakpoint in a new version of its program, if it still has a place.
    fn carried(
        &self,
        old: &Tree,
        new: &Loaded,
        moved: impl Fn(Span) -> usize,
    ) -> Option<Breakpoint> {
        let subject = match self.subject {
            BreakpointKind::Code(location) => {
                BreakpointKind::Code(location.carried(old, new.tree(), moved)?)
            }
            BreakpointKind::Data(..) => return None,
            ref other => other.clone(),
        };
        self.with_subject(subject, new)
    }

    /// This breakpoint in another run, which has not hit it yet.
    fn with_subject(&self, subject: BreakpointKind, new: &Loaded) -> Option<Breakpoint> {
        let reread = |old: &Condition| Condition::new(new, &old.text, subject.place(new.tree()));
        let condition = self.condition.as_ref().map(reread).transpose().ok()?;
        Some(Breakpoint { number: self.number, subject, condition, hits: BTreeMap::new() })
    }
}

fn line_label(tree: &Tree, location: CodeLocation) -> LabelSubject {
    let span = location.span(tree);
    let Position { line, col } = tree.sources.position(span);
    let is_main = span.file == FileId::MAIN;
    let is_first = location_on_line(tree, span.file, line) == Some(location);
    LabelSubject::Line {
        file: if is_main { None } else { Some(tree.sources.file(span.file).name.clone()) },
        line,
        col: if is_first { None } else { Some(col) },
    }
}

#[derive(Default)]
pub struct Breakpoints {
    list: Vec<Breakpoint>,
    /// A number is never used twice, even after its breakpoint is deleted.
    last_number: u64,
}

impl Breakpoints {
    pub fn all(&self) -> &[Breakpoint] {
        &self.list
    }

    /// Sets a breakpoint at `place`, which is a line or a name.
    pub(super) fn set(
        &mut self,
        loaded: &Loaded,
        place: &str,
        condition: Option<&str>,
    ) -> Result<Status, Diagnostic> {
        let tree = loaded.tree();
        let subject = match LineSpec::parse(place) {
            Some(line) => BreakpointKind::Code(line.resolve(tree)?),
            None => BreakpointKind::Name(location::breakable_name(tree, place)?),
        };
        let read = |text| Condition::new(loaded, text, subject.place(tree));
        let condition = condition.map(read).transpose()?;
        Ok(Status::BreakpointSet(self.add(tree, subject, condition)))
    }

    pub(super) fn watch(&mut self, tree: &Tree, word: &str) -> Result<Status, Diagnostic> {
        let name = tree.options.case.symbol(word);
        let assigned = assigned_names(tree);
        if assigned.contains(&name) {
            return Ok(Status::BreakpointSet(self.add(tree, BreakpointKind::Watch(name), None)));
        }
        if tree.variables.iter().any(|variable| variable.name.symbol == name) {
            return Ok(Status::IdleWatchSet(self.add(tree, BreakpointKind::Watch(name), None)));
        }
        let error = Diagnostic::invalid(format!("the program has no variable {name} to watch"));
        Err(error.suggesting(word, assigned.iter().map(|name| name.as_str())))
    }

    pub(super) fn watch_data(&mut self, tree: &Tree, text: &str, watched: Rc<Watched>) -> Status {
        Status::BreakpointSet(self.add(tree, BreakpointKind::Data(text.into(), watched), None))
    }

    pub(super) fn catch(&mut self, tree: &Tree) -> Status {
        match self.list.iter().find(|each| matches!(each.subject, BreakpointKind::Raise)) {
            Some(existing) => Status::BreakpointSet(existing.label(tree)),
            None => Status::BreakpointSet(self.add(tree, BreakpointKind::Raise, None)),
        }
    }

    /// Removes the breakpoints on any of `nearby`, or if there are none sets one at `location`.
    pub fn toggle(&mut self, tree: &Tree, location: CodeLocation, nearby: &[NodeId]) -> Status {
        let removed = self.remove(|breakpoint| {
            matches!(breakpoint.subject, BreakpointKind::Code(its) if its == location || nearby.contains(&its.chosen))
        });
        if removed > 0 {
            return Status::BreakpointToggledOff;
        }
        Status::BreakpointSet(self.add(tree, BreakpointKind::Code(location), None))
    }

    pub(super) fn delete(&mut self, number: u64) -> Result<Status, Diagnostic> {
        match self.remove(|breakpoint| breakpoint.number == number) {
            0 => Err(Diagnostic::invalid(format!("there is no breakpoint {number}"))),
            count => Ok(Status::BreakpointsDeleted { count }),
        }
    }

    /// The objects that are watched.
    pub(super) fn watched(&self) -> Vec<Rc<Watched>> {
        let object = |it: &Breakpoint| {
            if let BreakpointKind::Data(_, watched) = &it.subject {
                Some(watched.clone())
            } else {
                None
            }
        };
        self.list.iter().filter_map(object).collect()
    }

    /// Forgets what has been found after `tick`. The anchors must have been moved there.
    pub(super) fn forget_after(&mut self, tick: u64) {
        self.list.iter_mut().for_each(|each| each.hits.retain(|&hit, _| hit <= tick));
        for watched in self.watched() {
            let is_unmade = watched.anchor.get().tick > tick;
            watched.gone_at.set(if is_unmade {
                Some(0)
            } else {
                watched.gone_at.get().filter(|&it| it <= tick)
            });
        }
    }

    pub(super) fn delete_all(&mut self) -> Status {
        Status::BreakpointsDeleted { count: self.remove(|_| true) }
    }

    pub(super) fn listing(&self, tree: &Tree) -> Output {
        let with_hits =
            |each: &Breakpoint| BreakpointHits { label: each.label(tree), hits: each.hits.len() };
        Output::Breakpoints(self.list.iter().map(with_hits).collect())
    }

    /// Notes that the breakpoints at these indexes of `all` stop at `clock`.
    pub(super) fn record_hit(&mut self, indexes: &[usize], clock: Clock) {
        for &index in indexes {
            self.list[index].hits.insert(clock.ticks, clock);
        }
    }

    /// The breakpoints that are known to stop at `clock`.
    pub(super) fn hit_at(&self, tree: &Tree, clock: Clock) -> Vec<BreakpointLabel> {
        let stopping = self.list.iter().filter(|each| each.hits.contains_key(&clock.ticks));
        stopping.map(|each| each.label(tree)).collect()
    }

    /// The breakpoints that still have a place in a new version of the program.
    pub(super) fn carried(
        &self,
        old: &Tree,
        new: &Loaded,
        moved: impl Fn(Span) -> usize,
    ) -> Breakpoints {
        let list = self.list.iter().filter_map(|each| each.carried(old, new, &moved)).collect();
        Breakpoints { list, last_number: self.last_number }
    }

    /// These breakpoints in a run of the same program with another expression tried, or with none.
    /// `find` gives the watched data of a breakpoint in that run, given its number and what it was.
    pub(super) fn in_run_of(
        &self,
        loaded: &Loaded,
        first_of_tried: usize,
        mut find: impl FnMut(u64, &Rc<Watched>) -> Option<Rc<Watched>>,
    ) -> Breakpoints {
        let in_run = |each: &Breakpoint| {
            let subject = match &each.subject {
                BreakpointKind::Code(at) if at.chosen.index() >= first_of_tried => return None,
                BreakpointKind::Data(text, watched) => {
                    BreakpointKind::Data(text.clone(), find(each.number, watched)?)
                }
                other => other.clone(),
            };
            each.with_subject(subject, loaded)
        };
        Breakpoints {
            list: self.list.iter().filter_map(in_run).collect(),
            last_number: self.last_number,
        }
    }

    /// These breakpoints back in the run that has been left, which had those of `old`.
    pub(super) fn back_in(&self, loaded: &Loaded, old: Breakpoints) -> Breakpoints {
        let of_old = |number| old.list.iter().find(|it| it.number == number);
        let mut back = self.in_run_of(loaded, loaded.tree().nodes.len(), |number, _| {
            let BreakpointKind::Data(_, watched) = &of_old(number)?.subject else { return None };
            Some(watched.clone())
        });
        for each in &mut back.list {
            each.hits = of_old(each.number).map(|old| old.hits.clone()).unwrap_or_default();
        }
        back
    }

    fn add(
        &mut self,
        tree: &Tree,
        subject: BreakpointKind,
        condition: Option<Condition>,
    ) -> BreakpointLabel {
        self.last_number += 1;
        let breakpoint =
            Breakpoint { number: self.last_number, subject, condition, hits: BTreeMap::new() };
        let label = breakpoint.label(tree);
        self.list.push(breakpoint);
        label
    }

    /// Removes the unwanted breakpoints, and gives how many there were.
    fn remove(&mut self, is_unwanted: impl Fn(&Breakpoint) -> bool) -> usize {
        let before = self.list.len();
        self.list.retain(|breakpoint| !is_unwanted(breakpoint));
        before - self.list.len()
    }
}

fn assigned_names(tree: &Tree) -> Vec<Symbol> {
    let target = |id: NodeId| match tree.nodes[id].kind {
        Kind::Set(target) => Some(target.name.symbol),
        _ => None,
    };
    tree.walk().filter_map(target).collect()
}
