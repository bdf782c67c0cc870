//! Checked Standard ML → the shared tree.
//!
//! | Standard ML | The tree |
//! |---|---|
//! | `fun f p q = e \| …`, `fn p => e` | A `CaseLambda` of `PatternClause`s |
//! | `f a b c`, where `f` takes two | `(f a b) c`, so that a call with all its arguments is one step |
//! | `(a, b)`, `SOME a`, `[a, b]`, `#x r` | Calls of built-ins, which `shapes.rs` lists |
//! | `e handle p => f` | `WithHandlers`, around a `Match` that raises again what it does not take |
//! | `let val p = e in b end` | A `Let` if `p` is a variable, and otherwise a `Match` |
//! | `let exception E in b end` | A `Let` that defines a local `Record` type |
//! | `structure S = struct val x = e end` | A definition of `S.x` |
//! | `structure S = F (A)` | The definitions of `A`, and then a copy of those of `F`'s body |

mod declarations;
mod expressions;
mod patterns;
mod rules;

use foldhash::HashMap;

use super::check::{CopyId, Findings, Site};
use super::meaning::{Constructor, Denotation, NO_NAMESPACE, Representation};
use super::parse::Fixities;
use super::parse::ast::{Fields, Identifier};
use super::spelling::Spellings;
use super::{basis, shapes};
use crate::syntax::{
    Address, Datum, Diagnostic, Kind, Name, NodeId, RecordId, Reference, Span, Symbol, Tree,
};

pub use rules::add_rules;

type Lower<T = NodeId> = Result<T, Diagnostic>;

/// How the variables that an expression does not bind are found.
pub enum Names<'a> {
    /// As the checker found them.
    Checked,
    /// By their spelling, in whichever frame the debugger has selected.
    Searched,
    OfRule(rules::RuleScope<'a>),
}

pub struct Lowering<'a> {
    tree: &'a mut Tree,
    findings: &'a Findings,
    fixities: &'a Fixities,
    spellings: &'a Spellings,
    names: Names<'a>,
    /// The copy of the text that is being lowered.
    copy: CopyId,
    /// The copy that each top-level form has been made from.
    copy_of_form: Vec<CopyId>,
    /// The record types, by the names of the built-ins that make them.
    records: HashMap<Symbol, RecordId>,
}

impl<'a> Lowering<'a> {
    pub fn new(
        tree: &'a mut Tree,
        findings: &'a Findings,
        fixities: &'a Fixities,
        spellings: &'a Spellings,
        names: Names<'a>,
    ) -> Self {
        let records = shapes::makers(tree).collect();
        let (copy, copy_of_form) = (CopyId::default(), vec![]);
        Lowering { tree, findings, fixities, spellings, names, copy, copy_of_form, records }
    }

    fn site(&self, span: Span) -> Site {
        Site { copy: self.copy, span }
    }

    /// What `identifier` stands for, or `None` if it is unbound.
    fn meaning(&self, identifier: &Identifier) -> Option<Denotation> {
        match &self.names {
            Names::OfRule(rule) => rule.meaning(identifier),
            Names::Checked | Names::Searched => {
                self.findings.meanings.get(&self.site(identifier.span)).cloned()
            }
        }
    }

    /// The name under which the machine knows a variable that is being bound.
    fn binder(&self, name: Name) -> Name {
        match self.findings.meanings.get(&self.site(name.span)) {
            Some(Denotation::Variable(variable)) => Name { symbol: variable.symbol, ..name },
            _ => name,
        }
    }

    fn name(&mut self, identifier: &Identifier) -> Lower {
        let span = identifier.span;
        match self.meaning(identifier) {
            Some(Denotation::Variable(variable)) => {
                self.reference(Name { symbol: variable.symbol, span }, variable.namespace)
            }
            Some(Denotation::Builtin { id, .. }) if matches!(self.names, Names::OfRule(_)) => {
                self.tree.add_literal(Datum::Builtin(id), span)
            }
            Some(Denotation::Builtin { name, .. }) => {
                self.reference(Name { symbol: name, span }, Some(NO_NAMESPACE))
            }
            Some(Denotation::Constant(datum)) => self.tree.add_literal(datum, span),
            Some(Denotation::Lacking(name)) => self.lacking(name, span),
            Some(Denotation::Constructor(constructor)) => self.constructor(&constructor, span),
            Some(Denotation::Slot(slot)) => self.slot(slot, Name { symbol: identifier.name, span }),
            None if matches!(self.names, Names::OfRule(_)) => {
                Err(Diagnostic::internal(&format!("a rule has the unbound name {identifier}")))
            }
            None => self.reference(
                Name { symbol: Symbol::new(&identifier.to_string()), span },
                Some(NO_NAMESPACE),
            ),
        }
    }

    /// Stands for a constant that stepex lacks, and refuses it when the run comes to it.
    fn lacking(&mut self, text: Symbol, span: Span) -> Lower {
        let text = self.tree.add_literal(Datum::Symbol(text), span.before())?;
        self.call(basis::LACKING, vec![text], span)
    }

    /// Adds a reference to a variable. `namespace` is that of a global, and `None` for a local.
    fn reference(&mut self, name: Name, namespace: Option<u32>) -> Lower {
        let reference = self.tree.add_reference(name)?;
        if let (Some(namespace), Names::Checked) = (namespace, &self.names) {
            self.tree.modules.definers.insert(reference, namespace);
        }
        Ok(reference)
    }

    /// Adds a reference to a slot of the current frame, which is hidden.
    fn slot(&mut self, slot: u32, name: Name) -> Lower {
        let reference = Reference { address: Address::Hidden(slot), ..name.into() };
        self.tree.add(Kind::Variable(reference), name.span, vec![])
    }

    fn constructor(&mut self, constructor: &Constructor, span: Span) -> Lower {
        match &constructor.making {
            Representation::Constant(datum) => self.tree.add_literal(datum.clone(), span),
            Representation::Record(record) => {
                self.tree.add_literal(Datum::Builtin(basis::maker_of(*record)), span)
            }
            Representation::Local { .. } => {
                self.tree.add_reference(Name { symbol: self.spelling(constructor), span })
            }
            Representation::Cons => self.builtin("::", span),
            Representation::Ref => self.builtin("ref", span),
            Representation::Unknown { .. } => Err(no_argument()),
        }
    }

    fn spelling(&self, constructor: &Constructor) -> Symbol {
        self.spellings.of(self.tree, constructor)
    }

    fn builtin(&mut self, name: &str, span: Span) -> Lower {
        self.tree.add_literal(Datum::Builtin(builtin_named(name)?), span)
    }

    /// A call of a built-in whose name does not stand in the text.
    fn call(&mut self, builtin: &str, arguments: Vec<NodeId>, span: Span) -> Lower {
        let operator = self.builtin(builtin, span.before())?;
        self.tree.add(Kind::Call, span, [vec![operator], arguments].concat())
    }

    /// The record type whose built-in takes these fields in this order. It is added if it is new.
    fn record_type(&mut self, labels: &[Symbol], span: Span) -> Lower<RecordId> {
        let name = shapes::maker_name(labels);
        if let Some(&record) = self.records.get(&name) {
            return Ok(record);
        }
        let sorted = shapes::sorted(labels);
        let record = if sorted == labels {
            shapes::add_record(self.tree, labels, span)?
        } else {
            let in_order = self.record_type(&sorted, span)?;
            shapes::add_reordering(self.tree, in_order, labels, span)?
        };
        self.records.insert(name, record);
        Ok(record)
    }

    fn record(&mut self, fields: Fields<NodeId>, span: Span) -> Lower {
        if fields.is_empty() {
            return self.tree.add_literal(Datum::Void, span);
        }
        let (labels, values): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
        let maker = basis::maker_of(self.record_type(&labels, span)?);
        let maker = self.tree.add_literal(Datum::Builtin(maker), span.before())?;
        self.tree.add(Kind::Call, span, [vec![maker], values].concat())
    }
}

fn no_argument() -> Diagnostic {
    Diagnostic::internal("a functor's body has been lowered with no argument")
}

fn builtin_named(name: &str) -> Lower<crate::syntax::BuiltinId> {
    basis::builtin_named(name)
        .ok_or_else(|| Diagnostic::internal(&format!("the Basis lacks {name}")))
}
