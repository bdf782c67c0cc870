//! Refusing the lists that would pass between a module of R5RS or SICP and a module of Racket.
//!
//! Racket makes R5RS's lists of mutable pairs, which its own `car` refuses. stepex has one kind of
//! pair for both, so it would answer where Racket fails. A name that crosses is therefore refused if
//! the code behind it makes or takes apart any list:
//!
//!     (define (square x) (* x x))               can be used from either kind of module
//!     (define (same? a b) (equal? a b))         can be too, since it only passes lists on
//!     (define (total l) (apply + l))            is refused in the other kind

use std::collections::{HashMap, HashSet};

use super::{Expander, MAIN, Read};
use crate::lang::scheme::builtins::is_blind_to_lists;
use crate::lang::scheme::environment::ModuleId;
use crate::lang::scheme::libraries::Meaning;
use crate::syntax::{ClauseForm, Datum, Diagnostic, GlobalId, Kind, NodeId, Span, Symbol, Tree};

impl Expander {
    pub(super) fn has_r5rs_lists(&self, module: ModuleId) -> bool {
        let cons = self.context.environment.imported(Symbol::new("cons"), module);
        cons.is_some_and(|it| it.library.meaning == Meaning::R5rs)
    }

    /// The refusal of `what`, which works on the lists of the kind that `user` does not have.
    pub(super) fn foreign_lists(&self, what: &str, user: ModuleId, span: Span) -> Diagnostic {
        let owner = if self.has_r5rs_lists(user) { "Racket" } else { "R5RS and SICP" };
        let what = format!("{what} works on the lists of {owner}, so its use in this module");
        self.unsupported(span, &what).help("give both files the same #lang line")
    }

    /// Refuses the program at its first use of a foreign name that works on lists.
    pub(super) fn refuse_foreign_lists(&self) -> Read<()> {
        let modules = (0..self.context.modules.len() as u32).map(ModuleId);
        let is_r5rs = Vec::from_iter(modules.map(|module| self.has_r5rs_lists(module)));
        if is_r5rs[MAIN.index()..].iter().all(|&it| it == is_r5rs[MAIN.index()]) {
            return Ok(());
        }
        let (tree, tainted) = (&self.tree, self.globals_with_lists());
        let mut homes = HashMap::new();
        for form in &tree.forms {
            let defined = tree.names_defined_by(form.node).filter_map(|name| name.global());
            homes.extend(defined.map(|global| (global, is_r5rs[form.namespace as usize])));
        }
        for form in &tree.forms {
            for id in tree.descendants(form.node) {
                let (home, what) = match (tree.nodes[id].kind, self.context.keywords.get(&id)) {
                    (Kind::Variable(name), _) => {
                        let global = name.global().filter(|it| tainted.contains(it));
                        (global.and_then(|it| homes.get(&it).copied()), name.name.symbol)
                    }
                    // A macro brings its own module's `quote` along.
                    (Kind::Literal(it), Some(quote)) if has_list(&tree.constants[it]) => {
                        (Some(quote.library.meaning == Meaning::R5rs), Symbol::new(quote.name))
                    }
                    _ => continue,
                };
                if home.is_some_and(|home| home != is_r5rs[form.namespace as usize]) {
                    let (user, span) = (ModuleId(form.namespace), tree.nodes[id].span);
                    return Err(self.foreign_lists(what.as_str(), user, span));
                }
            }
        }
        Ok(())
    }

    /// The globals whose values may make a list, take one apart, or hold one.
    fn globals_with_lists(&self) -> HashSet<GlobalId> {
        let tree = &self.tree;
        let global_of = |node: NodeId| tree.nodes[node].reference()?.global();
        let is_assignment = |&node: &NodeId| matches!(tree.nodes[node].kind, Kind::Set(_));
        let mut changeable: HashSet<_> =
            tree.walk().filter(is_assignment).filter_map(global_of).collect();
        let is_object = |node: &NodeId| {
            let value = tree.nodes[*node].children.first().map(|&it| tree.nodes[it].kind);
            tree.nodes[*node].is_definition() && matches!(value, Some(Kind::Call))
        };
        let definitions = tree.forms.iter().map(|form| form.node);
        changeable.extend(definitions.filter(is_object).filter_map(global_of));

        let builtins = self.context.globals.builtins.iter();
        let mut pending =
            Vec::from_iter(builtins.filter(|(_, it)| !is_blind_to_lists(it.name)).map(|it| it.0));
        // A form passes lists on to what it defines, and to any changeable thing that it mentions.
        let mut reached_from = HashMap::<GlobalId, Vec<GlobalId>>::new();
        for form in &tree.forms {
            let mentioned: HashSet<_> = tree.descendants(form.node).filter_map(global_of).collect();
            let defined = tree.names_defined_by(form.node).filter_map(|name| name.global());
            let reached =
                Vec::from_iter(defined.chain(mentioned.intersection(&changeable).copied()));
            if tree.descendants(form.node).any(|node| works_on_lists(tree, node)) {
                pending.extend(&reached);
            }
            for global in mentioned {
                reached_from.entry(global).or_default().extend(&reached);
            }
        }
        let mut tainted = HashSet::new();
        while let Some(global) = pending.pop() {
            tainted.insert(global);
            pending.extend(reached_from.remove(&global).unwrap_or_default());
        }
        tainted
    }
}

fn has_list(datum: &Datum) -> bool {
    match datum {
        Datum::List(items, _) => !items.is_empty(),
        Datum::Vector(items) => items.iter().any(has_list),
        _ => false,
    }
}

/// Whether a node makes or takes apart a list by itself, with no built-in's name.
fn works_on_lists(tree: &Tree, node: NodeId) -> bool {
    let quoted = |child: &NodeId| match tree.nodes[*child].kind {
        Kind::Literal(constant) => Some(&tree.constants[constant]),
        _ => None,
    };
    let children = &tree.nodes[node].children[..];
    match (tree.nodes[node].kind, children.first().and_then(quoted)) {
        (Kind::Template(_) | Kind::Stream | Kind::Match { .. } | Kind::For(_), _) => true,
        // The data of a `case` clause are written as a list, which is no value.
        (Kind::Clause(ClauseForm::Data), Some(Datum::List(data, _))) => {
            data.iter().chain(children[1..].iter().filter_map(quoted)).any(has_list)
        }
        _ => {
            tree.scope_of(node).is_some_and(|scope| scope.has_rest)
                || children.iter().filter_map(quoted).any(has_list)
        }
    }
}
