//! The exported page.

use serde_json::Value as Json;

use super::*;

const MARKUP: &str = "</script><!--<script><img id=planted src=x>&lt;";

/// Its terms are long, and its diagram shifts at every call.
const SORTING: &str = "
    (define (insert x l)
      (cond ((null? l) (list x)) ((< x (car l)) (cons x l)) (else (cons (car l) (insert x (cdr l))))))
    (define (arrange l) (if (null? l) '() (insert (car l) (arrange (cdr l)))))
    (arrange (reverse (iota 30)))";

#[test]
fn a_thousand_steps_take_under_two_megabytes() {
    let fib = "(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))\n(fib 15)";
    let folder = folder_with(&[("fib.scm", fib), ("sorting.scm", SORTING)]);
    for (file, model) in [("fib.scm", "env"), ("fib.scm", "subst"), ("sorting.scm", "subst")] {
        let line = format!("stepex export {file} --model {model} --from 200 --to 1200 -o -");
        let page = shell(folder.path(), &line, "").out;
        assert!((100_000..2_000_000).contains(&page.len()), "{model}: {} bytes", page.len());
    }
    check(&folder, &[("stepex export fib.scm --to 1 -o ./fib.scm", 2, "part of the program")]);
}

#[test]
#[ignore = "needs Chromium, and `npm ci` in tests/browser"]
fn a_browser_shows_the_states_of_the_trace_in_both_directions() {
    let scheme = format!(
        ";; note: {MARKUP}\r\n(define (tag s) ; 𝔁\r\n  (let ((n 1))\r\n    (set! n (+ n 1))\r\n    (display s)\r\n    (list n s)))\r\n(map tag '(\"{MARKUP}\"))"
    );
    let folder = folder_with(&[
        ("p.scm", scheme.as_str()),
        ("p.sgx", "(bind k 2 (sigma i 1 2 (sigma j 1 i (/ k (- 2 j)))))"),
    ]);
    let without_spaces = |text: &Json| {
        text.as_str().unwrap_or_default().split_whitespace().collect::<Vec<_>>().join(" ")
    };
    for (file, model) in
        [("p.scm", "env"), ("p.scm", "subst"), ("p.sgx", "env"), ("p.sgx", "subst")]
    {
        assert_eq!(
            shell(folder.path(), &format!("stepex export {file} -o page.html"), "").status,
            0
        );
        let trace =
            shell(folder.path(), &format!("stepex trace --json --model {model} {file}"), "").out;
        let driver = Path::new(ROOT).join("tests/browser/walk.mjs");
        let output = Command::new("node")
            .arg(driver)
            .arg(folder.path().join("page.html"))
            .arg(model)
            .output()
            .unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let walk: Json = serde_json::from_slice(&output.stdout).unwrap();

        let (forward, mut displayed) = (walk["forward"].as_array().unwrap(), String::new());
        assert_eq!(
            (forward.len(), &walk["backward"], &walk["linked"]),
            (trace.lines().count(), &walk["forward"], &forward[3])
        );
        for (shown, line) in forward.iter().zip(trace.lines()) {
            let state: Json = serde_json::from_str(line).unwrap();
            let each = |list: &str, field: &str| {
                state[list]
                    .as_array()
                    .into_iter()
                    .flatten()
                    .map(|item| item[field].clone())
                    .collect::<Json>()
            };
            assert_eq!((&shown["step"], &shown["planted"]), (&state["step"], &false.into()));
            assert_eq!(without_spaces(&shown["term"]), without_spaces(&state["term"]));
            assert_eq!(
                (&shown["frames"], &shown["sums"]),
                (&each("env", "frame"), &each("sums", "sum"))
            );
            assert_eq!(shown["note"], state["note"].as_str().unwrap_or_default());
            assert_eq!(
                Some(&shown["says"]),
                ["explanation", "value", "error"]
                    .map(|field| &state[field])
                    .into_iter()
                    .find(|it| it.is_string())
            );
            if !state["redex"].is_null() {
                assert_eq!(
                    without_spaces(&shown["redex"]),
                    without_spaces(&state["redex"]["text"])
                );
            }
            displayed += state["output"].as_str().unwrap_or_default();
            assert!(shown["output"].as_str().unwrap().starts_with(&displayed));
        }
        assert_eq!(
            displayed.contains(MARKUP) && forward.iter().any(|shown| shown["note"] == MARKUP),
            file == "p.scm"
        );
    }
}

/// What `views.mjs` finds at a step of a page.
fn views_at(folder: &TempDir, address: &str) -> Json {
    let driver = Path::new(ROOT).join("tests/browser/views.mjs");
    let output = Command::new("node")
        .arg(driver)
        .arg(folder.path().join("page.html"))
        .arg(address)
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
#[ignore = "needs Chromium, and `npm ci` in tests/browser"]
fn a_browser_shows_the_diagram_the_stack_and_the_tree() {
    let text = format!(
        "(define (twice s) (list s s))\n;; note: a surprise\n(define (go) (cons 1 (twice \"<img id=planted>\")))\n(go)\n{SORTING}"
    );
    let folder = folder_with(&[("p.scm", text)]);
    // The second page is long enough to be compressed.
    for last in [20, 1500] {
        let line =
            format!("stepex export p.scm --to {last} -o page.html && grep -c planted page.html");
        assert_eq!(shell(folder.path(), &line, "").out.trim() == "0", last == 1500);
        let seen = views_at(&folder, "#env-6");
        let has = |view: &str, words: &str| seen[view].as_str().unwrap().contains(words);
        assert!(has("diagram", "E2 twice") && has("diagram", "\"<img id=planted>\""), "{seen}");
        assert!(has("stack", "twice s=") && has("stack", "top level"), "{seen}");
        assert!(
            has("calls", "(go)")
                && has("calls", "(twice \"<img id=planted>\")")
                && !has("calls", "→"),
            "{seen}"
        );
        assert!(
            has("source", "(define (go)")
                && !has("source", "surprise")
                && has("keywords", "define"),
            "{seen}"
        );
        assert_eq!((&seen["stepOfFirstCall"], &seen["planted"]), (&5.into(), &false.into()));
    }
}

#[test]
#[ignore = "needs Chromium, and `npm ci` in tests/browser"]
fn a_browser_draws_the_images_of_a_step() {
    let text = "#lang htdp/bsl (require 2htdp/image) (define (same x) x)
        (same (beside (square 20 'solid 'red) (circle 20 'solid 'blue)))";
    let folder = folder_with(&[("p.rkt", text)]);
    assert_eq!(shell(folder.path(), "stepex export p.rkt -o page.html", "").status, 0);
    // Each has one pixel more, for an outline.
    assert_eq!(views_at(&folder, "#env-4")["widthsOfPictures"], serde_json::json!([21, 41]));
}
