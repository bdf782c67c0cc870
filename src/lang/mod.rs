//! The languages. Each is a folder that reads text into the shared tree, prints terms back, and
//! lists its built-ins. The files beside them are what the folders share.

mod bindex;
mod choices;
mod comments;
mod detect;
mod eopl;
mod hofl;
mod integers;
mod intex;
mod layout;
mod load;
mod ml;
mod notes;
mod recipe;
mod records;
pub mod rename;
pub mod scheme;
mod sexp;
mod sml;
mod suspects;
mod term;
mod token;
mod token_stream;

use std::rc::Rc;

use foldhash::HashMap;

use crate::machine::{
    Builtin, Cells, Heap, Inspector, ListNotation, Notation, Pair, Program, ShortCircuit, Truth,
    Value,
};
use crate::picture::Exhibit;
use crate::syntax::{Datum, Diagnostic, FileId, Kind, NodeId, SourceFile, Symbol, Tree};

pub use choices::{CHOICES, Choice, Title};
pub use detect::{detect, from_text};
pub use integers::decimal;
pub use layout::{Bracket, Marked, Printer};
pub use load::{Argument, InputSource, Loaded, Loader, Options};
pub use notes::{Note, notes};
pub use recipe::{Ingredient, Instruction, Recipe, Word};
pub use term::{Form, Mark, Term, TermKind, Text};
pub use token::{Token, TokenKind};

/// Every language, in the order in which they are offered.
pub const LANGUAGES: &[&dyn Language] =
    &[&bindex::Bindex, &hofl::Hofl, &scheme::MIT, &sml::Sml, &ml::Ml, &eopl::Eopl];

pub fn named(name: &str) -> Option<&'static dyn Language> {
    LANGUAGES.iter().copied().find(|language| language.traits().name == name)
}

/// The facts about a language that the rest of stepex needs.
pub struct Traits {
    pub name: &'static str,
    /// How the list of examples heads its programs.
    pub title: &'static str,
    pub extensions: &'static [&'static str],
    pub outermost_frame: &'static str,
    /// Whether brackets alone decide how a line is indented.
    pub is_bracketed: bool,
    pub truth: Truth,
    pub lists: ListNotation,
    pub definitions: Definitions,
    /// Whether `run` refuses a program with free variables.
    pub must_be_closed: bool,
    /// Whether dynamic scope brings passing by name with it.
    pub is_dynamic_scope_lazy: bool,
    /// How the read-eval-print loop writes the sign of a negative result.
    pub repl_minus: char,
}

const ONLY_BOOLEANS: Truth = Truth {
    of_other: |_| None,
    expected: "true or false",
    short_circuit: ShortCircuit::GivesBoolean,
    ..Truth::ONLY_FALSE
};

/// How top-level definitions see each other.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Definitions {
    /// The language has none.
    None,
    /// Each sees those before it.
    InOrder,
    Mutual,
}

/// Where a definition stands among those before a term.
#[derive(Clone, Copy)]
pub struct ListPlace {
    pub is_first: bool,
    pub is_last: bool,
}

#[derive(Default)]
pub struct Library {
    pub builtins: Vec<Builtin>,
    pub predefined: HashMap<Symbol, Datum>,
}

/// Reads the file that `from` names as `path`.
pub type Opener = Rc<dyn Fn(&SourceFile, &str) -> Result<Rc<SourceFile>, Diagnostic>>;

pub trait Language: Reader + TermNotation + DataNotation {
    fn traits(&self) -> &Traits;

    fn title(&self) -> &'static str {
        self.traits().title
    }

    /// The variant of this language that a file's header asks for.
    fn dialect(&self, _text: &str) -> Option<&'static dyn Language> {
        None
    }
}

/// How a language turns text into a program.
pub trait Reader {
    /// Adds what the language can suggest to the error that has stopped a program from loading.
    fn advise(&self, _: &Loader, error: Diagnostic) -> Diagnostic {
        error
    }

    /// Whether `(#name r)` is an expression.
    fn has_selectors(&self) -> bool {
        false
    }

    /// Whether an implementation of the language may evaluate operands in any order.
    fn leaves_order_open(&self) -> bool {
        false
    }

    /// Whether the language's courses draw a `let` as the call of a `lambda`.
    fn defines_let_by_lambda(&self) -> bool {
        false
    }

    /// Whether some implementations of the language would take `Total` for `total`.
    fn may_rely_on_folded_case(&self) -> bool {
        false
    }

    /// Splits any text, even a broken one, into tokens and comments.
    fn tokens(&self, text: &str) -> Vec<Token>;

    /// Adds a file's top-level forms to `tree`.
    fn read(&'static self, tree: &mut Tree, file: FileId, open: &Opener) -> Result<(), Diagnostic>;

    /// The built-ins that every program has.
    fn library(&self) -> Library {
        Library::default()
    }

    /// Makes the further built-ins that are needed by the text which has just been read.
    fn link(&self, program: &mut Program) -> Result<(), Diagnostic> {
        records::add_procedures(program);
        Ok(())
    }

    /// Fails if the language would refuse to run a program that it can read.
    fn enforce_restrictions(&self, _program: &mut Program) -> Result<(), Diagnostic> {
        Ok(())
    }

    /// Reads a file that holds one expression, such as a breakpoint's condition.
    fn read_expression(&'static self, tree: &mut Tree, file: FileId) -> Result<NodeId, Diagnostic>;
}

/// How a language prints the terms of a run.
pub trait TermNotation {
    fn print(&self, program: &Program, term: &Term, out: &mut Printer);

    /// Prints one of a list of definitions, so that all of them and a term make a program.
    fn print_definition(&self, program: &Program, term: &Term, _: ListPlace, out: &mut Printer) {
        self.print(program, term, out);
    }

    /// The form that gives a built-in another name, if a definition cannot.
    fn import_as(&self, _: &Builtin, _alias: &str) -> Option<String> {
        None
    }

    /// A qualified or subscripted name, in a form that a definition can have.
    fn definable_name(&self, name: Text) -> Text {
        name
    }

    /// The sentence for applying a built-in that is a piece of syntax. `show` puts values in words.
    fn sentence_for(
        &self,
        _builtin: &str,
        _arguments: &[Value],
        _show: &dyn Fn(&[Value]) -> String,
    ) -> Option<String> {
        None
    }

    /// The name of a built-in.
    fn word_for(&self, _: Word) -> Option<&'static str> {
        None
    }

    /// The words that such a literal relies on and that a variable could hide.
    fn literal_keywords(&self, _value: Value) -> &'static [&'static str] {
        &[]
    }

    /// The words that print a form and that a variable could hide. The first is the form's name.
    /// The words of other forms, which its steps lead to, are not among them.
    fn keywords(&self, _kind: Kind) -> &'static [&'static str] {
        &[]
    }
}

/// How a language writes and draws its data. The defaults suit one that has only numbers and lists.
pub trait DataNotation: Notation {
    /// A value as a literal expression.
    fn literal(&self, inspector: Inspector, value: Value, limit: usize) -> String {
        self.write(inspector, value, limit)
    }

    /// Any data as the argument of a call, as nearly as the language can write it.
    fn argument(&self, inspector: Inspector, value: Value, limit: usize) -> String {
        self.literal(inspector, value, limit)
    }

    /// At most `most` entries of a table, each a pair of a key and a value, and how many it has in
    /// all. Nothing, if its values do not matter.
    fn entries_of_table(
        &self,
        _: &Heap,
        _table: Value,
        _most: usize,
    ) -> Option<(Vec<Pair>, usize)> {
        None
    }

    /// How to make a string that is no literal, a table or a `Value::Object`, if any program could.
    /// A table's recipe has at most `most_entries` of its entries.
    fn recipe(&self, _: Inspector, _value: Value, _most_entries: usize) -> Option<Recipe> {
        None
    }

    /// The cells that a diagram draws for a record, if they are not its own fields.
    fn drawn_parts(&self, _: Inspector, _record: Value) -> Option<Cells> {
        None
    }

    /// Whether any value of a program may be an image.
    fn makes_images(&self, _: &Tree) -> bool {
        false
    }

    /// The picture of a value that is an image.
    fn exhibit(&self, _: Inspector, _value: Value) -> Option<Exhibit> {
        None
    }

    /// How to put `content` in one cell of a pair, a vector or a box.
    fn assignment(
        &self,
        _: &Tree,
        _holder: Value,
        _index: u32,
        _content: Value,
    ) -> Option<Instruction> {
        None
    }
}
