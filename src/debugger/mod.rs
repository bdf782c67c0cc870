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
//! | `trigger`, `search`, `anchors` | Finding the next or the previous moment at which something happens |
//! | `expression`, `location`, `sought` | What the user names: an expression to evaluate, a place in the code, a text to find |
//! | `reply` | What came of a command, as data: a status, a stop, or some output |
//! | `breakpoints`, `pins`, `marks` | What the user has set |
//! | `movement`, `calls`, `stride`, `checks`, `output`, `worlds` | The movements, which alone change the user's place |
//! | `inspect`, `scene`, `drawing`, `predict`, `compare`, `call_tree`, `tail_calls`, `coverage` | The queries, which leave it alone |
//! | `trying`, `why` | A run of the user's own expression, and the way back from a value to its step |
//! | `source`, `session` | What the program was made from; all of these together |
//! | `commands` | The table of commands |
//! | `wording` | Replies in words |

mod anchors;
mod breakpoints;
pub mod call_tree;
mod calls;
pub mod checks;
pub mod commands;
mod compare;
pub mod coverage;
pub mod drawing;
mod expression;
pub mod inspect;
mod location;
mod marks;
pub mod movement;
mod output;
mod pins;
pub mod predict;
pub(super) mod reply;
mod run;
mod scene;
mod search;
mod session;
mod sought;
mod source;
mod stride;
mod tail_calls;
mod trigger;
pub mod trying;
mod why;
mod wording;
pub mod worlds;

pub use breakpoints::Breakpoint;
pub use location::{CodeLocation, location_on_line};
pub use marks::Mark;
pub use pins::{PinOutcome, PinnedValue};
pub use reply::{HopKind, Output, Reply, Status, Stride};
pub use run::{Audience, Direction, Run};
pub use scene::{Echo, Extras, Scene};
pub use session::{Aspect, Session};
pub use sought::Sought;
pub use wording::{NO_CALLS, in_place_of};
