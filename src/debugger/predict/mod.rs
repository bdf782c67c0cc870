//! Asking for a step's value before it is shown, and finding the rule behind a wrong guess.
//!
//! A wrong guess is often right by some other rule. Each such *rival* is worked out by running the
//! program, never from its shape, and is named only if its answer is the guess.

mod other_scope;
mod past_values;

use std::rc::Rc;

use super::run::Run;
use super::session::Session;
use crate::history::KeepGoing;
use crate::lang::Mark;
use crate::machine::{
    DataRedex, DefinitionRedex, Event, Heap, Inspector, LaterRedex, Machine, Probe, Program, Redex,
    SumRedex, Value,
};
use crate::syntax::text;
use crate::view::{Detail, LastStep, Outlook, Terms, Wording};

const LONGEST_ANSWER: usize = 60;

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

/// The answer that another rule would give.
pub struct Rival {
    pub rule: RivalRule,
    pub answer: String,
    /// The rule's name, and where it parts from the true one.
    pub words: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RivalRule {
    HiddenBinding,
    /// The value before this step assigned a variable, or changed data in place.
    BeforeChange(u64),
    Copying,
    OtherScope,
}

/// The first rival whose answer is `guess`, if that is a wrong guess.
pub fn rival_behind(
    guess: &str,
    session: &mut Session,
    question: &Question,
    keep_going: KeepGoing,
) -> Option<Rival> {
    if guess.is_empty() || question.accepts(guess) {
        return None;
    }
    let mut rivals = rivals(session, question, keep_going).into_iter();
    rivals.find(|rival| normalized(&rival.answer) == normalized(guess))
}

/// The rules that would give another answer to `question`, which is about the session's next step.
pub fn rivals(session: &mut Session, question: &Question, keep_going: KeepGoing) -> Vec<Rival> {
    let mut rivals = hidden_bindings(&mut session.main);
    rivals.extend(past_values::rivals(&mut session.main, &question.answer, keep_going));
    rivals.extend(other_scope::rival(session));
    rivals.retain(|rival| !question.accepts(&rival.answer));
    rivals
}

/// What a lookup would find if it went on past the nearest binding.
fn hidden_bindings(run: &mut Run) -> Vec<Rival> {
    const MOST_FRAMES: usize = 200;
    let viewer = run.viewer.clone();
    let machine = run.at_state();
    let wording = Wording::Written(LONGEST_ANSWER);
    let chain = viewer.chain(machine, machine.env(), MOST_FRAMES, wording, &LastStep::default());
    let bindings =
        || chain.iter().flat_map(|frame| frame.bindings.iter().map(move |it| (frame, it)));
    let Some((nearest, found)) = bindings().find(|(_, binding)| binding.is_found) else {
        return vec![];
    };
    let (name, nearest) = (&found.name, &nearest.name);
    let hidden = bindings().skip_while(|(_, it)| !it.is_found).skip(1);
    let rivals = hidden.filter(|(_, it)| it.name == *name).filter_map(|(frame, binding)| {
        let (answer, outer) = (binding.value.clone()?, &frame.name);
        let words = format!(
            "{answer} is in a hidden binding: the {name} in {outer}. A lookup stops at the nearest \
             {name}, which is in {nearest}."
        );
        Some(Rival { rule: RivalRule::HiddenBinding, answer, words })
    });
    rivals.collect()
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
    let answer = value_of_next_tick(machine)?;
    // These characters mark a value that was cut short, or that has no literal.
    let is_typable = !answer.contains(['…', '<', '[']);
    is_typable.then_some(Question { subject, answer, why: explanation })
}

fn value_of_next_tick(machine: &mut Machine) -> Option<String> {
    let mut first = FirstValue { program: machine.program().clone(), written: None };
    machine.tick(&mut first);
    first.written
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
