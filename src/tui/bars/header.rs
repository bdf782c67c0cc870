//! The top line: the program's name and arguments, its language, and how it is being run.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use crate::debugger::Stride;
use crate::lang::Title;
use crate::machine::{Passing, Scoping};
use crate::syntax::{Order, text};
use crate::tui::document::Document;
use crate::tui::documents::Documents;
use crate::tui::paint::{self, Row, span};
use crate::tui::player::Player;
use crate::tui::program::Program;
use crate::tui::score::Score;
use crate::tui::sheet::Sheet;
use crate::tui::theme::Theme;
use crate::view::Selection;

pub struct Header<'a> {
    pub program: &'a Program,
    pub score: Option<&'a Score>,
    pub player: &'a Player,
    pub is_editing: bool,
    pub theme: &'a Theme,
}

impl Header<'_> {
    pub fn draw(&self, cells: &mut Sheet, area: Rect) {
        let left = self.name();
        let right = self.settings(usize::from(area.width).saturating_sub(left.width()));
        let beside_right = area.width.saturating_sub(right.width() as u16 + 1);
        paint::draw(cells, Rect { width: beside_right, ..area }, &left);
        paint::draw_right(cells, area, &right);
        cells.name("Program", area);
    }

    fn name(&self) -> Row {
        let Header { program, theme, .. } = self;
        let documents = program.documents.as_ref();
        let titled = documents.map(|all| if self.is_editing { all.current() } else { all.main() });
        let name = titled.map_or("REPL".into(), Document::name);
        let other = documents.into_iter().flat_map(Documents::iter).find(|it| it.is_unsaved());
        let edits = match other {
            _ if titled.is_some_and(Document::is_unsaved) => " (edited)".into(),
            Some(other) => format!(" ({} is edited)", other.name()),
            None => String::new(),
        };
        let tried = program.session().main.loaded().tried();
        let subject = match tried {
            Some((expression, _)) => span(format!("  trying {expression}"), theme.strong),
            None => span(format!("  {}", program.loaded().arguments_in_words()), Style::new()),
        };
        Line::from(vec![
            span(format!(" {name}"), theme.base.bold()),
            span(edits, theme.warning),
            subject,
        ])
    }

    fn settings(&self, room: usize) -> Row {
        const LONGEST_NAMES: usize = 16;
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
            Stride::Events => "by events · ",
        };
        row.push_span(span(stride, theme.warning));
        let Selection { skipped, only } = &program.session().selection;
        for (word, procedures) in [("skip", skipped), ("only", only)] {
            if !procedures.is_empty() {
                let names = procedures.words.join(" ");
                row.push_span(span(
                    format!("{word} {} · ", text::cut(&names, LONGEST_NAMES)),
                    theme.warning,
                ));
            }
        }
        let (Title { long, short }, model) =
            (program.title, program.session().main.model().title());
        let has_room = row.width() + long.len() + model.len() + 5 <= room;
        let language = if has_room || long.len() <= short.len() + 2 { long } else { short };
        row.push_span(span(format!("{language} · "), Style::new()));
        row.push_span(span(model, theme.strong));

        // Default settings are left out if room is short. Compared runs show theirs in headings.
        let settings = span(format!(" · {}", loaded.settings_in_words()), theme.faint);
        let fits = row.width() + settings.width() + 2 <= room;
        let is_usual = loaded.program.scoping == Scoping::Static
            && loaded.program.passing == Passing::Value
            && loaded.tree().options.order == Order::LeftToRight;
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
