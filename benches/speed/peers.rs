//! stepex against other Schemes, and against DrRacket's stepper.

use std::fs;
use std::path::Path;

use crate::process::{Run, STEPEX, batch, best, best_in_turn, once};

pub const FIB: &str = include_str!("programs/fib.scm");

/// Each defines `answer`.
pub const PROGRAMS: [(&str, &str, &str); 4] = [
    ("fib", FIB, "2178309"),
    ("tak", include_str!("programs/tak.scm"), "18"),
    ("lists and closures", include_str!("programs/lists.scm"), "270660300000"),
    ("assignment", include_str!("programs/assignment.scm"), "4500001500000"),
];

struct Peer {
    name: &'static str,
    command: &'static [&'static str],
    /// An expression that reads a clock, in milliseconds.
    clock: &'static str,
}

const PEERS: [Peer; 4] = [
    Peer {
        name: "MIT Scheme",
        command: &["mit-scheme", "--quiet", "--load"],
        clock: "(* 1000 (runtime))",
    },
    Peer {
        name: "Guile",
        command: &["guile", "--no-auto-compile", "-s"],
        clock: "(/ (* 1000. (get-internal-real-time)) internal-time-units-per-second)",
    },
    Peer { name: "Petite Chez", command: &["petite", "--script"], clock: "(real-time)" },
    Peer {
        name: "Racket (compiles)",
        command: &["racket", "--load"],
        clock: "(current-inexact-milliseconds)",
    },
];

impl Peer {
    /// The program times itself, since a start-up can vary by more than the whole run takes.
    fn run(&self, folder: &Path, text: &str) -> Run {
        let clock = self.clock;
        let timed = format!(
            "(define started {clock}) {text} (display (- {clock} started)) (newline)
             (display answer) (newline) (exit)"
        );
        fs::write(folder.join("peer.scm"), timed).unwrap();
        let run = once(folder, &[self.command, &["peer.scm"]].concat());
        let (_, milliseconds) = &run.lines[run.lines.len() - 2];
        Run { seconds: milliseconds.parse::<f64>().unwrap() / 1e3, ..run }
    }
}

pub fn running(folder: &Path) {
    crate::table(
        &[&["To the end, history on", "Steps", "stepex"][..], &PEERS.map(|peer| peer.name)]
            .concat(),
    );
    for (name, text, answer) in PROGRAMS {
        let mut peers = best_in_turn(PEERS.len() + 1, |index| match PEERS.get(index) {
            Some(peer) => peer.run(folder, text),
            None => once(folder, &batch(folder, text, &["goto end", "state", "print answer"])),
        });
        let own = peers.remove(PEERS.len());
        assert_eq!(own.last_line(), format!("answer = {answer}"));
        print!(
            "| {name} | {:.0} M | {:.2} s |",
            own.state(0)["step"].as_f64().unwrap() / 1e6,
            own.seconds
        );
        for peer in peers {
            assert_eq!(peer.last_line(), answer);
            print!(" {:.2} s ({:.2}×) |", peer.seconds, peer.seconds / own.seconds);
        }
        println!();
    }
}

pub fn stepper(folder: &Path) {
    fs::write(folder.join("fib.scm"), FIB.replace("(define answer (fib 32))", "(fib 12)")).unwrap();
    let own = best(folder, &[STEPEX, "trace", "--json", "--model", "subst", "fib.scm"]);
    assert_eq!(own.state(own.lines.len() - 1)["value"], "144");

    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/speed/racket-stepper.rkt");
    let peer = once(folder, &["racket", script, "fib.scm"]);
    let (last_step, report) = (peer.state(peer.lines.len() - 2), peer.state(peer.lines.len() - 1));
    assert!(last_step["term"].as_str().unwrap().ends_with("144"));
    let seconds = report["cpu_seconds"].as_f64().unwrap();
    crate::table(&["Every substitution step as JSON", "stepex", "DrRacket's stepper"]);
    let (own_steps, ratio) = (own.lines.len() - 1, seconds / own.seconds);
    println!(
        "| (fib 12) | {own_steps} steps in {:.1} ms | {} steps in {seconds:.1} s ({ratio:.0}×) |",
        own.seconds * 1e3,
        report["steps"]
    );
}
