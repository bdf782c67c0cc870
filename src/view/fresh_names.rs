//! Names that the program does not use, for what substitution lifts or renames.
//!
//! A fresh name is an old one with a subscript. The `v` of frame E3 is `v_3` in every state, so a
//! student can follow it from step to step and find it in the other model. To keep clear of other
//! names, the subscripts of `v` are handed out in this order:
//!
//! 1. those that the program itself uses, up to its highest;
//! 2. one for each global or built-in `v` that may need an *alias*, when its name is taken over;
//! 3. one for each frame.

use std::collections::{HashMap, HashSet};

use crate::lang::Loaded;
use crate::machine::{Builtin, Program};
use crate::syntax::{GlobalId, Kind, Symbol, Tree};

pub struct FreshNames {
    subscripts: Subscripts,
    aliases: HashMap<GlobalId, String>,
    builtin_aliases: HashMap<Symbol, String>,
    /// The names of local variables that are also those of a global, a built-in or a keyword.
    capturing: HashSet<Symbol>,
}

/// The highest subscript of each name that is taken. It is wider than any that a program can have.
struct Subscripts(HashMap<&'static str, u128>);

impl Subscripts {
    fn of_program(tree: &Tree) -> Subscripts {
        let mut taken = HashMap::new();
        let variables = tree.variables.iter().map(|variable| variable.name.symbol);
        let globals = tree.globals.iter().map(|global| global.name);
        for name in variables.chain(globals) {
            if let Some((base, subscript)) = name.as_str().rsplit_once('_')
                && let Ok(subscript) = subscript.parse::<u64>()
            {
                let highest = taken.entry(base).or_insert(0);
                *highest = u128::from(subscript).max(*highest);
            }
        }
        Subscripts(taken)
    }

    fn take_next(&mut self, name: Symbol) -> String {
        let highest = self.0.entry(name.as_str()).or_insert(0);
        *highest += 1;
        format!("{name}_{highest}")
    }
}

impl FreshNames {
    pub fn new(loaded: &Loaded) -> FreshNames {
        let program = &*loaded.program;
        let mut subscripts = Subscripts::of_program(&program.tree);

        let mut builtin_aliases = HashMap::new();
        for builtin in program.builtins.iter().filter(|builtin| may_need_alias(program, builtin)) {
            builtin_aliases.insert(builtin.name, subscripts.take_next(builtin.shown_as));
        }

        let mut aliases = HashMap::new();
        for (id, global) in (0..).map(GlobalId).zip(&program.tree.globals) {
            let has_value = global.definition.is_some() || program.is_given(global.name);
            if has_value && global.successor.is_some() {
                aliases.insert(id, subscripts.take_next(global.name));
            }
        }
        FreshNames { subscripts, aliases, builtin_aliases, capturing: capturing_names(loaded) }
    }

    /// The name of a lifted variable of frame `number`; also the `number`th choice for a binder.
    pub fn subscripted(&self, name: Symbol, number: u64) -> String {
        let taken = self.subscripts.0.get(name.as_str()).copied().unwrap_or(0);
        format!("{name}_{}", taken + u128::from(number))
    }

    /// The name of a global while a later one of the same name hides it.
    pub fn alias(&self, global: GlobalId) -> Option<&str> {
        self.aliases.get(&global).map(String::as_str)
    }

    /// The name of a built-in while its own means something else.
    pub fn builtin_alias(&self, name: Symbol) -> Option<&str> {
        self.builtin_aliases.get(&name).map(String::as_str)
    }

    /// Whether a binder of this name could capture anything.
    pub fn could_capture(&self, name: Symbol) -> bool {
        self.capturing.contains(&name)
    }

    /// Whether any binder of the program could.
    pub fn may_need_renaming(&self) -> bool {
        !self.capturing.is_empty()
    }
}

fn may_need_alias(program: &Program, builtin: &Builtin) -> bool {
    // A helper has no name that a program could use, so it is always shown with a definition.
    if builtin.definition.is_some() {
        return true;
    }
    let Some(&global) = program.tree.global_names.get(&builtin.name) else { return false };
    let global = &program.tree.globals[global];
    global.assigned || global.definition.is_some() || global.successor.is_some()
}

fn capturing_names(loaded: &Loaded) -> HashSet<Symbol> {
    let program = &*loaded.program;
    let tree = &program.tree;
    // Reading back writes a sequence of its own, even if the program has none.
    let kinds = tree.nodes.iter().map(|node| node.kind).chain([Kind::Sequence { implicit: false }]);
    let keywords: HashSet<&str> =
        kinds.flat_map(|kind| loaded.language.keywords(kind)).copied().collect();
    let has_outer_meaning = |name: &Symbol| {
        tree.global_names.contains_key(name)
            || program.predefined.contains_key(name)
            || keywords.contains(name.as_str())
    };
    let locals =
        tree.walk().filter_map(|node| tree.scope_of(node)).flat_map(|scope| &scope.variables);
    locals.map(|&variable| tree.symbol_of(variable)).filter(has_outer_meaning).collect()
}
