//! Data under substitution, where any part of it may be an object that has a name.

use foldhash::HashSet;

use super::ReadBack;
use super::control::unshown;
use super::store::{EvaluationTime, Naming};
use super::values::with_operands;
use crate::lang::{Ingredient, Instruction, Recipe, Term, TermKind, Word};
use crate::machine::{
    Cells, Class, Effect, Generation, ListNotation, Machine, Model, Pair, Program, RecordShape,
    Value,
};
use crate::syntax::{Kind, RecordOperation};
use crate::view::identity::Identity;
use crate::view::impossible;

const DELAY: Kind = Kind::Delay { implicit: false };
const IN_PROMISE: EvaluationTime = EvaluationTime { is_later: true, is_repeated: false };

impl ReadBack<'_> {
    /// A recipe with more entries than there is room for, if it has that many, so that a cut shows.
    fn recipe(&self, value: Value) -> Option<Recipe> {
        let most_entries = self.room.max(0) as usize + 1;
        self.viewer.loaded.language.recipe(self.machine.inspector(), value, most_entries)
    }

    /// A recipe without a table's entries, for whoever needs only its name.
    pub(super) fn outline_of_recipe(&self, value: Value) -> Option<Recipe> {
        self.viewer.loaded.language.recipe(self.machine.inspector(), value, 0)
    }

    pub(super) fn naming(&mut self, value: Value) -> Naming {
        let heap = self.machine.heap();
        if let Value::Text(_) = value {
            return if heap.is_literal(value) { Naming::IfShared } else { Naming::Always };
        }
        if let Value::Pair(pair) = value {
            let is_quotation = self.quoted_parts(pair).is_some();
            if is_quotation && heap.is_literal_pair(pair) {
                return Naming::IfShared;
            }
            // The machine has taken a step to make this a quotation, and the term must show one.
            if !is_quotation
                && pair.quotable
                && self.machine.program().lists == ListNotation::Quoted
            {
                return Naming::Always;
            }
        }
        let is_made_in_steps = matches!(value, Value::Table(_) | Value::Object(..))
            && self.outline_of_recipe(value).is_some_and(|recipe| recipe.needs_name);
        if is_made_in_steps || !self.late_cells(value).is_empty() {
            return Naming::Always;
        }
        Naming::IfRepeated
    }

    /// The cells that an assignment must fill, once the object has been made without them.
    fn late_cells(&mut self, holder: Value) -> Vec<u32> {
        const MOST_CELLS: u32 = 6000;
        let heap = self.machine.heap();
        let Some(cells) = holder.cells().filter(|_| heap.may_have_cycles()) else { return vec![] };
        let is_late = |&index: &u32| {
            let part = heap.cell(cells.start + index);
            self.store.cycles.is_cut(heap, holder, part)
                || (part != Value::Void && is_left_out(self.machine.program(), holder, index))
        };
        (0..cells.len.min(MOST_CELLS)).filter(is_late).collect()
    }

    /// The term for one cell of an object. A cell that closes a cycle starts out as false.
    pub(super) fn part(&mut self, holder: Value, index: u32) -> Term {
        let heap = self.machine.heap();
        let Some(cells) = holder.cells() else {
            return Term::atom(impossible("an atom has no parts"));
        };
        let part = heap.cell(cells.start + index);
        let is_cut =
            self.identity(holder).is_some() && self.store.cycles.is_cut(heap, holder, part);
        // In a typed language no one value could stand in for a part until it is assigned.
        if is_cut && self.tree.typing.statics.is_some() {
            return unshown("a reference that holds itself");
        }
        self.value(if is_cut { Value::Bool(false) } else { part })
    }

    /// The objects inside a pair, if one quotation can write it with all of them.
    fn quoted_parts(&self, first: Pair) -> Option<HashSet<Identity>> {
        let heap = self.machine.heap();
        let lists = self.machine.program().lists;
        let mut parts = HashSet::default();
        let mut pending = vec![Value::Pair(first)];
        for visited in 0..self.room {
            let Some(value) = pending.pop() else { break };
            let can_be_quoted = if let Value::Pair(pair) = value {
                pending.extend([heap.cdr(pair), heap.car(pair)]);
                lists == ListNotation::Quoted
                    || (lists == ListNotation::Calls && heap.is_literal_pair(pair))
            } else {
                value.is_quotable() && (heap.is_literal(value) || self.identity(value).is_none())
            };
            let part = self.identity(value).filter(|_| visited > 0);
            let is_met_again =
                part.is_some_and(|part| parts.contains(&part) || value == Value::Pair(first));
            if !can_be_quoted || is_met_again || part.is_some_and(|part| self.store.is_shared(part))
            {
                return None;
            }
            parts.extend(part);
        }
        Some(parts)
    }

    /// A pair that has no name, in a program to which the identity of pairs matters.
    pub(super) fn pair_of_objects(&mut self, pair: Pair) -> Term {
        let Some(parts) = self.quoted_parts(pair) else { return self.spine(pair) };
        parts.into_iter().for_each(|part| self.store.see(part));
        self.literal(Value::Pair(pair))
    }

    /// The calls that make a pair and the rest of its list, up to the first pair that has a name.
    pub(super) fn spine(&mut self, first: Pair) -> Term {
        let heap = self.machine.heap();
        let mut items = vec![];
        let mut pair = first;
        let tail = loop {
            let holder = Value::Pair(pair);
            self.room -= 1;
            items.push(self.part(holder, 0));
            let rest = heap.cdr(pair);
            if rest == Value::Nil
                || (self.identity(holder).is_some() && self.store.cycles.is_cut(heap, holder, rest))
            {
                break None;
            }
            if self.is_out_of_room() {
                items.push(Term::elided());
                break None;
            }
            let Value::Pair(next) = rest else { break Some(self.value(rest)) };
            let naming =
                if self.late_cells(rest).is_empty() { Naming::IfRepeated } else { Naming::Always };
            if let Some(name) = self.name_if_lifted(rest, naming) {
                break Some(name);
            }
            pair = next;
        };
        let tail = match tail {
            None if self.machine.program().lists == ListNotation::Cons => self.value(Value::Nil),
            None => return self.construction(Effect::MakesList, items),
            Some(tail) => tail,
        };
        items.into_iter().rev().fold(tail, |rest, item| self.link(item, rest))
    }

    /// `(cons item rest)`, or `(cons-stream item e)` if the rest is `(delay e)`.
    fn link(&mut self, item: Term, mut rest: Term) -> Term {
        if self.machine.program().features.has_cons_stream
            && let TermKind::Form(form) = &mut rest.shape
            && form.kind == DELAY
        {
            form.parts.insert(0, item);
            return self.made_up(Kind::Stream, std::mem::take(&mut form.parts));
        }
        self.construction(Effect::MakesPair, vec![item, rest])
    }

    /// A form that stands nowhere in the source.
    pub(super) fn made_up(&mut self, kind: Kind, parts: Vec<Term>) -> Term {
        self.rely_on_keywords(kind);
        Term::form(kind, parts)
    }

    pub(super) fn promise(&mut self, promise: Value) -> Term {
        let content = self.promised(promise);
        self.made_up(DELAY, vec![content])
    }

    /// A promise's expression or, once it has been forced, its value.
    fn promised(&mut self, promise: Value) -> Term {
        let Value::Promise(cell) = promise else { return self.value(promise) };
        self.room -= 1;
        let forcing = Identity::of(promise).and_then(|it| self.store.forcing.remove(&it));
        let content = self.machine.heap().cell(cell);
        forcing.unwrap_or_else(|| self.in_context(IN_PROMISE, |pass| pass.value(content)))
    }

    /// An operand that its form delays implicitly, as `stream-cons` does.
    pub(super) fn lazy_operand(&mut self, promise: Value) -> Term {
        let name =
            self.in_context(IN_PROMISE, |pass| pass.name_if_lifted(promise, Naming::IfRepeated));
        match name {
            Some(name) => self.call_of_word(Word::Force, vec![name]),
            None => self.promised(promise),
        }
    }

    /// A promise that is being forced, whose expression has come to `body`.
    pub(super) fn being_forced(&mut self, promise: Value, body: Term) -> Term {
        let (Some(object), Some(name)) =
            (Identity::of(promise), self.name_if_lifted(promise, Naming::IfRepeated))
        else {
            return body;
        };
        // A term keeps the progress in the promise itself, where it would outlast an escape.
        if self.viewer.may_abandon_a_promise() {
            return Term::form(Kind::Call, vec![unshown("that an escape would undo"), body]);
        }
        // The `begin` tells a promise that has been started from one that has not.
        let body = self.made_up(Kind::Sequence { implicit: false }, vec![body]);
        if self.store.forcing.insert(object, body).is_some() {
            return unshown("a promise that is forcing itself");
        }
        self.call_of_word(Word::Force, vec![name])
    }

    pub(super) fn stream(&mut self, start: u32) -> Term {
        let promises = self.machine.heap().cells(Cells::of_stream(start));
        let parts = promises.iter().map(|&promise| self.lazy_operand(promise)).collect();
        self.call_of_word(Word::StreamCons, parts)
    }

    /// The call that makes a value which has no literal.
    pub(super) fn by_recipe(&mut self, value: Value) -> Term {
        if let Value::Object(class @ (Class::Box | Class::MutablePair), start) = value
            && let Some(recipe) = self.recipe(value)
        {
            let call = self.call_of_name(recipe.making.builtin);
            return with_operands(call, self.parts(value, 0..class.cells(start).len));
        }
        // Running the term calls a parameter's converter again, on values that it has had already.
        let converter = self.machine.heap().parameter(value).and_then(|it| it.converter);
        if self.model == Model::Subst && converter.is_some_and(|it| !is_pure(self.machine, it)) {
            return unshown("a parameter whose converter may have effects");
        }
        match self.recipe(value) {
            Some(recipe) => self.instruction(value, recipe.making),
            None => unshown(&self.machine.inspector().brief(value)),
        }
    }

    /// Adds the statements that must follow the definition of an object.
    pub(super) fn finish_object(&mut self, object: Value) {
        let language = self.viewer.loaded.language;
        let mut instructions = self.recipe(object).map_or(vec![], |recipe| recipe.finishing);
        for index in self.late_cells(object) {
            let content =
                object.cells().map_or(Value::Void, |it| self.machine.heap().cell(it.start + index));
            if let Value::Record(shape, start) = object {
                let statement = self.field_assignment(shape, start, index, content);
                self.store.finishing.push(statement);
            } else {
                instructions.extend(language.assignment(self.tree, object, index, content));
            }
        }
        let statements =
            self.while_there_is_room(instructions, |pass, it| pass.instruction(object, it));
        self.store.finishing.extend(statements);
    }

    fn field_assignment(
        &mut self,
        shape: RecordShape,
        start: u32,
        field: u32,
        content: Value,
    ) -> Term {
        let wanted = RecordOperation::Set(field as usize);
        let setter = self.tree.lineage(shape.id()).find_map(|record| {
            let procedures = &self.tree.records[record].procedures;
            let index = procedures.iter().position(|each| each.operation == wanted)?;
            Some(self.machine.program().builtin_of_record(record, index))
        });
        let Some(setter) = setter else {
            return Term::atom(impossible("a field without a setter has been changed"));
        };
        let setter = Value::Builtin(setter, self.machine.inspector().generation(shape, start));
        let record = Term::atom(self.object_name(Value::Record(shape, start)));
        Term::form(Kind::Call, vec![self.value(setter), record, self.value(content)])
    }

    fn instruction(&mut self, object: Value, instruction: Instruction) -> Term {
        let call = self.call_of_name(instruction.builtin);
        let operands = self.while_there_is_room(instruction.arguments, |pass, it| match it {
            Ingredient::Value(value) => pass.value(value),
            Ingredient::Literal(text) => pass.atom(text),
            Ingredient::Itself => pass.atom(pass.object_name(object)),
        });
        with_operands(call, operands)
    }

    pub(super) fn value_of_word(&mut self, word: Word) -> Term {
        self.value_of_name(self.viewer.loaded.language.word_for(word).unwrap_or_default())
    }

    pub(super) fn call_of_word(&mut self, word: Word, mut parts: Vec<Term>) -> Term {
        parts.insert(0, self.value_of_word(word));
        Term::form(Kind::Call, parts)
    }

    fn value_of_name(&mut self, builtin: &str) -> Term {
        match self.viewer.builtins.get(builtin) {
            Some(&id) => self.builtin(id, Generation::ONLY),
            None => Term::atom(impossible("a term needs a built-in that the language lacks")),
        }
    }

    /// A call that has yet to get its operands.
    fn call_of_name(&mut self, builtin: &str) -> Term {
        Term::form(Kind::Call, vec![self.value_of_name(builtin)])
    }
}

/// Whether cell `index` of `holder` is a record's field that the constructor does not take.
fn is_left_out(program: &Program, holder: Value, index: u32) -> bool {
    let Value::Record(shape, _) = holder else { return false };
    let record = &program.tree.records[shape.id()];
    let constructor = record.procedures.first().map(|procedure| &procedure.operation);
    (index as usize) < record.fields.len()
        && matches!(constructor, Some(RecordOperation::Make(fields)) if !fields.contains(&(index as usize)))
}

/// Whether a procedure surely mutates nothing: it names only its variables and harmless built-ins.
fn is_pure(machine: &Machine, procedure: Value) -> bool {
    let program = machine.program();
    let is_harmless = |id| !matches!(program.builtin(id).effect, Effect::Mutates(_));
    let Value::Closure(closure) = procedure else {
        return matches!(procedure, Value::Builtin(id, _) if is_harmless(id));
    };
    let (tree, lambda) = (&program.tree, machine.heap().closure(closure).lambda);
    tree.descendants(lambda).all(|node| {
        let Some(name) = tree.nodes[node].reference() else { return true };
        match name.binder {
            Some(variable) => tree.nodes[lambda].span.covers(tree.variables[variable].name.span),
            None => {
                name.global().and_then(|it| program.initial_builtin(it)).is_some_and(is_harmless)
            }
        }
    })
}
