//! Colours, modes and pens.

use std::sync::LazyLock;

use foldhash::HashMap;

use super::Given;
use super::given::word;
use crate::lang::scheme::arguments::{Arguments, Call};
use crate::lang::scheme::values::records::{fields_of, made};
use crate::machine::{Inspector, Outcome, Value};
use crate::picture::{Cap, Colour, Ink, Join, Pen};
use crate::syntax::Symbol;

pub const BLACK: Colour = [0, 0, 0, 255];
pub const WHITE: Colour = [255; 4];
const HAIRLINE: Pen = Pen { width: 0.0, dashes: &[], cap: Cap::Round, join: Join::Miter };

#[derive(Clone, Copy)]
pub enum Mode {
    Outline,
    Solid { opacity: u8 },
}

/// How a figure is drawn.
#[derive(Clone, Copy)]
pub struct Style {
    pub ink: Ink,
    /// Whether the figure's points move to the middles of pixels, so that a thin outline is sharp.
    pub is_aligned: bool,
}

impl Style {
    pub fn solid(colour: Colour) -> Style {
        Style { ink: Ink { colour, pen: None }, is_aligned: false }
    }

    pub fn line(colour: Colour, width: f64) -> Style {
        let pen = Some(Pen { width, join: Join::Round, ..HAIRLINE });
        Style { ink: Ink { colour, pen }, is_aligned: false }
    }
}

/// The colour of this name. Case and spaces do not count, and "grey" is the same as "gray".
fn colour_named(name: &str) -> Option<Colour> {
    static COLOURS: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
        include_str!("colours.txt").lines().filter_map(|line| line.split_once(' ')).collect()
    });
    let name = name.to_lowercase().replace(' ', "").replace("grey", "gray");
    if name == "transparent" {
        return Some([0; 4]);
    }
    let [_, red, green, blue] = u32::from_str_radix(COLOURS.get(&*name)?, 16).ok()?.to_be_bytes();
    Some([red, green, blue, 255])
}

impl Given<'_> {
    fn byte(self, index: usize) -> Outcome<u8> {
        Ok(self.integer(index, 0.0, 255.0)? as u8)
    }

    pub fn colour(self, index: usize) -> Outcome<Colour> {
        let value = self.arguments[index];
        if let Some(fields) = fields_of(self.inspector, "color", value) {
            let byte = |field| self.with(fields).byte(field);
            return Ok([byte(0)?, byte(1)?, byte(2)?, byte(3)?]);
        }
        let named = word(self.inspector.heap, value).and_then(|name| colour_named(&name));
        named.ok_or_else(|| self.wrong("a color, such as \"red\",", index))
    }

    pub fn mode(self, index: usize) -> Outcome<Mode> {
        let modes = [("solid", Mode::Solid { opacity: 255 }), ("outline", Mode::Outline)];
        self.byte(index)
            .map(|opacity| Mode::Solid { opacity })
            .or_else(|_| self.choice(index, &modes))
    }

    /// A figure's style, from the mode at `index` and the colour or pen after it.
    pub fn style(self, index: usize) -> Outcome<Style> {
        let Mode::Solid { opacity } = self.mode(index)? else {
            let is_pen = fields_of(self.inspector, "pen", self.arguments[index + 1]).is_some();
            return Ok(Style { is_aligned: !is_pen, ..self.stroke(index + 1)? });
        };
        let [red, green, blue, own] = self.colour(index + 1)?;
        let both = (f64::from(own) * f64::from(opacity) / 255.0).round() as u8;
        Ok(Style::solid([red, green, blue, both]))
    }

    /// A line's style, from the colour or pen at `index`.
    pub fn stroke(self, index: usize) -> Outcome<Style> {
        let ink = match fields_of(self.inspector, "pen", self.arguments[index]) {
            Some(fields) => self.with(fields).as_pen()?,
            None => Ink { colour: self.colour(index)?, pen: Some(HAIRLINE) },
        };
        Ok(Style { ink, is_aligned: false })
    }

    fn as_pen(self) -> Outcome<Ink> {
        const DASHES: &[(&str, &[f32])] = &[
            ("solid", &[]),
            ("dot", &[1.0, 2.0]),
            ("long-dash", &[4.0, 2.0]),
            ("short-dash", &[2.0, 2.0]),
            ("dot-dash", &[1.0, 2.0, 4.0, 2.0]),
        ];
        let caps = [("round", Cap::Round), ("projecting", Cap::Square), ("butt", Cap::Butt)];
        let joins = [("round", Join::Round), ("bevel", Join::Bevel), ("miter", Join::Miter)];
        let (width, dashes) = (self.byte(1)?.into(), self.choice(2, DASHES)?);
        let pen = Pen { width, dashes, cap: self.choice(3, &caps)?, join: self.choice(4, &joins)? };
        Ok(Ink { colour: self.colour(0)?, pen: Some(pen) })
    }
}

pub fn colour_value(c: &mut Call, colour: Colour) -> Outcome<Value> {
    made(c, "color", &colour.map(|byte| Value::Int(byte.into())))
}

pub fn make_colour(c: &mut Call) -> Outcome<Value> {
    let mut colour = BLACK;
    for (index, byte) in colour.iter_mut().enumerate().take(c.args.len()) {
        *byte = Given::of(c).byte(index)?;
    }
    colour_value(c, colour)
}

/// A pen holds the name of its colour as a string, and its other words as symbols.
pub fn make_pen(c: &mut Call) -> Outcome<Value> {
    Given::of(c).as_pen()?;
    let colour =
        if let Value::Symbol(name) = c.args[0] { c.make_text(name.as_str())? } else { c.args[0] };
    let mut fields = vec![colour, Value::Int(Given::of(c).byte(1)?.into())];
    let words = c.args[2..].iter().filter_map(|&value| word(c.heap, value));
    fields.extend(words.map(|word| Value::Symbol(Symbol::new(&word))));
    made(c, "pen", &fields)
}

pub fn are_fields_of_pen(_: Inspector, arguments: &[Value]) -> bool {
    use Value::{Int, Record, Symbol, Text};
    matches!(arguments, [Text(_) | Record(..), Int(_), Symbol(_), Symbol(_), Symbol(_)])
}
