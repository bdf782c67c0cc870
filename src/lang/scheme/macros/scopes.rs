//! What a name means where it stands, and which binders must be renamed to keep it so.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::rules::Macro;
use super::syntax::Identifier;
use crate::syntax::{Sources, Symbol, index_type};

index_type!(ScopeId for Scope);
index_type!(AliasId for Alias);
index_type!(BinderId for Binder);

impl ScopeId {
    pub const TOP: ScopeId = ScopeId(0);
}

#[derive(Clone)]
pub enum Meaning {
    Variable(BinderId),
    Macro(Rc<Macro>),
    /// A keyword or a global.
    Free(Symbol),
}

impl PartialEq for Meaning {
    fn eq(&self, other: &Meaning) -> bool {
        match (self, other) {
            (Meaning::Variable(a), Meaning::Variable(b)) => a == b,
            (Meaning::Macro(a), Meaning::Macro(b)) => Rc::ptr_eq(a, b),
            (Meaning::Free(a), Meaning::Free(b)) => a == b,
            _ => false,
        }
    }
}

#[derive(Default)]
pub struct Scope {
    parent: Option<ScopeId>,
    /// Several identifiers may be spelt alike.
    meanings: HashMap<Symbol, Vec<(Option<AliasId>, Meaning)>>,
}

pub struct Alias {
    original: Identifier,
    /// Where its macro was defined.
    scope: ScopeId,
    /// The first binder of it, if it has one.
    binder: Option<BinderId>,
}

pub struct Binder {
    name: Symbol,
    is_at_top: bool,
    needs_subscript: bool,
}

pub struct Scopes {
    scopes: Vec<Scope>,
    aliases: Vec<Alias>,
    binders: Vec<Binder>,
    /// The names that some scope inside the top level has. Others need no search.
    local_names: HashSet<Symbol>,
    /// The binders before this one have their final names.
    settled: usize,
    /// For each name, the highest subscript that the text or a top-level binder has.
    subscripts: HashMap<Symbol, u64>,
    /// Each name with a subscript that a binder has been given.
    pub names_made: HashSet<Symbol>,
}

impl Default for Scopes {
    fn default() -> Scopes {
        Scopes {
            scopes: vec![Scope::default()],
            aliases: vec![],
            binders: vec![],
            local_names: HashSet::new(),
            settled: 0,
            subscripts: HashMap::new(),
            names_made: HashSet::new(),
        }
    }
}

impl Scopes {
    pub fn inside(&mut self, parent: ScopeId) -> ScopeId {
        self.scopes.push(Scope { parent: Some(parent), ..Scope::default() });
        ScopeId(self.scopes.len() as u32 - 1)
    }

    /// Those from `scope` outward that might have a name of this spelling.
    fn outward(&self, symbol: Symbol, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        let first = if self.local_names.contains(&symbol) { scope } else { ScopeId::TOP };
        std::iter::successors(Some(first), |&scope| self.scopes[scope].parent)
    }

    pub fn alias(&mut self, original: Identifier, scope: ScopeId) -> Identifier {
        self.aliases.push(Alias { original, scope, binder: None });
        Identifier { alias: Some(AliasId(self.aliases.len() as u32 - 1)), ..original }
    }

    fn namesakes(&self, scope: ScopeId, symbol: Symbol) -> &[(Option<AliasId>, Meaning)] {
        self.scopes[scope].meanings.get(&symbol).map_or(&[], Vec::as_slice)
    }

    fn own_meaning(&self, scope: ScopeId, name: Identifier) -> Option<&Meaning> {
        let found =
            self.namesakes(scope, name.symbol).iter().find(|(alias, _)| *alias == name.alias);
        found.map(|(_, meaning)| meaning)
    }

    pub fn is_defined_at_top(&self, symbol: Symbol) -> bool {
        self.own_meaning(ScopeId::TOP, Identifier { symbol, alias: None }).is_some()
    }

    pub fn meaning(&self, mut name: Identifier, mut scope: ScopeId) -> Meaning {
        loop {
            if let Some(meaning) =
                self.outward(name.symbol, scope).find_map(|scope| self.own_meaning(scope, name))
            {
                return meaning.clone();
            }
            let Some(alias) = name.alias else { return Meaning::Free(name.symbol) };
            Alias { original: name, scope, .. } = self.aliases[alias];
        }
    }

    /// Notes that `symbol` is written in `scope` with this meaning, which no binder may take from it.
    pub fn protect(&mut self, symbol: Symbol, meaning: &Meaning, scope: ScopeId) {
        let mut captors = vec![];
        for scope in self.outward(symbol, scope) {
            let namesakes = self.namesakes(scope, symbol);
            if namesakes.iter().any(|(_, other)| other == meaning) {
                break;
            }
            captors.extend(namesakes.iter().filter_map(|(_, other)| match other {
                Meaning::Variable(binder) => Some(*binder),
                Meaning::Macro(_) | Meaning::Free(_) => None,
            }));
        }
        captors.into_iter().for_each(|binder| self.rename(binder));
    }

    fn rename(&mut self, binder: BinderId) {
        self.binders[binder].needs_subscript = true;
    }

    /// Takes away what a name means in this very scope. Says whether it meant anything.
    pub fn unbind(&mut self, name: Identifier, scope: ScopeId) -> bool {
        let namesakes = self.scopes[scope].meanings.get_mut(&name.symbol);
        namesakes
            .is_some_and(|all| all.extract_if(.., |(alias, _)| *alias == name.alias).count() > 0)
    }

    pub fn give_meaning(&mut self, name: Identifier, meaning: Meaning, scope: ScopeId) {
        self.unbind(name, scope);
        self.local_names.extend((scope != ScopeId::TOP).then_some(name.symbol));
        self.scopes[scope].meanings.entry(name.symbol).or_default().push((name.alias, meaning));
    }

    pub fn bind(&mut self, name: Identifier, scope: ScopeId) -> BinderId {
        // A name that is bound twice stays so, and the reader says what comes of that.
        if let Some(&Meaning::Variable(earlier)) = self.own_meaning(scope, name) {
            return earlier;
        }
        let binder = BinderId(self.binders.len() as u32);
        let is_at_top = scope == ScopeId::TOP;
        self.binders.push(Binder { name: name.symbol, is_at_top, needs_subscript: is_at_top });

        // Of two in one scope that are spelt alike, the user's keeps its name.
        let namesakes = self.namesakes(scope, name.symbol).to_vec();
        for (_, meaning) in namesakes {
            if let Meaning::Variable(other) = meaning {
                self.rename(if name.alias.is_some() { binder } else { other });
            }
        }
        if let Some(alias) = name.alias {
            self.aliases[alias].binder.get_or_insert(binder);
        }
        self.give_meaning(name, Meaning::Variable(binder), scope);
        binder
    }

    /// Gives their final names to the binders of a top-level form.
    pub fn give_subscripts(&mut self, sources: &Sources) {
        let unsettled = &mut self.binders[self.settled..];
        let mut renamed: Vec<_> =
            unsettled.iter_mut().filter(|binder| binder.needs_subscript).collect();
        // The subscripts of local variables can serve again in the next form.
        renamed.sort_by_key(|binder| !binder.is_at_top);
        let mut local: HashMap<Symbol, u64> = HashMap::new();
        for binder in renamed {
            let name = binder.name;
            let lasting =
                self.subscripts.entry(name).or_insert_with(|| highest_subscript(name, sources));
            let highest =
                if binder.is_at_top { lasting } else { local.entry(name).or_insert(*lasting) };
            *highest += 1;
            binder.name = Symbol::new(&format!("{name}_{highest}"));
            self.names_made.insert(binder.name);
        }
        self.settled = self.binders.len();
    }

    pub fn name_of(&self, binder: BinderId) -> Symbol {
        self.binders[binder].name
    }

    /// How to write a name in a step of expansion.
    pub fn shown_as(&self, name: Identifier) -> Symbol {
        let binder = name.alias.and_then(|alias| self.aliases[alias].binder);
        binder.map_or(name.symbol, |binder| self.name_of(binder))
    }
}

fn highest_subscript(name: Symbol, sources: &Sources) -> u64 {
    let stem = format!("{name}_");
    let rests = sources.iter().flat_map(|(_, file)| file.text.split(&stem).skip(1));
    let digits = rests.filter_map(|rest| rest.split(|c: char| !c.is_ascii_digit()).next());
    // No program has enough binders to come from here to a longer number.
    digits.filter_map(|digits| digits.parse::<u32>().ok()).max().map_or(0, u64::from)
}
