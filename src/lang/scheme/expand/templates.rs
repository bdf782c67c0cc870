//! Code that the expander writes for one of Racket's forms, in place of building its nodes.
//!
//!     self.written_as(form, "(begin (define $0 $1) (trace $2))", &[header, body, name])
//!
//! Each `$n` is replaced by the forms of hole `n`. The other names are marked as a macro's are, so
//! they mean what they do in `#lang racket`, and capture nothing of the user's.

use super::{Expander, Item, Read, Sexp, sexps};
use crate::lang::scheme::dialect::{Dialect, Writing};
use crate::lang::scheme::environment::Scope;
use crate::syntax::{Diagnostic, LetterCase, SourceFile, Tree};

impl Expander {
    /// The code of `template`, with the span of `place`.
    pub(super) fn written_as(
        &mut self,
        place: &Sexp,
        template: &str,
        holes: &[&[Sexp]],
    ) -> Read<Sexp> {
        let module = match self.context.of_templates {
            Some(module) => module,
            None => {
                let racket = Dialect::of_library("racket");
                let racket = racket.ok_or_else(|| Diagnostic::internal("Racket is missing"))?;
                let module = self.add_module(racket, "the prelude of Racket");
                self.context.modules[module].is_instantiated = true;
                self.within(module, |this| this.require_teachpacks(&libraries(), place.span.file));
                *self.context.of_templates.insert(module)
            }
        };
        let mark = self.context.environment.new_mark(Scope::top_of(module));
        let mut tree = Tree::default();
        let file = tree.sources.add(SourceFile::new("template", template));
        let template = sexps::one(Writing::Racket, LetterCase::Kept, &tree, file)?;
        Ok(filled(&template, place, mark, holes))
    }

    /// A name that no text has, for a variable that several templates share.
    pub(super) fn new_name(&mut self, stem: &str, place: &Sexp) -> Sexp {
        let name = self.unused_name(stem, place.span);
        Sexp { span: name.span, ..place.with(Item::Word(name.symbol)) }
    }
}

fn libraries() -> [String; 2] {
    ["rackunit".into(), "racket/trace".into()]
}

fn filled(template: &Sexp, place: &Sexp, mark: u32, holes: &[&[Sexp]]) -> Sexp {
    let unwritten = |item| Sexp { span: place.span.before(), item, template: None };
    match &template.item {
        Item::List(items, _) => {
            let part = |item: &Sexp| match item.word().strip_prefix('$').map(str::parse::<usize>) {
                Some(Ok(hole)) => holes[hole].to_vec(),
                _ => vec![filled(item, place, mark, holes)],
            };
            place.with(Item::List(items.iter().flat_map(part).collect(), None))
        }
        Item::Word(word) if !word.as_str().starts_with("#:") => {
            unwritten(Item::Word(word.marked(mark)))
        }
        other => unwritten(other.clone()),
    }
}
