//! Data laid out as code, for the source that `eval` shows. A list that does not fit on its line
//! keeps its head and its first operand there, and has each further part on a line of its own.

use super::atoms::datum_atom;
use crate::lang::scheme::dialect::Writing;
use crate::lang::sexp::ABBREVIATIONS;
use crate::syntax::{Datum, LetterCase};

/// The width of the Source pane on a small screen.
const WIDTH: usize = 72;

pub fn of_code(code: &Datum, writing: Writing) -> String {
    let mut layout = Layout { writing, text: String::new() };
    layout.part(code, Some(0));
    layout.text
}

struct Layout {
    writing: Writing,
    text: String,
}

impl Layout {
    /// Writes a part that starts at `column` or, with `None`, that must stay on its line.
    fn part(&mut self, datum: &Datum, column: Option<usize>) {
        let (Datum::List(items, _) | Datum::Vector(items)) = datum else {
            return self.text += &datum_atom(self.writing, LetterCase::Kept, datum);
        };
        let (open, tail) =
            if let Datum::List(_, it) = datum { ("(", it.as_deref()) } else { ("#(", None) };
        if let ("(", [Datum::Symbol(head), inner], None) = (open, &items[..], tail)
            && let Some((mark, _)) = ABBREVIATIONS.iter().find(|it| it.1 == head.as_str())
            && !matches!(inner, Datum::Symbol(it) if it.as_str().starts_with('@'))
        {
            self.text += mark;
            return self.part(inner, column.map(|it| it + mark.len()));
        }
        // Deep in the code there is no room to gain, and indenting would take more than the code.
        let column = column.filter(|&it| it < WIDTH / 2 && room_after(datum, WIDTH - it).is_none());
        let head =
            if let Some(Datum::Symbol(it)) = items.first() { Some(it.as_str()) } else { None };
        self.text += open;
        for (index, item) in items.iter().enumerate() {
            let indent = match (index, head, column) {
                (0, ..) => open.len(),
                (1, Some(head), _) => {
                    self.text.push(' ');
                    open.len() + head.chars().count() + 1
                }
                (.., None) => {
                    self.text.push(' ');
                    0
                }
                (.., Some(column)) => {
                    let indent = open.len() + usize::from(head.is_some());
                    self.text += &format!("\n{}", " ".repeat(column + indent));
                    indent
                }
            };
            self.part(item, column.map(|it| it + indent));
        }
        if let Some(tail) = tail {
            self.text += " . ";
            self.part(tail, None);
        }
        self.text.push(')');
    }
}

/// Roughly how much of `room` is left after `datum` on one line, if it fits.
fn room_after(datum: &Datum, room: usize) -> Option<usize> {
    let (Datum::List(items, _) | Datum::Vector(items)) = datum else {
        return room
            .checked_sub(datum_atom(Writing::R5rs, LetterCase::Kept, datum).chars().count());
    };
    items.iter().try_fold(room.checked_sub(1)?, |room, item| room_after(item, room)?.checked_sub(1))
}
