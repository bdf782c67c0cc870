//! The lists in `lang/scheme/exports/`, and what stepex makes of each name in them.

use std::collections::BTreeSet;

use super::*;
use crate::lang::scheme::dialect::{DIALECTS, MIT};
use crate::lang::scheme::exports::{self, Export, MODULES, Module};
use crate::syntax::Problem;

/// These have no reference that Debian packages.
fn is_kept_by_hand(module: &Module) -> bool {
    [exports::SICP.name, exports::BORROWED.name].contains(&module.name)
}

/// The text of a module's list, given the references' lines of `MODULE KIND NAME`.
fn list_of(module: &Module, lines: &str) -> String {
    const WIDTH: usize = 100;
    let is_included =
        |name: &&str| module.includes.iter().any(|inner| inner.export(name).is_some());
    let mut list = String::new();
    for kind in ["form", "value"] {
        let start = format!("{} {kind} ", module.name);
        let names = lines.lines().filter_map(|line| line.strip_prefix(&start));
        let own: BTreeSet<_> = names.filter(|name| !is_included(name)).collect();
        let mut rows: Vec<String> = vec![];
        for name in own {
            match rows.last_mut() {
                Some(row) if row.len() + 1 + name.len() <= WIDTH => *row += &format!(" {name}"),
                _ => rows.push(name.into()),
            }
        }
        list += &format!("[{kind}s]\n");
        list.extend(rows.iter().map(|row| format!("{row}\n")));
    }
    list
}

#[test]
#[ignore = "needs Racket and MIT Scheme"]
fn the_lists_are_those_of_the_references() {
    let modules: Vec<_> = MODULES.iter().filter(|module| !is_kept_by_hand(module)).collect();
    let of_racket = modules.iter().map(|module| module.name).filter(|&name| name != "mit");
    let lines = output_of(racket("exports.rkt").args(of_racket))
        + &output_of(&mut mit_scheme("exports.scm"));

    for module in modules {
        let list = list_of(module, &lines);
        if std::env::var_os("STEPEX_UPDATE_DOCS").is_some() {
            let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/src/lang/scheme/exports");
            std::fs::write(format!("{folder}/{}.txt", module.name), &list).unwrap();
        } else {
            assert_eq!(module.list, list, "the list of {} is out of date", module.name);
        }
    }
}

/// A program's start for each dialect and each library, with the module that it brings.
fn preludes() -> Vec<(String, &'static Module)> {
    let mut preludes = vec![(String::new(), MIT.module)];
    for dialect in &DIALECTS {
        preludes.push((format!("#lang {}", dialect.headers[0]), dialect.module));
    }
    for &module in MODULES.iter().filter(|module| module.name.contains('/')) {
        preludes.push((format!("#lang racket/base (require {})", module.name), module));
    }
    preludes.push(("#lang racket (require rackunit)".into(), &exports::RACKUNIT));
    preludes
}

#[test]
fn every_exported_name_works_or_is_refused_by_name() {
    let mut blamed = vec![];
    let (mut working, mut refused) = (0, 0);
    for (prelude, module) in preludes() {
        let names: Vec<_> = module.exports().iter().collect();
        // A call reaches a form and a procedure alike. Most of these calls are wrong in some way.
        let calls: Vec<_> = names.iter().map(|(name, _)| format!("(list (|{name}|))")).collect();
        for ((name, export), outcome) in names.into_iter().zip(outcomes(&prelude, &calls)) {
            match outcome {
                Err(error) if error.problem == Problem::Internal => {
                    panic!("{prelude} {name}: {}", error.message);
                }
                Err(error) if error.problem == Problem::Unsupported => {
                    assert!(error.message.contains(name), "{name}: {}", error.message);
                    refused += 1;
                }
                Err(error) if error.message.starts_with("Unbound") => {
                    blamed.push(format!("{prelude} {name} {export:?}"));
                }
                Err(error) if *export == Export::Form => {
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
