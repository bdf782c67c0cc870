//! A broken invariant ends the run with an internal error. No program can break one, so these
//! tests damage the tree after it has been read.

use std::rc::Rc;

use super::*;
use stepex::syntax::{Address, Enclosure, Kind, Tree};

pub const PROGRAM: &str = "(define (f x) (let ((y (* x 2))) (+ x y))) (display 7) (f 5)";

fn damaged(damage: impl FnOnce(&mut Tree)) -> Session {
    let mut loaded = loader("scm", PROGRAM).load().unwrap();
    damage(&mut Rc::make_mut(&mut loaded.program).tree);
    Rc::make_mut(&mut loaded.program).shortcuts =
        stepex::machine::Shortcuts::compile(&loaded.program);
    Session::new(loaded, Limits::default(), Model::Env).unwrap()
}

/// Gives the use of `y` another address.
fn readdress_y(tree: &mut Tree, address: Address) {
    let is_y = |kind| matches!(kind, Kind::Variable(it) if it.name.symbol.as_str() == "y");
    let node = tree.nodes.iter_mut().find(|node| is_y(node.kind)).unwrap();
    let Kind::Variable(reference) = &mut node.kind else { unreachable!() };
    reference.address = address;
}

/// A session whose machine will index outside its heap.
pub fn session_that_panics() -> Session {
    let address = Address::Local { depth: 0, slot: 1_000_000, lifted: false };
    damaged(|tree| readdress_y(tree, address))
}

fn check_internal_error(mut session: Session, expected: &str) {
    command(&mut session, "goto end");
    let last = state(&mut session);
    let error = last["error"].as_str().unwrap();
    assert!(error.starts_with("internal error: ") && error.contains(expected), "{error}");
    // Nothing of the broken state is shown as if it were true, in any view.
    assert_eq!((&last["term"], &last["redex"]), (&"…".into(), &Json::Null));
    let extras = debugger::Extras { other_model: true, graph: true, earlier_terms: 3 };
    assert_eq!(*session.scene(extras).transcript, "7");

    // The history is whole, and leads to the same end again.
    let healthy = states(&loader("scm", PROGRAM), Model::Env);
    command(&mut session, "goto 4");
    assert_eq!(state(&mut session)["term"], healthy[4]["term"]);
    assert_eq!(command(&mut session, "print (+ x 1)"), "(+ x 1) = 6");
    command(&mut session, "goto end");
    assert_eq!(state(&mut session), last);
}

#[test]
fn a_frame_under_the_wrong_parent_is_noticed() {
    let session = damaged(|tree| {
        let scope = tree.scopes.iter_mut().find(|scope| scope.label.as_str() == "let").unwrap();
        scope.enclosure = Enclosure::TopLevel;
    });
    check_internal_error(session, "wrong parent");
}

#[test]
fn an_unresolved_name_is_not_taken_for_some_variable() {
    check_internal_error(damaged(|tree| readdress_y(tree, Address::Unresolved)), "never resolved");
}

#[test]
fn a_reference_outside_the_heap_is_an_error_and_no_crash() {
    check_internal_error(session_that_panics(), "out of bounds");
}

#[test]
fn a_handler_does_not_catch_an_internal_error() {
    let mut loaded = loader("scm", "(check-error (let ((y 1)) y))").load().unwrap();
    let tree = &mut Rc::make_mut(&mut loaded.program).tree;
    tree.scopes[0].enclosure = Enclosure::Scope(stepex::syntax::ScopeId(0));
    let mut session = Session::new(loaded, Limits::default(), Model::Env).unwrap();
    command(&mut session, "goto end");
    assert!(state(&mut session)["error"].as_str().unwrap().starts_with("internal error"));
}
