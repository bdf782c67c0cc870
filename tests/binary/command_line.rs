//! Subcommands, exit statuses, limits, and the examples in the manual.

use std::fs;

use super::*;

#[test]
fn the_manuals_examples_print_what_it_shows() {
    let folders = ["docs", "docs/languages"]
        .map(|folder| fs::read_dir(Path::new(ROOT).join(folder)).unwrap());
    let pages: Vec<_> = folders
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .map(|path| fs::read_to_string(path).unwrap())
        .collect();
    let blocks = pages
        .iter()
        .flat_map(|page| page.split("```console\n").skip(1))
        .map(|rest| rest.split("```").next().unwrap().replace("\\\n", ""));
    let examples: Vec<String> = blocks
        .flat_map(|block| block.split("$ ").skip(1).map(String::from).collect::<Vec<_>>())
        .collect();
    assert!(examples.len() >= 10);
    for (line, expected) in examples.iter().map(|example| example.split_once('\n').unwrap()) {
        assert_eq!(
            shell(ROOT.as_ref(), line, ""),
            Outcome { status: 0, out: expected.into(), err: String::new() },
            "{line}"
        );
    }
}

#[test]
fn every_bundled_program_runs_from_any_folder() {
    let elsewhere = tempfile::tempdir().unwrap();
    for entry in fs::read_dir(Path::new(ROOT).join("programs")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let outcome = shell(
            elsewhere.path(),
            &format!("stepex check {name} >/dev/null && stepex run {name}"),
            "",
        );
        let fails = name == "division-by-zero.sgx";
        assert_eq!(
            (outcome.status, outcome.out.is_empty()),
            (fails.into(), fails),
            "{name}: {outcome:?}"
        );
    }
}

#[test]
fn arguments_and_options_stand_anywhere() {
    let folder = folder_with(&[
        ("p.bdx", ";; args: 5 1\n(bindex (a b) (- a (* b c)))"),
        ("script", "step\n# why\nprint a\n"),
    ]);
    check(
        &folder,
        &[
            ("stepex run p.bdx -7 ~3 c=+2", 0, "-1\n"),
            ("stepex --lang bindex run - 1 c=3 1 --max-steps 0 < p.bdx", 0, "-2\n"),
            ("stepex run p.bdx", 1, "Unbound variable: c\n --> p.bdx:2:25"),
            ("stepex run p.bdx 1", 1, "Program expected 2 arguments but got 1"),
            ("stepex run p.bdx one", 2, "`one` is neither"),
            ("stepex run -e '(define Ns 1) ns'", 0, "1\nnote: ns is unbound as it is written"),
            ("stepex run --fold-case -e '(define a (quote Ab)) a'", 0, "ab\n"),
            ("stepex run -e '-(1, 3)'", 0, "-2\n"),
            ("stepex run -e '(if b 1 2)' b=#f", 0, "2\n"),
            ("stepex run -e '1 + q * p'", 2, "Unbound variable: q"),
            ("stepex run --lang ml -e '1 + q * p'", 1, "not closed: p and q are free"),
            (
                "stepex --batch --ex 'print 1' -x script p.bdx --ex 'print b'",
                0,
                "1 = 1\na = 5\nb = 1\n",
            ),
            ("stepex --batch p.bdx --ex nonsense --ex 'print 2'", 2, "2 = 2"),
            ("stepex --batch p.bdx --ex zoom", 2, "needs the screen"),
            ("stepex p.bdx", 2, "stepex trace"),
            ("stepex run", 2, "expected a program"),
            ("stepex trace p.bdx --from 2 --to 1", 2, "--to"),
            ("stepex --help", 0, "Examples:"),
            ("stepex man", 0, ".TH stepex"),
            ("stepex completions bash", 0, "--max-memory"),
        ],
    );
}

#[test]
fn checks_are_reported_one_by_one_and_counted() {
    let folder = folder_with(&[
        (
            "red.rkt",
            "#lang htdp/bsl\n(check-expect 1 2)\n(check-expect 2 2)\n(check-expect (/ 1 0) 1)",
        ),
        ("green.rkt", "#lang htdp/bsl\n(check-expect 1 1)\n(check-expect 2 2)"),
        ("sub.rkt", "#lang racket (module+ test (require rackunit) (check-true 1))"),
        ("cut.rkt", "#lang racket\n(require rackunit)\n(check-true 1)\n(car 0)"),
    ]);
    check(
        &folder,
        &[
            ("stepex run red.rkt", 1, "expected 2 but got 1\n --> red.rkt:2:1"),
            ("stepex run red.rkt", 1, "Division by 0: 1\n --> red.rkt:4:1"),
            ("stepex run red.rkt", 1, "2 of 3 checks failed\n"),
            ("stepex trace red.rkt", 1, "Check 3: the check met an error"),
            ("stepex run sub.rkt", 1, "1 of 1 checks failed\n"),
            ("stepex run green.rkt", 0, "All 2 checks passed\n"),
            ("stepex run cut.rkt", 1, "1 of 1 checks failed before the run stopped"),
        ],
    );
}

#[test]
fn the_scope_subcommands() {
    let folder = folder_with(&[
        ("a.sml", "fun f x =\r\n  let val x = x val u = 0 in x + y end"),
        ("b.sml", "fun g p = let val q = p val v = 0 in p + y end"),
    ]);
    check(
        &folder,
        &[
            (
                "stepex check a.sml",
                1,
                "free:     y at 2:34\nbound:    x\nshadowed: x at 1:7, by the one at 2:11\nunused:   f at 1:5\n          u at 2:21\n",
            ),
            (
                "stepex tree -e '(bind a b (* a c))'",
                0,
                "bind a   {b, c}\n├─ b     {b}\n└─ *     {a, c}\n   ├─ a  {a}\n   └─ c  {c}\n",
            ),
            ("stepex tree --lang sml -e 'val p = (1, 2)'", 0, "(,)"),
            ("stepex alpha a.sml b.sml", 1, "different binders\n --> a.sml:2:30"),
            ("stepex rename a.sml 1:7 n", 0, "fun f n =\r\n  let val x = n val u = 0 in x + y end"),
            ("stepex rename a.sml 2:11 y", 1, "a.sml:2:34"),
            ("stepex rename a.sml 1:7 'a b'", 2, "not a name"),
            ("stepex rename a.sml 9:9 n", 2, "no character at 9:9"),
        ],
    );
}

#[test]
fn files_load_their_neighbours() {
    let folder = folder_with(&[
        ("work/main.scm", "(load \"../lib/twice\")\n(twice 4)"),
        ("lib/twice.scm", "(load \"base.scm\")\n(define (twice n)\n  (* two n))\n'hidden"),
        ("lib/base.scm", "(define two 2)"),
        (
            "main.rkt",
            "#lang racket\n(require \"a.rkt\" \"./a.rkt\")\n(define (helper) 1)\n(+ (helper) (api))",
        ),
        (
            "a.rkt",
            "#lang racket\n(provide api)\n(display \"once \")\n(define (helper) 20)\n(define (api) (helper))",
        ),
        ("self.scm", "(load \"./self.scm\")"),
    ]);
    check(
        &folder,
        &[
            ("echo \"<$(stepex run work/main.scm)>\"", 0, "<8>"),
            (
                "stepex --batch work/main.scm --ex 'break twice.scm:3' --ex continue --ex stack",
                0,
                "twice n=4 in E1 at lib/twice.scm:3:6",
            ),
            ("echo \"<$(stepex run main.rkt)>\"", 0, "<once 21>"),
            ("stepex trace --model subst main.rkt", 0, "(+ 1 «(helper_1)»)"),
            ("stepex run self.scm", 2, "circle"),
            ("stepex run -e '(load \"absent.scm\")'", 2, "cannot read absent.scm"),
        ],
    );
}

#[test]
fn the_repl_keeps_its_variables_after_an_error() {
    let folder = folder_with(&[("half.bdx", "(bindex (n) (/ n 2))")]);
    let said = |language: &str, input: &str| {
        let outcome = shell(folder.path(), &format!("stepex repl --lang {language}"), input);
        assert_eq!(outcome.status, 0, "{outcome:?}");
        outcome
            .out
            .replace(&format!("{language}> "), ">")
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(
        said(
            "bindex",
            "(#args (k 3))\n(% k 0)\n(- 1\n k) (#run \"half.bdx\" ~9)\n(#run half.bdx)\n)\n(#quit)\n1"
        ),
        "> >Error: Remainder by 0: 3 >~2 ~5 >Error: Program expected 1 arguments but got 0 \
         >Error: expected an expression, but this `)` closes nothing >Moriturus te saluto!"
    );
    assert_eq!(
        said("scheme", "(define n 1)\n(begin (set! n 2) (car n))\n(display n)\n"),
        "> >Error: car: expected a pair but got 2 >2 >"
    );
    assert_eq!(
        said("ml", "val n = 1;\nval n = n div 0;\nfun f k =\n k - n;\nf 0\n"),
        "> >Error: Division by 0: 1 > >~1 >"
    );
}

#[test]
fn every_limit_is_refused_in_every_subcommand() {
    let nested = |open: &str, middle: &str, close: &str, depth| {
        format!("{}{middle}{}", open.repeat(depth), close.repeat(depth))
    };
    let folder = folder_with(&[
        ("spin.scm", "(let spin () (spin))".to_string()),
        ("grow.scm", "(define (grow) (list (grow))) (grow)".into()),
        ("large.scm", ";".repeat((16 << 20) + 1)),
        ("digits.bdx", "9".repeat(1_000_001)),
        ("deep.scm", nested("(let ((a 1)) ", "a", ")", 9990)),
        ("deep.sml", nested("let val a = 1 in ", "a", " end", 9990)),
        ("deep.eopl", nested("add1(", "0", ")", 10_000)),
        ("deeper.scm", nested("'", "a", "", 10_001)),
        ("deeper.sml", nested("(", "1", ")", 10_001)),
        ("deeper.eopl", nested("proc () ", "1", "", 10_001)),
        ("chain.sml", nested("1 + ", "1", "", 60_000)),
    ]);
    for command in [
        "run",
        "trace --to 1",
        "check",
        "tree",
        "export --to 1 -o page.html",
        "--batch --model subst --ex state",
    ] {
        for (file, status, printed) in [
            ("large.scm", 2, "16 MiB"),
            ("digits.bdx", 3, "digits"),
            ("deeper.scm", 2, "nesting limit"),
            ("deeper.sml", 2, "nesting limit"),
            ("deeper.eopl", 2, "nesting limit"),
            ("chain.sml", 2, "nesting limit"),
            ("deep.scm", 0, ""),
            ("deep.sml", 0, ""),
            ("deep.eopl", 0, ""),
        ] {
            check(&folder, &[(&format!("stepex {command} {file} >/dev/null"), status, printed)]);
        }
    }
    check(
        &folder,
        &[
            ("stepex run spin.scm --max-steps 999", 3, "--max-steps"),
            ("stepex trace spin.scm --json >/dev/null", 3, "100,000 steps"),
            ("stepex trace spin.scm --from 500000 --to 500001", 0, "step 500001"),
            ("stepex trace spin.scm --max-steps 2 --to 2", 0, "step 2"),
            ("stepex export spin.scm -o page.html", 3, "--from and --to"),
            ("stepex run grow.scm --max-memory 8", 3, "does grow ever stop?"),
            (
                "stepex --batch grow.scm --max-memory 8 --ex 'goto end' --ex back --ex 'print 1'",
                0,
                "1 = 1",
            ),
        ],
    );
}

#[test]
fn a_closed_pipe_is_quiet_and_a_full_disk_is_not() {
    let folder = folder_with(&[("talk.scm", "(let talk () (display 1) (talk))")]);
    for command in ["run", "trace"] {
        let outcome = shell(
            folder.path(),
            &format!("(stepex {command} talk.scm; echo $? >&2) | head -c 1 >/dev/null"),
            "",
        );
        assert_eq!(outcome.err, "0\n");
    }
    #[cfg(target_os = "linux")]
    check(
        &folder,
        &[
            // The reason is in the system's own words, which differ under Wine.
            ("stepex run talk.scm >/dev/full", 2, "cannot write the output: "),
            ("stepex export -e 1 -o /dev/full", 2, "cannot write /dev/full: "),
        ],
    );
}

#[test]
fn control_characters_reach_no_trace_and_no_diagnostic() {
    let folder = folder_with(&[(
        "\x1b[1m.scm",
        "(define |\x1b[2J| \"\x1b[2J\u{9b}\x07\") (display |\x1b[2J|) (error |\x1b[2J|) ; \x1b[2J",
    )]);
    for command in [
        "trace",
        "trace --json",
        "check",
        "tree",
        "--batch --ex 'goto end' --ex env --ex stack --ex state",
        "--\x1b[2J",
    ] {
        let outcome = shell(folder.path(), &format!("stepex {command} *.scm 2>&1"), "");
        assert!(
            (outcome.out.contains("[2J") || command.starts_with("--\x1b"))
                && !outcome.out.contains(|c: char| c != '\n' && c.is_control()),
            "{command}: {outcome:?}"
        );
    }
}

#[test]
fn a_link_stands_for_a_file_and_can_read_none() {
    let link = |fields: &str| format!("'https://example.edu/#name=a.scm&{fields}'");
    let product = link("program=(*%20n%20(%2B%203%204))&arg=n%3D6&model=subst&step=1.");
    let dynamic = link("program=(define%20x%201)(define(f)x)(let((x%202))(f))&scope=dynamic");
    check(
        &folder_with(&[("secret.scm", "42")]),
        &[
            (&format!("stepex run {dynamic}"), 0, "2\n"),
            (&format!("stepex run --scope static {dynamic}"), 0, "1\n"),
            (&format!("stepex --batch --model env {product} --ex state"), 0, "\"env\":"),
            (&format!("stepex --batch {product} --ex state"), 0, "(* 6 (+ 3 4))"),
            (&format!("stepex run {product} n=2"), 0, "14\n"),
            (&format!("stepex run {}", link("program=(read)&typed=5%0A")), 0, "5\n"),
            (
                &format!("stepex run {}", link("program=(load%20%22secret.scm%22)")),
                2,
                "does not hold it",
            ),
            ("stepex run 'https://example.edu/#v=2&name=a.scm&program=1'", 2, "cut short"),
        ],
    );
}

#[test]
fn several_files_run_in_order_and_a_repl_or_a_try_starts_from_them() {
    let folder = folder_with(&[
        ("homework.sml", "fun double n = n + n + 1\nval _ = print \"loaded\\n\""),
        ("tests.sml", "val test1 = double 0 = 1\nval test2 = double 2 = 4"),
    ]);
    let stepex = |words: &str, input| shell(folder.path(), &format!("stepex {words}"), input);
    let tested = stepex("run homework.sml ./tests.sml", "");
    assert_eq!((tested.status, tested.out.as_str()), (1, "loaded\n"));
    assert!(
        tested.err.contains("test2 failed: expected 4 but got 5\n --> tests.sml:2:1"),
        "{tested:?}"
    );

    assert!(stepex("repl homework.sml", "double 20;").out.contains("val it = 41 : int"));
    let tried = stepex("run homework.sml --try 'double 3'", "");
    assert_eq!((tried.status, tried.out.as_str()), (0, "7\n"));
    assert_eq!(stepex("run homework.sml --try 'double true'", "").status, 2);

    let link =
        stepex("--batch homework.sml tests.sml --ex 'share --base https://example.edu/'", "").out;
    assert!(stepex(&format!("run '{}'", link.trim()), "").err.ends_with("1 of 2 checks failed\n"));
}
