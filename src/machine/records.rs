//! What the procedures of a record type do.

use super::{Call, Flaw, Generation, Inspector, Outcome, RecordShape, Value, fault};
use crate::syntax::{Diagnostic, RecordOperation, Symbol};

impl Inspector<'_> {
    /// The first cell of `value`, if it is a record of this type or of one that descends from it.
    #[inline]
    pub fn record_of_type(
        self,
        shape: RecordShape,
        generation: Generation,
        value: Value,
    ) -> Option<u32> {
        let Value::Record(own, start) = value else { return None };
        let is_of_type = if own == shape {
            self.generation(shape, start) == generation
        } else {
            self.program.tree.lineage(own.id()).any(|ancestor| ancestor == shape.id())
        };
        is_of_type.then_some(start)
    }

    /// The content of the field `label`, or `None` unless `value` is a record with such a field.
    pub fn field(self, value: Value, label: Symbol) -> Option<Value> {
        let Value::Record(shape, start) = value else { return None };
        let index =
            self.program.tree.records[shape.id()].fields.iter().position(|&it| it == label)?;
        Some(self.heap.cell(start + index as u32))
    }
}

impl Call<'_> {
    /// Applies a predicate that takes no steps. `name` is what the program calls it.
    pub fn satisfies(&mut self, name: Symbol, predicate: Value, value: Value) -> Outcome<bool> {
        if predicate == Value::Unassigned {
            return Err(fault(format!("{name} is used before its definition")));
        }
        let Value::Builtin(id, _) = predicate else {
            let what = format!("giving {name} another meaning");
            return Err(Diagnostic::unsupported(&what).into());
        };
        let builtin = self.program.builtin(id);
        if !builtin.arity.accepts(1) {
            return Err(builtin.arity.error(name.as_str(), 1));
        }
        let verdict =
            Call { name, args: &[value], ..self.in_dialect(()) }.perform(&builtin.action)?;
        Ok(verdict != Value::Bool(false))
    }

    pub(super) fn on_record(
        &mut self,
        shape: RecordShape,
        operation: &RecordOperation,
    ) -> Outcome<Value> {
        match *operation {
            RecordOperation::Make(ref fields) => {
                // A constructor may take its arguments in any order, and leave fields out.
                let mut values = vec![Value::Void; shape.size.into()];
                if self.generation != Generation::ONLY {
                    values[usize::from(shape.size) - 1] = self.generation.as_value();
                }
                for (&field, &value) in fields.iter().zip(self.args) {
                    values[field] = value;
                }
                Ok(Value::Record(shape, self.heap.allocate(values).start))
            }
            RecordOperation::Test => Ok(Value::Bool(self.record_of_type(shape).is_some())),
            RecordOperation::Get(field) => Ok(self.heap.cell(self.cell_of_field(shape, field)?)),
            RecordOperation::Set(field) => {
                let cell = self.cell_of_field(shape, field)?;
                self.heap.set_cell(cell, self.args[1]);
                Ok(Value::Void)
            }
        }
    }

    /// The first cell of the first argument, if that is a record of this type.
    fn record_of_type(&self, shape: RecordShape) -> Option<u32> {
        self.inspector().record_of_type(shape, self.generation, self.args[0])
    }

    fn cell_of_field(&self, shape: RecordShape, field: usize) -> Outcome<u32> {
        if let Some(start) = self.record_of_type(shape) {
            return Ok(start + field as u32);
        }
        let name = self.program.tree.records[shape.id()].name;
        let error = self.unfit_at(0, Flaw::NotRecord(name), &format!("a {name}"));
        if matches!(self.args[0], Value::Record(other, _) if other == shape) {
            let help =
                format!("{name} is defined anew at each call, and that one is another call's");
            return Err(error.help(help));
        }
        Err(error)
    }
}
