//! Colours and characters. The colours are blues, yellows and oranges, which most colour-blind
//! viewers can tell apart, and no meaning rests on a hue alone.

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Style};

use crate::lang::{Mark, TokenKind};
use crate::syntax::Diagnostic;

pub const THEME_NAMES: [&str; 3] = ["dark", "light", "contrast"];

/// A theme's colours, as indexes into the 256 that every current terminal has.
struct Palette {
    paper: u8,
    ink: u8,
    faint: u8,
    line: u8,
    accent: u8,
    keyword: u8,
    literal: u8,
    warning: u8,
    redex: u8,
    produced: u8,
    selection: u8,
}

#[rustfmt::skip]
const PALETTES: [Palette; 3] = [
    Palette { paper: 234, ink: 253, faint: 246, line: 240, accent: 75, keyword: 183, literal: 116, warning: 209, redex: 221, produced: 117, selection: 239 },
    Palette { paper: 231, ink: 234, faint: 242, line: 248, accent: 25, keyword: 90, literal: 23, warning: 130, redex: 221, produced: 153, selection: 252 },
    Palette { paper: 16, ink: 231, faint: 251, line: 231, accent: 51, keyword: 231, literal: 231, warning: 214, redex: 226, produced: 51, selection: 20 },
];

/// What the terminal can show, or what the user wants of it.
#[derive(Clone, Copy)]
pub struct Capabilities {
    pub has_colour: bool,
    pub is_ascii: bool,
}

#[derive(Clone, Copy)]
pub struct Theme {
    pub name: &'static str,
    pub abilities: Capabilities,
    pub base: Style,
    pub faint: Style,
    pub border: Style,
    pub accent: Style,
    pub strong: Style,
    pub keyword: Style,
    pub literal: Style,
    pub warning: Style,
    pub redex: Style,
    /// The redex of a step that has been taken, within a faint term.
    pub earlier_redex: Style,
    pub produced: Style,
    pub shadowed: Style,
    pub selection: Style,
    pub error_mark: Style,
    /// The background of a pair's boxes in the diagram.
    pub boxed: Style,
}

impl Theme {
    pub fn named(name: &str, abilities: Capabilities) -> Result<Theme, Diagnostic> {
        let index = THEME_NAMES.iter().position(|known| *known == name);
        let index = index.ok_or_else(|| {
            Diagnostic::invalid(format!("expected a theme: {}", THEME_NAMES.join(", ")))
        })?;
        let palette = &PALETTES[index];
        let plain = Style::new();
        let or = |coloured: Style, fallback: Style| {
            if abilities.has_colour { coloured } else { fallback }
        };
        let ink = |colour| plain.fg(Color::Indexed(colour));
        let highlight = |colour| ink(16).bg(Color::Indexed(colour));
        Ok(Theme {
            name: THEME_NAMES[index],
            abilities,
            base: or(ink(palette.ink).bg(Color::Indexed(palette.paper)), plain),
            faint: or(ink(palette.faint), plain.dim()),
            border: or(ink(palette.line), plain.dim()),
            accent: or(ink(palette.accent), plain),
            strong: or(ink(palette.accent), plain).bold(),
            keyword: or(ink(palette.keyword), plain).bold(),
            literal: or(ink(palette.literal), plain),
            warning: or(ink(palette.warning), plain).bold(),
            redex: or(highlight(palette.redex), plain.reversed()),
            // An underline would hide the `_` of a renamed variable, so it is the last resort.
            earlier_redex: plain.bold(),
            produced: or(highlight(palette.produced), plain.underlined()).bold(),
            shadowed: or(ink(palette.faint), plain.dim()).crossed_out(),
            selection: or(ink(palette.ink).bg(Color::Indexed(palette.selection)), plain.reversed()),
            boxed: or(plain.bg(Color::Indexed(palette.selection)), plain),
            error_mark: or(highlight(palette.warning), plain.reversed()).underlined(),
        })
    }

    pub fn next_name(&self) -> &'static str {
        let mut onward = THEME_NAMES.into_iter().cycle().skip_while(|name| *name != self.name);
        onward.nth(1).unwrap_or(self.name)
    }

    pub fn of_class(&self, class: TokenKind) -> Style {
        match class {
            TokenKind::Keyword => self.keyword,
            TokenKind::Number | TokenKind::Literal => self.literal,
            TokenKind::Comment => self.faint,
            _ => Style::new(),
        }
    }

    pub fn of_mark(&self, mark: Mark) -> Style {
        match mark {
            Mark::Redex => self.redex,
            Mark::Produced => self.produced,
            Mark::Tag => self.accent,
            Mark::Spent => self.faint,
        }
    }

    /// In ASCII mode, replaces each character that stepex draws with by a plain one.
    pub fn finish(&self, cells: &mut Buffer) {
        const PLAIN: [(&str, &str); 22] = [
            ("─┄–", "-"),
            ("━", "="),
            ("│┆▌", "|"),
            ("╭╮╰╯┌┐└┘├┤┬┴┼", "+"),
            ("▶▸→›»↳", ">"),
            ("↻", "@"),
            ("□", "_"),
            ("◀←«", "<"),
            ("▲↑", "^"),
            ("▼▾↓", "v"),
            ("●◆", "*"),
            ("↦", "="),
            ("█", "#"),
            ("░·", "."),
            ("…", "~"),
            ("▢", "?"),
            ("○", "o"),
            ("Σ", "S"),
            ("λ", "\\"),
            ("╱", "/"),
            ("✓", "+"),
            ("✗×", "x"),
        ];
        if !self.abilities.is_ascii {
            return;
        }
        for cell in cells.content.iter_mut().filter(|cell| !cell.symbol().is_ascii()) {
            if let Some((_, plain)) = PLAIN.iter().find(|(fancy, _)| fancy.contains(cell.symbol()))
            {
                cell.set_symbol(plain);
            }
        }
    }
}
