//! What the teaching languages and Racket refuse, and how the teaching languages' steps look.

use super::*;

pub const LEVELS: [&str; 6] =
    ["htdp/bsl", "htdp/bsl+", "htdp/isl", "htdp/isl+", "htdp/asl", "racket"];

/// Each line has a program, its fate at each of those levels, and words of its first message.
/// `R` is refused before it runs, `E` is an error as it runs, and `.` runs. Racket checks the fates,
/// but for `?`: there stepex finds an unbound name only if the run comes to it.
pub const PROGRAMS: &str = r#"
    () => RRRRRR nothing is there
    (if #true 1) => RRRRRR only one answer
    (define x) => RRRRRR an expression after x
    (cond [else]) => RRRRRR an answer after else
    (define (f x) 1) (define (f x) 2) => RRRRRR f is defined twice
    (define-struct p (x)) (define (p-x a) 1) => RRRRRR p-x is defined twice
    (local [(define a 1) (define a 2)] a) => RRRRRR part of Intermediate Student
    (set! + 1) => RRRRRR part of Advanced Student
    (define (f x) (cond [(> x 0) x + 1])) => RRRRR. this one has 4 parts
    (cond [#true]) => RRRRR. this one has 1 part
    (define (f x) (cond [x => f])) => RRRRR. a question and an answer
    (define (f x) x 1) => RRRRR. found 1 extra part
    (define (f x) (define y 1) y) => RRRRR. not at top level
    (define (f x) (cond [x (define y 1) y])) => RRRRR. not at top level
    (let ([a 1]) a a) => RRRRR. let: this function is not defined
    (local [(define a 1)] a a) => RRRRR. local
    (local [(define a 1) (define (f x) a)] (f a)) => RR.... local
    (when #true 1 2) => RRRRR. when
    (when #true (begin 1 2)) => RRRR.. when
    (and #true) => RRRRR. at least 2 questions
    (cond) => RRRRR. at least one clause
    '(1 . 2) => RRRRR. cannot have a dot
    '(1 2) => R..... only a name or ()
    '1 => R..... only a name or ()
    (list 'a '()) => ......
    `(1 ,(+ 1 1)) => R..... quasiquote
    (define-struct p (x) #:transparent) => RRRRR. only a name and
    (define (f x) (check-expect x 1)) => RRRRRR not at top level
    (check-expect 1) => RRRRRR expected 2 arguments
    (define (f . xs) 1) => RRRRR. a fixed number of arguments
    (define ((f x) y) 1) => RRRRR. found parentheses
    (true) => RRRRRE the value true
    (define (f else) 1) => RRRRR. else is a keyword
    (define (f empty) 1) => RRRRR. empty is a keyword
    (define (f time) 1) => ..RRR. time is a keyword
    (define (f list first e) list) => ......
    (define (first l) 1) => RRRRR. Beginning Student has that name
    (define e 1) => RRRRR. has that name
    (define (map f l) 1) => ..RRR. Intermediate Student has that name
    (define-struct posn (x y)) => RRRRR. posn cannot be defined
    (define-struct p (x)) (define p 1) => RRRRRR p is defined twice
    (define p 1) (define-struct p (x)) => RRRRRR p is defined twice
    (require racket/list) (define (last l) 1) => RRRRR. racket/list has that name
    (define-struct p (x)) (p 1) => RRRRR. (make-p …) makes one
    (posn 1 2) => RRRRRR (make-posn …) makes one
    (define (f x) (frist x)) => RRRRRR did you mean first?
    (define (f x) (... (x) f undefined ...)) => .....R blank
    (define-struct p (x)) (set-p-x! (make-p 1) 2) => RRRR.R set-p-x!: this function
    (define (f x) (set! x 1)) => RRRRR. set!
    (define x 1) (set! x 2) (local [(define y 1)] (set! y 2)) => RRRR.. local
    (let ([a 1]) (set! a 2)) => RRRRR. let
    (let loop ([n 1]) n) => RRRR.. let
    (define (f) 1) => RRRR.. at least one parameter
    (1 + 2) => RRREEE but found 1
    ((+ 1 2)) => RRREEE another open parenthesis
    (list (lambda (x) x)) => RRR... not the definition of a name
    (define f (lambda (x) x)) (f 1) => ......
    (let ([f (lambda (x) x)]) (f 1)) => RR.... let
    (define (f x) 1) (list f) => RR.... f is a function
    (list add1) => RR.... add1 is a function
    (define-struct p (x)) (list p-x) => RR.... p-x is a function
    (check-satisfied 1 odd?) => .....R this function is not defined
    (define (f x) (x + 1)) => RR.... the variable x
    (define x 1) (x) => RREEEE the variable x
    (empty) => EEEEEE not a procedure
    (define (f x) 1) (define (g x) (f 1 2)) => RR.... f expected 1 argument but got 2
    (define-struct p (x)) (define (g x) (make-p)) => RR.... make-p expected 1 argument
    (define (g x) (add1 1 2)) => ......
    (f 1) (define (f x) x) => EEEEEE before its definition
    (and #true 5) => EEEEE. not 5
    (or #false #false (+ 1 1)) => EEEEE. not 2
    (or #true 5) => ......
    (define (f x) (if x 1 else)) => RRRRRR else can stand only
    (define (f x) (define y 1)) => RRRRRR an expression after this definition
    (define-struct my-ball (x)) (define MyBall 1) => RRRRR. the signature of a structure type
    (define (f x) (... (if ...) (cond ...))) => .....R blank
    (define (f x) (+ x, 1)) => RRRRRR a comma
    (require racket/base) (if (member 1 (list 1)) (and 1 2) 3) (cond [#false 1]) => ......
    (require racket/base) (define (f x) (g x)) => RRRRRR g: this function
    (require racket/base) (define-struct p (x)) (if (equal? (p 1) (p 1)) (car 0) 1) => ......
    (case 1 [(2) 3]) => RRRRE. case
"#;

/// A program's letter, and its message if it has one.
pub fn fate(text: &str) -> (char, String) {
    let loaded = match loader("rkt", text).load() {
        Ok(loaded) => loaded,
        Err(error) => return ('R', error.brief()),
    };
    let mut machine = Machine::new(loaded.program, Limits::default());
    machine.run(u64::MAX, u64::MAX, &mut ());
    match machine.halt().unwrap() {
        Halt::Failed(error) => ('E', error.brief()),
        Halt::Finished => ('.', String::new()),
    }
}

#[test]
fn each_level_refuses_what_racket_refuses_there() {
    let mut wrong = vec![];
    for (program, expected) in rows(PROGRAMS) {
        let (letters, words) = expected.split_at(LEVELS.len());
        let fates = LEVELS.map(|level| fate(&format!("#lang {level} {program}")));
        let is_as_expected = |(letter, (found, _)): (char, &(char, String))| match letter {
            '?' => *found != 'R',
            _ => *found == letter,
        };
        let message = fates.iter().map(|(_, message)| message).find(|message| !message.is_empty());
        let has_words = message.map_or("", |message| message).contains(words.trim());
        if !has_words || !letters.chars().zip(&fates).all(is_as_expected) {
            let letters: String = fates.iter().map(|(letter, _)| letter).collect();
            wrong.push(format!("{program} => {letters} {message:?}"));
        }
    }
    assert!(wrong.is_empty(), "these fared otherwise:\n{}", wrong.join("\n"));
}

#[test]
fn a_mistake_in_what_a_check_tests_fails_only_that_check() {
    let text = "#lang htdp/bsl (define (f x) x) (check-expect (f 1 2) 1) (check-expect (f 1) 1)";
    assert_eq!(run(&loader("rkt", text)), "error: 1 of 2 checks failed");
    assert_eq!(fate("#lang htdp/bsl (check-expect 1 (g 1))").0, 'R');
}

#[test]
fn a_program_that_would_not_run_can_still_be_analysed() {
    assert!(loader("rkt", "#lang htdp/bsl (define (f x) y)").read().is_ok());
}

#[track_caller]
fn assert_steps(text: &str, expected: &[&str]) {
    assert_eq!(marked_terms(&loader("rkt", text), Model::Subst), expected);
}

#[test]
fn lists_are_written_as_the_level_writes_them() {
    assert_steps(
        "#lang htdp/bsl (rest (cons 1 (list 2)))",
        &["(rest (cons 1 «(list 2)»))", "«(rest (cons 1 (cons 2 '())))»", "(cons 2 '())"],
    );
    assert_steps(
        "#lang htdp/isl (rest (cons 1 (list 2)))",
        &["(rest «(cons 1 (list 2))»)", "«(rest (list 1 2))»", "(list 2)"],
    );
    assert_steps(
        "#lang htdp/asl (case 1 [(1 2) '(3)])",
        &["«(case 1 ((1 2) (list 3)))»", "(list 3)"],
    );
}

#[test]
fn the_last_question_stays_in_its_form_unless_it_is_surely_a_boolean() {
    assert_steps(
        "#lang htdp/bsl (and #true #true (identity #false))",
        &[
            "«(and #true #true (identity #false))»",
            "(and #true «(identity #false)»)",
            "«(and #true #false)»",
            "#false",
        ],
    );
    assert_steps(
        "#lang htdp/bsl (or #false (odd? 1))",
        &["«(or #false (odd? 1))»", "«(odd? 1)»", "#true"],
    );
}
