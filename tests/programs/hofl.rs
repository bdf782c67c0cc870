//! Valex and HOFL. The answers are those that the course's interpreters define.

use super::*;
use stepex::machine::Scoping;

const VALUES: &str = r#"
    (list -7 #t (sym ok) 'c' "a\n" #e (list 1) (abs x x)) => (list ~7 #t (sym ok) 'c' "a\n" #e (list 1) <fun>)
    (- (/ -7 2) (% -7 2)) => -5
    (list (^ 2 70) (^ 0 0) (min 1 2) (max 1 2) (!= 1 2)) => (list 1180591620717411303424 1 1 2 #t)
    (list (&& #f 1) (&& #t 1) (|| #t 1) (bool= #f (and #t (or #f (not #t))))) => (list #f 1 #t #t)
    (cond ((< 2 1) 1) ((char< 'a' 'b') 2) (else 3)) => 2
    (implode (prep (int->char (+ 1 (char->int 'a'))) (explode "\"x"))) => "b\"x"
    (list (strlen (str+ "ab" (toString -1))) (str< "a" "b") (sym->string (string->sym "s"))) => (list 4 #t "s")
    (list (nth 2 (quote (1 (a "b") #t))) (empty? (tail (list 1))) (head (prep 1 (empty)))) => (list (list (sym a) "b") #t 1)
    (list (equal? (quote (1 "a")) (list 1 "a")) (equal? 1 #t) (fun? (fun () 1)) (list? #e) (int? 'c')) => (list #t #f #t #t #f)
    (bindpar ((a 9) (b 2)) (list (bindpar ((a b) (b a)) (- a b)) (bindseq ((a b) (b a)) (- a b)))) => (list ~7 0)
    (bindpar ((a 1) (a 2)) a) => 2
    (bind add (fun (a b) (+ a b)) (list ((add 1) 2) (add 3 4) ((fun () 5)) ((abs x x)))) => (list 3 7 5 #f)
    (bindrec ((total (go 3)) (never (head #e)) (go (abs i (if (= i 0) 0 (+ i (go (- i 1))))))) total) => 6
    (bind list 1 (bind head 2 (head (list list head)))) => 1
    (bind f (abs g (abs k (g 0))) (bindrec ((k (+ 1 2))) (f (abs y k) 4))) => 3
    (hofl () (twice inc one) (def one (- 2 1)) (def (twice f x) (f (f x))) (def (inc n) (+ n one)) (def one 5)) => 3"#;

#[test]
fn each_program_has_its_value_at_every_step() {
    for (text, value) in rows(VALUES) {
        let program = loader("hfl", text);
        assert_eq!(run(&program), value, "{text}");
        super::soundness::check_every_step(&program, value);
        super::time_travel::check_revisits(&program, Model::Env);
    }
}

#[test]
fn each_generated_program_has_the_oracles_answer_at_every_step() {
    for case in generate::cases("hfl", generate::Strategy::ByValue).take(40) {
        super::soundness::check_every_step(&case.loader(), &case.answer);
    }
}

#[test]
fn errors_have_the_courses_words() {
    let table = r#"
        (+ 1 #t) => Expected an integer but got: #t
        (not 1) => Expected a boolean but got: 1
        (prep 1 2) => Expected a list but got: 2
        (strlen (sym a)) => Expected a string but got: (sym a)
        (if 1 2 3) => Non-boolean test value 1 in if expression
        (3 4) => Non-function rator in application: 3
        (tail #e) => Tail of an empty list
        (/ 3 0) => Division by 0: 3
        (error "bad" (list -1)) => Hofl Error -- bad: (list ~1)
        (map head #e) => Unbound variable: map
        (head 1 2) => malformed head: expected 1 operand
        (cond (#t 1)) => malformed cond: expected (cond (TEST BODY) … (else BODY))"#;
    for (text, message) in rows(table) {
        assert_eq!(run(&loader("hfl", text)), format!("error: {message}"));
    }
}

#[test]
fn a_definition_is_evaluated_at_each_lookup_and_in_its_own_frame() {
    assert_eq!(run(&loader("hfl", "(def a (println 1)) (list a a)")), "1\n1\n(list \"1\" \"1\")");
    let text = "(bind k 1 (bindrec ((a (+ k 0)) (f (abs x k))) (bind k 2 (list a (f 0)))))";
    assert_eq!(run(&loader("hfl", text)), "(list 1 1)");
    let dynamic = with_options(loader("hfl", text), |options| options.scoping = Scoping::Dynamic);
    assert_eq!(run(&dynamic), "(list 1 2)");
}

#[test]
fn under_dynamic_scope_bindpar_keeps_only_its_last_name() {
    let table = "
        (bind a 10 (bindpar ((a 1) (b 2)) (+ a b))) => 12
        (bindpar ((a 1) (b 2)) (+ a b)) => error: Unbound variable: a";
    for (text, printed) in rows(table) {
        let dynamic =
            with_options(loader("hfl", text), |options| options.scoping = Scoping::Dynamic);
        assert_eq!(run(&dynamic), printed);
    }
}

#[test]
fn files_may_load_each_other() {
    let open: lang::Opener = std::rc::Rc::new(|_, path| {
        Ok(SourceFile::new(path, "(load \"same.hfl\") (def (square n) (* n n))"))
    });
    let program = loader("hfl", "(hofl () (square 4) (load \"same.hfl\"))");
    assert_eq!(run(&Loader { open, ..program }), "16");
}
