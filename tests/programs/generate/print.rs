//! A generated tree as the text of each language, with one top-level form a line.

use super::Language;
use super::tree::{Binding, Builtin, Choice, Expr, LoopVariable, Program, Statement};

pub fn program(language: Language, program: &Program) -> String {
    let (mut text, mut closing) = (String::new(), String::new());
    for binding in &program.definitions {
        text += &match language {
            Language::Scheme => format!("{}\n", scheme_definition(binding)),
            Language::Ml => format!("{};\n", ml_declaration(binding)),
            Language::Hofl => {
                closing.push(')');
                format!("(bind {} {}\n", binding.name, hofl(&binding.value))
            }
            Language::Bindex | Language::Eopl => panic!("{language:?} has no definitions"),
        };
    }
    text + &match language {
        Language::Bindex => bindex(&program.result),
        Language::Eopl => eopl(&program.result),
        Language::Hofl => hofl(&program.result) + &closing,
        Language::Ml => ml(&program.result),
        Language::Scheme => scheme(&program.result),
    }
}

fn joined<T>(items: &[T], separator: &str, print: impl Fn(&T) -> String) -> String {
    items.iter().map(print).collect::<Vec<_>>().join(separator)
}

fn spaced<T>(items: &[T], print: impl Fn(&T) -> String) -> String {
    joined(items, " ", print)
}

fn bindex(expr: &Expr) -> String {
    match expr {
        Expr::Number(number) => number.to_string(),
        Expr::Variable(name) => name.to_string(),
        Expr::Builtin(builtin) => builtin.name().into(),
        Expr::Call { operator, operands } => {
            format!("({} {})", bindex(operator), spaced(operands, bindex))
        }
        Expr::Let { bindings, body } if let [Binding { name, value }] = &bindings[..] => {
            format!("(bind {name} {} {})", bindex(value), bindex(body))
        }
        Expr::Sigma { index, from, to, body } => {
            format!("(sigma {index} {} {} {})", bindex(from), bindex(to), bindex(body))
        }
        _ => panic!("Bindex has no such {}", expr.form()),
    }
}

fn eopl(expr: &Expr) -> String {
    match expr {
        Expr::Number(number) => number.to_string(),
        Expr::Variable(name) => name.to_string(),
        Expr::Lambda { parameters, body } => {
            format!("proc ({}) {}", parameters.join(", "), eopl(body))
        }
        Expr::Call { operator, operands } => match **operator {
            Expr::Builtin(builtin) => {
                format!("{}({})", builtin.name(), joined(operands, ", ", eopl))
            }
            _ => format!("({} {})", eopl(operator), spaced(operands, eopl)),
        },
        Expr::Let { bindings, body } => {
            let binding = |Binding { name, value }: &Binding| format!("{name} = {}", eopl(value));
            format!("let {} in {}", spaced(bindings, binding), eopl(body))
        }
        Expr::Letrec { name, parameter, definition, body } => {
            format!("letrec {name}({parameter}) = {} in {}", eopl(definition), eopl(body))
        }
        Expr::If(choice) => {
            let Choice { test, consequent, alternative } = &**choice;
            format!("if {} then {} else {}", eopl(test), eopl(consequent), eopl(alternative))
        }
        _ => panic!("EoPL has no {}", expr.form()),
    }
}

/// HOFL is given the programs that are made for ML.
fn hofl(expr: &Expr) -> String {
    match expr {
        Expr::Boolean(truth) => if *truth { "#t" } else { "#f" }.into(),
        Expr::Builtin(Builtin::Negate) => "- 0".into(),
        Expr::Lambda { parameters, body } => {
            format!("(fun ({}) {})", parameters.join(" "), hofl(body))
        }
        Expr::Call { operator, operands } => {
            format!("({} {})", hofl(operator), spaced(operands, hofl))
        }
        Expr::Let { bindings, body } if let [Binding { name, value }] = &bindings[..] => {
            format!("(bind {name} {} {})", hofl(value), hofl(body))
        }
        Expr::Letrec { name, parameter, definition, body } => {
            format!("(bindrec (({name} (abs {parameter} {}))) {})", hofl(definition), hofl(body))
        }
        Expr::If(choice) => {
            let Choice { test, consequent, alternative } = &**choice;
            format!("(if {} {} {})", hofl(test), hofl(consequent), hofl(alternative))
        }
        Expr::And(left, right) => format!("(&& {} {})", hofl(left), hofl(right)),
        _ => bindex(expr),
    }
}

fn ml_declaration(Binding { name, value }: &Binding) -> String {
    format!("val {name} = {}", ml(value))
}

fn ml(expr: &Expr) -> String {
    match expr {
        Expr::Number(number) => number.to_string().replace('-', "~"),
        Expr::Boolean(truth) => truth.to_string(),
        Expr::Variable(name) => name.to_string(),
        Expr::Builtin(builtin) => builtin.name().into(),
        Expr::Lambda { parameters, body } if let [parameter] = parameters[..] => {
            format!("fn {parameter} => {}", ml(body))
        }
        Expr::Call { operator, operands } if let [operand] = &operands[..] => {
            format!("{} {}", ml_operand(operator), ml_operand(operand))
        }
        Expr::Call { operator, operands } if let [left, right] = &operands[..] => {
            format!("{} {} {}", ml_operand(left), ml(operator), ml_operand(right))
        }
        Expr::Let { bindings, body } if let [binding] = &bindings[..] => {
            format!("let {} in {} end", ml_declaration(binding), ml(body))
        }
        Expr::Letrec { name, parameter, definition, body } => {
            format!("let fun {name} {parameter} = {} in {} end", ml(definition), ml(body))
        }
        Expr::If(choice) => {
            let Choice { test, consequent, alternative } = &**choice;
            format!("if {} then {} else {}", ml(test), ml(consequent), ml(alternative))
        }
        // Its operands are comparisons and calls, which bind more tightly.
        Expr::And(left, right) => format!("{} andalso {}", ml(left), ml(right)),
        _ => panic!("ML has no such {}", expr.form()),
    }
}

fn ml_operand(expr: &Expr) -> String {
    match expr {
        Expr::Number(_) | Expr::Boolean(_) | Expr::Variable(_) | Expr::Builtin(_) => ml(expr),
        _ => format!("({})", ml(expr)),
    }
}

fn scheme_definition(Binding { name, value }: &Binding) -> String {
    format!("(define {name} {})", scheme(value))
}

fn scheme_bindings(bindings: &[Binding]) -> String {
    spaced(bindings, |Binding { name, value }| format!("({name} {})", scheme(value)))
}

fn scheme(expr: &Expr) -> String {
    match expr {
        Expr::Number(number) => number.to_string(),
        Expr::Variable(name) => name.to_string(),
        Expr::Builtin(builtin) => builtin.name().into(),
        // `lambda` may be a variable here, and `λ` never is.
        Expr::Lambda { parameters, body } => {
            format!("(λ ({}) {})", parameters.join(" "), scheme(body))
        }
        Expr::Call { operator, operands } => {
            format!("({} {})", scheme(operator), spaced(operands, scheme))
        }
        Expr::Let { bindings, body } => {
            format!("(let ({}) {})", scheme_bindings(bindings), scheme(body))
        }
        Expr::LetStar { bindings, body } => {
            format!("(let* ({}) {})", scheme_bindings(bindings), scheme(body))
        }
        Expr::Letrec { name, parameter, definition, body } => {
            format!("(letrec (({name} (λ ({parameter}) {}))) {})", scheme(definition), scheme(body))
        }
        Expr::NamedLet { name, bindings, body } => {
            format!("(let {name} ({}) {})", scheme_bindings(bindings), scheme(body))
        }
        Expr::Do { variables, until, result } => {
            let variables = spaced(variables, |LoopVariable { name, initial, step }| {
                format!("({name} {} {})", scheme(initial), scheme(step))
            });
            format!("(do ({variables}) ({} {}))", scheme(until), scheme(result))
        }
        Expr::Block { statements, result } => {
            let statements = spaced(statements, |statement| match statement {
                Statement::Define(binding) => scheme_definition(binding),
                Statement::Effect(effect) => scheme(effect),
            });
            format!("(let () {statements} {})", scheme(result))
        }
        Expr::Set { name, value } => format!("(set! {name} {})", scheme(value)),
        Expr::If(choice) => {
            let Choice { test, consequent, alternative } = &**choice;
            format!("(if {} {} {})", scheme(test), scheme(consequent), scheme(alternative))
        }
        Expr::Cond(choice) => {
            let Choice { test, consequent, alternative } = &**choice;
            let clause = format!("({} {})", scheme(test), scheme(consequent));
            format!("(cond {clause} (else {}))", scheme(alternative))
        }
        Expr::CondArrow { test, receiver } => {
            format!("(cond ({} => {}))", scheme(test), scheme(receiver))
        }
        Expr::Case { key, data, matched, otherwise } => {
            let clause = format!("(({}) {})", spaced(data, i8::to_string), scheme(matched));
            format!("(case {} {clause} (else {}))", scheme(key), scheme(otherwise))
        }
        Expr::And(left, right) => format!("(and {} {})", scheme(left), scheme(right)),
        Expr::Or(left, right) => format!("(or {} {})", scheme(left), scheme(right)),
        Expr::Quote(numbers) => format!("'({})", spaced(numbers, i8::to_string)),
        Expr::Quasiquote { literal, unquoted, spliced } => {
            format!("`({literal} ,{} ,@{})", scheme(unquoted), scheme(spliced))
        }
        Expr::Boolean(_) | Expr::Sigma { .. } => panic!("no {} is made for Scheme", expr.form()),
    }
}
