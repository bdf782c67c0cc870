//! The bottom line: the keys worth mentioning now, each of which can also be clicked. Each
//! component says which those are. The page shows them as buttons of its own.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use crate::debugger::commands;
use crate::tui::keys::Key;
use crate::tui::paint::{self, row, width};
use crate::tui::request::Press;
use crate::tui::theme::Theme;

pub struct Hint {
    /// The hint's key or command, or several keys that share a label, such as the arrows.
    pub presses: Vec<Press>,
    pub label: &'static str,
}

impl Press {
    /// What would be typed in place of the click.
    pub fn as_typed(&self) -> String {
        match self {
            Press::Key(key) => key.to_string(),
            Press::Line(line) if line == "menu" => "…".into(),
            Press::Line(line) => format!(":{line}"),
        }
    }
}

impl Hint {
    pub fn key(key: Key, label: &'static str) -> Hint {
        Hint::keys(&[key], label)
    }

    pub fn keys(keys: &[Key], label: &'static str) -> Hint {
        Hint { presses: keys.iter().copied().map(Press::Key).collect(), label }
    }

    /// A hint for a command line. It shows the command's key if there is one, and else the line.
    pub fn command(line: &str, label: &'static str) -> Hint {
        let press = commands::key_for(line).map_or_else(|| Press::Line(line.into()), Press::Key);
        Hint { presses: vec![press], label }
    }

    /// The columns that the hint takes, including the spaces before and within it.
    fn width(&self) -> usize {
        let keys: usize = self.presses.iter().map(|press| width(&press.as_typed())).sum();
        keys + width(self.label) + 3
    }
}

/// Where each button was last drawn.
#[derive(Default)]
pub struct HintBar(Vec<(Rect, Press)>);

impl HintBar {
    pub fn press_at(&self, at: Position) -> Option<Press> {
        self.0.iter().find(|(area, _)| area.contains(at)).map(|(_, press)| press.clone())
    }

    /// Draws as many hints as fit. The last two always stay, since they lead to the rest. If any
    /// is left out, `menu` comes in to offer it.
    pub fn draw(
        &mut self,
        cells: &mut Buffer,
        area: Rect,
        mut hints: Vec<Hint>,
        menu: Option<Hint>,
        theme: &Theme,
    ) {
        // The first hint has one space before it, where the others have two.
        let fits = |hints: &[Hint]| {
            hints.iter().map(Hint::width).sum::<usize>() <= usize::from(area.width) + 1
        };
        let mut staying = 2;
        if let Some(menu) = menu.filter(|_| !fits(&hints)) {
            hints.insert(hints.len().saturating_sub(staying), menu);
            staying += 1;
        }
        while hints.len() > staying && !fits(&hints) {
            hints.remove(hints.len() - staying - 1);
        }

        self.0.clear();
        let mut x = area.x + 1;
        for Hint { presses, label } in hints {
            let keys = presses.iter().map(|press| (press.as_typed(), theme.strong, press));
            let label = presses.last().map(|press| (format!(" {label}"), theme.faint, press));
            for (words, style, press) in keys.chain(label) {
                let place = Rect { x, width: width(&words) as u16, ..area };
                x = place.right();
                paint::draw(cells, place.intersection(area), &row(words, style));
                self.0.push((place, press.clone()));
            }
            x += 2;
        }
    }
}
