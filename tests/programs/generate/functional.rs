//! Random programs of ML and EoPL, which differ in little but their conditions.

use super::Language;
use super::generator::Generator;
use super::generator::Type::{self, Function, Number};
use super::generator::Variable::{self, Defined, Parameter, Unusable};
use super::tree::{Binding, Builtin, Choice, Expr, Name, Program};

pub fn ml_program(generator: &mut Generator) -> Program {
    let mut definitions = vec![];
    for _ in 0..generator.rng.u8(..5) {
        let name = generator.name();
        let its_type = generator.pick(&[Number, Function]);
        let value = expression(generator, Language::Ml, its_type, 2);
        definitions.push(Binding { name, value });
        generator.scope.push(Defined(name, its_type));
    }
    Program { definitions, result: expression(generator, Language::Ml, Number, 4) }
}

pub fn eopl_program(generator: &mut Generator) -> Program {
    Program { definitions: vec![], result: expression(generator, Language::Eopl, Number, 4) }
}

fn expression(generator: &mut Generator, language: Language, wanted: Type, depth: u32) -> Expr {
    let under = |generator: &mut Generator, variables: &[Variable], wanted| {
        let depth = depth.saturating_sub(1);
        generator.within(variables, |generator| expression(generator, language, wanted, depth))
    };
    let part = |generator: &mut Generator, wanted| under(generator, &[], wanted);
    let name = generator.name();
    let its_type = generator.pick(&[Number, Function]);
    let form = if depth == 0 { 0 } else { generator.rng.u8(..9) };
    match (form, wanted) {
        (0 | 1, _) if let Some(variable) = generator.variable(wanted) => {
            Expr::Variable(variable.name())
        }
        (0, Number) => generator.number(),
        (2 | 3, _) => Expr::Let {
            bindings: vec![Binding { name, value: part(generator, its_type) }],
            body: under(generator, &[Parameter(name, its_type)], wanted).into(),
        },
        (4, _) => Expr::If(Box::new(Choice {
            test: condition(language, part(generator, Number)),
            consequent: part(generator, wanted),
            alternative: part(generator, wanted),
        })),
        (5, _) => {
            let parameter = generator.name_other_than(name);
            let base = under(generator, &[Unusable(name), Parameter(parameter, Number)], Number);
            let definition = recursion(language, name, parameter, base).into();
            let body = under(generator, &[Defined(name, Function)], wanted).into();
            Expr::Letrec { name, parameter, definition, body }
        }
        (6, _) => {
            let body = under(generator, &[Parameter(name, its_type)], wanted);
            Expr::call(Expr::lambda([name], body), [part(generator, its_type)])
        }
        (7, Number) => Expr::call(part(generator, Function), [part(generator, Number)]),
        (_, Number) => {
            let left = part(generator, Number);
            let right = match language {
                Language::Ml => Builtin::Negate.of([part(generator, Number)]),
                _ => part(generator, Number),
            };
            generator.arithmetic().of([left, right])
        }
        _ => Expr::lambda([name], under(generator, &[Parameter(name, Number)], Number)),
    }
}

/// A condition that depends on a number. In EoPL the number is one already.
fn condition(language: Language, number: Expr) -> Expr {
    if language == Language::Eopl {
        return number;
    }
    let is_small = Builtin::Less.of([number, Expr::Number(3)]);
    Expr::And(is_small.into(), Builtin::Not.of([Expr::Boolean(false)]).into())
}

/// The body of a function that calls itself until it comes to `base`.
fn recursion(language: Language, name: Name, parameter: Name, base: Expr) -> Expr {
    let again = |argument| Expr::call(Expr::Variable(name), [argument]);
    let choice = match language {
        Language::Ml => Choice {
            test: Builtin::AtMost.of([Expr::Variable(parameter), Expr::Number(0)]),
            consequent: base,
            alternative: again(Builtin::Subtract.of([Expr::Variable(parameter), Expr::Number(2)])),
        },
        _ => Choice {
            test: Expr::Variable(parameter),
            consequent: again(Expr::Number(0)),
            alternative: base,
        },
    };
    Expr::If(choice.into())
}
