//! The picture as a lecturer draws it, a question beside its key, and the picture of one value.

use super::*;
use stepex::debugger::drawing::graph_to_draw;
use stepex::diagram::{Graphic, Point, text};
use stepex::machine::{Limits, Machine};
use stepex::view::graph::{Presence, Tidy};
use stepex::view::{LastStep, Viewer};

const TALLY: &str = "
(define (make-tally step)
  (let ((total 4100)) ; a comment
    (lambda () (set! total (+ total step)) total)))
(define tally (make-tally 53))
(define marks (list 17 29))
(tally)";

/// The last graph of a program, after commands such as `blank total` or `of marks`.
fn last_graph(extension: &str, program: &str, commands: &[&str]) -> Graph {
    let viewer = Viewer::new(loader(extension, program).load().unwrap());
    let mut machine = Machine::new(viewer.loaded.program.clone(), Limits::default());
    machine.run_to_step(Model::Env, u64::MAX);
    let mut tidying = Tidying::default();
    for command in commands {
        match command.split_once(' ').unwrap() {
            ("of", expression) => tidying.subject = Some(expression.into()),
            ("blank", word) => tidying.change(&viewer, Tidy::Blank, word).unwrap(),
            ("hide", word) => tidying.change(&viewer, Tidy::Hide, word).unwrap(),
            (_, word) => tidying.change(&viewer, Tidy::Show, word).unwrap(),
        }
    }
    let frame = machine.env();
    graph_to_draw(&viewer, &mut machine, frame, &LastStep::default(), &tidying).unwrap()
}

fn drawn(program: &str, commands: &[&str]) -> String {
    picture(&last_graph("scm", program, commands), Format::Text)
}

fn bodies(graph: &Graph) -> Vec<String> {
    graph.objects.iter().filter_map(|it| Some(it.as_code()?.body.join("\n"))).collect()
}

#[test]
fn every_procedure_has_its_bubbles_and_its_own_lines() {
    let graph = last_graph("scm", TALLY, &[]);
    assert_eq!(
        bodies(&graph),
        [
            "(let ((total 4100))\n  (lambda () (set! total (+ total step))\n    total))",
            "(set! total (+ total step))\ntotal",
            "(lambda () (set! total (+ total step))\n  total)",
        ]
    );
    let text = picture(&graph, Format::Text);
    assert_eq!(text.matches("(●|●)").count(), 3, "{text}");
    assert!(text.contains("E3 λ") && !text.contains('…'), "{text}");
}

#[test]
fn a_let_is_a_call_only_where_courses_draw_it_so() {
    let lets = "(let* ((u 1) (v u)) (* u v))";
    assert_eq!(bodies(&last_graph("scm", lets, &[])), ["(let* ((v u)) (* u v))", "(* u v)"]);
    assert!(bodies(&last_graph("rkt", &format!("#lang racket\n{lets}"), &[])).is_empty());
    assert!(bodies(&last_graph("scm", lets, &["hide finished"])).is_empty());
}

#[test]
fn a_procedure_is_drawn_once_however_many_frames_and_clauses_it_has() {
    let mapped = last_graph("scm", "(map (lambda (n) (- n)) '(1 2 3))", &[]);
    assert_eq!((bodies(&mapped), mapped.frames.len()), (vec!["(- n)".into()], 4));
    assert_eq!(mapped.presence(), [Presence::Dimmed]);
    let cases = "(define (make) (case-lambda ((a) 1) ((a b) 2))) (define f (make)) (f 1 2)";
    assert_eq!(bodies(&last_graph("scm", cases, &[])).len(), 2);
    let clauses =
        last_graph("sml", "fun size [] = 0\n  | size (_ :: r) = 1 + size r\nval n = size [1]", &[]);
    assert!(
        matches!(&bodies(&clauses)[..], [all] if all.contains("= 0") && all.contains("size r"))
    );
}

#[test]
fn a_window_folds_the_oldest_frames_first_and_only_when_it_must() {
    let calls = String::from_iter((1..=14).map(|n| format!("(twice {n})")));
    let graph = last_graph("scm", &format!("(define (twice n) (* 2 n)) {calls}"), &[]);
    let within = |height| text::plain(&draw(&graph, Size { width: 74, height }));
    assert!(within(40).contains("E1 twice") && !within(40).contains("finished"));
    let small = within(12);
    assert!(small.contains("finished: E1–E") && small.contains("E14 twice"), "{small}");
    assert!(small.contains("(* 2 n)") && small.lines().count() <= 12, "{small}");
    assert!(within(4).contains("twice: λ (n)") && within(4).contains("finished: E1–E14"));
}

#[test]
fn a_large_program_keeps_to_the_current_chain() {
    let others = String::from_iter((0..60).map(|n| format!("(define (f{n}) {n})")));
    let program =
        format!("{others} (define limit 5) (define (g x) (car (f7) limit)) (f1) (list (g 3))");
    let text = drawn(&program, &[]);
    assert!(["f7:", "limit: 5", "x: 3", "60 hidden"].iter().all(|it| text.contains(it)), "{text}");
    assert!(!text.contains("f8:") && drawn(&program, &["show f8"]).contains("f8:"));
    assert!(drawn(&program, &["show all"]).contains("f59:"));
}

#[test]
fn a_blank_takes_with_it_what_only_it_leads_to() {
    let has = |commands: &[&str], words: &str| drawn(TALLY, commands).contains(words);
    assert!(has(&["blank total"], "total: ______") && !has(&["blank total"], "4153"));
    let passed_on = format!("{TALLY} (define (over? n m) (> n m)) (over? (tally) 7)");
    assert!(
        drawn(&passed_on, &[]).contains("n: 4206")
            && !drawn(&passed_on, &["blank total"]).contains("4206")
    );
    assert!(drawn(&passed_on, &["blank total", "show n"]).contains("n: 4206"));
    assert!(has(&["blank marks"], "marks: _") && !has(&["blank marks"], "17"));
    assert!(has(&["blank E1"], "E1 make-tally") && !has(&["blank E1"], "step: "));
    assert!(
        has(&["blank arrows"], "[17|●]")
            && !drawn(TALLY, &["blank arrows"]).contains(['▲', '▶', '◀'])
    );
    assert_eq!(drawn(TALLY, &["blank total", "show total"]), drawn(TALLY, &[]));
}

#[test]
fn a_question_is_laid_out_as_its_key() {
    let texts = |graph: &Graph, window| {
        let drawing = draw(graph, window);
        let text =
            |shape| if let Graphic::Text(at, text, _) = shape { Some((at, text)) } else { None };
        (
            drawing.size,
            drawing.shapes.into_iter().filter_map(text).collect::<Vec<(Point, String)>>(),
        )
    };
    for seed in fuzz_cases(60) {
        let mut rng = Rng::with_seed(seed);
        let program = heap_program(&mut rng);
        let window = Size { width: rng.i32(40..120), height: rng.i32(10..80) };
        let (size, key) = texts(&last_graph("scm", &program, &[]), window);
        for blank in ["blank v0", "blank E1", "blank GE", "blank arrows", "blank e"] {
            let question = texts(&last_graph("scm", &program, &[blank]), window);
            assert!(
                question.0 == size && question.1.iter().all(|it| key.contains(it)),
                "{blank}: {program}"
            );
        }
    }
}

#[test]
fn a_picture_without_arrows_has_its_words_where_the_key_has_them() {
    for seed in fuzz_cases(10) {
        let program = heap_program(&mut Rng::with_seed(seed));
        let [key, question] = [&[][..], &["blank arrows"]].map(|commands| {
            let svg = picture(&last_graph("scm", &program, commands), Format::Svg);
            Vec::from_iter(svg.lines().filter(|line| line.contains("<text")).map(String::from))
        });
        assert!(key.len() > 10 && question.iter().all(|it| key.contains(it)), "{program}");
    }
}

#[test]
fn one_value_is_drawn_alone_and_wraps() {
    let both = drawn(&format!("{TALLY} (define both (cons marks marks))"), &["of both"]);
    assert!(
        both.contains("both: ●") && both.matches("17").count() == 1 && !both.contains("GE"),
        "{both}"
    );
    let made = drawn(TALLY, &["of (list tally (lambda (z) z) (delay 1))"]);
    assert!(
        ["(●|●)─▶E2", "(●|●)─▶GE", "λ (z)", "promise"].iter().all(|it| made.contains(it)),
        "{made}"
    );
    let long = drawn("1", &["of (iota 50 100)"]);
    assert!(
        long.lines().all(|line| line.chars().count() <= 112) && long.contains("[149|╱]"),
        "{long}"
    );
}
