//! Functors. The tree has no modules, so each application makes a new copy of the functor's body.
//!
//!     functor Add (val by : int) = struct fun go n = n + by end
//!     structure One = Add (val by = 1)          val One.by = 1   fun One.go n = n + One.by
//!     structure Ten = Add (val by = 10)         val Ten.by = 10  fun Ten.go n = n + Ten.by
//!
//! The body is checked once where it is declared, knowing only the parameter's signature, and that
//! finds its mistakes. It is checked again at each application, with the argument in the parameter's
//! place, and that finds what its names mean there. So each application has datatypes and
//! exceptions of its own, as the Definition asks. One span then has several meanings, which is why
//! findings are kept by `Site`.

use std::rc::Rc;

use super::environment::NamedFunctor;
use super::{Check, Checker, CopyId, Environment, Pass};
use crate::lang::sml::parse::ast::{Functor, Identifier, Structure};
use crate::syntax::Span;

impl Checker<'_> {
    /// Declares functors that are joined by `and`. None of them sees another.
    pub(super) fn functors(&mut self, all: &[Rc<Functor>]) -> Check<()> {
        all.iter().try_for_each(|functor| self.check_alone(functor))?;
        let scopes = Vec::from_iter([&self.statics.top].into_iter().chain(&self.scopes).cloned());
        for functor in all {
            let named = NamedFunctor { functor: functor.clone(), scopes: scopes.clone() };
            self.innermost().functors.insert(functor.name.symbol, named.into());
        }
        Ok(())
    }

    /// Checks a functor's body against its parameter's signature, and forgets all that it declares.
    fn check_alone(&mut self, functor: &Functor) -> Check<()> {
        let path = Vec::from_iter(functor.parameter.map(|name| name.symbol));
        let path = std::mem::replace(&mut self.path, path);
        let parameter = self.signature(&functor.needs, Pass::Alone)?;
        self.path = vec![functor.name.symbol];

        let sights = std::mem::take(&mut self.statics.sights);
        let spelt = (self.statics.type_names.clone(), self.next_numbers.clone());
        let (declared, bound) = (self.declared.len(), self.bound_at_top_level.len());
        let was_alone = std::mem::replace(&mut self.is_in_unapplied_functor, true);
        let copy = self.statics.new_copy();
        self.copy_of_body(copy, functor, parameter)?;
        self.is_in_unapplied_functor = was_alone;
        self.declared.truncate(declared);
        self.bound_at_top_level.truncate(bound);
        (self.statics.type_names, self.next_numbers) = spelt;
        (self.statics.sights, self.path) = (sights, path);
        Ok(())
    }

    /// The structure that the functor `name` gives for `argument`, which is at `span`.
    pub(super) fn apply(
        &mut self,
        name: &Identifier,
        argument: &Structure,
        span: Span,
    ) -> Check<Rc<Environment>> {
        // Functors that each apply the last one twice would make copies without end.
        const MOST_APPLICATIONS: usize = 2000;
        const DEEPEST: u32 = 100;
        if self.findings.applications.len() >= MOST_APPLICATIONS || self.applications >= DEEPEST {
            let message = "functors may be applied at most 2,000 times, and 100 deep";
            return Err(self.tree.error(name.span, message));
        }
        let Some(named) = self.find(name, |it| &it.functors)? else {
            return Err(self.no_functor(name));
        };
        let argument = self.structure(argument)?;
        let copy = self.statics.new_copy();
        self.findings.applications.insert(self.site(name.span), (copy, named.functor.clone()));
        if !self.is_in_unapplied_functor {
            self.findings.applied.insert(named.functor.span);
        }
        self.applications += 1;
        let result = self.in_scopes(&named.scopes, |this| {
            let parameter =
                this.signature(&named.functor.needs, Pass::Matching(&argument, span))?;
            let in_body = |this: &mut Self| {
                // The debugger's expressions see what the body does, and not what its user does.
                named.scopes.iter().for_each(|scope| this.statics.sights.declare(scope.clone()));
                this.copy_of_body(copy, &named.functor, parameter)
            };
            Ok(this.in_new_scope(in_body)?.0)
        });
        self.applications -= 1;
        result
    }

    fn copy_of_body(
        &mut self,
        copy: CopyId,
        functor: &Functor,
        parameter: Environment,
    ) -> Check<Rc<Environment>> {
        let mut names = Environment::default();
        match functor.parameter {
            Some(name) => _ = names.structures.insert(name.symbol, parameter.into()),
            None => names = parameter,
        }
        let outer = std::mem::replace(&mut self.copy, copy);
        let (result, _) = self.in_new_scope(|this| {
            this.statics.sights.declare(names.clone());
            this.innermost().extend(names);
            this.structure(&functor.body)
        })?;
        self.copy = outer;
        Ok(result)
    }
}
