//! Saving and exporting leave the user's files as the user would expect.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use super::pty::Terminal;
use super::terminal::{SAVE, SIZE, append, open};
use super::*;

pub fn text_of(folder: &TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

#[test]
fn a_hard_link_stays_one_file() {
    let folder = folder_with(&[("p.scm", "(+ 1 2)")]);
    fs::hard_link(folder.path().join("p.scm"), folder.path().join("twin.scm")).unwrap();
    let mut terminal = open(&folder, &["p.scm"]);
    append(&mut terminal, " 'longer");
    terminal.press(SAVE).wait_for("Saved");
    assert_eq!(text_of(&folder, "twin.scm"), "(+ 1 2) 'longer");
    terminal.press("e\x017").wait_until("the first save's notice gone", |screen| {
        screen.contents().contains("edited") && !screen.contents().contains("Saved")
    });
    terminal.press(SAVE).wait_for("Saved");
    assert_eq!(text_of(&folder, "twin.scm"), "7");
}

#[test]
#[cfg(target_os = "linux")]
fn a_save_neither_drops_an_access_control_list_nor_inherits_one() {
    use rustix::fs::{XattrFlags, getxattr, setxattr};
    // Version 2, and then a tag, the rights and a user for each entry. User 1234 may write.
    let entries: [(u16, u16, i32); 5] =
        [(1, 6, -1), (2, 6, 1234), (4, 0, -1), (0x10, 6, -1), (0x20, 0, -1)];
    let mut list = 2u32.to_le_bytes().to_vec();
    for (tag, rights, user) in entries {
        list.extend([&tag.to_le_bytes()[..], &rights.to_le_bytes(), &user.to_le_bytes()].concat());
    }
    let folder = folder_with(&[("p.scm", "(+ 1 2)"), ("shared/p.scm", "(+ 1 2)")]);
    let set = |name, which| setxattr(folder.path().join(name), which, &list, XattrFlags::empty());
    set("p.scm", "system.posix_acl_access").unwrap();
    set("shared", "system.posix_acl_default").unwrap();

    for (name, expected) in [("p.scm", Some(&list[..])), ("shared/p.scm", None)] {
        let mut terminal = open(&folder, &[name]);
        append(&mut terminal, " 'mine");
        terminal.press(SAVE).wait_for("Saved");
        assert_eq!(text_of(&folder, name), "(+ 1 2) 'mine");
        let mut found = [0; 100];
        let length = getxattr(folder.path().join(name), "system.posix_acl_access", &mut found);
        assert_eq!(length.ok().map(|length| &found[..length]), expected, "{name}");
    }
}

#[test]
fn a_file_in_a_read_only_folder_is_saved() {
    let folder = folder_with(&[("fixed/p.scm", "(+ 1 2)")]);
    let set_mode =
        |mode| fs::set_permissions(folder.path().join("fixed"), fs::Permissions::from_mode(mode));
    set_mode(0o555).unwrap();
    // Root may write in any folder, unless it gives that right up.
    let is_root = rustix::process::geteuid().is_root();
    let as_user = if is_root { "setpriv --bounding-set=-dac_override" } else { "" };
    check(&folder, &[(&format!("{as_user} touch fixed/new"), 1, "fixed/new")]);
    let line = format!("exec {as_user} $STEPEX fixed/p.scm");
    let mut terminal = Terminal::shell(folder.path(), &line, SIZE);
    append(&mut terminal, " 'mine");
    terminal.press(SAVE).wait_for("Saved");
    set_mode(0o755).unwrap();
    assert_eq!(text_of(&folder, "fixed/p.scm"), "(+ 1 2) 'mine");
}

#[test]
fn a_size_limit_gives_a_message_and_spoils_nothing() {
    let text = format!("(+ 1 2)\n;{}", "x".repeat(3000));
    let folder = folder_with(&[("p.scm", &text), ("q.scm", &text)]);
    fs::hard_link(folder.path().join("q.scm"), folder.path().join("twin.scm")).unwrap();
    for name in ["p.scm", "q.scm"] {
        let line = format!("ulimit -f 1; exec $STEPEX {name}");
        let mut terminal = Terminal::shell(folder.path(), &line, SIZE);
        append(&mut terminal, " 'mine");
        terminal.press(SAVE).wait_for("cannot save").wait_for("too large").wait_for("'mine");
        assert_eq!(text_of(&folder, name), text);
    }
}

#[test]
fn a_tilde_is_the_home_folder() {
    let folder = tempfile::tempdir().unwrap();
    open(&folder, &["-e", "(+ 1 2)"]).wait_for("step 0").press(":save ~/x.scm\r").wait_for("Saved");
    assert_eq!(text_of(&folder, "x.scm"), "(+ 1 2)");
}

#[test]
fn an_export_replaces_only_an_export_and_adds_to_a_stream() {
    let folder = folder_with(&[
        ("a.scm", "1"),
        ("b.scm", "2"),
        ("own.html", "mine"),
        ("log", "old"),
        ("empty", ""),
    ]);
    check(
        &folder,
        &[
            ("stepex export a.scm -o own.html", 2, "not a page that stepex exported"),
            ("stepex export a.scm -o b.scm", 2, "must end in .html"),
            ("stepex --batch a.scm --ex 'export notes.pdf'", 2, "must end in .html"),
            ("stepex export a.scm -o A.HTM && cat A.HTM", 0, "<!doctype"),
            (
                "stepex export a.scm -o a.html && stepex export b.scm -o a.html && cat a.html",
                0,
                "b.scm",
            ),
            ("stepex export a.scm -o empty && cat empty", 0, "<!doctype"),
            ("stepex export a.scm -o /dev/stdout >> log && cat log", 0, "old<!doctype"),
        ],
    );
    assert_eq!(text_of(&folder, "b.scm"), "2");
}

#[test]
fn controls_reach_a_page_as_pictures() {
    let folder = folder_with(&[("a\u{202e}b.scm", "(display \"x\u{202e}y\u{1b}z\") ; \u{2067}")]);
    let page = shell(folder.path(), "stepex export a*.scm -o -", "").out;
    assert!(page.contains("a\u{fffd}b.scm") && page.contains("x\u{fffd}y␛z"));
    for raw in ["\u{202e}", "\\u202e", "\u{2067}", "\\u2067", "\\u001b"] {
        assert!(!page.contains(raw), "{raw:?}");
    }
}

#[test]
fn a_picture_replaces_only_a_picture() {
    let folder =
        folder_with(&[("a.scm", "(define n 41) (set! n 42) (car n)"), ("notes.tex", "mine")]);
    check(
        &folder,
        &[
            ("stepex diagram a.scm --at 1 -o notes.tex", 2, "not a picture that stepex drew"),
            ("stepex diagram a.scm --at 1 -o a.png", 2, "expected --format"),
            ("stepex diagram a.scm --at 99", 2, "the run ends at step"),
            ("stepex diagram a.scm --hide m", 2, "no variable or frame m"),
            ("stepex diagram a.scm -o a.svg", 1, "car: expected a pair"),
            ("cat a.svg", 0, ">42<"),
            ("stepex diagram a.scm --at 1 -o a.svg && cat a.svg", 0, ">41<"),
            (
                "stepex --batch a.scm --ex 'picture a.tex' --ex 'step 2' --ex 'picture a.tex' && cat a.tex",
                0,
                "{42}",
            ),
            ("stepex --batch a.scm --ex 'picture notes.tex'", 2, "not a picture"),
        ],
    );
    assert_eq!(text_of(&folder, "notes.tex"), "mine");
}
