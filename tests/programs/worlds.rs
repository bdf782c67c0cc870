//! Worlds: their events, and moving among those. `references/worlds.rs` compares them with Racket's.

use super::*;
use stepex::machine::Events;

/// Each handler leaves its own mark on the world, and the picture shows the latest marks.
const DIARY: &str = r#"
(define (note w n) (modulo (+ (* w 31) n) 1000003))
(define (tock w) (note w 1))
(define (press w k) (note w (+ 2 (string-length k))))
(define (lift w k) (note w (+ 20 (string-length k))))
(define (point w x y kind) (note w (+ x (* 7 y) (string-length kind))))
(define (draw w) (rectangle (+ 1 (modulo w 47)) (+ 1 (modulo w 53)) "solid" "red"))
(big-bang 0 [on-tick tock] [on-key press] [on-release lift] [on-mouse point] [to-draw draw])"#;

pub fn world(code: &str) -> Loader {
    loader("rkt", &format!("#lang htdp/isl+ (require 2htdp/image) (require 2htdp/universe) {code}"))
}

fn parsed(events: &str) -> Result<Events, stepex::syntax::Diagnostic> {
    Events::parse(&SourceFile::new("events", events))
}

pub fn given(events: &str, loader: Loader) -> Loader {
    Loader { events: parsed(events).unwrap(), ..loader }
}

/// The first `count` events of a seed, each with the number that `DIARY` notes for it.
fn random_events(seed: u64, count: usize) -> Vec<(String, u64)> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let event = |_| {
        let (key, length) = rng.choice([("a", 1), ("left", 4), ("space", 1), ("up", 2)]).unwrap();
        let (x, y, kind) =
            (rng.u64(..50), rng.u64(..50), rng.choice(["drag", "button-up"]).unwrap());
        match rng.u8(..5) {
            0 => (format!("key {key}"), 2 + length),
            1 => (format!("release {key}"), 20 + length),
            2 => (format!("mouse {x} {y} {kind}"), x + 7 * y + kind.len() as u64),
            _ => ("tick".into(), 1),
        }
    };
    (0..count).map(event).collect()
}

/// The size of the picture in the window, and the world that waits for the next event.
fn frame(session: &mut Session) -> ([usize; 2], String) {
    let picture = session.scene(Default::default()).world.unwrap().exhibit.drawing.unwrap();
    let term = state(session)["term"].as_str().unwrap().to_string();
    ([picture.width as usize, picture.height as usize], term.split(' ').nth(1).unwrap().into())
}

#[test]
fn each_world_and_picture_is_the_same_forward_backward_by_a_jump_and_from_saved_events() {
    for seed in fuzz_cases(6) {
        let events = random_events(seed, 60);
        let worlds = events.iter().scan(0, |w, (_, n)| {
            *w = (*w * 31 + n) % 1_000_003;
            Some(*w)
        });
        let expected = [0]
            .into_iter()
            .chain(worlds)
            .map(|w| ([1 + w as usize % 47, 1 + w as usize % 53], w.to_string()));
        let expected = Vec::from_iter(expected);

        let mut played = session(&world(DIARY), Model::Subst);
        for ((line, _), expected) in events.iter().zip(&expected[1..]) {
            command(&mut played, &format!("event {line}"));
            assert_eq!(&frame(&mut played), expected, "seed {seed}, {line}");
        }
        let saved = command(&mut played, "events saved.txt");
        let link = stepex::link::Link::parse(&command(&mut played, "share")[1..]).unwrap();
        command(&mut played, "stride events");
        for expected in expected.iter().rev().skip(1) {
            command(&mut played, "back");
            assert_eq!(&frame(&mut played), expected, "seed {seed}, backward");
        }
        let linked = link.loader(Limits::default(), stepex::files::opener_for_links());
        let replays = [given(&saved, world(DIARY)), linked].map(|it| session(&it, Model::Subst));
        let mut rng = fastrand::Rng::with_seed(seed);
        for mut session in replays.into_iter().chain([played]) {
            for number in (0..20).map(|_| rng.usize(..expected.len())) {
                command(&mut session, &format!("goto event {number}"));
                assert_eq!(frame(&mut session), expected[number], "seed {seed}, event {number}");
            }
        }
    }
}

#[test]
fn an_event_in_the_past_forgets_those_after_it() {
    let mut session = session(&given("tick 5\nkey a", world(DIARY)), Model::Env);
    for line in ["goto end", "goto event 2"] {
        command(&mut session, line);
    }
    assert!(command(&mut session, "event key up").contains("4 later events"));
    assert_eq!(command(&mut session, "events saved.txt"), "tick 2\nkey up\n");
    command(&mut session, "goto end");
    assert_eq!(state(&mut session)["value"], ((31 + 1) * 31 + 4).to_string());
}

#[test]
fn why_asks_about_the_world_and_an_exported_page_has_its_pictures() {
    let mut session = session(&world(DIARY), Model::Env);
    for line in ["event tick", "event key up"] {
        command(&mut session, line);
    }
    let page = command(&mut session, "export game.html");
    assert!(page.contains("after event 2: key up") && !page.contains("after event 3"));
    let way = command(&mut session, "why");
    assert!(way.starts_with("35\n") && way.contains("returned by note"), "{way}");
}

#[test]
fn a_handlers_error_is_the_last_step_and_the_game_is_kept() {
    let falling = "(define (fall w) (+ (- w 1) (* 0 (/ 1 w))))
        (big-bang 3 [on-tick fall] [to-draw (lambda (w) (circle 1 'solid 'red))])";
    let mut session = session(&world(falling), Model::Subst);
    command(&mut session, "goto end");
    assert!(state(&mut session)["error"].to_string().contains("Division by 0"));
    command(&mut session, "goto event 1");
    assert_eq!(frame(&mut session).1, "2");
}

/// Worlds that end by themselves, each with what it prints. Racket prints the same.
pub const ENDINGS: &str = r#"
    (big-bang 0 [on-tick add1] [to-draw dot] [stop-when (lambda (w) (= w 4))]) 'after => 4 | 'after
    (big-bang 4 [on-tick add1] [to-draw dot] [stop-when even? dot]) => 4
    (big-bang 0 [on-tick add1 1/50 3] [to-draw dot]) => 3
    (big-bang 0 [on-tick (lambda (w) (if (= w 2) (stop-with 9) (add1 w)))] [to-draw dot]) => 9
    (big-bang 0 [on-tick add1] [on-draw dot] [check-with number?] [name "n"] [stop-when odd?]) => 1
    (+ (big-bang 0 [on-tick add1 0.01 2] [to-draw dot]) (big-bang 5 [on-tick add1 0.01 1] [to-draw dot])) => 8
"#;
pub const DOT: &str = "(define (dot w) (circle 9 'solid 'red))";

#[test]
fn a_world_gives_its_last_state_or_says_what_is_wrong_with_it() {
    let others = r#"
        (big-bang 0 [on-tick add1] [to-draw dot]) (animate dot) => 1000 | 1000
        (big-bang 0 [on-key (lambda (w k) 1)] [to-draw dot]) => 0
        (big-bang 0 [on-tick add1] [to-draw dot] [check-with even?]) => error: check-with: the world 1 does not pass the check
        (big-bang 0 [to-draw add1]) => error: to-draw: expected its function to give an image, but got 1
        (big-bang 0 [on-key dot] [to-draw dot]) => error: on-key: expected a function of 2 arguments, but got dot
        (big-bang 0 [on-tick add1]) => error: big-bang: expected a to-draw clause
        1 (big-bang 0 [to-draw dot] [register "host"]) => 1 | error: big-bang's register is not supported by stepex
    "#;
    for (code, expected) in rows(ENDINGS).chain(rows(others)) {
        assert_eq!(run(&world(&format!("{DOT} {code}"))).replace('\n', " | "), expected, "{code}");
    }
}

#[test]
fn a_file_of_events_is_read_as_people_save_it_or_its_bad_line_is_named() {
    let events = parsed("tick\r\n\r\n  tick 2 \r\nkey space\r\nmouse -1 2 move").unwrap();
    assert_eq!(events.to_string(), "tick 3\nkey space\nmouse -1 2 move\n");
    for (line, found) in rows(
        "tick -1 => -1
         key lefty => lefty
         mouse 1 2 click => click
         mouse 1 two drag => two
         jump => jump",
    ) {
        let error = parsed(&format!("tick\n{line}")).unwrap_err();
        assert!(error.message.ends_with(&format!("found {found}")), "{}", error.message);
    }
}
