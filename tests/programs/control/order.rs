//! `--order right`.

use super::*;
use stepex::machine::Passing;

const FROM_RIGHT: Reference = Reference::MitFromRight;

#[test]
fn the_steps_go_from_the_right_and_mark_what_they_produce() {
    let program = FROM_RIGHT.loader("(list (* 2 3) 1 (* 4 5))");
    let expected = ["(list (* 2 3) 1 «(* 4 5)»)", "(list «(* 2 3)» 1 20)", "«(list 6 1 20)»"];
    assert_eq!(marked_terms(&program, Model::Env)[..3], expected);

    let produced = each_state(&program, Model::Env, |viewer, machine, last_step| {
        let line = viewer.terms(machine, Model::Env, Detail::Full, last_step).term.line;
        let marked = line.marks.iter().find(|(_, mark)| *mark == lang::Mark::Produced);
        marked.map(|(range, _)| line.text[range.clone()].to_string())
    });
    assert_eq!(produced[1..3], [Some("20".into()), Some("6".into())]);
}

#[test]
fn every_step_has_the_answer_however_it_is_reached() {
    let rows: Vec<_> = FROM_RIGHT.table().into_iter().chain(FROM_RIGHT.generated(10)).collect();
    assert!(check_in_stepex(FROM_RIGHT, &rows) > 200);
    for row in &rows {
        on_full_stack(|| check_revisits(&FROM_RIGHT.loader(&row.program), Model::Env));
    }
}

#[test]
fn the_order_matters_to_many_generated_programs() {
    let rows = FROM_RIGHT.generated(100);
    let differ = rows.iter().filter(|row| Reference::Mit.our_answer(&row.program) != row.answer);
    let differ = differ.count();
    assert!(differ > rows.len() / 4, "only {differ} programs");
    for word in generator::words(FROM_RIGHT) {
        assert!(rows.iter().any(|row| row.program.contains(word)), "no program has {word}");
    }
}

#[test]
fn an_order_that_cannot_be_kept_is_refused() {
    let options = FROM_RIGHT.loader("").options;
    assert!(run(&Loader { options, ..loader("sml", "1 + 2;") }).contains("only Scheme"));
    let by_name = with_options(FROM_RIGHT.loader("1"), |it| it.passing = Some(Passing::Name));
    assert!(run(&by_name).contains("passing by name"));
}

#[test]
#[ignore = "needs MIT Scheme"]
fn mit_scheme_gets_the_answer_from_every_step() {
    check_in_reference(FROM_RIGHT, 40);
}
