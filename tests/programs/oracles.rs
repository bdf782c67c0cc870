//! Two independent meanings of Sigmex, each short enough to check by eye, against the machine.

use std::fmt;

use dashu_base::DivRemEuclid;
use dashu_int::IBig;
use proptest::prelude::*;

use super::*;

#[derive(Clone, Debug)]
enum Expr {
    Int(IBig),
    Var(&'static str),
    Op(char, Box<Expr>, Box<Expr>),
    Bind(&'static str, Box<Expr>, Box<Expr>),
    Sigma(&'static str, Box<Expr>, Box<Expr>, Box<Expr>),
    /// A sum under way: what has been added so far, and the rest of its range.
    Sum(Box<Expr>, &'static str, IBig, IBig, Box<Expr>),
}

use Expr::*;

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Int(n) => write!(f, "{n}"),
            Var(name) => write!(f, "{name}"),
            Op(op, a, b) => write!(f, "({op} {a} {b})"),
            Bind(name, value, body) => write!(f, "(bind {name} {value} {body})"),
            Sigma(name, lo, hi, body) => write!(f, "(sigma {name} {lo} {hi} {body})"),
            Sum(so_far, name, lo, hi, body) => {
                write!(f, "(+ {so_far} (sigma {name} {lo} {hi} {body}))")
            }
        }
    }
}

fn arithmetic(op: char, a: &IBig, b: &IBig) -> Result<IBig, String> {
    let floor = || if *b > IBig::ZERO { a.div_rem_euclid(b).0 } else { (-a).div_rem_euclid(-b).0 };
    match op {
        '+' => Ok(a + b),
        '-' => Ok(a - b),
        '*' => Ok(a * b),
        '/' if b.is_zero() => Err(format!("Division by 0: {a}")),
        '/' => Ok(floor()),
        _ if b.is_zero() => Err(format!("Remainder by 0: {a}")),
        _ => Ok(a - floor() * b),
    }
}

/// The big-step evaluator.
fn evaluate(expr: &Expr, env: &[(&str, IBig)]) -> Result<IBig, String> {
    let extended = |name, value| [&[(name, value)], env].concat();
    match expr {
        Int(n) => Ok(n.clone()),
        Var(name) => env
            .iter()
            .find(|(bound, _)| bound == name)
            .map(|(_, n)| n.clone())
            .ok_or(format!("Unbound variable: {name}")),
        Op(op, a, b) => arithmetic(*op, &evaluate(a, env)?, &evaluate(b, env)?),
        Bind(name, value, body) => evaluate(body, &extended(*name, evaluate(value, env)?)),
        Sigma(name, lo, hi, body) => {
            let (lo, hi) = (evaluate(lo, env)?, evaluate(hi, env)?);
            let range = std::iter::successors(Some(lo), |i| Some(i + 1)).take_while(|i| *i <= hi);
            range.map(|i| evaluate(body, &extended(*name, i))).sum()
        }
        Sum(..) => unreachable!("only the rewriter makes these"),
    }
}

fn substitute(expr: &Expr, name: &str, n: &IBig) -> Box<Expr> {
    let all = |part: &Expr| substitute(part, name, n);
    let unless_bound =
        |binder: &str, body: &Expr| if binder == name { body.clone().into() } else { all(body) };
    Box::new(match expr {
        Var(other) if *other == name => Int(n.clone()),
        Op(op, a, b) => Op(*op, all(a), all(b)),
        Bind(binder, value, body) => Bind(binder, all(value), unless_bound(binder, body)),
        Sigma(binder, lo, hi, body) => Sigma(binder, all(lo), all(hi), unless_bound(binder, body)),
        _ => expr.clone(),
    })
}

/// The rewriter: one step, leftmost and innermost.
fn rewrite(expr: Expr) -> Result<Box<Expr>, String> {
    Ok(Box::new(match expr {
        Int(_) => unreachable!("a value takes no step"),
        Var(name) => return Err(format!("Unbound variable: {name}")),
        Op(op, a, b) => match (&*a, &*b) {
            (Int(a), Int(b)) => Int(arithmetic(op, a, b)?),
            (Int(_), _) => Op(op, a, rewrite(*b)?),
            _ => Op(op, rewrite(*a)?, b),
        },
        Bind(name, value, body) => match &*value {
            Int(n) => *substitute(&body, name, n),
            _ => Bind(name, rewrite(*value)?, body),
        },
        Sigma(name, lo, hi, body) => match (&*lo, &*hi) {
            (Int(lo), Int(hi)) if lo > hi => Int(IBig::ZERO),
            (Int(lo), Int(hi)) => Sum(substitute(&body, name, lo), name, lo + 1, hi.clone(), body),
            (Int(_), _) => Sigma(name, lo, rewrite(*hi)?, body),
            _ => Sigma(name, rewrite(*lo)?, hi, body),
        },
        Sum(so_far, name, lo, hi, body) => match *so_far {
            Int(n) if lo > hi => Int(n),
            Int(_) => {
                Sum(Op('+', so_far, substitute(&body, name, &lo)).into(), name, lo + 1, hi, body)
            }
            _ => Sum(rewrite(*so_far)?, name, lo, hi, body),
        },
    }))
}

fn expressions() -> impl Strategy<Value = Expr> {
    let name = || prop::sample::select(&["a", "b", "bind"][..]);
    let leaf = prop_oneof![4 => (-4..6i64).prop_map(|n| Int(n.into())), 1 => Just(Int(i64::MAX.into())), 4 => name().prop_map(Var)];
    let body = leaf.prop_recursive(5, 24, 3, move |part| {
        let (part, op) =
            (part.prop_map(Box::new), prop::sample::select(&['+', '-', '*', '/', '%'][..]));
        let small = part.clone().prop_map(|bound| Box::new(Op('%', bound, Int(4.into()).into())));
        prop_oneof![
            (op, part.clone(), part.clone()).prop_map(|(op, a, b)| Op(op, a, b)),
            (name(), part.clone(), part.clone())
                .prop_map(|(name, value, body)| Bind(name, value, body)),
            (name(), small.clone(), small, part)
                .prop_map(|(name, lo, hi, body)| Sigma(name, lo, hi, body)),
        ]
    });
    body.prop_map(|body| {
        Bind("a", Int(2.into()).into(), Bind("b", Int((-3).into()).into(), body.into()).into())
    })
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn the_machine_agrees_with_the_evaluator(expr in expressions()) {
        let expected = evaluate(&expr, &[]).map_or_else(|message| format!("error: {message}"), |n| n.to_string());
        prop_assert_eq!(run(&loader("bdx", &expr.to_string())), expected);
    }

    #[test]
    fn the_machine_agrees_with_the_rewriter(mut expr in expressions()) {
        let states = states(&loader("bdx", &expr.to_string()), Model::Subst);
        let (mut terms, mut failure) = (vec![expr.to_string()], None);
        while !matches!(expr, Int(_)) && failure.is_none() {
            match rewrite(expr.clone()) {
                Ok(next) => expr = *next,
                Err(message) => failure = Some(message),
            }
            terms.push(expr.to_string());
        }
        prop_assert_eq!(states.iter().map(|state| state["term"].as_str().unwrap()).collect::<Vec<_>>(), terms);
        prop_assert_eq!(states.last().unwrap()["error"].as_str(), failure.as_deref());
    }
}
