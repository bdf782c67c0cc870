//! Standard ML. `smlnj.rs` confirms the tables and the steps that are used here.

mod debugging;
mod files;
pub mod generator;
mod names;
mod options;
mod smlnj;

use super::*;
use stepex::syntax::{Checking, Echo, Problem};

/// Programs, each with the last line that SML/NJ echoes.
const BINDINGS: &str = include_str!("bindings.txt");
/// Ill-typed programs, each with words that its error must have.
const MISTAKES: &str = include_str!("mistakes.txt");

fn strict(text: &str) -> Loader {
    loader("sml", text)
}

fn last_binding(text: &str) -> String {
    let printed = run(&with_options(strict(text), |options| options.echo = Echo::InFile));
    printed.lines().last().unwrap().into()
}

/// Each state of the program's last form, which must be an expression, as one expression.
fn steps_as_expressions(program: &Loader) -> Vec<String> {
    let expression = |state: &Json| {
        let definitions =
            state["definitions"].as_array().into_iter().flatten().map(|it| it.as_str().unwrap());
        format!(
            "let {} in {} end",
            Vec::from_iter(definitions).join(" "),
            state["term"].as_str().unwrap()
        )
    };
    let is_of_declaration = |state: &&Json| state["term"].as_str().unwrap().starts_with("val ");
    states(program, Model::Subst).iter().skip_while(is_of_declaration).map(expression).collect()
}

#[test]
fn programs_bind_what_smlnj_binds() {
    for (program, binding) in rows(BINDINGS) {
        assert_eq!(last_binding(program), binding, "{program}");
    }
}

#[test]
fn one_keeps_its_size_under_a_negative_power() {
    let program = "val x = (IntInf.pow (1, ~3), IntInf.pow (~1, ~3))";
    assert_eq!(last_binding(program), "val x = (1,~1) : int * int");
}

#[test]
fn every_state_of_those_programs_can_be_written() {
    for (program, _) in rows(BINDINGS) {
        for state in
            [Model::Env, Model::Subst].into_iter().flat_map(|model| states(&strict(program), model))
        {
            let text = state.to_string();
            assert!(
                !text.contains("internal error") && !text.contains("cannot show"),
                "{program}\n{text}"
            );
        }
    }
}

#[test]
fn each_step_is_a_program_with_the_same_value() {
    for seed in fuzz_cases(60) {
        let program = strict(&generator::program(seed));
        let value = run(&program);
        assert!(value.starts_with("SOME") || value == "NONE", "{}\n{value}", program.file.text);
        for step in steps_as_expressions(&program) {
            assert_eq!(run(&strict(&step)), value, "{step}");
        }
    }
}

/// The bundled program whose declarations do not each make one form.
pub const WITH_FUNCTOR: &str = "two-scopes.sml";

#[test]
fn each_step_of_the_bundled_functor_has_its_answer() {
    let text = stepex::files::bundled::named(WITH_FUNCTOR).unwrap().text;
    let (declarations, calls) = text.split_at(text.find("Static.eval (program").unwrap());
    for (call, value) in calls.lines().zip(["Integer 1", "Integer 2"]) {
        let steps = steps_as_expressions(&strict(&format!("{declarations}{call}")));
        assert!(steps.len() > 10);
        steps.iter().for_each(|step| assert_eq!(run(&strict(step)), value, "{step}"));
    }
}

#[test]
fn a_call_with_all_its_arguments_is_one_step() {
    let program = strict("fun pick 0 a = a | pick n _ = n;\nmap (pick 0) [4] @ [pick 1 2]");
    let terms = [
        "«map (pick 0) [4]» @ [pick 1 2]",
        "(«pick 0 4» :: map (pick 0) []) @ [pick 1 2]",
        "(4 :: «map (pick 0) []») @ [pick 1 2]",
        "(«4 :: []») @ [pick 1 2]",
        "[4] @ [«pick 1 2»]",
        "«[4] @ [1]»",
        "[4, 1]",
    ];
    assert_eq!(marked_terms(&program, Model::Subst), terms);
}

#[test]
fn a_mistake_is_explained_in_plain_words() {
    for (program, words) in rows(MISTAKES) {
        let error = strict(program).load().err().unwrap();
        assert_eq!(error.problem, Problem::IllTyped, "{program}");
        assert!(error.render().contains(words), "{}", error.render());
    }
}

/// Mistakes that `--unchecked` cannot get round.
const MALFORMED: &str = "
    abstype t = datatype bool with val x = 1 end => constructors of its own
    signature S = sig type t end where type u = int val x = 1 => the signature has no type u
    signature S = sig type t end where type A.t = int val x = 1 => the signature has no type A.t
    signature S = sig type t end where type 'a t = int val x = 1 => another number of parameters
    signature S = sig type t = bool end where type t = int val x = 1 => already says
    signature S = sig type t end where type t = int where type t = bool val x = 1 => already says
    signature S = sig type t = int type u sharing type t = u end => leaves open
    signature S = sig type t sharing type t = u end => the signature has no type u
    functor F (val n : int) = struct end structure S = F (val m = 1) => the structure has no value n
    structure S = Make (val m = 1) => there is no functor Make
    functor F () = F () => there is no functor F";

#[test]
fn a_malformed_declaration_is_explained() {
    for (program, words) in rows(MALFORMED) {
        let error = strict(program).load().err().unwrap();
        assert_eq!(error.problem, Problem::Invalid, "{program}");
        assert!(error.message.contains(words), "{}", error.message);
    }
}

#[test]
fn a_type_error_underlines_where_each_type_came_from() {
    let text = "fun total [] = 0 | total (x :: xs) = x + total xs\nval t = total [\"a\"]";
    let error = strict(text).load().err().unwrap();
    assert_eq!(&text[error.place.unwrap().1], "[\"a\"]");
    assert!(error.suspect.unwrap().end < text.find('\n').unwrap());
}

#[test]
fn an_unchecked_program_runs_until_it_goes_wrong() {
    let table = r#"
        print "a"; 1 + "b" => aerror: +: expected an int but got "b"
        (1 + 2.0) handle _ => 0 => error: +: expected an int but got 2.0
        if true then 1 else "one" => 1
        3 4 => error: 3 is no function, so it can take no argument
        map abs 5 => error: map cannot be applied to fn and 5
        datatype t = Tip; fun f Tip = 0; f (fn x => x) => error: Uncaught exception: Match was raised
        1 = "a" => error: 1 and "a" cannot be compared for equality"#;
    for (program, outcome) in rows(table) {
        assert_eq!(
            run(&with_options(strict(program), |options| options.checking = Checking::Unchecked)),
            outcome
        );
    }
}

#[test]
fn a_type_that_doubles_and_doubles_is_refused() {
    let doubling: String =
        (1..30).map(|n| format!("fun f{n} x = f{0} (f{0} x)\n", n - 1)).collect();
    let said = on_full_stack(|| run(&strict(&format!("fun f0 x = (x, x)\n{doubling}"))));
    assert!(said.starts_with("error: ") && said.contains("too large"), "{said}");
}

#[test]
fn functors_that_double_and_double_are_refused() {
    let double =
        |n| format!("functor F{n} () = struct structure A = F{0} () and B = F{0} () end\n", n - 1);
    let doubling: String = (1..40).map(double).collect();
    let said = on_full_stack(|| run(&strict(&format!("functor F0 () = struct end\n{doubling}"))));
    assert!(said.starts_with("error: functors may be applied at most"), "{said}");
}

#[test]
fn what_is_lacking_and_has_no_type_is_refused_by_name_before_the_run() {
    let table = r#"
        functor F (X : sig end) (Y : sig end) = struct end => higher-order functor
        fun f () = BinIO.openIn "a" => BinIO
        fun f x = SMLofNJ.Weak.weak x => SMLofNJ.Weak
        structure M = RedBlackMapFn (struct end) => RedBlackMapFn
        fun f () = CM.make "a.cm" => CM.make, unless"#;
    for (program, name) in rows(table) {
        let error = strict(program).load().err().unwrap();
        assert!(
            error.problem == Problem::Unsupported && error.message.contains(name),
            "{}",
            error.message
        );
    }
}

#[test]
fn what_is_lacking_is_refused_when_the_run_reaches_it() {
    let table = r#"
        0w1 => a word, such as 0w1,
        let open TextIO in openOut "a" end => TextIO.openOut
        map Word8.fromInt [1] => Word.fromInt
        Time.toString Time.zeroTime handle _ => "" => Time.zeroTime
        TextIO.output (TextIO.stdErr, "a") => writing to TextIO.stdErr"#;
    for (expression, name) in rows(table) {
        let program = strict(&format!("fun f () = {expression}; print \"loaded \"; f ()"));
        assert_eq!(run(&program), format!("loaded error: {name} is not supported by stepex"));
    }
    let misused = strict("fun f () = Time.now 1").load().err().unwrap();
    assert_eq!(misused.problem, Problem::IllTyped);
}

#[test]
fn a_missing_case_has_an_example_and_a_useless_clause_is_found() {
    let warnings = |text| {
        let loaded = strict(text).load().unwrap();
        Vec::from_iter(loaded.tree().typing.warnings.iter().map(|warning| warning.render()))
    };
    assert!(warnings("fun f [] = 0 | f (_ :: _) = 1").is_empty());
    assert!(warnings("fun f (SOME true) = 0 | f NONE = 1")[0].contains("SOME false"));
    assert!(warnings("fun f _ = 0 | f 1 = 1")[0].contains("never"));
    let useless = strict("fun f _ = 0\n| f 1 = 1").load().unwrap();
    assert!(useless.tree().remarks[0].contains("program.sml:2 can never match"));
}

#[test]
fn the_debugger_speaks_standard_ml() {
    let program = strict("fun sum [] = 0\n  | sum (x :: xs) = x + sum xs\nval s = sum [5, 3, 4]");
    let mut session = session(&program, Model::Env);
    command(&mut session, "break sum");
    command(&mut session, "continue");
    assert_eq!(
        command(&mut session, "print (x, SOME (rev xs))"),
        "(x, SOME (rev xs)) = (5,SOME [4,3])"
    );
    assert_eq!(command(&mut session, "type (xs, sum)"), "(xs, sum) : int list * (int list -> int)");
}

#[test]
fn lines_are_read_from_the_input() {
    let program = strict(
        "fun all () = case TextIO.inputLine TextIO.stdIn of NONE => [] | SOME l => l :: all (); all ()",
    );
    assert_eq!(
        run(&Loader { input: lang::InputSource::Text("a\nb".into()), ..program }),
        r#"["a\n","b\n"]"#
    );
}

#[test]
fn names_are_compared_and_changed_only_where_they_are_variables() {
    let are_alike = |left, right| {
        let [left, right] = [left, right].map(|text| strict(text).read().unwrap());
        stepex::syntax::alpha::first_difference(left.tree(), right.tree()).is_none()
    };
    assert!(are_alike("exception E fun f (a, _) = raise E", "exception E fun g (b, _) = raise E"));
    assert!(!are_alike("{a = 1}", "{b = 1}"));
    let renamed = |text: &str, offset| {
        lang::rename::rename(&strict(text), offset, "g").map(|it| it.text).ok()
    };
    assert_eq!(renamed("fun f 0 = 1 | f n = f 0", 4).unwrap(), "fun g 0 = 1 | g n = g 0");
    assert_eq!(renamed("fun f {w} = w", 7), None);
    let functor = "val n = 1 functor F () = struct val m = n end";
    assert_eq!(renamed(functor, 4), None);
    let applied = renamed(&format!("{functor} structure A = F () structure B = F ()"), 4);
    assert!(applied.unwrap().starts_with("val g = 1 functor F () = struct val m = g end"));
}

#[test]
fn a_setting_of_the_compiler_is_passed_over() {
    assert_eq!(run(&strict("Control.Print.printDepth := 1; [[1]]")), "[[1]]");
}

#[test]
fn a_constructor_is_drawn_with_the_parts_of_its_tuple() {
    let loaded = strict("SOME (1, 2)").load().unwrap();
    let mut machine = Machine::new(loaded.program.clone(), Limits::default());
    machine.run(u64::MAX, u64::MAX, &mut ());
    let parts = loaded.language.drawn_parts(machine.inspector(), machine.answer()).unwrap();
    assert_eq!(machine.heap().cells(parts), [1, 2].map(stepex::machine::Value::Int));
}

#[test]
fn a_structure_in_an_expression_is_refused() {
    let text = "val r = let structure S = struct val x = 1 end val x = 2 in S.x end";
    let error = strict(text).load().err().unwrap();
    assert_eq!(error.message, "a structure cannot be declared in an expression");
}

#[test]
fn the_tree_of_calls_shows_a_function_by_its_first_patterns() {
    let text = "fun app f = f 1; app (fn 0 => 1 | _ => 2); (fn (x, y) => x + y) (1, 2)";
    let calls = command(&mut session(&strict(text), Model::Env), "calls");
    for call in ["app (fn 0 => … | …)", "(fn (x, y) => …) (1,2)"] {
        assert!(calls.contains(call), "{calls}");
    }
}

#[test]
fn a_pattern_at_top_level_does_not_shadow_itself() {
    let shadowings = |text| strict(text).read().unwrap().survey(|survey| survey.shadowings().len());
    assert_eq!(shadowings("val (a, b) = (1, 2)"), 0);
    assert_eq!(shadowings("val (a, b) = (1, 2) val a = 3"), 1);
}

#[test]
fn a_chain_of_operators_may_be_longer_than_the_nesting_limit() {
    let sum = format!("0{}", " + 1".repeat(10_100));
    assert_eq!(on_full_stack(|| run(&strict(&sum))), "10100");
    let list = format!("length ({}[])", "1 :: ".repeat(10_100));
    assert_eq!(on_full_stack(|| run(&strict(&list))), "10100");
}

#[test]
fn text_comes_in_and_goes_out_as_utf_8() {
    let table = r#"
        print ("λ" ^ "\195\169") => λé
        size (TextIO.inputAll TextIO.stdIn) => 3
        print (TextIO.inputN (TextIO.stdIn, 2)) => é
        TextIO.input1 TextIO.stdIn => error: reading a part of a UTF-8 character is not supported by stepex
        print "\195" => error: printing bytes that are no whole UTF-8 text is not supported by stepex"#;
    for (program, printed) in rows(table) {
        let input = lang::InputSource::Text("éa".into());
        assert_eq!(run(&Loader { input, ..strict(program) }), printed);
    }
}
