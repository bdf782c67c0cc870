//! Standard ML's expressions → nodes of the shared tree.

use super::patterns::{Head, PatternPlace};
use super::{Lower, Lowering, Names, builtin_named};
use crate::lang::sml::basis;
use crate::lang::sml::meaning::{Denotation, Representation};
use crate::lang::sml::parse::ast::{Clause, Exp, Expression, Identifier, Pat, Pattern, tuple};
use crate::syntax::{
    self, ClauseOf, ControlForm, Datum, IfForm, Kind, LastPart, LetForm, Name, NodeId, Patterns,
    Piece, ScopeKind, Span, Symbol, Tree,
};

const SEQUENCE: Kind = Kind::Sequence { implicit: false };

impl Lowering<'_> {
    pub fn expression(&mut self, expression: &Expression) -> Lower {
        let span = expression.span;
        match &expression.form {
            &Exp::Literal(Datum::Symbol(word)) => self.lacking(word, span),
            Exp::Literal(datum) => self.tree.add_literal(datum.clone(), span),
            Exp::Name(identifier) => self.name(identifier),
            Exp::Selector(label) => self.selection(*label, span, vec![], span),
            Exp::Record(fields) => {
                let fields =
                    fields.iter().map(|(label, field)| Ok((*label, self.expression(field)?)));
                let fields = fields.collect::<Lower<_>>()?;
                self.record(fields, span)
            }
            Exp::List(_) if let Some(list) = self.constant(expression) => {
                self.tree.add_literal(list, span)
            }
            Exp::List(items) => {
                self.all(items).and_then(|items| self.call(basis::LIST, items, span))
            }
            Exp::Vector(items) => {
                self.all(items).and_then(|items| self.call(basis::VECTOR, items, span))
            }
            Exp::Sequence(parts) => self.form(SEQUENCE, parts, span),
            Exp::Let(declarations, body) => self.let_in_end(declarations, body, span),
            Exp::Apply(function, arguments) => self.application(function, arguments, span),
            Exp::Infix(operator, operands) => self.infix(operator, operands, span),
            Exp::Typed(inner, _) => self.expression(inner),
            Exp::AndAlso(tests) => self.form(Kind::And(LastPart::InTailPosition), tests, span),
            Exp::OrElse(tests) => self.form(Kind::Or(LastPart::InTailPosition), tests, span),
            Exp::If(parts) => self.form(Kind::If(IfForm::If), &**parts, span),
            Exp::While(parts) => self.while_loop(parts, span),
            Exp::Case(subject, clauses) => {
                let mut parts = vec![self.expression(subject)?];
                parts.extend(self.clauses(clauses, ClauseOf::Match, "case")?);
                self.tree.add(Kind::Match { subjects: 1, keyword: "case" }, span, parts)
            }
            Exp::Fn(clauses) => {
                let clauses =
                    self.clauses(clauses, ClauseOf::Function { in_header: false }, Tree::NO_LABEL)?;
                self.function(clauses, span)
            }
            Exp::Raise(raised) => self
                .expression(raised)
                .and_then(|raised| self.call(basis::RAISE, vec![raised], span)),
            Exp::Handle(body, clauses) => self.handler(body, clauses, span),
        }
    }

    fn all(&mut self, expressions: &[Expression]) -> Lower<Vec<NodeId>> {
        expressions.iter().map(|each| self.expression(each)).collect()
    }

    fn form(&mut self, kind: Kind, parts: &[Expression], span: Span) -> Lower {
        self.all(parts).and_then(|parts| self.tree.add(kind, span, parts))
    }

    /// The value of a constant or a list of constants, which takes no step to make, or else `None`.
    fn constant(&self, expression: &Expression) -> Option<Datum> {
        match &expression.form {
            Exp::Literal(Datum::Symbol(_)) => None,
            Exp::Literal(datum) => Some(datum.clone()),
            Exp::List(items) => Some(Datum::List(
                items.iter().map(|item| self.constant(item)).collect::<Option<_>>()?,
                None,
            )),
            Exp::Name(name)
                if let Representation::Constant(datum) =
                    &self.meaning(name)?.constructor()?.making =>
            {
                Some(datum.clone())
            }
            _ => None,
        }
    }

    fn selection(&mut self, label: Symbol, at: Span, record: Vec<NodeId>, span: Span) -> Lower {
        let label = self.tree.add_literal(Datum::Symbol(label), at.before())?;
        self.call(basis::SELECT, [vec![label], record].concat(), span)
    }

    fn application(
        &mut self,
        function: &Expression,
        arguments: &[Expression],
        span: Span,
    ) -> Lower {
        if let Some(slot) = self.computed_slot(function, arguments)? {
            return Ok(slot);
        }
        let arity = match (&function.form, &self.names) {
            (Exp::Name(name), Names::Checked | Names::OfRule(_)) => {
                self.meaning(name).map_or(1, |it| it.arity())
            }
            _ => 1,
        };
        let (first, others) = arguments.split_at(arity.min(arguments.len()));
        let first_span = self.before_argument(span, others.first());
        let first = self.all(first)?;
        let mut call = match function.form {
            Exp::Selector(label) => self.selection(label, function.span, first, first_span)?,
            _ => self
                .expression(function)
                .and_then(|it| self.tree.add(Kind::Call, first_span, [vec![it], first].concat()))?,
        };
        for (index, argument) in others.iter().enumerate() {
            let parts = vec![call, self.expression(argument)?];
            let so_far = self.before_argument(span, others.get(index + 1));
            call = self.tree.add(Kind::Call, so_far, parts)?;
        }
        Ok(call)
    }

    /// The span of the application `whole`, cut off before `argument` and its opening parentheses.
    fn before_argument(&self, whole: Span, argument: Option<&Expression>) -> Span {
        let Some(argument) = argument else { return whole };
        let text = self.tree.sources.text(Span { end: argument.span.start, ..whole });
        let length = text.trim_end_matches(|c: char| c == '(' || c.is_whitespace()).len();
        Span { end: whole.start + length as u32, ..whole }
    }

    fn infix(&mut self, operator: &Identifier, operands: &[Expression; 2], span: Span) -> Lower {
        let on_operands = match self.meaning(operator) {
            Some(Denotation::Builtin { id, .. }) => {
                basis::entries()[id.index()].takes_operands().then_some(id)
            }
            Some(Denotation::Constructor(constructor))
                if constructor.making == Representation::Cons =>
            {
                Some(builtin_named("::")?)
            }
            _ => None,
        };
        if let Some(builtin) = on_operands {
            return self.form(Kind::Operator(builtin), operands, span);
        }
        let operands = tuple(self.all(operands)?);
        let parts = vec![self.name(operator)?, self.record(operands, span)?];
        self.tree.add(Kind::Call, span, parts)
    }

    pub(super) fn clauses(
        &mut self,
        clauses: &[Clause],
        of: ClauseOf,
        label: &str,
    ) -> Lower<Vec<NodeId>> {
        let is_in_header = of == ClauseOf::Function { in_header: true };
        let place = if is_in_header { PatternPlace::Atom } else { PatternPlace::Anywhere };
        let clause = |clause: &Clause| {
            let mut head = self.patterns(&clause.patterns, place)?;
            head.patterns.clause_of = of;
            let body = self.expression(&clause.body)?;
            self.clause(head, label, body, clause.span)
        };
        clauses.iter().map(clause).collect()
    }

    pub(super) fn clause(&mut self, head: Head, label: &str, body: NodeId, span: Span) -> Lower {
        let Head { patterns, variables, mentions } = head;
        let patterns = Patterns { can_bind_by_name: true, ..patterns };
        let kind = Kind::PatternClause(self.tree.add_patterns(patterns));
        self.tree.add_binder(kind, label, span, &variables, [mentions, vec![body]].concat())
    }

    pub(super) fn function(&mut self, clauses: Vec<NodeId>, span: Span) -> Lower {
        let function = self.tree.add(Kind::CaseLambda, span, clauses.clone())?;
        for (index, clause) in clauses.into_iter().enumerate() {
            if let Some(scope) = self.tree.scope_mut(clause) {
                (scope.kind, scope.is_curried) = (ScopeKind::Procedure, true);
                scope.first_of_cases = (index == 0).then_some(function);
            }
        }
        Ok(function)
    }

    fn handler(&mut self, body: &Expression, clauses: &[Clause], span: Span) -> Lower {
        let body = self.expression(body)?;
        let of_clauses = clauses[0].span.to(span.after());
        let mut clauses = self.clauses(clauses, ClauseOf::Match, "handle")?;
        let raised = Name { symbol: Symbol::unique("other"), span: span.after() };
        let takes_all = |&clause: &NodeId| {
            let first = self.tree.patterns_of(clause).and_then(|patterns| patterns.each.first());
            matches!(first, Some(syntax::Pattern::Anything | syntax::Pattern::Variable(_)))
        };
        if !clauses.iter().any(takes_all) {
            let other = self.tree.add_reference(raised)?;
            let again = self.call(basis::RAISE, vec![other], raised.span)?;
            let written = vec![vec![Piece::Variable(0)]];
            let each = vec![syntax::Pattern::Variable(0)];
            let anything = Patterns { each, written, ..Patterns::default() };
            let head = Head { patterns: anything, variables: vec![raised], mentions: vec![] };
            clauses.push(self.clause(head, "handle", again, raised.span)?);
        }
        let parts = [vec![self.slot(0, raised)?], clauses].concat();
        let choice =
            self.tree.add(Kind::Match { subjects: 1, keyword: "handle" }, of_clauses, parts)?;
        let kind = Kind::Control(ControlForm::WithHandlers);
        self.tree.add_binder(kind, "handle", span, &[raised], vec![body, choice])
    }

    /// Makes `let fun while' () = if test then (body; while' ()) else () in while' () end`.
    fn while_loop(&mut self, [test, body]: &[Expression; 2], span: Span) -> Lower {
        let name = Name { symbol: Symbol::unique("while'"), span: span.before() };
        let call = |this: &mut Self| {
            let operator = this.tree.add_reference(name)?;
            let unit = this.tree.add_literal(Datum::Void, name.span)?;
            this.tree.add(Kind::Call, span, vec![operator, unit])
        };
        let turn = vec![self.expression(body)?, call(self)?];
        let parts = vec![
            self.expression(test)?,
            self.tree.add(SEQUENCE, body.span, turn)?,
            self.tree.add_literal(Datum::Void, name.span)?,
        ];
        let choice = self.tree.add(Kind::If(IfForm::If), span, parts)?;

        let mut unit =
            self.patterns(&[Pattern { form: Pat::Record(vec![]), span }], PatternPlace::Atom)?;
        unit.patterns.clause_of = ClauseOf::Function { in_header: true };
        let clause = self.clause(unit, Tree::NO_LABEL, choice, span)?;
        let function = self.function(vec![clause], span)?;
        let definition = self.tree.add_definition(name, function, span)?;
        let start = call(self)?;
        let kind = Kind::Let { form: LetForm::Recursive, continued: false };
        self.tree.add_recursive(kind, "while", span, vec![definition], start)
    }
}
