//! What a restriction can see: one node, and the program around it.

use crate::lang::scheme::dialect::{Dialect, Restrictions};
use crate::lang::scheme::environment::ModuleId;
use crate::lang::scheme::expand::{Context, is_blank};
use crate::lang::scheme::libraries::Export;
use crate::machine::Program;
use crate::syntax::{
    Address, Datum, Diagnostic, Kind, Node, NodeId, Problem, Reference, Span, Symbol, Tree,
};

#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub program: &'a Program,
    pub tree: &'a Tree,
    pub context: &'a Context,
    pub module: ModuleId,
    pub dialect: &'a Dialect,
    /// The restrictions that this node is held to.
    pub restrictions: Restrictions,
    /// The restrictions on the nearest form that has a keyword.
    on_form: Restrictions,
    /// The restrictions on the module's calls and variables, which have no keyword to go by.
    on_calls: Restrictions,
    pub id: NodeId,
    parent: Option<NodeId>,
}

impl<'a> Site<'a> {
    pub fn of_form(
        program: &'a Program,
        context: &'a Context,
        module: ModuleId,
        id: NodeId,
    ) -> Self {
        let dialect = context.modules[module].dialect;
        // `#%app` is Racket's form for a call, which a library can replace like any other.
        let call = context.imported(Symbol::new("#%app"), module);
        let of_calls = call.and_then(|it| Dialect::of_library(it.library.name));
        let on_calls = of_calls.unwrap_or(dialect).restrictions;
        let tree = &program.tree;
        let top = Site {
            program,
            tree,
            context,
            module,
            dialect,
            restrictions: on_calls,
            on_form: on_calls,
            on_calls,
            id,
            parent: None,
        };
        Site { parent: None, ..top.child(id) }
    }

    pub fn child(self, child: NodeId) -> Self {
        let site = Site { id: child, parent: Some(self.id), ..self };
        let on_form = match site.export().map(|keyword| keyword.library.name) {
            Some(library) if let Some(dialect) = Dialect::of_library(library) => {
                dialect.restrictions
            }
            Some(library) if library.starts_with("racket/") => Restrictions::Racket,
            Some(_) => self.on_calls,
            // A clause or a body is part of the form around it.
            None => self.on_form,
        };
        let restrictions = match site.node().kind {
            Kind::Call | Kind::Variable(_) | Kind::Literal(_) if site.export().is_none() => {
                let is_users =
                    site.node().is_written() && !self.tree.macros.templates.contains_key(&child);
                if is_users { self.on_calls } else { Restrictions::None }
            }
            _ => on_form,
        };
        Site { restrictions, on_form, ..site }
    }

    /// The keyword of the form that built this node, if a form did.
    pub fn export(self) -> Option<Export> {
        self.context.keywords.get(&self.id).copied()
    }

    /// The export that the module's language or libraries have under `name`.
    pub fn imported(self, name: &str) -> Option<Export> {
        self.context.environment.imported(Symbol::new(name), self.module)
    }

    pub fn node(self) -> &'a Node {
        &self.tree.nodes[self.id]
    }

    /// The enclosing node, or `None` at top level.
    pub fn parent(self) -> Option<&'a Node> {
        self.parent.map(|parent| &self.tree.nodes[parent])
    }

    pub fn source(self) -> &'a str {
        self.tree.sources.text(self.node().span)
    }

    /// The name of the node's keyword, or else the first word of its text.
    pub fn keyword(self) -> &'a str {
        self.export().map_or_else(|| first_word(self.tree, self.node().span), |it| it.name)
    }

    pub fn variable(self) -> Option<&'a Reference> {
        if let Kind::Variable(reference) = &self.node().kind { Some(reference) } else { None }
    }

    /// The operator of this node, if the node is a call of a variable.
    pub fn operator(self) -> Option<&'a Reference> {
        self.tree.operator_variable(self.id)
    }

    /// The operator of the enclosing node, if that node is a call of a variable.
    pub fn operator_of_parent(self) -> Option<&'a Reference> {
        self.tree.operator_variable(self.parent?)
    }

    pub fn is_operator(self) -> bool {
        self.parent().is_some_and(|call| call.kind == Kind::Call && call.children[0] == self.id)
    }

    /// Whether `name` is a template's blank, such as `...`. Only the teaching languages have those.
    pub fn is_blank(self, name: &str) -> bool {
        is_blank(name) && self.imported(name).is_some_and(Export::is_teaching)
    }

    /// Whether the node is `(... a b)`, whose parts are a student's notes and are never evaluated.
    pub fn is_template(self) -> bool {
        self.operator().is_some_and(|operator| self.is_blank(operator.name.symbol.as_str()))
    }

    /// Whether the node may be a form that stepex lacks, whose parts need not be expressions.
    pub fn may_be_unknown_form(self) -> bool {
        let operator = self.operator().and_then(Reference::global).map(|id| &self.tree.globals[id]);
        let absence = operator.filter(|it| !it.is_predefined).and_then(|it| it.absence.as_ref());
        absence.is_some_and(|why| why.problem == Problem::Unsupported)
    }

    /// The top-level definition that a variable refers to.
    pub fn definition_of(self, reference: &Reference) -> Option<&'a Node> {
        let Address::Global(global) = reference.address else { return None };
        let (_, form) = self.tree.globals[global].definition?;
        Some(&self.tree.nodes[self.tree.forms[form].node])
    }

    /// The value of a variable, if the teaching language itself predefines it.
    pub fn teaching_builtin(self, reference: &Reference) -> Option<&'a Datum> {
        let is_teaching = self.imported(reference.name.symbol.as_str())?.is_teaching();
        self.tree.globals[reference.global()?].initial.as_ref().filter(|_| is_teaching)
    }

    /// A mistake in this node as a whole.
    pub fn mistake(self, message: impl Into<String>) -> Diagnostic {
        self.tree.error(self.node().span, message)
    }
}

pub fn first_word(tree: &Tree, span: Span) -> &str {
    let is_gap = |c: char| c.is_whitespace() || "()[]{}".contains(c);
    tree.sources.text(span).split(is_gap).find(|word| !word.is_empty()).unwrap_or_default()
}
