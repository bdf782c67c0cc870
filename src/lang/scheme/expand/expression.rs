//! Expanding an expression: a name, a literal, a form, a call, or something that stepex lacks.

use super::foreign_lists::has_list;
use super::{Binding, Expander, Item, Parser, Read, Sexp, Use, is_blank};
use crate::lang::scheme::{builtins, pictures, tokens};
use crate::syntax::{Diagnostic, Kind, MAX_NESTING, NodeId, Problem, Refusal};

impl Expander {
    pub(super) fn expressions<'s>(
        &mut self,
        forms: impl IntoIterator<Item = &'s Sexp>,
    ) -> Read<Vec<NodeId>> {
        forms.into_iter().map(|form| self.expression(form)).collect()
    }

    pub(super) fn expression(&mut self, form: &Sexp) -> Read {
        let form = &self.expand_head(form)?;
        let built = self.nested(form, |this| match &form.item {
            Item::Word(word) if let Some(refusal) = pictures::refusal(word.as_str()) => {
                Err(refusal.at(&this.tree.sources, form.span))
            }
            Item::Word(_) => this.variable(form),
            Item::List(_, Some(_)) => {
                this.mistake(form.span, "expected an expression, but this list has a dot")
            }
            Item::List(items, None) if !items.is_empty() => match this.use_of(form) {
                Some(form) => this.form(&form),
                None => this.application(form, items),
            },
            Item::List(..) | Item::Atom(_) | Item::Vector(_) => this.quoted(form, form.span),
        });
        self.or_refused(form, built)
    }

    /// Does `work` one level deeper. The reader limits the text's nesting, but macros add to it.
    pub(super) fn nested<T>(
        &mut self,
        form: &Sexp,
        work: impl FnOnce(&mut Self) -> Read<T>,
    ) -> Read<T> {
        if self.nesting > MAX_NESTING {
            return Err(self.too_deep(form));
        }
        self.nesting += 1;
        let result = work(self);
        self.nesting -= 1;
        result
    }

    fn form(&mut self, form: &Use) -> Read {
        let Parser::Expression(parse) = form.form.parser else { return Err(self.misplaced(form)) };
        let node = parse(self, form)?;
        if let Kind::Literal(id) | Kind::Template(id) = self.tree.nodes[node].kind
            && has_list(&self.tree.constants[id])
            && let Some(quote) = form.sexp.first().and_then(Sexp::name)
        {
            self.require_own_lists(quote, self.look_up(quote.symbol).module)?;
        }
        self.context.keywords.entry(node).or_insert(form.keyword);
        Ok(node)
    }

    /// A node of this kind, whose children are the parts of the form.
    pub(super) fn simple(&mut self, kind: Kind, form: &Use) -> Read {
        let parts = self.expressions(form.parts())?;
        self.tree.add(kind, form.span, parts)
    }

    /// Expands a list whose head is no known form: a call, or else a form that stepex lacks.
    fn application(&mut self, form: &Sexp, items: &[Sexp]) -> Read {
        let (head, word) = (&items[0], items[0].word());
        if let Some(table) = self.literal_table(form, form.span)? {
            return Ok(table);
        }
        match self.binding(head) {
            // Some forms, such as `trace`, are so like procedures that they are built-ins here.
            Some(Binding::Builtin(export))
                if export.is_form() && !builtins::exists(export.name) && !is_blank(word) =>
            {
                self.lacking(head.span, export.name)
            }
            Some(Binding::Lacking(refusal)) => {
                Err(Diagnostic::clone(&refusal).at(&self.tree.sources, head.span))
            }
            None if word.starts_with('#') && !word.starts_with("#%") && !word.starts_with("#:") => {
                self.lacking(head.span, &format!("the notation {word}"))
            }
            _ => self.call(form, items).or_else(|error| self.instead_of_call(form, head, error)),
        }
    }

    /// Handles a call whose operands fail to expand, since it may never have been meant as a call.
    fn instead_of_call(&mut self, form: &Sexp, head: &Sexp, error: Diagnostic) -> Read {
        let Some(name) = head.name() else { return Err(error) };
        let (found, word) = (self.look_up(name.symbol), head.word());
        if is_blank(word) {
            // What follows a template's blank is only notes, which need not be whole.
            let blank = self.expression(head)?;
            return self.tree.add(Kind::Call, form.span, vec![blank]);
        }
        if found.binding.is_some() {
            return Err(error);
        }
        let later_level =
            self.dialect().later_level_with(word).filter(|_| tokens::is_keyword(word));
        if let Some(help) = later_level {
            let message = format!("{word}: this function is not defined");
            return Err(self.tree.error(head.span, message).help(help));
        }
        let refusal = self.refusal_of_unbound(word, found.module);
        Err(refusal.map_or(error, |refusal| refusal.at(&self.tree.sources, head.span)))
    }

    /// The node that was built for `form`. If `form` needs a feature that stepex lacks, the node
    /// stops any run that reaches it and names the feature, so that unused code does no harm.
    pub(super) fn or_refused(&mut self, form: &Sexp, built: Read) -> Read {
        match (built, form.template) {
            (Err(error), _) if error.problem == Problem::Unsupported => {
                let head = form.first().and_then(Sexp::name).map(|name| name.symbol.plain());
                self.tree.add_refusal(Refusal { head, error }, form.span)
            }
            (Err(error), Some(template)) if error.help.is_none() => {
                let (head, maker) = (form.head(), template.of_macro);
                Err(error.help(format!("this is in a {head} that the macro {maker} makes")))
            }
            (Ok(node), Some(template)) => {
                self.tree.macros.templates.insert(node, template);
                Ok(node)
            }
            (built, _) => built,
        }
    }
}
