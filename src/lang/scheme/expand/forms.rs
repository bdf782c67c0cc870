//! Forms. Each is one row of the table in `families.rs`, written beside its parser.
//!
//! A library's list says which names are forms, and the table says what each does. So a new form
//! needs only a row and a parser, and a form that has no row is refused by name.

use super::{Binding, Expander, Export, Read, Sexp};
use crate::lang::scheme::builtins;
use crate::syntax::{Diagnostic, Span};

pub struct Form {
    /// The form's keywords, separated by spaces.
    pub(super) names: &'static str,
    /// How the form must be written, in the words of the message for a malformed use.
    shape: &'static str,
    pub parser: Parser,
    /// Whether the keyword of a given library is this form, and not another of the same name.
    pub(super) is_meant_by: fn(Export) -> bool,
}

/// Builds the node of a definition, once all the names of its body have been bound.
pub type Build = Box<dyn FnOnce(&mut Expander) -> Read>;

#[derive(Clone, Copy)]
pub enum Parser {
    Expression(fn(&mut Expander, &Use) -> Read),
    /// A definition, which binds its names at once and leaves its expressions for the second pass.
    Definition(fn(&mut Expander, &Use) -> Read<Build>),
    /// A form that stands for several definitions, in order.
    Definitions(fn(&mut Expander, &Use) -> Read<Vec<Build>>),
    /// A form that changes the environment and leaves no node, as `define-syntax` does.
    Declaration(fn(&mut Expander, &Use) -> Read<()>),
    /// A declaration that cannot stand in a body, such as `require`.
    TopLevel(fn(&mut Expander, &Use) -> Read<()>),
    /// A form that is rewritten to other code, as the use of a macro is.
    Rewrite(fn(&mut Expander, &Use) -> Read<Sexp>),
    /// A word such as `else`, which is only part of other forms. Its shape says where it can stand.
    Auxiliary,
}

pub const fn form(names: &'static str, shape: &'static str, parser: Parser) -> Form {
    Form { names, shape, parser, is_meant_by: |_| true }
}

impl Form {
    pub const fn only_if(self, is_meant_by: fn(Export) -> bool) -> Form {
        Form { is_meant_by, ..self }
    }
}

/// A list that starts with the keyword of a form.
#[derive(Clone)]
pub struct Use {
    pub sexp: Sexp,
    pub span: Span,
    /// The keyword's library and its name there, even if `require` has renamed it.
    pub keyword: Export,
    pub form: &'static Form,
}

impl Use {
    pub fn name(&self) -> &'static str {
        self.keyword.name
    }

    /// The keyword as it is written, and then the parts.
    pub fn items(&self) -> &[Sexp] {
        self.sexp.list().unwrap_or_default()
    }

    pub fn parts(&self) -> &[Sexp] {
        &self.items()[1..]
    }
}

impl Expander {
    /// `sexp` as the use of a form, or `None` if it does not start with a form's keyword.
    pub(super) fn use_of(&self, sexp: &Sexp) -> Option<Use> {
        let keyword = self.export(sexp.list()?.first()?)?;
        Some(Use { sexp: sexp.clone(), span: sexp.span, keyword, form: Form::of(keyword)? })
    }

    /// The built-in or form that a name means, if it means one.
    pub(super) fn export(&self, name: &Sexp) -> Option<Export> {
        if let Binding::Builtin(export) = self.binding(name)? { Some(export) } else { None }
    }

    /// The library's own name for the built-in or form that `name` means, or else an empty string.
    pub(super) fn keyword(&self, name: &Sexp) -> &'static str {
        self.export(name).map_or("", |export| export.name)
    }

    pub(super) fn is_builtin_predicate(&self, name: &Sexp) -> bool {
        let word = self.keyword(name);
        word.ends_with('?') && builtins::exists(word)
    }

    /// The keyword that a list starts with, and its other items.
    pub(super) fn split<'s>(&self, form: &'s Sexp) -> (&'static str, &'s [Sexp]) {
        match form.list() {
            Some([head, rest @ ..]) => (self.keyword(head), rest),
            _ => ("", &[]),
        }
    }

    /// Whether `name` means `word`, such as `else`, which some languages know but do not bind.
    pub(super) fn is_auxiliary(&self, name: &Sexp, word: &str) -> bool {
        self.keyword(name) == word || (name.word() == word && self.binding(name).is_none())
    }

    pub(super) fn malformed(&self, form: &Use) -> Diagnostic {
        let message = format!("malformed {}: expected {}", form.name(), form.form.shape);
        self.tree.error(form.span, message)
    }

    /// The error for a form that stands where an expression must.
    pub(super) fn misplaced(&self, form: &Use) -> Diagnostic {
        let place = match form.form.parser {
            Parser::Auxiliary | Parser::Expression(_) => form.form.shape,
            Parser::TopLevel(_) => "at top level",
            _ => "at top level or in a body",
        };
        let message = format!("expected an expression: {} can stand only {place}", form.name());
        self.tree.error(form.span, message)
    }
}
