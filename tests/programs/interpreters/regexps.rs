use fastrand::Rng;

use super::*;

const ATOMS: &str = r"a a b b A é . - \n ^ $ \\d \\w \\S \\b \\B \\1 \\. [ab] [^a] [a-c1] []a] [\\d-] [[:alpha:]_] \\p{Lu}";
const REPEATS: &str = "* + ? *? +? ?? {2} {1,2} {,1} {2,}";
const OPENERS: &str = "( ( ( (?: (?i: (?m: (?> (?= (?! (?<= (?<! (?(1) (?(?=a)";
const SLIPS: &str = r"( ) [ ] { } * \\ (? \\q [b-a] [a-b-c] \\9";
const CALLS: [&str; 12] = [
    "(regexp-match P T)",
    "(regexp-match-positions P T 1)",
    "(regexp-match-exact? P T)",
    "(regexp-match* P T)",
    "(with-groups P T)",
    "(regexp-split P T)",
    r#"(regexp-replace P T "<&\\1>")"#,
    r#"(regexp-replace* P T "<\\0>")"#,
    "(regexp-replace* P T (λ all (string-upcase (car all))))",
    "(string-split T P)",
    "(string-trim T P)",
    r#"(string-replace T P "&")"#,
];

fn one_of(rng: &mut Rng, words: &'static str) -> &'static str {
    rng.choice(Vec::from_iter(words.split(' '))).unwrap()
}

fn pattern(rng: &mut Rng, depth: u32) -> String {
    let mut text = String::new();
    for _ in 0..rng.u32(1..4) {
        text += &match rng.u32(..40) {
            0 => one_of(rng, SLIPS).into(),
            1..4 => "|".into(),
            4..14 if depth < 2 => format!("{}{})", one_of(rng, OPENERS), pattern(rng, depth + 1)),
            _ => one_of(rng, ATOMS).into(),
        };
        text += if rng.u32(..4) == 0 { one_of(rng, REPEATS) } else { "" };
    }
    text
}

/// A program that prints, for each of many random calls, the call and its value or its error.
pub fn program(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut program = String::from(
        "#lang racket (define (with-groups p t) (regexp-match* p t #:match-select values)) \
         (define-syntax-rule (show e) \
         (writeln (list 'e (with-handlers ([exn:fail? (λ (error) 'malformed)]) e))))",
    );
    for _ in 0..200 {
        let maker = one_of(&mut rng, "regexp pregexp pregexp");
        let pattern = format!("({maker} \"{}\")", pattern(&mut rng, 0));
        let text = (0..rng.u32(1..8)).map(|_| one_of(&mut rng, r"a a a b b A É 1 - . \n"));
        let mut text = format!("\"{}\"", String::from_iter(text));
        // Racket matches UTF-8, so to these assertions there is a place inside a character.
        if ["(?", "\\B"].iter().any(|mark| pattern.contains(mark)) {
            text = text.replace('É', "E");
        }
        let call = CALLS[rng.usize(..CALLS.len())].replace('T', &text).replacen('P', &pattern, 1);
        program += &format!(" (show {call})");
    }
    program
}

#[test]
fn a_pattern_that_goes_back_without_end_is_answered_or_stopped() {
    let rows = r#"(make-string 5000 #\a)"#;
    assert_eq!(run(&in_racket(&format!(r#"(regexp-match #px"(a+)+b" {rows})"#))), "#f");
    let stopped = run(&in_racket(&format!(r#"(regexp-match #px"(a+)+\\1b" {rows})"#)));
    assert!(stopped.starts_with("error: The regular expression was stopped"), "{stopped}");
}

#[test]
fn a_malformed_literal_is_shown_where_it_is_written() {
    assert_eq!(blamed(&in_racket(r#"(define (f) #px"a{2")"#)).0, r#"#px"a{2""#);
}
