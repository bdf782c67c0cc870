//! The design of text. As in Racket, each letter has a box of whole pixels, with no kerning.

use super::Given;
use super::design::{Design, Layer, Measures, Outline};
use super::inks::Style;
use crate::machine::{self, Outcome, Value};
use crate::picture::letters::{self, Letter};
use crate::picture::{Bounds, Path, Point};

/// A font's settings. stepex has one typeface, which it distorts a little to stand for others.
#[derive(Clone, Copy, Default)]
struct Font {
    family: Family,
    is_slanted: bool,
    is_bold: bool,
    is_underlined: bool,
}

#[derive(Clone, Copy, Default)]
enum Family {
    #[default]
    Plain,
    Serif,
    Monospaced,
}

fn font(given: Given) -> Outcome<Font> {
    use Family::*;
    const FAMILIES: &[(&str, Family)] = &[
        ("default", Plain),
        ("swiss", Plain),
        ("system", Plain),
        ("decorative", Plain),
        ("script", Plain),
        ("symbol", Plain),
        ("roman", Serif),
        ("modern", Monospaced),
    ];
    let &[_, _, _, face, _, _, _, underlining] = given.arguments else {
        return Ok(Font::default());
    };
    if !matches!(face, Value::Text(_) | Value::Bool(false)) {
        return Err(given.wrong("the name of a face, or false,", 3));
    }
    Ok(Font {
        family: given.choice(4, FAMILIES)?,
        is_slanted: given.choice(5, &[("normal", false), ("italic", true), ("slant", true)])?,
        is_bold: given.choice(6, &[("normal", false), ("bold", true), ("light", false)])?,
        is_underlined: underlining != Value::Bool(false),
    })
}

pub fn design(given: Given) -> Outcome<Design> {
    const BYTES_A_LETTER: usize = 4000;
    let Value::Text(id) = given.arguments[0] else { return Err(given.wrong("a string", 0)) };
    let text = String::from_iter(given.inspector.heap.text(id));
    let (size, colour, font) = (given.integer(1, 1.0, 255.0)?, given.colour(2)?, font(given)?);
    given.inspector.heap.reserve(text.len(), BYTES_A_LETTER)?;
    let no_font = || machine::broken("the built-in font cannot be read");
    let [ascent, descent] = letters::ascent_and_descent(size).ok_or_else(no_font)?;

    let inner = text.strip_prefix('\n').unwrap_or(&text);
    let mut layers = vec![];
    let (mut width, mut baseline) = (0.0_f64, -descent);
    for line in inner.strip_suffix('\n').unwrap_or(inner).split('\n') {
        baseline += descent + ascent;
        let mut start = Point::new(0.0, baseline);
        let mut add = |outline, width| {
            let room = Bounds { least: Point::new(0.0, -ascent), most: Point::new(width, descent) };
            layers.push(
                Layer::figure(Outline::Letter(outline, room), Style::solid(colour)).moved(start),
            );
            start.x += width;
        };
        // Even an empty line has its height.
        add(Path::default(), 0.0);
        for character in line.chars() {
            let letter = letters::letter(character, size).ok_or_else(no_font)?;
            let (outline, width) = in_font(letter, character, size, font);
            add(outline, width);
        }
        width = width.max(start.x);
    }
    let size = Point::new(width, baseline + descent);
    Ok(Design::new(Measures { size, baseline, pinhole: None }, layers))
}

/// A letter's outline in `font`, and its width in whole pixels.
fn in_font(letter: Letter, character: char, size: f64, font: Font) -> (Path, f64) {
    let Letter { mut outline, width: plain_width, is_known } = letter;
    let mut width = match font.family {
        Family::Plain => plain_width,
        Family::Serif => plain_width * 1.04,
        Family::Monospaced => size * 0.602,
    };
    let stretch = if plain_width > 0.0 { width / plain_width } else { 1.0 };
    let slant = if font.is_slanted { 0.2 } else { 0.0 };
    outline = outline.map(|Point { x, y }| Point::new(x * stretch - y * slant, y));
    if font.is_bold {
        let thickening = Point::new(size * 0.07, 0.0);
        outline.0.extend(outline.map(|point| point + thickening).0);
        width += thickening.x;
    }
    let mut add_bar =
        |least, most| outline.0.extend(Path::polygon(Bounds { least, most }.corners()).0);
    if font.is_underlined {
        add_bar(Point::new(0.0, 1.0), Point::new(width.round(), 2.0));
    }
    // All unknown letters would look alike, so each gets the bits of its code inside its box.
    for bit in (0..21).filter(|bit| !is_known && u32::from(character) >> bit & 1 == 1) {
        let corner =
            Point::new(0.15 + 0.1 * f64::from(bit % 3), -0.65 + 0.1 * f64::from(bit / 3)) * size;
        add_bar(corner, corner + Point::new(0.1, 0.1) * size);
    }
    (outline, width.round())
}
