//! `val`, `fun` and `let`.

use super::{Level, Style};
use crate::lang::sml::check::StaticBasis;
use crate::lang::{Form, Printer, Term};
use crate::syntax::{ClauseOf, Kind, LetForm, RecordId};

/// Whether a form prints as `let … end`. A sequence that starts with a definition does too.
pub(super) fn is_let(form: &Form) -> bool {
    let is_definition = |part: &Term| {
        part.as_form().is_some_and(|it| matches!(it.kind, Kind::Define(_) | Kind::Record(_)))
    };
    matches!(form.kind, Kind::Let { .. } | Kind::Match { keyword: "let", .. })
        || (matches!(form.kind, Kind::Sequence { .. })
            && form.parts.first().is_some_and(is_definition))
}

impl Style<'_> {
    /// Prints a definition that stands before a term. Mutually recursive functions are a sequence.
    pub fn declaration(&self, term: &Term, out: &mut Printer) {
        match term.as_form() {
            Some(group) if group.kind == (Kind::Sequence { implicit: true }) => {
                self.functions(&group.parts, out)
            }
            // A call that finishes an object, as closing a stream does.
            Some(call) if call.kind == Kind::Call => {
                self.headed("val () =", Level::Open, term, out)
            }
            _ => self.whole(term, out),
        }
    }

    fn functions(&self, definitions: &[Term], out: &mut Printer) {
        let print = |out: &mut Printer, (index, definition): (usize, &Term)| {
            let Some(form) = definition.as_form() else { return self.whole(definition, out) };
            let keyword = if index == 0 { "fun" } else { "and" };
            out.term(definition, |out| self.binding(form, keyword, out));
        };
        out.group(0, |out| out.separated(definitions.iter().enumerate(), Printer::gap, print));
    }

    /// Prints a `val`, an `exception`, or a function, which starts with `keyword`: `fun` or `and`.
    pub(super) fn binding(&self, form: &Form, keyword: &str, out: &mut Printer) {
        if let Kind::Record(exception) = form.kind {
            return out.text(&self.exception(exception, &form.names[0]));
        }
        let as_value = |pattern: &str, value, out: &mut Printer| {
            self.headed(&format!("val {pattern} ="), Level::Open, value, out)
        };
        let name = Vec::from_iter(form.names.iter().map(|name| self.nonfix(name))).join(", ");
        match &form.parts[..] {
            [value, clause] => {
                let pattern =
                    clause.as_form().map_or("…".into(), |it| self.patterns(it).concat());
                as_value(&pattern, value, out)
            }
            [function] if let Some(clauses) = self.clauses_of_fun(function) => {
                out.group(2, |out| {
                    out.text(&format!("{keyword} "));
                    out.term(function, |out| self.clauses(&format!("{name} "), "=", clauses, out));
                })
            }
            [fitting]
                if let Some(Form { kind: Kind::Match { keyword: "val", .. }, .. }) =
                    fitting.as_form() =>
            {
                self.whole(fitting, out)
            }
            [values] if form.names.len() > 1 => as_value(&format!("({name})"), values, out),
            [value] => as_value(&name, value, out),
            _ => out.text("…"),
        }
    }

    fn exception(&self, exception: RecordId, name: &str) -> String {
        let carried =
            StaticBasis::of(&self.program.tree).and_then(|it| it.carried_types.get(&exception));
        let of = carried.map_or(String::new(), |words| format!(" of {words}"));
        format!("exception {}{of}", self.nonfix(name))
    }

    fn clauses_of_fun<'t>(&self, function: &'t Term) -> Option<&'t [Term]> {
        let clauses = &function.as_form().filter(|form| form.kind == Kind::CaseLambda)?.parts;
        let Kind::PatternClause(id) = clauses.first()?.as_form()?.kind else { return None };
        (self.program.tree.patterns[id].clause_of == ClauseOf::Function { in_header: true })
            .then_some(clauses)
    }

    /// Prints a `let`, merged with each `let` that is its whole body.
    pub(super) fn let_in_end(&self, first: &Form, out: &mut Printer) {
        out.group(0, |out| {
            out.text("let ");
            let mut body = first.body().0;
            out.group(0, |out| {
                body = self.declarations_of(first, out);
                while let Some(next) = body.bare_form().filter(|form| is_let(form)) {
                    out.gap();
                    body = self.declarations_of(next, out);
                }
            });
            out.gap();
            out.text("in ");
            self.whole(body, out);
            out.gap();
            out.text("end");
        });
    }

    /// Prints the declarations of one `let` form, and gives its body.
    fn declarations_of<'t>(&self, form: &'t Form, out: &mut Printer) -> &'t Term {
        let (last, others) = form.body();
        let (patterns, body) = match (form.kind, last.as_form()) {
            (Kind::Let { form: LetForm::Recursive, .. }, Some(sequence)) => {
                return self.declarations_of(sequence, out);
            }
            (Kind::Sequence { .. }, _) => {
                self.functions(others, out);
                return last;
            }
            (Kind::Match { .. }, Some(clause)) => (self.patterns(clause), clause.body().0),
            _ => (form.names.iter().map(|name| self.nonfix(name)).collect(), last),
        };
        out.text(if patterns.is_empty() { "…" } else { "" });
        let bindings = patterns.iter().zip(others).enumerate();
        out.separated(bindings, Printer::gap, |out, (index, (pattern, value))| {
            let keyword = if index == 0 { "val" } else { "and" };
            self.headed(&format!("{keyword} {pattern} ="), Level::Open, value, out);
        });
        body
    }
}
