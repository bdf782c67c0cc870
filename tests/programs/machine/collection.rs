//! A collection changes nothing that can be seen, whenever it comes.

use super::*;

fn check_collecting_at_every_tick(program: &Loader) {
    let mut plain = Bench::new(program);
    let mut collected = Bench::new(program);
    while plain.is_running() {
        collected.machine.collect_now().unwrap();
        assert_eq!(collected.picture(), plain.picture(), "\n{}", program.file.text);
        plain.machine.tick(&mut ());
        collected.machine.tick(&mut ());
    }
    assert_eq!(collected.picture(), plain.picture());
}

#[test]
fn every_redex_and_waiting_expression_keeps_what_it_holds() {
    sample().for_each(|program| check_collecting_at_every_tick(&program));
}

#[test]
fn every_kind_of_value_survives_and_moves() {
    let kinds = [
        ("(expt 7 40)", "v", "6366805760909027985741435139224001"),
        ("(string #\\a #\\b)", "v", "\"ab\""),
        ("(list 1 (list 2))", "v", "(1 (2))"),
        ("(vector 1 (list 2))", "v", "#(1 (2))"),
        ("(make-posn 1 (list 2))", "(posn-y v)", "(2)"),
        ("(make-hash (list (cons 1 (list 2))))", "(hash-ref v 1)", "(2)"),
        ("(let ((n (list 2))) (lambda () n))", "(v)", "(2)"),
        ("(let ((n (list 2))) (delay n))", "(force v)", "(2)"),
    ];
    for (value, reading, expected) in kinds {
        // Garbage in every arena lies below the value, which must move when that is dropped.
        // The loop then pushes the value's frames out of those that the diagram keeps alive.
        let text = format!(
            "(define junk (let ((n 1)) (list (expt 9 40) (string #\\z) (lambda () n))))
             (define v {value})
             (set! junk 0)
             (do ((i 0 (+ i 1))) ((= i 70)) (set! junk (list (expt 3 50) (string #\\y))))
             {reading}"
        );
        let mut bench = Bench::new(&loader("scm", &text));
        while bench.is_running() {
            bench.machine.collect_now().unwrap();
            bench.machine.tick(&mut ());
        }
        assert_eq!(bench.machine.transcript().trim_end(), expected, "{value}");
    }
}
