//! `for` and its kin. `syntax/tree/iteration.rs` says how they run. With TURN for the `let` that binds
//! the items, and MORE for the loop over the rest, each unfolds like this:
//!
//! | Loop | One turn |
//! |---|---|
//! | `for` | `(begin TURN MORE)` |
//! | `for/list` | `(cons TURN MORE)`, or `(append TURN MORE)` if clauses nest or filter |
//! | `for/fold` | MORE, with TURN for its accumulator. Several pass through a `let-values` |
//!
//! Each other loop is one of these inside a call, or a fold whose accumulator the expander adds.

use super::breaks::is_ending;
use super::building::{LET, hidden_name, pairs};
use super::forms::Parser::Expression;
use super::{Expander, Form, Read, Sexp, Use, form};
use crate::lang::scheme::builtins::{self, sequences};
use crate::lang::scheme::libraries::ABSTRACTION;
use crate::lang::token::require_distinct;
use crate::syntax::{
    Datum, IfForm, Inside, Iteration, Kind, LastPart, MAX_NESTING, Name, NodeId, Number,
    RecordOperation, Span, Tree, Yield,
};

pub(super) const FORMS: &[Form] = &[
    form(
        "for for/list for/vector for/set for/string for/hash for/sum for/product for/last for/and \
         for/or for/first for* for*/list for*/vector for*/set for*/string for*/hash for*/sum \
         for*/product for*/last for*/and for*/or for*/first",
        "([NAME SEQUENCE] …) and a body",
        Expression(Expander::for_loop),
    ),
    form(
        "for/fold for*/fold",
        "([NAME START] …), ([NAME SEQUENCE] …) and a body",
        Expression(Expander::for_loop),
    ),
];

fn yield_of(keyword: &str) -> Yield {
    match keyword.split_once('/').map(|(_, suffix)| suffix) {
        None => Yield::Nothing,
        Some("fold" | "hash") => Yield::Fold,
        Some("sum") => Yield::Sum,
        Some("product") => Yield::Product,
        Some("last") => Yield::Last,
        Some("and") => Yield::And,
        Some("or" | "first") => Yield::Or,
        Some(_) => Yield::List,
    }
}

/// Sequences that advance together, and the tests that follow them.
#[derive(Default)]
struct Level<'s> {
    variables: Vec<Name>,
    sequences: Vec<Source<'s>>,
    ends_once: Option<bool>,
    filters: Vec<(IfForm, &'s Sexp)>,
}

/// Where a variable's items come from.
#[derive(Clone, Copy)]
enum Source<'s> {
    Sequence(&'s Sexp),
    /// `[(k v) table]` is read as `[k (hash-keys table)] [v (hash-values table)]`.
    Listed {
        by: &'static str,
        table: &'s Sexp,
    },
    /// `[(x i) (in-indexed xs)]` is read as `[x xs] [i (in-naturals)]`.
    Indexes(Span),
}

/// What all the levels of one loop share.
#[derive(Clone, Copy)]
struct Whole<'s> {
    span: Span,
    keyword: &'s str,
    yields: Yield,
    is_starred: bool,
    /// The built-in that takes the first item from a sequence.
    splitter: &'static str,
    accumulators: &'s [Name],
    body: &'s [Sexp],
}

impl Expander {
    fn for_loop(&mut self, form: &Use) -> Read {
        let (keyword, mut parts, yields) = (form.name(), form.parts(), yield_of(form.name()));
        if self.has_ending(form) {
            return self.loop_with_ending(form);
        }
        let mut result = None;
        let (accumulators, starts) = match (yields, parts) {
            _ if keyword.ends_with("/hash") => (
                vec![self.unused_name("table", form.span)],
                vec![self.call_of_builtin("hash", form.span.before(), &[])?],
            ),
            (Yield::Fold, [list, rest @ ..]) => {
                parts = rest;
                let mut list = list.list().ok_or_else(|| self.malformed(form))?;
                if let [accumulators @ .., mark, last] = list
                    && mark.word() == "#:result"
                {
                    (list, result) = (accumulators, Some(last));
                }
                self.written_accumulators(form, list)?
            }
            _ => self.own_accumulator(yields, form.span)?,
        };
        if let Some(filter) = parts.iter().find(|part| matches!(part.word(), "#:when" | "#:unless"))
        {
            let message = format!("{} belongs inside the list of clauses", filter.word());
            return self.mistake(filter.span, message);
        }
        if let Some(option) = parts.iter().find(|part| part.word().starts_with("#:")) {
            return self.lacking(option.span, &format!("{} in {keyword}", option.word()));
        }
        let [list, _, ..] = parts else { return Err(self.malformed(form)) };
        let (clauses, body) = (list.list().ok_or_else(|| self.malformed(form))?, &parts[1..]);
        let is_starred = keyword.starts_with("for*");
        let levels = self.levels(form, clauses, is_starred, &accumulators)?;
        let whole = Whole {
            span: form.span,
            keyword,
            yields,
            is_starred,
            splitter: match *form.keyword.library == ABSTRACTION {
                true => sequences::SPLITTER_INTO_LETTERS,
                false => sequences::SPLITTER,
            },
            accumulators: &accumulators,
            body,
        };
        let node = self.level(whole, &levels, starts)?;

        match keyword.split_once('/').map_or("", |(_, suffix)| suffix) {
            "vector" => return self.call_of_builtin("list->vector", form.span, &[node]),
            "set" => return self.call_of_builtin("list->set", form.span, &[node]),
            "string" => return self.call_of_builtin("implode", form.span, &[node]),
            "first" => return self.first_or_false(form.span, node),
            _ => {}
        }
        let Some(result) = result else { return Ok(node) };
        self.receiving(&accumulators, form.span, node, |this| this.expression(result))
    }

    /// Whether a loop has a `#:break` or a `#:final`, other than those with which terms write
    /// `for/and` and `for/or` as folds: after each level, a `#:break` that tests the accumulator.
    fn has_ending(&self, form: &Use) -> bool {
        let lists = form.parts().iter().take(1 + usize::from(form.name().ends_with("/fold")));
        if !lists.flat_map(Sexp::children).chain(form.parts()).any(is_ending) {
            return false;
        }
        let (true, [accumulators, clauses, body @ ..]) =
            (form.name().ends_with("/fold"), form.parts())
        else {
            return true;
        };
        let names = Vec::from_iter(accumulators.children().filter_map(|it| it.first()?.name()));
        let is_starred = form.name().starts_with("for*");
        let levels = self.levels(form, clauses.list().unwrap_or_default(), is_starred, &names);
        body.iter().any(is_ending)
            || !levels.is_ok_and(|all| all.iter().all(|it| it.ends_once == all[0].ends_once))
    }

    /// `for/first` is `(car (or (for/or (…) (list BODY)) '(#f)))`.
    fn first_or_false(&mut self, span: Span, search: NodeId) -> Read {
        let nothing =
            self.tree.add_literal(Datum::List(vec![Datum::Bool(false)], None), span.before())?;
        let found =
            self.tree.add(Kind::Or(LastPart::InTailPosition), span, vec![search, nothing])?;
        self.call_of_builtin("car", span, &[found])
    }

    fn written_accumulators(
        &mut self,
        form: &Use,
        list: &[Sexp],
    ) -> Read<(Vec<Name>, Vec<NodeId>)> {
        let bindings = pairs(list).ok_or_else(|| self.malformed(form))?;
        if bindings.is_empty() {
            return self.lacking(form.span, "a fold with no accumulator");
        }
        let binding = |[name, start]: [&Sexp; 2]| Ok((self.name(name)?, self.expression(start)?));
        let (names, starts): (Vec<_>, _) =
            bindings.into_iter().map(binding).collect::<Read<_>>()?;
        require_distinct(&self.tree, &names)?;
        Ok((names, starts))
    }

    fn own_accumulator(&mut self, yields: Yield, span: Span) -> Read<(Vec<Name>, Vec<NodeId>)> {
        let integer = |n: u8| Datum::Number(Number::Integer(n.into()));
        let (stem, start) = match yields {
            Yield::Nothing | Yield::List | Yield::Fold => return Ok((vec![], vec![])),
            Yield::Sum => ("sum", integer(0)),
            Yield::Product => ("product", integer(1)),
            Yield::Last | Yield::Or => ("last", Datum::Bool(false)),
            Yield::And => ("last", Datum::Bool(true)),
        };
        Ok((vec![self.unused_name(stem, span)], vec![self.tree.add_literal(start, span.before())?]))
    }

    fn levels<'s>(
        &self,
        form: &Use,
        mut clauses: &'s [Sexp],
        is_starred: bool,
        accumulators: &[Name],
    ) -> Read<Vec<Level<'s>>> {
        let mut levels: Vec<Level> = vec![];
        while let [clause, rest @ ..] = clauses {
            clauses = rest;
            match (clause.word(), clause.list(), rest, levels.last_mut()) {
                (word @ ("#:when" | "#:unless"), _, [test, rest @ ..], Some(level)) => {
                    let style = if word == "#:when" { IfForm::When } else { IfForm::Unless };
                    level.filters.push((style, test));
                    clauses = rest;
                }
                ("#:break", _, [test, rest @ ..], Some(level))
                    if level.filters.is_empty()
                        && level.ends_once.is_none()
                        && let Some(truth) = self.truth_tested(test, accumulators) =>
                {
                    level.ends_once = Some(truth);
                    clauses = rest;
                }
                (word, ..) if word.starts_with("#:") => {
                    return self.lacking(clause.span, &format!("{word} in this place"));
                }
                (_, Some([names, sequence]), _, last) => {
                    let is_open =
                        |level: &Level| level.filters.is_empty() && level.ends_once.is_none();
                    let starts_level = is_starred || last.is_none_or(|level| !is_open(level));
                    levels.extend(starts_level.then(Level::default));
                    let index = levels.len() - 1;
                    for (name, source) in self.sources(names, sequence)? {
                        levels[index].variables.push(name);
                        levels[index].sequences.push(source);
                    }
                }
                _ => {
                    return self.mistake(clause.span, "expected a clause: [NAME SEQUENCE]");
                }
            }
        }
        match levels.len() {
            0 => self.lacking(form.span, "a loop with no sequence"),
            count if count > MAX_NESTING => self.mistake(form.span, Tree::TOO_DEEP),
            _ => Ok(levels),
        }
    }

    fn sources<'s>(&self, names: &Sexp, sequence: &'s Sexp) -> Read<Vec<(Name, Source<'s>)>> {
        let listed = |by, table| Source::Listed { by, table };
        let only = |source| Ok(vec![(self.name(names)?, source)]);
        let table = if let ("in-hash", [table]) = self.split(sequence) { table } else { sequence };
        match (names.list(), self.split(sequence)) {
            (None, ("in-hash-keys", [table])) => only(listed("hash-keys", table)),
            (None, ("in-hash-values", [table])) => only(listed("hash-values", table)),
            (None, ("in-set", [set])) => only(Source::Sequence(set)),
            (None, _) => only(Source::Sequence(sequence)),
            (Some([item, index]), ("in-indexed", [items])) => Ok(vec![
                (self.name(item)?, Source::Sequence(items)),
                (self.name(index)?, Source::Indexes(sequence.span.after())),
            ]),
            (Some([key, value]), _) if self.may_be_evaluated_twice(table) => Ok(vec![
                (self.name(key)?, listed("hash-keys", table)),
                (self.name(value)?, listed("hash-values", table)),
            ]),
            (Some(_), _) => Err(self
                .unsupported(names.span, "this sequence of several values")
                .help("if it is a table, give it a name before the loop")),
        }
    }

    /// Whether `form` is safe to evaluate twice: it is a variable, or a field of a variable.
    fn may_be_evaluated_twice(&self, form: &Sexp) -> bool {
        let Some([operator, operand]) = form.list() else { return form.name().is_some() };
        matches!(self.operation_of(operator), Some((_, RecordOperation::Get(_))))
            && self.may_be_evaluated_twice(operand)
    }

    /// `true` if `test` is the loop's only accumulator, `false` if its negation, or else `None`.
    fn truth_tested(&self, test: &Sexp, accumulators: &[Name]) -> Option<bool> {
        let (tested, truth) = match self.split(test) {
            ("not", [operand]) => (operand, false),
            _ => (test, true),
        };
        matches!(accumulators, [only] if tested.name().is_some_and(|it| it.symbol == only.symbol))
            .then_some(truth)
    }

    /// Builds the loop for the first of `levels`, with the loops for the other levels inside it.
    fn level(&mut self, whole: Whole, levels: &[Level], mut children: Vec<NodeId>) -> Read {
        let (level, inner) = (&levels[0], &levels[1..]);
        require_distinct(&self.tree, &level.variables)?;
        let is_accumulator =
            |name: &&Name| whole.accumulators.iter().any(|it| it.symbol == name.symbol);
        if let Some(name) = level.variables.iter().find(is_accumulator) {
            return self.lacking(name.span, "a loop variable named like an accumulator");
        }
        for &source in &level.sequences {
            children.push(match source {
                Source::Sequence(sequence) => self.sequence_in_clause(sequence)?,
                Source::Indexes(span) => self.call_of_builtin("in-naturals", span, &[])?,
                Source::Listed { by, table } => {
                    let operand = self.expression(table)?;
                    self.call_of_builtin(by, table.span, &[operand])?
                }
            });
        }
        let iteration = Iteration {
            yields: whole.yields,
            ends_once: match whole.yields {
                Yield::And => Some(false),
                Yield::Or => Some(true),
                _ => level.ends_once,
            },
            accumulators: whole.accumulators.len(),
            sequences: level.sequences.len(),
            splitter: builtins::id(whole.splitter)?,
            filters: level.filters.iter().map(|&(form, _)| form).collect(),
            inside: if inner.is_empty() { Inside::Body } else { Inside::Loop },
            is_starred: whole.is_starred,
        };
        let turn = self.turn(whole, &iteration, levels)?;
        children.push(self.unfolding(whole, &iteration, turn)?);

        let count = iteration.accumulators + 2 * iteration.sequences;
        let slots: Vec<_> = (0..count).map(|_| hidden_name("item", whole.span)).collect();
        let kind = Kind::For(self.tree.add_iteration(iteration));
        self.tree.add_binder(kind, "for", whole.span, &slots, children)
    }

    fn sequence_in_clause(&mut self, form: &Sexp) -> Read {
        let (maker, operands) = self.split(form);
        if !sequences::is_maker(maker) {
            return self.expression(form);
        }
        let operands = self.expressions(operands)?;
        self.call_of_builtin(maker, form.span, &operands)
    }

    /// The `let` that binds the accumulators and the items.
    fn turn(&mut self, whole: Whole, iteration: &Iteration, levels: &[Level]) -> Read {
        let names = [whole.accumulators, &levels[0].variables].concat();
        let mut children = vec![];
        for slot in 0..names.len() {
            children.push(self.hidden_slot(slot, hidden_name("item", whole.span))?);
        }
        self.binder((LET, "let", whole.span), &names, children, |this| {
            this.filtered(whole, iteration, levels)
        })
    }

    /// Builds the inner loop or the body of a level, inside its `#:when` and `#:unless` tests.
    fn filtered(&mut self, whole: Whole, iteration: &Iteration, levels: &[Level]) -> Read {
        let tests = self.expressions(levels[0].filters.iter().map(|&(_, test)| test))?;
        let mut node = match &levels[1..] {
            [] => self.contribution(whole, iteration)?,
            inner => {
                let so_far = self.unwritten_references(whole.accumulators)?;
                self.level(whole, inner, so_far)?
            }
        };
        for (&form, test) in iteration.filters.iter().zip(tests).rev() {
            let (kind, children) = match (self.without_a_turn(whole)?, form) {
                (None, _) => (form, vec![test, node]),
                (Some(skipped), IfForm::Unless) => (IfForm::If, vec![test, skipped, node]),
                (Some(skipped), IfForm::When | IfForm::If) => {
                    (IfForm::If, vec![test, node, skipped])
                }
            };
            let span = self.tree.nodes[test].span.to(self.tree.nodes[node].span);
            node = self.tree.add(Kind::If(kind), span, children)?;
        }
        Ok(node)
    }

    /// The body, inside any call that adds it to the loop's value, such as `(+ sum_1 BODY)`.
    fn contribution(&mut self, whole: Whole, iteration: &Iteration) -> Read {
        let combiner = match whole.yields {
            _ if whole.keyword.ends_with("/hash") => return self.new_entry(whole),
            _ if whole.keyword.ends_with("/first") => {
                let body = self.block(whole.body)?;
                return self.call_of_builtin("list", self.tree.nodes[body].span, &[body]);
            }
            Yield::Sum => "+",
            Yield::Product => "*",
            Yield::List if iteration.appends() => "list",
            _ if iteration.filters.is_empty() => return self.body(whole.body),
            _ => return self.block(whole.body),
        };
        let body = self.block(whole.body)?;
        let operands = [self.unwritten_references(whole.accumulators)?, vec![body]].concat();
        self.call_of_builtin(combiner, self.tree.nodes[body].span, &operands)
    }

    /// The body of `for/hash`: `(let-values ([(key_1 value_1) BODY]) (hash-set table_1 …))`.
    fn new_entry(&mut self, whole: Whole) -> Read {
        let body = self.block(whole.body)?;
        let span = self.tree.nodes[body].span;
        let names = ["key", "value"].map(|stem| self.unused_name(stem, span));
        self.receiving(&names, span, body, |this| {
            let operands = this.unwritten_references(&[whole.accumulators, &names].concat())?;
            this.call_of_builtin("hash-set", span, &operands)
        })
    }

    /// The value of a turn that a filter skips, or `None` if the loop ignores its turns' values.
    fn without_a_turn(&mut self, whole: Whole) -> Read<Option<NodeId>> {
        let unwritten = whole.span.before();
        Ok(match &self.unwritten_references(whole.accumulators)?[..] {
            [] if whole.yields == Yield::Nothing => None,
            [] => Some(self.tree.add_literal(Datum::NIL, unwritten)?),
            &[only] => Some(only),
            several => Some(self.call_of_builtin("values", whole.span, several)?),
        })
    }

    fn unfolding(&mut self, whole: Whole, iteration: &Iteration, turn: NodeId) -> Read {
        let Whole { span, accumulators, .. } = whole;
        let again = |this: &mut Self, depth, operands| {
            this.tree.add(Kind::Again { depth }, span.before(), operands)
        };
        match (accumulators, whole.yields) {
            ([], Yield::Nothing) => {
                let more = again(self, 0, vec![])?;
                self.tree.add(Kind::Sequence { implicit: false }, span, vec![turn, more])
            }
            ([], _) => {
                let more = again(self, 0, vec![])?;
                let joiner = if iteration.appends() { "append" } else { "cons" };
                self.call_of_builtin(joiner, span, &[turn, more])
            }
            ([_], _) => again(self, 0, vec![turn]),
            _ => self.receiving(accumulators, span, turn, |this| {
                let so_far = this.unwritten_references(accumulators)?;
                again(this, 1, so_far)
            }),
        }
    }
}
