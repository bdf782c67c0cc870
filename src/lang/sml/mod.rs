//! Standard ML.
//!
//! | Stage | Where | What comes out |
//! |---|---|---|
//! | Parsing | `parse/` | The program as it is written |
//! | Checking | `check/`, `types/` | Its types, and what each name means |
//! | Lowering | `lower/` | The shared tree, which has neither types nor structures |
//!
//! `basis/` is the library. `print/` turns terms back into text, and `write/` values.
//! `meaning.rs` says what names stand for, and `spelling.rs` what they become in terms.
//! `shapes.rs` makes tuples, records and constructed values into the machine's records.

mod basis;
mod check;
mod lower;
mod meaning;
mod parse;
#[deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]
mod print;
mod shapes;
mod spelling;
mod types;
mod write;

use std::mem::discriminant;
use std::rc::Rc;

use super::{
    DataNotation, Definitions, Ingredient, Instruction, Language, Library, ListPlace, Loader,
    ONLY_BOOLEANS, Opener, Printer, Reader, Recipe, Term, TermNotation, Text, Token, TokenKind,
    Traits, ml,
};
use crate::machine::{
    self, Cells, Failures, Fault, Inspector, ListNotation, Machine, Notation, Outcome, Program,
    Stuck, Value, World,
};
use crate::syntax::{
    Checking, Diagnostic, Echo, FileId, Kind, NodeId, Problem, Span, Symbol, Tree, text,
};
use check::{Checker, Mask, StaticBasis};
use lower::{Lowering, Names};
use parse::Parsed;
use parse::ast::Declaration;
use write::Reals;

pub struct Sml;

impl Notation for Sml {
    fn write(&self, inspector: Inspector, value: Value, limit: usize) -> String {
        write::text(inspector, value, Mask::All, Reals::Rounded, limit)
    }

    /// A constant of a pattern meets a value of another type only in an unchecked program, or as
    /// an exception. That value does not fit.
    fn is_equal(&self, inspector: Inspector, a: Value, b: Value) -> Outcome<bool> {
        let is_integer = |value| matches!(value, Value::Int(_) | Value::Big(_));
        let is_comparable = discriminant(&a) == discriminant(&b) || is_integer(a) && is_integer(b);
        if is_comparable { basis::are_equal(inspector, a, b) } else { Ok(false) }
    }

    fn unspecified(&self) -> &'static str {
        "()"
    }
}

impl Failures for Sml {
    fn do_checks_catch(&self, _: &World) -> bool {
        false
    }

    fn error_of(&self, machine: &Machine, why: Stuck) -> Option<Fault> {
        let brief = |&value: &Value| machine.inspector().brief(value);
        match why {
            Stuck::NoMatch { keyword, subjects } => {
                let subjects =
                    text::listed(&Vec::from_iter(machine.values(subjects).iter().map(brief)));
                Some(match keyword {
                    "val" | "let" => {
                        basis::raised("Bind", format!("the pattern does not fit {subjects}"))
                    }
                    _ => basis::raised("Match", format!("no clause fits {subjects}")),
                })
            }
            Stuck::NotAProcedure { operator } => Some(machine::fault(format!(
                "{} is no function, so it can take no argument",
                brief(&operator)
            ))),
            _ => None,
        }
    }
}

impl Language for Sml {
    fn traits(&self) -> &'static Traits {
        &Traits {
            name: "sml",
            title: "Standard ML",
            extensions: &["sml", "sig", "fun", "cm"],
            outermost_frame: "E0",
            is_bracketed: false,
            truth: ONLY_BOOLEANS,
            lists: ListNotation::List,
            definitions: Definitions::InOrder,
            must_be_closed: false,
            is_dynamic_scope_lazy: true,
            repl_minus: '-',
        }
    }
}

impl Reader for Sml {
    fn advise(&self, loader: &Loader, error: Diagnostic) -> Diagnostic {
        let is_in_text = error.place.is_some()
            && matches!(error.problem, Problem::IllTyped | Problem::Invalid | Problem::Unfinished);
        if !is_in_text || !ml::would_run(loader) {
            return error;
        }
        let option =
            if crate::platform::IS_IN_BROWSER { "a link with &lang=ml" } else { "--lang ml" };
        let offer = format!("{option} runs this as the course's untyped ML");
        let help = Vec::from_iter(error.help.clone().into_iter().chain([offer]));
        error.help(help.join("\n"))
    }

    fn has_selectors(&self) -> bool {
        true
    }

    fn tokens(&self, text: &str) -> Vec<Token> {
        parse::tokens::split(text)
    }

    fn read(&self, tree: &mut Tree, file: FileId, open: &Opener) -> Result<(), Diagnostic> {
        let mut known = StaticBasis::to_go_on_with(tree, basis::for_checker)?;
        let Parsed { declarations, fixities, mentions } =
            parse::program(tree, file, known.fixities.clone(), open)?;
        known.fixities = fixities;
        known.declare_needed(tree, &mentions)?;
        let is_at_prompt = tree.typing.echo == Echo::AtPrompt;
        if is_at_prompt {
            require_finished(tree, file, &declarations)?;
        }

        let mut findings = Checker::new(tree, &mut known).program(&declarations)?;
        // `check` lists free variables, so they stop only a run. The REPL has no other chance.
        let free = findings.first_free(tree.options.is_scope_dynamic);
        let stops_now = findings.error.is_some() || is_at_prompt;
        match (free.or(findings.error.take()), tree.typing.checking) {
            (None, _) => {}
            (Some(error), Checking::Strict) if stops_now => return Err(error),
            (Some(error), Checking::Strict) => known.unbound = Some(error),
            (Some(error), Checking::Unchecked) => {
                tree.remarks.push(format!("this runs in spite of a type error: {}", error.message));
            }
        }
        if let Some(clause) = findings.first_useless_clause {
            let (file, line) =
                (&tree.sources.file(clause.file).name, tree.sources.position(clause).line);
            let remark =
                format!("the clause at {file}:{line} can never match, so SML/NJ would refuse it");
            tree.remarks.push(remark);
        }
        let bindings = findings.bindings.iter().flat_map(|(_, bindings)| bindings);
        let named = bindings.filter(|it| !it.variable.binder.range().is_empty());
        tree.typing.names.extend(named.map(|it| (it.variable.symbol, it.words.clone())));
        tree.typing.preamble.extend(known.fixities.declarations());

        let copies =
            Lowering::new(tree, &findings, &known.fixities, &known.spellings, Names::Checked)
                .program(&declarations)?;
        known.copy_of_form.extend(copies);
        tree.typing.statics = Some(Rc::new(known));
        Ok(())
    }

    fn link(&self, program: &mut Program) -> Result<(), Diagnostic> {
        // A rule may make tuples of a new width, whose built-in must then be made too.
        lower::add_rules(program)?;
        crate::lang::records::add_procedures(program);
        Ok(())
    }

    fn library(&self) -> Library {
        let mut library = basis::library();
        for test in library.builtins.iter_mut().filter(|it| it.name.as_str() == basis::TEST) {
            (test.name, test.shown_as) = (Symbol::new("="), Symbol::new("="));
        }
        library
    }

    fn enforce_restrictions(&self, program: &mut Program) -> Result<(), Diagnostic> {
        StaticBasis::of(&program.tree).and_then(|known| known.unbound.clone()).map_or(Ok(()), Err)
    }

    fn read_expression(&self, tree: &mut Tree, file: FileId) -> Result<NodeId, Diagnostic> {
        let mut known = StaticBasis::to_go_on_with(tree, basis::for_checker)?;
        let expression = known.parse_expression(tree, file)?;
        // Under dynamic scope the text does not say what a name means.
        let viewpoint = tree.typing.viewpoint.filter(|_| !tree.options.is_scope_dynamic);
        viewpoint.inspect(|&viewpoint| known.look_from(viewpoint));
        let mut findings = Checker::new(tree, &mut known).lone_expression(&expression)?;
        if viewpoint.is_some_and(|it| it.is_exact)
            && tree.typing.checking == Checking::Strict
            && let Some(error) = findings.error.take()
        {
            return Err(Diagnostic { problem: Problem::Invalid, ..error });
        }
        Lowering::new(tree, &findings, &known.fixities, &known.spellings, Names::Searched)
            .expression(&expression)
    }
}

impl TermNotation for Sml {
    fn print(&self, program: &Program, term: &Term, out: &mut Printer) {
        print::Style::of(program).whole(term, out);
    }

    fn print_definition(&self, program: &Program, term: &Term, _: ListPlace, out: &mut Printer) {
        print::Style::of(program).declaration(term, out);
        out.text(";");
    }

    fn definable_name(&self, name: Text) -> Text {
        spelling::definable(&name).into()
    }

    fn sentence_for(
        &self,
        builtin: &str,
        arguments: &[Value],
        show: &dyn Fn(&[Value]) -> String,
    ) -> Option<String> {
        Some(match (builtin, arguments) {
            (basis::LIST, _) => format!("Make a list of {}", show(arguments)),
            (basis::VECTOR, _) => format!("Make a vector of {}", show(arguments)),
            (basis::VALUES, _) => format!("Gather {}", show(arguments)),
            (basis::LACKING, _) => format!("Evaluate {}", show(arguments)),
            (basis::ECHO, _) => "Print the binding".into(),
            (basis::SELECT, &[label, record]) => {
                format!("Take the field {} of {}", show(&[label]), show(&[record]))
            }
            ("::", &[item, list]) => format!("Put {} in front of {}", show(&[item]), show(&[list])),
            ("ref", _) => format!("Make a new reference, which holds {}", show(arguments)),
            ("!", _) => format!("Take what {} holds", show(arguments)),
            (":=", &[reference, value]) => {
                format!("Put {} into {}", show(&[value]), show(&[reference]))
            }
            _ if builtin.starts_with("(,") => format!("Make a tuple of {}", show(arguments)),
            _ if builtin.starts_with('{') => format!("Make a record of {}", show(arguments)),
            _ => return None,
        })
    }

    fn keywords(&self, kind: Kind) -> &'static [&'static str] {
        match kind {
            Kind::Control(_) => &["handle"],
            Kind::Operator(builtin) => basis::operator_name(builtin),
            _ => &[],
        }
    }
}

impl DataNotation for Sml {
    fn literal(&self, inspector: Inspector, value: Value, limit: usize) -> String {
        let value = match (value, StaticBasis::of(&inspector.program.tree)) {
            (Value::Symbol(name), Some(known)) => Value::Symbol(known.spellings.of_constant(name)),
            _ => value,
        };
        write::text(inspector, value, Mask::All, Reals::Exact, limit)
    }

    fn argument(&self, inspector: Inspector, value: Value, limit: usize) -> String {
        write::argument(inspector, value, limit)
    }

    fn recipe(&self, inspector: Inspector, value: Value, _: usize) -> Option<Recipe> {
        let heap = inspector.heap;
        let (stem, builtin, parts) = match value {
            Value::Object(machine::Class::Box, cell) => ("ref", "ref", vec![heap.cell(cell)]),
            Value::Object(machine::Class::Values, _) => {
                ("values", basis::VALUES, heap.unbundle(value))
            }
            Value::Object(machine::Class::InputPort, _) => {
                return basis::recipe_of_stream(heap, value);
            }
            _ => (
                "array",
                basis::ARRAY,
                heap.cells(heap.array(value)?).iter().copied().take(MOST_ITEMS).collect(),
            ),
        };
        let making =
            Instruction { builtin, arguments: parts.into_iter().map(Ingredient::Value).collect() };
        Some(Recipe { stem, making, finishing: vec![], needs_name: builtin == basis::ARRAY })
    }

    /// Draws a constructor and the tuple that it is applied to as one row of boxes.
    fn drawn_parts(&self, inspector: Inspector, record: Value) -> Option<Cells> {
        let shape = |value| match value {
            Value::Record(shape, _) => {
                Some(shapes::shape_of(&inspector.program.tree.records[shape.id()]))
            }
            _ => None,
        };
        let argument = inspector.heap.cell(record.cells()?.start);
        let is_on_tuple = matches!(
            (shape(record)?, shape(argument)?),
            (shapes::RecordKind::Constructed, shapes::RecordKind::Tuple)
        );
        argument.cells().filter(|_| is_on_tuple)
    }

    fn assignment(&self, _: &Tree, holder: Value, _: u32, content: Value) -> Option<Instruction> {
        let arguments = vec![Ingredient::Itself, Ingredient::Value(content)];
        matches!(holder, Value::Object(machine::Class::Box, _))
            .then_some(Instruction { builtin: ":=", arguments })
    }
}

/// The most items of an array that a term is given. No term has room for more.
const MOST_ITEMS: usize = 20_000;

/// At a prompt, the next line may bring another clause or constructor, unless a `;` says not.
fn require_finished(
    tree: &Tree,
    file: FileId,
    declarations: &[Declaration],
) -> Result<(), Diagnostic> {
    let text = &tree.sources.file(file).text;
    let last = Sml.tokens(text).into_iter().rfind(|token| token.class != TokenKind::Comment);
    let may_go_on =
        matches!(declarations.last(), Some(Declaration::Fun(..) | Declaration::Datatype(_)));
    match last {
        Some(last) if may_go_on && &text[last.range.clone()] != ";" => {
            let error = Diagnostic::new(Problem::Unfinished, "expected `;` after this declaration");
            Err(error.at(&tree.sources, Span::new(file, last.range)))
        }
        _ => Ok(()),
    }
}
