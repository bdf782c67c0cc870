//! Passing by name, dynamic scope and `NAME=VALUE`, and the offer of the untyped ML.

use super::*;
use stepex::lang::Argument;
use stepex::machine::{Passing, Scoping};

fn by_name(text: &str) -> Loader {
    with_options(strict(text), |options| options.passing = Some(Passing::Name))
}

#[test]
fn an_error_offers_the_untyped_ml_only_if_that_would_run_the_file() {
    let table = r#"
        fun f x = x + true; f 2 => offered
        7 / 2 => offered
        if true and false then 1 else 0 => offered
        1 + "a" => not offered
        x + 1 => not offered"#;
    for (program, verdict) in rows(table) {
        let error = strict(program).load().err().unwrap();
        assert_eq!(error.render().contains("--lang ml"), verdict == "offered", "{program}");
    }
}

#[test]
fn only_a_variable_takes_its_argument_by_name() {
    let table = r#"
        fun pick a b = a; pick 1 (1 div 0) => 1
        fun pick a b = a; val one : int -> int = pick 1; one (1 div 0) => 1
        fun twice a b = (a; a; b); val f : int -> int = twice (print "a"); f 1 => aa 1
        fun pick 0 a = 0 | pick n a = a; pick (1 - 1) (1 div 0) => 0
        let val a = 1 div 0 and (b, c) = (1, 2) in b end => 1
        fun first (a, b) = a; first (1, 1 div 0) handle Div => 2 => 2
        let val _ = print "a" in 1 end => a 1
        fun pick 0 a = a; pick 1 (1 div 0) => error: Uncaught exception: Match was raised"#;
    for (program, printed) in rows(table) {
        assert_eq!(run(&by_name(program)).replace('\n', " "), printed, "{program}");
    }
}

#[test]
fn each_step_by_name_is_a_program_with_the_same_value() {
    for seed in fuzz_cases(20) {
        let program = limited(by_name(&generator::program(seed)), 2000);
        let value = run(&program);
        // By name, each mention of a reference makes a new one, so a loop over one never ends.
        assert!(!value.contains("error: ") || program.file.text.contains("while"), "{value}");
        if !value.contains("error: ") {
            for step in steps_as_expressions(&program) {
                assert_eq!(run(&by_name(&step)), value, "{step}");
            }
        }
    }
}

#[test]
fn dynamic_scope_finds_the_callers_variables() {
    let table = "
        let val x = 5 val y = 2 * x val x = 3 in x + y end => 9
        fun f n = n + k; let val k = 1 in f 2 end => 3
        fun add k n = k + n; val five = add 5; let val k = 100 in five 1 end => 101
        if true then 1 else nowhere => error: Unbound variable: nowhere";
    for (program, printed) in rows(table) {
        let dynamic = with_options(strict(program), |options| options.scoping = Scoping::Dynamic);
        assert_eq!(run(&dynamic), printed, "{program}");
    }
}

#[test]
fn a_given_value_has_its_type() {
    let given = |text, words: &[&str]| {
        let arguments = words.iter().map(|word| Argument::parse(word).unwrap()).collect();
        Loader { arguments, ..strict(text) }
    };
    let program =
        given("(x + 1, s ^ s, length xs, isSome m)", &["x=-3", "s=\"a\"", "xs=[1,2]", "m=NONE"]);
    assert_eq!(run(&program), "(~2,\"aa\",2,false)");
    for step in steps_as_expressions(&given("fun f y = x + y; val x = 1; f x", &["x=5"])) {
        assert_eq!(run(&strict(&step)), "6", "{step}");
    }
    assert_eq!(given("x + 1", &["x=true"]).load().err().unwrap().problem, Problem::IllTyped);
}

#[test]
fn a_free_variable_stops_a_run_but_no_analysis() {
    let program = strict("if true then 1 else x");
    assert_eq!(run(&program), "error: Unbound variable: x");
    assert!(program.read().is_ok());
}
