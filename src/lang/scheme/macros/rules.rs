//! Reading `syntax-rules`. Its mistakes are reported here, whether or not the macro is ever used.

use std::collections::HashMap;
use std::rc::Rc;

use super::scopes::ScopeId;
use super::syntax::{Identifier, Shape, Syntax};
use super::{Expand, Pass};
use crate::syntax::{Datum, Name, RuleNames, Symbol};

pub struct Macro {
    pub name: Symbol,
    /// Where it was defined, which gives its names their meanings.
    pub scope: ScopeId,
    pub rules: Vec<Rule>,
    pub is_built_in: bool,
}

pub struct Rule {
    /// The pattern as it was written.
    pub source: Syntax,
    pub pattern: Pattern,
    pub template: Template,
    pub names: RuleNames,
}

pub enum Pattern {
    Wildcard,
    Variable(Identifier),
    /// It fits a name that means the same.
    Literal(Identifier),
    Atom(Rc<Datum>),
    List(Items, Option<Box<Pattern>>),
    Vector(Items),
}

/// `a b … c`: those before the one that is repeated, that one, and those after it.
#[derive(Default)]
pub struct Items {
    pub before: Vec<Pattern>,
    pub repeated: Option<Repeated>,
    pub after: Vec<Pattern>,
}

pub struct Repeated {
    pub pattern: Box<Pattern>,
    pub variables: Vec<Identifier>,
}

pub enum Template {
    Variable(Identifier),
    /// A name or an atom of the template's own.
    Own(Syntax),
    /// The list as it was written, its items, and what follows the dot.
    List(Syntax, Vec<Element>, Option<Box<Template>>),
    Vector(Syntax, Vec<Element>),
}

/// An item of a template, with the ellipses that follow it.
pub struct Element {
    pub template: Template,
    /// For each ellipsis, outermost first, the variables that it runs through.
    pub repeats: Vec<Vec<Identifier>>,
}

struct RuleReader<'a, 'p> {
    pass: &'a Pass<'p>,
    literals: &'a [Identifier],
    ellipsis: Option<Symbol>,
    /// The pattern's variables in order, and how many ellipses each is under.
    variables: Vec<Identifier>,
    depths: HashMap<Identifier, usize>,
    own_names: Vec<Name>,
}

impl Pass<'_> {
    /// `(syntax-rules [ELLIPSIS] (LITERAL …) (PATTERN TEMPLATE) …)`
    pub(super) fn syntax_rules(
        &self,
        name: Symbol,
        form: &Syntax,
        scope: ScopeId,
    ) -> Expand<Macro> {
        let malformed = || {
            let shape = "(syntax-rules (LITERAL …) (PATTERN TEMPLATE) …)";
            self.error(form.written_at(), format!("malformed syntax-rules: expected {shape}"))
        };
        let (ellipsis, literals, rules) = match form.list() {
            Some([_, own, literals, rules @ ..]) if let Some(own) = own.name() => {
                (own.symbol, literals, rules)
            }
            Some([_, literals, rules @ ..]) => (Symbol::new("..."), literals, rules),
            _ => return Err(malformed()),
        };
        let literals = literals
            .list()
            .and_then(|all| all.iter().map(Syntax::name).collect::<Option<Vec<_>>>());
        let literals = literals.ok_or_else(malformed)?;
        let rule = |rule: &Syntax| match rule.list() {
            Some([pattern, template]) => self.rule(pattern, template, &literals, ellipsis),
            _ => Err(self
                .error(rule.written_at(), "expected a rule: (PATTERN TEMPLATE)")
                .help("a template of several forms needs a begin around them")),
        };
        Ok(Macro {
            name,
            scope,
            rules: rules.iter().map(rule).collect::<Expand<_>>()?,
            is_built_in: false,
        })
    }

    pub(super) fn rule(
        &self,
        source: &Syntax,
        template: &Syntax,
        literals: &[Identifier],
        ellipsis: Symbol,
    ) -> Expand<Rule> {
        let (Shape::List(items, tail), Some(_)) = (&source.shape, source.head()) else {
            return Err(self.error(
                source.written_at(),
                "expected a pattern that starts with the macro's name or _",
            ));
        };
        let is_literal = literals.iter().any(|literal| literal.symbol == ellipsis);
        let ellipsis = (!is_literal).then_some(ellipsis);
        let mut reader = RuleReader {
            pass: self,
            literals,
            ellipsis,
            variables: vec![],
            depths: HashMap::new(),
            own_names: vec![],
        };
        let mut items = reader.items(&items[1..], 0)?;
        items.before.insert(0, Pattern::Wildcard);
        let pattern = Pattern::List(items, reader.tail(tail.as_deref(), 0)?);
        let span = template.written_at();
        let template = reader.template(template, 0)?;
        let variables = reader.variables.iter().map(|variable| variable.symbol).collect();
        let names = RuleNames { template: span, variables, own: reader.own_names };
        Ok(Rule { source: source.clone(), pattern, template, names })
    }
}

impl RuleReader<'_, '_> {
    fn is_ellipsis(&self, form: &Syntax) -> bool {
        form.name().is_some_and(|name| Some(name.symbol) == self.ellipsis)
    }

    fn mistake<T>(&self, form: &Syntax, message: impl Into<String>) -> Expand<T> {
        Err(self.pass.error(form.written_at(), message))
    }

    /// `depth` counts the ellipses that it is under.
    fn pattern(&mut self, form: &Syntax, depth: usize) -> Expand<Pattern> {
        Ok(match &form.shape {
            Shape::Name(name) if self.literals.contains(name) => Pattern::Literal(*name),
            Shape::Name(_) if self.is_ellipsis(form) => {
                return self.mistake(form, "expected a pattern before this ellipsis");
            }
            Shape::Name(_) if form.word() == "_" => Pattern::Wildcard,
            Shape::Name(name) => {
                if self.depths.insert(*name, depth).is_some() {
                    return self
                        .mistake(form, format!("{} stands twice in this pattern", name.symbol));
                }
                self.variables.push(*name);
                Pattern::Variable(*name)
            }
            Shape::Variable(_) => Pattern::Wildcard,
            Shape::Atom(datum) => Pattern::Atom(datum.clone()),
            Shape::List(items, tail) => {
                Pattern::List(self.items(items, depth)?, self.tail(tail.as_deref(), depth)?)
            }
            Shape::Vector(items) => Pattern::Vector(self.items(items, depth)?),
        })
    }

    fn tail(&mut self, tail: Option<&Syntax>, depth: usize) -> Expand<Option<Box<Pattern>>> {
        tail.map(|tail| self.pattern(tail, depth).map(Box::new)).transpose()
    }

    fn items(&mut self, mut forms: &[Syntax], depth: usize) -> Expand<Items> {
        let mut items = Items::default();
        while let [form, rest @ ..] = forms {
            forms = rest;
            if let [ellipsis, rest @ ..] = rest
                && self.is_ellipsis(ellipsis)
            {
                if items.repeated.is_some() {
                    return self
                        .mistake(ellipsis, "a list in a pattern can have only one ellipsis");
                }
                let first = self.variables.len();
                let pattern = Box::new(self.pattern(form, depth + 1)?);
                items.repeated =
                    Some(Repeated { pattern, variables: self.variables[first..].to_vec() });
                forms = rest;
            } else if items.repeated.is_some() {
                items.after.push(self.pattern(form, depth)?);
            } else {
                items.before.push(self.pattern(form, depth)?);
            }
        }
        Ok(items)
    }

    fn template(&mut self, form: &Syntax, depth: usize) -> Expand<Template> {
        Ok(match &form.shape {
            Shape::Name(name) if let Some(&needed) = self.depths.get(name) => {
                if needed > depth {
                    let message = format!(
                        "{} stands for several forms, so an ellipsis must follow it",
                        name.symbol
                    );
                    return self.mistake(form, message);
                }
                Template::Variable(*name)
            }
            Shape::Name(_) if self.is_ellipsis(form) => {
                return self.mistake(form, "expected a template before this ellipsis");
            }
            Shape::Name(name) => {
                self.own_names.push(Name { symbol: name.symbol, span: form.written_at() });
                Template::Own(form.clone())
            }
            Shape::Variable(_) | Shape::Atom(_) => Template::Own(form.clone()),
            // In `(... template)`, an ellipsis is a name like any other.
            Shape::List(items, None)
                if let [mark, inner] = &items[..]
                    && self.is_ellipsis(mark) =>
            {
                let ellipsis = self.ellipsis.take();
                let inner = self.template(inner, depth);
                self.ellipsis = ellipsis;
                inner?
            }
            Shape::List(items, tail) => {
                let tail = tail.as_deref().map(|tail| self.template(tail, depth)).transpose()?;
                Template::List(form.clone(), self.elements(items, depth)?, tail.map(Box::new))
            }
            Shape::Vector(items) => Template::Vector(form.clone(), self.elements(items, depth)?),
        })
    }

    fn elements(&mut self, mut forms: &[Syntax], depth: usize) -> Expand<Vec<Element>> {
        let mut elements = vec![];
        while let [form, rest @ ..] = forms {
            let ellipses = rest.iter().take_while(|each| self.is_ellipsis(each)).count();
            let template = self.template(form, depth + ellipses)?;
            let mut repeats = vec![];
            for (index, ellipsis) in rest[..ellipses].iter().enumerate() {
                let mut variables = vec![];
                self.add_running(&template, ellipses - 1 - index, &mut variables);
                if variables.is_empty() {
                    return self.mistake(
                        ellipsis,
                        "nothing before this ellipsis stands for several forms",
                    );
                }
                repeats.push(variables);
            }
            elements.push(Element { template, repeats });
            forms = &rest[ellipses..];
        }
        Ok(elements)
    }

    /// The variables that still stand for several forms outside so many ellipses around `template`.
    fn add_running(&self, template: &Template, inner: usize, variables: &mut Vec<Identifier>) {
        let (elements, tail) = match template {
            Template::Variable(name) if self.depths[name] > inner && !variables.contains(name) => {
                return variables.push(*name);
            }
            Template::Variable(_) | Template::Own(_) => return,
            Template::List(_, elements, tail) => (elements, tail.as_deref()),
            Template::Vector(_, elements) => (elements, None),
        };
        for Element { template, repeats } in elements {
            self.add_running(template, inner + repeats.len(), variables);
        }
        if let Some(tail) = tail {
            self.add_running(tail, inner, variables);
        }
    }
}
