//! Random programs of Bindex, with Sigmex's sums.

use super::generator::{Generator, Type, Variable};
use super::tree::{Binding, Builtin, Expr, Program};

pub fn program(generator: &mut Generator) -> Program {
    Program { definitions: vec![], result: expression(generator, 4) }
}

fn expression(generator: &mut Generator, depth: u32) -> Expr {
    let part = |generator: &mut Generator| expression(generator, depth - 1);
    let name = generator.name();
    let bound = [Variable::Parameter(name, Type::Number)];
    let form = if depth == 0 { 0 } else { generator.rng.u8(..6) };
    match form {
        0 => match generator.variable(Type::Number) {
            Some(variable) => Expr::Variable(variable.name()),
            None => Expr::Number(generator.rng.i8(-2..6)),
        },
        1 | 2 => Expr::Let {
            bindings: vec![Binding { name, value: part(generator) }],
            body: generator.within(&bound, part).into(),
        },
        3 => Expr::Sigma {
            index: name,
            from: Expr::Number(generator.rng.i8(0..2)).into(),
            // The remainder keeps the sum short.
            to: Builtin::Remainder.of([part(generator), Expr::Number(4)]).into(),
            body: generator.within(&bound, part).into(),
        },
        _ => generator.arithmetic().of([part(generator), part(generator)]),
    }
}
