//! Programs of every language, for the tests that take each through every view.

use super::generate::{self, modules};
use super::modules::{Files, with_files};
use super::*;
use stepex::files::bundled;
use stepex::lang::Argument;

pub struct Sample {
    pub files: Files,
    pub arguments: Vec<&'static str>,
}

impl Sample {
    /// The name of the main file.
    pub fn name(&self) -> &str {
        &self.files.last().unwrap().0
    }

    /// The untyped ML has no extension of its own, so `.ml` stands for `--lang ml`.
    pub fn language(&self) -> Option<&'static str> {
        self.name().ends_with(".ml").then_some("ml")
    }

    pub fn loader(&self) -> Loader {
        let detected = with_files(&self.files);
        let language = self.language().and_then(lang::named).unwrap_or(detected.language);
        let arguments = self.arguments.iter().map(|it| Argument::parse(it).unwrap()).collect();
        Loader { language, arguments, ..detected }
    }
}

/// Each bundled program, with as many arguments as it takes, and some from each generator.
pub fn all() -> Vec<Sample> {
    let alone = |name: &str, text: String| vec![(name.to_string(), text)];
    let mut programs =
        Vec::from_iter(bundled::all().iter().map(|it| alone(it.name, it.text.into())));
    for seed in fuzz_cases(5) {
        for extension in ["bdx", "eopl", "hfl", "ml", "scm"] {
            programs.push(alone(&format!("made.{extension}"), generate::program(extension, seed)));
        }
        programs.push(alone("made.sml", sml::generator::program(seed)));
        programs.extend(control::samples(seed).map(|text| alone("made.scm", text)));
        programs.push(modules::program(seed, modules::MIXED));
    }
    let with_arguments = |files: Files| {
        let mut tries =
            (0..4).map(|count| Sample { files: files.clone(), arguments: vec!["3"; count] });
        tries
            .find(|it| it.loader().load().is_ok())
            .unwrap_or_else(|| panic!("{files:?} is refused"))
    };
    programs.into_iter().map(with_arguments).collect()
}
