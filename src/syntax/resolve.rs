//! Scope analysis: gives every name an address. A local variable's is lexical: a depth and a slot.
//!
//! A front end with macros or modules says itself which variable or global a name means. Any other
//! name means the nearest binder that is spelt like it.

use foldhash::{HashMap, HashSet};

use super::{
    Address, Enclosure, GlobalId, Kind, Node, NodeId, Reference, ScopeId, ScopeKind, Symbol,
    SymbolMap, TopLevel, Tree, VariableId,
};

/// Whether names that an expression does not bind are found by position or by searching.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Addressing {
    Static,
    Dynamic,
    /// For an expression that may be evaluated in any frame.
    Open,
}

#[derive(Clone, Copy)]
struct Local {
    variable: VariableId,
    level: u32,
    slot: u32,
}

pub struct Resolver<'a> {
    tree: &'a mut Tree,
    addressing: Addressing,
    /// For each spelling, the variables in scope, innermost last.
    locals: HashMap<Symbol, Vec<Local>>,
    level: u32,
    /// What encloses the expression being visited.
    enclosure: Enclosure,
    procedure_depth: u32,
    /// The globals that each name is defined as, with their namespaces, in order.
    definitions: SymbolMap<Vec<(u32, GlobalId)>>,
    /// The index of the top-level form being resolved, or `None` for a lone expression.
    form: Option<usize>,
    namespace: u32,
    /// The index of the first top-level form that sees the definitions being declared.
    visible_from: usize,
    is_builtin: &'a dyn Fn(Symbol) -> bool,
}

impl<'a> Resolver<'a> {
    pub fn new(
        tree: &'a mut Tree,
        addressing: Addressing,
        is_builtin: &'a dyn Fn(Symbol) -> bool,
    ) -> Self {
        Resolver {
            tree,
            addressing,
            locals: HashMap::default(),
            level: 0,
            enclosure: match addressing {
                Addressing::Static => Enclosure::TopLevel,
                Addressing::Dynamic | Addressing::Open => Enclosure::Anything,
            },
            procedure_depth: 0,
            definitions: SymbolMap::default(),
            form: None,
            namespace: 0,
            visible_from: 0,
            is_builtin,
        }
    }

    /// Resolves the top-level forms from `first` on. If `in_order`, a definition is seen only
    /// after it is made.
    pub fn program(mut self, first: usize, in_order: bool) {
        let forms = self.tree.forms.clone();
        for (id, global) in (0..).map(GlobalId).zip(&self.tree.globals) {
            if let Some((_, form)) = global.definition {
                let namesakes = self.definitions.entry(global.name).get_or_insert_default();
                namesakes.push((forms[form].namespace, id));
            }
        }
        if !in_order {
            let mut starts = HashMap::default();
            for (index, form) in forms.iter().enumerate().skip(first) {
                let start = *starts.entry(form.namespace).or_insert(index);
                self.declare(index, if form.namespace == 0 { 0 } else { start });
            }
        }
        for (index, form) in forms.iter().enumerate().skip(first) {
            let is_recursive = self.tree.defines_recursively(form.node);
            let starts_group = index == first || forms[index - 1].namespace != form.namespace;
            if in_order && is_recursive && starts_group {
                // Functions that share a namespace can call each other.
                let group =
                    (index..forms.len()).take_while(|&it| forms[it].namespace == form.namespace);
                group.for_each(|member| self.declare(member, index));
            }
            (self.form, self.namespace) = (Some(index), form.namespace);
            self.visit(form.node);
            if in_order && !is_recursive {
                self.declare(index, index + 1);
            }
        }
        let signatures = Vec::from_iter(self.tree.signatures.values().map(|it| it.node));
        signatures.iter().for_each(|&signature| self.visit(signature));
        let of_signatures = signatures.iter().flat_map(|&it| self.tree.descendants(it));
        self.finish_addresses(self.tree.walk().chain(of_signatures).collect());
    }

    pub fn expression(mut self, root: NodeId) {
        self.visit(root);
        self.finish_addresses(self.tree.descendants(root).collect());
    }

    /// Resolves code that `eval` runs at top level, while the form at index `form` is under way.
    pub fn evaluated(mut self, root: NodeId, form: usize) {
        self.form = Some(form);
        for node in Vec::from_iter(self.tree.definitions_of_body(root).chain([root])) {
            self.resolve_defined(node, |this, target| this.define(target, 0, form));
        }
        self.expression(root);
    }

    /// Gives the names that a top-level form defines their globals.
    fn declare(&mut self, form: usize, visible_from: usize) {
        self.visible_from = visible_from;
        let TopLevel { node, namespace, .. } = self.tree.forms[form];
        self.resolve_defined(node, |this, target| this.define(target, namespace, form));
    }

    /// Replaces each name that `node` defines by what `resolve` makes of it.
    fn resolve_defined(
        &mut self,
        node: NodeId,
        resolve: impl Fn(&mut Self, Reference) -> Reference,
    ) {
        let targets = Vec::from_iter(self.tree.names_defined_by(node).copied());
        let resolved = Vec::from_iter(targets.into_iter().map(|target| resolve(self, target)));
        for (target, resolved) in self.tree.names_defined_by_mut(node).into_iter().zip(resolved) {
            *target = resolved;
        }
    }

    /// The global that a definition of `name` sets. A later namespace's global hides earlier ones.
    fn global_to_define(&mut self, name: Symbol, namespace: u32) -> GlobalId {
        let earlier = self.definitions.get(name).and_then(|all| all.last().copied());
        let first = self.first_global(name);
        match earlier {
            Some((same, global)) if same == namespace => global,
            _ if namespace == 0 => first,
            _ => {
                let global = self.tree.add_global(name);
                self.tree.globals[earlier.map_or(first, |(_, last)| last)].successor = Some(global);
                global
            }
        }
    }

    fn first_global(&mut self, name: Symbol) -> GlobalId {
        let is_new = !self.tree.global_names.has(name);
        let global = self.tree.first_global(name);
        self.tree.globals[global].is_predefined |= is_new && (self.is_builtin)(name);
        global
    }

    fn define(&mut self, target: Reference, namespace: u32, form: usize) -> Reference {
        let name = target.name;
        let global =
            target.global().unwrap_or_else(|| self.global_to_define(name.symbol, namespace));
        if self.tree.globals[global].definition.is_none() {
            let variable = self.tree.add_defined_variable(name);
            self.tree.globals[global].definition = Some((variable, form));
            self.tree.globals[global].visible_from = self.visible_from;
            self.definitions.entry(name.symbol).get_or_insert_default().push((namespace, global));
        }
        let binder = self.tree.globals[global].definition.map(|(variable, _)| variable);
        Reference { name, address: Address::Global(global), binder }
    }

    fn visit(&mut self, id: NodeId) {
        let Node { kind, scope, .. } = self.tree.nodes[id];
        let count = self.tree.nodes[id].children.len();
        let outside = self.enclosure;
        // The tests of fields are evaluated wherever a constructor is called.
        if let Kind::Record(_) = kind {
            self.enclosure = Enclosure::Anything;
        }
        for index in 0..count - usize::from(scope.is_some()) {
            self.visit(self.tree.nodes[id].children[index]);
        }
        self.enclosure = outside;
        if let Some(scope) = scope {
            return self.visit_scope(scope, self.tree.nodes[id].body());
        }
        use Kind::*;
        self.tree.nodes[id].kind = match kind {
            Variable(reference) => {
                Variable(self.find(reference, self.tree.modules.definers.get(&id).copied()))
            }
            Set(target) => Set(self.find_assigned(target)),
            // Definitions are resolved along with the body or the top level that they are in.
            Define(_) | DefineValues(_) | Record(_) => kind,
            // The remaining forms have no name of their own to resolve.
            Literal(_) | Call | Operator(_) | Template(_) | Delay { .. } | Stream => kind,
            Check | Refused(_) | CaseLambda | LetValues(..) | Control(_) | Defaults(_) => kind,
            Match { .. } | PatternClause(_) | Guarded | For(_) | Again { .. } | Deferred => kind,
            Lambda { .. } | Let { .. } | Loop(_) | Sigma { .. } | Program { .. } => kind,
            If(_) | Cond | Case | Clause(_) | And(_) | Or(_) | Sequence { .. } => kind,
            ExpectError { .. } | Seeded | Monitored => kind,
        };
    }

    fn find_assigned(&mut self, target: Reference) -> Reference {
        let target = self.find(target, None);
        if let Address::Global(global) = target.address {
            self.tree.globals[global].assigned = true;
        } else if let Some(variable) = target.binder {
            self.tree.variables[variable].assigned = true;
        }
        target
    }

    fn visit_scope(&mut self, scope: ScopeId, body: NodeId) {
        self.level += 1;
        self.tree.scopes[scope].form = self.form;
        let outside = self.enclosure;
        self.tree.scopes[scope].enclosure = outside;
        if self.addressing == Addressing::Static {
            self.enclosure = Enclosure::Scope(scope);
        }
        for (slot, variable) in self.tree.scopes[scope].variables.clone().into_iter().enumerate() {
            match self.local_of_this_scope(self.tree.symbol_of(variable)) {
                Some(_) => self.tree.variables[variable].overridden = true,
                None => self.bind(variable, slot),
            }
        }
        self.bind_inner_definitions(scope, body);
        let is_procedure = u32::from(self.tree.scopes[scope].kind == ScopeKind::Procedure);
        self.procedure_depth += is_procedure;
        self.visit(body);
        self.procedure_depth -= is_procedure;
        for &variable in &self.tree.scopes[scope].variables {
            if let Some(locals) = self.locals.get_mut(&self.tree.symbol_of(variable)) {
                locals.pop_if(|local| local.level == self.level);
            }
        }
        self.enclosure = outside;
        self.level -= 1;
    }

    /// Binds a body's definitions for the whole body. A name's second definition becomes a `Set`.
    fn bind_inner_definitions(&mut self, scope: ScopeId, body: NodeId) {
        for item in Vec::from_iter(self.tree.definitions_of_body(body)) {
            if let Kind::Define(target) = self.tree.nodes[item].kind
                && let Some(earlier) = self.local_of_this_scope(target.name.symbol)
                && self.tree.variables[earlier].defined
            {
                self.tree.nodes[item].kind = Kind::Set(target);
            } else {
                self.resolve_defined(item, |this, target| this.add_inner_variable(scope, target));
            }
        }
    }

    fn add_inner_variable(&mut self, scope: ScopeId, target: Reference) -> Reference {
        let variable = target.binder.unwrap_or_else(|| self.tree.add_defined_variable(target.name));
        let earlier = self.local_of_this_scope(target.name.symbol);
        if earlier == Some(variable) {
            self.tree.variables[variable].assigned = true;
        } else {
            earlier.into_iter().for_each(|it| self.tree.variables[it].overridden = true);
            self.bind(variable, self.tree.scopes[scope].variables.len());
            self.tree.scopes[scope].variables.push(variable);
        }
        self.find(target, None)
    }

    fn local_of_this_scope(&self, name: Symbol) -> Option<VariableId> {
        let local = self.locals.get(&name)?.last()?;
        (local.level == self.level).then_some(local.variable)
    }

    fn bind(&mut self, variable: VariableId, slot: usize) {
        let local = Local { variable, level: self.level, slot: slot as u32 };
        self.locals.entry(self.tree.symbol_of(variable)).or_default().push(local);
    }

    /// Resolves a reference. `definer` is the namespace of its global, if the reader has found that.
    fn find(&mut self, reference: Reference, definer: Option<u32>) -> Reference {
        let Reference { name, address, binder } = reference;
        let is_meant = |local: &&Local| binder.is_none_or(|binder| binder == local.variable);
        let local = || self.locals.get(&name.symbol)?.iter().rfind(is_meant).copied();
        let defined = match (address, definer) {
            (Address::Global(global), _) => Some(global),
            (Address::Unresolved, Some(namespace)) => self.definition_in(namespace, name.symbol),
            (Address::Unresolved, None) if let Some(Local { variable, level, slot }) = local() => {
                let address = Address::Local { depth: self.level - level, slot, lifted: false };
                return Reference { name, address, binder: Some(variable) };
            }
            (Address::Unresolved, None) => self.top_level_definition(name.symbol),
            (Address::Hidden(_) | Address::Local { .. } | Address::Search(_), _) => {
                return reference;
            }
        };
        let global = defined.unwrap_or_else(|| self.first_global(name.symbol));
        // A built-in's name still means the built-in in code that runs before its redefinition.
        let is_builtin = self.tree.globals[global].is_predefined;
        let binder = self.tree.globals[global]
            .definition
            .filter(|&(_, form)| Some(form) < self.form || self.procedure_depth > 0 || !is_builtin);
        Reference { name, address: Address::Global(global), binder: binder.map(|(id, _)| id) }
    }

    /// The global for `name` in `namespace`. Readers that ask this define in namespace order.
    fn definition_in(&self, namespace: u32, name: Symbol) -> Option<GlobalId> {
        let all = self.definitions.get(name)?;
        all.binary_search_by_key(&namespace, |&(its, _)| its).ok().map(|index| all[index].1)
    }

    /// The latest definition of a name that is in the present namespace, or comes before this form.
    fn top_level_definition(&self, name: Symbol) -> Option<GlobalId> {
        let is_visible = |&&(namespace, global): &&(u32, GlobalId)| {
            let made_by = self.tree.globals[global].definition.map_or(0, |(_, form)| form);
            namespace == self.namespace || Some(made_by) < self.form
        };
        self.definitions.get(name)?.iter().rfind(is_visible).map(|&(_, global)| global)
    }

    /// Finishes the addresses that depend on the whole program: what is assigned, and which
    /// names some frame may bind.
    fn finish_addresses(&mut self, nodes: Vec<NodeId>) {
        let mut in_frames = HashSet::default();
        if self.addressing == Addressing::Dynamic {
            let variables = self.tree.scopes.iter().flat_map(|scope| &scope.variables);
            in_frames.extend(variables.map(|&variable| self.tree.symbol_of(variable)));
        }
        for id in nodes {
            let (Kind::Variable(mut reference) | Kind::Set(mut reference)) =
                self.tree.nodes[id].kind
            else {
                continue;
            };
            let name = reference.name.symbol;
            let is_searched = match (self.addressing, reference.address) {
                (_, Address::Hidden(_) | Address::Search(_)) | (Addressing::Static, _) => false,
                (Addressing::Dynamic, Address::Global(_)) => {
                    in_frames.contains(&name) || self.tree.globals_named(name).nth(1).is_some()
                }
                (Addressing::Open, Address::Local { .. }) => false,
                // A name from a macro's template means the same in every frame.
                (Addressing::Open, _) => {
                    matches!(self.tree.nodes[id].kind, Kind::Set(_))
                        || !self.tree.macros.templates.contains_key(&id)
                }
                _ => true,
            };
            if is_searched {
                reference.address = Address::Search(self.first_global(name));
            } else if let Address::Local { lifted, .. } = &mut reference.address {
                *lifted = reference.binder.is_some_and(|id| self.tree.variables[id].is_lifted());
            }
            if let Kind::Variable(old) | Kind::Set(old) = &mut self.tree.nodes[id].kind {
                *old = reference;
            }
        }
    }
}
