//! What steps report.

use super::*;
use stepex::machine::{ActivationId, Event, Heap, Probe, Step};

#[derive(Default)]
struct Steps(Vec<Step>);

impl Probe for Steps {
    fn notice(&mut self, event: Event, _: &Heap) {
        if let Event::Step(step) = event {
            self.0.push(step);
        }
    }
}

#[test]
fn each_tick_reports_the_one_step_that_its_preview_did() {
    for program in sample() {
        let mut bench = Bench::new(&program);
        while bench.is_running() {
            let before = bench.picture();
            let previewed = bench.machine.preview().unwrap().step;
            assert_eq!(bench.picture(), before, "a preview of {previewed:?} changed the state");

            let mut taken = Steps::default();
            bench.machine.tick(&mut taken);
            assert_eq!(taken.0, [previewed], "\n{}", program.file.text);
        }
    }
}

/// Writes down each activation's beginning and end, and keeps the list of those that are open.
#[derive(Default)]
struct Activations {
    log: Vec<String>,
    open: Vec<ActivationId>,
}

impl Probe for Activations {
    fn notice(&mut self, event: Event, _: &Heap) {
        if let Event::Entered(new) = event {
            if new.returns_as == new.id {
                self.log.push(format!("{:?} {:?}", new.kind, new.id));
                self.open.push(new.id);
            } else {
                self.log.push(format!("{:?} {:?} as {:?}", new.kind, new.id, new.returns_as));
                assert_eq!(self.open.last(), Some(&new.returns_as));
            }
        } else if let Event::Returned { activation } = event {
            self.log.push(format!("return {activation:?}"));
            assert_eq!(self.open.pop(), Some(activation));
        } else if let Event::Abandoned { activation } = event {
            self.log.push(format!("abandon {activation:?}"));
            assert_eq!(self.open.pop(), Some(activation));
        }
    }
}

/// Checks at each tick that the events so far account for the activations that the machine has.
fn activations_of(program: &Loader) -> Vec<String> {
    let mut bench = Bench::new(program);
    let mut seen = Activations::default();
    while bench.is_running() {
        bench.machine.tick(&mut seen);
        let open = bench.machine.activations().map(|activation| activation.id);
        assert!(open.eq(seen.open.iter().rev().copied()), "\n{}", program.file.text);
    }
    seen.log
}

#[test]
fn the_reported_activations_are_those_that_wait() {
    let events: usize = sample().map(|program| activations_of(&program).len()).sum();
    assert!(events > 500, "only {events} events were checked");
}

#[test]
fn a_tail_call_has_its_own_identity_and_returns_as_its_caller() {
    let program = loader("scm", "((lambda () (let () (- ((lambda () 1))))))");
    assert_eq!(
        activations_of(&program),
        ["Call #3", "Let #4 as #3", "Call #6", "return #6", "return #3"]
    );
}

#[test]
fn a_caught_error_abandons_the_calls_inside_it() {
    let program = loader("scm", "(check-error ((lambda () (- (let () (car 1))))))");
    assert_eq!(activations_of(&program), ["Call #3", "Let #4", "abandon #4", "abandon #3"]);
}

fn first_sentence(text: &str, rule: &str) -> String {
    let states = states(&loader("scm", text), Model::Subst);
    let state = states.iter().find(|state| state["rule"] == rule).unwrap();
    state["explanation"].as_str().unwrap().into()
}

#[test]
fn a_sentence_speaks_of_unfolding_only_if_a_rule_fits() {
    assert_eq!(first_sentence("(map car '())", "built-in"), "Unfold map once on car and '().");
    assert_eq!(first_sentence("(map car 5)", "built-in"), "Apply map to car and 5.");
}

#[test]
fn a_sentence_lifts_only_the_name_that_a_procedure_takes() {
    assert_eq!(
        first_sentence("((lambda (p) (let ((f p) (g p)) (g))) (lambda () 1))", "let"),
        "Replace g by (lambda () 1) in the body, and lift f as f_2 to the top level."
    );
}
