//! What the environment says that the terminal can do.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TerminalKind {
    /// A terminal that cannot move its cursor.
    Dumb,
    /// A console with one screen, few colours and few characters.
    Basic,
    Full,
}

impl TerminalKind {
    pub fn of_environment() -> TerminalKind {
        match std::env::var("TERM").unwrap_or_default().as_str() {
            "dumb" | "unknown" => TerminalKind::Dumb,
            "linux" | "ansi" | "cons25" | "vt100" | "vt102" | "vt220" | "vt320" => {
                TerminalKind::Basic
            }
            _ => TerminalKind::Full,
        }
    }

    pub fn has_colour(self) -> bool {
        self == TerminalKind::Full
            && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
    }

    /// With no locale set, as in many containers and on Windows, UTF-8 is the better guess.
    pub fn has_box_characters(self) -> bool {
        let mut settings = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().flat_map(std::env::var);
        let locale = settings.find(|value| !value.is_empty());
        let is_utf8 = |locale: String| locale.to_lowercase().replace('-', "").contains("utf8");
        self == TerminalKind::Full && locale.is_none_or(is_utf8)
    }
}
