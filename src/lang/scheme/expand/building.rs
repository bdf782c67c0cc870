//! What parsers share: common shapes of parts, and the nodes with no source text from which forms
//! such as `for` and `match` are put together.

use super::{Expander, Read, Sexp, Use};
use crate::lang::scheme::builtins;
use crate::syntax::{Address, Datum, Kind, LetForm, Name, NodeId, Reference, Span, Symbol};

pub(super) const LET: Kind = Kind::Let { form: LetForm::Parallel, continued: false };

pub(super) type Pairs<'s> = Vec<[&'s Sexp; 2]>;

/// The two items of each form in `(a b) …`, or `None` if any form has another shape.
pub(super) fn pairs(forms: &[Sexp]) -> Option<Pairs<'_>> {
    let pair = |item| match Sexp::list(item)? {
        [first, second] => Some([first, second]),
        _ => None,
    };
    forms.iter().map(pair).collect()
}

/// A name for a slot of a hidden frame, which no text can refer to.
pub(super) fn hidden_name(word: &'static str, span: Span) -> Name {
    Name { symbol: Symbol::unique(word), span: span.before() }
}

impl Expander {
    /// Takes apart `((a b) …) BODY …`.
    pub(super) fn pairs_and_body<'s>(&self, form: &'s Use) -> Read<(Pairs<'s>, &'s [Sexp])> {
        let [list, _, ..] = form.parts() else { return Err(self.malformed(form)) };
        Ok((list.list().and_then(pairs).ok_or_else(|| self.malformed(form))?, &form.parts()[1..]))
    }

    /// A form as a call of its keyword, with each operand inside a node of the kind `wrapper`.
    pub(super) fn call_with_wrapped(&mut self, wrapper: Kind, form: &Use) -> Read {
        let mut parts = vec![self.expression(&form.items()[0])?];
        for part in form.parts() {
            let operand = self.expression(part)?;
            parts.push(self.tree.add(wrapper, part.span, vec![operand])?);
        }
        self.tree.add(Kind::Call, form.span, parts)
    }

    /// A reference to `name` that the expander adds, and so has an empty span.
    pub(super) fn unwritten(&mut self, name: Name) -> Read {
        self.implied(Name { span: name.span.before(), ..name })
    }

    pub(super) fn unwritten_references(&mut self, names: &[Name]) -> Read<Vec<NodeId>> {
        names.iter().map(|&name| self.unwritten(name)).collect()
    }

    /// A node for a variable that has been resolved elsewhere, such as a procedure of a structure.
    pub(super) fn again(&mut self, reference: Reference, span: Span) -> Read {
        let name = Name { span, ..reference.name };
        self.tree.add(Kind::Variable(Reference { name, ..reference }), span, vec![])
    }

    pub(super) fn call_of_builtin(&mut self, name: &str, span: Span, operands: &[NodeId]) -> Read {
        let operator = self.builtin_literal(name, span)?;
        self.tree.add(Kind::Call, span, [&[operator], operands].concat())
    }

    pub(super) fn builtin_literal(&mut self, name: &str, span: Span) -> Read {
        self.tree.add_literal(Datum::Builtin(builtins::id(name)?), span.before())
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
