//! A handout as a web page for printing. It has no script.

use super::SIGNATURE;
use super::derivation::{Derivation, Role, Row, State};
use crate::syntax::markup::xml;

pub fn document(derivation: &Derivation) -> String {
    let Derivation { title, settings, states } = derivation;
    let leading = derivation.leading();
    let (title, style) = (xml(title), include_str!("handout.css"));
    let states = String::from_iter(states.iter().map(state));
    format!(
        r#"<!doctype html>
<!-- {SIGNATURE} -->
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
{style}</style>
</head>
<body>
<header><h1>{title}</h1><p>by {settings}</p></header>
<table style="line-height: {leading}pt">
{states}</table>
</body>
</html>
"#
    )
}

fn state(state: &State) -> String {
    let rows = String::from_iter(state.rows.iter().map(|it| row(it, state.step)));
    let class = if state.starts_afresh { r#" class="afresh""# } else { "" };
    format!("<tbody{class}>\n{rows}</tbody>\n")
}

fn row(row: &Row, step: u64) -> String {
    let number = if row.has_number { step.to_string() } else { String::new() };
    let [before, redex, after] = row.parts.each_ref().map(|part| xml(part));
    let redex = if redex.is_empty() { redex } else { format!("<mark>{redex}</mark>") };
    let class = match row.role {
        Role::Code => "code",
        Role::Aside => "aside",
        Role::Blank => "blank",
    };
    let rule = xml(row.rule);
    format!(
        "<tr><th>{number}<td class=\"{class}\">{before}{redex}{after}<td class=\"rule\">{rule}\n"
    )
}
