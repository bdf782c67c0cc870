//! Read-back, also called *unloading* the machine: the term that a state stands for.
//!
//! The machine never substitutes. It keeps each expression as it was written, with a frame for its
//! variables. The substitution model is a *reading* of that state, in which a variable reads as
//! its value. With `(define (f n) (+ 1 (* n n)))`, just after the call `(f 3)`:
//!
//!     redex      n               in E1, where n is 3
//!     waiting    (* □ n)         in E1
//!     waiting    (+ 1 □)         in E1
//!
//! reads as `(+ 1 (* 3 3))` under substitution, and as `(+ 1 (* n n))|E1` with environments.
//!
//! | File | What it reads |
//! |---|---|
//! | `expression.rs` | Code that has not been evaluated, and its variables |
//! | `values.rs` | A value, as an expression that would make it |
//! | `context.rs` | The redex, plugged into all that waits for it |
//! | `control.rs` | Continuations, handlers and the choices of `amb` |
//! | `store.rs` | What a term mentions, and which objects have an identity that it must keep |
//! | `objects.rs` | Data that may be such an object, or hold one |
//! | `cycles.rs` | Where circular data is cut |
//! | `unfinished.rs` | Inner definitions that have no value yet |
//! | `definitions.rs` | The variables that cannot be replaced, and are *lifted* instead |
//! | `renaming.rs` | The binders that would capture a name |
//!
//! A term can be far larger than the state, since it copies what the state shares. So a reading
//! has only so much *room*. It starts at the redex, and writes `…` once the room is spent.

mod context;
mod control;
mod cycles;
mod definitions;
mod expression;
mod objects;
mod renaming;
mod store;
mod unfinished;
mod values;

use std::rc::Rc;

use super::Viewer;
use crate::lang::{Printer, Term, Text};
use crate::machine::{CapturedId, Depth, FrameId, Location, Machine, Model, Position, Value};
use crate::syntax::{NodeId, Tree, text};
use renaming::Renaming;
use store::Sharing;

pub(super) use renaming::Renamed;
pub(super) use store::{Mention, Shared};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// Every definition, and terms of up to 10,000 characters whole.
    Full,
    /// What is near the redex, and the definitions that the source does not show.
    Screen,
}

/// How much of a term may be written, roughly in characters.
#[derive(Clone, Copy)]
struct Budget {
    term: isize,
    /// The room for the redex, and for each definition.
    part: isize,
    /// The room for each waiting expression.
    layer: isize,
}

impl Detail {
    fn budget(self) -> Budget {
        match self {
            // A term may be as deep as it is long, and a browser's stack is small.
            Detail::Full if crate::platform::IS_IN_BROWSER => {
                Budget { term: 1500, part: 1500, layer: 1500 }
            }
            Detail::Full => Budget { term: 11_000, part: 11_000, layer: 11_000 },
            Detail::Screen => Budget { term: 1500, part: 700, layer: 350 },
        }
    }
}

/// A state, read as a program.
pub(super) struct Reading {
    pub definitions: Vec<Term>,
    pub term: Term,
    /// Whether the term's outer context was left out.
    pub is_cut: bool,
    pub renamed: Vec<Renamed>,
    pub mentions: Vec<Mention>,
}

/// A state, to be read in one model.
#[derive(Clone, Copy)]
pub(super) struct StateInModel<'a> {
    pub viewer: &'a Viewer,
    pub machine: &'a Machine,
    pub model: Model,
    /// The depth of the outermost waiting expression to read, unless all are wanted.
    pub outermost: Option<Depth>,
}

/// One pass over a state.
struct ReadBack<'a> {
    viewer: &'a Viewer,
    machine: &'a Machine,
    tree: &'a Tree,
    model: Model,
    room: isize,
    /// The frame of the expression in which values are being written.
    frame: FrameId,
    /// The position of the value that the last step produced, which the term marks.
    produced: Option<Position>,
    /// The binders' names in each scope that has been entered inside the expression being read.
    /// These scopes have no frames yet, so their variables stay variables.
    scopes: Vec<Vec<Text>>,
    mentions: Vec<Mention>,
    renaming: Renaming,
    store: Sharing,
    /// The lifted definitions that have no value yet. The redex may be inside one.
    unfinished: Vec<Term>,
}

impl<'a> StateInModel<'a> {
    /// Reads the whole state.
    pub fn read(self, detail: Detail, produced: Option<Position>) -> Reading {
        self.avoiding_capture(|pass| {
            pass.produced = produced;
            let current = pass.current_term(detail, self.outermost);
            let mut definitions = match self.model {
                Model::Subst => pass.definitions(detail),
                Model::Env => vec![],
            };
            definitions.extend(std::mem::take(&mut pass.unfinished));
            Reading {
                definitions,
                term: current.term,
                is_cut: current.is_cut,
                renamed: pass.renaming.renamed(),
                mentions: pass.mentions.clone(),
            }
        })
    }

    /// A value, at the length that suits a sentence.
    pub fn brief_value(self, value: Value) -> String {
        self.brief(|pass| pass.value(value))
    }

    /// An expression whose variables are those of the frame `env`, at the length that suits a sentence.
    pub fn brief_expression(self, expression: NodeId, env: FrameId) -> String {
        self.brief(|pass| pass.closed(expression, env))
    }

    /// What a continuation holds, with `□` in its hole, at the length that suits a sentence.
    pub fn brief_context(self, waiting: Option<CapturedId>) -> String {
        self.brief(|pass| pass.captured_context(Term::atom("□"), waiting))
    }

    /// What waits for the redex, at the length that suits a sentence.
    pub fn brief_waiting(self) -> String {
        self.brief(|pass| pass.bounded_context(Term::atom("□"), self.machine.layers()))
    }

    /// The name of the definition that substitution has for a variable.
    pub fn name_of_variable(self, location: Location) -> String {
        let owner = self.machine.owner_at(location);
        self.brief(|pass| Term::atom(pass.defined_name(owner, self.machine.load(location))))
    }

    fn brief(self, read: impl Fn(&mut ReadBack) -> Term) -> String {
        const ROOM: isize = 60;
        /// Room does not count brackets and keywords, so the text may be longer.
        const LONGEST: usize = 80;
        let term = self.avoiding_capture(|pass| {
            pass.room = ROOM;
            read(pass)
        });
        let mut out = Printer::default();
        self.viewer.loaded.language.print(self.machine.program(), &term, &mut out);
        text::cut(&out.line.text, LONGEST).into()
    }

    /// Reads once. If a binder turns out to capture, reads again with that one renamed.
    fn avoiding_capture<T>(self, read: impl Fn(&mut ReadBack) -> T) -> T {
        let mut first = self.pass(Renaming::default(), Sharing::unknown());
        let mut result = read(&mut first);
        // Few terms hold an object, so the search for shared objects runs only when one is met.
        let shared = first.store.has_met_object().then(|| self.shared());
        let store = || shared.clone().map_or_else(Sharing::unknown, Sharing::knowing);
        if shared.is_some() {
            first = self.pass(Renaming::default(), store());
            result = read(&mut first);
        }
        match first.renaming.for_second_pass(&first.mentions, self.viewer) {
            Some(renaming) => read(&mut self.pass(renaming, store())),
            None => result,
        }
    }

    /// The objects shared in the whole state. A part of the state may mention each only once.
    fn shared(self) -> Rc<Shared> {
        let now = self.machine.clock();
        if let Some((then, shared)) = &*self.viewer.shared.borrow()
            && *then == now
            && self.machine.halt().is_none()
        {
            return shared.clone();
        }
        let mut pass = self.pass(Renaming::default(), Sharing::unknown());
        pass.current_term(Detail::Full, None);
        pass.definitions(Detail::Full);
        let shared = Rc::new(pass.store.into_shared());
        // A run that waits for input will have another state at this clock.
        self.viewer.shared.replace(self.machine.halt().is_none().then(|| (now, shared.clone())));
        shared
    }

    fn pass(self, renaming: Renaming, store: Sharing) -> ReadBack<'a> {
        ReadBack {
            viewer: self.viewer,
            machine: self.machine,
            tree: &self.machine.program().tree,
            model: self.model,
            room: 0,
            frame: self.machine.env(),
            produced: None,
            scopes: vec![],
            mentions: vec![],
            renaming,
            store,
            unfinished: vec![],
        }
    }
}

impl ReadBack<'_> {
    fn is_out_of_room(&self) -> bool {
        self.room <= 0
    }

    fn atom(&mut self, text: impl Into<Text>) -> Term {
        let text = text.into();
        self.room -= text.chars().count() as isize;
        Term::atom(text)
    }

    /// Reads `items` as far as there is room. The first that finds none stands for the rest.
    fn while_there_is_room<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        read: impl Fn(&mut Self, T) -> Term,
    ) -> Vec<Term> {
        let mut terms = vec![];
        for item in items {
            let stands_for_the_rest = self.is_out_of_room();
            terms.push(read(self, item));
            if stands_for_the_rest {
                break;
            }
        }
        terms
    }

    /// Lets `read` take at most `most` of the room that is left.
    fn within(&mut self, most: isize, read: impl FnOnce(&mut Self) -> Term) -> Term {
        let held_back = (self.room - most).max(0);
        self.room -= held_back;
        let term = read(self);
        self.room = self.room.max(0) + held_back;
        term
    }
}
