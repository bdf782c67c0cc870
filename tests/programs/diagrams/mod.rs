//! The environment diagram: its layout, its folds and its blanks.

mod board;
mod reading;

use fastrand::Rng;

use crate::{each_state, fuzz_cases, generate, loader};
use reading::{check_boxes, check_reading};
use stepex::diagram::arrange::arrange;
use stepex::diagram::things::NodeRef;
use stepex::diagram::{Format, Size, draw, folds_needed, picture, shapes};
use stepex::files::bundled;
use stepex::lang::Loader;
use stepex::machine::Model;
use stepex::view::graph::{Graph, Standing, Tidying, graph};

const WINDOW: Size = Size { width: 74, height: 35 };

fn graphs(program: &Loader) -> Vec<Graph> {
    each_state(program, Model::Env, |viewer, machine, last_step| {
        graph(viewer, machine, last_step, &Tidying::default())
    })
}

fn last_picture(text: &str, format: Format) -> String {
    picture(graphs(&loader("scm", text)).last().unwrap(), format)
}

/// A program that builds shared and circular data, and closures over it, and ends inside a call.
fn heap_program(rng: &mut Rng) -> String {
    let mut text = String::from(
        "(define (keep a) (let ((b a)) (lambda () b)))
         (define (pair-of a) (define (get) a) (define (put! b) (set! a b)) (cons get put!))
         (define (stop c d) (let ((e (cons c d))) (error \"stop\")))",
    );
    let count = rng.usize(1..8);
    let mut pairs = vec![];
    for index in 0..count {
        let mut part = || match rng.u8(..8) {
            0..3 if index > 0 => format!("v{}", rng.usize(..index)),
            3 => "'()".into(),
            4 => "keep".into(),
            5 => "(list 1 \"界\")".into(),
            _ => rng.u32(..200).to_string(),
        };
        let [a, b] = [part(), part()];
        let value = match rng.u8(..12) {
            0 => format!("(vector {a} 0 {b})"),
            1 => format!("(keep {a})"),
            2 => format!(
                "(let ((t (make-equal-hash-table))) (hash-table-set! t 1 {a}) (hash-table-set! t 2 {b}) t)"
            ),
            3 => format!("(cons-stream {a} {b})"),
            4 => format!("(lambda () {a})"),
            9 => format!("(pair-of {a})"),
            10 => format!("((lambda (p) (let* ((q p) (r {b})) 0)) {a})"),
            11 => format!("(cons {a} (iota {}))", rng.u8(..20)),
            kind => {
                pairs.push(index);
                format!("({} {a} {b})", if kind < 7 { "cons" } else { "list" })
            }
        };
        text += &format!("\n(define v{index} {value})");
    }
    for pair in pairs {
        if let Some(setter) = ["set-car!", "set-cdr!"].get(rng.usize(..5)) {
            text += &format!("\n({setter} v{pair} v{})", rng.usize(..count));
        }
    }
    text + &format!("\n(stop v{} v{})", rng.usize(..count), rng.usize(..count))
}

/// The frames that a graph draws or names.
fn frames_named(graph: &Graph) -> Vec<u64> {
    let each = graph.frames.iter().flat_map(|it| it.finished.iter().copied().chain([it.number]));
    Vec::from_iter(std::collections::BTreeSet::from_iter(each))
}

#[test]
fn no_boxes_overlap_and_every_arrow_ends_at_its_target() {
    let seeds = fuzz_cases(300);
    let mut followed = 0;
    let (mut on_screen, mut on_slide) = (0, 0);
    for seed in seeds.clone() {
        let mut rng = Rng::with_seed(seed);
        let graph = graphs(&loader("scm", &heap_program(&mut rng))).pop().unwrap();
        let window = Size { width: rng.i32(40..120), height: rng.i32(10..50) };
        let folds = graph.folds();
        for (slack, count) in [(0, 0), (0, rng.usize(..=folds.len())), (1, folds.len()), (2, 0)] {
            let folded = graph.folded(&folds[..count]);
            assert_eq!(frames_named(&folded), frames_named(&graph));
            let arrangement = arrange(&folded, window, slack);
            check_boxes(&folded, &arrangement);
            let drawing = shapes::draw(&folded, &arrangement);
            if drawing.arrows_left_out == 0 {
                followed += check_reading(&folded, &arrangement, &drawing);
            }
        }
        on_screen += u64::from(draw(&graph, window).arrows_left_out > 0);
        on_slide += u64::from(draw(&graph, Size { height: 160, ..window }).arrows_left_out > 0);
    }
    assert!(followed > 20 * seeds.end as usize, "{followed}");
    // A screen has less time to search for routes, and its title counts the arrows that it lacks.
    assert!(on_screen <= seeds.end / 25 && on_slide <= seeds.end / 100, "{on_screen}, {on_slide}");
}

#[test]
fn a_frame_stays_where_it_is_while_calls_come_and_go() {
    for name in ["counter.scm", "bank-account.scm", "lesson-2-closures.scm"] {
        let mut corners = std::collections::HashMap::new();
        for graph in graphs(&loader("scm", bundled::named(name).unwrap().text)) {
            for placed in arrange(&graph.folded(&[]), Size { height: 200, ..WINDOW }, 0).things {
                let NodeRef::Frame(index) = placed.thing else { continue };
                let corner = placed.area.corner();
                let frame = &graph.frames[index];
                assert_eq!(
                    *corners.entry(frame.number).or_insert(corner),
                    corner,
                    "{name}: {}",
                    frame.name
                );
            }
        }
    }
}

/// The bundled interpreters. Their grammars and syntax trees fill a screen, so their diagrams scroll.
pub const TALL: [&str; 2] = ["sigma-language.rkt", "two-scopes.sml"];

#[test]
fn the_frames_of_the_examples_fit_the_window() {
    for example in bundled::all().into_iter().filter(|example| !TALL.contains(&example.name)) {
        for graph in graphs(&loader(example.extension(), example.text)).iter().take(100) {
            let folds = graph.folds();
            let folded = graph.folded(&folds[..folds_needed(graph, &folds, WINDOW)]);
            for placed in arrange(&folded, WINDOW, 0).things {
                let is_inside =
                    placed.area.right < WINDOW.width && placed.area.bottom < WINDOW.height;
                assert!(
                    is_inside || matches!(placed.thing, NodeRef::Object(_)),
                    "{}",
                    example.name
                );
            }
        }
    }
}

#[test]
fn a_frame_that_has_finished_never_comes_back() {
    let in_flight = [
        "(define (mk n) (lambda (x) (+ x n))) (map (lambda (f) (f 1)) (list (mk 6) (mk 7)))",
        "(define (from n) (cons-stream n (from (+ n 1)))) (stream-cdr (stream-cdr (from 0)))",
        "(force (let ((y 2)) (delay y)))",
        "(define (f n) (define (g) n) g) ((f 1))",
    ];
    let generated =
        ["scm", "ml", "eopl"].into_iter().flat_map(|extension| generate::programs(extension, 40));
    for program in in_flight.map(|text| loader("scm", text)).into_iter().chain(generated) {
        let mut finished = std::collections::HashSet::new();
        for (step, graph) in graphs(&program).iter().enumerate() {
            let (over, live): (Vec<_>, Vec<_>) =
                graph.frames.iter().partition(|frame| frame.standing == Standing::Finished);
            finished.extend(over.iter().map(|frame| frame.number));
            for frame in live {
                assert!(
                    !finished.contains(&frame.number),
                    "{} at {step}:\n{}",
                    frame.name,
                    program.file.text
                );
            }
            finished.extend(graph.frames.iter().flat_map(|frame| frame.finished.iter().copied()));
        }
    }
}

#[test]
fn a_queue_is_one_row_from_its_first_item_on() {
    let text = "
        (define line (cons '() '()))
        (define (add! item)
          (let ((cell (list item)))
            (if (null? (car line)) (set-car! line cell) (set-cdr! (cdr line) cell))
            (set-cdr! line cell)))
        (add! 'a)";
    let has_row = |text: &str, row: &str| {
        last_picture(text, Format::Text)
            .lines()
            .any(|line| line.trim_start_matches(['│', '╰', '─', '╯', ' ']).starts_with(row))
    };
    assert!(has_row(text, "[a|╱]"));
    assert!(has_row(&format!("{text} (add! 'b) (add! 'c)"), "[a|●]─▶[b|●]─▶[c|╱]"));
}

#[test]
fn a_programs_text_stays_text() {
    let text = "(define s \"</text>&\\\\input{x}%$\u{1b}\u{202e}\u{ffff}\")";
    let svg = last_picture(text, Format::Svg);
    assert!(
        svg.contains("&lt;/text&gt;&amp;") && !svg.contains(['\u{1b}', '\u{202e}', '\u{ffff}'])
    );
    let tikz = last_picture(text, Format::Tikz);
    assert!(tikz.contains(r"{\char92}input{\char123}x{\char125}{\char37}{\char36}"), "{tikz}");
    assert!(!last_picture(text, Format::Text).contains(['\u{1b}', '\u{202e}']));
}
