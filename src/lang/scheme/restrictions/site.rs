//! What a restriction can see: one node, and the program around it.

use std::collections::HashMap;

use super::Restriction;
use crate::lang::scheme::dialect::Dialect;
use crate::lang::scheme::names::{Names, is_blank};
use crate::machine::{Program, Scoping};
use crate::syntax::*;

/// What is found out once for a whole program.
pub struct Vetting<'a> {
    program: &'a Program,
    /// The names that the run will have.
    pub names: Names,
    /// Only the files that have a header.
    files: HashMap<FileId, FileRules>,
    /// Where each name of each namespace is first defined.
    pub first_definitions: HashMap<(u32, Symbol), Span>,
    /// Whether a name may get a value in some way that the tree does not show.
    pub has_hidden_definitions: bool,
}

struct FileRules {
    dialect: &'static Dialect,
    names: Names,
    restrictions: &'static [&'static [Restriction]],
}

impl<'a> Vetting<'a> {
    pub fn of(main_dialect: &Dialect, program: &'a Program) -> Self {
        let tree = &program.tree;
        let with_header = tree.user_files().filter_map(|file| {
            let text = &tree.sources.file(file).text;
            let dialect = crate::lang::scheme::header::dialect_of(text)?;
            let names = Names::of_file(dialect, tree, file);
            let has_rackets_forms = dialect.writing.is_teaching() && !names.is_teaching("define");
            let restrictions =
                if has_rackets_forms { super::UNDER_RACKETS_FORMS } else { dialect.restrictions };
            Some((file, FileRules { dialect, names, restrictions }))
        });

        let mut first_definitions = HashMap::new();
        for form in &tree.forms {
            for Reference { name, .. } in tree.names_defined_by(form.node) {
                first_definitions.entry((form.namespace, name.symbol)).or_insert(name.span);
            }
        }
        let mut refused_forms = tree.refusals.iter().filter_map(|refusal| refusal.head);
        let may_define =
            |head: Symbol| head.as_str().contains("define") || head.as_str() == "require";
        Vetting {
            program,
            names: Names::of(main_dialect, tree),
            files: with_header.collect(),
            first_definitions,
            has_hidden_definitions: refused_forms.any(may_define)
                || program.scoping == Scoping::Dynamic,
        }
    }

    /// Nothing, if no restriction applies to the form's file.
    pub fn site_of_form(&self, form: &TopLevel) -> Option<Site<'_>> {
        let Vetting { program, .. } = *self;
        let tree = &program.tree;
        let FileRules { dialect, names, restrictions } =
            self.files.get(&tree.nodes[form.node].span.file)?;
        Some(Site {
            vetting: self,
            program,
            tree,
            dialect,
            names,
            restrictions,
            namespace: form.namespace,
            id: form.node,
            parent: None,
        })
    }
}

#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub vetting: &'a Vetting<'a>,
    pub program: &'a Program,
    pub tree: &'a Tree,
    pub dialect: &'a Dialect,
    /// Those that its file's language and libraries have.
    pub names: &'a Names,
    pub restrictions: &'static [&'static [Restriction]],
    pub namespace: u32,
    pub id: NodeId,
    parent: Option<NodeId>,
}

impl<'a> Site<'a> {
    pub fn child(self, child: NodeId) -> Self {
        Site { id: child, parent: Some(self.id), ..self }
    }

    pub fn node(self) -> &'a Node {
        &self.tree.nodes[self.id]
    }

    /// Nothing, at top level.
    pub fn parent(self) -> Option<&'a Node> {
        self.parent.map(|parent| &self.tree.nodes[parent])
    }

    pub fn source(self) -> &'a str {
        self.tree.sources.text(self.node().span)
    }

    /// The word that the form was written with.
    pub fn keyword(self) -> &'a str {
        first_word(self.tree, self.node().span)
    }

    pub fn variable(self) -> Option<&'a Reference> {
        if let Kind::Variable(reference) = &self.node().kind { Some(reference) } else { None }
    }

    /// The variable that this calls, if it is such a call.
    pub fn operator(self) -> Option<&'a Reference> {
        self.tree.operator_variable(self.id)
    }

    /// The variable that the call around this calls.
    pub fn operator_of_parent(self) -> Option<&'a Reference> {
        self.tree.operator_variable(self.parent?)
    }

    pub fn is_operator(self) -> bool {
        self.parent().is_some_and(|call| call.kind == Kind::Call && call.children[0] == self.id)
    }

    /// Whether this is `(... a b)`, whose parts are notes for the student and are never evaluated.
    pub fn is_template(self) -> bool {
        self.operator().is_some_and(|operator| is_blank(operator.name.symbol.as_str()))
    }

    /// The top-level definition that a variable refers to.
    pub fn definition_of(self, reference: &Reference) -> Option<&'a Node> {
        let Address::Global(global) = reference.address else { return None };
        let (_, form) = self.tree.globals[global].definition?;
        Some(&self.tree.nodes[self.tree.forms[form].node])
    }

    /// What a variable means, if it is a name of the teaching language itself.
    pub fn teaching_builtin(self, reference: &Reference) -> Option<&'a Datum> {
        let name = reference.name.symbol;
        let is_teaching = self.names.is_teaching(name.as_str());
        self.program.predefined.get(&name).filter(|_| is_teaching && reference.binder.is_none())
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
