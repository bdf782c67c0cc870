//! Handing a run on, as a page or as a link.

use proptest::prelude::*;

use super::*;
use stepex::files::output::Made;
use stepex::files::{self, bundled};
use stepex::lang::Argument;
use stepex::link::Link;
use stepex::machine::{Passing, Scoping};

fn exported(session: &mut Session, line: &str) -> Made {
    match debugger::commands::execute(session, line) {
        Ok(Reply::File(file)) => file,
        _ => panic!("{line} made no file"),
    }
}

#[test]
fn a_short_run_is_exported_whole_under_the_programs_name() {
    let mut session = session(&loader("scm", "(* 6 7)"), Model::Subst);
    let page = exported(&mut session, "export");
    assert_eq!((page.path.to_str(), page.extent), (Some("program.html"), None));
    assert!(page.content.contains("Multiply 6 by 7"));
}

#[test]
fn of_an_endless_run_the_page_holds_the_stretch_that_the_user_is_in() {
    let mut session = session(&loader("sgx", "(sigma i 1 100000000000 i)"), Model::Env);
    command(&mut session, "goto 25000");
    let page = exported(&mut session, "export part.html");
    assert_eq!(page.extent.as_deref(), Some("steps 20,000 to 30,000"));
}

#[test]
fn of_a_run_that_waits_for_input_the_page_holds_the_steps_so_far() {
    let mut session =
        session(&loader("scm", "(+ 1 2) (* 3 4) (read)").asking_for_input(), Model::Subst);
    assert_eq!(exported(&mut session, "export").extent.as_deref(), Some("steps 0 to 3"));
}

fn shared(session: &mut Session) -> String {
    match debugger::commands::execute(session, "share --base https://example.edu/x/#old") {
        Ok(Reply::Share(share)) => share.address(None).unwrap(),
        _ => panic!("share gave no link"),
    }
}

/// As the browser opens it, with no other file at hand.
fn opened(address: &str) -> Session {
    let link = Link::parse(address.split_once('#').unwrap().1).unwrap();
    let no_files = |_: &SourceFile, path: &str| panic!("the link lacks {path}");
    let loader = link.loader(Limits::default(), std::rc::Rc::new(no_files));
    let mut session = session(&loader, link.model);
    link.typed_lines().for_each(|line| session.give_input(Some(line)));
    command(&mut session, &format!("goto {}", link.step));
    session
}

/// The link opens the same state, and its run goes on to the same end.
#[track_caller]
fn check_link(mut original: Session) -> String {
    let address = shared(&mut original);
    let mut copy = opened(&address);
    for line in ["state", "goto 0", "goto end"] {
        let [theirs, ours] = [&mut copy, &mut original].map(|session| {
            command(session, line);
            let state = state(session);
            ["step", "term", "rule", "value", "error"].map(|field| state[field].clone())
        });
        assert_eq!(theirs, ours, "{address}");
    }
    address
}

#[test]
fn a_plain_link_has_the_documented_form() {
    let mut session = session(&loader("scm", "(+ 1 (* 2 3))"), Model::Subst);
    command(&mut session, "step");
    assert_eq!(
        check_link(session),
        "https://example.edu/x/#v=2&name=program.scm&program=%28%2B%201%20%28%2A%202%203%29%29&model=subst&step=1&sum=d9187201"
    );
}

#[test]
fn a_link_to_each_bundled_program_opens_the_same_step() {
    for program in bundled::all() {
        let loader = loader(program.extension(), program.text).asking_for_input();
        let mut session = session(&loader, Model::Env);
        command(&mut session, "goto 7");
        check_link(session);
    }
}

#[test]
fn a_link_carries_what_decides_the_run() {
    let text = "(define x 1) (define (f) x) (define (g x) (f)) (list (g 2) n)";
    let mut dynamic = with_options(loader("scm", text), |options| {
        options.scoping = Scoping::Dynamic;
        options.passing = Some(Passing::Name);
    });
    dynamic.arguments = Argument::parse_all("n=5").unwrap();
    let address = check_link(session(&dynamic, Model::Env));
    assert!(address.contains("&arg=n%3D5&scope=dynamic&pass=name"), "{address}");

    let leftward = with_options(loader("scm", "(list (+ 1 2) (+ 3 4))"), |options| {
        options.order = stepex::syntax::Order::RightToLeft;
    });
    assert!(check_link(session(&leftward, Model::Env)).contains("&order=right"));

    let seeded = with_options(loader("scm", "(random 1000000)"), |options| options.seed = Some(7));
    assert!(check_link(session(&seeded, Model::Env)).contains("&seed=7"));

    let misnamed = Loader { language: lang::named("eopl").unwrap(), ..loader("scm", "-(5, 1)") };
    assert!(check_link(session(&misnamed, Model::Env)).contains("&lang=eopl"));

    let untyped = Loader { language: lang::named("ml").unwrap(), ..loader("sml", "1 + 2;") };
    assert!(check_link(session(&untyped, Model::Env)).contains("&lang=ml"));

    let reader = loader("scm", "(list (read) (read))").asking_for_input();
    let mut reading = session(&reader, Model::Env);
    reading.give_input(Some("7"));
    command(&mut reading, "goto end");
    assert!(check_link(reading).contains("&typed=7%0A"));
}

#[test]
fn a_link_carries_the_files_that_are_loaded_and_not_where_they_lie() {
    let folder = tempfile::Builder::new().prefix("private").tempdir().unwrap();
    std::fs::create_dir(folder.path().join("lib")).unwrap();
    std::fs::write(folder.path().join("lib/a.scm"), r#"(load "../b.scm")"#).unwrap();
    std::fs::write(folder.path().join("b.scm"), "(define b 42)").unwrap();
    let name = folder.path().join("main.scm").display().to_string();
    let file = SourceFile::new(name, r#"(load "./lib/a.scm") b"#);
    let loader = Loader { file, open: files::opener(), ..loader("scm", "") };
    let address = check_link(session(&loader, Model::Env));
    assert!(address.contains("&file=lib%2Fa.scm&") && address.contains("&file=b.scm&"));
    assert!(!address.contains("private"), "{address}");
}

#[test]
fn a_damaged_link_says_what_is_wrong() {
    for (fragment, why) in [
        ("name=a.scm", "it has no program"),
        ("program=%FF", "its text is not UTF-8"),
        ("program=1&step=-1", "its step cannot be `-1`"),
        ("program=1&step=1%0Aquit", "its step cannot be `1"),
        ("program=1&model=both", "its model cannot be `both`"),
        ("program=1&text=2", "its text cannot be `2`"),
    ] {
        let message = Link::parse(fragment).err().unwrap().message;
        assert!(message.contains(why), "{fragment}: {message}");
    }
}

/// The fragments of a plain link and of a compressed one.
fn short_and_long() -> [String; 2] {
    let line = |n| format!("(define (f{n} items) (if (null? items) {n} (f{n} (cdr items))))\n");
    [1, 60].map(|lines| {
        let text = String::from_iter((0..lines).map(line)) + "(f0 '(é 2))";
        let mut session = session(&loader("scm", &text), Model::Env);
        command(&mut session, "goto 12");
        check_link(session).split_once('#').unwrap().1.into()
    })
}

#[test]
fn only_a_long_link_is_compressed() {
    let [short, long] = short_and_long();
    assert!(short.contains("&program=") && long.starts_with("v=2&z="));
    assert!(long.len() < 1000, "{long}");
}

#[test]
fn a_link_that_is_cut_anywhere_or_changed_is_refused() {
    for fragment in short_and_long() {
        for length in "v=".len()..fragment.len() {
            let message = Link::parse(&fragment[..length]).err().unwrap().message;
            assert!(message.contains("cut short"), "{}: {message}", &fragment[..length]);
        }
        let changed = format!("{}{}", &fragment[..40], &fragment[41..]);
        assert!(Link::parse(&changed).err().unwrap().message.contains("this link is damaged"));
    }
}

#[test]
fn punctuation_after_a_link_and_a_step_changed_by_hand_do_no_harm() {
    for fragment in short_and_long().into_iter().chain(["program=1&step=12".into()]) {
        for stray in [".", ").", ",", "%22", ">", "!?", "%E3%80%82"] {
            assert_eq!(Link::parse(&format!("{fragment}{stray}")).unwrap().step, 12);
        }
        assert_eq!(Link::parse(&fragment.replace("step=12", "step=3")).unwrap().step, 3);
    }
}

#[test]
fn a_link_that_would_inflate_past_the_limit_is_refused() {
    let mut link = Link::parse("program=").unwrap();
    link.main.text = "1".repeat(17 << 20);
    let address = link.address("");
    assert!(address.len() < 30_000);
    assert!(Link::parse(&address[1..]).err().unwrap().message.contains("limit of 16 MiB"));
}

#[test]
fn a_link_written_by_hand_keeps_its_plus_signs_and_loses_its_folder() {
    let link = Link::parse("from=mail&program=(+%201%202)&name=../../a.scm").unwrap();
    assert_eq!((&*link.main.name, &*link.main.text), ("a.scm", "(+ 1 2)"));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_text_comes_through_a_link_unchanged(text in "(\\PC|[&=#%+\r\n\t]){0,40}") {
        let mut link = Link::parse("program=").unwrap();
        link.main.text = text.clone();
        let address = link.address("");
        prop_assert_eq!(Link::parse(&address[1..]).unwrap().main.text, text);
    }
}
