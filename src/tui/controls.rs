//! What the page puts around the screen. `web/page/messages.d.ts` has the same types.

use serde::Serialize;

use super::bars::hints::Hint;
use super::keys::Key;
use super::request::Press;
use crate::debugger::commands::{self, KeyEffect};

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Controls {
    pub mode: Mode,
    pub buttons: Vec<Button>,
    /// The editor's selected text, which the page puts on the clipboard when the user copies.
    pub selection: String,
    /// Whether the debugger has a use for Tab and for Shift-Tab. If not, the focus leaves it.
    pub takes_tab: [bool; 2],
    /// The timeline's row on the screen, the step that is shown, and the last step.
    pub timeline: Option<(u16, u64, u64)>,
    pub theme: Option<&'static str>,
}

/// What the user is doing.
#[derive(Clone, Copy, Default, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Mode {
    Choosing,
    Stepping,
    /// A world has the keys.
    Playing,
    #[default]
    Running,
    Reading,
    Prompting,
    Editing,
    Asking,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Button {
    label: &'static str,
    /// The key's name as the button shows it.
    shown: String,
    /// The key as a browser names it, or `None` if the button runs the command in `line`.
    key: Option<String>,
    ctrl: bool,
    line: Option<String>,
    /// Whether text is typed next. A phone raises its keyboard only during the tap itself.
    leads_to_text: bool,
}

impl Controls {
    pub fn new(mode: Mode, mut hints: Vec<Hint>) -> Controls {
        let has_tab =
            hints.iter().any(|hint| hint.label != "pane" && hint.presses == [Press::Key(Key::Tab)]);
        hints.retain(|hint| !has_fixed_button(hint, mode));
        // A phone has room for four buttons, and a page has no other way to the editor.
        hints.sort_by_key(|hint| hint.presses != [Press::Key(Key::Char('e'))]);
        let buttons = hints.into_iter().flat_map(|Hint { presses, label }| {
            presses.into_iter().map(move |press| Button::new(press, label, mode))
        });
        let takes_tab = [has_tab, mode == Mode::Editing];
        Controls { mode, buttons: buttons.collect(), takes_tab, ..Controls::default() }
    }
}

/// Whether `web/page/index.html` already has a permanent button for this hint.
fn has_fixed_button(hint: &Hint, mode: Mode) -> bool {
    match hint.presses[..] {
        [Press::Key(Key::Left | Key::Right | Key::End)] => mode == Mode::Stepping,
        [Press::Key(Key::Esc)] => mode == Mode::Editing,
        [Press::Key(Key::Char('?' | 'q') | Key::Ctrl('S'))] => true,
        _ => false,
    }
}

impl Button {
    fn new(press: Press, label: &'static str, mode: Mode) -> Button {
        let blank = Button {
            label,
            shown: String::new(),
            key: None,
            ctrl: false,
            line: None,
            leads_to_text: false,
        };
        let key = match press {
            Press::Line(line) => return Button { line: Some(line), ..blank },
            Press::Key(key) => key,
        };
        let name = match key {
            Key::Char(character) | Key::Ctrl(character) => Some(character.into()),
            _ => {
                NAMED_KEYS.into_iter().find(|(_, named)| *named == key).map(|(name, _)| name.into())
            }
        };
        let leads_to_text = mode == Mode::Stepping
            && commands::bindings().any(|(command, binding)| {
                let prompts = !matches!(binding.effect, KeyEffect::Run(_));
                binding.key == key && (prompts || ["edit", "prompt"].contains(&command.name))
            });
        Button {
            shown: key.to_string(),
            key: name,
            ctrl: matches!(key, Key::Ctrl(_)),
            leads_to_text,
            ..blank
        }
    }
}

/// The keys that are no characters, as a browser names them.
pub const NAMED_KEYS: [(&str, Key); 13] = [
    ("ArrowLeft", Key::Left),
    ("ArrowRight", Key::Right),
    ("ArrowUp", Key::Up),
    ("ArrowDown", Key::Down),
    ("PageUp", Key::PageUp),
    ("PageDown", Key::PageDown),
    ("Home", Key::Home),
    ("End", Key::End),
    ("Tab", Key::Tab),
    ("Enter", Key::Enter),
    ("Escape", Key::Esc),
    ("Backspace", Key::Backspace),
    ("Delete", Key::Delete),
];
