//! Keys that arrive together, and terminals that can do less.

use super::pty::{END, RIGHT, Terminal};
use super::saving::text_of;
use super::terminal::{SAVE, SIZE, open, wait_until_restored};
use super::*;

#[test]
fn a_long_burst_arrives_whole_and_keeps_its_indentation() {
    let folder = folder_with(&[("p.scm", "")]);
    let text = format!("(define (f x)\n  (if x\n\t1\n      2))\n;{}", "x".repeat(3000));
    let mut terminal = open(&folder, &["p.scm"]);
    terminal.wait_for("step 0").press("e").wait_for("Editor");
    terminal.press(&(text.replace('\n', "\r") + SAVE)).wait_for("Saved");
    assert_eq!(text_of(&folder, "p.scm"), text);
}

#[test]
fn esc_and_the_next_key_are_two_keys() {
    let folder = folder_with(&[("p.scm", "(+ 1 (+ 2 (+ 3 4)))")]);
    let mut terminal = open(&folder, &["p.scm"]);
    terminal.wait_for("step 0").press(RIGHT).wait_for("step 1");
    terminal.press(&format!("\x1b{RIGHT}")).wait_for("step 2");
    terminal
        .press(&format!("e{END} 5"))
        .wait_for("))) 5")
        .press(&format!("\x1b{SAVE}"))
        .wait_for("Saved");
    assert_eq!(text_of(&folder, "p.scm"), "(+ 1 (+ 2 (+ 3 4))) 5");
}

#[test]
fn the_repl_takes_every_pasted_line() {
    let folder = tempfile::tempdir().unwrap();
    open(&folder, &["repl", "--lang", "scheme"])
        .wait_for("scheme>")
        .press("(define a 20)\r(define b 101)\r(* a b)\r")
        .wait_for("2020");
}

#[test]
fn a_redirected_repl_writes_plain_text() {
    let folder = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::shell(folder.path(), "exec $STEPEX repl > out", SIZE);
    assert!(terminal.press("(* 6 7)\r\x04").child.wait().unwrap().success());
    let written = text_of(&folder, "out");
    assert!(written.contains("42") && !written.contains('\x1b'), "{written:?}");
}

#[test]
fn ctrl_z_under_a_wrapper_gives_the_shell_its_prompt() {
    let folder = folder_with(&[
        ("wrapper", "sh inner; echo ended\n"),
        ("inner", "echo $$ > pid; exec $STEPEX -e '(+ 1 2)'\n"),
    ]);
    let mut terminal = Terminal::shell(folder.path(), "exec bash --norc -i", SIZE);
    terminal.press("sh wrapper\r").wait_for("step 0").press("\x1a").wait_for("Stopped");
    let has_stopped = || shell(folder.path(), "ps -o stat= -p $(cat pid)", "").out.contains('T');
    assert!((0..10_000).any(|_| has_stopped()));
    terminal.press("fg\r").wait_for("step 0").press(RIGHT).wait_for("The value is 3");
    terminal.press("q").wait_for("ended");
}

#[test]
fn ctrl_l_repaints() {
    let folder = tempfile::tempdir().unwrap();
    let mut terminal = open(&folder, &["-e", "(+ 1 2)"]);
    terminal.wait_for("step 0 of 1").parser.process(b"\x1b[2J");
    terminal.press("\x0c").wait_for("Source").press("q");
    wait_until_restored(&mut terminal);
}

#[test]
fn a_lesser_terminal_gets_less() {
    let folder = tempfile::tempdir().unwrap();
    let under = |setting: &str| {
        Terminal::shell(
            folder.path(),
            &format!("{setting} $STEPEX -e '(+ 1 2)'; echo status $?"),
            SIZE,
        )
    };
    under("TERM=dumb").wait_for("can move its cursor").wait_for("status 2");
    assert!(under("LC_ALL=C").wait_for("quit").parser.screen().contents().is_ascii());

    let mut console = under("TERM=linux");
    let screen = console.wait_for("quit").parser.screen();
    let has_colour = screen.cell(0, 1).unwrap().fgcolor() != vt100::Color::Default;
    assert!(screen.contents().is_ascii() && !screen.alternate_screen() && !has_colour);
}
