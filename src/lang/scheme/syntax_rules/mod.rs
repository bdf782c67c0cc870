//! `syntax-rules`: macros as lists of patterns and templates.
//!
//!     (syntax-rules ()
//!       ((_) #f)
//!       ((_ first rest ...) (let ((t first)) (if t t (my-or rest ...)))))
//!
//! `rules.rs` reads such a form. `transcription.rs` fits a use to the first pattern that takes it,
//! and fills in that rule's template. Neither knows what any name means: `../environment.rs` does.

mod rules;
mod transcription;

pub use rules::{Macro, Rule};
pub use transcription::{Failure, Transcriber};
