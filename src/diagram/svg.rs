//! A figure as an SVG document.

use super::figure::{Element, FONT_SIZE, Figure, Pen, SIGNATURE, Spot, path_data};
use crate::syntax::markup;

/// Fonts whose characters are all three fifths as wide as the font's size.
const FONTS: &str = "'DejaVu Sans Mono', Menlo, 'Liberation Mono', 'Courier New', monospace";

pub fn document(figure: &Figure) -> String {
    let Spot { x: width, y: height } = figure.size;
    let mut lines = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="{FONTS}" font-size="{FONT_SIZE}" xml:space="preserve">"#
        ),
        format!("<title>{SIGNATURE}</title>"),
        format!(r##"<rect width="{width}" height="{height}" fill="#ffffff"/>"##),
    ];
    lines.extend(figure.elements.iter().map(element));
    lines.push("</svg>\n".into());
    lines.join("\n")
}

fn element(element: &Element) -> String {
    match element {
        Element::Path { segments, pen, tone } => {
            let (ink, ground) = (tone.ink(), tone.ground());
            let thickness = if tone.is_heavy() { 3.0 } else { 1.5 };
            let paint = match pen {
                Pen::Line => {
                    format!(r##"fill="none" stroke="#{ink:06x}" stroke-width="{thickness}""##)
                }
                Pen::Solid => format!(r##"fill="#{ink:06x}""##),
                Pen::Ground => format!(r##"fill="#{ground:06x}""##),
            };
            format!(r#"<path d="{}" {paint}/>"#, path_data(segments))
        }
        Element::Text { start: Spot { x, y }, text, tone } => {
            let weight = if tone.is_heavy() { r#" font-weight="bold""# } else { "" };
            let (ink, text) = (tone.ink(), markup::xml(text));
            format!(r##"<text x="{x}" y="{y}" fill="#{ink:06x}"{weight}>{text}</text>"##)
        }
    }
}
