//! Comments that say something to stepex: `args:` and `note:`.

use std::ops::Range;

use super::{Class, Language, Loaded};
use crate::syntax::{NodeId, SourceFile, Span, text};

/// The comments of a file that start with `label`: the bytes of each, and its text after the label.
pub fn labelled<'a>(
    language: &dyn Language,
    file: &'a SourceFile,
    label: &str,
) -> Vec<(Range<usize>, &'a str)> {
    if !file.text.contains(label) {
        return vec![];
    }
    let comments =
        language.tokens(&file.text).into_iter().filter(|token| token.class == Class::Comment);
    let labelled = comments.filter_map(|token| {
        let comment = &file.text[token.range.clone()];
        let blocks = [("(*", "*)"), ("#|", "|#"), ("{", "}")];
        let inside =
            blocks.iter().find_map(|(open, close)| comment.strip_prefix(open)?.strip_suffix(close));
        let words = inside.unwrap_or(comment).trim_start_matches([';', '%', '*']).trim();
        Some((token.range, words.strip_prefix(label)?.trim()))
    });
    labelled.collect()
}

/// The caption that `note:` comments give to the expression after them.
pub struct Note {
    pub node: NodeId,
    pub text: String,
    /// The comments that the caption is made of.
    pub comments: Vec<Span>,
}

pub fn notes(loaded: &Loaded) -> Vec<Note> {
    const LONGEST_NOTE: usize = 2000;
    let tree = &loaded.program.tree;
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
