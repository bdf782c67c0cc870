//! What a dialect refuses before a program runs.
//!
//! The reader takes whatever any Scheme would. A teaching language takes much less, so that a slip
//! is an error and not a program that means something else:
//!
//!     (cond [(> x 0) x + 1])      a clause of four parts, whose value in Scheme is 1
//!
//! A *restriction* is a function that looks at one node of the tree, and says what is wrong there.
//! Each dialect has a list of them, and each teaching level adds to that of the level above it.
//!
//! A form is held to the restrictions of the language that its keyword comes from. So after
//! `(require sicp)` an `if` may have one answer, even in a module of Racket.

mod functions;
mod names;
mod shapes;
mod site;

use site::Site;
pub use site::first_word;

use super::environment::ModuleId;
use super::expand::{Context, MAIN, is_test};
use crate::machine::Program;
use crate::syntax::{Diagnostic, Kind, NodeId, Problem, Refusal};

type Restriction = fn(Site) -> Option<Diagnostic>;

const LEVELS: [&[Restriction]; 6] =
    [OF_RACKET, OF_ADVANCED, OF_LAMBDA, OF_INTERMEDIATE, OF_ABBREVIATIONS, OF_BEGINNER];

const OF_RACKET: &[Restriction] = &[
    shapes::empty_parentheses,
    shapes::one_armed_if,
    shapes::missing_value,
    shapes::body_without_expression,
];

const OF_ADVANCED: &[Restriction] = &[
    shapes::loose_clause,
    shapes::several_bodies,
    shapes::too_few_parts,
    shapes::dotted_quotation,
    shapes::structure_options,
    shapes::misplaced_check,
    shapes::malformed_check,
    functions::rest_parameter,
    functions::curried_definition,
    functions::called_constant,
    names::keyword_as_variable,
    names::taken_name,
    names::assigned_parameter,
];

const OF_LAMBDA: &[Restriction] = &[functions::named_let, functions::no_parameters];

const OF_INTERMEDIATE: &[Restriction] =
    &[functions::computed_operator, functions::anonymous_function];

const OF_ABBREVIATIONS: &[Restriction] =
    &[functions::function_as_value, functions::variable_as_function, functions::argument_count];

const OF_BEGINNER: &[Restriction] = &[shapes::quoted_list];

/// Applies the restrictions, even to submodules that do not run, and fails at the first mistake.
pub fn enforce(program: &mut Program) -> Result<(), Diagnostic> {
    let Some(context) = Context::of(&program.tree) else { return Ok(()) };
    if let Some(rejection) = &context.rejection {
        return Err(rejection.clone());
    }
    let mut doomed_checks = vec![];
    for form in program.tree.forms.iter().chain(context.modules.iter().flat_map(|it| &it.body)) {
        let id = ModuleId(form.namespace);
        let module = &context.modules[id];
        if !module.dialect.is_module || (module.is_top_level && id != MAIN) {
            continue;
        }
        let site = Site::of_form(program, context, id, form.node);
        let tested = tested_expression(site);
        if let Some(mistake) = first_mistake(site, tested) {
            return Err(Diagnostic { problem: Problem::Rejected, ..mistake });
        }
        // As in Racket, a mistake in what a check tests makes that check fail, and no more.
        if let Some(tested) = tested
            && let Some(mistake) = first_mistake(site.child(site.node().body()).child(tested), None)
        {
            doomed_checks.push((tested, Diagnostic { problem: Problem::Failure, ..mistake }));
        }
    }
    for (tested, error) in doomed_checks {
        program.tree.replace_by_refusal(tested, Refusal { head: None, error });
    }
    Ok(())
}

/// The first mistake under `root` in the order of the text, ignoring the expression `spared`.
fn first_mistake(root: Site, spared: Option<NodeId>) -> Option<Diagnostic> {
    let mut pending = vec![root];
    while let Some(site) = pending.pop() {
        if Some(site.id) == spared || site.is_template() || site.may_be_unknown_form() {
            continue;
        }
        let mut restrictions = LEVELS[..site.restrictions as usize].iter().copied().flatten();
        if let Some(mistake) = restrictions
            .find_map(|restriction| restriction(site))
            .or_else(|| names::undefined(site))
        {
            return Some(mistake);
        }
        // The tests of a datatype's fields are not in the tree as they were written, and the lists
        // of a signature are no calls.
        let is_signature = site.export().is_some_and(|it| it.name == "signature");
        if is_signature || matches!(site.node().kind, Kind::Record(_)) {
            continue;
        }
        pending.extend(site.node().children.iter().rev().map(|&child| site.child(child)));
    }
    None
}

/// The `(f 1)` of `(check-expect (f 1) 2)`, if `form` is such a check.
fn tested_expression(form: Site) -> Option<NodeId> {
    if form.node().kind != Kind::Check || !form.export().is_some_and(is_test) {
        return None;
    }
    let check = &form.tree.nodes[form.node().body()];
    match check.kind {
        Kind::Call => check.children.get(1).copied(),
        _ => check.children.last().copied(),
    }
}
