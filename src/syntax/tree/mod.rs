//! The syntax tree that all languages share, and what can be asked of it. `building.rs` adds to it.
//! `node.rs` lists the kinds of node, and the other files here hold what nodes refer to.

pub(super) mod control;
pub(super) mod convention;
pub(super) mod evaluated;
pub(super) mod expansion;
pub(super) mod iteration;
pub(super) mod modules;
pub(super) mod node;
pub(super) mod pattern;
pub(super) mod record;
pub(super) mod reference;
pub(super) mod scope;
pub(super) mod typing;

use std::any::Any;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use foldhash::HashMap;

use crate::picture::Pasted;

use super::{
    Convention, Datum, Diagnostic, Evaluated, FileId, Formals, Global, Iteration, Kind, LetterCase,
    Macros, Modules, Node, Order, Patterns, RecordOrigin, RecordType, Reference, Scope, Sources,
    Span, Symbol, SymbolMap, Typing, Variable, index_type,
};

index_type!(NodeId for Node);
index_type!(ConstantId for Datum);
index_type!(RecordId for RecordType);
index_type!(RefusalId for Refusal);
index_type!(IterationId for Iteration);
index_type!(FormalsId for Vec<Formals>);
index_type!(ConventionId for Convention);
index_type!(PatternsId for Patterns);
index_type!(ScopeId for Scope);
index_type!(VariableId for Variable);
index_type!(GlobalId for Global);

#[derive(Clone, Debug, Default)]
pub struct Tree {
    pub pictures: Vec<PastedPicture>,
    pub sources: Sources,
    pub nodes: Vec<Node>,
    pub scopes: Vec<Scope>,
    pub variables: Vec<Variable>,
    pub globals: Vec<Global>,
    /// The first global of each name.
    pub global_names: SymbolMap<GlobalId>,
    pub constants: Vec<Datum>,
    /// Small integers are the commonest literals, so each is stored once.
    pub(super) small_constants: BTreeMap<i32, ConstantId>,
    pub records: Vec<RecordType>,
    pub formals: Vec<Vec<Formals>>,
    pub patterns: Vec<Patterns>,
    pub iterations: Vec<Iteration>,
    pub conventions: Vec<Convention>,
    pub mentions: Mentions,
    /// The checks that are test cases. Any other check counts only if it is inside none.
    pub test_cases: BTreeSet<NodeId>,
    /// For each check that prints its two operands as they are written, their text.
    pub quoted_operands: BTreeMap<NodeId, [String; 2]>,
    pub signatures: BTreeMap<GlobalId, Signature>,
    /// Whether any procedure has keywords, defaults or a signature. If none has, calls are quicker.
    pub has_conventions: bool,
    pub typing: Typing,
    pub forms: Vec<TopLevel>,
    pub evaluated: Evaluated,
    pub modules: Modules,
    pub refusals: Vec<Refusal>,
    pub macros: Macros,
    /// What the language's front end must remember to read more text in this program's scope.
    pub front_end: Option<Rc<dyn Any>>,
    pub options: ReadOptions,
    /// What the user should be told about how the program was read.
    pub remarks: Vec<String>,
}

#[derive(Clone, Copy, Debug)]
pub struct TopLevel {
    pub node: NodeId,
    pub role: Role,
    /// Forms that share a namespace share their definitions; 0 also holds the built-ins.
    pub namespace: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// An expression whose value is printed.
    Shown,
    /// A definition, or an expression of a loaded file.
    Quiet,
    Check,
}

/// Text that has not been read, since it could not be run.
#[derive(Clone, Debug)]
pub struct Refusal {
    /// The word that it starts with, if it is a form.
    pub head: Option<Symbol>,
    /// What happens if the run comes to it.
    pub error: Diagnostic,
}

/// What a teaching language's `(: NAME SIGNATURE)` declares.
#[derive(Clone, Copy, Debug)]
pub struct Signature {
    /// It is part of no top-level form.
    pub node: NodeId,
    /// A global that nothing names, which holds the wrapper of a function.
    pub wrapper: GlobalId,
}

/// The places where the text has a name that the tree does not, which renaming must change too.
#[derive(Clone, Debug, Default)]
pub struct Mentions {
    /// For the name of a function with several clauses, where the later clauses repeat it.
    pub repeats: HashMap<Span, Vec<Span>>,
    /// The binders that are also the labels of fields, as in the pattern `{width, height}`.
    pub labels: BTreeSet<Span>,
    /// The binders whose names a form reads as it is expanded, as `sllgen` does that of a grammar.
    pub read_early: BTreeSet<Span>,
    /// The functors that are never applied. None of their text is in the tree.
    pub unapplied: Vec<Span>,
}

/// The user's options that a reader must know of.
#[derive(Clone, Copy, Debug, Default)]
pub struct ReadOptions {
    pub case: LetterCase,
    /// Under dynamic scope a form may differ from the one that it is short for.
    pub is_scope_dynamic: bool,
    /// The order of operands, in the forms that leave it open.
    pub order: Order,
}

impl Tree {
    pub fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::invalid(message).at(&self.sources, span)
    }

    /// The names that `node` defines: none, unless it is a definition.
    pub fn names_defined_by(&self, node: NodeId) -> impl Iterator<Item = &Reference> {
        let kind = &self.nodes[node].kind;
        let single = if let Kind::Define(target) = kind { Some(target) } else { None };
        let of_record =
            if let Kind::Record(id) = kind { &self.records[*id].procedures[..] } else { &[] };
        let several =
            if let Kind::DefineValues(id) = kind { &self.formals[*id][0].names[..] } else { &[] };
        let of_record = of_record.iter().map(|procedure| &procedure.reference);
        single.into_iter().chain(several).chain(of_record)
    }

    pub fn names_defined_by_mut(&mut self, node: NodeId) -> Vec<&mut Reference> {
        let kind = &mut self.nodes[node].kind;
        if let Kind::DefineValues(id) = *kind {
            self.formals[id][0].names.iter_mut().collect()
        } else if let Kind::Record(id) = *kind {
            self.records[id].procedures.iter_mut().map(|it| &mut it.reference).collect()
        } else if let Kind::Define(target) = kind {
            vec![target]
        } else {
            vec![]
        }
    }

    /// The definitions among the statements of a body.
    pub fn definitions_of_body(&self, body: NodeId) -> impl Iterator<Item = NodeId> {
        let Node { kind, children, .. } = &self.nodes[body];
        let statements = if let Kind::Sequence { .. } = kind { &children[..] } else { &[] };
        statements.iter().copied().filter(|&statement| self.nodes[statement].is_definition())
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

    /// The name of a reference, or the alias of its global if another module has that name.
    pub fn shown_name(&self, reference: &Reference) -> Symbol {
        reference.global().and_then(|it| self.globals[it].alias).unwrap_or(reference.name.symbol)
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

    /// The user's files, and then the sources of the code that `eval` has been given.
    pub fn shown_files(&self) -> impl Iterator<Item = FileId> {
        self.user_files().chain(self.evaluated.roots().map(|root| self.nodes[root].span.file))
    }

    /// Every node of the user's program and of `eval`'s code, each parent before its children.
    pub fn walk(&self) -> impl Iterator<Item = NodeId> {
        let roots = self.forms.iter().map(|form| form.node).chain(self.evaluated.roots());
        self.walk_from(roots.rev().collect())
    }

    /// The scopes of the user's program, once it has been resolved.
    pub fn user_scopes(&self) -> impl Iterator<Item = &Scope> {
        self.scopes.iter().filter(|scope| scope.form.is_some())
    }

    /// Whether a user who types `word` means this name. In Standard ML, `g` also means `S.g`.
    pub fn is_called(&self, name: Symbol, word: Symbol) -> bool {
        let is_member =
            || name.as_str().strip_suffix(word.as_str()).is_some_and(|it| it.ends_with('.'));
        name == word || (self.typing.statics.is_some() && is_member())
    }

    /// The global of this name, then each one that hides it in turn.
    pub fn globals_named(&self, name: Symbol) -> impl Iterator<Item = GlobalId> {
        let first = self.global_names.get(name).copied();
        std::iter::successors(first, |&global| self.globals[global].successor)
    }
}

/// A picture in a file's text, where it is written as `token`.
#[derive(Clone, Debug)]
pub struct PastedPicture {
    pub file: FileId,
    pub token: Symbol,
    pub picture: Rc<Pasted>,
}
