//! Names that the program does not use, for what substitution lifts or renames.
//!
//! A fresh name is an old one with a subscript. The `v` of frame E3 is `v_3` in every state, so a
//! student can follow it from step to step and find it in the other model. To keep clear of other
//! names, the subscripts of `v` are handed out in this order:
//!
//! 1. those that the program itself uses, up to its highest;
//! 2. one for each global or built-in `v` that may need an *alias*, when its name is taken over;
//! 3. one for each frame.

use foldhash::{HashMap, HashSet};

use crate::lang::{Language, Loaded};
use crate::machine::{Builtin, Program};
use crate::syntax::{
    BuiltinId, ControlForm, GlobalId, Kind, RecordId, RecordType, ScopeKind, Symbol, Tree,
    VariableId,
};

pub struct FreshNames {
    language: &'static dyn Language,
    subscripts: Subscripts,
    aliases: HashMap<GlobalId, String>,
    builtin_aliases: HashMap<BuiltinId, String>,
    /// Each record procedure whose global is hidden, with that global.
    hidden_procedures: HashMap<BuiltinId, GlobalId>,
    /// The alias of each global that is named like a keyword, for terms that need the keyword.
    keyword_aliases: HashMap<&'static str, String>,
    /// The record type and procedure index of each variable that a local record type defines.
    record_procedures: HashMap<VariableId, (RecordId, usize)>,
    /// The names of local variables that also name a global, a built-in or a keyword.
    capturing: HashSet<Symbol>,
    /// The stems that variables may have before a subscript. Lifted objects must avoid them.
    used: HashSet<&'static str>,
}

/// The highest subscript taken for each name. A `u128` leaves room to add to any `u64` subscript.
struct Subscripts(HashMap<&'static str, u128>);

impl Subscripts {
    fn of_program(tree: &Tree) -> Subscripts {
        let mut taken = HashMap::default();
        let variables = tree.variables.iter().map(|variable| variable.name.symbol);
        let globals = tree.globals.iter().map(|global| global.alias.unwrap_or(global.name));
        let records = tree.records.iter().map(|record| record.name);
        for name in variables.chain(globals).chain(records) {
            if let Some((base, subscript)) = name.as_str().rsplit_once('_')
                && let Ok(subscript) = subscript.parse::<u64>()
            {
                let highest = taken.entry(base).or_insert(0);
                *highest = u128::from(subscript).max(*highest);
            }
        }
        Subscripts(taken)
    }

    fn take_next(&mut self, name: Symbol, language: &dyn Language) -> String {
        let highest = self.0.entry(name.as_str()).or_insert(0);
        *highest += 1;
        language.definable_name(format!("{name}_{highest}").into()).into()
    }
}

impl FreshNames {
    pub fn new(loaded: &Loaded) -> FreshNames {
        let program = &*loaded.program;
        let mut subscripts = Subscripts::of_program(&program.tree);

        let mut builtin_aliases = HashMap::default();
        let mut hidden_procedures = HashMap::default();
        for (id, record) in (0..).map(RecordId).zip(&program.tree.records) {
            for (index, procedure) in record.procedures.iter().enumerate() {
                let hidden =
                    procedure.reference.global().filter(|&it| program.tree.globals[it].is_hidden);
                hidden_procedures
                    .extend(hidden.map(|it| (program.builtin_of_record(id, index), it)));
            }
        }
        for (id, builtin) in (0..).map(BuiltinId).zip(&program.builtins) {
            if may_need_alias(program, builtin) && !hidden_procedures.contains_key(&id) {
                builtin_aliases.insert(id, subscripts.take_next(builtin.shown_as, loaded.language));
            }
        }

        let mut aliases = HashMap::default();
        for (id, global) in (0..).map(GlobalId).zip(&program.tree.globals) {
            let has_value = global.definition.is_some() || program.is_given(global.name);
            if let Some(alias) = global.alias {
                aliases.insert(id, alias.to_string());
            } else if has_value && global.successor.is_some() {
                aliases.insert(id, subscripts.take_next(global.name, loaded.language));
            }
        }

        let keywords = keywords(loaded);
        let mut keyword_aliases = HashMap::default();
        for global in program.tree.globals.iter().filter(|global| global.definition.is_some()) {
            if keywords.contains(global.name.as_str()) {
                let alias = subscripts.take_next(global.name, loaded.language);
                keyword_aliases.insert(global.name.as_str(), alias);
            }
        }

        let mut record_procedures = HashMap::default();
        for (id, record) in program.tree.local_records() {
            let variables = record.procedures.iter().filter_map(|each| each.reference.binder);
            record_procedures
                .extend(variables.enumerate().map(|(index, variable)| (variable, (id, index))));
        }
        let capturing = capturing_names(program, &keywords);
        let names = names_with_subscripts(&program.tree).chain(capturing.iter().copied());
        let used = names.map(Symbol::as_str).chain(subscripts.0.keys().copied()).collect();
        FreshNames {
            language: loaded.language,
            used,
            subscripts,
            aliases,
            builtin_aliases,
            hidden_procedures,
            keyword_aliases,
            record_procedures,
            capturing,
        }
    }

    /// The local record type whose definition binds this variable, and which of its procedures
    /// the variable is.
    pub fn record_of(&self, variable: VariableId) -> Option<(RecordId, usize)> {
        self.record_procedures.get(&variable).copied()
    }

    /// The structure named inside a variable's name, and the suffix's length: `p` and 2 for `p-x`.
    pub fn structure_in_name<'t>(
        &self,
        tree: &'t Tree,
        variable: VariableId,
    ) -> Option<(&'t RecordType, usize)> {
        let (record, index) = self.record_of(variable)?;
        let record = &tree.records[record];
        Some((record, record.procedures[index].suffix_length?))
    }

    /// The part of a variable's name that takes a subscript.
    pub fn stem(&self, tree: &Tree, variable: VariableId) -> Symbol {
        self.structure_in_name(tree, variable)
            .map_or(tree.symbol_of(variable), |(record, _)| record.name)
    }

    /// The name of a lifted variable of frame `number`; also the `number`th choice for a binder.
    /// A structure's procedures follow its name, so `make-p` and `p-x` become `make-p_3` and `p_3-x`.
    pub fn subscripted(&self, tree: &Tree, variable: VariableId, number: u64) -> String {
        let name = tree.symbol_of(variable).as_str();
        let suffix_length = self.structure_in_name(tree, variable).map_or(0, |(_, length)| length);
        let (start, suffix) = name.split_at(name.len() - suffix_length);
        let taken = self.subscripts.0.get(self.stem(tree, variable).as_str()).copied().unwrap_or(0);
        let name = format!("{start}_{}{suffix}", taken + u128::from(number));
        self.language.definable_name(name.into()).into()
    }

    /// The name of a lifted object. Its stem is one that no lifted variable can have.
    pub fn of_object(&self, stem: &str, number: u64) -> String {
        let mut stem = stem.to_string();
        while self.used.contains(&*stem) {
            stem.insert_str(0, if self.language.traits().is_bracketed { "the-" } else { "the_" });
        }
        format!("{stem}_{number}")
    }

    /// The `index`th name for the hole of a context. It must not capture a global.
    pub fn of_hole(&self, tree: &Tree, index: usize) -> String {
        let mut name = if index == 0 { "v".into() } else { format!("v{}", index + 1) };
        while tree.global_names.has(Symbol::new(&name)) {
            name.push('*');
        }
        name
    }

    /// The alias of a global that is named like a keyword, for a term that needs the keyword.
    pub fn keyword_alias(&self, name: &str) -> Option<&str> {
        self.keyword_aliases.get(name).map(String::as_str)
    }

    pub fn has_keyword_aliases(&self) -> bool {
        !self.keyword_aliases.is_empty()
    }

    /// The alias of a global, for use while a later global of the same name hides it.
    pub fn alias(&self, global: GlobalId) -> Option<&str> {
        self.aliases.get(&global).map(String::as_str)
    }

    /// The alias of a built-in, for use while its own name means something else.
    pub fn builtin_alias(&self, id: BuiltinId) -> Option<&str> {
        self.builtin_aliases.get(&id).map(String::as_str)
    }

    /// The global of a record's procedure, if another module's global of that name hides it.
    pub fn hidden_global_of(&self, procedure: BuiltinId) -> Option<GlobalId> {
        self.hidden_procedures.get(&procedure).copied()
    }

    /// Whether a binder of this name could capture anything.
    pub fn could_capture(&self, name: Symbol) -> bool {
        self.capturing.contains(&name)
    }

    /// Whether any binder of the program could capture a name.
    pub fn may_need_renaming(&self) -> bool {
        !self.capturing.is_empty()
    }
}

/// The names of the local variables that may be lifted. A parameter is lifted only if assigned.
fn names_with_subscripts(tree: &Tree) -> impl Iterator<Item = Symbol> {
    tree.user_scopes().flat_map(|scope| {
        let variables = scope.variables.iter().map(|&id| &tree.variables[id]);
        let lifted = variables.filter(|it| it.is_lifted() || scope.kind != ScopeKind::Procedure);
        lifted.map(|variable| variable.name.symbol)
    })
}

fn may_need_alias(program: &Program, builtin: &Builtin) -> bool {
    // A helper has no name that a program could use, so it is always shown with a definition.
    let mut namesakes =
        program.tree.globals_named(builtin.name).map(|id| &program.tree.globals[id]);
    builtin.definition.is_some()
        || builtin.is_foreign
        || namesakes.any(|global| global.assigned || global.definition.is_some())
}

/// The keywords that the program's terms may be written with.
fn keywords(loaded: &Loaded) -> HashSet<&'static str> {
    // Reading back writes some forms of its own, even if the program has none.
    let written = loaded.tree().nodes.iter().map(|node| node.kind);
    let kinds = written
        .chain([Kind::Sequence { implicit: false }, Kind::Delay { implicit: false }])
        .chain([Kind::Control(ControlForm::Continuation)])
        .chain((0..loaded.program.builtins.len() as u32).map(|id| Kind::Operator(BuiltinId(id))));
    kinds.flat_map(|kind| loaded.language.keywords(kind)).copied().collect()
}

fn capturing_names(program: &Program, keywords: &HashSet<&str>) -> HashSet<Symbol> {
    let tree = &program.tree;
    let has_outer_meaning = |name: &Symbol| {
        tree.global_names.has(*name)
            || program.predefined.contains_key(name)
            || keywords.contains(name.as_str())
    };
    let locals = tree.user_scopes().flat_map(|scope| &scope.variables);
    let mut names: HashSet<_> =
        locals.map(|&variable| tree.symbol_of(variable)).filter(has_outer_meaning).collect();

    // A structure's procedures can only be renamed all together.
    for (_, record) in tree.local_records() {
        let procedures = record.procedures.iter().map(|each| each.reference.name.symbol);
        if procedures.clone().any(|name| has_outer_meaning(&name)) {
            names.extend(procedures);
        }
    }
    names
}
