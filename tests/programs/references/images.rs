//! Generated images, measured and compared in stepex and in Racket.
//!
//! Text is left out, since Racket's depends on the fonts of the machine.

use fastrand::Rng;

use super::conversation::{Answer, ask};
use super::*;
use stepex::lang::scheme::libraries;
use stepex::syntax::Problem;

const PRELUDE: &str = "#lang racket (require 2htdp/image lang/posn)";

/// In a template, `I` is an image, `L` a length, `N` an offset, `A` an angle, `S` a mode and a
/// colour, `C` a colour or a pen, `X` and `Y` places, and `P` a posn.
const SHAPES: &str = "
    (circle L S)
    (square L S)
    (rectangle L L S)
    (ellipse L L S)
    (triangle L S)
    (star L S)
    (right-triangle L L S)
    (isosceles-triangle L A S)
    (rhombus L A S)
    (regular-polygon L 6 S)
    (star-polygon L 7 3 S)
    (radial-star 6 L L S)
    (wedge L A S)
    (triangle/sss 20 25 30 S)
    (triangle/ass 50 L L S)
    (triangle/sas L 50 L S)
    (triangle/ssa L L 50 S)
    (triangle/aas 40 60 L S)
    (triangle/asa 40 L 60 S)
    (triangle/saa L 40 60 S)
    (polygon (list P P P P) S)
    (line N N C)
    (empty-scene L L)
    empty-image";

const COMBINATIONS: &str = "
    (overlay I I I)
    (underlay I I)
    (overlay/align X Y I I)
    (underlay/align X Y I I I)
    (overlay/xy I N N I)
    (underlay/xy I N N I)
    (overlay/offset I N N I)
    (underlay/align/offset X Y I N N I)
    (overlay/pinhole (put-pinhole N N I) I)
    (beside I I I)
    (beside/align Y I I)
    (above I I)
    (above/align X I I)
    (place-image I N N I)
    (place-image/align I N N X Y (empty-scene 40 30))
    (place-images (list I I) (list P P) (empty-scene 40 30))
    (put-image I N N (empty-scene 40 30))
    (crop/align X Y L L I)
    (crop 1 2 L L (overlay I (square 9 S)))
    (rotate A I)
    (scale 3/2 I)
    (flip-vertical I)
    (flip-horizontal I)
    (frame I)
    (add-line I N N N N C)
    (scene+line I N N N N C)
    (add-polygon I (list P P P) S)
    (scene+polygon I (list P P P) S)";

/// With these, the templates have every built-in of the library.
const OTHERS: &str = r#"
    (text "" 12 "red")
    (text/font "" 12 "red" #f "swiss" "normal" "bold" #f)
    (color-list->bitmap (list "red" "blue") 2 1)
    (overlay/align/offset X Y I N N I)
    (underlay/offset I N N I)
    (underlay/pinhole (center-pinhole I) (center-pinhole I))
    (place-images/align (list I) (list P) X Y (empty-scene 40 30))
    (scale/xy 2 3 I)
    (color-frame "red" I)
    (clear-pinhole I)
    (freeze I)
    (add-curve I 0 0 0 1/3 30 30 0 1/3 "red")
    (add-solid-curve I 0 0 0 1/3 30 30 0 1/3 "red")
    (scene+curve I N N A 1/2 N N A 1/2 C)
    (image-width I)
    (image-height I)
    (image-baseline I)
    (pinhole-x (put-pinhole N N I))
    (pinhole-y I)
    (image->color-list (square 2 "solid" "red"))
    (color 1 2 3 4)
    (make-color 1 2 3)
    (pen "red" 2 "dot" "butt" "miter")
    (make-pen "red" 2 "dot" "butt" "miter")
    (color-red (color 1 2 3))
    (color-green (color 1 2 3))
    (color-blue (color 1 2 3))
    (color-alpha (color 1 2 3))
    (pen-color (pen "red" 2 "dot" "butt" "miter"))
    (pen-width (pen "red" 2 "dot" "butt" "miter"))
    (pen-style (pen "red" 2 "dot" "butt" "miter"))
    (pen-cap (pen "red" 2 "dot" "butt" "miter"))
    (pen-join (pen "red" 2 "dot" "butt" "miter"))
    (color? (color 1 2 3))
    (pen? (pen "red" 2 "dot" "butt" "miter"))
    (image? I)
    (image-color? "red")
    (mode? "solid")
    (x-place? X)
    (y-place? Y)
    (angle? A)
    (side-count? 3)
    (step-count? 1)
    (real-valued-posn? P)"#;

/// What is put in the place of an argument, to see whether both refuse it.
const STRANGERS: &str = r#"0 -1 2 5/2 300 1.5 #f "red" 'solid "left" "" '() empty-image"#;

/// Images that are sometimes equal, as students' checks have them.
const COMPARISONS: &str = "
    (overlay a b) (underlay b a)
    (overlay a b) (overlay b a)
    (beside a b a) (beside a (beside b a))
    (above a empty-image) a
    (beside/align \"top\" a b) (overlay/xy a (image-width a) 0 b)
    (rotate 90 a) a
    (rotate 180 (rotate 180 a)) a
    (flip-horizontal a) a
    (flip-horizontal (flip-vertical a)) (rotate 180 a)
    (scale 1/2 (scale 2 a)) a
    (place-image a 500 500 scene) scene
    (place-image a 45 45 scene) (overlay a scene)
    (place-image a 20 20 scene) (place-image a 21 20 scene)
    (place-image a 20 20 scene) (place-image a 20.25 20 scene)
    (place-image a 20 20 (place-image b 70 70 scene)) (place-image b 70 70 (place-image a 20 20 scene))
    (overlay (square 200 \"solid\" \"red\") a) (square 200 \"solid\" \"red\")";

fn any_line<'a>(random: &mut Rng, lines: &'a str) -> &'a str {
    random.choice(lines.trim().lines().collect::<Vec<_>>()).unwrap().trim()
}

fn image(random: &mut Rng, depth: usize) -> String {
    let template = any_line(random, if depth == 0 { SHAPES } else { COMBINATIONS });
    template.chars().map(|letter| filled(random, letter, depth)).collect()
}

fn filled(random: &mut Rng, letter: char, depth: usize) -> String {
    let mut any =
        |choices: &str| random.choice(choices.split('|').collect::<Vec<_>>()).unwrap().into();
    match letter {
        'L' => any("4|7|10|15|20|25/2"),
        'N' => any("0|3|10|17|-6|9/2"),
        'A' => any("30|45|90|100|180|270"),
        'S' => {
            any(r#""solid" "red"|"solid" 'blue|"outline" "Dark Green"|100 (make-color 9 99 199)"#)
        }
        'C' => any(r#""black"|(pen "red" 3 "solid" "round" "bevel")"#),
        'X' => any(r#""left"|"center"|"right""#),
        'Y' => any(r#""top"|"middle"|"bottom"|"baseline""#),
        'P' => format!("(make-posn {} {})", random.i32(-5..30), random.i32(-5..30)),
        'I' => {
            let depth = random.usize(..depth);
            image(random, depth)
        }
        other => other.into(),
    }
}

/// What stepex and Racket each gave for one expression.
#[derive(Debug)]
struct Answers {
    expression: String,
    ours: Result<String, Diagnostic>,
    theirs: Answer,
}

impl Answers {
    fn agree(&self) -> bool {
        match (&self.ours, &self.theirs) {
            (Ok(ours), Answer::Printed(theirs)) => ours == theirs,
            (Err(error), theirs) => {
                error.problem == Problem::Failure && matches!(theirs, Answer::Error(_))
            }
            (Ok(_), _) => false,
        }
    }

    /// Whether both are lists of measures, which differ by no more than a pixel and a thousandth.
    fn are_near(&self) -> bool {
        let (Ok(ours), Answer::Printed(theirs)) = (&self.ours, &self.theirs) else { return false };
        let measures = |text: &str| -> Vec<i64> {
            text.split([' ', '(', ')']).filter_map(|word| word.parse().ok()).collect()
        };
        let [ours, theirs] = [measures(ours), measures(theirs)];
        ours.len() == 3
            && theirs.len() == 3
            && ours.iter().zip(theirs).all(|(a, b)| a.abs_diff(b) <= 1 + b.unsigned_abs() / 1000)
    }
}

impl std::fmt::Display for Answers {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let ours = self.ours.as_ref().map_err(|error| &error.message);
        write!(f, "{}: {ours:?}, not {:?}", self.expression, self.theirs)
    }
}

fn answers(expressions: Vec<String>) -> Vec<Answers> {
    let reference = || {
        let mut command = racket("calls.rkt");
        command.args(["Racket", "racket", "lang/posn", "2htdp/image"]);
        command
    };
    let both = outcomes(PRELUDE, &expressions).into_iter().zip(ask(reference, &expressions));
    let paired = |(expression, (ours, theirs))| Answers { expression, ours, theirs };
    expressions.into_iter().zip(both).map(paired).collect()
}

/// The answers that do not agree, which are also printed.
fn differences(answers: &[Answers]) -> Vec<&Answers> {
    let differences: Vec<_> = answers.iter().filter(|it| !it.agree()).collect();
    differences.iter().for_each(|difference| println!("{difference}"));
    println!("{} of {} differ", differences.len(), answers.len());
    differences
}

/// An image gives its measures, and any other value itself.
fn measuring(expression: String) -> String {
    let measures = "(list (image-width a) (image-height a) (image-baseline a))";
    format!("(let ([a {expression}]) (if (image? a) {measures} a))")
}

/// The manual owns to the two kinds of difference that these tests allow, and gives this rate.
fn are_rare(differences: &[&Answers], answers: &[Answers]) -> bool {
    differences.len() * 200 <= answers.len()
}

#[test]
#[ignore = "needs Racket"]
fn generated_images_have_rackets_measures() {
    let generated = |seed| image(&mut Rng::with_seed(seed), seed as usize % 3);
    let answers = answers(fuzz_cases(1500).map(generated).map(measuring).collect());
    let differences = differences(&answers);
    // At a length of a whole number and a half, the last bit of a sine decides how Racket rounds.
    assert!(differences.iter().all(|it| it.are_near()) && are_rare(&differences, &answers));
}

#[test]
#[ignore = "needs Racket"]
fn generated_images_are_equal_when_rackets_are() {
    let comparing = |seed| {
        let random = &mut Rng::with_seed(seed);
        let [a, b] = [seed as usize % 2, 0].map(|depth| image(random, depth));
        let pair = any_line(random, COMPARISONS);
        format!("(let ([a {a}] [b {b}] [scene (empty-scene 90 90)]) (equal? {pair}))")
    };
    let answers = answers(fuzz_cases(1500).map(comparing).collect());
    let is_equal = |it: &Answers| it.ours.as_ref().is_ok_and(|ours| ours == "#t");
    let equal = answers.iter().filter(|it| is_equal(it)).count();
    assert!((answers.len() / 4..answers.len() * 3 / 4).contains(&equal));
    let differences = differences(&answers);
    // Racket may put an outline's pixels a little otherwise in two images of the same shape.
    assert!(differences.iter().all(|it| is_equal(it)) && are_rare(&differences, &answers));
}

/// The operator of a call, and its operands.
fn parts(call: &str) -> Vec<&str> {
    let inside = &call[1..call.len() - 1];
    let mut depth = 0;
    let is_gap = |letter| {
        depth += i32::from(letter == '(') - i32::from(letter == ')');
        letter == ' ' && depth == 0
    };
    inside.split(is_gap).collect()
}

fn templates() -> impl Iterator<Item = &'static str> {
    let lines = [SHAPES, COMBINATIONS, OTHERS].into_iter().flat_map(str::lines).map(str::trim);
    lines.filter(|line| line.starts_with('('))
}

#[test]
fn the_templates_have_every_built_in() {
    let program = loader("rkt", PRELUDE).read().unwrap().program;
    let is_of_library = |name: &&str| libraries::IMAGE.find(name).is_some();
    let names = program.predefined.keys().map(|name| name.as_str()).filter(is_of_library);
    let is_called =
        |name: &str| templates().any(|template| template.contains(&format!("({name} ")));
    let mut missing: Vec<_> = names.filter(|name| !is_called(name)).collect();
    missing.sort();
    // `drracket.rs` has the two that read a file.
    assert_eq!(missing, ["bitmap", "bitmap/file", "empty-image"]);
}

#[test]
#[ignore = "needs Racket"]
fn each_built_in_takes_the_arguments_that_rackets_does() {
    let mut calls = vec![];
    for template in templates() {
        let plain = [
            ("I", "(square 10 'solid 'red)"),
            ("S", "'solid 'red"),
            ("C", "'red"),
            ("P", "(make-posn 3 4)"),
            ("L", "10"),
            ("N", "4"),
            ("A", "90"),
            ("X", "'left"),
            ("Y", "'top"),
        ];
        let call =
            plain.iter().fold(template.to_string(), |call, (from, to)| call.replace(from, to));
        let parts = parts(&call);
        calls.push(call.clone());
        calls.push(format!("({})", parts[..parts.len() - 1].join(" ")));
        for (index, stranger) in
            (1..parts.len()).flat_map(|index| STRANGERS.split(' ').map(move |it| (index, it)))
        {
            let mut changed = parts.clone();
            changed[index] = stranger;
            calls.push(format!("({})", changed.join(" ")));
        }
    }
    let answers = answers(calls.into_iter().map(measuring).collect());
    let (refused, answered): (Vec<_>, Vec<_>) = answers
        .into_iter()
        .partition(|it| it.ours.as_ref().is_err_and(|error| error.problem == Problem::Unsupported));
    // Angles of 300 and 60 give parallel sides, which Racket's rounding makes meet very far away.
    assert_eq!(refused.len(), 3);
    for refusal in refused.iter().map(|it| it.to_string()) {
        assert!(refusal.contains("(triangle/") && refusal.contains(" 300 "), "{refusal}");
    }
    assert!(differences(&answered).iter().all(|it| it.are_near()));
}
