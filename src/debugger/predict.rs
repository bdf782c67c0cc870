//! Asking for a step's value before it is shown.

use std::rc::Rc;

use super::run::Run;
use crate::lang::Mark;
use crate::machine::{
    DataRedex, DefinitionRedex, Event, Heap, Inspector, LaterRedex, Probe, Program, Redex,
    SumRedex, Value,
};
use crate::syntax::text;
use crate::view::{Detail, LastStep, Outlook, Terms};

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
        normalized(guess) == normalized(&self.answer)
    }
}

/// A value, in one spelling out of the many that students and languages use.
fn normalized(text: &str) -> String {
    let spaced = text
        .replace(['~', '−'], "-")
        .replace(['(', '['], " ( ")
        .replace([')', ']'], " ) ")
        .replace(['\'', '"'], "");
    let words: Vec<_> = spaced.split_whitespace().map(normalized_word).collect();
    words.join(" ").replace("( list ", "( ")
}

fn normalized_word(word: &str) -> String {
    match word {
        "#t" | "#true" => "true".into(),
        "#f" | "#false" => "false".into(),
        "nil" | "null" | "empty" => "( )".into(),
        _ if word.contains('.') => word.parse::<f64>().map_or(word.into(), |x| x.to_string()),
        _ => word.trim_start_matches('+').into(),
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
    if !is_worth_asking(machine.control()?.redex) {
        return None;
    }
    let Outlook::Step { explanation, .. } = viewer.outlook(machine, model, Detail::Screen) else {
        return None;
    };
    let subject = redex_text(&viewer.terms(machine, model, Detail::Screen, &LastStep::default()))?;

    // This moves history's machine, and not the user's place.
    let mut first = FirstValue { program: machine.program().clone(), written: None };
    machine.tick(&mut first);
    let answer = first.written?;
    // These characters mark a value that was cut short, or that has no literal.
    let is_typable = !answer.contains(['…', '<', '[']);
    is_typable.then_some(Question { subject, answer, why: explanation })
}

/// Whether a step works out a value, rather than passing on one that the term already shows.
fn is_worth_asking(redex: Redex) -> bool {
    matches!(
        redex,
        Redex::LookUp { .. }
            | Redex::Apply { .. }
            | Redex::Sum(SumRedex::AddTerm { .. } | SumRedex::EmptySum { .. })
            | Redex::Later(LaterRedex::Definition(DefinitionRedex::DefinedName { .. }))
            | Redex::Later(LaterRedex::Data(DataRedex::Template { .. }))
    )
}

/// The redex's text, which may be in the term or in a definition that has no value yet.
fn redex_text(terms: &Terms) -> Option<String> {
    const LONGEST: usize = 40;
    terms.definitions.iter().chain([&terms.term]).find_map(|each| {
        let range = each.line.range_of(Mark::Redex)?;
        Some(text::cut(&each.line.text[range], LONGEST).into_owned())
    })
}
