//! Refusing the lists that would pass between a module of R5RS or SICP and a module of Racket.
//!
//! Racket makes R5RS's lists of mutable pairs, which its own `car` refuses. stepex has one kind of
//! pair for both, so it would answer where Racket fails. A name of the other kind of module is
//! therefore monitored if the code behind it works on lists, and the run stops when one crosses:
//!
//!     (define (same? a b) (equal? a b))         not monitored, since it only passes lists on
//!     (define (two n) (length (list n n)))      monitored, and only numbers cross
//!     (define (total l) (apply + l))            monitored, and refused when it is given a list
//!
//! `../monitoring/boundary.rs` has the check itself.

use foldhash::{HashMap, HashSet};

use super::{Expander, MAIN, ModuleId, PRELUDE, Read};
use crate::lang::scheme::builtins::is_blind_to_lists;
use crate::lang::scheme::libraries::Family;
use crate::syntax::{ClauseForm, Datum, GlobalId, Kind, Name, NodeId, Symbol, TopLevel, Tree};

impl Expander {
    pub(super) fn has_r5rs_lists(&self, module: ModuleId) -> bool {
        let cons = self.context.environment.imported(Symbol::new("cons"), module);
        cons.is_some_and(|it| it.library.family == Family::R5rs)
    }

    /// Refuses a macro's use of a built-in or a quotation that has the other kind of lists. A
    /// template's code is mixed with its user's, so there is no boundary to monitor.
    pub(super) fn require_own_lists(&self, word: Name, home: ModuleId) -> Read<()> {
        if [self.module, PRELUDE].contains(&home)
            || self.has_r5rs_lists(home) == self.has_r5rs_lists(self.module)
        {
            return Ok(());
        }
        let what =
            format!("a macro that brings {} from R5RS or SICP to Racket, or back,", word.symbol);
        Err(self.unsupported(word.span, &what).help("give both files the same #lang line"))
    }

    /// A variable's node, inside a monitor if lists of the other kind may lie behind it.
    pub(super) fn monitored_if_foreign(&mut self, variable: NodeId) -> Read {
        let node = &self.tree.nodes[variable];
        let global = node.reference().and_then(|it| it.global());
        match global.and_then(|it| self.context.list_makers.get(&it)) {
            Some(&home) if self.has_r5rs_lists(home) != self.has_r5rs_lists(self.module) => {
                self.tree.add(Kind::Monitored, node.span, vec![variable])
            }
            _ => Ok(variable),
        }
    }

    /// Notes the globals that work on lists, once the program has modules of both kinds.
    pub(super) fn find_list_makers(&mut self) {
        let mut modules = (MAIN.0..self.context.modules.len() as u32).map(ModuleId);
        if modules.all(|it| self.has_r5rs_lists(it) == self.has_r5rs_lists(MAIN)) {
            return;
        }
        let waiting = self.context.modules.iter().flat_map(|module| &module.body);
        let forms = Vec::from_iter(self.tree.forms.iter().chain(waiting).copied());
        let tainted = self.globals_with_lists(&forms);
        for form in forms {
            let defined = self.tree.names_defined_by(form.node).filter_map(|name| name.global());
            let homes = defined.map(|global| (global, ModuleId(form.namespace)));
            self.context.list_makers.extend(homes.filter(|(global, _)| tainted.contains(global)));
        }
    }

    /// The globals whose values may make a list, take one apart, or hold one.
    fn globals_with_lists(&self, forms: &[TopLevel]) -> HashSet<GlobalId> {
        let tree = &self.tree;
        let global_of = |node: NodeId| tree.nodes[node].reference()?.global();
        let is_assignment = |&node: &NodeId| matches!(tree.nodes[node].kind, Kind::Set(_));
        let nodes = forms.iter().flat_map(|it| tree.descendants(it.node));
        let mut changeable: HashSet<_> =
            nodes.filter(is_assignment).filter_map(global_of).collect();
        let is_object = |node: &NodeId| {
            let value = tree.nodes[*node].children.first().map(|&it| tree.nodes[it].kind);
            tree.nodes[*node].is_definition() && matches!(value, Some(Kind::Call))
        };
        let definitions = forms.iter().map(|form| form.node);
        changeable.extend(definitions.filter(is_object).filter_map(global_of));

        let builtins = self.context.globals.builtins.iter();
        let mut pending =
            Vec::from_iter(builtins.filter(|(_, it)| !is_blind_to_lists(it.name)).map(|it| it.0));
        // A form passes lists on to what it defines, and to any mutable global that it mentions.
        let mut reached_from = HashMap::<GlobalId, Vec<GlobalId>>::default();
        for form in forms {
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
        let mut tainted = HashSet::default();
        while let Some(global) = pending.pop() {
            tainted.insert(global);
            pending.extend(reached_from.remove(&global).unwrap_or_default());
        }
        tainted
    }
}

pub(super) fn has_list(datum: &Datum) -> bool {
    match datum {
        Datum::List(items, _) => !items.is_empty(),
        Datum::Vector(items) => items.iter().any(has_list),
        _ => false,
    }
}

/// Whether a node makes or takes apart a list by itself, without calling a built-in.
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
