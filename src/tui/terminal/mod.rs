//! The real terminal, which is put back as it was on every way out.

mod burst;
pub(super) mod event_loop;
mod events;
mod kind;

use std::io::{self, BufWriter, Stdout, Write};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, LazyLock, Once};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use crossterm::clipboard::CopyToClipboard;
use crossterm::{cursor, event, execute, queue, terminal};
use ratatui::backend::CrosstermBackend;
use ratatui::layout::Rect;
use signal_hook::{consts, flag, low_level};

pub use event_loop::run;
pub use kind::TerminalKind;

use super::host::{Host, Input, Picture};
use super::keys::Key;
use crate::machine::{self, Alarm};
use crate::syntax::text;

/// How soon a signal, or the end of the screen, is noticed.
const TICK: Duration = Duration::from_millis(30);

/// A `q` that comes sooner than this after another key may be part of a word.
const PAUSE: Duration = Duration::from_millis(500);

#[cfg(unix)]
const ENDING_SIGNALS: [i32; 4] = [consts::SIGTERM, consts::SIGINT, consts::SIGHUP, consts::SIGQUIT];
#[cfg(not(unix))]
const ENDING_SIGNALS: [i32; 2] = [consts::SIGTERM, consts::SIGINT];

/// Handlers cannot be removed, so they are set once, and act as the defaults between screens.
#[derive(Default)]
struct Signals {
    is_screen_closed: Arc<AtomicBool>,
    ending: Arc<AtomicUsize>,
    suspending: Arc<AtomicBool>,
    continued: Arc<AtomicBool>,
}

static SIGNALS: LazyLock<Signals> = LazyLock::new(Signals::default);

fn install_handlers() -> io::Result<()> {
    let previous = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        // The machine turns its own into an internal error, which the screen goes on to show.
        if !machine::is_containing_panics() {
            leave_screen();
        }
        previous(panic);
    }));
    for signal in ENDING_SIGNALS {
        // The REPL has its own use for an interrupt.
        if signal != consts::SIGINT {
            flag::register_conditional_default(signal, SIGNALS.is_screen_closed.clone())?;
        }
        flag::register_usize(signal, SIGNALS.ending.clone(), signal as usize)?;
    }
    #[cfg(unix)]
    {
        flag::register_conditional_default(consts::SIGTSTP, SIGNALS.is_screen_closed.clone())?;
        flag::register(consts::SIGTSTP, SIGNALS.suspending.clone())?;
        flag::register(consts::SIGCONT, SIGNALS.continued.clone())?;
    }
    Ok(())
}

fn enter_screen() -> io::Result<()> {
    SIGNALS.is_screen_closed.store(false, Ordering::SeqCst);
    terminal::enable_raw_mode()?;
    if TerminalKind::of_environment() == TerminalKind::Full {
        execute!(io::stdout(), terminal::EnterAlternateScreen)?;
        // The screen works without these two, which some terminals lack.
        let _ = execute!(io::stdout(), event::EnableMouseCapture, event::EnableBracketedPaste);
    }
    execute!(io::stdout(), terminal::Clear(terminal::ClearType::All))
}

fn leave_screen() {
    if !SIGNALS.is_screen_closed.swap(true, Ordering::SeqCst) {
        restore_terminal();
    }
}

fn restore_terminal() {
    // The terminal may be gone already, and then there is nothing to put back.
    if TerminalKind::of_environment() == TerminalKind::Full {
        let _ = execute!(io::stdout(), event::DisableMouseCapture, event::DisableBracketedPaste);
        let _ = execute!(io::stdout(), terminal::LeaveAlternateScreen);
    } else {
        let _ =
            execute!(io::stdout(), terminal::Clear(terminal::ClearType::All), cursor::MoveTo(0, 0));
    }
    let _ = execute!(io::stdout(), cursor::Show);
    let _ = terminal::disable_raw_mode();
}

/// Asks the rest of the job to stop, as the terminal itself would for Ctrl-Z. A shell takes the
/// terminal back only when the process that it started has stopped, which may be a wrapper script.
#[cfg(unix)]
fn stop_job() {
    use rustix::process::{Signal, kill_current_process_group};
    if kill_current_process_group(Signal::TSTP).is_err() {
        return;
    }
    // This process gets the signal too, and must not take it for a second request.
    let start = Instant::now();
    while !SIGNALS.suspending.swap(false, Ordering::SeqCst) && start.elapsed() < 10 * TICK {
        std::thread::yield_now();
    }
}

/// A wrapper that leads its session has no shell above it, so nobody could continue the job.
#[cfg(unix)]
fn can_be_continued() -> bool {
    use rustix::process::{getpgrp, getpid, getsid};
    getpgrp() == getpid() || getsid(None) != Ok(getpgrp())
}

struct Arrival {
    input: Input,
    /// Whether the alarm rings until this is taken.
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
    /// To be printed once the screen has closed.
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
            let _ = low_level::raise(consts::SIGSTOP);
        }
        self.is_gone |= enter_screen().is_err();
        self.repaint();
    }

    /// Clears the terminal and forgets what it showed, so that the next picture is drawn whole.
    fn repaint(&mut self) {
        match execute!(io::stdout(), terminal::Clear(terminal::ClearType::All))
            .and_then(|()| new_screen())
        {
            Ok(screen) => self.screen = screen,
            Err(_) => self.is_gone = true,
        }
    }

    /// If a signal ended the screen, it then ends the process as it would have.
    pub fn close(self) {
        self.is_reading.store(false, Ordering::SeqCst);
        leave_screen();
        for link in &self.links {
            let _ = writeln!(io::stdout(), "{}", text::printable(link));
        }
        // Dropping it would write to a terminal that may be gone, and complain.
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
        // A terminal that knows these marks shows each picture whole, however slowly it arrives.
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
        // A terminal never says whether it has done this.
        let _ = execute!(io::stdout(), CopyToClipboard::to_clipboard_from(link));
        "The link is copied, if this terminal allows it, and will be printed when you quit"
    }

    fn suspend(&mut self) {
        #[cfg(unix)]
        if can_be_continued() {
            self.pause(stop_job);
        }
    }
}
