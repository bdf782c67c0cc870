//! Continuations, extents and choices, each as a term that does what the machine is going to do.
//!
//! A handler of `with-exception-handler` runs where the raise was, but is not itself in force. A term
//! can say that only by putting the running handler outside, and its value where the raise was:
//!
//!     (with-exception-handler h (lambda () (+ 1 (raise-continuable 5))))
//!     (let ((v (h 5))) (with-exception-handler h (lambda () (+ 1 v))))
//!
//! What `amb` can go back to is part of the term too, as further alternatives of the whole:
//!
//!     (+ 1 (amb 2 3))
//!     (amb (+ 1 2) (+ 1 (amb 3)))

use super::ReadBack;
use super::store::EvaluationTime;
use crate::lang::{Form, Term, TermKind, Text, Word};
use crate::machine::{
    CapturedId, Choice, Depth, Effect, Extent, ExtentKind, FrameId, Home, Layer, Model, Monitored,
    Obligation, Resumption, Value, ValuesTaken, Wait, values_taken,
};
use crate::syntax::{ControlForm, Kind, LetForm, NodeId};
use crate::view::impossible;

/// A term with more waiting expressions than this is too long to be whole.
const MOST_LAYERS: usize = 4000;
const LAYERS_SEARCHED: usize = 100;

/// What a term has in the place of something that no term can write.
pub(super) fn unshown(what: &str) -> Term {
    Term::atom(format!("<cannot show {what}>"))
}

fn is_wind(layer: Layer) -> bool {
    matches!(layer.wait, Wait::Extent { kind: ExtentKind::Wind, .. })
}

/// The handlers that have been taken out of the term, and are still to be bound around it.
#[derive(Default)]
pub(super) struct RunningHandlers {
    unbound: Vec<RunningHandler>,
    count: usize,
}

struct RunningHandler {
    name: Text,
    term: Term,
    /// The depth of the extent that the handler must stand outside.
    depth: Depth,
}

impl ReadBack<'_> {
    pub(super) fn in_extent(&mut self, hole: Term, layer: Layer) -> Term {
        match layer.extent() {
            Some(Extent::Catch { operands } | Extent::Parameters { operands, .. }) => {
                let mut parts = self.terms_of(operands);
                parts.push(hole);
                self.form(layer.node, layer.env, parts)
            }
            Some(Extent::Wind { operator, reentry, after }) => {
                self.around_thunk(&[operator, reentry], hole, &[after])
            }
            Some(Extent::Handler { operator, handler }) => {
                self.around_thunk(&[operator, handler], hole, &[])
            }
            Some(Extent::Handling { .. } | Extent::Escape) => hole,
            None => Term::atom(impossible("an extent has lost its values")),
        }
    }

    pub(super) fn before_resumption(&mut self, hole: Term, layer: Layer) -> Term {
        use Resumption::*;
        let next = match layer.resumption() {
            Some(Consume { operator, consumer }) => {
                return self.around_thunk(&[operator], hole, &[consumer]);
            }
            Some(Give { value }) => self.value(value),
            Some(Call { parts } | Reenter { parts, .. }) => self.call_of_values(parts),
            Some(MakeParameter { operator, given, converter }) => {
                self.call_of_values(&[operator, given, converter])
            }
            Some(Unwind { operator, raised, .. }) => self.call_of_values(&[operator, raised]),
            Some(Parameterize { operands, .. }) => {
                let operands = self.terms_of(operands);
                self.form(layer.node, layer.env, operands)
            }
            None => Term::atom(impossible("a rule has lost what it was to do next")),
        };
        self.made_up(Kind::Sequence { implicit: false }, vec![hole, next])
    }

    fn terms_of(&mut self, values: &[Value]) -> Vec<Term> {
        values.iter().map(|&value| self.value(value)).collect()
    }

    fn call_of_values(&mut self, parts: &[Value]) -> Term {
        Term::form(Kind::Call, self.terms_of(parts))
    }

    /// A call that has `(lambda () body)` between its other parts.
    fn around_thunk(&mut self, before: &[Value], body: Term, after: &[Value]) -> Term {
        let lambda = Kind::Lambda { in_header: false };
        self.rely_on_keywords(lambda);
        let mut parts = self.terms_of(before);
        parts.push(Term::binder(lambda, vec![], false, body));
        parts.extend(self.terms_of(after));
        Term::form(Kind::Call, parts)
    }

    /// `(contract CONTRACT TERM POSITIVE NEGATIVE)`. A signature changes no value, and is left out.
    pub(super) fn under_contract(&mut self, term: Term, obligation: Option<Obligation>) -> Term {
        let Some(obligation) = obligation.filter(|it| !it.is_signature()) else { return term };
        let [contract, positive, negative] =
            [obligation.contract, obligation.positive, obligation.negative]
                .map(|it| self.value(it));
        self.call_of_word(Word::Contract, vec![contract, term, positive, negative])
    }

    /// A failed check ends the rest of a test case, so a term must show where that ends.
    pub(super) fn in_test_case(&mut self, body: Term, node: NodeId) -> Term {
        let keyword = self.viewer.loaded.language.word_for(Word::TestCase);
        let inside = &self.tree.nodes[node].children;
        let is_one_check = |&it: &NodeId| self.tree.nodes[it].span == self.tree.nodes[node].span;
        match keyword
            .filter(|_| self.tree.test_cases.contains(&node) && !inside.iter().all(is_one_check))
        {
            Some(keyword) => Term::form(Kind::Call, vec![self.atom(keyword), body]),
            None => body,
        }
    }

    /// A procedure inside the contract that monitors it.
    pub(super) fn monitored(&mut self, Monitored { obligation, procedure }: Monitored) -> Term {
        self.room -= 1;
        let procedure = self.value(procedure);
        self.under_contract(procedure, Some(obligation))
    }

    /// The first thunk of a `dynamic-wind` has run, and running the term must not run it again.
    pub(super) fn reentry(&mut self, reentry: Value, cell: u32) -> Term {
        let nothing = self.viewer.constructors.get(&Effect::MakesVoid).copied();
        match (self.model, nothing) {
            (Model::Env, _) => self.value(self.machine.heap().cell(cell)),
            (Model::Subst, Some(void)) if !self.machine.program().features.has_continuations => {
                self.value(Value::builtin(void))
            }
            (Model::Subst, _) => self.by_recipe(reentry),
        }
    }

    /// Takes a running handler out of the term as it is met, and binds it once it is out of force.
    pub(super) fn around_handlers(
        &mut self,
        term: Term,
        layer: Layer,
        running: &mut RunningHandlers,
    ) -> Term {
        let (Model::Subst, Some(Extent::Handling { catcher })) = (self.model, layer.extent())
        else {
            return self.bind_handlers(term, running, layer.depth);
        };
        let heap = self.machine.heap();
        let depth = heap.layer(catcher).depth;
        let Home::Heap(link) = layer.home else {
            return Term::atom(impossible("an extent is on the stack"));
        };
        let mut between = heap.extents(Some(link)).take_while(|each| each.depth > depth);
        // Outside these, the handler would see other parameters, or run at another time.
        if between.any(|each| {
            matches!(
                each.wait,
                Wait::Extent { kind: ExtentKind::Wind | ExtentKind::Parameters, .. }
            )
        }) {
            let apology = unshown("that the handler is out of force in");
            return Term::form(Kind::Call, vec![apology, term]);
        }
        let name = Text::from(self.viewer.names.of_hole(self.tree, running.count));
        running.count += 1;
        running.unbound.push(RunningHandler { name: name.clone(), term, depth });
        Term::atom(name)
    }

    /// Wraps `body` in a `let` for each running handler whose extent is at `depth` or deeper.
    pub(super) fn bind_handlers(
        &mut self,
        mut body: Term,
        running: &mut RunningHandlers,
        depth: Depth,
    ) -> Term {
        let kind = Kind::Let { form: LetForm::Parallel, continued: false };
        while let Some(RunningHandler { name, term, .. }) =
            running.unbound.pop_if(|it| it.depth >= depth)
        {
            self.rely_on_keywords(kind);
            body = Form::new(kind, vec![name], vec![term, body]).into();
        }
        body
    }

    /// A continuation as a term: `(continuation (v) TERM)`, where `v` fills the hole of `TERM`.
    pub(super) fn continuation(&mut self, value: Value) -> Term {
        let machine = self.machine;
        let Some(continuation) = machine.heap().continuation(value) else {
            return Term::atom(impossible("a continuation has lost its shape"));
        };
        if self.model == Model::Subst {
            // Calling the term would leave and enter every `dynamic-wind`, not just those that differ.
            if machine.heap().extents(continuation.waiting).any(is_wind) {
                return unshown("a continuation inside dynamic-wind");
            } else if machine.is_late(continuation) {
                return unshown("an escape that has expired");
            }
        }
        let name = Text::from(self.viewer.names.of_hole(self.tree, 0));
        let mut hole = Term::atom(name.clone());
        let layers = machine.heap().layers(continuation.waiting);
        let takes_several =
            values_taken(machine.program(), layers.take(LAYERS_SEARCHED)) == ValuesTaken::Several;
        if takes_several {
            let values = self.value_of_word(Word::Values);
            hole = self.call_of_word(Word::Apply, vec![values, hole]);
        }
        let kind = Kind::Control(ControlForm::Continuation);
        self.rely_on_keywords(kind);
        self.room -= "(continuation (v))".len() as isize;
        let body = self.captured_context(hole, continuation.waiting);
        let body = self.as_expression(body, continuation.waiting);
        Term::binder(kind, vec![name], takes_several, body)
    }

    /// A chain of waiting expressions around `hole`.
    pub(super) fn captured_context(&mut self, hole: Term, waiting: Option<CapturedId>) -> Term {
        // A continuation has its own frames, so the present scopes and frame are set aside.
        let scopes = std::mem::take(&mut self.scopes);
        let frame = self.frame;
        let layers = self.machine.heap().layers(waiting);
        let context = self
            .in_context(EvaluationTime::IN_PROCEDURE, |pass| pass.bounded_context(hole, layers));
        self.scopes = scopes;
        self.frame = frame;
        context
    }

    pub(super) fn bounded_context<'m>(
        &mut self,
        hole: Term,
        layers: impl Iterator<Item = Layer<'m>>,
    ) -> Term {
        let context = self.plug_all(hole, layers, MOST_LAYERS, self.room);
        match context.is_cut {
            true => Term::form(Kind::Call, vec![Term::elided(), context.term, Term::elided()]),
            false => context.term,
        }
    }

    /// A top-level definition that has run once can only run again as an assignment.
    fn as_expression(&mut self, body: Term, waiting: Option<CapturedId>) -> Term {
        let is_definition = body
            .as_form()
            .is_some_and(|form| matches!(form.kind, Kind::Define(_) | Kind::DefineValues(_)));
        if !is_definition || self.model == Model::Env {
            return body;
        }
        let outermost = self.machine.heap().layers(waiting).last();
        let mut targets =
            outermost.into_iter().flat_map(|layer| self.tree.names_defined_by(layer.node));
        let has_run = targets.all(|target| {
            let location = self.machine.locate(target.address, FrameId::GLOBAL);
            location.is_some_and(|location| self.machine.load(location) != Value::Unassigned)
        });
        if has_run { self.as_assignment(body) } else { body }
    }

    /// The whole term, and after it each thing that `amb` would go back to.
    pub(super) fn with_choices(&mut self, mut term: Term) -> Term {
        if self.model == Model::Env || self.machine.choices().next().is_none() {
            return term;
        }
        // A definition cannot be an alternative, but its expression can.
        let defined = definition_in(&mut term).map(|form| form.names.clone());
        let mut alternatives = vec![];
        for Choice { waiting, amb, env, next, .. } in self.machine.choices() {
            if self.is_out_of_room() {
                alternatives.push(Term::elided());
                break;
            }
            let rest = self.in_context(EvaluationTime::IN_PROCEDURE, |pass| {
                pass.rest_of_form(amb, env, vec![], next as usize)
            });
            let mut alternative = self.captured_context(rest, waiting);
            let its_definition = definition_in(&mut alternative);
            let is_comparable = its_definition.as_ref().map(|form| &form.names) == defined.as_ref()
                && !self.machine.heap().extents(waiting).any(is_wind);
            alternatives.push(match its_definition.and_then(|form| form.parts.pop()) {
                _ if !is_comparable => unshown("this choice"),
                Some(expression) => expression,
                None => alternative,
            });
        }
        let amb = Kind::Control(ControlForm::Amb);
        if let Some(definition) = definition_in(&mut term) {
            definition.parts.append(&mut alternatives);
            definition.parts = vec![self.made_up(amb, std::mem::take(&mut definition.parts))];
            return term;
        }
        alternatives.insert(0, term);
        self.made_up(amb, alternatives)
    }
}

fn definition_in(term: &mut Term) -> Option<&mut Form> {
    let TermKind::Form(form) = &mut term.shape else { return None };
    matches!(form.kind, Kind::Define(_) | Kind::DefineValues(_)).then_some(form)
}
