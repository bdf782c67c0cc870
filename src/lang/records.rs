//! The built-ins that a record type defines: constructors, predicate, selectors and mutators.

use std::rc::Rc;

use crate::machine::{
    Action, Arity, Builtin, Call, ComputedSlot, Data, Effect, Native, Outcome, Program,
    RecordShape, Rewrite, RulePattern, Value, broken, fault,
};
use crate::syntax::{
    BuiltinId, Datum, FieldTest, FieldTests, RecordId, RecordOperation, RecordOrigin,
    RecordProcedure, Tree,
};

/// Adds the procedures of the record types that have been read since the last call.
pub fn add_procedures(program: &mut Program) {
    let Program { tree, builtins, predefined, record_builtins, .. } = program;
    let first_new = record_builtins.len();
    let mut firsts = vec![None; tree.records.len()];
    for (id, record) in (0..).map(RecordId).zip(&tree.records).skip(first_new) {
        for procedure in &record.procedures {
            let next = BuiltinId(builtins.len() as u32);
            let worked_on = procedure.variant.unwrap_or(id);
            firsts[worked_on.index()].get_or_insert(next);
            let mut builtin = procedure_of(tree, worked_on, procedure, next);
            if record.origin == RecordOrigin::Predefined {
                // A library may have a constructor of its own, which looks at its arguments.
                if let Some(Datum::Builtin(own)) =
                    predefined.insert(builtin.name, Datum::Builtin(next))
                {
                    builtin = builtins[own.index()].clone();
                }
            }
            builtins.push(builtin);
        }
    }
    // A type with no procedures has no values either, so its entry is never read.
    record_builtins.extend(firsts[first_new..].iter().map(|first| first.unwrap_or(BuiltinId(0))));
}

fn procedure_of(tree: &Tree, id: RecordId, procedure: &RecordProcedure, own: BuiltinId) -> Builtin {
    let RecordProcedure { reference, operation, .. } = procedure;
    let FieldTests { at_once, in_steps } = &tree.records[id].tests;
    let action = Action::Record(RecordShape::of(tree, id), operation.clone());
    let plain =
        Builtin::new(reference.name.symbol.as_str(), Arity::exactly(operation.arity()), action);
    let fields = match operation {
        RecordOperation::Make(fields) => fields,
        RecordOperation::Set(_) => {
            return Builtin { effect: Effect::Mutates(Data::Record), ..plain };
        }
        RecordOperation::Test | RecordOperation::Get(_) => return plain,
    };
    let guard = || -> Native { Rc::new(move |call| test_at_once(call, id)) };
    let rule = in_steps.map(|(scope, body)| Rewrite {
        arguments: vec![RulePattern::Any; fields.len()],
        has_rest: false,
        computed: vec![ComputedSlot { helper: own, inputs: fields.clone() }],
        scope,
        body,
    });
    Builtin {
        effect: if rule.is_some() { Effect::None } else { Effect::MakesObject },
        guard: (!at_once.is_empty()).then(guard),
        rewrites: Rc::new(Vec::from_iter(rule)),
        ..plain
    }
}

fn test_at_once(call: &mut Call, variant: RecordId) -> Outcome<Value> {
    let tree = &call.program.tree;
    let record = &tree.records[variant];
    for &FieldTest { field, predicate, depth } in &record.tests.at_once {
        let reference = tree.nodes[predicate].reference();
        let Some((name, global)) = reference.and_then(|it| Some((it.name, it.global()?))) else {
            return Err(broken("the predicate of a field is no global"));
        };
        let value = call.args[field];
        let items_of_all = |lists: Vec<Value>, _| {
            let items = lists.into_iter().map(|list| call.heap.items(list));
            Some(items.collect::<Option<Vec<_>>>()?.concat())
        };
        let items = (0..depth).try_fold(vec![value], items_of_all);
        let mut passes = items.is_some();
        for item in items.unwrap_or_default() {
            passes = passes && call.satisfies(name.symbol, call.heap.global(global), item)?;
        }
        if !passes {
            let (field, value) = (record.fields[field], call.inspector().brief(value));
            let what = match depth {
                0 => "satisfy".into(),
                _ => format!("be a list{} whose items satisfy", " of lists".repeat(depth - 1)),
            };
            let error = fault(format!("{}: bad value for {field} field: {value}", record.name));
            return Err(error.help(format!("it must {what} {}", name.symbol)));
        }
    }
    Ok(Value::Void)
}
