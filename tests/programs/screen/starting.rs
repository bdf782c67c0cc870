//! The start screen, the choice of a language, and coming back to a program.

use std::fs;
use std::path::Path;

use super::*;
use stepex::files::{self, original_name};
use stepex::lang::CHOICES;
use stepex::tui::opening::Opening;
use stepex::tui::picker::PickerList;
use stepex::tui::shell::{Shell, Stage};

/// One run of stepex. Dropping it stands for killing the process.
struct Process {
    shell: Shell,
    host: Still,
    text: String,
}

impl Process {
    fn in_folder(state: &tempfile::TempDir) -> Process {
        let theme =
            Theme::named("dark", Capabilities { has_colour: true, is_ascii: false }).unwrap();
        let mut shell = Shell::new(launch_in(state), theme);
        shell.choose(PickerList::Programs);
        let mut process = Process { shell, host: Still(Rect::new(0, 0, 80, 24)), text: "".into() };
        process.send(Input::Resized);
        process
    }

    fn open(&mut self, path: &Path) -> &mut Self {
        let opening = Opening::File { path: path.into(), link: None };
        self.shell.visit(&opening, None, &mut BufferedHost::new(&mut self.host));
        self.send(Input::Resized)
    }

    fn send(&mut self, input: Input) -> &mut Self {
        self.shell.handle(input, &mut BufferedHost::new(&mut self.host));
        if let Some(picture) = self.shell.draw(self.host.0) {
            self.text = text_of(&picture);
        }
        self
    }

    fn press(&mut self, words: &str) -> &mut Self {
        inputs_of(words).into_iter().fold(self, Process::send)
    }

    #[track_caller]
    fn has(&mut self, wanted: &str) -> &mut Self {
        assert!(self.text.contains(wanted), "no {wanted:?} in\n{}", self.text);
        self
    }

    #[track_caller]
    fn lacks(&mut self, unwanted: &str) -> &mut Self {
        assert!(!self.text.contains(unwanted), "{unwanted:?} is in\n{}", self.text);
        self
    }
}

#[test]
fn the_start_screen_has_new_and_then_the_examples_with_the_lessons_first() {
    insta::assert_snapshot!(Process::in_folder(&tempfile::tempdir().unwrap()).text);
    for program in bundled::all() {
        let description = program.description();
        let is_sentence = description.ends_with(['.', '?']) && description.len() <= 46;
        assert!(is_sentence, "{}: {description}", program.name);
    }
}

#[test]
fn a_program_can_be_begun_in_each_language() {
    let state = tempfile::tempdir().unwrap();
    for (index, choice) in CHOICES.iter().enumerate() {
        let mut process = Process::in_folder(&state);
        process.press("Enter").press(&format!("{}Enter", "↓ ".repeat(index))).has("Editor");
        process.press("42 Esc End").has("42").lacks("cannot run");
        process.has(if choice.title.len() > 35 { choice.word } else { choice.title });
    }
    Process::in_folder(&state).has("Unsaved").has("untitled-9.rkt");
}

#[test]
fn every_language_can_be_chosen_by_its_own_name() {
    for traits in stepex::lang::LANGUAGES.iter().map(|language| language.traits()) {
        let choice = CHOICES.iter().find(|choice| choice.word == traits.name);
        assert_eq!(choice.map(|choice| choice.language.traits().name), Some(traits.name));
    }
}

#[test]
fn an_unsaved_program_comes_back_in_its_language_until_it_is_dropped() {
    let state = tempfile::tempdir().unwrap();
    let mut first = Process::in_folder(&state);
    first.press("Enter Enter 7/2 Esc :lang Space ml Enter").has("Untyped ML");
    Process::in_folder(&state).lacks("Unsaved");
    drop(first);
    Process::in_folder(&state).press("↓ Enter End").has("Untyped ML").has("The value is 3");
    let mut last = Process::in_folder(&state);
    last.press("↓ d").has("for good?").press("Esc").has("Unsaved").press("d y").lacks("Unsaved");
}

#[test]
fn a_file_is_recent_while_it_exists_and_its_draft_outlives_it() {
    let state = tempfile::tempdir().unwrap();
    let [main, library] = ["main.scm", "lib.scm"].map(|name| state.path().join(name));
    fs::write(&main, "(load \"lib.scm\") (* k 2)").unwrap();
    fs::write(&library, "(define k 4)").unwrap();
    Process::in_folder(&state)
        .open(&main)
        .press("E")
        .has("Recent")
        .has("main.scm")
        .lacks("lib.scm");

    let mut editing = Process::in_folder(&state);
    editing.press("↓ Enter :edit Space main.scm Enter Ctrl-g Enter").has("Editor · lib.scm");
    editing.press("End ← 1").has(" lib.scm (edited)");
    editing.press("Esc").has(" main.scm (lib.scm is edited)");
    drop(editing);
    Process::in_folder(&state).has("in main.scm").press("↓ Enter End").has("value is 82");

    let loading = fs::read(&main).unwrap();
    fs::write(&main, "0").unwrap();
    Process::in_folder(&state).press("↓ Enter").has("(define k 41)");
    fs::write(&main, loading).unwrap();
    fs::remove_dir_all(state.path().join("recent")).unwrap();
    Process::in_folder(&state).press("↓ Enter").has("(define k 41)");
    Process::in_folder(&state).open(&main).has("lib.scm has unsaved edits").press("d");
    fs::remove_file(&main).unwrap();
    Process::in_folder(&state).lacks("Recent").lacks("Unsaved");
}

#[test]
fn a_file_that_is_not_there_is_made_only_by_a_save() {
    let state = tempfile::tempdir().unwrap();
    let path = state.path().join("mine.sml");
    let mut process = Process::in_folder(&state);
    process.open(&path).has("Standard ML?").press("x Enter 6*7 Esc End").has("The value is 42");
    drop(process);
    assert!(!path.exists());
    Process::in_folder(&state).press("↓ Enter").lacks("Begin it").press("Ctrl-s").has("Saved");
    assert_eq!(files::read(&path).unwrap().0, "6*7");
}

#[test]
fn lang_changes_the_language_or_the_header() {
    let mut screen = Screen::of("scm", "(list 1 2)");
    screen.has("Scheme · environments").command("lang bsl").has("Beginning Student ·");
    screen.has("#lang htdp/bsl").press("End").has("(cons 1 (cons 2 '()))");
    screen.command("lang racket").lacks("htdp").press("End").has("The value is '(1 2)");
    screen.command("lang sml").has("Standard ML").has("cannot run").lacks("#lang racket");
    screen.command("lang").press("Home Enter End").has("The value is (1 2)");
    screen.command("lang lisp").has("there is no language lisp");
}

#[test]
fn a_program_that_is_typed_over_an_example_has_its_own_language() {
    let state = tempfile::tempdir().unwrap();
    let mut process = Process::in_folder(&state);
    process.press("↓ Enter").has("Bindex").press("e Ctrl-a (sigma Space i) Esc").has("cannot run");
    process
        .press("e Ctrl-a (define Space x Space 21)(+ Space x Space x) Esc")
        .has("Read as Scheme");
    process.press("End").has("The value is 42");
    process.press("e Ctrl-a val Space y Space = Space 7; Esc").has("Read as Standard ML");
}

#[test]
fn a_bookmark_brings_back_the_edits_the_settings_the_breakpoints_and_the_step() {
    let state = tempfile::tempdir().unwrap();
    let opening =
        Opening::Paste { name: "a.scm".into(), text: "(define (f n)\n (* n 2))\n".into() };
    let visit = |bookmark| {
        let mut process = Process::in_folder(&state);
        process.shell.visit(&opening, bookmark, &mut BufferedHost::new(&mut process.host));
        process
    };
    let mut first = visit(None);
    first.press("e Ctrl-End (f Space (read)) Esc P m :break Space 2:5 Enter :break Space f Space if Space n Enter");
    first.press("End 21 Enter ← :pin Space 7 Enter Esc B");
    let Stage::Debugging(app) = &first.shell.stage else { panic!("nothing is open") };
    let stored = serde_json::to_string(&app.bookmark()).unwrap();
    visit(serde_json::from_str(&stored).unwrap()).send(Input::Resized).has("elsewhere");

    let before =
        first.has("by name").has("substitution").has("Breakpoint 2 on f if n").text.clone();
    drop(first);
    let after = visit(serde_json::from_str(&stored).unwrap()).press("B").text.clone();
    // The second process has not yet been to the end, so its timeline has no total.
    let up_to_step = |text: &str| {
        let (above, timeline) = text.split_once("\n step ").unwrap();
        (above.to_string(), timeline.split(' ').next().unwrap().parse::<u64>().unwrap())
    };
    assert_eq!(up_to_step(&after), up_to_step(&before));
    assert!(up_to_step(&after).1 > 0);
}

#[test]
fn a_second_download_has_the_name_of_the_first() {
    for (path, name) in [
        ("a/hw4 (1).rkt", "hw4.rkt"),
        ("hw4(12).rkt", "hw4.rkt"),
        ("hw4 (old).rkt", "hw4 (old).rkt"),
        ("hw4", "hw4"),
    ] {
        assert_eq!(original_name(path), name);
    }
}

#[test]
fn no_single_key_loses_recovered_edits() {
    let state = tempfile::tempdir().unwrap();
    let path = state.path().join("a.scm");
    fs::write(&path, "1").unwrap();
    Process::in_folder(&state).open(&path).press("e End 234");
    Process::in_folder(&state).open(&path).press("r e Ctrl-z").has("1234");
    Process::in_folder(&state).open(&path).press("d").lacks("1234").press("e Ctrl-y").has("1234");
}

#[test]
fn reload_spares_the_edits_of_a_file_that_has_not_changed() {
    let state = tempfile::tempdir().unwrap();
    let [main, library] = ["main.scm", "lib.scm"].map(|name| state.path().join(name));
    fs::write(&main, "(load \"lib.scm\") k").unwrap();
    fs::write(&library, "(define k 4)").unwrap();
    let mut process = Process::in_folder(&state);
    process
        .open(&main)
        .press("e Ctrl-End Space 1 Ctrl-g Enter Ctrl-End Space (* Space k Space 2) Esc");
    fs::write(&library, "(define k 50)").unwrap();
    process.press(":reload Enter").has("Reloaded lib.scm;").press("End").has("The value is 100");
}
