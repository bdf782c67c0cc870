//! Asking for a step's value before it is shown.

use std::rc::Rc;

use super::run::Run;
use crate::lang::Mark;
use crate::machine::{Event, Heap, Inspector, Probe, Program, Rule, Value};
use crate::syntax::text;
use crate::view::{Detail, LastStep, Outlook};

pub struct Question {
    /// The redex, as the term shows it.
    pub subject: String,
    pub answer: String,
    /// The step's explanation, which may give the answer away.
    pub why: String,
}

impl Question {
    /// Spacing, quotation marks and the spelling of signs, booleans and lists do not count.
    pub fn accepts(&self, guess: &str) -> bool {
        let plain = |text: &str| {
            let text = text
                .replace(['~', '−'], "-")
                .replace(['(', '['], " ( ")
                .replace([')', ']'], " ) ")
                .replace(['\'', '"'], "");
            let word = |word: &str| match word {
                "#t" | "#true" => "true".to_string(),
                "#f" | "#false" => "false".to_string(),
                "nil" | "null" | "empty" => "( )".to_string(),
                _ if word.contains('.') => {
                    word.parse::<f64>().map_or(word.into(), |x| x.to_string())
                }
                _ => word.trim_start_matches('+').into(),
            };
            text.split_whitespace().map(word).collect::<Vec<_>>().join(" ").replace("( list ", "( ")
        };
        plain(guess) == plain(&self.answer)
    }
}

/// Notes the value that a tick produces, unless it is unspecified or a procedure.
struct FirstValue {
    program: Rc<Program>,
    written: Option<String>,
}

impl Probe for FirstValue {
    fn notice(&mut self, event: Event, heap: &Heap) {
        const LONGEST_ANSWER: usize = 60;
        if let Event::Produced { value, .. } = event
            && value != Value::Void
            && !value.is_procedure()
        {
            self.written =
                Some(Inspector { program: &self.program, heap }.write(value, LONGEST_ANSWER));
        }
    }
}

/// The question for the step from the current state, if it yields a value that can be typed.
pub fn question(run: &mut Run) -> Option<Question> {
    let viewer = run.viewer.clone();
    let model = run.model();
    let machine = run.at_state();
    let rule = machine.redex()?.rule;
    let is_asked = matches!(
        rule,
        Rule::Builtin
            | Rule::FillTemplate
            | Rule::LookUp
            | Rule::Recall
            | Rule::AddTerm
            | Rule::EmptySum
    );
    let Outlook::Step { explanation, .. } = viewer.outlook(machine, model, Detail::Screen) else {
        return None;
    };
    let term = viewer.terms(machine, model, Detail::Screen, &LastStep::default());
    let subject = term.definitions.iter().chain([&term.term]).find_map(|each| {
        each.line
            .range_of(Mark::Redex)
            .map(|range| text::cut(&each.line.text[range], 40).into_owned())
    })?;
    let mut first = FirstValue { program: machine.program().clone(), written: None };
    machine.run(machine.clock().ticks + u64::from(is_asked), u64::MAX, &mut first);
    let answer = first.written?;
    let is_typable = !answer.contains(['…', '<', '[']);
    is_typable.then_some(Question { subject, answer, why: explanation })
}
