//! Ways through a long run: strides, marks and counted stops.

use super::*;

const FIB: &str = "(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))\n(fib 3)";

/// The value of `expression` after each repetition of a movement, until that stops moving.
fn values_along(session: &mut Session, movement: &str, expression: &str) -> Vec<String> {
    let mut values = vec![];
    while command(session, movement).is_empty() {
        let printed = command(session, &format!("print {expression}"));
        values.push(printed.split_once(" = ").map_or("-", |(_, value)| value).to_string());
    }
    values
}

#[test]
fn a_stride_of_calls_stops_after_each_call_and_each_return() {
    let mut session = session(&loader("scm", FIB), Model::Env);
    command(&mut session, "stride calls");
    assert_eq!(values_along(&mut session, "step", "n").join(" "), "3 2 1 2 0 2 3 1 3 -");
    assert_eq!(values_along(&mut session, "back", "n").join(" "), "3 1 3 2 0 2 1 2 3 -");
}

#[test]
fn a_stride_of_changes_passes_over_arithmetic() {
    let text = "(define p (list 1)) (+ 1 2) (set-car! p (* 2 3)) (+ 3 4) (set! p '(9)) (+ 5 6)";
    let mut session = session(&loader("scm", text), Model::Env);
    command(&mut session, "stride changes");
    assert_eq!(values_along(&mut session, "step", "p"), ["(1)", "(6)", "(9)", "(9)"]);
}

#[test]
fn strides_visit_the_same_states_in_both_directions() {
    for (program, stride) in generate::programs("scm", 20).zip(["calls", "changes"].iter().cycle())
    {
        for model in [Model::Env, Model::Subst] {
            let mut session = session(&program, model);
            command(&mut session, &format!("stride {stride}"));
            let mut walk = |movement| {
                let mut steps = vec![session.main.step()];
                while command(&mut session, movement).is_empty() {
                    steps.push(session.main.step());
                }
                steps
            };
            let forward = walk("step");
            assert!(forward.is_sorted_by(|a, b| a < b), "{forward:?}");
            assert!(walk("back").iter().rev().eq(&forward), "{}", program.file.text);
        }
    }
}

#[test]
fn continue_counts_its_stops() {
    let text = "(define (down n) (if (= n 0) 0 (down (- n 1))))\n(down 9)";
    let mut session = session(&loader("scm", text), Model::Env);
    for line in ["break down if (odd? n)", "continue 4", "reverse-continue 2", "continue 0"] {
        command(&mut session, line);
    }
    assert_eq!(command(&mut session, "print n"), "n = 7");
    assert_eq!(command(&mut session, "continue 99"), "This is the end of the run");
}

#[test]
fn a_mark_is_a_moment_in_either_model() {
    let mut session = session(&loader("scm", FIB), Model::Env);
    for line in ["goto 3", "mark here", "goto 17", "mark here", "model subst"] {
        command(&mut session, line);
    }
    let marked = state(&mut session);
    for line in ["goto end", "goto here"] {
        command(&mut session, line);
    }
    assert_eq!(state(&mut session), marked);
    command(&mut session, "model env");
    assert_eq!(session.main.step(), 17);
    assert!(command(&mut session, "goto hre").contains("here?"));
    for name in ["end", "12"] {
        assert!(command(&mut session, &format!("mark {name}")).contains("cannot be called"));
    }
}

#[test]
fn the_diagram_is_tidied_by_the_names_that_it_shows() {
    let text = "val a = 71; val a = 72; fun inc n = n + 1; fun apply f = f a + 0; apply inc";
    let mut session = session(&loader("sml", text), Model::Env);
    for line in ["break inc", "continue", "hide a_1"] {
        command(&mut session, line);
    }
    let picture = command(&mut session, "picture p.txt");
    assert!(picture.contains("a: 72") && !picture.contains("71"), "{picture}");
    assert!(picture.contains("f: same as inc"), "{picture}");
    command(&mut session, "show all");
    let picture = command(&mut session, "picture p.txt");
    assert!(picture.contains("71") && !picture.contains("same as"), "{picture}");
}
