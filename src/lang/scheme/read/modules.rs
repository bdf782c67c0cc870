//! Which of a module's names another sees, and under what names.

use std::collections::HashMap;

use super::{Read, Reader};
use crate::lang::sexp::Sexp;
use crate::syntax::*;

/// Names, each with what it stands for.
pub(super) type Interface<T = Qualified> = HashMap<Symbol, T>;

/// A change that a `require` or a `provide` makes to some names.
pub(super) enum Adjustment {
    Only(Vec<Renaming>),
    Except(Vec<Symbol>),
    Rename(Vec<Renaming>),
    Prefix(Symbol),
}

#[derive(Clone, Copy)]
pub(super) struct Renaming {
    pub old: Symbol,
    pub new: Symbol,
}

impl Adjustment {
    pub fn apply<T: Copy>(&self, mut names: Interface<T>) -> Interface<T> {
        let renamed = |renamings: &[Renaming]| -> Interface<T> {
            renamings.iter().filter_map(|it| Some((it.new, *names.get(&it.old)?))).collect()
        };
        match self {
            Adjustment::Only(renamings) => return renamed(renamings),
            Adjustment::Except(unwanted) => names.retain(|name, _| !unwanted.contains(name)),
            Adjustment::Rename(renamings) => {
                let new = renamed(renamings);
                names.retain(|name, _| renamings.iter().all(|it| it.old != *name));
                names.extend(new);
            }
            Adjustment::Prefix(prefix) => {
                let prefixed = |(name, meaning)| (Symbol::new(&format!("{prefix}{name}")), meaning);
                return names.into_iter().map(prefixed).collect();
            }
        }
        names
    }
}

/// A file that has been read, as far as its `provide` needs to know.
pub(super) struct Provider<'a> {
    pub namespace: u32,
    /// What it has required, by the text of each path.
    pub required: &'a HashMap<String, Interface>,
}

impl Reader<'_> {
    /// Each is `NAME` or `[OLD NEW]`.
    pub(super) fn renamings(&self, forms: &[Sexp]) -> Read<Vec<Renaming>> {
        let renaming = |form: &Sexp| {
            let [old, new] =
                if let Some([old, new]) = form.list() { [old, new] } else { [form; 2] };
            Ok(Renaming { old: self.name(old)?.symbol, new: self.name(new)?.symbol })
        };
        forms.iter().map(renaming).collect()
    }

    pub(super) fn definitions_in(&self, namespace: u32) -> Interface {
        let forms = self.tree.forms.iter().filter(|form| form.namespace == namespace);
        let names = forms.flat_map(|form| self.tree.names_defined_by(form.node));
        names.map(|it| (it.name.symbol, Qualified { namespace, name: it.name.symbol })).collect()
    }

    /// The names that the operands of `provide` give to others. One that is no variable, such as a
    /// macro's, is left out, since every file sees those.
    pub(super) fn provided(&mut self, provider: &Provider, forms: &[Sexp]) -> Read<Interface> {
        let mut visible: Interface =
            provider.required.values().flatten().map(|(&name, &it)| (name, it)).collect();
        visible.extend(self.definitions_in(provider.namespace));
        self.provided_of(provider, &visible, forms)
    }

    fn provided_of(
        &mut self,
        provider: &Provider,
        visible: &Interface,
        forms: &[Sexp],
    ) -> Read<Interface> {
        let only = |renamings| Adjustment::Only(renamings).apply(visible.clone());
        let mut interface = Interface::new();
        for form in forms {
            interface.extend(match (form.head(), form.list().unwrap_or_default()) {
                ("all-defined-out" | "all-defined", _) => self.definitions_in(provider.namespace),
                ("rename-out", [_, renamings @ ..]) => only(self.renamings(renamings)?),
                ("struct-out", [_, name]) => only(self.procedures_of_structure(name, |_| true)),
                ("all-from-out", [_, paths @ ..]) => {
                    let interfaces = paths.iter().filter_map(|path| {
                        provider.required.get(self.tree.sources.text(path.span))
                    });
                    interfaces.flatten().map(|(&name, &it)| (name, it)).collect()
                }
                ("except-out", [_, all, unwanted @ ..]) => {
                    let unwanted =
                        self.provided_of(provider, visible, unwanted)?.into_keys().collect();
                    Adjustment::Except(unwanted).apply(self.provided_of(
                        provider,
                        visible,
                        std::slice::from_ref(all),
                    )?)
                }
                ("prefix-out", [_, prefix, inner @ ..]) => {
                    Adjustment::Prefix(self.name(prefix)?.symbol)
                        .apply(self.provided_of(provider, visible, inner)?)
                }
                ("combine-out" | "protect-out", [_, inner @ ..]) => {
                    self.provided_of(provider, visible, inner)?
                }
                ("", []) => {
                    // A pattern that names a structure uses its predicate.
                    let mut names =
                        self.procedures_of_structure(form, |it| *it == RecordOperation::Test);
                    names.extend(self.renamings(std::slice::from_ref(form))?);
                    only(names)
                }
                // It is better to show too much than to call a good name unbound.
                _ => {
                    self.remark(&format!(
                        "{} in provide is not looked into, and provides every definition",
                        form.head()
                    ));
                    self.definitions_in(provider.namespace)
                }
            });
        }
        Ok(interface)
    }

    fn procedures_of_structure(
        &self,
        name: &Sexp,
        is_wanted: fn(&RecordOperation) -> bool,
    ) -> Vec<Renaming> {
        let record = self.tree.records.iter().rfind(|record| record.name.as_str() == name.word());
        let procedures = record.into_iter().flat_map(|record| &record.procedures);
        let names =
            procedures.filter(|it| is_wanted(&it.operation)).map(|it| it.reference.name.symbol);
        names.map(|name| Renaming { old: name, new: name }).collect()
    }
}
