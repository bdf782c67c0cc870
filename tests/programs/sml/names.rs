//! Programs whose names would clash in a term, which has one scope for all its definitions.

use super::*;

/// Each with its value. `smlnj.rs` confirms their steps.
pub const CLASHES: &str = include_str!("clashes.txt");

#[test]
fn each_step_keeps_the_value_where_names_clash() {
    for (program, value) in rows(CLASHES) {
        assert_eq!(run(&strict(program)), value, "{program}");
        for step in steps_as_expressions(&strict(program)) {
            assert_eq!(run(&strict(&step)), value, "{program}\n{step}");
        }
        let with_frames = Json::from(states(&strict(program), Model::Env)).to_string();
        assert!(!with_frames.contains("internal error"), "{with_frames}");
    }
}

#[test]
fn a_local_exception_is_lifted_under_the_number_of_its_frame() {
    let program = strict("let exception E of int in (raise E 1) handle E n => n end");
    let terms = marked_terms(&program, Model::Subst);
    assert_eq!(terms[0], "«let exception E of int in (raise E 1) handle E n => n end»");
    assert_eq!(terms[1], "exception E_1 of int; («raise E_1 1») handle E_1 n => n");
}

#[test]
fn values_keep_their_own_names() {
    let table = "
        datatype a = X; val old = X; datatype b = X; (old, X) => (X,X)
        let exception E in (E, exnName E) end => (E,\"E\")
        let exception E in raise E end => error: Uncaught exception: E was raised";
    for (program, printed) in rows(table) {
        assert_eq!(run(&strict(program)), printed);
    }
}

#[test]
fn a_term_that_can_be_no_program_says_so() {
    for program in [
        "datatype t = Z | N of t ref; let val r = ref Z in r := N r; !r = Z end",
        "datatype t = Z | N of t array; let val a = Array.array (1, Z) in Array.update (a, 0, N a); Array.length a end",
        "let val r = ref (fn x => x) in r := (fn 0 => 0 | n => !r (n - 1)); !r 1 end",
        "fun f (x : 'a) = let exception E of 'a in (raise E x) handle E y => y end; f 1",
    ] {
        let value = run(&strict(program));
        let steps = steps_as_expressions(&strict(program));
        let (excused, others): (Vec<_>, _) =
            steps.iter().partition(|it| it.contains("<cannot show"));
        assert!(!excused.is_empty(), "{program}");
        for step in others {
            assert_eq!(run(&strict(step)), value, "{step}");
        }
    }
}
