//! Jumps and searches in long runs.

use std::path::Path;

use crate::peers::{FIB, PROGRAMS};
use crate::process::{batch, best, once, percentile};

pub fn jumps(folder: &Path) {
    const JUMPS: usize = 300;
    let longer = |index: usize, from, to| (PROGRAMS[index].0, PROGRAMS[index].1.replace(from, to));
    crate::table(&[
        "A jump to a random step",
        "Steps",
        "Run",
        "Mean jump",
        "99th percentile",
        "Peak memory",
    ]);
    for (name, text) in
        [longer(0, "32", "34"), longer(2, "1200", "2700"), longer(3, "3000000", "6000000")]
    {
        let steps = once(folder, &batch(folder, &text, &["goto end", "state"])).state(0)["step"]
            .as_u64()
            .unwrap();
        let mut rng = fastrand::Rng::with_seed(1);
        let targets: Vec<_> =
            [steps].into_iter().chain((0..JUMPS).map(|_| rng.u64(..steps))).collect();
        let commands: Vec<_> =
            targets.iter().map(|step| format!("goto {step}\nprint (runtime)")).collect();
        let run = once(folder, &batch(folder, &text, &commands));
        for (step, (_, line)) in targets.iter().zip(&run.lines) {
            assert_eq!(*line, format!("(runtime) = {}", step + 1));
        }
        let (whole, mut times): (_, Vec<_>) =
            (run.lines[0].0, run.lines.windows(2).map(|pair| pair[1].0 - pair[0].0).collect());
        let share = |seconds: f64| format!("{:.2} ms (1/{:.0})", seconds * 1e3, whole / seconds);
        let (mean, worst) =
            (share(times.iter().sum::<f64>() / JUMPS as f64), share(percentile(&mut times, 0.99)));
        println!(
            "| {name} | {:.0} M | {whole:.2} s | {mean} | {worst} | {:.0} MiB |",
            steps as f64 / 1e6,
            run.peak_mib
        );
    }
}

pub fn searches(folder: &Path) {
    let text = format!("(define (unused n)\n(set! unused n))\n{FIB}");
    let time = |commands: &[&str]| {
        let run = best(folder, &batch(folder, &text, commands));
        assert!(run.lines.iter().any(|(_, line)| line == "answer = 2178309"), "{commands:?}");
        run.lines[1].0 - run.lines[0].0
    };
    let plain = time(&["print 0", "continue", "print answer"]);
    crate::table(&["Across fib, never stopping", "continue", "reverse-continue"]);
    for stop in ["break 2", "break unused", "watch unused"] {
        let forward = time(&[stop, "print 0", "continue", "print answer"]);
        let backward = time(&[stop, "goto end", "print answer", "reverse-continue", "print 0"]);
        println!("| `{stop}` | {:.2}× a plain run | {:.2}× |", forward / plain, backward / plain);
    }
}
