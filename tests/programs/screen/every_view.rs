//! Every view of the screen, on programs of every language.

use super::*;
use crate::{on_full_stack, samples};

#[test]
fn every_view_shows_every_program() {
    for sample in samples::all() {
        on_full_stack(|| {
            let mut program = sample.loader();
            program.options.limits.steps = 5000;
            program.input = stepex::lang::InputSource::Text("1 2".into());
            let mut screen = Screen::with(program, (120, 40), |_| {});
            screen.press("v");
            for moment in ["step 0", "step 3", "step 7", "step 20", "goto end", "back 2"] {
                screen.command(moment).lacks("internal error");
                for (view, sign) in
                    [("diagram", "save picture"), ("calls", "Tree of calls"), ("contours", "Scope")]
                {
                    screen
                        .command(view)
                        .finish_work()
                        .has(sign)
                        .lacks("internal error")
                        .command(view);
                }
                screen.command("stack").lacks("internal error").press("Esc");
            }
        });
    }
}
