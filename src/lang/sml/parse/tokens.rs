//! Standard ML text → tokens, and the values of its literals.

use dashu_int::IBig;

use crate::lang::integers;
use crate::lang::token::{Scanner, Token, TokenKind, is_minus};
use crate::syntax::{Datum, Diagnostic, Number, Problem, Symbol};

/// The characters that have escapes, each with the letter that follows the backslash.
pub const ESCAPES: [(char, char); 9] = [
    ('\n', 'n'),
    ('\t', 't'),
    ('\r', 'r'),
    ('\u{7}', 'a'),
    ('\u{8}', 'b'),
    ('\u{b}', 'v'),
    ('\u{c}', 'f'),
    ('"', '"'),
    ('\\', '\\'),
];

fn is_symbolic(c: char) -> bool {
    "!%&$#+/:<=>?@\\~`^|*".contains(c) || is_minus(c)
}

fn is_alphanumeric(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

pub fn split(text: &str) -> Vec<Token> {
    Scanner::split(text, |scanner, first| match first {
        '(' if scanner.take_text("*") => scanner.block_comment("(*", "*)"),
        '(' | '[' | '{' => TokenKind::Open,
        ')' | ']' | '}' => TokenKind::Close,
        '#' if scanner.take_text("[") => TokenKind::Open,
        '#' if scanner.take_text("\"") => rest_of_string(scanner),
        '"' => rest_of_string(scanner),
        ',' | ';' | '_' => TokenKind::Punctuation,
        '.' if scanner.take_text("..") => TokenKind::Punctuation,
        '.' if scanner.is_before_digit() => {
            TokenKind::Broken(Problem::Invalid, "a real needs a digit before its point, as in 0.5")
        }
        '.' => TokenKind::Broken(
            Problem::Invalid,
            "a dot stands only inside a real, as in 2.0, or after the name of a structure",
        ),
        '~' if scanner.is_before_digit() => rest_of_number(scanner),
        '0'..='9' => rest_of_number(scanner),
        _ if is_symbolic(first) => {
            scanner.take_while(is_symbolic);
            let is_reserved = [":", ":>", "|", "=", "=>", "->", "#"].contains(&scanner.token());
            if is_reserved { TokenKind::Punctuation } else { TokenKind::Word }
        }
        _ if is_alphanumeric(first) => rest_of_name(scanner),
        _ => TokenKind::Broken(Problem::Invalid, "this character has no meaning in Standard ML"),
    })
}

fn rest_of_name(scanner: &mut Scanner) -> TokenKind {
    scanner.take_while(is_alphanumeric);
    match scanner.token() {
        "abstype" | "and" | "andalso" | "as" | "case" | "datatype" | "do" | "else" | "end"
        | "eqtype" | "exception" | "fn" | "fun" | "functor" | "handle" | "if" | "in"
        | "include" | "infix" | "infixr" | "let" | "local" | "nonfix" | "of" | "op" | "open"
        | "orelse" | "raise" | "rec" | "sharing" | "sig" | "signature" | "struct" | "structure"
        | "then" | "type" | "val" | "where" | "while" | "with" | "withtype" => TokenKind::Keyword,
        _ => rest_of_qualified_name(scanner),
    }
}

fn rest_of_qualified_name(scanner: &mut Scanner) -> TokenKind {
    while let Some(next) = scanner.rest().strip_prefix('.').and_then(|rest| rest.chars().next())
        && (next.is_alphabetic() || is_symbolic(next))
    {
        scanner.take();
        scanner.take_while(if next.is_alphabetic() { is_alphanumeric } else { is_symbolic });
    }
    TokenKind::Word
}

fn rest_of_number(scanner: &mut Scanner) -> TokenKind {
    /// Takes the first of `marks` that has a digit after it, and the digits.
    fn digits_after(scanner: &mut Scanner, marks: &[&str], radix: u32) -> bool {
        let rest = scanner.rest();
        let has_digit = |mark: &&&str| {
            rest.strip_prefix(**mark).is_some_and(|it| it.starts_with(|c: char| c.is_digit(radix)))
        };
        let Some(mark) = marks.iter().find(has_digit) else { return false };
        scanner.take_text(mark);
        scanner.take_while(|c| c.is_digit(radix));
        true
    }
    scanner.take_while(|c| c.is_ascii_digit());
    let is_zero = matches!(scanner.token(), "0" | "~0");
    if is_zero && digits_after(scanner, &["wx", "w"], 16) {
        return TokenKind::Number;
    }
    if !(is_zero && digits_after(scanner, &["x"], 16)) {
        digits_after(scanner, &["."], 10);
        digits_after(scanner, &["e", "E", "e~", "E~"], 10);
    }
    TokenKind::Number
}

fn rest_of_string(scanner: &mut Scanner) -> TokenKind {
    loop {
        match scanner.take() {
            Some('"') => return TokenKind::Literal,
            None | Some('\n' | '\r') => {
                let message = "this string is not closed on its line";
                return TokenKind::Broken(Problem::Invalid, message);
            }
            // A gap may hold line breaks.
            Some('\\') if scanner.rest().starts_with(char::is_whitespace) => {
                scanner.take_while(char::is_whitespace);
                scanner.take_text("\\");
            }
            Some('\\') => {
                scanner.take_text("^");
                scanner.take();
            }
            Some(_) => {}
        }
    }
}

/// The value of a numeral. stepex lacks words, so `0w1` is only the symbol of its text.
pub fn number(token: &str) -> Result<Datum, Diagnostic> {
    const MOST_HEXADECIMAL_DIGITS: usize = 100_000;
    if token.contains('w') {
        return Ok(Datum::Symbol(Symbol::new(token)));
    }
    let plain = token.replace('~', "-");
    let number = if token.contains('x') {
        let digits = Some(plain.replace("0x", "")).filter(|it| it.len() <= MOST_HEXADECIMAL_DIGITS);
        digits.and_then(|digits| IBig::from_str_radix(&digits, 16).ok()).map(Number::Integer)
    } else if token.contains(['.', 'e', 'E']) {
        plain.parse().ok().filter(|real: &f64| real.is_finite()).map(Number::Float)
    } else {
        return integers::literal(token);
    };
    number.map(Datum::Number).ok_or_else(|| Diagnostic::invalid("this number is too large"))
}

/// The value of a string or character literal.
pub fn text(token: &str) -> Result<Datum, Diagnostic> {
    let inside = &token.trim_start_matches('#')[1..];
    let Some(letters) = unescaped(&as_bytes(&inside[..inside.len() - 1])) else {
        return Err(Diagnostic::invalid("a backslash here starts no escape")
            .help(r"write \\ for a backslash itself"));
    };
    match (token.starts_with('#'), &letters[..]) {
        (false, _) => Ok(Datum::Text(String::from_iter(letters).into())),
        (true, &[only]) => Ok(Datum::Char(only)),
        (true, _) => Err(Diagnostic::invalid("a character must be exactly one byte long")),
    }
}

/// A `char` of Standard ML is a byte, so a string holds the bytes of its text in UTF-8.
pub fn as_bytes(text: &str) -> String {
    text.bytes().map(char::from).collect()
}

pub fn unescaped(mut rest: &str) -> Option<Vec<char>> {
    let mut letters = vec![];
    while let Some((plain, escape)) = rest.split_once('\\') {
        letters.extend(plain.chars());
        let coded =
            |digits: Option<&str>, radix| u8::from_str_radix(digits?, radix).ok().map(char::from);
        let (letter, length) = match escape.chars().next()? {
            '0'..='9' => (coded(escape.get(..3), 10)?, 3),
            'u' => (coded(escape.get(1..5), 16)?, 5),
            '^' => {
                let code = escape.as_bytes().get(1).filter(|it| (b'@'..=b'_').contains(it))?;
                (char::from(code - b'@'), 2)
            }
            space if space.is_whitespace() => {
                rest = escape.trim_start().strip_prefix('\\')?;
                continue;
            }
            name => (ESCAPES.iter().find(|&&(_, its)| its == name)?.0, 1),
        };
        letters.push(letter);
        rest = &escape[length..];
    }
    letters.extend(rest.chars());
    Some(letters)
}
