//! Record types, which Racket calls structures.

use super::*;

#[derive(Clone, Debug)]
pub struct RecordType {
    /// What its values are printed with: `point`, for a type that is written `<point>`.
    pub name: Symbol,
    pub written_name: Name,
    pub span: Span,
    pub origin: RecordOrigin,
    pub fields: Vec<Symbol>,
    pub is_transparent: bool,
    /// Whether its definition has anything like `#:transparent`.
    pub has_options: bool,
    pub procedures: Vec<RecordProcedure>,
}

#[derive(Clone, Debug)]
pub struct RecordProcedure {
    pub reference: Reference,
    pub operation: RecordOperation,
    /// If its name is made from the type's, how many bytes follow that: 2 in `point-x`.
    pub suffix_length: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RecordOrigin {
    /// Its procedures are built in.
    Predefined,
    TopLevel,
    /// It is defined in a body, and so anew each time that the body runs.
    Local,
}

#[derive(Clone, Debug, PartialEq)]
pub enum RecordOperation {
    /// The field that each argument fills.
    Make(Vec<usize>),
    Test,
    Get(usize),
    Set(usize),
}

impl RecordOperation {
    pub fn arity(&self) -> usize {
        match self {
            RecordOperation::Make(fields) => fields.len(),
            RecordOperation::Test | RecordOperation::Get(_) => 1,
            RecordOperation::Set(_) => 2,
        }
    }
}
