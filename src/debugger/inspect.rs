//! The commands that look without moving.

use std::rc::Rc;

use super::session::{Answer, Reply, Session};
use crate::lang::Loaded;
use crate::machine::{FrameId, MAX_PRINTED, Machine, Outcome, Program, Value, fault};
use crate::syntax::{Diagnostic, NodeId, text};
use crate::view::{Binding, FrameView, LastStep, Level, Wording, levels};

/// The most steps that each kind of expression may take.
const PRINT_EFFORT: u64 = 30_000_000;
const CONDITION_EFFORT: u64 = 5_000_000;
pub(super) const PIN_EFFORT: u64 = 200_000;

/// An expression of the program's language, ready to be evaluated in any frame.
pub(super) struct Expression {
    pub text: String,
    program: Rc<Program>,
    node: NodeId,
}

impl Expression {
    pub fn new(loaded: &Loaded, text: &str) -> Result<Expression, Diagnostic> {
        let (program, node) = loaded.with_expression(text)?;
        Ok(Expression { text: text.into(), program, node })
    }

    pub fn value(
        &self,
        machine: &mut Machine,
        frame: FrameId,
        effort: u64,
        limit: usize,
    ) -> Outcome<String> {
        machine.trial(&self.program, (self.node, frame), effort, |inspector, outcome| {
            outcome.map(|value| {
                if value == Value::Void { "(void)".into() } else { inspector.write(value, limit) }
            })
        })
    }

    pub fn holds(&self, machine: &mut Machine) -> Outcome<bool> {
        machine.trial(
            &self.program,
            (self.node, machine.env()),
            CONDITION_EFFORT,
            |inspector, outcome| {
                let value = outcome?;
                inspector.program.truth.of(value).ok_or_else(|| {
                    fault(format!("{} is neither true nor false", inspector.brief(value)))
                })
            },
        )
    }
}

impl Session {
    pub(super) fn selected_frame(&mut self) -> FrameId {
        let (viewer, level) = (self.viewer.clone(), self.level);
        levels(&viewer, self.at_focus(), level, 1).pop().map_or(FrameId::GLOBAL, |level| level.env)
    }

    pub fn level(&self) -> usize {
        self.level
    }

    pub fn select(&mut self, level: usize) -> Answer {
        let (before, outermost) = (self.level, self.at_focus().calls_waiting());
        self.level = level.min(outermost);
        Ok(Reply::Status(match self.level {
            0 if before == 0 && level == 0 => "The current call is selected".into(),
            same if same == before => "No other call is waiting".into(),
            _ => String::new(),
        }))
    }

    pub fn names_in_scope(&mut self) -> Vec<&'static str> {
        let frame = self.selected_frame();
        self.at_focus().names_in_scope(frame)
    }

    pub(super) fn print(&mut self, text: &str) -> Answer {
        let (expression, frame) =
            (Expression::new(&self.viewer.loaded, text)?, self.selected_frame());
        Ok(match expression.value(self.at_focus(), frame, PRINT_EFFORT, MAX_PRINTED) {
            Ok(value) => Reply::Output(format!("{text} = {value}")),
            Err(_) if let Some(value) = self.value_shown_as(text) => {
                Reply::Output(format!("{text} = {value}"))
            }
            Err(error) => Reply::Failure(Diagnostic {
                message: format!("{text} failed: {}", error.message),
                place: None,
                ..*error
            }),
        })
    }

    fn value_shown_as(&mut self, name: &str) -> Option<String> {
        let viewer = self.viewer.clone();
        let machine = self.at_focus();
        viewer
            .value_shown_as(machine, name)
            .map(|value| machine.inspector().write(value, MAX_PRINTED))
    }

    pub(super) fn pin(&mut self, text: &str) -> Answer {
        self.pins.push(Expression::new(&self.viewer.loaded, text)?);
        Ok(Reply::Status(format!("Pinned; unpin {} removes it", self.pins.len())))
    }

    pub(super) fn unpin(&mut self, number: Option<u64>) -> Answer {
        match number.map(|number| number as usize) {
            None => self.pins.clear(),
            Some(number) if (1..=self.pins.len()).contains(&number) => {
                _ = self.pins.remove(number - 1)
            }
            Some(number) => {
                return Err(Diagnostic::invalid(format!("there is no pinned expression {number}")));
            }
        }
        Ok(Reply::Status(String::new()))
    }

    /// The value of the `index`th binding of the selected chain, in full.
    pub fn binding_in_full(&mut self, index: usize) -> Option<(String, String)> {
        let (viewer, frame) = (self.viewer.clone(), self.selected_frame());
        viewer.binding_in_full(self.at_focus(), frame, index)
    }

    pub(super) fn list_chain(&mut self) -> String {
        let (viewer, frame) = (self.viewer.clone(), self.selected_frame());
        let chain = viewer.chain(
            self.at_focus(),
            frame,
            1000,
            Wording::Written(1000),
            &LastStep::default(),
        );
        let binding = |Binding { name, value, is_shadowed, .. }: Binding| {
            let value = value.unwrap_or("(not yet defined)".into());
            format!("\n  {name} = {value}{}", if is_shadowed { " (shadowed)" } else { "" })
        };
        let frame = |view: FrameView| {
            format!(
                "{} {}{}",
                view.name,
                view.label,
                view.bindings.into_iter().map(binding).collect::<String>()
            )
        };
        chain.into_iter().map(frame).collect::<Vec<_>>().join("\n")
    }

    pub(super) fn list_calls(&mut self) -> String {
        const MOST: usize = 1000;
        let (viewer, selected) = (self.viewer.clone(), self.level);
        let machine = self.at_focus();
        let line = |(index, level): (usize, Level)| {
            let at = level.at.map_or(String::new(), |span| {
                let sources = &viewer.loaded.tree().sources;
                let position = sources.position(span);
                format!(" at {}:{}:{}", sources.file(span.file).name, position.line, position.col)
            });
            format!(
                "{} #{index} {} in {}{at}",
                if index == selected { '>' } else { ' ' },
                level.title,
                level.frame
            )
        };
        let mut lines: Vec<_> =
            levels(&viewer, machine, 0, MOST).into_iter().enumerate().map(line).collect();
        let more = (machine.calls_waiting() + 1).saturating_sub(MOST);
        lines.extend((more > 0).then(|| format!("  … and {} more", text::grouped(more as u64))));
        lines.join("\n")
    }
}
