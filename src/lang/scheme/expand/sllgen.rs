//! The forms of `sllgen`. `../sllgen/` does their work.

use std::rc::Rc;

use foldhash::HashMap;

use super::forms::Parser::{Definitions, Expression};
use super::{Build, Expander, Export, Form, Item, ModuleId, Read, Sexp, Use, datatypes, form};
use crate::lang::scheme::dialect::Writing;
use crate::lang::scheme::sllgen::grammar::Grammar;
use crate::lang::scheme::sllgen::procedures::{Generated, Parser};
use crate::lang::scheme::sllgen::scanner::Scanner;
use crate::lang::scheme::sllgen::table::Table;
use crate::lang::scheme::sllgen::{Mistake, Numbering};
use crate::lang::token::require_distinct;
use crate::syntax::{Datum, Diagnostic, Kind, Name, Symbol};

const BOTH: &str = "a lexical specification and a grammar";

pub(super) const FORMS: &[Form] = &[
    form("sllgen:make-define-datatypes", BOTH, Definitions(define_datatypes)),
    form("sllgen:list-define-datatypes sllgen:show-define-datatypes", BOTH, Expression(listing)),
    form(
        "sllgen:make-string-scanner sllgen:make-string-parser sllgen:make-stream-parser",
        BOTH,
        Expression(procedure),
    ),
];

/// What the expander remembers for `sllgen`.
#[derive(Clone, Default)]
pub struct Sllgen {
    /// The data of each `(define NAME 'DATA)` of `#lang eopl`. As in Racket, any module can name
    /// them, and the latest definition of a name counts.
    quotations: HashMap<Symbol, (Name, Sexp)>,
    numberings: HashMap<ModuleId, Numbering>,
    pub generated: Vec<Rc<Generated>>,
}

impl Sllgen {
    /// Notes a definition, in case it is of a specification.
    pub(super) fn note(&mut self, name: Name, value: &Sexp) {
        self.quotations
            .extend(quoted(value).map(|data| (name.symbol.plain(), (name, data.clone()))));
    }
}

fn quoted(form: &Sexp) -> Option<&Sexp> {
    if let ("quote", Some([_, data])) = (form.head(), form.list()) { Some(data) } else { None }
}

fn define_datatypes(this: &mut Expander, form: &Use) -> Read<Vec<Build>> {
    let (grammar, definitions) = this.datatypes_of(form)?;
    let constructors = grammar.productions.iter().map(|production| production.constructor);
    require_distinct(&this.tree, &Vec::from_iter(constructors))?;
    let keyword = Export { name: "define-datatype", ..form.keyword };
    let of_datatype = Form::of(keyword).ok_or_else(|| Diagnostic::internal("a form is missing"))?;
    let define = |definition: &Datum| {
        let sexp = this.with_own_text(&as_code(definition, &form.sexp))?;
        datatypes::datatype(this, &Use { sexp, span: form.span, keyword, form: of_datatype })
    };
    definitions.iter().map(define).collect()
}

fn as_code(datum: &Datum, place: &Sexp) -> Sexp {
    place.with(match datum {
        Datum::Symbol(symbol) => Item::Word(*symbol),
        Datum::List(items, _) => {
            Item::List(items.iter().map(|item| as_code(item, place)).collect(), None)
        }
        atom => Item::Atom(atom.clone()),
    })
}

fn listing(this: &mut Expander, form: &Use) -> Read {
    let (_, definitions) = this.datatypes_of(form)?;
    let list = this.tree.add_literal(Datum::List(definitions, None), form.span)?;
    if form.name() == "sllgen:list-define-datatypes" {
        return Ok(list);
    }
    let print = this.builtin_literal("eopl:pretty-print", form.span)?;
    this.call_of_builtin("for-each", form.span, &[print, list])
}

fn procedure(this: &mut Expander, form: &Use) -> Read {
    let (words, grammar) = this.specifications(form)?;
    let parser = match form.name() {
        "sllgen:make-string-scanner" => None,
        _ => Some(this.parser(form, &grammar)?),
    };
    let class = this.numbering().next("literal-string");
    let scanner = Scanner::new(&words, &grammar.literals(), class).map_err(|it| this.error(it))?;
    let constant = this.tree.add_constant(Datum::Void);
    let text = crate::lang::scheme::write::text_of(&form.sexp, Writing::R5rs, usize::MAX, &|it| it);
    let generated = Generated { constant, text: Symbol::new(&text), scanner, parser };
    this.context.sllgen.generated.push(Rc::new(generated));
    this.tree.add(Kind::Literal(constant), form.span, vec![])
}

impl Expander {
    fn numbering(&mut self) -> &mut Numbering {
        self.context.sllgen.numberings.entry(self.module).or_default()
    }

    fn error(&self, Mistake { span, message, help }: Mistake) -> Diagnostic {
        Diagnostic { help, ..self.tree.error(span, message) }
    }

    fn specifications(&mut self, form: &Use) -> Read<(Sexp, Grammar)> {
        let [words, grammar] = form.parts() else { return Err(self.malformed(form)) };
        let mut data = |part: &Sexp, what: &str| {
            let named =
                part.name().and_then(|it| self.context.sllgen.quotations.get(&it.symbol.plain()));
            self.tree.mentions.read_early.extend(named.map(|(binder, _)| binder.span));
            named.map(|(_, data)| data).or(quoted(part)).cloned().ok_or_else(|| {
                let help = "it must be a quotation, or a name that (define NAME '…) has defined";
                self.tree
                    .error(part.span, format!("{}: bad {what} specification", form.name()))
                    .help(help)
            })
        };
        let (words, grammar) = (data(words, "scanner")?, data(grammar, "grammar")?);
        Ok((words, Grammar::read(&grammar).map_err(|it| self.error(it))?))
    }

    fn datatypes_of(&mut self, form: &Use) -> Read<(Grammar, Vec<Datum>)> {
        let (words, grammar) = self.specifications(form)?;
        let definitions = Scanner::new(&words, &[], Symbol::new("literal-string"))
            .and_then(|scanner| grammar.datatypes(&scanner, self.numbering()));
        Ok((grammar, definitions.map_err(|it| self.error(it))?))
    }

    fn parser(&mut self, form: &Use, grammar: &Grammar) -> Read<Parser> {
        let table = Table::new(grammar, self.numbering()).map_err(|it| self.error(it))?;
        let mut constructors = vec![];
        for &name in &table.constructors {
            if self.look_up(name.symbol).binding.is_none() {
                let help = "sllgen:make-define-datatypes defines the constructors of a grammar";
                let message =
                    format!("{}: the constructor {} is not defined", form.name(), name.symbol);
                return Err(self.tree.error(name.span, message).help(help));
            }
            let Some(global) = self.reference(name)?.global() else {
                return self.lacking(name.span, "a grammar whose constructor is a local variable");
            };
            constructors.push(global);
        }
        Ok(Parser { table, constructors, reads_input: form.name() == "sllgen:make-stream-parser" })
    }
}
