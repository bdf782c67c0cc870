//! Linking: making the built-ins that a program's modules have imported.
//!
//! One name can stand for several built-ins in one program. Beginning Student's `member` gives a
//! boolean, and the `member` of a Racket module that it requires gives a list. So a built-in is
//! made for a name and a *meaning* together.
//!
//! The *first* built-in of each name has the name's meaning in the main file. A rewrite rule may
//! need any of these, so all are made, though the program cannot name them all. A built-in with
//! another meaning is made when a module, or another such built-in's rule, asks for it.
//!
//! Reading every rewrite rule would take longer than most programs do. So only those are read that
//! the program can reach, from its own text or through other rules.

use std::collections::BTreeSet;
use std::rc::Rc;

use foldhash::HashMap;

use super::builtins::{self, Definition, LAYERS, RIGHT_TO_LEFT, structures};
use super::dialect::{Dialect, Writing};
use super::expand::{Context, MAIN, Rule, RuleReader};
use super::libraries::{self, Export, Family, LIBRARIES};
use super::recipes;
use super::sllgen::procedures::{self as sllgen, Helpers};
use crate::lang::records;
use crate::machine::{Builtin, Program, Scoping};
use crate::syntax::{BuiltinId, Datum, Diagnostic, Order, RecordId, RecordOrigin, Symbol};

type Link<T> = Result<T, Diagnostic>;

struct Linker<'a> {
    dialect: &'a Dialect,
    context: &'a Context,
    builtins: Vec<Builtin>,
    /// The built-in that serves each name and meaning.
    made: HashMap<(&'static str, Family), BuiltinId>,
    /// The built-ins that the program can reach. `unread` lists those that still need their rules.
    reached: BTreeSet<BuiltinId>,
    unread: Vec<BuiltinId>,
}

/// Gives a value, or the reason why it has none, to each new global imported from a library.
pub fn link(dialect: &Dialect, program: &mut Program) -> Link<()> {
    let front_end = program.tree.front_end.clone();
    let context = front_end.as_ref().and_then(|it| it.downcast_ref());
    let context = context.ok_or_else(|| Diagnostic::internal("nothing has been expanded"))?;
    let builtins = std::mem::take(&mut program.builtins);
    let (made, reached) = (HashMap::default(), BTreeSet::new());
    let mut linker = Linker { dialect, context, builtins, made, reached, unread: vec![] };
    linker.start()?;
    let procedures = linker.with_structures(program)?;
    linker.add_parsers(&mut program.tree.constants)?;

    for &(id, export) in &context.globals.builtins {
        let global = &mut program.tree.globals[id];
        if global.initial.is_none() && global.absence.is_none() {
            global.initial = linker.value(export, &procedures);
            global.absence = global.initial.is_none().then(|| Rc::new(refusal(export.name)));
        }
    }
    let names = builtins::all_names().iter().copied().chain(procedures.keys().copied());
    let value = |name| Some((Symbol::new(name), linker.value(linker.in_main(name)?, &procedures)?));
    program.predefined = names.chain(builtins::constant_names()).filter_map(value).collect();
    program.predefined.extend(program.given.iter().cloned());

    // Under dynamic scope, a search for any local name may end at the built-in of that name.
    let searched = program.predefined.values().filter(|_| program.scoping == Scoping::Dynamic);
    let initial = program.tree.globals.iter().filter_map(|global| global.initial.as_ref());
    for datum in initial.chain(&program.tree.constants).chain(searched) {
        if let Datum::Builtin(id) = datum {
            linker.reach(*id);
        }
    }
    for helper in recipes::HELPERS {
        linker.reach(builtins::id(helper)?);
    }
    let order = program.tree.options.order;
    let mut reader = RuleReader::new(std::mem::take(&mut program.tree));
    while !linker.unread.is_empty() {
        linker.read_rules(&mut reader, order)?;
    }
    (program.tree, program.builtins) = (reader.finish(), linker.builtins);
    Ok(())
}

fn refusal(name: &str) -> Diagnostic {
    let place = if builtins::sequences::is_maker(name) { " outside a clause of for" } else { "" };
    Diagnostic::unsupported(&format!("{name}{place}"))
}

impl Linker<'_> {
    /// The export that the main file imports under its own `name`, even if a definition hides it.
    fn in_main(&self, name: &'static str) -> Option<Export> {
        self.context.imported(Symbol::new(name), MAIN).filter(|export| export.name == name)
    }

    /// Makes the first built-in of each name, unless an earlier link has, and fills in `made`.
    fn start(&mut self) -> Link<()> {
        let language = self.dialect.language;
        for &name in &builtins::all_names()[self.builtins.len().min(builtins::all_names().len())..]
        {
            let export =
                builtins::lent(self.in_main(name).unwrap_or(Export { library: language, name }));
            let own = Definition::of(name, export.library.family);
            let library = own.is_some().then_some(export.library.name);
            let missing = || Diagnostic::internal("a built-in is narrowed that does not exist");
            let definition =
                own.or_else(|| Definition::in_any_dialect(name)).ok_or_else(missing)?;
            let id = self.make(export, definition, self.dialect.writing);
            self.builtins[id.index()].library = library;
        }
        for (id, builtin) in (0..).map(BuiltinId).zip(&self.builtins) {
            let name = builtin.name.as_str();
            // A first built-in's rules call the main file's, so other dialects cannot share it.
            if let Some(library) = LIBRARIES.iter().find(|it| Some(it.name) == builtin.library)
                && (library.family == language.family
                    || !is_first(id)
                    || self.in_main(name).is_some())
            {
                self.made.entry((name, library.family)).or_insert(id);
            }
        }
        Ok(())
    }

    fn make(&mut self, export: Export, definition: Definition, writing: Writing) -> BuiltinId {
        let id = BuiltinId(self.builtins.len() as u32);
        let is_foreign = !is_first(id)
            && self.in_main(export.name).is_some_and(|own| builtins::differ(own, export));
        let builtin = definition.builtin(export.name, writing);
        self.builtins.push(Builtin { library: Some(export.library.name), is_foreign, ..builtin });
        id
    }

    /// The built-in that has a library's meaning for a name, if that library has any.
    fn builtin(&mut self, export: Export) -> Option<BuiltinId> {
        let key @ (name, family) = (export.name, export.library.family);
        if let Some(&id) = self.made.get(&key) {
            return Some(id);
        }
        let writing = match family {
            // Racket prints a value as the main module says, whichever module asks.
            _ if matches!(name, "print" | "println" | "~v" | "~e") => self.dialect.writing,
            Family::Srfi | Family::Teachpack | Family::TestEngine => self.dialect.writing,
            Family::Beginner | Family::Intermediate | Family::Advanced => Writing::Student,
            Family::Mit => Writing::Mit,
            Family::R5rs => Writing::R5rs,
            Family::Racket => Writing::Racket,
        };
        let id = self.make(export, Definition::of(name, family)?, writing);
        self.made.insert(key, id);
        Some(id)
    }

    /// Adds the libraries' structures, and returns the built-in for each of their procedures.
    fn with_structures(&mut self, program: &mut Program) -> Link<HashMap<&'static str, BuiltinId>> {
        let imported = || self.context.globals.builtins.iter().map(|&(_, export)| export);
        let is_used = |library: &libraries::Library, maker: Symbol| {
            let is_its = |it: Export| {
                it.library == library
                    || (*library == libraries::POSN && structures::is_of_posn(it.name))
            };
            imported().chain(self.in_main(maker.as_str())).any(is_its)
        };
        program.predefined.clear();
        for record in structures::missing_from(&program.tree, is_used) {
            // `2htdp/image` has its own constructors, which check their arguments.
            for name in record.procedures.iter().map(|it| it.reference.name.symbol) {
                let own = self.builtin(Export { library: &libraries::IMAGE, name: name.as_str() });
                program.predefined.extend(own.map(|own| (name, Datum::Builtin(own))));
            }
            program.tree.records.push(record);
        }
        std::mem::swap(&mut self.builtins, &mut program.builtins);
        records::add_procedures(program);
        std::mem::swap(&mut self.builtins, &mut program.builtins);

        let mut procedures = HashMap::default();
        let records = (0..).map(RecordId).zip(&program.tree.records);
        for (id, record) in records.filter(|(_, record)| record.origin == RecordOrigin::Predefined)
        {
            for (index, procedure) in record.procedures.iter().enumerate() {
                let name = procedure.reference.name.symbol.as_str();
                procedures.insert(name, program.builtin_of_record(id, index));
            }
        }
        Ok(procedures)
    }

    /// Makes a built-in of each new scanner and parser of `sllgen`, and puts it in its literal.
    fn add_parsers(&mut self, constants: &mut [Datum]) -> Link<()> {
        let helpers = Helpers { reduce: builtins::id("%reduce")?, list: builtins::id("list")? };
        for generated in &self.context.sllgen.generated {
            let constant = &mut constants[generated.constant.index()];
            if *constant == Datum::Void {
                *constant = Datum::Builtin(BuiltinId(self.builtins.len() as u32));
                self.builtins.push(sllgen::builtin(generated.clone(), helpers));
                self.reach(helpers.reduce);
            }
        }
        Ok(())
    }

    /// The value of an export, if stepex has it. `procedures` are those of libraries' structures.
    fn value(&mut self, export: Export, procedures: &HashMap<&str, BuiltinId>) -> Option<Datum> {
        let has_structures =
            export.library.family == Family::Teachpack || structures::is_of_posn(export.name);
        let id = match procedures.get(export.name).filter(|_| has_structures) {
            Some(&id) => Some(id),
            None if builtins::is_nameable(export.name) => self.builtin(builtins::lent(export)),
            None => None,
        };
        id.map(Datum::Builtin).or_else(|| builtins::constant(export))
    }

    fn reach(&mut self, id: BuiltinId) {
        let Builtin { rewrites, rewrites_of_result, definition, .. } = &self.builtins[id.index()];
        let has_rules =
            !rewrites.is_empty() || !rewrites_of_result.is_empty() || definition.is_some();
        self.unread.extend((self.reached.insert(id) && !has_rules).then_some(id));
    }

    /// The export and definition behind a built-in, or `None` for a structure's procedure.
    fn origin(&self, id: BuiltinId) -> Option<(Export, Definition)> {
        let Builtin { name, library, .. } = self.builtins[id.index()];
        let own = LIBRARIES.iter().copied().find(|it| Some(it.name) == library);
        let definition = match own {
            Some(library) => Definition::of(name.as_str(), library.family),
            None => Definition::in_any_dialect(name.as_str()).filter(|_| is_first(id)),
        };
        let library = own.unwrap_or(self.dialect.language);
        Some((Export { library, name: name.as_str() }, definition?))
    }

    /// Reads the rules of the built-ins in `unread`. Those rules may add further built-ins to it.
    fn read_rules(&mut self, reader: &mut RuleReader, order: Order) -> Link<()> {
        let unread = std::mem::take(&mut self.unread).into_iter();
        let unread = Vec::from_iter(unread.filter_map(|id| Some((id, self.origin(id)?))));
        let for_all = (order == Order::RightToLeft).then_some((&RIGHT_TO_LEFT, true));
        for (layer, is_for_all) in for_all.into_iter().chain(LAYERS.map(|layer| (layer, false))) {
            let owners = unread.iter().filter(|(_, (_, it))| is_for_all || it.has_rules_of(layer));
            for (id, (owner, _)) in owners {
                for form in reader.forms(layer.rules_for(owner.name))? {
                    let rule = reader.rule(&form, owner.library.family, |name| {
                        self.for_rule(*id, *owner, name).inspect(|&used| self.reach(used))
                    })?;
                    let builtin = &mut self.builtins[id.index()];
                    match rule {
                        Rule::OfCall(rule) => Rc::make_mut(&mut builtin.rewrites).push(rule),
                        Rule::OfResult(rule) => {
                            Rc::make_mut(&mut builtin.rewrites_of_result).push(rule)
                        }
                        Rule::Definition(lambda) => builtin.definition = Some(lambda),
                    }
                }
            }
        }
        Ok(())
    }

    /// The built-in that `name` means in a rule of the built-in `id`, which is the export `owner`.
    fn for_rule(&mut self, id: BuiltinId, owner: Export, name: &'static str) -> Option<BuiltinId> {
        let first = builtins::id(name).ok()?;
        let language = self.dialect.language;
        // After `(require srfi/1)`, a rule of Racket's still means Racket's `remove`.
        let meanings = || self.in_main(name).zip(language.find(name));
        let is_replaced = self.builtins[first.index()].library != Some(language.name)
            && meanings().is_some_and(|(a, b)| builtins::differ(a, b));
        if is_first(id) && !is_replaced {
            return Some(first);
        }
        self.builtin(Export { name, ..owner }).or(Some(first))
    }
}

/// Whether a built-in is the first of its name, which has the name's meaning in the main file.
fn is_first(id: BuiltinId) -> bool {
    id.index() < builtins::all_names().len()
}
