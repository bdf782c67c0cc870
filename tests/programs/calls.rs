//! The tree of calls: as it is printed, and as it is built lazily for the screen.

use super::*;
use stepex::debugger::call_tree::{CallTree, Fold, RowKind};
use stepex::view::Selection;
use stepex::view::call_listing::{Call, CallFormatter, Listing};

fn printed(extension: &str, text: &str) -> String {
    command(&mut session(&loader(extension, text), Model::Env), "calls")
}

#[test]
fn a_call_is_written_as_its_language_writes_it() {
    let table = r#"
        scm (define (f l s g . r) l) (f '(1 a) "s" car 1 2) => (f '(1 a) "s" car 1 2) → (1 a)
        scm (define ((add a) b) (+ a b)) (define inc (add 1)) (inc 2) => ((add 1) 2) → 3
        scm (map (lambda (x) (* x x)) '(2 3)) => ((lambda (x) …) 2) → 4 | ((lambda (x) …) 3) → 9
        scm (define (f n) (let ((m n)) (g m))) (define (g n) (+ 1 (h n))) (define (h n) n) (f 1) => (f 1) → 2 | ↳ (g 1) → 2 |   (h 1) → 1
        scm (define (f x) (+ 1 (g x))) (define (g x) (car x)) (f 5) => (f 5) did not return |   (g 5) did not return
        rkt #lang htdp/bsl\n(define (f x) (/ 1 x)) (check-error (f 0)) (check-expect (f 1) 1) => (f 0) did not return | (f 1) → 1
        rkt #lang htdp/bsl\n(define (f p l) 0) (f (make-posn 1 2) (cons 'a '())) => (f (make-posn 1 2) (cons 'a '())) → 0
        rkt #lang racket\n(struct p (x) #:transparent) (define (f a l) 0) (f (p 1) '(a)) => (f (p 1) '(a)) → 0
        sml fun add x y = x + y; add 1 (add 2 3) => add 2 3 → 5 | add 1 5 → 6
        eopl let f = proc (x) -(x, 1) in (f 5) => (f 5) → 4
        bdx (bind a 1 a) => The program calls no procedure of its own"#;
    for (program, expected) in rows(table) {
        let (extension, text) = program.split_once(' ').unwrap();
        assert_eq!(printed(extension, &text.replace("\\n", "\n")).replace('\n', " | "), expected);
    }
}

fn all_calls(program: &Loader) -> Vec<Call> {
    let viewer = Viewer::new(program.load().unwrap());
    let start = || Machine::new(viewer.loaded.program.clone(), program.options.limits);
    let scribe = CallFormatter { viewer: &viewer, longest_value: 60 };
    let mut listing =
        Listing::prepare(scribe, &Selection::default(), usize::MAX, u64::MAX, &mut start());
    let mut machine = start();
    std::iter::from_fn(|| listing.next(&mut machine)).collect()
}

/// Has long calls, a long loop of tail calls, a call that makes very many, and a deep stack.
const LONG_RUN: &str = "
    (define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
    (define (count n) (if (= n 0) 'done (let ((m (- n 1))) (fib 1) (count m))))
    (define (down n) (if (= n 0) (fib 3) (+ 1 (down (- n 1)))))
    (define (all) (list (fib 21) (count 12000) (length (map fib (make-list 9000 2))) (down 11000)))
    (all)";

#[test]
fn long_calls_have_their_values_too() {
    let calls = all_calls(&loader("scm", LONG_RUN));
    assert_eq!(calls[0].line(), "(all) → (10946 done 9000 11002)");
    for call in &calls {
        let value = call.ending.as_ref().unwrap().value.as_deref().unwrap();
        let mut words = call.text.trim_matches(['(', ')']).split(' ');
        let expected =
            match (words.next().unwrap(), words.next().map(|n| n.parse::<u64>().unwrap())) {
                ("fib", Some(n)) => (0..n).fold((0, 1), |(a, b), _| (b, a + b)).0.to_string(),
                ("down", Some(n)) => (n + 2).to_string(),
                ("count", _) => "done".into(),
                _ => continue,
            };
        assert_eq!(value, expected, "{}", call.text);
    }
}

/// Wherever the user goes and whatever they unfold, each branch is a stretch of the true one.
#[test]
fn the_lazy_tree_agrees_with_the_whole_one() {
    let program = loader("scm", LONG_RUN);
    let calls = all_calls(&program);
    let index_of = |call: &Call| {
        calls.binary_search_by_key(&call.began.ticks, |each| each.began.ticks).unwrap()
    };
    let mut session = session(&program, Model::Env);
    command(&mut session, "goto end");
    let total = session.main.step();
    let mut tree = CallTree::default();
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..150 {
        let rows = tree.rows();
        let chosen = rng.choice(rows.iter().map(|row| row.subject));
        let paged =
            rows.iter().map(|row| row.subject).find(|subject| !matches!(subject, RowKind::Call(_)));
        let has_moved = match if rng.bool() { chosen } else { paged.filter(|_| rng.bool()) } {
            Some(RowKind::Call(call)) => {
                tree.set_fold(call, Fold::Unfolded);
                false
            }
            Some(RowKind::Later(call)) => {
                tree.show_later(call);
                false
            }
            Some(RowKind::Earlier(call)) => {
                tree.show_earlier(call);
                false
            }
            Some(RowKind::Unknown(_)) => panic!("a branch of a finished run is unknown"),
            None => {
                let far = format!("goto {}", rng.u64(..total));
                command(&mut session, rng.choice([&far, "step 40", "back 300"]).unwrap());
                true
            }
        };
        while tree.work(&mut session.main, &session.selection) {}

        let rows = tree.rows();
        assert!(rows.len() < 3000);
        for (position, row) in rows.iter().enumerate() {
            let Some(call) = &row.call else { continue };
            let index = index_of(call);
            assert_eq!(
                (call.line(), call.level),
                (calls[index].line(), tree.levels_above + row.indent)
            );
            let makes_calls = calls.get(index + 1).is_some_and(|next| next.level > call.level);
            assert_eq!(row.fold.is_some(), makes_calls, "{}", call.text);

            let next_sibling = calls[index + 1..]
                .iter()
                .find(|each| each.level <= call.level)
                .filter(|each| each.level == call.level);
            let next_row = rows[position + 1..]
                .iter()
                .find(|each| each.indent <= row.indent)
                .filter(|each| each.indent == row.indent);
            match (next_row, next_sibling) {
                (Some(row), Some(sibling)) => {
                    assert!(row.call.as_ref().is_none_or(|call| call.began == sibling.began))
                }
                (row, sibling) => assert!(row.is_none() && sibling.is_none(), "{}", call.text),
            }
        }
        if let Some(current) = tree.current().filter(|_| has_moved) {
            assert!(rows.iter().any(|row| row.subject == RowKind::Call(current)));
        }
    }
}

#[test]
fn at_the_end_of_a_run_the_tree_has_the_last_call() {
    for (ending, last) in [("(fib 22)", "(fib 22)"), ("(fib 22) (count 150)", "(count 0)")] {
        let text = format!("{}(count 30000) {ending}", LONG_RUN.trim_end_matches("(all)"));
        let mut session = session(&loader("scm", &text), Model::Env);
        command(&mut session, "goto end");
        let mut tree = CallTree::default();
        while tree.work(&mut session.main, &session.selection) {}
        let row = tree.rows().into_iter().rfind(|row| row.indent == 0).unwrap();
        assert_eq!(row.call.unwrap().text, last);
    }
}
