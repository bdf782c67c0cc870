//! What the screen says to someone who cannot see it.

use super::*;

impl Screen {
    #[track_caller]
    fn says(&mut self, wanted: &str) -> &mut Self {
        let said = &self.app.picture.cells.said;
        assert!(said.iter().any(|it| it.contains(wanted)), "no {wanted:?} in {said:?}");
        self
    }
}

#[test]
fn each_step_message_question_and_choice_is_said() {
    let mut screen = Screen::of("scm", "(+ 1\n   (* 2 3))");
    screen.press("m").says("Step 0. Next: Multiply 2 by 3.");
    screen.press("End").says("Step 2. Done. The value is 7");
    screen.command("print 5").says("5 = 5").command("lang").press("↓").says("Racket").press("Esc");
    screen.press("e Ctrl-Home ↓").says("Line 2:    (* 2 3))").press("End ←").says("), column 11");
    screen.press("Delete Esc").says("This program cannot run").press("q").says("d: drop them.");
}

#[test]
fn a_value_that_is_to_be_guessed_is_not_said() {
    let screen = Screen::with(loader("scm", "(* 6 7)"), (80, 24), |launch| {
        (launch.model, launch.predicts) = (Model::Subst, true)
    });
    let said = screen.app.picture.cells.said.join(" ");
    assert!(said.contains("Predict") && !said.contains("42"), "{said}");
}

#[test]
fn the_regions_are_in_reading_order_and_do_not_overlap() {
    let mut screen = Screen::example("lesson-2-closures.scm", (80, 24));
    let regions = &screen.press("]").app.picture.cells.regions;
    let titles = Vec::from_iter(regions.iter().filter_map(|it| it.title.split(' ').next()));
    assert_eq!(titles, ["Program", "Source", "Step", "Environment", "Note", "Timeline"]);
    for (index, region) in regions.iter().enumerate() {
        assert!(!regions[..index].iter().any(|other| other.area.intersects(region.area)));
    }
}
