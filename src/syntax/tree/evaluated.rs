//! The code that a run gives to `eval`. It is added to the tree as the run comes to it, each piece
//! with a source of its own, and from then on is like any other code.

use foldhash::{HashMap, HashSet};

use crate::syntax::{BuiltinId, ConstantId, Datum, Diagnostic, NodeId, Symbol, TopLevelKind};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Code {
    pub text: String,
    pub top_level: (TopLevelKind, u32),
    /// How many pieces there were when one last defined something. A macro may then have changed
    /// what the text means.
    pub generation: usize,
}

#[derive(Clone, Debug)]
pub struct EvaluatedPiece {
    /// The piece's expression, or why it is no program.
    pub root: Result<NodeId, Diagnostic>,
    pub is_defining: bool,
    /// Whether the piece defines names that the program's own text cannot see.
    pub is_apart: bool,
    /// The constants that quote data from the code. Each has a template whose holes are the
    /// code's pairs, vectors and strings, numbered from left to right.
    pub quotations: Vec<(ConstantId, Datum)>,
}

#[derive(Clone, Debug, Default)]
pub struct Evaluated {
    pub pieces: Vec<EvaluatedPiece>,
    /// The pieces of each code, in order. A loop that evaluates one text makes one piece, unless
    /// it quotes other data each time.
    pub index: HashMap<Code, Vec<usize>>,
    /// For each of Racket's anchors, the expression that gives its namespace, and its module.
    pub anchors: Vec<(Symbol, u32)>,
    /// The built-ins that pieces have had as literals, and whose rules have thus been read.
    pub linked: HashSet<BuiltinId>,
    /// Whether views depend on the tree as it is, so that a run must wait for any new piece.
    pub is_sealed: bool,
}

impl Evaluated {
    pub fn roots(&self) -> impl DoubleEndedIterator<Item = NodeId> {
        self.pieces.iter().filter_map(|piece| piece.root.as_ref().ok().copied())
    }

    /// Lets pieces be read afresh, since more of the program's text has been.
    pub fn reopen(&mut self) {
        self.index.clear();
        self.is_sealed = false;
    }
}
