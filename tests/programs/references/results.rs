//! Results under each choice of DrRacket's printing settings, beside those of its own printer.

use super::{answers_of, racket};
use crate::{loader, run};

const DEFINITIONS: &str = "(define-struct duo (a b)) (define l (list 1 2))";

const EXPRESSIONS: &str = r#"empty
    true
    'a
    -5/4
    (list 1/3 0.5 #i1.5 (expt 10 30) #\a "s" 'a false empty)
    (make-duo (list 'a) empty)
    (list 'a (make-duo 1 true) (list (vector 'b (list 1)) (box 'c)) car (void))
    (vector 'a (list 1 'a) empty false)
    (box (list 'a))
    ''a
    (list ''a (list 'quote (make-duo 1 2)))
    (make-hash (list (list 'a l)))
    (list l l)
    (list '(1) '(1) "a" "a")
    (list (cons 0 l) (rest l) l)
    (let ([s (string #\a)] [d (make-duo 1 2)] [v (vector 1)]) (list s s d d v v (cons 0 l) l))
    (let ([b (box l)]) (make-duo (list b "" "") (vector b l)))"#;

#[test]
#[ignore = "needs Racket"]
fn results_are_printed_as_drracket_prints_them() {
    let mut cases = vec![];
    for style in ["constructor", "quasiquote", "write"] {
        for fractions in ["repeating-decimal", "mixed-fraction"] {
            for [sharing, names] in [["#f", "#f"], ["#f", "#t"], ["#t", "#f"], ["#t", "#t"]] {
                let settings = format!("#(#t {style} {fractions} {sharing} #t none #f () {names})");
                cases.extend(EXPRESSIONS.lines().map(|it| (settings.clone(), it.trim())));
            }
        }
    }
    let lines: Vec<_> = cases.iter().map(|(settings, it)| format!("{settings} {it}")).collect();
    let answers = answers_of(&mut racket("results.rkt"), &lines);
    let mut wrong = vec![];
    for ((settings, expression), theirs) in cases.iter().zip(answers) {
        let header =
            format!(r#"#reader(lib "htdp-advanced-reader.ss" "lang")((htdp-settings {settings}))"#);
        let ours = run(&loader("rkt", &format!("{header} {DEFINITIONS} {expression}")));
        if ours != theirs {
            wrong.push(format!("{settings} {expression}: {ours}, not {theirs}"));
        }
    }
    assert!(wrong.is_empty(), "{} of {} differ:\n{}", wrong.len(), cases.len(), wrong.join("\n"));
}
