//! Lambdas and their parameters, and the keywords of a call.

use std::collections::BTreeSet;

use super::skimming::add_words;
use super::{Read, Reader};
use crate::lang::sexp::{Item, Sexp};
use crate::lang::token::require_distinct;
use crate::syntax::*;

#[derive(Default)]
struct Parameters<'s> {
    names: Vec<Name>,
    has_rest: bool,
    formals: Vec<Formal>,
    defaults: Vec<&'s Sexp>,
    /// Why the list could not be read. It then stands for any arguments, and the call is refused.
    refusal: Option<Diagnostic>,
}

impl Parameters<'_> {
    fn refused(span: Span, refusal: Diagnostic) -> Self {
        let any = Name { symbol: Symbol::unique("…"), span: span.before() };
        Parameters { names: vec![any], has_rest: true, refusal: Some(refusal), ..Self::default() }
    }

    fn are_plain(&self) -> bool {
        self.defaults.is_empty() && self.formals.iter().all(|formal| formal.keyword.is_none())
    }
}

pub fn is_argument_keyword(word: &str) -> bool {
    word.starts_with("#:")
}

fn keyword_of(form: &Sexp) -> Option<Symbol> {
    form.name().map(|name| name.symbol).filter(|word| is_argument_keyword(word.as_str()))
}

impl Reader<'_> {
    /// The name and the lambda of a header such as `(f x)` or `((f x) y)`, with its body.
    pub(super) fn procedure(
        &mut self,
        span: Span,
        header: &Sexp,
        body: &[Sexp],
    ) -> Read<(Name, NodeId)> {
        let (mut lists, mut head) = (vec![], header);
        while let Item::List(items, rest) = &head.item
            && let Some((first, parameters)) = items.split_first()
        {
            lists.push(self.parameters(parameters, rest.as_deref(), body)?);
            head = first;
        }
        let name = self.name(head)?;
        let mut node = self.body_under(&lists, span, body)?;
        for list in &lists {
            node = self.add_lambda(Kind::Lambda { in_header: true }, span, list, node)?;
            self.tree.name_procedure(node, name.symbol);
        }
        Ok((name, node))
    }

    pub(super) fn lambda(&mut self, span: Span, list: &Sexp, body: &[Sexp]) -> Read {
        let lists = [match &list.item {
            Item::List(fixed, rest) => self.parameters(fixed, rest.as_deref(), body)?,
            _ => self.parameters(&[], Some(list), body)?,
        }];
        let body = self.body_under(&lists, span, body)?;
        self.add_lambda(Kind::Lambda { in_header: false }, span, &lists[0], body)
    }

    /// `lists` has the innermost first.
    fn body_under(&mut self, lists: &[Parameters], span: Span, body: &[Sexp]) -> Read {
        if let Some(error) = lists.iter().find_map(|list| list.refusal.clone()) {
            return self.tree.add_refusal(Refusal { head: None, error }, span);
        }
        let all: Vec<_> = lists.iter().flat_map(|list| list.names.iter().copied()).collect();
        // Defaults must not see the body's definitions, so those need a frame of their own.
        let are_plain = lists.first().is_none_or(Parameters::are_plain);
        self.with_names(
            &all,
            |reader| if are_plain { reader.body(body) } else { reader.block(body) },
        )
    }

    fn parameters<'s>(
        &self,
        mut fixed: &'s [Sexp],
        rest: Option<&Sexp>,
        body: &[Sexp],
    ) -> Read<Parameters<'s>> {
        if let Some(mark) = fixed.iter().find(|form| matches!(form.word(), "#!optional" | "#!rest"))
        {
            let refusal = self.unsupported(mark.span, "an optional parameter");
            return Ok(Parameters::refused(mark.span, refusal));
        }
        self.require_distinct_keywords(fixed)?;
        let mut list = Parameters { has_rest: rest.is_some(), ..Parameters::default() };
        let mut has_optional = false;
        while let Some(first) = fixed.first() {
            let keyword = keyword_of(first);
            let form = &fixed[usize::from(keyword.is_some())];
            fixed = &fixed[1 + usize::from(keyword.is_some())..];
            let (name, default) = match form.list() {
                Some([name, default]) if self.has_racket_procedures() => (name, Some(default)),
                _ => (form, None),
            };
            if keyword.is_none() && default.is_none() && has_optional {
                let message = "expected a default, since a parameter before this one has one";
                return Err(self.tree.error(form.span, message));
            }
            has_optional |= keyword.is_none() && default.is_some();
            list.names.push(self.name(name)?);
            list.formals.push(Formal { keyword, default: default.map(|_| list.defaults.len()) });
            list.defaults.extend(default);
        }
        list.names.extend(rest.map(|form| self.name(form)).transpose()?);
        require_distinct(self.tree, &list.names)?;
        Ok(self.with_sound_defaults(list, body))
    }

    /// A teaching language or R5RS has neither keywords nor defaults.
    fn has_racket_procedures(&self) -> bool {
        self.names.origin("keyword-apply").is_some() || self.names.is_open()
    }

    /// A default is evaluated in a frame of its own, which has copies of the earlier parameters and
    /// no value for the others.
    fn with_sound_defaults<'s>(&self, list: Parameters<'s>, body: &[Sexp]) -> Parameters<'s> {
        for (slot, formal) in list.formals.iter().enumerate() {
            let Some(default) = formal.default.map(|index| list.defaults[index]) else { continue };
            let mut words = BTreeSet::new();
            add_words(default, &mut words);
            let used = list.names.iter().enumerate();
            for (its_slot, name) in used.filter(|(_, name)| words.contains(name.symbol.as_str())) {
                let mut code = body.iter().chain(list.defaults.iter().copied());
                let why = match its_slot < slot {
                    true if code.any(|form| assigns(form, name.symbol)) => {
                        "a parameter that is assigned"
                    }
                    true => continue,
                    false => "the name of its own or a later parameter",
                };
                let refusal = self.unsupported(default.span, &format!("a default that uses {why}"));
                return Parameters::refused(default.span, refusal);
            }
        }
        list
    }

    fn add_lambda(&mut self, kind: Kind, span: Span, list: &Parameters, mut body: NodeId) -> Read {
        let mut convention = None;
        if !list.are_plain() {
            let mut children = self.with_names(&list.names, |reader| {
                list.defaults.iter().map(|form| reader.expression(form)).collect::<Read<Vec<_>>>()
            })?;
            children.push(body);
            let inside = self.tree.nodes[children[0]].span.to(self.tree.nodes[body].span);
            let id = self.tree.add_convention(Convention { parameters: list.formals.clone() });
            body = self.tree.add(Kind::Defaults(id), inside, children)?;
            convention = Some(id);
        }
        let node = self.tree.add_procedure(kind, span, &list.names, body)?;
        if let Some(scope) = self.tree.scope_mut(node) {
            scope.has_rest = list.has_rest;
            scope.convention = convention;
        }
        Ok(node)
    }

    pub(super) fn call(&mut self, form: &Sexp, items: &[Sexp]) -> Read {
        self.require_distinct_keywords(&items[1..])?;
        let mut parts = vec![self.expression(&items[0])?];
        for item in &items[1..] {
            parts.push(match keyword_of(item) {
                Some(keyword) => self.tree.add_keyword(keyword, item.span)?,
                None => self.expression(item)?,
            });
        }
        self.tree.add(Kind::Call, form.span, parts)
    }

    /// Each must also have something after it.
    fn require_distinct_keywords(&self, forms: &[Sexp]) -> Read<()> {
        let mut seen = BTreeSet::new();
        for (index, form) in forms.iter().enumerate() {
            let Some(keyword) = keyword_of(form) else { continue };
            let mistake = if !self.has_racket_procedures() {
                format!("{keyword} is a keyword, and {} has none", self.dialect.title)
            } else if forms.get(index + 1).is_none_or(|next| keyword_of(next).is_some()) {
                format!("expected something after {keyword}")
            } else if !seen.insert(keyword.as_str()) {
                format!("{keyword} is given twice")
            } else {
                continue;
            };
            return Err(self.tree.error(form.span, mistake));
        }
        Ok(())
    }
}

fn assigns(form: &Sexp, name: Symbol) -> bool {
    match form.list() {
        Some([head, target, ..]) if head.word() == "set!" && target.word() == name.as_str() => true,
        items => items.unwrap_or_default().iter().any(|item| assigns(item, name)),
    }
}
