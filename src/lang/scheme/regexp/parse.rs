//! The text of a regular expression → its tree. The errors have Racket's words.

use foldhash::HashMap;

use unicode_properties::{
    GeneralCategory as Is, GeneralCategoryGroup as In, UnicodeGeneralCategory,
};

use super::pattern::{Class, Edge, Named, Pattern, Test, is_in_word};
use crate::syntax::Diagnostic;

type Read<T> = Result<T, Diagnostic>;

const MOST_NESTING: usize = 200;
const UNMATCHED: &str = "unmatched `)` in pattern";
const UNCLOSED_RANGE: &str = "missing closing square bracket in pattern";
const MISPLACED_HYPHEN: &str = "misplaced hyphen within square brackets in pattern";
const EMPTY_OPERAND: &str = "`*`, `+`, or `{...}` operand could be empty";

pub struct Parsed {
    pub pattern: Pattern,
    pub groups: usize,
    pub reads_groups: bool,
}

#[derive(Clone, Copy, Default)]
struct Mode {
    folds_case: bool,
    /// Whether `^` and `$` match at each line, and `.` matches no line break.
    is_by_lines: bool,
    depth: usize,
}

struct Parser<'a> {
    rest: &'a str,
    is_perls: bool,
    groups: usize,
    highest_read: Option<usize>,
    /// The least length of each group that has been closed.
    least_of_group: HashMap<usize, usize>,
}

pub fn parse(text: &str, is_perls: bool) -> Read<Parsed> {
    let mut parser = Parser {
        rest: text,
        is_perls,
        groups: 1,
        highest_read: None,
        least_of_group: HashMap::default(),
    };
    let pattern = Pattern::Either(parser.branches(Mode::default())?);
    if !parser.rest.is_empty() {
        return mistake(UNMATCHED);
    } else if parser.highest_read >= Some(parser.groups) {
        return mistake("backreference number is larger than the highest-numbered cluster");
    }
    Ok(Parsed { pattern, groups: parser.groups, reads_groups: parser.highest_read.is_some() })
}

fn mistake<T>(message: impl Into<String>) -> Read<T> {
    Err(Diagnostic::invalid(message))
}

impl Parser<'_> {
    fn take(&mut self, start: &str) -> bool {
        self.rest.strip_prefix(start).map(|rest| self.rest = rest).is_some()
    }

    fn next(&mut self) -> Option<char> {
        let next = self.rest.chars().next()?;
        self.rest = &self.rest[next.len_utf8()..];
        Some(next)
    }

    /// Takes any digits. A number that is too large to matter is read as the largest.
    fn number(&mut self) -> Option<usize> {
        let rest = self.rest.trim_start_matches(|c: char| c.is_ascii_digit());
        let digits = &self.rest[..self.rest.len() - rest.len()];
        self.rest = rest;
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX))
    }

    fn branches(&mut self, mode: Mode) -> Read<Vec<Pattern>> {
        let mut branches = vec![];
        loop {
            let mut row = vec![];
            while !self.rest.starts_with(['|', ')'])
                && let Some(first) = self.next()
            {
                let atom = self.atom(first, mode)?;
                row.push(self.repeated(atom)?);
            }
            branches.push(Pattern::Row(row));
            if !self.take("|") {
                return Ok(branches);
            }
        }
    }

    /// The branches up to a closing parenthesis, which is taken too.
    fn closed(&mut self, mode: Mode) -> Read<Vec<Pattern>> {
        if mode.depth >= MOST_NESTING {
            return Err(Diagnostic::unsupported("a regular expression with 200 levels of groups"));
        }
        let branches = self.branches(Mode { depth: mode.depth + 1, ..mode })?;
        if self.take(")") {
            Ok(branches)
        } else {
            mistake("missing closing parenthesis in pattern")
        }
    }

    fn inner(&mut self, mode: Mode) -> Read<Box<Pattern>> {
        Ok(Box::new(Pattern::Either(self.closed(mode)?)))
    }

    fn repeated(&mut self, part: Pattern) -> Read<Pattern> {
        let is_optional = self.rest.starts_with('?');
        let (least, most) = match () {
            _ if self.take("*") => (0, None),
            _ if self.take("+") => (1, None),
            _ if self.take("?") => (0, Some(1)),
            _ if self.is_perls && self.take("{") => self.counts()?,
            _ => return Ok(part),
        };
        let is_greedy = !self.take("?");
        let is_repeater = |c: &char| "*+?".contains(*c) || self.is_perls && *c == '{';
        if let Some(next) = self.rest.chars().next().filter(is_repeater) {
            // The misspelling is Racket's.
            return mistake(format!("nested `{next}` in patten"));
        } else if !is_optional && part.lengths().0 == 0 {
            return mistake(EMPTY_OPERAND);
        }
        Ok(Pattern::Repeated { part: part.into(), least, most, is_greedy })
    }

    fn counts(&mut self) -> Read<(usize, Option<usize>)> {
        let least = self.number().unwrap_or(0);
        let most = if self.take(",") { self.number() } else { Some(least) };
        match self.take("}") {
            true => Ok((least, most)),
            false => {
                mistake("expected digit, `,`, or `}' for repetition specification started with `{`")
            }
        }
    }

    fn atom(&mut self, first: char, mode: Mode) -> Read<Pattern> {
        let class = match first {
            '(' => return self.group(mode),
            '[' => self.range(mode)?,
            '.' => {
                let ranges = Vec::from_iter(mode.is_by_lines.then_some('\n'..='\n'));
                Class { ranges, is_negated: true, ..Class::default() }
            }
            '^' if mode.is_by_lines => return Ok(Pattern::Edge(Edge::LineStart)),
            '$' if mode.is_by_lines => return Ok(Pattern::Edge(Edge::LineEnd)),
            '^' => return Ok(Pattern::Edge(Edge::Start)),
            '$' => return Ok(Pattern::Edge(Edge::End)),
            '*' | '+' | '?' => return mistake(format!("`{first}` follows nothing in pattern")),
            '{' if self.is_perls => return mistake("`{` follows nothing in pattern"),
            ']' | '}' if self.is_perls => {
                return mistake(format!("unmatched `{first}` in pattern"));
            }
            '\\' if self.is_perls => return self.escape(mode),
            '\\' => just(self.next().unwrap_or('\0'), mode),
            other => just(other, mode),
        };
        Ok(Pattern::One(class.into()))
    }

    /// What follows a backslash in Perl's syntax.
    fn escape(&mut self, mode: Mode) -> Read<Pattern> {
        if let Some(group) = self.number() {
            self.highest_read = self.highest_read.max(Some(group));
            let least = self.least_of_group.get(&group).copied().unwrap_or(1);
            let again = Pattern::Again { group, folds_case: mode.folds_case, least };
            return Ok(if group == 0 { Pattern::never() } else { again });
        }
        let named = |named| Class { named: vec![named], ..Class::default() };
        let class = match self.next().unwrap_or('\0') {
            letter @ ('b' | 'B') => return Ok(Pattern::Edge(Edge::OfWord(letter == 'b'))),
            letter @ ('p' | 'P') => named(self.property(letter)?),
            letter if let Some(set) = named_by(letter) => named(set),
            letter if letter.is_ascii_alphabetic() => return mistake("illegal alphabetic escape"),
            other => just(other, mode),
        };
        Ok(Pattern::One(class.into()))
    }

    fn property(&mut self, letter: char) -> Read<(Named, bool)> {
        if !self.take("{") {
            return mistake(format!("expected `{{` after `\\{letter}`"));
        }
        let is_meant = self.take("^") != (letter == 'p');
        let Some((name, rest)) = self.rest.split_once('}') else {
            return mistake(format!("missing `}}` to close `\\{letter}{{`"));
        };
        self.rest = rest;
        let has: Named = match name {
            "Ll" => |c| c.general_category() == Is::LowercaseLetter,
            "Lu" => |c| c.general_category() == Is::UppercaseLetter,
            "Nd" => |c| c.general_category() == Is::DecimalNumber,
            "L" => |c| c.general_category_group() == In::Letter,
            "N" => |c| c.general_category_group() == In::Number,
            "P" => |c| c.general_category_group() == In::Punctuation,
            "S" => |c| c.general_category_group() == In::Symbol,
            "Z" => |c| c.general_category_group() == In::Separator,
            _ => return Err(Diagnostic::unsupported(&format!("the property \\p{{{name}}}"))),
        };
        Ok((has, is_meant))
    }

    fn group(&mut self, mut mode: Mode) -> Read<Pattern> {
        if !self.take("?") {
            let group = self.groups;
            self.groups += 1;
            let part = self.inner(mode)?;
            self.least_of_group.insert(group, part.lengths().0);
            return Ok(Pattern::Group(group, part));
        } else if self.take(">") {
            return Ok(Pattern::Committed(self.inner(mode)?));
        } else if self.take("(") {
            return self.conditional(mode);
        } else if let Some((test, is_wanted)) = self.look(mode)? {
            return Ok(choice(test, is_wanted, [Pattern::empty(), Pattern::never()]));
        }
        let start = self.rest.len();
        while !self.take(":") {
            match () {
                _ if self.take("i") => mode.folds_case = true,
                _ if self.take("-i") => mode.folds_case = false,
                _ if self.take("m") || self.take("-s") => mode.is_by_lines = true,
                _ if self.take("-m") || self.take("s") => mode.is_by_lines = false,
                _ if self.rest.len() == start => {
                    return mistake(
                        "expected `:`, `=`, `!`, `<=`, `<!`, `i`, `-i`, `m`, `-m`, `s`, or `-s` after `(?`",
                    );
                }
                _ => {
                    return mistake(
                        "expected `:` or another mode after `(?` and a mode sequence;\n \
                         a mode is `i`, `-i`, `m`, `-m`, `s`, or `-s`",
                    );
                }
            }
        }
        Ok(*self.inner(mode)?)
    }

    /// A lookahead or a lookbehind after its `(?`, if one comes next, and whether it must match.
    fn look(&mut self, mode: Mode) -> Read<Option<(Test, bool)>> {
        let Some(mark) = ["=", "!", "<=", "<!"].into_iter().find(|mark| self.take(mark)) else {
            return Ok(None);
        };
        let part = self.inner(mode)?;
        let test = match mark.starts_with('<') {
            true if part.lengths().1.is_none() => {
                return mistake("lookbehind pattern does not match a bounded length");
            }
            true => Test::Behind(part),
            false => Test::Ahead(part),
        };
        Ok(Some((test, mark.ends_with('='))))
    }

    fn conditional(&mut self, mode: Mode) -> Read<Pattern> {
        let (test, is_wanted) = if let Some(group) = self.number() {
            self.highest_read = self.highest_read.max(Some(group));
            if !self.take(")") {
                return mistake("expected `)` after `(?(` followed by digits");
            }
            (Test::HasMatched(group), true)
        } else if self.take("?")
            && let Some(look) = self.look(mode)?
        {
            look
        } else {
            return mistake("expected `(?=`, `(?!`, `(?<`, or digit after `(?(`");
        };
        let mut branches = self.closed(mode)?;
        if matches!(branches.last(), Some(Pattern::Row(parts)) if parts.is_empty()) {
            return mistake(UNMATCHED);
        }
        branches.extend((branches.len() == 1).then(Pattern::empty));
        match branches.try_into() {
            Ok(branches) => Ok(choice(test, is_wanted, branches)),
            Err(_) => mistake("expected `)` to close `(?(...)...` after second branch"),
        }
    }

    /// What is between square brackets. A `]` or a `-` that comes first stands for itself.
    fn range(&mut self, mode: Mode) -> Read<Class> {
        let mut class =
            Class { is_negated: self.take("^"), folds_case: mode.folds_case, ..Class::default() };
        if let Some(first) = [']', '-'].into_iter().find(|c| self.take(&c.to_string())) {
            class.ranges.push(first..=first);
        }
        while !self.take("]") {
            if self.take("-") {
                if !self.rest.starts_with(']') {
                    return mistake(MISPLACED_HYPHEN);
                }
                class.ranges.push('-'..='-');
                continue;
            }
            let Some(low) = self.member(&mut class, true)? else { continue };
            let is_range = !self.rest.starts_with("-]") && self.take("-");
            let high = match is_range {
                true if self.rest.starts_with('-') => None,
                true => self.member(&mut class, false)?,
                false => Some(low),
            };
            match high {
                None => return mistake(MISPLACED_HYPHEN),
                Some(high) if high < low => {
                    return mistake("invalid range within square brackets in pattern");
                }
                Some(high) => class.ranges.push(low..=high),
            }
        }
        Ok(class)
    }

    /// Takes a character between square brackets, or else adds a named set to `class`.
    fn member(&mut self, class: &mut Class, may_be_posix: bool) -> Read<Option<char>> {
        let mut posix = POSIX.iter().filter(|_| self.is_perls && may_be_posix);
        if let Some((name, has)) = posix.find(|(name, _)| self.rest.starts_with(name)) {
            self.take(name);
            class.named.push((*has, true));
            return Ok(None);
        }
        let Some(next) = self.next() else { return mistake(UNCLOSED_RANGE) };
        if next != '\\' || !self.is_perls {
            return Ok(Some(next));
        }
        match self.next() {
            None => mistake("escaping backslash at end pattern (within square brackets)"),
            Some(letter) if let Some(named) = named_by(letter) => {
                class.named.push(named);
                Ok(None)
            }
            Some(letter) if letter.is_ascii_alphabetic() => mistake("illegal alphabetic escape"),
            other => Ok(other),
        }
    }
}

fn just(c: char, mode: Mode) -> Class {
    Class { ranges: vec![c..=c], folds_case: mode.folds_case, ..Class::default() }
}

fn choice(test: Test, is_wanted: bool, mut branches: [Pattern; 2]) -> Pattern {
    if !is_wanted {
        branches.reverse();
    }
    Pattern::If(test, branches.into())
}

/// The set that `\d`, `\w` or `\s` names. A capital names all other characters.
fn named_by(letter: char) -> Option<(Named, bool)> {
    let has: Named = match letter.to_ascii_lowercase() {
        'd' => |c| c.is_ascii_digit(),
        'w' => is_in_word,
        's' => |c| c.is_ascii_whitespace(),
        _ => return None,
    };
    Some((has, letter.is_ascii_lowercase()))
}

const POSIX: [(&str, Named); 13] = [
    ("[:alpha:]", |c| c.is_ascii_alphabetic()),
    ("[:upper:]", |c| c.is_ascii_uppercase()),
    ("[:lower:]", |c| c.is_ascii_lowercase()),
    ("[:digit:]", |c| c.is_ascii_digit()),
    ("[:xdigit:]", |c| c.is_ascii_hexdigit()),
    ("[:alnum:]", |c| c.is_ascii_alphanumeric()),
    ("[:word:]", is_in_word),
    ("[:blank:]", |c| c == ' ' || c == '\t'),
    ("[:space:]", |c| c.is_ascii_whitespace()),
    ("[:graph:]", |c| c.is_ascii_graphic()),
    ("[:print:]", |c| c.is_ascii_graphic() || c == ' ' || c == '\t'),
    ("[:cntrl:]", |c| c < ' '),
    ("[:ascii:]", |c| c.is_ascii()),
];
