//! The editor and its buffer.

use proptest::prelude::*;

use super::*;
use stepex::tui::buffer::Buffer;
use stepex::tui::editor::Editor;

const KEYS: [&str; 22] = [
    "←",
    "→",
    "↑",
    "↓",
    "Home",
    "End",
    "Shift-←",
    "Shift-↓",
    "Ctrl-→",
    "Ctrl-←",
    "Ctrl-a",
    "Backspace",
    "Delete",
    "Ctrl-Backspace",
    "Enter",
    "Tab",
    "Space",
    "Ctrl-x",
    "Ctrl-v",
    "Ctrl-z",
    "Ctrl-y",
    "PageDown",
];
const TEXT: &str = "[()a1;\" \t\r\né界\u{301}]{0,12}";

#[derive(Clone, Debug)]
enum Action {
    Key(&'static str),
    Type(String),
    Paste(String),
    Become(String),
}

fn actions() -> impl Strategy<Value = Vec<Action>> {
    let action = prop_oneof![
        8 => prop::sample::select(&KEYS[..]).prop_map(Action::Key),
        2 => "[()a界\u{301}]{1,3}".prop_map(Action::Type),
        1 => TEXT.prop_map(Action::Paste),
        1 => TEXT.prop_map(Action::Become),
    ];
    prop::collection::vec(action, 0..40)
}

proptest! {
    #![proptest_config(crate::seeded(1000))]

    #[test]
    fn any_edits_undone_restore_the_text(original in TEXT, actions in actions()) {
        let (mut buffer, mut editor, language) = (Buffer::new(&original), Editor::default(), loader("scm", "").language);
        for action in actions {
            match action {
                Action::Key(name) => _ = editor.key(&mut buffer, language, key(name).unwrap()),
                Action::Type(text) => text.chars().for_each(|c| _ = editor.key(&mut buffer, language, Key::Char(c).into())),
                Action::Paste(text) => editor.paste(&mut buffer, &text),
                Action::Become(text) => {
                    buffer.replace_all(&text);
                    prop_assert_eq!(buffer.rope().to_string(), text);
                }
            }
        }
        let edited = buffer.rope().to_string();
        let steps = std::iter::repeat_with(|| buffer.undo()).take_while(|&did| did).count();
        prop_assert_eq!(buffer.rope().to_string(), original);
        (0..steps).for_each(|_| _ = buffer.redo());
        prop_assert_eq!(buffer.rope().to_string(), edited);
    }
}

#[test]
fn new_lines_are_indented_and_errors_show_while_typing() {
    let mut screen = Screen::of("scm", "");
    screen
        .press("e")
        .type_text("(define (f n)")
        .press("Enter")
        .type_text("(if (= n 0)")
        .press("Enter")
        .has("never closed");
    screen.type_text("1 2)").has("2   (if (= n 0)").has("3       1 2)");
    assert_eq!(screen.highlighted(screen.app.theme.produced), ["(", ")"]);
    screen
        .press("Esc")
        .has("This program cannot run")
        .press("→ e Ctrl-End ) Enter")
        .type_text("(f 0)")
        .lacks("never closed");
    screen.press("Esc End").has("The value is 1");
}

#[test]
fn the_cursor_lines_up_with_wide_and_combining_characters() {
    let mut screen = Screen::of("scm", "\"界e\u{301}x\"\n\"abcx\"");
    screen.press("e Ctrl-Home → → →");
    let above = screen.app.picture.cursor.unwrap();
    let below = screen.press("↓").app.picture.cursor.unwrap();
    assert_eq!(
        (above.x, [above, below].map(|at| screen.app.picture.cells[at].symbol())),
        (below.x, ["x", "x"])
    );
}

#[test]
fn breakpoints_stay_on_their_expressions() {
    let mut screen = Screen::of("scm", "(define (f n)\n  (+ 1 (* n 2)))\n(f 5)");
    screen
        .command("break 2:8 if (> n 0)")
        .press("e Ctrl-Home Enter Enter ↓ End ← ← ← ← ← ← ← ← ←")
        .type_text("(* n 2) ");
    screen.press("Esc B").has("Breakpoint 1 at line 4:16 if (> n 0)");
    screen.press("e Ctrl-a Ctrl-x Enter Ctrl-v Esc B").has("Breakpoint 1 at line 5:");
}

#[test]
fn options_switch_on_screen() {
    let mut screen = Screen::example("dynamic-scope.scm", (80, 24));
    screen
        .press("m S")
        .has("substitution cannot show dynamic scope")
        .press("End")
        .has("The value is 150");
    screen.press("S P End").has("static scope, by name").has("The value is 105");
}

#[test]
fn a_type_error_offers_to_step_the_program_anyway() {
    let mut screen = Screen::of("sml", "");
    screen.press("e").type_text("1 + size 2.0").press("Esc").has("K step it anyway");
    screen.press("K End").has("size: expected a string");
}

#[test]
fn types_can_be_asked_for_beside_a_type_error() {
    let mut screen = Screen::of("sml", "");
    screen.press("e").type_text("fun twice x = x ^ x fun f xs = twice (length xs)").press("Esc");
    screen.command("type twice").has("twice : string -> string");
    screen.command("type xs").has("xs : 'a list");
}

#[test]
fn a_file_of_drrackets_is_never_written_over_and_is_saved_as_text_with_its_pictures() {
    use crate::drracket::{comment_box, computed, file, opened, picture, red_png, text};
    let folder = tempfile::tempdir().unwrap();
    let (path, copy) = (folder.path().join("work.rkt"), folder.path().join("copy.rkt"));
    let screen_of = |bytes: &[u8]| {
        std::fs::write(&path, bytes).unwrap();
        let state = tempfile::tempdir().unwrap();
        let launch = launch_in(&state);
        let origin =
            Origin { path: Some(path.clone()), encoding: stepex::files::read(&path).unwrap().1 };
        Screen::starting(
            Start::program(opened(&path), origin, &launch).unwrap(),
            &launch,
            (80, 24),
            state,
        )
    };
    let original = file(&[
        comment_box(&[computed(2, 2)]),
        text("\n(image-width "),
        picture(&red_png(6, 4)),
        text(")"),
    ]);
    let mut screen = screen_of(&original);
    screen.has("⟨picture 2: 6×4⟩").press("e Ctrl-End Enter 7 Esc End").has("│ 6 ");
    screen.press("Ctrl-s").has("Save as:").press("Esc");
    screen.command(&format!("save {}", path.display())).has("DrRacket saved it");
    screen.command(&format!("save {}", copy.display())).has("(bitmap \"copy-2.png\")");
    assert_eq!(std::fs::read(&path).unwrap(), original);
    assert_eq!(crate::run(&opened(&copy)), "6\n7");

    let mut screen = screen_of(&file(&[computed(2, 2)]));
    screen
        .command(&format!("save {}", folder.path().join("other.rkt").display()))
        .has("the pixels of ⟨picture 1");
}
