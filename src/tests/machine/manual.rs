//! `docs/machine.md` tells the truth.

use std::collections::BTreeMap;

use super::*;
use crate::machine::Redex;
use crate::tests::docs::{check_section, page};

const PAGE: &str = "machine.md";
const TRACED: &str = "(define (twice n) (* 2 n)) (+ 1 (twice 4))";

fn rule_name(redex: Redex) -> String {
    format!("{redex:?}").chars().take_while(char::is_ascii_alphabetic).collect()
}

fn counted_by(redex: Redex) -> &'static str {
    match (redex.is_step_of(Model::Env), redex.is_step_of(Model::Subst)) {
        (true, true) => "both",
        (true, false) => "env",
        (false, true) => "subst",
        (false, false) => "neither",
    }
}

/// The variants of `Redex`, read from its declaration, so that a new one cannot be missed.
fn declared_rules() -> Vec<String> {
    let source = include_str!("../../machine/redex.rs");
    let (_, rest) = source.split_once("pub enum Redex {").unwrap();
    let lines = rest.lines().take_while(|line| *line != "}").map(str::trim);
    let variants = lines.filter(|line| line.starts_with(char::is_uppercase));
    variants.map(|line| line.chars().take_while(char::is_ascii_alphabetic).collect()).collect()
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
    let (_, rules) = page.split_once("## The rules").unwrap();
    let rows = rules.lines().take_while(|line| !line.starts_with("## "));
    let rows: Vec<_> = rows.filter(|line| line.starts_with("| `")).collect();

    let declared = declared_rules();
    for rule in &declared {
        let Some(models) = used.get(rule) else {
            panic!("no program of `tour` in src/tests/machine/mod.rs uses the rule {rule}");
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
        "| Tick | Rule | Waiting | Environments | Substitution |\n|---|---|---|---|---|\n",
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
        assert!(std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(path).exists(), "{path}");
    }
}
