//! Machine state → plain data: terms, sentences, frames, sums and the diagram's graph.
//!
//! A view has no rules of evaluation of its own. It asks the machine what waits and what the next
//! step does. Each view shows only what is near the redex, so its cost does not grow with the run.
//! Only `call_listing` and `rehearsal` run the program ahead.

// A new kind of node, redex or value must fail to compile until every match handles it.
#![deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

pub mod call_listing;
mod call_text;
mod calls;
pub mod expansions;
mod explain;
mod frames;
mod fresh_names;
pub mod graph;
mod identity;
mod images;
mod json;
mod last_step;
mod obstacle;
mod outlook;
mod read_back;
mod rehearsal;
mod relevance;
mod selection;
mod state;
mod sums;
mod value_tree;
mod wording;

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;

use foldhash::HashMap;

pub use calls::{Chain, HeldContinuation, Level, Levels, chains, held, levels, nearest_level};
pub use frames::{Binding, FrameView, Lookup, Relevance};
use fresh_names::FreshNames;
pub use images::{Images, WorldView};
pub use json::to_json;
pub use last_step::LastStep;
pub use outlook::{Outlook, redex_span};
pub use read_back::Detail;
use read_back::{Mention, Shared, StateInModel};
pub use selection::{Procedures, Selection, Sieve};
pub use state::{Cutoffs, StateView};
pub use sums::{FinishedSum, SumView, sums};
pub use value_tree::{ValueNode, ValueTree};
pub use wording::Wording;

use crate::lang::{ListPlace, Loaded, Note, Printer, notes};
use crate::machine::{
    ActivationKind, Alarm, Clock, Data, Effect, Layer, Limits, Machine, Model, Value, Wait,
};
use crate::syntax::{BuiltinId, Diagnostic, NodeId, ScopeId};

/// How far a run goes ahead, unseen, to learn what code it gives to `eval`: about a tenth of a second.
pub const FORESIGHT: u64 = 10_000_000;

/// What is worked out once for all the views of one program.
pub struct Viewer {
    pub loaded: Loaded,
    pub notes: Vec<Note>,
    pub has_images: bool,
    /// Whether the program can come to a world.
    pub has_worlds: bool,
    /// Why substitution cannot tell the truth about this program, if it cannot.
    pub obstacle: Option<Diagnostic>,
    names: FreshNames,
    /// The built-ins with which terms write data.
    constructors: HashMap<Effect, BuiltinId>,
    builtins: HashMap<&'static str, BuiltinId>,
    curried_after: HashMap<ScopeId, ScopeId>,
    /// For each scope, the node that binds it.
    binders: OnceCell<HashMap<ScopeId, NodeId>>,
    /// This field and the next are filled on first use, since that may take a run of the program.
    data_with_identity: OnceCell<BTreeSet<Data>>,
    may_abandon_a_promise: OnceCell<bool>,
    /// The shared objects of the state last read, cached so that its term and its sentence agree.
    shared: RefCell<Option<(Clock, Rc<Shared>)>>,
}

/// The program as it stands in one model.
#[derive(Clone, Default)]
pub struct Terms {
    pub definitions: Vec<Printer>,
    pub term: Printer,
}

/// What a view writes for something that should not exist. A guess would be a wrong step.
fn impossible(what: &str) -> String {
    format!("<{}>", Diagnostic::internal(what).message)
}

impl Viewer {
    pub fn new(loaded: Loaded) -> Viewer {
        let start = |it: &Loaded| Machine::new(it.program.clone(), Limits::default());
        let loaded = loaded.foreseen(start, FORESIGHT, Some(&Alarm::ringing()));
        let mut constructors = HashMap::default();
        let mut builtins = HashMap::default();
        for (id, builtin) in (0..).map(BuiltinId).zip(&loaded.program.builtins) {
            // Among built-ins with the same effect, the first has the usual name.
            constructors.entry(builtin.effect).or_insert(id);
            builtins.entry(builtin.name.as_str()).or_insert(id);
        }
        let has_images = loaded.language.makes_images(loaded.tree());
        Viewer {
            constructors,
            builtins,
            has_worlds: loaded
                .program
                .builtins
                .iter()
                .any(|it| it.effect == Effect::RunsWorld && !it.rewrites.is_empty()),
            binders: OnceCell::new(),
            data_with_identity: OnceCell::new(),
            may_abandon_a_promise: OnceCell::new(),
            shared: RefCell::default(),
            curried_after: call_text::curried_after(loaded.tree()),
            notes: notes(&loaded),
            has_images,
            obstacle: obstacle::find(&loaded),
            names: FreshNames::new(&loaded),
            loaded,
        }
    }

    /// Refuses a model that cannot show this program.
    pub fn require(&self, model: Model) -> Result<(), Diagnostic> {
        match &self.obstacle {
            Some(obstacle) if model == Model::Subst => Err(obstacle.clone()),
            _ => Ok(()),
        }
    }

    fn binder_of(&self, scope: ScopeId) -> Option<NodeId> {
        let nodes = (0..).map(NodeId).zip(&self.loaded.tree().nodes);
        let find = || nodes.filter_map(|(id, node)| Some((node.scope?, id))).collect();
        self.binders.get_or_init(find).get(&scope).copied()
    }

    fn has_identity(&self, data: Data) -> bool {
        let find = || identity::data_with_identity(&self.loaded.program);
        self.data_with_identity.get_or_init(find).contains(&data)
    }

    fn may_abandon_a_promise(&self) -> bool {
        let find = || rehearsal::may_abandon_a_promise(&self.loaded.program);
        *self.may_abandon_a_promise.get_or_init(find)
    }

    fn subject<'a>(&'a self, machine: &'a Machine, model: Model) -> StateInModel<'a> {
        StateInModel { viewer: self, machine, model, outermost: None }
    }

    pub fn terms(
        &self,
        machine: &Machine,
        model: Model,
        detail: Detail,
        last_step: &LastStep,
    ) -> Terms {
        self.terms_of(self.subject(machine, model), detail, last_step)
    }

    /// The current call's part of the term under environments, if other calls wait outside it.
    pub fn terms_of_call(&self, machine: &Machine, last_step: &LastStep) -> Option<Terms> {
        let is_call =
            |layer: &Layer| matches!(layer.wait, Wait::Return { kind: ActivationKind::Call, .. });
        let outermost = Some(machine.layers().take(100).find(is_call)?.depth);
        let subject = StateInModel { outermost, ..self.subject(machine, Model::Env) };
        (machine.calls_waiting() > 1).then(|| self.terms_of(subject, Detail::Screen, last_step))
    }

    fn terms_of(&self, subject: StateInModel, detail: Detail, last_step: &LastStep) -> Terms {
        let StateInModel { machine, model, .. } = subject;
        let reading = subject.read(detail, last_step.produced);
        let language = self.loaded.language;
        let program = machine.program();

        let mut terms = Terms::default();
        if model == Model::Subst && detail == Detail::Full {
            for declaration in &program.tree.typing.preamble {
                let mut out = Printer::default();
                out.text(declaration);
                terms.definitions.push(out);
            }
        }
        for (index, definition) in reading.definitions.iter().enumerate() {
            let place =
                ListPlace { is_first: index == 0, is_last: index + 1 == reading.definitions.len() };
            let mut out = Printer::default();
            language.print_definition(program, definition, place, &mut out);
            terms.definitions.push(out);
        }
        terms.term.text(if reading.is_cut { "… " } else { "" });
        language.print(program, &reading.term, &mut terms.term);
        terms.term.text(if reading.is_cut { " …" } else { "" });
        terms
    }

    /// The value of a lifted or hidden variable that substitution shows under `name`.
    pub fn value_shown_as(&self, machine: &Machine, name: &str) -> Option<Value> {
        if self.obstacle.is_some() {
            return None;
        }
        let subject = self.subject(machine, Model::Subst);
        let reading = subject.read(Detail::Full, None);
        let value = reading.mentions.into_iter().find_map(|mention| match mention {
            Mention::Lifted(lifted) if lifted.name(self) == name => Some(lifted.value),
            Mention::Global(id) if self.names.alias(id) == Some(name) => {
                Some(machine.heap().global(id))
            }
            Mention::Object(object) if subject.brief_value(object) == name => Some(object),
            Mention::Lifted(_) | Mention::Global(_) | Mention::Builtin(_) | Mention::Object(_) => {
                None
            }
        })?;
        (value != Value::Unassigned).then_some(value)
    }

    /// The note to show with a state: the note on an expression just reached, or else on the
    /// innermost expression around the redex.
    pub fn note(&self, outlook: &Outlook, last_step: &LastStep) -> Option<&str> {
        for &node in last_step.reached.iter().rev() {
            if let Some(note) = self.notes.iter().find(|note| note.node == node) {
                return Some(&note.text);
            }
        }
        let Outlook::Step { redex, .. } = outlook else { return None };
        let nodes = &self.loaded.tree().nodes;
        // Notes are in the order of the text, so the last that covers the redex is the innermost.
        let around = self.notes.iter().rfind(|note| nodes[note.node].span.covers(*redex))?;
        Some(&around.text)
    }
}
