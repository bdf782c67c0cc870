//! Bodies: lists of definitions and expressions, as in a procedure or a module.
//!
//! A definition is in force in its whole body, even above itself, and a use of a macro may turn out
//! to be a definition:
//!
//!     (define (even? n) (if (= n 0) #t (odd? (- n 1))))
//!     (define-predicate odd? …)
//!
//! So a body takes two passes. `scan` expands each form just until it shows whether it defines
//! anything, and binds those names. `build` then expands the rest, with all of them in scope.

use super::forms::Parser::{self, Declaration, Definition, Expression};
use super::{Build, Expander, Form, Item, Read, Sexp, Use, building, form};
use crate::lang::scheme::environment::{Binding, Resolution};
use crate::lang::scheme::{libraries, tokens};
use crate::syntax::{Diagnostic, Kind, Name, NodeId, Problem, Span, Symbol};

pub(super) const FORMS: &[Form] = &[
    form("define", "(define NAME VALUE) or (define (NAME PARAMETER …) BODY)", Definition(define)),
    form("set!", "(set! NAME VALUE)", Expression(assignment)),
    form("begin", "expressions", Expression(begin)),
    // MIT Scheme's advice to its compiler.
    form("declare", "declarations", Declaration(|_, _| Ok(()))),
];

/// A form of a body, after the first pass.
pub(super) enum Statement {
    Expression(Sexp),
    Definition(Use, Build),
    /// A `begin` that defines nothing, with the statements inside it.
    Sequence(Use, Vec<Statement>),
    Refused(Sexp, Diagnostic),
    /// The point at which a keyword or a macro changes its meaning, which it can outside a module.
    Rebinding(Rebinding),
    /// The forms of a file that `load` has put here.
    Loaded(Vec<Statement>),
}

pub(super) struct Rebinding {
    pub name: Symbol,
    pub old: Option<Binding>,
    pub new: Binding,
}

impl Statement {
    pub fn is_expression(&self) -> bool {
        matches!(self, Statement::Expression(_) | Statement::Sequence(..) | Statement::Refused(..))
    }
}

fn define(this: &mut Expander, form: &Use) -> Read<Build> {
    let form = form.clone();
    let target = match form.parts() {
        [name] | [name, _] if name.name().is_some() => name,
        [header @ Sexp { item: Item::List(..), .. }, _, ..] => innermost_head(header),
        _ => return Err(this.malformed(&form)),
    };
    if let ([_, value], Some(name)) = (form.parts(), form.parts()[0].name())
        && *form.keyword.library == libraries::EOPL
    {
        this.context.sllgen.note(name, value);
    }
    let target = this.define(this.name(target)?);
    Ok(Box::new(move |this| {
        let value = match form.parts() {
            [name, value] if name.name().is_some() => this.expression(value)?,
            [header, body @ ..] if !body.is_empty() => this.procedure(&form, header, body)?,
            _ => this.void(form.span)?,
        };
        this.tree.add_definition(target, value, form.span)
    }))
}

/// The name that a definition's header defines, such as the `f` of `((f x) y)`.
pub(super) fn innermost_head(header: &Sexp) -> &Sexp {
    std::iter::successors(Some(header), |header| header.first()).last().unwrap_or(header)
}

fn assignment(this: &mut Expander, form: &Use) -> Read {
    let [name, value] = form.parts() else { return Err(this.malformed(form)) };
    let name = this.name(name)?;
    this.require_assignable(name, form.span);
    let (target, value) = (this.reference(name)?, this.expression(value)?);
    if let Some(variable) = target.binder {
        this.tree.variables[variable].assigned = true;
    }
    this.tree.add(Kind::Set(target), form.span, vec![value])
}

/// Parses `begin` as an expression. If it holds definitions, it is a body of its own.
fn begin(this: &mut Expander, form: &Use) -> Read {
    this.scoped(|this| {
        let statements = this.scan(form.parts())?;
        if statements.iter().all(Statement::is_expression) {
            return this.build(Statement::Sequence(form.clone(), statements));
        }
        let body = this.build_body(statements, span_of(form.parts()))?;
        this.with_frame_if_needed(body)
    })
}

fn span_of(forms: &[Sexp]) -> Span {
    forms[0].span.to(forms[forms.len() - 1].span)
}

impl Expander {
    /// The first pass over a body: classifies `forms`, and binds the names that they define.
    pub(super) fn scan(&mut self, forms: &[Sexp]) -> Read<Vec<Statement>> {
        let mut statements = vec![];
        for form in forms {
            let form = self.expand_head(form)?;
            match self.nested(&form, |this| this.scan_form(&form, &mut statements)) {
                Err(error) if error.problem == Problem::Unsupported => {
                    statements.push(Statement::Refused(form, error));
                }
                Err(error) => _ = self.or_refused(&form, Err(error))?,
                Ok(()) => {}
            }
            statements.extend(self.rebindings.drain(..).map(Statement::Rebinding));
        }
        Ok(statements)
    }

    fn scan_form(&mut self, sexp: &Sexp, statements: &mut Vec<Statement>) -> Read<()> {
        let is_at_top_level = self.context.environment.depth() == 0;
        let Some(form) = self.use_of(sexp) else {
            let loaded = if is_at_top_level { self.load(sexp)? } else { None };
            statements.push(loaded.map_or(Statement::Expression(sexp.clone()), Statement::Loaded));
            return Ok(());
        };
        match form.form.parser {
            Definition(parse) => {
                let build = parse(self, &form)?;
                // A procedure may call itself, though its name was a keyword until now.
                statements.extend(self.rebindings.drain(..).map(Statement::Rebinding));
                statements.push(Statement::Definition(form, build));
            }
            Parser::Definitions(parse) => {
                let builds = parse(self, &form)?.into_iter();
                statements.extend(builds.map(|build| Statement::Definition(form.clone(), build)));
            }
            Declaration(parse) => parse(self, &form)?,
            Parser::TopLevel(parse) if is_at_top_level => parse(self, &form)?,
            Expression(_) if form.name() == "begin" => {
                let inside = self.scan(form.parts())?;
                let prints_each = is_at_top_level
                    && self.dialect().prints_values
                    && !form.keyword.library.family.is_teaching();
                let defines = inside.len() < form.parts().len()
                    || !inside.iter().all(Statement::is_expression);
                match defines || prints_each {
                    true => statements.extend(inside),
                    false => statements.push(Statement::Sequence(form, inside)),
                }
            }
            _ => statements.push(Statement::Expression(form.sexp)),
        }
        Ok(())
    }

    /// The second pass over a body: builds the node of one statement.
    pub(super) fn build(&mut self, statement: Statement) -> Read {
        let (form, built) = match statement {
            Statement::Expression(form) => return self.expression(&form),
            Statement::Refused(form, refusal) => return self.or_refused(&form, Err(refusal)),
            Statement::Definition(form, build) => {
                let built = self.nested(&form.sexp, build);
                (form, built)
            }
            Statement::Sequence(form, inside) => {
                let nodes = self.nested(&form.sexp, |this| this.build_all(inside))?;
                let built = self.tree.add(Kind::Sequence { implicit: false }, form.span, nodes);
                (form, built)
            }
            Statement::Rebinding(_) | Statement::Loaded(_) => {
                return Err(Diagnostic::internal("a body has what only a top level can"));
            }
        };
        let node = self.or_refused(&form.sexp, built)?;
        self.context.keywords.insert(node, form.keyword);
        Ok(node)
    }

    pub(super) fn build_all(&mut self, statements: Vec<Statement>) -> Read<Vec<NodeId>> {
        statements.into_iter().map(|statement| self.build(statement)).collect()
    }

    fn build_body(&mut self, statements: Vec<Statement>, span: Span) -> Read {
        let mut nodes = self.build_all(statements)?;
        nodes.iter().for_each(|&node| self.note_hidden_definitions(node));
        if nodes.last().is_none_or(|&last| self.tree.nodes[last].is_definition()) {
            nodes.push(self.void(span)?);
        }
        self.sequence(nodes, span)
    }

    /// The body of a form that makes a frame; its definitions go into that frame.
    pub(super) fn body(&mut self, forms: &[Sexp]) -> Read {
        self.scoped(|this| {
            let statements = this.scan(forms)?;
            this.build_body(statements, span_of(forms))
        })
    }

    /// The body of a form that makes no frame. With definitions it gets one, as `(let () …)`.
    pub(super) fn block(&mut self, forms: &[Sexp]) -> Read {
        let body = self.body(forms)?;
        self.with_frame_if_needed(body)
    }

    pub(super) fn with_frame_if_needed(&mut self, body: NodeId) -> Read {
        if self.tree.definitions_of_body(body).next().is_none() {
            return Ok(body);
        }
        self.tree.add_binder(building::LET, "let", self.tree.nodes[body].span, &[], vec![body])
    }

    pub(super) fn sequence(&mut self, nodes: Vec<NodeId>, span: Span) -> Read {
        match nodes[..] {
            [only] => Ok(only),
            _ => self.tree.add(Kind::Sequence { implicit: true }, span, nodes),
        }
    }

    /// The name that a top-level definition binds. Outside a module, a macro's marks are dropped.
    pub(super) fn as_defined(&self, name: Symbol) -> Symbol {
        let is_shared = !self.is_in_module() && self.look_up(name).module == self.module;
        if is_shared { name.plain() } else { name }
    }

    pub(super) fn bind_at_top_level(&mut self, name: Symbol, new: Binding) {
        let name = self.as_defined(name);
        // Only macros and core keywords change meaning midway. A defined `amb` holds throughout.
        let is_syntax = |binding: &Binding| match binding {
            Binding::Macro(..) => true,
            Binding::Builtin(it) => {
                tokens::is_keyword(it.name) && libraries::MIT.find(it.name).is_some()
            }
            _ => false,
        };
        let is_in_order = !self.is_in_module()
            && (is_syntax(&new) || self.look_up(name).binding.as_ref().is_some_and(is_syntax));
        let definitions = &mut self.context.environment.namespaces[self.module].definitions;
        let old = definitions.insert(name, new.clone());
        self.rebindings.extend(is_in_order.then_some(Rebinding { name, old, new }));
    }

    /// In Racket, only the module that defines a variable can assign it.
    fn require_assignable(&mut self, name: Name, span: Span) {
        let Resolution { binding, module, is_imported } = self.look_up(name.symbol);
        let why = match binding {
            Some(Binding::Builtin(_)) => "is built in",
            Some(Binding::Global(_)) if is_imported || module != self.module => {
                "belongs to another module"
            }
            _ => return,
        };
        if self.is_in_module() {
            let message = format!("set!: {} {why}, so it cannot be changed", name.symbol);
            self.reject(self.tree.error(span, message));
        }
    }
}
