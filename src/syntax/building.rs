//! How a reader adds to the tree. A node's children are added before it.

use super::{
    ConstantId, Datum, Diagnostic, Enclosure, Global, GlobalId, Kind, Name, Node, NodeId, Number,
    Order, Reference, Refusal, RefusalId, Scope, ScopeId, ScopeKind, Span, Symbol, Testing, Tree,
    Variable, VariableId,
};
use crate::platform::IS_IN_BROWSER;

/// How many brackets, or the like, may be open at once. Readers and printers recurse, and a browser
/// gives them a stack of about 500 KB.
pub const MAX_NESTING: usize = if IS_IN_BROWSER { 400 } else { 10_000 };
/// Chains such as `let*` and `1 + 2 + 3` deepen the tree without nesting the text.
pub const MAX_DEPTH: u32 = if IS_IN_BROWSER { 1000 } else { 50_000 };

impl Tree {
    pub const NO_LABEL: &str = "";
    pub const TOO_DEEP: &str = if IS_IN_BROWSER {
        "expressions nest too deeply: the nesting limit is 400 levels here, and 10,000 in a terminal"
    } else {
        "expressions nest too deeply: the nesting limit is 10,000 levels"
    };

    pub fn add(
        &mut self,
        kind: Kind,
        span: Span,
        children: Vec<NodeId>,
    ) -> Result<NodeId, Diagnostic> {
        let depth = children.iter().map(|&child| self.nodes[child].depth + 1).max().unwrap_or(0);
        if depth > MAX_DEPTH {
            return Err(self.error(span, Self::TOO_DEEP));
        }
        let operands = kind.operands(children.len()) as u32;
        let order = if kind.has_open_order() { self.options.order } else { Order::LeftToRight };
        let children = children.into();
        let (testing, is_library) = (Testing::Usual, false);
        self.nodes.push(Node {
            kind,
            span,
            children,
            operands,
            order,
            scope: None,
            testing,
            is_library,
            depth,
        });
        Ok(NodeId(self.nodes.len() as u32 - 1))
    }

    /// Adds a lambda. Its frames have no label until `name_procedure` gives them one.
    pub fn add_procedure(
        &mut self,
        kind: Kind,
        span: Span,
        parameters: &[Name],
        body: NodeId,
    ) -> Result<NodeId, Diagnostic> {
        self.add_binder(kind, Self::NO_LABEL, span, parameters, vec![body])
    }

    /// Adds a node that binds `parameters` in its last child. Its frames are shown with `label`.
    pub fn add_binder(
        &mut self,
        kind: Kind,
        label: &str,
        span: Span,
        parameters: &[Name],
        children: Vec<NodeId>,
    ) -> Result<NodeId, Diagnostic> {
        let variables = parameters.iter().map(|&name| self.add_parameter(name)).collect();
        self.add_binder_of(kind, label, span, variables, children)
    }

    /// Like `add_binder`, for variables that were made before the body so that it can name them.
    pub fn add_binder_of(
        &mut self,
        kind: Kind,
        label: &str,
        span: Span,
        variables: Vec<VariableId>,
        children: Vec<NodeId>,
    ) -> Result<NodeId, Diagnostic> {
        let region = children.last().map_or(span, |&body| self.nodes[body].span);
        let binds_nothing = "a reader made a binder of a form that binds nothing";
        let scope_kind = kind.scope_kind().ok_or_else(|| Diagnostic::internal(binds_nothing))?;
        let node = self.add(kind, span, children)?;
        self.nodes[node].scope = Some(self.add_scope(scope_kind, label, variables, region));
        Ok(node)
    }

    /// Says where a binder's variables can be used, if that is not just its body.
    pub fn set_region(&mut self, binder: NodeId, region: Span) {
        if let Some(scope) = self.scope_mut(binder) {
            scope.region = region;
        }
    }

    pub fn add_scope_of_rewrite(&mut self, region: Span) -> ScopeId {
        self.add_scope(ScopeKind::Rewrite, Self::NO_LABEL, vec![], region)
    }

    fn add_scope(
        &mut self,
        kind: ScopeKind,
        label: &str,
        parameters: Vec<VariableId>,
        region: Span,
    ) -> ScopeId {
        self.scopes.push(Scope {
            kind,
            label: Symbol::new(label),
            parameters: parameters.len(),
            variables: parameters,
            has_rest: false,
            convention: None,
            region,
            form: None,
            enclosure: Enclosure::Anything,
            is_curried: false,
            first_of_cases: None,
        });
        ScopeId(self.scopes.len() as u32 - 1)
    }

    pub fn add_parameter(&mut self, name: Name) -> VariableId {
        let implicit = name.span.start == name.span.end;
        self.variables.push(Variable {
            name,
            defined: false,
            assigned: false,
            overridden: false,
            implicit,
        });
        VariableId(self.variables.len() as u32 - 1)
    }

    pub fn add_defined_variable(&mut self, name: Name) -> VariableId {
        let variable = self.add_parameter(name);
        self.variables[variable].defined = true;
        // A structure's `point-x` has the place of `point`.
        let written = self.sources.text(name.span).trim_matches('|');
        self.variables[variable].implicit =
            written.chars().count() != name.symbol.as_str().chars().count();
        variable
    }

    pub fn add_constant(&mut self, datum: Datum) -> ConstantId {
        let next = ConstantId(self.constants.len() as u32);
        if let Datum::Number(Number::Integer(n)) = &datum
            && let Ok(small) = n.try_into()
            && let known = *self.small_constants.entry(small).or_insert(next)
            && known != next
        {
            return known;
        }
        self.constants.push(datum);
        next
    }

    pub fn add_literal(&mut self, datum: Datum, span: Span) -> Result<NodeId, Diagnostic> {
        let constant = self.add_constant(datum);
        self.add(Kind::Literal(constant), span, vec![])
    }

    pub fn add_refusal(&mut self, refusal: Refusal, span: Span) -> Result<NodeId, Diagnostic> {
        self.refusals.push(refusal);
        self.add(Kind::Refused(RefusalId(self.refusals.len() as u32 - 1)), span, vec![])
    }

    /// Makes an expression fail if the run comes to it, before any of it is evaluated.
    pub fn replace_by_refusal(&mut self, id: NodeId, refusal: Refusal) {
        self.refusals.push(refusal);
        let kind = Kind::Refused(RefusalId(self.refusals.len() as u32 - 1));
        self.nodes[id] =
            Node { kind, children: [].into(), operands: 0, scope: None, ..self.nodes[id] };
    }

    pub fn add_reference(&mut self, name: Name) -> Result<NodeId, Diagnostic> {
        self.add(Kind::Variable(name.into()), name.span, vec![])
    }

    pub fn add_definition(
        &mut self,
        target: impl Into<Reference>,
        value: NodeId,
        span: Span,
    ) -> Result<NodeId, Diagnostic> {
        let target = target.into();
        self.name_procedure(value, target.name.symbol);
        self.add(Kind::Define(target), span, vec![value])
    }

    /// Adds a form that makes `definitions` in a new frame and then evaluates `body`.
    pub fn add_recursive(
        &mut self,
        kind: Kind,
        label: &str,
        span: Span,
        mut definitions: Vec<NodeId>,
        body: NodeId,
    ) -> Result<NodeId, Diagnostic> {
        definitions.push(body);
        let inside = self.nodes[definitions[0]].span.to(self.nodes[body].span);
        let sequence = self.add(Kind::Sequence { implicit: true }, inside, definitions)?;
        self.add_binder(kind, label, span, &[], vec![sequence])
    }

    /// If `node` is a lambda, labels the frames of its calls with `name`.
    pub fn name_procedure(&mut self, node: NodeId, name: Symbol) {
        if let Node {
            kind: Kind::Lambda { .. } | Kind::PatternClause(_), scope: Some(scope), ..
        } = self.nodes[node]
        {
            self.scopes[scope].label = name;
        } else if self.nodes[node].kind == Kind::CaseLambda {
            for clause in self.nodes[node].children.clone() {
                self.name_procedure(clause, name);
            }
        }
    }

    pub fn add_global(&mut self, name: Symbol) -> GlobalId {
        self.globals.push(Global {
            name,
            is_predefined: false,
            initial: None,
            absence: None,
            definition: None,
            assigned: false,
            visible_from: 0,
            successor: None,
            is_hidden: false,
            alias: None,
        });
        GlobalId(self.globals.len() as u32 - 1)
    }

    /// Puts `global` at the end of the chain of globals that a search for its name goes through.
    pub fn name_global(&mut self, global: GlobalId) {
        let name = self.globals[global].name;
        match self.globals_named(name).last() {
            Some(last) => self.globals[last].successor = Some(global),
            None => *self.global_names.entry(name) = Some(global),
        }
    }

    /// The first global of this name, which is added if there is none.
    pub fn first_global(&mut self, name: Symbol) -> GlobalId {
        if let Some(&global) = self.global_names.get(name) {
            return global;
        }
        let global = self.add_global(name);
        self.name_global(global);
        global
    }
}
