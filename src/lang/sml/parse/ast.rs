//! Standard ML as it is written. Operators have been grouped, and `use`d files put in their places.

use std::rc::Rc;

use crate::syntax::{Datum, Name, Role, Span, Symbol};

/// A name, perhaps inside structures: `List.map`.
#[derive(Clone)]
pub struct Identifier {
    pub structures: Vec<Symbol>,
    pub name: Symbol,
    pub span: Span,
}

impl Identifier {
    pub fn unqualified(&self) -> Name {
        Name { symbol: self.name, span: self.span }
    }
}

impl From<Name> for Identifier {
    fn from(Name { symbol, span }: Name) -> Identifier {
        Identifier { structures: vec![], name: symbol, span }
    }
}

impl std::fmt::Display for Identifier {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.structures.iter().try_for_each(|structure| write!(f, "{structure}."))?;
        write!(f, "{}", self.name)
    }
}

/// A record's fields, in the order of the text. A tuple's labels are 1, 2 and so on; `()` has none.
pub type Fields<T> = Vec<(Symbol, T)>;

pub fn tuple<T>(items: impl IntoIterator<Item = T>) -> Fields<T> {
    (1..).map(|number: u32| Symbol::new(&number.to_string())).zip(items).collect()
}

pub struct Expression {
    pub form: Exp,
    pub span: Span,
}

pub enum Exp {
    Literal(Datum),
    Name(Identifier),
    /// `#label`
    Selector(Symbol),
    Record(Fields<Expression>),
    List(Vec<Expression>),
    Vector(Vec<Expression>),
    Sequence(Vec<Expression>),
    Let(Vec<Declaration>, Box<Expression>),
    /// A function, and its arguments one after another.
    Apply(Box<Expression>, Vec<Expression>),
    Infix(Identifier, Box<[Expression; 2]>),
    Typed(Box<Expression>, WrittenType),
    AndAlso(Vec<Expression>),
    OrElse(Vec<Expression>),
    If(Box<[Expression; 3]>),
    While(Box<[Expression; 2]>),
    Case(Box<Expression>, Vec<Clause>),
    Fn(Vec<Clause>),
    Raise(Box<Expression>),
    Handle(Box<Expression>, Vec<Clause>),
}

/// A clause of a `case`, `fn`, `handle` or `fun`. Only a `fun`'s may have several patterns.
pub struct Clause {
    pub patterns: Vec<Pattern>,
    pub body: Expression,
    pub span: Span,
}

pub struct Pattern {
    pub form: Pat,
    pub span: Span,
}

pub enum Pat {
    Wildcard,
    Literal(Datum),
    /// A variable, or a constructor that takes nothing.
    Name(Identifier),
    Apply(Identifier, Box<Pattern>),
    Infix(Identifier, Box<[Pattern; 2]>),
    Record(Fields<Pattern>),
    /// `{a, ...}`
    PartOfRecord(Fields<Pattern>),
    List(Vec<Pattern>),
    Vector(Vec<Pattern>),
    As(Identifier, Box<Pattern>),
    Typed(Box<Pattern>, WrittenType),
    Or(Vec<Pattern>),
}

pub struct WrittenType {
    pub form: Ty,
    pub span: Span,
}

pub enum Ty {
    Variable(Symbol),
    Named(Vec<WrittenType>, Identifier),
    Record(Fields<WrittenType>),
    Function(Box<[WrittenType; 2]>),
}

pub enum Declaration {
    /// `val`, with the type variables that it mentions outside any inner `val` or `fun`.
    Val(Vec<Symbol>, Vec<ValBinding>),
    /// `fun` or `val rec`, with the type variables that it mentions outside any inner `val` or `fun`.
    Fun(Vec<Symbol>, Vec<Function>),
    Type(Vec<Abbreviation>),
    Datatype(Datatypes),
    /// `abstype`, whose constructors are hidden outside its own declarations.
    Abstype(Datatypes, Vec<Declaration>),
    Exception(Vec<Exception>),
    Local(Vec<Declaration>, Vec<Declaration>),
    Open(Vec<Identifier>),
    Structure(Vec<(Name, Structure)>),
    Signature(Vec<(Name, Rc<Signature>)>),
    Functor(Vec<Rc<Functor>>),
    /// An expression at top level, which binds `it`.
    Expression(Expression, Role),
}

pub struct ValBinding {
    pub pattern: Pattern,
    pub value: Expression,
    pub span: Span,
}

pub struct Function {
    pub name: Name,
    /// The written type of the whole function, which only `val rec` can give.
    pub written: Option<WrittenType>,
    pub clauses: Vec<Clause>,
    pub span: Span,
}

/// `('a, 'b) pair`, where a type is declared.
pub struct TypeHead {
    pub parameters: Vec<Symbol>,
    pub name: Identifier,
}

pub struct Abbreviation {
    pub head: TypeHead,
    pub meaning: WrittenType,
}

pub enum Datatypes {
    /// New datatypes, with the abbreviations of a `withtype`.
    New(Vec<Datatype>, Vec<Abbreviation>),
    /// `datatype t = datatype u`
    Same(Symbol, Identifier),
}

pub struct Datatype {
    pub head: TypeHead,
    pub variants: Vec<Variant>,
}

pub struct Variant {
    pub name: Name,
    pub argument: Option<WrittenType>,
}

pub enum Exception {
    New(Variant),
    Same(Symbol, Identifier),
}

pub enum Structure {
    Body(Vec<Declaration>),
    Name(Identifier),
    Ascribed(Box<Structure>, Opacity, Signature),
    Let(Vec<Declaration>, Box<Structure>),
    /// A functor's application, with the span of its argument.
    Applied(Identifier, Box<Structure>, Span),
}

pub struct Functor {
    pub name: Name,
    /// The parameter's name, or `None` in `functor F (val n : int)`, whose body sees `n` itself.
    pub parameter: Option<Name>,
    pub needs: Signature,
    /// The body, ascribed to the signature of the result if there is one.
    pub body: Structure,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Opacity {
    Transparent,
    Opaque,
}

pub struct Signature {
    pub form: Sig,
    pub span: Span,
}

pub enum Sig {
    Body(Vec<Specification>),
    Name(Name),
    Where(Box<Signature>, Refinement),
}

pub enum Refinement {
    /// `where type t = int`
    Type(Abbreviation),
    /// SML/NJ's `where A = B`, which defines each open type of `A`.
    Structure(Identifier, Identifier),
}

pub enum Specification {
    /// `val name : type`, with the type variables that the type mentions.
    Val(Name, Vec<Symbol>, WrittenType),
    Type(TypeHead),
    EqualityType(TypeHead),
    Abbreviation(Abbreviation),
    Datatype(Datatypes),
    Exception(Variant),
    Structure(Name, Signature),
    Include(Signature),
    SharingTypes(Vec<Identifier>),
    SharingStructures(Vec<Identifier>),
}
