//! The lines above and below the view.

pub mod caption;
pub mod header;
pub mod hints;
pub mod timeline;
