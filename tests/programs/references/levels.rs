//! Racket as the judge of the tables of the teaching levels and of checks.

use super::*;
use crate::checks::TABLES;
use crate::levels::{LEVELS, PROGRAMS};

#[test]
#[ignore = "needs Racket"]
fn racket_gives_each_program_the_fate_in_the_table() {
    let at_each_level = |(program, _)| LEVELS.map(|level| format!("#lang {level} {program}"));
    let programs: Vec<_> = rows(PROGRAMS).flat_map(at_each_level).collect();
    let fates = answers_of(&mut racket("levels.rkt"), &programs);
    let letters = rows(PROGRAMS).flat_map(|(_, expected)| expected.chars().take(LEVELS.len()));

    let mut wrong = vec![];
    for ((program, fate), letter) in programs.iter().zip(fates).zip(letters) {
        let expected = match letter {
            'R' | '?' => "refused",
            'E' => "error",
            _ => "runs",
        };
        if fate != expected {
            wrong.push(format!("{program} => {fate}"));
        }
    }
    assert!(wrong.is_empty(), "Racket says:\n{}", wrong.join("\n"));
}

#[test]
#[ignore = "needs Racket"]
fn racket_gives_each_check_the_verdict_in_the_table() {
    let checks =
        TABLES.iter().flat_map(|&(header, table)| rows(table).map(move |row| (header, row)));
    let (programs, expected): (Vec<_>, Vec<_>) =
        checks.map(|(header, (check, verdict))| (format!("{header} {check}"), verdict)).unzip();
    let fates = answers_of(&mut racket("levels.rkt"), &programs);
    let verdicts = programs.iter().zip(expected).zip(fates);
    let wrong: Vec<_> = verdicts
        .filter(|((_, expected), fate)| (*expected == "pass") != (fate == "runs"))
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}
