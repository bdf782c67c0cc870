//! The nodes that no one wrote, from which forms such as `for` and `match` are put together.

use super::{Read, Reader};
use crate::lang::scheme::builtins;
use crate::syntax::*;

pub(super) const LET: Kind = Kind::Let { form: LetForm::Parallel, continued: false };

impl Reader<'_> {
    pub(super) fn unwritten_references(&mut self, names: &[Name]) -> Read<Vec<NodeId>> {
        let unwritten = |name: &Name| Name { span: name.span.before(), ..*name };
        names.iter().map(|name| self.tree.add_reference(unwritten(name))).collect()
    }

    /// A name that no file of the program has, and that has not been given out before.
    pub(super) fn unused_name(&mut self, stem: &str, span: Span) -> Name {
        loop {
            self.names_made += 1;
            let name = format!("{stem}_{}", self.names_made);
            let symbol = Symbol::new(&name);
            let is_written = self.tree.sources.iter().any(|(_, file)| file.text.contains(&name));
            if !is_written && !self.expander.has_made(symbol) {
                return Name { symbol, span: span.before() };
            }
        }
    }

    pub(super) fn call_of_builtin(&mut self, name: &str, span: Span, operands: &[NodeId]) -> Read {
        let operator = self.builtin_literal(name, span)?;
        self.tree.add(Kind::Call, span, [&[operator], operands].concat())
    }

    pub(super) fn builtin_literal(&mut self, name: &str, span: Span) -> Read {
        self.tree.add_literal(builtins::constant(name)?, span.before())
    }

    pub(super) fn void(&mut self, span: Span) -> Read {
        self.tree.add_literal(Datum::Void, span.before())
    }

    /// A reference to a slot of the current frame, which is hidden.
    pub(super) fn hidden_slot(&mut self, slot: usize, name: Name) -> Read {
        let reference = Reference { address: Address::Hidden(slot as u32), ..name.into() };
        self.tree.add(Kind::Variable(reference), name.span, vec![])
    }
}
