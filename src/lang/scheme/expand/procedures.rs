//! Lambdas and their parameters, and calls.

use std::collections::BTreeSet;

use super::bodies::innermost_head;
use super::building::hidden_name;
use super::forms::Parser::Expression;
use super::{Binding, Expander, Form, Item, Read, Sexp, Use, form};
use crate::lang::token::require_distinct;
use crate::syntax::{
    Convention, Diagnostic, Formal, Kind, Name, NodeId, Refusal, Span, Symbol, Tree, VariableId,
};

pub(super) const FORMS: &[Form] = &[
    form("lambda λ", "a list of parameters and a body", Expression(lambda)),
    form("named-lambda", "a list of parameters and a body", Expression(named_lambda)),
    form("case-lambda", "(case-lambda ((PARAMETER …) BODY) …)", Expression(case_lambda)),
];

#[derive(Default)]
pub(super) struct Parameters<'s> {
    pub names: Vec<Name>,
    pub has_rest: bool,
    formals: Vec<Formal>,
    defaults: Vec<&'s Sexp>,
    /// The error if the list is unsupported. The lambda then takes any arguments and refuses calls.
    refusal: Option<Diagnostic>,
}

impl Parameters<'_> {
    pub fn are_plain(&self) -> bool {
        self.defaults.is_empty() && self.formals.iter().all(|formal| formal.keyword.is_none())
    }
}

pub(super) fn keyword_of(form: &Sexp) -> Option<Symbol> {
    form.name().map(|name| name.symbol.plain()).filter(|word| word.as_str().starts_with("#:"))
}

fn lambda(this: &mut Expander, form: &Use) -> Read {
    let [list, _, ..] = form.parts() else { return Err(this.malformed(form)) };
    this.lambda(form, form.span, list, &form.parts()[1..])
}

fn named_lambda(this: &mut Expander, form: &Use) -> Read {
    let [header, _, ..] = form.parts() else { return Err(this.malformed(form)) };
    this.procedure(form, header, &form.parts()[1..])
}

fn case_lambda(this: &mut Expander, form: &Use) -> Read {
    let lambda = |clause: &Sexp| match clause.list() {
        Some([list, body @ ..]) if !body.is_empty() => this.lambda(form, clause.span, list, body),
        _ => this.mistake(clause.span, "expected a clause: ((PARAMETER …) BODY)"),
    };
    let lambdas = form.parts().iter().map(lambda).collect::<Read<Vec<_>>>()?;
    let Some(&first) = lambdas.first() else {
        return this.lacking(form.span, "case-lambda with no clause");
    };
    if lambdas.iter().any(|&it| this.tree.scope_of(it).is_some_and(|it| it.convention.is_some())) {
        let message = "malformed case-lambda: expected parameters with no keywords or defaults";
        return this.mistake(form.span, message);
    }
    let cases = this.tree.add(Kind::CaseLambda, form.span, lambdas)?;
    if let Some(scope) = this.tree.scope_mut(first) {
        scope.first_of_cases = Some(cases);
    }
    Ok(cases)
}

impl Expander {
    /// The lambda of a header such as `(f x)` or `((f x) y)`, with its body.
    pub(super) fn procedure(&mut self, form: &Use, header: &Sexp, body: &[Sexp]) -> Read {
        let name = self.name(innermost_head(header))?.symbol.plain();
        let (mut lists, mut head) = (vec![], header);
        while let Item::List(items, rest) = &head.item
            && let Some((first, parameters)) = items.split_first()
        {
            lists.push(self.parameters(form, parameters, rest.as_deref())?);
            head = first;
        }
        self.curried(form.span, name, &lists, body)
    }

    /// Builds a curried header's lambdas. `lists` has their parameters, innermost first.
    fn curried(&mut self, span: Span, name: Symbol, lists: &[Parameters], body: &[Sexp]) -> Read {
        let Some((outermost, inner)) = lists.split_last() else { return self.body(body) };
        let lambda =
            self.add_lambda(Kind::Lambda { in_header: true }, span, outermost, |this| {
                this.curried(span, name, inner, body)
            })?;
        self.tree.name_procedure(lambda, name);
        Ok(lambda)
    }

    pub(super) fn lambda(&mut self, form: &Use, span: Span, list: &Sexp, body: &[Sexp]) -> Read {
        let list = match &list.item {
            Item::List(fixed, rest) => self.parameters(form, fixed, rest.as_deref())?,
            _ => self.parameters(form, &[], Some(list))?,
        };
        self.add_lambda(Kind::Lambda { in_header: false }, span, &list, |this| this.body(body))
    }

    pub(super) fn parameters<'s>(
        &self,
        form: &Use,
        mut fixed: &'s [Sexp],
        rest: Option<&Sexp>,
    ) -> Read<Parameters<'s>> {
        if let Some(mark) = fixed.iter().find(|it| matches!(it.word(), "#!optional" | "#!rest")) {
            let refusal = Some(self.unsupported(mark.span, "an optional parameter"));
            let names = vec![hidden_name("…", mark.span)];
            return Ok(Parameters { names, has_rest: true, refusal, ..Parameters::default() });
        }
        let has_keywords = form.keyword.library.forms.has_keywords();
        self.require_sound_keywords(fixed, has_keywords)?;
        let mut list = Parameters { has_rest: rest.is_some(), ..Parameters::default() };
        let mut has_optional = false;
        while let Some(first) = fixed.first() {
            let keyword = keyword_of(first);
            let formal = &fixed[usize::from(keyword.is_some())];
            fixed = &fixed[1 + usize::from(keyword.is_some())..];
            let (name, default) = match formal.list() {
                Some([name, default]) if has_keywords => (name, Some(default)),
                _ => (formal, None),
            };
            if keyword.is_none() && default.is_none() && has_optional {
                let message = "expected a default, since a parameter before this one has one";
                return self.mistake(formal.span, message);
            }
            has_optional |= keyword.is_none() && default.is_some();
            list.names.push(self.name(name)?);
            list.formals.push(Formal { keyword, default: default.map(|_| list.defaults.len()) });
            list.defaults.extend(default);
        }
        list.names.extend(rest.map(|form| self.name(form)).transpose()?);
        require_distinct(&self.tree, &list.names)?;
        Ok(list)
    }

    pub(super) fn add_lambda(
        &mut self,
        kind: Kind,
        span: Span,
        list: &Parameters,
        body: impl FnOnce(&mut Self) -> Read,
    ) -> Read {
        let (mut variables, mut defaults) = (vec![], vec![]);
        let mut body = self.scoped(|this| {
            // A default sees only the parameters before its own.
            for (slot, &name) in list.names.iter().enumerate() {
                if let Some(index) = list.formals.get(slot).and_then(|formal| formal.default) {
                    defaults.push(this.expression(list.defaults[index])?);
                }
                variables.push(this.bind(name));
            }
            match list.refusal.clone() {
                Some(error) => this.tree.add_refusal(Refusal { head: None, error }, span),
                None => body(this),
            }
        })?;
        let mut convention = None;
        if !list.are_plain() {
            // Defaults must not see the body's definitions, so the body needs a frame of its own.
            body = self.with_frame_if_needed(body)?;
            if let Some(error) = self.stale_default(&defaults, &variables) {
                body = self.tree.add_refusal(Refusal { head: None, error }, span)?;
            }
            defaults.push(body);
            let inside = self.tree.nodes[defaults[0]].span.to(self.tree.nodes[body].span);
            let id = self.tree.add_convention(Convention { parameters: list.formals.clone() });
            body = self.tree.add(Kind::Defaults(id), inside, defaults)?;
            convention = Some(id);
        }
        let node = self.tree.add_binder_of(kind, Tree::NO_LABEL, span, variables, vec![body])?;
        if let Some(scope) = self.tree.scope_mut(node) {
            (scope.has_rest, scope.convention) = (list.has_rest, convention);
        }
        Ok(node)
    }

    /// The error for a default that uses an assigned parameter. A default is evaluated in a frame
    /// of its own, with copies of the earlier parameters, so it would not share the assignment.
    fn stale_default(&self, defaults: &[NodeId], parameters: &[VariableId]) -> Option<Diagnostic> {
        let tree = &self.tree;
        let is_assigned = |it: VariableId| tree.variables[it].assigned && parameters.contains(&it);
        let uses_one = |node: NodeId| {
            tree.nodes[node].reference().and_then(|it| it.binder).is_some_and(is_assigned)
        };
        let stale = defaults.iter().find(|&&default| tree.descendants(default).any(uses_one))?;
        let what = "a default that uses a parameter that is assigned";
        Some(self.unsupported(tree.nodes[*stale].span, what))
    }

    pub(super) fn call(&mut self, form: &Sexp, items: &[Sexp]) -> Read {
        if items.iter().any(|item| keyword_of(item).is_some()) {
            // `#%app` is Racket's form for a call. Its library says whether keywords are allowed.
            let application = self.look_up(Symbol::new("#%app")).binding;
            let has_keywords = !matches!(application, Some(Binding::Builtin(it)) if !it.library.forms.has_keywords());
            self.require_sound_keywords(&items[1..], has_keywords || form.template.is_some())?;
        }
        let mut parts = vec![self.expression(&items[0])?];
        for item in &items[1..] {
            parts.push(match keyword_of(item) {
                Some(keyword) => self.tree.add_keyword(keyword, item.span)?,
                None => self.expression(item)?,
            });
        }
        let call = self.tree.add(Kind::Call, form.span, parts)?;
        match self.is_own_check(&items[0]) {
            true => self.tree.add(Kind::Check, form.span, vec![call]),
            false => Ok(call),
        }
    }

    /// Fails unless each keyword is allowed, is given once, and has an operand after it.
    pub(super) fn require_sound_keywords(&self, forms: &[Sexp], are_allowed: bool) -> Read<()> {
        let mut seen = BTreeSet::new();
        for (index, form) in forms.iter().enumerate() {
            let Some(keyword) = keyword_of(form) else { continue };
            let mistake = if !are_allowed {
                format!("{keyword} is a keyword, and {} has none", self.dialect().title)
            } else if forms.get(index + 1).is_none_or(|next| keyword_of(next).is_some()) {
                format!("expected something after {keyword}")
            } else if !seen.insert(keyword.as_str()) {
                format!("{keyword} is given twice")
            } else {
                continue;
            };
            return self.mistake(form.span, mistake);
        }
        Ok(())
    }
}
