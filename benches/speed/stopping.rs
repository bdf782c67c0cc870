//! From Ctrl-C, in a run that has slow steps, to the whole screen of the place where it stopped.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use crate::process::percentile;
use crate::terminal::Terminal;

const STOPS: u32 = 20;

/// Each program builds its data, and then goes on for ever. The stops are spread over the time
/// that the building takes, and as long again.
const CASES: [(&str, &str); 5] = [
    (
        "a list of 256 MiB",
        "(define (grow n l) (if (= n 0) (spin l) (grow (- n 1) (cons n l)))) (grow 8000000 '())",
    ),
    (
        "calls waiting, 256 MiB",
        "(define (down n) (if (= n 0) (spin 0) (+ 1 (down (- n 1))))) (down 2400000)",
    ),
    ("a vector of 256 MiB", "(spin (make-vector 16000000 0))"),
    ("`reverse` of 128 MiB", "(spin (reverse (iota 4000000)))"),
    ("`gcd` of a million digits", "(spin (gcd (expt 3 2000000) (+ 1 (expt 7 1100000))))"),
];

fn started(folder: &Path, keys: &str) -> Terminal {
    let mut terminal = Terminal::open(folder, &["slow.scm"], (120, 40));
    terminal.wait_for("step 0").press(keys);
    terminal
}

pub fn stopping(folder: &Path) {
    crate::table(&["Ctrl-C to screen, while making", "Which takes", "Median", "Worst"]);
    for (name, text) in CASES {
        fs::write(folder.join("slow.scm"), format!("(define (spin x) (spin x))\n{text}")).unwrap();
        let start = Instant::now();
        started(folder, ":break spin\rc").wait_for("Breakpoint 1");
        let building = start.elapsed();

        let stop = |index| {
            let mut terminal = started(folder, "c");
            std::thread::sleep(Duration::from_millis(20) + 2 * building * index / STOPS);
            let start = Instant::now();
            terminal.press("\x03").wait_for("Stopped");
            start.elapsed().as_secs_f64() * 1e3
        };
        let mut times: Vec<_> = (0..STOPS).map(stop).collect();
        let [median, worst] = [0.5, 1.0].map(|fraction| percentile(&mut times, fraction));
        println!("| {name} | {:.1} s | {median:.0} ms | {worst:.0} ms |", building.as_secs_f64());
    }
}
