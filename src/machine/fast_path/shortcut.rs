//! What the text alone tells about each node, worked out once before the run starts.

use super::Shortcuts;
use super::calculation::{Calculation, Local};
use crate::machine::Program;
use crate::machine::chapters::Usage;
use crate::syntax::{Address, BuiltinId, ConstantId, Datum, GlobalId, Kind, Node, NodeId};

#[derive(Clone)]
#[repr(u8)]
pub(super) enum Shortcut {
    None,
    Literal(ConstantId),
    /// A variable that substitution has already replaced.
    Local(Local),
    /// A variable of a rewrite rule, which stands for its value.
    Hidden(Local),
    /// Any other variable.
    Variable(Usage),
    /// The operator of a call: a global, which will most likely hold the procedure of that name.
    Procedure(GlobalId),
    /// The operator of a call: the name of a built-in, which nothing can change.
    Builtin(BuiltinId),
    Calculation(Box<Calculation>),
}

impl Shortcuts {
    pub fn compile(program: &Program) -> Shortcuts {
        Shortcuts(Vec::with_capacity(program.tree.nodes.len())).extended(program)
    }

    /// These shortcuts, and those of the nodes that have been added since.
    pub fn extended(self, program: &Program) -> Shortcuts {
        let mut shortcuts = self;
        // A node's children come before it, so their shortcuts are known when it needs them.
        for node in &program.tree.nodes[shortcuts.0.len()..] {
            if let (Kind::Call, Some(&operator)) = (node.kind, node.children.first())
                && let Some(shortcut) = for_operator(program, &program.tree.nodes[operator])
            {
                shortcuts.0[operator.index()] = shortcut;
            }
            shortcuts.0.push(shortcuts.for_node(program, node));
        }
        shortcuts
    }

    #[inline(always)]
    pub(super) fn of(&self, node: NodeId) -> &Shortcut {
        &self.0[node.index()]
    }

    #[inline(always)]
    pub(super) fn calculation(&self, node: NodeId) -> Option<&Calculation> {
        let Shortcut::Calculation(calculation) = self.of(node) else { return None };
        Some(calculation)
    }

    fn for_node(&self, program: &Program, node: &Node) -> Shortcut {
        if let Kind::Literal(constant) = node.kind {
            return Shortcut::Literal(constant);
        }
        if let Kind::Variable(reference) = node.kind {
            return for_variable(reference.address, Usage::Other);
        }
        self.for_application(program, node).unwrap_or(Shortcut::None)
    }

    fn for_application(&self, program: &Program, node: &Node) -> Option<Shortcut> {
        let (id, arguments) = self.fixed_builtin(program, node)?;
        let calculation =
            Calculation::compile(program, self, program.builtin(id).primitive?, arguments)?;
        Some(Shortcut::Calculation(Box::new(calculation)))
    }

    /// The built-in that `node` applies, and its arguments, if nothing can change which one that is.
    fn fixed_builtin<'a>(
        &self,
        program: &Program,
        node: &'a Node,
    ) -> Option<(BuiltinId, &'a [NodeId])> {
        if let Kind::Operator(builtin) = node.kind {
            return Some((builtin, &node.children));
        }
        let (Kind::Call, [operator, arguments @ ..]) = (node.kind, &*node.children) else {
            return None;
        };
        if let Shortcut::Builtin(builtin) = *self.of(*operator) {
            return Some((builtin, arguments));
        }
        // A rewrite rule writes its built-ins as literals.
        if let Shortcut::Literal(constant) = *self.of(*operator)
            && let Datum::Builtin(builtin) = program.tree.constants[constant]
        {
            return Some((builtin, arguments));
        }
        None
    }
}

fn for_variable(address: Address, usage: Usage) -> Shortcut {
    match address {
        Address::Local { depth, slot, lifted: false } => Shortcut::Local(Local { depth, slot }),
        Address::Hidden(slot) => Shortcut::Hidden(Local { depth: 0, slot }),
        Address::Local { lifted: true, .. } | Address::Global(_) | Address::Search(_) => {
            Shortcut::Variable(usage)
        }
        Address::Unresolved => Shortcut::None,
    }
}

/// What more can be told of a node once it is known to be the operator of a call.
fn for_operator(program: &Program, operator: &Node) -> Option<Shortcut> {
    let Kind::Variable(reference) = operator.kind else { return None };
    let Address::Global(id) = reference.address else {
        return Some(for_variable(reference.address, Usage::Operator));
    };
    let global = &program.tree.globals[id];
    if global.definition.is_none()
        && !global.assigned
        && let Some(builtin) = program.initial_builtin(id)
        // Under another name it is an alias, and substitution takes a step to its own.
        && program.builtin(builtin).name == global.name
    {
        return Some(Shortcut::Builtin(builtin));
    }
    Some(Shortcut::Procedure(id))
}
