//! The lists in `lang/scheme/libraries/`, and what stepex makes of each name in them.

use std::collections::BTreeSet;

use super::*;
use stepex::lang::scheme::dialect::{DIALECTS, MIT};
use stepex::lang::scheme::libraries::{self, LIBRARIES, Library};
use stepex::syntax::Problem;

/// These have no reference that Debian packages.
fn is_kept_by_hand(module: &Library) -> bool {
    [libraries::SICP.name, libraries::BORROWED.name, libraries::TAGS.name].contains(&module.name)
}

/// The text of a module's list, given the references' lines of `MODULE KIND NAME`.
fn list_of(module: &Library, lines: &str) -> String {
    let is_included = |name: &&str| module.includes.iter().any(|inner| inner.find(name).is_some());
    let mut list = String::new();
    for kind in ["form", "value"] {
        let start = format!("{} {kind} ", module.name);
        let names = lines.lines().filter_map(|line| line.strip_prefix(&start));
        list += &format!("[{kind}s]\n{}", in_rows(names.filter(|name| !is_included(name))));
    }
    list
}

/// Names in order, as many on a line as fit.
fn in_rows<'a>(names: impl Iterator<Item = &'a str>) -> String {
    const WIDTH: usize = 100;
    let mut rows: Vec<String> = vec![];
    for name in BTreeSet::from_iter(names) {
        match rows.last_mut() {
            Some(row) if row.len() + 1 + name.len() <= WIDTH => *row += &format!(" {name}"),
            _ => rows.push(name.into()),
        }
    }
    rows.iter().map(|row| format!("{row}\n")).collect()
}

fn require_list(name: &str, list: &str) {
    let path = format!("{}/src/lang/scheme/libraries/{name}.txt", env!("CARGO_MANIFEST_DIR"));
    if std::env::var_os("STEPEX_UPDATE_DOCS").is_some() {
        std::fs::write(&path, list).unwrap();
    }
    assert_eq!(std::fs::read_to_string(path).unwrap(), list, "the list of {name} is out of date");
}

#[test]
#[ignore = "needs Racket and MIT Scheme"]
fn the_lists_are_those_of_the_references() {
    let modules: Vec<_> = LIBRARIES.iter().filter(|module| !is_kept_by_hand(module)).collect();
    let of_racket = modules.iter().map(|module| module.name).filter(|&name| name != "mit");
    let lines = output_of(racket("exports.rkt").args(of_racket))
        + &output_of(&mut mit_scheme("exports.scm"));

    for module in modules {
        require_list(module.name, &list_of(module, &lines));
    }
    require_list("installed", &in_rows(output_of(&mut racket("installed.rkt")).lines()));
}

/// A program's start for each dialect and each library, with the module that it brings.
fn preludes() -> Vec<(String, &'static Library)> {
    let mut preludes = vec![(String::new(), MIT.language)];
    for dialect in &DIALECTS {
        preludes.push((format!("#lang {}", dialect.headers[0]), dialect.language));
    }
    for &module in LIBRARIES.iter().filter(|module| module.name.contains('/')) {
        preludes.push((format!("#lang racket/base (require {})", module.name), module));
    }
    preludes.push(("#lang racket (require rackunit)".into(), &libraries::RACKUNIT));
    preludes
}

#[test]
fn every_exported_name_works_or_is_refused_by_name() {
    let mut blamed = vec![];
    let (mut working, mut refused) = (0, 0);
    for (prelude, module) in preludes() {
        let names: Vec<_> = module.exports().collect();
        // A call reaches a form and a procedure alike. Most of these calls are wrong in some way.
        let calls: Vec<_> = names.iter().map(|it| format!("(list (|{}|))", it.name)).collect();
        for (export, outcome) in names.into_iter().zip(outcomes(&prelude, &calls)) {
            let name = export.name;
            match outcome {
                Err(error) if error.problem == Problem::Internal => {
                    panic!("{prelude} {name}: {}", error.message);
                }
                Err(error) if error.problem == Problem::Unsupported => {
                    assert!(error.message.contains(name), "{name}: {}", error.message);
                    refused += 1;
                }
                Err(error) if error.message.starts_with("Unbound") => {
                    blamed.push(format!("{prelude} {name}"));
                }
                Err(error) if export.is_form() => {
                    assert!(error.message.contains(name), "{name}: {}", error.message);
                    working += 1;
                }
                Ok(_) | Err(_) => working += 1,
            }
        }
    }
    println!("{working} names work, and {refused} are refused by name");
    assert!(blamed.is_empty(), "these are called unbound: {blamed:#?}");
    assert!(working > 3000 && refused > 10_000, "{working} work, and {refused} are refused");
}
