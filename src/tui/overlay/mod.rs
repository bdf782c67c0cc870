//! What takes the keys ahead of the view.

mod checks;
mod confirm;
mod help;
mod pager;
mod prompt;
mod response;

pub use checks::CheckPicker;
pub use confirm::Confirm;
pub use pager::Pager;
pub use prompt::{CommandHistory, Prompt, Purpose};
pub use response::Response;

pub enum Overlay {
    /// Stands in place of the hints.
    Prompt(Prompt),
    /// Stands in place of the view.
    Pager(Pager),
    /// Likewise.
    Checks(CheckPicker),
    /// Stands among the messages.
    Confirm(Confirm),
}
