//! A grammar as it is written, and the datatypes of its trees.

use super::scanner::Scanner;
use super::{Checked, Numbering, mistake};
use crate::lang::sexp::{self, Sexp};
use crate::syntax::{Datum, Name, Span, Symbol};

pub struct Grammar {
    /// The productions, of which there is at least one. The first is of the start symbol.
    pub productions: Vec<Production>,
}

pub struct Production {
    pub nonterminal: Symbol,
    pub items: Vec<Item>,
    pub constructor: Name,
    pub span: Span,
}

pub enum Item {
    Literal(Symbol),
    /// A nonterminal, or else a class of tokens.
    Named(Name),
    /// `arbno`, or with a separator `separated-list`.
    Repeated {
        items: Vec<Item>,
        separator: Option<Box<Item>>,
        span: Span,
    },
}

impl Grammar {
    pub fn read(form: &Sexp) -> Checked<Grammar> {
        let Some(productions @ [_, ..]) = form.list() else {
            return mistake(form.span, "expected a list of productions");
        };
        Ok(Grammar { productions: productions.iter().map(production).collect::<Checked<_>>()? })
    }

    /// The strings that the productions mention, each once.
    pub fn literals(&self) -> Vec<Symbol> {
        let mut pending = Vec::from_iter(self.productions.iter().flat_map(|it| &it.items));
        let mut literals = vec![];
        while let Some(item) = pending.pop() {
            match item {
                Item::Literal(text) => literals.push(*text),
                Item::Named(_) => {}
                Item::Repeated { items, separator, .. } => {
                    pending.extend(items.iter().chain(separator.as_deref()));
                }
            }
        }
        literals.sort_unstable_by_key(|it| it.as_str());
        literals.dedup();
        literals
    }

    /// The nonterminals, in the order of their last productions.
    fn nonterminals(&self) -> Vec<Symbol> {
        let mut found = vec![];
        for production in self.productions.iter().rev() {
            if !found.contains(&production.nonterminal) {
                found.push(production.nonterminal);
            }
        }
        found.reverse();
        found
    }

    /// A `define-datatype` for each nonterminal, with a variant for each of its productions.
    pub fn datatypes(&self, scanner: &Scanner, numbering: &mut Numbering) -> Checked<Vec<Datum>> {
        let nonterminals = self.nonterminals();
        let mut definitions = vec![];
        for &nonterminal in &nonterminals {
            let name = nonterminal.as_str();
            let mut definition = ["define-datatype", name, &format!("{name}?")].map(word).to_vec();
            for production in self.productions.iter().filter(|it| it.nonterminal == nonterminal) {
                let constructor = production.constructor.symbol.as_str();
                let mut variant = vec![word(constructor)];
                for predicate in predicates(&production.items, &nonterminals, scanner)? {
                    variant.push(list(vec![Datum::Symbol(numbering.next(constructor)), predicate]));
                }
                definition.push(list(variant));
            }
            definitions.push(list(definition));
        }
        Ok(definitions)
    }
}

fn word(text: &str) -> Datum {
    Datum::Symbol(Symbol::new(text))
}

fn list(items: Vec<Datum>) -> Datum {
    Datum::List(items, None)
}

/// The predicate of each field that `items` fill. A repetition fills a list for each of its own.
fn predicates(items: &[Item], nonterminals: &[Symbol], scanner: &Scanner) -> Checked<Vec<Datum>> {
    let mut found = vec![];
    for item in items {
        match item {
            Item::Literal(_) => {}
            Item::Named(name) if nonterminals.contains(&name.symbol) => {
                found.push(word(&format!("{}?", name.symbol)));
            }
            Item::Named(Name { symbol, span }) => match scanner.predicate_of(*symbol) {
                Some(predicate) => found.push(word(&predicate)),
                None => {
                    let message =
                        format!("{symbol} is no nonterminal, and no class of the scanner");
                    return mistake(*span, message);
                }
            },
            Item::Repeated { items, .. } => {
                let of_each = predicates(items, nonterminals, scanner)?.into_iter();
                found.extend(of_each.map(|it| list(vec![word("list-of"), it])));
            }
        }
    }
    Ok(found)
}

fn production(form: &Sexp) -> Checked<Production> {
    if let Some([nonterminal, items, constructor]) = form.list()
        && let (Some(nonterminal), Some(items)) = (name(nonterminal), items.list())
        && let Some(constructor) = name(constructor)
    {
        let items = items.iter().map(item).collect::<Checked<_>>()?;
        return Ok(Production {
            nonterminal: nonterminal.symbol,
            items,
            constructor,
            span: form.span,
        });
    }
    mistake(form.span, "expected a production: (NONTERMINAL (ITEM …) CONSTRUCTOR)")
}

fn name(form: &Sexp) -> Option<Name> {
    form.name().map(|name| Name { symbol: name.symbol.plain(), ..name })
}

fn item(form: &Sexp) -> Checked<Item> {
    let (items, separator) = match (&form.item, form.head(), form.list()) {
        (sexp::Item::Atom(Datum::Text(text)), ..) => return Ok(Item::Literal(Symbol::new(text))),
        _ if let Some(name) = name(form) => return Ok(Item::Named(name)),
        (_, "arbno", Some([_, items @ ..])) if !items.is_empty() => (items, None),
        (_, "separated-list", Some([_, items @ .., separator]))
            if !items.is_empty() && separator.list().is_none() =>
        {
            (items, Some(Box::new(item(separator)?)))
        }
        _ => {
            let expected =
                "expected a string, a name, (arbno ITEM …) or (separated-list ITEM … SEPARATOR)";
            return mistake(form.span, expected);
        }
    };
    let items = items.iter().map(item).collect::<Checked<_>>()?;
    Ok(Item::Repeated { items, separator, span: form.span })
}
