//! Subscripts, which let a resolved tree be printed as plain Scheme.
//!
//! After `(swap! tmp other)` the tree has two variables that are spelt `tmp`. Printed as they are,
//! the inner would capture the outer. So wherever a binder stands between a name and what that name
//! means, the binder gets a subscript:
//!
//!     (let ((tmp_1 tmp)) (set! tmp other) (set! other tmp_1))
//!
//! The search sees only the finished tree, so it works for every binding form without knowing any.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::Expander;
use crate::syntax::{
    ClauseForm, GlobalId, Kind, Name, NodeId, RecordType, Reference, Sources, Span, Symbol, Tree,
    VariableId,
};

#[derive(Default)]
pub(super) struct Subscripts {
    /// For each name, its highest subscript in use, and how many files have been searched for it.
    highest: HashMap<Symbol, (u64, usize)>,
    /// For each name, the highest subscript that any variable has been given.
    given: HashMap<Symbol, u64>,
    /// How many names `unused_name` has made up.
    made_up: u64,
}

impl Subscripts {
    fn highest(&mut self, name: Symbol, sources: &Sources) -> &mut u64 {
        let (highest, searched) = self.highest.entry(name).or_default();
        let stem = format!("{name}_");
        for (_, file) in sources.iter().skip(*searched) {
            let rests = file.text.split(&stem).skip(1);
            let digits = rests.filter_map(|rest| rest.split(|c: char| !c.is_ascii_digit()).next());
            // A number beyond 32 bits is ignored, since no subscript will ever count up to it.
            let numbers = digits.filter_map(|digits| digits.parse::<u32>().ok());
            *highest = numbers.map(u64::from).fold(*highest, u64::max);
            *searched += 1;
        }
        highest
    }
}

/// A walk that finds the variables which would capture a name.
struct Search<'a> {
    expander: &'a Expander,
    /// For each name, the variables in scope that still have it, innermost last.
    visible: HashMap<Symbol, Vec<VariableId>>,
    captors: BTreeSet<VariableId>,
}

impl Search<'_> {
    fn visit(&mut self, id: NodeId) {
        let Expander { tree, context, .. } = self.expander;
        let node = &tree.nodes[id];
        if let Kind::Variable(reference) | Kind::Set(reference) = node.kind {
            self.protect(reference.name.symbol, reference.binder);
        } else if node.kind == Kind::Clause(ClauseForm::Else) && node.span.start < node.span.end {
            self.protect(Symbol::new("else"), None);
        }
        if tree.macros.templates.contains_key(&id)
            && let Some(keyword) = context.keywords.get(&id)
        {
            self.protect(Symbol::new(keyword.name), None);
        }
        let Some(scope) = tree.scope_of(id) else {
            return node.children.iter().for_each(|&child| self.visit(child));
        };
        node.children[..node.children.len() - 1].iter().for_each(|&child| self.visit(child));
        let defined =
            tree.definitions_of_body(node.body()).flat_map(|it| tree.names_defined_by(it));
        let variables = scope.variables.iter().copied().chain(defined.filter_map(|it| it.binder));
        let variables = self.enter(variables.collect());
        self.visit(node.body());
        for variable in variables.into_iter().rev() {
            self.visible.entry(tree.symbol_of(variable)).or_default().pop_if(|it| *it == variable);
        }
    }

    /// Brings the variables of one frame into scope. Of two that are spelt alike, the user's keeps
    /// its name.
    fn enter(&mut self, mut variables: Vec<VariableId>) -> Vec<VariableId> {
        let introduced = &self.expander.macros.introduced;
        variables.sort_by_key(|variable| (introduced.contains(variable), *variable));
        variables.dedup();
        let first = variables.iter().min().copied();
        for &variable in &variables {
            let namesakes = self.visible.entry(self.expander.tree.symbol_of(variable)).or_default();
            // A binder's variables are made after those of the binders around it.
            let clashes = namesakes.last().is_some_and(|&other| Some(other) >= first);
            if clashes && introduced.contains(&variable) {
                self.captors.insert(variable);
            } else {
                namesakes.push(variable);
            }
        }
        variables
    }

    /// Marks as captors the variables that hide `binder` from `name`. `None` means the top level.
    fn protect(&mut self, name: Symbol, binder: Option<VariableId>) {
        let Some(namesakes) = self.visible.get_mut(&name) else { return };
        if binder.is_none_or(|binder| !self.captors.contains(&binder)) {
            let own = namesakes.iter().rposition(|&variable| Some(variable) == binder);
            self.captors.extend(namesakes.drain(own.map_or(0, |index| index + 1)..));
        }
    }
}

impl Expander {
    /// A fresh name such as `sum_1`, for a variable that the expander adds. No file has the name.
    pub(super) fn unused_name(&mut self, stem: &str, span: Span) -> Name {
        let next = self.subscripts.made_up + 1;
        let highest = self.subscripts.highest(Symbol::new(stem), &self.tree.sources);
        *highest = next.max(*highest + 1);
        let name = Name { symbol: Symbol::new(&format!("{stem}_{highest}")), span: span.before() };
        self.subscripts.made_up = next;
        name
    }

    /// Gives a subscript to a global whose name clashes, and to the other procedures of its record.
    pub(super) fn choose_alias(&mut self, global: GlobalId) {
        let family_in = |record: &RecordType| {
            let members = record
                .procedures
                .iter()
                .map(|it| Some((it.reference.global()?, it.suffix_length.unwrap_or(0))));
            let members: Vec<_> = members.collect::<Option<_>>()?;
            members.iter().any(|&(member, _)| member == global).then_some(members)
        };
        let family = self.tree.records.iter().find_map(family_in).unwrap_or(vec![(global, 0)]);
        let stems = family.iter().map(|&(member, suffix_length)| {
            let name = self.tree.globals[member].name.as_str();
            Symbol::new(&name[..name.len() - suffix_length])
        });
        let stems = Vec::from_iter(stems);
        let mut subscript = 1;
        for stem in &stems {
            let given = self.subscripts.given.get(stem).copied().unwrap_or(0);
            subscript =
                subscript.max(given.max(*self.subscripts.highest(*stem, &self.tree.sources)) + 1);
        }
        for (stem, (member, suffix_length)) in stems.into_iter().zip(family) {
            self.subscripts.given.insert(stem, subscript);
            let member = &mut self.tree.globals[member];
            (member.is_hidden, member.alias) =
                (true, Some(subscripted(member.name, subscript, suffix_length)));
        }
    }

    /// Renames the variables of a top-level form that would capture a name.
    pub(super) fn choose_subscripts(&mut self, form: NodeId) {
        let mut search =
            Search { expander: self, visible: HashMap::default(), captors: BTreeSet::new() };
        search.visit(form);
        let mut captors = search.captors;
        if captors.is_empty() {
            return;
        }
        // The subscripts of one form can serve again in the next.
        let mut taken: HashMap<Symbol, u64> = HashMap::default();
        while let Some(captor) = captors.pop_first() {
            let (stem, family) = renamed_together(&self.tree, captor);
            let highest = *self.subscripts.highest(stem, &self.tree.sources);
            let subscript = taken.entry(stem).or_insert(highest);
            *subscript += 1;
            let given = self.subscripts.given.entry(stem).or_default();
            *given = (*given).max(*subscript);
            for (variable, suffix_length) in family {
                let name = &mut self.tree.variables[variable].name.symbol;
                *name = subscripted(*name, *subscript, suffix_length);
                captors.remove(&variable);
            }
        }
        let variables = std::mem::take(&mut self.tree.variables);
        let respell = |reference: &mut Reference| {
            if let Some(variable) = reference.binder {
                reference.name.symbol = variables[variable].name.symbol;
            }
        };
        for id in Vec::from_iter(self.tree.descendants(form)) {
            if let Kind::Variable(reference) | Kind::Set(reference) = &mut self.tree.nodes[id].kind
            {
                respell(reference);
            }
            self.tree.names_defined_by_mut(id).into_iter().for_each(respell);
        }
        self.tree.variables = variables;
    }
}

fn subscripted(name: Symbol, subscript: u64, suffix_length: usize) -> Symbol {
    let (start, suffix) = name.as_str().split_at(name.as_str().len() - suffix_length);
    Symbol::new(&format!("{start}_{subscript}{suffix}"))
}

/// The stem to subscript and the variables to rename, each with the length of its suffix. A
/// structure's procedures go together: `point?` and `point-x` become `point_1?` and `point_1-x`.
fn renamed_together(tree: &Tree, variable: VariableId) -> (Symbol, Vec<(VariableId, usize)>) {
    let families = tree.local_records().map(|(_, record)| {
        let procedures = record.procedures.iter();
        let named = procedures.filter_map(|it| it.reference.binder.zip(it.suffix_length));
        (record.name, Vec::from_iter(named))
    });
    let mut families = families.filter(|(_, family)| family.iter().any(|&(it, _)| it == variable));
    families.next().unwrap_or((tree.symbol_of(variable), vec![(variable, 0)]))
}
