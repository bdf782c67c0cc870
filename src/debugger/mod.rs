//! Commands, breakpoints and searches through time. It knows nothing of the terminal.

mod breakpoints;
mod command;
mod compare;
mod inspect;
mod movement;
pub mod predict;
mod scene;
mod search;
mod session;
mod table;

pub use breakpoints::{Spot, expression_on_line};
pub use command::{Command, Direction, ScreenCommand};
pub use compare::first_parting;
pub use scene::{Scene, Wants};
pub use session::{Reply, Session};
pub use table::{COMMANDS, Spec, completions, help_rows, parse};
