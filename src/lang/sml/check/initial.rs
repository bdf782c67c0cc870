//! The static basis that every program starts from, made by checking the Basis's own declarations.
//!
//! Its types are declared at once. A structure's values wait until a text names that structure,
//! since most programs need few of them.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::sights::ScopeIndex;
use super::{Check, Checker, Environment, StaticBasis, Value};
use crate::lang::sml::meaning::{Basis, Member};
use crate::lang::sml::parse::ast::TypeHead;
use crate::lang::sml::parse::{Fixities, Mentions, ModuleKind, Parser};
use crate::lang::sml::shapes;
use crate::lang::sml::spelling::Spellings;
use crate::lang::sml::types::{Constraint, Equality, Form, GENERIC, Tycon, Types, Unknown};
use crate::syntax::{Diagnostic, FileId, Name, RecordType, SourceFile, Span, Symbol, Tree};

const ORD_KEY: &str =
    "signature ORD_KEY = sig type ord_key val compare : ord_key * ord_key -> order end";

/// What is known before any program, and the record types that the Basis declares.
type Start = (StaticBasis, Vec<RecordType>);

thread_local!(static START: OnceCell<Check<Start>> = const { OnceCell::new() });

impl StaticBasis {
    /// The checker's state after the forms of `tree`. A new tree is given the Basis's record types.
    pub fn to_go_on_with(tree: &mut Tree, basis: fn() -> Basis) -> Check<StaticBasis> {
        if let Some(known) = StaticBasis::of(tree) {
            return Ok(known.clone());
        }
        let (known, records) =
            START.with(|start| start.get_or_init(|| of_basis(basis())).clone())?;
        tree.records = records;
        Ok(known)
    }

    /// Declares the parts of the Basis that a text of `tree` names, and that are not declared yet.
    pub fn declare_needed(&mut self, tree: &mut Tree, mentions: &Mentions) -> Check<()> {
        let mut members = vec![];
        for &(kind, name) in mentions.all.keys() {
            if kind == ModuleKind::Structure && !self.structures_declared.contains(&name) {
                self.structures_declared.push(name);
                members.extend((self.members)(name));
            }
        }
        if !members.is_empty() {
            let start = self.types.mark();
            self.in_basis(&mut Tree::default(), |checker| checker.declare_members(members))?;
            self.types.forget_origins(start);
        }
        if mentions.all.contains_key(&(ModuleKind::Signature, "ORD_KEY")) {
            // Errors point into a signature's text, so that must be among the program's sources.
            let file = tree.sources.add_once(SourceFile::new("Basis", ORD_KEY));
            let declarations = Parser::new(tree, file, Fixities::default())?.declarations()?;
            self.in_basis(tree, |checker| checker.declarations(&declarations))?;
        }
        Ok(())
    }

    /// Runs `check` with the Basis as the top level, so that what it declares is added there.
    fn in_basis(
        &mut self,
        tree: &mut Tree,
        check: impl FnOnce(&mut Checker) -> Check<()>,
    ) -> Check<()> {
        let basis = Rc::unwrap_or_clone(std::mem::take(&mut self.basis));
        let (top, sights) =
            (std::mem::replace(&mut self.top, basis), std::mem::take(&mut self.sights));
        let mut checker = Checker::new(tree, self);
        check(&mut checker)?;
        checker.require_no_error()?;
        (self.basis, self.sights) = (std::mem::replace(&mut self.top, top).into(), sights);
        Ok(())
    }
}

fn of_basis(basis: Basis) -> Check<Start> {
    let mut known = StaticBasis {
        fixities: Fixities::default(),
        spellings: Spellings::default(),
        carried_types: HashMap::default(),
        constructor_names: HashSet::default(),
        type_names: HashSet::default(),
        unbound: None,
        datatypes: BTreeMap::new(),
        echoed: vec![],
        types: Types::new(),
        basis: Rc::default(),
        members: basis.members,
        structures_declared: vec![],
        top: Environment::default(),
        sights: ScopeIndex::default(),
        namespaces: 0,
        copies: 0,
        copy_of_form: vec![],
        is_being_made: true,
    };
    let (mut tree, start) = (Tree::default(), known.types.mark());
    let prelude = tree.sources.add(SourceFile::new("Basis", basis.prelude));
    let declarations = Parser::new(&mut tree, prelude, Fixities::default())?.declarations()?;
    let mut checker = Checker::new(&mut tree, &mut known);
    checker.declare_primitive_types(prelude);
    checker.declarations(&declarations)?;
    checker.declare_members((basis.members)(""))?;
    checker.declare_untyped(basis.untyped);
    checker.require_no_error()?;
    // Native code makes values of these record types.
    for labels in ["1 2", "1 2 3", "cause function name"] {
        let labels = Vec::from_iter(labels.split(' ').map(Symbol::new));
        shapes::add_record(&mut tree, &labels, Span::new(prelude, 0..0))?;
    }

    // The places in the Basis's own text would mean nothing in a program's.
    known.types.forget_origins(start);
    let basis = Rc::new(std::mem::take(&mut known.top));
    let known = StaticBasis { basis, sights: ScopeIndex::default(), is_being_made: false, ..known };
    Ok((known, tree.records))
}

impl Checker<'_> {
    /// Declares the types that have no constructors. The prelude declares the others.
    fn declare_primitive_types(&mut self, file: FileId) {
        let plain = ["int", "real", "char", "string", "exn", "word"].map(|name| (name, vec![]));
        let containers = ["vector", "array"].map(|name| (name, vec![Symbol::new("'a")]));
        for (name, parameters) in plain.into_iter().chain(containers) {
            let name = Name { symbol: Symbol::new(name), span: Span::new(file, 0..0) };
            let head = TypeHead { parameters, name: name.into() };
            let type_name = self.new_type(&head, Equality::OfParts, false);
            self.innermost().types.insert(name.symbol, type_name);
        }
    }

    fn require_no_error(&self) -> Check<()> {
        let Some(error) = &self.findings.error else { return Ok(()) };
        Err(Diagnostic::internal(&format!("in the Basis, {}", error.message)))
    }

    fn declare_members(&mut self, members: Vec<Member>) -> Check<()> {
        static ORDERED: [Tycon; 5] =
            [Tycon::INT, Tycon::WORD, Tycon::REAL, Tycon::STRING, Tycon::CHAR];
        for (name, count) in [("'whole", 2), ("'number", 3), ("'ordered", 5)] {
            let constraint = Constraint::OneOf(&ORDERED[..count]);
            let unknown = Unknown { level: GENERIC, needs_equality: false, constraint };
            self.type_variables
                .push((Symbol::new(name), self.statics.types.add(Form::Unknown(unknown), None)));
        }
        for name in ["'a", "'b", "'c", "'d", "''a"].map(Symbol::new) {
            let variable = self.type_variable(name, GENERIC);
            self.type_variables.push((name, variable));
        }
        let all_types: Vec<_> = members.iter().map(|member| member.written_type).collect();
        let file = self.tree.sources.add(SourceFile::new("Basis", all_types.join(";")));
        let written =
            Parser::new(self.tree, file, Fixities::default())?.all(Parser::written_type)?;
        for (member, written) in members.into_iter().zip(written) {
            let types = match member.is_type_relative {
                true => self.home_in_basis(&member.name).0.types.clone(),
                false => HashMap::default(),
            };
            self.scopes.push(Environment { types, ..Environment::default() });
            let value = Value { scheme: self.written(&written)?, meaning: member.meaning };
            self.scopes.pop();
            let (home, name) = self.home_in_basis(&member.name);
            home.values.insert(name, value);
        }
        Ok(())
    }

    fn declare_untyped(&mut self, names: &str) {
        for full_name in names.split_whitespace() {
            let (home, name) = self.home_in_basis(full_name);
            home.lacking.insert(name, Symbol::new(full_name));
        }
    }

    /// The environment that a name such as `OS.Path.dir` belongs in, and its short name there.
    fn home_in_basis(&mut self, full_name: &str) -> (&mut Environment, Symbol) {
        let (path, name) = full_name.rsplit_once('.').unwrap_or(("", full_name));
        let home = path.split_terminator('.').fold(&mut self.statics.top, |outer, structure| {
            Rc::make_mut(outer.structures.entry(Symbol::new(structure)).or_default())
        });
        (home, Symbol::new(name))
    }
}
