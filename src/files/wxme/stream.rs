//! The items that a WXME file is made of: numbers, and strings of bytes.
//!
//! A string is its length and then its bytes, in one of four ways:
//!
//!     3 #"abc"                a byte string, as Racket writes it
//!     3 (7 #"ab" #"c")        in pieces, perhaps after a number by which it can be used again
//!     3 (7 3⏎abc⏎)            from version 10, raw, after that number and its length
//!     3 7                     the string of that number, again

use std::rc::Rc;

use foldhash::HashMap;

pub(super) type Read<T> = Result<T, &'static str>;

pub(super) const DAMAGED: &str =
    "DrRacket saved it with pictures or comment boxes, and it is damaged";
const CUT_SHORT: &str =
    "DrRacket saved it with pictures or comment boxes, and it has been cut short";

pub(super) struct Stream<'a> {
    rest: &'a [u8],
    numbered: HashMap<usize, Rc<[u8]>>,
}

enum Item {
    Number(f64),
    Bytes(Rc<[u8]>),
}

impl<'a> Stream<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Stream { rest: bytes, numbered: HashMap::default() }
    }

    pub fn number(&mut self) -> Read<f64> {
        if let Item::Number(number) = self.item()? { Ok(number) } else { Err(DAMAGED) }
    }

    /// A number that counts or indexes something.
    pub fn count(&mut self) -> Read<usize> {
        Some(self.number()?)
            .filter(|it| *it >= 0.0 && it.fract() == 0.0)
            .map(|it| it as usize)
            .ok_or(DAMAGED)
    }

    pub fn bytes(&mut self) -> Read<Rc<[u8]>> {
        let length = self.count()?;
        let bytes = match self.item()? {
            Item::Bytes(bytes) => Some(bytes),
            Item::Number(number) => self.numbered.get(&(number as usize)).cloned(),
        };
        bytes.filter(|bytes| bytes.len() == length).ok_or(DAMAGED)
    }

    /// A string that ends with a zero, as names do.
    pub fn name(&mut self) -> Read<String> {
        const LONGEST: usize = 10_000;
        let bytes = Some(self.bytes()?).filter(|it| it.len() <= LONGEST).ok_or(DAMAGED)?;
        Ok(String::from_utf8_lossy(bytes.strip_suffix(b"\0").unwrap_or(&bytes)).into())
    }

    /// Passes over `count` items. A string counts as two: its length, and its bytes.
    pub fn skip(&mut self, count: usize) -> Read<()> {
        (0..count).try_for_each(|_| self.item().map(drop))
    }

    fn take(&mut self, count: usize) -> Read<&'a [u8]> {
        self.rest.split_off(..count).ok_or(CUT_SHORT)
    }

    /// Passes over space and comments, and then takes `mark` if it comes next.
    fn take_mark(&mut self, mark: &[u8]) -> Read<bool> {
        self.rest = self.rest.trim_ascii_start();
        while self.rest.starts_with(b"#|") {
            self.take(self.rest.windows(2).position(|it| it == b"|#").ok_or(CUT_SHORT)? + 2)?;
            self.rest = self.rest.trim_ascii_start();
        }
        Ok(self.rest.starts_with(mark) && self.take(mark.len()).is_ok())
    }

    fn item(&mut self) -> Read<Item> {
        let mut bytes = vec![];
        if self.take_mark(b"#\"")? {
            self.rest_of_string(&mut bytes)?;
            return Ok(Item::Bytes(bytes.into()));
        } else if !self.take_mark(b"(")? {
            return self.digits().map(Item::Number);
        }
        let number = self.index()?;
        if let Some(length) = self.index()? {
            self.take(1)?;
            bytes.extend(self.take(length)?);
        }
        while self.take_mark(b"#\"")? {
            self.rest_of_string(&mut bytes)?;
        }
        if !self.take_mark(b")")? {
            return Err(if self.rest.is_empty() { CUT_SHORT } else { DAMAGED });
        }
        let bytes = Rc::<[u8]>::from(bytes);
        self.numbered.extend(number.map(|number| (number, bytes.clone())));
        Ok(Item::Bytes(bytes))
    }

    /// Takes a whole number, if one comes next.
    fn index(&mut self) -> Read<Option<usize>> {
        self.rest = self.rest.trim_ascii_start();
        let is_next = self.rest.first().is_some_and(u8::is_ascii_digit);
        Ok(is_next.then(|| self.digits()).transpose()?.map(|it| it as usize))
    }

    fn digits(&mut self) -> Read<f64> {
        let length = self
            .rest
            .iter()
            .take_while(|it| it.is_ascii_alphanumeric() || b"+-./".contains(it))
            .count();
        let word = str::from_utf8(self.take(length)?).unwrap_or_default();
        real(word).ok_or(if self.rest.is_empty() { CUT_SHORT } else { DAMAGED })
    }

    /// Adds to `bytes` what a byte string has between its opening `#"` and its closing `"`.
    fn rest_of_string(&mut self, bytes: &mut Vec<u8>) -> Read<()> {
        loop {
            let byte = match self.take(1)?[0] {
                b'"' => return Ok(()),
                b'\\' => self.escaped_byte()?,
                plain => plain,
            };
            bytes.push(byte);
        }
    }

    /// The byte that follows a backslash in a string: `n`, `101` in octal, or `x41` in hexadecimal.
    fn escaped_byte(&mut self) -> Read<u8> {
        const ESCAPES: [(u8, u8); 8] = [
            (b'a', 7),
            (b'b', 8),
            (b't', 9),
            (b'n', 10),
            (b'v', 11),
            (b'f', 12),
            (b'r', 13),
            (b'e', 27),
        ];
        let (radix, most) = match self.rest.first() {
            Some(b'0'..=b'7') => (8, 3),
            _ => match self.take(1)?[0] {
                b'x' => (16, 2),
                letter => {
                    return Ok(ESCAPES.iter().find(|it| it.0 == letter).map_or(letter, |it| it.1));
                }
            },
        };
        let digits: Vec<u32> =
            self.rest.iter().take(most).map_while(|&it| char::from(it).to_digit(radix)).collect();
        self.take(digits.len())?;
        Ok(digits.into_iter().fold(0, |sum, digit| sum * radix + digit) as u8)
    }
}

/// A number as Racket writes it: an integer, a fraction or a decimal.
pub(super) fn real(word: &str) -> Option<f64> {
    match word.split_once('/') {
        Some((over, under)) => Some(over.parse::<f64>().ok()? / under.parse::<f64>().ok()?),
        None => word.replace("inf.0", "inf").replace("nan.0", "nan").parse().ok(),
    }
}
