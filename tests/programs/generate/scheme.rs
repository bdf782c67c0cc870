//! Random programs of Scheme, whose variables often hide a keyword or a built-in.

use super::generator::Generator;
use super::generator::Type::{self, Function, List, Number, Transformer};
use super::generator::Variable::{self, Defined, Parameter, Unusable};
use super::tree::{Binding, Builtin, Choice, Expr, LoopVariable, Name, Program, Statement};

/// What read-back writes is at risk from the later names: `x_1` looks lifted or renamed, and the
/// rest are words with which it writes data, bodies and the unfolding of built-ins.
pub const NAMES: &[Name] =
    &["x", "y", "f", "x", "y", "f", "x_1", "list", "+", "if", "cons", "lambda", "begin"];

/// The names that mean nothing to Scheme. Only these are defined.
const ORDINARY_NAMES: [Name; 4] = ["x", "f", "y", "x_1"];

/// Every loop counts its turns in this variable, which is not among `NAMES`.
const COUNTER: Name = "n";

pub fn program(generator: &mut Generator) -> Program {
    let mut definitions = vec![];
    for name in ORDINARY_NAMES {
        let its_type = any_type(generator);
        definitions.push(Binding { name, value: expression(generator, its_type, 2) });
        generator.scope.push(Defined(name, its_type));
    }
    let wanted = generator.pick(&[Number, List]);
    Program { definitions, result: expression(generator, wanted, 4) }
}

fn any_type(generator: &mut Generator) -> Type {
    generator.pick(&[Number, Number, Function, Function, List, Transformer])
}

/// The forms that can have any type.
fn expression(generator: &mut Generator, wanted: Type, depth: u32) -> Expr {
    let under = |generator: &mut Generator, variables: &[Variable], wanted| {
        generator.within(variables, |generator| expression(generator, wanted, depth - 1))
    };
    let part = |generator: &mut Generator, wanted| under(generator, &[], wanted);
    let test =
        |generator: &mut Generator| Builtin::Less.of([part(generator, Number), Expr::Number(3)]);

    let a = generator.name();
    let b = generator.name_other_than(a);
    let a_type = any_type(generator);
    let b_type = any_type(generator);
    let both = [Parameter(a, a_type), Parameter(b, b_type)];

    let form = if depth == 0 { 0 } else { generator.rng.u8(..22) };
    match form {
        0..3 if let Some(variable) = generator.variable(wanted) => Expr::Variable(variable.name()),
        3 | 4 => Expr::Let {
            bindings: vec![
                Binding { name: a, value: part(generator, a_type) },
                Binding { name: b, value: part(generator, b_type) },
            ],
            body: under(generator, &both, wanted).into(),
        },
        5 => Expr::LetStar {
            bindings: vec![
                Binding { name: a, value: part(generator, a_type) },
                Binding { name: b, value: under(generator, &[Parameter(a, a_type)], b_type) },
            ],
            body: under(generator, &both, wanted).into(),
        },
        6 | 7 => {
            let procedure = Expr::lambda([a, b], under(generator, &both, wanted));
            Expr::call(procedure, [part(generator, a_type), part(generator, b_type)])
        }
        8 if generator.is_free("if") => Expr::If(Box::new(Choice {
            test: test(generator),
            consequent: part(generator, wanted),
            alternative: part(generator, wanted),
        })),
        9 => {
            let either = Expr::Or(test(generator).into(), test(generator).into());
            Expr::Cond(Box::new(Choice {
                test: Expr::And(test(generator).into(), either.into()),
                consequent: part(generator, wanted),
                alternative: part(generator, wanted),
            }))
        }
        10 | 11 if let Some(variable) = generator.variable(a_type) => {
            generator.assigns_a_parameter |= matches!(variable, Parameter(..));
            let set = Expr::Set { name: variable.name(), value: part(generator, a_type).into() };
            let result = part(generator, wanted).into();
            Expr::Block { statements: vec![Statement::Effect(set)], result }
        }
        12 if ORDINARY_NAMES.contains(&a) && ORDINARY_NAMES.contains(&b) => {
            let early = [Unusable(a), Unusable(b)];
            let statements = vec![
                Statement::Define(Binding { name: a, value: under(generator, &early, a_type) }),
                Statement::Effect(under(generator, &early, Number)),
                Statement::Define(Binding { name: b, value: under(generator, &early, b_type) }),
            ];
            let result = under(generator, &[Defined(a, a_type), Defined(b, b_type)], wanted);
            Expr::Block { statements, result: result.into() }
        }
        13 if ORDINARY_NAMES.contains(&a) => {
            let smaller = Builtin::Subtract.of([Expr::Variable(b), Expr::Number(3)]);
            let definition = Expr::Cond(Box::new(Choice {
                test: Builtin::Less.of([Expr::Variable(b), Expr::Number(1)]),
                consequent: under(generator, &[Unusable(a), Parameter(b, Number)], Number),
                alternative: Expr::call(Expr::Variable(a), [smaller]),
            }));
            let body = under(generator, &[Defined(a, Function)], wanted).into();
            Expr::Letrec { name: a, parameter: b, definition: definition.into(), body }
        }
        14 | 15 => {
            let variable = LoopVariable {
                name: a,
                initial: part(generator, wanted),
                step: under(generator, &[Parameter(a, wanted)], wanted),
            };
            if form == 14 { named_let(variable) } else { do_loop(variable) }
        }
        16 => Expr::Case {
            key: part(generator, Number).into(),
            data: vec![0, 1, 2],
            matched: part(generator, wanted).into(),
            otherwise: part(generator, wanted).into(),
        },
        17 if generator.is_free("list") => Expr::CondArrow {
            test: Builtin::List.of([part(generator, wanted), Expr::Number(0)]).into(),
            receiver: Expr::Builtin(Builtin::Car).into(),
        },
        _ => expression_of_type(generator, wanted, depth),
    }
}

fn counter() -> LoopVariable {
    let step = Builtin::Add1.of([Expr::Variable(COUNTER)]);
    LoopVariable { name: COUNTER, initial: Expr::Number(0), step }
}

fn has_turned_twice() -> Expr {
    Builtin::Equal.of([Expr::Variable(COUNTER), Expr::Number(2)])
}

fn do_loop(variable: LoopVariable) -> Expr {
    let result = Expr::Variable(variable.name).into();
    Expr::Do { variables: vec![variable, counter()], until: has_turned_twice().into(), result }
}

fn named_let(variable: LoopVariable) -> Expr {
    let counter = counter();
    let body = Expr::Cond(Box::new(Choice {
        test: has_turned_twice(),
        consequent: Expr::Variable(variable.name),
        alternative: Expr::call(Expr::Variable("again"), [variable.step, counter.step]),
    }));
    let bindings = vec![
        Binding { name: variable.name, value: variable.initial },
        Binding { name: counter.name, value: counter.initial },
    ];
    Expr::NamedLet { name: "again", bindings, body: body.into() }
}

/// The forms that make a value of one type.
fn expression_of_type(generator: &mut Generator, wanted: Type, depth: u32) -> Expr {
    let part =
        |generator: &mut Generator, wanted| expression(generator, wanted, depth.saturating_sub(1));
    let procedure_on = |generator: &mut Generator, domain| {
        let name = generator.name();
        let body = generator.within(&[Parameter(name, domain)], |inner| part(inner, domain));
        Expr::lambda([name], body)
    };
    let form = if depth == 0 { 0 } else { generator.rng.u8(1..6) };
    match (wanted, form) {
        (Number, 0) => generator.number(),
        (Number, 1) if generator.is_free("+") => {
            Builtin::Add.of([part(generator, Number), part(generator, Number)])
        }
        (Number, 2) => {
            let subtract = Expr::Builtin(Builtin::Subtract);
            Builtin::Foldr.of([subtract, part(generator, Number), part(generator, List)])
        }
        (Number, 3) if generator.is_free("+") => {
            Builtin::Apply.of([Expr::Builtin(Builtin::Add), part(generator, List)])
        }
        (Number, _) => Expr::call(part(generator, Function), [part(generator, Number)]),

        (List, 0) => Expr::Quote(generator.pick(&[[2, 1], [2, 4], [4, 0]]).into()),
        (List, 1) => Expr::Quasiquote {
            literal: generator.rng.i8(0..6),
            unquoted: part(generator, Number).into(),
            spliced: part(generator, List).into(),
        },
        (List, 2) => {
            let evens = Builtin::Filter.of([Expr::Builtin(Builtin::IsEven), part(generator, List)]);
            let is_greater = Builtin::Greater.of([Expr::Variable("p"), Expr::Variable("q")]);
            Builtin::Sort.of([evens, Expr::lambda(["p", "q"], is_greater)])
        }
        // A list that holds a procedure cannot be read back as a quotation.
        (List, 3) if generator.is_free("cons") => {
            Builtin::Cdr.of([Builtin::Cons.of([part(generator, Function), part(generator, List)])])
        }
        (List, _) => Builtin::Map.of([part(generator, Function), part(generator, List)]),

        (Function, 1) if generator.is_free("+") => Expr::Builtin(Builtin::Add),
        (Function, 2) => Expr::call(part(generator, Transformer), [part(generator, Function)]),
        (Function, _) => procedure_on(generator, Number),

        (Transformer, _) => procedure_on(generator, Function),
    }
}
