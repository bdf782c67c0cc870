//! The words for two types that do not agree.
//!
//! An error has three parts: what was needed and what was found, at the place where they met; the
//! place that brought one of those types in; and, for the slips that beginners make, what to write.

use super::Checker;
use crate::lang::sml::types::{Form, Fuel, Naming, Tycon, Type, TypePrinter, UnifyError};
use crate::syntax::{Diagnostic, Name, Span, Symbol, text};

/// Why an expression or a pattern must have a certain type.
#[derive(Clone, Copy)]
pub enum Need {
    /// The language demands the type. The text names the place, as in "the test of an if".
    Fixed(&'static str),
    Argument(Argument),
    Operand {
        operator: Span,
        side: &'static str,
    },
    /// This variant and the next four have the span of what the type must agree with.
    Branch(Span),
    Item(Span),
    Clause(Span),
    Handler(Span),
    Value(Span),
    Result(Name),
    Specified(Name),
    Annotation,
    Pattern,
}

#[derive(Clone, Copy)]
pub struct Argument {
    pub function: Span,
    /// The argument's position, from 1, if the function is curried.
    pub position: Option<usize>,
    /// The label of the part that is checked, if the argument is a tuple or a record.
    pub part: Option<Symbol>,
    pub is_last: bool,
}

/// The innermost types that differ, inside those that were compared.
#[derive(Clone, Copy)]
pub struct Difference {
    pub wanted: Type,
    pub found: Type,
}

fn ordinal(number: usize) -> String {
    let first = ["first", "second", "third", "fourth", "fifth"].get(number.wrapping_sub(1));
    first.map_or_else(|| format!("no. {number}"), |word| word.to_string())
}

impl Checker<'_> {
    /// Unifies two types, or reports why that fails. `found` is the type of the text at `span`.
    pub(super) fn expect(&mut self, wanted: Type, found: Type, span: Span, need: Need) {
        if let Err(clash) = self.statics.types.unify(wanted, found)
            && self.findings.error.is_none()
        {
            self.report(self.mismatch(Difference { wanted, found }, clash, span, need));
        }
    }

    pub(super) fn quoted(&self, span: Span) -> String {
        const LONGEST: usize = 30;
        text::one_line(self.tree.sources.text(span), LONGEST)
    }

    /// The text of several types, in which a shared type variable has the same letter throughout.
    fn in_words<const N: usize>(&self, types: [Type; N]) -> [String; N] {
        const LONGEST: usize = 200;
        let mut words = TypePrinter::new(&self.statics.types, Naming::Errors).clear_of(&types);
        types.map(|each| text::cut(&words.of(each), LONGEST).into_owned())
    }

    pub(super) fn too_large(&self, span: Span) -> Diagnostic {
        let most = text::grouped(Fuel::MOST_PARTS as u64);
        let message =
            format!("the types here are too large to check: one may have at most {most} parts");
        self.tree.error(span, message)
    }

    fn mismatch(&self, whole: Difference, clash: UnifyError, span: Span, need: Need) -> Diagnostic {
        let subject = self.subject(need);
        let [wanted, found] = self.in_words([whole.wanted, whole.found]);
        match clash {
            UnifyError::TooLarge => self.too_large(span),
            UnifyError::Circular => {
                let message = format!(
                    "{subject} must have type {wanted}, but this has type {found}, and no type can be a part of itself"
                );
                let error = self.ill_typed(span, message);
                match self.hint_for_lists(need) {
                    Some(hint) => error.help(hint),
                    None => error.help("is a list used where one item is meant, or a function without its argument?"),
                }
            }
            UnifyError::NoEquality { of, needed_by } => {
                let [part] = self.in_words([of]);
                let message =
                    format!("{subject} must have a type that = can compare, and {part} is not one");
                let error = self.ill_typed(span, message);
                let hint = match self.statics.types.form(of) {
                    Form::Applied(Tycon::REAL, _) => {
                        "reals are rounded, so test that their difference is small, or use Real.=="
                    }
                    Form::Function(..) => "functions cannot be compared: is an argument missing?",
                    Form::Unknown(_) => "a type variable that = works on has two marks, as ''a has",
                    _ => "take the values apart with case instead",
                };
                let Some(origin) = self.statics.types.origin(needed_by) else {
                    return error.help(hint);
                };
                let help = format!("`{}` here compares it\n{hint}", self.quoted(origin));
                self.with_second_place(error, span, origin, help)
            }
            UnifyError::Different { wanted: wanted_part, found: found_part } => {
                let message = match need {
                    Need::Pattern => format!(
                        "this pattern must fit values of type {wanted}, but it is for {found}"
                    ),
                    _ => format!(
                        "{subject} must have type {wanted}{}, but this has type {found}",
                        likeness(need)
                    ),
                };
                let part = Difference { wanted: wanted_part, found: found_part };
                self.explained(self.ill_typed(span, message), span, part, need)
            }
        }
    }

    fn subject(&self, need: Need) -> String {
        match need {
            Need::Fixed(what) => what.into(),
            Need::Argument(Argument { function, position, part, .. }) => {
                let which = position.map_or(String::new(), |position| ordinal(position) + " ");
                let argument = format!("the {which}argument of {}", self.quoted(function));
                match part.map(|label| (label, label.as_str().parse())) {
                    Some((_, Ok(number))) => format!("the {} part of {argument}", ordinal(number)),
                    Some((label, Err(_))) => format!("the field {label} of {argument}"),
                    None => argument,
                }
            }
            Need::Operand { operator, side, .. } => {
                format!("the {side} side of {}", self.quoted(operator))
            }
            Need::Branch(_) => "the else branch".into(),
            Need::Item(_) => "each item".into(),
            Need::Clause(_) => "the result of each clause".into(),
            Need::Handler(_) => "the result of a handler".into(),
            Need::Value(pattern) => format!("the value for {}", self.quoted(pattern)),
            Need::Result(name) => format!("the result of {}", name.symbol),
            Need::Specified(name) => format!("to fit its signature, {}", name.symbol),
            Need::Annotation => "as its annotation says, this".into(),
            Need::Pattern => "what this pattern fits".into(),
        }
    }

    /// Adds to `error` the place that a conflicting type came from, and any hint.
    fn explained(&self, error: Diagnostic, span: Span, part: Difference, need: Need) -> Diagnostic {
        let types = &self.statics.types;
        let [wanted, found] = self.in_words([part.wanted, part.found]);
        let elsewhere = |of: Type| {
            types.origin(of).filter(|&origin| !span.covers(origin) && !origin.covers(span))
        };
        let because = |start: String, origin: Span| {
            (origin, format!("{start} because of `{}` here", self.quoted(origin)))
        };
        let of_wanted =
            elsewhere(part.wanted).map(|origin| because(format!("{wanted} is needed"), origin));
        let of_found =
            elsewhere(part.found).map(|origin| because(format!("it has {found}"), origin));
        let second = match need {
            Need::Specified(name) => Some((name.span, "the signature says so here".into())),
            // The message has named that operator already, so where the other type is from says more.
            Need::Argument(Argument { function: user, .. })
            | Need::Operand { operator: user, .. }
                if types.origin(part.wanted) == Some(user) =>
            {
                of_found.or(of_wanted)
            }
            Need::Branch(first)
            | Need::Item(first)
            | Need::Clause(first)
            | Need::Handler(first)
                if first != span =>
            {
                Some((first, format!("it must agree with `{}` here", self.quoted(first))))
            }
            _ => of_wanted.or(of_found),
        };
        let hint = self.hint(part, need);
        match second {
            Some((place, words)) => {
                let help: Vec<_> =
                    [words].into_iter().chain(self.other_suspect(place)).chain(hint).collect();
                self.with_second_place(error, span, place, help.join("\n"))
            }
            None => Diagnostic { help: hint, ..error },
        }
    }

    /// Names the function around `origin`, since a mistake there may show only at a call.
    fn other_suspect(&self, origin: Span) -> Option<String> {
        let &(name, _, its_type) =
            self.functions.iter().rfind(|(_, text, _)| text.covers(origin))?;
        let [words] = self.in_words([its_type]);
        Some(format!("that gives {name} the type {words}. If you meant another, mend {name}"))
    }

    /// Adds `help` about the place `second`, which is underlined only if it is in the same file.
    pub(super) fn with_second_place(
        &self,
        error: Diagnostic,
        first: Span,
        second: Span,
        help: String,
    ) -> Diagnostic {
        if second.file == first.file {
            return error.suspecting(second.range(), help);
        }
        let (file, line) =
            (&self.tree.sources.file(second.file).name, self.tree.sources.position(second).line);
        error.help(help.replacen(" here", &format!(" on line {line} of {file}"), 1))
    }

    /// The error for applying a non-function: after `count` arguments, `function` has type `found`.
    pub(super) fn no_function(
        &self,
        function: Span,
        count: usize,
        found: Type,
        argument: Span,
    ) -> Diagnostic {
        let ([words], name) = (self.in_words([found]), self.quoted(function));
        let (message, hint) = match count {
            0 => (
                format!("{name} has type {words}, so it is no function and takes no argument"),
                "is an operator, a comma or a `;` missing between them?",
            ),
            _ => {
                let count = text::counted(count, "argument");
                (
                    format!("this is one argument too many: after {count}, {name} gives {words}"),
                    "are parentheses missing, as in f (g x)?",
                )
            }
        };
        let help = format!("`{name}` here is what it is given to\n{hint}");
        self.with_second_place(self.ill_typed(argument, message), argument, function, help)
    }

    pub(super) fn open_record(&self, record: Type, span: Span) -> Diagnostic {
        let [words] = self.in_words([record]);
        self.ill_typed(span, format!("this works on a tuple or a record {words}, but nothing says what other fields that has"))
            .help("write its type, as in fun f (p : int * int) = #1 p, or take it apart with a pattern")
    }
}

fn likeness(need: Need) -> &'static str {
    match need {
        Need::Branch(_) => ", like the then branch",
        Need::Item(_) | Need::Clause(_) => ", like the first",
        Need::Handler(_) => ", like the expression that it handles",
        _ => "",
    }
}
