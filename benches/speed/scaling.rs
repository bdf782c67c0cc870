//! What ten times the size costs.

use std::fs;
use std::path::Path;
use std::time::Instant;

use crate::process::{Run, batch, best_in_turn, once};
use crate::terminal::Terminal;

/// Makes a program of a given size, whose value is that size.
type Family = fn(usize) -> String;

const FAMILIES: [(&str, usize, Family); 9] = [
    ("steps (turns of a loop)", 1_000_000, |n| format!("(do ((i 0 (+ i 1))) ((= i {n}) i))")),
    ("live data (pairs)", 300_000, |n| {
        format!("(do ((i 0 (+ i 1)) (l '() (cons i l))) ((= i {n}) (length l)))")
    }),
    ("live data (calls waiting)", 200_000, |n| {
        format!("(let up ((i {n})) (if (= i 0) 0 (+ 1 (up (- i 1)))))")
    }),
    ("captures, each as deep as there are many", 100_000, |n| {
        let count = format!("(do ((i 0 (call/cc (lambda (k) (k (+ i 1)))))) ((= i {n}) i))");
        format!("(let down ((depth {n})) (if (= depth 0) {count} (+ 0 (down (- depth 1)))))")
    }),
    ("source (definitions)", 10_000, |n| {
        (1..=n).map(|i| format!("(define (f{i} x) (+ x {i}))\n")).collect::<String>()
            + &format!("(f{n} 0)")
    }),
    ("calls of eval, each on a new text", 1000, |n| {
        format!("(do ((i 0 (eval (list '+ i 1) user-initial-environment))) ((= i {n}) i))")
    }),
    ("text that sllgen parses (tokens)", 20_000, |n| {
        let parser =
            r#"(sllgen:make-string-parser '() '((row ((arbno one)) list) (one ("a") list)))"#;
        format!("#lang eopl (length (car ({parser} (make-string {n} #\\a))))")
    }),
    ("text of a regular expression (matches)", 50_000, |n| {
        format!(r#"#lang racket (length (regexp-match* #px"\\w(?=.|$)" (make-string {n} #\a)))"#)
    }),
    ("nesting (lets)", 990, |n| {
        format!("(let ((x 0)) {} x {})", "(let ((x (+ x 1))) ".repeat(n), ")".repeat(n))
    }),
];

const COMMANDS: [&str; 8] =
    ["step", "state", "model subst", "state", "goto end", "back", "step", "state"];

pub fn tenfold(folder: &Path) {
    crate::table(&["Ten times the", "From", "Time", "Memory"]);
    for (name, size, family) in FAMILIES {
        let run = |size: usize| {
            let run = once(folder, &batch(folder, &family(size), &COMMANDS));
            assert_eq!(run.state(2)["value"], size.to_string());
            run
        };
        // The best of five short runs would be a lucky moment, which no long run can have.
        let mean_of_ten = || {
            let mut runs: Vec<_> = (0..10).map(|_| run(size)).collect();
            let seconds = runs.iter().map(|run| run.seconds).sum::<f64>() / 10.0;
            Run { seconds, ..runs.remove(0) }
        };
        let bests =
            best_in_turn(2, |index| if index == 0 { mean_of_ten() } else { run(10 * size) });
        let (small, large) = (&bests[0], &bests[1]);
        let (time, memory) = (large.seconds / small.seconds, large.peak_mib / small.peak_mib);
        println!(
            "| {name} | {size} | {time:.1}×, to {:.2} s | {memory:.1}×, to {:.0} MiB |",
            large.seconds, large.peak_mib
        );
    }
}

pub fn scope_view(folder: &Path) {
    const TRIES: usize = 5;
    crate::table(&["The scope view of 3,000 nested lets, against 300", "Time", "Memory"]);
    for (name, gap) in [("on one line", " "), ("one a line", "\n")] {
        let [small, large] = [300, 3000].map(|depth| {
            let binders: String = (0..depth).map(|i| format!("(let ((x{i} {i})){gap}")).collect();
            let text = format!("{binders}x0{}", ")".repeat(depth));
            let tries = (0..TRIES).map(|_| open_scope_view(folder, &text));
            tries.min_by(|one, other| one.seconds.total_cmp(&other.seconds)).unwrap()
        });
        let (time, memory) = (large.seconds / small.seconds, large.peak_mib / small.peak_mib);
        println!(
            "| {name} | {time:.1}×, to {:.2} s | {memory:.1}×, to {:.0} MiB |",
            large.seconds, large.peak_mib
        );
    }
}

struct Cost {
    seconds: f64,
    peak_mib: f64,
}

fn open_scope_view(folder: &Path, text: &str) -> Cost {
    fs::write(folder.join("nest.scm"), text).unwrap();
    let mut terminal = Terminal::open(folder, &["nest.scm"], (120, 40));
    terminal.wait_for("step 0 of");
    let start = Instant::now();
    terminal.press("s").wait_for("Selected");
    Cost { seconds: start.elapsed().as_secs_f64(), peak_mib: crate::screen::peak_mib(&terminal) }
}
