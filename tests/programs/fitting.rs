//! A folded term is the term with parts left out, and nothing else.

use super::*;
use stepex::lang::{Mark, Marked};

fn without_spaces(text: &str) -> String {
    text.split_whitespace().collect()
}

/// Whether `part` is `whole` with a `…` in place of some stretches.
fn is_abridgement(part: &str, whole: &str) -> bool {
    let mut pieces = part.split('…');
    let Some(mut rest) = pieces.next().and_then(|first| whole.strip_prefix(first)) else {
        return false;
    };
    let Some(last) = pieces.next_back() else { return rest.is_empty() };
    for piece in pieces {
        let Some((_, after)) = rest.split_once(piece) else { return false };
        rest = after;
    }
    rest.ends_with(last)
}

fn redex_of(term: &Marked) -> Option<String> {
    term.range_of(Mark::Redex).map(|range| without_spaces(&term.text[range]))
}

#[test]
fn a_folded_term_fits_and_keeps_its_redex() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut folded = 0;
    for program in ["bdx", "scm", "ml", "eopl"]
        .into_iter()
        .flat_map(|extension| generate::programs(extension, 15))
    {
        for model in [Model::Env, Model::Subst] {
            each_state(&program, model, |viewer, machine, last_step| {
                let whole = viewer.terms(machine, model, Detail::Screen, last_step).term;
                let rows = rng.usize(1..8);
                let Some(part) = whole.cropped_into(rng.usize(20..70), rows) else { return };
                let says = format!("{}\n{}", part.text, whole.line.text);
                assert!(part.text.lines().count() <= rows, "{says}");
                assert!(
                    is_abridgement(&without_spaces(&part.text), &without_spaces(&whole.line.text)),
                    "{says}"
                );
                match (redex_of(&part), redex_of(&whole.line)) {
                    (Some(part), Some(whole)) => assert!(is_abridgement(&part, &whole), "{says}"),
                    (part, whole) => assert_eq!(part, whole, "{says}"),
                }
                folded += usize::from(part.text.contains('…'));
            });
        }
    }
    assert!(folded > 500, "{folded}");
}
