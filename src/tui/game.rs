//! A world that is being played: its clock, and what the user's keys are to it.

use std::sync::Arc;

use web_time::{Duration, Instant};

use super::keys::Key;

/// A terminal reports no release, so a key counts as released once it has not repeated for this long.
const TIME_HELD: Duration = Duration::from_millis(150);

pub struct Game {
    /// When the clock is next looked at.
    due: Instant,
    /// The keys that are down, each with the time of its latest press.
    held: Vec<(Arc<str>, Instant)>,
    /// Whether the host has reported a release, and so can be trusted to report them all.
    hears_releases: bool,
}

impl Game {
    pub fn new() -> Game {
        Game { due: Instant::now(), held: vec![], hears_releases: false }
    }

    pub fn time_until_work(&self) -> Duration {
        let releases =
            self.held.iter().filter(|_| !self.hears_releases).map(|(_, at)| *at + TIME_HELD);
        releases.fold(self.due, Instant::min).saturating_duration_since(Instant::now())
    }

    pub fn is_due(&self) -> bool {
        self.due <= Instant::now()
    }

    /// Sets the next beat, `seconds` after the last. Beats that a slow world has missed are not made up.
    pub fn wait(&mut self, seconds: f64) {
        const LONGEST: f64 = 3600.0;
        self.due =
            (self.due + Duration::from_secs_f64(seconds.clamp(0.001, LONGEST))).max(Instant::now());
    }

    pub fn press(&mut self, name: &Arc<str>) {
        self.held.retain(|(held, _)| held != name);
        self.held.push((name.clone(), Instant::now()));
    }

    /// Notes that the host has reported a release, and says whether that key was down.
    pub fn release(&mut self, name: &str) -> bool {
        self.hears_releases = true;
        self.held.extract_if(.., |(held, _)| **held == *name).count() > 0
    }

    /// A key that counts as released by now, if there is one.
    pub fn take_released(&mut self) -> Option<Arc<str>> {
        let index = self
            .held
            .iter()
            .position(|(_, at)| !self.hears_releases && at.elapsed() >= TIME_HELD)?;
        Some(self.held.remove(index).0)
    }
}

/// A key's name in `2htdp/universe`, if a world can be given it.
pub fn name_of(key: Key) -> Option<Arc<str>> {
    Some(Arc::from(match key {
        // A file of events could not hold any other blank.
        Key::Char(blank) if blank != ' ' && blank.is_whitespace() => return None,
        Key::Char(character) => return Some(character.to_string().into()),
        Key::Left => "left",
        Key::Right => "right",
        Key::Up => "up",
        Key::Down => "down",
        Key::Home => "home",
        Key::End => "end",
        Key::PageUp => "prior",
        Key::PageDown => "next",
        Key::Enter => "\r",
        Key::Tab => "\t",
        Key::Backspace => "\u{8}",
        Key::Delete => "\u{7f}",
        _ => return None,
    }))
}
