//! What an overlay made of a key.

use crate::tui::notice::Notice;
use crate::tui::request::Request;

pub enum Response {
    Stay,
    StayAndTell(Notice),
    Close,
    CloseAnd(Request),
}
