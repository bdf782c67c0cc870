//! From a key, or from starting the process, to the drawn screen.

use std::fs;
use std::path::Path;
use std::time::Instant;

use crate::peers::FIB;
use crate::process::percentile;
use crate::terminal::{END, LEFT, RIGHT, Terminal};

const SIZE: (u16, u16) = (120, 40);
const PRESSES: usize = 300;

/// The step on the status line, unless a run is under way. That line is drawn after the panes.
fn step_shown(screen: &vt100::Screen) -> Option<u64> {
    let status = screen
        .rows(0, SIZE.0)
        .nth(usize::from(SIZE.1) - 2)
        .filter(|line| !line.contains("Running"))?;
    status.split_whitespace().nth(1)?.replace(',', "").parse().ok()
}

/// The milliseconds that each of many presses of a key takes.
fn presses(terminal: &mut Terminal, key: &str) -> Vec<f64> {
    let press = |_| {
        let before = step_shown(terminal.parser.screen()).unwrap();
        let (expected, start) =
            (if key == RIGHT { before + 1 } else { before - 1 }, Instant::now());
        terminal
            .press(key)
            .wait_until("the next step", |screen| step_shown(screen) == Some(expected));
        start.elapsed().as_secs_f64() * 1e3
    };
    (0..PRESSES).map(press).collect()
}

pub fn keys(folder: &Path) {
    let deep = "(define (down n)\n  (if (= n 0) 0 (+ 1 (down (- n 1)))))\n(down 1100000)";
    let hoard =
        "(define (gather n l) (gather (+ n 1) (cons (list n (lambda () n)) l)))\n(gather 0 '())";
    let cases = [
        ("the middle of fib", "fib.scm", FIB, ":goto 20000000\r"),
        ("the same, in the diagram", "fib.scm", FIB, "d:goto 20000000\r"),
        ("the same, in the tree of calls", "fib.scm", FIB, "T:goto 20000000\r"),
        ("a long list of closures, in the diagram", "hoard.scm", hoard, "d:goto 100000\r"),
        ("the end of a sum of 10,000,000 terms", "sum.sgx", "(sigma i 1 10000000 (* i i))", END),
        ("a stack 3,000 deep", "deep.scm", deep, ":break down if (= n 1097000)\rc"),
        ("the same, in the diagram", "deep.scm", deep, "d:break down if (= n 1097000)\rc"),
        ("the same, in the tree of calls", "deep.scm", deep, "T:break down if (= n 1097000)\rc"),
        ("a stack a million deep", "deep.scm", deep, ":break down if (= n 90000)\rc"),
        ("the same, in the diagram", "deep.scm", deep, "d:break down if (= n 90000)\rc"),
        ("the same, in the tree of calls", "deep.scm", deep, "T:break down if (= n 90000)\rc"),
    ];
    crate::table(&["Key to screen, 99th percentile (worst)", "Model", "←", "→", "Peak memory"]);
    for ((name, file, text, keys), model) in
        cases.into_iter().flat_map(|case| [(case, "env"), (case, "subst")])
    {
        fs::write(folder.join(file), text).unwrap();
        let mut terminal = Terminal::open(folder, &["--model", model, file], SIZE);
        terminal.wait_for("step 0").press(keys).wait_until("a far step", |screen| {
            step_shown(screen) > Some(0) && screen.contents().contains("quit")
        });
        let times = [LEFT, RIGHT].map(|key| {
            let mut times = presses(&mut terminal, key);
            format!("{:.1} ms ({:.1})", percentile(&mut times, 0.99), percentile(&mut times, 1.0))
        });
        println!("| {name} | {model} | {} | {:.0} MiB |", times.join(" | "), peak_mib(&terminal));
    }
}

/// From the key `T` to the first screen, and to the one that has found the current call.
pub fn tree(folder: &Path) {
    let programs = [
        ("fib", "(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))\n(fib 34)"),
        (
            "a loop of tail calls",
            "(define (down n) (if (= n 0) 0 (down (- n 1))))\n(down 20000000)",
        ),
    ];
    crate::table(&[
        "The tree at step 100,000,000 of",
        "Opens in",
        "Has the current call in",
        "Peak memory grows by",
    ]);
    for (name, text) in programs {
        fs::write(folder.join("tree.scm"), text).unwrap();
        let mut terminal = Terminal::open(folder, &["tree.scm"], SIZE);
        terminal.wait_for("step 0").press(END).wait_for("Done.");
        terminal.press(":goto 100000000\r").wait_for("step 100,000,000").wait_for("quit");
        let memory_before = peak_mib(&terminal);
        let start = Instant::now();
        terminal.press("T").wait_for("Tree of calls");
        let opened = start.elapsed();
        terminal.wait_for("││ ▶ ");
        let [opened, found] = [opened, start.elapsed()].map(|time| time.as_secs_f64() * 1e3);
        println!(
            "| {name} | {opened:.0} ms | {found:.0} ms | {:.0} MiB |",
            peak_mib(&terminal) - memory_before
        );
    }
}

pub fn opening(folder: &Path) {
    let definitions: String = (0..250)
        .map(|n| {
            FIB.lines()
                .take(4)
                .map(|line| line.replace("fib", &format!("fib{n}")) + "\n")
                .collect::<String>()
        })
        .collect();
    fs::write(folder.join("long.scm"), definitions + "(fib249 30)").unwrap();
    crate::table(&["The first screen of 1,000 lines", "Median of 20", "Worst"]);
    for model in ["env", "subst"] {
        time_first_screen(folder, model, &["--model", model, "long.scm"]);
    }
}

/// Prints a row with the median and the worst of 20 openings.
pub fn time_first_screen(folder: &Path, label: &str, arguments: &[&str]) {
    let open = |_| {
        let start = Instant::now();
        let mut terminal = Terminal::open(folder, arguments, SIZE);
        terminal.wait_for("step 0");
        start.elapsed().as_secs_f64() * 1e3
    };
    let mut times: Vec<_> = (0..20).map(open).collect();
    let (median, worst) = (percentile(&mut times, 0.5), percentile(&mut times, 1.0));
    println!("| {label} | {median:.0} ms | {worst:.0} ms |");
}

pub fn peak_mib(terminal: &Terminal) -> f64 {
    let path = format!("/proc/{}/status", terminal.child.process_id().unwrap());
    let status = fs::read_to_string(path).unwrap();
    let kib = status.split("VmHWM:").nth(1).unwrap().split_whitespace().next().unwrap();
    kib.parse::<f64>().unwrap() / 1024.0
}
