//! A figure as a TikZ picture, for a LaTeX document that has `\usepackage{tikz}`.

use super::figure::{CELL, Element, Figure, Pen, SIGNATURE, Segment, Spot};
use crate::syntax::markup;

/// The width of a character in TeX's ten-point typewriter font.
const CELL_POINTS: f64 = 5.25;

pub fn picture(figure: &Figure) -> String {
    let unit = CELL_POINTS / f64::from(CELL.x);
    let mut lines = vec![
        format!(r"% {SIGNATURE}. It needs \usepackage{{tikz}}; \resizebox changes its size."),
        format!(
            r"\begin{{tikzpicture}}[x={unit}pt, y=-{unit}pt, font=\fontsize{{10}}{{12}}\ttfamily,"
        ),
        r"    every node/.style={anchor=base west, inner sep=0pt, outer sep=0pt}]".into(),
    ];
    lines.extend(figure.elements.iter().map(element));
    lines.push("\\end{tikzpicture}\n".into());
    lines.join("\n")
}

fn element(element: &Element) -> String {
    match element {
        Element::Path { segments, pen, tone } => {
            let thickness = if tone.is_heavy() { 1.2 } else { 0.6 };
            let command = match pen {
                Pen::Line => {
                    format!(r"\draw[draw={}, line width={thickness}pt]", colour(tone.ink()))
                }
                Pen::Solid => format!(r"\fill[fill={}]", colour(tone.ink())),
                Pen::Ground => format!(r"\fill[fill={}]", colour(tone.ground())),
            };
            format!("{command} {};", segments.iter().map(segment).collect::<Vec<_>>().join(" "))
        }
        Element::Text { start, text, tone } => {
            let text = markup::tex(text);
            format!(r"\node[text={}] at {} {{{text}}};", colour(tone.ink()), coordinate(start))
        }
    }
}

fn colour(colour: u32) -> String {
    let [_, red, green, blue] = colour.to_be_bytes();
    format!("{{rgb,255:red,{red};green,{green};blue,{blue}}}")
}

fn coordinate(spot: &Spot) -> String {
    format!("({},{})", spot.x, spot.y)
}

fn segment(segment: &Segment) -> String {
    match segment {
        Segment::Move(to) => coordinate(to),
        Segment::Line(to) => format!("-- {}", coordinate(to)),
        Segment::Curve(spots) => {
            let [first, second, end] = spots.each_ref().map(coordinate);
            format!(".. controls {first} and {second} .. {end}")
        }
        Segment::Close => "-- cycle".into(),
    }
}
