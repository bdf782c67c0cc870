//! Calls. Many stand for pieces of syntax, and the name of the operator tells which.

use super::{Level, Style};
use crate::lang::sml::basis;
use crate::lang::sml::parse::{Associativity, Fixity};
use crate::lang::{Form, Printer, Term};
use crate::syntax::Kind;

pub(super) enum Application<'t> {
    Enclosed {
        open: &'static str,
        items: &'t [Term],
        close: &'static str,
    },
    /// A record. `labels` has commas between the labels.
    Record {
        labels: &'t str,
        fields: &'t [Term],
    },
    Array(&'t [Term]),
    Raise(&'t Term),
    Selection {
        label: &'t Term,
        arguments: &'t [Term],
    },
    /// An infix operation, and any further arguments that it is applied to, as in `(f o g) x`.
    Infix(Infix<'t>, &'t [Term]),
    /// A call, written on a pair, of an operator that the program has declared `nonfix`.
    OnPair(&'t str, &'t [Term]),
    Plain(&'t [Term]),
}

pub(super) struct Infix<'t> {
    operator: &'t str,
    fixity: Fixity,
    operands: [&'t Term; 2],
    /// The pair that the operands make, which may have a mark.
    pair: Option<&'t Term>,
}

impl Application<'_> {
    pub(super) fn level(&self) -> Level {
        match self {
            Application::Enclosed { .. } | Application::Record { .. } => Level::Atom,
            Application::Selection { arguments: [], .. } | Application::Plain([_]) => Level::Atom,
            Application::Raise(_) => Level::Open,
            Application::Infix(infix, []) => Level::Infix(infix.fixity.precedence),
            Application::Array(_) | Application::Selection { .. } | Application::Infix(..) => {
                Level::Application
            }
            Application::OnPair(..) | Application::Plain(_) => Level::Application,
        }
    }
}

impl Style<'_> {
    pub(super) fn application<'t>(&self, form: &'t Form) -> Option<Application<'t>> {
        let infix = |operator: &'t str, left, right, pair| {
            let fixity = self.fixities.of(operator)?;
            Some(Infix { operator, fixity, operands: [left, right], pair })
        };
        if let (Kind::Operator(id), [left, right]) = (form.kind, &form.parts[..]) {
            let operator = self.program.builtin(id).name.as_str();
            // `open Int` brings in an infix `+` whose built-in is `Int.+`.
            let infix = infix(operator.rsplit('.').next()?, left, right, None);
            return Some(infix.map_or(Application::OnPair(operator, &form.parts), |it| {
                Application::Infix(it, &[])
            }));
        }
        let (operator, arguments) = form.parts.split_first().filter(|_| form.kind == Kind::Call)?;
        let enclosed = |open, close| Application::Enclosed { open, items: arguments, close };
        Some(match (operator.as_atom().unwrap_or_default(), arguments) {
            (basis::LIST, _) => enclosed("[", "]"),
            (basis::VECTOR, _) => enclosed("#[", "]"),
            (basis::UNIT | basis::VALUES, _) => enclosed("(", ")"),
            (name, _) if name.starts_with("(,") => enclosed("(", ")"),
            (name, fields) if name.starts_with('{') => {
                Application::Record { labels: name.trim_matches(['{', '}']), fields }
            }
            (basis::LACKING, name @ [_]) => Application::Plain(name),
            (basis::ARRAY, items) => Application::Array(items),
            (basis::RAISE, [raised]) => Application::Raise(raised),
            (basis::SELECT, [label, arguments @ ..]) => Application::Selection { label, arguments },
            (name, [pair, others @ ..])
                if let Some([maker, left, right]) =
                    pair.as_form().filter(|it| it.kind == Kind::Call).map(|it| &it.parts[..])
                    && maker.as_atom() == Some("(,)")
                    && let Some(infix) = infix(name, left, right, Some(pair)) =>
            {
                Application::Infix(infix, others)
            }
            // The assignment by which a term's definitions close a cycle of references.
            (name @ ":=", [left, right]) if let Some(infix) = infix(name, left, right, None) => {
                Application::Infix(infix, &[])
            }
            _ => Application::Plain(&form.parts),
        })
    }

    pub(super) fn applied(&self, application: Application, out: &mut Printer) {
        match application {
            Application::Enclosed { open, items, close } => {
                self.enclosed([open, ",", close], items, out)
            }
            Application::Record { labels, fields } => self.record(labels, fields, out),
            Application::Array(items) => {
                out.text("Array.fromList ");
                self.enclosed(["[", ",", "]"], items, out);
            }
            Application::Raise(raised) => {
                out.text("raise ");
                self.at(Level::OrElse, raised, out);
            }
            Application::Selection { label, arguments } => {
                self.with_arguments(arguments, out, |out| {
                    out.text("#");
                    out.text(label.as_atom().unwrap_or_default());
                })
            }
            Application::Infix(infix, []) => self.infix(&infix, out),
            Application::Infix(infix, others) => self.with_arguments(others, out, |out| {
                out.parenthesised_if(true, |out| self.infix(&infix, out))
            }),
            Application::OnPair(operator, operands) => {
                out.text(&format!("{operator} "));
                self.enclosed(["(", ",", ")"], operands, out);
            }
            Application::Plain([function, argument])
                if function.as_atom() == Some("!")
                    && argument.as_atom().is_none_or(|it| it.starts_with(char::is_alphabetic)) =>
            {
                self.at(Level::Application, function, out);
                self.at(Level::Atom, argument, out);
            }
            Application::Plain(parts) => self.with_arguments(&parts[1..], out, |out| {
                self.at(Level::Application, &parts[0], out)
            }),
        }
    }

    fn with_arguments(
        &self,
        arguments: &[Term],
        out: &mut Printer,
        function: impl FnOnce(&mut Printer),
    ) {
        out.group(2, |out| {
            function(out);
            for argument in arguments {
                // A lone tuple is broken inside, and stays beside its function.
                if arguments.len() == 1 {
                    out.text(" ")
                } else {
                    out.soft_gap()
                }
                self.at(Level::Atom, argument, out);
            }
        });
    }

    fn infix(&self, infix: &Infix, out: &mut Printer) {
        let Infix { operator, fixity, operands: [left, right], pair } = infix;
        let level = |side| Level::Infix(fixity.of_operand(side));
        let print = |out: &mut Printer| {
            out.group(0, |out| {
                self.at(level(Associativity::Left), left, out);
                out.gap();
                out.text(&format!("{operator} "));
                self.at(level(Associativity::Right), right, out);
            });
        };
        match pair {
            Some(pair) => out.term(pair, print),
            None => print(out),
        }
    }

    fn record(&self, labels: &str, fields: &[Term], out: &mut Printer) {
        out.group(1, |out| {
            out.text("{");
            let between = |out: &mut Printer| {
                out.text(",");
                out.gap();
            };
            out.separated(labels.split(',').zip(fields), between, |out, (label, field)| {
                out.text(&format!("{label} = "));
                self.whole(field, out);
            });
            out.text("}");
        });
    }
}
