use fastrand::Rng;

use super::super::time_travel::check_revisits;
use super::*;
use stepex::lang::InputSource;

const START: &str = "#lang eopl \
    (#%require (only racket/base with-handlers exn:fail? exn-message)) \
    (define words '((blank (whitespace) skip) (remark (\"%\" (arbno (not #\\newline))) skip) \
      (name (letter (arbno (or letter digit \"?\"))) symbol) (numeral (digit (arbno digit)) number) \
      (numeral (\"-\" digit (arbno digit)) number) (text (#\\' (arbno (not #\\')) #\\') string))) \
    (define-syntax show (syntax-rules () ((_ e) \
      (begin (write (with-handlers ((exn:fail? exn-message)) e)) (newline)))))";

const GRAMMAR: &str = "(define grammar '((term (numeral) constant) (term (name) variable) \
    (term (\"-\" \"(\" term \",\" term \")\") difference) \
    (term (\"let\" (arbno name \"(\" (separated-list name \",\") \")\" \"=\" term) \"in\" term) local)))";

const PARSER: &str = "(sllgen:make-define-datatypes words grammar) \
    (define parse (sllgen:make-string-parser words grammar))";

pub fn table() -> String {
    let table = include_str!("sllgen.txt").replace("START", START).replace("GRAMMAR", GRAMMAR);
    table.replace("PARSER", PARSER)
}

fn with_parser(rest: &str) -> Loader {
    loader("rkt", &format!("{START} {GRAMMAR} {PARSER} {rest}"))
}

/// A program with a random grammar, which is often not LL(1), and some texts for its parser.
pub fn program(seed: u64) -> String {
    const TOKENS: [&str; 8] = ["a", "b", "(", ")", ",", "x", "7", "-"];
    fn items(rng: &mut Rng, depth: u32, count: usize) -> (String, Vec<&'static str>) {
        let (mut text, mut sample) = (String::new(), vec![]);
        for _ in 0..count {
            let literal = TOKENS[rng.usize(..5)];
            let (item, tokens) = match rng.u32(..if depth < 2 { 9 } else { 7 }) {
                0..4 => (format!("{literal:?}"), vec![literal]),
                4 => ("name".into(), vec!["x"]),
                5 => ("numeral".into(), vec!["7"]),
                6 => ("inner".into(), vec!["-"]),
                kind => {
                    let count = rng.usize(1..3);
                    let (turn, once) = items(rng, depth + 1, count);
                    let turns = vec![once; rng.usize(..3)];
                    match kind {
                        7 => (format!("(arbno {turn})"), turns.concat()),
                        _ => (format!("(separated-list {turn} {literal:?})"), turns.join(&literal)),
                    }
                }
            };
            text += &format!(" {item}");
            sample.extend(tokens);
        }
        (text, sample)
    }
    let mut rng = Rng::with_seed(seed);
    let (mut productions, mut calls) = (String::new(), String::new());
    for (index, nonterminal) in ["outer", "outer", "inner"].into_iter().enumerate() {
        let count = rng.usize(..5);
        let (row, mut sample) = items(&mut rng, 0, count);
        productions += &format!("({nonterminal} ({row}) made{index})");
        for _ in 0..3 {
            calls += &format!("(show (parse {:?}))", sample.join([" ", "\n"][rng.usize(..2)]));
            sample.insert(rng.usize(..=sample.len()), TOKENS[rng.usize(..TOKENS.len())]);
        }
    }
    format!("{START} (define grammar '({productions} (inner (\"-\") dash))) {PARSER} {calls}")
}

#[test]
fn generated_grammars_have_trees_errors_and_conflicts() {
    let all = String::from_iter((0..60).map(|seed| run(&loader("rkt", &program(seed)))));
    for words in ["#(struct:made0", "not LL(1)", "left over", "can't begin", "looking for"] {
        assert!(all.contains(words), "nothing has {words}");
    }
}

#[test]
fn parsing_is_one_step_and_a_true_one() {
    let program = with_parser("(write (parse \"-(x, 1)\"))");
    let terms = marked_terms(&program, Model::Subst);
    let parser = "(sllgen:make-string-parser words grammar)";
    let at =
        terms.iter().position(|it| *it == format!("(write «({parser} \"-(x, 1)\")»)")).unwrap();
    assert_eq!(terms[at + 1], "«(write (difference (variable 'x) (constant 1)))»");
    let tree = "#(struct:difference #(struct:variable x) #(struct:constant 1))";
    let start = program.file.text.split("(write (parse").next().unwrap();
    for term in &terms[at..at + 2] {
        let step = format!("{start} {}", term.replace(['«', '»'], ""));
        assert_eq!(run(&program.with_text(step)), tree);
    }
    check_revisits(&program, Model::Env);
}

#[test]
fn a_mistake_in_a_specification_is_shown_where_it_is_written() {
    let with = |words: &str, grammar: &str| {
        let text =
            format!("#lang eopl (define words '({words})) (define grammar '({grammar})) {PARSER}");
        blamed(&loader("rkt", &text))
    };
    let conflict = with("", r#"(e ("a" e) one) (e ("a") two)"#);
    assert_eq!(conflict.0, r#"(e ("a") two)"#);
    assert_eq!(conflict.1, r#"on seeing "a", the parser cannot tell whether to parse one or two"#);
    assert_eq!(with("", r#"(e ((arbno "a") "a") one)"#).0, r#"(arbno "a")"#);
    assert_eq!(with("", "(e (nuber) one)").0, "nuber");
    assert_eq!(with("(n (digits) number)", "(e (n) one)").0, "digits");
    assert_eq!(with("(n (digit) integer)", "(e (n) one)").0, "integer");
}

#[test]
fn a_read_loop_takes_one_phrase_at_a_time() {
    let program = with_parser(
        "((sllgen:make-rep-loop \"> \" term? (sllgen:make-stream-parser words grammar)))",
    );
    let program = Loader { input: InputSource::Text("1 -(1,\n2)\n)".into()), ..program };
    let error = "parsing: at line 2: nonterminal <term> can't begin with literal-string18 \")\"";
    assert_eq!(run(&program), format!("> #t\n> #t\n> error: {error}"));

    let mut session = session(&Loader { input: InputSource::OnDemand, ..program }, Model::Env);
    for line in ["-(1,", "2)"] {
        session.give_input(Some(line));
        command(&mut session, "continue");
    }
    assert_eq!(output(&mut session), "> #t\n> ");
}
