//! Terms → Standard ML text, with the fewest parentheses.

mod applications;
mod declarations;

use super::check::StaticBasis;
use super::parse::Fixities;
use crate::lang::{Form, Printer, Term, TermKind};
use crate::machine::Program;
use crate::syntax::{ControlForm, Kind};

/// How tightly a term binds, and how tightly one must to stand somewhere without parentheses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    /// A form such as `fn` or `if`, which reaches as far to the right as it can.
    Open,
    OrElse,
    AndAlso,
    Infix(u8),
    Application,
    Atom,
}

pub struct Style<'a> {
    program: &'a Program,
    fixities: Fixities,
}

impl<'a> Style<'a> {
    pub fn of(program: &'a Program) -> Self {
        let fixities = StaticBasis::of(&program.tree).map(|known| known.fixities.clone());
        Style { program, fixities: fixities.unwrap_or_default() }
    }

    pub fn whole(&self, term: &Term, out: &mut Printer) {
        self.at(Level::Open, term, out);
    }

    fn at(&self, place: Level, term: &Term, out: &mut Printer) {
        let form = match &term.shape {
            TermKind::Atom(text) => return out.term(term, |out| out.text(&self.nonfix(text))),
            TermKind::Form(form) => form,
        };
        let own = self.level(form);
        // A frame's tag must be seen to belong to the whole term, and not to its last part.
        let is_tagged = term.frame.is_some() && own < Level::Atom;
        out.parenthesised_if(own < place && !is_tagged, |out| {
            out.term(term, |out| out.parenthesised_if(is_tagged, |out| self.form(form, out)));
        });
    }

    /// The text of a name that is not used as an infix operator: `op +` for `+`.
    fn nonfix(&self, name: &str) -> String {
        let before = if self.fixities.of(name).is_some() { "op " } else { "" };
        // `*)` would close a comment.
        let after = if name.ends_with('*') { " " } else { "" };
        [before, name, after].concat()
    }

    fn level(&self, form: &Form) -> Level {
        if let Some(application) = self.application(form) {
            application.level()
        } else if declarations::is_let(form) {
            // The grammar needs no parentheses around a `let`, but as an operand it reads badly without.
            Level::AndAlso
        } else if matches!(form.kind, Kind::Sequence { .. }) {
            Level::Atom
        } else if let Kind::And(_) = form.kind {
            Level::AndAlso
        } else if let Kind::Or(_) = form.kind {
            Level::OrElse
        } else {
            Level::Open
        }
    }

    fn form(&self, form: &Form, out: &mut Printer) {
        if let Some(application) = self.application(form) {
            return self.applied(application, out);
        }
        let series = |out: &mut Printer, word: &str, level| {
            let between = |out: &mut Printer| {
                out.gap();
                out.text(word);
            };
            out.group(0, |out| {
                out.separated(&form.parts, between, |out, part| self.at(level, part, out))
            });
        };
        match (form.kind, &form.parts[..]) {
            _ if declarations::is_let(form) => self.let_in_end(form, out),
            (
                Kind::Define(_)
                | Kind::DefineValues(_)
                | Kind::Record(_)
                | Kind::Match { keyword: "val", .. },
                _,
            ) => self.binding(form, "fun", out),
            (Kind::And(_), _) => series(out, "andalso ", Level::Infix(0)),
            (Kind::Or(_), _) => series(out, "orelse ", Level::AndAlso),
            (Kind::Sequence { .. }, parts) => self.enclosed(["(", ";", ")"], parts, out),
            (Kind::If(_), parts @ [_, _, _]) => {
                out.conditional(parts, |out, it| self.whole(it, out))
            }
            (Kind::CaseLambda, clauses) => out.group(1, |out| {
                out.text("fn ");
                self.clauses("", "=>", clauses, out);
            }),
            (Kind::Match { .. }, [subject, clauses @ ..]) => out.group(2, |out| {
                out.text("case ");
                self.whole(subject, out);
                out.text(" of");
                out.gap();
                self.clauses("", "=>", clauses, out);
            }),
            (Kind::Control(ControlForm::WithHandlers), [body, choice]) => {
                self.handler(body, choice, out)
            }
            // These forms come here only if some of their parts have been left out as `…`.
            (
                Kind::Call
                | Kind::Operator(_)
                | Kind::If(_)
                | Kind::Match { .. }
                | Kind::Let { .. }
                | Kind::Control(_),
                parts,
            ) => {
                out.separated(parts, Printer::gap, |out, part| self.at(Level::Atom, part, out));
            }
            (
                Kind::Literal(_)
                | Kind::Variable(_)
                | Kind::Lambda { .. }
                | Kind::Defaults(_)
                | Kind::Cond
                | Kind::Case
                | Kind::Clause(_)
                | Kind::PatternClause(_)
                | Kind::Guarded
                | Kind::Loop(_)
                | Kind::For(_)
                | Kind::Again { .. }
                | Kind::Sigma { .. }
                | Kind::Program { .. }
                | Kind::Set(_)
                | Kind::Delay { .. }
                | Kind::Stream
                | Kind::Template(_)
                | Kind::LetValues(..)
                | Kind::ExpectError { .. }
                | Kind::Check
                | Kind::Seeded
                | Kind::Monitored
                | Kind::Deferred
                | Kind::Refused(_),
                _,
            ) => out.foreign_form(),
        }
    }

    fn enclosed(&self, [open, separator, close]: [&str; 3], items: &[Term], out: &mut Printer) {
        let are_atoms = items.iter().all(|item| item.as_atom().is_some());
        let gap = if are_atoms { Printer::soft_gap } else { Printer::gap };
        out.group(open.len(), |out| {
            out.text(open);
            let between = |out: &mut Printer| {
                out.text(separator);
                gap(out);
            };
            out.separated(items, between, |out, item| self.whole(item, out));
            out.text(close);
        });
    }

    fn handler(&self, body: &Term, choice: &Term, out: &mut Printer) {
        out.group(0, |out| {
            self.at(Level::OrElse, body, out);
            out.gap();
            out.text("handle ");
            let Some([_, clauses @ ..]) = choice.as_form().map(|form| &form.parts[..]) else {
                return self.whole(choice, out);
            };
            // The clause that raises again is shown only once it may be needed.
            let is_written = |clause: &Term| {
                clause.as_form().and_then(|it| it.source).is_none_or(|it| !it.range().is_empty())
            };
            let written = clauses.iter().take_while(|clause| is_written(clause)).count();
            out.group(0, |out| self.clauses("", "=>", &clauses[..written], out));
        });
    }

    /// The patterns of a clause, one for each subject or argument.
    fn patterns(&self, clause: &Form) -> Vec<String> {
        let Kind::PatternClause(id) = clause.kind else { return vec![] };
        let names = clause.names.iter().map(|name| &**name);
        let mentions = clause.body().1.iter().map(|name| name.as_atom().unwrap_or("…"));
        let all: Vec<_> = names.chain(mentions).map(|name| self.nonfix(name)).collect();
        let all: Vec<_> = all.iter().map(String::as_str).collect();
        let (variables, mentions) = all.split_at(clause.names.len());
        self.program.tree.patterns[id].texts(variables, mentions)
    }

    /// Prints each clause as `head patterns arrow body`, with `|` between the clauses.
    fn clauses(&self, head: &str, arrow: &str, clauses: &[Term], out: &mut Printer) {
        let between = |out: &mut Printer| {
            out.gap();
            out.text("| ");
        };
        out.separated(clauses.iter().enumerate(), between, |out, (index, clause)| {
            let Some(clause) = clause.as_form() else { return self.whole(clause, out) };
            let body = clause.body().0;
            let would_take_the_next = index + 1 < clauses.len() && self.ends_with_clause(body);
            let level = if would_take_the_next { Level::OrElse } else { Level::Open };
            let head = format!("{head}{} {arrow}", self.patterns(clause).join(" "));
            self.headed(&head, level, body, out);
        });
    }

    fn ends_with_clause(&self, term: &Term) -> bool {
        let Some(form) = term.as_form().filter(|form| self.level(form) == Level::Open) else {
            return false;
        };
        if let Kind::If(_) = form.kind {
            self.ends_with_clause(form.body().0)
        } else {
            form.kind != Kind::Call
        }
    }

    fn headed(&self, head: &str, level: Level, body: &Term, out: &mut Printer) {
        out.headed(head, |out| self.at(level, body, out));
    }
}
