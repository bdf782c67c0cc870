//! The two models, and the clock that counts the steps of each.

use super::Redex;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Model {
    Env,
    Subst,
}

impl Model {
    pub fn other(self) -> Model {
        match self {
            Model::Env => Model::Subst,
            Model::Subst => Model::Env,
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Model::Env => "environments",
            Model::Subst => "substitution",
        }
    }
}

/// The models that count a tick as one of their steps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CountedBy {
    Neither,
    Env,
    Subst,
    Both,
}

impl CountedBy {
    #[inline]
    pub fn includes(self, model: Model) -> bool {
        match model {
            Model::Env => matches!(self, CountedBy::Env | CountedBy::Both),
            Model::Subst => matches!(self, CountedBy::Subst | CountedBy::Both),
        }
    }
}

/// A moment of a run: the ticks taken, and how many of them were steps of each model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Clock {
    pub ticks: u64,
    env: u64,
    subst: u64,
}

impl Clock {
    pub(super) const STEP_OF_ENV: Clock = Clock { ticks: 1, env: 1, subst: 0 };
    pub(super) const STEP_OF_SUBST: Clock = Clock { ticks: 1, env: 0, subst: 1 };
    pub(super) const STEP_OF_BOTH: Clock = Clock { ticks: 1, env: 1, subst: 1 };

    pub fn steps(self, model: Model) -> u64 {
        match model {
            Model::Env => self.env,
            Model::Subst => self.subst,
        }
    }

    /// Counts the tick that contracts `redex`.
    #[inline(always)]
    pub(super) fn count(&mut self, redex: &Redex) {
        let (models, _) = redex.facts();
        self.ticks += 1;
        self.env += u64::from(models.includes(Model::Env));
        self.subst += u64::from(models.includes(Model::Subst));
    }

    pub(super) fn take_back(&mut self, redex: &Redex) {
        self.ticks -= 1;
        self.env -= u64::from(redex.is_step_of(Model::Env));
        self.subst -= u64::from(redex.is_step_of(Model::Subst));
    }

    #[inline]
    pub(super) fn add(&mut self, other: Clock) {
        self.ticks += other.ticks;
        self.env += other.env;
        self.subst += other.subst;
    }
}
