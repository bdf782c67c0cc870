//! Names that the program does not use, for what substitution lifts or renames.
//!
//! After the program's own highest subscript of a name come one for each hidden global of that
//! name, and then one for each frame: the `v` of E3 is `v_3`, in every state.

use std::collections::{HashMap, HashSet};

use crate::lang::Loaded;
use crate::machine::Effect;
use crate::syntax::{BuiltinId, GlobalId, Kind, Symbol};

pub struct FreshNames {
    /// The highest subscript of each base that the program uses or that an alias takes.
    taken: HashMap<&'static str, u128>,
    aliases: HashMap<GlobalId, String>,
    builtin_aliases: HashMap<Symbol, String>,
    /// The names of local variables that could capture a global, a built-in or a keyword.
    risky: HashSet<Symbol>,
    constructors: Vec<(Effect, BuiltinId)>,
}

impl FreshNames {
    pub fn new(loaded: &Loaded) -> FreshNames {
        let (program, tree) = (&loaded.program, loaded.tree());
        let mut taken = HashMap::new();
        let variables = tree.variables.iter().map(|variable| variable.name.symbol);
        for name in variables.chain(tree.globals.iter().map(|global| global.name)) {
            if let Some((base, subscript)) = name.as_str().rsplit_once('_')
                && let Ok(subscript) = subscript.parse::<u64>()
            {
                let highest = taken.entry(base).or_insert(0);
                *highest = u128::from(subscript).max(*highest);
            }
        }
        let mut reserve = |name: Symbol| {
            let base = name.as_str();
            let highest = taken.entry(base).or_insert(0);
            *highest += 1;
            format!("{base}_{highest}")
        };
        let (mut aliases, mut builtin_aliases) = (HashMap::new(), HashMap::new());
        for builtin in &program.builtins {
            let first = tree.global_names.get(&builtin.name).map(|&id| &tree.globals[id]);
            let may_change = first
                .is_some_and(|it| it.assigned || it.definition.is_some() || it.successor.is_some());
            if may_change || builtin.definition.is_some() {
                builtin_aliases.insert(builtin.name, reserve(builtin.shown_as));
            }
        }
        for (id, global) in (0..).map(GlobalId).zip(&tree.globals) {
            let has_value = global.definition.is_some()
                || program.given.iter().any(|(name, _)| *name == global.name);
            if global.successor.is_some() && has_value {
                aliases.insert(id, reserve(global.name));
            }
        }

        let kinds =
            tree.nodes.iter().map(|node| node.kind).chain([Kind::Sequence { implicit: false }]);
        let keywords: HashSet<_> =
            kinds.flat_map(|kind| loaded.language.keywords(kind)).copied().collect();
        let locals =
            tree.walk().filter_map(|node| tree.scope_of(node)).flat_map(|scope| &scope.variables);
        let is_risky = |name: &Symbol| {
            tree.global_names.contains_key(name)
                || program.predefined.contains_key(name)
                || keywords.contains(name.as_str())
        };
        let risky = locals.map(|&variable| tree.symbol_of(variable)).filter(is_risky).collect();
        let effects =
            program.builtins.iter().map(|builtin| builtin.effect).zip((0..).map(BuiltinId));
        let constructors = effects
            .filter(|(effect, _)| !matches!(effect, Effect::None | Effect::Mutates))
            .collect();
        FreshNames { taken, aliases, builtin_aliases, risky, constructors }
    }

    /// The name of a lifted variable of frame `number`; also the `number`th choice for a binder.
    pub fn subscripted(&self, name: Symbol, number: u64) -> String {
        let base = name.as_str();
        format!("{base}_{}", self.taken.get(base).unwrap_or(&0) + u128::from(number))
    }

    /// The name of a global while a later one of the same name hides it.
    pub fn alias(&self, global: GlobalId) -> Option<&str> {
        self.aliases.get(&global).map(String::as_str)
    }

    /// The name of a built-in while its own means something else.
    pub fn builtin_alias(&self, name: Symbol) -> Option<&str> {
        self.builtin_aliases.get(&name).map(String::as_str)
    }

    pub fn is_risky(&self, name: Symbol) -> bool {
        self.risky.contains(&name)
    }

    pub fn may_capture(&self) -> bool {
        !self.risky.is_empty()
    }

    pub fn constructor(&self, wanted: Effect) -> Option<BuiltinId> {
        self.constructors.iter().find(|(effect, _)| *effect == wanted).map(|&(_, id)| id)
    }
}
