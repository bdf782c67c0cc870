//! The notation of Scheme's data, and the headers of its files.

use super::scheme::check;
use super::{in_racket, loader, run};
use stepex::lang::TokenKind;

#[test]
fn a_quote_ends_a_name() {
    for header in ["", "#lang sicp"] {
        check(header, "(define a 1) (cons a'()) (length '(a'b)) => (1) | 2");
    }
}

#[test]
fn racket_has_its_own_notation() {
    check(
        "#lang racket",
        r#"
        (1 . < . 2) '(a b . c . d) => #t | '(c a b d)
        '(a . b .) => error: expected an expression, but this `)` closes nothing
        '(a . b . c . d) => error: expected an expression but found `.`
        #3(0 1) #2[] '#{a} => '#(0 1 1) | '#(0 0) | '#(a)
        #1(a b) => error: this vector has more items than 1
        #ci'(A #cs B |C| \D) 'E => '(a B C D) | 'E
        (map symbol->string '(a\ b a|B c|d |\| 1|2|)) => '("a b" "aB cd" "\\" "12")
        (list 1/2e2 1#.# #x1.8 #b1e10 #e1/2e2 -0/1e1 +inf.f) => '(50.0 10.0 1.5 4.0 50 -0.0 +inf.0)
        '(#\x41 #\a1 #\u41g #\101) => '(#\x 41 #\a 1 #\A g #\A)
        "\x41;\u3bb\101\'" => "A;λA'"
        "C:\docs" => error: this has an unknown escape, at `\d`
        "\400" => error: this has an unknown escape, at `\4`
        1/0 => error: this is not a number
    "#,
    );
    check("#lang htdp/isl", "1/2e2 => 50\n(1 . < . 2) => error: expected `)` but found `.`");
}

#[test]
fn mit_scheme_has_its_own_notation() {
    check(
        "",
        r#"
        (map symbol->string '(a\ b a|b| |a\x41;\||)) => ("a\\" "b" "a|b|" "aA|")
        (list (symbol? '1/2e2) 1# #\x41 #True "C:\docs" "\x41;") => (#t 10. #\A #t "C:docs" "A")
    "#,
    );
    check("#lang r7rs", r#"(list #\x41 "\x41;") => (#\A "A")"#);
}

#[test]
fn a_here_string_runs_to_its_terminator() {
    for end in ["\n", "\r\n"] {
        let text = "(list #<<END\n\\d \"\n END\nEND\n#<<E\nE\n)".replace('\n', end);
        assert_eq!(run(&in_racket(&text)), r#"'("\\d \"\n END" "")"#);
    }
    assert!(run(&in_racket("#<<END\nEND ")).starts_with("error: this string is never closed"));
}

#[test]
fn a_vectors_length_cannot_fill_the_memory() {
    for text in ["#999999999999(0)", "#99999999999999999999999()", "#999(#999(#999(0)))"] {
        assert!(run(&in_racket(text)).contains("at most 100,000 bytes"), "{text}");
    }
}

#[test]
fn a_notation_that_stepex_lacks_is_refused_by_name() {
    check(
        "#lang racket",
        r##"
        (define (f) #"a") 1 (f) => 1 | error: the notation #"…" of byte strings is not supported by stepex
        (symbol? '#:a) => error: the notation #:a is not supported by stepex
        '1@2 => error: the notation 1@2 is not supported by stepex
        '#fl(1.0) => error: the notation #fl is not supported by stepex
        '1t3 => error: an extflonum is not supported by stepex
    "##,
    );
}

#[test]
fn a_curly_quote_is_a_mistake_only_in_racket_code() {
    let data = "(define don’t 1) '(’tis “so”) (quote ‘a) #;“b”";
    assert_eq!(run(&in_racket(data)), "'(’tis “so”)\n'‘a");
    for text in
        ["(display “a b”)", "(define l ‘(1 2))", "(list 'a ’b)", "(display “a\")", "(f “(”)"]
    {
        assert!(run(&in_racket(text)).starts_with("error: this is a curly quote"), "{text}");
    }
}

#[test]
fn a_symbol_is_written_so_that_it_reads_again() {
    let names = r##"(map string->symbol '("a'b" "a|b c" "#|" "#:a" "1/2e2" "1st" "a\\" "" "-"))"##;
    for (header, written) in [
        ("#lang sicp", r"(|a'b| a\|b\ c \#\| |#:a| |1/2e2| 1st |a\| || -)"),
        ("", r"(|a'b| |a\|b c| |#\|| |#:a| |1/2e2| |1st| |a\\| || -)"),
    ] {
        let printed = run(&loader("scm", &format!("{header} {names} (equal? {names} '{written})")));
        assert_eq!(printed, format!("{written}\n#t"));
    }
}

#[test]
fn a_header_comes_before_all_code() {
    check(
        "",
        "
        #!racket (list 1) => '(1)
        #| a |# #!racket/base (list 1) => '(1)
        #!typed/racket 1 => error: #!typed/racket is not supported by stepex
        1 #lang racket => error: this names a language, so it must come before all of a file's code
    ",
    );
}

#[test]
fn drrackets_header_may_wrap_and_fold_case() {
    let header = r#"#reader(lib "htdp-intermediate-reader.ss" "lang")
        ((modname |a (b|) (read-case-sensitive #f)
         (teachpacks ((lib "image.rkt"
                           "teachpack" "2htdp")))
         (htdp-settings #(#f constructor repeating-decimal #f #t none #f () #f)))"#;
    check(
        header,
        "
        (define (Sq x) (* x X)) (sq 3) 'Red '|Red| => 9 | 'red | 'Red
        (list 5/4 true empty) (image-width (square 2 'solid 'red)) => (list 1.25 #true '()) | 2
    ",
    );
    let damaged = r#"#reader(lib "htdp-beginner-reader.ss" "lang")((modname a) 1"#;
    assert!(run(&loader("rkt", damaged)).starts_with("error: DrRacket's header is damaged"));
}

#[test]
fn drrackets_header_says_how_results_are_printed() {
    for (settings, printed) in [
        (
            "constructor repeating-decimal #f #t none #f ()",
            "(list (list 1.25) (list 1.25) #true '())",
        ),
        (
            "constructor mixed-fraction #f #t none #f () #t",
            "(list (list 5/4) (list 5/4) true empty)",
        ),
        ("quasiquote repeating-decimal #f #t none #f () #f", "`((1.25) (1.25) #true ())"),
        (
            "quasiquote mixed-fraction #t #t none #f () #f",
            "(shared ((-1- `(5/4))) `(,-1- ,-1- #true ()))",
        ),
        ("write repeating-decimal #t #t none #f () #f", "(#0=(1.25) #0# #true ())"),
    ] {
        let reader = r#"#reader(lib "htdp-advanced-reader.ss" "lang")"#;
        let header = format!("{reader}((htdp-settings #(#t {settings})))");
        check(&header, &format!("(define l (list 5/4)) (list l l true empty) => {printed}"));
    }
}

#[test]
fn advanced_student_shows_what_a_result_shares() {
    check(
        "#lang htdp/asl",
        "
        (define l (list 1)) (list (cons 0 l) l) => (shared ((-2- (list 1))) (list (cons 0 -2-) -2-))
        (define l (list 1)) (format \"~v\" (list l l)) => \"(shared ((-1- (list 1))) (list -1- -1-))\"
        (define v (vector 1)) (vector-set! v 0 v) v => (shared ((-0- (vector -0-))) -0-)
    ",
    );
}

#[test]
fn the_editor_colours_a_text_as_its_header_asks() {
    let classes = |text| {
        let tokens = stepex::lang::Reader::tokens(&stepex::lang::scheme::MIT, text);
        tokens.into_iter().map(|token| token.class).collect::<Vec<_>>()
    };
    assert_eq!(classes(r"a\ 1"), [TokenKind::Word, TokenKind::Number]);
    assert_eq!(classes(r"#lang racket a\ 1"), [TokenKind::Comment, TokenKind::Word]);
}
