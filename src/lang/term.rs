//! An expression as it stands at some step, ready for a language to print.

use std::borrow::Cow;

use crate::syntax::{FileId, Kind, Name, Reference, Span, Symbol};

/// A pattern for the kinds of form that Bindex, HOFL, EoPL and the untyped ML all lack. Printers match on
/// it after the kinds that they have, so a new kind must be either printed by them or added here.
macro_rules! in_large_languages {
    () => {
        Kind::Case
            | Kind::Match { .. }
            | Kind::PatternClause(_)
            | Kind::Guarded
            | Kind::Defaults(_)
            | Kind::Loop(_)
            | Kind::For(_)
            | Kind::Again { .. }
            | Kind::Set(_)
            | Kind::Delay { .. }
            | Kind::Stream
            | Kind::Template(_)
            | Kind::Record(_)
            | Kind::ExpectError { .. }
            | Kind::Check
            | Kind::Seeded
            | Kind::Monitored
            | Kind::Deferred
            | Kind::CaseLambda
            | Kind::LetValues(..)
            | Kind::DefineValues(_)
            | Kind::Control(_)
            | Kind::Refused(_)
    };
}
pub(super) use in_large_languages;

pub type Text = Cow<'static, str>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Mark {
    /// What the next step reduces.
    Redex,
    /// The value that the last step produced.
    Produced,
    /// The name of the frame in which a body is evaluated.
    Tag,
    /// A `sigma` whose range is used up, so that it adds nothing.
    Spent,
}

pub struct Term {
    pub shape: TermKind,
    pub mark: Option<Mark>,
    pub frame: Option<String>,
}

pub enum TermKind {
    /// A name, a literal, or the `…` that stands for something left out.
    Atom(Text),
    Form(Box<Form>),
}

/// A compound term. Its parts are the children that `Kind` lists, but any may have been left out.
pub struct Form {
    pub kind: Kind,
    /// The names that the form binds, defines or assigns.
    pub names: Vec<Text>,
    pub has_rest: bool,
    pub parts: Vec<Term>,
    /// Where the form was written, if it is from the source.
    pub source: Option<Span>,
}

impl Term {
    pub fn atom(text: impl Into<Text>) -> Term {
        Term { shape: TermKind::Atom(text.into()), mark: None, frame: None }
    }

    pub fn elided() -> Term {
        Term::atom("…")
    }

    pub fn form(kind: Kind, parts: Vec<Term>) -> Term {
        Form::new(kind, vec![], parts).into()
    }

    pub fn binder(kind: Kind, names: Vec<Text>, has_rest: bool, body: Term) -> Term {
        Form { kind, names, has_rest, parts: vec![body], source: None }.into()
    }

    /// A definition that stands nowhere in the source.
    pub fn definition(name: Text, value: Term) -> Term {
        Term::binder(Kind::Define(nameless()), vec![name], false, value)
    }

    /// An assignment that stands nowhere in the source.
    pub fn assignment(name: Text, value: Term) -> Term {
        Term::binder(Kind::Set(nameless()), vec![name], false, value)
    }

    pub fn marked(self, mark: Mark) -> Term {
        Term { mark: Some(mark), ..self }
    }

    pub fn as_form(&self) -> Option<&Form> {
        match &self.shape {
            TermKind::Form(form) => Some(form),
            TermKind::Atom(_) => None,
        }
    }

    /// The term's form, if it has no mark or frame and so can be merged with the form around it.
    pub fn bare_form(&self) -> Option<&Form> {
        self.as_form().filter(|_| self.mark.is_none() && self.frame.is_none())
    }

    pub fn as_atom(&self) -> Option<&str> {
        match &self.shape {
            TermKind::Atom(text) => Some(text),
            TermKind::Form(_) => None,
        }
    }
}

/// A placeholder for the reference in a `Kind`. Printers take the name from `Form::names` instead.
fn nameless() -> Reference {
    Name { symbol: Symbol::new(""), span: Span::new(FileId::MAIN, 0..0) }.into()
}

impl From<Form> for Term {
    fn from(form: Form) -> Term {
        Term { shape: TermKind::Form(Box::new(form)), mark: None, frame: None }
    }
}

impl Form {
    /// A form that stands nowhere in the source.
    pub fn new(kind: Kind, names: Vec<Text>, parts: Vec<Term>) -> Form {
        Form { kind, names, has_rest: false, parts, source: None }
    }

    /// The form's last part, which is its body, and the parts before it.
    pub fn body(&self) -> (&Term, &[Term]) {
        (&self.parts[self.parts.len() - 1], &self.parts[..self.parts.len() - 1])
    }
}
