//! A handout as a LaTeX document. It uses only packages that every installation has.

use super::SIGNATURE;
use super::derivation::{Derivation, Role, Row};
use crate::syntax::markup::tex;

/// Each row is one macro, so that a teacher can change the look in one place.
const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=15mm]{geometry}
\usepackage{color}
\pagestyle{empty}
\setlength{\parindent}{0pt}
% \row{number}{text}{rule}
\newcommand{\row}[3]{\makebox[2.5em][r]{\textcolor[gray]{.35}{#1}}\quad
  \makebox[41.5em][l]{\ttfamily #2}\rlap{\itshape #3}\par}
\newcommand{\redex}[1]{{\fboxsep0pt\smash{\colorbox[rgb]{1,.91,.63}{%
  \rule{0pt}{7.5pt}\underline{\smash{#1}\rule[-1pt]{0pt}{0pt}}}}}}
\newcommand{\aside}[1]{\textcolor[gray]{.35}{#1}}
\newcommand{\blank}{\rule{0pt}{22pt}\textcolor[gray]{.5}{\rule[-2pt]{40em}{.4pt}}}
\begin{document}";

pub fn document(derivation: &Derivation) -> String {
    let Derivation { title, settings, states } = derivation;
    let mut lines = vec![
        format!("% {SIGNATURE}"),
        PREAMBLE.into(),
        format!(r"{{\large\ttfamily {}}}\hfill by {settings}\smallskip\hrule\medskip", tex(title)),
        format!(r"\fontsize{{9}}{{{}}}\selectfont", derivation.leading()),
    ];
    for state in states {
        lines.extend(state.starts_afresh.then(|| r"\medskip".into()));
        lines.extend(state.rows.iter().map(|it| row(it, state.step)));
    }
    lines.push("\\end{document}\n".into());
    lines.join("\n")
}

fn row(row: &Row, step: u64) -> String {
    let number = if row.has_number { step.to_string() } else { String::new() };
    let [before, redex, after] = row.parts.each_ref().map(|part| tex(part));
    let text = match row.role {
        Role::Code if redex.is_empty() => before,
        Role::Code => format!(r"{before}\redex{{{redex}}}{after}"),
        Role::Aside => format!(r"\aside{{{before}}}"),
        Role::Blank => r"\blank".into(),
    };
    format!(r"\row{{{number}}}{{{text}}}{{{}}}", tex(row.rule))
}
