//! The types of expressions.

use foldhash::HashMap;

use super::coverage::MatchSite;
use super::mismatch::Argument;
use super::{Check, Checker, Need, Value};
use crate::lang::sml::meaning::{Denotation, Representation};
use crate::lang::sml::parse::ast::{Clause, Exp, Expression, Identifier, tuple};
use crate::lang::sml::types::{Form, Tycon, Type};
use crate::syntax::{Span, Symbol};

impl Checker<'_> {
    /// Checks that `expression` has type `wanted`. In a tuple argument, the wrong part is blamed.
    pub(super) fn check(&mut self, expression: &Expression, wanted: Type, need: Need) -> Check<()> {
        if let (Exp::Record(fields), Form::Record(row), Need::Argument(argument)) =
            (&expression.form, self.statics.types.form(wanted), need)
            && argument.part.is_none()
            && fields.iter().map(|&(label, _)| label).eq(row.iter().map(|&(label, _)| label))
        {
            for ((label, field), &(_, wanted)) in fields.iter().zip(row.iter()) {
                let need = Need::Argument(Argument { part: Some(*label), ..argument });
                self.check(field, wanted, need)?;
            }
            return Ok(());
        }
        let found = self.infer(expression)?;
        self.expect(wanted, found, expression.span, need);
        Ok(())
    }

    pub(super) fn infer(&mut self, expression: &Expression) -> Check<Type> {
        let span = expression.span;
        self.statics.sights.reach(self.site(span));
        Ok(match &expression.form {
            Exp::Literal(datum) => self.of_literal(datum, span),
            Exp::Name(identifier) => self.of_name(identifier)?,
            Exp::Selector(label) => {
                let field = self.unknown(span);
                let record = self.having(vec![(*label, field)], span);
                self.function(record, field, span)
            }
            Exp::Record(fields) => {
                let fields = fields.iter().map(|(label, field)| Ok((*label, self.infer(field)?)));
                let fields = fields.collect::<Check<_>>()?;
                self.record(fields, span)
            }
            Exp::List(items) => self.of_items(Tycon::LIST, items, span)?,
            Exp::Vector(items) => self.of_items(Tycon::VECTOR, items, span)?,
            Exp::Sequence(parts) => {
                let nothing = self.unknown(span);
                parts.iter().try_fold(nothing, |_, part| self.infer(part))?
            }
            Exp::Let(declarations, body) => {
                let inside = |this: &mut Self| {
                    this.declarations(declarations).and_then(|()| this.infer(body))
                };
                self.in_new_scope(inside)?.0
            }
            Exp::Apply(function, arguments) => self.of_application(function, arguments)?,
            Exp::Infix(operator, operands) => self.of_infix(operator, operands)?,
            Exp::Typed(inner, written) => {
                let written = self.written(written)?;
                self.check(inner, written, Need::Annotation).map(|()| written)?
            }
            Exp::AndAlso(tests) => self.of_tests(tests, "each side of andalso", span)?,
            Exp::OrElse(tests) => self.of_tests(tests, "each side of orelse", span)?,
            Exp::If(parts) => {
                let [test, yes, no] = &**parts;
                self.of_tests(std::slice::from_ref(test), "the test of an if", test.span)?;
                let result = self.infer(yes)?;
                self.check(no, result, Need::Branch(yes.span)).map(|()| result)?
            }
            Exp::While(parts) => {
                self.of_tests(&parts[..1], "the test of a while", parts[0].span)?;
                self.infer(&parts[1])?;
                self.record(vec![], span)
            }
            Exp::Case(subject, clauses) => {
                let (subject, result) = (self.infer(subject)?, self.unknown(span));
                self.clauses(clauses, &[subject], result, MatchSite::Case(span)).map(|()| result)?
            }
            Exp::Fn(clauses) => {
                let (parameter, result) = (self.unknown(span), self.unknown(span));
                self.clauses(clauses, &[parameter], result, MatchSite::Fn(span))?;
                self.function(parameter, result, span)
            }
            Exp::Raise(raised) => {
                let exception = self.applied(Tycon::EXN, [], raised.span);
                self.check(raised, exception, Need::Fixed("what is raised"))?;
                self.unknown(span)
            }
            Exp::Handle(body, clauses) => {
                let (result, exception) = (self.infer(body)?, self.applied(Tycon::EXN, [], span));
                self.clauses(clauses, &[exception], result, MatchSite::Handle(body.span))
                    .map(|()| result)?
            }
        })
    }

    fn of_name(&mut self, identifier: &Identifier) -> Check<Type> {
        let Some(Value { scheme, meaning }) = self.find(identifier, |it| &it.values)? else {
            let error = self.no_value(identifier)?;
            if self.findings.error.is_none() {
                self.findings.free.push((Symbol::new(&identifier.to_string()), error));
            }
            return Ok(self.unknown(identifier.span));
        };
        if let Denotation::Variable(variable) = meaning {
            self.findings.used.insert(variable.binder);
        }
        self.findings.meanings.insert(self.site(identifier.span), meaning);
        self.instance(scheme, HashMap::default(), identifier.span)
    }

    fn of_items(&mut self, tycon: Tycon, items: &[Expression], span: Span) -> Check<Type> {
        let each = self.unknown(span);
        for item in items {
            self.check(item, each, Need::Item(items[0].span))?;
        }
        Ok(self.applied(tycon, [each], span))
    }

    fn of_tests(&mut self, tests: &[Expression], what: &'static str, span: Span) -> Check<Type> {
        let boolean = self.applied(Tycon::BOOL, [], span);
        tests.iter().try_for_each(|test| self.check(test, boolean, Need::Fixed(what)))?;
        Ok(boolean)
    }

    /// The argument and result types of `of`, or `None` if it cannot be a function's type.
    fn as_function(&mut self, of: Type, span: Span) -> Option<[Type; 2]> {
        if let Form::Function(from, to) = self.statics.types.form(of) {
            return Some([from, to]);
        }
        let [from, to] = [self.unknown(span), self.unknown(span)];
        let function = self.function(from, to, span);
        self.statics.types.unify(of, function).ok().map(|()| [from, to])
    }

    fn of_application(&mut self, function: &Expression, arguments: &[Expression]) -> Check<Type> {
        let mut so_far = self.infer(function)?;
        for (index, expression) in arguments.iter().enumerate() {
            let (wanted, result) = match self.as_function(so_far, function.span.to(expression.span))
            {
                Some([from, to]) => (from, to),
                None => {
                    // In `1 == 2`, the mistake is the operator that does not exist.
                    if let Exp::Name(name) = &expression.form {
                        self.of_name(name)?;
                    }
                    self.report(self.no_function(function.span, index, so_far, expression.span));
                    (self.unknown(expression.span), self.unknown(expression.span))
                }
            };
            let is_curried = matches!(self.statics.types.form(result), Form::Function(..));
            let position = (index > 0 || is_curried).then_some(index + 1);
            let is_last = index + 1 == arguments.len();
            let argument = Argument { function: function.span, position, part: None, is_last };
            self.check(expression, wanted, Need::Argument(argument))?;
            so_far = result;
        }
        Ok(so_far)
    }

    fn of_infix(&mut self, operator: &Identifier, [left, right]: &[Expression; 2]) -> Check<Type> {
        let own = self.of_name(operator)?;
        let [first, second, result] = [(); 3].map(|()| self.unknown(operator.span));
        let pair = self.record(tuple([first, second]), operator.span);
        let wanted = self.function(pair, result, operator.span);
        self.expect(wanted, own, operator.span, Need::Fixed("an infix operator"));
        self.check(left, first, Need::Operand { operator: operator.span, side: "left" })?;
        self.check(right, second, Need::Operand { operator: operator.span, side: "right" })?;
        Ok(result)
    }

    pub(super) fn clauses(
        &mut self,
        clauses: &[Clause],
        subjects: &[Type],
        result: Type,
        purpose: MatchSite,
    ) -> Check<()> {
        let need = match purpose {
            MatchSite::Handle(body) => Need::Handler(body),
            MatchSite::Fun(name) => Need::Result(name),
            MatchSite::Case(_) | MatchSite::Fn(_) | MatchSite::Val(_) => {
                Need::Clause(clauses[0].body.span)
            }
        };
        for clause in clauses {
            self.in_new_scope(|this| {
                for binder in this.patterns(&clause.patterns, subjects)? {
                    this.bind(binder, None, 1);
                }
                this.check(&clause.body, result, need)
            })?;
        }
        let rows = Vec::from_iter(clauses.iter().map(|clause| &clause.patterns[..]));
        self.check_coverage(&rows, purpose);
        Ok(())
    }

    /// Whether `expression` is a syntactic value: it makes no `ref`, so its type may be generic.
    pub(super) fn is_value(&self, expression: &Expression) -> bool {
        let constructs = |name: &Identifier| {
            let constructor =
                self.findings.meanings.get(&self.site(name.span)).and_then(Denotation::constructor);
            constructor.is_some_and(|constructor| constructor.making != Representation::Ref)
        };
        let are_values = |all: &[Expression]| all.iter().all(|each| self.is_value(each));
        match &expression.form {
            Exp::Literal(_) | Exp::Name(_) | Exp::Selector(_) | Exp::Fn(_) => true,
            Exp::Record(fields) => fields.iter().all(|(_, field)| self.is_value(field)),
            Exp::List(items) | Exp::Vector(items) => are_values(items),
            Exp::Typed(inner, _) => self.is_value(inner),
            Exp::Infix(operator, operands) => constructs(operator) && are_values(&**operands),
            Exp::Apply(function, arguments) => {
                matches!(&function.form, Exp::Name(it) if constructs(it)) && are_values(arguments)
            }
            _ => false,
        }
    }
}
