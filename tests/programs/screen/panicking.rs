//! No input makes stepex panic, so these tests cause one. Those that need a real terminal run
//! themselves in a pseudo-terminal.

use std::io::Read;

use portable_pty::{CommandBuilder, PtySize, native_pty_system};

use super::*;
use crate::machine::invariants::{PROGRAM, session_that_panics};
use stepex::tui::documents::Documents;
use stepex::tui::terminal::Terminal;

const IS_CHILD: &str = "STEPEX_TEST_PANICS";
const MESSAGE: &str = "a fault with the screen open";

struct Ending {
    has_succeeded: bool,
    /// The terminal after all that was written to it.
    terminal: vt100::Parser,
    has_settings_back: bool,
}

/// Runs the present test again, as a child in a pseudo-terminal.
fn run_as_child() -> Ending {
    let pair = native_pty_system().openpty(PtySize::default()).unwrap();
    let settings = pair.master.get_termios().unwrap();
    let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
    command.args(["--exact", "--nocapture", std::thread::current().name().unwrap()]);
    command.env(IS_CHILD, "1");
    command.env("RUST_BACKTRACE", "0");
    let mut child = pair.slave.spawn_command(command).unwrap();
    drop(pair.slave);
    let mut written = vec![];
    pair.master.try_clone_reader().unwrap().read_to_end(&mut written).unwrap();
    let has_succeeded = child.wait().unwrap().success();

    let mut terminal = vt100::Parser::new(50.try_into().unwrap(), 200.try_into().unwrap(), 0);
    terminal.process(&written);
    let has_settings_back = pair.master.get_termios().unwrap() == settings;
    Ending { has_succeeded, terminal, has_settings_back }
}

#[test]
fn a_panic_restores_the_terminal_and_leaves_its_message() {
    if std::env::var_os(IS_CHILD).is_some() {
        let _terminal = Terminal::open().unwrap();
        panic!("{MESSAGE}");
    }
    let Ending { has_succeeded, terminal, has_settings_back } = run_as_child();
    let screen = terminal.screen();
    assert!(!has_succeeded && has_settings_back);
    assert!(screen.contents().contains(MESSAGE), "{}", screen.contents());
    assert!(!screen.alternate_screen() && !screen.bracketed_paste());
    assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
}

#[test]
fn a_panic_inside_the_machine_leaves_the_screen_open() {
    if std::env::var_os(IS_CHILD).is_some() {
        let _terminal = Terminal::open().unwrap();
        let mut session = session_that_panics();
        while session.explore() {}
        // Without unwinding, so that nothing else closes the screen.
        std::process::exit(0);
    }
    let Ending { has_succeeded, terminal, .. } = run_as_child();
    assert!(has_succeeded && terminal.screen().alternate_screen());
}

#[test]
fn after_an_internal_error_the_history_and_the_text_are_still_there() {
    let state = tempfile::tempdir().unwrap();
    let launch = launch_in(&state);
    let document =
        Documents::new(loader("scm", PROGRAM), Origin::default(), launch.draft_folder.clone());
    let mut start = Start::session(session_that_panics());
    start.program.documents = Some(document);
    let mut screen = Screen::starting(start, &launch, (80, 24), state);
    screen.press("End").has("internal error: index out of bounds");
    screen.press("← ←").has("Next: ");
    screen.press("End e Home (f_typed)").has("(f_typed)(define (f x)");
}
