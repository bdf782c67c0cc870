//! `match`, `match*` and `cases`. The other forms with patterns are read as uses of these.

use super::{Scheme, parts_if, statements};
use crate::lang::{Bracket, Form, Printer, Term};
use crate::syntax::{Kind, LastPart, PatternsId};

impl Scheme<'_> {
    pub(super) fn match_form(self, keyword: &str, count: usize, parts: &[Term], out: &mut Printer) {
        let (subjects, clauses) = parts.split_at(count.min(parts.len()));
        let head = |out: &mut Printer| {
            out.text(&format!("{keyword} "));
            if let Some(Form { kind: Kind::PatternClause(id), .. }) =
                clauses.first().and_then(Term::as_form)
                && let Some(datatype) = self.program.tree.patterns[*id].datatype
            {
                out.text(&format!("{datatype} "));
            }
            match subjects {
                [only] if count == 1 => self.term(only, out),
                _ => Self::column(out, Bracket::Round, subjects, |out, each| self.term(each, out)),
            }
        };
        self.block(head, clauses, out);
    }

    pub(super) fn pattern_clause(self, id: PatternsId, clause: &Form, out: &mut Printer) {
        let (body, children) = clause.body();
        let variables: Vec<_> = clause.names.iter().map(|name| &**name).collect();
        let children: Vec<_> = children.iter().map(|name| name.as_atom().unwrap_or("…")).collect();
        let (patterns, parts) = (&self.program.tree.patterns[id], parts_if(body, Kind::Guarded));
        let guard = parts.len().checked_sub(2).map(|index| &parts[index]);
        let count = patterns.tests_in_place;
        let tests = match guard {
            Some(guard) if count > 0 => parts_if(guard, Kind::And(LastPart::InTailPosition)),
            _ => guard.map_or(&[][..], std::slice::from_ref),
        };
        // A test is `(OPERAND VARIABLE)` or `(THROUGH OPERAND VARIABLE)`, unless it is elided.
        let operand_of =
            |index: usize| match tests.get(index).and_then(Term::as_form).map(|it| &it.parts[..]) {
                Some([.., operand, _]) => {
                    let mut text = Printer::default();
                    self.term(operand, &mut text);
                    text.line.text
                }
                _ => "…".into(),
            };
        let operands = Vec::from_iter((0..count).map(operand_of));
        let patterns = patterns.text_with_tests(&variables, &children, &operands);
        let inside = |out: &mut Printer| {
            out.text(&patterns);
            if let Some(guard) = tests.get(count) {
                out.gap();
                out.text("#:when ");
                self.term(guard, out);
            }
            self.each(statements(&parts[parts.len() - 1]), out);
        };
        let [written, ..] = self.brackets(clause);
        out.group(1, |out| out.enclosed(written, inside));
    }
}
