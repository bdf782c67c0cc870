//! The commands that move by steps and by calls.

use super::args::Args;
use super::frontend::{Frontend, Outcome, Refusal};
use super::key::Key;
use super::row::{Command, Completer, Group, PLAIN};
use crate::debugger::movement::END;
use crate::debugger::reply::{Moment, Output, Reply, Status, Stride};
use crate::debugger::run::Direction::{Backward, Forward};
use crate::debugger::{calls, checks, output};
use crate::machine::Model;
use crate::syntax::{Diagnostic, text};

pub(super) const GROUP: Group = Group { title: "Moving", commands: COMMANDS };

const COMMANDS: &[Command] = &[
    Command {
        name: "step",
        aliases: &["s"],
        usage: "[N]",
        keys: &[Key::Right.runs(), Key::Char(' ').runs(), Key::PageDown.runs()],
        help: "Take one step, or N",
        handler: step,
        ..PLAIN
    },
    Command {
        name: "back",
        usage: "[N]",
        keys: &[Key::Left.runs(), Key::PageUp.runs()],
        help: "Go back one step, or N",
        handler: |frontend, args| {
            let count = args.count()?;
            frontend
                .travel(|session, keep_going| Ok(session.take_strides(Backward, count, keep_going)))
        },
        ..PLAIN
    },
    Command {
        name: "stride",
        usage: "[all|calls|changes|events]",
        keys: &[Key::Char('r').runs()],
        help: "Step by every step, by calls and returns, by changes of the diagram, or by a world's events",
        handler: stride,
        completer: Completer::Words(&["all", "calls", "changes", "events"]),
        ..PLAIN
    },
    Command {
        name: "next",
        aliases: &["n"],
        keys: &[Key::Char('n').runs()],
        help: "Step over the call, bind or sigma term that starts here",
        handler: |frontend, _| {
            frontend.move_run(|run, keep_going| Ok(calls::next(run, keep_going)))
        },
        ..PLAIN
    },
    Command {
        name: "prev",
        keys: &[Key::Char('N').runs()],
        help: "Go back over the one that ended here",
        handler: |frontend, _| {
            frontend.move_run(|run, keep_going| Ok(calls::prev(run, keep_going)))
        },
        ..PLAIN
    },
    Command {
        name: "finish",
        keys: &[Key::Char('f').runs()],
        help: "Go to where the current call or bind has its value",
        handler: |frontend, _| {
            frontend.move_run(|run, keep_going| Ok(calls::finish(run, keep_going)))
        },
        ..PLAIN
    },
    Command {
        name: "reverse-finish",
        keys: &[Key::Char('F').runs()],
        help: "Go back to just before it began",
        handler: |frontend, _| {
            frontend.move_run(|run, keep_going| Ok(calls::reverse_finish(run, keep_going)))
        },
        ..PLAIN
    },
    Command {
        name: "goto",
        usage: "N|start|end|MARK|check K|verdict K|output TEXT|hop K|event K",
        keys: &[Key::Home.runs_with("start"), Key::End.runs_with("end")],
        help: "Jump to a step, a mark, the first or last step of a check, the step that printed TEXT, a hop of why, or a world after K events",
        handler: goto,
        completer: Completer::Words(&[
            "start", "end", "check", "verdict", "output", "hop", "event",
        ]),
        ..PLAIN
    },
    Command {
        name: "mark",
        usage: "NAME",
        keys: &[Key::Char('M').prompts()],
        help: "Name this moment, and show it on the timeline",
        handler: |frontend, args| {
            let name = args.name()?;
            frontend.in_session(|session| {
                session.marks.set(name, session.main.place())?;
                Ok(Status::Marked(name.into()))
            })
        },
        completer: Completer::Words(&[]),
        ..PLAIN
    },
    Command {
        name: "checks",
        keys: &[Key::Char('k').runs()],
        help: "List the program's checks with their verdicts, and go to one",
        handler: |frontend, _| {
            frontend.travel(|session, keep_going| {
                Ok(Output::Checks(checks::list(&mut session.main, keep_going)?))
            })
        },
        ..PLAIN
    },
    Command {
        name: "model",
        usage: "[env|subst]",
        keys: &[Key::Char('m').runs()],
        help: "Switch between environments and substitution, keeping the moment",
        handler: model,
        completer: Completer::Words(&["env", "subst"]),
        ..PLAIN
    },
];

fn step(frontend: &mut dyn Frontend, args: Args) -> Outcome {
    let count = args.count()?;
    frontend.require_program()?;
    // The screen takes the step itself, once it has the user's guess.
    if count == 1
        && let Some(screen) = frontend.screen()
        && screen.ask_for_prediction()
    {
        return Ok(Reply::Nothing);
    }
    frontend.travel(|session, keep_going| Ok(session.take_strides(Forward, count, keep_going)))
}

fn stride(frontend: &mut dyn Frontend, args: Args) -> Outcome {
    let choices = [
        ("all", Stride::All),
        ("calls", Stride::Calls),
        ("changes", Stride::Changes),
        ("events", Stride::Events),
    ];
    let chosen = args.optional_choice(&choices)?;
    frontend.in_session(|session| {
        session.stride = chosen.unwrap_or(session.stride.next(session.main.viewer.has_worlds));
        Ok(Status::StrideSet(session.stride))
    })
}

fn goto(frontend: &mut dyn Frontend, args: Args) -> Outcome {
    if let Some((word, rest)) = args.text()?.split_once(char::is_whitespace) {
        let moment = match word {
            "output" => {
                return frontend
                    .move_run(|run, keep_going| output::go_to_text(run, rest.trim(), keep_going));
            }
            "hop" => {
                let number = Args(rest.trim()).number()?.try_into().unwrap_or(usize::MAX);
                return frontend
                    .travel(|session, keep_going| session.go_to_hop(number, keep_going));
            }
            "event" => {
                let number = Args(rest.trim()).number()?;
                return frontend
                    .travel(|session, keep_going| Ok(session.go_to_event(number, keep_going)));
            }
            "check" => Moment::FirstStep,
            "verdict" => Moment::LastStep,
            _ => return Err(Refusal::Usage),
        };
        let number = rest.trim().parse().map_err(|_| Refusal::Usage)?;
        return frontend.move_run(|run, keep_going| checks::go_to(run, number, moment, keep_going));
    }
    let step = match args.text()? {
        "start" => 0,
        "end" => END,
        name if name.starts_with(char::is_alphabetic) => return go_to_mark(frontend, name),
        _ => args.number()?,
    };
    frontend.travel(|session, keep_going| Ok(session.go_to_step(step, keep_going)))
}

fn go_to_mark(frontend: &mut dyn Frontend, name: &str) -> Outcome {
    frontend.travel(|session, keep_going| {
        let Some(moment) = session.marks.find(name) else {
            let error = Diagnostic::invalid(format!("there is no mark {}", text::cut(name, 40)));
            let error =
                error.help("goto takes a step's number, start, end, or a name given by mark");
            let names = session.marks.all().iter().map(|mark| mark.name.as_str());
            return Err(error.suggesting(name, names));
        };
        Ok(session.go_to_moment(moment, keep_going))
    })
}

fn model(frontend: &mut dyn Frontend, args: Args) -> Outcome {
    let chosen = args.optional_choice(&[("env", Model::Env), ("subst", Model::Subst)])?;
    frontend.travel(|session, keep_going| {
        let model = chosen.unwrap_or(session.main.model().other());
        session.switch_model(model, keep_going)?;
        Ok(Status::Done)
    })
}
