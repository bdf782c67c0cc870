//! Timing a process.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

pub const STEPEX: &str = env!("CARGO_BIN_EXE_stepex");

pub struct Run {
    pub seconds: f64,
    /// Each line of output, with the seconds at which it came.
    pub lines: Vec<(f64, String)>,
    pub peak_mib: f64,
}

/// Runs a command under GNU time, which reports its peak memory.
pub fn once(folder: &Path, words: &[&str]) -> Run {
    let (report, start) = (folder.join("peak"), Instant::now());
    let mut command = Command::new("time");
    command.args(["--format=%M", "--output"]).arg(&report).args(words).current_dir(folder);
    let mut child = command
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap_or_else(|_| panic!("GNU time is needed"));
    let lines = BufReader::new(child.stdout.take().unwrap()).lines();
    let lines = lines.map(|line| (start.elapsed().as_secs_f64(), line.unwrap())).collect();
    assert!(child.wait().unwrap().success(), "{words:?} failed");
    let seconds = start.elapsed().as_secs_f64();
    Run {
        seconds,
        lines,
        peak_mib: fs::read_to_string(report).unwrap().trim().parse::<f64>().unwrap() / 1024.0,
    }
}

/// The fastest of five runs.
pub fn best(folder: &Path, words: &[&str]) -> Run {
    best_in_turn(1, |_| once(folder, words)).remove(0)
}

/// The fastest of five runs of each of `count` things. They take turns, so that a slow spell of the
/// machine falls on them all.
pub fn best_in_turn(count: usize, run: impl Fn(usize) -> Run) -> Vec<Run> {
    let mut bests: Vec<Run> = (0..count).map(&run).collect();
    for _ in 1..5 {
        for (index, best) in bests.iter_mut().enumerate() {
            let next = run(index);
            if next.seconds < best.seconds {
                *best = next;
            }
        }
    }
    bests
}

/// The command line that runs debugger commands, with history on, on a Scheme text.
pub fn batch(folder: &Path, text: &str, commands: &[impl AsRef<str>]) -> [&'static str; 5] {
    fs::write(folder.join("program.scm"), text).unwrap();
    fs::write(
        folder.join("script"),
        commands.iter().map(AsRef::as_ref).collect::<Vec<_>>().join("\n"),
    )
    .unwrap();
    [STEPEX, "--batch", "program.scm", "-x", "script"]
}

impl Run {
    pub fn last_line(&self) -> &str {
        self.lines.last().map_or("", |(_, line)| line)
    }

    pub fn state(&self, line: usize) -> serde_json::Value {
        serde_json::from_str(&self.lines[line].1).unwrap()
    }
}

/// The value that `share` of the sample is at or below.
pub fn percentile(sample: &mut [f64], share: f64) -> f64 {
    sample.sort_by(f64::total_cmp);
    sample[((sample.len() as f64 * share).ceil() as usize).clamp(1, sample.len()) - 1]
}
