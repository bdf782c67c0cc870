//! The built-ins of `2htdp/image`. `values/image/` makes and measures the images themselves.

use crate::lang::scheme::builtins::{Arguments, Call, Entry, entry, lacking, numbers, truth};
use crate::lang::scheme::libraries::{self, Export};
use crate::lang::scheme::values::image::drawing::{self, are_equal};
use crate::lang::scheme::values::image::given::Given;
use crate::lang::scheme::values::image::{Image, inks, object, rounded, tidied};
use crate::lang::scheme::values::records;
use crate::machine::{ANY, Effect, Outcome, Value};
use crate::picture::Point;
use crate::syntax::Number;

pub(super) const ENTRIES: &[Entry] = &[
    entry("image?", 1, 1, is_image),
    entry("image-width", 1, 1, |c| whole(c, Given::of(c).image(0)?.measures.size.x)),
    entry("image-height", 1, 1, |c| whole(c, Given::of(c).image(0)?.measures.size.y)),
    entry("image-baseline", 1, 1, |c| whole(c, Given::of(c).image(0)?.measures.baseline)),
    entry("pinhole-x", 1, 1, |c| of_pinhole(c, |pinhole| pinhole.x)),
    entry("pinhole-y", 1, 1, |c| of_pinhole(c, |pinhole| pinhole.y)),
    entry("image->color-list", 1, 1, drawing::colours),
    entry("make-color color", 3, 4, inks::make_colour).constructing_if(|_, parts| parts.len() == 4),
    entry("make-pen pen", 5, 5, inks::make_pen).constructing_if(inks::are_fields_of_pen),
    entry("image-color?", 1, 1, |c| truth(Given::of(c).colour(0).is_ok())),
    entry("mode?", 1, 1, |c| truth(Given::of(c).mode(0).is_ok())),
    entry("x-place?", 1, 1, |c| truth(Given::of(c).x_place(0).is_ok())),
    entry("y-place?", 1, 1, |c| truth(Given::of(c).y_place(0).is_ok())),
    entry("angle?", 1, 1, |c| truth(c.numeric(0).is_ok_and(numbers::is_finite))),
    entry("side-count?", 1, 1, |c| truth(Given::of(c).integer(0, 3.0, f64::MAX).is_ok())),
    entry("step-count?", 1, 1, |c| truth(Given::of(c).integer(0, 1.0, f64::MAX).is_ok())),
    entry("real-valued-posn?", 1, 1, |c| {
        let fields = records::fields_of(c.inspector(), "posn", c.args[0]);
        truth(fields.is_some_and(|fields| fields.iter().all(|field| field.is_number())))
    }),
];

pub(super) const MAKERS: &[Entry] = &[
    maker("circle square triangle star polygon line text color-list->bitmap", 3, 3),
    maker(
        "ellipse rectangle rhombus right-triangle isosceles-triangle regular-polygon wedge",
        4,
        4,
    ),
    maker("triangle/sss triangle/ass triangle/sas triangle/ssa", 5, 5),
    maker("triangle/aas triangle/asa triangle/saa star-polygon radial-star", 5, 5),
    maker("empty-scene", 2, 3),
    maker("text/font", 8, 8),
    maker("overlay underlay beside above overlay/pinhole underlay/pinhole", 2, ANY),
    maker("beside/align above/align", 3, ANY),
    maker("overlay/align underlay/align", 4, ANY),
    maker("overlay/xy underlay/xy overlay/offset underlay/offset", 4, 4),
    maker("overlay/align/offset underlay/align/offset", 6, 6),
    maker("place-image put-image add-polygon scene+polygon", 4, 4),
    maker("place-image/align add-line scene+line", 6, 6),
    maker("place-images scale/xy put-pinhole", 3, 3),
    maker("place-images/align crop crop/align", 5, 5),
    maker("add-curve add-solid-curve scene+curve", 10, 10),
    maker("rotate scale color-frame", 2, 2),
    maker("flip-horizontal flip-vertical frame center-pinhole clear-pinhole", 1, 1),
    maker("freeze", 1, 5),
    maker("bitmap bitmap/file", 1, 1),
];

const fn maker(names: &'static str, min: usize, max: usize) -> Entry {
    entry(names, min, max, object::make).with(Effect::MakesObject)
}

/// Whether `export` is a procedure of `2htdp/image` that makes an image.
pub fn is_maker(export: Export) -> bool {
    let mut makers = MAKERS.iter().flat_map(|maker| maker.names.split(' '));
    *export.library == libraries::IMAGE && makers.any(|name| name == export.name)
}

pub fn is_image(c: &mut Call) -> Outcome<Value> {
    truth(Image::of(c.inspector(), c.args[0]).is_some())
}

/// A teaching language's `image=?`.
pub fn are_same_images(c: &mut Call) -> Outcome<Value> {
    let given = Given::of(c);
    truth(are_equal(c.inspector(), given.image(0)?, given.image(1)?)?)
}

fn whole(c: &Call, length: f64) -> Outcome<Value> {
    const LARGEST_EXACT: f64 = 9e15;
    if length.abs() > LARGEST_EXACT {
        return Err(lacking(c, "so large an image"));
    }
    Ok(Value::Int(rounded(length) as i64))
}

/// A coordinate of the pinhole, or `#f`. It is always exact, though Racket's can be inexact.
fn of_pinhole(c: &mut Call, coordinate: fn(Point) -> f64) -> Outcome<Value> {
    let Some(pinhole) = Given::of(c).image(0)?.measures.pinhole else { return truth(false) };
    let halves = tidied(2.0 * coordinate(pinhole)) as i64;
    if tidied(2.0 * coordinate(pinhole)) != halves as f64 {
        return Err(lacking(c, "a pinhole between half pixels"));
    }
    c.heap.add_number(Number::exact(dashu_ratio::RBig::from_parts(halves.into(), 2u8.into())))
}
