//! Overlays: prompts, lists and questions, which get each key before the view does.

mod checks;
mod chooser;
mod confirm;
mod help;
mod pager;
mod prompt;
mod response;
mod value;

pub use checks::CheckPicker;
pub use chooser::Chooser;
pub use confirm::Confirm;
pub use pager::Pager;
pub use prompt::{CommandHistory, Prompt, PromptKind};
pub use response::Response;
pub use value::ValueView;

/// A prompt stands in place of the hints, a question among the messages, and the others in place of
/// the view.
pub enum Overlay {
    Prompt(Prompt),
    Pager(Pager),
    Checks(CheckPicker),
    Chooser(Chooser),
    Value(ValueView),
    Confirm(Confirm),
}
