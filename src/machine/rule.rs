//! The rules of both models, and the clock that counts them.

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// Finds the program's first redex.
    Start,

    /// A variable that substitution has already replaced.
    LookUp,
    /// A variable that holds an unevaluated expression.
    Resume,
    MakeProcedure,
    /// A constructor whose result substitution writes just as it wrote the call.
    Construct,
    Define,
    Return,
    AddFirstTerm,

    /// A global procedure in operator position, under a name that is not its own.
    Unalias,
    /// The value of a statement is dropped.
    Discard,
    /// `and`, `or`, `begin` or `cond` with nothing to choose.
    Unwrap,

    /// A variable that substitution keeps as a defined name.
    Recall,
    /// A variable that has no value.
    Unbound,
    Builtin,
    FillTemplate,
    Call,
    Bind,
    StartLoop,
    StartProgram,
    Assign,
    Branch,
    Delay,
    FirstTerm,
    NextTerm,
    AddTerm,
    FinishSum,
    EmptySum,
}

impl Rule {
    /// Whether a tick by this rule is a step of `model`.
    #[inline]
    pub fn counts_in(self, model: Model) -> bool {
        use Rule::*;
        match self {
            Start => false,
            LookUp | Resume | MakeProcedure | Construct | Define | Return | AddFirstTerm => {
                model == Model::Env
            }
            Unalias | Discard | Unwrap => model == Model::Subst,
            _ => true,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Clock {
    pub ticks: u64,
    env: u64,
    subst: u64,
}

impl Clock {
    pub fn steps(self, model: Model) -> u64 {
        match model {
            Model::Env => self.env,
            Model::Subst => self.subst,
        }
    }

    #[inline]
    pub(super) fn add(&mut self, other: Clock) {
        self.ticks += other.ticks;
        self.env += other.env;
        self.subst += other.subst;
    }

    #[inline]
    pub(super) fn tick(&mut self, rule: Rule) {
        self.ticks += 1;
        self.env += u64::from(rule.counts_in(Model::Env));
        self.subst += u64::from(rule.counts_in(Model::Subst));
    }
}
