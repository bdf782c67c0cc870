//! The type checker. It infers types in the manner of Hindley and Milner, and on the way finds what
//! each name means. `Findings` is all that `lower/` needs of it.
//!
//! It goes on after a type error, as if the two types had agreed, so that an ill-typed program can
//! still be stepped. Only the first error is kept, since the later ones may follow from it.
//!
//! | File | What it checks |
//! |---|---|
//! | `expressions.rs`, `patterns.rs`, `declarations.rs` | The core language |
//! | `datatypes.rs`, `equality.rs` | Written types, and the declarations of types and exceptions |
//! | `modules.rs`, `sharing.rs`, `functors.rs` | Structures against signatures, and functors |
//! | `coverage.rs` | Matches that miss a case, and clauses that never match |
//! | `mismatch.rs`, `unbound.rs`, `hints.rs` | The words of errors |
//! | `for_terms.rs`, `mask.rs` | What terms and printed values need to know of types |
//! | `environment.rs`, `statics.rs`, `sights.rs` | What is known of names, during a program and after it |
//! | `initial.rs` | The Basis, which is known before any program |

mod coverage;
mod datatypes;
mod declarations;
mod environment;
mod equality;
mod expressions;
mod for_terms;
mod functors;
mod hints;
mod initial;
mod mask;
mod mismatch;
mod modules;
mod patterns;
mod sharing;
mod sights;
mod statics;
mod unbound;

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::meaning::{Denotation, NO_NAMESPACE, Variable};
use super::parse::ast::{Declaration, Expression, Fields, Functor};
use super::types::{
    Constraint, Equality, Form, GENERIC, Instance, Level, Naming, TooLarge, Tycon, TyconFacts,
    Type, TypePrinter, Unknown, row,
};
use crate::syntax::{Datum, Diagnostic, FileId, Problem, Span, Symbol, Tree};
use environment::{Binder, Environment, TypeName, Value};
use for_terms::Declared;
use mismatch::Need;

pub use declarations::binder_of_it;
pub use mask::Mask;
pub use statics::StaticBasis;

/// A result whose error stops the checker. Errors that it can go on after are given to `report`.
type Check<T> = Result<T, Diagnostic>;

/// One checking of a piece of text. A functor's body is checked at each application, and a file's
/// declarations at each `use`.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct CopyId(u32);

/// A place in one copy of the text.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Site {
    pub copy: CopyId,
    pub span: Span,
}

#[derive(Default)]
pub struct Findings {
    /// The meaning of each name, both where it is bound and where it is used.
    pub meanings: HashMap<Site, Denotation>,
    /// For the name of each functor that is applied, the copy of the body which that makes.
    pub applications: HashMap<Site, (CopyId, Rc<Functor>)>,
    /// The spans of the functors whose bodies become part of the program.
    pub applied: HashSet<Span>,
    /// The binders of the variables that are used.
    pub used: HashSet<Span>,
    /// The types that a term cannot do without, by the sites of written types or of parameters.
    pub annotations: HashMap<Site, String>,
    /// For each top-level declaration, its copy and the variables that it leaves in sight.
    pub bindings: Vec<(CopyId, Vec<TopBinding>)>,
    /// The names that nothing declares, each with its error, up to the first type error.
    free: Vec<(Symbol, Diagnostic)>,
    pub error: Option<Diagnostic>,
    pub first_useless_clause: Option<Span>,
}

impl Findings {
    /// The names of all the program's variables.
    fn variable_names(&self) -> HashSet<Symbol> {
        let name = |meaning: &Denotation| match meaning {
            Denotation::Variable(variable) => Some(variable.symbol),
            _ => None,
        };
        self.meanings.values().filter_map(name).collect()
    }

    /// The error for the first name that can have no value. Under dynamic scope, any variable of
    /// the program may give it one.
    pub fn first_free(&self, is_scope_dynamic: bool) -> Option<Diagnostic> {
        let bound = if is_scope_dynamic { self.variable_names() } else { HashSet::default() };
        self.free.iter().find(|(name, _)| !bound.contains(name)).map(|(_, error)| error.clone())
    }
}

pub struct TopBinding {
    pub variable: Variable,
    pub words: String,
    /// The index by which `StaticBasis::mask_of_binding` finds the mask for the value.
    pub number: u32,
}

/// Where a declaration stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    /// At top level or in a structure, whose variables are global too.
    TopLevel,
    InExpression,
    /// Between `local` and `in`, inside an expression.
    HiddenInExpression,
}

/// Why a signature is being elaborated.
#[derive(Clone, Copy)]
pub(super) enum Pass<'s> {
    /// No structure is at hand: the signature has just been declared, or is a functor's parameter.
    Alone,
    /// The structure, which is ascribed at this span, is compared with the signature.
    Matching(&'s Environment, Span),
    Hiding(&'s Environment),
}

pub struct Checker<'a> {
    tree: &'a mut Tree,
    statics: &'a mut StaticBasis,
    findings: Findings,
    scopes: Vec<Environment>,
    /// The structures that are being declared.
    path: Vec<Symbol>,
    place: Place,
    copy: CopyId,
    /// How many applications of functors the present text is inside.
    applications: u32,
    /// Whether a functor's body is being checked where it is declared, with no argument.
    is_in_unapplied_functor: bool,
    level: Level,
    type_variables: Vec<(Symbol, Type)>,
    /// The unknowns that the present top-level declaration must decide, each with its place.
    undecided: Vec<(Type, Span)>,
    bound_at_top_level: Vec<(Variable, Type)>,
    annotations: Vec<(Site, Type)>,
    declared: Vec<Declared>,
    /// The functions that have been checked, each with its text and its type.
    functions: Vec<(Symbol, Span, Type)>,
    /// For each name that has needed another spelling in terms, the number of the next.
    next_numbers: HashMap<Symbol, usize>,
}

impl<'a> Checker<'a> {
    pub fn new(tree: &'a mut Tree, statics: &'a mut StaticBasis) -> Self {
        Checker {
            tree,
            statics,
            findings: Findings::default(),
            scopes: vec![],
            path: vec![],
            place: Place::TopLevel,
            copy: CopyId::default(),
            applications: 0,
            is_in_unapplied_functor: false,
            level: 0,
            type_variables: vec![],
            undecided: vec![],
            bound_at_top_level: vec![],
            annotations: vec![],
            declared: vec![],
            functions: vec![],
            next_numbers: HashMap::default(),
        }
    }

    pub fn program(mut self, declarations: &[Declaration]) -> Check<Findings> {
        for (name, datum) in std::mem::take(&mut self.tree.typing.given) {
            self.declare_given(name, &datum)?;
        }
        for declaration in declarations {
            // Of two errors, the first is the one to report.
            if let Err(error) = self.top_level(declaration) {
                let free = self.findings.first_free(self.tree.options.is_scope_dynamic);
                let earlier = free.or(self.findings.error);
                return Err(earlier
                    .filter(|_| error.problem != Problem::Unsupported)
                    .unwrap_or(error));
            }
        }
        self.declare_for_terms();
        Ok(self.findings)
    }

    /// Declares the name of a `NAME=VALUE` argument, as a global that no form defines.
    fn declare_given(&mut self, symbol: Symbol, datum: &Datum) -> Check<()> {
        let binder = Span::new(FileId::MAIN, 0..0);
        let scheme = self.one_level_deeper(&[], |this| this.of_given(datum, binder))?;
        self.generalize(scheme, binder)?;
        let variable = Variable { symbol, binder, namespace: Some(NO_NAMESPACE), arity: 1 };
        let meaning = Denotation::Variable(variable);
        self.innermost().values.insert(symbol, Value { scheme, meaning });
        Ok(())
    }

    fn of_given(&mut self, datum: &Datum, origin: Span) -> Check<Type> {
        Ok(match datum {
            Datum::Void => self.record(vec![], origin),
            Datum::Bool(_) => self.applied(Tycon::BOOL, [], origin),
            Datum::List(items, _) => {
                let each = self.unknown(origin);
                for item in items.iter() {
                    let found = self.of_given(item, origin)?;
                    self.expect(each, found, origin, Need::Fixed("each item of a given list"));
                }
                self.applied(Tycon::LIST, [each], origin)
            }
            Datum::Symbol(name) if let Some(constructor) = self.statics.basis.values.get(name) => {
                self.instance(constructor.scheme, HashMap::default(), origin)?
            }
            Datum::Number(_) | Datum::Char(_) | Datum::Text(_) => self.of_literal(datum, origin),
            _ => return Err(Diagnostic::invalid("NAME=VALUE takes a literal, or a list of them")),
        })
    }

    /// Checks an expression that the debugger will evaluate. Types that it leaves undecided are no
    /// error, since its variables have values.
    pub fn lone_expression(mut self, expression: &Expression) -> Check<Findings> {
        self.inside_expression(|this| this.infer(expression))?;
        Ok(self.findings)
    }

    fn type_of(mut self, expression: &Expression) -> Check<Type> {
        let found = self.inside_expression(|this| this.infer(expression))?;
        self.decide_the_undecided();
        self.findings.first_free(false).or(self.findings.error).map_or(Ok(found), Err)
    }

    fn top_level(&mut self, declaration: &Declaration) -> Check<()> {
        self.copy = self.statics.new_copy();
        let ((), declared) = self.in_new_scope(|this| this.declaration(declaration))?;
        self.statics.sights.declare(declared.clone());
        self.decide_the_undecided();
        let mut bindings = vec![];
        for (variable, scheme) in std::mem::take(&mut self.bound_at_top_level) {
            self.close(scheme, variable.binder)?;
            let meaning = declared.values.get(&variable.symbol).map(|value| &value.meaning);
            if matches!(meaning, Some(Denotation::Variable(visible)) if *visible == variable) {
                let words = TypePrinter::new(&self.statics.types, Naming::Answers).of(scheme);
                let number = self.statics.echoed.len() as u32;
                self.statics.echoed.push(scheme);
                bindings.push(TopBinding { variable, words, number });
            }
        }
        self.findings.bindings.push((self.copy, bindings));
        self.keep_needed_annotations();
        self.statics.top.extend(declared);
        Ok(())
    }

    /// Defaults overloaded operators, so `x + x` is for integers, and reports open record types.
    fn decide_the_undecided(&mut self) {
        for (unknown, span) in std::mem::take(&mut self.undecided) {
            match self.statics.types.form(unknown) {
                Form::Unknown(Unknown { constraint: Constraint::OneOf(&[usual, ..]), .. }) => {
                    let usual = self.applied(usual, [], span);
                    self.expect(unknown, usual, span, Need::Annotation);
                }
                Form::Unknown(Unknown { constraint: Constraint::Has(_), .. }) => {
                    self.report(self.open_record(unknown, span))
                }
                _ => {}
            }
        }
    }

    /// Fixes the unknowns of `val r = ref []` as dummy types, so no later declaration decides them.
    fn close(&mut self, scheme: Type, span: Span) -> Check<()> {
        let mut count = 0;
        let parts = self.statics.types.descendants(scheme);
        for part in parts.map_err(|TooLarge| self.too_large(span))? {
            if let Form::Unknown(Unknown { level, constraint: Constraint::None, .. }) =
                self.statics.types.form(part)
                && level != GENERIC
            {
                count += 1;
                let name = Symbol::new(&format!("?.X{count}"));
                let facts = TyconFacts { name, equality: Equality::OfParts, is_abstract: true };
                let dummy = self.statics.types.add_tycon(facts);
                let dummy = self.applied(dummy, [], span);
                self.expect(part, dummy, span, Need::Annotation);
            }
        }
        Ok(())
    }

    fn site(&self, span: Span) -> Site {
        Site { copy: self.copy, span }
    }

    fn report(&mut self, error: Diagnostic) {
        self.findings.error.get_or_insert(error);
    }

    fn ill_typed(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Problem::IllTyped, message).at(&self.tree.sources, span)
    }

    fn at_place<T>(&mut self, place: Place, check: impl FnOnce(&mut Self) -> Check<T>) -> Check<T> {
        let outer = std::mem::replace(&mut self.place, place);
        let checked = check(self)?;
        self.place = outer;
        Ok(checked)
    }

    fn inside_expression<T>(&mut self, check: impl FnOnce(&mut Self) -> Check<T>) -> Check<T> {
        self.at_place(Place::InExpression, check)
    }

    // Making types. `origin` is the text that brings a type in, for errors to point at.

    fn constrained(&mut self, constraint: Constraint, origin: Span) -> Type {
        let unknown = Unknown { level: self.level, needs_equality: false, constraint };
        self.statics.types.add(Form::Unknown(unknown), Some(origin))
    }

    fn unknown(&mut self, origin: Span) -> Type {
        self.constrained(Constraint::None, origin)
    }

    /// An unknown type that must be a record with at least these fields.
    fn having(&mut self, fields: Fields<Type>, origin: Span) -> Type {
        let record = self.constrained(Constraint::Has(row(fields)), origin);
        self.undecided.push((record, origin));
        record
    }

    fn applied<const N: usize>(
        &mut self,
        tycon: Tycon,
        arguments: [Type; N],
        origin: Span,
    ) -> Type {
        self.statics.types.add(Form::Applied(tycon, arguments.into()), Some(origin))
    }

    fn function(&mut self, from: Type, to: Type, origin: Span) -> Type {
        self.statics.types.add(Form::Function(from, to), Some(origin))
    }

    fn record(&mut self, fields: Fields<Type>, origin: Span) -> Type {
        self.statics.types.add(Form::Record(row(fields)), Some(origin))
    }

    fn of_literal(&mut self, datum: &Datum, origin: Span) -> Type {
        let tycon = match datum {
            Datum::Number(crate::syntax::Number::Float(_)) => Tycon::REAL,
            Datum::Char(_) => Tycon::CHAR,
            Datum::Text(_) => Tycon::STRING,
            Datum::Symbol(_) => Tycon::WORD,
            _ => Tycon::INT,
        };
        self.applied(tycon, [], origin)
    }

    /// The type that a scheme has at one use.
    fn instance(
        &mut self,
        scheme: Type,
        replacements: HashMap<Type, Type>,
        origin: Span,
    ) -> Check<Type> {
        let mut instance = Instance { replacements, level: self.level, origin };
        let copy = self.statics.types.instantiate(scheme, &mut instance);
        let copy = copy.map_err(|TooLarge| self.too_large(origin))?;
        let is_overloaded = |unknown: &Type| {
            matches!(
                self.statics.types.form(*unknown),
                Form::Unknown(Unknown { constraint: Constraint::OneOf(_), .. })
            )
        };
        let overloaded = instance.replacements.into_values().filter(is_overloaded);
        self.undecided.extend(overloaded.map(|unknown| (unknown, origin)));
        Ok(copy)
    }
}
