//! `provide`, and the forms that choose and rename what is required.

use std::rc::Rc;

use super::*;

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
        (require "shapes.rkt") (twice 1) => error: Unbound variable: twice
        (require "shapes.rkt") (define (twice n) 0) (list (twice 1) (double 1)) => '(0 2)
        (require (only-in "shapes.rkt" [area size] disc)) (size (disc 1)) => 3
        (require (only-in "shapes.rkt" disc)) (area (disc 1)) => error: Unbound variable: area
        (require (prefix-in s: "shapes.rkt")) (match (s:disc 5) [(s:disc r) (s:double r)]) => 10
        (require (rename-in "shapes.rkt" [double d])) (module+ main (d (area (disc 1)))) => 6
        (require "relay.rkt") (list my-one (area (disc 1))) => '(1 3)
        (require "relay.rkt") my-two => error: Unbound variable: my-two
        (require "relay.rkt") double => error: Unbound variable: double"#;
    for (text, expected) in rows(table) {
        assert_eq!(run(&requiring(text)), expected, "{text}");
    }
}

#[test]
fn a_library_can_be_required_under_other_names() {
    let table = "
        #lang racket (require (prefix-in r: racket/base)) (define (+ a b) 0) (r:+ (+ 1 2) 5) => 5
        #lang racket/base (require (rename-in racket/list [first head])) (head '(1)) => 1
        #lang sicp (#%require (rename racket/base ordered sort)) (ordered '(2 1) <) => (1 2)
        #lang racket (require (prefix-in s: srfi/1)) (s:remove odd? '(1)) => error: s:remove is not supported by stepex
        #lang racket (require (prefix-in r: racket/base)) (r:if 1 2 3) => error: r:if is not supported by stepex";
    for (text, expected) in rows(table) {
        assert_eq!(run(&loader("rkt", text)), expected, "{text}");
    }
}

#[test]
fn every_step_tells_a_private_name_from_the_built_in() {
    let program =
        requiring(r#"(require (prefix-in s: "shapes.rkt")) (+ (s:area (s:disc 2)) (first '(1)))"#);
    let states = states(&program, Model::Subst);
    assert!(states.len() > 5);
    for state in states {
        let definitions = state["definitions"].as_array().unwrap().iter();
        let parts: Vec<_> =
            definitions.chain([&state["term"]]).map(|it| it.as_str().unwrap()).collect();
        assert_eq!(run(&loader("scm", &parts.join(" "))), "13", "{parts:?}");
    }
}

#[test]
fn a_definition_hides_a_keyword_only_where_it_is_seen() {
    let library = "#lang racket (provide f time) (define (f) (when #t 1)) (define (thunk) 2) (define (time n) 3)";
    let open: lang::Opener = Rc::new(move |_, path| Ok(SourceFile::new(path, library)));
    let main = r#"#lang racket (require "lib.rkt") (define (when) 4) (list (f) ((thunk 5)) (time 0) (when))"#;
    assert_eq!(run(&Loader { open, ..loader("rkt", main) }), "'(1 5 3 4)");
}
