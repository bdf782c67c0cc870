//! How much each variable of a chain matters to the step at hand, which decides what a pane folds.

use foldhash::HashSet;

use super::{FrameView, Relevance, Viewer};
use crate::machine::{FrameId, Machine};
use crate::syntax::Span;

impl Viewer {
    /// Ranks the bindings of `chain`, which starts at `frame`, for code that has come to `at`.
    pub fn rank(
        &self,
        machine: &Machine,
        frame: FrameId,
        at: Option<Span>,
        chain: &mut [FrameView],
    ) {
        const MOST_NODES: usize = 5000;
        let tree = self.loaded.tree();
        let call = machine.call_frame(frame);
        let of_call = call.and_then(|call| self.binder_of(machine.heap().frame(call).scope));
        let code = of_call.or_else(|| Some(tree.forms.get(machine.form())?.node));

        let (mut in_code, mut in_redex) = (HashSet::default(), HashSet::default());
        for id in code.iter().flat_map(|&code| tree.descendants(code)).take(MOST_NODES) {
            let Some(reference) = tree.nodes[id].reference() else { continue };
            let names = [reference.name.symbol, tree.shown_name(reference)].map(|it| it.as_str());
            in_code.extend(names);
            if at.is_some_and(|at| at.covers(reference.name.span)) {
                in_redex.extend(names);
            }
        }

        let call = call
            .map(|call| (self.frame_name(machine, call), machine.scope_of_frame(call).parameters));
        for frame in chain {
            let parameters =
                call.as_ref().filter(|(name, _)| *name == frame.name).map_or(0, |it| it.1);
            for (slot, binding) in frame.bindings.iter_mut().enumerate() {
                let name = binding.name.as_str();
                let is_own_procedure = binding.is_generated
                    || (binding.procedure_in_brief.is_some() && binding.procedure_name.is_none());
                // Once the run is over there is no current code, and every global is worth a look.
                let is_unrelated = frame.is_global && code.is_some() && !in_code.contains(name);
                binding.relevance = match () {
                    () if binding.is_found || binding.is_changed => Relevance::InStep,
                    () if slot < parameters => Relevance::Argument,
                    () if binding.is_shadowed && !is_unrelated => Relevance::Shadowed,
                    () if in_redex.contains(name) && is_own_procedure => Relevance::CalledInRedex,
                    () if in_redex.contains(name) => Relevance::InRedex,
                    () if is_unrelated || binding.is_generated => Relevance::Unrelated,
                    () if is_own_procedure => Relevance::Procedure,
                    () => Relevance::Data,
                };
            }
        }
    }
}
