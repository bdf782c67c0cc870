//! Playing a world, and going back through it.

use super::*;
use crate::worlds::world;

const TYPING: &str = r#"(define (add w k) (string-append w k))
(define (point w x y kind) (string-append w kind))
(big-bang "" [on-key add] [on-mouse point] [name "Typist"]
  [to-draw (lambda (w) (square 12 "solid" "red"))] [stop-when (lambda (w) (string-contains? "." w))])"#;

fn playing() -> Screen {
    let mut screen = Screen::with(world(TYPING), (80, 24), |it| it.model = Model::Subst);
    screen.press("a").finish_work().has("Typist").has("pause");
    screen
}

#[test]
fn a_world_has_the_keys_until_esc_and_the_arrows_then_go_by_events() {
    let mut screen = playing();
    screen.press("q ← x").has("after event 3: key x").press("Esc").has("Paused").has("\"qleftx\"");
    screen.command("stride events").press("← ←").has("\"q\"").has("key q");
    screen.press("→").has("\"qleft\"");
    screen
        .press("a")
        .finish_work()
        .press("z")
        .has("later event")
        .press("Esc")
        .has("z\"")
        .lacks("x\"");
}

#[test]
fn a_click_on_the_picture_is_the_worlds_and_a_world_that_ends_gives_the_keys_back() {
    let mut screen = playing();
    let at = screen.place_of("▀");
    screen.click(at).has("after event 2: mouse 0 1 button-up");
    screen.press(".").has("The world has ended").lacks("pause").has("\"button-downbutton-up.\"");
}
