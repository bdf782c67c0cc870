//! Matches that miss a case, and clauses that can never match, by Maranget's usefulness algorithm.
//!
//! Both come to one question: is there a value that fits a row of patterns, and none of some other
//! rows? It is answered a column at a time. To see whether `_` adds anything to
//!
//!     []
//!     _ :: []
//!
//! each constructor is tried. Under `[]` the first row fits everything. Under `::` only `_, []` is
//! left, and its second column lacks `::`. So `_ :: _ :: _` is missed.

use std::rc::Rc;

use super::Checker;
use crate::lang::sml::meaning::{Constructor, Denotation, Representation, Sibling};
use crate::lang::sml::parse::ast::{Identifier, Pat, Pattern, tuple};
use crate::lang::sml::shapes;
use crate::lang::sml::types::{Fuel, TooLarge, is_tuple};
use crate::syntax::{Datum, Name, Number, Span, Symbol};
use SimplePattern::{Any, Built};

/// The form whose clauses are checked, with the place that a warning points at.
#[derive(Clone, Copy)]
pub enum MatchSite {
    Case(Span),
    Fn(Span),
    Fun(Name),
    Val(Span),
    Handle(Span),
}

/// A pattern, without its variables.
#[derive(Clone)]
enum SimplePattern {
    Any,
    Built(Head, Rc<[SimplePattern]>),
    Or(Rc<[SimplePattern]>),
}

#[derive(Clone)]
enum Head {
    Constructor(Symbol, Rc<[Sibling]>),
    Record(Rc<[Symbol]>),
    /// A head from an endless set: a literal or an exception.
    Open(Representation),
    /// A vector's length, which is from an endless set too.
    Vector(usize),
}

type Row = Vec<SimplePattern>;

impl Head {
    fn is(&self, other: &Head) -> bool {
        match (self, other) {
            (Head::Constructor(one, _), Head::Constructor(other, _)) => one == other,
            (Head::Open(one), Head::Open(other)) => one == other,
            (Head::Vector(one), Head::Vector(other)) => one == other,
            (one, other) => matches!((one, other), (Head::Record(_), Head::Record(_))),
        }
    }

    fn arity(&self) -> usize {
        match self {
            Head::Constructor(name, family) => {
                usize::from(family.iter().any(|it| it.name == *name && it.takes_argument))
            }
            Head::Record(labels) => labels.len(),
            Head::Vector(length) => *length,
            Head::Open(
                Representation::Local { takes_argument, .. }
                | Representation::Unknown { takes_argument, .. },
            ) => (*takes_argument).into(),
            Head::Open(making) => usize::from(!matches!(making, Representation::Constant(_))),
        }
    }
}

impl SimplePattern {
    /// The pattern's head, or the heads of all its alternatives. A wildcard has none.
    fn heads(&self) -> Vec<&Head> {
        match self {
            Any => vec![],
            Built(head, _) => vec![head],
            SimplePattern::Or(alternatives) => {
                alternatives.iter().flat_map(SimplePattern::heads).collect()
            }
        }
    }

    /// Specialises the pattern to values with `head`: one row of subpatterns for each alternative
    /// that could fit. `None` stands for a head that no row has.
    fn under(&self, head: Option<&Head>) -> Vec<Row> {
        match (self, head) {
            (Any, _) => vec![vec![Any; head.map_or(0, Head::arity)]],
            (SimplePattern::Or(alternatives), _) => {
                alternatives.iter().flat_map(|it| it.under(head)).collect()
            }
            (Built(Head::Record(own), parts), Some(Head::Record(all))) => {
                let part = |label| {
                    own.iter().position(|it| it == label).map_or(Any, |index| parts[index].clone())
                };
                vec![all.iter().map(part).collect()]
            }
            (Built(own, parts), Some(head)) if own.is(head) && parts.len() == head.arity() => {
                vec![parts.to_vec()]
            }
            (Built(..), _) => vec![],
        }
    }

    /// The pattern as text, with the parentheses that let it stand anywhere.
    fn text(&self) -> String {
        let Built(head, parts) = self else { return "_".into() };
        let texts: Vec<_> = parts.iter().map(SimplePattern::text).collect();
        match (head, &parts[..]) {
            (Head::Constructor(name, _), []) if name.as_str() == "nil" => "[]".into(),
            (Head::Constructor(name, _), []) => name.to_string(),
            (Head::Constructor(name, _), [Built(_, sides)])
                if let ("::", [item, rest]) = (name.as_str(), &sides[..]) =>
            {
                format!("({} :: {})", item.text(), rest.text())
            }
            (Head::Constructor(name, _), _) if name.as_str() == "::" => "(_ :: _)".into(),
            (Head::Constructor(name, _), _) => format!("({name} {})", texts.concat()),
            (Head::Record(labels), _) if is_tuple(labels.iter().copied()) => {
                format!("({})", texts.join(", "))
            }
            (Head::Record(labels), _) => {
                let fields = labels.iter().zip(texts).map(|(label, it)| format!("{label} = {it}"));
                format!("{{{}}}", Vec::from_iter(fields).join(", "))
            }
            (Head::Open(Representation::Constant(Datum::Number(Number::Integer(n)))), _) => {
                n.to_string()
            }
            (Head::Open(_) | Head::Vector(_), _) => "_".into(),
        }
    }
}

fn rows_under(rows: &[Row], head: Option<&Head>) -> Vec<Row> {
    let opened = rows.iter().flat_map(|row| {
        row[0].under(head).into_iter().map(|parts| [&parts[..], &row[1..]].concat())
    });
    opened.collect()
}

/// A pattern for values whose head is not among `heads`, or `None` if the heads are complete.
fn other_than(heads: &[&Head]) -> Option<SimplePattern> {
    let is_unused = |head: &Head| heads.iter().all(|used| !used.is(head));
    let integer = |n: u32| Head::Open(Representation::Constant(Datum::integer(n)));
    let unused = match heads.first() {
        Some(Head::Record(_)) => return None,
        Some(Head::Constructor(_, family)) => {
            family.iter().map(|it| Head::Constructor(it.name, family.clone())).find(is_unused)?
        }
        Some(Head::Open(Representation::Constant(Datum::Number(_)))) => {
            (0..).map(integer).find(is_unused)?
        }
        Some(Head::Open(_) | Head::Vector(_)) | None => return Some(Any),
    };
    let parts = vec![Any; unused.arity()].into();
    Some(Built(unused, parts))
}

/// The usefulness test: an example of values that fit `wanted` and none of `rows`, if any do.
fn missed(
    rows: &[Row],
    wanted: &[SimplePattern],
    fuel: &mut Fuel,
) -> Result<Option<Row>, TooLarge> {
    fuel.burn()?;
    let Some((first, others)) = wanted.split_first() else {
        return Ok(rows.is_empty().then(Vec::new));
    };
    let column: Vec<_> = rows.iter().flat_map(|row| row[0].heads()).collect();
    let mut heads = first.heads();
    if let SimplePattern::Or(alternatives) = first {
        let mut found = alternatives
            .iter()
            .map(|it| missed(rows, &[std::slice::from_ref(it), others].concat(), fuel));
        return found.find_map(Result::transpose).transpose();
    } else if let Any = first {
        if let Some(example) = other_than(&column) {
            return Ok(missed(&rows_under(rows, None), others, fuel)?
                .map(|rest| [vec![example], rest].concat()));
        }
        for &head in &column {
            heads.extend(heads.iter().all(|it| !it.is(head)).then_some(head));
        }
    }
    for head in heads {
        let head = &with_all_labels(head, &column);
        let wanted = [first.under(Some(head)).concat(), others.to_vec()].concat();
        if let Some(mut parts) = missed(&rows_under(rows, Some(head)), &wanted, fuel)? {
            let rest = parts.split_off(head.arity());
            return Ok(Some([vec![Built(head.clone(), parts.into())], rest].concat()));
        }
    }
    Ok(None)
}

/// `head`, with every label of the column: patterns with `...` may each name different fields.
fn with_all_labels(head: &Head, column: &[&Head]) -> Head {
    let Head::Record(_) = head else { return head.clone() };
    let labels = column
        .iter()
        .chain([&head])
        .flat_map(|it| if let Head::Record(labels) = it { &labels[..] } else { &[] });
    let mut labels = shapes::sorted(&Vec::from_iter(labels.copied()));
    labels.dedup();
    Head::Record(labels.into())
}

impl Checker<'_> {
    /// Warns of missed cases and useless clauses. Each item of `clauses` is one clause's patterns.
    pub(super) fn check_coverage(&mut self, clauses: &[&[Pattern]], purpose: MatchSite) {
        const MOST_CLAUSES: usize = 500;
        // Ill-typed patterns need not even have the same parts. A functor's body has had its
        // warnings where it was declared.
        if self.findings.error.is_some() || self.applications > 0 {
            return;
        }
        let (span, what) = match purpose {
            MatchSite::Fun(name) => (name.span, name.symbol.as_str()),
            MatchSite::Case(span) => (span, "this case"),
            MatchSite::Fn(span) => (span, "this fn"),
            MatchSite::Val(span) => (span, "this val"),
            MatchSite::Handle(span) => (span, "the handler of this"),
        };
        let checked =
            if clauses.len() > MOST_CLAUSES { Err(TooLarge) } else { self.first_missed(clauses) };
        match checked {
            Err(TooLarge) => self.warn(span, format!("{what} has too many cases to check")),
            Ok(Some(_)) if matches!(purpose, MatchSite::Handle(_)) => {}
            Ok(Some(example)) if example.iter().all(|shape| matches!(shape, Any)) => {
                self.warn(span, format!("{what} has no pattern for any other value"));
            }
            Ok(Some(example)) => {
                let example: Vec<_> = example.iter().map(SimplePattern::text).collect();
                self.warn(span, format!("{what} has no pattern for {}", example.join(" ")));
            }
            Ok(None) => {}
        }
    }

    /// An example of values that no clause fits, if any. Also warns of each useless clause.
    fn first_missed(&mut self, clauses: &[&[Pattern]]) -> Result<Option<Row>, TooLarge> {
        let mut rows = vec![];
        let fuel = &mut Fuel::full();
        for patterns in clauses {
            let row: Row =
                patterns.iter().map(|it| self.shape(it, fuel)).collect::<Result<_, _>>()?;
            if !rows.is_empty() && missed(&rows, &row, fuel)?.is_none() {
                let span = patterns[0].span.to(patterns[patterns.len() - 1].span);
                self.findings.first_useless_clause.get_or_insert(span);
                let message = "this clause can never match: those before it take all its values";
                self.warn(span, message.into());
            }
            rows.push(row);
        }
        missed(&rows, &vec![Any; clauses[0].len()], fuel)
    }

    fn warn(&mut self, span: Span, message: String) {
        let warning = self.tree.error(span, message);
        self.tree.typing.warnings.push(warning);
    }

    fn shape(&self, pattern: &Pattern, fuel: &mut Fuel) -> Result<SimplePattern, TooLarge> {
        fuel.burn()?;
        let mut each = |parts: &[Pattern]| {
            parts.iter().map(|part| self.shape(part, fuel)).collect::<Result<Rc<[_]>, _>>()
        };
        let pair = |sides: Rc<[SimplePattern]>| {
            let labels = tuple([(); 2]).into_iter().map(|(label, ())| label);
            Built(Head::Record(labels.collect()), sides)
        };
        Ok(match &pattern.form {
            Pat::Wildcard => Any,
            Pat::Literal(datum) => {
                Built(Head::Open(Representation::Constant(datum.clone())), Rc::new([]))
            }
            Pat::Name(name) => self.constructed(name, Rc::new([])),
            Pat::Apply(name, argument) => {
                self.constructed(name, each(std::slice::from_ref(argument))?)
            }
            Pat::Infix(name, sides) => self.constructed(name, Rc::new([pair(each(&**sides)?)])),
            Pat::As(_, inner) | Pat::Typed(inner, _) => self.shape(inner, fuel)?,
            Pat::Or(alternatives) => SimplePattern::Or(each(alternatives)?),
            Pat::Vector(items) => Built(Head::Vector(items.len()), each(items)?),
            Pat::Record(fields) | Pat::PartOfRecord(fields) => {
                let parts = fields.iter().map(|(_, field)| self.shape(field, fuel));
                let head = Head::Record(fields.iter().map(|&(label, _)| label).collect());
                Built(head, parts.collect::<Result<_, _>>()?)
            }
            Pat::List(items) => {
                let [nil, cons] = ["nil", "::"].map(Symbol::new);
                let family: Rc<[_]> = Rc::new([
                    Sibling { name: nil, takes_argument: false },
                    Sibling { name: cons, takes_argument: true },
                ]);
                let onto = |rest, item: &SimplePattern| {
                    let argument = pair(Rc::new([item.clone(), rest]));
                    Built(Head::Constructor(cons, family.clone()), Rc::new([argument]))
                };
                let empty = Built(Head::Constructor(nil, family.clone()), Rc::new([]));
                each(items)?.iter().rfold(empty, onto)
            }
        })
    }

    /// The pattern for `name` applied to `parts`. A name that is no constructor fits anything.
    fn constructed(&self, name: &Identifier, parts: Rc<[SimplePattern]>) -> SimplePattern {
        let meaning = self.findings.meanings.get(&self.site(name.span));
        match meaning.and_then(Denotation::constructor).map(Rc::as_ref) {
            Some(Constructor { name, family: Some(family), .. }) => {
                Built(Head::Constructor(*name, family.clone()), parts)
            }
            Some(exception) => Built(Head::Open(exception.making.clone()), parts),
            None => Any,
        }
    }
}
