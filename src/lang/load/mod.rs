//! From a file, its arguments and the options to a program that the machine can run.

mod additions;
mod folding;

use std::ops::Range;
use std::rc::Rc;

use super::{Definitions, LANGUAGES, Language, Opener, comments, integers, token};
use crate::machine::{
    Events, Features, Input, Limits, Passing, Program, Scoping, Shortcuts, USUAL_SEED,
};
use crate::syntax::occurrences::Occurrences;
use crate::syntax::{
    Addressing, Checking, Datum, Diagnostic, Echo, FileId, Kind, LetterCase, Name, Order, Problem,
    Resolver, SourceFile, Symbol, TopLevel, Tree, text,
};

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub scoping: Scoping,
    /// How arguments are passed, or `None` if the user has left that to the language.
    pub passing: Option<Passing>,
    pub order: Order,
    pub limits: Limits,
    pub case: LetterCase,
    pub checking: Checking,
    pub echo: Echo,
    /// The seed of `random`, if the user has given one.
    pub seed: Option<u64>,
}

/// A value for a program's parameter, or, with a name, for a free variable.
#[derive(Clone, Debug, PartialEq)]
pub struct Argument {
    pub name: Option<String>,
    pub value: String,
}

impl Argument {
    pub fn parse(word: &str) -> Result<Argument, Diagnostic> {
        let (name, value) = match word.rsplit_once('=') {
            Some((name, value)) if !name.is_empty() => (Some(name.to_string()), value),
            _ => (None, word),
        };
        if name.is_none() && !integers::is_integer(value) {
            let word = text::cut(word, 40);
            let message = format!("the argument `{word}` is neither an integer nor NAME=VALUE");
            return Err(Diagnostic::invalid(message));
        }
        Ok(Argument { name, value: value.into() })
    }

    pub fn parse_all(words: &str) -> Result<Vec<Argument>, Diagnostic> {
        let words = words.split(|c| token::is_space(c) || c == ',');
        words.filter(|word| !word.is_empty()).map(Argument::parse).collect()
    }
}

impl std::fmt::Display for Argument {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.name.iter().try_for_each(|name| write!(f, "{name}="))?;
        f.write_str(&self.value)
    }
}

/// All that it takes to load a program, and to load it again after a change.
#[derive(Clone)]
pub struct Loader {
    pub file: Rc<SourceFile>,
    /// The files to load after `file`, in order, each by its path from that file's folder.
    pub further: Vec<String>,
    pub language: &'static dyn Language,
    /// The program's arguments. If there are none, the file's `args:` comment supplies them.
    pub arguments: Vec<Argument>,
    pub options: Options,
    pub open: Opener,
    pub input: InputSource,
    /// The events that its worlds are given.
    pub events: Events,
}

/// Where a program's standard input comes from.
#[derive(Clone, Default)]
pub enum InputSource {
    #[default]
    Nothing,
    Text(Rc<str>),
    /// Whoever runs the program gives it a line whenever it waits for one.
    OnDemand,
}

impl InputSource {
    /// The input of a run that has read nothing.
    fn start(&self) -> Input {
        match self {
            InputSource::Nothing => Input::of(""),
            InputSource::Text(text) => Input::of(text),
            InputSource::OnDemand => Input::default(),
        }
    }
}

#[derive(Clone)]
pub struct Loaded {
    pub program: Rc<Program>,
    pub language: &'static dyn Language,
    /// The arguments in force: the loader's, or else those of the `args:` comment.
    pub arguments: Vec<Argument>,
    /// The last of the files that the user has named, at whose end all definitions are in force.
    pub last_file: FileId,
}

/// Why a program is read. A program that its language would not run can still be analysed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Aim {
    Analysis,
    Run,
}

impl Loader {
    /// A loader for a file with no arguments. Any file that it loads is taken to be empty.
    pub fn alone(file: Rc<SourceFile>, language: &'static dyn Language) -> Loader {
        let open: Opener = Rc::new(|_, path| Ok(SourceFile::new(path, "")));
        let options = Options::default();
        let input = InputSource::Nothing;
        Loader {
            file,
            further: vec![],
            language,
            arguments: vec![],
            options,
            open,
            input,
            events: Events::default(),
        }
    }

    /// Makes the run wait for its input, unless the input has been given.
    pub fn asking_for_input(mut self) -> Loader {
        if let InputSource::Nothing = self.input {
            self.input = InputSource::OnDemand;
        }
        self
    }

    pub fn with_text(&self, text: impl Into<String>) -> Loader {
        Loader { file: SourceFile::new(&self.file.name, text), ..self.clone() }
    }

    /// The program as it is written, without arguments.
    pub fn read(&self) -> Result<Loaded, Diagnostic> {
        self.build(vec![], Aim::Analysis)
    }

    /// Like `read`, but fails on unsupported text, for an analysis that must not miss any name.
    pub fn read_whole(&self) -> Result<Loaded, Diagnostic> {
        let loaded = self.read()?;
        match loaded.tree().refusals.first() {
            Some(refusal) => Err(Diagnostic { problem: Problem::Invalid, ..refusal.error.clone() }),
            None => Ok(loaded),
        }
    }

    pub fn load(&self) -> Result<Loaded, Diagnostic> {
        if !self.arguments.is_empty() {
            let loaded = self.build(self.arguments.clone(), Aim::Run)?;
            return match (loaded.parameters(), loaded.program.arguments.len()) {
                (None, count @ 1..) => Err(Diagnostic::new(
                    Problem::Failure,
                    format!("Program expected 0 arguments but got {count}"),
                )
                .help("NAME=VALUE gives a value to a free variable")),
                _ => Ok(loaded),
            };
        }
        let Some(&(Range { end, .. }, words)) =
            comments::labelled(self.language, &self.file, "args:").first()
        else {
            return self.build(vec![], Aim::Run);
        };
        match Argument::parse_all(words) {
            // Scheme programmers also write `args:` to document a procedure.
            parsed if self.language.traits().definitions != Definitions::None => parsed
                .and_then(|arguments| self.build(arguments, Aim::Run))
                .or_else(|_| self.build(vec![], Aim::Run)),
            Err(error) => {
                Err(error
                    .within(&self.file, self.file.text[..end].rfind(words).unwrap_or(end)..end))
            }
            Ok(arguments) => self.build(arguments, Aim::Run),
        }
    }

    fn build(&self, arguments: Vec<Argument>, aim: Aim) -> Result<Loaded, Diagnostic> {
        let language = self.language.dialect(&self.file.text).unwrap_or(self.language);
        let build = |case| self.build_in(language, case, arguments.clone(), aim);
        let built = match self.options.case {
            _ if !language.may_rely_on_folded_case() => build(LetterCase::Kept),
            LetterCase::Kept => folding::as_needed(build),
            LetterCase::Folded => build(LetterCase::Folded),
        };
        built.map_err(|error| language.advise(self, error))
    }

    fn order_in(&self, language: &dyn Language) -> Result<Order, Diagnostic> {
        let objection = match self.options.order {
            Order::LeftToRight => return Ok(Order::LeftToRight),
            _ if !language.leaves_order_open() => "only Scheme leaves their order open",
            _ if self.options.passing == Some(Passing::Name) => {
                "passing by name must know the operator first"
            }
            Order::RightToLeft => return Ok(Order::RightToLeft),
        };
        Err(Diagnostic::invalid(format!("operands cannot go from right to left: {objection}")))
    }

    fn empty_tree(&self, language: &dyn Language, case: LetterCase) -> Result<Tree, Diagnostic> {
        let mut tree = Tree::default();
        tree.options.case = case;
        tree.options.order = self.order_in(language)?;
        tree.typing.checking = self.options.checking;
        tree.typing.echo = self.options.echo;
        tree.options.is_scope_dynamic = self.options.scoping == Scoping::Dynamic;
        Ok(tree)
    }

    /// Whether the text is written in the language, even if it is ill typed. Nothing is linked.
    pub(super) fn is_in_its_language(&self) -> bool {
        let language = self.language.dialect(&self.file.text).unwrap_or(self.language);
        let reads = |case| {
            let outcome = self.empty_tree(language, case).and_then(|mut tree| {
                let main = tree.sources.add(self.file.clone());
                language.read(&mut tree, main, &self.open)
            });
            outcome.err().is_none_or(|error| error.problem == Problem::IllTyped)
        };
        reads(LetterCase::Kept) || (language.may_rely_on_folded_case() && reads(LetterCase::Folded))
    }

    fn build_in(
        &self,
        language: &'static dyn Language,
        case: LetterCase,
        arguments: Vec<Argument>,
        aim: Aim,
    ) -> Result<Loaded, Diagnostic> {
        let traits = language.traits();
        let mut tree = self.empty_tree(language, case)?;
        let (mut positional, mut given) = (vec![], vec![]);
        for Argument { name, value } in &arguments {
            let datum = read_value(language, value)?;
            match name.as_deref().map(|name| case.symbol(name)) {
                Some(name) => {
                    given.retain(|(other, _)| *other != name);
                    given.push((name, datum));
                }
                None => positional.push(datum),
            }
        }
        tree.typing.given = given.clone();
        let main = tree.sources.add(self.file.clone());
        language.read(&mut tree, main, &self.open)?;
        let library = language.library();
        let is_lazy = self.options.scoping == Scoping::Dynamic && traits.is_dynamic_scope_lazy;
        let usual_passing = if is_lazy { Passing::Name } else { Passing::Value };
        let (open, main_file) = (self.open.clone(), self.file.clone());
        let mut program = Program {
            truth: traits.truth,
            tree,
            builtins: library.builtins,
            predefined: library.predefined,
            record_builtins: vec![],
            shortcuts: Shortcuts::default(),
            features: Features::default(),
            input: self.input.start().with_files(move |path| open(&main_file, path)),
            arguments: positional,
            given,
            notation: language,
            lists: traits.lists,
            scoping: self.options.scoping,
            passing: self.options.passing.unwrap_or(usual_passing),
            seed: self.options.seed.unwrap_or(USUAL_SEED),
            beginning: None,
        };
        program.input.change_events(|events| *events = self.events.clone());
        resolve_forms(language, &mut program, 0)?;
        let mut last_file = main;
        for path in &self.further {
            let file = self.further_file(language, path)?;
            last_file = append(language, &mut program, file, &self.open)?;
        }
        if aim == Aim::Run && self.options.checking == Checking::Strict {
            language.enforce_restrictions(&mut program)?;
        }
        program.shortcuts = Shortcuts::compile(&program);
        program.tree.nodes.shrink_to_fit();
        Ok(Loaded { program: Rc::new(program), language, arguments, last_file })
    }

    /// Opens one of the further files, which must be able to go on from those before it.
    fn further_file(
        &self,
        language: &dyn Language,
        path: &str,
    ) -> Result<Rc<SourceFile>, Diagnostic> {
        let file = (self.open)(&self.file, path)?;
        let is_of = |it: &dyn Language, name: &str| {
            it.traits().extensions.iter().any(|extension| name.ends_with(&format!(".{extension}")))
        };
        let other = LANGUAGES.iter().find(|it| is_of(**it, path));
        let other = other.filter(|it| !is_of(**it, &self.file.name) && !is_of(language, path));
        let objection = if language.traits().definitions == Definitions::None {
            format!("a program in {} is one file", language.title())
        } else if let Some(other) = other {
            format!("it is in {}, and that is in {}", other.title(), language.title())
        } else if language.dialect(&file.text).is_some() {
            "its header makes it a module, which must require what it needs".into()
        } else {
            return Ok(file);
        };
        Err(Diagnostic::invalid(format!(
            "{} cannot follow {}: {objection}",
            file.name, self.file.name
        )))
    }
}

/// The value of an argument: an integer, or any literal of the language.
fn read_value(language: &'static dyn Language, word: &str) -> Result<Datum, Diagnostic> {
    if integers::is_integer(word) {
        return integers::literal(word);
    }
    let mut tree = Tree::default();
    let file = tree.sources.add(SourceFile::new("argument", word));
    match language.read_expression(&mut tree, file).map(|node| tree.nodes[node].kind) {
        Ok(Kind::Literal(constant)) => Ok(tree.constants[constant].clone()),
        _ => Err(Diagnostic::invalid(format!("`{}` is not a value", text::cut(word, 40)))),
    }
}

/// Adds the forms of another file to a program.
fn append(
    language: &'static dyn Language,
    program: &mut Program,
    file: Rc<SourceFile>,
    open: &Opener,
) -> Result<FileId, Diagnostic> {
    let (file, first_form) = (program.tree.sources.add(file), program.tree.forms.len());
    program.tree.evaluated.reopen();
    language.read(&mut program.tree, file, open)?;
    resolve_forms(language, program, first_form)?;
    Ok(file)
}

/// Links the forms from `first_form` on, which have just been read, and resolves their names.
fn resolve_forms(
    language: &dyn Language,
    program: &mut Program,
    first_form: usize,
) -> Result<(), Diagnostic> {
    link(language, program)?;
    let definitions = language.traits().definitions;
    let is_header =
        |form: &TopLevel| matches!(program.tree.nodes[form.node].kind, Kind::Program { .. });
    let has_outermost_frame =
        definitions == Definitions::None || program.tree.forms.iter().any(is_header);
    if has_outermost_frame {
        bind_given_values(program, first_form)?;
    } else {
        program.predefined.extend(program.given.iter().cloned());
    }
    let addressing = match program.scoping {
        Scoping::Static => Addressing::Static,
        Scoping::Dynamic => Addressing::Dynamic,
    };
    let is_builtin = |name| program.predefined.contains_key(&name);
    let resolver = Resolver::new(&mut program.tree, addressing, &is_builtin);
    resolver.program(first_form, definitions == Definitions::InOrder);
    if !has_outermost_frame {
        for (name, datum) in program.given.iter().filter(|_| first_form == 0) {
            let first = program.tree.first_global(*name);
            for id in Vec::from_iter(program.tree.globals_named(*name)) {
                let global = &mut program.tree.globals[id];
                if id == first || global.definition.is_none() {
                    (global.is_predefined, global.initial) = (true, Some(datum.clone()));
                }
            }
        }
    }
    link_by_name(program);
    program.find_features();
    Ok(())
}

/// Makes the built-ins that the text which has just been read needs.
fn link(language: &dyn Language, program: &mut Program) -> Result<(), Diagnostic> {
    let first_library_node = program.tree.nodes.len();
    language.link(program)?;
    program.tree.nodes[first_library_node..].iter_mut().for_each(|node| node.is_library = true);
    Ok(())
}

/// Gives their values to the globals that scope analysis has found to be predefined.
fn link_by_name(Program { tree, predefined, .. }: &mut Program) {
    for global in tree.globals.iter_mut().filter(|it| it.is_predefined && it.absence.is_none()) {
        global.initial = global.initial.take().or_else(|| predefined.get(&global.name).cloned());
    }
}

/// In a program without top-level definitions, `NAME=VALUE` adds a parameter to the outermost frame.
fn bind_given_values(program: &mut Program, first_form: usize) -> Result<(), Diagnostic> {
    let Program { tree, given, .. } = program;
    for form in (first_form..tree.forms.len()).filter(|_| !given.is_empty()) {
        let mut node = tree.forms[form].node;
        let span = tree.nodes[node].span;
        if !matches!(tree.nodes[node].kind, Kind::Program { .. }) {
            let kind = Kind::Program { header: None };
            node = tree.add_binder(kind, Tree::NO_LABEL, span, &[], vec![node])?;
            tree.forms[form].node = node;
        }
        for &(symbol, _) in given.iter() {
            let variable = tree.add_parameter(Name { symbol, span: span.before() });
            if let Some(scope) = tree.scope_mut(node) {
                scope.variables.push(variable);
                scope.parameters += 1;
            }
        }
    }
    Ok(())
}

impl Loaded {
    pub fn tree(&self) -> &Tree {
        &self.program.tree
    }

    /// Calls `look` with the results of scope analysis.
    pub fn survey<T>(&self, look: impl FnOnce(Occurrences) -> T) -> T {
        look(Occurrences { tree: self.tree() })
    }

    /// The names of the parameters of the program's header, if it has one.
    pub fn parameters(&self) -> Option<Vec<Symbol>> {
        let tree = self.tree();
        let node = tree.forms.first()?.node;
        let scope = tree
            .scope_of(node)
            .filter(|_| matches!(tree.nodes[node].kind, Kind::Program { header: Some(_) }))?;
        let declared = &scope.variables[..scope.parameters - self.program.given.len()];
        Some(declared.iter().map(|&variable| tree.symbol_of(variable)).collect())
    }

    /// The arguments with their names, as in "n = 4, k = 2".
    pub fn arguments_in_words(&self) -> String {
        let mut parameters = self.parameters().unwrap_or_default().into_iter();
        let binding = |Argument { name, value }: &Argument| {
            let name = name.clone().or_else(|| parameters.next().map(|name| name.to_string()));
            name.map_or(value.clone(), |name| format!("{name} = {value}"))
        };
        self.arguments.iter().map(binding).collect::<Vec<_>>().join(", ")
    }

    /// The scoping, passing and order, as in "static scope" or "dynamic scope, by name".
    pub fn settings_in_words(&self) -> String {
        let scope = if self.program.scoping == Scoping::Static { "static" } else { "dynamic" };
        let passing = if self.program.passing == Passing::Name { ", by name" } else { "" };
        let order =
            if self.tree().options.order == Order::RightToLeft { ", right to left" } else { "" };
        format!("{scope} scope{passing}{order}")
    }
}
