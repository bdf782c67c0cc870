//! Names as they are written, and their uses: which variable each means, and where that is stored.

use crate::syntax::{GlobalId, Span, Symbol, VariableId};

/// A name as it stands in the source.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Name {
    pub symbol: Symbol,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reference {
    pub name: Name,
    pub address: Address,
    /// The binder under static scope, or `None` for a built-in or a free name.
    pub binder: Option<VariableId>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
pub enum Address {
    Unresolved,
    Local {
        depth: u32,
        slot: u32,
        /// Whether substitution turns this variable into a top-level definition.
        lifted: bool,
    },
    Global(GlobalId),
    /// Searched for by name in the frames, then taken from this global or its successors.
    Search(GlobalId),
    /// A slot of the current frame, which is hidden, so terms show the slot's value and no name.
    Hidden(u32),
}

impl Reference {
    /// The global that the name means, or that it falls back on if a search of the frames fails.
    pub fn global(&self) -> Option<GlobalId> {
        let (Address::Global(global) | Address::Search(global)) = self.address else { return None };
        Some(global)
    }
}

impl From<Name> for Reference {
    fn from(name: Name) -> Self {
        Reference { name, address: Address::Unresolved, binder: None }
    }
}
