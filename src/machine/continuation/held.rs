//! What a waiting expression of the control chapter holds, by name.
//!
//! A waiting expression has room only for a tag and a count, so its values lie in a row on the stack of
//! operands. This file alone knows their order. `Extent::Handler { operator, handler }` is stored as
//! the tag `ExtentKind::Handler` and the row `[operator, handler]`.

use super::{Home, Layer};
use crate::machine::{CapturedId, Depth, ExtentKind, Heap, ResumptionKind, Value, Wait};
use crate::syntax::NodeId;

/// What is in force while a body is evaluated: the body's *dynamic extent*.
#[derive(Clone, Copy)]
#[rustfmt::skip]
pub enum Extent<'a> {
    /// `guard` or `with-handlers`.
    Catch { operands: &'a [Value] },
    /// `parameterize`. The operands are each parameter and then its value, before conversion.
    Parameters { operands: &'a [Value], converted: &'a [Value] },
    /// `dynamic-wind`. `reentry` is an object of the class `Reentry`, which has the first thunk.
    Wind { operator: Value, reentry: Value, after: Value },
    /// `with-exception-handler`.
    Handler { operator: Value, handler: Value },
    /// The handler of `catcher` is running, and so is out of force with all that is inside it.
    Handling { catcher: CapturedId },
    /// An escape continuation can be called.
    Escape,
}

/// What a rule has still to do, once a call that it has made has returned.
#[derive(Clone, Copy)]
#[rustfmt::skip]
pub enum Resumption<'a> {
    Give { value: Value },
    Call { parts: &'a [Value] },
    /// `call-with-values` calls its consumer.
    Consume { operator: Value, consumer: Value },
    /// A jump goes into a `dynamic-wind`, and then calls its continuation again.
    Reenter { wind: CapturedId, parts: &'a [Value] },
    /// A raise goes on out to the catcher at `depth`, which calls `again` if no clause takes it.
    Unwind { depth: Depth, again: Value, operator: Value, raised: Value },
    MakeParameter { operator: Value, given: Value, converter: Value },
    /// `parameterize` goes on converting its values.
    Parameterize { operands: &'a [Value], converted: &'a [Value] },
}

impl Extent<'_> {
    pub(in crate::machine) fn encode(self) -> (ExtentKind, Vec<Value>) {
        use ExtentKind as Kind;
        match self {
            Extent::Catch { operands } => (Kind::Catch, operands.to_vec()),
            Extent::Parameters { operands, converted } => {
                (Kind::Parameters, [operands, converted].concat())
            }
            Extent::Wind { operator, reentry, after } => {
                (Kind::Wind, vec![operator, reentry, after])
            }
            Extent::Handler { operator, handler } => (Kind::Handler, vec![operator, handler]),
            Extent::Handling { catcher } => (Kind::Handling, vec![Value::Captured(catcher)]),
            Extent::Escape => (Kind::Escape, vec![]),
        }
    }
}

impl<'a> Resumption<'a> {
    pub(in crate::machine) fn encode(self) -> (ResumptionKind, Vec<Value>) {
        use {Resumption::*, ResumptionKind as Kind};
        let number = |count: usize| Value::Int(count as i64);
        match self {
            Give { value } => (Kind::Give, vec![value]),
            Call { parts } => (Kind::Call, parts.to_vec()),
            Consume { operator, consumer } => (Kind::Consume, vec![operator, consumer]),
            Reenter { wind, parts } => (Kind::Reenter, [&[Value::Captured(wind)], parts].concat()),
            Unwind { depth, again, operator, raised } => {
                (Kind::Unwind, vec![number(depth.0), again, operator, raised])
            }
            MakeParameter { operator, given, converter } => {
                (Kind::MakeParameter, vec![operator, given, converter])
            }
            Parameterize { operands, converted } => {
                (Kind::Parameterize, [&[number(operands.len())], operands, converted].concat())
            }
        }
    }

    pub(in crate::machine) fn decode(kind: ResumptionKind, row: &'a [Value]) -> Option<Self> {
        use {Resumption::*, ResumptionKind as Kind};
        Some(match (kind, row) {
            (Kind::Give, &[value]) => Give { value },
            (Kind::Call, parts) => Call { parts },
            (Kind::Consume, &[operator, consumer]) => Consume { operator, consumer },
            (Kind::Reenter, &[Value::Captured(wind), ref parts @ ..]) => Reenter { wind, parts },
            (Kind::Unwind, &[Value::Int(depth), again, operator, raised]) => {
                Unwind { depth: Depth(depth as usize), again, operator, raised }
            }
            (Kind::MakeParameter, &[operator, given, converter]) => {
                MakeParameter { operator, given, converter }
            }
            (Kind::Parameterize, &[Value::Int(count), ref values @ ..]) => {
                let (operands, converted) = values.split_at_checked(count as usize)?;
                Parameterize { operands, converted }
            }
            _ => return None,
        })
    }
}

impl<'a> Layer<'a> {
    pub fn extent(self) -> Option<Extent<'a>> {
        use ExtentKind as Kind;
        let Wait::Extent { kind, .. } = self.wait else { return None };
        Some(match (kind, self.evaluated) {
            (Kind::Catch, operands) => Extent::Catch { operands },
            (Kind::Parameters, row) => {
                let (operands, converted) = row.split_at(row.len() / 3 * 2);
                Extent::Parameters { operands, converted }
            }
            (Kind::Wind, &[operator, reentry, after]) => Extent::Wind { operator, reentry, after },
            (Kind::Handler, &[operator, handler]) => Extent::Handler { operator, handler },
            (Kind::Handling, &[Value::Captured(catcher)]) => Extent::Handling { catcher },
            (Kind::Escape, []) => Extent::Escape,
            _ => return None,
        })
    }

    pub fn resumption(self) -> Option<Resumption<'a>> {
        let Wait::Resumption { kind, .. } = self.wait else { return None };
        Resumption::decode(kind, self.evaluated)
    }
}

/// The cells in which a `parameterize` keeps one parameter's value, converted and as given.
pub(in crate::machine) struct Parameterization {
    pub value: u32,
    pub given: u32,
    pub form: NodeId,
}

impl Heap {
    /// The innermost `parameterize` of a chain that has a parameter which passes `is_wanted`.
    pub(in crate::machine) fn parameterization(
        &self,
        chain: Option<CapturedId>,
        is_wanted: impl Fn(Value) -> bool,
    ) -> Option<Parameterization> {
        self.extents(chain).find_map(|layer| {
            let (Extent::Parameters { operands, .. }, Home::Heap(link)) =
                (layer.extent()?, layer.home)
            else {
                return None;
            };
            let index = operands.chunks(2).rposition(|pair| is_wanted(pair[0]))? as u32;
            let start = self.link(link).held.start;
            let value = start + operands.len() as u32 + index;
            Some(Parameterization { value, given: start + 2 * index + 1, form: layer.node })
        })
    }
}
