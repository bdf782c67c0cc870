//! The calls that a row of the stack has replaced by tail calls.
//!
//! A tail call leaves no trace in the machine, which is why a loop runs in constant space. But a row
//! knows the tick at which its first call began, so the calls since then are found by a replay. It
//! covers only the start of a long chain. The last caller is known from the text, in any chain.

use super::run::{Replayed, Run};
use crate::history::Target;
use crate::machine::{Event, Heap, Probe, Skim};
use crate::syntax::{ScopeId, ScopeKind, Tree};
use crate::view::{Chain, Level};

/// About a millisecond of replay.
const MOST_TICKS: u64 = 100_000;
/// Going back in a larger state would take too long for a key press.
const MOST_BYTES: usize = 16 << 20;

struct Recorder {
    level: usize,
    replayed: Replayed,
}

impl Probe for Recorder {
    fn notice(&mut self, event: Event, heap: &Heap) {
        if let Event::CallBegan(call) = event
            && call.level == self.level
        {
            let (frame, Replayed { firsts, latest, .. }) =
                (heap.frame(call.frame), &mut self.replayed);
            *latest = frame.number;
            if firsts.iter().all(|&(scope, _)| scope != frame.scope) {
                firsts.push((frame.scope, frame.number));
            }
        }
    }
}

/// Fills in what each of `rows` has replaced. They are rows of the stack at the user's place.
pub(super) fn name_replaced(run: &mut Run, rows: &mut [Level]) {
    const MOST_REMEMBERED: usize = 10_000;
    let machine = run.at_place();
    let (now, may_replay) = (machine.clock().ticks, machine.bytes() <= MOST_BYTES);
    if run.replayed.len() > MOST_REMEMBERED {
        run.replayed.clear();
    }
    // From the outermost inward, each replay starts near where the last one ended.
    for row in rows.iter_mut().rev() {
        let Some(chain) = row.chain.filter(|chain| !chain.is_single) else { continue };
        let start = chain.activation.tick() - 1;
        let is_known = |it: &Replayed| it.is_spent || it.latest >= chain.frame_number;
        if may_replay && !run.replayed.get(&start).is_some_and(is_known) {
            let mut recorder = Recorder { level: chain.level, replayed: Replayed::default() };
            run.at(Target::Tick(start));
            run.history()
                .run_patiently(now.min(start + MOST_TICKS), &mut Skim::calls(&mut recorder));
            let is_spent = now >= start + MOST_TICKS;
            run.replayed.insert(start, Replayed { is_spent, ..recorder.replayed });
        }
        row.replaced = names(run.tree(), chain, run.replayed.get(&start).filter(|_| may_replay));
    }
}

fn names(tree: &Tree, chain: Chain, replayed: Option<&Replayed>) -> Vec<&'static str> {
    let name = |scope: ScopeId| match tree.scopes[scope].label.as_str() {
        Tree::NO_LABEL => "λ",
        label => label,
    };
    let firsts = replayed.iter().flat_map(|it| &it.firsts);
    let earlier = firsts.filter(|&&(_, frame)| frame < chain.frame_number);
    let mut names = Vec::from_iter(earlier.map(|&(scope, _)| name(scope)));
    // The clauses of one function have a scope each.
    let mut seen = foldhash::HashSet::default();
    names.retain(|&it| seen.insert(it));
    if replayed.is_none_or(|it| it.latest < chain.frame_number) {
        let caller = procedure_around(tree, chain).map(name);
        names.retain(|&it| Some(it) != caller);
        names.extend(caller.map(|caller| ["…", caller]).into_iter().flatten());
    }
    names
}

/// The innermost procedure in whose text a chain's latest call was made.
fn procedure_around(tree: &Tree, chain: Chain) -> Option<ScopeId> {
    let site = tree.nodes[chain.site].span;
    let around = tree.nodes.iter().filter(|node| !node.is_library && node.span.covers(site));
    let scopes = around.filter_map(|node| Some((node.span.range().len(), node.scope?)));
    let procedures = scopes.filter(|&(_, scope)| tree.scopes[scope].kind == ScopeKind::Procedure);
    procedures.min().map(|(_, scope)| scope)
}
