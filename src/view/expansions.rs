//! The steps by which macros were expanded, in words.

use crate::syntax::{Expansion, FileId, Span, Tree, text};

/// The expansion of each macro use that `is_wanted` accepts. A use made by another is indented.
pub fn lines(tree: &Tree, is_wanted: impl Fn(Span) -> bool) -> Vec<String> {
    const DEEPEST_INDENTED: usize = 8;
    let line_of = |span: Span| {
        let line = tree.sources.position(span).line;
        match span.file {
            FileId::MAIN => format!("line {line}"),
            file => format!("line {line} of {}", tree.sources.file(file).name),
        }
    };
    let mut lines = vec![];
    let mut steps: Vec<_> = tree.macros.steps.iter().filter(|step| is_wanted(step.span)).collect();
    // A body is expanded in two passes, but is read from top to bottom.
    steps.sort_by_key(|step| (step.span.file, step.span.start));
    for step in steps {
        let Expansion { name, depth, before, rule_number, pattern, after, .. } = step;
        let indent = "  ".repeat(DEEPEST_INDENTED.min(*depth));
        if *depth == 0 {
            lines.extend((!lines.is_empty()).then(String::new));
            lines.push(format!("The use of {name} on {}:", line_of(step.span)));
        }
        let place = step.rule_span.map_or("built in".into(), line_of);
        lines.push(format!("{indent}  {before}"));
        lines.push(format!("{indent}    fits rule {rule_number} of {name}, {pattern}, {place}"));
        lines.push(format!("{indent}  → {after}"));
    }
    if let left_out @ 1.. = tree.macros.steps_left_out {
        lines.push(format!("… and the program has {} more", text::counted(left_out, "step")));
    }
    lines
}
