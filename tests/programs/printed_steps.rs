//! Each state of a run by substitution, as a program that should finish the run.
//!
//! A state shows the definitions in force and one top-level form. The forms that the run has yet
//! to come to are added from the original text:
//!
//! ```text
//! (define a (* 2 3))      (define a (* 2 3))      (define a 6)      (define a 6)      (define a 6)
//! (+ a 1)                 (+ a 1)                 (+ a 1)           (+ 6 1)           7
//!
//! the original            step 0                  step 1            step 2            step 3
//! ```

use super::*;

pub struct PrintedStep {
    /// What the run has displayed, and the values of the forms that it has finished.
    pub printed_so_far: String,
    pub program: String,
    /// The part of that which is being evaluated.
    pub term: String,
}

impl PrintedStep {
    /// A term of more than 10,000 characters is cut, and what is left of it is not a program.
    pub fn is_cut(&self) -> bool {
        self.program.contains('…')
    }
}

/// A state does not say which form it shows, so this number is put between the forms. It takes no
/// step, and turns up among the results when the run passes it.
const MILESTONE: &str = "1000000007";

pub fn printed_steps(original: &Loader) -> Vec<PrintedStep> {
    let forms = top_level_forms(original);
    let read = original.load().unwrap().tree().forms.len();
    assert_eq!(
        forms.len(),
        read,
        "start each top-level form on a line of its own:\n{}",
        original.file.text
    );
    let milestone = format!("{MILESTONE}{}\n", terminator(original));
    let marked = format!("{}\n{}", header(original, 0).join("\n"), forms.join(&milestone));

    let mut forms_to_come = forms[1..].iter();
    let mut printed_so_far = String::new();
    let mut steps = vec![];
    for (number, state) in states(&original.with_text(marked), Model::Subst).iter().enumerate() {
        printed_so_far += state["output"].as_str().unwrap_or_default();
        let mut results = texts(&state["results"]);
        // The last result is still the term, so the step's program prints it. If checks have run
        // since, an earlier step has printed it.
        if let Some(value) = state["value"].as_str()
            && results.pop().is_none()
            && state["checks"].is_array()
        {
            printed_so_far = printed_so_far.strip_suffix(&format!("{value}\n")).unwrap().into();
        }
        for result in results {
            if result == MILESTONE {
                forms_to_come.next().unwrap();
            } else {
                printed_so_far += &format!("{result}\n");
            }
        }

        let term = state["term"].as_str().unwrap().to_owned() + terminator(original);
        let mut lines = header(original, number);
        lines.extend(texts(&state["definitions"]));
        lines.push(&term);
        lines.extend(forms_to_come.clone().map(|form| form.trim_end()));
        let program = lines.join("\n");
        steps.push(PrintedStep { printed_so_far: printed_so_far.clone(), program, term });
    }
    steps
}

/// A list of strings, which a state leaves out if it is empty.
fn texts(list: &Json) -> Vec<&str> {
    list.as_array().into_iter().flatten().map(|text| text.as_str().unwrap()).collect()
}

/// The lines that give the dialect, its libraries and, until the first step has used them, the arguments.
fn header(original: &Loader, step: usize) -> Vec<&str> {
    let is_needed = |line: &&str| {
        line.starts_with("#lang")
            || line.starts_with("(require ")
            || (step == 0 && line.starts_with(";; args:"))
    };
    original.file.text.lines().filter(is_needed).collect()
}

fn extension(program: &Loader) -> &str {
    program.file.name.rsplit('.').next().unwrap()
}

fn terminator(program: &Loader) -> &'static str {
    if matches!(extension(program), "sml" | "ml") { ";" } else { "" }
}

/// Goes by the layout: a form of Scheme starts in the first column, and one of ML ends its line
/// with `;`. A program of the other languages is one form.
fn top_level_forms(program: &Loader) -> Vec<String> {
    let text = &program.file.text;
    match extension(program) {
        "sml" | "ml" => {
            let mut forms = vec![String::new()];
            for declaration in text.split_inclusive(";\n") {
                *forms.last_mut().unwrap() += declaration;
                // One that takes no step goes with the next.
                let is_static =
                    |line: &str| line.starts_with("datatype ") || line.starts_with("exception ");
                forms.extend((!declaration.lines().any(is_static)).then(String::new));
            }
            forms.pop();
            forms
        }
        "scm" | "rkt" => {
            let mut forms: Vec<String> = vec![];
            for line in text.split_inclusive('\n').filter(|line| !line.starts_with("(require ")) {
                if !line.starts_with([' ', '\n', ';', '#']) {
                    forms.push(line.into());
                } else if let Some(form) = forms.last_mut() {
                    *form += line;
                }
            }
            forms
        }
        _ => vec![text.to_string()],
    }
}
