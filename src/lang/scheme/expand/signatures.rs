//! Advanced Student's signatures. They are read into nodes that print as they were written, and
//! that are never evaluated: `../monitoring/signatures.rs` reads them at each check.

use super::forms::Parser::{Declaration, Expression};
use super::{Binding, Expander, Export, Form, Read, Sexp, Use, form};
use crate::lang::scheme::monitoring::{is_base_signature, is_signature_of};
use crate::syntax::{Datum, Kind, Name, Signature, Singleton, Symbol};

pub(super) const FORMS: &[Form] = &[
    form("signature", "a signature", Expression(signature)).only_if(Export::is_teaching),
    form(":", "a name and a signature", Declaration(declare)).only_if(Export::is_teaching),
];

fn signature(this: &mut Expander, form: &Use) -> Read {
    let [text] = form.parts() else { return Err(this.malformed(form)) };
    let text = this.signature(text)?;
    let delayed = this.tree.add(Kind::Delay { implicit: true }, form.span, vec![text])?;
    this.call_of_builtin("%signature", form.span, &[delayed])
}

/// A declaration may stand above its definition, so it is read once the module has been expanded.
fn declare(this: &mut Expander, form: &Use) -> Read<()> {
    let [subject, text] = form.parts() else { return Err(this.malformed(form)) };
    let Some(name) = subject.name().filter(|_| this.context.environment.depth() == 0) else {
        return this.lacking(form.span, "a signature for anything but a top-level name");
    };
    this.context.modules[this.module].signatures.push((name, text.clone()));
    Ok(())
}

impl Expander {
    pub(super) fn attach_signatures(&mut self) -> Read<()> {
        let mut declared: Vec<(Name, String)> = vec![];
        for (name, text) in std::mem::take(&mut self.context.modules[self.module].signatures) {
            let (found, written) = (self.look_up(name.symbol), self.text(&text, usize::MAX));
            let global = match found.binding {
                Some(Binding::Global(global)) if !found.is_imported => global,
                _ => {
                    let message = format!("{} has a signature, but no definition", name.symbol);
                    self.reject(self.tree.error(name.span, message));
                    continue;
                }
            };
            if declared.iter().any(|(it, other)| it.symbol == name.symbol && *other != written) {
                let message = format!("{} has another signature already", name.symbol);
                self.reject(self.tree.error(name.span, message));
            }
            declared.push((name, written));
            let node = self.signature(&text);
            let node = self.or_refused(&text, node)?;
            let wrapper = self.tree.add_global(name.symbol.plain());
            self.tree.signatures.insert(global, Signature { node, wrapper });
            // Only on that slower way does a call ask whether its function has a signature.
            self.tree.has_conventions = true;
        }
        Ok(())
    }

    fn signature(&mut self, text: &Sexp) -> Read {
        let Some(items) = text.list() else { return self.named_signature(text) };
        let is_arrow = |item: &Sexp| self.keyword(item) == "->";
        let arrow = items.iter().position(is_arrow);
        let (head, parts) = (items.first().map_or("", |it| self.keyword(it)), items.get(1..));
        let children =
            self.nested(text, |this| match (arrow, head, parts.unwrap_or_default()) {
                (Some(arrow), ..) if arrow + 2 == items.len() => {
                    let each = |(index, item)| match index == arrow {
                        true => this.signature_word("->", item),
                        false => this.signature(item),
                    };
                    items.iter().enumerate().map(each).collect()
                }
                (None, "predicate", parts @ [_]) | (None, "enum", parts) => {
                    Ok([vec![this.signature_word(head, &items[0])?], this.expressions(parts)?]
                        .concat())
                }
                (None, "ListOf", [_])
                | (None, "ConsOf", [_, _])
                | (None, "mixed" | "combined", _) => {
                    let head = std::iter::once(this.signature_word(head, &items[0]));
                    head.chain(items[1..].iter().map(|it| this.signature(it))).collect()
                }
                (None, "", _) if items.first().is_some_and(|it| it.name().is_some()) => {
                    items.iter().map(|item| this.signature(item)).collect()
                }
                _ => Err(this.invalid_signature(text)),
            })?;
        self.tree.add(Kind::Call, text.span, children)
    }

    fn named_signature(&mut self, text: &Sexp) -> Read {
        let (word, keyword) = (text.word(), self.keyword(text));
        match self.binding(text) {
            _ if text.name().is_none() => Err(self.invalid_signature(text)),
            _ if word.starts_with('%') => self.signature_word(word, text),
            _ if is_base_signature(keyword) => self.signature_word(keyword, text),
            None if self.tree.records.iter().any(|it| is_signature_of(word, it.name)) => {
                self.signature_word(word, text)
            }
            None if self.context.unknown_source(self.module).is_none() => {
                let message = format!("{word}: this signature is not defined");
                self.reject(self.tree.error(text.span, message));
                self.expression(text)
            }
            _ => self.expression(text),
        }
    }

    fn signature_word(&mut self, word: &str, text: &Sexp) -> Read {
        self.tree.add_literal(Datum::Singleton(Singleton::Keyword(Symbol::new(word))), text.span)
    }

    fn invalid_signature(&self, text: &Sexp) -> crate::syntax::Diagnostic {
        let shapes =
            "a name such as Number, (SIGNATURE … -> SIGNATURE), or a form such as (ListOf Number)";
        self.tree.error(text.span, format!("expected a signature: {shapes}"))
    }
}
