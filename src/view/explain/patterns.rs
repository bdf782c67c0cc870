//! Sentences about matching: which clauses are skipped and why, and what the one that fits binds.

use super::{Explainer, some_of};
use crate::machine::{
    ClosureId, Container, Matching, Misfit, NewFrame, Operands, Reason, Share, Test, Value,
};
use crate::syntax::{Kind, NodeId, Pattern, text};
use crate::view::impossible;

impl Explainer<'_> {
    pub(super) fn matching(&self, clause: NodeId, frame: NewFrame) -> String {
        let shares = &self.report.matching.shares;
        let bindings = self.bindings_of(&|slot| self.share(&shares[slot]), frame);
        if let Some(variants) = self.variants(clause) {
            return format!("{variants}: {bindings}");
        }
        if let Some(misfit) = self.report.matching.doom {
            let (pattern, why) = (self.patterns(clause), self.misfit(misfit));
            return format!(
                "The pattern {pattern} calls a predicate first, and will then fail, as {why}{}",
                self.skipping()
            );
        }
        let fits = match self.tree.guard_and_body(clause) {
            (Some(_), _) => "fits if its guard holds",
            (None, _) => "fits",
        };
        format!("The pattern {} {fits}: {bindings}{}", self.patterns(clause), self.skipping())
    }

    pub(super) fn call_by_patterns(&self, callee: ClosureId, frame: NewFrame) -> String {
        let Matching { shares, skipped, .. } = &self.report.matching;
        let bindings = self.bindings_of(&|slot| self.share(&shares[slot]), frame);
        let name = self.callee_name(callee);
        let clauses: Vec<_> = self.machine.heap().closure(callee).clauses(self.tree).collect();
        if clauses.len() == 1 {
            return format!("Call {name}: {bindings}");
        }
        let patterns = self.patterns(clauses[skipped.len()]);
        format!("Call {name}, whose clause for {patterns} fits: {bindings}{}", self.skipping())
    }

    pub(super) fn partial_call(&self, parts: Operands, missing: usize) -> String {
        let procedure = self.show(self.machine.values(parts)[0]);
        let given = self.show_all(self.machine.values(parts.skip(1)));
        let missing = text::counted(missing, "more argument");
        format!("Make a procedure that has given {given} to {procedure}, and waits for {missing}")
    }

    /// The sentence for a form with one clause a variant, where all clauses are skipped alike.
    fn variants(&self, clause: NodeId) -> Option<String> {
        let Kind::PatternClause(id) = self.tree.nodes[clause].kind else { return None };
        let patterns = &self.tree.patterns[id];
        let datatype = patterns.datatype?;
        let variant_of = |clause: NodeId| self.name_of(self.tree.nodes[clause].children[0]);
        let skipped =
            self.report.matching.skipped.iter().map(|&(clause, _)| variant_of(clause).to_string());
        let others = match skipped.len() {
            0 => String::new(),
            _ => format!(" (not {})", some_of(skipped).replace(" and ", " or ")),
        };
        Some(match patterns.each[..] {
            [Pattern::Record(..)] => {
                format!("This {datatype} is of the variant {}{others}", variant_of(clause))
            }
            _ => format!("This {datatype} has no clause of its own{others}, so take else"),
        })
    }

    pub(super) fn no_match(&self) -> String {
        format!("No clause fits{}", self.skipping())
    }

    pub(super) fn patterns(&self, clause: NodeId) -> String {
        const LONGEST: usize = 50;
        let node = &self.tree.nodes[clause];
        let (Kind::PatternClause(id), Some(scope)) = (node.kind, self.tree.scope_of(clause)) else {
            return impossible("a clause of a match has no patterns");
        };
        let variables: Vec<_> = scope.variables.iter().map(|&each| self.binder(each)).collect();
        let children = self.tree.names_in_patterns(clause);
        text::cut(&self.tree.patterns[id].text(&variables, &children), LONGEST).into()
    }

    fn name_of(&self, node: NodeId) -> &'static str {
        self.tree.nodes[node].reference().map_or("", |reference| reference.name.symbol.as_str())
    }

    /// Why earlier clauses were skipped. The nearest comes first, as a small screen cuts the rest.
    fn skipping(&self) -> String {
        const MOST_EXPLAINED: usize = 3;
        let skipped = &self.report.matching.skipped;
        let mut sentences = String::new();
        for &(clause, misfit) in skipped.iter().rev().take(MOST_EXPLAINED) {
            sentences += &format!(". Not {}, as {}", self.patterns(clause), self.misfit(misfit));
        }
        if let others @ 1.. = skipped.len().saturating_sub(MOST_EXPLAINED) {
            sentences += &format!(". Nor {} before those", text::counted(others, "clause"));
        }
        sentences
    }

    fn misfit(&self, Misfit { value, reason }: Misfit) -> String {
        const LONGEST: usize = 30;
        let brief = |value| text::cut(&self.show(value), LONGEST).into_owned();
        let why = match reason {
            Reason::IsNot(wanted) => format!("is not {}", brief(wanted)),
            Reason::IsNo(Container::Pair) if value == Value::Nil => "is empty".into(),
            Reason::IsNo(Container::Pair) => "is no pair".into(),
            Reason::IsNo(Container::List) => "is no list".into(),
            Reason::IsNo(Container::Vector) => "is no vector".into(),
            Reason::IsNo(Container::Box) => "is no box".into(),
            Reason::IsNo(Container::Record(id)) if matches!(value, Value::Record(shape, _) if shape.id() == id) =>
            {
                format!("is another call's {}", self.tree.records[id].name)
            }
            Reason::IsNo(Container::Record(id)) => format!("is no {}", self.tree.records[id].name),
            Reason::TooShort => "is too short".into(),
            Reason::TooLong => "is too long".into(),
            Reason::Fails(predicate) => format!("fails {}", self.name_of(predicate)),
            Reason::FitsNoAlternative => "fits no alternative".into(),
            Reason::IsRuledOut => "is ruled out".into(),
        };
        format!("{} {why}", brief(value))
    }

    fn share(&self, share: &Share) -> String {
        match share {
            Share::One(value) => self.show(*value),
            Share::Several(shares) if shares.is_empty() => self.show(Value::Nil),
            Share::Several(shares) if let Share::Several(_) = shares[0] => {
                format!("a list of {}", text::counted(shares.len(), "list"))
            }
            Share::Several(shares) => {
                format!("the list of {}", some_of(shares.iter().map(|share| self.share(share))))
            }
        }
    }

    pub(super) fn guard(&self, test: Test) -> String {
        self.tested(test, if test.is_true { "take this clause" } else { "try the other clauses" })
    }
}
