//! A teacher's notes, which are comments that the debugger shows beside a step.

use super::Loaded;
use super::comments::labelled;
use crate::syntax::{NodeId, Span, text};

/// The caption that `note:` comments give to the expression after them.
pub struct Note {
    pub node: NodeId,
    pub text: String,
    /// The comments that the caption is made of.
    pub comments: Vec<Span>,
}

pub fn notes(loaded: &Loaded) -> Vec<Note> {
    const LONGEST_NOTE: usize = 2000;
    let tree = loaded.tree();
    let mut notes: Vec<Note> = vec![];
    for (id, file) in tree.sources.iter() {
        let comments = labelled(loaded.language, file, "note:");
        if comments.is_empty() {
            continue;
        }
        let is_here =
            |&node: &NodeId| tree.nodes[node].span.file == id && tree.nodes[node].is_written();
        let mut nodes: Vec<_> = tree.walk().filter(is_here).collect();
        nodes.sort_by_key(|&node| tree.nodes[node].span.start);
        for (range, words) in comments {
            let end = range.end;
            let comment = Span::new(id, range);
            let under = nodes.partition_point(|&node| (tree.nodes[node].span.start as usize) < end);
            let words = text::one_line(words, LONGEST_NOTE);
            match (nodes.get(under), notes.last_mut()) {
                (Some(&node), Some(last)) if last.node == node => {
                    last.text += &format!(" {words}");
                    last.comments.push(comment);
                }
                (Some(&node), _) => notes.push(Note { node, text: words, comments: vec![comment] }),
                (None, _) => {}
            }
        }
    }
    notes
}
