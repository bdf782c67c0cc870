//! Taking the terminal, and handing it back on every way out: an exit, a signal, a panic or Ctrl-Z.

use std::io;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use crossterm::{cursor, event, execute, terminal};
use signal_hook::{consts, flag};

use super::TerminalKind;
use crate::machine;

#[cfg(unix)]
const ENDING_SIGNALS: [i32; 4] = [consts::SIGTERM, consts::SIGINT, consts::SIGHUP, consts::SIGQUIT];
#[cfg(not(unix))]
const ENDING_SIGNALS: [i32; 2] = [consts::SIGTERM, consts::SIGINT];

/// Flags for the handlers, which cannot be removed, and so act as the defaults between screens.
#[derive(Default)]
pub struct Signals {
    is_screen_closed: Arc<AtomicBool>,
    pub ending: Arc<AtomicUsize>,
    pub suspending: Arc<AtomicBool>,
    pub continued: Arc<AtomicBool>,
}

pub static SIGNALS: LazyLock<Signals> = LazyLock::new(Signals::default);

pub fn install_handlers() -> io::Result<()> {
    let previous = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        // The machine turns its own panics into internal errors, which the screen goes on to show.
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

pub fn enter_screen() -> io::Result<()> {
    SIGNALS.is_screen_closed.store(false, Ordering::SeqCst);
    terminal::enable_raw_mode()?;
    if TerminalKind::of_environment() == TerminalKind::Full {
        execute!(io::stdout(), terminal::EnterAlternateScreen)?;
        // Some terminals lack the mouse or bracketed paste, and the screen works without them.
        let _ = execute!(io::stdout(), event::EnableMouseCapture, event::EnableBracketedPaste);
    }
    execute!(io::stdout(), terminal::Clear(terminal::ClearType::All))
}

pub fn leave_screen() {
    if !SIGNALS.is_screen_closed.swap(true, Ordering::SeqCst) {
        restore_terminal();
    }
}

pub fn restore_terminal() {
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
pub fn stop_job() {
    use rustix::process::{Signal, kill_current_process_group};
    if kill_current_process_group(Signal::TSTP).is_err() {
        return;
    }
    // This process gets the signal too, and must not take it for a second request.
    let start = std::time::Instant::now();
    while !SIGNALS.suspending.swap(false, Ordering::SeqCst) && start.elapsed() < 10 * super::TICK {
        std::thread::yield_now();
    }
}

/// Whether a shell could continue the stopped job. None can if a wrapper script leads the session.
#[cfg(unix)]
pub fn can_be_continued() -> bool {
    use rustix::process::{getpgrp, getpid, getsid};
    getpgrp() == getpid() || getsid(None) != Ok(getpgrp())
}
