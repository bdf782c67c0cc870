//! Which images a state shows as pictures. A term only has the expressions that make them.

use super::{LastStep, Viewer};
use crate::machine::{Halt, Machine, Model, Value, Verdict, WindowState};
use crate::picture::Exhibit;
use crate::syntax::text::grouped;

const MOST_SHOWN: usize = 3;
/// How many waiting expressions are searched for images, and how many values in each.
const MOST_SEARCHED: usize = 40;

#[derive(Clone)]
pub struct Images {
    /// A heading that says where the images come from.
    pub title: String,
    pub exhibits: Vec<Exhibit>,
}

/// A world's window.
pub struct WorldView {
    pub title: String,
    /// The picture, under the latest event.
    pub exhibit: Exhibit,
    /// Whether a handler is under way, whose variables then matter more than the picture.
    pub is_handling: bool,
}

impl Images {
    fn titled(title: impl Into<String>, exhibits: Vec<Exhibit>) -> Option<Images> {
        (!exhibits.is_empty()).then(|| Images { title: title.into(), exhibits })
    }
}

impl Viewer {
    /// The window of the world that is open, or that has just drawn its last picture.
    pub fn world(&self, machine: &Machine) -> Option<WorldView> {
        let window = &machine.world().window;
        let is_just_drawn = machine.clock().steps(Model::Env) <= window.drawn_at + 1;
        if !window.is_open() && !is_just_drawn && !matches!(machine.halt(), Some(Halt::Finished)) {
            return None;
        }
        let exhibit = self.loaded.language.exhibit(machine.inspector(), window.picture)?;
        let is_handling = window.state == WindowState::Handling;
        let log = machine.program().input.log();
        let caption = match (
            window.events.checked_sub(1).and_then(|it| log.events.get(it)),
            window.frames - 1,
        ) {
            (Some(event), handled) if is_handling => {
                format!("handling event {}: {event}", grouped(handled + 1))
            }
            (Some(event), handled @ 1..) => format!("after event {}: {event}", grouped(handled)),
            _ => "before any event".into(),
        };
        let title = window.title.as_ref().map_or("World".into(), |name| format!("World: {name}"));
        Some(WorldView { title, exhibit: Exhibit { caption, ..exhibit }, is_handling })
    }

    /// The images of a check that has just failed, or else the images nearest to the redex.
    pub fn images(&self, machine: &Machine, last_step: &LastStep) -> Option<Images> {
        if !self.has_images {
            return None;
        }
        let among = |title: &str, values: &[Value]| {
            let exhibit = |&value: &Value| self.loaded.language.exhibit(machine.inspector(), value);
            let exhibits = values.iter().take(MOST_SEARCHED).filter_map(exhibit);
            Images::titled(title, exhibits.take(MOST_SHOWN).collect())
        };
        let waiting = || {
            let mut layers = machine.layers().take(MOST_SEARCHED);
            layers.find_map(|layer| among("Images made so far", layer.evaluated))
        };
        of_failure(machine, last_step)
            .or_else(|| among("Images in this step", &machine.values_of_redex(MOST_SEARCHED)))
            .or_else(waiting)
            .or_else(|| among("Last image printed", &[machine.answer()]))
    }
}

fn of_failure(machine: &Machine, last_step: &LastStep) -> Option<Images> {
    let of_last_step = last_step.verdicts.iter().find_map(|(number, verdict)| match verdict {
        Verdict::Passed => None,
        Verdict::Failed(failure) => {
            Images::titled(format!("Check {number} failed"), failure.exhibits.to_vec())
        }
    });
    of_last_step.or_else(|| match machine.halt()? {
        Halt::Failed(error) => Images::titled("First failed check", error.exhibits.to_vec()),
        Halt::Finished => None,
    })
}
