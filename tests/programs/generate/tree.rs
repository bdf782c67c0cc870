//! The syntax tree of generated programs. Each language uses a part of it.

pub type Name = &'static str;

pub struct Program {
    /// Each is seen only by what follows it.
    pub definitions: Vec<Binding>,
    pub result: Expr,
}

pub struct Binding {
    pub name: Name,
    pub value: Expr,
}

pub enum Expr {
    Number(i8),
    Boolean(bool),
    Variable(Name),
    Builtin(Builtin),
    Lambda { parameters: Vec<Name>, body: Box<Expr> },
    Call { operator: Box<Expr>, operands: Vec<Expr> },
    Let { bindings: Vec<Binding>, body: Box<Expr> },
    LetStar { bindings: Vec<Binding>, body: Box<Expr> },
    Letrec { name: Name, parameter: Name, definition: Box<Expr>, body: Box<Expr> },
    NamedLet { name: Name, bindings: Vec<Binding>, body: Box<Expr> },
    Do { variables: Vec<LoopVariable>, until: Box<Expr>, result: Box<Expr> },
    Block { statements: Vec<Statement>, result: Box<Expr> },
    Set { name: Name, value: Box<Expr> },
    If(Box<Choice>),
    Cond(Box<Choice>),
    CondArrow { test: Box<Expr>, receiver: Box<Expr> },
    Case { key: Box<Expr>, data: Vec<i8>, matched: Box<Expr>, otherwise: Box<Expr> },
    And(Box<Expr>, Box<Expr>),
    Or(Box<Expr>, Box<Expr>),
    Quote(Vec<i8>),
    Quasiquote { literal: i8, unquoted: Box<Expr>, spliced: Box<Expr> },
    Sigma { index: Name, from: Box<Expr>, to: Box<Expr>, body: Box<Expr> },
}

pub struct Choice {
    pub test: Expr,
    pub consequent: Expr,
    pub alternative: Expr,
}

pub struct LoopVariable {
    pub name: Name,
    pub initial: Expr,
    pub step: Expr,
}

pub enum Statement {
    Define(Binding),
    Effect(Expr),
}

#[derive(Clone, Copy)]
pub enum Builtin {
    Add,
    Subtract,
    Multiply,
    Remainder,
    Negate,
    Add1,
    Equal,
    Less,
    AtMost,
    Greater,
    IsEven,
    Not,
    List,
    Cons,
    Car,
    Cdr,
    Apply,
    Map,
    Filter,
    Foldr,
    Sort,
}

impl Builtin {
    /// The languages that have a built-in all spell it alike.
    pub fn name(self) -> Name {
        match self {
            Builtin::Add => "+",
            Builtin::Subtract => "-",
            Builtin::Multiply => "*",
            Builtin::Remainder => "%",
            Builtin::Negate => "~",
            Builtin::Add1 => "add1",
            Builtin::Equal => "=",
            Builtin::Less => "<",
            Builtin::AtMost => "<=",
            Builtin::Greater => ">",
            Builtin::IsEven => "even?",
            Builtin::Not => "not",
            Builtin::List => "list",
            Builtin::Cons => "cons",
            Builtin::Car => "car",
            Builtin::Cdr => "cdr",
            Builtin::Apply => "apply",
            Builtin::Map => "map",
            Builtin::Filter => "filter",
            Builtin::Foldr => "foldr",
            Builtin::Sort => "sort",
        }
    }

    pub fn of(self, operands: impl Into<Vec<Expr>>) -> Expr {
        Expr::call(Expr::Builtin(self), operands)
    }
}

impl Expr {
    pub fn call(operator: Expr, operands: impl Into<Vec<Expr>>) -> Expr {
        Expr::Call { operator: operator.into(), operands: operands.into() }
    }

    pub fn lambda(parameters: impl Into<Vec<Name>>, body: Expr) -> Expr {
        Expr::Lambda { parameters: parameters.into(), body: body.into() }
    }

    /// The name under which a test of coverage counts this expression.
    pub fn form(&self) -> &'static str {
        match self {
            Expr::Number(_) => "number",
            Expr::Boolean(_) => "boolean",
            Expr::Variable(_) => "variable",
            Expr::Builtin(builtin) => builtin.name(),
            Expr::Lambda { .. } => "lambda",
            Expr::Call { .. } => "call",
            Expr::Let { .. } => "let",
            Expr::LetStar { .. } => "let*",
            Expr::Letrec { .. } => "letrec",
            Expr::NamedLet { .. } => "named-let",
            Expr::Do { .. } => "do",
            Expr::Block { .. } => "block",
            Expr::Set { .. } => "set!",
            Expr::If(_) => "if",
            Expr::Cond(_) => "cond",
            Expr::CondArrow { .. } => "=>",
            Expr::Case { .. } => "case",
            Expr::And(..) => "and",
            Expr::Or(..) => "or",
            Expr::Quote(_) => "quote",
            Expr::Quasiquote { .. } => "quasiquote",
            Expr::Sigma { .. } => "sigma",
        }
    }
}
