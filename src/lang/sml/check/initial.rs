//! The static basis that every program starts from, made by checking the Basis's own declarations.

use std::cell::OnceCell;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;

use super::sights::ScopeIndex;
use super::{Check, Checker, Environment, StaticBasis, Value};
use crate::lang::sml::meaning::{Basis, Member};
use crate::lang::sml::parse::ast::{TypeHead, tuple};
use crate::lang::sml::parse::{Fixities, Parser};
use crate::lang::sml::shapes;
use crate::lang::sml::spelling::Spellings;
use crate::lang::sml::types::{Constraint, Equality, Form, GENERIC, Tycon, Types, Unknown};
use crate::syntax::{Diagnostic, FileId, Name, RecordType, SourceFile, Span, Symbol, Tree};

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
}

fn of_basis(basis: Basis) -> Check<Start> {
    let mut known = StaticBasis {
        fixities: Fixities::default(),
        spellings: Spellings::default(),
        carried_types: HashMap::new(),
        constructor_names: HashSet::new(),
        type_names: HashSet::new(),
        unbound: None,
        datatypes: BTreeMap::new(),
        echoed: vec![],
        types: Types::new(),
        basis: Rc::default(),
        top: Environment::default(),
        sights: ScopeIndex::default(),
        namespaces: 0,
        copies: 0,
        copy_of_form: vec![],
        is_being_made: true,
    };
    let mut tree = Tree::default();
    let prelude = tree.sources.add(SourceFile::new("Basis", basis.prelude));
    let declarations = Parser::new(&mut tree, prelude, Fixities::default())?.declarations()?;
    let mut checker = Checker::new(&mut tree, &mut known);
    checker.declare_primitive_types(prelude);
    checker.declarations(&declarations)?;
    checker.declare_builtins(basis.members, basis.postlude)?;
    checker.declare_lacking(basis.lacking);
    if let Some(error) = checker.findings.error {
        return Err(Diagnostic::internal(&format!("in the Basis, {}", error.message)));
    }
    let pair: Vec<_> = tuple([(); 2]).into_iter().map(|(label, ())| label).collect();
    shapes::add_record(&mut tree, &pair, Span::new(prelude, 0..0))?;

    // The places in the Basis's own text would mean nothing in a program's.
    known.types.forget_origins();
    let basis = Rc::new(std::mem::take(&mut known.top));
    let known = StaticBasis { basis, sights: ScopeIndex::default(), is_being_made: false, ..known };
    Ok((known, tree.records))
}

impl Checker<'_> {
    /// Declares the types that have no constructors. The prelude declares the others.
    fn declare_primitive_types(&mut self, file: FileId) {
        let plain = ["int", "real", "char", "string", "exn"].map(|name| (name, vec![]));
        let containers = ["vector", "array"].map(|name| (name, vec![Symbol::new("'a")]));
        for (name, parameters) in plain.into_iter().chain(containers) {
            let name = Name { symbol: Symbol::new(name), span: Span::new(file, 0..0) };
            let head = TypeHead { parameters, name: name.into() };
            let type_name = self.new_type(&head, Equality::OfParts, false);
            self.innermost().types.insert(name.symbol, type_name);
        }
    }

    fn declare_builtins(&mut self, members: Vec<Member>, postlude: &str) -> Check<()> {
        const NUMBERS: &[Tycon] = &[Tycon::INT, Tycon::REAL];
        const ORDERED: &[Tycon] = &[Tycon::INT, Tycon::REAL, Tycon::STRING, Tycon::CHAR];
        for (name, tycons) in [("'number", NUMBERS), ("'ordered", ORDERED)] {
            let constraint = Constraint::OneOf(tycons);
            let unknown = Unknown { level: GENERIC, needs_equality: false, constraint };
            self.type_variables
                .push((Symbol::new(name), self.statics.types.add(Form::Unknown(unknown), None)));
        }
        for name in ["'a", "'b", "'c", "''a"].map(Symbol::new) {
            let variable = self.type_variable(name, GENERIC);
            self.type_variables.push((name, variable));
        }
        let all_types: Vec<_> = members.iter().map(|member| member.written_type).collect();
        let file = self.tree.sources.add(SourceFile::new("Basis", all_types.join(";")));
        let written =
            Parser::new(self.tree, file, Fixities::default())?.all(Parser::written_type)?;
        for (member, written) in members.into_iter().zip(written) {
            let value = Value { scheme: self.written(&written)?, meaning: member.meaning };
            let (home, name) = self.home_in_basis(member.name);
            home.values.insert(name, value);
        }
        let file = self.tree.sources.add(SourceFile::new("Basis", postlude));
        let declarations = Parser::new(self.tree, file, Fixities::default())?.declarations()?;
        self.declarations(&declarations)
    }

    fn declare_lacking(&mut self, names: Vec<String>) {
        for full_name in names {
            let (home, name) = self.home_in_basis(&full_name);
            home.lacking.insert(name, Symbol::new(&full_name));
        }
    }

    /// The environment that a name such as `List.map` belongs in, and its short name there.
    fn home_in_basis(&mut self, full_name: &str) -> (&mut Environment, Symbol) {
        let top = &mut self.statics.top;
        let Some((structure, name)) = full_name.rsplit_once('.') else {
            return (top, Symbol::new(full_name));
        };
        let structure = top.structures.entry(Symbol::new(structure)).or_default();
        (Rc::make_mut(structure), Symbol::new(name))
    }
}
