//! The arguments of a call that makes an image. They are read when it is made, to check them, and
//! again whenever it is drawn.

use super::Image;
use crate::lang::scheme::arguments::Call;
use crate::lang::scheme::values::records;
use crate::machine::arithmetic::to_float;
use crate::machine::{self, Fault, Inspector, Outcome, Value, fault};
use crate::picture::Point;
use crate::syntax::{Diagnostic, Symbol};

#[derive(Clone, Copy)]
pub struct Given<'a> {
    pub inspector: Inspector<'a>,
    pub name: Symbol,
    pub arguments: &'a [Value],
}

/// Where on an image, along one axis, others are lined up with it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Start,
    Middle,
    End,
    Baseline,
    Pinhole,
}

#[derive(Clone, Copy)]
pub struct Alignment {
    pub x: Place,
    pub y: Place,
}

impl Alignment {
    pub const CENTRES: Alignment = Alignment { x: Place::Middle, y: Place::Middle };
    pub const CORNERS: Alignment = Alignment { x: Place::Start, y: Place::Start };
}

impl<'a> Given<'a> {
    pub fn of(c: &'a Call) -> Given<'a> {
        Given { inspector: c.inspector(), name: c.name, arguments: c.args }
    }

    pub fn with<'b>(self, arguments: &'b [Value]) -> Given<'b>
    where
        'a: 'b,
    {
        Given { inspector: self.inspector, name: self.name, arguments }
    }

    pub fn mistake(self, what: &str) -> Fault {
        fault(format!("{}: {what}", self.name))
    }

    pub fn wrong(self, expected: &str, index: usize) -> Fault {
        let got = self.inspector.brief(self.arguments[index]);
        self.mistake(&format!("expected {expected} but got {got}"))
    }

    pub fn lacking(self, what: &str) -> Fault {
        Diagnostic::unsupported(&format!("{} with {what}", self.name)).into()
    }

    fn number_that(
        self,
        index: usize,
        expected: &str,
        is_fit: impl Fn(f64) -> bool,
    ) -> Outcome<f64> {
        let number = self.inspector.heap.number(self.arguments[index]).map(|it| to_float(&it));
        match number {
            Some(number) if !number.is_finite() => Err(self.lacking("a number that is not finite")),
            Some(number) if is_fit(number) => Ok(number),
            _ => Err(self.wrong(expected, index)),
        }
    }

    pub fn real(self, index: usize) -> Outcome<f64> {
        self.number_that(index, "a number", |_| true)
    }

    pub fn length(self, index: usize) -> Outcome<f64> {
        self.number_that(index, "a number that is not negative", |number| number >= 0.0)
    }

    pub fn positive(self, index: usize) -> Outcome<f64> {
        self.number_that(index, "a positive number", |number| number > 0.0)
    }

    /// An angle in degrees, reduced modulo 360.
    pub fn angle(self, index: usize) -> Outcome<f64> {
        Ok(self.number_that(index, "an angle in degrees", |_| true)?.rem_euclid(360.0))
    }

    pub fn integer(self, index: usize, least: f64, most: f64) -> Outcome<f64> {
        let is_fit = |number: f64| number.fract() == 0.0 && (least..=most).contains(&number);
        match self.number_that(index, "", is_fit) {
            Ok(number) => Ok(number),
            Err(_) if most == f64::MAX => {
                Err(self.wrong(&format!("an integer of at least {least}"), index))
            }
            Err(_) => Err(self.wrong(&format!("an integer from {least} to {most}"), index)),
        }
    }

    /// A point, from the x at `index` and the y after it.
    pub fn point(self, index: usize) -> Outcome<Point> {
        Ok(Point::new(self.real(index)?, self.real(index + 1)?))
    }

    /// A width and a height, from two arguments in a row.
    pub fn size(self, index: usize) -> Outcome<Point> {
        Ok(Point::new(self.length(index)?, self.length(index + 1)?))
    }

    pub fn image(self, index: usize) -> Outcome<Image> {
        Image::of(self.inspector, self.arguments[index])
            .ok_or_else(|| self.wrong("an image", index))
    }

    /// The arguments from `first` on, which must all be images.
    pub fn images(self, first: usize) -> Outcome<Vec<Image>> {
        (first..self.arguments.len()).map(|index| self.image(index)).collect()
    }

    pub fn list(self, index: usize) -> Outcome<Vec<Value>> {
        self.inspector.heap.items(self.arguments[index]).ok_or_else(|| self.wrong("a list", index))
    }

    pub fn posns(self, index: usize) -> Outcome<Vec<Point>> {
        let point = |item| match records::fields_of(self.inspector, "posn", item) {
            Some(coordinates) => self.with(coordinates).point(0),
            None => Err(self.wrong("a list of posns", index)),
        };
        self.list(index)?.into_iter().map(point).collect()
    }

    /// The value that `choices` gives to the string or symbol at `index`.
    pub fn choice<T: Copy>(self, index: usize, choices: &[(&str, T)]) -> Outcome<T> {
        let word = word(self.inspector.heap, self.arguments[index]);
        let found = choices.iter().find(|(name, _)| Some(*name) == word.as_deref());
        found.map(|&(_, family)| family).ok_or_else(|| {
            let names: Vec<_> = choices.iter().map(|(name, _)| format!("{name:?}")).collect();
            self.wrong(&format!("one of {}", crate::syntax::text::listed(&names)), index)
        })
    }

    pub fn x_place(self, index: usize) -> Outcome<Place> {
        use Place::{End, Middle, Pinhole, Start};
        let places = [
            ("left", Start),
            ("right", End),
            ("middle", Middle),
            ("center", Middle),
            ("pinhole", Pinhole),
        ];
        self.choice(index, &places)
    }

    pub fn y_place(self, index: usize) -> Outcome<Place> {
        use Place::{Baseline, End, Middle, Pinhole, Start};
        let places = [
            ("top", Start),
            ("bottom", End),
            ("middle", Middle),
            ("center", Middle),
            ("baseline", Baseline),
            ("pinhole", Pinhole),
        ];
        self.choice(index, &places)
    }

    /// An alignment, from the x-place at `index` and the y-place after it.
    pub fn alignment(self, index: usize) -> Outcome<Alignment> {
        Ok(Alignment { x: self.x_place(index)?, y: self.y_place(index + 1)? })
    }
}

/// The text of a string or a symbol. The teachpacks accept either.
pub fn word(heap: &machine::Heap, value: Value) -> Option<String> {
    match value {
        Value::Text(id) => Some(heap.text(id).iter().collect()),
        Value::Symbol(symbol) => Some(symbol.as_str().into()),
        _ => None,
    }
}
