//! The Step pane: lifted definitions, the last few terms, the term, and what happens next.
//!
//! ```text
//! (define n_1 0)          the definitions
//! ┄┄┄┄┄┄┄┄┄┄┄┄┄┄
//!   (* 2 (+ 1 2))         earlier terms, as on a blackboard
//! → (* 2 3)               the term
//!
//! Next: …                 the outlook, which never scrolls away
//! ```
//!
//! When room is short, the earlier terms fold and then go. Then the term folds, and the outlook is
//! cut, to half the pane at the least. What is still too much scrolls to the redex. A user who
//! scrolls is looking for something, and gets the term whole.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use super::pane::Pane;
use super::term::{self, Fit, Role};
use crate::advice::advised;
use crate::debugger::{Scene, commands};
use crate::lang::Printer;
use crate::machine::{Model, Verdict};
use crate::syntax::Problem;
use crate::tui::border::{Border, Focus};
use crate::tui::paint::{self, Row, span};
use crate::tui::scenes::Shown;
use crate::tui::sheet::Sheet;
use crate::view::{Outlook, Terms};

const ARROW: &str = "→ ";

/// What one of the two panes of terms shows.
struct Parts<'a> {
    title: String,
    terms: &'a Terms,
    earlier: &'a [Printer],
    outlook: Vec<Row>,
}

/// How much of the term the user wants under environments.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    CurrentCall,
    Whole,
}

fn parts(pane: Pane, shown: Shown, width: usize, reach: Reach) -> Parts {
    // A term of so few rows is read at a glance, and shows how the calls wait for each other.
    const ROWS_OF_SHORT_TERM: usize = 2;
    let scene = shown.scene;
    if pane == Pane::Step {
        let (title, outlook) = (title(scene), outlook_rows(shown, width));
        let is_long = || {
            term::rows(&scene.terms.term, Fit::Whole, Role::Current, "", shown, width).rows.len()
                > ROWS_OF_SHORT_TERM
        };
        let of_call =
            scene.terms_of_call.as_ref().filter(|_| reach == Reach::CurrentCall && is_long());
        return Parts {
            title,
            terms: of_call.unwrap_or(&scene.terms),
            earlier: &scene.earlier,
            outlook,
        };
    }
    // A zoomed pane stays open after the other model is hidden, and then shows the stepped one.
    let (model, terms) = match &scene.other_terms {
        Some(other) => (scene.model.other(), other),
        None => (scene.model, &scene.terms),
    };
    let title = match model {
        Model::Subst => "The same moment by substitution",
        Model::Env => "The same moment with environments",
    };
    Parts { title: title.into(), terms, earlier: &[], outlook: vec![] }
}

fn title(scene: &Scene) -> String {
    match scene.outlook {
        Outlook::Step { rule, .. } => format!("Step · {rule}"),
        Outlook::Value(_) | Outlook::Error(_) => "Step".into(),
    }
}

/// Draws the pane, and gives the area of the words below the term.
pub fn draw(
    cells: &mut Sheet,
    area: Rect,
    pane: Pane,
    shown: Shown,
    focus: Focus,
    reach: Reach,
    scroll: &mut isize,
) -> Rect {
    let inner = Border::around(area).inner;
    let width = usize::from(inner.width);
    let height = usize::from(inner.height);
    let Parts { title, terms, earlier, mut outlook } = parts(pane, shown, width, reach);
    Border::draw(cells, area, &title, focus, shown.theme);

    let mut rows = vec![];
    let mut redex_in_definition = None;
    for definition in &terms.definitions {
        let fit = if *scroll == 0 { Fit::Folded((height / 3).max(1)) } else { Fit::Whole };
        let definition = term::rows(definition, fit, Role::Current, "", shown, width);
        if redex_in_definition.is_none() {
            redex_in_definition = definition.redex.map(|row| rows.len() + row);
        }
        rows.extend(definition.rows);
    }
    let lead = if earlier.is_empty() { "" } else { ARROW };
    let beside_outlook = height.saturating_sub(outlook.len().min(height.div_ceil(2)));
    let for_term = beside_outlook.saturating_sub(rows.len()).max(beside_outlook.div_ceil(2));
    let fit = if *scroll == 0 { Fit::Cropped(for_term) } else { Fit::Whole };
    let term = term::rows(&terms.term, fit, Role::Current, lead, shown, width);

    let unused = height.saturating_sub(rows.len() + term.rows.len());
    cut_to(&mut outlook, unused.max(height.div_ceil(2)).min(height.saturating_sub(1)));
    let room = height - outlook.len();
    if !rows.is_empty() && room > term.rows.len() + 2 {
        rows.push(paint::row("┄".repeat(width), shown.theme.border));
    }
    let room_for_earlier = room.saturating_sub(rows.len() + term.rows.len());
    rows.extend(blackboard(earlier, shown, width, room_for_earlier));
    let anchor = redex_in_definition.unwrap_or(rows.len() + term.redex.unwrap_or(0));
    rows.extend(term.rows);

    let total = rows.len();
    let top = paint::window(total, room, anchor..anchor + 1, scroll);
    let mut visible: Vec<_> = rows.into_iter().skip(top).take(room).collect();
    if visible.len() < room && !outlook.is_empty() {
        visible.push(Row::default());
    }
    let words = Rect { y: inner.y + visible.len() as u16, height: outlook.len() as u16, ..inner };
    visible.extend(outlook);
    paint::draw_rows(cells, inner, &visible);
    let scrolled = Border { outer: area, inner: Rect { height: room as u16, ..inner } };
    scrolled.mark_overflow(cells, top, total, shown.theme);
    words
}

fn cut_to(rows: &mut Vec<Row>, most: usize) {
    if rows.len() <= most {
        return;
    }
    rows.truncate(most);
    if let Some(last) = rows.last_mut() {
        last.push_span("…");
    }
}

/// As many of the latest earlier terms as fit in `height` rows, oldest first.
fn blackboard(earlier: &[Printer], shown: Shown, width: usize, height: usize) -> Vec<Row> {
    let mut rows = vec![];
    for (index, printer) in earlier.iter().enumerate().rev() {
        let lead = if index == 0 { "  " } else { ARROW };
        // The blank row above the outlook is worth more than an older term.
        let is_latest = index + 1 == earlier.len();
        let room = (height - rows.len()).saturating_sub(usize::from(!is_latest));
        let term = term::rows(printer, Fit::Folded(room), Role::Earlier, lead, shown, width);
        if term.rows.len() > room {
            break;
        }
        rows.splice(..0, term.rows);
    }
    rows
}

/// The step's number, and all that the pane says about it.
pub fn sentences(shown: Shown) -> String {
    let rows = outlook_rows(shown, usize::MAX);
    let words = Vec::from_iter(rows.iter().map(Row::to_string));
    format!("Step {}. {}", shown.scene.step, words.join(" "))
}

/// The verdicts that the last step gave, and then what happens next.
fn outlook_rows(shown: Shown, width: usize) -> Vec<Row> {
    let Shown { scene, theme, .. } = shown;
    let mut rows = vec![];
    for (number, verdict) in &scene.last_step.verdicts {
        let (words, style) = match verdict {
            Verdict::Passed => (format!("✓ Check {number} passed"), theme.accent),
            Verdict::Failed(why) => {
                let words = why.folded.as_deref().unwrap_or(&why.message);
                (format!("✗ Check {number}: {words}"), theme.warning)
            }
        };
        rows.extend(paint::wrap_text(&words, style, width));
    }
    rows.extend(next_rows(shown, width));
    rows
}

fn next_rows(shown: Shown, width: usize) -> Vec<Row> {
    let theme = shown.theme;
    let checks = &shown.scene.checks;
    let labelled = |label: &'static str, words: String| {
        paint::wrap(&Line::from(vec![span(label, theme.strong), span(words, Style::new())]), width)
    };
    match &shown.scene.outlook {
        Outlook::Step { .. } if shown.hides_answer => {
            labelled("Predict: ", "what is the value of the highlighted part?".into())
        }
        Outlook::Step { explanation, .. } => labelled("Next: ", explanation.clone()),
        Outlook::Value(_) if checks.begun > 0 => labelled("Done. ", format!("{checks}.")),
        Outlook::Error(error) if error.problem == Problem::FailedChecks => {
            let key = commands::key_for("checks").map_or(":checks".into(), |key| key.to_string());
            paint::wrap_text(&format!("{checks}. Press {key} to list them."), theme.warning, width)
        }
        Outlook::Error(error)
            if error.problem == Problem::NeedsInput
                && shown.scene.world.as_ref().is_some_and(|it| !it.is_handling) =>
        {
            labelled(
                "Waiting: ",
                "the world needs an event. a plays it, and :event close ends it.".into(),
            )
        }
        Outlook::Error(error) if error.problem == Problem::NeedsInput => {
            labelled("Waiting: ", "the program needs a line of input. → asks for it.".into())
        }
        Outlook::Value(answer) if answer.is_void => labelled("Done.", String::new()),
        Outlook::Value(answer) => labelled("Done. ", format!("The value is {}", answer.text)),
        Outlook::Error(error) => {
            let error = advised(error);
            let mut rows =
                paint::wrap_text(&format!("Error: {}", error.message), theme.warning, width);
            if let Some(help) = &error.help {
                rows.extend(paint::wrap_text(help, theme.faint, width));
            }
            rows
        }
    }
}
