//! What terms need to know of types, which the tree does not have.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::{Checker, Environment, StaticBasis, TypeName, Value};
use crate::lang::sml::meaning::{Constructor, Representation};
use crate::lang::sml::spelling::numbered;
use crate::lang::sml::types::{Form, InTerms, Naming, Tycon, Type, TypePrinter};
use crate::syntax::{Datum, Symbol};

/// A declaration of constructors, at any depth of the program, that terms have to repeat.
pub enum Declared {
    Datatypes(Vec<TypeName>),
    Exception(Value),
}

impl Declared {
    fn constructors(&self) -> Vec<&Rc<Constructor>> {
        match self {
            Declared::Datatypes(all) => {
                let values = all.iter().flat_map(|datatype| &*datatype.constructors);
                values.filter_map(|(_, value)| value.meaning.constructor()).collect()
            }
            Declared::Exception(value) => Vec::from_iter(value.meaning.constructor()),
        }
    }
}

/// `name`, or else the first numbered spelling of it that is free. `next` has, for each name, the
/// number to try next.
fn free_spelling(
    name: Symbol,
    next: &mut HashMap<Symbol, usize>,
    is_taken: impl Fn(Symbol) -> bool,
) -> Symbol {
    let mut spelling = name;
    while is_taken(spelling) {
        let number = next.entry(name).or_insert(1);
        spelling = numbered(name, *number);
        *number += 1;
    }
    spelling
}

impl Checker<'_> {
    /// Keeps the annotations without which a term's `#1 p` has no type, or `x + x` is for integers.
    pub(super) fn keep_needed_annotations(&mut self) {
        let types = &self.statics.types;
        let decides = |&part: &Type| match types.form(part) {
            Form::Applied(tycon, _) => [Tycon::REAL, Tycon::STRING, Tycon::CHAR].contains(&tycon),
            other => matches!(other, Form::Record(row) if !row.is_empty()),
        };
        let is_nameless = |&part: &Type| {
            types.tycon(part).is_some_and(|tycon| types.facts(tycon).name.as_str().starts_with('?'))
        };
        for (site, written) in self.annotations.drain(..) {
            let Ok(parts) = types.descendants(written) else { continue };
            if parts.iter().any(decides) && !parts.iter().any(is_nameless) {
                let words = TypePrinter::new(types, Naming::Terms).of(written);
                self.findings.annotations.insert(site, words);
            }
        }
    }

    /// Chooses a datatype's name in terms. Of several datatypes with one name, the first keeps it.
    pub(super) fn spell_type(&mut self, name: Symbol, datatype: &TypeName) {
        let StaticBasis { types, type_names, basis, is_being_made: false, .. } = self.statics
        else {
            return;
        };
        let is_taken = |name| type_names.contains(&name) || basis.types.contains_key(&name);
        let spelling = free_spelling(name, &mut self.next_numbers, is_taken);
        type_names.insert(spelling);
        types.write_in_terms(datatype.body, InTerms::Named(spelling));
    }

    /// Makes terms, which have no signatures, write the type `hidden` as the structure's own type.
    pub(super) fn reveal_in_terms(
        &mut self,
        name: Symbol,
        hidden: &TypeName,
        structure: Option<&Environment>,
    ) {
        if let Some(own) = structure.and_then(|structure| structure.types.get(&name)) {
            let same = InTerms::Same { parameters: own.parameters.clone(), body: own.body };
            self.statics.types.write_in_terms(hidden.body, same);
        }
    }

    /// An unused spelling for a variable that `local` hides, since in a term it stays in scope.
    pub(super) fn spelling_of_hidden(&mut self, name: Symbol) -> Symbol {
        let mut next = std::mem::take(&mut self.next_numbers);
        let is_taken = |name| self.scopes().any(|scope| scope.values.contains_key(&name));
        let spelling = free_spelling(name, &mut next, is_taken);
        self.next_numbers = next;
        spelling
    }

    /// Spells the program's constructors, and writes the declarations that stand before each term.
    pub(super) fn declare_for_terms(&mut self) {
        let declared = std::mem::take(&mut self.declared);
        // Of several constructors with one name, the last keeps it, unless that one is local.
        let mut all: Vec<_> = declared.iter().flat_map(Declared::constructors).rev().collect();
        all.sort_by_key(|constructor| matches!(constructor.making, Representation::Local { .. }));
        let variables = self.findings.variable_names();
        for constructor in all {
            self.spell_constructor(constructor, &variables);
        }
        for declaration in &declared {
            match declaration {
                Declared::Datatypes(all) => {
                    let each: Vec<_> = all.iter().map(|it| self.datatype_in_terms(it)).collect();
                    self.tree.typing.preamble.push(format!("datatype {};", each.join(" and ")));
                }
                Declared::Exception(value) => self.declare_exception(value),
            }
        }
    }

    fn spell_constructor(&mut self, constructor: &Constructor, variables: &HashSet<Symbol>) {
        let basis = self.statics.basis.clone();
        let name = constructor.name;
        // The REPL has made its built-ins by now, and they keep their names.
        let qualified = qualified_in_basis(&basis, name).filter(|_| self.tree.globals.is_empty());
        if let Some((theirs, qualified)) = qualified {
            self.statics.spellings.change(self.tree, theirs, qualified);
        }
        let is_taken = |spelling| {
            self.statics.constructor_names.contains(&spelling)
                || variables.contains(&spelling)
                || (qualified.is_none() && basis.values.contains_key(&spelling))
        };
        let spelling = free_spelling(name, &mut self.next_numbers, is_taken);
        self.statics.constructor_names.insert(spelling);
        if spelling != name {
            self.statics.spellings.change(self.tree, constructor, spelling);
        }
    }

    /// Declares an exception in the preamble. A local one takes a step, so only its type is noted.
    fn declare_exception(&mut self, exception: &Value) {
        let Some(Constructor { making: Representation::Local { record, .. }, name, .. }) =
            exception.meaning.constructor().map(Rc::as_ref)
        else {
            let declaration = format!("exception {};", self.variant_in_terms(exception));
            return self.tree.typing.preamble.push(declaration);
        };
        let Some(argument) = self.argument_of(exception) else { return };
        let types = &self.statics.types;
        let words = TypePrinter::new(types, Naming::Terms).of(argument);
        let is_variable = |part: Type| matches!(types.form(part), Form::Unknown(_));
        // The machine has no types, so it does not know what `'a` stands for in one call.
        if types.descendants(argument).is_ok_and(|parts| parts.into_iter().any(is_variable)) {
            let apology = format!("(* <cannot show which {words} each {name} carries> *)");
            self.tree.typing.preamble.push(apology);
        }
        self.statics.carried_types.insert(*record, words);
    }

    /// A datatype as terms declare it: `'a tree = Leaf | Node of 'a tree * 'a * 'a tree`.
    fn datatype_in_terms(&self, datatype: &TypeName) -> String {
        let variants = datatype.constructors.iter().map(|(_, value)| self.variant_in_terms(value));
        let head = TypePrinter::new(&self.statics.types, Naming::Terms).of(datatype.body);
        format!("{head} = {}", Vec::from_iter(variants).join(" | "))
    }

    fn variant_in_terms(&self, variant: &Value) -> String {
        let spelling =
            |constructor: &Rc<Constructor>| self.statics.spellings.of(self.tree, constructor);
        let name = variant.meaning.constructor().map_or("", |it| spelling(it).as_str());
        let Some(argument) = self.argument_of(variant) else { return name.into() };
        format!("{name} of {}", TypePrinter::new(&self.statics.types, Naming::Terms).of(argument))
    }
}

/// The Basis's constructor `name` with its qualified name, such as `List.Empty`, if it has one.
fn qualified_in_basis(basis: &Environment, name: Symbol) -> Option<(&Constructor, Symbol)> {
    ["General", "List", "Option"].into_iter().find_map(|structure| {
        let value = basis.structures.get(&Symbol::new(structure))?.values.get(&name)?;
        let constructor = value.meaning.constructor()?;
        let can_be_respelt = matches!(
            constructor.making,
            Representation::Constant(Datum::Symbol(_)) | Representation::Record(_)
        );
        can_be_respelt.then(|| (&**constructor, Symbol::new(&format!("{structure}.{name}"))))
    })
}
