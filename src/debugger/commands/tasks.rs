//! The start of the help: what a user has come to do, and the commands for that.

use super::key_for;

pub struct Task {
    pub title: &'static str,
    pub ways: &'static [Way],
}

/// A command line, and what it does for the task.
pub struct Way {
    pub line: &'static str,
    pub effect: &'static str,
}

impl Way {
    /// The key that runs the line, or that puts its command in the prompt, if there is one.
    pub fn keys(&self) -> String {
        let without_blank =
            self.line.split(' ').filter(|word| word.chars().any(char::is_lowercase));
        let line = Vec::from_iter(without_blank).join(" ");
        key_for(&line).map(|key| key.to_string()).unwrap_or_default()
    }
}

const fn way(line: &'static str, effect: &'static str) -> Way {
    Way { line, effect }
}

pub const TASKS: &[Task] = &[
    Task {
        title: "To begin: ten keys",
        ways: &[
            way("step", "Take one step"),
            way("back", "Go back one step"),
            way("next", "Step over a call"),
            way("goto end", "Run to the end"),
            way("break", "Set a breakpoint on the line of ↑ ↓"),
            way("continue", "Run to the next breakpoint"),
            way("print EXPR", "Show a value"),
            way("model", "Switch to substitution, and back"),
            way("edit", "Edit the program"),
            way("quit", "Leave"),
        ],
    },
    Task {
        title: "To find where a wrong result comes from",
        ways: &[
            way("checks", "List the checks; v goes to a verdict"),
            way("goto output TEXT", "Go to the step that printed this"),
            way("why EXPR", "Go to the step that computed this"),
            way("try EXPR", "Step a call of your own"),
            way("watch-data EXPR", "Stop when this data is changed"),
        ],
    },
    Task {
        title: "To get around a large program",
        ways: &[
            way("search TEXT", "Search the pane that has the keys"),
            way("calls", "Open the tree of calls"),
            way("only NAME", "Show just these procedures there"),
            way("skip NAME", "Step over these procedures"),
            way("coverage", "Mark what no check has reached"),
        ],
    },
];
