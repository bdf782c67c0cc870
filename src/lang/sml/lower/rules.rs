//! The Basis's rules → rewrite rules of the machine.
//!
//! A rule is a clause of a `fun`, whose body binds no variable. In it, the function's own name means
//! the member that it is for, and any other means what it does in the Basis. `Helper.f` is a
//! function that no program can name, and `AtOnce.f x` is worked out as the rule is applied.

use std::collections::BTreeSet;

use super::{Lower, Lowering, Names, builtin_named};
use crate::lang::sml::basis::{self, Implementation};
use crate::lang::sml::check::{Findings, StaticBasis};
use crate::lang::sml::meaning::{Denotation, Representation};
use crate::lang::sml::parse::ast::{
    Declaration, Exp, Expression, Function, Identifier, Pat, Pattern,
};
use crate::lang::sml::parse::{Fixities, Parser};
use crate::machine::{Builtin, ComputedSlot, Program, Rewrite, RulePattern};
use crate::syntax::{BuiltinId, Datum, Diagnostic, Kind, Node, NodeId, SourceFile, Symbol, Tree};

pub struct RuleScope<'a> {
    known: &'a StaticBasis,
    /// The name that the rule gives its member, and that member.
    own: Option<(Symbol, BuiltinId)>,
    slots: Vec<Symbol>,
    computed: Vec<ComputedSlot>,
}

impl RuleScope<'_> {
    pub fn meaning(&self, identifier: &Identifier) -> Option<Denotation> {
        let is_plain = identifier.structures.is_empty();
        if is_plain && let Some(slot) = self.slots.iter().position(|&it| it == identifier.name) {
            return Some(Denotation::Slot(slot as u32));
        }
        let id = match self.own {
            Some((name, id)) if is_plain && name == identifier.name => id,
            _ if let Some(meaning) = self.known.meaning_in_basis(identifier) => {
                return Some(meaning);
            }
            _ if is_plain => return None,
            _ => basis::builtin_named(&identifier.to_string())?,
        };
        let arity = basis::entries()[id.index()].arity();
        Some(Denotation::Builtin { id, name: identifier.name, arity })
    }
}

/// Gives their rules to the built-ins that the program can reach, from its text or through other
/// rules. Reading all the rules would take longer than most programs do.
pub fn add_rules(program: &mut Program) -> Lower<()> {
    let entries = basis::entries();
    let (mut nodes_seen, mut constants_seen) = (0, 0);
    loop {
        let Program { tree, builtins, predefined, .. } = program;
        let builtin = |datum: &Datum| if let Datum::Builtin(id) = datum { Some(*id) } else { None };
        let named_by = |node: &Node| {
            let Kind::Operator(id) = node.kind else {
                return builtin(predefined.get(&node.reference()?.name.symbol)?);
            };
            Some(id)
        };
        let mut reached = BTreeSet::from_iter(tree.nodes[nodes_seen..].iter().filter_map(named_by));
        reached.extend(tree.constants[constants_seen..].iter().filter_map(builtin));
        (nodes_seen, constants_seen) = (tree.nodes.len(), tree.constants.len());
        reached.retain(|id| {
            let doing = entries.get(id.index()).map(|entry| entry.doing);
            matches!(doing, Some(Implementation::Rules(_) | Implementation::Helper(_)))
                && builtins[id.index()].rewrites.is_empty()
        });
        if reached.is_empty() {
            return Ok(());
        }
        read_rules(tree, builtins, reached)?;
    }
}

fn read_rules(tree: &mut Tree, builtins: &mut [Builtin], owners: BTreeSet<BuiltinId>) -> Lower<()> {
    let (entries, mut text) = (basis::entries(), String::new());
    for entry in owners.iter().map(|id| entries[id.index()]) {
        match entry.doing {
            Implementation::Rules(clauses) => text += &format!("fun {clauses}\n"),
            Implementation::Helper(function) if function.starts_with("fun ") => {
                text += &format!("{function}\n")
            }
            Implementation::Helper(function) => text += &format!("val _ = {function}\n"),
            _ => return Err(malformed()),
        }
    }
    let file = tree.sources.add(SourceFile::new("Basis", text));
    let (findings, fixities) = (Findings::default(), Fixities::default());
    let declarations = Parser::new(tree, file, fixities.clone())?.declarations()?;
    let statics = tree.typing.statics.clone();
    let known = statics.as_deref().and_then(StaticBasis::within).ok_or_else(malformed)?;
    let mut lowering = Lowering::new(tree, &findings, &fixities, &known.spellings, Names::Checked);
    for (id, declaration) in owners.into_iter().zip(&declarations) {
        let (own, clauses) = clauses_of(declaration).ok_or_else(malformed)?;
        let rule = |(patterns, body): (Vec<_>, _)| {
            let own = own.map(|name| (name, id));
            lowering.names =
                Names::OfRule(RuleScope { known, own, slots: vec![], computed: vec![] });
            lowering.rule(&patterns, body)
        };
        builtins[id.index()].rewrites =
            clauses.into_iter().map(rule).collect::<Lower<Vec<_>>>()?.into();
    }
    Ok(())
}

type Rule<'d> = (Vec<&'d Pattern>, &'d Expression);

/// The function's name, which is `None` for a `fn`, and the rules of its declaration.
fn clauses_of(declaration: &Declaration) -> Option<(Option<Symbol>, Vec<Rule<'_>>)> {
    if let Declaration::Fun(_, functions) = declaration {
        let Function { name, clauses, .. } = &functions[0];
        let rules = clauses.iter().map(|clause| (clause.patterns.iter().collect(), &clause.body));
        return Some((Some(name.symbol), rules.collect()));
    }
    let Declaration::Val(_, bindings) = declaration else { return None };
    let (mut patterns, mut body) = (vec![], &bindings[0].value);
    while let Exp::Fn(clauses) = &body.form {
        if let [_, _, ..] = clauses[..] {
            let rules =
                clauses.iter().map(|it| ([&patterns[..], &[&it.patterns[0]]].concat(), &it.body));
            return Some((None, rules.collect()));
        }
        patterns.extend(&clauses[0].patterns);
        body = &clauses[0].body;
    }
    Some((None, vec![(patterns, body)]))
}

fn malformed() -> Diagnostic {
    Diagnostic::internal("a rule of the Basis is malformed")
}

impl<'a> Lowering<'a> {
    fn rule_scope(&mut self) -> Lower<&mut RuleScope<'a>> {
        if let Names::OfRule(scope) = &mut self.names { Ok(scope) } else { Err(malformed()) }
    }

    fn rule(&mut self, patterns: &[&Pattern], body: &Expression) -> Lower<Rewrite> {
        let arguments = patterns.iter().map(|pattern| self.shape(pattern)).collect::<Lower<_>>()?;
        let (scope, body) = (self.tree.add_scope_of_rewrite(body.span), self.expression(body)?);
        let computed = self.rule_scope()?.computed.clone();
        Ok(Rewrite { arguments, has_rest: false, computed, scope, body })
    }

    fn shape(&mut self, pattern: &Pattern) -> Lower<RulePattern> {
        let variable = |this: &mut Self, name| {
            this.rule_scope().map(|scope| scope.slots.push(name)).map(|()| RulePattern::Any)
        };
        let making = |name| self.constructor_of(name).map(|constructor| constructor.making.clone());
        match &pattern.form {
            Pat::Wildcard => variable(self, Symbol::new("_")),
            Pat::Name(name)
                if let Some(Representation::Constant(Datum::Symbol(symbol))) = making(name) =>
            {
                Ok(RulePattern::Symbol(symbol))
            }
            Pat::Name(name) => variable(self, name.name),
            Pat::Apply(name, inner) if let Some(Representation::Record(record)) = making(name) => {
                Ok(RulePattern::Record(record, vec![self.shape(inner)?]))
            }
            Pat::List(items) if items.is_empty() => Ok(RulePattern::Nil),
            Pat::Infix(_, parts) => {
                Ok(RulePattern::Pair(self.shape(&parts[0])?.into(), self.shape(&parts[1])?.into()))
            }
            Pat::Record(fields) => {
                let labels = Vec::from_iter(fields.iter().map(|&(label, _)| label));
                let record = self.record_type(&labels, pattern.span)?;
                let shapes = fields.iter().map(|(_, field)| self.shape(field));
                Ok(RulePattern::Record(record, shapes.collect::<Lower<_>>()?))
            }
            _ => Err(malformed()),
        }
    }

    /// A reference to the slot that holds `AtOnce.f x`, or `None` for any other application.
    pub(super) fn computed_slot(
        &mut self,
        function: &Expression,
        arguments: &[Expression],
    ) -> Lower<Option<NodeId>> {
        let (Names::OfRule(rule), Exp::Name(function), Exp::Name(argument)) =
            (&mut self.names, &function.form, &arguments[0].form)
        else {
            return Ok(None);
        };
        if function.structures != [Symbol::new("AtOnce")] {
            return Ok(None);
        }
        let Some(Denotation::Slot(input)) = rule.meaning(argument) else { return Err(malformed()) };
        let slot = rule.slots.len() + rule.computed.len();
        let helper = builtin_named(&function.to_string())?;
        rule.computed.push(ComputedSlot { helper, inputs: vec![input as usize] });
        self.slot(slot as u32, function.unqualified()).map(Some)
    }
}
