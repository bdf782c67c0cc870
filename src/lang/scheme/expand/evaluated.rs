//! Expanding the code that `eval` is given, and the forms that name its environments.
//!
//! An environment is a module. The program's own is the main one, and each other is a new module
//! with no forms, which is made when code is first evaluated in it.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::bodies::Statement;
use super::forms::Parser::{Expression, TopLevel};
use super::originals::Originals;
use super::{Binding, Expander, Form, MAIN, ModuleId, Read, Sexp, Use, form, sexps};
use crate::lang::scheme::dialect::{Dialect, MIT, Writing};
use crate::syntax::{
    Datum, Diagnostic, EvaluatedPiece, FileId, Kind, LetterCase, NodeId, Singleton, Symbol,
    TopLevelKind,
};

pub(super) const FORMS: &[Form] = &[
    form("the-environment", "no parts", Expression(the_environment)),
    form("define-namespace-anchor", "a name", TopLevel(define_anchor)),
    form("namespace-anchor->namespace", "the name of an anchor", Expression(anchored)),
];

#[derive(Clone, Default)]
pub struct TopLevels {
    modules: HashMap<(TopLevelKind, u32), ModuleId>,
    /// The index of each anchor in `Evaluated::anchors`, by its module and its name.
    anchors: HashMap<(ModuleId, Symbol), u32>,
    /// The names that code has defined in MIT Scheme's system environment. The program's own
    /// environment is inside that, so they are the main module's.
    of_system: HashSet<Symbol>,
}

fn the_environment(this: &mut Expander, form: &Use) -> Read {
    if !form.parts().is_empty() {
        return Err(this.malformed(form));
    } else if this.context.environment.depth() > 0 {
        return this.lacking(form.span, "the-environment inside a procedure or a let");
    }
    this.tree.add_literal(Datum::Singleton(Singleton::TopLevel(TopLevelKind::User, 0)), form.span)
}

fn define_anchor(this: &mut Expander, form: &Use) -> Read<()> {
    let [name] = form.parts() else { return Err(this.malformed(form)) };
    let name = this.name(name)?;
    let (symbol, anchors) = (name.symbol.plain(), &mut this.tree.evaluated.anchors);
    this.context.top_levels.anchors.insert((this.module, symbol), anchors.len() as u32);
    anchors.push((Symbol::new(&format!("(namespace-anchor->namespace {symbol})")), this.module.0));
    let refusal = Diagnostic::unsupported(&format!("the anchor {symbol} as a value"));
    this.declare(name, Binding::Lacking(Rc::new(refusal)));
    Ok(())
}

fn anchored(this: &mut Expander, form: &Use) -> Read {
    let [anchor] = form.parts() else { return Err(this.malformed(form)) };
    let found = anchor.name().map(|name| (this.look_up(name.symbol), name.symbol.plain()));
    let found = found.filter(|(it, _)| matches!(it.binding, Some(Binding::Lacking(_))));
    let anchors = &this.context.top_levels.anchors;
    let Some(&index) = found.and_then(|(it, name)| anchors.get(&(it.module, name))) else {
        let what = "namespace-anchor->namespace of anything but this module's anchor";
        return this.lacking(anchor.span, what);
    };
    let namespace = Singleton::TopLevel(TopLevelKind::Anchored, index);
    this.tree.add_literal(Datum::Singleton(namespace), form.span)
}

impl Expander {
    pub(super) fn evaluated(
        &mut self,
        file: FileId,
        top_level: (TopLevelKind, u32),
    ) -> Read<EvaluatedPiece> {
        let writing =
            if self.dialect().writing == Writing::Mit { Writing::Mit } else { Writing::R5rs };
        let form = sexps::one(writing, LetterCase::Kept, &self.tree, file)?;
        let module = self.module_of(top_level, &form)?;
        self.originals = Some(Originals::of(&form));
        let (root, is_defining) = self.within(module, |this| this.at_top_level(&form))?;
        match top_level.0 {
            TopLevelKind::System if module == MAIN => {
                let defined = self.definitions_in(root).into_iter();
                let names = defined.flat_map(|it| self.tree.names_defined_by(it));
                self.context.top_levels.of_system.extend(names.map(|it| it.name.symbol));
            }
            TopLevelKind::Anchored => self.require_constants_kept(root)?,
            _ => {}
        }
        let mut quotations = self.originals.take().unwrap_or_default().quotations;
        // Racket makes one object of equal literal strings, so a string needs no copy of its own.
        let constants = &self.tree.constants;
        quotations
            .retain(|it| writing == Writing::Mit || !matches!(constants[it.0], Datum::Text(_)));
        let is_apart = is_defining && module != MAIN;
        Ok(EvaluatedPiece { root: Ok(root), is_defining, is_apart, quotations })
    }

    fn module_of(&mut self, top_level: (TopLevelKind, u32), code: &Sexp) -> Read<ModuleId> {
        let dialect = match top_level {
            (TopLevelKind::User, _) => return Ok(MAIN),
            (TopLevelKind::System, _) if !self.has_name_of_user(code) => return Ok(MAIN),
            (TopLevelKind::Anchored, index) => {
                return Ok(ModuleId(self.tree.evaluated.anchors[index as usize].1));
            }
            (TopLevelKind::System | TopLevelKind::Standard, _) => Some(&MIT),
            (TopLevelKind::Report, _) => Dialect::of_library("r5rs"),
            (TopLevelKind::Base, _) => Dialect::of_library("racket/base"),
            (TopLevelKind::Empty, _) => None,
        };
        if let Some(&module) = self.context.top_levels.modules.get(&top_level) {
            return Ok(module);
        }
        let dialect = dialect.ok_or_else(|| Diagnostic::internal("eval has no language"))?;
        let module = self.add_module(dialect, "an environment of eval");
        self.context.modules[module].is_instantiated = true;
        self.context.top_levels.modules.insert(top_level, module);
        Ok(module)
    }

    /// Whether `code` has a name that the program defines, which the system environment cannot see.
    fn has_name_of_user(&self, code: &Sexp) -> bool {
        let is_users = |name: Symbol| {
            self.context.environment.namespaces[MAIN].definitions.contains_key(&name)
                && !self.context.top_levels.of_system.contains(&name)
        };
        code.name().is_some_and(|it| is_users(it.symbol))
            || code.children().any(|part| self.has_name_of_user(part))
    }

    /// The node of a form at top level, and whether it has defined anything, even a macro.
    fn at_top_level(&mut self, form: &Sexp) -> Read<(NodeId, bool)> {
        let expanded = self.expand_head(form)?;
        let mut statements = self.scan(std::slice::from_ref(&expanded))?;
        let is_defining = !matches!(&statements[..], [only] if only.is_expression());
        statements.retain(|it| !matches!(it, Statement::Rebinding(_)));
        let mut nodes = self.build_all(statements)?;
        nodes.iter().for_each(|&node| self.choose_subscripts(node));
        let root = match nodes[..] {
            [] => self.tree.add_literal(Datum::Void, form.span)?,
            [only] => only,
            [.., last] => {
                if self.tree.nodes[last].is_definition() {
                    nodes.push(self.void(form.span)?);
                }
                self.tree.add(Kind::Sequence { implicit: false }, form.span, nodes)?
            }
        };
        Ok((root, is_defining))
    }

    fn definitions_in(&self, root: NodeId) -> Vec<NodeId> {
        self.tree.definitions_of_body(root).chain([root]).collect()
    }

    /// Racket makes a constant of each variable that its module never assigns.
    fn require_constants_kept(&self, root: NodeId) -> Read<()> {
        let tree = &self.tree;
        let first_of_eval = tree.evaluated.roots().next().unwrap_or(root);
        for node in tree.descendants(root) {
            let assigned = if let Kind::Set(it) = &tree.nodes[node].kind { Some(it) } else { None };
            for global in tree.names_defined_by(node).chain(assigned).filter_map(|it| it.global()) {
                let place = self.context.globals.defined.get(&global);
                let is_modules =
                    place.is_some_and(|it| it.file < tree.nodes[first_of_eval].span.file);
                if is_modules && !tree.globals[global].assigned {
                    let name = tree.globals[global].name;
                    let message =
                        format!("{name} is a constant, since its module never assigns it");
                    return self.mistake(tree.nodes[node].span, message);
                }
            }
        }
        Ok(())
    }
}
