//! What can be done with a mouse or a finger alone.

use super::*;

impl Screen {
    fn click_on(&mut self, text: &str) -> &mut Self {
        self.click(self.place_of(text))
    }

    fn swipe(&mut self, text: &str, rows: isize, columns: isize) -> &mut Self {
        self.send(Input::Wheel(Wheel { at: self.place_of(text), rows, columns }))
    }

    fn selection(&self) -> String {
        let buffer = &self.app.documents().unwrap().current().buffer;
        buffer.text(buffer.selection())
    }
}

#[test]
fn the_hints_are_buttons_and_those_that_do_not_fit_are_in_a_menu() {
    let mut screen = Screen::of("scm", "(define (f n)\n  (* n 2))\n(check-expect (f 21) 42)");
    screen.click_on("→ step").has("step 1 of").click_on("back").has("step 0 of").lacks("print");
    screen.click_on("2   (* n").click_on("continue").has("Breakpoint 1");
    screen
        .click_on("more")
        .press("End")
        .click_on("print")
        .type_text("n")
        .press("Enter")
        .has("n = 21");
    screen.click_on("checks").has("✓").click_on("close").lacks("✓ 1");
}

#[test]
fn a_button_does_not_answer_a_question() {
    let mut screen = Screen::of("scm", "1");
    screen.press("e 2 Esc q").has("unsaved edits");
    let save = stepex::tui::request::Press::Line("save".into());
    screen.app.press(save, &mut BufferedHost::new(&mut screen.host));
    screen.send(Input::Resized).has("unsaved edits").click_on("stay").lacks("unsaved edits");
}

#[test]
fn clicks_in_the_editor_select_a_word_a_line_or_a_stretch() {
    let mut screen = Screen::of("scm", "(define long-name 1)\n(+ 2 3)");
    let at = screen.press("e").place_of("g-name");
    assert_eq!(screen.click(at).click(at).selection(), "long-name");
    assert_eq!(screen.click(at).selection(), "(define long-name 1)\n");
    let at = screen.click_on("ame 1").place_of("2 3");
    screen.send(Input::Click(Click { at, is_drag: false, has_shift: true }));
    assert_eq!(screen.selection(), "ame 1)\n(+ ");
    screen.click(Position::new(3, 15)).type_text("4").has("(+ 2 3)4");
}

#[test]
fn the_wheel_scrolls_the_editor_and_leaves_the_cursor() {
    let text = String::from_iter((1..=99).map(|n| format!("(define n{n} 0)\n")));
    let mut screen = Screen::of("scm", &text);
    screen.press("e Ctrl-Home").swipe("n5", 50, 0).has("n60").lacks("n1 ").has("1:1");
    screen.type_text(";").has(";(define n1 0)");
}

#[test]
fn an_input_method_takes_back_only_what_it_typed() {
    let mut screen = Screen::of("scm", "");
    screen.press("e").type_text("'e\u{301}").send(Input::Untype).press("x").has("'ex");
    screen.press("Esc :").type_text("pe\u{301}").send(Input::Untype).press("x").has(":pex");
}

#[test]
fn a_long_comment_a_long_note_and_a_wide_diagram_can_be_scrolled() {
    let words = "word ".repeat(60);
    let text = format!("(define a '({words}))\n; {words}finis\n; note: {words}ultimo\n(car a)");
    let mut screen = Screen::with(loader("scm", &text), (44, 24), |_| {});
    screen.press("→").lacks("ultimo").swipe("█", 99, 0).has("ultimo");
    screen.press("z").lacks("finis").swipe("; word", 0, 999).has("finis").has("(car a)");

    let name = "x".repeat(50);
    let mut screen =
        Screen::with(loader("scm", &format!("(define {name} 777) 1")), (30, 30), |_| {});
    let before = screen.press("End d z").text();
    assert_ne!(screen.swipe("GE", 0, 9).text(), before);
}

#[test]
fn a_name_that_a_click_has_hidden_comes_back_by_a_click() {
    let mut screen = Screen::of("scm", "(define total 777) 1");
    screen.press("End d z").click_on("total").lacks("777").click_on("unhide").has("777");
}
