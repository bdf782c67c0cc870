//! What an overlay asks for after a key or a click.

use crate::tui::notice::Notice;
use crate::tui::request::Request;

pub enum Response {
    Stay,
    StayAndTell(Notice),
    Close,
    CloseAnd(Request),
}
