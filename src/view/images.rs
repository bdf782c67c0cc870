//! Which images a state shows as pictures. A term only has the expressions that make them.

use super::{LastStep, Viewer};
use crate::machine::{Halt, Machine, Value, Verdict};
use crate::picture::Exhibit;

const MOST_SHOWN: usize = 3;
/// How many waiting expressions are searched for images, and how many values in each.
const MOST_SEARCHED: usize = 40;

#[derive(Clone)]
pub struct Images {
    /// A heading that says where the images come from.
    pub title: String,
    pub exhibits: Vec<Exhibit>,
}

impl Images {
    fn titled(title: impl Into<String>, exhibits: Vec<Exhibit>) -> Option<Images> {
        (!exhibits.is_empty()).then(|| Images { title: title.into(), exhibits })
    }
}

impl Viewer {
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
