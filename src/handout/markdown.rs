//! A handout as Markdown. The rows are one fenced block, in which nothing has a meaning.

use super::SIGNATURE;
use super::derivation::{Derivation, Role, State, WIDTH};
use crate::syntax::text::columns;

pub fn document(Derivation { title, settings, states }: &Derivation) -> String {
    let digits = states.last().map_or(0, |state| state.step.to_string().len());
    let lines = Vec::from_iter(states.iter().flat_map(|state| lines(state, digits)));
    let widest = lines.iter().filter(|(_, rule)| !rule.is_empty()).map(|(text, _)| columns(text));
    let widest = widest.max().unwrap_or(0);
    let mut block = String::new();
    for (text, rule) in lines {
        let gap = if rule.is_empty() { 0 } else { widest + 3 - columns(&text) };
        block += &format!("{text}{}{rule}\n", " ".repeat(gap));
    }
    let longest_run = block.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    let title = String::from_iter(title.chars().map(escaped));
    format!("<!-- {SIGNATURE} -->\n\n# {title}\n\nBy {settings}.\n\n{fence}text\n{block}{fence}\n")
}

/// Each line of a state, with the rule that stands beside it.
fn lines(state: &State, digits: usize) -> Vec<(String, &'static str)> {
    let has_redex = |index: &usize| !state.rows[*index].parts[1].is_empty();
    let marked = Vec::from_iter((0..state.rows.len()).filter(has_redex));
    let mut lines = Vec::from_iter(state.starts_afresh.then_some((String::new(), "")));
    for (index, row) in state.rows.iter().enumerate() {
        let number = if row.has_number { state.step.to_string() } else { String::new() };
        let [before, redex, after] = &row.parts;
        // The redex's later lines move right too, to keep their places under its first.
        let open = marked
            .iter()
            .position(|&it| it == index)
            .map_or("", |it| if it == 0 { "«" } else { " " });
        let close = if marked.last() == Some(&index) { "»" } else { "" };
        let text = match row.role {
            Role::Blank => "_".repeat(WIDTH * 3 / 4),
            Role::Code | Role::Aside => format!("{before}{open}{redex}{close}{after}"),
        };
        lines.push((format!("{number:>digits$}  {text}"), row.rule));
    }
    lines
}

fn escaped(c: char) -> String {
    if c.is_ascii_punctuation() && !".,-=".contains(c) { format!("\\{c}") } else { c.into() }
}
