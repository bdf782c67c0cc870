//! Reading a value as an expression that would make it.
//!
//! Data is quoted if it can be and the language does so, as `'(1 2)`, and otherwise built by
//! calls, as `(list f 2)`. A procedure is its name if it has one that means it here, and otherwise
//! its lambda.

use super::{Mention, ReadBack};
use crate::lang::{Term, TermKind, Text, Word};
use crate::machine::{
    Action, Class, ClosureId, Data, Effect, FrameId, Generation, ListNotation, Location, Model,
    Owner, Pair, RecordShape, Scoping, Value,
};
use crate::syntax::{BuiltinId, Kind, NodeId, RecordOperation, Symbol};
use crate::view::impossible;

impl ReadBack<'_> {
    pub(super) fn value(&mut self, value: Value) -> Term {
        if self.is_out_of_room() {
            return Term::elided();
        }
        let value = self.machine.heap().without_signatures(value);
        if self.identity(value).is_some() {
            let naming = self.naming(value);
            if let Some(name) = self.name_if_lifted(value, naming) {
                return name;
            }
        }
        self.spelt_out(value)
    }

    /// The body of an object's definition. A list is not quoted, as equal quotations may be shared.
    pub(super) fn object_body(&mut self, object: Value) -> Term {
        if let Value::Pair(pair) = object {
            return self.spine(pair);
        }
        if matches!(object, Value::Text(_)) && !self.machine.heap().is_literal(object) {
            return self.by_recipe(object);
        }
        self.spelt_out(object)
    }

    fn spelt_out(&mut self, value: Value) -> Term {
        let is_substituting = self.model == Model::Subst;
        match value {
            Value::Closure(id) => self.procedure(id),
            Value::Builtin(id, generation) => self.builtin(id, generation),
            Value::Thunk(expression, env) => self.tagged(expression, env),
            Value::Void => self.constructed(Effect::MakesVoid, []),
            Value::Pair(pair) => self.pair(pair),
            Value::Vector(cells) => {
                // The operator takes its room first, which is what ends a vector that holds itself.
                let call = self.constructed(Effect::MakesVector, []);
                with_operands(call, self.parts(value, 0..cells.len))
            }
            Value::Record(shape, start) => self.record(shape, start),
            Value::Object(Class::Continuation, _) => match self.machine.heap().owner(value) {
                Some(owner) if is_substituting => {
                    let name = self.defined_name(owner, value);
                    self.atom(name)
                }
                _ => self.continuation(value),
            },
            Value::Object(..) if let Some(wrapper) = self.machine.heap().monitored(value) => {
                match self.machine.heap().owner(value) {
                    Some(owner) if is_substituting || matches!(owner, Owner::Global(_)) => {
                        let name = self.defined_name(owner, value);
                        self.atom(name)
                    }
                    _ => self.monitored(wrapper),
                }
            }
            Value::Object(..) if let Some(parts) = self.machine.heap().partial(value) => {
                self.room -= 1;
                let operator = self.value(parts[0]);
                self.call(operator, parts[1..].iter().copied())
            }
            Value::Object(Class::Reentry, cell) => self.reentry(value, cell),
            Value::Object(
                Class::Values
                | Class::Box
                | Class::Sequence
                | Class::Derived
                | Class::Contract
                | Class::MutablePair
                | Class::Map
                | Class::Image,
                _,
            ) => self.by_recipe(value),
            Value::Promise(_) if is_substituting => self.promise(value),
            Value::Object(Class::LazyStream, cell) if is_substituting => {
                let operand = self.lazy_operand(self.machine.heap().cell(cell));
                self.call_of_word(Word::StreamLazy, vec![operand])
            }
            Value::Stream(start) if is_substituting => self.stream(start),
            Value::Table(_) | Value::Object(..) if is_substituting => self.by_recipe(value),
            // With environments a term need not be a program, so these read as they print.
            Value::Promise(_) | Value::Stream(_) | Value::Table(_) | Value::Object(..) => {
                self.literal(value)
            }
            Value::Nil
            | Value::Bool(_)
            | Value::Char(_)
            | Value::Symbol(_)
            | Value::Singleton(_)
            | Value::Text(_)
            | Value::Int(_)
            | Value::Float(_)
            | Value::Big(_)
            | Value::Unassigned
            | Value::Captured(_) => self.literal(value),
        }
    }

    pub(super) fn literal(&mut self, value: Value) -> Term {
        let language = self.viewer.loaded.language;
        for keyword in language.literal_keywords(value) {
            self.rely_on_keyword(keyword);
        }
        let text = language.literal(self.machine.inspector(), value, self.room as usize);
        self.atom(text)
    }

    fn pair(&mut self, pair: Pair) -> Term {
        let heap = self.machine.heap();
        if self.model == Model::Subst {
            if self.viewer.has_identity(Data::Pair) {
                return self.pair_of_objects(pair);
            }
            if let Value::Promise(_) = heap.cdr(pair) {
                return self.spine(pair);
            }
        } else if let Value::Promise(_) = heap.cdr(pair) {
            let stream = self.machine.inspector().write(Value::Pair(pair), self.room as usize);
            return self.atom(stream);
        }
        let items = match self.viewer.loaded.language.traits().lists {
            ListNotation::Quoted if pair.quotable => return self.literal(Value::Pair(pair)),
            ListNotation::Quoted | ListNotation::List | ListNotation::Calls => {
                self.items_of_list(pair)
            }
            ListNotation::Cons => None,
        };
        match items {
            Some(items) => self.constructed(Effect::MakesList, items),
            None => self.constructed(Effect::MakesPair, [heap.car(pair), heap.cdr(pair)]),
        }
    }

    /// The first items of a list, as many as could fit, or `None` if the list is not proper.
    fn items_of_list(&self, first: Pair) -> Option<Vec<Value>> {
        if !first.proper {
            return None;
        }
        // `set-cdr!` may have made that flag untrue, or the list circular.
        let heap = self.machine.heap();
        let mut items = vec![];
        let mut rest = Value::Pair(first);
        while let Value::Pair(pair) = rest {
            items.push(heap.car(pair));
            if items.len() > self.room as usize {
                return Some(items);
            }
            rest = heap.cdr(pair);
        }
        (rest == Value::Nil).then_some(items)
    }

    fn record(&mut self, shape: RecordShape, start: u32) -> Term {
        let program = self.machine.program();
        let constructor = program.record_builtins[shape.id().index()];
        let all = || Vec::from_iter(0..self.tree.records[shape.id()].fields.len());
        let fields = match &program.builtin(constructor).action {
            Action::Record(_, RecordOperation::Make(fields)) => fields.clone(),
            // A library's own constructor.
            Action::Native(_) => all(),
            Action::Record(..)
            | Action::Apply(_)
            | Action::Force(_)
            | Action::Evaluate(_)
            | Action::Control(_) => {
                return Term::atom(impossible("a record type has no constructor"));
            }
        };
        let constructor =
            self.builtin(constructor, self.machine.inspector().generation(shape, start));
        self.room -= "()".len() as isize;
        let parts = self.parts(Value::Record(shape, start), fields.iter().map(|&it| it as u32));
        with_operands(Term::form(Kind::Call, vec![constructor]), parts)
    }

    /// The terms for the cells of `holder` at `indexes`, as far as there is room.
    pub(super) fn parts(&mut self, holder: Value, indexes: impl Iterator<Item = u32>) -> Vec<Term> {
        self.while_there_is_room(indexes, |pass, index| pass.part(holder, index))
    }

    /// An expression of another frame, which the environment model tags with that frame.
    fn tagged(&mut self, expression: NodeId, env: FrameId) -> Term {
        let mut term = self.closed(expression, env);
        // Under dynamic scope the expression has no frame: it is evaluated wherever it is used.
        let is_tagged =
            self.model == Model::Env && self.machine.program().scoping == Scoping::Static;
        term.frame = is_tagged.then(|| self.viewer.frame_name(self.machine, env));
        term
    }

    fn procedure(&mut self, id: ClosureId) -> Term {
        let closure = *self.machine.heap().closure(id);
        let value = Value::Closure(id);
        let name = match self.model {
            Model::Subst => closure.owner.map(|owner| self.defined_name(owner, value)),
            Model::Env => match self.machine.inspector().procedure_name(id) {
                Some(_)
                    if let Some(owner @ Owner::Global(global)) = closure.owner
                        && self.tree.globals[global].is_hidden =>
                {
                    Some(self.defined_name(owner, value))
                }
                Some(name) if self.means(name, value) => Some(name.as_str().into()),
                _ => None,
            },
        };
        match (name, closure.owner) {
            // Both passes must spend the same room, even if the second renames the global.
            (Some(alias), Some(Owner::Global(id)))
                if self.renaming.yields(self.tree.globals[id].name.as_str()) =>
            {
                self.room -= self.tree.globals[id].name.as_str().chars().count() as isize;
                Term::atom(alias)
            }
            (Some(name), _) => self.atom(name),
            (None, _) => self.tagged(closure.written(self.tree), closure.env),
        }
    }

    /// Whether `name`, looked up from the frame that is being written, gives `value`.
    fn means(&self, name: Symbol, value: Value) -> bool {
        // A search at each of a million levels would freeze the screen.
        const FRAMES_SEARCHED: usize = 100;
        let is_chain_long = self.machine.ancestry(self.frame).nth(FRAMES_SEARCHED).is_some();
        if is_chain_long && self.viewer.names.could_capture(name) {
            return false;
        }
        let start = if is_chain_long { FrameId::GLOBAL } else { self.frame };
        match self.machine.search(name, start) {
            Some(location) => {
                match (self.machine.heap().without_signatures(self.machine.load(location)), value) {
                    // Each module has its own `cons`, and a value does not say whose has made it.
                    (Value::Builtin(found, Generation::ONLY), Value::Builtin(..)) => {
                        self.machine.program().builtin(found).name == name
                    }
                    (found, _) => found == value,
                }
            }
            // A built-in that the program never mentions has no global.
            None => matches!(value, Value::Builtin(..)),
        }
    }

    pub(super) fn builtin(&mut self, id: BuiltinId, generation: Generation) -> Term {
        let program = self.machine.program();
        let (name, value) = (program.builtin(id).name, Value::Builtin(id, generation));
        if let Some(owner) = program.owner_of_local_builtin(id, generation) {
            let name = match self.model {
                Model::Subst => self.defined_name(owner, value),
                Model::Env => name.as_str().into(),
            };
            return self.atom(name);
        }
        if let Some(global) = self.viewer.names.hidden_global_of(id) {
            let name = self.global_name(global);
            return self.atom(name);
        }
        if self.model == Model::Env && !self.means(name, value) {
            return self.atom(format!("<built-in {name}>"));
        }
        let name = self.builtin_name(id);
        self.atom(name)
    }

    /// A built-in's own name, or an alias while the program has given that name another meaning.
    pub(super) fn builtin_name(&mut self, id: BuiltinId) -> Text {
        let builtin = self.machine.program().builtin(id);
        // No alias could stand in for an overloaded operator, so the program's own name gives way.
        if let &[operator] = self.viewer.loaded.language.keywords(Kind::Operator(id))
            && operator == builtin.name.as_str()
        {
            self.rely_on_keyword(operator);
            return operator.into();
        }
        if self.model == Model::Subst
            && let Some(alias) = self.viewer.names.builtin_alias(id)
            && !self.has_own_name(id)
        {
            self.mentions.push(Mention::Builtin(id));
            return alias.to_string().into();
        }
        self.renaming.rely_on(builtin.name.as_str());
        builtin.shown_as.as_str().into()
    }

    fn has_own_name(&self, id: BuiltinId) -> bool {
        let machine = self.machine;
        let builtin = machine.program().builtin(id);
        let Some(global) = machine.visible_global(builtin.name) else { return false };
        // Another module's built-in of this name serves as well, unless one of them is foreign.
        let location = Location::Global(global);
        let value = machine.heap().without_signatures(machine.load(location));
        let is_alike = value == Value::builtin(id)
            || matches!(value, Value::Builtin(other, _)
                if builtin.library.is_some() && machine.program().builtin(other).library.is_some());
        is_alike && !builtin.is_foreign && machine.is_name_of(machine.program(), location, value)
    }

    /// A call of the language's built-in that has this effect.
    fn constructed(&mut self, effect: Effect, parts: impl IntoIterator<Item = Value>) -> Term {
        match self.viewer.constructors.get(&effect).copied() {
            Some(constructor) => {
                let constructor = self.builtin(constructor, Generation::ONLY);
                self.call(constructor, parts)
            }
            // ML has no way to write what a declaration leaves behind.
            None => Term::atom(""),
        }
    }

    /// A call of the language's built-in that has this effect, on parts that have been read.
    pub(super) fn construction(&mut self, effect: Effect, parts: Vec<Term>) -> Term {
        with_operands(self.constructed(effect, []), parts)
    }

    fn call(&mut self, operator: Term, operands: impl IntoIterator<Item = Value>) -> Term {
        self.room -= "()".len() as isize;
        let operands = self.while_there_is_room(operands, Self::value);
        with_operands(Term::form(Kind::Call, vec![operator]), operands)
    }
}

pub(super) fn with_operands(mut call: Term, operands: Vec<Term>) -> Term {
    if let TermKind::Form(form) = &mut call.shape {
        form.parts.extend(operands);
    }
    call
}
