//! `font USE FROM TO` writes the part of a font that the page needs, since whole fonts would take
//! the page past 3 MB.
//!
//! For the `screen` that is some of the characters, and any other comes from the user's own fonts.
//! For `images` it is every character, with its outline and its width alone.

use std::error::Error;
use std::fs;
use std::ops::RangeInclusive;

use read_fonts::FontRef;
use read_fonts::collections::IntSet;
use read_fonts::types::Tag;
use skera::{Plan, SubsetFlags};

const KEPT: [RangeInclusive<char>; 5] = [
    // Latin, as European languages write it.
    ' '..='\u{17f}',
    // Greek and Cyrillic.
    '\u{384}'..='\u{45f}',
    // Punctuation, subscripts, arrows and mathematics.
    '\u{2000}'..='\u{22ff}',
    // Boxes, blocks and shapes.
    '\u{2500}'..='\u{25ff}',
    '✓'..='✗',
];

fn main() -> Result<(), Box<dyn Error>> {
    let [_, purpose, from, to] = &Vec::from_iter(std::env::args_os())[..] else {
        return Err("usage: font screen|images FROM TO".into());
    };
    let bytes = fs::read(from)?;
    let font = FontRef::new(&bytes)?;
    let (no_tags, mut flags) = (IntSet::empty(), SubsetFlags::SUBSET_FLAGS_NOTDEF_OUTLINE);
    let (characters, dropped) = if purpose == "images" {
        flags |= SubsetFlags::SUBSET_FLAGS_NO_HINTING;
        let layout = [b"GDEF", b"GPOS", b"GSUB", b"MATH", b"kern"];
        (IntSet::all(), layout.into_iter().map(Tag::new).collect())
    } else {
        (KEPT.into_iter().flatten().map(u32::from).collect(), IntSet::empty())
    };
    // The names have the copyright notice, which must stay.
    let (names, languages) = (IntSet::all(), IntSet::all());
    let plan = Plan::new(
        &IntSet::empty(),
        &characters,
        &font,
        flags,
        &dropped,
        &no_tags,
        &no_tags,
        &names,
        &languages,
    );
    Ok(fs::write(to, skera::subset_font(&font, &plan)?)?)
}
