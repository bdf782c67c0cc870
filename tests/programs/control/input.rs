//! Input is read once, and belongs to the run.

use super::*;
use stepex::lang::InputSource;

const SUM: &str = "(define (sum) (let ((n (read))) (if (eof-object? n) 0 (+ n (sum))))) (sum)";

fn with_input(text: &str, input: &str) -> Loader {
    Loader { input: InputSource::Text(input.into()), ..loader("scm", text) }
}

#[test]
fn a_run_that_reads_is_the_same_however_it_is_reached() {
    assert_eq!(run(&with_input(SUM, "1 2\n#;(a) 3 ; end")), "6");
    check_revisits(&with_input(SUM, "1 2\n3"), Model::Env);
    check_revisits(&with_input(SUM, "1 2\n3"), Model::Subst);
}

#[test]
fn a_run_waits_for_input_and_then_is_as_if_it_had_had_it_all_along() {
    let expected = states(&with_input(SUM, "1\n(2\n"), Model::Env);
    let mut session = session(&loader("scm", SUM).asking_for_input(), Model::Env);
    for line in [Some("1"), Some("(2"), None] {
        command(&mut session, "goto end");
        assert!(session.main.is_waiting_for_input());
        assert_eq!(session.main.total(), None);
        command(&mut session, "goto 0");
        assert!(!session.main.is_waiting_for_input());
        command(&mut session, "goto end");
        session.give_input(line);
    }
    for (step, expected) in expected.iter().enumerate().rev() {
        command(&mut session, &format!("goto {step}"));
        assert_eq!(&state(&mut session), expected);
    }
    assert!(
        expected.last().unwrap()["error"]
            .as_str()
            .unwrap()
            .starts_with("read: this `(` is never closed")
    );
}

#[test]
fn the_debuggers_own_read_takes_nothing_from_the_program() {
    let mut session = session(&with_input(SUM, "4 5"), Model::Env);
    assert_eq!(command(&mut session, "print (read)"), "(read) = 4");
    command(&mut session, "goto end");
    assert_eq!(state(&mut session)["value"], "9");
}

#[test]
fn a_loop_that_cannot_notice_the_end_of_its_input_ends_there() {
    let echo = "(define (loop) (display (read)) (loop)) (loop) (display 'never)";
    assert_eq!(run(&with_input(echo, "a (b)")), "a(b)");
    assert_eq!(run(&with_input("#lang racket (read) (read-line)", "")), "#<eof>\n#<eof>");
}

#[test]
fn a_long_datum_is_read_whole() {
    let long = format!("({}) {}", "abc ".repeat(500), "9".repeat(300));
    assert_eq!(
        run(&with_input("(length (read)) (string-length (number->string (read)))", &long)),
        "500\n300"
    );
}
