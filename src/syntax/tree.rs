//! The syntax tree that all languages share, with its scopes, variables and constants.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::*;
use crate::IS_IN_BROWSER;

index_type!(NodeId for Node);
index_type!(ScopeId for Scope);
index_type!(VariableId for Variable);
index_type!(GlobalId for Global);
index_type!(ConstantId for Datum);
index_type!(RecordId for RecordType);
index_type!(RefusalId for Refusal);
index_type!(BuiltinId);

/// How many brackets, or the like, may be open at once. Readers and printers recurse, and a browser
/// gives them a stack of about 500 KB.
pub const MAX_NESTING: usize = if IS_IN_BROWSER { 400 } else { 10_000 };
/// Chains such as `let*` and `1 + 2 + 3` deepen the tree without nesting the text.
const MAX_DEPTH: u32 = if IS_IN_BROWSER { 1000 } else { 50_000 };

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScopeKind {
    Program,
    Procedure,
    Let,
    Sigma,
    /// Holds what a form needs and no one has named, such as the tested value of a `=>` clause.
    Receiver,
    /// Holds the parts of a built-in's arguments while its rewrite rule is evaluated.
    Rewrite,
}

#[derive(Clone, Debug)]
pub struct Scope {
    pub kind: ScopeKind,
    /// The keyword of the form, or the name under which a procedure was written.
    pub label: Symbol,
    /// In slot order: the parameters, then the inner definitions.
    pub variables: Vec<VariableId>,
    pub parameters: usize,
    /// Whether the last parameter takes a list of the remaining arguments.
    pub has_rest: bool,
    /// Absent if each parameter is simply given by position.
    pub convention: Option<ConventionId>,
    /// The text in which the variables can be used.
    pub region: Span,
    /// The top-level form that it is part of, if it is part of the user's program.
    pub form: Option<usize>,
    pub enclosure: Enclosure,
    /// The `case-lambda` that it is the first clause of. A closure of that clause stands for all.
    pub first_of_cases: Option<NodeId>,
}

/// What the frames of a scope hang from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Enclosure {
    /// The global frame.
    TopLevel,
    /// A frame of this scope.
    Scope(ScopeId),
    /// The text does not say: under dynamic scope, in a rewrite rule, or for the debugger.
    Anything,
}

impl Scope {
    /// The parameters, without the one that takes the remaining arguments.
    #[inline]
    pub fn fixed_parameters(&self) -> usize {
        self.parameters - usize::from(self.has_rest)
    }

    #[inline]
    pub fn accepts(&self, arguments: usize) -> bool {
        if self.has_rest {
            arguments >= self.fixed_parameters()
        } else {
            arguments == self.parameters
        }
    }

    pub fn is_hidden(&self) -> bool {
        matches!(self.kind, ScopeKind::Receiver | ScopeKind::Rewrite)
    }
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: Name,
    /// Bound by a definition, not by a parameter.
    pub defined: bool,
    pub assigned: bool,
    /// Another variable of the same scope has this name, and wins.
    pub overridden: bool,
    /// The name does not stand in the source.
    pub implicit: bool,
}

impl Variable {
    pub fn is_lifted(&self) -> bool {
        self.defined || self.assigned
    }
}

/// A slot of the outermost frame: a top-level definition, a built-in or a free name.
#[derive(Clone, Debug)]
pub struct Global {
    pub name: Symbol,
    /// The first top-level definition of it, and the index of the form that makes it.
    pub definition: Option<(VariableId, usize)>,
    pub assigned: bool,
    /// The first top-level form in which its name means it.
    pub visible_from: usize,
    /// The next global of the same name, which hides this one once it is defined.
    pub successor: Option<GlobalId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// An expression whose value is printed.
    Shown,
    /// A definition, or an expression of a loaded file.
    Quiet,
    Check,
}

#[derive(Clone, Copy, Debug)]
pub struct TopLevel {
    pub node: NodeId,
    pub role: Role,
    /// Forms that share a namespace share their definitions; 0 also holds the built-ins.
    pub namespace: u32,
}

/// Text that has not been read, since it could not be run.
#[derive(Clone, Debug)]
pub struct Refusal {
    /// The word that it starts with, if it is a form.
    pub head: Option<Symbol>,
    /// What happens if the run comes to it.
    pub error: Diagnostic,
}

/// What a call must do to give a procedure its arguments.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Calling {
    /// Only count them.
    #[default]
    ByPosition,
    /// Some procedure has keywords or defaults.
    ByConvention,
    /// Wait until all have been given, and then fit them to patterns.
    Curried,
}

#[derive(Clone, Debug, Default)]
pub struct Tree {
    pub sources: Sources,
    pub nodes: Vec<Node>,
    pub scopes: Vec<Scope>,
    pub variables: Vec<Variable>,
    pub globals: Vec<Global>,
    /// The first global of each name.
    pub global_names: SymbolMap<GlobalId>,
    pub constants: Vec<Datum>,
    /// Small integers are the commonest literals, so each is stored once.
    small_constants: BTreeMap<i32, ConstantId>,
    pub records: Vec<RecordType>,
    pub datatypes: Vec<Datatype>,
    pub formals: Vec<Vec<Formals>>,
    pub patterns: Vec<Patterns>,
    pub iterations: Vec<Iteration>,
    pub conventions: Vec<Convention>,
    /// For the name of a function with several clauses, where the later ones repeat it.
    pub repeated_names: HashMap<Span, Vec<Span>>,
    /// The binders that are also the labels of fields, as in the pattern `{width, height}`.
    pub punned_labels: BTreeSet<Span>,
    pub calling: Calling,
    pub typing: Typing,
    pub forms: Vec<TopLevel>,
    pub imports: Vec<Import>,
    pub modules: Modules,
    pub refusals: Vec<Refusal>,
    pub macros: Macros,
    /// How names are read, in a language that has the choice.
    pub case: LetterCase,
    /// What the user should be told about how the program was read.
    pub remarks: Vec<String>,
}

impl Tree {
    pub const NO_LABEL: &str = "";
    pub const TOO_DEEP: &str = if IS_IN_BROWSER {
        "expressions nest too deeply: the nesting limit is 400 levels here, and 10,000 in a terminal"
    } else {
        "expressions nest too deeply: the nesting limit is 10,000 levels"
    };

    pub fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::invalid(message).at(&self.sources, span)
    }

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
        let children = children.into();
        self.nodes.push(Node { kind, span, children, operands, scope: None, depth });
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
        let region = children.last().map_or(span, |&body| self.nodes[body].span);
        let variables = parameters.iter().map(|&name| self.add_parameter(name)).collect();
        let Some(scope_kind) = kind.scope_kind() else {
            return Err(Diagnostic::internal(
                "a reader made a binder of a form that binds nothing",
            ));
        };
        let node = self.add(kind, span, children)?;
        self.nodes[node].scope = Some(self.add_scope(scope_kind, label, variables, region));
        Ok(node)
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
        let Node { span, depth, .. } = self.nodes[id];
        self.nodes[id] = Node { kind, span, children: [].into(), operands: 0, scope: None, depth };
    }

    pub fn add_reference(&mut self, name: Name) -> Result<NodeId, Diagnostic> {
        self.add(Kind::Variable(name.into()), name.span, vec![])
    }

    pub fn add_definition(
        &mut self,
        name: Name,
        value: NodeId,
        span: Span,
    ) -> Result<NodeId, Diagnostic> {
        self.name_procedure(value, name.symbol);
        self.add(Kind::Define(name.into()), span, vec![value])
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

    /// The names that `node` defines: none, unless it is a definition.
    pub fn names_defined_by(&self, node: NodeId) -> impl Iterator<Item = &Reference> {
        let kind = &self.nodes[node].kind;
        let single = if let Kind::Define(target) = kind { Some(target) } else { None };
        let of_record = if let Kind::Record(record) = kind {
            &self.records[*record].procedures[..]
        } else {
            &[]
        };
        let several =
            if let Kind::DefineValues(id) = kind { &self.formals[*id][0].names[..] } else { &[] };
        let of_record = of_record.iter().map(|procedure| &procedure.reference);
        single.into_iter().chain(several).chain(of_record)
    }

    /// The record types that are defined in a body.
    pub fn local_records(&self) -> impl Iterator<Item = (RecordId, &RecordType)> {
        let all = (0..).map(RecordId).zip(&self.records);
        all.filter(|(_, record)| record.origin == RecordOrigin::Local)
    }

    /// The variable that is the operator of `node`, if that is a call and has one.
    pub fn operator_variable(&self, node: NodeId) -> Option<&Reference> {
        let Node { kind: Kind::Call, children, .. } = &self.nodes[node] else { return None };
        let Kind::Variable(reference) = &self.nodes[*children.first()?].kind else { return None };
        Some(reference)
    }

    pub fn scope_of(&self, node: NodeId) -> Option<&Scope> {
        self.nodes[node].scope.map(|scope| &self.scopes[scope])
    }

    pub fn scope_mut(&mut self, node: NodeId) -> Option<&mut Scope> {
        self.nodes[node].scope.map(|scope| &mut self.scopes[scope])
    }

    pub fn symbol_of(&self, variable: VariableId) -> Symbol {
        self.variables[variable].name.symbol
    }

    /// The slot of the variable that `name` means in `scope`.
    pub fn slot_named(&self, scope: ScopeId, name: Symbol) -> Option<usize> {
        let mut variables = self.scopes[scope].variables.iter().map(|&id| &self.variables[id]);
        variables.position(|variable| variable.name.symbol == name && !variable.overridden)
    }

    /// `root` and everything under it, each parent before its children.
    pub fn descendants(&self, root: NodeId) -> impl Iterator<Item = NodeId> {
        self.walk_from(vec![root])
    }

    /// The last of `pending` comes first.
    fn walk_from(&self, mut pending: Vec<NodeId>) -> impl Iterator<Item = NodeId> {
        std::iter::from_fn(move || {
            let id = pending.pop()?;
            pending.extend(self.nodes[id].children.iter().rev());
            Some(id)
        })
    }

    /// The files that the user's program is made of.
    pub fn user_files(&self) -> impl Iterator<Item = FileId> {
        let files = self.forms.iter().map(|form| self.nodes[form.node].span.file);
        files.chain([FileId::MAIN]).collect::<BTreeSet<_>>().into_iter()
    }

    /// Every node of the user's program, each parent before its children.
    pub fn walk(&self) -> impl Iterator<Item = NodeId> {
        self.walk_from(self.forms.iter().rev().map(|form| form.node).collect())
    }

    /// The scopes of the user's program, once it has been resolved.
    pub fn user_scopes(&self) -> impl Iterator<Item = &Scope> {
        self.scopes.iter().filter(|scope| scope.form.is_some())
    }

    pub fn add_global(&mut self, name: Symbol) -> GlobalId {
        self.globals.push(Global {
            name,
            definition: None,
            assigned: false,
            visible_from: 0,
            successor: None,
        });
        GlobalId(self.globals.len() as u32 - 1)
    }

    /// The first global of this name, which is added if there is none.
    pub fn first_global(&mut self, name: Symbol) -> GlobalId {
        if let Some(&global) = self.global_names.get(name) {
            return global;
        }
        let global = self.add_global(name);
        *self.global_names.entry(name) = Some(global);
        global
    }

    /// The global of this name, then each one that hides it in turn.
    pub fn globals_named(&self, name: Symbol) -> impl Iterator<Item = GlobalId> {
        let first = self.global_names.get(name).copied();
        std::iter::successors(first, |&global| self.globals[global].successor)
    }
}
