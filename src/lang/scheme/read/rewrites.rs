//! Reads the rules by which built-ins such as `map` take their steps.

use std::collections::HashMap;
use std::rc::Rc;

use super::{Read, Reader, forms, is_argument_keyword};
use crate::lang::scheme::MIT;
use crate::lang::scheme::names::Names;
use crate::lang::sexp::{Item, Sexp};
use crate::machine::{Builtin, ComputedSlot, Rewrite, RulePattern};
use crate::syntax::*;

pub(super) struct RuleScope {
    builtins: HashMap<Symbol, BuiltinId>,
    slots: Vec<Symbol>,
    computed: Vec<ComputedSlot>,
}

/// Adds the rules in `text` after those that the built-ins have, if `applies` says so of the name.
pub fn add_rewrites(
    tree: &mut Tree,
    builtins: &mut [Builtin],
    text: &str,
    applies: &dyn Fn(&str) -> bool,
) -> Read<()> {
    if text.is_empty() {
        return Ok(());
    }
    let file = tree.sources.add(SourceFile::new("rewrites.scm", text));
    let names =
        builtins.iter().zip(0..).map(|(builtin, index)| (builtin.name, BuiltinId(index))).collect();
    let mut reader = Reader::new(&MIT, tree);
    // A rule means the same whatever the program has defined or required.
    reader.names = Names::of(&MIT, &Tree::default());
    reader.rule = Some(RuleScope { builtins: names, slots: vec![], computed: vec![] });
    for form in forms(&MIT, reader.tree, file)? {
        match form.list() {
            Some([_, Sexp { item: Item::List(call, rest), .. }, body]) => {
                let maker =
                    if let Item::List(making, _) = &call[0].item { making.first() } else { None };
                let owner = maker.unwrap_or(&call[0]);
                if !applies(owner.word()) {
                    continue;
                }
                let builtin = &mut builtins[reader.builtin(owner)?.index()];
                let rules = if maker.is_some() {
                    &mut builtin.rewrites_of_result
                } else {
                    &mut builtin.rewrites
                };
                Rc::make_mut(rules).push(reader.rewrite(call, rest.as_deref(), body)?);
            }
            Some([_, name, lambda]) => {
                let lambda = reader.expression(lambda)?;
                Resolver::new(reader.tree, Addressing::Static, &|_| false).expression(lambda);
                builtins[reader.builtin(name)?.index()].definition = Some(lambda);
            }
            _ => return Err(reader.malformed(&form, "a rule or a definition")),
        }
    }
    Ok(())
}

impl Reader<'_> {
    fn rule_scope(&mut self, span: Span) -> Read<&mut RuleScope> {
        self.rule.as_mut().ok_or_else(|| self.tree.error(span, "expected to be inside a rule"))
    }

    fn builtin(&mut self, form: &Sexp) -> Read<BuiltinId> {
        let name = self.name(form)?.symbol;
        let found = self.rule_scope(form.span)?.builtins.get(&name).copied();
        found.ok_or_else(|| self.tree.error(form.span, "expected a built-in"))
    }

    fn rewrite(&mut self, call: &[Sexp], rest: Option<&Sexp>, body: &Sexp) -> Read<Rewrite> {
        let mut arguments = vec![];
        if let Item::List(making, tail) = &call[0].item {
            arguments.push(RulePattern::Derived(
                self.list_pattern(&making[1..], tail.as_deref())?.into(),
            ));
        }
        for form in &call[1..] {
            arguments.push(self.pattern(form)?);
        }
        rest.map(|form| self.pattern(form)).transpose()?;
        let (region, body) = (body.span, self.expression(body)?);
        self.in_scope = SymbolMap::default();
        let rule = self.rule_scope(region)?;
        rule.slots.clear();
        let computed = std::mem::take(&mut rule.computed);
        let scope = self.tree.add_scope_of_rewrite(region);
        Ok(Rewrite { arguments, has_rest: rest.is_some(), computed, scope, body })
    }

    fn pattern(&mut self, form: &Sexp) -> Read<RulePattern> {
        match (&form.item, form.list()) {
            (_, Some([mark, test, name])) if mark.word() == "?" => {
                self.pattern(name)?;
                Ok(RulePattern::Such(self.builtin(test)?))
            }
            (Item::List(items, tail), _) => self.list_pattern(items, tail.as_deref()),
            (&Item::Word(word), _) if is_argument_keyword(word.as_str()) => {
                Ok(RulePattern::Keyword(word))
            }
            _ => {
                let name = self.name(form)?;
                self.rule_scope(form.span)?.slots.push(name.symbol);
                // As in a program, it hides a keyword of its name, such as rackunit's `fail`.
                self.declare(&[name]);
                Ok(RulePattern::Any)
            }
        }
    }

    fn list_pattern(&mut self, items: &[Sexp], tail: Option<&Sexp>) -> Read<RulePattern> {
        let items = items.iter().map(|item| self.pattern(item)).collect::<Read<Vec<_>>>()?;
        let tail = tail.map_or(Ok(RulePattern::Nil), |tail| self.pattern(tail))?;
        Ok(items.into_iter().rev().fold(tail, |cdr, car| RulePattern::Pair(car.into(), cdr.into())))
    }

    /// In a rule, a name is a pattern's variable or a built-in, whatever the program defines.
    pub(super) fn rule_variable(&mut self, name: Name) -> Read<Option<NodeId>> {
        let Some(rule) = &self.rule else { return Ok(None) };
        match (
            rule.slots.iter().position(|&slot| slot == name.symbol),
            rule.builtins.get(&name.symbol),
        ) {
            (Some(slot), _) => self.hidden_slot(slot, name).map(Some),
            (None, Some(&builtin)) => {
                self.tree.add_literal(Datum::Builtin(builtin), name.span).map(Some)
            }
            (None, None) => Ok(None),
        }
    }

    /// `,(f x y)`: a value worked out as the rule is applied, without a step of its own.
    pub(super) fn computed_slot(&mut self, call: &Sexp) -> Read {
        let Some([function, arguments @ ..]) = call.list() else {
            return Err(self.malformed(call, "a call"));
        };
        let (builtin, name) = (self.builtin(function)?, self.name(function)?);
        let rule = self.rule_scope(call.span)?;
        let slot_of = |form: &Sexp| rule.slots.iter().position(|slot| slot.as_str() == form.word());
        let Some(slots) = arguments.iter().map(slot_of).collect() else {
            return Err(self.malformed(call, "the pattern's variables"));
        };
        let wanted = ComputedSlot { helper: builtin, inputs: slots };
        if !rule.computed.contains(&wanted) {
            rule.computed.push(wanted.clone());
        }
        let slot = rule.slots.len() + rule.computed.iter().take_while(|&it| *it != wanted).count();
        self.hidden_slot(slot, name)
    }
}
