//! Scheme, as SICP, The Little Schemer and first courses in Racket use it.

mod arguments;
mod builtins;
mod conditions;
pub mod dialect;
mod environment;
mod escapes;
mod evaluation;
mod expand;
pub mod header;
mod hints;
pub mod libraries;
mod link;
mod monitoring;
mod numerals;
pub mod pictures;
#[deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]
mod print;
mod recipes;
mod regexp;
mod restrictions;
mod sexps;
mod sllgen;
mod syntax_rules;
mod tokens;
mod traces;
mod values;
mod wordings;
#[deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]
mod write;

use super::{
    DataNotation, Instruction, Language, Opener, Printer, Reader, Recipe, Term, TermNotation,
    Token, Traits, Word,
};
use crate::machine::{
    Builtin, ClosureId, Condition, Failure, Failures, Fault, Heap, Inspector, Machine, Monitor,
    Monitored, Notation, Obligation, Outcome, Pair, Program, Stuck, Traced, Value, World,
};
use crate::picture::Exhibit;
use crate::syntax::{
    ClauseForm, Code, ControlForm, Diagnostic, FileId, IfForm, Kind, LetForm, LoopForm, NodeId,
    Reach, Tree, ValuesForm,
};
use builtins::dialects::racket::plai;
pub use dialect::MIT;
use dialect::{Dialect, Wording, Writing};
use expand::Context;
pub use sexps::first_datum;
use values::Equivalence;
use write::Style;
pub use write::written_symbol;

/// Whether a literal of this value needs a quotation mark.
fn is_quoted(value: Value) -> bool {
    matches!(value, Value::Nil | Value::Symbol(_) | Value::Pair(_) | Value::Vector(_))
}

impl Notation for Dialect {
    fn write(&self, inspector: Inspector, value: Value, limit: usize) -> String {
        let style =
            if self.writing.prints_expressions() { Style::Expression } else { Style::Write };
        write::text(self.writing, inspector, value, style, limit)
    }

    fn write_result(&self, inspector: Inspector, world: &World, value: Value) -> String {
        let manner = builtins::printing::at_top_level(self.writing, world);
        write::result(manner, self.writing, inspector, value)
    }

    /// A Racket module prints each value where the output has stopped, even in mid-line.
    fn prints_result_on_fresh_line(&self) -> bool {
        !self.prints_values
    }

    fn traced_call(
        &self,
        inspector: Inspector,
        number: usize,
        callee: ClosureId,
        operands: &[Value],
    ) -> String {
        traces::call(self.writing, inspector, number, callee, operands)
    }

    fn trace(&self, inspector: Inspector, world: &World, traced: Traced) -> String {
        traces::lines(self.writing, inspector, world, traced)
    }

    fn is_equal(&self, inspector: Inspector, a: Value, b: Value) -> Outcome<bool> {
        Equivalence::Equal.holds(inspector, a, b)
    }

    fn add_code(&'static self, program: &mut Program, code: &Code, form: usize) {
        evaluation::add_code(self, program, code, form);
    }

    fn shares_literal_strings(&self) -> bool {
        self.writing != Writing::Mit
    }
}

impl Failures for Dialect {
    fn do_checks_catch(&self, world: &World) -> bool {
        !plai::halts_on_errors(world)
    }

    fn match_error(
        &self,
        machine: &Machine,
        check: NodeId,
        expected: Option<Value>,
        error: &Failure,
    ) -> Outcome<String> {
        if let Kind::ExpectError { keyword } = machine.program().tree.nodes[check].kind
            && let (true, Some(expected)) = (keyword.starts_with("test/"), expected)
        {
            return plai::match_error(machine, (check, keyword), expected, error);
        }
        // MIT Scheme has no `check-error`, so a file with no header uses a teaching language's.
        let wording = if self.wording == Wording::Mit { Wording::Teaching } else { self.wording };
        conditions::match_error(wording, machine, expected, error).map(|()| String::new())
    }

    fn condition(&self, machine: &Machine, error: &Failure) -> Option<Condition> {
        Some(conditions::condition(self.wording, machine, error))
    }

    fn check_value(
        &self,
        monitor: &mut Monitor,
        terms: Obligation,
        value: Value,
    ) -> Outcome<Value> {
        monitoring::check_value(monitor, terms, value)
    }

    fn check_arguments(
        &self,
        monitor: &mut Monitor,
        wrapper: Monitored,
        arguments: &mut [Value],
    ) -> Outcome<Option<Obligation>> {
        monitoring::check_arguments(monitor, wrapper, arguments)
    }

    fn error_of(&self, machine: &Machine, stuck: Stuck) -> Option<Fault> {
        conditions::of_answer_to_builtin(machine, stuck)
            .or_else(|| conditions::of_values_in_shorthand(machine, stuck))
    }

    fn hint(&self, machine: &Machine) -> Option<String> {
        hints::for_failed_redex(machine)
    }
}

impl Language for Dialect {
    fn traits(&self) -> &Traits {
        &self.traits
    }

    fn title(&self) -> &'static str {
        self.title
    }

    fn dialect(&self, text: &str) -> Option<&'static dyn Language> {
        Some(header::dialect_of(text).or_else(|| expand::dialect_of_module_form(text))?)
    }
}

impl Reader for Dialect {
    fn leaves_order_open(&self) -> bool {
        true
    }

    fn defines_let_by_lambda(&self) -> bool {
        matches!(self.writing, Writing::Mit | Writing::R5rs)
    }

    fn may_rely_on_folded_case(&self) -> bool {
        self.headers.is_empty()
    }

    fn tokens(&self, text: &str) -> Vec<Token> {
        let mut tokens = tokens::split(tokens::lexical_syntax(self.writing, text), text);
        for token in tokens.iter_mut().filter(|token| token.class == super::TokenKind::Word) {
            if expand::is_keyword(&text[token.range.clone()]) {
                token.class = super::TokenKind::Keyword;
            }
        }
        tokens
    }

    fn read(&'static self, tree: &mut Tree, file: FileId, open: &Opener) -> Result<(), Diagnostic> {
        expand::program(self, tree, file, open)
    }

    fn link(&self, program: &mut Program) -> Result<(), Diagnostic> {
        link::link(self, program)
    }

    fn enforce_restrictions(&self, program: &mut Program) -> Result<(), Diagnostic> {
        restrictions::enforce(program)
    }

    fn read_expression(&'static self, tree: &mut Tree, file: FileId) -> Result<NodeId, Diagnostic> {
        expand::expression(self, tree, file)
    }
}

impl TermNotation for Dialect {
    fn sentence_for(
        &self,
        builtin: &str,
        arguments: &[Value],
        show: &dyn Fn(&[Value]) -> String,
    ) -> Option<String> {
        match arguments {
            [code, ..] if builtin == "eval" => {
                Some(format!("Go on with {} as code", show(&[*code])))
            }
            [text] if builtin.starts_with("(sllgen:make-string-parser") => {
                Some(format!("Scan and parse {}", show(&[*text])))
            }
            [_] if builtin.starts_with("(sllgen:make-stream-parser") => {
                Some("Scan and parse the next phrase of the input".into())
            }
            _ => builtins::universe::sentence_for(builtin, arguments, show),
        }
    }

    fn print(&self, program: &Program, term: &Term, out: &mut Printer) {
        print::term(self.writing, program, term, out);
    }

    /// Makes a `require`, since in a module `(define list_1 list)` would mean its own `list`.
    fn import_as(&self, builtin: &Builtin, alias: &str) -> Option<String> {
        let is_needed = builtin.definition.is_none() && (self.is_module || builtin.is_foreign);
        let library = libraries::Library::named(builtin.library?).filter(|_| is_needed)?.name;
        Some(match self.language.find("only-in").is_some() || self.writing.is_teaching() {
            true => format!("(require (only-in {library} [{} {alias}]))", builtin.name),
            false => format!("(#%require (rename {library} {alias} {}))", builtin.name),
        })
    }

    fn word_for(&self, word: Word) -> Option<&'static str> {
        Some(match word {
            Word::Force => "force",
            Word::Apply => "apply",
            Word::Values => "values",
            Word::StreamCons => "stream-cons",
            Word::StreamLazy => "stream-lazy",
            Word::TestCase => "test-begin",
            Word::Contract => "contract",
        })
    }

    fn literal_keywords(&self, value: Value) -> &'static [&'static str] {
        if is_quoted(value) { &["quote"] } else { &[] }
    }

    fn keywords(&self, kind: Kind) -> &'static [&'static str] {
        match kind {
            Kind::Literal(_) => &["quote"],
            Kind::Lambda { .. } => &["lambda"],
            Kind::If(IfForm::If) => &["if"],
            Kind::If(IfForm::When) => &["when"],
            Kind::If(IfForm::Unless) => &["unless"],
            Kind::Cond => &["cond"],
            Kind::Case => &["case"],
            Kind::Clause(ClauseForm::Else) => &["else"],
            Kind::Clause(ClauseForm::Arrow) => &["=>"],
            Kind::And(_) => &["and"],
            Kind::Or(_) => &["or"],
            Kind::Sequence { .. } => &["begin"],
            Kind::Let { form: LetForm::Parallel, .. } | Kind::Loop(LoopForm::Named) => &["let"],
            Kind::Let { form: LetForm::Sequential, .. } => &["let*"],
            Kind::Let { form: LetForm::Recursive, .. } => &["letrec"],
            Kind::Let { form: LetForm::RecursiveInOrder, .. } => &["letrec*"],
            Kind::Let { form: LetForm::Local, .. } => &["local"],
            Kind::Loop(LoopForm::Do) => &["do"],
            Kind::Define(_) => &["define"],
            Kind::Set(_) => &["set!"],
            Kind::Delay { implicit: false } => &["delay"],
            Kind::Delay { implicit: true } => &[],
            Kind::Stream => &["cons-stream"],
            Kind::Template(_) => &["quasiquote", "unquote", "unquote-splicing"],
            Kind::Variable(_) | Kind::Call | Kind::Clause(ClauseForm::Test | ClauseForm::Data) => {
                &[]
            }
            Kind::Match { keyword: "cases", .. } => &["cases"],
            Kind::Match { keyword: "type-case", .. } => &["type-case"],
            Kind::Match { subjects: 1, .. } => &["match"],
            Kind::Match { .. } => &["match*"],
            Kind::PatternClause(_) | Kind::Guarded | Kind::Defaults(_) => &[],
            Kind::For(_) => &["for", "for*"],
            Kind::Again { .. } => &[],
            Kind::CaseLambda => &["case-lambda"],
            Kind::LetValues(ValuesForm::Parallel, _) => &["let-values"],
            Kind::LetValues(ValuesForm::Sequential, _) => &["let*-values"],
            Kind::LetValues(ValuesForm::Receive, _) => &["receive"],
            Kind::DefineValues(_) => &["define-values"],
            Kind::Control(ControlForm::Guard) => &["guard"],
            Kind::Control(ControlForm::WithHandlers) => &["with-handlers"],
            Kind::Control(ControlForm::Parameterize) => &["parameterize"],
            Kind::Control(ControlForm::Capture(Reach::Anywhere)) => &["let/cc"],
            Kind::Control(ControlForm::Capture(Reach::Escape)) => &["let/ec"],
            Kind::Control(ControlForm::Amb) => &["amb"],
            Kind::Control(ControlForm::Continuation) => &["continuation"],
            Kind::ExpectError { keyword: "test/exn" } => &["test/exn"],
            Kind::ExpectError { keyword: "test/regexp" } => &["test/regexp"],
            Kind::ExpectError { .. } => &["check-error"],
            // A term writes this definition at top level, where no variable can hide its keyword.
            Kind::Record(_) => &[],
            Kind::Check | Kind::Seeded | Kind::Monitored | Kind::Deferred | Kind::Refused(_) => &[],
            Kind::Operator(_) => &["struct-copy"],
            Kind::Sigma { .. } | Kind::Program { .. } => &[],
        }
    }
}

impl DataNotation for Dialect {
    fn literal(&self, inspector: Inspector, value: Value, limit: usize) -> String {
        if let Value::Singleton(singleton) = value {
            return write::expression_for(singleton, self.writing, &inspector.program.tree).into();
        }
        let text = write::text(self.writing, inspector, value, Style::Literal, limit);
        if is_quoted(value) { format!("'{text}") } else { text }
    }

    fn argument(&self, inspector: Inspector, value: Value, limit: usize) -> String {
        if self.writing.prints_expressions() {
            self.write(inspector, value, limit)
        } else if self.writing == Writing::R5rs && matches!(value, Value::Record(..)) {
            // `#(struct:sum …)` is no expression, and is hard to read in a tree of calls.
            write::text(Writing::Racket, inspector, value, Style::Expression, limit)
        } else {
            self.literal(inspector, value, limit)
        }
    }

    fn entries_of_table(
        &self,
        heap: &Heap,
        table: Value,
        most: usize,
    ) -> Option<(Vec<Pair>, usize)> {
        let table = values::table::Table::of(heap, table).filter(|table| !table.kind.is_set())?;
        Some((table.all(heap).take(most).collect(), table.count as usize))
    }

    fn recipe(&self, inspector: Inspector, value: Value, most_entries: usize) -> Option<Recipe> {
        recipes::of(self.writing, inspector, value, most_entries)
    }

    fn makes_images(&self, tree: &Tree) -> bool {
        let imported = Context::of(tree).map_or(&[][..], |context| &context.globals.builtins);
        !tree.pictures.is_empty()
            || imported.iter().any(|&(_, export)| builtins::images::is_maker(export))
    }

    fn exhibit(&self, inspector: Inspector, value: Value) -> Option<Exhibit> {
        values::image::exhibit(inspector, value)
    }

    fn assignment(
        &self,
        tree: &Tree,
        holder: Value,
        index: u32,
        content: Value,
    ) -> Option<Instruction> {
        recipes::assignment(tree, holder, index, content)
    }
}
