//! Files that DrRacket's editor has written, against what Racket makes of them.

use std::fs;
use std::process::Command;

use crate::drracket::opened;
use crate::run;

#[test]
#[ignore = "needs Racket and Xvfb"]
fn a_saved_file_prints_what_it_does_in_racket() {
    let folder = tempfile::tempdir().unwrap();
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/references/drracket.rkt");
    let mut racket = Command::new("xvfb-run");
    racket
        .args(["--auto-servernum", "racket", script])
        .current_dir(&folder)
        .env("PLTUSERHOME", folder.path());
    assert!(racket.status().unwrap().success());
    for number in 0..5 {
        let path = folder.path().join(format!("{number}.rkt"));
        assert!(stepex::files::wxme::is_wxme(&fs::read(&path).unwrap()));
        let expected = fs::read_to_string(path.with_extension("out")).unwrap();
        assert_eq!(run(&opened(&path)), expected.trim_end(), "program {number}");
    }
}
