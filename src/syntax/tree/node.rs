//! The nodes of the syntax tree. They keep the forms that were written.

use crate::syntax::{
    BuiltinId, ConstantId, ControlForm, ConventionId, FormalsId, IterationId, NodeId, PatternsId,
    RecordId, Reference, RefusalId, ScopeId, ScopeKind, Span, ValuesForm,
};

#[derive(Clone, Debug)]
pub struct Node {
    pub kind: Kind,
    pub span: Span,
    pub children: Box<[NodeId]>,
    /// How many of the first children are evaluated before the node is a redex.
    pub operands: u32,
    pub order: Order,
    /// The variables that this node binds. Only the node's last child is in their scope.
    pub scope: Option<ScopeId>,
    pub testing: Testing,
    /// Whether the node is part of a rewrite rule, and so stands in no text that the user wrote.
    pub is_library: bool,
    pub(in crate::syntax) depth: u32,
}

/// The order in which operands are evaluated. Scheme leaves it open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Order {
    #[default]
    LeftToRight,
    /// The order of MIT Scheme's interpreter, in which a call's operator comes last.
    RightToLeft,
}

/// How a conditional tests values. A program's modules may each have their own way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Testing {
    /// Tests follow the language's own rule of truth, and `case` compares its key by identity.
    Usual,
    /// `case` compares its key part by part.
    Structural,
    /// `case` compares part by part, each test must give a boolean, and some clause must be taken.
    Strict,
}

/// What a node is. Each variant's comment lists the node's children.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
pub enum Kind {
    Literal(ConstantId),
    Variable(Reference),
    /// Body. `in_header` is for `(define (f x) …)` and `fun f x = …`.
    Lambda {
        in_header: bool,
    },
    /// The defaults of a lambda's parameters, and its body. This node is the lambda's child.
    Defaults(ConventionId),
    /// Operator, operands.
    Call,
    /// Operands of an operator that is syntax, not a name.
    Operator(BuiltinId),
    /// Test, consequent, and perhaps an alternative.
    If(IfForm),
    /// Clauses.
    Cond,
    /// Key, clauses.
    Case,
    Clause(ClauseForm),
    /// `subjects` expressions, and then clauses. `keyword` is the word that starts the form.
    Match {
        subjects: u8,
        keyword: &'static str,
    },
    /// The names that the clause's patterns mention, and a body, which may be `Guarded`.
    PatternClause(PatternsId),
    /// A guard that fails for each of `Patterns::predicate_slots`, the guard itself, and the body.
    Guarded,
    And(LastPart),
    Or(LastPart),
    /// Expressions and definitions. `implicit` is for a body, which has no `begin`.
    Sequence {
        implicit: bool,
    },
    /// Initial values, body. A `continued` let was written as a later binding of its parent.
    Let {
        form: LetForm,
        continued: bool,
    },
    /// A named `let` or a `do`. Initial values, and the lambda that the loop's name is bound to.
    Loop(LoopForm),
    /// Accumulators, sequences, and what one turn unfolds to.
    For(IterationId),
    /// The next accumulators of the `For` whose frame is `depth` frames further out.
    Again {
        depth: u32,
    },
    /// Lower bound, upper bound, body. Terms write a sum with `plus`, which the rules do not use.
    Sigma {
        plus: BuiltinId,
    },
    /// Body. Binds the arguments; `header` is absent around a bare expression.
    Program {
        header: Option<&'static str>,
    },
    /// Value.
    Define(Reference),
    /// Value.
    Set(Reference),
    /// The delayed expression. `implicit` is for an operand that is delayed without a `delay`.
    Delay {
        implicit: bool,
    },
    /// Head, delayed tail.
    Stream,
    /// The unquoted expressions of a quasi-quotation.
    Template(ConstantId),
    /// The expressions of the type's `FieldTests`, if any. Defines the type's procedures.
    Record(RecordId),
    /// Lambdas or clauses with patterns, of which a call takes the first that accepts its arguments.
    CaseLambda,
    /// Expressions that may each have several values, body.
    LetValues(ValuesForm, FormalsId),
    /// The expression whose values are defined.
    DefineValues(FormalsId),
    Control(ControlForm),
    /// The message that is expected, if there is one, and the expression that must fail.
    ExpectError {
        keyword: &'static str,
    },
    /// The expression whose value or error is a verdict. Terms show that expression alone.
    Check,
    /// An expression that draws the same random numbers as the others of its check. Terms show it alone.
    Seeded,
    /// A variable whose value is checked as if it had a signature. Terms show the variable alone.
    Monitored,
    /// The expression of a definition that is evaluated afresh at each use. Terms show it alone.
    Deferred,
    /// No children. The node stands for unsupported text, and fails if the run comes to it.
    Refused(RefusalId),
}

impl Kind {
    /// How many of a node's first children are evaluated before it is a redex.
    pub(in crate::syntax) fn operands(self, children: usize) -> usize {
        use Kind::*;
        match self {
            Call | Operator(_) | Template(_) | Again { .. } => children,
            // All but the body.
            Let { .. } | Loop(_) | Sigma { .. } | ExpectError { .. } => children - 1,
            LetValues(..) | For(_) => children - 1,
            Control(form) => form.operands(children),
            Match { subjects, .. } => subjects.into(),
            If(_) | Case | Define(_) | DefineValues(_) | Set(_) | Stream => 1,
            Literal(_) | Variable(_) | Lambda { .. } | Program { .. } | Delay { .. } => 0,
            Record(_) | CaseLambda | Refused(_) => 0,
            // The forms below decide for themselves which children to evaluate.
            Cond | Clause(_) | And(_) | Or(_) | Sequence { .. } | Check => 0,
            PatternClause(_) | Guarded | Defaults(_) | Seeded | Monitored | Deferred => 0,
        }
    }

    /// Whether Scheme leaves the order of this form's operands open: it is a call, or stands for one.
    pub(in crate::syntax) fn has_open_order(self) -> bool {
        use Kind::*;
        matches!(self, Call | Template(_) | Let { .. } | Loop(_) | LetValues(..))
            || self == Control(ControlForm::Parameterize)
    }

    /// The kind of scope that this form makes, or `None` if it cannot bind variables.
    pub(in crate::syntax) fn scope_kind(self) -> Option<ScopeKind> {
        use Kind::*;
        match self {
            Program { .. } => Some(ScopeKind::Program),
            Lambda { .. } => Some(ScopeKind::Procedure),
            Let { .. } | Loop(_) | LetValues(..) | PatternClause(_) => Some(ScopeKind::Let),
            Control(form) => form.scope_kind(),
            CaseLambda | DefineValues(_) | Match { .. } | Guarded | Again { .. } => None,
            Sigma { .. } => Some(ScopeKind::Sigma),
            Clause(_) | For(_) => Some(ScopeKind::Receiver),
            Literal(_) | Variable(_) | Call | Operator(_) | Template(_) | Delay { .. } => None,
            If(_) | Cond | Case | And(_) | Or(_) | Sequence { .. } | ExpectError { .. } => None,
            Define(_) | Set(_) | Record(_) | Check | Refused(_) | Defaults(_) => None,
            Stream | Seeded | Monitored | Deferred => None,
        }
    }
}

/// What `and` or `or` does with its last part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LastPart {
    /// `(and #t e)` steps to `e`, whose value may be anything.
    InTailPosition,
    /// `e` is evaluated where it stands, and its value is tested like the others.
    Tested,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IfForm {
    If,
    When,
    Unless,
}

impl IfForm {
    /// Whether the first branch is taken when the test's truth is `is_true`.
    #[inline]
    pub fn takes_first(self, is_true: bool) -> bool {
        match self {
            IfForm::If | IfForm::When => is_true,
            IfForm::Unless => !is_true,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClauseForm {
    /// Test, and perhaps a body.
    Test,
    /// Test, and a call of the receiver on the hidden variable that holds the test's value.
    Arrow,
    /// A literal list of data, body. With a scope, the body passes the key on as `Arrow` does.
    Data,
    /// Body. In a `case` with a scope, the body passes the key on as `Arrow` does.
    Else,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LetForm {
    Parallel,
    Sequential,
    /// This form and the next two have no initial values: their body is a sequence that starts
    /// with a definition of each variable.
    Recursive,
    RecursiveInOrder,
    Local,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoopForm {
    Named,
    Do,
}

impl Node {
    /// The last child, which is the body of a form that has one.
    pub fn body(&self) -> NodeId {
        self.children[self.children.len() - 1]
    }

    pub fn reference(&self) -> Option<&Reference> {
        let (Kind::Variable(reference) | Kind::Define(reference) | Kind::Set(reference)) =
            &self.kind
        else {
            return None;
        };
        Some(reference)
    }

    pub fn is_definition(&self) -> bool {
        matches!(self.kind, Kind::Define(_) | Kind::DefineValues(_) | Kind::Record(_))
    }

    /// Whether the node is an expression that stands in the source on its own.
    pub fn is_written(&self) -> bool {
        self.span.start < self.span.end
            && !matches!(
                self.kind,
                Kind::Clause(_)
                    | Kind::PatternClause(_)
                    | Kind::Guarded
                    | Kind::Defaults(_)
                    | Kind::Check
                    | Kind::Seeded
                    | Kind::Monitored
                    | Kind::Deferred
                    | Kind::Delay { implicit: true }
                    | Kind::Sequence { implicit: true }
                    | Kind::Let { continued: true, .. }
                    | Kind::Program { header: None }
            )
    }
}
