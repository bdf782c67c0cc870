//! The real terminal, as the screen's host.

mod burst;
mod control;
pub mod event_loop;
mod events;
mod kind;

use std::io::{self, BufWriter, Stdout, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Once};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use crossterm::clipboard::CopyToClipboard;
use crossterm::{execute, queue, terminal};
use ratatui::backend::CrosstermBackend;
use ratatui::layout::Rect;
use signal_hook::low_level;

use control::{SIGNALS, enter_screen, install_handlers, leave_screen, restore_terminal};
pub use event_loop::run;
pub use kind::TerminalKind;

use super::host::{Host, Input, Picture};
use super::keys::Key;
use crate::machine::Alarm;
use crate::syntax::text;

/// How soon a signal, or the end of the screen, is noticed.
const TICK: Duration = Duration::from_millis(30);

/// A `q` that comes sooner than this after another key may be part of a word.
const PAUSE: Duration = Duration::from_millis(500);

struct Arrival {
    input: Input,
    /// Whether this input has set off the alarm that stops a run. Taking the input silences it.
    has_rung: bool,
}

pub struct Terminal {
    screen: ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>,
    inputs: Receiver<Arrival>,
    /// Input is read on a thread of its own, because the read never returns on a closed terminal.
    reader: JoinHandle<()>,
    is_reading: Arc<AtomicBool>,
    alarm: Alarm,
    is_gone: bool,
    /// The links that `share` has made, to be printed once the screen has closed.
    links: Vec<String>,
}

fn new_screen() -> io::Result<ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>> {
    ratatui::Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout())))
}

impl Terminal {
    pub fn open() -> io::Result<Terminal> {
        static INSTALLED: Once = Once::new();
        let mut installed = Ok(());
        INSTALLED.call_once(|| installed = install_handlers());
        installed?;
        SIGNALS.ending.store(0, Ordering::SeqCst);
        SIGNALS.suspending.store(false, Ordering::SeqCst);
        let screen = enter_screen().and_then(|()| new_screen()).inspect_err(|_| leave_screen())?;
        let (sender, inputs) = mpsc::channel();
        let is_reading = Arc::new(AtomicBool::new(true));
        let goes_on = Arc::clone(&is_reading);
        let alarm = Alarm::default();
        let bell = alarm.clone();
        let mut latest = Instant::now();
        let mut pass_on = move |input: Input| {
            let has_rung = input.is_stop() || (input.is_quit() && latest.elapsed() >= PAUSE);
            latest = Instant::now();
            if has_rung {
                bell.ring();
            }
            sender.send(Arrival { input, has_rung }).is_ok()
        };
        let read = move || {
            while goes_on.load(Ordering::SeqCst)
                && let Ok(inputs) = burst::read(TICK)
                && inputs.into_iter().all(&mut pass_on)
            {}
        };
        let reader = std::thread::Builder::new().spawn(read).inspect_err(|_| leave_screen())?;
        Ok(Terminal { screen, inputs, reader, is_reading, alarm, is_gone: false, links: vec![] })
    }

    /// Hands the terminal back, calls `before_stopping`, and stops until the process is continued.
    fn pause(&mut self, before_stopping: fn()) {
        restore_terminal();
        SIGNALS.continued.store(false, Ordering::SeqCst);
        before_stopping();
        // A quick shell may have continued the job already.
        #[cfg(unix)]
        if !SIGNALS.continued.load(Ordering::SeqCst) {
            let _ = low_level::raise(signal_hook::consts::SIGSTOP);
        }
        self.is_gone |= enter_screen().is_err();
        self.repaint();
    }

    /// Clears the terminal and forgets what it showed, so that the next picture is drawn whole.
    fn repaint(&mut self) {
        let cleared = execute!(io::stdout(), terminal::Clear(terminal::ClearType::All));
        match cleared.and_then(|()| new_screen()) {
            Ok(screen) => self.screen = screen,
            Err(_) => self.is_gone = true,
        }
    }

    /// Hands the terminal back. If a signal closed the screen, that signal then ends the process.
    pub fn close(self) {
        self.is_reading.store(false, Ordering::SeqCst);
        leave_screen();
        for link in &self.links {
            let _ = writeln!(io::stdout(), "{}", text::printable(link));
        }
        // Dropping the screen would write to a terminal that may be gone, and complain.
        std::mem::forget(self.screen);
        match SIGNALS.ending.load(Ordering::SeqCst) {
            0 if self.is_gone => {}
            0 => _ = self.reader.join(),
            signal => _ = low_level::emulate_default_handler(signal as i32),
        }
    }
}

impl Host for Terminal {
    fn area(&mut self) -> Rect {
        self.screen.size().map_or(Rect::ZERO, |size| Rect::new(0, 0, size.width, size.height))
    }

    fn show(&mut self, picture: &Picture) {
        // Synchronised updates make a terminal show each picture whole, however slowly it comes.
        let is_marked = TerminalKind::of_environment() == TerminalKind::Full;
        if is_marked {
            self.is_gone |=
                queue!(self.screen.backend_mut(), terminal::BeginSynchronizedUpdate).is_err();
        }
        let drawn = self.screen.draw(|frame| {
            for position in frame.area().intersection(picture.cells.area).positions() {
                frame.buffer_mut()[position] = picture.cells[position].clone();
            }
            if let Some(cursor) = picture.cursor {
                frame.set_cursor_position(cursor);
            }
        });
        self.is_gone |= drawn.is_err();
        if is_marked {
            self.is_gone |=
                execute!(self.screen.backend_mut(), terminal::EndSynchronizedUpdate).is_err();
        }
    }

    fn input(&mut self, wait: Duration) -> Option<Input> {
        let start = Instant::now();
        loop {
            if self.is_gone || SIGNALS.ending.load(Ordering::SeqCst) != 0 {
                return Some(Input::Closed);
            } else if SIGNALS.suspending.swap(false, Ordering::SeqCst) {
                self.pause(|| {});
                return Some(Input::Resized);
            }
            match self.inputs.recv_timeout(wait.saturating_sub(start.elapsed()).min(TICK)) {
                Ok(Arrival { input: Input::Key(stroke), .. }) if stroke.key == Key::Ctrl('L') => {
                    self.repaint();
                    return Some(Input::Resized);
                }
                Ok(Arrival { input, has_rung }) => {
                    if has_rung {
                        self.alarm.silence();
                    }
                    return Some(input);
                }
                Err(RecvTimeoutError::Disconnected) => self.is_gone = true,
                Err(RecvTimeoutError::Timeout) if start.elapsed() < wait => {}
                Err(RecvTimeoutError::Timeout) => {
                    self.is_gone = !wait.is_zero() && !io::IsTerminal::is_terminal(&io::stdout());
                    return None;
                }
            }
        }
    }

    fn alarm(&self) -> Alarm {
        self.alarm.clone()
    }

    fn hand_over(&mut self, link: &str) -> &'static str {
        self.links.push(link.into());
        if TerminalKind::of_environment() != TerminalKind::Full {
            return "The link will be printed when you quit";
        }
        // A terminal never says whether it has copied the text.
        let _ = execute!(io::stdout(), CopyToClipboard::to_clipboard_from(link));
        "The link is copied if this terminal allows, and printed when you quit"
    }

    fn suspend(&mut self) {
        #[cfg(unix)]
        if control::can_be_continued() {
            self.pause(control::stop_job);
        }
    }
}
