//! The loop, and the work that is done between inputs.

use std::collections::VecDeque;

use super::*;
use stepex::tui::app::Worked;
use stepex::tui::shell::{Shell, Stage};
use stepex::tui::terminal::event_loop;

/// Enough turns of the loop to use up any script here.
const TURNS: usize = 3000;

/// A terminal on which these keys are typed, one each time that it is asked, and which then closes.
struct Scripted(VecDeque<Option<Input>>);

impl Host for Scripted {
    fn area(&mut self) -> Rect {
        Rect::new(0, 0, 80, 24)
    }

    fn show(&mut self, _: &Picture) {}

    fn input(&mut self, _: Duration) -> Option<Input> {
        self.0.pop_front().flatten()
    }

    fn suspend(&mut self) {}

    fn hand_over(&mut self, _: &str) -> &'static str {
        "Handed over"
    }
}

/// A terminal that types `words`. Each is a key, or `.` for a moment at which nothing is typed.
fn scripted(words: &str) -> Scripted {
    let input = |word: &str| match word {
        "." => None,
        _ => Some(Input::Key(key(word).unwrap_or_else(|| Key::Char(word.parse().unwrap()).into()))),
    };
    Scripted(words.split(' ').map(input).collect())
}

impl Screen {
    /// Runs `commands`, and then the terminal's loop on `script`.
    fn in_loop(mut self, commands: &[String], mut script: Scripted) -> Screen {
        self.app.start(&Default::default(), commands, &mut BufferedHost::new(&mut script));
        let mut shell = Shell::new(Launch::plain(Model::Env, Options::default()), self.app.theme);
        shell.stage = Stage::Debugging(Box::new(self.app));
        let mut host = BufferedHost::new(&mut script);
        for _ in 0..TURNS {
            event_loop::turn(&mut shell, &mut host);
        }
        let Stage::Debugging(app) = shell.stage else { panic!("the debugger has closed") };
        Screen { app: *app, ..self }
    }

    /// Works until there is nothing to do but wait, and draws only if the work asks for it.
    fn idle(&mut self) -> &mut Self {
        while self.app.time_until_work().is_zero() {
            if self.app.work(&mut BufferedHost::new(&mut self.host)) == Worked::Visibly {
                self.app.draw(self.host.0);
            }
        }
        self
    }
}

#[test]
fn work_learns_the_length_of_a_new_run() {
    let mut screen = Screen::of("bdx", "(bindex (a) (+ a (* a a)))");
    screen.press("3 Enter").has("step 0").lacks("step 0 of").idle().has("step 0 of 6");
}

#[test]
fn work_that_learns_nothing_asks_for_no_drawing() {
    let mut screen = Screen::of("bdx", "(+ 1 (* 2 3))");
    screen.press("→").has("step 1 of 2");
    assert!(screen.app.time_until_work().is_zero());
    while screen.app.time_until_work().is_zero() {
        assert!(screen.app.work(&mut BufferedHost::new(&mut screen.host)) == Worked::Unseen);
    }
}

#[test]
fn work_plays_steps_and_stops_at_the_end() {
    let mut screen = Screen::of("bdx", "(+ 1 2)");
    screen.press("a").has("playing").has("step 0").idle().has("The value is 3").lacks("playing");
}

#[test]
fn keys_typed_during_a_run_wait_for_it_to_end() {
    let screen = Screen::of("sgx", "(sigma i 1 2000000 i)");
    // Only the run asks for input between End and the last of the pauses.
    let script = scripted(&format!("End Home →{}", " .".repeat(2000)));
    screen.in_loop(&[], script).has("step 1 of");
}

#[test]
fn esc_stops_a_run_and_drops_the_keys_typed_during_it() {
    let screen = Screen::of("sgx", "(sigma i 1 100000000000 i)");
    screen.in_loop(&[], scripted("End Home . Esc . .")).has("Stopped").lacks("step 0");
}

#[test]
fn a_scene_is_made_again_when_only_a_pin_or_the_mode_changes() {
    let mut screen = Screen::of("bdx", "(+ 1 2)");
    screen.command("pin (* 6 7)").has("= 42");
    // Nothing is drawn between these two, so the number of pins is never seen to change.
    let lines = ["unpin".into(), "pin (* 6 8)".into()];
    let mut screen = screen.in_loop(&lines, scripted(". ."));
    screen.has("= 48").lacks("= 42");
    screen.press("g").has("Predict:").lacks("= 48").press("g").has("Next:").has("= 48");
}

#[test]
fn a_failing_check_is_two_keys_away() {
    let text = "#lang htdp/bsl\n(define (f n) n)\n(check-expect 1 1)\n(check-expect (f 3) 4)";
    let mut screen = Screen::of("rkt", text);
    screen.press("k").has("1 of 2 checks failed").has("expected 4 but got 3");
    screen.press("Enter").has("Call f").lacks("expected 4");
    screen.press("End").has("✗ Check 2").has("Press k to list");
}

#[test]
fn substitution_stays_on_a_breakpoints_line_though_that_takes_no_step() {
    let text = "(define (f x)\n  x)\n(f 3)\n(* 4 5)";
    let mut screen =
        Screen::with(loader("scm", text), (80, 24), |launch| launch.model = Model::Subst);
    screen.command("break 2").command("continue").has("already a value").has("step 1 of 2");
    let redex = screen.app.theme.redex;
    assert_eq!(screen.highlighted(redex), ["x", "3"]);
    screen.press("→").has("Multiply 4 by 5").has("step 1 of 2");
}

#[test]
fn a_deep_call_puts_its_operands_under_its_operator() {
    let items =
        r#"(cons (make-item "tea" 3) (cons (make-item "bread" 2) (cons (make-item "jam" 4) '())))"#;
    let text = format!(
        "#lang htdp/bsl (define-struct item (name price))\n(string-length (item-name (first (rest (reverse {items})))))"
    );
    let mut screen =
        Screen::with(loader("rkt", &text), (60, 40), |launch| launch.model = Model::Subst);
    screen.has(r#"(make-item "bread" 2)"#).has(r#"(make-item "jam" 4)"#);
    assert!(
        screen.text().lines().any(|line| line.trim_matches(['│', ' ']) == "(cons"),
        "{}",
        screen.text()
    );
}

#[test]
fn deep_recursion_shows_one_waiting_call_a_line() {
    let mut screen = Screen::of("scm", "(define (fact n)\n  (* n (fact (- n 1))))\n(fact 5)");
    screen.command("goto 400").has("… (* -94 (fact (- n 1)))|E100 …").has("fact n=-93");
    screen.press("Tab z").has("  (* -93  ").has("(* -94 (fact (- n 1)))");
}
