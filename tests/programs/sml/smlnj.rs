//! stepex beside SML/NJ.

use std::process::Command;

use fastrand::Rng;

use super::*;

/// What SML/NJ prints for each program. Each sees what those before it have declared.
fn outputs(programs: &[String]) -> Vec<String> {
    const SETTINGS: [&str; 5] = [
        "-Cprint.depth=99",
        "-Cprint.length=999",
        "-Cprint.linewidth=99999",
        "-Cprint.string-depth=9999",
        "-Ccm.verbose=false",
    ];
    let folder = tempfile::tempdir().unwrap();
    let mut driver = String::new();
    for (index, program) in programs.iter().enumerate() {
        std::fs::write(folder.path().join(format!("{index}.sml")), format!("{program};")).unwrap();
        driver += &format!(
            "val _ = (TextIO.print \"\\n<next>\\n\"; use \"{index}.sml\" handle _ => ());\n"
        );
    }
    std::fs::write(folder.path().join("driver"), driver).unwrap();
    let input = std::fs::File::open(folder.path().join("driver")).unwrap();
    let output = Command::new("sml").args(SETTINGS).current_dir(&folder).stdin(input).output();
    let printed = String::from_utf8(output.expect("smlnj must be installed").stdout).unwrap();
    let outputs: Vec<_> = printed.split("\n<next>\n").skip(1).map(String::from).collect();
    assert_eq!(outputs.len(), programs.len(), "{printed}");
    outputs
}

#[track_caller]
fn binding_of_x(output: &str) -> &str {
    output.lines().rfind(|line| line.starts_with("val x = ")).expect(output)
}

#[test]
#[ignore = "needs smlnj"]
fn the_table_has_its_bindings() {
    for (program, binding) in rows(BINDINGS) {
        let output = outputs(&[program.into()]).concat();
        assert_eq!(binding_of_x(&output), binding, "{program}");
    }
}

/// SML/NJ must give each program, and each step of its expression, the value that stepex does.
/// Gives the number of steps.
fn confirm_steps(parts: &[(&str, String)]) -> usize {
    let (mut programs, mut bindings) = (vec![], vec![]);
    for (declarations, expression) in parts {
        let original = format!("local {declarations} in val x = {expression} end");
        // A step such as `NONE` has a more general type than the program.
        let binding = last_binding(&original);
        let (_, written_type) = binding.rsplit_once(" : ").unwrap();
        programs.push(original);
        let steps = steps_as_expressions(&strict(&format!("{declarations};{expression}")));
        programs.extend(steps.iter().map(|step| format!("val x : {written_type} = {step}")));
        bindings.resize(programs.len(), binding);
    }
    for ((program, output), binding) in programs.iter().zip(outputs(&programs)).zip(bindings) {
        assert!(!output.contains("Error"), "{program}\n{output}");
        assert_eq!(binding_of_x(&output), binding, "{program}");
    }
    programs.len() - parts.len()
}

#[test]
#[ignore = "needs smlnj"]
fn it_confirms_each_step() {
    const PROGRAMS_A_PROCESS: usize = 25;
    let count = std::env::var("STEPEX_PROGRAMS").map_or(25, |count| count.parse().unwrap());
    let all: Vec<_> = (0..count).map(generator::parts).collect();
    let steps: usize = all.chunks(PROGRAMS_A_PROCESS).map(confirm_steps).sum();
    println!("SML/NJ has confirmed {steps} steps of {count} programs");
    assert!(steps > 8 * all.len());
}

#[test]
#[ignore = "needs smlnj"]
fn it_confirms_each_step_where_names_clash() {
    let parts = |(program, _): (&'static str, _)| {
        let (declarations, expression) = program.rsplit_once("; ").unwrap_or(("", program));
        (declarations, expression.into())
    };
    confirm_steps(&Vec::from_iter(rows(names::CLASHES).map(parts)));
}

#[test]
#[ignore = "needs smlnj"]
fn it_rejects_the_same_mutants() {
    let mutant = |seed| {
        let (mut rng, (_, expression)) = (Rng::with_seed(seed), generator::parts(seed));
        let mut tokens: Vec<_> = expression.split(' ').collect();
        let mut place = || {
            std::iter::repeat_with(|| rng.usize(..tokens.len()))
                .find(|&it| !["(", ")"].contains(&tokens[it]))
                .unwrap()
        };
        let (changed, model) = (place(), place());
        tokens[changed] = tokens[model];
        format!("val _ = fn () => ({})", tokens.join(" "))
    };
    let (declarations, _) = generator::parts(0);
    let programs: Vec<_> =
        [declarations.into()].into_iter().chain(fuzz_cases(400).map(mutant)).collect();
    let mut rejected = 0;
    for (program, output) in programs.iter().zip(outputs(&programs)).skip(1) {
        // For this, stepex and the Definition only warn.
        let is_error = |line: &str| line.contains("Error:") && !line.contains("match redundant");
        let is_rejected = output.lines().any(is_error) || output.contains("unexpected exception");
        let ours =
            strict(&format!("{declarations}{program}")).load().err().map(|error| error.message);
        assert_eq!(ours.is_some(), is_rejected, "{program}\n{ours:?}\n{output}");
        rejected += usize::from(is_rejected);
    }
    assert!((programs.len() / 2..programs.len() - 10).contains(&rejected), "{rejected}");
}

#[test]
#[ignore = "needs smlnj"]
fn it_rejects_each_mistake() {
    let is_accepted = |program: &str| {
        outputs(&[format!("{program} val accepted = 1")]).concat().contains("val accepted = 1 :")
    };
    assert!(is_accepted("val x = 1"));
    for (program, _) in rows(MISTAKES).chain(rows(MALFORMED)) {
        assert!(!is_accepted(program), "{program}");
    }
}

#[test]
#[ignore = "needs smlnj"]
fn the_members_of_the_basis_have_its_types() {
    // SML/NJ has several types of integer, and of word, where stepex has one.
    let has_another_size = |name: &&str| {
        name.contains("Large")
            || name.starts_with("IntInf.")
            || name.starts_with("Time.") && name.ends_with("econds")
    };
    let mut names: Vec<_> =
        strict("").load().unwrap().program.predefined.keys().map(|name| name.as_str()).collect();
    names.retain(|name| !has_another_size(name));
    names.sort_unstable();
    let claim = |name: &&str| {
        let name = if name.contains('.') { name.to_string() } else { format!("op {name}") };
        let binding = last_binding(&format!("val x = {name}"));
        format!("val x : {} = {name}", binding.split_once(" : ").unwrap().1)
    };
    let claims: Vec<_> = names.iter().map(claim).collect();
    let differing = outputs(&claims).into_iter().filter(|output| output.contains("Error"));
    assert_eq!(Vec::from_iter(differing), [""; 0]);
}

#[test]
#[ignore = "needs smlnj"]
fn it_makes_each_group_print_the_same() {
    for (texts, printed) in files::GROUPS {
        let (_folder, loader) = files::in_folder(texts);
        let output =
            outputs(&[format!("val x = (CM.make {:?}, print \"|\")", loader.file.name)]).concat();
        let after_notices = output.lines().find(|line| line.contains('|')).expect(&output);
        assert_eq!(after_notices.split('|').next(), Some(printed), "{output}");
    }
}
