//! The one table of commands. Keys, the prompt, batch mode, the hint bar, the help and the docs
//! all come from it.

use super::Command::{self, *};
use super::Direction::{Backward, Forward};
use super::ScreenCommand as S;
use crate::machine;
use crate::syntax::{Diagnostic, text};

pub struct Spec {
    /// The command's name, then its arguments.
    pub usage: &'static str,
    /// Each key, and the line that it runs. A line that ends in a space is put in the prompt.
    pub keys: &'static [(&'static str, &'static str)],
    pub effect: &'static str,
    /// Gives nothing if the argument does not fit the usage.
    read: fn(&str) -> Option<Command>,
}

const fn spec(
    usage: &'static str,
    keys: &'static [(&'static str, &'static str)],
    effect: &'static str,
    read: fn(&str) -> Option<Command>,
) -> Spec {
    Spec { usage, keys, effect, read }
}

fn bare(argument: &str, command: Command) -> Option<Command> {
    argument.is_empty().then_some(command)
}

fn screen(argument: &str, command: S) -> Option<Command> {
    bare(argument, Screen(command))
}

fn given(argument: &str) -> Option<String> {
    (!argument.is_empty()).then(|| argument.into())
}

fn one_name(argument: &str) -> Option<String> {
    given(argument).filter(|name| !name.contains(char::is_whitespace))
}

fn number(argument: &str) -> Option<u64> {
    let digits = argument.replace([',', '_'], "");
    let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then(|| digits.parse().unwrap_or(u64::MAX))
}

fn optional<T>(argument: &str, read: impl Fn(&str) -> Option<T>) -> Option<Option<T>> {
    if argument.is_empty() { Some(None) } else { read(argument).map(Some) }
}

fn count(argument: &str) -> Option<u64> {
    Some(optional(argument, number)?.unwrap_or(1))
}

fn choice<T: Copy>(argument: &str, choices: [(&str, T); 2]) -> Option<Option<T>> {
    optional(argument, |word| {
        choices.iter().find(|(name, _)| *name == word).map(|&(_, choice)| choice)
    })
}

/// Each group's title, and its commands.
#[rustfmt::skip]
pub const COMMANDS: [(&str, &[Spec]); 5] = [
    ("Moving", &[
        spec("step [N]", &[("→", "step"), ("Space", "step"), ("PageDown", "step")],
            "Take one step, or N", |a| Some(Step(Forward, count(a)?))),
        spec("back [N]", &[("←", "back"), ("PageUp", "back")],
            "Go back one step, or N", |a| Some(Step(Backward, count(a)?))),
        spec("next", &[("n", "next")],
            "Step over the call, bind or sigma term that starts here", |a| bare(a, Next(Forward))),
        spec("prev", &[("N", "prev")],
            "Go back over the one that ended here", |a| bare(a, Next(Backward))),
        spec("finish", &[("f", "finish")],
            "Go to where the current call or bind has its value", |a| bare(a, Finish(Forward))),
        spec("reverse-finish", &[("F", "reverse-finish")],
            "Go back to just before it began", |a| bare(a, Finish(Backward))),
        spec("goto N|start|end", &[("Home", "goto start"), ("End", "goto end")],
            "Jump to a step, ignoring breakpoints",
            |a| Some(Goto(match a { "start" => 0, "end" => u64::MAX, _ => number(a)? }))),
        spec("model [env|subst]", &[("m", "model")],
            "Switch between environments and substitution, keeping the moment",
            |a| choice(a, [("env", machine::Model::Env), ("subst", machine::Model::Subst)]).map(Model)),
    ]),
    ("Stopping", &[
        spec("continue", &[("c", "continue")],
            "Run to the next breakpoint or watch, else to the end", |a| bare(a, Continue(Forward))),
        spec("reverse-continue", &[("C", "reverse-continue")],
            "Run back to the previous one, else to the start", |a| bare(a, Continue(Backward))),
        spec("break PLACE [if COND]", &[("b", "break")],
            "Stop at [FILE:]LINE[:COL], or where NAME is called or bound; the key toggles one at the cursor",
            |a| Some(Break(given(a)))),
        spec("watch NAME", &[("w", "watch ")],
            "Stop just after set! assigns a variable of that name", |a| one_name(a).map(Watch)),
        spec("until [PLACE]", &[("u", "until")],
            "Run to a line, or to the cursor", |a| Some(Until(Forward, given(a)))),
        spec("reverse-until [PLACE]", &[("U", "reverse-until")],
            "Run back to a line, or to the cursor", |a| Some(Until(Backward, given(a)))),
        spec("delete [K]", &[],
            "Remove breakpoint K, or all of them", |a| optional(a, number).map(Delete)),
        spec("breakpoints", &[("B", "breakpoints")],
            "List the breakpoints with their hit counts", |a| bare(a, Breakpoints)),
    ]),
    ("Looking", &[
        spec("print EXPR", &[("p", "print ")],
            "Evaluate in the selected frame, leaving the run unchanged", |a| given(a).map(Print)),
        spec("origin NAME", &[("o", "origin ")],
            "Go back to just after the step that gave a variable its value", |a| one_name(a).map(Origin)),
        spec("pin EXPR", &[("i", "pin ")],
            "Show an expression's value at every step", |a| given(a).map(Pin)),
        spec("unpin [K]", &[],
            "Remove the Kth pinned expression, or all of them", |a| optional(a, number).map(Unpin)),
        spec("env", &[], "Show the chain of frames", |a| bare(a, Env)),
        spec("stack", &[], "Show the calls that are waiting", |a| bare(a, Stack)),
        spec("up [N]", &[("<", "up")], "Select the call that waits for this one", |a| count(a).map(Up)),
        spec("down [N]", &[(">", "down")], "Select the call that this one waits for", |a| count(a).map(Down)),
        spec("state", &[], "Print the state as JSON", |a| bare(a, State)),
        spec("diagram", &[("d", "diagram")], "Open the environment diagram", |a| screen(a, S::Diagram)),
        spec("contours", &[("s", "contours")], "Open the scope view", |a| screen(a, S::Contours)),
        spec("both", &[("v", "both")], "Show or hide the other model beside this one", |a| screen(a, S::Both)),
        spec("focus [back]", &[("Tab", "focus"), ("Shift-Tab", "focus back")],
            "Give the keys to the next pane",
            |a| Some(Screen(S::Focus(choice(a, [("next", Forward), ("back", Backward)])?.unwrap_or(Forward))))),
        spec("cursor up|down|left|right",
            &[("↑", "cursor up"), ("↓", "cursor down"), ("h", "cursor left"), ("l", "cursor right")],
            "Move the cursor or the selection in that pane, or scroll it",
            |a| Some(Screen(match a {
                "up" => S::Select(Backward), "down" => S::Select(Forward),
                "left" => S::Sideways(Backward), "right" => S::Sideways(Forward),
                _ => return None,
            }))),
        spec("open", &[("Enter", "open")], "Show the selected variable's value in full", |a| screen(a, S::Open)),
    ]),
    ("Presenting", &[
        spec("zoom", &[("z", "zoom")], "Fill the screen with the focused pane", |a| screen(a, S::Zoom)),
        spec("play", &[("a", "play")], "Take steps automatically, or stop", |a| screen(a, S::Play)),
        spec("faster", &[("+", "faster")], "Play faster", |a| screen(a, S::Pace(Forward))),
        spec("slower", &[("-", "slower")], "Play more slowly", |a| screen(a, S::Pace(Backward))),
        spec("next-note", &[("]", "next-note")], "Run to the next note", |a| bare(a, Note(Forward))),
        spec("prev-note", &[("[", "prev-note")], "Run back to the previous note", |a| bare(a, Note(Backward))),
        spec("predict", &[("g", "predict")],
            "Ask for each value before it is shown, or stop asking", |a| screen(a, S::Predict)),
        spec("part", &[("x", "part")],
            "Go to the first step at which two compared runs part", |a| screen(a, S::Part)),
        spec("theme [dark|light|contrast]", &[("t", "theme")],
            "Change the colours", |a| Some(Screen(S::Theme(given(a))))),
        spec("ascii", &[], "Draw with ASCII characters only, or stop", |a| screen(a, S::Ascii)),
    ]),
    ("Changing the program", &[
        spec("edit", &[("e", "edit")], "Edit the program; Esc runs the new one", |a| screen(a, S::Edit)),
        spec("save [FILE]", &[("Ctrl-S", "save")],
            "Save the program, or save it under a new name", |a| Some(Screen(S::Save(given(a))))),
        spec("reload", &[], "Drop unsaved edits and read the file again", |a| screen(a, S::Reload)),
        spec("args ARG…", &[("A", "args ")],
            "Run again with other arguments", |a| Some(Screen(S::Arguments(a.into())))),
        spec("scope [static|dynamic]", &[("S", "scope")], "Run again under the other scope",
            |a| Some(Screen(S::Scope(choice(a, [("static", machine::Scoping::Static), ("dynamic", machine::Scoping::Dynamic)])?)))),
        spec("pass [value|name]", &[("P", "pass")], "Run again with the other way of passing arguments",
            |a| Some(Screen(S::Pass(choice(a, [("value", machine::Passing::Value), ("name", machine::Passing::Name)])?)))),
        spec("examples", &[("E", "examples")], "Choose one of the bundled programs", |a| screen(a, S::Examples)),
        spec("prompt", &[(":", "prompt")], "Type a command", |a| screen(a, S::Prompt)),
        spec("help", &[("?", "help")], "Show this list", |a| bare(a, Help)),
        spec("quit", &[("q", "quit")], "Leave, asking first about unsaved edits", |a| bare(a, Quit)),
    ]),
];

/// gdb's short names.
const SHORT_NAMES: [(&str, &str); 9] = [
    ("s", "step"),
    ("n", "next"),
    ("c", "continue"),
    ("rc", "reverse-continue"),
    ("b", "break"),
    ("p", "print"),
    ("d", "delete"),
    ("bt", "stack"),
    ("q", "quit"),
];

impl Spec {
    pub fn all() -> impl Iterator<Item = &'static Spec> {
        COMMANDS.into_iter().flat_map(|(_, specs)| specs)
    }

    pub fn name(&self) -> &'static str {
        self.usage.split(' ').next().unwrap_or(self.usage)
    }

    /// The line that a key runs.
    pub fn line_of_key(key: &str) -> Option<&'static str> {
        Spec::all().flat_map(|spec| spec.keys).find(|(name, _)| *name == key).map(|&(_, line)| line)
    }

    /// The first key that runs a line.
    pub fn key_of_line(line: &str) -> Option<&'static str> {
        Spec::all()
            .flat_map(|spec| spec.keys)
            .find(|(_, runs)| runs.trim_end() == line)
            .map(|&(key, _)| key)
    }

    pub fn key_names(&self) -> String {
        self.keys.iter().map(|&(key, _)| key).collect::<Vec<_>>().join(" ")
    }
}

/// Nothing for a blank line or a `#` comment.
pub fn parse(line: &str) -> Result<Option<Command>, Diagnostic> {
    let line = line.trim();
    if line.is_empty() || line.starts_with('#') {
        return Ok(None);
    }
    let (word, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    let name = SHORT_NAMES.iter().find(|(short, _)| *short == word).map_or(word, |(_, name)| name);
    let Some(spec) = Spec::all().find(|spec| spec.name() == name) else {
        let unknown = Diagnostic::invalid(format!("there is no command {}", text::cut(word, 40)));
        return Err(unknown
            .help("help lists the commands")
            .suggesting(word, Spec::all().map(Spec::name)));
    };
    let misused = || Diagnostic::invalid(format!("expected {}", spec.usage));
    (spec.read)(argument.trim()).map(Some).ok_or_else(misused)
}

/// The start of the last word of `line`, and the words that it could become.
pub fn completions<'a>(line: &str, names_in_scope: &[&'a str]) -> (usize, Vec<&'a str>) {
    let start =
        line.trim_end_matches(|c: char| !c.is_whitespace() && !"()[]{}'`,".contains(c)).len();
    let command = line[..start].split_whitespace().next();
    let usage = Spec::all().find(|spec| Some(spec.name()) == command).map_or("", |spec| spec.usage);
    let mut words: Vec<&str> = match command {
        None => Spec::all().map(Spec::name).collect(),
        Some(_) if usage.contains('|') => usage
            .split([' ', '|', '[', ']'])
            .skip(1)
            .filter(|word| word.starts_with(char::is_lowercase))
            .collect(),
        Some(_) => names_in_scope.to_vec(),
    };
    let mut seen = std::collections::HashSet::new();
    words.retain(|word| word.starts_with(&line[start..]) && seen.insert(*word));
    (start, words)
}

/// The help as plain lines.
pub fn help_rows() -> Vec<String> {
    let group = |(title, specs): (&str, &'static [Spec])| {
        let rows = specs
            .iter()
            .map(|spec| format!("  {:<28} {:<17} {}", spec.usage, spec.key_names(), spec.effect));
        [title.to_string()].into_iter().chain(rows)
    };
    COMMANDS.into_iter().flat_map(group).collect()
}
