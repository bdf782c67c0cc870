//! `docs/machine.md` tells the truth.

use std::collections::BTreeMap;
use std::path::Path;

use super::*;
use crate::docs::{check_section, page};
use stepex::machine::Redex;

const PAGE: &str = "machine.md";
const TRACED: &str = "(+ 1 ((lambda (n) (* 2 n)) 4))";

fn rule_name(redex: Redex) -> String {
    let text = format!("{redex:?}");
    // A chapter's redex is written inside the chapter's name, and before any field.
    let (path, _) = text.split_once([' ', ')']).unwrap_or((&text, ""));
    path.rsplit('(').next().unwrap().into()
}

fn counted_by(redex: Redex) -> &'static str {
    match (redex.is_step_of(Model::Env), redex.is_step_of(Model::Subst)) {
        (true, true) => "both",
        (true, false) => "env",
        (false, true) => "subst",
        (false, false) => "neither",
    }
}

/// The rules of every chapter, read from their declarations, so that a new one cannot be missed.
fn declared_rules(folder: &Path) -> Vec<String> {
    let mut rules = vec![];
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            rules.extend(declared_rules(&path));
            continue;
        }
        let source = std::fs::read_to_string(path).unwrap();
        let is_heading = |line: &&str| line.starts_with("pub enum") && line.ends_with("Redex {");
        let lines = source.lines().skip_while(|line| !is_heading(line)).take_while(|it| *it != "}");
        let variants = lines.map(str::trim).filter(|line| line.starts_with(char::is_uppercase));
        let names = variants.filter(|line| !line.ends_with("Redex),"));
        rules.extend(names.map(|it| it.chars().take_while(char::is_ascii_alphabetic).collect()));
    }
    rules
}

#[test]
fn the_tour_uses_every_rule_and_the_manual_lists_each() {
    let mut used = BTreeMap::from([(rule_name(Redex::Start), counted_by(Redex::Start))]);
    for program in tour() {
        let mut bench = Bench::new(&program);
        while bench.is_running() {
            let redex = bench.machine.control().unwrap().redex;
            used.insert(rule_name(redex), counted_by(redex));
            bench.machine.tick(&mut ());
        }
    }
    let page = page(PAGE);
    let models = ["both", "env", "subst", "neither"].map(|it| format!("` | {it} |"));
    let is_rule = |line: &&str| models.iter().any(|cell| line.contains(cell));
    let rows: Vec<_> = page.lines().filter(is_rule).collect();

    let declared = declared_rules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src/machine"));
    for rule in &declared {
        let Some(models) = used.get(rule) else {
            panic!("no program of `tour` in tests/programs/machine/mod.rs uses the rule {rule}");
        };
        let start = format!("| `{rule}` | {models} |");
        assert!(
            rows.iter().any(|row| row.starts_with(&start)),
            "docs/{PAGE} needs the row {start}"
        );
    }
    assert_eq!(rows.len(), declared.len(), "docs/{PAGE} lists a rule that does not exist");
}

#[test]
fn the_trace_is_current() {
    assert!(page(PAGE).contains(TRACED));
    let mut bench = Bench::new(&loader("scm", TRACED));
    let mut table = String::from(
        "| Ticks taken | Next rule | Waiting | Environments | Substitution |\n|---|---|---|---|---|\n",
    );
    loop {
        let Bench { viewer, machine } = &bench;
        let cell = |model| {
            if bench.is_running() && !machine.is_at_step_of(model) {
                return String::new();
            }
            let term = viewer.terms(machine, model, Detail::Full, &LastStep::default()).term;
            let term = term.line.with_brackets().replace('|', "\\|");
            format!("{}. `{term}`", machine.clock().steps(model))
        };
        let rule = machine
            .control()
            .map_or("the end".into(), |control| format!("`{}`", rule_name(control.redex)));
        let waiting: Vec<String> = machine
            .layers()
            .map(|layer| {
                format!("{:?}", layer.wait).chars().take_while(char::is_ascii_alphabetic).collect()
            })
            .collect();
        let tick = machine.clock().ticks;
        table += &format!(
            "| {tick} | {rule} | {} | {} | {} |\n",
            waiting.join(", "),
            cell(Model::Env),
            cell(Model::Subst)
        );
        if !bench.is_running() {
            break;
        }
        bench.machine.tick(&mut ());
    }
    check_section(PAGE, "trace", &format!("\n{table}"));
}

#[test]
fn the_files_that_it_names_exist() {
    let page = page(PAGE);
    let is_path = |word: &&str| word.starts_with("src/");
    let paths: Vec<_> = page.split('`').filter(is_path).collect();
    assert!(paths.len() > 10);
    for path in paths {
        assert!(Path::new(env!("CARGO_MANIFEST_DIR")).join(path).exists(), "{path}");
    }
}
