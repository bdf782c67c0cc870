//! Racket's forms for contracts.
//!
//! A contract guards a boundary, so the code inside it uses the bare value. One name thus stands
//! for two variables, and terms give the bare one a subscript:
//!
//!     (define/contract (f n) (-> number? number?) … (f 0) …)
//!
//!     (define (f_1 n) … (f_1 0) …)
//!     (define f (contract (-> number? number?) f_1 '(function f) 'main.rkt 'f #f))
//!
//! `contract-out` adds the second definition at the end of its module. Each module that requires
//! the name has such a definition of its own, since each is to blame for its own calls.

use foldhash::HashMap;

use super::bodies::innermost_head;
use super::forms::Parser::{Definitions, Expression};
use super::names::plain;
use super::procedures::keyword_of;
use super::require::Interface;
use super::{Binding, Build, Expander, Form, ModuleId, Read, Sexp, Use, form};
use crate::syntax::{
    Address, ConstantId, Datum, GlobalId, Kind, Name, NodeId, RecordId, RecordOperation, Reference,
    Role, Singleton, Span, Symbol, TopLevel,
};

pub(super) const FORMS: &[Form] = &[
    form("define/contract", "a name or a header, a contract and a body", Definitions(define)),
    form("contract", "a contract, a value and two parties", Expression(contract)),
    form("->", "the contracts of the arguments and of the result", Expression(arrow))
        .only_if(|it| !it.is_teaching()),
    form("->*", "(REQUIRED …), (OPTIONAL …) and the result's contract", Expression(starred_arrow)),
];

/// The names that modules provide with contracts.
#[derive(Clone, Default)]
pub struct Exports {
    promises: Vec<ContractedName>,
    /// For each wrapper's global, its index in `promises`.
    of_global: HashMap<GlobalId, usize>,
    /// For each structure, its constructor's index in `promises`. Its name also serves in patterns.
    of_structure: HashMap<RecordId, usize>,
    /// The global that holds a promise's wrapper for each module that requires it.
    wrappers: HashMap<(usize, ModuleId), GlobalId>,
}

/// A name that `contract-out` provides, with its contract.
#[derive(Clone)]
struct ContractedName {
    provider: ModuleId,
    name: Name,
    bare: Reference,
    terms: ContractSource,
    /// The provider's wrapper and the constant that names its client, until a client claims them.
    unclaimed: Option<(GlobalId, ConstantId)>,
}

#[derive(Clone)]
enum ContractSource {
    Written(Sexp),
    /// For a structure's procedure: its operation, the predicate, and each field's contract.
    OfStructure(RecordOperation, Reference, Vec<Sexp>),
}

impl Exports {
    /// The wrapper of a structure's constructor, if `module` imports the structure with a contract.
    pub fn constructor(&self, structure: RecordId, module: ModuleId) -> Option<GlobalId> {
        self.wrappers.get(&(*self.of_structure.get(&structure)?, module)).copied()
    }
}

fn define(this: &mut Expander, form: &Use) -> Read<Vec<Build>> {
    let [header, _, first, ..] = form.parts() else { return Err(this.malformed(form)) };
    if let Some(option) = keyword_of(first) {
        return this.lacking(first.span, &format!("{option} in define/contract"));
    }
    let (name, is_function) = (this.name(innermost_head(header))?, header.name().is_none());
    if !is_function && form.parts().len() > 3 {
        return Err(this.malformed(form));
    }
    let environment = &mut this.context.environment;
    let mark = environment.new_mark(environment.scope_in(this.module));
    let hidden = Name { symbol: name.symbol.marked(mark), span: name.span.before() };
    let (bare, wrapper) = (this.define(hidden), this.define(name));
    let (inner, outer) = (form.clone(), form.clone());
    let define_bare: Build = Box::new(move |this| {
        let value = this.scoped(|this| {
            let binding = this.look_up(hidden.symbol).binding;
            binding.into_iter().for_each(|binding| this.rebind(name.symbol, binding));
            match is_function {
                true => this.procedure(&inner, &inner.parts()[0], &inner.parts()[2..]),
                false => this.expression(&inner.parts()[2]),
            }
        })?;
        this.tree.add_definition(bare, value, inner.span)
    });
    let define_wrapper: Build = Box::new(move |this| {
        let contract = this.expression(&outer.parts()[1])?;
        let kind = Symbol::new(if is_function { "function" } else { "definition" });
        let parties = [party(&[kind, name.symbol.plain()]), this.party_of(this.module)];
        let parties = parties.map(|party| this.tree.add_constant(party));
        let checked = this.monitored(contract, bare, parties, name)?;
        this.tree.add_definition(wrapper, checked, outer.parts()[1].span)
    });
    Ok(vec![define_bare, define_wrapper])
}

fn contract(this: &mut Expander, form: &Use) -> Read {
    let ([_, _, _, _] | [_, _, _, _, _, _]) = form.parts() else {
        return Err(this.malformed(form));
    };
    let operands = this.expressions(form.parts())?;
    this.call_of_builtin("contract", form.span, &operands)
}

fn arrow(this: &mut Expander, form: &Use) -> Read {
    let [domain @ .., range] = form.parts() else { return Err(this.malformed(form)) };
    let operands = [this.domain(form, domain)?, vec![this.range(range)?]].concat();
    this.call_of_builtin("%->", form.span, &operands)
}

fn starred_arrow(this: &mut Expander, form: &Use) -> Read {
    let is_other_option = |it: &&Sexp| keyword_of(it).is_some() && it.word() != "#:rest";
    if let Some(option) = form.parts().iter().find(is_other_option) {
        return this.lacking(option.span, &format!("{} in ->*", option.word()));
    }
    let [before @ .., range] = form.parts() else { return Err(this.malformed(form)) };
    let (groups, rest) =
        before.split_at(before.iter().take_while(|it| it.list().is_some()).count());
    let ([_] | [_, _], [] | [_, _]) = (groups, rest) else { return Err(this.malformed(form)) };
    let mut operands = vec![];
    for group in groups {
        let contracts = this.domain(form, group.list().unwrap_or_default())?;
        operands.push(this.call_of_builtin("%", group.span, &contracts)?);
    }
    operands.extend([this.domain(form, rest)?, vec![this.range(range)?]].concat());
    this.call_of_builtin("%->*", form.span, &operands)
}

fn party(words: &[Symbol]) -> Datum {
    match words {
        [only] => Datum::Symbol(*only),
        _ => Datum::List(words.iter().copied().map(Datum::Symbol).collect(), None),
    }
}

impl Expander {
    fn domain(&mut self, form: &Use, parts: &[Sexp]) -> Read<Vec<NodeId>> {
        self.require_sound_keywords(parts, true)?;
        let node = |part: &Sexp| match keyword_of(part) {
            Some(word) => {
                self.tree.add_literal(Datum::Singleton(Singleton::Keyword(word)), part.span)
            }
            None if part.word() == "..." => {
                self.lacking(part.span, &format!("... in {}", form.name()))
            }
            None => self.expression(part),
        };
        parts.iter().map(node).collect()
    }

    fn range(&mut self, range: &Sexp) -> Read {
        match self.split(range) {
            _ if self.keyword(range) == "any" => self.builtin_literal("%any", range.span),
            ("values", contracts) => {
                let contracts = self.expressions(contracts)?;
                self.call_of_builtin("%values", range.span, &contracts)
            }
            _ => self.expression(range),
        }
    }

    /// Builds `(contract CONTRACT BARE 'POSITIVE 'NEGATIVE 'NAME #f)`.
    fn monitored(
        &mut self,
        contract: NodeId,
        bare: Reference,
        parties: [ConstantId; 2],
        name: Name,
    ) -> Read {
        let unwritten = name.span.before();
        let mut operands = vec![contract, self.again(bare, unwritten)?];
        for party in parties {
            operands.push(self.tree.add(Kind::Literal(party), unwritten, vec![])?);
        }
        for datum in [Datum::Symbol(name.symbol.plain()), Datum::Bool(false)] {
            operands.push(self.tree.add_literal(datum, unwritten)?);
        }
        self.call_of_builtin("contract", name.span, &operands)
    }

    /// A module's name in a message of blame: `main.rkt`, or `(main.rkt test)` for a submodule.
    fn party_of(&self, mut id: ModuleId) -> Datum {
        let (modules, mut words) = (&self.context.modules, vec![]);
        while let Some(parent) = modules[id].parent {
            words.extend(modules[parent].submodules.iter().find(|it| *it.1 == id).map(|it| *it.0));
            id = parent;
        }
        words.extend(modules[id].name.rsplit(['/', '\\']).next().map(Symbol::new));
        words.reverse();
        party(&words)
    }

    /// The names that one clause of `contract-out` provides.
    pub(super) fn provision_with_contract(&mut self, clause: &Sexp) -> Read<Interface> {
        let lacking = |span, what: &str| self.lacking(span, &format!("{what} in contract-out"));
        let (old, new, contract) = match (clause.head(), clause.list().unwrap_or_default()) {
            ("struct", [_, name, fields, options @ ..]) if let Some(fields) = fields.list() => {
                if let Some(option) = options.first() {
                    return lacking(option.span, &self.text(option, 60));
                }
                return self.structure_with_contracts(name.first().unwrap_or(name), fields);
            }
            ("rename", [_, old, new, contract]) => (old, new, contract),
            (_, [name, contract]) => (name, name, contract),
            _ if keyword_of(clause).is_some() => return lacking(clause.span, clause.word()),
            _ => return self.mistake(clause.span, "expected a clause: [NAME CONTRACT]"),
        };
        let (old, new) = (self.name(old)?, plain(self.name(new)?));
        let binding = match self.provided_as(old) {
            lacking @ Binding::Lacking(_) => lacking,
            _ => {
                let bare = self.reference(old)?;
                let terms = ContractSource::Written(contract.clone());
                Binding::Global(self.promise(new, bare, terms)?)
            }
        };
        Ok(Interface { names: [(new.symbol, binding)].into_iter().collect(), unknown: None })
    }

    fn structure_with_contracts(&mut self, name: &Sexp, fields: &[Sexp]) -> Read<Interface> {
        let written = self.name(name)?;
        let mut all = self.structure_out(written);
        let Some(Binding::Type(id)) = self.binding(name) else { return Ok(all) };
        let records = &self.tree.records;
        let contracts =
            super::building::pairs(fields).filter(|it| it.len() == records[id].fields.len());
        let test = records[id].procedures.iter().find(|it| it.operation == RecordOperation::Test);
        let (Some(contracts), Some(test)) = (contracts, test.map(|it| it.reference)) else {
            let message = format!("expected [FIELD CONTRACT] for each field of {}", written.symbol);
            return self.mistake(written.span, message);
        };
        let contracts = Vec::from_iter(contracts.iter().map(|&[_, contract]| contract.clone()));
        for procedure in records[id].procedures.clone() {
            if procedure.operation == RecordOperation::Test {
                continue;
            }
            let name = Name { span: written.span, ..procedure.reference.name };
            let terms = ContractSource::OfStructure(procedure.operation, test, contracts.clone());
            let wrapper = self.promise(name, procedure.reference, terms)?;
            if name.symbol == written.symbol.plain() {
                let exports = &mut self.context.contracts;
                exports.of_structure.insert(id, exports.promises.len() - 1);
            } else {
                all.names.insert(name.symbol, Binding::Global(wrapper));
            }
        }
        Ok(all)
    }

    /// Adds a wrapper for `name` to the end of the present module, and returns its global.
    fn promise(&mut self, name: Name, bare: Reference, terms: ContractSource) -> Read<GlobalId> {
        let (provider, index) = (self.module, self.context.contracts.promises.len());
        let promise = ContractedName { provider, name, bare, terms, unclaimed: None };
        self.context.contracts.promises.push(promise);
        let (wrapper, client) = self.define_wrapper(index, provider)?;
        self.context.contracts.promises[index].unclaimed = Some((wrapper, client));
        Ok(wrapper)
    }

    /// Adds the definition of a wrapper to `client`. Gives its global, and the constant that names
    /// the client.
    fn define_wrapper(&mut self, index: usize, client: ModuleId) -> Read<(GlobalId, ConstantId)> {
        let ContractedName { provider, name, bare, terms, .. } =
            self.context.contracts.promises[index].clone();
        let parties = [provider, client].map(|it| self.party_of(it));
        let parties = parties.map(|party| self.tree.add_constant(party));
        let contract = self.within(provider, |this| this.contract_of(&terms, name.span))?;
        let checked = self.monitored(contract, bare, parties, name)?;
        // A structure's own procedures keep their names, which its values are printed with.
        let wrapper = self
            .further_global(name, matches!(terms, ContractSource::Written(_)).then_some(client));
        let target = Name { span: name.span.before(), ..name };
        let target = Reference { address: Address::Global(wrapper), ..target.into() };
        let node = self.tree.add_definition(target, checked, name.span)?;
        self.choose_subscripts(node);
        let definition = TopLevel { node, role: Role::Quiet, namespace: provider.0 };
        self.context.modules[client].body.push(definition);
        self.context.contracts.of_global.insert(wrapper, index);
        Ok((wrapper, parties[1]))
    }

    fn contract_of(&mut self, terms: &ContractSource, span: Span) -> Read {
        let (operation, test, fields) = match terms {
            ContractSource::Written(contract) => return self.expression(contract),
            ContractSource::OfStructure(operation, test, fields) => (operation, *test, fields),
        };
        let test = self.again(test, span.before())?;
        let operands = match *operation {
            RecordOperation::Get(field) => vec![test, self.expression(&fields[field])?],
            RecordOperation::Set(field) => {
                vec![test, self.expression(&fields[field])?, self.builtin_literal("void?", span)?]
            }
            RecordOperation::Make(_) | RecordOperation::Test => {
                [self.expressions(fields)?, vec![test]].concat()
            }
        };
        self.call_of_builtin("%->", span, &operands)
    }

    /// Gives the present module its own wrapper of each name that it imports with a contract.
    pub(super) fn claim_wrappers(&mut self, interface: &mut Interface) -> Read<()> {
        if self.context.contracts.promises.is_empty() {
            return Ok(());
        }
        let exports = &self.context.contracts;
        let promised = interface.names.values_mut().filter_map(|binding| match binding {
            Binding::Global(global) => Some((*exports.of_global.get(global)?, binding)),
            Binding::Type(structure) => Some((*exports.of_structure.get(structure)?, binding)),
            _ => None,
        });
        let mut promised = Vec::from_iter(promised);
        promised.sort_by_key(|&(index, _)| index);
        for (index, binding) in promised {
            let wrapper = self.claim_wrapper(index)?;
            if let Binding::Global(global) = binding {
                *global = wrapper;
            }
        }
        Ok(())
    }

    fn claim_wrapper(&mut self, index: usize) -> Read<GlobalId> {
        let (exports, client) = (&mut self.context.contracts, self.module);
        let wrapper = if let Some(&wrapper) = exports.wrappers.get(&(index, client)) {
            wrapper
        } else if let Some((wrapper, party)) = exports.promises[index].unclaimed.take() {
            self.tree.constants[party] = self.party_of(client);
            wrapper
        } else {
            self.define_wrapper(index, client)?.0
        };
        self.context.contracts.wrappers.insert((index, client), wrapper);
        Ok(wrapper)
    }
}
