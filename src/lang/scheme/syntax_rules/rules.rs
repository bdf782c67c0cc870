//! Reading `syntax-rules`. Its mistakes are reported here, whether or not the macro is ever used.

use foldhash::HashMap;

use crate::lang::sexp::{Item, Sexp};
use crate::syntax::{Datum, Diagnostic, Name, RuleNames, Symbol, Tree};

type Read<T> = Result<T, Diagnostic>;

pub struct Macro {
    pub name: Symbol,
    pub rules: Vec<Rule>,
    /// Whether the macro is stepex's own, and so is in none of the user's files.
    pub is_built_in: bool,
}

pub struct Rule {
    /// The pattern as it was written.
    pub source: Sexp,
    pub pattern: Pattern,
    pub template: Template,
    pub names: RuleNames,
}

pub enum Pattern {
    Wildcard,
    Variable(Symbol),
    /// A literal such as `else`, which matches a name that has the same binding.
    Literal(Symbol),
    Atom(Datum),
    List(Items, Option<Box<Pattern>>),
    Vector(Items),
}

/// The items of a pattern such as `(a b ... c)`, split around the item that an ellipsis repeats.
#[derive(Default)]
pub struct Items {
    pub before: Vec<Pattern>,
    pub repeated: Option<Repeated>,
    pub after: Vec<Pattern>,
}

pub struct Repeated {
    pub pattern: Box<Pattern>,
    pub variables: Vec<Symbol>,
}

pub enum Template {
    Variable {
        name: Symbol,
        /// Whether the template may insert the same form more than once, so that the code grows.
        is_copy: bool,
    },
    /// A name or an atom of the template's own.
    Own(Sexp),
    /// The list as it was written, its items, and what follows the dot.
    List(Sexp, Vec<Element>, Option<Box<Template>>),
    Vector(Sexp, Vec<Element>),
}

/// An item of a template, with the ellipses that follow it.
pub struct Element {
    pub template: Template,
    /// For each ellipsis, outermost first, the pattern variables that it iterates over.
    pub repeats: Vec<Vec<Symbol>>,
}

struct RuleReader<'a> {
    tree: &'a Tree,
    literals: &'a [Symbol],
    ellipsis: Option<&'static str>,
    /// The pattern's variables in order, and how many ellipses each is under.
    variables: Vec<Symbol>,
    depths: HashMap<Symbol, usize>,
    /// The variables that the template has mentioned so far.
    mentioned: Vec<Symbol>,
    own_names: Vec<Name>,
}

impl Macro {
    /// Reads `(syntax-rules [ELLIPSIS] (LITERAL …) (PATTERN TEMPLATE) …)`.
    pub fn read(tree: &Tree, name: Symbol, form: &Sexp) -> Read<Macro> {
        let malformed = || {
            let shape = "(syntax-rules (LITERAL …) (PATTERN TEMPLATE) …)";
            tree.error(form.written_at(), format!("malformed syntax-rules: expected {shape}"))
        };
        let (ellipsis, literals, rules) = match form.list() {
            Some([_, own, literals, rules @ ..]) if own.name().is_some() => {
                (own.word(), literals, rules)
            }
            Some([_, literals, rules @ ..]) => ("...", literals, rules),
            _ => return Err(malformed()),
        };
        let literals = literals.list().ok_or_else(malformed)?.iter();
        let literals = literals.map(|it| Ok(it.name().ok_or_else(malformed)?.symbol));
        let literals = literals.collect::<Read<Vec<_>>>()?;
        let rule = |rule: &Sexp| match rule.list() {
            Some([pattern, template]) => Rule::read(tree, pattern, template, &literals, ellipsis),
            _ => Err(tree
                .error(rule.written_at(), "expected a rule: (PATTERN TEMPLATE)")
                .help("a template of several forms needs a begin around them")),
        };
        Ok(Macro { name, rules: rules.iter().map(rule).collect::<Read<_>>()?, is_built_in: false })
    }
}

impl Rule {
    pub fn read(
        tree: &Tree,
        source: &Sexp,
        template: &Sexp,
        literals: &[Symbol],
        ellipsis: &'static str,
    ) -> Read<Rule> {
        let (Item::List(items, tail), Some(_)) = (&source.item, source.first()) else {
            let message = "expected a pattern that starts with the macro's name or _";
            return Err(tree.error(source.written_at(), message));
        };
        let is_literal = literals.iter().any(|literal| literal.as_str() == ellipsis);
        let mut reader = RuleReader {
            tree,
            literals,
            ellipsis: (!is_literal).then_some(ellipsis),
            variables: vec![],
            depths: HashMap::default(),
            mentioned: vec![],
            own_names: vec![],
        };
        let mut items = reader.items(&items[1..], 0)?;
        items.before.insert(0, Pattern::Wildcard);
        let pattern = Pattern::List(items, reader.tail(tail.as_deref(), 0)?);
        let span = template.written_at();
        let template = reader.template(template, 0)?;
        let variables = reader.variables.iter().map(|variable| variable.plain()).collect();
        let names = RuleNames { template: span, variables, own: reader.own_names };
        Ok(Rule { source: source.clone(), pattern, template, names })
    }
}

impl RuleReader<'_> {
    fn is_ellipsis(&self, form: &Sexp) -> bool {
        form.name().is_some_and(|name| Some(name.symbol.as_str()) == self.ellipsis)
    }

    fn mistake<T>(&self, form: &Sexp, message: impl Into<String>) -> Read<T> {
        Err(self.tree.error(form.written_at(), message))
    }

    /// Reads a pattern that is under `depth` ellipses.
    fn pattern(&mut self, form: &Sexp, depth: usize) -> Read<Pattern> {
        Ok(match &form.item {
            Item::Word(name) if self.literals.contains(name) => Pattern::Literal(*name),
            Item::Word(_) if self.is_ellipsis(form) => {
                return self.mistake(form, "expected a pattern before this ellipsis");
            }
            Item::Word(_) if form.word() == "_" => Pattern::Wildcard,
            Item::Word(name) => {
                if self.depths.insert(*name, depth).is_some() {
                    return self.mistake(form, format!("{name} stands twice in this pattern"));
                }
                self.variables.push(*name);
                Pattern::Variable(*name)
            }
            Item::Atom(datum) => Pattern::Atom(datum.clone()),
            Item::List(items, tail) => {
                Pattern::List(self.items(items, depth)?, self.tail(tail.as_deref(), depth)?)
            }
            Item::Vector(items) => Pattern::Vector(self.items(items, depth)?),
        })
    }

    fn tail(&mut self, tail: Option<&Sexp>, depth: usize) -> Read<Option<Box<Pattern>>> {
        tail.map(|tail| self.pattern(tail, depth).map(Box::new)).transpose()
    }

    fn items(&mut self, mut forms: &[Sexp], depth: usize) -> Read<Items> {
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

    fn template(&mut self, form: &Sexp, depth: usize) -> Read<Template> {
        Ok(match &form.item {
            Item::Word(name) if let Some(&needed) = self.depths.get(name) => {
                if needed > depth {
                    let message =
                        format!("{name} stands for several forms, so an ellipsis must follow it");
                    return self.mistake(form, message);
                }
                let is_copy = needed < depth || self.mentioned.contains(name);
                self.mentioned.push(*name);
                Template::Variable { name: *name, is_copy }
            }
            Item::Word(_) if self.is_ellipsis(form) => {
                return self.mistake(form, "expected a template before this ellipsis");
            }
            Item::Word(name) => {
                self.own_names.push(Name { symbol: name.plain(), span: form.written_at() });
                Template::Own(form.clone())
            }
            Item::Atom(_) => Template::Own(form.clone()),
            // In `(... template)`, an ellipsis is a name like any other.
            Item::List(items, None)
                if let [mark, inner] = &items[..]
                    && self.is_ellipsis(mark) =>
            {
                let ellipsis = self.ellipsis.take();
                let inner = self.template(inner, depth);
                self.ellipsis = ellipsis;
                inner?
            }
            Item::List(items, tail) => {
                let tail = tail.as_deref().map(|tail| self.template(tail, depth)).transpose()?;
                Template::List(form.clone(), self.elements(items, depth)?, tail.map(Box::new))
            }
            Item::Vector(items) => Template::Vector(form.clone(), self.elements(items, depth)?),
        })
    }

    fn elements(&mut self, mut forms: &[Sexp], depth: usize) -> Read<Vec<Element>> {
        let mut elements = vec![];
        while let [form, rest @ ..] = forms {
            let ellipses = rest.iter().take_while(|each| self.is_ellipsis(each)).count();
            let template = self.template(form, depth + ellipses)?;
            let mut repeats = vec![];
            for (index, ellipsis) in rest[..ellipses].iter().enumerate() {
                let mut variables = vec![];
                self.add_running(&template, ellipses - 1 - index, &mut variables);
                if variables.is_empty() {
                    let message = "nothing before this ellipsis stands for several forms";
                    return self.mistake(ellipsis, message);
                }
                repeats.push(variables);
            }
            elements.push(Element { template, repeats });
            forms = &rest[ellipses..];
        }
        Ok(elements)
    }

    /// Collects the variables that still stand for several forms, `inner` ellipses further out.
    fn add_running(&self, template: &Template, inner: usize, variables: &mut Vec<Symbol>) {
        let (elements, tail) = match template {
            Template::Variable { name, .. }
                if self.depths[name] > inner && !variables.contains(name) =>
            {
                return variables.push(*name);
            }
            Template::Variable { .. } | Template::Own(_) => return,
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
