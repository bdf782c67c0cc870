//! Three ways to name the storage of a variable.

use super::FrameId;
use crate::syntax::{GlobalId, VariableId};

/// Where a variable is stored at this moment. A collection may move it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Location {
    Global(GlobalId),
    Slot(FrameId, u32),
}

impl Location {
    pub fn frame(self) -> FrameId {
        match self {
            Location::Global(_) => FrameId::GLOBAL,
            Location::Slot(frame, _) => frame,
        }
    }
}

/// A variable's storage, named in a way that holds for the whole run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Global(GlobalId),
    Slot { frame_number: u64, slot: u32 },
}

/// A variable, named in a way that holds for the whole run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Owner {
    Global(GlobalId),
    Local { variable: VariableId, frame_number: u64 },
}
