//! Defining macros, and expanding their uses within stated limits.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::bodies::innermost_head;
use super::building::LET;
use super::forms::Parser::{Declaration, Expression, Rewrite};
use super::{Expander, Form, Item, PRELUDE, Parser, Read, Sexp, Use, form};
use crate::lang::scheme::builtins::FEATURES;
use crate::lang::scheme::dialect::Writing;
use crate::lang::scheme::environment::{Binding, Scope};
use crate::lang::scheme::syntax_rules::{Failure, Macro, Rule, Transcriber};
use crate::lang::scheme::{sexps, write};
use crate::platform::IS_IN_BROWSER;
use crate::syntax::{
    Datum, Diagnostic, Expansion, Kind, LetterCase, MAX_NESTING, Name, SourceFile, Symbol, Tree,
    VariableId, text,
};

pub(super) const FORMS: &[Form] = &[
    form("define-syntax", "a name and (syntax-rules …)", Declaration(define_syntax)),
    form("define-syntax-rule", "(NAME PATTERN …) and one template", Declaration(define_rule)),
    form("define-macro defmacro", "a header and a body", Declaration(define_lacking)),
    form("let-syntax letrec-syntax", "((NAME RULES) …) and a body", Expression(let_syntax)),
    form("syntax-rules", "as the rules of a macro", Parser::Auxiliary),
    form("syntax-error", "a message", Expression(syntax_error)),
    form("cond-expand", "clauses: (REQUIREMENT FORM …)", Rewrite(cond_expand)),
    form("fluid-let", "((NAME VALUE) …) and a body", Rewrite(fluid_let)),
];

/// How many pieces of code a program's macros may look at and make.
const MOST_PIECES: usize = if IS_IN_BROWSER { 2_000_000 } else { 10_000_000 };
/// How many steps of expansion are kept to be shown.
const MOST_STEPS: usize = 5000;

/// A record of macro expansion so far: the fuel that is left, the steps, and the variables bound.
pub(super) struct ExpansionLog {
    fuel: usize,
    steps: Vec<Step>,
    steps_left_out: usize,
    /// The first variable that each marked name has bound.
    binders: HashMap<Symbol, VariableId>,
    /// The variables whose binders a template has written, and not the user.
    pub introduced: HashSet<VariableId>,
}

/// An `Expansion` whose names have yet to get their subscripts.
struct Step {
    used: Rc<Macro>,
    rule: usize,
    before: Sexp,
    after: Sexp,
}

impl Default for ExpansionLog {
    fn default() -> ExpansionLog {
        ExpansionLog {
            fuel: MOST_PIECES,
            steps: vec![],
            steps_left_out: 0,
            binders: HashMap::default(),
            introduced: HashSet::default(),
        }
    }
}

impl ExpansionLog {
    pub fn note_binder(&mut self, name: Symbol, variable: VariableId) {
        if name.unmarked().is_some() {
            self.binders.entry(name).or_insert(variable);
            self.introduced.insert(variable);
        }
    }
}

fn define_syntax(this: &mut Expander, form: &Use) -> Read<()> {
    match form.parts() {
        [name, rules] if let (Some(name), true) = (name.name(), this.is_by_rules(rules)) => {
            let defined = Macro::read(&this.tree, name.symbol.plain(), rules)?;
            this.define_macro(name, defined);
            Ok(())
        }
        [_, _, ..] => define_lacking(this, form),
        _ => Err(this.malformed(form)),
    }
}

fn define_rule(this: &mut Expander, form: &Use) -> Read<()> {
    let [pattern, template] = form.parts() else { return Err(this.malformed(form)) };
    let name = pattern.first().and_then(Sexp::name).ok_or_else(|| this.malformed(form))?;
    let rules = vec![Rule::read(&this.tree, pattern, template, &[], "...")?];
    this.define_macro(name, Macro { name: name.symbol.plain(), rules, is_built_in: false });
    Ok(())
}

/// Declares a macro of a kind that stepex lacks. Only its uses are refused, whatever their shape.
fn define_lacking(this: &mut Expander, form: &Use) -> Read<()> {
    let how = if form.name() == "define-syntax" { " without syntax-rules" } else { "" };
    let definer = format!("{}{how}", form.name());
    let name = form.parts().first().and_then(|header| innermost_head(header).name());
    let name = name.ok_or_else(|| this.malformed(form))?;
    let refusal = Diagnostic::unsupported(&format!("{} is made by {definer}, which", name.symbol));
    this.declare(name, Binding::Lacking(Rc::new(refusal)));
    Ok(())
}

/// Parses `let-syntax` and `letrec-syntax`, which leave only their bodies in the tree.
fn let_syntax(this: &mut Expander, form: &Use) -> Read {
    let (bindings, body) = this.pairs_and_body(form)?;
    let outside = this.context.environment.scope_in(this.module);
    let body = this.scoped(|this| {
        let inside = this.context.environment.scope_in(this.module);
        for [name, rules] in bindings {
            let name = this.name(name)?.symbol;
            if !this.is_by_rules(rules) {
                let what = format!("{} without syntax-rules", form.name());
                return this.lacking(rules.span, &what);
            }
            let defined = Rc::new(Macro::read(&this.tree, name.plain(), rules)?);
            let scope = if form.name() == "let-syntax" { outside } else { inside };
            this.rebind(name, Binding::Macro(defined, scope));
        }
        this.body(body)
    })?;
    match this.tree.nodes[body].kind {
        Kind::Sequence { implicit: true } => {
            this.tree.add_binder(LET, "let", form.span, &[], vec![body])
        }
        _ => Ok(body),
    }
}

fn syntax_error(this: &mut Expander, form: &Use) -> Read {
    let words = form.parts().iter().map(|part| match &part.item {
        Item::Atom(Datum::Text(text)) => text.to_string(),
        _ => this.text(part, 80),
    });
    this.mistake(form.span, format!("syntax-error: {}", Vec::from_iter(words).join(" ")))
}

/// Rewrites `cond-expand` to a `begin` of the first clause whose requirement is met.
fn cond_expand(this: &mut Expander, form: &Use) -> Read<Sexp> {
    let mark = this.context.environment.new_mark(Scope::top_of(PRELUDE));
    let mut items = vec![form.sexp.with(Item::Word(Symbol::new("begin").marked(mark)))];
    for clause in form.parts() {
        let Some([requirement, body @ ..]) = clause.list() else {
            return Err(this.malformed(form));
        };
        if is_met(requirement) {
            items.extend_from_slice(body);
            break;
        }
    }
    Ok(form.sexp.with(Item::List(items.into(), None)))
}

fn is_met(requirement: &Sexp) -> bool {
    let Some([head, parts @ ..]) = requirement.list() else {
        return requirement.word() == "else" || FEATURES.contains(&requirement.word());
    };
    match head.word() {
        "and" => parts.iter().all(is_met),
        "or" => parts.iter().any(is_met),
        "not" => !parts.iter().any(is_met),
        "library" => parts.iter().all(|name| name.head() == "scheme"),
        _ => false,
    }
}

/// `fluid-let` is a macro of stepex's own, in `fluid-let.scm`.
fn fluid_let(this: &mut Expander, form: &Use) -> Read<Sexp> {
    this.pairs_and_body(form)?;
    let mut tree = Tree::default();
    let file = tree.sources.add(SourceFile::new("fluid-let.scm", include_str!("fluid-let.scm")));
    let rules = sexps::one(Writing::Mit, LetterCase::Kept, &tree, file)?;
    let name = Symbol::new(form.name());
    let defined = Rc::new(Macro { is_built_in: true, ..Macro::read(&tree, name, &rules)? });
    // The macro is recursive, and its inner uses must find the macro and not this parser.
    let (prelude, own) = (Scope::top_of(PRELUDE), Symbol::new("fluid-let"));
    let definitions = &mut this.context.environment.namespaces[PRELUDE].definitions;
    definitions.insert(own, Binding::Macro(defined.clone(), prelude));
    this.transcribe(&defined, prelude, &form.sexp)
}

impl Expander {
    fn is_by_rules(&self, rules: &Sexp) -> bool {
        rules.first().is_some_and(|head| self.is_auxiliary(head, "syntax-rules"))
    }

    fn define_macro(&mut self, name: Name, defined: Macro) {
        self.tree.macros.rules.extend(defined.rules.iter().map(|rule| rule.names.clone()));
        let scope = self.context.environment.scope_in(self.module);
        self.declare(name, Binding::Macro(Rc::new(defined), scope));
    }

    /// Expands a form until its head is not a macro.
    pub(super) fn expand_head(&mut self, form: &Sexp) -> Read<Sexp> {
        let mut form = form.clone();
        loop {
            form = match form.first().and_then(|head| self.binding(head)) {
                Some(Binding::Macro(used, scope)) => self.transcribe(&used, scope, &form)?,
                Some(Binding::Builtin(keyword))
                    if let Some(Rewrite(rewrite)) = Form::of(keyword).map(|it| it.parser)
                        && let Some(form) = self.use_of(&form) =>
                {
                    rewrite(self, &form)?
                }
                _ => return Ok(form),
            };
        }
    }

    /// One step of expansion, by a macro that was defined in `scope`.
    fn transcribe(&mut self, used: &Rc<Macro>, scope: Scope, form: &Sexp) -> Read<Sexp> {
        if form.expansion_depth() >= MAX_NESTING {
            return Err(self.over_the_limit(used.name, form, MAX_NESTING, "uses within uses"));
        }
        let mark = self.context.environment.new_mark(scope);
        let environment = &self.context.environment;
        let here = environment.scope_in(self.module);
        let is_literal = &|literal, name| environment.are_same((literal, scope), (name, here));
        let transcriber = Transcriber { used, form, mark, is_literal, fuel: &mut self.macros.fuel };
        let (rule, after) = transcriber.run().map_err(|why| self.failure(used, form, why))?;
        if self.macros.steps.len() + self.tree.macros.steps.len() < MOST_STEPS {
            let step =
                Step { used: used.clone(), rule, before: form.clone(), after: after.clone() };
            self.macros.steps.push(step);
        } else {
            self.macros.steps_left_out += 1;
        }
        Ok(after)
    }

    fn failure(&self, used: &Macro, form: &Sexp, why: Failure) -> Diagnostic {
        const MOST_PATTERNS: usize = 6;
        let (name, error) = (used.name, |message| self.tree.error(form.span, message));
        match why {
            Failure::OutOfFuel => self.over_the_limit(name, form, MOST_PIECES, "pieces of code"),
            Failure::TooDeep => self.over_the_limit(name, form, MAX_NESTING, "levels of nesting"),
            Failure::UnequalLengths(one, other) => {
                error(format!("the macro {name} needs as many forms for {one} as for {other}"))
            }
            Failure::UnequalDepths(variable) => error(format!(
                "the macro {name} has {variable} under different numbers of ellipses"
            )),
            Failure::NoRuleFits => {
                let error =
                    error(format!("no rule of the macro {name} fits {}", self.text(form, 80)));
                let rules = used.rules.iter().take(MOST_PATTERNS);
                match &Vec::from_iter(rules.map(|rule| self.text(&rule.source, 80)))[..] {
                    [] => error,
                    [only] => error.help(format!("its pattern is {only}")),
                    all => error.help(format!("its patterns are {}", text::listed(all))),
                }
            }
        }
    }

    fn over_the_limit(&self, name: Symbol, form: &Sexp, limit: usize, unit: &str) -> Diagnostic {
        let limit = text::grouped(limit as u64);
        let message =
            format!("the expansion of the macro {name} passes the limit of {limit} {unit}");
        self.tree.error(form.span, message).help(
            "does it ever end? Each rule that uses the macro again must come nearer to one that does not",
        )
    }

    pub(super) fn too_deep(&self, form: &Sexp) -> Diagnostic {
        match self.macros.steps.last() {
            Some(Step { used, before, .. }) => {
                self.over_the_limit(used.name, before, MAX_NESTING, "levels of nesting")
            }
            None => self.tree.error(form.span, Tree::TOO_DEEP),
        }
    }

    /// Code on one line, cut after about `limit` bytes. A marked name has its variable's subscript.
    pub(super) fn text(&self, form: &Sexp, limit: usize) -> String {
        let name_of = |name: Symbol| match self.macros.binders.get(&name) {
            Some(&variable) => self.tree.symbol_of(variable),
            None => {
                let global = name.unmarked().and_then(|_| self.global_named(name, self.module));
                global.and_then(|global| self.tree.globals[global].alias).unwrap_or(name)
            }
        };
        write::text_of(form, self.dialect().writing, limit, &name_of)
    }

    /// Writes the steps of expansion into the tree, now that subscripts have been chosen.
    pub(super) fn record_expansions(&mut self) {
        const LONGEST: usize = 2000;
        for Step { used, rule, before, after } in std::mem::take(&mut self.macros.steps) {
            let source = &used.rules[rule].source;
            let expansion = Expansion {
                name: used.name,
                span: before.span,
                depth: before.expansion_depth(),
                before: self.text(&before, LONGEST),
                rule_number: rule + 1,
                pattern: self.text(source, LONGEST),
                rule_span: (!used.is_built_in).then(|| source.written_at()),
                after: self.text(&after, LONGEST),
            };
            self.tree.macros.steps.push(expansion);
        }
        self.tree.macros.steps_left_out += self.macros.steps_left_out;
    }
}
