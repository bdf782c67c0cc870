//! No input causes a panic or an internal error.
//!
//! Most of this input is wrong, so an error is a fair outcome. Each test therefore also counts how
//! much of it gets past the first check, lest a stepex that refused everything should pass.

use fastrand::Rng;

use super::*;
use stepex::files::bundled;
use stepex::machine::{Passing, Scoping, Trial};
use stepex::syntax::Checking;

const FRAGMENTS: &str = "( ) ) [ } ' ` , ,@ . \" # #\\ #; #| (* *) { % ; ~ | λ é “ \u{1b} \r \n \t 0 -1 1/0 1e999 \
    99999999999999999999 () x define lambda let let* letrec do cond case else => begin set! and if when local \
    struct define-record-type quasiquote unquote delay check-error load require #lang bind sigma intex $ \
    val fun fn in end = + => _ :: of op handle raise datatype ref proc letrec zero?";

/// Cuts, repeats, swaps and adds pieces.
fn damage(text: &str, rng: &mut Rng) -> String {
    let fragments: Vec<_> = FRAGMENTS.split(' ').collect();
    let mut pieces: Vec<_> = text.split_inclusive([' ', '(', ')']).map(String::from).collect();
    for _ in 0..rng.u8(1..4) {
        let (a, b, fragment) = (
            rng.usize(..pieces.len()),
            rng.usize(..pieces.len()),
            fragments[rng.usize(..fragments.len())],
        );
        match rng.u8(..5) {
            0 => pieces[a].clear(),
            1 => pieces[a] = pieces[b].clone(),
            2 => pieces.swap(a, b),
            3 => pieces[a] = format!("{fragment} "),
            _ => pieces[a] += fragment,
        }
    }
    pieces.concat()
}

#[track_caller]
fn check_no_internal_error(said: &str) {
    assert!(!said.contains("internal error"), "{said}");
}

#[derive(PartialEq)]
enum Progress {
    Unreadable,
    SteppedWithEnvironments,
    SteppedInBothModels,
}

/// Reads, analyses and steps a program, or draws its error.
fn exercise(loader: &Loader) -> Progress {
    let loaded = match loader.load() {
        Ok(loaded) => loaded,
        Err(error) => {
            assert!(!error.message.is_empty());
            check_no_internal_error(&error.render());
            return Progress::Unreadable;
        }
    };
    loaded.survey(|survey| (survey.all(), survey.shadowings()));
    step_to_the_end(loader, Model::Env);
    if let Err(refusal) = Viewer::new(loaded).require(Model::Subst) {
        assert!(refusal.message.starts_with("substitution cannot show"), "{}", refusal.message);
        return Progress::SteppedWithEnvironments;
    }
    step_to_the_end(loader, Model::Subst);
    Progress::SteppedInBothModels
}

fn step_to_the_end(loader: &Loader, model: Model) {
    let states = each_state(loader, model, |viewer, machine, last_step| {
        viewer.terms(machine, model, Detail::Screen, last_step).term.layout(30);
        viewer.state_json(machine, model, last_step)
    });
    states.iter().for_each(|state| check_no_internal_error(state));
    assert!(states.last().unwrap().contains("\"redex\":null"));
}

#[test]
fn damaged_programs() {
    let examples = bundled::all();
    let mut outcomes = vec![];
    for seed in fuzz_cases(1500) {
        let mut rng = Rng::with_seed(seed);
        let example = examples[rng.usize(..examples.len())];
        let text = match (rng.bool(), example.extension()) {
            (true, _) | (_, "hfl") => example.text.into(),
            (_, "sml") if rng.bool() => sml::generator::program(seed),
            (_, "sml") => generate::program("ml", seed),
            (_, extension) => generate::program(extension, seed),
        };
        let program = loader(
            if rng.u8(..8) == 0 { "txt" } else { example.extension() },
            &damage(&text, &mut rng),
        );
        let program = with_options(limited(program, 60), |options| {
            options.scoping = if rng.u8(..4) == 0 { Scoping::Dynamic } else { Scoping::Static };
            options.checking = if rng.bool() { Checking::Unchecked } else { Checking::Strict };
            options.passing = (rng.u8(..4) == 0).then_some(Passing::Name);
        });
        println!("{:?}", program.file.text);
        outcomes.push(exercise(&program));
    }
    let percent = |progress| {
        100 * outcomes.iter().filter(|&outcome| *outcome == progress).count() / outcomes.len()
    };
    assert!(percent(Progress::Unreadable) >= 10);
    assert!(percent(Progress::SteppedWithEnvironments) >= 3);
    assert!(percent(Progress::SteppedInBothModels) >= 10);
}

#[test]
fn built_ins_on_arguments_of_every_type() {
    const VALUES: &str = "0 1 -1 3 1/2 -2.5 +nan.0 +inf.0 -9223372036854775808 99999999999999999999 #t #f 'a #\\a \"\" \"a~é\" \
        '() '(1) '(1(2)) '((a))  ring (vector) v list (λ(a)a) (void) stream table posn";
    const DEFINITIONS: &str = "(define ring (list 1 2)) (set-cdr! (cdr ring) ring) (define v (vector 1 2)) \
        (define stream (cons-stream 1 '())) (define table (make-hash '((1 . 2)))) (define posn (make-posn 1 2))";
    let (values, loaded): (Vec<_>, _) =
        (VALUES.split_whitespace().collect(), loader("scm", DEFINITIONS).load().unwrap());
    let mut machine =
        Machine::new(loaded.program.clone(), Limits { bytes: 1 << 20, ..Limits::default() });
    machine.run(u64::MAX, u64::MAX, &mut ());
    let mut rng = Rng::with_seed(1);
    let mut succeeded = std::collections::BTreeSet::new();
    // The other built-ins serve the rewrite rules, and no program can name them.
    for builtin in loaded
        .program
        .builtins
        .iter()
        .filter(|builtin| loaded.program.predefined.contains_key(&builtin.name))
        // `contract` is a form, so the reader counts its operands.
        .filter(|builtin| builtin.effect != stepex::machine::Effect::Monitors)
    {
        for _ in fuzz_cases(12) {
            let count = rng.usize(builtin.arity.min..=builtin.arity.max.min(builtin.arity.min + 3));
            let arguments: Vec<_> = (0..count).map(|_| values[rng.usize(..values.len())]).collect();
            let text = format!("({} {})", builtin.name, arguments.join(" "));
            println!("{text}");
            let (extended, node) = loaded.with_expression(&text, None).unwrap();
            let trial =
                Trial { program: &extended, expression: node, frame: machine.env(), effort: 2000 };
            let said = machine.trial(trial, |machine, outcome| {
                let inspector = machine.inspector();
                outcome.map(|value| inspector.brief(value)).map_err(|error| error.render())
            });
            match said {
                Ok(value) => {
                    assert!(!value.is_empty());
                    succeeded.insert(builtin.name.to_string());
                }
                Err(error) => check_no_internal_error(&error),
            }
        }
    }
    assert!(succeeded.len() >= 200, "only these gave a value: {succeeded:?}");
}

#[test]
fn random_commands() {
    const ARGUMENTS: &str = "| | | |0|1|3|99999999999999999999999|-1|2:3|1:|:|a:1|x|f|y|end|subst|env|(|(f x)|x if|2 if x|é\u{1b}";
    let (specs, arguments): (Vec<_>, Vec<_>) =
        (debugger::commands::all().collect(), ARGUMENTS.split('|').collect());
    let mut accepted = 0;
    for seed in fuzz_cases(60) {
        let (mut rng, extension) =
            (Rng::with_seed(seed), ["scm", "bdx", "ml", "eopl"][seed as usize % 4]);
        let program = limited(loader(extension, &generate::program(extension, seed)), 300);
        let (mut session, expected) = (session(&program, Model::Env), states(&program, Model::Env));
        for _ in 0..80 {
            let name = specs[rng.usize(..specs.len())].name;
            let argument = arguments[rng.usize(..arguments.len())];
            let reply = command(&mut session, &format!("{name} {argument}"));
            check_no_internal_error(&reply);
            accepted += usize::from(!reply.starts_with("error: "));
        }
        command(&mut session, "leave");
        command(&mut session, "model env");
        assert_eq!(state(&mut session), expected[session.main.step() as usize]);
    }
    assert!(accepted >= 300, "only {accepted} commands were accepted");
}
