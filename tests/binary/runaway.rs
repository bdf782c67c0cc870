//! Programs that never stop, on a machine with 1 GiB of addresses.

use super::pty::{END, LEFT, Terminal};
use super::terminal::SIZE;
use super::*;

const SMALL_MACHINE: &str = "ulimit -v 1048576";

/// `text` defines and calls `endless`.
fn ends_at_a_limit(text: &str, limit: &str) {
    let folder = folder_with(&[("p.scm", text)]);
    let outcome =
        shell(folder.path(), &format!("{SMALL_MACHINE}; stepex run p.scm > /dev/null"), "");
    assert!(outcome.status == 3 && outcome.err.contains(limit), "{outcome:#?}");

    let line = format!("{SMALL_MACHINE}; exec $STEPEX p.scm");
    let mut terminal = Terminal::shell(folder.path(), &line, SIZE);
    terminal.wait_for("step 0").press(END).wait_for("Error: The program");
    terminal.press(LEFT).wait_for("Next:").press(":goto 5\r").wait_for("step 5 of").press("q");
    assert!(terminal.child.wait().unwrap().success());
}

#[test]
fn endless_recursion() {
    ends_at_a_limit("(define (endless n) (* n (endless (- n 1)))) (endless 5)", "memory limit");
}

#[test]
fn endless_recursion_with_much_waiting() {
    let text = format!("(define (endless) (list {} (endless))) (endless)", "1 ".repeat(200));
    ends_at_a_limit(&text, "memory limit");
}

#[test]
fn an_endless_list() {
    ends_at_a_limit("(define (endless l) (endless (cons 1 l))) (endless '())", "memory limit");
}

#[test]
fn a_doubling_string() {
    ends_at_a_limit(
        "(define (endless s) (endless (string-append s s))) (endless \"a\")",
        "memory limit",
    );
}

#[test]
fn endless_output() {
    let text = "(define (endless s) (display s) (endless s)) (endless (make-string 5000 #\\x))";
    ends_at_a_limit(text, "output limit");
}

#[test]
fn recursion_a_million_deep_still_fits() {
    let folder =
        folder_with(&[("p.scm", "(define (up n) (if (= n 0) 0 (+ 1 (up (- n 1))))) (up 1000000)")]);
    let line = format!("{SMALL_MACHINE}; stepex --batch p.scm --ex 'goto end' --ex state");
    check(&folder, &[(&line, 0, "\"value\":\"1000000\"")]);
}
