//! The expander: S-expressions → tree, in one pass that resolves each name once.
//!
//! To expand a list, look its head up in the environment (`../environment.rs`):
//!
//! | The head is | Then |
//! |---|---|
//! | A macro | Transcribe the use, and expand the result |
//! | A form | Its parser binds any names, expands its parts, and builds its node |
//! | Something that stepex lacks | Build a node that refuses by name, if the run comes to it |
//! | Anything else | It is a call |
//!
//! Each reference in the tree carries the variable that it means. So the `t` that a macro binds and
//! the `t` that its user wrote stay apart, though they are spelt alike. Only afterwards, and only
//! for printing, does one become `t_1`.
//!
//! | Read first | What it says |
//! |---|---|
//! | `forms.rs`, `families.rs` | What a form is, and the table of all of them |
//! | `expression.rs` | The four cases above |
//! | `names.rs` | Binding a name, and referring to one |
//! | `lets.rs` | Typical parsers. Most other files are more of these |
//! | `bodies.rs` | Why definitions need two passes |
//! | `macros.rs`, `subscripts.rs` | Defining and using macros, and printing their variables |
//! | `modules.rs`, `require.rs`, `provide.rs` | Modules, and the names that pass between them |

mod bodies;
mod breaks;
mod building;
mod checks;
mod conditionals;
mod contracts;
mod control;
mod datatypes;
mod evaluated;
mod expression;
mod families;
mod files;
mod foreign_lists;
mod forms;
mod globals;
mod lets;
mod loops;
mod macros;
mod matches;
mod modules;
mod names;
mod originals;
mod patterns;
mod procedures;
mod provide;
mod quotation;
mod record;
mod require;
mod rewrites;
mod several_values;
mod shorthands;
mod signatures;
mod sllgen;
mod structures;
mod subscripts;
mod suites;
mod teachpacks;
mod templates;

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::dialect::{Dialect, MIT};
use super::environment::{Binding, Environment, ModuleId};
use super::libraries::Export;
use super::sexps;
use crate::lang::Opener;
use crate::lang::sexp::{Item, Sexp};
use crate::syntax::{
    Diagnostic, EvaluatedPiece, FileId, GlobalId, NodeId, Problem, Span, TopLevelKind, Tree,
};
use forms::{Build, Form, Parser, Use, form};
use globals::Globals;
use modules::Module;

pub use checks::is_test;
pub use families::is_keyword;
pub use files::dialect_of_module_form;
pub use names::is_blank;
pub use rewrites::{Rule, RuleReader};

type Read<T = NodeId> = Result<T, Diagnostic>;

/// The module in which stepex's own macros and rewrite rules are written.
const PRELUDE: ModuleId = ModuleId(0);
/// The module of the file that the user opened.
pub const MAIN: ModuleId = ModuleId(1);

/// All that expansion has learnt of a program. The tree keeps it, so that the debugger's
/// expressions and the REPL's phrases are expanded in the program's own scope.
#[derive(Clone, Default)]
pub struct Context {
    pub environment: Environment,
    pub modules: Vec<Module>,
    pub globals: Globals,
    contracts: contracts::Exports,
    pub sllgen: sllgen::Sllgen,
    top_levels: evaluated::TopLevels,
    /// The module in which the names of `templates.rs` have their meanings, once there is one.
    of_templates: Option<ModuleId>,
    /// The procedures that `define-check` and its kin have defined.
    own_checks: HashSet<GlobalId>,
    /// For each node that a form built, the keyword of that form.
    pub keywords: HashMap<NodeId, Export>,
    /// The first mistake for which the language would not run the program, though stepex can.
    pub rejection: Option<Diagnostic>,
    /// The module of each global whose code works on lists, if the program has both kinds of lists.
    list_makers: HashMap<GlobalId, ModuleId>,
    /// The module of each file that has been read, by the file's name.
    files: HashMap<String, ModuleId>,
}

impl Context {
    pub fn of(tree: &Tree) -> Option<&Context> {
        tree.front_end.as_ref()?.downcast_ref()
    }
}

struct Expander {
    tree: Tree,
    context: Context,
    /// The module that is being expanded.
    module: ModuleId,
    /// Opens required files. It is `None` where none can be, as in the debugger's expressions.
    open: Option<Opener>,
    /// How many expressions enclose the one that is being expanded.
    nesting: usize,
    macros: macros::ExpansionLog,
    rebindings: Vec<bodies::Rebinding>,
    subscripts: subscripts::Subscripts,
    /// The files that `load` is reading, outermost first.
    loading: Vec<String>,
    /// The scope of the built-in's rewrite rule that is being read, if any.
    rule: Option<rewrites::RuleScope>,
    /// The parts of the code that `eval` has been given, while that is being read.
    originals: Option<originals::Originals>,
}

/// Adds the forms of a file, and of the files that it requires, to `tree`.
pub fn program(
    dialect: &'static Dialect,
    tree: &mut Tree,
    file: FileId,
    open: &Opener,
) -> Read<()> {
    Expander::resume(dialect, tree, |expander| {
        expander.open = Some(open.clone());
        expander.main_file(file)?;
        expander.announce_foreign_forms(dialect);
        Ok(())
    })
}

/// Reads an expression for the debugger, which may evaluate it in a frame of any module.
pub fn expression(dialect: &'static Dialect, tree: &mut Tree, file: FileId) -> Read {
    let form = sexps::one(dialect.writing, tree.options.case, tree, file)?;
    Expander::resume(dialect, tree, |expander| expander.expression_for_any_frame(&form))
}

/// Reads the code that `eval` has been given, which is the text of `file`.
pub fn evaluated(
    dialect: &'static Dialect,
    tree: &mut Tree,
    file: FileId,
    top_level: (TopLevelKind, u32),
) -> Read<EvaluatedPiece> {
    Expander::resume(dialect, tree, |expander| expander.evaluated(file, top_level))
}

impl Expander {
    fn new(tree: Tree, context: Option<Context>, dialect: &'static Dialect) -> Expander {
        let mut expander = Expander {
            tree,
            context: context.unwrap_or_default(),
            module: MAIN,
            open: None,
            nesting: 0,
            macros: macros::ExpansionLog::default(),
            rebindings: vec![],
            subscripts: subscripts::Subscripts::default(),
            loading: vec![],
            rule: None,
            originals: None,
        };
        if expander.context.modules.is_empty() {
            expander.add_module(&MIT, "the prelude");
            expander.add_module(dialect, "the main file");
        }
        expander
    }

    /// Does `work` in the context that `tree` has kept, if it has one, and keeps the new context.
    fn resume<T>(
        dialect: &'static Dialect,
        tree: &mut Tree,
        work: impl FnOnce(&mut Expander) -> Read<T>,
    ) -> Read<T> {
        let context = tree.front_end.take().and_then(|it| it.downcast().ok());
        let context = context.map(Rc::unwrap_or_clone);
        let mut expander = Expander::new(std::mem::take(tree), context, dialect);
        let result = work(&mut expander);
        expander.name_globals();
        expander.record_expansions();
        *tree = expander.tree;
        tree.front_end = Some(Rc::new(expander.context));
        result
    }

    fn dialect(&self) -> &'static Dialect {
        self.context.modules[self.module].dialect
    }

    /// Notes a mistake that stops the program before it runs, unless the user steps it anyway.
    fn reject(&mut self, mistake: Diagnostic) {
        self.context.rejection.get_or_insert(Diagnostic { problem: Problem::Rejected, ..mistake });
    }

    fn mistake<T>(&self, span: Span, message: impl Into<String>) -> Read<T> {
        Err(self.tree.error(span, message))
    }

    fn lacking<T>(&self, span: Span, what: &str) -> Read<T> {
        Err(self.unsupported(span, what))
    }

    /// The error for a feature that stepex lacks. `what` is a phrase such as "keyword arguments".
    fn unsupported(&self, span: Span, what: &str) -> Diagnostic {
        Diagnostic::unsupported(what).at(&self.tree.sources, span)
    }
}
