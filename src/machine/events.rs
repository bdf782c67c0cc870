//! The events that a world program is given: ticks of its clock, keys and the mouse.
//!
//! They are input, and are kept in a log as the program's text input is. A state says only how many it
//! has taken, so a game is a run like any other, and can be replayed. As text, the log has a line for
//! each event or row of ticks:
//!
//!     tick 12
//!     key left
//!     mouse 30 45 button-down

use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

use super::Value;
use crate::syntax::{Diagnostic, SourceFile, text};

/// How many ticks a world gets if nobody gives it events, and the user has not said.
const USUAL_TICKS: u64 = 1000;
/// The length of a log in which the clock never stops.
const ENDLESS: u64 = u64::MAX;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum WorldEvent {
    Tick,
    Key(Arc<str>),
    Release(Arc<str>),
    Mouse {
        x: i64,
        y: i64,
        kind: Arc<str>,
    },
    /// The user closes the world's window.
    Close,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Events {
    /// Each event, with the length of the log after it. A row of equal events is one entry.
    rows: Vec<(WorldEvent, u64)>,
    /// Whether a world that has taken all the events waits for more. If not, it is closed.
    pub is_live: bool,
    /// After how many ticks a world is closed, if the user has said.
    pub most_ticks: Option<u64>,
}

/// The window of the latest world, and how far the run has come through the events.
#[derive(Clone)]
pub struct Window {
    pub state: WindowState,
    /// The image that was last drawn, and the environment step that drew it.
    pub picture: Value,
    pub drawn_at: u64,
    pub title: Option<Arc<str>>,
    pub handlers: Handlers,
    /// How many pictures the run has drawn, and how many events it has taken or passed over.
    pub frames: u64,
    pub events: u64,
    /// How many ticks this world has had.
    pub ticks: u64,
    /// After how many ticks a world was closed that nobody had given events, if one was.
    pub cut_after: Option<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WindowState {
    /// No world has been drawn yet, or the latest has stopped itself.
    Closed,
    /// The latest world was closed for want of events.
    RunOut,
    /// The world has been drawn, and its next step takes an event.
    Idle,
    Handling,
}

/// Which events a world has handlers for.
#[derive(Clone, Copy, Default)]
pub struct Handlers {
    /// The seconds between ticks.
    pub clock: Option<f64>,
    pub key: bool,
    pub release: bool,
    pub mouse: bool,
}

impl Window {
    pub(super) fn at_event(events: u64) -> Window {
        Window {
            state: WindowState::Closed,
            picture: Value::Void,
            drawn_at: 0,
            title: None,
            handlers: Handlers::default(),
            frames: 0,
            events,
            ticks: 0,
            cut_after: None,
        }
    }

    pub fn is_open(&self) -> bool {
        matches!(self.state, WindowState::Idle | WindowState::Handling)
    }
}

impl Handlers {
    pub fn heed(self, event: &WorldEvent) -> bool {
        match event {
            WorldEvent::Tick => self.clock.is_some(),
            WorldEvent::Key(_) => self.key,
            WorldEvent::Release(_) => self.release,
            WorldEvent::Mouse { .. } => self.mouse,
            WorldEvent::Close => true,
        }
    }
}

/// With no events given, the clock ticks.
impl Default for Events {
    fn default() -> Events {
        Events { rows: vec![(WorldEvent::Tick, ENDLESS)], is_live: false, most_ticks: None }
    }
}

impl Events {
    pub fn parse(file: &Rc<SourceFile>) -> Result<Events, Diagnostic> {
        let mut events = Events { rows: vec![], ..Events::default() };
        for bytes in (1..=file.line_count()).filter_map(|line| file.line_range(line)) {
            let line = &file.text[bytes.clone()];
            if !line.trim().is_empty() {
                let (event, count) =
                    WorldEvent::parse(line).map_err(|error| error.within(file, bytes))?;
                events.push(event, count);
            }
        }
        Ok(events)
    }

    /// Makes a world wait for the user, once it has had any events that were given.
    pub fn go_live(&mut self) {
        if self.is_endless() {
            self.rows.clear();
        }
        self.is_live = true;
    }

    pub fn count(&self) -> u64 {
        self.rows.last().map_or(0, |&(_, end)| end)
    }

    pub fn is_endless(&self) -> bool {
        self.count() == ENDLESS
    }

    pub fn tick_limit(&self) -> Option<u64> {
        self.most_ticks.or(self.is_endless().then_some(USUAL_TICKS))
    }

    pub fn push(&mut self, event: WorldEvent, count: u64) {
        let end = self.count().saturating_add(count).min(ENDLESS - 1);
        if end > self.count() {
            self.rows.pop_if(|(last, _)| *last == event);
            self.rows.push((event, end));
        }
    }

    /// Keeps only the first `count` events.
    pub fn truncate(&mut self, count: u64) {
        let whole = self.rows.partition_point(|&(_, end)| end <= count);
        let cut = self.rows.drain(whole..).next();
        if let Some((event, _)) = cut {
            self.push(event, count - self.count());
        }
    }

    /// The first event from index `start` on that has a handler, and its index.
    pub fn next(&self, start: u64, handlers: Handlers) -> Option<(&WorldEvent, u64)> {
        let mut index = start;
        for (event, end) in &self.rows[self.rows.partition_point(|&(_, end)| end <= start)..] {
            if handlers.heed(event) {
                return Some((event, index));
            }
            index = *end;
        }
        None
    }

    pub fn get(&self, index: u64) -> Option<&WorldEvent> {
        self.rows.get(self.rows.partition_point(|&(_, end)| end <= index)).map(|(event, _)| event)
    }
}

impl fmt::Display for Events {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut start = 0;
        for (event, end) in &self.rows {
            match (event, end - std::mem::replace(&mut start, *end)) {
                (WorldEvent::Tick, count @ 2..) => writeln!(f, "tick {count}")?,
                (_, count) => (0..count).try_for_each(|_| writeln!(f, "{event}"))?,
            }
        }
        Ok(())
    }
}

/// The keys whose own names could not be seen on a line, each with the word for it.
const SPELT_KEYS: [(&str, &str); 5] =
    [(" ", "space"), ("\r", "enter"), ("\t", "tab"), ("\u{8}", "backspace"), ("\u{7f}", "delete")];

impl WorldEvent {
    /// The event on a line, and how many times it happens.
    pub fn parse(line: &str) -> Result<(WorldEvent, u64), Diagnostic> {
        let wrong = |what: &str, word: &str| {
            Diagnostic::invalid(format!("expected {what}, but found {}", text::cut(word, 40)))
        };
        let key = |word: &str| {
            let name = SPELT_KEYS.iter().find(|it| it.1 == word).map_or(word, |it| it.0);
            is_key(name)
                .then(|| name.into())
                .ok_or_else(|| wrong("a key, such as a, left or space", word))
        };
        let coordinate = |word: &str| word.parse().map_err(|_| wrong("a whole number", word));
        let event = match Vec::from_iter(line.split_whitespace())[..] {
            ["tick", count] => {
                return Ok((
                    WorldEvent::Tick,
                    count.parse().map_err(|_| wrong("a number of ticks", count))?,
                ));
            }
            ["tick"] => WorldEvent::Tick,
            ["key", name] => WorldEvent::Key(key(name)?),
            ["release", name] => WorldEvent::Release(key(name)?),
            ["mouse", x, y, kind] if is_mouse_event(kind) => {
                WorldEvent::Mouse { x: coordinate(x)?, y: coordinate(y)?, kind: kind.into() }
            }
            ["mouse", _, _, kind] => {
                return Err(wrong("button-down, button-up, drag, move, enter or leave", kind));
            }
            ["close"] => WorldEvent::Close,
            _ => {
                let shapes =
                    "an event is tick [N], key NAME, release NAME, mouse X Y KIND or close";
                return Err(wrong("an event", line.trim()).help(shapes));
            }
        };
        Ok((event, 1))
    }
}

impl fmt::Display for WorldEvent {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let word = |name: &str| {
            SPELT_KEYS.iter().find(|it| it.0 == name).map_or(name, |it| it.1).to_string()
        };
        match self {
            WorldEvent::Tick => write!(f, "tick"),
            WorldEvent::Key(name) => write!(f, "key {}", word(name)),
            WorldEvent::Release(name) => write!(f, "release {}", word(name)),
            WorldEvent::Mouse { x, y, kind } => write!(f, "mouse {x} {y} {kind}"),
            WorldEvent::Close => write!(f, "close"),
        }
    }
}

/// Whether a world can be given a key of this name.
pub fn is_key(text: &str) -> bool {
    const NAMED: &str = "left right up down home end prior next insert escape shift rshift control \
        rcontrol capital menu pause start cancel clear select print execute snapshot help numlock \
        scroll add subtract multiply divide decimal separator numpad-enter wheel-up wheel-down \
        wheel-left wheel-right";
    let is_numbered = |stem, numbers: std::ops::RangeInclusive<u8>| {
        text.strip_prefix(stem)
            .is_some_and(|rest| numbers.into_iter().any(|n| rest == n.to_string()))
    };
    text.chars().count() == 1
        || NAMED.split(' ').any(|name| name == text)
        || is_numbered("f", 1..=24)
        || is_numbered("numpad", 0..=9)
}

pub fn is_mouse_event(text: &str) -> bool {
    matches!(text, "button-down" | "button-up" | "drag" | "move" | "enter" | "leave")
}
