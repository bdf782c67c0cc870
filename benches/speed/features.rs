//! Each feature of each language, at one size and at ten times that, through each interface.
//!
//! A file of `features/` has text that all its cases share, and then the cases. Each starts with
//! `=== NAME: SIZE`, and has `N` for its size. In a language that has a reference, it defines the integer
//! `answer`, which both must find.

use std::fs;
use std::path::Path;

use crate::process::{Run, STEPEX, once};

struct Language {
    extension: &'static str,
    cases: &'static str,
    reference: Option<Reference>,
}

/// An implementation to compare with. It times itself, and prints its seconds and then `answer`.
struct Reference {
    name: &'static str,
    command: &'static [&'static str],
    before: &'static str,
    after: &'static str,
}

const LANGUAGES: [Language; 6] = [
    Language {
        extension: "scm",
        cases: include_str!("features/scheme.txt"),
        reference: Some(Reference {
            name: "MIT Scheme",
            command: &["mit-scheme", "--quiet", "--load"],
            before: "(define started (runtime))",
            after: "(newline) (display (- (runtime) started)) (newline) (display answer) (exit)",
        }),
    },
    Language {
        extension: "rkt",
        cases: include_str!("features/racket.txt"),
        reference: Some(Reference {
            name: "Racket",
            command: &["racket"],
            before: "(define started (current-inexact-milliseconds))",
            after: "(displayln (/ (- (current-inexact-milliseconds) started) 1000)) (display answer)",
        }),
    },
    Language {
        extension: "sml",
        cases: include_str!("features/sml.txt"),
        reference: Some(Reference {
            name: "SML/NJ",
            command: &["sml"],
            before: "; val _ = let val started = Time.now ()",
            after: r#"in print (Time.fmt 6 (Time.- (Time.now (), started)) ^ "\n" ^ Int.toString answer ^ "\n");
                OS.Process.exit OS.Process.success end;"#,
        }),
    },
    Language { extension: "sgx", cases: include_str!("features/bindex.txt"), reference: None },
    Language { extension: "hfl", cases: include_str!("features/hofl.txt"), reference: None },
    Language { extension: "eopl", cases: include_str!("features/eopl.txt"), reference: None },
];

struct Case {
    language: &'static Language,
    name: String,
    size: usize,
    shared: &'static str,
    body: &'static str,
}

/// The cases whose names have `STEPEX_FEATURES` in them, or all if that is not set.
fn cases() -> impl Iterator<Item = Case> {
    let all = LANGUAGES.iter().flat_map(|language| {
        let mut parts = language.cases.split("\n=== ");
        let shared = parts.next().unwrap();
        parts.map(move |part| {
            let (heading, body) = part.split_once('\n').unwrap();
            let (name, size) = heading.rsplit_once(": ").unwrap();
            let name = format!("{}: {name}", language.extension);
            Case { language, name, size: size.parse().unwrap(), shared, body }
        })
    });
    let wanted = std::env::var("STEPEX_FEATURES").unwrap_or_default();
    all.filter(move |case| case.name.contains(&wanted))
}

impl Case {
    /// Writes the program at `size`, between two more texts, and gives its file's name.
    fn write(&self, folder: &Path, size: usize, [before, after]: [&str; 2]) -> String {
        let words = self.body.split_inclusive(|c: char| !c.is_alphanumeric());
        let sized = words.map(|word| match word.strip_prefix('N') {
            Some(end) if !end.starts_with(char::is_alphanumeric) => format!("{size}{end}"),
            _ => word.into(),
        });
        let file = format!("case.{}", self.language.extension);
        let text = [self.shared, before, &String::from_iter(sized), after].join("\n");
        fs::write(folder.join(&file), text).unwrap();
        file
    }

    /// The better of two runs of stepex, whose command line is `words` and then the file.
    fn stepex(&self, folder: &Path, size: usize, words: &[&str]) -> Run {
        let file = self.write(folder, size, ["", ""]);
        let [one, other] = [(); 2].map(|()| once(folder, &[&[STEPEX], words, &[&file]].concat()));
        if one.seconds < other.seconds { one } else { other }
    }
}

/// The measures of one kind, each with the name of its case.
#[derive(Default)]
struct Ratios(Vec<(f64, String)>);

impl Ratios {
    fn add(&mut self, ratio: f64, name: &str) -> String {
        self.0.push((ratio, name.into()));
        format!("{ratio:.1}×")
    }

    /// Prints a row of the summary. `target` is the most that a ratio should be.
    fn summarise(&mut self, what: &str, target: Option<f64>) {
        self.0.sort_by(|one, other| other.0.total_cmp(&one.0));
        let Some((worst, name)) = self.0.first() else { return };
        let within = target.map_or(String::new(), |most| {
            format!("{} within {most}×", self.0.iter().filter(|it| it.0 <= most).count())
        });
        let (count, median) = (self.0.len(), self.0[self.0.len() / 2].0);
        println!("| {what} | {count} | {within} | {median:.1}× | {worst:.1}×, {name} |");
    }
}

const SUMMARY: [&str; 5] = ["Summary", "Cases", "Target", "Median", "Worst"];
const MOST_GROWTH: Option<f64> = Some(15.0);

/// Whole runs: in the debugger, by `run`, and by the reference.
pub fn running(folder: &Path) {
    crate::table(&[
        "Feature",
        "10 N",
        "Debugger",
        "Growth",
        "Memory",
        "Growth",
        "`run`",
        "Reference",
    ]);
    let (mut time, mut memory, mut plain) = <(Ratios, Ratios, Ratios)>::default();
    let mut beside = LANGUAGES.each_ref().map(|_| Ratios::default());
    for case in cases() {
        let (name, large_size) = (&case.name, 10 * case.size);
        let ending = if case.language.reference.is_some() { "print answer" } else { "state" };
        let both = |words| [case.size, large_size].map(|size| case.stepex(folder, size, words));
        let in_debugger = ["--batch", "--ex", "goto end", "--ex", ending];
        let ([small, large], [small_run, large_run]) = (both(&in_debugger[..]), both(&["run"]));
        let compared = case.language.reference.as_ref().map(|reference| {
            let file = case.write(folder, large_size, [reference.before, reference.after]);
            let run = once(folder, &[reference.command, &[&file]].concat());
            assert_eq!(large.last_line(), format!("answer = {}", run.last_line()), "{name}");
            let seconds: f64 = run.lines[run.lines.len() - 2].1.parse().unwrap();
            let index = LANGUAGES.iter().position(|it| it.extension == case.language.extension);
            format!(
                "{seconds:.3} s ({})",
                beside[index.unwrap()].add(large.seconds / seconds.max(0.001), name)
            )
        });
        println!(
            "| {name} | {large_size} | {:.2} s | {} | {:.0} MiB | {} | {} | {} |",
            large.seconds,
            time.add(large.seconds / small.seconds, name),
            large.peak_mib,
            memory.add(large.peak_mib / small.peak_mib, name),
            plain.add(large_run.seconds / small_run.seconds, name),
            compared.unwrap_or_default(),
        );
    }

    println!();
    crate::table(&SUMMARY);
    time.summarise("Growth of the debugger's time", MOST_GROWTH);
    memory.summarise("Growth of its memory", MOST_GROWTH);
    plain.summarise("Growth of `run`'s time", MOST_GROWTH);
    for (language, ratios) in LANGUAGES.iter().zip(&mut beside) {
        let Some(Reference { name, .. }) = language.reference else { continue };
        // Only MIT Scheme interprets, as stepex does. The others compile.
        ratios.summarise(
            &format!("Time beside {name}'s"),
            (language.extension == "scm").then_some(2.0),
        );
    }
    println!();
    crate::table(&["The ten worst beside MIT Scheme", "Time"]);
    beside[0].0.iter().take(10).for_each(|(ratio, name)| println!("| {name} | {ratio:.1}× |"));
}

/// The subcommands that show steps. Each shows the same steps of a run with ten times the data, and
/// then ten times the steps. `calls` shows a whole run, of a hundredth and a tenth of the size.
pub fn showing(folder: &Path) {
    const FEW: u64 = 20;
    let subcommands: [&[&str]; 3] = [&["trace", "--json"], &["export", "-o", "-"], &["handout"]];
    crate::table(&[
        "Feature, as ten times the data / the steps",
        "trace",
        "export",
        "handout",
        "diagram",
        "calls",
    ]);
    let mut growths = [(); 8].map(|()| Ratios::default());
    for case in cases() {
        let sizes = [case.size / 10, case.size];
        let middles = sizes.map(|size| {
            let end = case.stepex(folder, size, &["--batch", "--ex", "goto end", "--ex", "state"]);
            end.state(end.lines.len() - 1)["step"].as_u64().unwrap() / 2
        });
        let mut seconds = vec![];
        for subcommand in subcommands {
            let show = |index: usize, steps: u64| {
                let [from, to] = [0, steps].map(|more| (middles[index] + more).to_string());
                let words = [subcommand, &["--from", &from, "--to", &to]].concat();
                case.stepex(folder, sizes[index], &words).seconds
            };
            let least = show(0, FEW);
            seconds.extend([[least, show(1, FEW)], [least, show(0, 10 * FEW)]]);
        }
        let draw = |index: usize| {
            let words = ["diagram", "--format", "svg", "--at", &middles[index].to_string()];
            case.stepex(folder, sizes[index], &words).seconds
        };
        seconds.push([draw(0), draw(1)]);
        seconds.push(sizes.map(|size| case.stepex(folder, size / 10, &["calls"]).seconds));
        let add = |(ratios, [small, large]): (&mut Ratios, [f64; 2])| {
            format!("{} ({large:.2} s)", ratios.add(large / small, &case.name))
        };
        let cells = Vec::from_iter(growths.iter_mut().zip(seconds).map(add));
        let pairs = Vec::from_iter(cells[..6].chunks(2).map(|pair| pair.join(" / ")));
        println!("| {} | {} | {} |", case.name, pairs.join(" | "), cells[6..].join(" | "));
    }

    println!();
    crate::table(&SUMMARY);
    let of_steps = subcommands
        .map(|it| ["data", "steps"].map(|what| format!("`{}`, ten times the {what}", it[0])));
    let names = of_steps.into_iter().flatten().chain(["`diagram`", "`calls`"].map(String::from));
    names.zip(&mut growths).for_each(|(name, ratios)| ratios.summarise(&name, MOST_GROWTH));
}

/// The instructions that a one-line program takes, by Valgrind's count.
pub fn starting(folder: &Path) {
    fs::write(folder.join("one.rkt"), "#lang racket\n(+ 1 2)").unwrap();
    fs::write(folder.join("one.sml"), "val x = 1 + 2").unwrap();
    crate::table(&["Start-up", "Instructions"]);
    for program in [&["-e", "1"][..], &["one.rkt"], &["one.sml"]] {
        once(
            folder,
            &[
                &[
                    "valgrind",
                    "-q",
                    "--tool=callgrind",
                    "--callgrind-out-file=counts",
                    STEPEX,
                    "run",
                ],
                program,
            ]
            .concat(),
        );
        let counts = fs::read_to_string(folder.join("counts")).unwrap();
        let total = counts.lines().find_map(|line| line.strip_prefix("summary: ")).unwrap();
        println!("| `run {}` | {:.1} M |", program.join(" "), total.parse::<f64>().unwrap() / 1e6);
    }
}
