//! Advanced Student's signatures, such as `(: total ((ListOf Number) -> Number))`.
//!
//! A signature may name one that is defined later, or itself. So it is kept as the nodes that were
//! written, with their frame, and is read anew at each check. Its own words, such as `->` and
//! `Number`, are literals that hold a keyword.
//!
//! A violation counts as a failed check, and the run goes on with the value as it is.

use super::descend;
use crate::lang::scheme::values::procedures::{self, combination, is_within_bounds};
use crate::machine::{
    Class, FrameId, Inspector, Monitor, Monitored, Obligation, Outcome, Value, broken, fault,
};
use crate::syntax::{Diagnostic, Kind, NodeId, RecordOrigin, Symbol, Tree, text};

#[derive(Clone, Copy)]
struct Signature {
    node: NodeId,
    env: FrameId,
}

struct Checker<'m, 'a> {
    monitor: &'m mut Monitor<'a>,
    obligation: Obligation,
    /// Each part of the signature that has been violated, with the value that did so.
    violations: Vec<(NodeId, Value)>,
    depth: usize,
}

pub fn is_base_signature(word: &str) -> bool {
    const NAMES: &str =
        "Any Boolean Char EmptyList False Integer Natural Number Rational Real String Symbol True";
    NAMES.split(' ').any(|name| name == word)
}

/// Whether a structure's definition makes this signature: `MyBall` or `MyBallOf`, for `my-ball`.
pub fn is_signature_of(word: &str, structure: Symbol) -> bool {
    let capitalised = |word: &str| {
        let mut letters = word.chars();
        let first = letters.next().into_iter().flat_map(char::to_uppercase);
        first.chain(letters.flat_map(char::to_lowercase)).collect::<String>()
    };
    let name: String = structure.as_str().split('-').map(capitalised).collect();
    matches!(word.strip_prefix(&name), Some("" | "Of"))
}

fn meets_base(inspector: Inspector, name: &str, value: Value) -> bool {
    let number = inspector.heap.number(value);
    let is_whole = match value {
        Value::Float(x) => x.fract() == 0.0,
        _ => matches!(number.as_deref(), Some(crate::syntax::Number::Integer(_))),
    };
    match (name, value) {
        ("Number" | "Real", _) => value.is_number(),
        ("Rational", Value::Float(x)) => x.is_finite(),
        ("Rational", _) => value.is_number(),
        ("Integer", _) => is_whole,
        ("Natural", _) => {
            is_whole && is_within_bounds(inspector.heap, ">=/c", &[Value::Int(0)], value)
        }
        ("Boolean", Value::Bool(_))
        | ("True", Value::Bool(true))
        | ("False", Value::Bool(false)) => true,
        ("Char", Value::Char(_)) | ("String", Value::Text(_)) | ("Symbol", Value::Symbol(_)) => {
            true
        }
        ("EmptyList", Value::Nil) | ("Any", _) => true,
        _ => false,
    }
}

fn word(tree: &Tree, node: NodeId) -> Option<&'static str> {
    use crate::syntax::{Datum, Singleton::Keyword};
    let Kind::Literal(constant) = tree.nodes[node].kind else { return None };
    let Datum::Singleton(Keyword(word)) = tree.constants[constant] else { return None };
    Some(word.as_str())
}

/// The signatures of a function's arguments and of its result, if the node is that of a function.
fn arrow(tree: &Tree, node: NodeId) -> Option<(&[NodeId], NodeId)> {
    let [ref domain @ .., mark, range] = tree.nodes[node].children[..] else { return None };
    (word(tree, mark) == Some("->")).then_some((domain, range))
}

fn signature_in(value: Value) -> Outcome<Signature> {
    let Value::Thunk(node, env) = value else { return Err(broken("a signature has no text")) };
    Ok(Signature { node, env })
}

pub fn check_value(monitor: &mut Monitor, obligation: Obligation, value: Value) -> Outcome<Value> {
    let mut checker = Checker { monitor, obligation, violations: vec![], depth: 0 };
    let checked = checker.check(signature_in(obligation.contract)?, value)?;
    checker.report();
    Ok(checked)
}

/// Checks a call's arguments. As in Racket, if one is wrong then the result is not checked.
pub fn check_arguments(
    monitor: &mut Monitor,
    obligation: Obligation,
    arguments: &mut [Value],
) -> Outcome<Option<Obligation>> {
    let Signature { node, env } = signature_in(obligation.contract)?;
    let (domain, range) =
        arrow(&monitor.program.tree, node).ok_or_else(|| broken("a wrapper has no arrow"))?;
    if arguments.iter().any(|it| matches!(it, Value::Thunk(..))) {
        return Err(Diagnostic::unsupported("a signature for an argument passed by name").into());
    } else if domain.len() != arguments.len() {
        return Ok(None);
    }
    let mut checker = Checker { monitor, obligation, violations: vec![], depth: 0 };
    for (argument, &node) in arguments.iter_mut().zip(domain) {
        *argument = checker.check(Signature { node, env }, *argument)?;
    }
    let result = Obligation { contract: Value::Thunk(range, env), ..obligation };
    let result = checker.violations.is_empty().then_some(result);
    checker.report();
    Ok(result)
}

impl Checker<'_, '_> {
    fn report(self) {
        let tree = &self.monitor.program.tree;
        for (node, value) in self.violations {
            let (span, inspector) = (tree.nodes[node].span, self.monitor.inspector());
            let Value::Symbol(name) = self.obligation.origin else { continue };
            let message = format!(
                "the signature of {name} is violated: {} is not what {} on line {} allows",
                inspector.brief(value),
                text::one_line(tree.sources.text(span), 80),
                tree.sources.position(span).line,
            );
            self.monitor.fail_check(node, message);
        }
    }

    /// Checks `value`, and returns it with a wrapper around each function that has a signature.
    fn check(&mut self, signature: Signature, value: Value) -> Outcome<Value> {
        descend(self.monitor, self.depth)?;
        self.depth += 1;
        let checked = self.checked(signature, value)?;
        self.depth -= 1;
        self.violations.extend(checked.is_none().then_some((signature.node, value)));
        Ok(checked.unwrap_or(value))
    }

    /// As `check`, but a violation gives `None` and is not recorded.
    fn attempt(&mut self, signature: Signature, value: Value) -> Outcome<Option<Value>> {
        let before = self.violations.len();
        let checked = self.check(signature, value)?;
        Ok(self.violations.drain(before..).next().is_none().then_some(checked))
    }

    /// The checked value, or `None` if it fails as a whole. A part's violation is only recorded.
    fn checked(&mut self, signature: Signature, value: Value) -> Outcome<Option<Value>> {
        let Signature { node, env } = signature;
        let tree = &self.monitor.program.tree;
        let inner = |node| Signature { node, env };
        if let Some((domain, _)) = arrow(tree, node) {
            let obligation = Obligation { contract: Value::Thunk(node, env), ..self.obligation };
            let fits = procedures::accepts(self.monitor.inspector(), value, domain.len());
            let wrapper = Monitored { obligation, procedure: value };
            return Ok(fits.then(|| self.monitor.heap().add_monitored(wrapper)));
        }
        let (head, parts) = tree.nodes[node].children.split_first().unwrap_or((&node, &[]));
        let Some(word) = word(tree, *head) else {
            let named = self.named(node, env)?;
            return Ok(Some(self.check(named, value)?));
        };
        match (word, parts) {
            _ if word.starts_with('%') => Ok(Some(value)),
            _ if is_base_signature(word) => {
                Ok(meets_base(self.monitor.inspector(), word, value).then_some(value))
            }
            ("predicate", &[predicate]) => {
                let predicate = self.monitor.evaluate(predicate, env)?;
                Ok((self.monitor.call(predicate, &[value])? != Value::Bool(false)).then_some(value))
            }
            ("enum" | "mixed", _) => {
                for &part in parts {
                    let checked = match word {
                        "enum" => self.is_value_of(inner(part), value)?.then_some(value),
                        _ => self.attempt(inner(part), value)?,
                    };
                    if checked.is_some() {
                        return Ok(checked);
                    }
                }
                Ok(None)
            }
            ("combined", _) => parts.iter().try_fold(Some(value), |value, &part| match value {
                Some(value) => self.attempt(inner(part), value),
                None => Ok(None),
            }),
            ("ListOf", &[item]) => {
                let Some(items) = self.monitor.heap().items(value) else { return Ok(None) };
                let changed = self.check_each(std::iter::repeat(inner(item)), items)?;
                Ok(Some(changed.map_or(value, |items| self.monitor.heap().list(&items))))
            }
            ("ConsOf", _) => {
                let Value::Pair(pair) = value else { return Ok(None) };
                let both = self.monitor.heap().cells(pair.cells()).to_vec();
                let changed = self.check_each(parts.iter().copied().map(inner), both)?;
                Ok(Some(changed.map_or(value, |it| self.monitor.heap().cons(it[0], it[1]))))
            }
            _ => {
                let Value::Record(shape, start) = value else { return Ok(None) };
                let record = &tree.records[shape.id()];
                if record.origin == RecordOrigin::Predefined || !is_signature_of(word, record.name)
                {
                    return Ok(None);
                }
                let inspector = self.monitor.inspector();
                let fields = inspector.heap.cells(inspector.fields(shape, start)).to_vec();
                // Structures are mutable here, so Racket too returns the original, and no copy.
                self.check_each(parts.iter().copied().map(inner), fields)?;
                Ok(Some(value))
            }
        }
    }

    /// Checks each value. Returns the new values if any has gained a wrapper, or else `None`.
    fn check_each(
        &mut self,
        signatures: impl Iterator<Item = Signature>,
        mut values: Vec<Value>,
    ) -> Outcome<Option<Vec<Value>>> {
        let mut has_changed = false;
        for (signature, value) in signatures.zip(&mut values) {
            let checked = self.check(signature, *value)?;
            has_changed |= !self.monitor.heap().is_eqv(checked, *value);
            *value = checked;
        }
        Ok(has_changed.then_some(values))
    }

    fn is_value_of(&mut self, Signature { node, env }: Signature, value: Value) -> Outcome<bool> {
        let wanted = self.monitor.evaluate(node, env)?;
        self.monitor.program.notation.is_equal(self.monitor.inspector(), wanted, value)
    }

    /// The signature that a variable holds, or that a call such as `(PairOf Number)` gives.
    fn named(&mut self, node: NodeId, env: FrameId) -> Outcome<Signature> {
        let children = &self.monitor.program.tree.nodes[node].children;
        let mut value = self.monitor.evaluate(children.first().copied().unwrap_or(node), env)?;
        if let [_, operands @ ..] = &children[..] {
            let maker = Value::builtin(super::super::builtins::id("%signature")?);
            let heap = self.monitor.heap();
            let as_value = |&operand: &NodeId| {
                let text = heap.list(&[Value::Thunk(operand, env)]);
                heap.add_object(Class::Contract, [maker, text])
            };
            let arguments = Vec::from_iter(operands.iter().map(as_value));
            value = self.monitor.call(value, &arguments)?;
        }
        let inspector = self.monitor.inspector();
        if let Some(("signature", text)) = combination(inspector, value)
            && let [text] = text[..]
        {
            return signature_in(text);
        }
        Err(fault(format!("signatures: expected a signature, found {}", inspector.brief(value))))
    }
}
