//! Values as expressions that would make them.

use super::read_back::{Mention, ReadBack};
use crate::lang::{Term, Text};
use crate::machine::*;
use crate::syntax::{BuiltinId, Kind, NodeId, RecordOperation, Symbol};

impl ReadBack<'_> {
    pub fn value(&mut self, value: Value) -> Term {
        let heap = self.machine.heap();
        match value {
            _ if self.room <= 0 => Term::elided(),
            Value::Closure(id) => self.procedure(id),
            Value::Builtin(id) => self.builtin(id),
            Value::Thunk(expression, env) => self.tagged(expression, env),
            Value::Void => self.constructed(Effect::MakesVoid, []),
            Value::Vector(cells) => {
                self.constructed(Effect::MakesVector, heap.cells(cells).iter().copied())
            }
            Value::Pair(pair) if matches!(heap.cdr(pair), Value::Promise(_)) => {
                self.atom(self.machine.inspector().write(value, self.room as usize))
            }
            Value::Pair(pair) if !pair.quotable => {
                let next = |&list: &Value| {
                    if let Value::Pair(pair) = list { Some(heap.cdr(pair)) } else { None }
                };
                let tails = std::iter::successors(Some(value), next).take(self.room as usize + 1);
                // Mutation may have made the pair's flag untrue.
                if !pair.proper
                    || !matches!(tails.clone().last(), Some(Value::Nil | Value::Pair(_)))
                {
                    return self.constructed(Effect::MakesPair, [heap.car(pair), heap.cdr(pair)]);
                }
                self.constructed(
                    Effect::MakesList,
                    tails.filter_map(Value::cells).map(|cells| heap.cell(cells.start)),
                )
            }
            Value::Record(shape, start) => {
                let maker = self.machine.program().record_builtins[shape.id().index()];
                let fields = match &self.tree.records[shape.id()].procedures[0].1 {
                    RecordOperation::Make(fields) => &fields[..],
                    _ => &[],
                };
                self.call(maker, fields.iter().map(|&field| heap.cell(start + field as u32)))
            }
            _ => {
                let text = self.viewer.loaded.language.literal(
                    self.machine.inspector(),
                    value,
                    self.room as usize,
                );
                for keyword in self.viewer.loaded.language.literal_keywords(value) {
                    self.expose(keyword);
                }
                self.atom(text)
            }
        }
    }

    /// An expression of another frame, which the environment model tags with that frame.
    fn tagged(&mut self, expression: NodeId, env: FrameId) -> Term {
        let has_tag = self.model == Model::Env && self.machine.program().scoping == Scoping::Static;
        let frame = has_tag.then(|| self.viewer.frame_name(self.machine, env));
        Term { frame, ..self.closed(expression, env) }
    }

    /// Whether `name`, in the frame that is being written, means `value`.
    fn means(&self, name: Symbol, value: Value) -> bool {
        const FRAMES_SEARCHED: usize = 100;
        let machine = self.machine;
        let found = match machine.ancestry(self.frame).nth(FRAMES_SEARCHED) {
            None => machine.search(name, self.frame),
            Some(_) if self.viewer.names.is_risky(name) => return false,
            Some(_) => machine.search(name, FrameId::GLOBAL),
        };
        found.map_or(matches!(value, Value::Builtin(_)), |location| machine.load(location) == value)
    }

    /// The name that a call's operator is written as, if it is one that holds `operator`.
    pub fn operator_name(&self, call: NodeId, operator: Value) -> Option<Symbol> {
        let call = Some(&self.tree.nodes[call]).filter(|node| node.kind == Kind::Call)?;
        let Kind::Variable(reference) = self.tree.nodes[call.children[0]].kind else { return None };
        let location = self.machine.locate(reference.address, self.frame);
        let is_global = matches!(location, Location::Global(_)) && operator.is_procedure();
        (is_global && self.machine.load(location) == operator).then_some(reference.name.symbol)
    }

    fn procedure(&mut self, id: ClosureId) -> Term {
        let Closure { lambda, env, owner } = *self.machine.heap().closure(id);
        let own_name = || {
            self.machine
                .inspector()
                .procedure_name(id)
                .filter(|&name| self.means(name, Value::Closure(id)))
        };
        let name = match (owner, self.model) {
            (Owner::Global(global), Model::Subst) => self.global_name(global),
            (Owner::Local(..), Model::Subst) => self.lifted_name(owner, Value::Closure(id)),
            (_, Model::Env) if let Some(name) = own_name() => name.as_str().into(),
            _ => return self.tagged(lambda, env),
        };
        self.atom(name)
    }

    fn builtin(&mut self, id: BuiltinId) -> Term {
        let name = self.machine.program().builtin(id).name;
        if self.model == Model::Env && !self.means(name, Value::Builtin(id)) {
            return self.atom(format!("<built-in {name}>"));
        }
        let name = self.builtin_name(id);
        self.atom(name)
    }

    pub fn builtin_name(&mut self, id: BuiltinId) -> Text {
        let (machine, name) = (self.machine, self.machine.program().builtin(id).name);
        let holds_it = |global| {
            let (location, value) = (Location::Global(global), Value::Builtin(id));
            machine.load(location) == value
                && machine.is_name_of(machine.program(), location, value)
        };
        match self.viewer.names.builtin_alias(name) {
            Some(alias)
                if self.model == Model::Subst
                    && !machine.visible_global(name).is_some_and(holds_it) =>
            {
                self.mentions.push(Mention::Builtin(id));
                alias.to_string().into()
            }
            _ => {
                self.expose(name.as_str());
                machine.program().builtin(id).shown_as.as_str().into()
            }
        }
    }

    fn constructed(&mut self, effect: Effect, parts: impl IntoIterator<Item = Value>) -> Term {
        self.viewer
            .names
            .constructor(effect)
            .map_or(Term::atom(""), |maker| self.call(maker, parts))
    }

    fn call(&mut self, operator: BuiltinId, operands: impl IntoIterator<Item = Value>) -> Term {
        let mut parts = vec![self.builtin(operator)];
        self.room -= 2;
        for operand in operands {
            let is_last_shown = self.room <= 0;
            parts.push(self.value(operand));
            if is_last_shown {
                break;
            }
        }
        Term::form(Kind::Call, parts)
    }
}
