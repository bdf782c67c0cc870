//! Chains of steps, with the redex marked. The first line of each is the program.

use super::*;
use stepex::machine::{Passing, Scoping};

fn check(loader: &Loader, model: Model, chain: &str) {
    let expected: Vec<_> = chain.trim().lines().map(str::trim).collect();
    assert_eq!(marked_terms(loader, model).join("\n"), expected.join("\n"));
}

/// The program is `definitions` followed by the first term.
fn check_steps(extension: &str, definitions: &str, chain: &str) {
    let first = chain.trim().lines().next().unwrap().replace(['«', '»'], "");
    check(&loader(extension, &format!("{definitions} {first}")), Model::Subst, chain);
}

fn frames(loader: &Loader) -> Vec<String> {
    let mut seen = std::collections::BTreeMap::new();
    for state in states(loader, Model::Env) {
        for pair in state["env"].as_array().unwrap().windows(2) {
            let [name, parent] = [0, 1].map(|index| pair[index]["frame"].as_str().unwrap());
            seen.insert(
                name.to_string(),
                format!("{name}→{parent} {}", pair[0]["bindings"]).replace('"', ""),
            );
        }
    }
    seen.into_values().collect()
}

#[test]
fn of_two_equal_parts_the_right_one_is_marked() {
    check_steps(
        "bdx",
        "",
        "
        (bind a «(+ 1 2)» (- (* a a) (* a a)))
        «(bind a 3 (- (* a a) (* a a)))»
        (- «(* 3 3)» (* 3 3))
        (- 9 «(* 3 3)»)
        «(- 9 9)»
        0",
    );
}

#[test]
fn a_sum_accumulates() {
    check_steps(
        "sgx",
        "",
        "
        «(sigma i 1 2 (* i 7))»
        (+ «(* 1 7)» (sigma i 2 2 (* i 7)))
        «(+ 7 (sigma i 2 2 (* i 7)))»
        (+ (+ 7 «(* 2 7)») (sigma i 3 2 (* i 7)))
        (+ «(+ 7 14)» (sigma i 3 2 (* i 7)))
        «(+ 21 (sigma i 3 2 (* i 7)))»
        21",
    );
}

#[test]
fn environments_tag_each_body_with_its_frame() {
    check(
        &loader("scm", "(define (twice n) (* 2 n)) (+ 1 (twice 4))"),
        Model::Env,
        "
        (define twice «(lambda (n) (* 2 n))»)
        «(define twice (lambda (n) (* 2 n))|GE)»
        (+ 1 «(twice 4)»)
        (+ 1 (* 2 «n»)|E1)
        (+ 1 «(* 2 4)|E1»)
        (+ 1 «8|E1»)
        «(+ 1 8)»
        9",
    );
}

#[test]
fn with_environments_a_name_in_a_term_means_what_it_means_in_that_frame() {
    let last_terms = |text| {
        marked_terms(&loader("scm", text), Model::Env)
            .into_iter()
            .filter(|term| term.contains("(list"))
            .collect::<Vec<_>>()
    };
    let terms = last_terms("(define (make) (define (get) 1) get) (define a (make)) (list (a) a)");
    assert_eq!([&terms[0], &terms[3]], ["(list «(a)» a)", "«(list 1 (lambda () 1)|E1)»"]);
    assert_eq!(
        last_terms("(list ((lambda (g car) (g car)) car '(1)))")[5],
        "(list «(<built-in car> '(1))|E1»)"
    );
}

#[test]
fn an_explanation_uses_the_names_of_its_term() {
    let program = with_options(loader("bdx", "(bind a (+ i 1) (sigma i 1 2 a))"), |options| {
        options.passing = Some(Passing::Name)
    });
    assert_eq!(
        states(&program, Model::Subst)[1]["explanation"],
        "Split off the first term, replacing i_1 by 1 in the body."
    );
}

#[test]
fn a_chain_of_tail_calls_returns_once() {
    let program =
        loader("scm", "(define (down n) (if (= n 0) 0 (let ((m (- n 1))) (down m)))) (down 3)");
    assert_eq!(
        states(&program, Model::Env).iter().filter(|state| state["rule"] == "return").count(),
        1
    );
    assert_eq!(frames(&program).len(), 7);
}

#[test]
fn a_definition_with_no_value_yet_is_reduced_where_it_stands() {
    check_steps(
        "scm",
        "(define (f n) (define d (* n 2)) (+ d 1))",
        "
        (- «(f 4)»)
        (define d_1 «(* 4 2)») (- (+ d_1 1))
        (define d_1 8) (- (+ «d_1» 1))
        (- «(+ 8 1)»)
        «(- 9)»
        -9",
    );
}

#[test]
fn an_assigned_variable_is_lifted() {
    check_steps(
        "scm",
        "",
        "
        «(let ((n 1)) (set! n 5) n)»
        (define n_1 1) (begin «(set! n_1 5)» n_1)
        (define n_1 5) «(begin (void) n_1)»
        (define n_1 5) «n_1»
        5",
    );
}

#[test]
fn a_binder_is_renamed_only_where_it_would_capture() {
    let program = loader("scm", "(define (k) 1) ((lambda (g) (lambda (k j) (g))) (lambda () (k)))");
    check(
        &program,
        Model::Subst,
        "
        «((lambda (g) (lambda (k j) (g))) (lambda () (k)))»
        (lambda (k_1 j) ((lambda () (k))))",
    );
    assert!(
        states(&program, Model::Subst)[0]["explanation"]
            .as_str()
            .unwrap()
            .contains("renaming the inner k to k_1")
    );
}

#[test]
fn a_recursive_local_procedure_keeps_its_name() {
    let definition = "(define (go_1 n) (if (= n 0) 'end (go_1 0)))";
    check_steps(
        "scm",
        "",
        &format!(
            "
        «(let go ((n 1)) (if (= n 0) 'end (go 0)))»
        {definition} «(go_1 1)»
        {definition} (if «(= 1 0)» 'end (go_1 0))
        {definition} «(if #f 'end (go_1 0))»
        {definition} «(go_1 0)»
        {definition} (if «(= 0 0)» 'end (go_1 0))
        {definition} «(if #t 'end (go_1 0))»
        'end"
        ),
    );
}

#[test]
fn steps_inside_map_keep_their_context() {
    check_steps(
        "scm",
        "(define (neg n) (- n))",
        "
        (length «(map neg '(4))»)
        (length (cons «(neg 4)» (map neg '())))
        (length (cons «(- 4)» (map neg '())))
        (length (cons -4 «(map neg '())»))
        (length «(cons -4 '())»)
        «(length '(-4))»
        1",
    );
    assert_eq!(
        frames(&loader("scm", "(map (lambda (n) n) '(4 5))")),
        ["E1→GE {n:4}", "E2→GE {n:5}"]
    );
}

#[test]
fn choices_drop_what_is_decided() {
    check_steps(
        "scm",
        "",
        "
        (cond («(and #t #f 1)» 2) ((or #f 3) 4) (else 5))
        (cond («(and #f 1)» 2) ((or #f 3) 4) (else 5))
        «(cond (#f 2) ((or #f 3) 4) (else 5))»
        (cond («(or #f 3)» 4) (else 5))
        «(cond (3 4) (else 5))»
        4",
    );
}

#[test]
fn ml_has_the_fewest_parentheses() {
    check_steps(
        "ml",
        "fun sub a b = a - b;",
        "
        «sub 1» (2 - (3 - 4)) * (if true then 2 else 3)
        (fn b => 1 - b) (2 - («3 - 4»)) * (if true then 2 else 3)
        (fn b => 1 - b) («2 - ~1») * (if true then 2 else 3)
        «(fn b => 1 - b) 3» * (if true then 2 else 3)
        («1 - 3») * (if true then 2 else 3)
        ~2 * («if true then 2 else 3»)
        «~2 * 2»
        ~4",
    );
}

#[test]
fn eopl_lifts_into_a_letrec() {
    check_steps(
        "eopl",
        "",
        "
        «let f = proc (n) add1(n) k = 2 in (f k)»
        letrec f_1(n) = add1(n) in «(f_1 2)»
        «add1(2)»
        3",
    );
}

#[test]
fn by_name_an_argument_is_evaluated_at_each_use() {
    let program =
        with_options(loader("bdx", "(bind a (+ 1 2) (bind b (/ 1 0) (* a a)))"), |options| {
            options.passing = Some(Passing::Name)
        });
    check(
        &program,
        Model::Subst,
        "
        «(bind a (+ 1 2) (bind b (/ 1 0) (* a a)))»
        «(bind b (/ 1 0) (* (+ 1 2) (+ 1 2)))»
        (* «(+ 1 2)» (+ 1 2))
        (* 3 «(+ 1 2)»)
        «(* 3 3)»
        9",
    );
}

#[test]
fn under_dynamic_scope_a_frame_hangs_from_its_callers() {
    let dynamic = |extension, text| {
        with_options(loader(extension, text), |options| options.scoping = Scoping::Dynamic)
    };
    let program = dynamic("eopl", "let k = 1 in let f = proc (n) +(n, k) in let k = 50 in (f 2)");
    assert_eq!((run(&program).as_str(), frames(&program)[3].as_str()), ("52", "E4→E3 {n:2}"));
    assert_eq!(
        run(&dynamic("scm", "(define (f n) (* n k)) (define (g k) (map f '(1 2))) (g 5)")),
        "(5 10)"
    );
    assert_eq!(run(&dynamic("sml", "val k = 1; fun f n = n + k; val k = 7; f 1")), "8");
}

#[test]
fn an_error_keeps_the_steps_before_it_and_its_chain() {
    let states = states(&loader("scm", "(define (f l) (car l)) (display 1) (f 7)"), Model::Env);
    let last = states.last().unwrap();
    assert_eq!(
        (states.len(), &last["error"], &last["env"][0]["bindings"]["l"]),
        (7, &"car: expected a pair but got 7".into(), &"7".into())
    );
    assert_eq!((&states[3]["output"], &last["redex"]), (&"1".into(), &Json::Null));
}

#[test]
fn nested_sums_are_listed_outermost_first() {
    let states =
        states(&loader("sgx", "(sigma i 1 2 (+ 100 (sigma j 5 6 (* i j))))"), Model::Subst);
    let sums = |state: &Json| {
        state["sums"]
            .as_array()
            .unwrap()
            .iter()
            .map(|sum| format!("{}={}:{}", sum["index"], sum["at"], sum["sum"]))
            .collect::<Vec<_>>()
            .join(" ")
    };
    let mut seen: Vec<_> = states.iter().map(|state| sums(state).replace('"', "")).collect();
    seen.dedup();
    assert_eq!(
        seen[..7],
        ["", "i=1:0", "i=1:0 j=5:0", "i=1:0 j=6:5", "i=1:0 j=6:11", "i=1:0", "i=2:111"]
    );
}

#[test]
fn each_procedure_of_a_curried_function_starts_at_its_parameter() {
    let states = states(&loader("ml", "fun scale k n = k * n; scale 2"), Model::Env);
    let making = states.iter().filter(|state| state["rule"] == "make procedure");
    let texts: Vec<_> = making.map(|state| &state["redex"]["text"]).collect();
    assert_eq!(texts, ["k n = k * n", "n = k * n"]);
}

#[test]
fn a_sentence_counts_all_the_variables_that_it_leaves_out() {
    let text = "((lambda (a b c d e f g h i j k l m n) n) 1 2 3 4 5 6 7 8 9 10 11 12 13 14)";
    let first = &states(&loader("scm", text), Model::Subst)[0];
    assert!(first["explanation"].as_str().unwrap().contains("f by 6 and 8 more"), "{first}");
}
