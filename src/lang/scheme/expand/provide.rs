//! `provide`: which of a module's names others can import, and under what names.
//!
//! A `provide` may stand above the definitions that it names, so its operands are read once the
//! rest of the module has been expanded.

use super::require::{Interface, Source, differ, lacking};
use super::{Binding, Expander, Form, Parser, Read, Sexp, Use, form};
use crate::lang::scheme::libraries::PLAI;
use crate::syntax::{Diagnostic, Name, Span, Symbol};

pub(super) const FORMS: &[Form] = &[
    form("provide #%provide", "names", Parser::TopLevel(provide)),
    form("provide/contract", "[NAME CONTRACT] …", Parser::TopLevel(provide_with_contracts)),
];

fn provide(this: &mut Expander, form: &Use) -> Read<()> {
    this.context.modules[this.module].provisions.extend_from_slice(form.parts());
    Ok(())
}

/// Keeps the whole `provide/contract` form, keyword and all, as if it were an operand of `provide`.
fn provide_with_contracts(this: &mut Expander, form: &Use) -> Read<()> {
    this.context.modules[this.module].provisions.push(form.sexp.clone());
    Ok(())
}

impl Expander {
    /// The exports of the present module. A top level with no `provide` exports all it defines.
    pub(super) fn provided(&mut self) -> Read<Interface> {
        let provisions = std::mem::take(&mut self.context.modules[self.module].provisions);
        let is_plai = *self.dialect().language == PLAI;
        if let Some(provision) = provisions.first().filter(|_| is_plai) {
            self.reject(self.tree.error(provision.span, "#lang plai provides all defined names"));
        }
        if provisions.is_empty() && (!self.is_in_module() || is_plai) {
            return Ok(self.all_defined());
        }
        self.provisions(&provisions)
    }

    fn provisions(&mut self, forms: &[Sexp]) -> Read<Interface> {
        self.combined(forms, Self::provision)
    }

    fn combined(
        &mut self,
        forms: &[Sexp],
        read: fn(&mut Self, &Sexp) -> Read<Interface>,
    ) -> Read<Interface> {
        let mut all = Interface::default();
        for form in forms {
            let Interface { names, unknown } = self.nested(form, |this| read(this, form))?;
            all.unknown = all.unknown.or(unknown);
            let mut names = Vec::from_iter(names);
            names.sort_by_key(|(name, _)| name.as_str());
            for (name, binding) in names {
                if all.names.insert(name, binding.clone()).is_some_and(|it| differ(&it, &binding)) {
                    let message = format!("{name} is provided twice, with different meanings");
                    self.reject(self.tree.error(form.span, message));
                }
            }
        }
        Ok(all)
    }

    /// Reads one operand of `provide`. Of two keywords in an arm, the second is `#%provide`'s.
    fn provision(&mut self, form: &Sexp) -> Read<Interface> {
        let Some([head, parts @ ..]) = form.list() else {
            let name = form.name().ok_or_else(|| self.malformed_provision(form))?;
            return Ok(self.renamed(&[(name, name)]));
        };
        let is_renaming = |it: &Sexp| it.list().is_some_and(|pair| pair.len() == 2);
        Ok(match (head.word(), parts) {
            ("all-defined-out" | "all-defined", []) => self.all_defined(),
            ("all-defined-except", unwanted) => self.without(self.all_defined(), unwanted)?,
            ("all-from-out" | "all-from", paths) => self.all_from(paths)?,
            ("all-from-except", [path, unwanted @ ..]) => {
                let all = self.all_from(std::slice::from_ref(path))?;
                self.without(all, unwanted)?
            }
            ("except-out", [all, unwanted @ ..]) => {
                let all = self.provision(all)?;
                self.without(all, unwanted)?
            }
            ("rename-out", pairs) if pairs.iter().all(is_renaming) => {
                self.renamed(&self.renamings(pairs)?)
            }
            ("rename", [old, new]) => self.renamed(&[(self.name(old)?, self.name(new)?)]),
            ("struct-out", [name]) | ("struct", [name, _, ..]) => {
                self.structure_out(self.name(name.first().unwrap_or(name))?)
            }
            ("prefix-out", [prefix, inner]) => {
                self.provision(inner)?.prefixed(self.name(prefix)?.symbol)
            }
            ("combine-out" | "protect-out" | "protect", inner) => self.provisions(inner)?,
            ("for-syntax" | "for-label" | "for-template", _) => Interface::default(),
            ("contract-out" | "provide/contract", clauses) => {
                self.combined(clauses, Self::provision_with_contract)?
            }
            // An unknown form may provide any name, so a missing one is not the program's mistake.
            (keyword, _) if self.is_lacking_provision(head) => Interface {
                unknown: Some(format!("{keyword} in provide").into()),
                ..self.all_defined()
            },
            _ => return Err(self.malformed_provision(form)),
        })
    }

    fn is_lacking_provision(&self, head: &Sexp) -> bool {
        const KNOWN: [&str; 5] =
            ["all-defined-out", "except-out", "rename-out", "struct-out", "prefix-out"];
        match self.binding(head) {
            Some(Binding::Builtin(it)) => it.name.ends_with("-out") && !KNOWN.contains(&it.name),
            Some(binding) => matches!(binding, Binding::Lacking(_)),
            None => head.name().is_some() && self.context.unknown_source(self.module).is_some(),
        }
    }

    fn malformed_provision(&self, form: &Sexp) -> Diagnostic {
        let shape = match form.head() {
            "all-defined-out" => "(all-defined-out)",
            "except-out" => "(except-out ALL NAME …)",
            "rename-out" => "(rename-out [OLD NEW] …)",
            "struct-out" => "(struct-out NAME)",
            "prefix-out" => "(prefix-out PREFIX NAME)",
            _ => "a name, or a form such as (all-defined-out) or (struct-out NAME)",
        };
        self.tree.error(form.span, format!("malformed provide: expected {shape}"))
    }

    /// The names for `(all-defined-out)`. Names that a macro's template defines are left out.
    fn all_defined(&self) -> Interface {
        let definitions = self.context.environment.namespaces[self.module].definitions.iter();
        let written = definitions.filter(|(name, _)| name.unmarked().is_none());
        let names = written.map(|(&name, binding)| (name, binding.clone())).collect();
        Interface { names, unknown: self.context.unknown_definer(self.module) }
    }

    /// The names imported from each path, except those that the module's definitions hide.
    fn all_from(&mut self, paths: &[Sexp]) -> Read<Interface> {
        let mut all = Interface::default();
        for path in paths {
            let source = self.module_path(path)?;
            let language = self.dialect().language.name;
            let is_language = source == Source::Library(language.into());
            let required = self.context.modules[self.module].required.iter();
            let mut parts =
                Vec::from_iter(required.filter(|it| it.0 == source).map(|it| it.1.clone()));
            parts.extend(is_language.then(|| Interface::of_library(language)));
            if parts.is_empty() {
                let message = format!("{} is not required here", self.name_of_source(&source));
                self.reject(self.tree.error(path.span, message));
            }
            for Interface { mut names, unknown } in parts {
                names.retain(|&name, binding| {
                    self.look_up(name).binding.is_some_and(|it| !differ(&it, binding))
                });
                all.names.extend(names);
                all.unknown = all.unknown.or(unknown);
            }
        }
        Ok(all)
    }

    fn without(&mut self, mut all: Interface, unwanted: &[Sexp]) -> Read<Interface> {
        for form in unwanted {
            for name in self.provision(form)?.names.into_keys() {
                if all.names.remove(&name).is_none() && all.unknown.is_none() {
                    let text = self.text(form, 60);
                    let message = format!("{text} is not among the names that it is left out of");
                    self.reject(self.tree.error(form.span, message));
                }
            }
        }
        Ok(all)
    }

    fn renamed(&mut self, renamings: &[(Name, Name)]) -> Interface {
        let names = renamings.iter().map(|&(old, new)| (new.symbol.plain(), self.provided_as(old)));
        Interface { names: names.collect(), unknown: None }
    }

    pub(super) fn provided_as(&mut self, Name { symbol, span }: Name) -> Binding {
        self.look_up(symbol).binding.unwrap_or_else(|| {
            let source = self.context.unknown_source(self.module);
            if source.is_none() {
                let complaint = "is provided, but it is not defined or required";
                self.reject_provided(symbol, span, complaint);
            }
            lacking(symbol, source.as_deref().unwrap_or("a definition"))
        })
    }

    fn reject_provided(&mut self, name: Symbol, span: Span, complaint: &str) {
        let mut known = Vec::from_iter(self.all_defined().names.into_keys().map(Symbol::as_str));
        known.sort_unstable();
        let mistake = self.tree.error(span, format!("{name} {complaint}"));
        self.reject(mistake.suggesting(name.as_str(), known));
    }

    /// The names for `(struct-out NAME)`: the structure's own name and its procedures.
    pub(super) fn structure_out(&mut self, name: Name) -> Interface {
        let mut all =
            Interface { unknown: self.context.unknown_source(self.module), ..Interface::default() };
        if let Some(Binding::Type(id)) = self.look_up(name.symbol).binding {
            let procedures = self.tree.records[id].procedures.iter().map(|it| it.reference);
            let named =
                procedures.filter_map(|it| Some((it.name.symbol, Binding::Global(it.global()?))));
            all = Interface { names: named.collect(), unknown: None };
            // A structure that was imported with contracts is exported with them.
            if self.context.contracts.constructor(id, self.module).is_some() {
                all.names.iter_mut().for_each(|(&it, binding)| {
                    *binding = self.look_up(it).binding.unwrap_or(binding.clone())
                });
            }
            all.names.insert(name.symbol.plain(), Binding::Type(id));
        } else if all.unknown.is_none() {
            self.reject_provided(name.symbol, name.span, "is not the name of a structure");
        }
        all
    }
}
