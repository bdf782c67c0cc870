//! The environment diagram on screen: a window on the drawing, which follows the step.

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;

use super::bars::hints::Hint;
use super::border::{Border, Focus};
use super::keys::Key;
use super::paint::{self, Row, span};
use super::scenes::Shown;
use super::scroll::{COLUMNS_A_KEY, Scroll};
use super::sheet::Sheet;
use super::theme::Theme;
use crate::debugger::commands::Arrow;
use crate::diagram::text::Glyph;
use crate::diagram::{self, Area, Drawing, Handle, Point, Size, Tone};
use crate::syntax::text::counted;
use crate::view::graph::{Graph, Tidy, Tidying};

const ROWS_A_KEY: isize = 3;

#[derive(Default)]
pub struct DiagramView {
    /// How far the user has scrolled, down and sideways, from the part that shows the step.
    scroll: Scroll,
    sideways: Scroll,
    /// What was last drawn: the area, the drawing's point at its top left, and the click targets.
    window: Rect,
    corner: Point,
    handles: Vec<Handle>,
}

impl DiagramView {
    pub fn pan(&mut self, arrow: Arrow) {
        match arrow {
            Arrow::Up => self.scroll.add(-ROWS_A_KEY),
            Arrow::Down => self.scroll.add(ROWS_A_KEY),
            Arrow::Left => self.sideways.add(-COLUMNS_A_KEY),
            Arrow::Right => self.sideways.add(COLUMNS_A_KEY),
        }
    }

    pub fn scroll_by(&mut self, rows: isize, columns: isize) {
        self.scroll.add(rows);
        self.sideways.add(columns);
    }

    pub fn follow_step(&mut self) {
        self.scroll = Scroll::default();
        self.sideways = Scroll::default();
    }

    /// The command that a click stands for, if it is on a name.
    pub fn click(&self, at: Position) -> Option<String> {
        let (x, y) = (at.x.checked_sub(self.window.x)?, at.y.checked_sub(self.window.y)?);
        let point = self.corner.plus(x.into(), y.into());
        let is_hit = |handle: &&Handle| self.window.contains(at) && handle.area.contains(point);
        let handle = self.handles.iter().find(is_hit)?;
        let command = match handle.tidy {
            Tidy::Hide => "hide",
            Tidy::Show => "show",
            Tidy::Blank => "blank",
        };
        Some(format!("{command} {}", handle.word))
    }

    pub fn draw(&mut self, cells: &mut Sheet, area: Rect, shown: Shown) {
        let Shown { scene, theme, side, .. } = shown;
        let Some(graph) = &scene.graph else { return };
        self.window = Border::around(area).inner;
        let window = Size { width: self.window.width.into(), height: self.window.height.into() };
        let drawing = diagram::draw(graph, window);
        let border = Border::draw(cells, area, &title(graph, &drawing), Focus::Here, theme);

        let natural = natural_corner(&drawing, window);
        let scrolled = natural.plus(self.sideways.of(side) as i32, self.scroll.of(side) as i32);
        self.corner = Point {
            x: scrolled.x.min(drawing.size.width - window.width).max(0),
            y: scrolled.y.min(drawing.size.height - window.height).max(0),
        };
        *self.sideways.of_mut(side) = (self.corner.x - natural.x) as isize;
        *self.scroll.of_mut(side) = (self.corner.y - natural.y) as isize;

        let rows = diagram::text::rows(&drawing);
        for (line, glyphs) in self.window.rows().zip(&rows[self.corner.y as usize..]) {
            paint::draw_scrolled(cells, line, &styled(glyphs, theme), self.corner.x as usize);
        }
        border.mark_overflow(cells, self.corner.y as usize, rows.len(), theme);
        cells.amend(area, |region| region.scrolls |= drawing.size.width > window.width);
        self.handles = drawing.handles;
    }

    pub fn hints(&self, tidying: &Tidying) -> Vec<Hint> {
        let mut hints = vec![
            Hint::command("step", "step"),
            Hint::command("back", "back"),
            Hint::command("diagram", "close"),
            Hint::command("stride", "stride"),
            Hint::command("hide", "hide"),
            Hint::command("show", "show"),
            Hint::command("zoom", "zoom"),
            Hint::keys(&[Key::Up, Key::Down], "scroll"),
            Hint::key(Key::Char('h'), "left"),
            Hint::key(Key::Char('l'), "right"),
            Hint::command("picture", "save picture"),
        ];
        // A stray click hides a name, so a click must bring it back.
        if tidying.hides_any_name() {
            hints.insert(2, Hint::command("show hidden", "unhide"));
        }
        hints
    }
}

fn title(graph: &Graph, drawing: &Drawing) -> String {
    if graph.is_of_value && drawing.arrows_left_out == 0 {
        return "Boxes and pointers".into();
    }
    let mut missing = vec![];
    if graph.frames_left_out > 0 {
        missing.push(counted(graph.frames_left_out as usize, "older frame"));
    }
    if drawing.arrows_left_out > 0 {
        missing.push(counted(drawing.arrows_left_out, "arrow"));
    }
    if missing.is_empty() {
        "Environment diagram".into()
    } else {
        format!("Diagram, without {}", missing.join(" and "))
    }
}

/// The top left corner that shows as much of the step as fits, with the least scrolling.
fn natural_corner(drawing: &Drawing, window: Size) -> Point {
    let fits = |area: &Area| area.width() <= window.width && area.height() <= window.height;
    let widen = |all: Area, more: Area| Some(all.union(more)).filter(fits).unwrap_or(all);
    let Some(wanted) = drawing.focus.iter().copied().reduce(widen) else { return Point::default() };
    Point {
        x: (wanted.right + 1 - window.width).min(wanted.left).max(0),
        y: (wanted.bottom + 1 - window.height).min(wanted.top).max(0),
    }
}

fn styled(glyphs: &[Glyph], theme: &Theme) -> Row {
    let length = glyphs.iter().rposition(|glyph| glyph.symbol != " ").map_or(0, |last| last + 1);
    let runs = glyphs[..length].chunk_by(|a, b| a.tone == b.tone && a.is_in_box == b.is_in_box);
    let styled_run = |run: &[Glyph]| {
        let ground = if run[0].is_in_box { theme.boxed } else { Style::new() };
        let text: String = run.iter().map(|glyph| glyph.symbol).collect();
        span(text, ground.patch(style_of(run[0].tone, theme)))
    };
    runs.map(styled_run).collect()
}

fn style_of(tone: Tone, theme: &Theme) -> Style {
    match tone {
        Tone::Plain | Tone::Pointer => Style::new(),
        Tone::Faint => theme.faint,
        Tone::Title => Style::new().bold(),
        Tone::Current => theme.strong,
        Tone::CurrentTitle => theme.strong.reversed(),
        Tone::Value => theme.literal,
        Tone::Code => theme.keyword.not_bold(),
        Tone::Link => theme.accent,
        Tone::Path => theme.warning,
        Tone::Changed => theme.produced,
        Tone::Found => theme.redex,
    }
}
