//! A wrong bracket or quotation mark is traced to its own line.

use super::*;
use stepex::files::bundled;
use stepex::lang::TokenKind;
use stepex::syntax::Diagnostic;

fn error_in(text: &str) -> Diagnostic {
    loader("scm", text).read().err().unwrap_or_else(|| panic!("no error in\n{text}"))
}

fn line_named(error: &Diagnostic) -> usize {
    let (file, offset) = error.place_to_mend().unwrap();
    file.position(offset).line
}

/// Drops or doubles one bracket of a bundled Scheme program, and gives the text and the line.
fn mistake(random: &mut fastrand::Rng) -> (String, usize) {
    let mut programs = bundled::all();
    programs.retain(|program| program.extension() == "scm");
    let text = random.choice(programs).unwrap().text;
    let original = loader("scm", text);
    let mut brackets = original.language.tokens(text);
    brackets.retain(|token| matches!(token.class, TokenKind::Open | TokenKind::Close));
    let range = random.choice(brackets).unwrap().range;

    let mut changed = text.to_string();
    changed.replace_range(range.clone(), &text[range.clone()].repeat(2 * random.usize(0..2)));
    (changed, original.file.position(range.start).line)
}

#[test]
fn most_wrong_brackets_are_placed_on_their_line() {
    const MISTAKES: usize = 500;
    let mut random = fastrand::Rng::with_seed(1);
    let (mut named, mut noticed) = (0, 0);
    for _ in 0..MISTAKES {
        let (text, line) = mistake(&mut random);
        let error = error_in(&text);
        named += usize::from(line_named(&error) == line);
        noticed += usize::from(line_named(&Diagnostic { suspect: None, ..error }) == line);
    }
    println!("of {MISTAKES}: {named} named on their line, {noticed} noticed on it");
    assert!(named * 100 >= MISTAKES * 80, "only {named} of {MISTAKES}");
}

#[test]
fn each_kind_of_slip_is_told_apart() {
    let cases = [
        ("(let ((a 1)\n      (b 2)\n  (+ a b))", "line 2 probably lacks a closing bracket"),
        ("(define (f)\n  (g\n   (h 1)\n(f)", "line 3 probably lacks a closing bracket"),
        (
            "(define (f x)\n  (let ((a 1)\n    (b 2))\n    (+ a b x))\n(f 1)",
            "line 4 probably lacks a closing bracket",
        ),
        ("(cond (#f\n       1))\n      (else 2))", "line 2 probably has a `)` too many"),
        ("(define (f x)\n  if x\n      1\n      2))", "line 2 probably lacks an opening bracket"),
        ("(cond\n  [(= 1 2 3]\n  [else 4])", "line 2 probably lacks a closing bracket"),
        ("(cond\n  [#t\n   1))", "the `[` on line 2 is still open"),
        ("(f \"a\nb\")\n(f \"c)\n(f \"d\")\n(f \"#\")", "line 3 probably lacks a `\"`"),
        ("(f c\")\r\n(f \"d\")\r\n", "line 1 probably lacks a `\"`"),
    ];
    for (text, help) in cases {
        assert_eq!(error_in(text).help.as_deref(), Some(help), "{text}");
    }
}

#[test]
fn text_without_indentation_gets_no_guess() {
    assert_eq!(error_in("(define (f x)\n(if x\n(g\n1\n2)\n3)))\n").suspect, None);
}
