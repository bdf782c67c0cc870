//! What a reader has found out about names that several modules share.

use foldhash::HashMap;

use crate::syntax::{GlobalId, NodeId, Symbol};

/// A name in the namespace of one module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Qualified {
    pub namespace: u32,
    pub name: Symbol,
}

#[derive(Clone, Debug, Default)]
pub struct Modules {
    /// The global that a name means in a module, for a search by name from that module's code.
    pub links: HashMap<Qualified, GlobalId>,
    /// For each reference that a reader has itself found to be global, the namespace that defines it.
    pub definers: HashMap<NodeId, u32>,
}
