//! Forms that stepex lacks. They are not read: each becomes a node that stops the run by name if
//! the run comes to it, so that unused code does no harm.

use super::{Read, Reader};
use crate::lang::scheme::exports::Export;
use crate::lang::scheme::{builtins, macros};
use crate::lang::sexp::Sexp;
use crate::syntax::*;

impl Reader<'_> {
    /// The error that `or_refused` turns into a node. `what` reads as "keyword arguments".
    pub(super) fn unsupported(&self, span: Span, what: &str) -> Diagnostic {
        Diagnostic::unsupported(what).at(&self.tree.sources, span)
    }

    /// The node that was read of `form`, or a refusal if it needs something that stepex lacks.
    pub(super) fn or_refused(&mut self, form: &Sexp, read: Read) -> Read {
        match read {
            Err(error) if error.problem == Problem::Unsupported => self.refuse(form, error),
            Err(error) if let (None, Some(template)) = (&error.help, form.template) => {
                let made_by = template.of_macro;
                Err(error
                    .help(format!("this is in a {} that the macro {made_by} makes", form.head())))
            }
            read => read.inspect(|&node| self.note_template(form, node)),
        }
    }

    /// A node that stands for `form`, and fails with `error`.
    pub(super) fn refuse(&mut self, form: &Sexp, error: Diagnostic) -> Read {
        let head = form.list().and_then(<[Sexp]>::first).and_then(Sexp::name);
        self.tree.add_refusal(Refusal { head: head.map(|name| name.symbol), error }, form.span)
    }

    /// Fails if `head` is a form of the program's language, or a macro of its own.
    pub(super) fn require_operator(&self, head: &Sexp) -> Read<()> {
        let word = self.unhidden_word(head);
        if word.starts_with('#') && !word.starts_with("#%") && !word.starts_with("#:") {
            return Err(self.unsupported(head.span, &format!("the notation {word}")));
        }
        if let Some(definer) = head.name().and_then(|name| self.macros.get(&name.symbol))
            && !word.is_empty()
        {
            let how = if *definer == "define-syntax" { " without syntax-rules" } else { "" };
            return Err(
                self.unsupported(head.span, &format!("{word} is made by {definer}{how}, which"))
            );
        }
        if matches!(self.keyword(head), "define-syntax" | "let-syntax" | "letrec-syntax") {
            return Err(
                self.unsupported(head.span, &format!("{word} here, or without syntax-rules,"))
            );
        }
        let is_form = self.names.origin(word).is_some_and(|origin| origin.export == Export::Form);
        // Some, such as `check-expect`, behave so like procedures that they are built-ins here.
        if is_form
            && !(builtins::exists(word) && self.names.meaning(word).is_some())
            && let Some(refusal) = self.names.refusal(word)
        {
            return Err(refusal.at(&self.tree.sources, head.span));
        }
        Ok(())
    }

    /// Notes the macro that `form` defines, if it does. Its uses may look like anything.
    pub(super) fn note_macro(&mut self, form: &Sexp) {
        let (keyword, parts) = self.split(form);
        if matches!(keyword, "define-syntax" | "define-macro" | "defmacro")
            && !macros::is_definition(form)
            && let Some(name) = super::binding::defined_name(parts)
        {
            self.macros.insert(name.symbol, keyword);
        }
    }
}
