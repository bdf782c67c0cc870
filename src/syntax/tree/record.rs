//! Record types, which Racket calls structures.

use crate::syntax::{Name, NodeId, RecordId, Reference, ScopeId, Span, Symbol, Tree};

#[derive(Clone, Debug)]
pub struct RecordType {
    /// The name that values are printed with: `point`, for a type that is written `<point>`.
    pub name: Symbol,
    pub written_name: Name,
    pub span: Span,
    pub origin: RecordOrigin,
    /// The supertype. A record of this type is also a record of the parent type.
    pub parent: Option<RecordId>,
    /// The names of the fields, with the parent type's first.
    pub fields: Vec<Symbol>,
    /// For a variant of a datatype: what its constructor asks of its arguments.
    pub tests: FieldTests,
    pub is_transparent: bool,
    /// Whether the type's definition has options, such as `#:transparent`.
    pub has_options: bool,
    /// The procedures that the definition makes. A variant has none: its datatype has them.
    pub procedures: Vec<RecordProcedure>,
}

/// A constructor's tests of its arguments. Their nodes are children of the datatype's definition.
#[derive(Clone, Debug, Default)]
pub struct FieldTests {
    /// The tests whose predicate is built in, which take no step.
    pub at_once: Vec<FieldTest>,
    /// The other tests, as a rewrite rule's right side. Its slots are the fields, then the record.
    pub in_steps: Option<(ScopeId, NodeId)>,
}

#[derive(Clone, Copy, Debug)]
pub struct FieldTest {
    pub field: usize,
    /// A reference to the global variable that holds the predicate.
    pub predicate: NodeId,
    /// How many `list-of`s are round the predicate.
    pub depth: usize,
}

#[derive(Clone, Debug)]
pub struct RecordProcedure {
    pub reference: Reference,
    pub operation: RecordOperation,
    /// The type that the procedure works on, if that is not the type whose definition makes it.
    pub variant: Option<RecordId>,
    /// For a name made from the type's name, the bytes after that name: 2 in `point-x`.
    pub suffix_length: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RecordOrigin {
    /// The type and its procedures are built in.
    Predefined,
    TopLevel,
    /// The type is defined in a body, and so is new each time that the body runs.
    Local,
}

#[derive(Clone, Debug, PartialEq)]
pub enum RecordOperation {
    /// A constructor, with the index of the field that each argument fills.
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

impl RecordType {
    /// An opaque type with no fields and no procedures.
    pub fn bare(name: Name, span: Span, origin: RecordOrigin) -> RecordType {
        RecordType {
            name: name.symbol,
            written_name: name,
            span,
            origin,
            parent: None,
            fields: vec![],
            tests: FieldTests::default(),
            is_transparent: false,
            has_options: false,
            procedures: vec![],
        }
    }

    /// The constructor that has the type's own name, if there is one.
    pub fn namesake(&self) -> Option<&RecordProcedure> {
        let is_maker = |it: &&RecordProcedure| matches!(it.operation, RecordOperation::Make(_));
        let mut makers = self.procedures.iter().filter(is_maker);
        makers.find(|maker| maker.reference.name.symbol == self.written_name.symbol)
    }
}

impl Tree {
    /// A type, its parent, and so on.
    pub fn lineage(&self, record: RecordId) -> impl Iterator<Item = RecordId> {
        std::iter::successors(Some(record), |&each| self.records[each].parent)
    }

    /// The type whose definition makes the procedures of `record`: for a variant, its datatype.
    pub fn definer_of(&self, record: RecordId) -> RecordId {
        let RecordType { parent, procedures, .. } = &self.records[record];
        parent.filter(|_| procedures.is_empty()).unwrap_or(record)
    }
}

#[derive(Clone, Copy)]
pub struct Field {
    pub name: Symbol,
    pub is_mutable: bool,
}

/// The procedures of a structure, named after it. They start with a constructor for each prefix
/// in `makers`. The structure's own `fields` come after `inherited` fields of its parent.
pub fn structure_procedures(
    name: Name,
    makers: &[&str],
    inherited: usize,
    fields: &[Field],
) -> Vec<RecordProcedure> {
    let Name { symbol, span } = name;
    let named = |prefix: &str, suffix: &str, operation| RecordProcedure {
        reference: Name { symbol: symbol.respelt(&format!("{prefix}{symbol}{suffix}")), span }
            .into(),
        operation,
        variant: None,
        suffix_length: Some(suffix.len()),
    };
    let make = RecordOperation::Make((0..inherited + fields.len()).collect());
    let mut procedures: Vec<_> =
        makers.iter().map(|maker| named(maker, "", make.clone())).collect();
    procedures.push(named("", "?", RecordOperation::Test));
    for (index, field) in (inherited..).zip(fields) {
        procedures.push(named("", &format!("-{}", field.name), RecordOperation::Get(index)));
        if field.is_mutable {
            let suffix = format!("-{}!", field.name);
            procedures.push(named("set-", &suffix, RecordOperation::Set(index)));
        }
    }
    procedures
}
