//! Alpha-equivalence: whether two programs differ only in the names of their bound variables.

use std::mem::discriminant;

use foldhash::HashMap;

use super::{
    Address, ConstantId, Datum, Formals, FormalsId, Kind, NodeId, PatternsId, RecordId, Reference,
    Scope, Span, Tree, VariableId, occurrences,
};

/// Where two programs first differ. A side is `None` if that program has ended.
pub struct Difference {
    pub left: Option<Span>,
    pub right: Option<Span>,
    pub reason: &'static str,
}

pub fn first_difference(left: &Tree, right: &Tree) -> Option<Difference> {
    let mut pairing =
        Pairing { left, right, partners: HashMap::default(), taken: HashMap::default() };
    // Top-level definitions may be used before they are made.
    for (a, b) in left.forms.iter().zip(&right.forms) {
        pairing.pair_binders(a.node, b.node);
    }
    let (mut lefts, mut rights) = (left.walk(), right.walk());
    loop {
        let (a, b) = (lefts.next(), rights.next());
        let reason = match (a, b) {
            (None, None) if declare_the_same_types(left, right) => return None,
            (None, None) => Some("they declare different types, or use different records"),
            (Some(a), Some(b)) => pairing.compare(a, b),
            _ => Some("one program has more forms than the other"),
        };
        if let Some(reason) = reason {
            let (left, right) = (a.map(|a| left.nodes[a].span), b.map(|b| right.nodes[b].span));
            return Some(Difference { left, right, reason });
        }
    }
}

/// Needed because a typed language's nodes know constructors and records only by their numbers.
fn declare_the_same_types(left: &Tree, right: &Tree) -> bool {
    let names = |tree: &Tree| Vec::from_iter(tree.records.iter().map(|record| record.name));
    left.typing.statics.is_none()
        || (left.typing.preamble == right.typing.preamble && names(left) == names(right))
}

/// Compares symbols by spelling, since each reading of a program makes its own for exceptions.
fn are_alike(left: &Datum, right: &Datum) -> bool {
    match (left, right) {
        (Datum::Symbol(left), Datum::Symbol(right)) => left.as_str() == right.as_str(),
        (Datum::List(left, None), Datum::List(right, None)) => {
            left.len() == right.len()
                && left.iter().zip(right).all(|(left, right)| are_alike(left, right))
        }
        _ => left == right,
    }
}

struct Pairing<'a> {
    left: &'a Tree,
    right: &'a Tree,
    partners: HashMap<VariableId, VariableId>,
    taken: HashMap<VariableId, VariableId>,
}

impl Pairing<'_> {
    fn pair_binders(&mut self, a: NodeId, b: NodeId) {
        for (a, b) in binders(self.left, a).into_iter().zip(binders(self.right, b)) {
            self.partners.entry(a).or_insert(b);
            self.taken.entry(b).or_insert(a);
        }
    }

    fn compare(&mut self, a_id: NodeId, b_id: NodeId) -> Option<&'static str> {
        const FORMS: &str = "these are different expressions";
        self.pair_binders(a_id, b_id);
        let (a, b) = (&self.left.nodes[a_id], &self.right.nodes[b_id]);
        let shape = |scope: &Scope| (scope.parameters, scope.variables.len(), scope.has_rest);
        if a.children.len() != b.children.len() {
            return Some(FORMS);
        }
        if self.left.scope_of(a_id).map(shape) != self.right.scope_of(b_id).map(shape) {
            let both_bind = a.scope.is_some() && b.scope.is_some();
            return Some(if both_bind { "these bind different numbers of names" } else { FORMS });
        }
        use Kind::*;
        let is_same = match a.kind {
            Variable(left) | Define(left) | Set(left) => match b.reference() {
                Some(&right) if discriminant(&a.kind) == discriminant(&b.kind) => {
                    return self.compare_references(left, right);
                }
                _ => false,
            },
            Literal(left) => matches!(b.kind, Literal(right) if self.is_same_constant(left, right)),
            Template(left) => {
                matches!(b.kind, Template(right) if self.is_same_constant(left, right))
            }
            Record(left) => matches!(b.kind, Record(right) if self.is_same_record(left, right)),
            LetValues(_, left) => {
                matches!(b.kind, LetValues(_, right) if self.are_same_formals(left, right))
            }
            DefineValues(left) => {
                matches!(b.kind, DefineValues(right) if self.are_same_formals(left, right))
            }
            For(left) => {
                matches!(b.kind, For(right) if self.left.iterations[left] == self.right.iterations[right])
            }
            Defaults(left) => {
                matches!(b.kind, Defaults(right) if self.left.conventions[left] == self.right.conventions[right])
            }
            PatternClause(left) => {
                matches!(b.kind, PatternClause(right) if self.are_same_patterns(left, right))
            }
            CaseLambda | Control(_) | Match { .. } | Guarded | Again { .. } => a.kind == b.kind,
            // It does not matter which syntax a lambda or a program's header was written with.
            Lambda { .. } | Program { .. } => discriminant(&a.kind) == discriminant(&b.kind),
            Call | Operator(_) | Let { .. } | Loop(_) | Sigma { .. } => a.kind == b.kind,
            Delay { .. } | Stream | If(_) | Cond | Case | Clause(_) | Check => a.kind == b.kind,
            And(_) | Or(_) => discriminant(&a.kind) == discriminant(&b.kind),
            Sequence { .. } | ExpectError { .. } | Seeded | Monitored | Deferred => {
                a.kind == b.kind
            }
            // What has not been read cannot be compared.
            Refused(_) => false,
        };
        (!is_same).then_some(FORMS)
    }

    fn is_same_constant(&self, left: ConstantId, right: ConstantId) -> bool {
        are_alike(&self.left.constants[left], &self.right.constants[right])
    }

    fn are_same_formals(&self, left: FormalsId, right: FormalsId) -> bool {
        let shape = |formals: &Formals| (formals.names.len(), formals.has_rest);
        self.left.formals[left].iter().map(shape).eq(self.right.formals[right].iter().map(shape))
    }

    /// Compares the patterns' text, names apart. The names they mention are compared as children.
    fn are_same_patterns(&self, left: PatternsId, right: PatternsId) -> bool {
        self.left.patterns[left].written == self.right.patterns[right].written
    }

    fn is_same_record(&self, left: RecordId, right: RecordId) -> bool {
        let left = self.left.records[left].procedures.iter().map(|it| (&it.operation, it.variant));
        let right =
            self.right.records[right].procedures.iter().map(|it| (&it.operation, it.variant));
        left.eq(right)
    }

    fn compare_references(&self, a: Reference, b: Reference) -> Option<&'static str> {
        match (a.binder, b.binder) {
            (Some(a), Some(b)) => {
                let correspond =
                    self.partners.get(&a) == Some(&b) && self.taken.get(&b) == Some(&a);
                (!correspond).then_some("these names refer to different binders")
            }
            (None, None) if matches!(a.address, Address::Hidden(_)) => None,
            (None, None) => (a.name.symbol != b.name.symbol)
                .then_some("these names are free, so they must be the same"),
            _ => Some("one of these names is bound and the other is free"),
        }
    }
}

fn binders(tree: &Tree, node: NodeId) -> Vec<VariableId> {
    match tree.scope_of(node) {
        Some(scope) => scope.variables.clone(),
        None => occurrences::Occurrences { tree }.binders_at(node),
    }
}
