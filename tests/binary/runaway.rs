//! Programs that never stop, on a machine with 1 GiB of addresses.

use super::pty::{END, LEFT, Terminal};
use super::terminal::{ESC, SIZE, open};
use super::*;

const SMALL_MACHINE: &str = "ulimit -v 1048576";

/// `text` defines and calls `endless`.
fn ends_at_a_limit(text: &str, limit: &str) {
    let folder = folder_with(&[("p.scm", text)]);
    let outcome =
        shell(folder.path(), &format!("{SMALL_MACHINE}; stepex run p.scm > /dev/null"), "");
    let is_helpful = outcome.err.contains(limit) && outcome.err.contains("does endless ever stop?");
    assert!(outcome.status == 3 && is_helpful, "{outcome:#?}");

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

#[test]
fn a_limit_blames_the_procedure_that_repeats() {
    let helper = "(define (count n) (if (= n 0) 0 (+ 1 (count (- n 1)))))";
    let folder = folder_with(&[
        (
            "loop.scm",
            format!(
                "{helper} (define (main) (display (spin 0))) (define (spin k) (count 3) (spin 7)) (main)"
            ),
        ),
        ("deep.scm", format!("{helper}\n(define (down k) (+ (count 3) (down k))) (down 1)")),
        ("once.scm", "(define (big) (make-vector 100000000000 0)) (big)".into()),
        ("sum.sgx", "(sigma i 1 100000 i)".into()),
    ]);
    for steps in 500_000..500_008 {
        let run = |name| format!("stepex run {name} --max-steps {steps}");
        check(
            &folder,
            &[
                (&run("loop.scm"), 3, "does spin ever stop?"),
                (&run("loop.scm"), 3, "latest calls had k = 7; k = 7; k = 7"),
                (&run("deep.scm"), 3, "2 | (define (down k)"),
                (&run("deep.scm"), 3, "calls waiting: does down ever stop?"),
            ],
        );
    }
    check(
        &folder,
        &[
            ("stepex run once.scm", 3, "is its data meant to grow so large?"),
            ("stepex run sum.sgx --max-steps 99", 3, "does the program ever stop?"),
        ],
    );
}

#[test]
fn a_long_run_names_its_procedure_while_it_goes_on() {
    let folder = folder_with(&[("p.scm", "(define (spin n) (spin n)) (spin 7)")]);
    open(&folder, &["run", "--max-steps", "0", "p.scm"]).wait_for("Does spin ever");
    let mut terminal = open(&folder, &["--max-steps", "0", "p.scm"]);
    terminal.wait_for("step 0").press("c").wait_for("Does spin ever stop?").wait_for("n = 7");
    terminal.press(ESC).wait_for("Stopped").wait_for("quit").wait_for("Does spin ever stop?");
}

#[test]
fn an_endless_trace_is_cut_short_unless_more_is_asked_for() {
    let folder = folder_with(&[("p.scm", "(define (fact n) (* n (fact (- n 1)))) (fact 5)")]);
    check(
        &folder,
        &[
            ("stepex trace p.scm", 3, "limit of 1000 steps: does fact ever stop?"),
            ("stepex trace p.scm --from 900 --to 2000", 0, "step 2000"),
            ("stepex trace p.scm --max-steps 1100", 3, "step 1100"),
        ],
    );
}

#[test]
fn a_tree_too_deep_for_memory_is_cut_short() {
    let down = "(define (down n) (if (= n 0) 0 (+ 1 (down (- n 1)))))";
    let folder = folder_with(&[
        ("endless.scm", "(define (up n) (+ 1 (up n))) (up 0)".into()),
        (
            "often.scm",
            format!("{down} (down 15000) (down 15000) (down 15000) (down 15000) (down 15000)"),
        ),
    ]);
    check(
        &folder,
        &[
            (
                &format!("{SMALL_MACHINE}; stepex calls endless.scm > /dev/null"),
                3,
                "does up ever stop?",
            ),
            ("stepex calls often.scm --max-memory 20 > tree", 3, "--depth N"),
            ("test $(grep -c 'down 15000. → 15000' tree) -gt 3 && ! grep 'did not' tree", 0, ""),
            ("stepex calls often.scm --max-memory 20 --depth 0", 0, "(down 15000) → 15000"),
        ],
    );
}
