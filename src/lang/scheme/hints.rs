//! The classic slips of someone new to Scheme, recognised from the call that has failed.

use crate::lang::token::is_plain;
use crate::machine::{Control, DefinitionRedex, Machine, Redex, Value};
use crate::syntax::{Address, BuiltinId, Kind, Node, NodeId, Symbol, Tree, text};

const LONGEST_QUOTED: usize = 30;

pub fn for_failed_redex(machine: &Machine) -> Option<String> {
    let Control { node, redex } = machine.control()?;
    let program = machine.program();
    let written = &program.tree.nodes[node];
    if let Kind::Variable(reference) = written.kind
        && redex == DefinitionRedex::Unbound.into()
    {
        return swallowed_definition(&program.tree, reference.name.symbol);
    }
    if program.is_library(node) || !matches!(written.kind, Kind::Call) || !written.is_written() {
        return None;
    }
    let call = FailedCall { machine, node: written };
    match redex {
        Redex::Call { parts } => call.of_no_procedure(machine.values(parts)),
        Redex::Apply { builtin, arguments, .. } => {
            call.of_builtin(builtin, machine.values(arguments))
        }
        _ => None,
    }
}

/// A hint for a definition of `name` that starts in column 1, and yet is inside another form.
fn swallowed_definition(tree: &Tree, name: Symbol) -> Option<String> {
    let defines_name = |id: &NodeId| matches!(tree.nodes[*id].kind, Kind::Define(defined) if defined.name.symbol == name);
    let inner = tree.forms.iter().flat_map(|form| tree.descendants(form.node).skip(1));
    let mut places =
        inner.filter(defines_name).map(|id| tree.sources.position(tree.nodes[id].span));
    let line = places.find(|place| place.col == 1)?.line;
    Some(format!(
        "{name} is defined on line {line}, but inside another form: is a closing bracket missing before it?"
    ))
}

struct FailedCall<'a> {
    machine: &'a Machine,
    node: &'a Node,
}

impl FailedCall<'_> {
    fn of_no_procedure(&self, values: &[Value]) -> Option<String> {
        let (&operator, operands) = self.node.children.split_first()?;
        if values.first()?.is_procedure() {
            return None;
        }
        if let Some(hint) = self.hidden_builtin(operator).filter(|_| !operands.is_empty()) {
            return Some(hint);
        }
        if let Some(name) = self.name_just_before() {
            let arguments = self.quoted(&self.node.children);
            return Some(format!("the name goes inside the parentheses: ({name} {arguments})"));
        }
        let first = self.quoted(&[operator]);
        let nodes = &self.machine.program().tree.nodes;
        // A parameter that holds a procedure is more often one of two swapped arguments.
        let is_local = |id: NodeId| matches!(nodes[id].kind, Kind::Variable(reference) if matches!(reference.address, Address::Local { .. }));
        let is_infix = values.get(1).is_some_and(|second| second.is_procedure())
            && !operands.first().is_some_and(|&id| is_local(id));
        Some(match (operands, values) {
            (&[infix, right], _) if is_infix => {
                format!("the operator comes first: ({})", self.quoted(&[infix, operator, right]))
            }
            ([], _) => format!("parentheses make a call: is there a pair too many around {first}?"),
            _ if is_infix => "the operator comes first, as in (+ x 1)".into(),
            (_, [Value::Void, ..]) => {
                format!("these parentheses call {first}: (begin …) does one thing after another")
            }
            _ if matches!(nodes[operator].kind, Kind::Literal(_)) => {
                let items = self.quoted(&self.node.children);
                format!("these parentheses call {first}: if a list is meant, write (list {items})")
            }
            _ => {
                let value = self.machine.inspector().brief(values[0]);
                format!("these parentheses call {first}, which is {value} here")
            }
        })
    }

    fn hidden_builtin(&self, operator: NodeId) -> Option<String> {
        let program = self.machine.program();
        let Kind::Variable(reference) = program.tree.nodes[operator].kind else { return None };
        let name = reference.name.symbol;
        let binder = program.tree.variables[reference.binder?].name.span;
        let line = program.tree.sources.position(binder).line;
        program.predefined.contains_key(&name).then(|| {
            format!(
                "the variable {name} of line {line} hides the built-in {name}: give it another name"
            )
        })
    }

    /// The name written directly before the call's parenthesis, such as the `f` of `f(3)`.
    fn name_just_before(&self) -> Option<&str> {
        let span = self.node.span;
        let before =
            &self.machine.program().tree.sources.file(span.file).text[..span.range().start];
        let word = &before[before.trim_end_matches(is_plain).len()..];
        // In `(display(3))` the name is inside its parentheses already, so the hint does not apply.
        let is_head = before[..before.len() - word.len()].ends_with(['(', '[']);
        (word.starts_with(char::is_alphabetic) && !is_head).then_some(word)
    }

    fn of_builtin(&self, builtin: BuiltinId, arguments: &[Value]) -> Option<String> {
        let operands = self.node.children.get(1..)?;
        if let Some(index) = arguments.iter().position(|&value| value == Value::Void) {
            let operand = self.quoted(&[*operands.get(index)?]);
            return Some(format!(
                "{operand} gave no value: it may lack an else, or end in display or set!"
            ));
        }
        if self.machine.program().builtin(builtin).name.as_str() != "=" {
            return None;
        }
        let heap = self.machine.heap();
        let is_number = |&value: &Value| heap.number(value).is_some();
        let other = match arguments.iter().find(|value| !is_number(value))? {
            _ if arguments.iter().any(is_number) => "equal? compares any two values",
            Value::Symbol(_) => "eq? compares symbols",
            Value::Text(_) => "string=? compares strings",
            Value::Char(_) => "char=? compares characters",
            _ => "equal? compares any two values",
        };
        Some(format!("= is for numbers, and {other}"))
    }

    /// The source text of the first few `nodes`, each cut short, for quoting in a hint.
    fn quoted(&self, nodes: &[NodeId]) -> String {
        const MOST_QUOTED: usize = 6;
        let tree = &self.machine.program().tree;
        let quote =
            |&id: &NodeId| text::one_line(tree.sources.text(tree.nodes[id].span), LONGEST_QUOTED);
        let mut words: Vec<_> = nodes.iter().take(MOST_QUOTED).map(quote).collect();
        if nodes.len() > MOST_QUOTED {
            words.push("…".into());
        }
        words.join(" ")
    }
}
