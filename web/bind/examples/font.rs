//! `font FROM TO` writes the part of a font that the page needs. The whole would take the page
//! past 3 MB. Any other character comes from the user's own fonts.

use std::error::Error;
use std::fs;
use std::ops::RangeInclusive;

use read_fonts::FontRef;
use read_fonts::collections::IntSet;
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
    let mut words = std::env::args_os().skip(1);
    let (from, to) = words.next().zip(words.next()).ok_or("usage: font FROM TO")?;
    let bytes = fs::read(from)?;
    let font = FontRef::new(&bytes)?;
    let characters = KEPT.into_iter().flatten().map(u32::from).collect();
    let (no_tags, flags) = (IntSet::empty(), SubsetFlags::SUBSET_FLAGS_NOTDEF_OUTLINE);
    // The names have the copyright notice, which must stay.
    let (names, languages) = (IntSet::all(), IntSet::all());
    let plan = Plan::new(
        &IntSet::empty(),
        &characters,
        &font,
        flags,
        &no_tags,
        &no_tags,
        &no_tags,
        &names,
        &languages,
    );
    Ok(fs::write(to, skera::subset_font(&font, &plan)?)?)
}
