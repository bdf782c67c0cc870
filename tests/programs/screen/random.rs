//! Random keys, mouse events and window sizes cause no panic, and one drawing settles the screen.

use fastrand::Rng;

use super::*;
use crate::fuzz_cases;
use stepex::debugger::commands;

fn random_input(rng: &mut Rng, area: Rect) -> Input {
    const OTHER_KEYS: [&str; 16] = [
        "Esc",
        "Esc",
        "Esc",
        "Enter",
        "Backspace",
        "Delete",
        "Ctrl-z",
        "Ctrl-y",
        "Ctrl-a",
        "Shift-←",
        "r",
        "(",
        ")",
        "1",
        "界",
        "\"",
    ];
    // The hints have buttons that save and leave.
    let y = Some(rng.u16(..=area.height)).filter(|y| y + 1 != area.height);
    let at = Position::new(rng.u16(..=area.width), y.unwrap_or(area.height));
    // Saving would write files.
    let bound = commands::bindings()
        .map(|(_, binding)| binding.key.to_string())
        .filter(|key| !["Ctrl-S", "W", "O", "q", "E"].contains(&key.as_str()));
    let name = &rng.choice(bound.chain(OTHER_KEYS.map(String::from)).collect::<Vec<_>>()).unwrap();
    match rng.u8(..20) {
        0 => Input::Paste("(a\r\n\t\u{1b}é".into()),
        1..4 => Input::Click(Click { at, is_drag: rng.bool(), has_shift: rng.bool() }),
        4..6 => Input::Wheel(Wheel { at, rows: rng.isize(-3..=3), columns: rng.isize(-9..=9) }),
        6 if rng.bool() => Input::Untype,
        _ => {
            Input::Key(key(name).unwrap_or_else(|| Key::Char(name.chars().next().unwrap()).into()))
        }
    }
}

#[test]
fn random_input_at_random_sizes() {
    let examples = bundled::all();
    for seed in fuzz_cases(90) {
        let (mut rng, example) = (Rng::with_seed(seed), examples[seed as usize % examples.len()]);
        let mut program = loader(example.extension(), example.text);
        program.options.limits.steps = 3000;
        let mut screen = Screen::with(program, (80, 24), |launch| {
            launch.compare = (seed % 7 == 0).then_some(Aspect::Pass)
        });
        for _ in 0..250 {
            if rng.u8(..12) == 0 {
                let is_tiny = rng.bool();
                screen.host.0 = Rect::new(
                    0,
                    0,
                    rng.u16(..if is_tiny { 20 } else { 140 }),
                    rng.u16(..if is_tiny { 8 } else { 45 }),
                );
            }
            let input = random_input(&mut rng, screen.host.0);
            println!("seed {seed}, {}: {input:?}", screen.host.0);
            screen.send(input);
            // Each drawing of the tree of calls works on it for a time, so it must be finished first.
            if screen.app.shows_calls() {
                screen.finish_work();
            }
            let text = screen.text();
            assert!(!text.contains('\u{1b}'));
            screen.app.draw(screen.host.0);
            assert_eq!(text, screen.text(), "a second drawing differs");
        }
    }
}
