//! What ten times the size costs.

use std::path::Path;

use crate::process::{batch, best};

/// Makes a program of a given size, whose value is that size.
type Family = fn(usize) -> String;

const FAMILIES: [(&str, usize, Family); 5] = [
    ("steps (turns of a loop)", 1_000_000, |n| format!("(do ((i 0 (+ i 1))) ((= i {n}) i))")),
    ("live data (pairs)", 300_000, |n| {
        format!("(do ((i 0 (+ i 1)) (l '() (cons i l))) ((= i {n}) (length l)))")
    }),
    ("live data (calls waiting)", 200_000, |n| {
        format!("(let up ((i {n})) (if (= i 0) 0 (+ 1 (up (- i 1)))))")
    }),
    ("source (definitions)", 10_000, |n| {
        (1..=n).map(|i| format!("(define (f{i} x) (+ x {i}))\n")).collect::<String>()
            + &format!("(f{n} 0)")
    }),
    ("nesting (lets)", 990, |n| {
        format!("(let ((x 0)) {} x {})", "(let ((x (+ x 1))) ".repeat(n), ")".repeat(n))
    }),
];

pub fn tenfold(folder: &Path) {
    crate::table(&["Ten times the", "From", "Time", "Memory"]);
    for (name, size, family) in FAMILIES {
        let [small, large] = [size, 10 * size].map(|size| {
            let run = best(
                folder,
                &batch(
                    folder,
                    &family(size),
                    &["step", "state", "model subst", "state", "goto end", "back", "step", "state"],
                ),
            );
            assert_eq!(run.state(2)["value"], size.to_string());
            run
        });
        let (time, memory) = (large.seconds / small.seconds, large.peak_mib / small.peak_mib);
        println!(
            "| {name} | {size} | {time:.1}×, to {:.2} s | {memory:.1}×, to {:.0} MiB |",
            large.seconds, large.peak_mib
        );
    }
}
