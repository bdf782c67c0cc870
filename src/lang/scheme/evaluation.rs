//! Adding the code that `eval` is given to a program that is running.
//!
//! Each stage works only on what is new, so the time for a piece does not grow with those before it.

use super::dialect::Dialect;
use super::{expand, link};
use crate::machine::{Program, Shortcuts};
use crate::platform::IS_IN_BROWSER;
use crate::syntax::{
    Addressing, Code, Datum, Diagnostic, EvaluatedPiece, Kind, NodeId, Problem, Resolver,
    SourceFile, Tree, text,
};

/// The tree never shrinks, so this bounds the memory that `eval` can take outside the heap.
const MOST_PIECES: usize = if IS_IN_BROWSER { 20_000 } else { 100_000 };

/// How much of each kind the tree had before a piece was added.
struct Before {
    constants: usize,
    globals: usize,
    records: usize,
}

pub fn add_code(dialect: &'static Dialect, program: &mut Program, code: &Code, form: usize) {
    let piece = read(dialect, program, code, form).unwrap_or_else(|error| EvaluatedPiece {
        root: Err(as_failure(error, code)),
        is_defining: false,
        is_apart: false,
        quotations: vec![],
    });
    program.shortcuts = std::mem::take(&mut program.shortcuts).extended(program);
    let evaluated = &mut program.tree.evaluated;
    evaluated.index.entry(code.clone()).or_default().push(evaluated.pieces.len());
    evaluated.pieces.push(piece);
}

fn read(
    dialect: &'static Dialect,
    program: &mut Program,
    code: &Code,
    form: usize,
) -> Result<EvaluatedPiece, Diagnostic> {
    let tree = &mut program.tree;
    let number = tree.evaluated.pieces.len() + 1;
    if number > MOST_PIECES {
        let most = text::grouped(MOST_PIECES as u64);
        let what = format!("eval of more than {most} different texts or quoted objects");
        return Err(Diagnostic::unsupported(&what));
    }
    let before = Before {
        constants: tree.constants.len(),
        globals: tree.globals.len(),
        records: tree.records.len(),
    };
    let file = tree.sources.add(SourceFile::new(format!("eval-{number}"), &code.text));
    let piece = expand::evaluated(dialect, tree, file, code.top_level);

    // Even code that has failed halfway may have named built-ins, which later code will share.
    if needs_linking(tree, before) {
        let first_rule = program.tree.nodes.len();
        link::link(dialect, program)?;
        program.tree.nodes[first_rule..].iter_mut().for_each(|node| node.is_library = true);
    }
    let piece = piece?;
    let root = piece.root.clone()?;
    Resolver::new(&mut program.tree, Addressing::Static, &|_| false).evaluated(root, form);
    let nodes = Vec::from_iter(program.tree.descendants(root));
    program.add_features(&nodes);
    if nodes.iter().any(|&node| changes_builtin(&program.tree, node)) {
        program.shortcuts = Shortcuts::default();
    }
    Ok(piece)
}

/// Whether the newest code has a built-in or a record type that no earlier code has had.
fn needs_linking(tree: &mut Tree, before: Before) -> bool {
    let mut is_needed = tree.records.len() > before.records
        || tree.globals[before.globals..].iter().any(|global| global.is_predefined);
    for constant in &tree.constants[before.constants..] {
        is_needed |= match constant {
            Datum::Builtin(id) => tree.evaluated.linked.insert(*id),
            // `sllgen` leaves this in a literal for linking to fill.
            other => *other == Datum::Void,
        };
    }
    is_needed
}

/// Whether `node` gives a built-in's name another value, so that calls must look it up again.
fn changes_builtin(tree: &Tree, node: NodeId) -> bool {
    let assigned = if let Kind::Set(it) = &tree.nodes[node].kind { Some(it) } else { None };
    let mut targets = tree.names_defined_by(node).chain(assigned).filter_map(|it| it.global());
    targets.any(|global| tree.globals[global].initial.is_some())
}

/// A mistake in the code, as an error of the call of `eval`, which the program can catch.
fn as_failure(error: Diagnostic, code: &Code) -> Diagnostic {
    let problem = match error.problem {
        own @ (Problem::Unsupported | Problem::Internal) => own,
        _ => Problem::Failure,
    };
    let shown = format!("the code is {}", text::one_line(&code.text, 200));
    let help = error.help.map_or(shown.clone(), |help| format!("{shown}\n{help}"));
    Diagnostic::new(problem, format!("eval: {}", error.message)).help(help)
}
