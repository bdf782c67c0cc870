//! Who is at fault when a contract is violated, and the words for that.
//!
//! The user is shown one sentence. A handler is given Racket's lines, in which a file has its name
//! where Racket has its whole path:
//!
//!     half: contract violation
//!       expected: even?
//!       given: 3
//!       in: the 1st argument of
//!           (-> even? integer?)
//!       contract from: lib.rkt
//!       blaming: main.rkt
//!        (assuming the contract is correct)

use crate::lang::scheme::dialect::Writing;
use crate::lang::scheme::values::records::exception;
use crate::lang::scheme::write::contracts::{name_of, shown};
use crate::lang::scheme::write::{self, ERROR_PRINT_WIDTH, Style};
use crate::machine::{Cause, ErrorObject, Fault, Heap, Monitor, Obligation, Value, fault};
use crate::syntax::{Symbol, text};

/// One step from a contract into a part of it.
#[derive(Clone, Copy)]
pub(super) enum Part {
    Words(&'static str),
    /// A position, counted from 1, and a noun such as "argument".
    Nth(usize, &'static str),
    Keyword(Symbol),
}

impl std::fmt::Display for Part {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match *self {
            Part::Words(words) => f.write_str(words),
            Part::Keyword(keyword) => write!(f, "the {keyword} argument of"),
            Part::Nth(nth, noun) => write!(f, "the {} {noun} of", text::ordinal(nth)),
        }
    }
}

pub(super) enum Violation {
    Expected {
        wanted: String,
        got: String,
    },
    /// A whole sentence, whose words are not Racket's.
    Other(String),
}

pub(super) struct Blame {
    positive: Value,
    negative: Value,
    /// The name of the value that has the contract, or `#f`.
    name: Value,
    /// The contract as it was written, of which a part is being checked.
    whole: Value,
    /// Whether blame falls on the user of the value, and not on its provider.
    is_swapped: bool,
    /// The steps from `whole` to the part that is being checked.
    pub path: Vec<Part>,
}

impl Blame {
    /// Unpacks an obligation, whose origin is a name, or for a part a vector from `obligation`.
    pub fn of(heap: &Heap, obligation: Obligation) -> Blame {
        let Obligation { contract: whole, positive, negative, origin: name } = obligation;
        let plain = Blame { positive, negative, name, whole, is_swapped: false, path: vec![] };
        let Value::Vector(cells) = name else { return plain };
        let &[name, whole, Value::Bool(is_swapped), ref path @ ..] = heap.cells(cells) else {
            return plain;
        };
        let words =
            |&it| if let Value::Symbol(it) = it { Some(Part::Words(it.as_str())) } else { None };
        Blame { name, whole, is_swapped, path: path.iter().filter_map(words).collect(), ..plain }
    }

    /// Packs this blame into an obligation, for a check of `contract` that happens later.
    pub fn obligation(&self, heap: &mut Heap, contract: Value) -> Obligation {
        let path = self.path.iter().map(|part| Value::Symbol(Symbol::new(&part.to_string())));
        let start = [self.name, self.whole, Value::Bool(self.is_swapped)];
        let origin = Value::Vector(heap.allocate(start.into_iter().chain(path)));
        Obligation { contract, positive: self.positive, negative: self.negative, origin }
    }

    pub fn swap(&mut self) {
        std::mem::swap(&mut self.positive, &mut self.negative);
        self.is_swapped = !self.is_swapped;
    }

    pub fn error(&self, monitor: &mut Monitor, complaint: Violation) -> Fault {
        let inspector = monitor.inspector();
        let displayed =
            |it| write::text(Writing::Racket, inspector, it, Style::Display, ERROR_PRINT_WIDTH);
        let (verdict, [expected, given], source) = match self.is_swapped {
            true => ("contract violation", ["expected", "given"], self.negative),
            false => ("broke its own contract", ["promised", "produced"], self.positive),
        };
        let has_name = self.name != Value::Bool(false);
        let name = if has_name { displayed(self.name) } else { displayed(source) };
        let (heading, whole) = (format!("{name}: {verdict}"), name_of(inspector, self.whole));
        let place = self.path.iter().rev().map(Part::to_string).chain([whole.clone()]);
        let (place, blamed) = (Vec::from_iter(place), displayed(self.positive));

        let verb = if self.is_swapped { "got" } else { given };
        let (sentence, details, is_rackets) = match complaint {
            Violation::Expected { wanted, got } => (
                format!("{expected} {wanted} but {verb} {got}"),
                format!("\n  {expected}: {wanted}\n  {given}: {got}"),
                !is_reworded(&wanted, &whole),
            ),
            Violation::Other(sentence) => (sentence.clone(), format!(";\n {sentence}"), false),
        };
        let certain = [(has_name, heading.len()), (has_name && is_rackets, details.len())];
        let report = format!(
            "{heading}{details}\n  in: {}\n  contract from: {}\n  blaming: {blamed}\n   \
             (assuming the contract is correct)",
            place.join("\n      "),
            displayed(source),
        );
        let message = format!("{heading}: {sentence}, blaming {blamed}");
        let certain = certain.iter().filter(|it| it.0).map(|it| it.1).sum();
        raising(monitor, fault(message).help(format!("in {}", place.join(" "))), &report, certain)
    }
}

/// Whether Racket replaces the contract by an equivalent one, and so words its message differently.
fn is_reworded(wanted: &str, whole: &str) -> bool {
    ["empty?", "null?", "cons?"].contains(&wanted)
        || wanted.contains(['\'', '#'])
        || ["(and/c real?", "(and/c pair?", "(and/c exact-"].iter().any(|it| whole.contains(it))
}

/// The error for a value that is used as a contract, and is none.
pub(super) fn no_contract(monitor: &mut Monitor, value: Value) -> Fault {
    let got = shown(monitor.inspector(), value);
    let error = fault(format!("contract: expected a contract but got {got}"));
    let report = format!("contract: contract violation\n  expected: contract?\n  given: {got}");
    raising(monitor, error, &report, 0)
}

/// Attaches the exception that a handler sees. The first `certain` bytes of `report` are Racket's.
fn raising(monitor: &mut Monitor, error: Fault, report: &str, certain: usize) -> Fault {
    let (origin, report) = (Some(monitor.site()), monitor.heap().add_text(report.chars()));
    let bare = exception(Symbol::new("exn:fail:contract:blame"), report);
    let raised = ErrorObject { origin, doubtful_from: Some(certain), ..bare };
    error.because(Cause::Raised(monitor.heap().add_error(raised)))
}
