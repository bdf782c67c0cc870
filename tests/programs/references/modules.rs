//! Programs of several modules, beside Racket.

use super::{answers_of, racket};
use crate::generate::modules::{MIXED, program};
use crate::modules::{Files, PROGRAMS, files_of, with_files};
use crate::{fuzz_cases, interpreters, rows, run};

/// What Racket prints for each program. The last file of each is its main one.
fn answers_of_racket(programs: &[Files]) -> Vec<String> {
    let root = tempfile::tempdir().unwrap();
    let write = |(index, files): (usize, &Files)| {
        let folder = root.path().join(index.to_string());
        std::fs::create_dir(&folder).unwrap();
        files.iter().for_each(|(name, text)| std::fs::write(folder.join(name), text).unwrap());
        folder.join(&files.last().unwrap().0).display().to_string()
    };
    let paths = Vec::from_iter(programs.iter().enumerate().map(write));
    let ask = |paths| answers_of(&mut racket("modules.rkt"), paths);
    let (first, second) = paths.split_at(paths.len() / 2);
    std::thread::scope(|scope| {
        let second = scope.spawn(|| ask(second));
        [ask(first), second.join().unwrap()].concat()
    })
}

#[test]
#[ignore = "needs Racket"]
fn racket_confirms_the_table_of_modules() {
    confirm(PROGRAMS);
}

#[test]
#[ignore = "needs Racket"]
fn racket_confirms_the_tables_of_interpreters() {
    confirm(&interpreters::tables());
}

#[test]
#[ignore = "needs Racket"]
fn racket_confirms_generated_grammars() {
    let texts = Vec::from_iter(fuzz_cases(150).map(interpreters::sllgen::program));
    let programs = Vec::from_iter(texts.iter().map(|text| files_of(text)));
    for (files, theirs) in programs.iter().zip(answers_of_racket(&programs)) {
        let ours = run(&with_files(files)).replace('\n', "¶");
        let is_conflict = [&ours, &theirs].iter().all(|it| it.contains("grammar not LL(1)"));
        assert!(ours == theirs || is_conflict, "{}\nstepex: {ours}\nRacket: {theirs}", files[0].1);
    }
}

#[test]
#[ignore = "needs Racket"]
fn racket_confirms_generated_regular_expressions() {
    let programs =
        fuzz_cases(20).map(|seed| vec![("main.rkt".into(), interpreters::regexps::program(seed))]);
    let (programs, mut differences) = (Vec::from_iter(programs), vec![]);
    for (files, theirs) in programs.iter().zip(answers_of_racket(&programs)) {
        let ours = run(&with_files(files));
        assert_eq!(ours.lines().count(), theirs.split('¶').count(), "{ours}\n{theirs}");
        let lines = ours.lines().zip(theirs.split('¶'));
        differences.extend(
            lines.filter(|(a, b)| a != b).map(|(a, b)| format!("stepex: {a}\nRacket: {b}")),
        );
    }
    differences.sort_by_key(String::len);
    assert!(differences.is_empty(), "{}", differences[..differences.len().min(25)].join("\n"));
}

fn confirm(table: &str) {
    let programs = Vec::from_iter(rows(table).map(|(text, _)| files_of(text)));
    for ((text, expected), answer) in rows(table).zip(answers_of_racket(&programs)) {
        match expected.starts_with("error: ") {
            true => assert!(answer.starts_with("refused: "), "{text}\n{answer}"),
            false => assert_eq!(answer, expected, "{text}"),
        }
    }
}

#[test]
#[ignore = "needs Racket"]
fn racket_confirms_generated_modules() {
    let count = std::env::var("STEPEX_PROGRAMS").map_or(60, |count| count.parse().unwrap());
    let programs = Vec::from_iter((0..count).map(|seed| program(seed, MIXED)));
    let mut differences = vec![];
    for (files, theirs) in programs.iter().zip(answers_of_racket(&programs)) {
        let ours = run(&with_files(files)).replace('\n', "¶");
        if ours != theirs || ours.contains("error") {
            let texts =
                Vec::from_iter(files.iter().map(|(name, text)| format!(";; {name}\n{text}")));
            differences.push(format!("{}\nstepex: {ours}\nRacket: {theirs}\n", texts.join("\n")));
        }
    }
    differences.sort_by_key(String::len);
    let shortest = differences[..differences.len().min(5)].join("\n");
    assert!(differences.is_empty(), "{} of {count} differ:\n{shortest}", differences.len());
    println!("{count} programs agree");
}
