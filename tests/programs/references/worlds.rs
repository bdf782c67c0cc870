//! Worlds that end by themselves, in Racket's own windows.

use std::fs;
use std::process::Command;

use crate::rows;
use crate::worlds::{DOT, ENDINGS, world};

#[test]
#[ignore = "needs Racket and Xvfb"]
fn a_world_ends_with_the_state_that_it_has_in_racket() {
    let folder = tempfile::tempdir().unwrap();
    let (code, printed): (Vec<_>, Vec<_>) = rows(ENDINGS).unzip();
    let code = code.join("\n").replace("[on-tick", "[close-on-stop #true] [on-tick");
    fs::write(folder.path().join("worlds.rkt"), &world(&format!("{DOT} {code}")).file.text)
        .unwrap();
    let mut racket = Command::new("xvfb-run");
    racket.args(["--auto-servernum", "timeout", "60", "racket", "worlds.rkt"]);
    let output = racket.current_dir(&folder).env("PLTUSERHOME", folder.path()).output().unwrap();
    let said = String::from_utf8_lossy(&output.stdout);
    assert_eq!(said.trim_end().replace('\n', " | "), printed.join(" | "), "{output:?}");
}
