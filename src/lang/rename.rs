//! Renaming a variable in the text, checked by reading the result.

use super::{Loader, TokenKind};
use crate::syntax::occurrences::{Occurrence, Use};
use crate::syntax::{Diagnostic, FileId, Name, Problem, Span, Symbol, Tree, VariableId};

pub struct Renaming {
    pub text: String,
    /// The occurrences that were replaced, in the old text.
    pub replaced: Vec<Span>,
}

/// Renames the variable at byte `offset` of the main file, unless a reference would then have
/// another binder.
pub fn rename(loader: &Loader, offset: usize, new: &str) -> Result<Renaming, Diagnostic> {
    let before = loader.read_whole()?;
    let (tree, old) = (before.tree(), before.survey(|survey| survey.all()));
    let is_chosen = |span: Span| span.file == FileId::MAIN && span.range().contains(&offset);
    let Some(chosen) = old.iter().find(|occurrence| is_chosen(occurrence.name.span)) else {
        return Err(
            Diagnostic::invalid("there is no variable here").within(&loader.file, offset..offset)
        );
    };
    let name = chosen.name.symbol;
    let refusal =
        |span, message: String| Diagnostic::new(Problem::Failure, message).at(&tree.sources, span);
    let refusal_here = |message| refusal(chosen.name.span, message);
    let Some(variable) = chosen.usage.variable() else {
        let what = if chosen.usage == Use::Free { "free" } else { "built in" };
        return Err(refusal_here(format!("{name} is {what}, so it cannot be renamed")));
    };
    // A macro may have made several variables of one binder, and several uses of one name.
    let binder = tree.variables[variable].name.span;
    let is_copy = |other: VariableId| tree.variables[other].name.span == binder;
    let uses = old.iter().filter(|occurrence| occurrence.usage.variable().is_some_and(is_copy));
    let mut replaced: Vec<_> = uses.map(|occurrence| occurrence.name.span).collect();
    replaced.dedup();
    let mut procedures = tree.records.iter().flat_map(|record| &record.procedures);
    let names_a_structure =
        procedures.any(|each| each.suffix_length.is_some() && each.reference.name.span == binder);
    if tree.variables[variable].implicit || names_a_structure {
        let message =
            format!("{name} cannot be renamed: its form makes up that name, or others from it");
        return Err(refusal_here(message));
    } else if replaced.iter().any(|span| tree.mentions.labels.contains(span)) {
        let message = format!("{name} cannot be renamed: it is also the label of a field");
        return Err(
            refusal_here(message).help(format!("write the pattern as {name} = {name} first"))
        );
    } else if before.is_open_to_eval(variable) {
        return Err(refusal_here(format!("{name} cannot be renamed: eval's code may have it too")));
    } else if replaced.iter().any(|span| span.file != FileId::MAIN) {
        return Err(refusal_here(format!("{name} cannot be renamed: another file has it too")));
    }
    let old_word = tree.sources.text(chosen.name.span);
    let has_either = |functor: &&Span| {
        let text = tree.sources.text(**functor);
        let mut words = before.language.tokens(text).into_iter().map(|token| &text[token.range]);
        words.any(|word| word.rsplit('.').next().is_some_and(|it| it == old_word || it == new))
    };
    if let Some(&functor) = tree.mentions.unapplied.iter().find(has_either) {
        let why = "this functor is never applied, so what its names mean is not known";
        return Err(refusal(functor, format!("{name} cannot be renamed: {why}")));
    }
    let tokens = before.language.tokens(new);
    if !matches!(&tokens[..], [only] if matches!(only.class, TokenKind::Word | TokenKind::Keyword) && only.range.len() == new.len())
    {
        return Err(Diagnostic::invalid(format!("`{new}` is not a name")));
    }

    let (mut text, mut copied) = (String::new(), 0);
    for span in &replaced {
        text += &loader.file.text[copied..span.range().start];
        text += new;
        copied = span.range().end;
    }
    text += &loader.file.text[copied..];

    let cannot = format!("{name} cannot be renamed to {new}");
    if let Some((span, why)) = objection_of_macros(tree, &old, variable, &replaced, new) {
        return Err(refusal(span, format!("{cannot}: {why}")));
    }
    let after = loader.with_text(&*text).read_whole();
    let after = after.map_err(|error| refusal_here(format!("{cannot}: {}", error.message)))?;
    let now = after.survey(|survey| survey.all());
    if now.len() != old.len() {
        return Err(refusal_here(format!("{cannot}: that word has another meaning here")));
    }
    let (old_binders, new_binders) = (binders(tree, &old), binders(after.tree(), &now));
    let mut changed = (0..old.len()).filter(|&index| old_binders[index] != new_binders[index]);
    let is_reference = |&index: &usize| !matches!(old[index].usage, Use::Binding(_));
    let Some(index) = changed.clone().find(is_reference).or_else(|| changed.next()) else {
        return Ok(Renaming { text, replaced });
    };
    let meaning = |binder: Option<Binder>| match binder {
        Some(Binder::Implicit(name)) => format!("the {name} that a form implies"),
        Some(Binder::Written(binder)) => {
            let at = tree.sources.position(old[binder].name.span);
            format!("the {} bound at {}:{}", old[binder].name.symbol, at.line, at.col)
        }
        None => format!("the outer {}, which has no binder", old[index].name.symbol),
    };
    let (was, would_be) = (meaning(old_binders[index]), meaning(new_binders[index]));
    let message = format!("{cannot}: this {} would be captured", old[index].name.symbol);
    Err(refusal(old[index].name.span, message)
        .help(format!("it means {was}, and would mean {would_be}")))
}

/// A clash with a macro's rule that comparing the expanded programs would miss or misreport.
fn objection_of_macros(
    tree: &Tree,
    all: &[Occurrence],
    variable: VariableId,
    replaced: &[Span],
    new: &str,
) -> Option<(Span, String)> {
    let name = tree.symbol_of(variable);
    let scope = tree.scopes.iter().find(|scope| scope.variables.contains(&variable));
    let may_mean_it = |own: &&Name| {
        own.symbol == name
            && scope.is_none_or(|scope| scope.region.covers(own.span))
            && all.iter().all(|occurrence| occurrence.name.span != own.span)
    };
    tree.macros.rules.iter().find_map(|rule| {
        if let Some(unknown) = rule.own.iter().find(may_mean_it) {
            let why = format!("no use of this macro shows what this {name} means");
            return Some((unknown.span, why));
        }
        let inside = replaced.iter().find(|&&span| rule.template.covers(span))?;
        let is_taken = rule.variables.contains(&Symbol::new(new));
        is_taken.then(|| (*inside, format!("the pattern of this rule already has the name {new}")))
    })
}

/// A binder, named in a way that renaming does not change.
#[derive(Clone, Copy, PartialEq)]
enum Binder {
    /// The index of the variable's first binding occurrence among all the occurrences.
    Written(usize),
    Implicit(Symbol),
}

fn binders(tree: &Tree, all: &[Occurrence]) -> Vec<Option<Binder>> {
    let index_of = |variable: VariableId| {
        let span = tree.variables[variable].name.span;
        match tree.variables[variable].implicit {
            true => Binder::Implicit(tree.symbol_of(variable)),
            false => Binder::Written(all.partition_point(|occurrence| occurrence.name.span < span)),
        }
    };
    all.iter().map(|occurrence| occurrence.usage.variable().map(index_of)).collect()
}
