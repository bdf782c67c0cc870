//! A game of 50 moving shapes: what playing it costs, and going to an event of a long one.

use std::fs;
use std::path::Path;
use std::time::Instant;

use crate::process::percentile;
use crate::screen::peak_mib;
use crate::terminal::{END, Terminal};

const GAME: &str = "shapes.rkt";
const SIZE: (u16, u16) = (120, 40);
/// Ten seconds, and ten minutes, of a clock that keeps its rate.
const TICKS_TIMED: u64 = 280;
const TICKS_OF_A_LONG_GAME: u64 = 16_800;

fn event_shown(screen: &vt100::Screen) -> Option<u64> {
    let text = screen.contents();
    text.split_once("after event ")?.1.split_once(':')?.0.replace(',', "").parse().ok()
}

/// The seconds for which the process has had a core.
fn seconds_busy(terminal: &Terminal) -> f64 {
    const CLOCK_TICKS_A_SECOND: f64 = 100.0;
    let path = format!("/proc/{}/stat", terminal.child.process_id().unwrap());
    let fields = fs::read_to_string(path).unwrap();
    let user_and_system = fields.split(' ').skip(13).take(2);
    user_and_system.map(|it| it.parse::<f64>().unwrap()).sum::<f64>() / CLOCK_TICKS_A_SECOND
}

pub fn playing(folder: &Path) {
    fs::write(folder.join(GAME), include_str!("programs/shapes.rkt")).unwrap();
    crate::table(&["Playing 50 shapes", "Ticks a second", "Share of one core"]);
    for model in ["env", "subst"] {
        let mut terminal = Terminal::open(folder, &["--model", model, GAME], SIZE);
        terminal.wait_for("step 0").press("a").wait_for("after event");
        let (start, busy) = (Instant::now(), seconds_busy(&terminal));
        for tick in 1..=TICKS_TIMED + 1 {
            terminal.wait_until("the next tick", |screen| event_shown(screen) >= Some(tick));
        }
        let seconds = start.elapsed().as_secs_f64();
        let (rate, share) =
            (TICKS_TIMED as f64 / seconds, (seconds_busy(&terminal) - busy) / seconds);
        println!("| a terminal, {model} | {rate:.1} | {:.0}% |", share * 100.0);
    }
    let report = crate::browser::report(folder, "playing.mjs", &[GAME]);
    let [rate, share] = ["rate", "share"].map(|key| report[key].as_f64().unwrap());
    println!("| Chromium, all its processes | {rate:.1} | {:.0}% |\n", share * 100.0);

    fs::write(folder.join("events"), format!("tick {TICKS_OF_A_LONG_GAME}")).unwrap();
    let mut terminal = Terminal::open(folder, &["--events", "events", GAME], SIZE);
    terminal.wait_for("step 0").press(END).wait_for("needs an event");
    let mut rng = fastrand::Rng::with_seed(1);
    let jump = |_| {
        let event = rng.u64(1..TICKS_OF_A_LONG_GAME);
        let line = format!("goto event {event}");
        terminal.press(&format!(":{line}")).wait_for(&line);
        let start = Instant::now();
        terminal.press("\r").wait_until("that event", |screen| event_shown(screen) == Some(event));
        start.elapsed().as_secs_f64() * 1e3
    };
    let mut times: Vec<_> = (0..200).map(jump).collect();
    let [median, worst] = [0.5, 1.0].map(|share| percentile(&mut times, share));
    crate::table(&["`goto event`, to the screen", "Median of 200", "Worst", "Peak memory"]);
    println!(
        "| after ten minutes | {median:.0} ms | {worst:.0} ms | {:.0} MiB |",
        peak_mib(&terminal)
    );
}
