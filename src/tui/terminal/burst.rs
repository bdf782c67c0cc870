//! Input that arrives all at once: over a slow link, or pasted into a terminal that does not say so.
//!
//! A terminal sends Alt-S as Esc and then S, and → as Esc `[C`. So when Esc and another key arrive
//! together, crossterm reports Alt-S for Esc S, and Esc `[` `C` for Esc →. Here they are told apart
//! again, which costs nothing because stepex gives Alt with a character no meaning.

use std::collections::VecDeque;
use std::io;
use std::time::Duration;

use crossterm::event::{
    self, Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseEventKind,
};

use super::events::{keystroke, mouse};
use crate::tui::host::Input;

/// Nobody types two keys within this time.
const SAME_INSTANT: Duration = Duration::from_micros(500);
/// The fewest events that count as pasted text when they arrive together.
const FEWEST_PASTED: usize = 4;
const MOST_AT_ONCE: usize = 1 << 16;
const LINE_FEED: KeyEvent = KeyEvent::new(KeyCode::Char('j'), KeyModifiers::CONTROL);

/// The inputs that come within `wait`, with all that follow at once.
pub fn read(wait: Duration) -> io::Result<Vec<Input>> {
    let mut events = VecDeque::new();
    while events.len() < MOST_AT_ONCE
        && event::poll(if events.is_empty() { wait } else { SAME_INSTANT })?
    {
        match event::read()? {
            Event::Key(key) if key.kind == KeyEventKind::Release => {}
            Event::Mouse(event) if event.kind == MouseEventKind::Moved => {}
            event => events.push_back(event),
        }
    }
    Ok(untangle(events))
}

fn untangle(mut events: VecDeque<Event>) -> Vec<Input> {
    let is_pasted = events.len() >= FEWEST_PASTED;
    let typed = |event| keystroke(event).map(Input::Key);
    let pasted = |event, text| keystroke(event).map(|key| Input::PastedKey { key, text });
    let mut inputs = vec![];
    while let Some(event) = events.pop_front() {
        match event {
            Event::Key(key) if let Some(arrow) = option_arrow(key) => inputs.extend(typed(arrow)),
            Event::Key(key) if follows_esc(key) => {
                let alone = KeyEvent::new(key.code, key.modifiers - KeyModifiers::ALT);
                inputs.extend([KeyCode::Esc.into(), alone].into_iter().filter_map(typed));
            }
            Event::Key(key) if key.code == KeyCode::Esc => {
                inputs.extend(typed(key));
                inputs.extend(take_sequence(&mut events).and_then(typed));
            }
            Event::Key(key) if is_pasted && is_line_end(key) => {
                if key.code == KeyCode::Enter {
                    events.pop_front_if(|next| *next == Event::Key(LINE_FEED));
                }
                inputs.extend(pasted(key, "\n"));
            }
            Event::Key(key) if is_pasted && key.code == KeyCode::Tab => {
                inputs.extend(pasted(key, "\t"));
            }
            Event::Key(key) => inputs.extend(typed(key)),
            Event::Mouse(event) => inputs.extend(mouse(event)),
            Event::Paste(text) => inputs.push(Input::Paste(text)),
            Event::Resize(..) => inputs.push(Input::Resized),
            Event::FocusGained | Event::FocusLost => {}
        }
    }
    inputs
}

fn is_line_end(key: KeyEvent) -> bool {
    key.code == KeyCode::Enter || key == LINE_FEED
}

/// The terminals of macOS send Option-← as Alt-B, and Option-→ as Alt-F.
fn option_arrow(key: KeyEvent) -> Option<KeyEvent> {
    if !cfg!(target_os = "macos") || key.modifiers != KeyModifiers::ALT {
        return None;
    }
    match key.code {
        KeyCode::Char('b') => Some(KeyEvent::new(KeyCode::Left, KeyModifiers::ALT)),
        KeyCode::Char('f') => Some(KeyEvent::new(KeyCode::Right, KeyModifiers::ALT)),
        _ => None,
    }
}

/// Whether an Alt key is really Esc and then that key. Never on Windows, which reports Alt itself.
fn follows_esc(key: KeyEvent) -> bool {
    let is_plain_key = matches!(key.code, KeyCode::Char(_) | KeyCode::Enter | KeyCode::Tab);
    cfg!(unix) && is_plain_key && key.modifiers.contains(KeyModifiers::ALT)
}

/// Takes an escape sequence that has lost its Esc, and gives its key if it stands for one.
fn take_sequence(events: &mut VecDeque<Event>) -> Option<KeyEvent> {
    let mut characters = events.iter().map_while(|event| event.as_key_event()?.code.as_char());
    let introducer = characters.next().filter(|c| matches!(c, '[' | 'O'))?;
    let mut parameters = String::new();
    let last = loop {
        match characters.next()? {
            c @ ('0'..='9' | ';' | '<') if introducer == '[' => parameters.push(c),
            c => break c,
        }
    };
    events.drain(..parameters.len() + 2);
    let code = match (parameters.split(';').next(), last) {
        (_, 'A') => KeyCode::Up,
        (_, 'B') => KeyCode::Down,
        (_, 'C') => KeyCode::Right,
        (_, 'D') => KeyCode::Left,
        (_, 'H') | (Some("1" | "7"), '~') => KeyCode::Home,
        (_, 'F') | (Some("4" | "8"), '~') => KeyCode::End,
        (_, 'Z') => KeyCode::BackTab,
        (Some("3"), '~') => KeyCode::Delete,
        (Some("5"), '~') => KeyCode::PageUp,
        (Some("6"), '~') => KeyCode::PageDown,
        _ => return None,
    };
    Some(code.into())
}
