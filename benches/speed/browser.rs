//! The web page, in Chromium, beside the native binary.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::peers::PROGRAMS;
use crate::process::{batch, best, once};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Builds the page, and gives what a script of `tests/browser` reports of it.
pub fn report(folder: &Path, script: &str, files: &[&str]) -> serde_json::Value {
    let built = Command::new(format!("{ROOT}/web/build")).output().unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    let script = format!("{ROOT}/tests/browser/{script}");
    once(folder, &[&["node", &script][..], files].concat()).state(0)
}

pub fn beside_native(folder: &Path) {
    let files = PROGRAMS.map(|(name, text, _)| {
        fs::write(folder.join(name), text).unwrap();
        name
    });
    let report = report(folder, "speed.mjs", &files);

    crate::table(&["To the end, history on", "Native", "Chromium"]);
    for (index, (name, text, answer)) in PROGRAMS.into_iter().enumerate() {
        let in_page = &report["runs"][index];
        assert_eq!(in_page["answer"], answer);
        let seconds = in_page["seconds"].as_f64().unwrap();
        let native = best(folder, &batch(folder, text, &["goto end"])).seconds;
        println!("| {name} | {native:.2} s | {seconds:.2} s ({:.1}× as long) |", seconds / native);
    }

    println!();
    crate::table(&["The page, gzipped", "Its first screen, worst of 5"]);
    let [bytes, seconds] = ["bytes", "slowestFirstScreen"].map(|key| report[key].as_f64().unwrap());
    println!("| {:.2} MB | {seconds:.2} s |", bytes / 1e6);
}
