//! Commands, breakpoints and searches through time. It knows nothing of the terminal.
//!
//! A line that the user types goes one way through this folder:
//!
//! ```text
//! "continue" → its row in `commands` → `Session` → a search → `Stop::Breakpoints` → `wording`
//! ```
//!
//! This is an order for reading the files.
//!
//! | Files | Their job |
//! |---|---|
//! | `run` | The user's place in one run, and the machine at any moment of it |
//! | `trigger`, `search` | Finding the next or the previous moment at which something happens |
//! | `expression`, `location` | What the user names: an expression to evaluate, a place in the code |
//! | `reply` | What came of a command, as data: a status, a stop, or some output |
//! | `breakpoints`, `pins`, `marks` | What the user has set |
//! | `movement`, `calls`, `stride`, `checks` | The movements, which alone change the user's place |
//! | `inspect`, `scene`, `predict`, `compare`, `call_tree` | The queries, which leave it alone |
//! | `source`, `session` | What the program was made from; all of these together |
//! | `commands` | The table of commands |
//! | `wording` | Replies in words |

mod breakpoints;
pub mod call_tree;
mod calls;
pub mod checks;
pub mod commands;
mod compare;
mod expression;
pub mod inspect;
mod location;
mod marks;
pub mod movement;
mod pins;
pub mod predict;
pub(super) mod reply;
mod run;
mod scene;
mod search;
mod session;
mod source;
mod stride;
mod trigger;
mod wording;

pub use breakpoints::Breakpoint;
pub use location::{CodeLocation, location_on_line};
pub use marks::Mark;
pub use pins::PinnedValue;
pub use reply::{Output, Reply, Status, Stride};
pub use run::{Audience, Direction, Run};
pub use scene::{Extras, Scene};
pub use session::{Aspect, Session};
pub use wording::NO_CALLS;
