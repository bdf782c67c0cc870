//! What one call makes of its arguments: layers, each a figure or another image, and its measures.

use std::rc::Rc;

use super::Image;
use super::given::{Alignment, Place};
use super::inks::Style;
use crate::picture::{Bounds, Matrix, Pasted, Path, Point};

#[derive(Clone, Copy)]
pub struct Measures {
    pub size: Point,
    pub baseline: f64,
    pub pinhole: Option<Point>,
}

pub struct Design {
    pub measures: Measures,
    /// The layers, from the bottom up.
    pub layers: Vec<Layer>,
    /// Whether anything outside the design's size is cut off.
    pub is_cropped: bool,
}

pub struct Layer {
    pub content: Content,
    pub placing: Matrix,
}

pub enum Content {
    Figure(Figure),
    Image(Image),
    Group(Design),
}

pub struct Figure {
    pub outline: Outline,
    pub style: Style,
}

/// The geometry of a figure. Racket measures each kind in its own way once it has been turned.
pub enum Outline {
    /// An ellipse whose centre is the origin.
    Ellipse {
        radii: Point,
    },
    Area(Path),
    /// A line or a curve, measured by its ends and one pixel more.
    Line(Path),
    /// A letter, measured by its box.
    Letter(Path, Bounds),
    Picture(Rc<Pasted>),
}

impl Measures {
    pub fn of_size(size: Point) -> Measures {
        Measures { size, baseline: size.y, pinhole: None }
    }

    /// The point that an alignment picks, or `None` if it asks for a pinhole and there is none.
    pub fn spot(self, Alignment { x, y }: Alignment) -> Option<Point> {
        let along = |place, coordinate: fn(Point) -> f64| match place {
            Place::Start => Some(0.0),
            Place::Middle => Some(coordinate(self.size) / 2.0),
            Place::End => Some(coordinate(self.size)),
            Place::Baseline => Some(self.baseline),
            Place::Pinhole => self.pinhole.map(coordinate),
        };
        Some(Point::new(along(x, |point| point.x)?, along(y, |point| point.y)?))
    }

    pub fn moved(self, by: Point) -> Measures {
        Measures {
            size: self.size + by,
            baseline: self.baseline + by.y,
            pinhole: self.pinhole.map(|pinhole| pinhole + by),
        }
    }
}

impl Layer {
    pub fn figure(outline: Outline, style: Style) -> Layer {
        Layer::at(Point::ORIGIN, Content::Figure(Figure { outline, style }))
    }

    pub fn at(corner: Point, content: Content) -> Layer {
        Layer { content, placing: Matrix::translation(corner) }
    }

    pub fn moved(self, by: Point) -> Layer {
        Layer { placing: Matrix::translation(by).after(self.placing), ..self }
    }
}

impl Design {
    pub fn new(measures: Measures, layers: Vec<Layer>) -> Design {
        Design { measures, layers, is_cropped: false }
    }

    pub fn transformed(image: Image, placing: Matrix, measures: Measures) -> Design {
        Design::new(measures, vec![Layer { content: Content::Image(image), placing }])
    }

    pub fn of_image(image: Image) -> Design {
        Design::new(image.measures, vec![Layer::at(Point::ORIGIN, Content::Image(image))])
    }

    /// A design of one layer, moved so that its `bounds` start at the origin.
    pub fn around(bounds: Bounds, layer: Layer) -> Design {
        let layer = layer.moved(Point::ORIGIN - bounds.least);
        Design::new(Measures::of_size(bounds.size()), vec![layer])
    }

    pub fn cropped(self) -> Design {
        Design { is_cropped: true, ..self }
    }

    pub fn weight(&self) -> usize {
        let weight_of = |layer: &Layer| match &layer.content {
            Content::Image(image) => image.weight,
            Content::Group(design) => design.weight(),
            Content::Figure(figure) => match &figure.outline {
                Outline::Ellipse { .. } | Outline::Picture(_) => 2,
                Outline::Area(path) | Outline::Line(path) | Outline::Letter(path, _) => {
                    1 + path.0.len() / 4
                }
            },
        };
        self.layers.iter().map(weight_of).fold(1, usize::saturating_add)
    }
}

/// Layers that are put together from the top down, in a box that grows to hold them.
pub struct Pile {
    pub measures: Measures,
    /// The layers from the top down, placed in relation to the first layer's corner.
    layers: Vec<Layer>,
    /// Where the first layer's corner is in the box, now that the box has grown.
    anchor: Point,
}

impl Pile {
    pub fn of(content: Content, measures: Measures) -> Pile {
        Pile { measures, layers: vec![Layer::at(Point::ORIGIN, content)], anchor: Point::ORIGIN }
    }

    /// Puts an image underneath, with its corner at `offset` from the pile's. Returns the measures
    /// of the pile as it was and of the image, as they lie in the new box.
    pub fn add(&mut self, offset: Point, image: Image) -> [Measures; 2] {
        let growth = offset.map(|length| (-length).max(0.0));
        let [above, below] = [self.measures.moved(growth), image.measures.moved(offset + growth)];
        self.layers.push(Layer::at(offset - self.anchor, Content::Image(image)));
        self.anchor = self.anchor + growth;
        self.measures = Measures {
            size: Bounds::around([above.size, below.size]).most,
            baseline: above.baseline.max(below.baseline),
            pinhole: above.pinhole,
        };
        [above, below]
    }

    pub fn design(self) -> Design {
        let layers = self.layers.into_iter().rev().map(|layer| layer.moved(self.anchor));
        Design::new(self.measures, layers.collect())
    }
}
