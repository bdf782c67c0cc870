//! No input makes stepex panic, so this test runs itself in a pseudo-terminal and panics there.

use std::io::Read;

use portable_pty::{CommandBuilder, PtySize, native_pty_system};

use crate::tui::terminal::Terminal;

const IS_CHILD: &str = "STEPEX_TEST_PANICS";
const MESSAGE: &str = "a fault with the screen open";

#[test]
fn a_panic_restores_the_terminal_and_leaves_its_message() {
    if std::env::var_os(IS_CHILD).is_some() {
        let _terminal = Terminal::open().unwrap();
        panic!("{MESSAGE}");
    }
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
    assert!(!child.wait().unwrap().success());

    let mut parser = vt100::Parser::new(50.try_into().unwrap(), 200.try_into().unwrap(), 0);
    parser.process(&written);
    let screen = parser.screen();
    assert!(screen.contents().contains(MESSAGE), "{}", screen.contents());
    assert!(!screen.alternate_screen() && !screen.bracketed_paste());
    assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
    assert_eq!(pair.master.get_termios().unwrap(), settings);
}
