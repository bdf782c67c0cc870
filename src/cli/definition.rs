//! The command line's grammar, from which `--help`, the completions and the man page are made.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::{Args, Parser, ValueEnum};

use crate::debugger::{Aspect, Stride};
use crate::diagram::Format;
use crate::handout;
use crate::lang::{LANGUAGES, Options};
use crate::machine::{self, Limits};
use crate::syntax::{Checking, Echo, LetterCase, Order};
use crate::tui::THEME_NAMES;

const EXAMPLES: &str = "\
Examples:
  stepex                                 Begin a program, or choose a recent or a bundled one
  stepex homework.scm                    Step a file; ? lists the keys
  stepex --model subst average.bdx 7 3   Step by substitution, with arguments
  stepex hw.sml tests.sml                Load several files, in order
  stepex homework.scm --try '(fact 3)'   Step a call of your own
  stepex run -e '(sigma i 3 7 i)'        Print a program's value
  stepex trace --json homework.scm       Print every state as JSON
  stepex --batch homework.scm --ex 'break fact' --ex continue --ex 'print n'
  stepex export lesson.scm -o lesson.html
  stepex diagram counter.scm --at 12 -o slide.svg
  stepex handout --model subst average.bdx 7 3 --blank 2-3 -o quiz.tex

Exit status: 0 done; 1 the program failed, or the check said no; 2 wrong usage,
an unreadable file or a syntax error; 3 a limit was reached.";

/// Step a program forward and backward, by substitution or with environments.
#[derive(Parser)]
#[command(name = "stepex", version, after_help = EXAMPLES, max_term_width = 100)]
#[command(
    override_usage = "stepex [OPTIONS] [FILE [ARG]...]\n       stepex <COMMAND> [OPTIONS] ..."
)]
pub struct Cli {
    #[command(subcommand)]
    pub subcommand: Option<Subcommand>,
    #[command(flatten)]
    pub program: ProgramWords,
    #[command(flatten)]
    pub settings: Settings,
    #[command(flatten)]
    pub screen: ScreenSettings,
}

#[derive(clap::Subcommand)]
pub enum Subcommand {
    /// Print the program's output and the value of each top-level expression
    Run {
        #[command(flatten)]
        program: ProgramWords,
        /// In Standard ML, also print each top-level binding with its type
        #[arg(long)]
        echo: bool,
        /// Also list, on standard error, the expressions that the run never evaluates
        #[arg(long)]
        coverage: bool,
    },
    /// Print every step, with its rule and its redex marked
    Trace {
        #[command(flatten)]
        program: ProgramWords,
        #[command(flatten)]
        range: StepRange,
        /// Print one JSON object a state
        #[arg(long)]
        json: bool,
    },
    /// Report free, bound, shadowed and unused variables, and any types; exit 1 if any is free
    Check {
        #[command(flatten)]
        program: ProgramWords,
        /// Print the report as JSON
        #[arg(long)]
        json: bool,
    },
    /// Print the syntax tree, with each node's free variables
    Tree(ProgramWords),
    /// Print each step by which macros are expanded: the use, the rule and the result
    Expand(ProgramWords),
    /// Exit 0 if two programs differ only in the names of bound variables
    Alpha {
        /// The two programs; -e can stand for either
        #[arg(value_name = "FILE", num_args = 0..=2)]
        files: Vec<PathBuf>,
    },
    /// Print the program with one variable renamed; exit 1 if a name would be captured
    #[command(override_usage = "stepex rename [OPTIONS] <FILE> <LINE:COL> <NEW>")]
    Rename {
        /// The file (unless -e is given), where the variable stands, and its new name
        #[arg(value_name = "FILE LINE:COL NEW", num_args = 2..=3, required = true)]
        words: Vec<PathBuf>,
    },
    /// Read, evaluate and print, after running any files; Bindex unless they or --lang say otherwise
    Repl(ProgramWords),
    /// Write the run as one self-contained web page
    Export {
        #[command(flatten)]
        program: ProgramWords,
        #[command(flatten)]
        range: StepRange,
        /// The page to write; - prints it
        #[arg(short, long, value_name = "OUT.html")]
        output: PathBuf,
    },
    /// Print the tree of calls, each with its arguments and its value
    Calls {
        #[command(flatten)]
        program: ProgramWords,
        /// Leave out the calls that are deeper than this; the outermost are at 0
        #[arg(long, value_name = "N")]
        depth: Option<usize>,
        /// Print only the calls of this procedure; it can be given several times
        #[arg(long, value_name = "NAME")]
        only: Vec<String>,
        /// Print one JSON object a call
        #[arg(long)]
        json: bool,
    },
    /// Draw the environment diagram of one step, as text, SVG or TikZ
    Diagram {
        #[command(flatten)]
        program: ProgramWords,
        #[command(flatten)]
        picture: PictureSettings,
    },
    /// Write the derivation for printing, as HTML, LaTeX or Markdown
    Handout {
        #[command(flatten)]
        program: ProgramWords,
        #[command(flatten)]
        range: StepRange,
        #[command(flatten)]
        choices: HandoutSettings,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the man page
    Man,
}

impl Subcommand {
    pub fn steps_a_program(&self) -> bool {
        use Subcommand::{Calls, Diagram, Export, Handout, Run, Trace};
        matches!(
            self,
            Run { .. }
                | Trace { .. }
                | Calls { .. }
                | Diagram { .. }
                | Handout { .. }
                | Export { .. }
        )
    }
}

#[derive(Args)]
pub struct ProgramWords {
    /// A program's file, - for standard input, a link, or the name of a bundled program
    #[arg(allow_negative_numbers = true)]
    pub file: Option<PathBuf>,
    /// A further file to load, an integer for a parameter, or NAME=VALUE for a free variable
    #[arg(value_name = "ARG", allow_negative_numbers = true)]
    pub arguments: Vec<String>,
}

#[derive(Args, Clone, Copy)]
pub struct StepRange {
    /// Start at this step
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub from: u64,
    /// Stop at this step
    #[arg(long, value_name = "N")]
    pub to: Option<u64>,
}

#[derive(Args)]
pub struct PictureSettings {
    /// Draw this step [default: the last]
    #[arg(long, value_name = "N")]
    pub at: Option<u64>,
    /// Leave out a variable, what is in a frame, or the finished frames
    #[arg(long, value_name = "NAME|FRAME|finished")]
    pub hide: Vec<String>,
    /// Leave a value, what is in a frame, or the arrows for a student to fill in
    #[arg(long, value_name = "NAME|FRAME|arrows")]
    pub blank: Vec<String>,
    /// Draw something whole that a large picture would fold or leave out
    #[arg(long, value_name = "NAME|FRAME|all")]
    pub show: Vec<String>,
    /// Draw the boxes and pointers of this value alone
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    pub of: Option<String>,
    /// The format [default: from OUT's extension, else text]
    #[arg(long)]
    pub format: Option<Format>,
    /// The file to write; - prints the picture
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    pub output: PathBuf,
}

#[derive(Args)]
pub struct HandoutSettings {
    /// Show every step, only calls and returns, or only what changes the diagram
    #[arg(long, default_value = "all")]
    stride: StrideName,
    /// Leave these states for a student to fill in, as in 2,5-7
    #[arg(long, value_name = "STEPS", value_delimiter = ',', value_parser = step_or_steps)]
    pub blank: Vec<RangeInclusive<u64>>,
    /// The format [default: from OUT's extension, else markdown]
    #[arg(long)]
    pub format: Option<handout::Format>,
    /// The file to write; - prints the handout
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    pub output: PathBuf,
}

fn step_or_steps(word: &str) -> Result<RangeInclusive<u64>, &'static str> {
    let (first, last) = word.split_once('-').unwrap_or((word, word));
    match (first.trim().parse(), last.trim().parse()) {
        (Ok(first), Ok(last)) if first <= last => Ok(first..=last),
        _ => Err("expected a step, or a range of them such as 5-7"),
    }
}

fn language_names() -> PossibleValuesParser {
    PossibleValuesParser::new(LANGUAGES.iter().map(|language| language.traits().name))
}

#[derive(Args)]
pub struct Settings {
    /// The program's text, in place of FILE
    #[arg(short = 'e', value_name = "TEXT", global = true, allow_hyphen_values = true)]
    pub text: Vec<String>,
    /// The language [default: from the extension, else from the text]
    #[arg(long, global = true, ignore_case = true, value_parser = language_names())]
    pub lang: Option<String>,
    /// Step with environments or by substitution [default: env]
    #[arg(long, global = true)]
    model: Option<ModelName>,
    /// Hang a call's frame from the procedure's frame or from the caller's [default: static]
    #[arg(long, global = true)]
    scope: Option<ScopeName>,
    /// Bind arguments to values or to unevaluated expressions [default: value]
    #[arg(long, global = true)]
    pass: Option<PassName>,
    /// Evaluate Scheme's operands from the left, or from the right as MIT Scheme does [default: left]
    #[arg(long, global = true)]
    order: Option<OrderName>,
    /// Run the program unseen, and then step this expression
    #[arg(long = "try", global = true, value_name = "EXPR", allow_hyphen_values = true)]
    pub tried: Option<String>,
    /// Draw other random numbers [default: 1]
    #[arg(long, global = true, value_name = "N")]
    seed: Option<u64>,
    /// Give the program this file as its standard input
    #[arg(long, global = true, value_name = "FILE")]
    pub input: Option<PathBuf>,
    /// Give a world these events, one a line: tick [N], key NAME, release NAME or mouse X Y KIND
    #[arg(long, global = true, value_name = "FILE")]
    pub events: Option<PathBuf>,
    /// Close a world after this many ticks [default: 1000, if it is given no events]
    #[arg(long, global = true, value_name = "N")]
    pub ticks: Option<u64>,
    /// Read a Scheme file that has no header without regard to letter case
    #[arg(long, global = true)]
    fold_case: bool,
    /// Step a program that its language would not start, as for a type error or an undefined name
    #[arg(long, global = true)]
    unchecked: bool,
    /// The most steps; 0 lifts the limit [default: 1000000000; trace 100000; export 10000]
    #[arg(long, global = true, value_name = "N")]
    max_steps: Option<u64>,
    /// The most memory that the program may use; 0 means all that the machine can give
    #[arg(long, global = true, value_name = "MIB", default_value_t = 1024)]
    max_memory: usize,
    /// The most that the program may print; 0 lifts the limit
    #[arg(long, global = true, value_name = "MIB", default_value_t = Limits::default().output >> 20)]
    max_output: usize,
}

#[derive(Args)]
#[command(next_help_heading = "Debugger")]
pub struct ScreenSettings {
    /// Run a debugger command at the start
    #[arg(long, value_name = "COMMAND")]
    pub ex: Vec<String>,
    /// Run the debugger commands in a file at the start
    #[arg(short = 'x', value_name = "SCRIPT")]
    pub script: Vec<PathBuf>,
    /// Print the commands' results and open no screen
    #[arg(long)]
    pub batch: bool,
    /// Ask for each value before it is shown
    #[arg(long)]
    pub predict: bool,
    /// Step two runs side by side that differ in this option
    #[arg(long, value_name = "OPTION")]
    compare: Option<AspectName>,
    /// The colours
    #[arg(long, default_value = THEME_NAMES[0], value_parser = THEME_NAMES)]
    pub theme: String,
    /// Draw with ASCII characters only
    #[arg(long)]
    pub ascii: bool,
    /// The address of stepex's web page, for the links that `share` gives
    #[arg(long, value_name = "URL")]
    pub base: Option<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum ModelName {
    Env,
    Subst,
}

#[derive(Clone, Copy, ValueEnum)]
enum ScopeName {
    Static,
    Dynamic,
}

#[derive(Clone, Copy, ValueEnum)]
enum PassName {
    Value,
    Name,
}

#[derive(Clone, Copy, ValueEnum)]
enum OrderName {
    Left,
    Right,
}

#[derive(Clone, Copy, ValueEnum)]
enum StrideName {
    All,
    Calls,
    Changes,
}

#[derive(Clone, Copy, ValueEnum)]
enum AspectName {
    Scope,
    Pass,
    Order,
}

impl Settings {
    pub fn model(&self) -> machine::Model {
        self.model_or(machine::Model::Env)
    }

    pub fn model_or(&self, unless_given: machine::Model) -> machine::Model {
        match self.model {
            Some(ModelName::Env) => machine::Model::Env,
            Some(ModelName::Subst) => machine::Model::Subst,
            None => unless_given,
        }
    }

    pub fn has_step_limit(&self) -> bool {
        self.max_steps.is_some()
    }

    /// What `--max-steps` makes of a limit that is `default` without it.
    pub fn step_limit(&self, default: u64) -> u64 {
        match self.max_steps {
            Some(0) => u64::MAX,
            given => given.unwrap_or(default),
        }
    }

    pub fn options(&self) -> Options {
        self.options_over(Options::default())
    }

    /// The options that were given, and those of `base` where none was.
    pub fn options_over(&self, base: Options) -> Options {
        let bytes = |mib: usize| if mib == 0 { usize::MAX } else { mib.saturating_mul(1 << 20) };
        Options {
            scoping: match self.scope {
                Some(ScopeName::Static) => machine::Scoping::Static,
                Some(ScopeName::Dynamic) => machine::Scoping::Dynamic,
                None => base.scoping,
            },
            passing: match self.pass {
                Some(PassName::Value) => Some(machine::Passing::Value),
                Some(PassName::Name) => Some(machine::Passing::Name),
                None => base.passing,
            },
            order: match self.order {
                Some(OrderName::Left) => Order::LeftToRight,
                Some(OrderName::Right) => Order::RightToLeft,
                None => base.order,
            },
            case: if self.fold_case { LetterCase::Folded } else { base.case },
            checking: if self.unchecked { Checking::Unchecked } else { base.checking },
            echo: Echo::Silent,
            seed: self.seed.or(base.seed),
            limits: Limits {
                steps: self.step_limit(Limits::default().steps),
                model: self.model(),
                bytes: bytes(self.max_memory).min(crate::memory::ceiling()),
                output: bytes(self.max_output),
                ..Limits::default()
            },
        }
    }
}

impl ScreenSettings {
    pub fn compare(&self) -> Option<Aspect> {
        self.compare.map(|aspect| match aspect {
            AspectName::Scope => Aspect::Scope,
            AspectName::Pass => Aspect::Pass,
            AspectName::Order => Aspect::Order,
        })
    }
}

impl HandoutSettings {
    pub fn stride(&self) -> Stride {
        match self.stride {
            StrideName::All => Stride::All,
            StrideName::Calls => Stride::Calls,
            StrideName::Changes => Stride::Changes,
        }
    }
}

impl StepRange {
    /// The last step to show, however long the run is.
    pub fn last(self) -> Result<u64, super::CliError> {
        let last = Some(self.to.unwrap_or(u64::MAX)).filter(|&last| last >= self.from);
        last.ok_or_else(|| super::console::wrong_usage("--to must not be before --from"))
    }

    /// The limits for a run of which at most `most` steps from `from` on are to be shown.
    pub fn limits(self, limits: Limits, most: u64) -> Result<Limits, super::CliError> {
        self.last()?;
        let steps = self.from.saturating_add(most).min(most.max(Limits::default().steps));
        Ok(Limits { steps, ..limits })
    }
}
