//! Scope analysis, alpha-equivalence, renaming, and printing and reading back.

use super::*;
use stepex::lang::rename::rename;
use stepex::syntax::alpha::first_difference;
use stepex::syntax::occurrences::Use;

const EXTENSIONS: [&str; 4] = ["bdx", "scm", "ml", "eopl"];

fn are_equivalent(a: &Loader, b: &Loader) -> bool {
    first_difference(a.read().unwrap().tree(), b.read().unwrap().tree()).is_none()
}

#[test]
fn free_and_bound_variables() {
    for (extension, text, expected) in [
        ("bdx", "(sigma k k top (bind idle 1 k))", "k top / k"),
        ("scm", "(define (f a) (g a b)) (define (g . rest) (map f rest))", "b / a f g rest"),
        ("scm", "(let* ((a b) (b a)) (do ((i 0 (+ i j))) (b)))", "b j / a b i"),
        ("scm", "(lambda (if) (if call/cc (set! y 1)))", "y / if"),
        (
            "sml",
            "fun f n = f (n + k); val k = k; let val g = fn m => g m in k end",
            "g k / f k m n",
        ),
        ("eopl", "letrec f(a) = (g a) g(b) = (h b) in let a = a in 0", "a h / a b g"),
    ] {
        let loaded = loader(extension, text).read().unwrap();
        let (free, bound) = loaded
            .survey(|survey| survey.free_and_bound(survey.tree.forms.iter().map(|form| form.node)));
        assert_eq!(
            [free, bound].map(|names| Vec::from_iter(names).join(" ")).join(" / "),
            expected,
            "{text}"
        );
    }
}

#[test]
fn alpha_equivalence() {
    for (extension, a, b, expected) in [
        (
            "scm",
            "(define (f) (g)) (define (g) 1) (f)",
            "(define (p) (q)) (define q (λ () 1)) (p)",
            true,
        ),
        ("scm", "(lambda (a b) a)", "(lambda (b a) a)", false),
        ("scm", "(let ((a 1)) 'a)", "(let ((b 1)) 'b)", false),
        ("scm", "(define a 1) (define a 2) a", "(define a 1) (define b 2) a", false),
        ("scm", "(define (car p) p) (car 1)", "(define (kar p) p) (car 1)", false),
        ("scm", "(lambda (a) a)", "(lambda a a)", false),
        ("scm", "(list (list 1) 2)", "(list (list 1 2))", false),
        ("scm", "(cond (1 => car))", "(cond (1 => car)) 2", false),
        ("bdx", "(bindex (a a) a)", "(sigmex (p q) p)", true),
        ("sml", "val a = 1; val a = a; a", "val b = 1; val c = b; c", true),
        ("eopl", "let a = a in a", "let b = b in b", false),
    ] {
        assert_eq!(
            are_equivalent(&loader(extension, a), &loader(extension, b)),
            expected,
            "{a} and {b}"
        );
    }
}

#[test]
fn a_refused_renaming_points_at_the_first_capture() {
    for (text, offset, new, expected) in [
        ("(lambda (a) (+ a b))", 9, "b", (17, "this b would be captured")),
        ("(lambda (a) (+ a 1))", 9, "+", (13, "this + would be captured")),
        ("(lambda (a) (lambda (b) a))", 9, "b", (24, "this a would be captured")),
        ("(lambda (a b) a)", 9, "b", (9, "b is bound twice")),
        ("(lambda (a) (if a 1 2))", 9, "if", (9, "another meaning")),
        ("(lambda (a) z)", 12, "y", (12, "z is free")),
    ] {
        let refusal = rename(&loader("scm", text), offset, new).err().unwrap();
        assert!(refusal.message.contains(expected.1), "{text}: {}", refusal.message);
        assert_eq!(refusal.place.unwrap().1.start, expected.0, "{text}");
    }
}

#[test]
fn a_renaming_cannot_capture_a_name_that_a_form_implies() {
    assert!(rename(&loader("itx", "(intex 1 (bind a 5 (+ a $1)))"), 15, "$1").is_err());
    assert!(
        rename(&loader("scm", "(define-struct p (x)) (lambda (a) (p-x a))"), 31, "p-x").is_err()
    );
}

#[test]
fn an_accepted_renaming_keeps_the_meaning() {
    let (mut accepted, mut refused) = (0, 0);
    let cases = |extension| generate::cases(extension, generate::Strategy::ByValue).take(60);
    for (index, case) in EXTENSIONS.into_iter().flat_map(cases).enumerate() {
        let program = case.loader();
        let mut names = program.read().unwrap().survey(|survey| survey.all());
        names.retain(|each| each.usage.variable().is_some());
        for (chosen, new) in
            names.iter().cycle().skip(index).step_by(3).zip(["x", "y", "f", "fresh"])
        {
            let Ok(renaming) = rename(&program, chosen.name.span.range().start, new) else {
                assert_ne!(new, "fresh", "{}", program.file.text);
                refused += 1;
                continue;
            };
            let renamed = program.with_text(renaming.text);
            assert!(
                are_equivalent(&program, &renamed),
                "{}\n{}",
                program.file.text,
                renamed.file.text
            );
            assert_eq!(run(&renamed), case.answer, "{}", renamed.file.text);
            accepted += 1;
        }
    }
    assert!(accepted > 300 && refused > 40, "{accepted} accepted, {refused} refused");
}

#[test]
fn a_printed_term_reads_back_as_the_same_tree() {
    for (extension, seed) in
        EXTENSIONS.into_iter().flat_map(|extension| (0..200).map(move |seed| (extension, seed)))
    {
        // Inside a procedure that is never called, nothing is evaluated before it is printed.
        let text = generate::program(extension, seed);
        let (declarations, last) = text.rsplit_once('\n').unwrap_or(("", &text));
        let text = match extension {
            "scm" => format!("(lambda () {text})"),
            "ml" => format!("fn unused => let val z = 0; {declarations} in {last} end"),
            "eopl" => format!("proc () {text}"),
            _ => format!("(bindex () {text})"),
        };
        let (program, viewer) =
            (loader(extension, &text), |program: &Loader| Viewer::new(program.load().unwrap()));
        let mut machine = Machine::new(viewer(&program).loaded.program, Limits::default());
        let last_step = LastStep::start(&mut machine, Model::Subst);
        let printed = viewer(&program).terms(&machine, Model::Subst, Detail::Full, &last_step).term;
        for layout in [printed.line.text.clone(), printed.layout(40).text] {
            assert!(
                are_equivalent(&program, &program.with_text(&*layout)),
                "\n{text}\nprints as\n{layout}"
            );
        }
    }
}

#[test]
fn a_closed_program_has_no_unbound_variable() {
    for (extension, seed) in
        EXTENSIONS.into_iter().flat_map(|extension| (0..200).map(move |seed| (extension, seed)))
    {
        let program = limited(loader(extension, &generate::program(extension, seed)), 5000);
        assert!(
            program
                .read()
                .unwrap()
                .survey(|survey| survey.all())
                .iter()
                .all(|each| each.usage != Use::Free),
            "{}",
            program.file.text
        );
        // A generated program may never finish, but it has no other way to fail.
        let printed = run(&program);
        let is_stopped = printed.contains("limit of 5000 steps");
        assert!(is_stopped || !printed.contains("error: "), "{}\n{printed}", program.file.text);
    }
}

#[test]
fn the_language_is_found_from_the_text() {
    for (text, expected) in [
        ("(+ 1 (* 2 3))", "scheme"),
        ("(* 2 3) (list '* 1)", "scheme"),
        ("(define (bind a b) a) (bind 1 2)", "scheme"),
        ("(let ((in 1) (end 2)) (+ in end))", "scheme"),
        ("'(if then else) '(1 2)", "scheme"),
        ("(display \"a\"", "scheme"),
        ("(5 3)", "scheme"),
        ("(% 7 2)", "bindex"),
        ("(+ ~7 2)", "bindex"),
        ("{ half } (bindex (a) (/ a 2))", "bindex"),
        ("(bind a 1)", "bindex"),
        ("1 + 2", "sml"),
        ("3*4", "sml"),
        ("(1 + 2) * 3", "sml"),
        ("(* why *) val a = 1; a", "sml"),
        ("(fn x => x) 1", "sml"),
        ("let val a = in a end", "sml"),
        ("val y = ~3", "sml"),
        ("7 / 2", "sml"),
        ("~3 + 4", "sml"),
        ("add1(1)", "eopl"),
        ("let a = 1 in a", "eopl"),
        ("-(5, 1)", "eopl"),
        ("(proc (a) a 1)", "eopl"),
        ("% why\nadd1(1)", "eopl"),
    ] {
        assert_eq!(loader("txt", text).language.traits().name, expected, "{text}");
    }
}
