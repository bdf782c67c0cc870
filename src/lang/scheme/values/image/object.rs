//! An image in the heap.

use super::design::{Design, Measures};
use super::{Given, Image, combinators, drawing, shapes};
use crate::lang::scheme::arguments::{Arguments, Call};
use crate::machine::{Class, Data, Heap, Inspector, Outcome, Value};
use crate::picture::{Matrix, Point};
use crate::syntax::{Singleton, Symbol};

/// The built-in that made an image, and a list of its arguments.
pub fn making(heap: &Heap, value: Value) -> Option<(Symbol, Value)> {
    let &[Value::Symbol(maker), arguments, ..] = heap.parts(Class::Image, value)? else {
        return None;
    };
    Some((maker, arguments))
}

impl Image {
    pub fn of(Inspector { heap, program }: Inspector, value: Value) -> Option<Image> {
        use Value::{Float, Int};
        if value == Value::Singleton(Singleton::EmptyImage) {
            let measures = Measures::of_size(Point::ORIGIN);
            return Some(Image { value, measures, shift: Point::ORIGIN, weight: 1 });
        } else if let Value::Singleton(Singleton::Picture(index)) = value {
            let measures = shapes::picture(&program.tree.pictures[index as usize].picture).measures;
            return Some(Image { value, measures, shift: Point::ORIGIN, weight: 2 });
        }
        let point = |cells: &[Value]| {
            if let &[Float(x), Float(y)] = cells { Some(Point::new(x, y)) } else { None }
        };
        let &[_, _, Int(weight), Float(baseline), ref points @ ..] =
            heap.parts(Class::Image, value)?
        else {
            return None;
        };
        let measures =
            Measures { size: point(&points[..2])?, baseline, pinhole: point(&points[4..]) };
        Some(Image { value, measures, shift: point(&points[2..4])?, weight: weight as usize })
    }

    fn allocated(self, heap: &mut Heap, maker: Symbol, arguments: Value) -> Value {
        let cells = |point: Point| [point.x, point.y].map(Value::Float);
        let [width, height] = cells(self.measures.size);
        let [right, down] = cells(self.shift);
        let [pin_x, pin_y] = self.measures.pinhole.map_or([Value::Nil; 2], cells);
        let weight = Value::Int(self.weight.try_into().unwrap_or(i64::MAX));
        let baseline = Value::Float(self.measures.baseline);
        let maker = Value::Symbol(maker);
        let parts = [maker, arguments, weight, baseline, width, height, right, down, pin_x, pin_y];
        heap.add_object(Class::Image, parts)
    }

    pub(super) fn design(self, inspector: Inspector) -> Outcome<Design> {
        if let Value::Singleton(Singleton::Picture(index)) = self.value {
            return Ok(shapes::picture(&inspector.program.tree.pictures[index as usize].picture));
        }
        let Some((maker, arguments)) = making(inspector.heap, self.value) else {
            return Ok(shapes::nothing());
        };
        let arguments = inspector.heap.items(arguments).unwrap_or_default();
        let given = Given { inspector, name: maker, arguments: &arguments };
        let Some((turn, image)) = combinators::turning(given)? else { return design_of(given) };
        Ok(Design::transformed(image, Matrix::translation(self.shift).after(turn), self.measures))
    }
}

fn design_of(given: Given) -> Outcome<Design> {
    match shapes::design(given)? {
        Some(design) => Ok(design),
        None => combinators::design(given),
    }
}

/// Makes an image of this call. Every built-in that makes an image has this as its code.
pub fn make(c: &mut Call) -> Outcome<Value> {
    let given = Given::of(c);
    let (design, shift) = match combinators::turning(given)? {
        Some((turn, image)) => turned(given, image, turn)?,
        None => (design_of(given)?, Point::ORIGIN),
    };
    let Measures { size, baseline, .. } = design.measures;
    if ![size.x, size.y, baseline].iter().all(|length| length.is_finite()) {
        return Err(given.lacking("an endless image"));
    }
    let image =
        Image { value: Value::Void, measures: design.measures, shift, weight: design.weight() };
    let arguments = c.args.iter().map(|&it| unchanging(c, it)).collect::<Outcome<Vec<_>>>()?;
    let arguments = c.make_list(&arguments)?;
    Ok(image.allocated(c.heap, c.name, arguments))
}

/// A rotated or flipped image and its shift. It shrinks to its shapes, and loses any blank margin.
fn turned(given: Given, image: Image, turn: Matrix) -> Outcome<(Design, Point)> {
    let bounds = drawing::bounds(given, image, turn)?;
    let shift = Point::ORIGIN - bounds.least;
    let placing = Matrix::translation(shift).after(turn);
    let pinhole = image.measures.pinhole.map(|pinhole| placing.of(pinhole));
    let measures = Measures { pinhole, ..Measures::of_size(bounds.size()) };
    Ok((Design::transformed(image, placing, measures), shift))
}

/// An argument, or a copy if the program could change it later.
fn unchanging(c: &mut Call, value: Value) -> Outcome<Value> {
    let changes = &c.program.features.changes;
    if !changes.contains(&Data::Text) && !changes.contains(&Data::Record) {
        return Ok(value);
    }
    match value {
        Value::Text(id) if !c.heap.is_literal(value) => {
            Ok(c.heap.add_text(c.heap.text(id).to_vec()))
        }
        Value::Record(shape, start) => {
            let fields = c.heap.cells(shape.cells(start)).to_vec();
            Ok(Value::Record(shape, c.heap.allocate(fields).start))
        }
        Value::Pair(_) if let Some(items) = c.heap.items(value) => {
            // An item that is a list itself can only be an argument that is never looked into.
            let copy = |&item: &Value| {
                if let Value::Pair(_) = item { Ok(item) } else { unchanging(c, item) }
            };
            let items = items.iter().map(copy).collect::<Outcome<Vec<_>>>()?;
            c.make_list(&items)
        }
        _ => Ok(value),
    }
}
