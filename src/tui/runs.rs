//! The run on screen, or the two that are being compared.

use crate::debugger::{Command, Direction, Reply, Session, first_parting};
use crate::history::Pace;
use crate::lang::{Loader, Options};
use crate::machine::{Limits, Machine, Model, Passing, Scoping};
use crate::syntax::Diagnostic;

/// The option in which compared runs differ.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aspect {
    Scope,
    Pass,
}

pub struct Runs {
    /// Breakpoints and inspection belong to this one.
    pub main: Session,
    pub rival: Option<Session>,
    pub aspect: Option<Aspect>,
    limits: Limits,
}

impl Runs {
    pub fn new(loader: &Loader, model: Model, aspect: Option<Aspect>) -> Result<Runs, Diagnostic> {
        let given = loader.options;
        let session = |options: Options| {
            Session::new(Loader { options, ..loader.clone() }.load()?, given.limits, model)
        };
        let (main, rival) = match aspect {
            None => (given, None),
            Some(Aspect::Scope) => (
                Options { scoping: Scoping::Static, ..given },
                Some(Options { scoping: Scoping::Dynamic, ..given }),
            ),
            Some(Aspect::Pass) => (
                Options { passing: Some(Passing::Value), ..given },
                Some(Options { passing: Some(Passing::Name), ..given }),
            ),
        };
        Ok(Runs {
            main: session(main)?,
            rival: rival.map(session).transpose()?,
            aspect,
            limits: given.limits,
        })
    }

    pub fn single(main: Session) -> Runs {
        Runs { main, rival: None, aspect: None, limits: Limits::default() }
    }

    pub fn all(&mut self) -> impl Iterator<Item = &mut Session> {
        [&mut self.main].into_iter().chain(&mut self.rival)
    }

    /// Compared runs keep to one step number, until the shorter one ends.
    pub fn execute(&mut self, command: Command, pace: Pace) -> Result<Reply, Diagnostic> {
        let Some(rival) = &mut self.rival else { return self.main.execute(command, pace) };
        let step = self.main.step().max(rival.step());
        let command = match command {
            Command::Step(Direction::Forward, count) => Command::Goto(step.saturating_add(count)),
            Command::Step(Direction::Backward, count) => Command::Goto(step.saturating_sub(count)),
            Command::Model(model) => rival.execute(Command::Model(model), pace).map(|_| command)?,
            other => other,
        };
        let reply = self.moving(pace, |main, pace| main.execute(command.clone(), pace))?;
        let has_ended = self.main.total() == Some(self.main.step());
        let further = match command {
            Command::Goto(step) if has_ended => step,
            Command::Continue(Direction::Forward) if has_ended => u64::MAX,
            Command::Goto(_) | Command::Model(_) => self.main.step(),
            _ => return Ok(reply),
        };
        self.bring_rival_to(further, pace).map(|()| reply)
    }

    /// Lets `act` move the main run, and brings the other along.
    pub fn moving(
        &mut self,
        pace: Pace,
        act: impl FnOnce(&mut Session, Pace) -> Result<Reply, Diagnostic>,
    ) -> Result<Reply, Diagnostic> {
        let before = self.main.tick();
        let reply = act(&mut self.main, pace)?;
        if self.main.tick() != before {
            self.bring_rival_to(self.main.step(), pace)?;
        }
        Ok(reply)
    }

    fn bring_rival_to(&mut self, step: u64, pace: Pace) -> Result<(), Diagnostic> {
        self.rival
            .iter_mut()
            .try_for_each(|rival| rival.execute(Command::Goto(step), pace).map(|_| ()))
    }

    pub fn go_to_parting(&mut self, pace: Pace) -> Result<Reply, Diagnostic> {
        let Some(rival) = &self.rival else {
            return Err(Diagnostic::invalid("only one run is shown")
                .help("--compare scope or --compare pass shows two"));
        };
        let machines = [&self.main, rival]
            .map(|session| Machine::new(session.viewer.loaded.program.clone(), self.limits));
        Ok(Reply::Status(match first_parting(machines, self.main.model(), pace) {
            Ok(Some(step)) => {
                self.execute(Command::Goto(step), pace).map(|_| "The runs part here")?.into()
            }
            Ok(None) => "The runs never part".into(),
            Err(_) => "Stopped".into(),
        }))
    }
}
