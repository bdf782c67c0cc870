//! Scheme text → tree.

mod binding;
mod building;
mod checks;
mod control;
mod datatypes;
mod expanding;
mod expression;
mod imports;
mod lacking;
mod loops;
mod matches;
mod modules;
mod patterns;
mod procedures;
mod quotation;
mod record;
mod rewrites;
mod several_values;
mod shorthands;
mod skimming;
mod structures;
mod suites;
mod top_level;

use std::collections::HashMap;

pub use checks::is_test;
pub use control::shape_of;
pub use loops::is_loop;
pub use matches::shape_of_match;
pub use procedures::is_argument_keyword;
pub use rewrites::add_rewrites;
pub use skimming::ellipsis;
pub use structures::{Field, Mutability, structure_procedures};
pub use top_level::program;

use super::dialect::Dialect;
use super::macros::Expander;
use super::names::Names;
use super::{header, sexps};
use crate::lang::sexp::Sexp;
use crate::syntax::*;

type Read<T = NodeId> = Result<T, Diagnostic>;

pub fn expression(dialect: &Dialect, tree: &mut Tree, file: FileId) -> Read {
    let form = sexps::one(dialect.writing, tree.case, tree, file)?;
    let mut reader = Reader::new(dialect, tree);
    reader.recall_macros()?;
    // The frame is not known yet, so any variable of the program may be in scope.
    reader.in_scope =
        reader.tree.variables.iter().map(|variable| (variable.name.symbol, 1)).collect();
    match reader.expanded(&form)?.as_deref() {
        None => reader.expression(&form),
        Some([expanded]) => reader.expression(expanded),
        Some(_) => {
            Err(reader.tree.error(form.span, "expected an expression, but this defines a macro"))
        }
    }
}

fn forms(dialect: &Dialect, tree: &Tree, file: FileId) -> Read<Vec<Sexp>> {
    sexps::all(dialect.writing, case_at_start(dialect, tree, file)?, tree, file)
}

fn case_at_start(dialect: &Dialect, tree: &Tree, file: FileId) -> Read<LetterCase> {
    let own = header::of(tree.sources.file(file))?.map_or(dialect.case, |header| header.case);
    Ok(if own == LetterCase::Folded { own } else { tree.case })
}

struct Reader<'a> {
    /// That of the file being read.
    dialect: &'a Dialect,
    /// That of the main file, which decides what the built-ins mean.
    main_dialect: &'a Dialect,
    names: Names,
    expander: Expander,
    /// The program's own macros of kinds that stepex lacks, each with the keyword that defines it.
    macros: HashMap<Symbol, &'static str>,
    tree: &'a mut Tree,
    /// How many binders of each name are in force. A variable hides a keyword.
    in_scope: SymbolMap<usize>,
    /// How many variables that no one wrote have been given a name.
    names_made: usize,
    open_test_cases: usize,
    /// Present while the rewrite rules of the built-ins are read.
    rule: Option<rewrites::RuleScope>,
}

impl<'a> Reader<'a> {
    fn new(dialect: &'a Dialect, tree: &'a mut Tree) -> Self {
        let defined = tree.globals.iter().filter(|global| global.definition.is_some());
        let in_scope = defined.map(|global| (global.name, 1)).collect();
        Reader {
            dialect,
            main_dialect: dialect,
            names: Names::of(dialect, tree),
            expander: Expander::default(),
            macros: HashMap::new(),
            tree,
            in_scope,
            names_made: 0,
            open_test_cases: 0,
            rule: None,
        }
    }

    fn import(&mut self, import: Import) {
        self.tree.imports.push(import);
        self.names = Names::of(self.main_dialect, self.tree);
    }

    fn remark(&mut self, words: &str) {
        let remarks = &mut self.tree.remarks;
        if remarks.iter().all(|remark| remark != words) {
            remarks.push(words.into());
        }
    }

    /// The text of a word that means what it does in the program's language, or nothing.
    fn keyword(&self, form: &Sexp) -> &'static str {
        let word = self.unhidden_word(form);
        if self.names.meaning(word).is_some() { word } else { "" }
    }

    /// The text of a word that no variable hides, or nothing.
    fn unhidden_word(&self, form: &Sexp) -> &'static str {
        let is_hidden =
            |name: &Name| self.in_scope.get(name.symbol).is_some_and(|&count| count > 0);
        form.name().filter(|name| !is_hidden(name)).map_or("", |name| name.symbol.as_str())
    }

    /// The keyword that a list starts with, and its other items.
    fn split<'s>(&self, form: &'s Sexp) -> (&'static str, &'s [Sexp]) {
        match form.list() {
            Some([head, rest @ ..]) => (self.keyword(head), rest),
            _ => ("", &[]),
        }
    }

    fn declare(&mut self, names: &[Name]) {
        names
            .iter()
            .for_each(|name| *self.in_scope.entry(name.symbol).get_or_insert_default() += 1);
    }

    fn forget(&mut self, names: &[Name]) {
        names.iter().for_each(|name| *self.in_scope.entry(name.symbol).get_or_insert(1) -= 1);
    }

    fn with_names<T>(
        &mut self,
        names: &[Name],
        read: impl FnOnce(&mut Self) -> Read<T>,
    ) -> Read<T> {
        self.declare(names);
        let result = read(self);
        self.forget(names);
        result
    }

    fn name(&self, form: &Sexp) -> Read<Name> {
        form.name().ok_or_else(|| self.tree.error(form.span, "expected a name"))
    }

    fn malformed(&self, form: &Sexp, shape: &str) -> Diagnostic {
        self.tree.error(form.span, format!("malformed {}: expected {shape}", form.head()))
    }
}
