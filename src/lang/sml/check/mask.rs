//! Which parts of a value SML/NJ's top level shows. That depends on the value's type, which the
//! machine does not have, so the writer goes through the type along with the value.

use std::rc::Rc;

use super::StaticBasis;
use crate::lang::sml::meaning::{Constructor, Representation};
use crate::lang::sml::types::{Form, Tycon, Type};
use crate::syntax::RecordId;

#[derive(Clone)]
pub enum Mask {
    All,
    /// A value of an abstract type is written `-`.
    Hidden,
    /// An exception is written `Fail(-)`.
    Exception,
    /// A tuple or a record, with a mask for each field.
    Record(Rc<[Mask]>),
    /// A type such as `int list`, with a mask for each argument of the type constructor.
    Applied(Tycon, Rc<[Mask]>),
}

impl Mask {
    /// The mask of a record's field, or with index 0, of what a list or the like holds.
    pub fn part(&self, index: usize) -> Mask {
        match self {
            Mask::Record(parts) | Mask::Applied(_, parts) => {
                parts.get(index).cloned().unwrap_or(Mask::All)
            }
            Mask::All | Mask::Hidden | Mask::Exception => Mask::All,
        }
    }
}

impl StaticBasis {
    /// The mask of the echoed binding whose `TopBinding::number` is `number`.
    pub fn mask_of_binding(&self, number: usize) -> Option<Mask> {
        Some(self.mask(*self.echoed.get(number)?, &[], &[]))
    }

    /// The mask of the argument of `constructor`, in a value whose mask is `whole`.
    pub fn mask_of_argument(&self, whole: &Mask, constructor: RecordId) -> Option<Mask> {
        let Mask::Applied(tycon, arguments) = whole else { return None };
        let datatype = self.datatypes.get(tycon)?;
        let is_it = |it: &Rc<Constructor>| it.making == Representation::Record(constructor);
        let mut values = datatype.constructors.iter().map(|(_, value)| value);
        let value = values.find(|value| value.meaning.constructor().is_some_and(is_it))?;
        let Form::Function(argument, _) = self.types.form(value.scheme) else { return None };
        Some(self.mask(argument, &datatype.parameters, arguments))
    }

    /// The mask for the type `of`. Each of `parameters` has the mask at its index in `arguments`.
    fn mask(&self, of: Type, parameters: &[Type], arguments: &[Mask]) -> Mask {
        let part = |part| self.mask(part, parameters, arguments);
        let parts = || self.types.parts(of).into_iter().map(part).collect();
        match self.types.form(of) {
            Form::Applied(Tycon::EXN, _) => Mask::Exception,
            Form::Applied(tycon, _) if self.types.facts(tycon).is_abstract => Mask::Hidden,
            Form::Applied(tycon, _) => Mask::Applied(tycon, parts()),
            Form::Record(_) => Mask::Record(parts()),
            _ => {
                let index = parameters.iter().position(|&it| it == self.types.resolved(of));
                index.and_then(|index| arguments.get(index)).cloned().unwrap_or(Mask::All)
            }
        }
    }
}
