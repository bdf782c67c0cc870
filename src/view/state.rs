//! A state, as everything that shows one takes it: the screen, the JSON and an exported page.

use super::sums::{FinishedSum, finished_sum};
use super::{Detail, FrameView, LastStep, Outlook, SumView, Terms, Viewer, Wording, sums};
use crate::machine::{Machine, Model};

pub struct StateView {
    pub terms: Terms,
    pub outlook: Outlook,
    /// The teacher's note that belongs to the state.
    pub note: Option<String>,
    pub sums: Vec<SumView>,
    pub finished_sum: Option<FinishedSum>,
    /// The frames of the redex, innermost first. Substitution has none.
    pub chain: Vec<FrameView>,
}

/// How much of a state is wanted.
#[derive(Clone, Copy)]
pub struct Cutoffs {
    pub detail: Detail,
    pub most_frames: usize,
    pub wording: Wording,
}

impl Viewer {
    pub fn state(
        &self,
        machine: &mut Machine,
        model: Model,
        last_step: &LastStep,
        cutoffs: Cutoffs,
    ) -> StateView {
        let Cutoffs { detail, most_frames, wording } = cutoffs;
        let (Wording::Written(longest) | Wording::Described(longest)) = wording;
        let outlook = self.outlook(machine, model, detail);
        let chain = || self.chain(machine, machine.env(), most_frames, wording, last_step);
        StateView {
            terms: self.terms(machine, model, detail, last_step),
            note: self.note(&outlook, last_step).map(String::from),
            sums: sums(machine, longest),
            finished_sum: finished_sum(machine, longest),
            chain: if model == Model::Env && most_frames > 0 { chain() } else { vec![] },
            outlook,
        }
    }
}
