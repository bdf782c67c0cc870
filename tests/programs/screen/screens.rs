//! What the screen shows. Snapshots have no styles, so highlights are asserted beside them.

use insta::assert_snapshot;

use super::*;

#[test]
fn a_lookup_inside_a_sum() {
    let mut screen = Screen::example("sum-of-squares.sgx", (80, 24));
    assert_snapshot!(screen.command("goto 20").text());
    assert_eq!(screen.highlighted(screen.app.theme.redex), ["scale ↦ 10", "scale", "scale"]);
    screen.press("→");
    assert_eq!(screen.highlighted(screen.app.theme.produced), ["10"]);
}

#[test]
fn substitution_with_a_lifted_definition() {
    let mut screen = Screen::example("counter.scm", (80, 24));
    assert_snapshot!(screen.press("m").command("goto 8").text());
    assert_eq!(screen.highlighted(screen.app.theme.produced), ["(void)"]);
}

#[test]
fn no_underline_hides_the_mark_of_a_renamed_variable() {
    let mut screen = Screen::example("capture-avoided.scm", (80, 24));
    screen.press("m → →").has("rate_1");
    for cell in screen.cells().flatten().filter(|cell| cell.symbol() == "_") {
        assert!(!cell.modifier.contains(ratatui::style::Modifier::UNDERLINED));
    }
}

#[test]
fn a_wide_screen_shows_both_models_and_the_stack() {
    assert_snapshot!(
        Screen::example("recursive-and-iterative.scm", (120, 40)).command("goto 30").text()
    );
}

#[test]
fn a_lesson_on_a_projector() {
    assert_snapshot!(Screen::example("lesson-2-closures.scm", (60, 18)).press("] ] ] ] ]").text());
}

#[test]
fn the_diagram_of_closures() {
    let mut screen = Screen::example("counter.scm", (80, 40));
    assert_snapshot!(screen.press("End d").text());
    let ink = |name| screen.app.picture.cells[screen.place_of(name)].fg;
    assert_eq!(
        [ink("E5"), ink("E1 ")].map(Some),
        [screen.app.theme.faint.fg, screen.app.theme.base.fg]
    );
}

#[test]
fn the_diagram_of_shared_and_circular_lists() {
    assert_snapshot!(Screen::example("shared-list.scm", (80, 24)).press("End d").text());
}

#[test]
fn finished_frames_fold_and_a_click_tidies() {
    let mut small = Screen::example("counter.scm", (80, 24));
    small.press("End d").has("done: E5 E6").lacks("E5 λ");
    small.click(small.place_of("done: E5 E6")).has("E5 λ");

    let mut screen = Screen::example("counter.scm", (120, 40));
    screen.press("End d").has("E5 λ").command("hide finished").lacks("E5 λ");
    screen.click(screen.place_of("E2 let")).lacks("clicks: 2").has("clicks: 1");
    screen.click(screen.place_of("E2 let")).has("clicks: 2");
    screen.click(screen.place_of("gate:")).has("show gate").has("1 hidden").lacks("E4 let");
    screen.command("show gate").has("E4 let").command("hide gat").has("gate?");
}

#[test]
fn the_diagram_draws_the_way_of_a_lookup_but_not_for_a_guess() {
    let mut screen = Screen::of("scm", "(define k 7) (define (f) (let ((a 1)) k)) (f)");
    screen.command("break 1:39").press("c d");
    let heads = |screen: &Screen| {
        let is_on_path =
            |cell: &&Cell| cell.symbol() == "▲" && Some(cell.fg) == screen.app.theme.warning.fg;
        screen.cells().flatten().filter(is_on_path).count()
    };
    assert!(screen.highlighted(screen.app.theme.redex).contains(&"k: 7".into()));
    assert_eq!(heads(&screen), 2);
    assert_eq!(heads(screen.press("g")), 0);
}

#[test]
fn every_live_frame_of_a_short_example_is_in_view_beside_the_source() {
    let short =
        bundled::all().into_iter().filter(|example| !crate::diagrams::TALL.contains(&example.name));
    for example in short.filter(|example| ["scm", "rkt"].contains(&example.extension())) {
        let mut screen = Screen::example(example.name, (120, 40));
        screen.press("d");
        for _ in 0..100 {
            screen.has("Source").has("GE global").lacks("arrow");
            let is_scrolled = |line: &str| line.ends_with("▲ ─╮") || line.ends_with("▼ ─╯");
            assert!(!screen.text().lines().any(is_scrolled), "{}", screen.text());
            screen.press("→");
        }
    }
}

#[test]
fn a_diagram_that_is_taller_than_the_screen_scrolls_to_the_current_frame() {
    let mut screen = Screen::example("sigma-language.rkt", (80, 24));
    screen.command("break add-up").press("c d");
    screen.has("Environment diagram").has("last: 2").lacks("GE global");
}

#[test]
fn contours_link_a_name_to_its_binder() {
    let mut screen =
        Screen::of("bdx", "(bind n 7\n  (+ (bind n (* n k)\n       (+ n 1))\n     n))");
    assert_snapshot!(screen.press("s → →").text());
    assert_eq!(screen.highlighted(screen.app.theme.produced), ["n", "n"]);
    screen.press("r k Enter").has("this k would be captured").lacks("edited");
    assert_eq!(screen.highlighted(screen.app.theme.error_mark), ["k"]);
    screen.press("r m Enter").has("(+ (bind n (* m k)").has("(edited)");
}

#[test]
fn compared_runs_go_to_where_they_part() {
    let example = bundled::named("dynamic-scope.scm").unwrap();
    let mut screen = Screen::with(loader("scm", example.text), (80, 24), |launch| {
        launch.compare = Some(Aspect::Scope)
    });
    assert_snapshot!(screen.press("x").text());
    screen.press("End").has("The value is 105").has("The value is 150");
    screen.press("T").has("only the run with static scope");
}

#[test]
fn compared_orders_part_at_the_first_call_with_two_redexes() {
    let text = "(define n 3)\n(* n 2)\n(- (+ n 1) (+ 4 5))";
    let mut screen =
        Screen::with(loader("scm", text), (80, 24), |launch| launch.compare = Some(Aspect::Order));
    screen.press("x").has("left to right").has("right to left").has("Add 4 and 5");

    let mut screen = Screen::of("scm", "(- (+ 1 2) (+ 4 5))");
    screen.has("Add 1 and 2").command("order").has("Add 4 and 5").has("right to left");
}

#[test]
fn the_taller_of_two_compared_diagrams_scrolls_to_its_end() {
    let text = "(define (f a b c d) (+ a b c d))\n(f (+ 1 2) (+ 3 4) (+ 5 6) (+ 7 8))";
    let mut screen =
        Screen::with(loader("scm", text), (80, 24), |launch| launch.compare = Some(Aspect::Pass));
    screen.press("d → → → →").has("▼ ─╯").lacks("▲ ─╮");
    screen.press("↓ ↓ ↓ ↓ ↓ ↓").has("▲ ─╮").lacks("▼ ─╯");
    // The diagram by value fits, and stays where it is.
    screen.has("GE global");
}

#[test]
fn a_step_looks_the_same_from_either_side() {
    for model in ["env", "subst"] {
        let mut screen = Screen::example("bank-account.scm", (80, 24));
        screen.command(&format!("model {model}"));
        let forward: Vec<_> =
            (0..25).map(|_| screen.press("→").app.picture.cells.content.clone()).collect();
        screen.press("End").command("goto 26");
        assert!(
            forward.iter().rev().all(|cells| *cells == screen.press("←").app.picture.cells.content)
        );
    }
}

#[test]
fn shadowed_bindings_and_errors_are_marked() {
    let mut screen = Screen::of("bdx", "(bind n 7 (bind n 0 (/ 1 n)))");
    screen.press("End").has("n ↦ 7 shadowed").has("Error: Division by 0: 1");
    assert_eq!(screen.highlighted(screen.app.theme.error_mark), ["(/ 1 n)"]);
}

#[test]
fn the_redex_is_scrolled_into_view_both_ways() {
    let mut screen =
        Screen::of("scm", &format!("{}(list {} (* 6 7))", "\n".repeat(500), "'pad ".repeat(2000)));
    assert_eq!(
        screen.has("501").highlighted(
            Theme::named("dark", Capabilities { has_colour: true, is_ascii: false }).unwrap().redex
        ),
        ["(* 6 7)", "(* 6 7)"]
    );
}

#[test]
fn missing_arguments_are_asked_for() {
    let mut screen = Screen::of("bdx", "(bindex (a b) (- a b))");
    screen
        .has("Arguments for a and b:")
        .press("9 Enter")
        .has("Arguments for a and b: 9")
        .press("Space ~2 Enter End")
        .has("The value is 11");
    screen.press("A Backspace 5 Enter End").has("a = 9, b = ~5").has("The value is 14");
}

#[test]
fn the_mouse_sets_breakpoints_selects_calls_and_jumps() {
    let mut screen = Screen::example("recursive-and-iterative.scm", (80, 24));
    let gutter = screen.place_of(" 4 ");
    screen.click(gutter).has("●▌ 4").press("c").has("Breakpoint 1 at line 4").has("Stack: 5 calls");
    let caller = screen.place_of("power base=2 n=2");
    screen.click(caller).has("Environment of call #2").has("n    ↦ 2").press("End");
    let hit = screen.place_of("◆");
    screen.click(hit).has("Breakpoint 1 at line 4").has("n    ↦ 0").click(gutter).has("removed");
}

#[test]
fn the_cursor_pins_and_long_values() {
    let mut screen =
        Screen::of("scm", "(define (f l)\n  (cons 0\n    (length l)))\n(f (iota 100))\n(f '(1))");
    screen
        .press("↓ ↓ u")
        .has("(length l)")
        .command("pin (car l)")
        .has("(car l) = 0")
        .press("u")
        .has("(car l) = 1");
    screen.press("U").lacks("98 99)").press("Tab Tab Enter").has("98 99)");
}

#[test]
fn the_prompt_recalls_and_completes() {
    let mut screen = Screen::of("scm", "(define quantity 4) (+ quantity 1)");
    screen
        .press("End : pri Tab qua Tab Enter")
        .has("quantity = 4")
        .press("Home : ↑")
        .has(":print quantity");
}

#[test]
fn predict_mode_gives_nothing_away() {
    let mut screen =
        Screen::with(loader("bdx", "(bind k (* 37 3) (+ (bind k 5 0) k))"), (120, 40), |launch| {
            launch.predicts = true
        });
    screen.command("pin (* 37 3)").lacks("111").press("→").has("(* 37 3) =").lacks("111");
    screen.press("110 Enter").has("Not 110: (* 37 3) is 111").has("score 0/1");
    screen
        .press("→ → → →")
        .lacks("found")
        .lacks("binds it")
        .lacks("substitution")
        .press("111 Enter")
        .has("Right")
        .has("score 1/2");
}

#[test]
fn a_wrong_prediction_is_traced_to_its_rule() {
    let mut screen = Screen::of("scm", "(define k 1) (define (get) k) (let ((k 100)) (get))");
    screen.command("break get").press("c g → 100 Enter").has("what dynamic scope gives");
    screen.press("← → 7 Enter").has("Not 7: k").lacks("dynamic");
}

#[test]
fn a_finished_sum_stays_until_the_next_begins() {
    let text = "(+ (sigma j (+ 1 2) (* 2 3) (* j j)) (+ (sigma k 5 1 k) (sigma i 1 20 i)))";
    let mut screen = Screen::of("sgx", text);
    screen.command("goto 27").has("Σ  (* j j)").has("j=3").has("= 9 + 16 + 25 + 36 = 86");
    screen.has("range of k, from 5 to 1, is empty").press("→").has("= 0 (no terms)").lacks("= 86");
    screen.press("→").has("i = 1 … 20").lacks("no terms");
    screen.press("End").has("= … + 9 + 10").has("= 210").command("goto 26").lacks("j=3");
}

#[test]
fn a_range_that_is_used_up_is_dimmed() {
    let mut screen = Screen::of("sgx", "(sigma j 3 4 j)");
    let mut is_dimmed = |step, words| {
        let place = screen.command(step).place_of(words);
        Some(screen.app.picture.cells[place].fg) == screen.app.theme.faint.fg
    };
    assert!(!is_dimmed("goto 1", "j 4 4") && is_dimmed("goto 5", "j 5 4"));
}

#[test]
fn ascii_mode_draws_nothing_else() {
    for keys in ["→ → → → → →", "End d", "T", "s", "m → →", "?"] {
        let mut screen = Screen::example("lesson-1-sums.sgx", (80, 24));
        assert!(screen.command("ascii").press(keys).text().is_ascii(), "{}", screen.text());
    }
}

#[test]
fn without_colour_the_redex_is_in_reverse_video() {
    let mut screen = Screen::of("bdx", "(+ 1 (* 2 3))");
    screen.app.theme =
        Theme::named("dark", Capabilities { has_colour: false, is_ascii: false }).unwrap();
    let at = screen.send(Input::Resized).place_of("(* 2 3)");
    assert!(screen.app.picture.cells[at].modifier.contains(ratatui::style::Modifier::REVERSED));
    assert!(
        screen
            .app
            .picture
            .cells
            .content
            .iter()
            .all(|cell| (cell.fg, cell.bg) == Default::default())
    );
}

#[test]
fn control_characters_are_drawn_as_pictures() {
    let mut screen =
        Screen::of("scm", "; \x1b[2J\n(define s \"\x1b]0;\u{9b}\x07\")\n(display s) (error s)");
    for keys in ["End", "d", "s", "Esc e"] {
        assert!(!screen.press(keys).text().contains(|c: char| c != '\n' && c.is_control()));
    }
    screen.has("␛[2J");
}

#[test]
fn a_mark_stands_on_the_timeline_and_a_click_goes_there() {
    let mut screen = Screen::example("tree-recursion.scm", (80, 24));
    screen.command("goto 77").press("M deep Enter End").has("▼deep");
    screen.click(screen.place_of("deep")).has("step 77 of");
    screen.command("goto 87").press("M near Enter End").has("deep▼").has("▼near");
}

#[test]
fn the_tree_of_calls_folds_and_leads_to_a_calls_start_and_end() {
    let mut screen = Screen::of(
        "scm",
        "(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))\n(fib 4)",
    );
    screen.press("T").finish_work().has("(fib 0)").lacks("→ 3");
    screen.press("↓ Enter").finish_work().has("▶ │ ▾ (fib 3)").has("its end").lacks("→ 2");
    screen.press("Enter").finish_work().has("(fib 3) → 2").has("▶ ▾ (fib 4)");
    assert_snapshot!(screen.press("h").finish_work().has("▸ (fib 3)").text());
    screen.click(screen.place_of("▸")).finish_work().lacks("▸");
    screen.press("End Home").finish_work().has("(fib 4) → 3").press("g").lacks("→ 3");
}

#[test]
fn terms_keep_the_users_square_brackets() {
    for term in [
        "(cond [(> 1 2) 'a] (#f 'b) [else 'c])",
        "(let* ([a (+ 1 2)] [b a]) b)",
        "(let go ([i (+ 1 2)]) i)",
        "(letrec ([f (+ 1 2)]) f)",
        "(case (+ 1 2) [(3) 'a])",
        "(do ([i (+ 1 2) (+ i 1)]) (#t i))",
    ] {
        let mut screen = Screen::of("scm", term);
        assert_eq!(screen.press("m").text().matches(term).count(), 2, "{}", screen.text());
    }
}

const INSERTION_SORT: &str = "#lang htdp/bsl+
;; arrange : List-of-numbers -> List-of-numbers
;; puts the numbers in descending order, by inserting each into the rest
(define (arrange numbers)
  (cond
    [(empty? numbers) '()]
    [else (insert (first numbers) (arrange (rest numbers)))]))

;; insert : Number List-of-numbers -> List-of-numbers
(define (insert n sorted)
  (cond
    [(empty? sorted) (list n)]
    [else (if (>= n (first sorted))
              (cons n sorted)
              (cons (first sorted) (insert n (rest sorted))))]))

(arrange (list 12 20 -5 7))";

#[test]
fn a_tall_term_folds_and_no_term_breaks_off() {
    for model in ["env", "subst"] {
        let mut screen = Screen::of("rkt", INSERTION_SORT);
        screen.command(&format!("model {model}"));
        while !screen.text().contains("Done.") {
            let text = screen.text();
            let corner = screen.place_of("╭ Step");
            let rows = text
                .lines()
                .skip(usize::from(corner.y) + 1)
                .take_while(|row| !row.contains("Next:"));
            let terms: String = rows.filter_map(|row| row.split('│').nth(1)).collect();
            assert_eq!(
                terms.matches(['(', '[']).count(),
                terms.matches([')', ']']).count(),
                "{text}"
            );
            assert!(screen.highlighted(screen.app.theme.redex).len() >= 2, "{text}");
            screen.press("→");
        }
    }
}

#[test]
fn homework_on_a_small_screen() {
    let mut screen = Screen::of("rkt", INSERTION_SORT);
    assert_snapshot!(screen.command("break 15").press("c").text());
}

#[test]
fn a_long_line_is_broken_and_a_click_finds_its_expression() {
    let text = "(define (f n)\n  (list (+ n 1000001) (+ n 1000002) (+ n 1000003) (+ n 1000004) (+ n 1000005) (* n 77)))\n(f 1)";
    let mut screen = Screen::of("scm", text);
    screen.has("(list (+ n 1000001)").has("(* n 77)))");
    screen.click(screen.place_of("(* n 77)")).press("u →");
    assert_eq!(screen.highlighted(screen.app.theme.redex)[0], "(* n 77)");
}

#[test]
fn a_note_is_seen_only_as_a_caption() {
    let mut screen = Screen::of(
        "scm",
        "(+ 1 2) ; note: first surprise\n;; note: second surprise\n;; plain\n(* 3 4)",
    );
    screen.has("(+ 1 2)").has(";; plain").lacks("surprise").press("↓").lacks("surprise");
    screen.press("]").has("first surprise second surprise");
}

#[test]
fn the_environment_wraps_long_values_and_folds_a_structures_procedures() {
    let text = "#lang racket\n(struct dog (name age))\n(define l (range 100 112))\n(+ 1 2)";
    let mut screen = Screen::of("rkt", text);
    screen.press("End").has("111)").has("… 4 more").lacks("dog-age");
    screen.press("Tab Tab").has("dog-age");
}

#[test]
fn a_folded_source_has_no_line_without_those_that_open_it() {
    let text = "(define (f n)\n  (define (g)\n    (if n\n        (list\n         'orphan)\n        2))\n  (+ 1 2)\n  (list 1\n        2\n        3\n        4))\n(f 1)";
    for height in 12..22 {
        let mut screen = Screen::with(loader("scm", text), (80, height), |_| {});
        let text = screen.command("until 7").text();
        assert!(!text.contains("'orphan") || text.contains("(define (g)"), "{text}");
    }
}
