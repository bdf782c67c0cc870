//! Programs of several modules: what each name means, and what is refused before the run.

use std::rc::Rc;

use super::generate::modules::{RACKET, program};
use super::*;
use stepex::syntax::{Checking, Problem};

/// On each line, ` ;; ` parts the files `a.rkt`, `b.rkt` and so on, and last `main.rkt`. Racket
/// confirms what each prints, and that it refuses those with an error.
pub const PROGRAMS: &str = include_str!("modules.txt");

/// The name and the text of each file. The last is the main one.
pub type Files = Vec<(String, String)>;

pub fn files_of(row: &str) -> Files {
    let names = ('a'..).map(|letter| format!("{letter}.rkt"));
    let mut files: Files = names.zip(row.split(" ;; ").map(String::from)).collect();
    files.last_mut().unwrap().0 = "main.rkt".into();
    files
}

pub fn with_files(files: &Files) -> Loader {
    let files = Vec::from_iter(files.iter().map(|(name, text)| SourceFile::new(name, text)));
    let main = files.last().unwrap().clone();
    let open: lang::Opener =
        Rc::new(move |_, path| Ok(files.iter().find(|it| it.name == path).unwrap().clone()));
    Loader { open, ..Loader::alone(main.clone(), lang::detect(&main)) }
}

#[test]
fn each_program_of_the_table_prints_what_it_says() {
    for (text, expected) in rows(PROGRAMS) {
        assert_eq!(run(&with_files(&files_of(text))).replace('\n', "¶"), expected, "{text}");
    }
}

#[test]
fn what_racket_would_not_start_can_be_stepped_all_the_same() {
    let program =
        in_racket("(define (helper x) x) (define (f x) (if x 1 (helpr x))) (f #t) (f #f)");
    let error = program.load().err().unwrap();
    assert_eq!(
        (error.problem, error.help.as_deref()),
        (Problem::Rejected, Some("did you mean helper?"))
    );
    let unchecked = with_options(program, |options| options.checking = Checking::Unchecked);
    assert_eq!(run(&unchecked), "1\nerror: Unbound variable: helpr");
}

#[test]
fn a_library_that_stepex_lacks_is_refused_only_where_it_is_needed() {
    let table = "
        (require racket/draw) (define (f) (make-pen)) 1 => 1
        (require racket/draw) (make-pen) => error: make-pen is not defined here, and the library racket/draw is not supported by stepex
        (require racket/generator) (generator () (define x 1) x) => error: generator is not defined here, and the library racket/generator is not supported by stepex
        (require racket/generator) (define (f) (generator () (yield 1))) 1 => 1
        (require (only-in mzscheme make-hash-table)) (make-hash-table) => error: make-hash-table is not supported by stepex
        (struct p (x)) (define (f) struct:p) 1 => 1
        (define-syntax (make form) #f) (make f) (f 1) => error: make is made by define-syntax without syntax-rules, which is not supported by stepex";
    for (text, expected) in rows(table) {
        assert_eq!(run(&in_racket(text)), expected, "{text}");
    }
}

#[test]
fn no_list_passes_between_r5rs_and_racket() {
    let table = "
        (define (f l) (length l)) => (f (list 1))
        (define (f) '(1 2)) => (f)
        (define (f . all) all) => (f 1)
        (define (g x) `(,x)) (define (f) (g 1)) => (f)
        (define f (cons 1 2)) => f
        (define (f k) (k (list 1))) => (f display)
        (define v (vector 0)) (vector-set! v 0 '(1)) (define (f) (vector-ref v 0)) => (f)
        (define v 0) (define (f) v) (define (fill!) (set! v (list 1))) (fill!) => (f)
        (define-syntax f (syntax-rules () ((_ x) (cons x x)))) => (f 1)
        (define-syntax f (syntax-rules () ((_) '(1)))) => (f)";
    for (definitions, call) in rows(table) {
        for (owner, user) in [("r5rs", "racket"), ("racket", "sicp")] {
            let library = format!("#lang {owner} (#%provide f) {definitions}");
            let main = format!(r#"#lang {user} (#%require "a.rkt") {call}"#);
            let printed = run(&with_files(&files_of(&format!("{library} ;; {main}"))));
            assert!(
                printed.contains("R5RS or SICP") && printed.ends_with("supported by stepex"),
                "{library}\n{main}\n{printed}"
            );
        }
    }
}

#[test]
fn the_debugger_finds_a_name_in_the_module_of_the_frame() {
    let library = "#lang racket (provide f m)\n(define n 1) (define-syntax-rule (m) n)\n(define (f x) (+ x n))";
    let main = r#"#lang racket (require (prefix-in a: "a.rkt")) (define n 2) (a:f n)"#;
    let mut session = session(&with_files(&files_of(&format!("{library} ;; {main}"))), Model::Env);
    command(&mut session, "break f");
    command(&mut session, "continue");
    assert_eq!(command(&mut session, "print (list n x)"), "(list n x) = '(1 2)");
    command(&mut session, "goto end");
    assert_eq!(
        command(&mut session, "print (list n (a:m) (a:f 0))"),
        "(list n (a:m) (a:f 0)) = '(2 1 1)"
    );
}

#[test]
fn an_expansion_tells_a_librarys_helper_from_the_users() {
    let (text, _) = rows(PROGRAMS).next().unwrap();
    let loaded = with_files(&files_of(text)).load().unwrap();
    assert_eq!(loaded.tree().macros.steps[0].after, "(helper_1 1)");
}

/// Checks that each state of the main file's last form is a module with that form's value.
fn check_last_form(files: &Files, header: &str) {
    let program = limited(with_files(files), 3000);
    let printed = run(&program);
    let (earlier, answer) = printed.rsplit_once('\n').unwrap_or(("", &printed));
    let last_form = program.load().unwrap().tree().forms.len() - 1;
    let steps = each_state(&program, Model::Subst, |viewer, machine, last_step| {
        let terms = viewer.terms(machine, Model::Subst, Detail::Full, last_step);
        let parts = terms.definitions.iter().chain([&terms.term]).map(|it| it.line.text.clone());
        (machine.form() == last_form).then(|| Vec::from_iter(parts).join("\n"))
    });
    // Every third step meets each kind of term, in a third of the time.
    for step in steps.into_iter().flatten().step_by(3).filter(|step| !step.contains('…')) {
        let printed = run(&loader("rkt", &format!("{header}\n{step}")));
        assert_eq!(printed, answer, "{files:#?}\nprints {earlier}\nand has the step\n{step}");
    }
}

#[test]
fn every_step_of_generated_modules_is_one_true_module() {
    for seed in fuzz_cases(8) {
        check_last_form(&program(seed, &[RACKET]), "#lang racket");
    }
}

#[test]
fn every_step_tells_one_modules_names_from_anothers() {
    let table = r#"
        #lang racket (provide f) (define (f) (remove 1 '(1 2))) ;; #lang racket (require "a.rkt" srfi/1) (append (f) (remove odd? '(1 4))) => #lang racket (require srfi/1)
        #lang racket (provide f) (struct p (x)) (define (f n) (p-x (p n))) ;; #lang racket (require "a.rkt") (struct p (y x)) (p-x (p 0 (f 1))) => #lang racket
        #lang eopl (provide f) (define-datatype t t? (leaf (n number?))) (define (f n) (cases t (leaf n) (leaf (m) m))) ;; #lang eopl (require "a.rkt") (define (leaf n) (* 2 n)) (leaf (f 1)) => #lang eopl
        #lang racket (provide f) (define (f) (list (floor pi) (max 1 2))) ;; #lang racket (require "a.rkt") (define pi 0) (define (max) 7) (cons (+ pi (max)) (f)) => #lang racket"#;
    for (text, header) in rows(table) {
        check_last_form(&files_of(text), header);
    }
}

const SHAPES: &str = "#lang racket
(provide (struct-out disc) area (rename-out [twice double]))
(struct disc (radius))
(define (twice n) (* 2 n))
(define (first n) (* n n))
(define (area shape) (* 3 (first (disc-radius shape))))";

const RELAY: &str = r#"#lang racket
(require (except-in "shapes.rkt" double))
(provide (all-from-out "shapes.rkt") (prefix-out my- (except-out (all-defined-out) two)))
(define one 1)
(define two 2)"#;

fn requiring(text: &str) -> Loader {
    let open: lang::Opener = Rc::new(|_, path| {
        Ok(SourceFile::new(path, if path == "relay.rkt" { RELAY } else { SHAPES }))
    });
    Loader { open, ..loader("rkt", &format!("#lang racket {text}")) }
}

#[test]
fn a_module_shows_only_what_it_provides() {
    let table = r#"
        (require "shapes.rkt") (list (area (disc 2)) (double 4) (first '(a))) => '(12 8 a)
        (require "shapes.rkt") (twice 1) => error: twice: this function is not defined
        (require "shapes.rkt") (define (twice n) 0) (list (twice 1) (double 1)) => '(0 2)
        (require (only-in "shapes.rkt" [area size] disc)) (size (disc 1)) => 3
        (require (only-in "shapes.rkt" disc)) (area (disc 1)) => error: area: this function is not defined
        (require (prefix-in s: "shapes.rkt")) (match (s:disc 5) [(s:disc r) (s:double r)]) => 10
        (require (rename-in "shapes.rkt" [double d])) (module+ main (d (area (disc 1)))) => 6
        (require "relay.rkt") (list my-one (area (disc 1))) => '(1 3)
        (require "relay.rkt") my-two => error: my-two: this variable is not defined
        (require "relay.rkt") double => error: double: this variable is not defined"#;
    for (text, expected) in rows(table) {
        assert_eq!(run(&requiring(text)), expected, "{text}");
    }
}

#[test]
fn a_library_can_be_required_under_other_names() {
    let table = "
        #lang racket (require (prefix-in r: racket/base)) (define (+ a b) 0) (r:+ (+ 1 2) 5) => 5
        #lang racket/base (require (rename-in racket/list [first head])) (head '(1)) => 1
        #lang sicp (#%require (rename racket/base next add1)) (next 1) => 2";
    for (text, expected) in rows(table) {
        assert_eq!(run(&loader("rkt", text)), expected, "{text}");
    }
}

#[test]
fn a_definition_hides_a_keyword_only_where_it_is_seen() {
    let library = "#lang racket (provide f time) (define (f) (when #t 1)) (define (thunk) 2) (define (time n) 3)";
    let open: lang::Opener = Rc::new(move |_, path| Ok(SourceFile::new(path, library)));
    let main = r#"#lang racket (require "lib.rkt") (define (when) 4) (list (f) ((thunk 5)) (time 0) (when))"#;
    assert_eq!(run(&Loader { open, ..loader("rkt", main) }), "'(1 5 3 4)");
}

#[test]
fn rackets_list_procedures_are_refused_among_mutable_lists() {
    let refused = run(&in_racket("(require sicp) (display 1) (filter odd? (list 1))"));
    assert!(refused.starts_with("1error: Racket's filter among the mutable lists"), "{refused}");
    let unreached = "(require sicp) (define (unused) (first 1)) (car (list 1 empty))";
    assert_eq!(run(&in_racket(unreached)), "1");
}

#[test]
fn a_step_says_that_it_has_forms_of_another_dialect() {
    let first_definition = |main: &str| {
        let library = "#lang racket (provide f) (define (f x) (if x 1 2))";
        let files = files_of(&format!(r#"{library} ;; #lang {main} (require "a.rkt") (f 0)"#));
        states(&with_files(&files), Model::Subst)[0]["definitions"][0].to_string()
    };
    assert!(first_definition("htdp/bsl").contains("cannot show which forms are those of Racket"));
    assert!(first_definition("racket/base").contains("(define (f x)"));
}
