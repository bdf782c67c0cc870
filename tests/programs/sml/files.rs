//! Programs of several files: CM groups, and files that a run reads.

use std::rc::Rc;

use stepex::files;

use super::*;

/// Writes files, each after a line `== PATH`, and gives their folder and a loader for the first.
pub fn in_folder(texts: &str) -> (tempfile::TempDir, Loader) {
    let folder = tempfile::tempdir().unwrap();
    let all = Vec::from_iter(texts.split("== ").skip(1).map(|it| it.split_once('\n').unwrap()));
    for (path, text) in &all {
        let path = folder.path().join(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    let name = folder.path().join(all[0].0).display().to_string();
    let loader = files::loader(&name, all[0].1, Default::default());
    (folder, loader)
}

/// Groups, each with what it prints. `smlnj.rs` confirms that.
pub const GROUPS: [(&str, &str); 3] = [
    (
        r#"== sources.cm
        Group is $/basis.cm main.sml (* b.sml *) make.fun "one.sml" : sml n.sig
        == main.sml
        structure Main = struct structure Two = Double (One) val () = print (Int.toString Two.n) end
        == make.fun
        functor Double (Main : N) : N = struct val n = 2 * Main.n end
        == one.sml
        structure One : N = struct val n = 1 end
        == n.sig
        signature N = sig val n : int end"#,
        "2",
    ),
    (
        r#"== sources.cm
Library
  structure Main
is
  $/basis.cm
#if defined(TESTS) orelse (SMLNJ_VERSION < 110)
  missing.sml
#elif not (defined(TESTS)) andalso LEVEL = 0
  main.sml
#else
  missing.sml
#endif
  unused.sml
        == main.sml
        structure Main = struct val () = print "main" end
        == unused.sml
        structure Unused = struct val () = print "unused" end"#,
        "main",
    ),
    (
        r#"== sources.cm
        Group is $/basis.cm main.sml count/sources.cm user/sources.cm (bind:(anchor:c value:count))
        == count/sources.cm
        Library structure Count is $/basis.cm count.sml
        == count/count.sml
        structure Count = struct val n = ref 0 val () = print "once " end
        == user/sources.cm
        Library structure User is $/basis.cm $c/sources.cm user.sml
        == user/user.sml
        structure User = struct fun bump () = Count.n := 7 end
        == main.sml
        structure Main = struct val () = (User.bump (); print (Int.toString (!Count.n))) end"#,
        "once 7",
    ),
];

#[test]
fn a_group_runs_the_files_that_it_needs_in_the_order_that_they_need() {
    for (texts, printed) in GROUPS {
        assert_eq!(run(&in_folder(texts).1), printed, "{texts}");
        let made = format!("== run.sml\nCM.make \"sources.cm\"; print \"!\";\n{texts}");
        assert_eq!(run(&in_folder(&made).1), format!("{printed}!"));
    }
}

#[test]
fn an_anchor_is_found_in_the_pathconfig_of_a_course() {
    let texts = "== code/one/sources.cm\nGroup is $COURSE/a.sml\n== lib/pathconfig\nCOURSE given\n\
        == lib/given/a.sml\nstructure A = struct val () = print \"found\" end";
    assert_eq!(run(&in_folder(texts).1), "found");
}

#[test]
fn a_bad_group_is_explained_at_its_text() {
    let table = r"
        Group is a.sml b.sml|== a.sml|structure A = B|== b.sml|structure B = A => A: these files need each other: a.sml → b.sml → a.sml
        Group is b.cm|== b.cm|Group is a.cm => a.cm: these groups need each other: a.cm → b.cm → a.cm
        Group is a.sml b.sml|== a.sml|structure A = Int|== b.sml|structure A = Int => : both a.sml and b.sml declare A
        Group is none.sml => none.sml: cannot read none.sml: no such file or directory
        Group is $lib/a.sml => $lib/a.sml: nothing says where $lib is
        Group a.sml => a.sml: expected `is`, or a module to export, but found `a.sml`
        a.sml => a.sml: expected `Group` or `Library` but found `a.sml`
        Group is a.sml (bind => bind: expected `)` but the text ends
        Group is|#if 1 + 1|#endif => #if 1 + 1: stepex cannot read this line of a CM file
        Group is|#if 1 < 2 => : an #if has no #endif
        Group is a.sml|== a.sml|1 + 1 => 1: expected a declaration, in a file of a CM group, but found `1`";
    for (texts, said) in rows(table) {
        let (folder, loader) = in_folder(&format!("== a.cm\n{}", texts.replace('|', "\n")));
        let error = loader.load().err().unwrap();
        let (file, range) = error.place.unwrap();
        let message = error.message.replace(&format!("{}/", folder.path().display()), "");
        assert_eq!(format!("{}: {message}", &file.text[range]), said);
    }
}

#[test]
fn a_file_is_read_once_and_is_the_same_on_replay() {
    let opened = Rc::new(std::cell::Cell::new(0));
    let count = opened.clone();
    let open: lang::Opener = Rc::new(move |_, path| {
        count.set(count.get() + 1);
        Ok(stepex::syntax::SourceFile::new(path, format!("é {}\nrest", count.get())))
    });
    let text =
        r#"let val s = TextIO.openIn "a.txt" in (TextIO.inputLine s, TextIO.inputAll s) end"#;
    let mut session = session(&Loader { open, ..strict(text) }, Model::Env);
    for line in ["goto end", "goto 0", "goto end"] {
        command(&mut session, line);
    }
    assert_eq!(state(&mut session)["value"], r#"(SOME "\195\169 1\n","rest")"#);
    assert_eq!(opened.get(), 1);
}

#[test]
fn a_missing_file_raises_io() {
    let text = r#"(TextIO.openIn "none"; "") handle e as IO.Io {name, ...} => name ^ " " ^ exnMessage e;
        TextIO.openIn "none""#;
    let printed = r#""none Io: openIn failed on \"none\", No such file or directory""#;
    assert_eq!(
        run(&in_folder(&format!("== a.sml\n{text}")).1),
        format!("{printed}\nerror: Uncaught exception: IO.Io was raised")
    );
}
