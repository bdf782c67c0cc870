//! What the generators of all languages share: chance, types, and the variables in scope.

use fastrand::Rng;

use super::tree::{Builtin, Expr, Name};

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Number,
    /// From a number to a number.
    Function,
    /// Of numbers.
    List,
    /// From a function to a function.
    Transformer,
}

#[derive(Clone, Copy)]
pub enum Variable {
    /// Of a procedure, a loop or a `let`. By name, it holds an unevaluated expression.
    Parameter(Name, Type),
    /// Of `define`, `letrec` or a top-level `val`. It always holds a value.
    Defined(Name, Type),
    /// It hides outer variables, but has no value yet, or a use of it might never return.
    Unusable(Name),
}

impl Variable {
    pub fn name(self) -> Name {
        let (Variable::Parameter(name, _) | Variable::Defined(name, _) | Variable::Unusable(name)) =
            self;
        name
    }

    fn has_type(self, wanted: Type) -> bool {
        match self {
            Variable::Parameter(_, actual) | Variable::Defined(_, actual) => actual == wanted,
            Variable::Unusable(_) => false,
        }
    }
}

pub struct Generator {
    pub rng: Rng,
    /// Innermost last.
    pub scope: Vec<Variable>,
    /// Whether any `set!` so far, evaluated or not, assigns a `Variable::Parameter`.
    pub assigns_a_parameter: bool,
    names: &'static [Name],
}

impl Generator {
    pub fn new(seed: u64, names: &'static [Name]) -> Generator {
        Generator { rng: Rng::with_seed(seed), scope: vec![], assigns_a_parameter: false, names }
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    pub fn name(&mut self) -> Name {
        self.pick(self.names)
    }

    pub fn name_other_than(&mut self, taken: Name) -> Name {
        std::iter::repeat_with(|| self.name()).find(|&name| name != taken).unwrap()
    }

    pub fn number(&mut self) -> Expr {
        Expr::Number(self.rng.i8(0..6))
    }

    pub fn arithmetic(&mut self) -> Builtin {
        self.pick(&[Builtin::Add, Builtin::Subtract, Builtin::Multiply])
    }

    /// A variable of this type that no inner one hides.
    pub fn variable(&mut self, wanted: Type) -> Option<Variable> {
        let innermost = self.scope.iter().filter_map(|variable| self.look_up(variable.name()));
        let fitting: Vec<_> = innermost.filter(|variable| variable.has_type(wanted)).collect();
        self.rng.choice(fitting)
    }

    /// Whether the name of a keyword or a built-in still has that meaning.
    pub fn is_free(&self, name: Name) -> bool {
        self.look_up(name).is_none()
    }

    fn look_up(&self, name: Name) -> Option<Variable> {
        self.scope.iter().copied().rfind(|variable| variable.name() == name)
    }

    pub fn within(&mut self, variables: &[Variable], make: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let outer = self.scope.len();
        self.scope.extend(variables);
        let expr = make(self);
        self.scope.truncate(outer);
        expr
    }
}
