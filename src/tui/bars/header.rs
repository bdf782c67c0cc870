//! The top line: the program's name and arguments, and how it is being run.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use crate::debugger::Stride;
use crate::machine::{Passing, Scoping};
use crate::syntax::Order;
use crate::tui::paint::{self, Row, span};
use crate::tui::player::Player;
use crate::tui::program::Program;
use crate::tui::score::Score;
use crate::tui::theme::Theme;

pub struct Header<'a> {
    pub program: &'a Program,
    pub score: Option<&'a Score>,
    pub player: &'a Player,
    pub theme: &'a Theme,
}

impl Header<'_> {
    pub fn draw(&self, cells: &mut Buffer, area: Rect) {
        let left = self.name();
        let right = self.settings(usize::from(area.width).saturating_sub(left.width()));
        let beside_right = area.width.saturating_sub(right.width() as u16 + 1);
        paint::draw(cells, Rect { width: beside_right, ..area }, &left);
        paint::draw_right(cells, area, &right);
    }

    fn name(&self) -> Row {
        let Header { program, theme, .. } = self;
        let name =
            program.documents.as_ref().map_or("REPL".into(), |documents| documents.main().name());
        Line::from(vec![
            span(format!(" {name}"), theme.base.bold()),
            span(if program.is_unsaved() { " (edited)" } else { "" }, theme.warning),
            span(format!("  {}", program.loaded().arguments_in_words()), Style::new()),
        ])
    }

    fn settings(&self, room: usize) -> Row {
        let Header { program, theme, .. } = self;
        let loaded = program.loaded();
        let mut row = Row::default();
        if let Some(activity) = self.activity() {
            row.push_span(span(format!("{activity} · "), theme.warning));
        }
        let stride = match program.session().stride {
            Stride::All => "",
            Stride::Calls => "by calls · ",
            Stride::Changes => "by changes · ",
        };
        row.push_span(span(stride, theme.warning));
        row.push_span(span(program.session().main.model().title(), theme.strong));

        // The usual settings give way to the name. Compared runs each have a heading for theirs.
        let settings = span(format!(" · {}", loaded.settings_in_words()), theme.faint);
        let fits = row.width() + settings.width() + 2 <= room;
        let is_usual = loaded.program.scoping == Scoping::Static
            && loaded.program.passing == Passing::Value
            && loaded.tree().order == Order::LeftToRight;
        if program.session().comparison.is_none() && (fits || !is_usual) {
            row.push_span(settings);
        }
        row.push_span(span(" ", Style::new()));
        row
    }

    fn activity(&self) -> Option<String> {
        if let Some(score) = self.score {
            return Some(format!("score {}/{}", score.right(), score.asked()));
        }
        self.player.is_playing().then(|| format!("playing, {} s", self.player.seconds_a_step()))
    }
}
