//! The debugger in a pseudo-terminal: keys, signals, and the user's files.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};

use super::files::utf16;
use super::pty::{END, LEFT, RIGHT, Terminal};
use super::*;

pub const SIZE: (u16, u16) = (80, 24);
pub const SAVE: &str = "\x13";
/// Esc as a terminal reports it unambiguously, so that the next key can follow at once.
pub const ESC: &str = "\x1b[27u";

pub fn open(folder: &TempDir, arguments: &[&str]) -> Terminal {
    Terminal::open(folder.path(), arguments, SIZE)
}

pub fn signal(terminal: &Terminal, name: &str) {
    let line = format!("kill -{name} {}", terminal.child.process_id().unwrap());
    assert_eq!(shell(ROOT.as_ref(), &line, "").status, 0);
}

pub fn wait_until_restored(terminal: &mut Terminal) {
    terminal.wait_until("the shell's screen", |screen| {
        let is_released = screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
            && !screen.bracketed_paste();
        !screen.alternate_screen() && !screen.hide_cursor() && is_released
    });
}

fn is_cooked(terminal: &Terminal) -> bool {
    format!("{:?}", terminal.master.get_termios().unwrap().local_flags).contains("ICANON")
}

/// Types text at the end of the first line, and waits until the screen has taken one more key.
pub fn append(terminal: &mut Terminal, text: &str) {
    terminal
        .wait_for("step 0")
        .press(&format!("e{END}{text}"))
        .wait_for(text)
        .press(ESC)
        .wait_for("step 0");
}

#[test]
fn the_picker_opens_a_sum_that_steps_both_ways() {
    let folder = tempfile::tempdir().unwrap();
    let mut terminal = open(&folder, &[]);
    terminal
        .wait_for("Examples")
        .press(&"j".repeat(11))
        .wait_for("▶ sum-of-squares.sgx")
        .press("\r")
        .wait_for("step 0")
        .press(&RIGHT.repeat(3))
        .wait_for("step 3");
    terminal.press(LEFT).wait_for("step 2").press(END).wait_for("The value is 300").press("q");
    wait_until_restored(&mut terminal);
    assert!(terminal.child.wait().unwrap().success() && is_cooked(&terminal));
}

#[test]
fn an_endless_run_shows_progress_and_stops() {
    let folder = tempfile::tempdir().unwrap();
    let mut terminal = open(&folder, &["--max-steps", "0", "-e", "(let spin () (spin))"]);
    for stop in [ESC, "\x03"] {
        terminal.wait_for("step ").press("c").wait_for("Running").press(stop).wait_for("Stopped");
    }
}

#[test]
fn signals_restore_the_terminal_and_keep_the_edits() {
    for name in ["TERM", "HUP", "INT"] {
        let folder = folder_with(&[("p.bdx", "(+ 1 2)")]);
        let mut terminal = open(&folder, &["p.bdx"]);
        append(&mut terminal, "(* 4 5)");
        signal(&terminal, name);
        wait_until_restored(&mut terminal);
        assert!(!terminal.child.wait().unwrap().success() && is_cooked(&terminal));
        open(&folder, &["p.bdx"]).wait_for("unsaved edits").press("r").wait_for("(+ 1 2)(* 4 5)");
    }
}

#[test]
fn suspending_hands_the_terminal_back() {
    let folder = tempfile::tempdir().unwrap();
    let mut terminal = open(&folder, &["-e", "(+ 1 2)"]);
    terminal.wait_for("step 0").press("\x1a");
    wait_until_restored(&mut terminal);
    let state = format!("ps -o stat= -p {}", terminal.child.process_id().unwrap());
    assert!(
        (0..10_000).any(|_| shell(folder.path(), &state, "").out.contains('T'))
            && is_cooked(&terminal)
    );
    signal(&terminal, "CONT");
    terminal.wait_for("step 0").press(RIGHT).wait_for("The value is 3");
}

#[test]
fn edits_survive_a_kill() {
    let folder = folder_with(&[("p.bdx", "(+ 1 2)")]);
    let mut terminal = open(&folder, &["p.bdx"]);
    append(&mut terminal, "(* 4 5)");
    signal(&terminal, "KILL");
    terminal.child.wait().unwrap();
    assert_eq!(fs::read_to_string(folder.path().join("p.bdx")).unwrap(), "(+ 1 2)");

    open(&folder, &["p.bdx"]).wait_for("unsaved edits").press("r").press(SAVE).wait_for("Saved");
    assert_eq!(fs::read_to_string(folder.path().join("p.bdx")).unwrap(), "(+ 1 2)(* 4 5)");
    assert_eq!(fs::read_dir(folder.path().join("state/drafts")).unwrap().count(), 0);
}

/// Drafts outlive releases, so their names and format must not change.
#[test]
fn a_stored_draft_is_offered() {
    let folder = folder_with(&[("state/drafts/af63ac4c86019afc-text", "(* 6 7)")]);
    open(&folder, &["-e", "1"])
        .wait_for("unsaved edits")
        .press("r")
        .press(END)
        .wait_for("The value is 42");
}

#[test]
fn saving_keeps_the_encoding_line_ends_permissions_and_link() {
    type Encode = fn(&str) -> Vec<u8>;
    let encodings: [Encode; 3] = [
        |text| utf16(&format!("\u{feff}{}", text.replace('\n', "\r\n")), u16::to_be_bytes),
        |text| text.replace('\n', "\r").chars().map(|c| c as u8).collect(),
        |text| format!("\u{feff}{text}").into(),
    ];
    for encode in encodings {
        let folder = folder_with(&[("real/p.scm", encode("(+ 1 2)\n; é\n"))]);
        let (real, link) = (folder.path().join("real/p.scm"), folder.path().join("link.scm"));
        fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
        symlink("real/p.scm", &link).unwrap();
        open(&folder, &["link.scm"])
            .wait_for("step 0")
            .press(&format!("e{END}\r'ü{SAVE}"))
            .wait_for("Saved");
        assert_eq!(fs::read(&real).unwrap(), encode("(+ 1 2)\n'ü\n; é\n"));
        assert!(
            link.is_symlink() && real.metadata().unwrap().permissions().mode() & 0o777 == 0o640
        );
    }
}

#[test]
fn a_failed_save_says_why_and_keeps_the_text() {
    let folder = folder_with(&[("p.scm", &b"(+ 1 2)\n; \xe9"[..]), ("taken.scm", b"theirs")]);
    let mut terminal = open(&folder, &["p.scm"]);
    append(&mut terminal, " 'λ");
    terminal
        .press(SAVE)
        .wait_for("has no λ")
        .press(":save absent/p.scm\r")
        .wait_for("no such file");
    terminal
        .press(":save taken.scm\r")
        .wait_for("already exists")
        .press("n:save new.scm\r")
        .wait_for("Saved new.scm");
    let texts =
        ["taken.scm", "new.scm"].map(|name| fs::read_to_string(folder.path().join(name)).unwrap());
    assert_eq!(texts, ["theirs", "(+ 1 2) 'λ\n; é"]);
}

#[test]
fn on_leaving_yes_saves_and_only_d_drops() {
    for (answer, kept) in [("y", "(+ 1 2) ; mine"), ("d", "(+ 1 2)")] {
        let folder = folder_with(&[("p.bdx", "(+ 1 2)")]);
        let mut terminal = open(&folder, &["p.bdx"]);
        append(&mut terminal, " ; mine");
        terminal.press("q").wait_for("unsaved").press(answer);
        assert!(terminal.child.wait().unwrap().success());
        assert_eq!(fs::read_to_string(folder.path().join("p.bdx")).unwrap(), kept);
    }
}

#[test]
fn a_bundled_program_is_saved_under_a_name_that_the_user_gives() {
    let folder = tempfile::tempdir().unwrap();
    let mut terminal = open(&folder, &["shadowing.bdx"]);
    append(&mut terminal, " ; mine");
    terminal.press("q").wait_for("unsaved").press("s").wait_for("Save as").press("mine.bdx\r");
    assert!(terminal.child.wait().unwrap().success());
    assert!(fs::read_to_string(folder.path().join("mine.bdx")).unwrap().contains(" ; mine\n"));
}

#[test]
fn a_changed_file_is_reloaded_but_never_over_edits() {
    let folder = folder_with(&[("p.bdx", "(+ 1 2)")]);
    let (path, mut terminal) = (folder.path().join("p.bdx"), open(&folder, &["p.bdx"]));
    terminal.wait_for("step 0");
    fs::write(&path, "(+ 10 2)").unwrap();
    terminal.wait_for("(+ 10 2)");
    append(&mut terminal, " ; mine");
    fs::write(&path, "(+ 100 2)").unwrap();
    terminal
        .wait_for("changed on disk")
        .wait_for("(+ 10 2) ; mine")
        .press(SAVE)
        .wait_for("Overwrite");
    assert_eq!(fs::read_to_string(&path).unwrap(), "(+ 100 2)");
}

#[test]
fn the_repl_steps_an_expression_and_survives_an_interrupt() {
    let folder = tempfile::tempdir().unwrap();
    let mut terminal = open(&folder, &["repl", "--lang", "scheme", "--max-steps", "0"]);
    let prompts =
        |count| move |screen: &vt100::Screen| screen.contents().matches("scheme>").count() == count;
    terminal
        .wait_until("a prompt", prompts(1))
        .press("(define k 21)\r")
        .wait_until("a prompt", prompts(2));
    terminal
        .press("(#step (* k 2))\r")
        .wait_for("step 0")
        .press(END)
        .wait_for("The value is 42")
        .press("q");
    terminal
        .wait_until("a prompt", prompts(3))
        .press("(begin (display (+ k 900)) (let spin () (spin)))\r")
        .wait_for("921");
    terminal
        .press("\x03")
        .wait_for("Interrupted")
        .wait_until("a prompt", prompts(4))
        .press("(* k 100)\r")
        .wait_for("2100");
}
