//! What scope analysis found, in the terms that the courses use: binding, bound and free.

use std::collections::BTreeSet;

use foldhash::HashSet;

use super::{Kind, Name, NodeId, Reference, Symbol, Tree, VariableId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Use {
    Binding(VariableId),
    Bound(VariableId),
    Free,
    Builtin,
}

impl Use {
    pub fn variable(self) -> Option<VariableId> {
        match self {
            Use::Binding(variable) | Use::Bound(variable) => Some(variable),
            Use::Free | Use::Builtin => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Occurrence {
    pub name: Name,
    pub usage: Use,
}

pub type Names = BTreeSet<&'static str>;

/// Answers questions about the occurrences of names in a resolved tree.
#[derive(Clone, Copy)]
pub struct Occurrences<'a> {
    pub tree: &'a Tree,
}

impl Occurrences<'_> {
    /// Every name in the program, in the order of the text.
    pub fn all(&self) -> Vec<Occurrence> {
        let mut all: Vec<_> = self.tree.walk().flat_map(|node| self.at(node)).collect();
        all.sort_by_key(|occurrence| occurrence.name.span);
        all
    }

    /// The names that stand in a node itself, not in its children.
    fn at(&self, id: NodeId) -> Vec<Occurrence> {
        let node = &self.tree.nodes[id];
        let binders = self.binders_at(id).into_iter().map(|variable| {
            let name = if let Kind::Define(target) = node.kind {
                target.name
            } else {
                self.tree.variables[variable].name
            };
            Occurrence { name, usage: Use::Binding(variable) }
        });
        let all = binders.chain(self.reference_at(id)).chain(self.repeats_at(id));
        all.filter(|occurrence| occurrence.name.span.start < occurrence.name.span.end).collect()
    }

    /// The further occurrences of a node's own variables: the second `a` of the pattern
    /// `(list a a)`, which is bound, or a function's name in its later clauses, which is binding.
    fn repeats_at(&self, id: NodeId) -> Vec<Occurrence> {
        if let Kind::Define(Reference { name, binder: Some(variable), .. }) =
            self.tree.nodes[id].kind
        {
            let spans = self.tree.mentions.repeats.get(&name.span).into_iter().flatten();
            let usage = Use::Binding(variable);
            return spans.map(|&span| Occurrence { name: Name { span, ..name }, usage }).collect();
        }
        let (Kind::PatternClause(patterns), Some(scope)) =
            (self.tree.nodes[id].kind, self.tree.scope_of(id))
        else {
            return vec![];
        };
        let repeats = self.tree.patterns[patterns].repeats.iter();
        repeats
            .map(|&(name, slot)| Occurrence { name, usage: Use::Bound(scope.variables[slot]) })
            .collect()
    }

    /// The variables whose binding occurrences stand in this node.
    pub fn binders_at(&self, id: NodeId) -> Vec<VariableId> {
        if let Some(scope) = self.tree.scope_of(id) {
            return scope.variables[..scope.parameters].to_vec();
        }
        let defined = self.tree.names_defined_by(id);
        defined.filter_map(|name| name.binder).collect()
    }

    fn reference_at(&self, id: NodeId) -> Option<Occurrence> {
        let (Kind::Variable(reference) | Kind::Set(reference)) = self.tree.nodes[id].kind else {
            return None;
        };
        let usage = match reference.binder {
            Some(variable) => Use::Bound(variable),
            None if reference.global().is_some_and(|it| self.tree.globals[it].is_predefined) => {
                Use::Builtin
            }
            None => Use::Free,
        };
        let is_written = reference.name.span.start < reference.name.span.end;
        is_written.then_some(Occurrence { name: reference.name, usage })
    }

    /// The free and the bound variables of the given expressions taken together.
    pub fn free_and_bound(&self, roots: impl IntoIterator<Item = NodeId>) -> (Names, Names) {
        let nodes: Vec<_> =
            roots.into_iter().flat_map(|root| self.tree.descendants(root)).collect();
        let inside: HashSet<_> = nodes.iter().flat_map(|&node| self.binders_at(node)).collect();
        let (mut free, mut bound) = (Names::new(), Names::new());
        for Occurrence { name, usage } in nodes.iter().filter_map(|&node| self.reference_at(node)) {
            match usage {
                Use::Bound(variable) if inside.contains(&variable) => {
                    bound.insert(name.symbol.as_str())
                }
                Use::Builtin => false,
                Use::Binding(_) | Use::Bound(_) | Use::Free => free.insert(name.symbol.as_str()),
            };
        }
        (free, bound)
    }

    /// The free variables of a node, given those of its children.
    pub fn free_of(&self, id: NodeId, mut children: Vec<Names>) -> Names {
        if let (Some(scope), Some(body)) = (self.tree.scope_of(id), children.last_mut()) {
            for &variable in &scope.variables {
                body.remove(self.tree.symbol_of(variable).as_str());
            }
        }
        children.sort_by_key(Names::len);
        let mut free = children.pop().unwrap_or_default();
        free.extend(children.into_iter().flatten());
        if let Kind::Define(target) = self.tree.nodes[id].kind {
            let own_value = self.tree.descendants(id).filter_map(|node| self.reference_at(node));
            let mut namesakes = own_value.filter(|each| each.name.symbol == target.name.symbol);
            if namesakes.any(|each| each.usage.variable() == target.binder) {
                free.remove(target.name.symbol.as_str());
            }
        }
        let own = self.reference_at(id).filter(|occurrence| occurrence.usage != Use::Builtin);
        free.extend(own.map(|occurrence| occurrence.name.symbol.as_str()));
        free
    }

    /// Each binder that hides another of the same name, with the one it hides.
    pub fn shadowings(&self) -> Vec<(VariableId, VariableId)> {
        let mut visible = Visible::default();
        let mut found = vec![];
        for global in self.tree.globals.iter().filter(|global| !global.is_hidden) {
            if let Some((variable, _)) = global.definition {
                self.enter(variable, &mut visible, &mut found);
            }
        }
        for form in &self.tree.forms {
            self.find_shadowings(form.node, &mut visible, &mut found);
        }
        // A form may make several variables of one name in its text, or one that stands in no text.
        let place = |variable: VariableId| self.tree.variables[variable].name.span;
        found.retain(|&(inner, outer)| {
            place(inner) != place(outer) && !place(inner).range().is_empty()
        });
        found.sort_by_key(|&(inner, _)| self.tree.variables[inner].name.span);
        found
    }

    fn enter(&self, variable: VariableId, visible: &mut Visible, found: &mut Shadowings) {
        let namesakes = visible.entry(self.tree.symbol_of(variable)).or_default();
        found.extend(namesakes.last().map(|&outer| (variable, outer)));
        namesakes.push(variable);
    }

    fn find_shadowings(&self, id: NodeId, visible: &mut Visible, found: &mut Shadowings) {
        let node = &self.tree.nodes[id];
        let Some((&last, others)) = node.children.split_last() else { return };
        others.iter().for_each(|&child| self.find_shadowings(child, visible, found));
        let variables = self.tree.scope_of(id).map_or(&[][..], |scope| &scope.variables);
        variables.iter().for_each(|&variable| self.enter(variable, visible, found));
        self.find_shadowings(last, visible, found);
        for &variable in variables {
            visible.get_mut(&self.tree.symbol_of(variable)).and_then(Vec::pop);
        }
    }
}

type Visible = foldhash::HashMap<Symbol, Vec<VariableId>>;
type Shadowings = Vec<(VariableId, VariableId)>;
