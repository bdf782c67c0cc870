//! Patterns: shapes that a value may have, with variables for its parts.
//!
//! A clause of a match has one pattern for each subject. Its scope holds their variables, and its
//! children before the body are the names that they mention, such as `number?` in `(? number? n)`.

use crate::syntax::{ConstantId, Kind, Name, Node, NodeId, PatternsId, RecordId, Symbol, Tree};

/// The patterns of one clause.
#[derive(Clone, Debug, Default)]
pub struct Patterns {
    pub each: Vec<Pattern>,
    /// The text of each pattern, in pieces.
    pub written: Vec<Vec<Piece>>,
    /// Each mention of a variable after its first, with its slot.
    pub repeats: Vec<(Name, usize)>,
    /// The datatype that a `cases` form names. Such a form has a clause for each variant.
    pub datatype: Option<Symbol>,
    pub clause_of: ClauseOf,
    /// Whether passing by name lets a plain variable take its subject unevaluated.
    pub can_bind_by_name: bool,
    /// The slots that the program's own predicates test, if the pattern can fail to fit.
    /// For each slot, the clause has a guard that calls the predicates so far, and then fails.
    pub predicate_slots: Vec<usize>,
    /// How many parts of the guard are tests that were written in the pattern, and are shown there.
    pub tests_in_place: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ClauseOf {
    #[default]
    Match,
    /// A `CaseLambda`. Each pattern is for one curried argument, and the clause's frame is the call's.
    Function { in_header: bool },
}

#[derive(Clone, Debug, PartialEq)]
pub enum Pattern {
    Anything,
    /// Binds this slot of the clause's frame. If it is bound already, the values must be equal.
    Variable(usize),
    Literal(ConstantId),
    /// Fits only a value identical to that of the variable which this child of the clause names.
    ValueOf(usize),
    /// A list's first items, and perhaps a pattern for the rest of the list.
    List(Items, Option<Box<Pattern>>),
    Vector(Items),
    Box(Box<Pattern>),
    /// The child that names the type's predicate or its constructor, and a pattern for each field.
    Record(usize, Vec<Pattern>),
    /// A record of a type that the reader knows, and a pattern for each field.
    Variant(RecordId, Vec<Pattern>),
    /// A record of any type that has these fields.
    Fields(Vec<(Symbol, Pattern)>),
    /// The child that names a built-in predicate.
    Satisfying(usize),
    AllOf(Vec<Pattern>),
    AnyOf(Vec<Pattern>),
    NoneOf(Vec<Pattern>),
}

/// The item patterns of a list or a vector. In `a b … c`, `b` is the repeated one.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Items {
    pub before: Vec<Pattern>,
    pub repeated: Option<Repeated>,
    pub after: Vec<Pattern>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Repeated {
    pub pattern: Box<Pattern>,
    pub at_least: usize,
    /// The slots of the pattern's variables. Each gets a list, with one value for each item.
    pub slots: Vec<usize>,
}

/// A part of a pattern's text. Names are kept apart, since a term may have to rename them.
#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    Text(String),
    Variable(usize),
    /// The name in this child of the clause.
    Child(usize),
    /// The name in this child of the clause, less its question mark: `posn` for `posn?`.
    TypeOf(usize),
    /// The text that opens test number `index` around an inner pattern: `(? p ` or `(and (== e) `.
    Test {
        index: usize,
        is_equality: bool,
    },
    EndOfTest,
}

impl Items {
    pub fn fewest(&self) -> usize {
        let repeated = self.repeated.as_ref().map_or(0, |repeated| repeated.at_least);
        (self.before.len() + self.after.len()).saturating_add(repeated)
    }
}

impl Patterns {
    /// The text of the patterns, given the names of the clause's variables and of its children.
    pub fn text(&self, variables: &[&str], children: &[&str]) -> String {
        self.text_with_tests(variables, children, &[])
    }

    /// Like `text`, with the tests in their places. `operands` has the text of each test's operand.
    pub fn text_with_tests(
        &self,
        variables: &[&str],
        children: &[&str],
        operands: &[String],
    ) -> String {
        let each = self.each_text(variables, children, operands);
        let is_list = each.len() != 1 && self.clause_of == ClauseOf::Match;
        if is_list { format!("({})", each.join(" ")) } else { each.join(" ") }
    }

    /// The text of each pattern by itself.
    pub fn texts(&self, variables: &[&str], children: &[&str]) -> Vec<String> {
        self.each_text(variables, children, &[])
    }

    fn each_text(&self, variables: &[&str], children: &[&str], operands: &[String]) -> Vec<String> {
        let text = |piece: &Piece| match *piece {
            Piece::Text(ref text) => text.clone(),
            Piece::Variable(slot) => variables[slot].into(),
            Piece::Test { .. } | Piece::EndOfTest if operands.is_empty() => String::new(),
            Piece::Test { index, is_equality: false } => format!("(? {} ", operands[index]),
            Piece::Test { index, is_equality: true } => format!("(and (== {}) ", operands[index]),
            Piece::EndOfTest => ")".into(),
            Piece::Child(index) => children[index].into(),
            Piece::TypeOf(index) => {
                children[index].strip_suffix('?').unwrap_or(children[index]).into()
            }
        };
        self.written.iter().map(|pieces| pieces.iter().map(text).collect()).collect()
    }
}

impl Tree {
    pub fn add_patterns(&mut self, patterns: Patterns) -> PatternsId {
        self.patterns.push(patterns);
        PatternsId(self.patterns.len() as u32 - 1)
    }

    /// The patterns of a clause, or of the first clause of a function.
    pub fn patterns_of(&self, node: NodeId) -> Option<&Patterns> {
        let Node { kind, children, .. } = &self.nodes[node];
        let clause = if *kind == Kind::CaseLambda { *children.first()? } else { node };
        let Kind::PatternClause(id) = self.nodes[clause].kind else { return None };
        Some(&self.patterns[id])
    }

    /// The names that the patterns of a clause mention, as they are written.
    pub fn names_in_patterns(&self, clause: NodeId) -> Vec<&'static str> {
        let references =
            self.nodes[clause].children.iter().map(|&child| self.nodes[child].reference());
        references.map(|it| it.map_or("", |reference| reference.name.symbol.as_str())).collect()
    }

    /// Whether a node is a definition such as `fun f x = …`, whose name is in force in its own body.
    pub fn defines_recursively(&self, node: NodeId) -> bool {
        self.nodes[node].children.first().is_some_and(|&value| {
            let clause_of = self.patterns_of(value).map(|patterns| patterns.clause_of);
            self.nodes[value].kind == Kind::Lambda { in_header: true }
                || clause_of == Some(ClauseOf::Function { in_header: true })
        })
    }

    /// The guard of a clause of a match, if it has one, and its body.
    pub fn guard_and_body(&self, clause: NodeId) -> (Option<NodeId>, NodeId) {
        let body = self.nodes[clause].body();
        match (self.nodes[body].kind, &self.nodes[body].children[..]) {
            (Kind::Guarded, &[.., guard, body]) => (Some(guard), body),
            _ => (None, body),
        }
    }
}
