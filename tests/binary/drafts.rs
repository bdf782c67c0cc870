//! Unsaved edits, among kills, other editors and deleted files.

use std::fs;
use std::time::{Duration, SystemTime};

use super::pty::{END, Terminal};
use super::saving::text_of;
use super::terminal::{ESC, SAVE, append, open, signal};
use super::*;

fn kill(mut terminal: Terminal) {
    signal(&terminal, "KILL");
    terminal.child.wait().unwrap();
}

fn killed_while_editing() -> TempDir {
    let folder = folder_with(&[("p.scm", "(+ 1 2)")]);
    let mut terminal = open(&folder, &["p.scm"]);
    append(&mut terminal, " 'mine");
    kill(terminal);
    folder
}

fn recovery_asks_before_overwriting(folder: &TempDir) {
    let mut terminal = open(folder, &["p.scm"]);
    terminal.wait_for("has changed since").press("r").press(SAVE).wait_for("Overwrite");
    assert_eq!(text_of(folder, "p.scm"), "'newer");
    terminal.press("y").wait_for("Saved");
    assert_eq!(text_of(folder, "p.scm"), "(+ 1 2) 'mine");
}

#[test]
fn an_old_draft_does_not_replace_newer_text_unasked() {
    let folder = killed_while_editing();
    fs::write(folder.path().join("p.scm"), "'newer").unwrap();
    recovery_asks_before_overwriting(&folder);
}

#[test]
fn nor_does_a_draft_of_version_1() {
    let folder = killed_while_editing();
    let drafts = folder.path().join("state/drafts");
    let names = fs::read_dir(&drafts).unwrap().map(|entry| entry.unwrap().file_name());
    let name = names
        .filter_map(|name| name.into_string().ok())
        .find(|name| name.ends_with("p.scm"))
        .unwrap();
    let old = drafts.join(format!("{}-p.scm", name.split('.').next().unwrap()));
    fs::rename(drafts.join(name), &old).unwrap();
    fs::File::open(old).unwrap().set_modified(SystemTime::now() - Duration::from_secs(60)).unwrap();
    fs::write(folder.path().join("p.scm"), "'newer").unwrap();
    recovery_asks_before_overwriting(&folder);
}

/// Drafts outlive releases, so this name must go on meaning what it does.
#[test]
fn a_stored_draft_of_version_2_is_offered() {
    let name = "state/drafts/af63ac4c86019afc.0123456789abcdef.af63ac4c86019afc-text";
    let folder = folder_with(&[(name, "(* 6 7)")]);
    open(&folder, &["-e", "1"]).wait_for("from last time. Recover").press("r").wait_for("(* 6 7)");
}

#[test]
fn two_editors_each_keep_their_draft() {
    let folder = folder_with(&[("p.scm", "(+ 1 2)")]);
    let mut first = open(&folder, &["p.scm"]);
    append(&mut first, " 'first");
    // If the live draft were offered, the question would swallow these keys.
    let mut second = open(&folder, &["p.scm"]);
    append(&mut second, " 'second");
    second.press(SAVE).wait_for("Saved");
    kill(first);
    open(&folder, &["p.scm"]).wait_for("unsaved edits").press("r").wait_for("'first");
}

#[test]
fn a_deleted_file_is_noticed_and_its_text_kept() {
    let folder = folder_with(&[("p.scm", "(+ 1 2)")]);
    let mut terminal = open(&folder, &["p.scm"]);
    terminal.wait_for("step 0");
    fs::remove_file(folder.path().join("p.scm")).unwrap();
    terminal.wait_for("was deleted").press("q").wait_for("unsaved");
    kill(terminal);
    let line = "cat $(STEPEX_STATE_DIR=state stepex run p.scm 2>&1 | grep -o 'state/drafts/.*')";
    check(&folder, &[(line, 0, "(+ 1 2)")]);
}

#[test]
fn a_loaded_file_is_edited_run_recovered_and_saved() {
    let helper = "(define (triple n)\n  (* 3 n))\n";
    let folder =
        folder_with(&[("p.scm", "(load \"helper.scm\")\n(triple 4)"), ("helper.scm", helper)]);
    let mut terminal = open(&folder, &["p.scm", "--ex", "break helper.scm:2", "--ex", "continue"]);
    terminal.wait_for("Breakpoint").press("e").wait_for("Editor · helper.scm");
    terminal.press(&format!("10 {ESC}")).wait_for("step 0").press("c").wait_for("Breakpoint");
    terminal.press(END).wait_for("The value is 120");
    kill(terminal);
    assert_eq!(text_of(&folder, "helper.scm"), helper);

    open(&folder, &["p.scm"])
        .wait_for("helper.scm has unsaved")
        .press("r")
        .press(SAVE)
        .wait_for("Saved helper.scm");
    assert_eq!(text_of(&folder, "helper.scm"), helper.replace('3', "3 10"));
}

#[test]
fn a_broken_file_opens_at_its_mistake_and_has_its_draft_offered() {
    let folder = folder_with(&[("p.scm", "(let ((a 40)\n      (b 2)\n  (+ a b))")]);
    check(&folder, &[("stepex p.scm", 2, "never closed")]);
    let mut terminal = open(&folder, &["p.scm"]);
    terminal.wait_for("never closed").press(&format!("e{END})")).wait_for("(b 2))");
    kill(terminal);
    open(&folder, &["p.scm"])
        .wait_for("unsaved edits")
        .press("r")
        .press(END)
        .wait_for("The value is 42");
}

#[test]
fn a_broken_file_opens_in_every_language_and_when_it_is_loaded() {
    let folder = folder_with(&[
        ("p.bdx", "(+ 1"),
        ("p.sml", "val x ="),
        ("p.eopl", "let x = in"),
        ("p.rkt", "#lang htdp/bsl\n(define (f) 1)"),
        ("p.scm", "(load \"helper.scm\")"),
        ("helper.scm", "(define (half"),
    ]);
    for name in ["p.bdx", "p.sml", "p.eopl", "p.rkt"] {
        open(&folder, &[name]).wait_for("This program cannot run");
    }
    open(&folder, &["p.scm"]).wait_for("(define (half").press("e").wait_for("Editor · helper.scm");
}
