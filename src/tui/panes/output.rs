//! The Output pane: what the program has printed, and among it the input that it has read.
//!
//! A line is known by the number of bytes that are printed up to its end, which leads to its step.

use std::ops::Range;

use super::pane::{Content, Hit};
use crate::debugger::{Scene, Sought};
use crate::tui::paint::{self, span};
use crate::tui::scenes::Shown;
use crate::view::Outlook;

const LINES_SHOWN: usize = 400;

/// Whether there is output to show. The last value alone does not count, since Step shows it.
pub(super) fn is_shown(scene: &Scene) -> bool {
    let is_only_value = matches!(&scene.outlook, Outlook::Value(answer) if scene.transcript.trim_end() == answer.text);
    !scene.echoes.is_empty() || (!scene.transcript.is_empty() && !is_only_value)
}

/// A line of the transcript.
struct OutputLine {
    bytes: Range<usize>,
    /// The bytes printed up to the end of its text, or `None` if it is blank.
    count: Option<usize>,
}

/// The lines from byte `start` of the transcript on. After a last line break comes an empty one.
fn lines(scene: &Scene, mut start: usize) -> impl Iterator<Item = OutputLine> {
    let dropped = scene.bytes_printed - scene.transcript.len();
    scene.transcript[start..].split('\n').map(move |line| {
        let (bytes, length) = (start..start + line.len(), line.trim_end().len());
        start = bytes.end + 1;
        OutputLine { count: (length > 0).then_some(dropped + bytes.start + length), bytes }
    })
}

pub(super) fn last_line(scene: &Scene) -> Option<usize> {
    let unused = scene.transcript.len() - scene.transcript.trim_end().len();
    (unused < scene.transcript.len()).then(|| scene.bytes_printed - unused)
}

/// The line with some text that comes before or after `line`, if there is one.
pub(super) fn line_beside(scene: &Scene, line: usize, change: isize) -> Option<usize> {
    let mut counts = lines(scene, 0).filter_map(|it| it.count);
    if change < 0 {
        counts.take_while(|&it| it < line).last()
    } else {
        counts.find(|&it| it > line)
    }
}

/// The next line after `line` that has the text, or else the first.
pub(super) fn find(scene: &Scene, sought: &Sought, line: usize) -> Option<usize> {
    let matching = lines(scene, 0).filter(|it| sought.is_in(&scene.transcript[it.bytes.clone()]));
    matching.filter_map(|it| it.count).min_by_key(|&it| (it <= line, it))
}

/// The lines around the `selected` one, or else the last, with what the last step printed marked.
pub(super) fn content(shown: Shown, room: usize, selected: Option<usize>) -> Content {
    let Shown { scene, theme, .. } = shown;
    let text = scene.transcript.as_str();
    let fresh =
        (text.len().saturating_sub(scene.last_step.printed.len())..text.len(), theme.produced);
    let (centre, before) = match selected {
        Some(line) => ((text.len() + line).saturating_sub(scene.bytes_printed), LINES_SHOWN / 2),
        None => (text.len(), LINES_SHOWN - 1),
    };
    let start = text[..text.floor_char_boundary(centre)]
        .rmatch_indices('\n')
        .nth(before)
        .map_or(0, |(at, _)| at + 1);

    let mut content = Content::titled("Output");
    let mut echoes = scene.echoes.iter().skip_while(|echo| echo.at < start).peekable();
    for OutputLine { bytes, count } in lines(scene, start).take(LINES_SHOWN) {
        let is_selected = selected.is_some() && selected == count;
        let layers =
            [fresh.clone(), (if is_selected { bytes.clone() } else { 0..0 }, theme.selection)];
        let (mut rows, mut from) = (vec![], bytes.start);
        while let Some(echo) = echoes.next_if(|echo| echo.at <= bytes.end) {
            for typed in echo.text.lines() {
                let mut row = paint::layered(text, from..echo.at, &layers);
                row.push_span(span(typed.to_string(), theme.accent.italic()));
                rows.push(row);
                from = echo.at;
            }
        }
        if from < bytes.end || (rows.is_empty() && bytes.start < text.len()) {
            rows.push(paint::layered(text, from..bytes.end, &layers));
        }
        let first = content.rows.len();
        let wrapped = rows.iter().flat_map(|row| paint::wrap(row, room));
        content.rows.extend(wrapped.map(|row| (row, count.map(Hit::Printed))));
        if is_selected {
            content.anchor = first..content.rows.len();
        }
    }
    if selected.is_none() {
        content.anchor = content.rows.len().saturating_sub(1)..content.rows.len();
    }
    content
}
