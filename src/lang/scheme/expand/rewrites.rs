//! Reads the rules by which built-ins such as `map` take their steps.

use foldhash::HashMap;

use super::procedures::keyword_of;
use super::{Binding, Expander, Item, PRELUDE, Read, Sexp};
use crate::lang::scheme::libraries::Family;
use crate::lang::scheme::{MIT, sexps};
use crate::machine::{ComputedSlot, Rewrite, RulePattern};
use crate::syntax::{
    Addressing, BuiltinId, Datum, Diagnostic, LetterCase, NodeId, Resolver, SourceFile, Tree,
};

pub enum Rule {
    /// `(rule (NAME PATTERN …) BODY)`
    OfCall(Rewrite),
    /// `(rule ((NAME PATTERN …) PATTERN …) BODY)`, for calling a procedure that a built-in made.
    OfResult(Rewrite),
    /// `(define NAME LAMBDA)`, which terms show for a helper that programs cannot name.
    Definition(NodeId),
}

pub(super) struct RuleScope {
    /// The dialect that decides how the rule's conditionals test values.
    pub family: Family,
    builtins: HashMap<&'static str, BuiltinId>,
    slots: usize,
    computed: Vec<ComputedSlot>,
}

/// Rules have an expander of their own, so they mean the same whatever the program has defined.
pub struct RuleReader(Expander);

impl RuleReader {
    pub fn new(tree: Tree) -> RuleReader {
        RuleReader(Expander { module: PRELUDE, ..Expander::new(tree, None, &MIT) })
    }

    pub fn finish(self) -> Tree {
        self.0.tree
    }

    pub fn forms(&mut self, text: &str) -> Read<Vec<Sexp>> {
        if text.is_empty() {
            return Ok(vec![]);
        }
        let file = self.0.tree.sources.add(SourceFile::new("rewrites.scm", text));
        sexps::all(MIT.writing, LetterCase::Kept, &self.0.tree, file)
    }

    /// Reads one rule. `builtin_named` gives the built-in that a word of the rule means, if any.
    pub fn rule(
        &mut self,
        form: &Sexp,
        family: Family,
        mut builtin_named: impl FnMut(&'static str) -> Option<BuiltinId>,
    ) -> Read<Rule> {
        let (mut builtins, mut pending) = (HashMap::default(), vec![form]);
        while let Some(part) = pending.pop() {
            builtins
                .extend(part.name().and_then(|_| Some((part.word(), builtin_named(part.word())?))));
            pending.extend(part.children());
        }
        self.0.rule = Some(RuleScope { family, builtins, slots: 0, computed: vec![] });
        self.0.scoped(|this| match form.list() {
            Some([_, Sexp { item: Item::List(call, rest), .. }, body]) => {
                this.rewrite(call, rest.as_deref(), body)
            }
            Some([_, _, lambda]) => {
                let lambda = this.expression(lambda)?;
                Resolver::new(&mut this.tree, Addressing::Static, &|_| false).expression(lambda);
                Ok(Rule::Definition(lambda))
            }
            _ => Err(malformed()),
        })
    }
}

fn malformed() -> Diagnostic {
    Diagnostic::internal("a rewrite rule is malformed")
}

impl Expander {
    fn rule_scope(&mut self) -> Read<&mut RuleScope> {
        self.rule.as_mut().ok_or_else(malformed)
    }

    fn builtin(&mut self, name: &Sexp) -> Read<BuiltinId> {
        self.rule_scope()?.builtins.get(name.word()).copied().ok_or_else(malformed)
    }

    fn rewrite(&mut self, call: &[Sexp], rest: Option<&Sexp>, body: &Sexp) -> Read<Rule> {
        let mut arguments = vec![];
        if let Item::List(making, tail) = &call[0].item {
            let pattern = self.list_pattern(&making[1..], tail.as_deref())?;
            arguments.push(RulePattern::Derived(pattern.into()));
        }
        let rule = if arguments.is_empty() { Rule::OfCall } else { Rule::OfResult };
        for form in &call[1..] {
            arguments.push(self.rule_pattern(form)?);
        }
        rest.map(|form| self.rule_pattern(form)).transpose()?;
        let (region, body) = (body.span, self.expression(body)?);
        let computed = std::mem::take(&mut self.rule_scope()?.computed);
        let scope = self.tree.add_scope_of_rewrite(region);
        Ok(rule(Rewrite { arguments, has_rest: rest.is_some(), computed, scope, body }))
    }

    fn rule_pattern(&mut self, form: &Sexp) -> Read<RulePattern> {
        match (&form.item, form.list()) {
            (_, Some([mark, test, name])) if mark.word() == "?" => {
                self.rule_pattern(name)?;
                Ok(RulePattern::Such(self.builtin(test)?))
            }
            (Item::List(items, tail), _) => self.list_pattern(items, tail.as_deref()),
            _ if let Some(keyword) = keyword_of(form) => Ok(RulePattern::Keyword(keyword)),
            _ => {
                let (name, slot) = (self.name(form)?, self.rule_scope()?.slots);
                self.rule_scope()?.slots += 1;
                self.rebind(name.symbol, Binding::Slot(slot));
                Ok(RulePattern::Any)
            }
        }
    }

    fn list_pattern(&mut self, items: &[Sexp], tail: Option<&Sexp>) -> Read<RulePattern> {
        let items = items.iter().map(|item| self.rule_pattern(item)).collect::<Read<Vec<_>>>()?;
        let tail = tail.map_or(Ok(RulePattern::Nil), |tail| self.rule_pattern(tail))?;
        Ok(items.into_iter().rev().fold(tail, |cdr, car| RulePattern::Pair(car.into(), cdr.into())))
    }

    /// Inside a rule, a literal for the built-in `name`, unless the rule binds that name itself.
    pub(super) fn builtin_in_rule(&mut self, name: &Sexp) -> Read<Option<NodeId>> {
        let builtin = self.rule.as_ref().and_then(|rule| rule.builtins.get(name.word()).copied());
        let builtin = builtin
            .filter(|_| !matches!(self.binding(name), Some(Binding::Slot(_) | Binding::Local(_))));
        builtin.map(|builtin| self.tree.add_literal(Datum::Builtin(builtin), name.span)).transpose()
    }

    /// Expands `,(f x y)`, whose value is worked out as the rule is applied, and takes no step.
    pub(super) fn computed_slot(&mut self, call: &Sexp) -> Read {
        let Some([function, arguments @ ..]) = call.list() else { return Err(malformed()) };
        let slot_of =
            |form| if let Binding::Slot(slot) = self.binding(form)? { Some(slot) } else { None };
        let inputs = arguments.iter().map(slot_of).collect::<Option<_>>().ok_or_else(malformed)?;
        let wanted = ComputedSlot { helper: self.builtin(function)?, inputs };
        let rule = self.rule_scope()?;
        if !rule.computed.contains(&wanted) {
            rule.computed.push(wanted.clone());
        }
        let slot = rule.slots + rule.computed.iter().take_while(|&it| *it != wanted).count();
        self.hidden_slot(slot, self.name(function)?)
    }
}
