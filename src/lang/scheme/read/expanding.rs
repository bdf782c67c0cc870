//! Handing forms to the expander, and keeping what the tree needs to know of macros.

use super::{Read, Reader, forms};
use crate::lang::scheme::macros::{self, Expanded, Setting};
use crate::lang::scheme::sexps;
use crate::lang::sexp::{Item, Sexp};
use crate::syntax::*;

impl Reader<'_> {
    /// The forms that a top-level form stands for. Nothing, if it has nothing to do with macros.
    pub(super) fn expanded(&mut self, form: &Sexp) -> Read<Option<Vec<Sexp>>> {
        if !self.expander.concerns(form) {
            return Ok(None);
        }
        let Expanded { forms, steps, steps_left_out, has_changed_macros, rules } =
            self.expand(form)?;
        let macros = &mut self.tree.macros;
        macros.rules.extend(rules);
        macros.steps.extend(steps);
        macros.steps_left_out += steps_left_out;
        macros.definitions.extend(has_changed_macros.then_some(form.span));
        Ok(Some(forms))
    }

    fn expand(&mut self, form: &Sexp) -> Read<Expanded> {
        let Reader { expander, names, in_scope, tree, dialect, .. } = self;
        let is_keyword = |word: Symbol| {
            in_scope.get(word).is_none_or(|&count| count == 0)
                && names.meaning(word.as_str()).is_some()
        };
        expander
            .top_level(Setting { tree, writing: dialect.writing, is_keyword: &is_keyword }, form)
    }

    /// In a module, a procedure may use a macro that is defined further on.
    pub(super) fn define_macros_ahead(&mut self, forms: &[Sexp]) -> Read<()> {
        for form in forms.iter().filter(|form| macros::is_definition(form)) {
            self.expand(form)?;
        }
        Ok(())
    }

    /// Defines the macros of the text that has been read before.
    pub(super) fn recall_macros(&mut self) -> Read<()> {
        let definitions = self.tree.macros.definitions.clone();
        for of_one_file in definitions.chunk_by(|a, b| a.file == b.file) {
            let all = forms(self.dialect, self.tree, of_one_file[0].file)?;
            for form in all.iter().filter(|form| of_one_file.contains(&form.span)) {
                self.expand(form)?;
            }
        }
        Ok(())
    }

    /// Notes where a node was written, if a template has made its form.
    pub(super) fn note_template(&mut self, form: &Sexp, node: NodeId) {
        if let Some(template) = form.template {
            self.tree.macros.templates.insert(node, template);
        }
    }

    /// A form that a macro has put together, as a text of its own. Nothing, for any other.
    pub(super) fn written_out(&mut self, form: &Sexp) -> Read<Option<Sexp>> {
        if !has_template(form) {
            return Ok(None);
        }
        let writing = self.dialect.writing;
        let file =
            self.tree.sources.add(SourceFile::new("expansion", macros::text_of(form, writing)));
        sexps::one(writing, LetterCase::Kept, self.tree, file).map(Some)
    }
}

fn has_template(form: &Sexp) -> bool {
    form.template.is_some()
        || matches!(&form.item, Item::List(items, _) if items.iter().any(has_template))
}
