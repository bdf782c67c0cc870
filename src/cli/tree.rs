//! `stepex tree`.

use super::console::{CliError, Console};
use super::definition::{ProgramWords, Settings};
use super::input;
use crate::machine::Program;
use crate::syntax::occurrences::{Names, Occurrences};
use crate::syntax::{ControlForm, Datum, FileId, IfForm, Kind, NodeId, text};

/// Past this depth a row says how deep it is, so that the output stays linear in the tree.
const DEEPEST_DRAWN: usize = 40;
const MOST_NAMES: usize = 200;

struct Row {
    /// For each level down to this node, whether it is the last child there.
    branches: Vec<bool>,
    depth: usize,
    label: String,
    free: String,
}

pub fn main(words: &ProgramWords, settings: &Settings, out: &mut Console) -> Result<(), CliError> {
    let loaded = input::noted(input::required(words, settings)?.read_whole()?);
    let mut rows = vec![];
    loaded.survey(|survey| {
        for form in &survey.tree.forms {
            let (first, file) = (rows.len(), survey.tree.nodes[form.node].span.file);
            visit(&loaded.program, survey, form.node, &mut vec![], &mut rows);
            if file != FileId::MAIN {
                rows[first].label += &format!(" (in {})", survey.tree.sources.file(file).name);
            }
        }
    });
    let drawn: Vec<_> = rows.iter().map(draw).collect();
    let width = drawn.iter().map(|text| text.chars().count()).max().unwrap_or(0).min(60);
    let mut lines = drawn.iter().zip(&rows);
    lines.try_for_each(|(text, row)| out.line(&format!("{text:<width$}  {{{}}}", row.free)))
}

fn draw(row: &Row) -> String {
    let branch =
        |(index, &is_last): (usize, &bool)| match (index + 1 == row.branches.len(), is_last) {
            (true, true) => "└─ ",
            (true, false) => "├─ ",
            (false, true) => "   ",
            (false, false) => "│  ",
        };
    let depth =
        if row.depth > DEEPEST_DRAWN { format!("(depth {}) ", row.depth) } else { String::new() };
    row.branches.iter().enumerate().map(branch).collect::<String>() + &depth + &row.label
}

/// Adds the rows of a node and all under it, and gives its free variables.
fn visit(
    program: &Program,
    survey: Occurrences,
    id: NodeId,
    path: &mut Vec<bool>,
    rows: &mut Vec<Row>,
) -> Names {
    let (node, index) = (&program.tree.nodes[id], rows.len());
    // A check is not written as a form of its own.
    if let Kind::Check | Kind::Seeded | Kind::Monitored | Kind::Deferred = node.kind {
        return visit(program, survey, node.body(), path, rows);
    }
    let branches = path[..path.len().min(DEEPEST_DRAWN)].to_vec();
    rows.push(Row { branches, depth: path.len(), label: label(program, id), free: String::new() });
    let child = |(position, &child): (usize, &NodeId)| {
        path.push(position + 1 == node.children.len());
        let free = visit(program, survey, child, path, rows);
        path.pop();
        free
    };
    let free = survey.free_of(id, node.children.iter().enumerate().map(child).collect());
    // The tests of a datatype's fields are not in the tree as they were written.
    if let Kind::Record(_) = node.kind {
        rows.truncate(index + 1);
    }
    let more = (free.len() > MOST_NAMES).then_some("…");
    rows[index].free =
        free.iter().copied().take(MOST_NAMES).chain(more).collect::<Vec<_>>().join(", ");
    free
}

fn label(program: &Program, id: NodeId) -> String {
    let (tree, node) = (&program.tree, &program.tree.nodes[id]);
    let source = tree.sources.text(node.span);
    let is_break = |c: char| c.is_whitespace() || "()[]{}".contains(c);
    let first_word = || source.split(is_break).find(|word| !word.is_empty()).unwrap_or_default();
    let scope = tree.scope_of(id);
    let names = scope.map_or(vec![], |scope| {
        scope.variables[..scope.parameters].iter().map(|&v| tree.symbol_of(v).as_str()).collect()
    });
    // A typed language's constructors and labels are literals with no text of their own.
    let is_typed = tree.typing.statics.is_some();
    match node.kind {
        Kind::Literal(constant) if source.is_empty() => match tree.constants[constant] {
            Datum::Builtin(builtin) if is_typed => program.builtin(builtin).name.to_string(),
            Datum::Symbol(label) if is_typed => label.to_string(),
            _ => "literal".into(),
        },
        Kind::Literal(_) | Kind::Record(_) => text::one_line(source, 50),
        Kind::Variable(reference) => reference.name.symbol.to_string(),
        Kind::Operator(operator) => program.builtin(operator).name.to_string(),
        Kind::Define(target) => format!("define {}", target.name.symbol),
        Kind::Set(target) => format!("set! {}", target.name.symbol),
        Kind::Lambda { .. } => format!("procedure ({})", names.join(" ")),
        Kind::Program { .. } => {
            format!("{} ({})", first_word(), names.join(" "))
        }
        Kind::Clause(_) => "clause".into(),
        Kind::Delay { .. } => "delay".into(),
        Kind::Call => "call".into(),
        Kind::And(_) => "and".into(),
        Kind::Or(_) => "or".into(),
        Kind::If(IfForm::If) => "if".into(),
        Kind::Sequence { implicit: true } => "body".into(),
        Kind::Template(_) => "quasiquote".into(),
        Kind::Match { keyword, .. } => keyword.into(),
        Kind::PatternClause(_) => format!("clause {}", names.join(" ")).trim_end().into(),
        Kind::For(_) => first_word().into(),
        Kind::Again { .. } => "the other turns".into(),
        Kind::Defaults(_) => "defaults and body".into(),
        Kind::Guarded => "#:when".into(),
        Kind::DefineValues(_) => {
            let names = tree.names_defined_by(id).map(|target| target.name.symbol.as_str());
            format!("define-values {}", names.collect::<Vec<_>>().join(" "))
        }
        Kind::CaseLambda if tree.patterns_of(id).is_some() => "function".into(),
        Kind::Control(ControlForm::WithHandlers) => scope.map_or("", |it| it.label.as_str()).into(),
        Kind::Control(ControlForm::Guard) => format!("guard {}", names[0]),
        Kind::Let { .. }
        | Kind::Loop(_)
        | Kind::Sigma { .. }
        | Kind::LetValues(..)
        | Kind::Control(_)
            if let Some(scope) = scope =>
        {
            format!("{} {}", scope.label, names.join(" ")).trim_end().into()
        }
        // These forms are labelled with the keyword that they were written with.
        Kind::Let { .. }
        | Kind::Loop(_)
        | Kind::Sigma { .. }
        | Kind::If(IfForm::When | IfForm::Unless)
        | Kind::Cond
        | Kind::Case
        | Kind::Sequence { implicit: false }
        | Kind::Stream
        | Kind::ExpectError { .. }
        | Kind::Check
        | Kind::CaseLambda
        | Kind::LetValues(..)
        | Kind::Control(_)
        | Kind::Seeded
        | Kind::Monitored
        | Kind::Deferred
        | Kind::Refused(_) => first_word().into(),
    }
}
