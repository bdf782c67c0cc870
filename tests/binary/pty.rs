//! The real binary in a pseudo-terminal, for the tests and the benchmark.

use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

pub const RIGHT: &str = "\x1b[C";
pub const LEFT: &str = "\x1b[D";
pub const END: &str = "\x1b[F";

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

const PICTURE_BEGINS: &[u8] = b"\x1b[?2026h";
const PICTURE_ENDS: &[u8] = b"\x1b[?2026l";

/// Half a picture would show the top of one screen over the bottom of the one before.
fn ends_within_a_picture(bytes: &[u8]) -> bool {
    let last = |mark: &[u8]| bytes.windows(mark.len()).rposition(|window| window == mark);
    let ends_in_mark = (1..PICTURE_BEGINS.len()).any(|len| bytes.ends_with(&PICTURE_BEGINS[..len]));
    ends_in_mark || last(PICTURE_BEGINS) > last(PICTURE_ENDS)
}

pub struct Terminal {
    pub child: Box<dyn Child + Send + Sync>,
    pub master: Box<dyn MasterPty + Send>,
    pub parser: vt100::Parser,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
}

impl Terminal {
    /// Runs stepex in `folder`, which also gets its drafts.
    pub fn open(folder: &Path, arguments: &[&str], size: (u16, u16)) -> Terminal {
        let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_stepex"));
        command.args(arguments);
        Terminal::spawn(folder, command, size)
    }

    /// Runs a shell's command line, in which `$STEPEX` is the binary.
    pub fn shell(folder: &Path, line: &str, size: (u16, u16)) -> Terminal {
        let mut command = CommandBuilder::new("sh");
        command.args(["-c", line]);
        command.env("STEPEX", env!("CARGO_BIN_EXE_stepex"));
        Terminal::spawn(folder, command, size)
    }

    fn spawn(folder: &Path, mut command: CommandBuilder, (cols, rows): (u16, u16)) -> Terminal {
        let pair =
            native_pty_system().openpty(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        command.cwd(folder);
        command.env("HOME", folder);
        command.env("LC_ALL", "C.UTF-8");
        command.env("STEPEX_STATE_DIR", folder.join("state"));
        command.env("TERM", "xterm-256color");
        let child = pair.slave.spawn_command(command).unwrap();
        let (mut reader, (sender, output)) = (pair.master.try_clone_reader().unwrap(), channel());
        std::thread::spawn(move || {
            let mut bytes = [0; 1 << 16];
            let mut held = vec![];
            while let Ok(count @ 1..) = reader.read(&mut bytes) {
                held.extend(&bytes[..count]);
                if !ends_within_a_picture(&held) && sender.send(std::mem::take(&mut held)).is_err()
                {
                    break;
                }
            }
        });
        let (keyboard, parser) = (
            pair.master.take_writer().unwrap(),
            vt100::Parser::new(rows.try_into().unwrap(), cols.try_into().unwrap(), 0),
        );
        Terminal { child, master: pair.master, parser, keyboard, output }
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    pub fn wait_until(&mut self, what: &str, holds: impl Fn(&vt100::Screen) -> bool) -> &mut Self {
        let start = Instant::now();
        while !holds(self.parser.screen()) {
            let bytes = self.output.recv_timeout(PATIENCE.saturating_sub(start.elapsed()));
            let bytes = bytes.unwrap_or_else(|_| {
                panic!("never saw {what} in\n{}", self.parser.screen().contents())
            });
            self.parser.process(&bytes);
        }
        self
    }

    pub fn wait_for(&mut self, text: &str) -> &mut Self {
        self.wait_until(text, |screen| screen.contents().contains(text))
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
