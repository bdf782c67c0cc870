//! The timer that takes steps automatically, for the `play` command.

use web_time::{Duration, Instant};

/// Milliseconds a step at each speed, from the slowest.
const DELAYS: [u64; 7] = [4000, 2000, 1000, 500, 250, 100, 30];
const USUAL_SPEED: usize = 2;

pub struct Player {
    /// An index of `DELAYS`.
    speed: usize,
    /// When the next step is due, while playing.
    due: Option<Instant>,
}

impl Player {
    pub fn new() -> Player {
        Player { speed: USUAL_SPEED, due: None }
    }

    pub fn is_playing(&self) -> bool {
        self.due.is_some()
    }

    pub fn toggle(&mut self) {
        self.due = if self.is_playing() { None } else { Some(Instant::now()) };
    }

    pub fn stop(&mut self) {
        self.due = None;
    }

    pub fn faster(&mut self) {
        self.speed = (self.speed + 1).min(DELAYS.len() - 1);
    }

    pub fn slower(&mut self) {
        self.speed = self.speed.saturating_sub(1);
    }

    pub fn seconds_a_step(&self) -> f64 {
        DELAYS[self.speed] as f64 / 1000.0
    }

    pub fn time_until_step(&self) -> Option<Duration> {
        self.due.map(|due| due.saturating_duration_since(Instant::now()))
    }

    /// Says whether a step is due, and if so starts waiting for the next.
    pub fn take_due_step(&mut self) -> bool {
        let is_due = self.time_until_step() == Some(Duration::ZERO);
        if is_due {
            self.due = Some(Instant::now() + Duration::from_millis(DELAYS[self.speed]));
        }
        is_due
    }
}
