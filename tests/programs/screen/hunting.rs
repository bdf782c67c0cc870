//! Hunting a bug on screen, and how the screen spends its room.

use super::*;

const REPORT: &str = "\
(define (ratio a b)
  (/ a b))
(define (report x) (display \"c = \") (display x) (newline))
(report (ratio 2 3))
(report (ratio 8 2))
(+ 40 2)";

#[test]
fn a_line_of_output_or_the_result_leads_to_its_step() {
    let mut screen = Screen::of("scm", REPORT);
    let line = screen.press("End").place_of("c = 2/3");
    screen.click(line).has("Apply display to 2/3");
    screen.press("End Tab Tab Tab ↑ Enter").has("Apply display to 4");
    screen.press("Esc End Enter").has("Add 40 and 2");
    let result = screen.press("End").place_of("The value is");
    screen.click(result).has("Add 40 and 2");
}

#[test]
fn the_why_pane_walks_the_hops_and_closes() {
    let mut screen = Screen::of("scm", REPORT);
    screen.command("goto output 2/3").press("y Enter").has("Why 2/3").has("Divide 2 by 3");
    screen.press("↑ ↑").has("Why 2/3").lacks("Divide 2 by 3");
    let origin = screen.place_of("computed by");
    screen.click(origin).has("Divide 2 by 3");
    screen.press("→").lacks("Why 2/3").press("←").has("Why 2/3").press("Esc").lacks("Why 2/3");
}

#[test]
fn the_title_says_what_is_tried_and_an_edit_tries_it_again() {
    let mut screen = Screen::of("scm", "(define (f n) (* n 2))");
    screen.command("try (f 21)").has("trying (f 21)").press("End").has("The value is 42");
    screen.press("e Ctrl-End Enter").type_text("(define (f n) (* n 3))").press("Esc");
    screen.has("trying (f 21)").press("End").has("The value is 63");
    screen.press("Q").lacks("trying").has("step 0");

    let mut screen = Screen::of("scm", "(define (f n) (* n 2))\n(f 1)");
    screen.command("break f").press("c").command("try (+ n 5)").press("End").has("The value is 6");
    screen.press("e Ctrl-End Enter 7 Esc").lacks("trying").has("The try has ended");
}

#[test]
fn a_search_goes_from_match_to_match_in_the_focused_pane() {
    let filler = "(display 1)\n".repeat(60);
    let text = format!(
        "(define one 'Needle-a)\n{filler}(define two 'needle-b)\n{filler}(define three 'needle-c)"
    );
    let mut screen = Screen::of("scm", &text);
    screen
        .press("/ needle- Enter")
        .has("›  1")
        .press("/ Enter")
        .has("› 62")
        .press("/ Enter")
        .has("›123");
    screen.press("/ Needle Enter").has("›  1").press("/ hay Enter").has("hay is not in the source");
    screen.press("End Tab Tab / needle-c Enter Enter").has("╭ three");

    let mut screen =
        Screen::of("scm", "(for-each (lambda (n) (display (* n n)) (newline)) (iota 900))");
    screen.press("End Tab Tab / 144 Enter Enter").has("Apply display to 144");

    let mut screen = Screen::of(
        "scm",
        "(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))\n(fib 9)",
    );
    screen.press("T").command("search (fib 2)").finish_work().has("▶ │ │ │ │ │ │ │ ▾ (fib 2)");
    screen.command("search (fib 77)").has("no call in the tree has (fib 77)");
}

#[test]
fn coverage_is_marked_in_the_source_until_it_is_asked_for_again() {
    let mut screen = Screen::of("scm", "(define (f n)\n  (if n\n      'yes\n      'no))\n(f #t)");
    screen.command("coverage").has("○›4").command("coverage").lacks("○");
}

#[test]
fn the_arguments_and_the_variables_of_the_redex_stay_in_view() {
    let globals = String::from_iter((0..40).map(|n| format!("(define other-{n} {n})\n")));
    let lets = String::from_iter((0..12).map(|n| format!("(let ((local-{n} {n}))\n")));
    let text = format!(
        "{globals}(define limit 777)\n(define (f first second)\n{lets}(+ local-3 limit){})\n(f 4241 7919)",
        ")".repeat(12)
    );
    let mut screen = Screen::of("scm", &text);
    screen.command("until 55").press("→ →").has("frames folded");
    for wanted in ["first  ↦ 4241", "second ↦ 7919", "local-3 ↦ 3", "limit ↦ 777", "… 41 more"]
    {
        screen.has(wanted);
    }
    screen.lacks("other-7 ↦");
}

#[test]
fn a_pane_with_nothing_to_say_takes_no_room() {
    Screen::of("scm", "(define n 1)\n(display n)")
        .lacks("Environment")
        .press("End")
        .has("Environment");
}

#[test]
fn the_term_folds_the_calls_that_wait_unless_it_is_zoomed() {
    let mut screen = Screen::of(
        "scm",
        "(define (down n)\n(if (= n 0)\n'bottom\n(list 'waiting n (down (- n 1)))))\n(down 6)",
    );
    screen.command("break down if (= n 0)").press("c").lacks("|E2");
    screen.press("Tab z").has("|E2");
}

#[test]
fn a_large_value_opens_as_a_tree_that_folds() {
    let mut screen = Screen::of(
        "rkt",
        "#lang htdp/isl\n(define-struct game (trail food))\n(define g (make-game (build-list 60 add1) (make-posn 11 3)))",
    );
    screen.press("End").command("print g").has("▸ trail").has("food  (make-posn 11 3)");
    screen.press("↓ →").has("▾ trail").has("4  5").press("↓ ← ←").has("▸ trail");
    screen.press("Tab").has("59 60)").press("Esc").has("Source");
}

#[test]
fn a_procedure_has_its_name_and_a_pin_its_last_value() {
    let mut screen =
        Screen::of("scm", "(define (twice n) (* 2 n))\n(define (use f) (f 4))\n(use twice)");
    screen.command("pin n").command("break use").press("c").has("f ↦ twice").has("n  out of scope");
    screen.command("break twice").press("c").has("n = 4").press("End").has("was 4 at step");
}

#[test]
fn a_long_redex_is_coloured_on_its_first_line_and_typed_input_is_echoed() {
    let mut screen =
        Screen::of("scm", "(define (ask)\n  (display \"Age? \")\n  (read))\n(display (+ 1 (ask)))");
    let coloured = screen.highlighted(screen.app.theme.redex);
    assert!(coloured[0] == "(define (ask)" && coloured[1].starts_with("(lambda"), "{coloured:?}");
    screen.has("▌3");
    screen.press("End 41 Enter").has("Age? 41 ").has("│ 42 ");
}
