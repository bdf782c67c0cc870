//! A drawing is read as a person would read it, from its characters, and must say what the graph does.

use fastrand::Rng;

use crate::{each_state, fuzz_cases, generate, loader};
use stepex::diagram::arrange::{Arrangement, arrange};
use stepex::diagram::geometry::Heading::{self, Down, Left, Right, Up};
use stepex::diagram::things::{NodeRef, Placed, Shown, shown};
use stepex::diagram::{Area, Drawing, Format, Point, Size, draw, picture, shapes, text};
use stepex::files::bundled;
use stepex::lang::Loader;
use stepex::machine::Model;
use stepex::view::graph::Graph;
use stepex::view::graph::{Object, Tidying, graph};

const WINDOW: Size = Size { width: 74, height: 35 };

fn graphs(program: &Loader) -> Vec<Graph> {
    each_state(program, Model::Env, |viewer, machine, last_step| {
        graph(viewer, machine, last_step, &Tidying::default())
    })
}

fn last_picture(text: &str, format: Format) -> String {
    picture(graphs(&loader("scm", text)).last().unwrap(), format)
}

struct Reader<'a> {
    rows: Vec<Vec<text::Glyph<'a>>>,
    arrangement: &'a Arrangement,
}

impl Reader<'_> {
    fn symbol(&self, point: Point) -> &str {
        let row = self.rows.get(point.y as usize);
        row.and_then(|row| row.get(point.x as usize)).map_or(" ", |glyph| glyph.symbol)
    }

    fn has_arm(&self, point: Point, side: Heading) -> bool {
        let symbols = match side {
            Up => "│╰╯├┤┴┼",
            Right => "─╰╭├┴┬┼",
            Down => "│╭╮├┤┬┼",
            Left => "─╯╮┤┴┬┼",
        };
        self.symbol(point).chars().any(|symbol| symbols.contains(symbol))
    }

    fn head_at(&self, point: Point) -> Option<Heading> {
        let index = ["▲", "▶", "▼", "◀"].iter().position(|&head| head == self.symbol(point))?;
        Some(Heading::ALL[index])
    }

    fn is_on_outline(&self, point: Point) -> bool {
        self.arrangement
            .things
            .iter()
            .filter(|placed| matches!(placed.thing, NodeRef::Frame(_)))
            .any(|placed| {
                placed.area.contains(point)
                    && !placed.area.widened(-1, -1).contains(point)
                    && placed.leg.is_none()
            })
    }

    /// The arrowheads at the ends of the line that leaves `from` toward `heading`.
    fn heads(&self, from: Point, heading: Heading) -> Vec<Point> {
        let point = from.next(heading);
        match self.symbol(point) {
            "┼" => self.heads(point, heading),
            _ if self.head_at(point).is_some() => vec![point],
            // This is where another arrow to the same target starts.
            _ if self.is_on_outline(point) || !self.has_arm(point, heading.reversed()) => vec![],
            _ => {
                let onward = Heading::ALL
                    .into_iter()
                    .filter(|&side| side != heading.reversed() && self.has_arm(point, side));
                onward.flat_map(|side| self.heads(point, side)).collect()
            }
        }
    }

    fn heads_from_dot(&self, dot: Point) -> Vec<Point> {
        let from_side = |side: Heading| {
            let is_wall = matches!((side, self.symbol(dot.next(side))), (Right, "]") | (Left, "("));
            let edge = if is_wall { dot.next(side) } else { dot };
            let next = edge.next(side);
            let leads_away =
                self.has_arm(next, side.reversed()) || self.head_at(next) == Some(side);
            if leads_away { self.heads(edge, side) } else { vec![] }
        };
        Heading::ALL.into_iter().flat_map(from_side).collect()
    }

    fn points_at(&self, head: Point, target: NodeRef) -> bool {
        let beyond = head.next(self.head_at(head).unwrap());
        let placed =
            |thing| self.arrangement.things.iter().find(|placed| placed.thing == thing).unwrap();
        if let NodeRef::Object(object) = target
            && let Some((frame, slot)) = self.arrangement.homes[object]
        {
            return placed(NodeRef::Frame(frame)).slots[slot].widened(1, 0).contains(beyond);
        }
        areas(placed(target)).any(|area| area.contains(beyond))
    }
}

fn areas(placed: &Placed) -> impl Iterator<Item = Area> {
    [placed.area].into_iter().chain(placed.leg)
}

/// The dots of a thing, each with what it must lead to.
fn dots(graph: &Graph, reader: &Reader, placed: &Placed) -> Vec<(Point, NodeRef)> {
    let frame = |number| {
        NodeRef::Frame(graph.frames.iter().position(|frame| frame.number == number).unwrap())
    };
    match placed.thing {
        NodeRef::Object(index) if let Object::Code { frame: kept, .. } = graph.objects[index] => {
            vec![(placed.area.corner().plus(1, 0), frame(kept))]
        }
        NodeRef::Object(index) if let Object::Boxes { .. } = graph.objects[index] => {
            let points: Vec<_> =
                placed.area.points().filter(|&point| reader.symbol(point) == "●").collect();
            let targets = graph.objects[index].targets();
            assert_eq!(points.len(), targets.len());
            points.into_iter().zip(targets.into_iter().map(NodeRef::Object)).collect()
        }
        holder => {
            let dot = |(position, room): (usize, &Area)| match shown(
                graph,
                &reader.arrangement.homes,
                holder,
                position,
            ) {
                Shown::Dot(object) => {
                    Some((Point { x: room.right, y: room.top }, NodeRef::Object(object)))
                }
                _ => None,
            };
            placed.slots.iter().enumerate().filter_map(dot).collect()
        }
    }
}

/// Checks that each arrow, read from the characters, ends at its target. Gives their number.
fn check_reading(graph: &Graph, arrangement: &Arrangement, drawing: &Drawing) -> usize {
    let picture = text::plain(drawing);
    let reader = Reader { rows: text::rows(drawing), arrangement };
    let mut followed = 0;
    for placed in &arrangement.things {
        let mut arrows: Vec<_> = dots(graph, &reader, placed)
            .into_iter()
            .map(|(dot, target)| (dot, reader.heads_from_dot(dot), target))
            .collect();
        if let NodeRef::Frame(index @ 1..) = placed.thing {
            let parent = graph
                .frames
                .iter()
                .position(|frame| Some(frame.number) == graph.frames[index].parent);
            let start = placed.area.corner().plus(2, 0);
            arrows.push((start, reader.heads(start, Up), NodeRef::Frame(parent.unwrap())));
        }
        for (start, heads, target) in arrows {
            let is_right = matches!(heads[..], [head] if reader.points_at(head, target));
            assert!(
                is_right,
                "the arrow from {start:?} ends at {heads:?}, not at {target:?}:\n{picture}"
            );
            followed += 1;
        }
    }
    followed
}

fn check_boxes(graph: &Graph, arrangement: &Arrangement) {
    let inline = arrangement.homes.iter().flatten().count();
    assert_eq!(arrangement.things.len() + inline, graph.frames.len() + graph.objects.len());
    for (index, placed) in arrangement.things.iter().enumerate() {
        for other in &arrangement.things[..index] {
            assert_ne!(placed.thing, other.thing);
            assert!(!areas(placed).any(|area| areas(other).any(|other| area.overlaps(other))));
        }
    }
}

/// A program that builds shared and circular data, and closures over it, and ends inside a call.
fn heap_program(rng: &mut Rng) -> String {
    let mut text = String::from(
        "(define (keep a) (let ((b a)) (lambda () b)))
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
        let value = match rng.u8(..9) {
            0 => format!("(vector {a} 0 {b})"),
            1 => format!("(keep {a})"),
            2 => format!(
                "(let ((t (make-equal-hash-table))) (hash-table-set! t 1 {a}) (hash-table-set! t 2 {b}) t)"
            ),
            3 => format!("(cons-stream {a} {b})"),
            4 => format!("(lambda () {a})"),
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

#[test]
fn no_boxes_overlap_and_every_arrow_ends_at_its_target() {
    let seeds = fuzz_cases(300);
    let mut followed = 0;
    let mut incomplete = 0;
    for seed in seeds.clone() {
        let mut rng = Rng::with_seed(seed);
        let graph = graphs(&loader("scm", &heap_program(&mut rng))).pop().unwrap();
        let window = Size { width: rng.i32(40..120), height: rng.i32(10..50) };
        for slack in 0..=2 {
            let arrangement = arrange(&graph, window, slack);
            check_boxes(&graph, &arrangement);
            let drawing = shapes::draw(&graph, &arrangement);
            if drawing.arrows_left_out == 0 {
                followed += check_reading(&graph, &arrangement, &drawing);
            }
        }
        incomplete += u64::from(draw(&graph, window).arrows_left_out > 0);
    }
    println!("followed {followed} arrows; {incomplete} drawings leave some out");
    assert!(
        followed > 20 * seeds.end as usize && incomplete <= seeds.end / 100,
        "{followed}, {incomplete}"
    );
}

#[test]
fn a_frame_stays_where_it_is_while_calls_come_and_go() {
    for name in ["counter.scm", "bank-account.scm", "lesson-2-closures.scm"] {
        let mut corners = std::collections::HashMap::new();
        for graph in graphs(&loader("scm", bundled::named(name).unwrap().text)) {
            for placed in arrange(&graph, WINDOW, 0).things {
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
            for placed in arrange(graph, WINDOW, 0).things {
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
            for frame in &graph.frames {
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
