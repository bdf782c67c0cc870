//! The procedures that the user has chosen to pass over, or to see alone.

use std::path::Path;
use std::rc::Rc;

use foldhash::HashSet;

use crate::machine::{CallStart, Heap, Owner};
use crate::syntax::{Diagnostic, GlobalId, ScopeKind, Tree, VariableId};

/// Some of a program's procedures, each named by itself or by its file.
#[derive(Default)]
pub struct Procedures {
    pub words: Vec<String>,
    /// For each scope, whether it is one of theirs.
    scopes: Vec<bool>,
    /// The variables whose names they may go by, as the result of `(make-adder 3)` does.
    globals: HashSet<GlobalId>,
    locals: HashSet<VariableId>,
}

impl Procedures {
    /// Fails on a word that is neither a file of the program nor a name that it defines.
    pub fn named(tree: &Tree, words: &[String]) -> Result<Rc<Procedures>, Diagnostic> {
        let mut all =
            Procedures { scopes: vec![false; tree.scopes.len()], ..Procedures::default() };
        for word in words {
            if !all.add(tree, word) {
                let error =
                    Diagnostic::invalid(format!("the program has no procedure or file {word}"));
                let labels = tree.user_scopes().filter(|scope| scope.kind == ScopeKind::Procedure);
                return Err(error.suggesting(word, labels.map(|scope| scope.label.as_str())));
            }
        }
        Ok(Rc::new(all))
    }

    /// The procedures of this set that the edited program, `tree`, still has.
    pub fn carried(&self, tree: &Tree) -> Rc<Procedures> {
        let mut all =
            Procedures { scopes: vec![false; tree.scopes.len()], ..Procedures::default() };
        self.words.iter().for_each(|word| _ = all.add(tree, word));
        Rc::new(all)
    }

    /// Adds what `word` names, and says whether it names anything.
    fn add(&mut self, tree: &Tree, word: &str) -> bool {
        let name = tree.options.case.symbol(word);
        let is_named = |file| Path::new(&tree.sources.file(file).name).ends_with(word);
        let files = Vec::from_iter(tree.user_files().filter(|&file| is_named(file)));
        let mut is_known = !files.is_empty();
        for node in tree.walk().map(|id| &tree.nodes[id]) {
            if let Some(id) = node.scope
                && tree.scopes[id].kind == ScopeKind::Procedure
                && (tree.is_called(tree.scopes[id].label, name) || files.contains(&node.span.file))
            {
                (self.scopes[id.index()], is_known) = (true, true);
            }
        }
        for (id, global) in (0..).map(GlobalId).zip(&tree.globals) {
            if global.definition.is_some() && tree.is_called(global.name, name) {
                self.globals.insert(id);
                is_known = true;
            }
        }
        for (id, variable) in (0..).map(VariableId).zip(&tree.variables) {
            if variable.name.symbol == name {
                self.locals.insert(id);
                is_known |= variable.defined;
            }
        }
        if is_known && !self.words.iter().any(|it| it == word) {
            self.words.push(word.into());
        }
        is_known
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    pub fn has(&self, heap: &Heap, call: &CallStart) -> bool {
        self.scopes.get(heap.frame(call.frame).scope.index()) == Some(&true)
            || call.callee.and_then(|id| heap.closure(id).owner).is_some_and(|owner| match owner {
                Owner::Global(global) => self.globals.contains(&global),
                Owner::Local { variable, .. } => self.locals.contains(&variable),
            })
    }
}

#[derive(Clone, Default)]
pub struct Selection {
    /// The procedures whose calls are passed over, as those of built-ins are.
    pub skipped: Rc<Procedures>,
    /// The procedures that the tree of calls shows, or none if it shows all.
    pub only: Rc<Procedures>,
}

impl Selection {
    pub fn shows(&self, heap: &Heap, call: &CallStart) -> bool {
        self.only.is_empty() || self.only.has(heap, call)
    }

    pub fn carried(&self, tree: &Tree) -> Selection {
        Selection { skipped: self.skipped.carried(tree), only: self.only.carried(tree) }
    }

    /// Whether two selections are one and the same, so that what was built for one will do.
    pub fn is(&self, other: &Selection) -> bool {
        Rc::ptr_eq(&self.skipped, &other.skipped) && Rc::ptr_eq(&self.only, &other.only)
    }
}

/// Turns the calls of a run into those that a selection shows, each under the nearest that is shown.
///
/// If `eval` calls `operands`, which calls `eval`, then with only `eval` the inner call has level 1.
#[derive(Clone, Default)]
pub struct Sieve {
    /// The true level of each shown call that is waiting, outermost first.
    levels: Vec<usize>,
    /// The true level of the skipped call that is under way, if one is.
    skipping: Option<usize>,
}

impl Sieve {
    /// The call as it is shown, if it is.
    pub fn begin(
        &mut self,
        selection: &Selection,
        heap: &Heap,
        call: CallStart,
    ) -> Option<CallStart> {
        if self.skipping.is_some() {
            return None;
        }
        if selection.skipped.has(heap, &call) {
            self.skipping = Some(call.level);
        }
        if !selection.shows(heap, &call) {
            return None;
        }
        let is_tail = self.levels.last() == Some(&call.level);
        self.levels.extend((!is_tail).then_some(call.level));
        Some(CallStart { level: self.levels.len() - 1, is_tail, ..call })
    }

    /// The level at which the call that has ended is shown, if it is.
    pub fn end(&mut self, level: usize) -> Option<usize> {
        self.skipping.take_if(|skipping| *skipping == level);
        self.levels.pop_if(|last| *last == level).map(|_| self.levels.len())
    }
}
