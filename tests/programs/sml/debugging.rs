//! The debugger's names and types.

use super::*;

/// What the last of some commands says.
fn said(program: &Loader, commands: &str) -> String {
    let mut session = session(program, Model::Env);
    commands.split("; ").map(|line| command(&mut session, line)).fold(String::new(), |_, last| last)
}

#[test]
fn an_expression_has_the_names_and_types_of_its_place() {
    let program = strict(
        "fun f (s : string) = s
        structure S :> sig type t val g : int -> t end = struct
          datatype t = T of int
          val y = \"hidden\"
          fun f x = x + 1
          fun g y = let open Int in T (f y) end
          fun f x = 0
        end
        val r = S.g 1
        val last = S.g 2",
    );
    let table = r#"
        break g; continue; print f 2 => f 2 = 3
        break S.g; continue; print (T y, toString y) => (T y, toString y) = (T 1,"1")
        break g; continue; type (f, y) => (f, y) : (int -> int) * int
        break g if f y = 3; continue; print y => y = 2
        break 6 if f y = 3; continue; print y => y = 2
        break g; continue; up; print f "a" => f "a" = "a"
        goto end; type f => f : string -> string"#;
    for (commands, answer) in rows(table) {
        assert_eq!(said(&program, commands), answer, "{commands}");
    }
    let refusal = said(&program, "break g; continue; print f \"a\"");
    assert!(refusal.starts_with("error: the argument of f must have type int"), "{refusal}");
}

#[test]
fn a_variable_of_any_type_can_be_printed_as_what_it_is() {
    let program = strict("fun first (x : 'a) y = x; first 1 (2, 3)");
    assert_eq!(said(&program, "break first; continue; print x + #2 y"), "x + #2 y = 4");
}

#[test]
fn a_breakpoint_stops_at_each_call_of_a_function_that_has_no_frame() {
    let table = "
        sml fun inc x = x + 1; val g = inc o inc; (g 1, inc 1, map g [1, 2]) => 3
        sml fun add a b = a + b; val g = add 1; (g 1, add 1 2) => 1
        sml val g : int list -> int = hd; (g [1], hd [2]) => 1
        rkt #lang racket (define g (compose add1 add1)) (g 1) (map g '(1 2)) => 3
        rkt #lang racket (define g (curry + 1)) (g 1) (+ 1 2) => 1
        rkt #lang racket (define (f) (define g (compose add1 add1)) (g (g 1))) (f) => 2
        scm (define (make n) (lambda (x) n)) (define g (make 1)) (g 1) (g 2) => 2";
    for (program, count) in rows(table) {
        let (extension, text) = program.split_once(' ').unwrap();
        let mut session = session(&loader(extension, text), Model::Env);
        command(&mut session, "break g");
        let mut stops = || {
            command(&mut session, "continue");
            state(&mut session)["value"].is_null().then_some(())
        };
        assert_eq!(std::iter::from_fn(&mut stops).take(9).count().to_string(), count, "{text}");
    }
}

#[test]
fn an_error_that_comes_from_a_helper_names_it() {
    let text = "fun double x = x ^ x\nfun total xs = double (length xs)";
    let error = strict(text).load().err().unwrap();
    assert!(
        error.render().contains("that gives double the type string -> string"),
        "{}",
        error.render()
    );
}
