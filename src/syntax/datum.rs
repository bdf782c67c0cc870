//! Literal data, as read.

use std::rc::Rc;
use std::sync::LazyLock;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::{Symbol, index_type};

pub const MAX_DIGITS: usize = 1_000_000;

#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Integer(IBig),
    /// An exact fraction that is not a whole number.
    Ratio(RBig),
    Float(f64),
}

impl Number {
    /// The length in bits of the smallest number with too many digits.
    pub const MAX_BITS: usize = 3_321_929;

    pub fn exact(ratio: RBig) -> Number {
        if ratio.denominator().is_one() {
            Number::Integer(ratio.into_parts().0)
        } else {
            Number::Ratio(ratio)
        }
    }

    pub fn bits(&self) -> usize {
        match self {
            Number::Integer(n) => n.bit_len(),
            Number::Ratio(r) => r.numerator().bit_len() + r.denominator().bit_len(),
            Number::Float(_) => 64,
        }
    }

    /// Whether the number exceeds `MAX_DIGITS`. A ratio's numerator and denominator both count.
    pub fn has_too_many_digits(&self) -> bool {
        static TOO_LARGE: LazyLock<UBig> = LazyLock::new(|| UBig::from(10u8).pow(MAX_DIGITS));
        self.bits() >= Self::MAX_BITS
            && match self {
                Number::Integer(n) => n.unsigned_abs() >= *TOO_LARGE,
                Number::Ratio(_) | Number::Float(_) => true,
            }
    }
}

/// A value that has no parts, and that no quotation can write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Singleton {
    InputPort,
    OutputPort,
    ErrorPort,
    /// The continuation marks of a Racket exception. stepex keeps nothing in them.
    Marks,
    EndOfFile,
    EmptyStream,
    EmptyImage,
    /// A picture that is pasted into the text, by its index in `Tree::pictures`.
    Picture(u32),
    /// A keyword such as `#:key`. It marks an argument of a call, and no program sees it alone.
    Keyword(Symbol),
    /// A regular expression, in Perl's syntax or in the older one.
    Regexp {
        text: Symbol,
        is_perls: bool,
    },
    /// An environment for `eval`. The number tells those of one kind apart.
    TopLevel(TopLevelKind, u32),
}

/// A top level in which `eval` can work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TopLevelKind {
    /// The program's own, in a file that is no module.
    User,
    /// MIT Scheme's built-ins, without the program's definitions.
    System,
    /// R7RS's libraries.
    Standard,
    /// R5RS's names. Like `Base`, it is new each time that it is asked for.
    Report,
    /// The names of `racket/base`.
    Base,
    /// A module's own. Its number is an index in `Evaluated::anchors`.
    Anchored,
    /// Racket's first namespace, in which not even a call can be written.
    Empty,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Datum {
    Void,
    Bool(bool),
    Number(Number),
    Char(char),
    Text(Rc<str>),
    Symbol(Symbol),
    Singleton(Singleton),
    /// The items, and what follows the dot if there is one.
    List(Vec<Datum>, Option<Box<Datum>>),
    Vector(Vec<Datum>),
    /// A built-in procedure, referred to directly, so that redefining its name has no effect.
    Builtin(BuiltinId),
    /// In a quasi-quotation: the value of the operand at this index.
    Unquote(usize),
    /// In a quasi-quotation: the items of the operand at this index.
    Splice(usize),
}

impl Datum {
    pub const NIL: Datum = Datum::List(Vec::new(), None);

    pub fn integer(n: impl Into<IBig>) -> Datum {
        Datum::Number(Number::Integer(n.into()))
    }

    /// Whether the datum has an `Unquote` or a `Splice` anywhere in it.
    pub fn has_holes(&self) -> bool {
        match self {
            Datum::Unquote(_) | Datum::Splice(_) => true,
            Datum::List(items, tail) => items.iter().chain(tail.as_deref()).any(Datum::has_holes),
            Datum::Vector(items) => items.iter().any(Datum::has_holes),
            Datum::Void | Datum::Bool(_) | Datum::Number(_) | Datum::Char(_) => false,
            Datum::Text(_) | Datum::Symbol(_) | Datum::Singleton(_) | Datum::Builtin(_) => false,
        }
    }
}

index_type!(BuiltinId);
