//! `stepex handout`.

use super::*;

const SQUARE: &str = "(define (sq n) (* n n))\n(sq (+ 20 3))";
const COUNTING: &str = "
    (define n 0)
    (define (bump!) (set! n (+ n 1)) n)
    (display (bump!))
    (bump!)
    (* n 7)";

fn handout(program: &str, options: &str) -> String {
    let outcome = shell(
        folder_with(&[("p.scm", program)]).path(),
        &format!("stepex handout p.scm {options}"),
        "",
    );
    assert_eq!((outcome.status, outcome.err.as_str()), (0, ""), "{options}");
    outcome.out
}

/// The lines of a handout in Markdown, with single spaces.
fn rows(program: &str, options: &str) -> Vec<String> {
    let text = handout(program, options);
    let block = text.lines().skip_while(|line| !line.starts_with("```")).skip(1);
    let block = block.take_while(|line| !line.starts_with("```"));
    block.map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn each_state_has_its_number_its_redex_and_its_rule() {
    assert_eq!(
        rows(SQUARE, "--model subst"),
        [
            "(define (sq n) (* n n))",
            "0 (sq «(+ 20 3)») built-in",
            "1 «(sq 23)» call",
            "2 «(* 23 23)» built-in",
            "3 529 value"
        ]
    );
    assert_eq!(
        rows(SQUARE, "--try '(sq 4)' --from 1 --to 2"),
        [
            "GE: sq = λ (n) in GE",
            "E2 under GE: n = 4",
            "1 (* «n» n)|E2 look up",
            "2 (* 4 «n»)|E2 look up"
        ]
    );
}

#[test]
fn a_definition_or_a_binding_is_written_only_where_it_is_new_or_changed() {
    let kept = |options, starts: &[&str]| {
        let mut rows = rows(COUNTING, options);
        rows.retain(|row| starts.iter().any(|start| row.starts_with(start)));
        rows
    };
    assert_eq!(
        kept("--model subst", &["(define n", "prints", "=>"]),
        ["(define n 0)", "(define n 1)", "prints \"1\"", "(define n 2)", "=> 2"]
    );
    assert_eq!(kept("--model subst", &["(define (bump!)"]).len(), 1);
    assert_eq!(kept("", &["GE: n"]), ["GE: n = 0", "GE: n = 1", "GE: n = 2"]);
}

#[test]
fn a_stride_stops_where_the_debugger_does() {
    let numbers = |options| {
        Vec::from_iter(
            rows(SQUARE, options)
                .iter()
                .filter_map(|row| row.split(' ').next()?.parse::<u64>().ok()),
        )
    };
    assert_eq!(numbers("--stride calls"), [0, 4, 8]);
    assert_eq!(numbers("--stride calls --from 1 --to 6"), [1, 4, 6]);
}

#[test]
fn a_blank_gives_nothing_away_in_any_format() {
    for format in ["html", "latex", "markdown"] {
        let has = |program, options, words| {
            handout(program, &format!("--format {format} {options}"))
                .replace("\\ ", " ")
                .contains(words)
        };
        assert!(
            has(SQUARE, "--model subst", "529")
                && has(SQUARE, "--model subst --blank 2,3", "(sq 23)")
        );
        for (options, words) in [
            ("--model subst --blank 2,3", "(* 23"),
            ("--model subst --blank 3", "529"),
            ("--blank 3-99", "23"),
        ] {
            assert!(!has(SQUARE, options, words), "{format} {options}");
        }
        let printing = "(display (* 111 3)) (+ 400 44) 0";
        assert!(has(printing, "", "333") && has(printing, "", "444"));
        assert!(!has(printing, "--blank 1-2", "333") && !has(printing, "--blank 1-2", "444"));
    }
}

#[test]
fn a_programs_text_stays_text() {
    let program = r#"(string-append "</td><script>&amp;" "\\input{x}%$````" "\x1b;")"#;
    let html = handout(program, "--format html");
    assert!(
        html.contains("&lt;script&gt;&amp;amp;")
            && !html.contains(['\u{1b}'])
            && !html.contains("<script")
    );
    let latex = handout(program, "--format latex");
    assert!(latex.contains(r"{\char92}input{\char123}x{\char125}{\char37}{\char36}"), "{latex}");
    assert!(handout(program, "").contains("\n`````text\n"));

    let folder = folder_with(&[("[<b>]*.scm", "1")]);
    check(
        &folder,
        &[
            ("stepex handout *.scm", 0, r"# \[\<b\>\]\*.scm"),
            ("stepex handout *.scm --format html", 0, "<h1>[&lt;b&gt;]*.scm"),
        ],
    );
}

#[test]
fn a_long_term_is_broken_to_the_page() {
    let program = format!("(list \"{}\" (iota 90))", "界".repeat(200));
    let widest = rows(&program, "").iter().map(|row| row.chars().count()).max().unwrap();
    assert!((40..100).contains(&widest), "{widest}");
}

#[test]
fn what_cannot_be_done_is_refused_and_nothing_is_overwritten() {
    let folder = folder_with(&[
        ("p.scm", SQUARE),
        ("loop.scm", "(define (f) (f)) (f)"),
        ("bad.scm", "(+ 1 (car '()))"),
        ("notes.md", "mine"),
    ]);
    check(
        &folder,
        &[
            (
                "stepex handout p.scm -o h.tex && stepex handout p.scm -o h.tex && cat h.tex",
                0,
                r"\documentclass",
            ),
            (
                "stepex handout p.scm -o h.html && stepex handout p.scm -o h.html && cat h.html",
                0,
                "<table",
            ),
            ("stepex handout p.scm -o notes.md; cat notes.md", 0, "mine"),
            ("stepex handout p.scm --format html -o p.scm", 2, "is not a handout"),
            ("stepex handout p.scm -o h.pdf", 2, ".html, .tex or .md"),
            ("stepex handout p.scm --blank 90", 2, "no state 90"),
            ("stepex handout p.scm --blank 3-1", 2, "such as 5-7"),
            ("stepex handout p.scm --from 90", 2, "ends at step 8"),
            ("stepex handout loop.scm", 2, "at most 2000 states"),
            ("stepex handout loop.scm --to 5", 0, "5  "),
            ("stepex handout loop.scm --max-steps 50", 3, "50"),
            ("stepex handout bad.scm", 1, "  error\n"),
        ],
    );
}
