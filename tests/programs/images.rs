//! Images as values, in checks, and as pictures.

use super::printed_steps::printed_steps;
use super::*;
use stepex::picture::blocks::{self, Room};

const PRELUDE: &str = "#lang htdp/isl+
(require 2htdp/image 2htdp/universe)
(define (bar width colour) (rectangle width 4 'solid colour))
(define (twice image) (overlay image image))
(define (doubled n) (if (zero? n) (bar 1 'red) (twice (doubled (- n 1)))))
";

fn program(text: &str) -> Loader {
    loader("rkt", &format!("{PRELUDE}{text}"))
}

#[test]
fn images_have_measures_and_are_equal_if_they_look_so() {
    let table = r#"
        (image-width (beside (bar 3 'red) (circle 5 "outline" "blue"))) => 13
        (image-height (rotate 90 (bar 30 'red))) => 30
        (image-width (text "hello" 12 "black")) => 28
        (equal? (beside (bar 3 'red) (bar 5 'red)) (bar 8 "Red")) => #true
        (equal? (overlay (bar 2 'blue) (bar 6 'red)) (bar 6 'red)) => #false
        (member? (bar 2 'red) (list (scale/xy 2 1 (bar 1 'red)))) => #true
        (image-width (doubled 200)) => 1
        (list (key=? "a" "a") (mouse=? "drag" "move") (key-event? "abc")) => (list #true #false #false)
        (bar 1 "reddish") => error: rectangle: expected a color, such as "red", but got "reddish""#;
    for (text, expected) in rows(table) {
        assert_eq!(run(&program(text)), expected, "{text}");
    }
}

#[test]
fn a_huge_image_meets_the_memory_limit_when_it_is_looked_into() {
    let calls = [
        "(rotate 5 (doubled 40))",
        "(equal? (doubled 40) (bar 1 'red))",
        "(equal? (square 90000 'solid 'red) (square 90000 'solid 'blue))",
        "(image->color-list (square 90000 'solid 'red))",
    ];
    for call in calls {
        let printed = run(&program(call));
        assert!(
            printed.starts_with("error: The program needs more than its memory limit"),
            "{printed}"
        );
    }
}

#[test]
fn a_term_writes_an_image_as_an_expression_that_makes_it() {
    let program = program(
        "(define corners (list (make-posn 0 0) (make-posn 9 0) (make-posn 0 9)))
\
         (define (topped beside) (above beside empty-image (circle 2 'solid (color 1 2 3))))
\
         (image-height (topped (beside (bar 1 'red) (polygon corners 'solid 'red))))",
    );
    let steps = printed_steps(&program);
    assert!(steps.len() > 3);
    for step in steps {
        assert_eq!(run(&program.with_text(&*step.program)), "13", "{}", step.program);
    }
}

fn pictures_at_end(text: &str) -> String {
    let viewer = Viewer::new(program(text).load().unwrap());
    let mut machine = Machine::new(viewer.loaded.program.clone(), Limits::default());
    machine.run(u64::MAX, u64::MAX, &mut ());
    let images = viewer.images(&machine, &LastStep::default()).unwrap();
    let room = Room { columns: 40, rows: 3 };
    let rows = blocks::gallery(&images.exhibits, room);
    assert_eq!(rows.len(), blocks::height(&images.exhibits, room));
    let shaded =
        |row: Vec<blocks::Cell>| row.iter().map(|cell| cell.shaded().letter).collect::<String>();
    rows.into_iter().map(|row| shaded(row).trim_end().to_string()).collect::<Vec<_>>().join("¶")
}

#[test]
fn a_failed_check_shows_both_images() {
    let check = "(check-expect (rectangle 2 2 'solid 'black) (rectangle 5 2 'solid 'black))";
    assert_eq!(pictures_at_end(check), "expected 5×2  got 2×2¶#####         ##¶");
}

#[test]
fn a_picture_is_shrunk_to_fit_or_said_to_be_too_much() {
    assert_eq!(
        pictures_at_end("(rectangle 3900 200 'solid 'black)"),
        format!("3900×200¶{}¶", "#".repeat(39))
    );
    assert_eq!(pictures_at_end("(doubled 40)"), "1×4¶too much to draw");
}

#[test]
fn sicps_painters_obey_the_books_laws() {
    let laws = r#"#lang racket
        (require sicp-pict (only-in 2htdp/image image-width))
        (define (same? p q) (equal? (paint p) (paint q)))
        (define halves (beside black white))
        (image-width (paint mark-of-zorro))
        (same? halves (flip-horiz halves))
        (same? (flip-horiz (flip-horiz halves)) halves)
        (same? (rotate90 halves) (below black white))
        (same? (rotate180 mark-of-zorro) (flip-vert (flip-horiz mark-of-zorro)))
        (vector-xcor ((frame-coord-map (make-frame (make-vect 1 1) (make-vect 2 0) (make-vect 0 2))) (make-vect 3 0)))
        (paint einstein)"#;
    let printed = run(&loader("rkt", laws));
    assert!(printed.starts_with("200\n#f\n#t\n#t\n#t\n7\nerror"), "{printed}");
    assert!(printed.contains("einstein"), "{printed}");
}
