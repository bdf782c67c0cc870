//! What a program reads: standard input, a file, or lines typed on the screen.

use super::pty::{END, RIGHT};
use super::terminal::open;
use super::*;

const SUM: &str = "(define (sum) (let ((n (read))) (if (eof-object? n) 0 (+ n (sum)))))\n(sum)";

#[test]
fn run_reads_its_standard_input_unless_it_is_given_a_file() {
    let folder = folder_with(&[("sum.scm", SUM), ("numbers", "20 300")]);
    assert_eq!(shell(folder.path(), "stepex run sum.scm", "1\n2\n").out, "3\n");
    assert_eq!(shell(folder.path(), "stepex run --input numbers sum.scm", "").out, "320\n");
    let in_batch = "stepex --batch --input numbers sum.scm --ex 'goto end' --ex state";
    assert!(shell(folder.path(), in_batch, "").out.contains(r#""value":"320""#));
}

#[test]
fn a_missing_input_file_is_named() {
    let folder = folder_with(&[("sum.scm", SUM)]);
    let outcome = shell(folder.path(), "stepex run --input absent sum.scm", "");
    assert_eq!(outcome.status, 2);
    assert!(outcome.err.contains("absent"), "{outcome:?}");
}

#[test]
fn the_screen_asks_once_for_each_line_until_the_run_starts_again() {
    let folder = folder_with(&[("sum.scm", SUM)]);
    let mut terminal = open(&folder, &["sum.scm"]);
    terminal.wait_for("step 0").press(END).wait_for("Input:");
    terminal.press("40 2\r").wait_for("3 calls").press("\x04").wait_for("The value is 42");
    terminal.press(":goto 0\r").wait_for("step 0 of").press(RIGHT).wait_for("step 1 of");
    terminal.press(END).wait_for("The value is 42");
    terminal.press("R").wait_for("step 0").press(END).wait_for("Input:");
    terminal.press("\x04").wait_for("The value is 0");
}
