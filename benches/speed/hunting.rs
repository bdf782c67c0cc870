//! `why`, `coverage` and `watch-data`, beside a plain run of 100 million steps or more.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use crate::peers::PROGRAMS;
use crate::process::{Run, batch, best_in_turn, once};
use crate::terminal::Terminal;

/// A number goes from `start` to `kept` by way of five calls, which are spread over the work.
fn program(work: &str, call: &str) -> String {
    let definitions = work
        .lines()
        .take_while(|line| !line.starts_with("(define answer") && !line.starts_with("(spin"));
    let definitions = Vec::from_iter(definitions).join("\n");
    format!(
        "(define table (list 1 2))\n(define start (* 6 7))\n{definitions}\n\
         (define (relay x) {call} (car (list x)))\n\
         (define kept (relay (relay (relay (relay (relay start))))))"
    )
}

pub fn hunting(folder: &Path) {
    let work = [
        (PROGRAMS[0], "(fib 30)"),
        (PROGRAMS[2], "(rounds 540 0)"),
        (PROGRAMS[3], "(spin 1200000)"),
    ];
    crate::table(&[
        "Beside a plain run of",
        "Steps",
        "`why`",
        "Its memory",
        "Stopped in",
        "`coverage`",
        "`watch-data`",
    ]);
    for ((name, work, ..), call) in work {
        let text = program(work, call);
        // What is timed lies between the last two lines that print 0.
        let scripts: [&[&str]; 4] = [
            &["print 0", "goto end", "print 0", "state"],
            &["goto end", "print 0", "why kept", "print 0", "state"],
            &["print 0", "coverage", "print 0"],
            &["until 2", "watch-data table", "print 0", "continue", "print 0", "print kept"],
        ];
        let runs = best_in_turn(scripts.len(), |index| {
            once(folder, &batch(folder, &text, scripts[index]))
        });
        let [plain, why, coverage, watch] = &runs[..] else {
            panic!("there is a run for each script")
        };
        assert_eq!(why.state(why.lines.len() - 1)["redex"]["text"], "(* 6 7)");
        assert!(why.lines.iter().filter(|(_, line)| line.contains("  step ")).count() >= 10);
        assert_eq!(watch.last_line(), "kept = 42");
        let ratio = |run| timed(run) / timed(plain);
        println!(
            "| {name} | {:.0} M | {:.2}× | {:+.0} MiB | {:.0} ms | {:.2}× | {:.2}× |",
            plain.state(2)["step"].as_f64().unwrap() / 1e6,
            ratio(why),
            why.peak_mib - plain.peak_mib,
            time_to_stop(folder, &text) * 1e3,
            ratio(coverage),
            ratio(watch)
        );
    }
}

fn timed(run: &Run) -> f64 {
    let marks = Vec::from_iter(run.lines.iter().filter(|(_, line)| line == "0 = 0"));
    marks[1].0 - marks[0].0
}

/// The seconds from Ctrl-C, in the middle of `why`, to the screen.
fn time_to_stop(folder: &Path, text: &str) -> f64 {
    fs::write(folder.join("long.scm"), text).unwrap();
    let mut terminal = Terminal::open(folder, &["long.scm", "--ex", "goto end"], (120, 40));
    terminal.wait_for("Done").press("ykept\r");
    std::thread::sleep(Duration::from_millis(300));
    let start = Instant::now();
    terminal.press("\x03").wait_for("Stopped");
    start.elapsed().as_secs_f64()
}
