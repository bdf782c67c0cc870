//! What the user can ask for.

use crate::machine::{Model, Passing, Scoping};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

/// Where an option is absent, the command toggles, or takes its subject from the screen.
#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    Step(Direction, u64),
    Next(Direction),
    Finish(Direction),
    /// The end is `u64::MAX`.
    Goto(u64),
    Continue(Direction),
    Until(Direction, Option<String>),
    Note(Direction),
    Break(Option<String>),
    Watch(String),
    Delete(Option<u64>),
    Breakpoints,
    Print(String),
    Origin(String),
    Pin(String),
    Unpin(Option<u64>),
    Env,
    Stack,
    Up(u64),
    Down(u64),
    Model(Option<Model>),
    State,
    Help,
    Quit,
    Screen(ScreenCommand),
}

/// Commands that mean nothing without a screen.
#[derive(Clone, Debug, PartialEq)]
pub enum ScreenCommand {
    Prompt,
    Diagram,
    Contours,
    Both,
    Focus(Direction),
    Zoom,
    /// Moves the cursor or the selection of the focused pane.
    Select(Direction),
    /// Moves the source's cursor from one expression to another, or scrolls sideways.
    Sideways(Direction),
    Open,
    Play,
    Pace(Direction),
    Theme(Option<String>),
    Ascii,
    Predict,
    Part,
    Scope(Option<Scoping>),
    Pass(Option<Passing>),
    Arguments(String),
    Edit,
    Save(Option<String>),
    Reload,
    Examples,
}
