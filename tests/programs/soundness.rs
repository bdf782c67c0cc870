//! Every substitution step is a program with the original's answer.

use super::generate::{LARGE_SAMPLE, SAMPLE, Strategy};
use super::printed_steps::{PrintedStep, printed_steps};
use super::*;

/// Checks that the program prints `expected`, and that so does the run from each of its steps on.
pub fn check_every_step(original: &Loader, expected: &str) {
    let text = &original.file.text;
    assert_eq!(run(original), expected, "\n{text}");

    let mut steps = printed_steps(original);
    // No program can name the operations of a world's window.
    let is_program = |it: &&PrintedStep| {
        !["(next-event ", "(close-world "].iter().any(|name| it.term.contains(name))
    };
    for PrintedStep { printed_so_far, program, .. } in steps.iter().filter(is_program) {
        let printed = printed_so_far.clone() + &run(&original.with_text(program));
        assert_eq!(printed.trim_end(), expected.trim_end(), "\n{text}\nhas the step\n{program}");
    }

    if expected.starts_with("error: ") {
        // The step that fails leaves its term as it was.
        steps.pop();
    }
    for pair in steps.windows(2) {
        let [before, after] = [0, 1].map(|index| (&pair[index].program, &pair[index].term));
        assert_ne!(before, after, "a step changes nothing in\n{text}");
    }
}

/// Why substitution cannot show a program, if it cannot.
fn refusal(program: &Loader) -> Option<String> {
    let reply = command(&mut session(program, Model::Env), "model subst");
    reply.strip_prefix("error: ").map(String::from)
}

fn check_refusal(program: &Loader, reason: &str) {
    let text = &program.file.text;
    let refusal = refusal(program).unwrap_or_else(|| panic!("substitution shows\n{text}"));
    assert!(refusal.contains(reason), "{refusal}\n{text}");
}

#[test]
fn programs_give_the_oracles_answer_by_value_and_by_name() {
    for extension in ["bdx", "ml", "eopl", "scm"] {
        for strategy in [Strategy::ByValue, Strategy::ByName] {
            for case in generate::cases(extension, strategy).take(LARGE_SAMPLE) {
                assert_eq!(run(&case.loader()), case.answer, "{strategy:?}\n{}", case.text);
            }
        }
    }
}

#[test]
fn steps_keep_the_answer_in_every_language() {
    for (extension, count) in [("bdx", SAMPLE), ("ml", 200), ("eopl", 200), ("scm", 150)] {
        for case in generate::cases(extension, Strategy::ByValue).take(count) {
            check_every_step(&case.loader(), &case.answer);
        }
    }
}

#[test]
fn steps_by_name_keep_the_answer() {
    for extension in ["bdx", "ml", "eopl", "scm"] {
        let cases = generate::cases(extension, Strategy::ByName);
        for case in cases.filter(|case| !case.is_refused_by_substitution).take(SAMPLE) {
            check_every_step(&case.loader(), &case.answer);
        }
    }
}

#[test]
fn substitution_refuses_just_the_programs_that_assign_a_parameter_passed_by_name() {
    let mut refused = 0;
    for case in generate::cases("scm", Strategy::ByName).take(4 * SAMPLE) {
        if case.is_refused_by_substitution {
            check_refusal(&case.loader(), "set! assigns");
            refused += 1;
        } else {
            assert_eq!(refusal(&case.loader()), None, "\n{}", case.text);
        }
    }
    assert!(refused >= 50, "only {refused} programs assign a parameter");
}

#[test]
fn steps_keep_the_answer_when_names_change_their_meaning() {
    for (text, answer) in [
        ("(define old+ +)\n(define (+ a b) (old+ a b 100))\n(+ 1 2)", "103"),
        ("(define (f) 1)\n(define g f)\n(define (f) 2)\n(list (f) (g))", "(2 1)"),
        (
            "(define (f x) x)\n\
             (define (wrap g) (let ((k (* 1 2))) (lambda (x) (+ k (g x)))))\n\
             (define f (wrap f))\n\
             (f 1)",
            "3",
        ),
        ("(define (list . items) 0)\n(car (cons (list 1) (cons car '())))", "0"),
        (
            "(define keep car)\n\
             (define (swap!) (set! car cdr))\n\
             (begin (swap!) (cons (keep '(1 2)) (car '(1 2))))",
            "(1 2)",
        ),
        ("(define fs (list (lambda () 1)))\n(define g (car fs))\n((car fs))", "1"),
        ("(define (f list) (lambda (quote) list))\n(length ((f (cons car '(a))) 0))", "2"),
        (
            "(define-record-type point (point y x) point? (x px) (y py))\n\
             (px (car (list (point 1 2))))",
            "2",
        ),
        (
            "(define (merge a) a)\n(define merge_1 2)\n(sort (list 3 merge_1 (merge 1)) <)",
            "(1 2 3)",
        ),
        ("(define (f x) (define x 2) (define x (+ x 1)) x)\n(f 9)", "3"),
        ("(map + '(1 2) '(3 4) '(5 6))", "(9 12)"),
        ("(argmin - '(1 3 2))", "3"),
        ("(fold-right list 0 '(1 4) '(2 5) '(3 6))", "(1 2 3 (4 5 6 0))"),
        (
            "#lang htdp/isl\n(list (argmax - '(3 1 2)) (sort '(2 1) <) (andmap odd? '(1)))",
            "(list 1 (list 1 2) #true)",
        ),
        ("#lang htdp/bsl\n(define (f l) (or (empty? l) (f (rest l))))\n(f (list 1 2))", "#true"),
        ("(list-index even? '(1 3 4))", "2"),
        ("(vector-ref (vector-map (lambda (n) (* n n)) #(1 2)) 1)", "4"),
    ] {
        check_every_step(&loader("scm", text), answer);
    }
    let hiding = "val a = 1;\nfun f x = a + x;\nval a = 20;\nval not = fn b => not b;\n\
                  if not false then f a else 0";
    check_every_step(&loader("ml", hiding), "21");
}

#[test]
fn a_global_named_like_a_keyword_captures_no_step() {
    for (text, answer) in [
        ("(define (and a b) 7)\n(list (every odd? (list 1 3)) (and 1 2))", "(#t 7)"),
        ("(define (if a) a)\n(filter if (list 1 #f))", "(1)"),
        ("(define (f n) (newline) n)\n(define (begin) 0)\n(f (begin))", "\n0"),
        ("(define quote 1)\n(list quote (list))", "(1 ())"),
    ] {
        check_every_step(&loader("scm", text), answer);
    }
}

#[test]
fn a_local_record_type_is_new_at_each_call() {
    let maker = "#lang racket\n(define (make) (struct p (x) #:transparent) (cons (p 1) p?))";
    for (text, answer) in [
        (format!("{maker}\n(define a (make))\n(list ((cdr a) (car a)) ((cdr (make)) (car a)))"), "'(#t #f)"),
        (format!("{maker}\n(equal? (car (make)) (car (make)))"), "#f"),
        (
            "#lang racket\n(define node 5)\n\
             (define (f) (struct node (l r)) (node-l (node 1 2)))\n\
             (define (g) (newline) (struct node (r l)) (map node-l (list (node 1 2))))\n\
             (list (f) (g) node)"
                .into(),
            "\n'(1 (2) 5)",
        ),
        // The global p is put inside the scope of the structure's.
        (
            "#lang racket\n(define (p) 7)\n\
             (define (f g) (lambda () (define-struct p (x)) (p-x (make-p (g)))))\n\
             ((f (lambda () (p))))"
                .into(),
            "7",
        ),
        (
            "#lang htdp/isl\n(define (f a) (local [(define-struct m (x))] (m-x (make-m a))))\n(+ (f 1) (f 2))".into(),
            "3",
        ),
        (
            "(define (f a) (define-record-type <t> (mk x) t? (x get)) (list mk get (mk a)))\n\
             (let ((a (f 1)) (b (f 2))) (+ ((cadr a) (caddr a)) ((cadr b) ((car b) 5))))"
                .into(),
            "6",
        ),
    ] {
        check_every_step(&loader("rkt", &text), answer);
    }
    let mixed =
        format!("{maker}\n(define (get v) (struct q (x)) (if v (q-x v) (q 1)))\n(get (get #f))");
    assert_eq!(run(&loader("rkt", &mixed)), "error: q-x: expected a q but got #<q>");
}

#[test]
fn the_bundled_programs_read_back_at_every_step() {
    let is_checked_elsewhere = |name| {
        name == sml::WITH_FUNCTOR || control::BUNDLED.iter().any(|&(other, _)| other == name)
    };
    for example in stepex::files::bundled::all() {
        if is_checked_elsewhere(example.name) {
            continue;
        }
        let program = loader(example.extension(), example.text);
        let printed = run(&program);
        let is_meant_to_fail = example.name == "division-by-zero.sgx";
        assert_eq!(printed.contains("error: "), is_meant_to_fail, "{}: {printed}", example.name);
        check_every_step(&program, &printed);
    }
}

#[test]
fn the_generator_provokes_renaming() {
    let renames = |program: &Loader| {
        states(program, Model::Subst).iter().any(|state| {
            state["explanation"].as_str().is_some_and(|text| text.contains("renaming"))
        })
    };
    assert!(generate::programs("scm", 150).filter(renames).count() >= 10);
}
