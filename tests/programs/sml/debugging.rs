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

#[test]
fn each_application_of_a_functor_has_its_own_names_in_the_debugger() {
    let program = strict(
        "functor Add (val by : int) = struct
          datatype sum = Sum of int
          fun go (Sum n) =
            n + by
        end
        structure One = Add (val by = 1)
        structure Ten = Add (val by = 10)
        val r = (One.go (One.Sum 1), Ten.go (Ten.Sum 2), One.go (One.Sum 3))",
    );
    let table = "
        break go; continue; print by => by = 1
        break go; continue; continue; print go (Sum by) => go (Sum by) = 20
        break 4; continue; continue; print (n, by) => (n, by) = (2,10)
        break 3; continue; continue; type go => go : Ten.sum -> int
        break 4 if by = 10; continue; print n => n = 2
        break go if go (Sum n) = 4; continue; print n => n = 3
        break Ten.go; continue; print n => n = 2";
    for (commands, answer) in rows(table) {
        assert_eq!(said(&program, commands), answer, "{commands}");
    }
}

#[test]
fn a_breakpoint_stops_in_each_use_of_a_file() {
    let open: lang::Opener = std::rc::Rc::new(|_, path| {
        Ok(stepex::syntax::SourceFile::new(path, "datatype t = T of int\nfun f (T n) =\n  n"))
    });
    let text = r#"use "t.sml"; val a = f (T 1); use "t.sml"; val b = f (T 2)"#;
    let program = Loader { open, ..strict(text) };
    assert_eq!(said(&program, "break t.sml:3; continue; continue; print n"), "n = 2");
    assert_eq!(said(&program, "break f if f (T n) = 2; continue; print n"), "n = 2");
}
