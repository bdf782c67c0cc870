//! What takes the keys ahead of the view.

mod confirm;
mod help;
mod pager;
mod prompt;
mod response;

pub use confirm::Confirm;
pub use pager::Pager;
pub use prompt::{CommandHistory, Prompt, Purpose};
pub use response::Response;

pub enum Overlay {
    /// Stands in place of the hints.
    Prompt(Prompt),
    /// Stands in place of the view.
    Pager(Pager),
    /// Stands among the messages.
    Confirm(Confirm),
}
